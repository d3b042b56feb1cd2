"""From a guess at a common divisor to factors that give back each coefficient, if there are any."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polytbx.core import compensated
from polytbx.core.polynomial.layout import sylvester
from polytbx.core.tolerance import EPS, POOR
from polytbx.core.types import Array, Poly

_STEPS = 12


class Factors(NamedTuple):
    """A monic divisor, a cofactor for each polynomial, and the worst error of their products."""

    divisor: Poly
    cofactors: list[Poly]
    error: float


def deflate(
    polys: Sequence[Poly],
    yardsticks: Sequence[Array],
    guess: Poly,
    rtol: float,
    *,
    fixed: bool = False,
) -> Factors | None:
    """Refine the monic `guess` into a divisor g with ``p = g u`` for each p of `polys`.

    Returns None unless every coefficient of every ``p − g u`` falls below `rtol` times its
    yardstick. Coefficients of g and u that the data allow to be zero are exactly zero. A `fixed`
    guess is better known than the polynomials could tell it, and is not changed.

    Notes
    -----
    Gauss-Newton on ``g u = p`` [1]_, each equation weighted by its yardstick. The cofactors are
    projected out one by one, so the work grows only linearly with the number of polynomials. The
    residuals are compensated: exact data give factors that are right to the last digit.

    References
    ----------
    .. [1] Zeng, The numerical greatest common divisor of univariate polynomials, Contemporary
       Mathematics 556, 2011.
    """
    dtype = np.result_type(guess, *polys)
    start = [guess.astype(dtype), *(np.zeros(len(p) - len(guess) + 1, dtype) for p in polys)]
    free = [np.full(len(f), k > 0 or not fixed) for k, f in enumerate(start)]
    found = _iterate(polys, yardsticks, start, free, rtol)
    if found.error > rtol:
        return None
    factors = [found.divisor, *found.cofactors]
    for level in (POOR, rtol):
        kept = _significant(found, yardsticks, level)
        if all((keep | (f == 0)).all() for f, keep in zip(factors, kept, strict=True)):
            break
        start = [np.where(keep, f, 0) for f, keep in zip(factors, kept, strict=True)]
        sparser = _iterate(polys, yardsticks, start, [kept[0] & free[0], *kept[1:]], rtol)
        if sparser.error <= max(2 * found.error, min(rtol, len(guess) * EPS)):
            return sparser
    return found


def _iterate(
    polys: Sequence[Poly],
    yardsticks: Sequence[Array],
    start: list[Poly],
    free: list[Array],
    rtol: float,
) -> Factors:
    """Step while it pays, changing only the `free` coefficients, and return the best factors."""
    divisor, *cofactors = start
    best = Factors(divisor, cofactors, np.inf)
    moving = np.flatnonzero(free[0][:-1])
    stalls = 0
    for _ in range(_STEPS):
        with np.errstate(all="ignore"):  # a poor guess may diverge; it then simply fails
            try:
                fits = [
                    _Projection(p, yardstick, divisor, u, mask, precise=best.error < POOR**0.5)
                    for p, yardstick, u, mask in zip(
                        polys, yardsticks, cofactors, free[1:], strict=True
                    )
                ]
                error = float(np.max([fit.error for fit in fits]))
                stalls += not error < best.error / 2
                if error < best.error:
                    best = Factors(divisor, [fit.cofactor for fit in fits], error)
                if stalls > (best.error > rtol) or not 0 < error < np.inf:
                    break
                system = np.concatenate([fit.equations for fit in fits])
                step = _least_squares(system[:, moving], system[:, -1])
            except np.linalg.LinAlgError:
                break
        divisor, cofactors = divisor.copy(), [fit.cofactor for fit in fits]
        divisor[moving] += step
    return best


class _Projection:
    """The best cofactor of one polynomial for a fixed divisor, and what it asks of the divisor.

    ``equations`` has a column for each coefficient of the divisor but the leading one, and last
    the weighted residual; all are projected off the changes that the cofactor can absorb.
    """

    def __init__(
        self, p: Poly, yardstick: Array, divisor: Poly, cofactor: Poly, free: Array, precise: bool
    ) -> None:
        times_divisor = _multiplication(divisor, len(cofactor))
        Q, R = np.linalg.qr(times_divisor[:, free] / yardstick[:, None], "complete")
        inside, outside = Q[:, : R.shape[1]].conj().T, Q[:, R.shape[1] :].conj().T

        def residual(u: Poly) -> Array:
            if not precise:
                return np.asarray((p - times_divisor @ u) / yardstick)
            return compensated.residual(times_divisor, u[:, None], p[:, None])[:, 0] / yardstick

        self.cofactor = cofactor.copy()
        self.cofactor[free] += np.linalg.solve(R[: R.shape[1]], inside @ residual(cofactor))
        left = residual(self.cofactor)
        # Rounding the factors costs eps times the products that make a coefficient.
        products = np.abs(times_divisor) @ np.abs(self.cofactor) / yardstick
        self.error = float(np.max(np.abs(left) / np.maximum(1, products / len(p))))
        jacobian = _multiplication(self.cofactor, len(divisor)) / yardstick[:, None]
        jacobian[:, -1] = left
        self.equations = outside @ jacobian


def _multiplication(p: Poly, length: int) -> Array:
    """The matrix that multiplies a polynomial of `length` coefficients by p."""
    return sylvester(p[:, None, None], length)


def _least_squares(A: Array, b: Array) -> Array:
    norms = np.abs(A).max(axis=0, initial=np.finfo(float).tiny)
    return np.asarray(np.linalg.lstsq(A / norms, b, rcond=EPS)[0] / norms)


def _significant(found: Factors, yardsticks: Sequence[Array], level: float) -> list[Array]:
    """For each factor, the coefficients that add more than `level` to some product."""

    def weight(f: Poly, partner: Poly, yardstick: Array) -> Array:
        reach = (_multiplication(np.abs(partner), len(f)) / yardstick[:, None]).max(axis=0)
        return np.asarray(np.abs(f) * reach)

    g, pairs = found.divisor, list(zip(found.cofactors, yardsticks, strict=True))
    weights = [np.max([weight(g, u, y) for u, y in pairs], axis=0)]
    weights += [weight(u, g, y) for u, y in pairs]
    kept = [w > level for w in weights]
    for keep in kept:
        keep[[0, -1]] = True  # the polynomials have neither zero roots nor zero leading terms
    return kept
