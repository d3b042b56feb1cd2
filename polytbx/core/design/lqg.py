"""Linear-quadratic-Gaussian controllers."""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.conversion.explicit import Explicit
from polytbx.core.errors import NoSolutionError, listed
from polytbx.core.polynomial.arithmetic import add, multiply, para_conjugate
from polytbx.core.polynomial.equations.linear import solve
from polytbx.core.polynomial.equations.spectral import continuous_factor
from polytbx.core.polynomial.layout import degree, hstack, trim
from polytbx.core.polynomial.roots import roots
from polytbx.core.riccati import regulator
from polytbx.core.types import Array, MatrixFraction, Poly


class Weights(NamedTuple):
    """The intensities of the noises at input and output, and the weights of output and input."""

    input_noise: Array
    output_noise: Array
    output: Array
    input: Array


class ScalarDesign(NamedTuple):
    """A controller, and the two groups of poles that its closed loop has."""

    controller: MatrixFraction
    regulator_poles: Array
    observer_poles: Array


def lqg_controller(plant: Explicit, weights: Weights, *, discrete: bool) -> Explicit:
    """The K that minimizes ``E(yᴴ Q y + uᴴ R u)`` for ``y = G (u + v)`` and ``u = −K (y + w)``.

    Notes
    -----
    A Kalman filter and a regulator, from two Riccati equations. In discrete time the filter uses
    the current measurement, so K has a direct term (Åström and Wittenmark, Computer-Controlled
    Systems, 1997, chapter 11).
    """
    if len(plant.D) > 1:
        raise ValueError("the plant must be proper, and it is not")
    G, units = balance(plant.proper())
    A, B, C, D, _ = G
    frequency, outputs, inputs = units.frequency, units.outputs, units.inputs.T
    if discrete:  # the unit circle leaves no choice of the unit of time
        A, B, frequency = A * frequency, B * frequency, 1.0
    V, W = weights.input_noise * inputs * inputs.T, weights.output_noise / outputs / outputs.T
    Q, R = weights.output * outputs * outputs.T, weights.input / inputs / inputs.T
    X, curvature, K = _regulator(A, B, C, D, Q, R, discrete)
    P, variance, L = _regulator(_H(A), _H(C), _H(B), _H(D), V, W, discrete)
    direct = np.zeros(D.T.shape)
    if discrete:  # the innovation tells of the present state and of the present noise v
        against_noise = np.linalg.solve(curvature, _H(B) @ X @ B + _H(D) @ Q @ D)
        direct = np.linalg.solve(variance.T, (K @ P @ _H(C) + against_noise @ V @ _H(D)).T).T
    # With the innovation e = y − C x − D u, the control is u = −K x − direct e.
    gains = np.linalg.solve(np.eye(len(K)) - direct @ D, np.hstack([K - direct @ C, direct]))
    Ck, Dk = np.hsplit(gains, [len(A)])
    drive = B - _H(L) @ D
    Ak, Bk = A - _H(L) @ C - drive @ Ck, _H(L) - drive @ Dk
    Bk, Dk = Bk * frequency / outputs.T, Dk / inputs / outputs.T
    return Explicit(Ak * frequency, Bk, Ck / inputs, Dk[None])


def scalar_lqg(d: Poly, n: Poly, p: Poly, q: Poly, rho: float, mu: float) -> ScalarDesign:
    """Minimize ``E(z² + rho u²)`` in continuous time, where the sensor noise has intensity mu.

    The control reaches y through n/d and z through p/d, and unit white noise reaches y through q/d.

    Notes
    -----
    The closed loop is the product of the spectral factors of ``p~p + rho d~d`` and
    ``q~q + mu d~d`` (Kwakernaak and Sivan, Linear Optimal Control Systems, 1972).
    """
    if not (d.any() and n.any()):
        raise ValueError("d and n must not be zero")
    if max(map(degree, (n, p, q))) > degree(d):
        raise ValueError("n/d, p/d and q/d must be proper")
    if len(common := roots(hstack([d, n]))):
        raise NoSolutionError(f"d and n must be coprime, but share the roots {listed(common)}")
    control, estimation = (
        continuous_factor(
            add(multiply(para_conjugate(f), f), weight * multiply(para_conjugate(d), d))
        ).factor
        for f, weight in ((p, rho), (q, mu))
    )
    Z = solve(hstack([d, n]), multiply(control, estimation), lower=np.array([False, True]))
    x, y = trim(Z[:, :1]), trim(Z[:, 1:])
    if not x.any():
        raise NoSolutionError("the optimal gain is infinite: rho and mu must be positive")
    return ScalarDesign(MatrixFraction(y / x[-1], x / x[-1]), roots(control), roots(estimation))


def _regulator(
    A: Array, B: Array, C: Array, D: Array, Q: Array, R: Array, discrete: bool
) -> tuple[Array, Array, Array]:
    """The Riccati solution X, the weight of u in the cost to go, and the gain, for y = Cx + Du."""
    state, cross, control = _H(C) @ Q @ C, _H(C) @ Q @ D, R + _H(D) @ Q @ D
    size = float(np.abs(control).max(initial=0)) or 1.0
    try:
        K, X, _ = regulator(A, B, state / size, control / size, cross / size, discrete=discrete)
    except ValueError:
        raise NoSolutionError(
            "no stabilizing controller is optimal: a weight is singular, or an unstable mode is "
            "hidden, or a marginal one is not seen by the weights"
        ) from None
    X = size * X
    return X, control + _H(B) @ X @ B if discrete else control, K


def _H(M: Array) -> Array:
    return np.asarray(M.conj().T)
