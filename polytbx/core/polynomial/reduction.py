"""Column and row reduction, and the unimodular matrices that do it."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from polytbx.core.elimination import Elimination
from polytbx.core.errors import AccuracyWarning, SingularError, warn
from polytbx.core.polynomial.arithmetic import multiply
from polytbx.core.polynomial.degree_search import minor_degree
from polytbx.core.polynomial.determinant import adjugate, determinant_degree, largest_minor_degree
from polytbx.core.polynomial.factoring import split_off_prime
from polytbx.core.polynomial.layout import (
    column_degrees,
    hstack,
    identity,
    leading_columns,
    pad,
    transpose,
    trim,
    vstack,
)
from polytbx.core.polynomial.nullspace import index_sum, rank, shifted_null_basis
from polytbx.core.polynomial.residuals import check_product, coefficient_residual
from polytbx.core.tolerance import CANCELLATION, PILED_UP, POOR, check_residual
from polytbx.core.types import Array, Poly

Found = TypeVar("Found", bound=tuple[Poly, Poly, Any])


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
    return bool(Elimination(leading_columns(P), rtol=rtol).rank == P.shape[2])


def column_reduce(P: Poly, *, rtol: float | None = None) -> Reduction:
    """``P U = [R 0]``, with U unimodular and R column reduced, its degrees descending.

    Notes
    -----
    For a large enough b, a minimal basis of the null space of ``[s**b P, −I]`` is
    ``[U; s**b R]`` [1]_. So R and U come from P at once, and no small pivot is ever divided by.
    Other ways are tried if the result is not right to rounding level.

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
    if is_column_reduced(P[:, :, column_degrees(P) >= 0], rtol=rtol):
        return sorted_by_degree(P, identity(P.shape[2]))
    order = rank(P, rtol=rtol)
    # Large zeros can pass for infinite ones. The degrees then fall short of this sum.
    total = largest_minor_degree(P, order, rtol=rtol) - index_sum(P, rtol=rtol)
    candidates = (
        found
        for found in _reductions(P, order, total, rtol)
        if _is_complete(found, order, rtol) and _degree_sum(found) >= total
    )
    return soundest(P, candidates, "the reduced matrix", rtol)


def soundest(P: Poly, candidates: Iterator[Found], what: str, rtol: float | None) -> Found:
    """The first of these ``(P U, U, …)`` that is right to rounding level; else the best one."""
    tried: list[tuple[bool, float, int, Found]] = []
    for found in candidates:
        R, U, _ = found
        residual = coefficient_residual(P, U, R)
        if residual <= max(rtol or 0, CANCELLATION) and is_unimodular(U, rtol=rtol):
            return found
        tried.append((not _nearly_unimodular(U, rtol), residual, len(tried), found))
    if not tried:
        raise SingularError(f"the degrees of {what} are unclear at this tolerance: give another")
    _, residual, _, found = min(tried)
    if residual > 10 * (rtol or 0):
        check_residual(residual, what)
    check_unimodular(found[1], rtol=rtol)
    return found


def _reductions(P: Poly, order: int, total: int, rtol: float | None) -> Iterator[Reduction]:
    """From null spaces, from a prime factor, and in steps."""
    _, m, n = P.shape
    if m > 1:  # a row is left to the scalar gcd
        yield _by_null_spaces(P, order, total, rtol)
    if order < n and (factors := split_off_prime(P, rtol=rtol)):
        R, U, _ = column_reduce(factors.divisor, rtol=rtol)
        U = hstack([multiply(factors.inverse, U), factors.null])
        yield sorted_by_degree(hstack([R, np.zeros((1, m, n - order))]), U)
    for level in (CANCELLATION, PILED_UP) if rtol is None else (rtol,):
        both = reduce_in_steps(vstack([P, identity(n)]), slice(m), 0, level)
        yield sorted_by_degree(*np.split(both, [m], axis=1))


def _by_null_spaces(P: Poly, order: int, total: int, rtol: float | None) -> Reduction:
    """The result for the first b that completes the reduction, or that overshoots."""
    _, m, n = P.shape
    lift, last = 1, 2 * minor_degree(P, order)
    while True:
        shifts = np.repeat([lift, 0], [m, n])
        both = shifted_null_basis(hstack([-identity(m), P]), shifts, rtol=rtol)
        found = sorted_by_degree(*np.split(both / largest_leading(both[:, m:]) + 0.0, [m], axis=1))
        if _is_complete(found, order, rtol) or _degree_sum(found) < total or lift > last:
            return found
        lift += 1 + lift // 4


def _is_complete(found: Reduction, order: int, rtol: float | None) -> bool:
    return found.rank == order and is_column_reduced(found.matrix[:, :, :order], rtol=rtol)


def _degree_sum(found: Reduction) -> int:
    return int(column_degrees(found.matrix)[: found.rank].sum())


def reduce_in_steps(P: Poly, rows: slice, start: int, rtol: float) -> Poly:
    """Combine the columns from `start` on until, in these rows, they are reduced or zero.

    Each step cancels the leading coefficients of one column (Wolovich, 1974, section 2.5).
    """
    while True:
        degrees = column_degrees(P[:, rows])
        active = start + np.flatnonzero(degrees[start:] >= 0)
        active = active[np.argsort(degrees[active], kind="stable")]
        lead = leading_columns(P[:, rows])[:, active]
        tests = (Elimination(lead[:, : k + 1], rtol=rtol) for k in range(len(active)))
        if (found := next((test for k, test in enumerate(tests) if test.rank <= k), None)) is None:
            return P
        weights = found.null_vectors()[:, 0]
        used = active[: len(weights)]
        # Of the columns of top degree, the one with the largest weight gives way.
        top = degrees[used[weights != 0]].max()
        best = np.argmax(np.abs(weights) * (degrees[used] == top))
        step = pad(identity(P.shape[2]), top + 1).astype(weights.dtype)
        step[np.maximum(top - degrees[used], 0), used, used[best]] = weights / weights[best]
        P = multiply(P, trim(step), rtol=rtol).astype(P.dtype)
        P[top:, rows, used[best]] = 0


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
    return P.shape[1] == P.shape[2] and determinant_degree(P, rtol=rtol) == 0


def check_unimodular(U: Poly, *, rtol: float | None = None) -> None:
    """Warn if a computed U is not unimodular to even half the digits."""
    if not _nearly_unimodular(U, rtol):
        found = determinant_degree(U, rtol=rtol)
        fault = f"has degree {found}" if found > 0 else "is lost in rounding errors"
        warn(f"a factor is not quite unimodular: its determinant {fault}", AccuracyWarning)


def _nearly_unimodular(U: Poly, rtol: float | None) -> bool:
    return any(is_unimodular(U, rtol=level) for level in (rtol, PILED_UP, POOR))


def unimodular_inverse(U: Poly, *, rtol: float | None = None) -> Poly:
    """The polynomial inverse of a unimodular U."""
    W, v = adjugate(U, rtol=rtol)
    if not v[0]:
        raise SingularError("a unimodular factor is too ill-conditioned to invert")
    inverse = np.asarray(W / v[0] + 0.0)
    check_product(U, inverse, identity(U.shape[1]), "the inverse of a unimodular factor", rtol=rtol)
    return inverse
