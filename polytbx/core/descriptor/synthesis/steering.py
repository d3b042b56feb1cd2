"""Placing poles with the freedom that is left among the covers of least order."""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.synthesis.covers import CoverProblem
from polytbx.core.descriptor.synthesis.targets import Targets
from polytbx.core.errors import NoSolutionError
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array

MAX_POLES = 60
"""Beyond this the characteristic polynomial, which the search fits, no longer fixes its roots."""

_STARTS = 24
_FITTED = 1e-10
"""A relative misfit of the characteristic polynomial that counts as a placement."""


class _Goal(NamedTuple):
    """The monic polynomials with the `listed` roots and `others` more, within the targets' bound.

    Real ones are products of quadratics, for which the bound is a box around the parameters.
    """

    listed: Array
    others: int
    targets: Targets
    real: bool
    unit: float

    def box(self) -> tuple[Array, Array]:
        """Lower and upper limits of the parameters."""
        lower = np.full(self.others * (2 - self.real), -np.inf)
        upper, limited = -lower, slice(0 if self.targets.bound is None else self.others)
        lower[limited], upper[limited] = (-1, 1) if self.targets.discrete else (0, np.inf)
        return lower, upper

    def roots(self, parameters: Array) -> Array:
        bound, pairs = self.targets.bound, self.others // 2
        disc = self.targets.discrete and bound is not None
        if self.real:
            a, b, single = np.split(parameters, [pairs, 2 * pairs])
            half = (
                a * (1 + b) if disc else a
            ) / 2  # in a disc, a and b are reflection coefficients
            root = np.sqrt(half**2 - b + 0j)
            roots = np.concatenate([-half + root, -half - root, -single])
        else:
            a, b = np.split(parameters, 2)
            roots = a * np.exp(1j * b) if disc else 1j * b - a
        roots = roots * bound if disc else roots * self.unit + (bound or 0)
        return np.concatenate([self.listed, roots])


class _Characteristic:
    """The monic polynomial of a solution's movable poles on a circle, as the free values change.

    Its roots are the zeros of the square system from all inputs to the denominator and the ends of
    the chains, but for the `fixed` ones.
    """

    def __init__(self, problem: CoverProblem, fixed: Array, degree: int, radius: float) -> None:
        A, B, C, D, E = problem.chains.system
        n, q = len(A), problem.width
        self.problem, self.radius = problem, radius
        self.circle = np.exp(2j * np.pi * (np.arange(degree + 1) + 0.1 * np.pi) / (degree + 1))
        pencils = [
            np.block([[z * E - A, -B[:, :q]], [C[-q:], D[-q:, :q]]]) for z in radius * self.circle
        ]
        B = np.pad(B[:, q:] @ problem.inputs(), [(0, q), (0, 0)])
        self._states = np.linalg.solve(pencils, B)[:, :n]
        signs, logarithms = np.linalg.slogdet(pencils)
        logarithms = logarithms - np.log(self.circle[:, None] - fixed / radius).sum(axis=1)
        self._factor = signs * np.exp(logarithms - logarithms.real.max())
        self._factor /= np.mean(self.values(np.zeros(self.count)) / self.circle**degree)

    @property
    def count(self) -> int:
        """The number of real parameters."""
        return int(self.problem.free.sum()) * (1 + np.iscomplexobj(self.problem.ends))

    def ends(self, parameters: Array) -> Array:
        ends = self.problem.ends.copy()
        ends[self.problem.free] = np.ascontiguousarray(parameters).view(ends.dtype)
        return ends

    def values(self, parameters: Array) -> Array:
        return np.asarray(self._factor * np.linalg.det(self.ends(parameters) @ self._states))

    def slopes(self, parameters: Array) -> Array:
        """The derivatives of the values, by Jacobi's formula."""
        inverse = np.linalg.pinv(self.ends(parameters) @ self._states, rtol=0)
        slopes = (self._states @ inverse).mT[:, self.problem.free]
        slopes = slopes * self.values(parameters)[:, None]
        return np.kron(slopes, [1, 1j]) if np.iscomplexobj(self.problem.ends) else slopes

    def roots(self) -> Array:
        """The roots when every free value is zero."""
        values = self.values(np.zeros(self.count))
        return np.roots(np.linalg.solve(np.vander(self.circle), values)) * self.radius


