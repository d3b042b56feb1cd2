"""Exact changes of units, by powers of two, that bring a matrix's coefficients near 1."""

import math
from typing import NamedTuple

import numpy as np

from polytbx.core.errors import out_of_range
from polytbx.core.types import Array, Poly

_EVEN = 4.0
"""Coefficients within this many bits of each other need no fit."""

_OUTLIER = 8.0
"""A coefficient this many bits off the fitted scales counts for less and less."""


class Balanced(NamedTuple):
    """``matrix = scaled(P, rows, columns, time)``."""

    matrix: Poly
    rows: Array
    columns: Array
    time: int


def balance(P: Poly) -> Balanced:
    """Choose units for the rows, the columns and time, whatever units P came in.

    Notes
    -----
    The exponents are fitted to the logarithms of the coefficients by least squares [1]_, with
    less weight on outliers. The largest coefficient of each row and column is then made about 1.

    References
    ----------
    .. [1] Ward, Balancing the generalized eigenvalue problem, SIAM J. Sci. Stat. Comput. 2, 1981.

    Examples
    --------
    >>> balance(np.reshape([1.0, 2**-10, 2**-20], (3, 1, 1))).time
    10
    """
    heights, columns, time = log_sizes(P), np.zeros(P.shape[2], int), 0
    if spread(P) > _EVEN:
        columns, time = _robust_fit(heights)
    powers = np.arange(len(P))[:, None, None]
    rows, more = equilibrate((heights + time * powers).max(axis=0) + columns)
    return Balanced(scaled(P, rows, columns + more, time), rows, columns + more, time)


def scaled(P: Poly, rows: Array | int = 0, columns: Array | int = 0, time: int = 0) -> Poly:
    """``diag(2**rows) P(2**time s) diag(2**columns)``, exactly."""
    exponents = np.reshape(rows, (-1, 1)) + columns + time * np.arange(len(P))[:, None, None]
    return scaled_exactly(P, exponents)


def scaled_exactly(P: Poly, exponents: Array) -> Poly:
    """``P * 2**exponents``; an OverflowError if a coefficient leaves the range at either end."""
    with np.errstate(over="ignore", invalid="ignore"):
        result = times_power_of_two(P, exponents)
    if not np.isfinite(result).all() or np.count_nonzero(result) != np.count_nonzero(P):
        raise out_of_range()
    return result


def at_radius(P: Poly, exponent: float, rows: Array | None = None) -> tuple[Poly, Array, Array]:
    """``P(2**exponent s)`` with its rows and columns equilibrated, and their exponents."""
    growth = exponent * np.arange(len(P))[:, None, None]
    whole = np.floor(growth)
    rows, columns = equilibrate((log_sizes(P) + growth).max(axis=0), rows)
    exponents = whole.astype(int) + (rows[:, None] + columns)
    return times_power_of_two(P, exponents) * np.exp2(growth - whole), rows, columns


def equilibrate(heights: Array, rows: Array | None = None) -> tuple[Array, Array]:
    """Exponents that bring the maxima of ``2**heights`` into (½, 1]; `rows` may be given."""

    def exponents(peaks: Array) -> Array:
        return np.where(peaks > -np.inf, -np.ceil(peaks), 0).astype(int)

    if rows is None:
        rows = exponents(heights.max(axis=1, initial=-np.inf))
    return rows, exponents((heights + rows[:, None]).max(axis=0, initial=-np.inf))


def spread(P: Poly) -> float:
    """The number of bits between the largest and the smallest non-zero coefficient."""
    sizes = np.abs(P[P != 0])
    return math.log2(sizes.max()) - math.log2(sizes.min()) if sizes.size else 0.0


def log_sizes(values: Array) -> Array:
    """``log2 |values|``, which is −inf at a zero."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.log2(np.abs(values)))


def times_power_of_two(values: Array, exponents: Array) -> Array:
    """``values * 2**exponents``, even where the power alone would overflow."""
    exponents = np.asarray(exponents, np.intc)
    if np.iscomplexobj(values):
        return np.asarray(np.ldexp(values.real, exponents) + 1j * np.ldexp(values.imag, exponents))
    return np.asarray(np.ldexp(values, exponents))


def _robust_fit(heights: Array) -> tuple[Array, int]:
    """The rounded c and t of `_fit`, reweighted while there are outliers."""
    present, powers = heights > -np.inf, np.arange(len(heights))[:, None, None]
    known, weights = np.where(present, heights, 0), present * 1.0
    for _ in range(4):
        rows, columns, slope = _fit(known, weights)
        misfit = present * np.abs(known + rows[:, None] + columns + slope * powers)
        if misfit.max() <= _OUTLIER:
            break
        weights = present / np.maximum(misfit / _OUTLIER, 1) ** 2
    return np.rint(columns).astype(int), round(slope)


def _fit(heights: Array, weights: Array) -> tuple[Array, Array, float]:
    """The r, c and t that minimize ``Σ weights (heights[k, i, j] + r[i] + c[j] + k t)²``."""
    length, m, _ = heights.shape
    powers = np.arange(length)[:, None, None]

    def margins(terms: Array) -> Array:
        total = terms.sum(axis=0)
        return np.concatenate([total.sum(axis=1), total.sum(axis=0), [(terms * powers).sum()]])

    normal = np.diag(margins(weights))
    normal[:m, m:-1] = weights.sum(axis=0)
    normal[m:-1, :m] = normal[:m, m:-1].T
    normal[-1] = normal[:, -1] = margins(weights * powers)
    # Some units are free, as a row's against its columns'. A slight pull to 0 settles them.
    normal += np.diag(1e-9 * normal.diagonal() + 1e-12)
    fitted = np.linalg.solve(normal, -margins(weights * heights))
    return fitted[:m], fitted[m:-1], float(fitted[-1])
