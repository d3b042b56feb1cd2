"""Division with remainder."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.arithmetic import multiply
from polytbx.core.polynomial.bounded import solve_within
from polytbx.core.polynomial.degree_search import minor_degree
from polytbx.core.polynomial.layout import degree, hstack, identity, row_degrees, transpose, trim
from polytbx.core.polynomial.nullspace import rank
from polytbx.core.polynomial.reduction import is_column_reduced, row_reduce, unimodular_inverse
from polytbx.core.polynomial.residuals import check_product
from polytbx.core.types import Array, Poly


class Division(NamedTuple):
    """``N = D quotient + remainder``, or ``N = quotient D + remainder`` from the right."""

    quotient: Poly
    remainder: Poly


def divide_left(N: Poly, D: Poly, *, rtol: float | None = None) -> Division:
    """Solve ``N = D Q + R`` with ``deg R < deg D``, and ``D⁻¹R`` strictly proper if it exists.

    Raises
    ------
    NoSolutionError
        If D is singular or not square, and no such Q exists.

    Notes
    -----
    Q and R are the unknowns of one Sylvester system. Long division would amplify the rounding
    errors in N by the large roots of D, and leave a remainder where there is none.

    Examples
    --------
    >>> N = np.reshape([3.0, 0, 1], (3, 1, 1))
    >>> [part.ravel() for part in divide_left(N, np.ones((2, 1, 1)))]  # 3 + s² by 1 + s
    [array([-1.,  1.]), array([4.])]
    """
    _, m, n = D.shape
    if m != n or rank(D, rtol=rtol) < n:
        high = degree(N) + minor_degree(D, min(m, n))
        with suppress(NoSolutionError):  # of the many remainders, zero comes first
            return _divide(N, D, np.zeros(m, int), -1, high, rtol)
        return _divide(N, D, np.full(m, degree(D)), -1, high, rtol)
    reduced = is_column_reduced(transpose(D), rtol=rtol)
    R, U = (D, identity(n)) if reduced else row_reduce(D, rtol=rtol)[:2]
    UN, degrees = multiply(U, N), row_degrees(R)
    top = int((row_degrees(UN) - degrees).max(initial=-1))
    with suppress(NoSolutionError):  # amplified errors must not pass for a remainder
        return _divide(N, D, 0 * degrees, top, top, rtol)
    Q, remainder = _divide(UN, R, degrees, top, top, rtol)
    return Division(Q, remainder if reduced else multiply(unimodular_inverse(U), remainder))


def divide_right(N: Poly, D: Poly, *, rtol: float | None = None) -> Division:
    """Solve ``N = Q D + R``: see `divide_left`."""
    return Division(*map(transpose, divide_left(transpose(N), transpose(D), rtol=rtol)))


def _divide(N: Poly, D: Poly, degrees: Array, low: int, high: int, rtol: float | None) -> Division:
    """The rows of R stay below `degrees`, and Q has the least degree from `low` to `high`."""
    _, m, n = D.shape
    both = hstack([D, identity(m)])
    X = solve_within(both, N, lambda k: np.append(np.full(n, k), degrees - 1), low, high, rtol)
    if X is None:
        raise NoSolutionError("no quotient leaves a remainder of lower degree than the divisor")
    check_product(both, X, N, "the quotient", rtol=rtol)
    return Division(trim(X[:, :n]), trim(X[:, n:]))
