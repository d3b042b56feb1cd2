"""Each row of a rational matrix over its least denominator, from values at points."""

import numpy as np

from polytbx.core.polynomial.layout import align, diagonal, entry_degrees, lowest_powers, trim
from polytbx.core.rational.interpolation import fitting
from polytbx.core.rational.interpolation.fitting import Problems
from polytbx.core.rational.interpolation.formula import Formula, Outline
from polytbx.core.rational.interpolation.points import Grid, Points
from polytbx.core.tolerance import CANCELLATION, check_degree
from polytbx.core.types import Array, MatrixFraction, Poly, Rational

_STACK = 2**23
"""The most entries in one stack of Vandermonde matrices; further rows wait for the next."""


def diagonal_fraction(
    formula: Formula, *, points: Points = "circle", rtol: float | None = None
) -> MatrixFraction:
    """``F = den⁻¹ num``, with the monic least common denominators of the rows on the diagonal.

    Notes
    -----
    The whole-matrix interpolation of Hušek, Šebek and Štecha (1999, sections 3 to 5). The operands
    give only the highest possible degrees and the sizes of the roots; the coefficients come from
    values. Where terms share poles, the degree is lowered for as long as the values are still met
    within `rtol`, as section 3 recommends.
    """
    num, den = _interpolate(formula, points, rtol)
    return MatrixFraction(num, diagonal(den))


def entries(formula: Formula, *, points: Points = "circle", rtol: float | None = None) -> Rational:
    """F in lowest terms, each entry interpolated as a row of its own: the paper's third method."""
    rows, columns = formula.shape
    parts = _interpolate(formula.reshape(rows * columns, 1), points, rtol)
    return Rational(*(part.reshape(len(part), rows, columns) for part in parts))


def condition_number(formula: Formula, *, points: Points = "circle") -> float:
    """The worst among the weighted block Vandermonde matrices that `diagonal_fraction` solves."""
    stack = _Stack(formula, formula.outline(None))
    problems = stack.grid.pose(*stack.least(CANCELLATION), points)
    return float(fitting.condition_numbers(problems).max())


def _interpolate(formula: Formula, points: Points, rtol: float | None) -> tuple[Poly, Poly]:
    """The numerators, as (power, row, column), and the denominators, as (power, row)."""
    rows, columns = formula.shape
    if not rows * columns:
        return np.zeros((1, rows, columns)), np.ones((1, rows))
    sizes, slack = formula.outline(rtol)
    check_degree(len(sizes) - 1)
    step = max(_STACK // (8 * columns * len(sizes) ** 2), 1)
    parts = []
    for some in (slice(first, first + step) for first in range(0, rows, step)):
        stack = _Stack(formula.rows(some), Outline(sizes[:, some], slack[some]))
        found = stack.grid.finish(*stack.least(CANCELLATION if rtol is None else rtol), points)
        parts.append(np.moveaxis(found, 2, 0))
    both = np.concatenate(align(parts), axis=1)
    return trim(both[:, :, 1:]), trim(both[:, :, 0])


class _Stack:
    """Rows that are interpolated together."""

    def __init__(self, formula: Formula, outline: Outline) -> None:
        sizes, self.slack = outline
        self.low, self.high = lowest_powers(sizes), entry_degrees(sizes)
        self.grid = Grid(formula, sizes, len(sizes))

    def least(self, rtol: float) -> tuple[Array, Array]:
        """``[w v]`` for each row, at the least degree, which bisection finds; and the pivots."""
        met, missed = np.zeros_like(self.slack), self.slack + 1
        while (unsure := np.flatnonzero(missed - met > 1)).size:
            cut = (met + missed) // 2
            good = fitting.fit(self._lowered(cut).select(unsure)).error <= rtol
            met[unsure[good]], missed[unsure[~good]] = cut[unsure[good]], cut[unsure[~good]]
        problems = self._lowered(met)
        return fitting.fit_sparsely(problems, rtol).coefficients, problems.pivot

    def _lowered(self, cut: Array) -> Problems:
        """The equations with a factor of degree `cut` taken out of each row."""
        power = np.arange(self.grid.length) + cut[:, None, None]
        free = (self.low[..., None] <= power) & (power <= self.high[..., None])
        pivot = np.zeros_like(free)
        degrees = self.high[:, 0] - cut
        pivot[np.arange(len(cut)), 0, degrees] = True
        scale = self.grid.magnitude(degrees)[..., None] * self.grid.circles.sizes[:, :, 0]
        return Problems(self.grid.circles, free & ~pivot, pivot, scale)