def steer(
    problem: CoverProblem, fixed: Array, targets: Targets, pivot: float | None = None
) -> CoverProblem:
    """Choose the free values so that the poles of ``N M⁻¹`` meet the targets.

    The covered system is ``[N; M]``, with a square M. Its inputs of X2 do not reach M directly.
    The `fixed` poles are those of every choice. With a `pivot`, the problem's variable is
    ``1 / (λ − pivot)``, and the targets' is λ.

    Notes
    -----
    This is output feedback in disguise. With one chain to remove or one to keep it has a single
    basin of attraction; otherwise the search, by least squares from several starts, may miss.
    """
    degree = int(problem.sizes.sum()) - len(fixed)
    if degree <= 0:
        return problem
    if degree > MAX_POLES:
        raise ValueError(f"at least order, at most {MAX_POLES} poles can be placed, not {degree}")
    real = np.isrealobj(problem.ends)
    listed = targets.first(degree, real)
    sizes = np.abs([*listed, targets.bound or 0])
    unit = float(np.exp(np.log(sizes[sizes > 0]).mean())) if len(listed) and sizes.any() else 1.0
    unit = max(unit, abs(targets.bound or 0))
    goal = _Goal(listed, degree - len(listed), targets, real, unit)
    radius = unit if pivot is None else 1 / (unit + abs(pivot))
    polynomial = _Characteristic(problem, fixed, degree, radius)
    if not len(listed):
        roots = polynomial.roots()
        if not targets.beyond(roots if pivot is None else pivot + 1 / roots).any():
            return problem
    generator = np.random.default_rng(0)
    for attempt in range(_STARTS if polynomial.count else 1):
        spread = generator.standard_normal(polynomial.count + len(goal.box()[0])) * attempt / 8
        found = _fit(polynomial, goal, pivot, spread)
        if found is not None:
            return problem._replace(ends=polynomial.ends(found))
    raise NoSolutionError(
        f"found no solution of the least order, {problem.sizes.sum()}, with the poles asked for: "
        f"{polynomial.count} parameters are left to place {degree} poles;"
        " at the full order, all can be placed"
    )


def _fit(
    polynomial: _Characteristic, goal: _Goal, pivot: float | None, spread: Array
) -> Array | None:
    """Free values that give the polynomial a goal's roots, if one search finds them."""
    from scipy.optimize import approx_fprime, least_squares

    def wanted(parameters: Array) -> Array:
        roots = goal.roots(parameters)
        roots = roots if pivot is None else 1 / (roots - pivot)
        return _parts(np.prod(polynomial.circle[:, None] - roots / polynomial.radius, axis=1))

    def misfit(x: Array) -> Array:
        return np.asarray((_parts(polynomial.values(x[:count])) - wanted(x[count:])) / size)

    def slopes(x: Array) -> Array:
        columns = [_parts(polynomial.slopes(x[:count]))]
        columns += [-approx_fprime(x[count:], wanted)] if goal.others else []
        return np.asarray(np.hstack(columns) / size)

    count, (lower, upper) = polynomial.count, goal.box()
    inside = spread[count:] + np.linspace(0.2, 1, len(lower))
    start = np.concatenate([spread[:count], np.where(upper == 1, np.tanh(inside), np.exp(inside))])
    size = np.abs(wanted(start[count:])).max()
    if len(start):
        box = np.r_[np.full(count, -np.inf), lower], np.r_[np.full(count, np.inf), upper]
        limits = {"xtol": 1e-15, "ftol": 1e-6, "gtol": None, "max_nfev": 100}
        with np.errstate(all="ignore"):  # older scipy divides by 0 where nothing can move
            start = least_squares(misfit, start, slopes, box, x_scale="jac", **limits).x
    error = np.abs(misfit(start)).max() * size / np.abs(wanted(start[count:])).max()
    # With huge values, the fit would be to the rounding errors in slopes that are truly zero.
    moderate = np.abs(start[:count]).max(initial=0) * POOR < 1
    return start[:count] if error <= _FITTED and moderate else None


def _parts(values: Array) -> Array:
    return np.concatenate([values.real, values.imag])
