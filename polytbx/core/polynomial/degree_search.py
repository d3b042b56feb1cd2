"""The search for the least degree at which a Sylvester system has a solution."""

from collections.abc import Callable

import numpy as np

from polytbx.core.polynomial.layout import column_degrees, row_degrees, sylvester
from polytbx.core.types import Array, Poly

_LARGEST_SYLVESTER = 25_000_000
"""The most entries in a Sylvester matrix: its working copies then stay under 2 GiB."""


def least_degree(succeeds: Callable[[int], bool], low: int, high: int) -> int | None:
    """The least k from `low` to `high` that succeeds, if all above it do too.

    The steps double, as low degrees are cheap. ``high − 1`` is tried before `high`, which is the
    answer for generic data.
    """
    failed, step = low - 1, 1
    while failed < high:
        k = max(min(failed + step, high - 1), failed + 1)
        if succeeds(k):
            while k - failed > 1:
                middle = (k + failed) // 2
                k, failed = (middle, failed) if succeeds(middle) else (k, middle)
            return k
        failed, step = k, 2 * step
    return None


def minor_degree(P: Poly, order: int) -> int:
    """A bound on the degrees of the minors of that order."""
    both = (np.sort(np.maximum(d, 0))[::-1] for d in (row_degrees(P), column_degrees(P)))
    return min(int(degrees[:order].sum()) for degrees in both)


def bounded_sylvester(P: Poly, blocks: int) -> Array:
    """`sylvester`, unless the matrix would exhaust the memory."""
    rows, columns = (len(P) + blocks - 1) * P.shape[1], blocks * P.shape[2]
    if rows * columns > _LARGEST_SYLVESTER:
        raise ValueError(
            f"the problem needs a {rows}-by-{columns} Sylvester matrix, "
            f"over the limit of {_LARGEST_SYLVESTER:,} entries"
        )
    return sylvester(P, blocks)
