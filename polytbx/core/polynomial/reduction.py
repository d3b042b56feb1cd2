"""Column and row reduction, and the unimodular matrices that do it."""

from typing import NamedTuple

import numpy as np

from polytbx.core.elimination import Elimination
from polytbx.core.errors import AccuracyWarning, SingularError, warn
from polytbx.core.polynomial.determinant import adjugate, determinant
from polytbx.core.polynomial.layout import (
    column_degrees,
    hstack,
    identity,
    leading_columns,
    transpose,
    trim,
    vstack,
)
from polytbx.core.polynomial.nullspace import check_product, minor_degree, rank, shifted_null_basis
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array, Poly


class Reduction(NamedTuple):
    """``matrix = P transform``, or ``transform P`` by rows; zero after `rank` columns (rows)."""

    matrix: Poly
    transform: Poly
    rank: int

    def transposed(self) -> "Reduction":
        """The same for ``Pᵀ``, from the other side."""
        return Reduction(transpose(self.matrix), transpose(self.transform), self.rank)


def is_column_reduced(P: Poly, *, rtol: float | None = None) -> bool:
    """Whether the leading coefficients of the columns are independent."""
    return Elimination(leading_columns(P), rtol=rtol).rank == P.shape[2]


def column_reduce(P: Poly, *, rtol: float | None = None) -> Reduction:
    """``P U = [R 0]``, with U unimodular and R column reduced, its degrees descending.

    Notes
    -----
    For a large enough b, a minimal basis of the null space of ``[s**b P, −I]`` is
    ``[U; s**b R]`` [1]_. So R and U come from P at once, and no small pivot is ever divided by.

    References
    ----------
    .. [1] Neven and Praagman, Column reduction of polynomial matrices, Linear Algebra and its
       Applications 188, 1993.

    Examples
    --------
    >>> P = np.array([[[1.0, 0], [0, 1]], [[0, 1], [0, 0]]])  # [1 s; 0 1]
    >>> column_degrees(column_reduce(P).matrix)
    array([0, 0])
    """
    _, m, n = P.shape
    if is_column_reduced(P[:, :, column_degrees(P) >= 0], rtol=rtol):
        return sorted_by_degree(P, identity(n))
    order, lift = rank(P, rtol=rtol), 1
    while lift <= 4 * minor_degree(P, order) + 2:
        shifts = np.repeat([0, lift], [n, m])
        basis = shifted_null_basis(hstack([P, -identity(m)]), shifts, rtol=rtol)
        basis = basis / largest_leading(basis[:, :n]) + 0.0
        found = sorted_by_degree(basis[:, n:], basis[:, :n])
        if found.rank == order and is_column_reduced(found.matrix[:, :, :order], rtol=rtol):
            check_unimodular(found.transform, rtol=rtol)
            return found
        lift *= 2
    raise SingularError("the column degrees are unclear at this tolerance: give another")


def row_reduce(P: Poly, *, rtol: float | None = None) -> Reduction:
    """``U P = [R; 0]``, with R row reduced: see `column_reduce`."""
    return column_reduce(transpose(P), rtol=rtol).transposed()


def sorted_by_degree(R: Poly, U: Poly) -> Reduction:
    """The columns of R by descending degree, and those of U with them."""
    degrees = column_degrees(R)
    order = np.argsort(-degrees, kind="stable")
    return Reduction(trim(R[:, :, order]), trim(U[:, :, order]), int((degrees >= 0).sum()))


def largest_leading(P: Poly) -> Array:
    """The leading coefficient of largest size in each column; 1 for a zero column."""
    lead = vstack([leading_columns(P)[None], np.zeros((1, 1, P.shape[2]))])[0]
    largest = lead[np.abs(lead).argmax(axis=0), np.arange(P.shape[2])]
    return np.where(largest == 0, 1, largest)


def is_unimodular(P: Poly, *, rtol: float | None = None) -> bool:
    """Whether P is square, with a constant determinant that is not zero."""
    if P.shape[1] != P.shape[2]:
        return False
    found = determinant(P, rtol=rtol)
    return len(found) == 1 and bool(found[0])


def check_unimodular(U: Poly, *, rtol: float | None = None) -> None:
    """Warn if a computed U is not unimodular to even half the digits."""
    found = determinant(U, rtol=rtol)
    if not found[0] or (len(found) > 1 and len(determinant(U, rtol=max(rtol or 0, POOR))) > 1):
        degree = f"has degree {len(found) - 1}" if found.any() else "vanishes"
        warn(f"a factor is not quite unimodular: its determinant {degree}", AccuracyWarning)


def unimodular_inverse(U: Poly, *, rtol: float | None = None) -> Poly:
    """The polynomial inverse of a unimodular U."""
    W, v = adjugate(U, rtol=rtol)
    if not v[0]:
        raise SingularError("a unimodular factor is too ill-conditioned to invert")
    inverse = np.asarray(W / v[0] + 0.0)
    check_product(U, inverse, identity(U.shape[1]), "the inverse of a unimodular factor", rtol=rtol)
    return inverse
