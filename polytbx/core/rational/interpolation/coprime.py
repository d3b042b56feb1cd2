"""A coprime fraction from values, by lowering the degrees of its rows."""

import numpy as np

from polytbx.core.polynomial.layout import align, entry_degrees, row_degrees, trim
from polytbx.core.rational.fractions import shared_order
from polytbx.core.rational.interpolation import fitting
from polytbx.core.rational.interpolation.fitting import Problems
from polytbx.core.rational.interpolation.formula import Formula
from polytbx.core.rational.interpolation.points import Grid, Points
from polytbx.core.rational.interpolation.rows import diagonal_fraction
from polytbx.core.tolerance import CANCELLATION
from polytbx.core.types import Array, MatrixFraction


def coprime_fraction(
    formula: Formula, *, points: Points = "circle", rtol: float | None = None
) -> MatrixFraction:
    """``F = den⁻¹ num`` of least order. The leading rows of `den` are a unit lower triangle.

    Notes
    -----
    The three steps of Hušek, Šebek and Štecha (1999, section 3), row by row. The diagonal fraction
    gives the highest degrees. Then the terms ``s**k F[i]`` are tried by rising k, and the first of
    each row whose values the earlier terms and a polynomial can cancel gives that row of the
    fraction, as in Popov's form [1]_. Only rows that share poles leave anything to try.

    References
    ----------
    .. [1] Kailath, Linear Systems, section 6.7.2, 1980.
    """
    num, den = diagonal_fraction(formula, points=points, rtol=rtol)
    rtol = CANCELLATION if rtol is None else rtol
    rows, columns = formula.shape
    degrees, lowest = row_degrees(den), np.einsum("kii->ki", den)
    if not (slack := shared_order(den, rtol=rtol)):
        return MatrixFraction(num, den)

    present = entry_degrees(num)
    excess = np.where(present < 0, -np.inf, present - degrees[:, None])
    sizes = np.concatenate(align([lowest, num.reshape(len(num), -1)]), axis=1)
    length = int(degrees.sum() + max(excess.max(), 0)) + 1
    grid = Grid(formula.reshape(1, rows * columns), sizes[:, None], length, height=rows)
    both = np.concatenate(align([den, num, np.zeros((grid.length, rows, 0))]), axis=2)
    both = both.astype(float if formula.real else complex)

    independent = np.zeros((rows, grid.length), bool)
    for k, i in np.ndindex(degrees.max(), rows):
        if k >= degrees[i]:
            continue
        if degrees[i] - k <= slack:
            problem = _dependence(grid, independent, excess, k, i)
            if fitting.fit(problem).error[0] <= rtol:
                found = fitting.fit_sparsely(problem, rtol).coefficients
                both[:, i] = grid.finish(found, problem.pivot, points)[0].T
                slack, degrees[i] = slack - (degrees[i] - k), k
                continue
        independent[i, k] = True
    return MatrixFraction(trim(both[:, :, rows:]), trim(both[:, :, :rows]))


def _dependence(grid: Grid, independent: Array, excess: Array, k: int, i: int) -> Problems:
    """``s**k F[i]`` plus the `independent` terms is a polynomial. `excess` is F's degree at ∞."""
    rows, columns = excess.shape
    pivot = np.zeros((1, rows + columns, grid.length), bool)
    pivot[0, i, k] = True
    counts = (independent | pivot[0, :rows]).sum(axis=1)
    highest = (excess + counts[:, None] - 1)[counts > 0].max(axis=0)
    free = np.vstack([independent, np.arange(grid.length) <= highest[:, None]])[None]
    # At first each row of F is taken to add as much to the sum as row i, whatever its gain.
    sizes = grid.circles.sizes[0][:, counts > 0]
    gains = np.exp2(np.log2(sizes.max(axis=2)).mean(axis=0))
    shares = gains[np.count_nonzero(counts[:i])] / gains
    scale = grid.magnitude(np.array([k]))[..., None] * (shares @ sizes)
    return Problems(grid.circles, free, pivot, scale)
