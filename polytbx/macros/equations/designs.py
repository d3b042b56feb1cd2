"""Controllers for the loop u = −K·y, and norms.

The plant is one fraction or model, or a pair N, D. With ``'l'``, the default, the pair is D⁻¹·N and
the controller Nc·Dc⁻¹; with ``'r'`` they are N·D⁻¹ and Dc⁻¹·Nc. For one object and one output, the
controller is one object. An option such as ``'z'`` names the variable of packed matrices.
"""

from typing import Any

import numpy as np

from polytbx.core.design import lqg, norms, placement
from polytbx.core.errors import NoSolutionError, warn
from polytbx.core.polynomial.layout import transpose, trim
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.polynomial.roots import roots
from polytbx.core.rational.arithmetic import hstack
from polytbx.core.rational.fractions import common_denominator
from polytbx.core.riccati import descriptor_riccati
from polytbx.core.sizes import require_sizes
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array, Rational, System
from polytbx.formats.operands import read_constant, read_polynomials, read_rationals
from polytbx.macros.convention import macro, read_tolerance, real_number
from polytbx.macros.plant import Plant
from polytbx.objects.settings import settings


@macro("toolbox", differs="degT is -Inf if only T = 0 is allowed, and Inf in a delay variable.")
def pplace(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[Nc,Dc,E,F,degT] = pplace(N,D,poles[,'l'/'r'][,tol])``: place the closed-loop poles.

    Poles are repeated if a proper controller needs more. `poles` may also be the closed-loop
    matrix D·Dc + N·Nc, such as a diagonal of invariant polynomials. All such controllers are
    (Nc + E·T)(Dc − F·T)⁻¹, or (Dc − T·F)⁻¹(Nc + T·E), and are proper up to the degree degT of T.

    >>> Nc, Dc = pplace(1, s**2, [-1, -2, -3])
    >>> (s**2 * Dc + Nc).coef.ravel()
    array([ 6., 11.,  6.,  1.])
    """
    plant = Plant(arguments, ["poles"], tol)
    _, [C] = read_polynomials(poles=plant.operands[0])
    delay, F = plant.variable.delay, plant.fraction()
    if len(C) > 1 and C.shape[1:] == F.den.shape[1:]:
        C = transpose(C) if plant.right else C
        family = placement.place_matrix(F, C, delay=delay, rtol=plant.tol)
    else:
        fit = C.shape[1:] == (1, 1) if len(C) > 1 else min(C.shape[1:]) <= 1
        require_sizes(
            fit, "poles must be a vector, or polynomial and as large as D", poles=C, D=F.den
        )
        poles = roots(C) if len(C) > 1 else C.ravel()
        family = placement.place_poles(F, poles, delay=delay, rtol=plant.tol)
    return _written(plant, family, nargout)


@macro("toolbox", differs="The closed-loop poles are the same in every run.")
def stab(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[Nc,Dc,E,F] = stab(N,D[,'l'/'r'][,tol])``: a proper controller that stabilizes the plant.

    All are (Nc·P + E·T)(Dc·P − F·T)⁻¹, or (P·Dc − T·F)⁻¹(P·Nc + T·E), with a stable P.

    >>> Nc, Dc = stab(1, s - 1)
    >>> ((s - 1) * Dc + Nc).coef.ravel()
    array([1., 1.])
    """
    plant = Plant(arguments, [], tol)
    discrete, delay = plant.variable.discrete, plant.variable.delay
    family = placement.stabilize(plant.fraction(), discrete=discrete, delay=delay, rtol=plant.tol)
    return plant.from_fraction(family.controller, *family.plant[::-1], nargout=nargout)


@macro("toolbox", differs="degT is -Inf if only T = 0 is allowed, and Inf in a delay variable.")
def debe(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[Nc,Dc,E,F,degT] = debe(N,D[,'l'/'r'][,tol])``: the deadbeat controller of discrete time.

    It ends every transient in the fewest steps. E, F and degT give the others, as in `pplace`.

    >>> [part.coef.ravel() for part in debe(zi, 1 - 2 * zi)]
    [array([2.]), array([1.])]
    """
    plant = Plant(arguments, [], tol, settings.discrete_symbol)
    if not (variable := plant.variable).discrete:
        raise ValueError(f"debe is for discrete time, but the plant is in {variable.symbol}")
    family = placement.deadbeat(plant.fraction(), delay=variable.delay, rtol=plant.tol)
    return _written(plant, family, nargout)


@macro("toolbox")
def plqg(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[Nc,Dc] = plqg(N,D,Q1,R1,Q2,R2[,'l'/'r'][,tol])``: minimize E(y'·Q2·y + u'·R2·u).

    White noises of covariances Q1 and R1 add to the plant's input and to its measured output. In
    discrete time the controller uses the current measurement.

    >>> [part.coef.ravel().round(12) for part in plqg(1, s, 1, 1, 1, 1)]
    [array([1.]), array([2., 1.])]
    """
    names = ["Q1", "R1", "Q2", "R2"]
    plant = Plant(arguments, names, tol)
    G = plant.realization()
    p, m = G.D.shape[:0:-1] if plant.right else G.D.shape[1:]
    Q1, R1, Q2, R2 = map(_weight, plant.operands, names, (m, p, p, m))
    weights = lqg.Weights(Q2.T, R2.T, Q1.T, R1.T) if plant.right else lqg.Weights(Q1, R1, Q2, R2)
    K = lqg.lqg_controller(G, weights, discrete=plant.variable.discrete)
    return plant.from_realization(K, nargout)


@macro("toolbox")
def splqg(*arguments: Any, nargout: int | None = None) -> Any:
    """``[y,x,reg,obs] = splqg(d,n,p,q,rho,mu)``: the y/x that minimizes E(z² + rho·u²).

    Time is continuous. The control reaches the measurement through n/d and z through p/d. Unit
    white noise reaches the measurement through q/d, and the sensor noise has intensity mu. `reg`
    and `obs` are the poles of the regulator and of the observer.
    ``[C,reg,obs] = splqg(P,Q,R,rho,mu)`` takes n/d, p/d and q/d as fractions, and gives one.

    >>> [part.coef.ravel() for part in splqg(s, 1, 1, 1, 1, 1)]
    [array([1.]), array([2., 1.])]
    """
    if len(arguments) not in (5, 6):
        raise TypeError("expected d, n, p, q, rho, mu, or three fractions with rho and mu")
    rho, mu = (real_number(x, name) for x, name in zip(arguments[-2:], ("rho", "mu"), strict=True))
    if not (0 <= rho < np.inf and 0 <= mu < np.inf):
        raise ValueError(f"rho and mu must be finite and not negative, but are {rho:g} and {mu:g}")
    if len(arguments) == 6:
        form, parts = read_polynomials(**dict(zip("dnpq", arguments, strict=False)))
    else:
        form, fractions, _ = read_rationals(arguments[:3], "P", "Q", "R")
        parts = [G.num for G in fractions]
    named = dict(zip("dnpq" if len(arguments) == 6 else "PQR", parts, strict=True))
    require_sizes(all(P[0].size == 1 for P in parts), "they must be scalar", **named)
    if len(arguments) == 5:
        num, den = common_denominator(hstack(fractions))
        parts = [den, *map(trim, np.split(num, 3, axis=2))]
    if form.variable.discrete:
        raise ValueError(
            f"splqg is for continuous time, but the plant is in {form.variable.symbol}"
        )
    controller, *poles = lqg.scalar_lqg(parts[0], parts[1], parts[2], parts[3], rho, mu)
    return *form.rational(Rational(*controller)), *(z[:, None] for z in poles if nargout)


@macro("toolbox", differs="An unstable or improper system gives Inf.")
def h2norm(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``h2norm(F[,tol])``, ``h2norm(N,D[,'l'/'r'][,tol])``: the H2 norm.

    >>> round(h2norm(2, s + 2), 12)
    1.0
    """
    plant = Plant(arguments, [], tol)
    G = plant.realization().descriptor()
    return norms.h2_norm(G, discrete=plant.variable.discrete, rtol=plant.tol)


@macro("toolbox", differs="An unstable or improper system gives Inf.")
def hinfnorm(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[g,w] = hinfnorm(F[,tol])``, ``hinfnorm(N,D[,'l'/'r'][,tol])``: the H∞ norm.

    w is the frequency of the peak, in radians per unit of time. The norm is found to rounding
    level, whatever the tolerance.

    >>> hinfnorm(1, s + 2, nargout=2)
    (0.5, 0.0)
    """
    plant = Plant(arguments, [], tol)
    G = plant.realization().descriptor()
    gain, frequency = norms.hinf_norm(G, discrete=plant.variable.discrete)
    return gain, frequency / (abs(plant.variable.period) or 1)


@macro("toolbox")
def gare(
    A: Any, B: Any, C: Any, D: Any, E: Any, Q: Any, R: Any, *options: Any,
    tol: float | None = None, nargout: int = 2,
) -> Any:  # fmt: skip
    """``[X,F] = gare(A,B,C,D,E,Q,R[,tol])``: the Riccati equation of a descriptor system.

    X'·A + A'·X + C'·Q·C = F'·R·F, with R·F = B'·X + D'·C and X'·E = E'·X, and u = −F·x stabilizes.
    If nothing does, X and F are Inf.

    >>> gare(0, 1, 2, 0, 1, 1, 1)[0].round(12)
    array([[2.]])
    """
    G = System(*map(read_constant, (A, B, C, D, E), "ABCDE"))
    n, (p, m) = len(G.A), G.D.shape
    fit = [M.shape for M in G] == [(n, n), (n, m), (p, n), (p, m), (n, n)]
    require_sizes(fit, "they must make up a system", **G._asdict())
    Q, R = _weight(Q, "Q", p, signed=True), _weight(R, "R", m, signed=True)
    require_nonsingular(R[None], "R")
    try:
        return descriptor_riccati(G, Q, R, rtol=read_tolerance(options, tol))
    except NoSolutionError as error:
        warn(str(error))
        return np.full((n, n), np.inf), np.full((m, n), np.inf)


def _written(plant: Plant, family: placement.Family, nargout: int | None) -> Any:
    F, E = family.plant
    return plant.from_fraction(family.controller, E, F, float(family.freedom), nargout=nargout)


def _weight(value: Any, name: str, size: int, *, signed: bool = False) -> Array:
    """A Hermitian matrix of this size; a scalar stands for a multiple of the identity."""
    W = read_constant(value, name)
    W = W * np.eye(size) if W.shape == (1, 1) else W
    require_sizes(W.shape == (size, size), f"it must be {size}-by-{size}", **{name: W})
    slack = POOR * np.abs(W).max(initial=0)
    if (np.abs(W - W.conj().T) > slack).any():
        raise ValueError(f"{name} must be symmetric")
    if not signed and np.linalg.eigvalsh(W).min(initial=0) < -slack:
        raise ValueError(f"{name} must be positive semidefinite")
    return W
