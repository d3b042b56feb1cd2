"""Linear-quadratic-Gaussian controllers, and the Riccati equation of descriptor systems."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, ordqz, solve_continuous_are, solve_discrete_are

from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.explicit import Explicit
from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.arithmetic import add, multiply, para_conjugate
from polytbx.core.polynomial.equations.linear import solve
from polytbx.core.polynomial.equations.obstacles import listed
from polytbx.core.polynomial.equations.spectral import continuous_factor
from polytbx.core.polynomial.layout import degree, hstack, trim
from polytbx.core.polynomial.roots import roots
from polytbx.core.tolerance import POOR, check_residual, numerical_rank
from polytbx.core.types import Array, MatrixFraction, Poly, System


class Weights(NamedTuple):
    """The intensities of the noises at input and output, and the weights of output and input."""

    input_noise: Array
    output_noise: Array
    output: Array
    input: Array


class ScalarDesign(NamedTuple):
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
    G, units = balance(System(*plant[:3], plant.D[0], np.eye(len(plant.A))))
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
    regulator, observer = (
        continuous_factor(
            add(multiply(para_conjugate(f), f), weight * multiply(para_conjugate(d), d))
        ).factor
        for f, weight in ((p, rho), (q, mu))
    )
    Z = solve(hstack([d, n]), multiply(regulator, observer), lower=np.array([False, True]))
    x, y = trim(Z[:, :1]), trim(Z[:, 1:])
    if not x.any():
        raise NoSolutionError("the optimal gain is infinite: rho and mu must be positive")
    return ScalarDesign(MatrixFraction(y / x[-1], x / x[-1]), roots(regulator), roots(observer))


def descriptor_riccati(
    G: System, Q: Array, R: Array, *, rtol: float | None = None
) -> tuple[Array, Array]:
    """X and F with ``XᴴA + AᴴX + CᴴQC = FᴴRF``, ``RF = BᴴX + DᴴC`` and ``XᴴE = EᴴX``.

    The pencil ``A − BF − λE`` is stable and free of impulses.

    Notes
    -----
    ``[I; X]`` spans a neutral subspace of the Hamiltonian pencil: its stable deflating subspace,
    and half of the kernel of its E (Kwakernaak, Frequency domain solution of the H∞ problem for
    descriptor systems, 1998).
    """
    A, B, C, D, E = G
    n, gains = len(A), np.linalg.solve(R, np.hstack([_H(D) @ C, _H(B)]))
    if not n:
        return A, gains
    M = np.block([[_H(C) @ Q @ C, _H(A)], [A, 0 * A]]) - np.vstack([_H(C) @ D, B]) @ gains
    U, values, Vh = np.linalg.svd(E)
    r = numerical_rank(values, n, rtol=rtol)

    def stable(alpha: Array, beta: Array) -> Array:
        finite = np.abs(beta) * np.abs(M).max() > POOR * 1e-4 * np.abs(alpha) * values[0]
        return np.asarray(finite & ((alpha * beta.conj()).real < -POOR * np.abs(alpha * beta)))

    *_, alpha, beta, _, Z = ordqz(M, np.block([[0 * E, -_H(E)], [E, 0 * E]]), sort=stable)
    kernel = block_diag(_H(Vh[r:]), U[:, r:])
    levels, W = np.linalg.eigh(_H(kernel) @ M @ kernel)
    if stable(alpha, beta).sum() != r or not (levels < 0).sum() == (levels > 0).sum() == n - r:
        raise NoSolutionError("the Riccati equation has no stabilizing solution")
    down, up = np.hsplit(kernel @ W / np.sqrt(np.abs(levels)), 2)
    left, _, right = np.linalg.svd(_H(down[:n]) @ up[:n])  # the pairing that adds their top halves
    top, bottom = np.vsplit(np.hstack([Z[:, :r], up + down @ left @ right]), 2)
    if numerical_rank(np.linalg.svd(top, compute_uv=False), n, scale=1.0, rtol=rtol) < n:
        raise NoSolutionError("the Riccati equation has no finite stabilizing solution")
    graph = np.vstack([np.eye(n), np.linalg.solve(top.T, bottom.T).T])
    terms = (np.abs(graph).T @ np.abs(M) @ np.abs(graph)).max()
    check_residual(float(np.abs(_H(graph) @ M @ graph).max() / (terms or 1)), "X")
    return graph[n:], gains @ graph


def _regulator(
    A: Array, B: Array, C: Array, D: Array, Q: Array, R: Array, discrete: bool
) -> tuple[Array, Array, Array]:
    """The Riccati solution X, the weight of u in the cost to go, and the gain, for y = Cx + Du."""
    state, cross, control = _H(C) @ Q @ C, _H(C) @ Q @ D, R + _H(D) @ Q @ D
    state, control = ((M + _H(M)) / 2 for M in (state, control))
    size, X = float(np.abs(control).max(initial=0)) or 1.0, state
    try:
        if B.size:
            riccati = solve_discrete_are if discrete else solve_continuous_are
            X = size * riccati(A, B, state / size, control / size, s=cross / size)
        curvature = control + _H(B) @ X @ B if discrete else control
        K = np.linalg.solve(curvature, _H(B) @ X @ (A if discrete else np.eye(len(A))) + _H(cross))
    except ValueError:  # scipy raises it, or its subclass LinAlgError
        K = None
    poles = None if K is None else np.linalg.eigvals(A - B @ K)
    if K is None or poles is None or (np.abs(poles) >= 1 if discrete else poles.real >= 0).any():
        raise NoSolutionError(
            "no stabilizing controller is optimal: a weight is singular, or an unstable mode is "
            "hidden, or a marginal one is not seen by the weights"
        )
    return X, curvature, K


def _H(M: Array) -> Array:
    return np.asarray(M.conj().T)
