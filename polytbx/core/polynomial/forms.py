"""Triangular, Hermite, Popov and Smith forms, with their unimodular factors.

The degrees of a form are found first, from P itself. Each column of the form and of its factor
then solves one Sylvester system in the coefficients of P, so errors do not pile up as they do in
elementary operations (Henrion and Šebek, IEEE Trans. Automatic Control 44, 1999).
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from polytbx.core.elimination import Elimination
from polytbx.core.polynomial.arithmetic import add, multiply
from polytbx.core.polynomial.balancing import balance, scaled
from polytbx.core.polynomial.bounded import solve_within
from polytbx.core.polynomial.degree_search import minor_degree
from polytbx.core.polynomial.division import divide_left
from polytbx.core.polynomial.layout import (
    column_degrees,
    degree,
    hstack,
    identity,
    leading_columns,
    shift,
    transpose,
    trim,
    vstack,
)
from polytbx.core.polynomial.nullspace import null_basis, rank
from polytbx.core.polynomial.reduction import column_reduce, row_reduce, soundest
from polytbx.core.polynomial.residuals import check_product
from polytbx.core.polynomial.roots import zero_count
from polytbx.core.tolerance import PILED_UP
from polytbx.core.types import Array, Poly

_ANY = 1 << 30
"""The degree limit of an entry that has none."""


class Staircase(NamedTuple):
    """``matrix = P transform``, whose column j has a monic pivot in row ``pivots[j]``.

    The columns after the last pivot are zero.
    """

    matrix: Poly
    transform: Poly
    pivots: Array


class Diagonalization(NamedTuple):
    """``matrix = left P right`` is diagonal, and both factors are unimodular."""

    matrix: Poly
    left: Poly
    right: Poly


def triangular(P: Poly, *, hermite: bool = False, rtol: float | None = None) -> Staircase:
    """A lower staircase ``P U``, with each column of U of least degree.

    With `hermite`, the unique form in which each pivot has the highest degree in its row.

    Examples
    --------
    >>> P = np.array([[[1.0, 0], [0, 1]], [[1, 1], [0, 0]]])  # [1+s s; 0 1]
    >>> triangular(P, hermite=True).matrix[:, 1].T  # its row 2 is [−1, 1+s]
    array([[-1.,  0.],
           [ 1.,  1.]])
    """
    pivots: list[int] = []
    for row in range(P.shape[1]):
        if len(pivots) < rank(P[:, [*pivots, row]], rtol=rtol):
            pivots.append(row)
    return _staircase(P, np.array(pivots, int), _pivot_degrees(P[:, pivots], rtol), hermite, rtol)


def popov(P: Poly, *, rtol: float | None = None) -> Staircase:
    """The column Popov form, or polynomial echelon form, with ascending column degrees.

    A pivot is the lowest entry of top degree in its column, and of the highest degree in its row.
    """
    R, _, order = column_reduce(P, rtol=rtol)
    lead, reduced = leading_columns(R)[:, :order], column_degrees(R)[:order]
    degree_at: dict[int, int] = {}
    for top in np.unique(reduced):
        rows: list[int] = []
        for row in reversed(range(len(lead))):
            if len(rows) < Elimination(lead[[*rows, row]][:, reduced <= top], rtol=rtol).rank:
                rows.append(row)
        degree_at |= {row: int(top) for row in rows[::-1] if row not in degree_at}
    pivots, degrees = np.array(list(degree_at), int), np.array(list(degree_at.values()), int)
    limits = degrees - (np.arange(len(lead))[:, None] > pivots)
    limits[pivots] = np.minimum(limits[pivots], degrees[:, None] - 1)
    return _with_limits(P, pivots, degrees, limits, rtol)


def smith_form(P: Poly, *, rtol: float | None = None) -> Diagonalization:
    """The Smith form: monic invariant polynomials, each a divisor of the next, then zeros.

    Notes
    -----
    For almost every constant Q, the triangular form of ``Q P`` has the invariant polynomials on
    its diagonal, and each divides its column [1]_. The Q that are tried are the same in every run.

    References
    ----------
    .. [1] Kaltofen, Krishnamoorthy and Saunders, Fast parallel computation of Hermite and Smith
       forms of polynomial matrices, SIAM J. Algebraic and Discrete Methods 8, 1987.

    Examples
    --------
    >>> P = np.array([[[0.0, 1], [0, 0]], [[1, 0], [0, 1]]])  # [s 1; 0 s]
    >>> smith_form(P).matrix[:, 1, 1]
    array([0., 0., 1.])
    """
    _, m, n = P.shape
    order = rank(P, rtol=rtol)
    if order == n < m:
        S, left, right = map(transpose, smith_form(transpose(P), rtol=rtol))
        return Diagonalization(S, right, left)
    R, left = row_reduce(P, rtol=rtol)[:2] if order < m else (P, identity(m))
    mixing, degrees = _mixing(R[:, :order], rtol)
    mixed = multiply(mixing, R[:, :order])
    T, right, _ = _staircase(mixed, np.arange(order), degrees, False, rtol)
    left = vstack([multiply(mixing, left[:, :order]), left[:, order:]])
    S = np.zeros((len(T), m, n), T.dtype)
    for j in range(order):
        S[:, j, j] = T[:, j, j]
        if j + 1 < order:
            below = transpose(T[:, j + 1 :, j : j + 1])
            quotients = divide_left(below, trim(T[:, j : j + 1, j : j + 1]), rtol=rtol).quotient
            step = hstack([identity(m)[:, j + 1 : order, :j], -transpose(quotients)])
            step = hstack([step, identity(m)[:, j + 1 : order, j + 1 :]])
            left = multiply(vstack([identity(m)[:, : j + 1], step, identity(m)[:, order:]]), left)
    return checked_diagonalization(P, trim(S), left, right, rtol)


def checked_diagonalization(
    P: Poly, S: Poly, left: Poly, right: Poly, rtol: float | None
) -> Diagonalization:
    """The three, with a warning unless ``left P right = S``."""
    check_product(multiply(left, P), right, S, "the diagonal form", rtol=rtol)
    return Diagonalization(S, left, right)


def _pivot_degrees(P: Poly, rtol: float | None) -> Array:
    """The first k pivots of independent rows have the zeros of the first k rows."""
    return np.diff([0, *(zero_count(P[:, : k + 1], rtol=rtol) for k in range(P.shape[1]))])


def _mixing(P: Poly, rtol: float | None) -> tuple[Poly, Array]:
    """The plainest of a few Q that give ``Q P`` the lowest pivot degrees, and those degrees."""
    m, rng, rows = P.shape[1], np.random.default_rng(0), balance(P).rows
    best = identity(m), _pivot_degrees(P, rtol)
    for steps in (1, 1024, 1024):
        if not best[1][:-1].any():
            break
        weights = rng.integers(1, steps + 1, (m, m)) * rng.choice([-1, 1], (m, m)) / steps
        Q = scaled(identity(m) + np.triu(weights, 1), -rows, rows)
        degrees = _pivot_degrees(multiply(Q[:, :-1], P), rtol)
        degrees = np.append(degrees, best[1].sum() - degrees.sum())  # Q moves no zero of P
        if degrees.tolist() < best[1].tolist():
            best = Q, degrees
        elif steps > 1:  # a generic Q confirms the best
            break
    return best


def _staircase(
    P: Poly, pivots: Array, degrees: Array, hermite: bool, rtol: float | None
) -> Staircase:
    limits = np.where(np.arange(P.shape[1])[:, None] < pivots, -1, _ANY)
    if hermite:
        limits[pivots] = np.minimum(limits[pivots], degrees[:, None] - 1)
    return _with_limits(P, pivots, degrees, limits, rtol)


def _with_limits(
    P: Poly, pivots: Array, degrees: Array, limits: Array, rtol: float | None
) -> Staircase:
    """The form with monic pivots of these degrees, and its other entries within `limits`."""

    def candidates() -> Iterator[Staircase]:
        if direct := _solve_columns(P, pivots, degrees, limits, rtol):
            null = null_basis(P, rtol=rtol)
            yield padded(direct, hstack([direct.transform, null]))
        # Large zeros make that ill-conditioned unless P is reduced.
        R, U, order = column_reduce(P, rtol=rtol)
        for level in (rtol, max(rtol or 0, PILED_UP)):
            if found := _solve_columns(R[:, :, :order], pivots, degrees, limits, level):
                first = multiply(U[:, :, :order], found.transform)
                yield padded(found, hstack([first, U[:, :, order:]]))

    def padded(found: Staircase, U: Poly) -> Staircase:
        zeros = np.zeros((1, P.shape[1], P.shape[2] - len(pivots)))
        return Staircase(hstack([found.matrix, zeros]), trim(U), pivots)

    return soundest(P, candidates(), "the form", rtol)


def _solve_columns(
    P: Poly, pivots: Array, degrees: Array, limits: Array, rtol: float | None
) -> Staircase | None:
    """The columns of the form that have pivots, each with a multiplier of least degree."""
    _, m, n = P.shape
    system, high = hstack([P, -identity(m)]), 2 * minor_degree(P, len(pivots))
    both = np.zeros((1, n + m, 0))
    for pivot, top, ceilings in zip(pivots, degrees, limits.T.copy(), strict=True):
        ceilings[pivot] = top - 1

        def within(k: int, ceilings: Array = ceilings) -> Array:
            return np.append(np.full(n, k), np.minimum(ceilings, k + degree(P)))

        term = shift(identity(n + m)[:, :, [n + pivot]], top)
        if top < 0 or (X := solve_within(system, term[:, n:], within, 0, high, rtol)) is None:
            return None
        both = hstack([both, add(X, term)])
    return Staircase(trim(both[:, n:]), trim(both[:, :n]), pivots)
