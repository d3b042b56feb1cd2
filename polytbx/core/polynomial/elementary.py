"""Reductions by elementary column operations, for those who ask for the textbook methods.

Each step inherits the errors of all before it. So sums cancel here at a looser level than
elsewhere, and the results are checked.
"""

from itertools import pairwise

import numpy as np

from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import multiply
from polytbx.core.polynomial.division import divide_left
from polytbx.core.polynomial.divisors import as_divisor
from polytbx.core.polynomial.forms import Diagonalization, Staircase, checked_diagonalization
from polytbx.core.polynomial.layout import (
    degree,
    entry_degrees,
    identity,
    pad,
    transpose,
    trim,
    vstack,
)
from polytbx.core.polynomial.reduction import (
    Reduction,
    check_unimodular,
    reduce_in_steps,
    sorted_by_degree,
)
from polytbx.core.polynomial.residuals import check_product
from polytbx.core.tolerance import PILED_UP
from polytbx.core.types import Poly


def column_reduce(P: Poly, *, rtol: float | None = None) -> Reduction:
    """``P U = [R 0]`` with R column reduced, one degree at a time (Wolovich, 1974, section 2.5)."""
    table = _Table(P, rtol)
    table.reduce(slice(P.shape[1]), 0)
    return sorted_by_degree(*table.result())


def left_divisor(P: Poly, *, rtol: float | None = None) -> Reduction:
    """``P U = [G 0]``, and G alone, as in `divisors.left_divisor`."""
    return as_divisor(column_reduce(P, rtol=rtol))


def triangular(P: Poly, *, hermite: bool = False, rtol: float | None = None) -> Staircase:
    """A lower staircase ``P U``, or the Hermite form, by Euclid's algorithm along each row."""
    table = _Table(P, rtol)
    pivots: list[int] = []
    for row in range(P.shape[1]):
        column = len(pivots)
        table.reduce(slice(row, P.shape[1]), column)  # keeps the degrees low
        table.reduce(slice(row, row + 1), column)
        if table.take_pivot(row, column):
            pivots.append(row)
            if hermite and column:
                table.clear_left(row, column)
    return Staircase(*table.result(), np.array(pivots, int))


def diagonalize(P: Poly, *, smith: bool = False, rtol: float | None = None) -> Diagonalization:
    """A diagonal form, or the Smith form, from Hermite forms by columns and by rows in turn."""
    _, m, n = P.shape
    S, left, right = P, identity(m), identity(n)
    level = PILED_UP if rtol is None else rtol
    # Each round finishes a pivot or lowers its degree.
    for _ in range(2 + min(m, n) ** 2 * len(P)):
        S, V, _ = triangular(S, hermite=True, rtol=rtol)
        S, U, _ = triangular(transpose(S), hermite=True, rtol=rtol)
        S, left = transpose(S), multiply(transpose(U), left, rtol=level)
        right = multiply(right, V, rtol=level)
        if (S * (1 - np.eye(m, n))).any():
            continue
        if not smith or (k := _first_non_divisor(S, level)) is None:
            return checked_diagonalization(P, S, left, right, rtol)
        step = identity(m)
        step[0, k, k + 1] = np.abs(S[:, k, k]).max() / np.abs(S[:, k + 1, k + 1]).max()
        S, left = multiply(step, S), multiply(step, left)
    raise SingularError("the elementary operations do not settle: give another tolerance")


def _first_non_divisor(S: Poly, rtol: float) -> int | None:
    entries = [trim(S[:, k : k + 1, k : k + 1]) for k in range(min(S.shape[1:]))]
    for k, (first, second) in enumerate(pairwise(entries)):
        if second.any() and divide_left(second, first, rtol=rtol).remainder.any():
            return k
    return None


class _Table:
    """``[P U; U]``, as the operations on its columns go on."""

    def __init__(self, P: Poly, rtol: float | None) -> None:
        self.given, self.width = P, P.shape[2]
        self.rtol = PILED_UP if rtol is None else rtol
        self.both = vstack([P, identity(self.width)])

    def result(self) -> tuple[Poly, Poly]:
        """``P U`` and U."""
        R, U = map(trim, np.split(self.both, [self.given.shape[1]], axis=1))
        check_product(self.given, U, R, "the result of the elementary operations")
        check_unimodular(U)
        return R, U

    def reduce(self, rows: slice, start: int) -> None:
        """Lower the degrees of the columns from `start` on, until these rows are column reduced."""
        self.both = reduce_in_steps(self.both, rows, start, self.rtol)

    def take_pivot(self, row: int, column: int) -> bool:
        """Bring the row's one entry from `column` on, if it has one, there and make it monic."""
        present = column + np.flatnonzero(entry_degrees(self.both[:, row, column:]) >= 0)
        if present.size:
            self.both[:, :, [column, present[0]]] = self.both[:, :, [present[0], column]]
            top = degree(self.both[:, row, column])
            self.both[:, :, column] /= self.both[top, row, column]
            self.both[top, row, column] = 1  # a complex x / x need not be
        return bool(present.size)

    def clear_left(self, row: int, column: int) -> None:
        """Leave the entries to the left of a pivot with their remainders modulo it."""
        entries = self.both[:, row : row + 1]
        pivot = trim(entries[:, :, column : column + 1])
        quotients = divide_left(trim(entries[:, :, :column]), pivot, rtol=self.rtol).quotient
        step = pad(identity(self.width), len(quotients)).astype(quotients.dtype)
        step[:, column, :column] = -quotients[:, 0]
        self.both = multiply(self.both, step, rtol=self.rtol).astype(self.given.dtype)
        self.both[degree(pivot) :, row, :column] = 0
