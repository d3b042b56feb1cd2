"""``M X = C`` in polynomial matrices, by equating coefficients.

Every linear equation comes to this one: ``A X + B Y = C`` has ``M = [A B]``.
"""

from collections.abc import Callable

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.equations.constant import independent_columns, solve_consistent
from polytbx.core.polynomial.equations.equilibration import equilibrated_rank
from polytbx.core.polynomial.layout import column_degrees, degree, pad, row_degrees, sylvester, trim
from polytbx.core.types import Array, Poly

MAX_ENTRIES = 16_000_000
"""The largest Sylvester matrix whose factors fit in 2 GiB."""


def solve(
    M: Poly,
    C: Poly,
    *,
    max_degree: int | None = None,
    lower: Array | None = None,
    rtol: float | None = None,
) -> Poly:
    """Solve ``M X = C``, with the least degree and then the least norm of the coefficients.

    Parameters
    ----------
    M, C : ndarray, shapes (d + 1, p, m) and (c + 1, p, q)
        Of any rank.
    max_degree : int, optional
        Seek the least norm among all solutions up to this degree. If it is negative, take a
        degree at which every solvable equation is solved.
    lower : ndarray of bool, shape (m,), optional
        Rows of X whose degrees come first: each column of theirs gets its least degree.
    rtol : float, optional
        The relative change in each coefficient of M and C up to which X counts as a solution.

    Raises
    ------
    NoSolutionError
        If there is no solution, or none up to `max_degree`.

    Notes
    -----
    The coefficients of X solve a constant system with the block Toeplitz (Sylvester) matrix of
    M. The degree is found by doubling and bisection.

    Examples
    --------
    >>> M = np.array([[[1.0, 0]], [[1, 1]]])  # [1 + s, s]
    >>> solve(M, np.ones((1, 1, 1)))
    array([[[ 1.], [-1.]]])
    """
    M, C = trim(M), trim(C)
    if not C.any():
        return np.zeros((1, M.shape[2], C.shape[2]))
    if max_degree is not None and max_degree < 0:
        max_degree = sufficient_degree(M, degree(C))
    if max_degree is None:
        X = _least_degree(M, C, rtol)
    else:
        X = solve_within(M, C, np.ones((max_degree + 1, M.shape[2]), bool), rtol=rtol)
    if X is None:
        limit = "" if max_degree is None else f" of degree {max_degree} or less"
        raise NoSolutionError(f"the equation has no polynomial solution{limit}")
    if lower is not None and lower.any():
        return _lowered(M, C, X, lower, max_degree, rtol)
    return X


def solve_within(M: Poly, C: Poly, free: Array, *, rtol: float | None = None) -> Poly | None:
    """The least-norm X that has the power k in row i only if ``free[k, i]``, or else None."""
    S = _sylvester(M, len(free), len(C))
    right = pad(C, len(M) + len(free) - 1).reshape(len(S), C.shape[2])
    found = solve_consistent(S[:, free.ravel()], right, rtol=rtol)
    if found is None:
        return None
    X = np.zeros((*free.shape, C.shape[2]), found.dtype)
    X[free] = found
    return trim(X)


def sufficient_degree(M: Poly, right_degree: int) -> int:
    """A degree at which ``M X = C`` is solved, if at all, for every C up to `right_degree`."""
    k, bound = max(right_degree - degree(M), 0), _degree_bound(M, right_degree)
    while k < bound and not _saturated(M, right_degree, k):
        k = min(k + 1 + k // 2, bound)
    return k


def first_success(attempt: Callable[[int], Poly | None], low: int, high: int, found: Poly) -> Poly:
    """Bisect for the least degree from `low` at which `attempt` succeeds; `high` gave `found`."""
    while low < high:
        middle = (low + high) // 2
        if (X := attempt(middle)) is None:
            low = middle + 1
        else:
            high, found = middle, X
    return found


def _least_degree(M: Poly, C: Poly, rtol: float | None) -> Poly | None:
    def attempt(k: int) -> Poly | None:
        return solve_within(M, C, np.ones((k + 1, M.shape[2]), bool), rtol=rtol)

    if not M.any():
        return None
    start = low = k = max(int((row_degrees(C) - row_degrees(M)).max()), 0)
    bound = _degree_bound(M, degree(C))
    while (X := attempt(k)) is None:
        if k >= bound or _saturated(M, degree(C), k):
            return None
        low, k = k + 1, min(2 * k - start + 1, bound)
    return first_success(attempt, low, k, X)


def _lowered(
    M: Poly, C: Poly, X: Poly, lower: Array, max_degree: int | None, rtol: float | None
) -> Poly:
    """Improve on the solution X: the `lower` rows keep only the powers that they cannot spare.

    A power is spare if its column of the Sylvester matrix depends on those of the other rows,
    of lower powers and of earlier rows.
    """
    top = degree(X[:, lower])
    if top < 0:
        return X
    high = max_degree
    if high is None:
        right_degree = max(degree(C), degree(M[:, :, lower]) + top)
        high = max(sufficient_degree(M[:, :, ~lower], right_degree), degree(X))
    powers = np.arange(high + 1)[:, None]
    others, chosen = np.tile(~lower, (high + 1, 1)), lower & (powers <= top)
    S = _sylvester(M, high + 1, len(C))
    ordered = np.hstack([S[:, others.ravel()], S[:, chosen.ravel()]])
    chosen[chosen.copy()] = independent_columns(ordered, int(others.sum()))

    def attempt(k: int) -> Poly | None:
        return solve_within(M, C, chosen | (others & (powers <= k)), rtol=rtol)

    if (found := attempt(high)) is None:
        raise NoSolutionError("the equation is too ill-conditioned for its degrees to be lowered")
    return found if max_degree is not None else first_success(attempt, 0, high, found)


def _degree_bound(M: Poly, right_degree: int) -> int:
    """No solvable equation needs a higher degree.

    A solution that cannot be shortened by a null vector is either below the largest minimal
    index, or above ``deg C − deg M`` by at most the length of a Jordan chain at infinity. Neither
    index nor length exceeds what the degrees of the minors allow.
    """
    rank = min(M.shape[1:])
    columns, rows = (np.sort(np.maximum(d(M), 0))[::-1] for d in (column_degrees, row_degrees))
    index = int(min(columns[:rank].sum(), rows[:rank].sum()))
    return max(index - 1, right_degree + max(rank - 1, 0) * max(degree(M), 0), 0)


def _saturated(M: Poly, right_degree: int, k: int) -> bool:
    """Whether raising the degree of X above k makes no more right-hand sides reachable.

    The products ``M X`` up to a degree of at least deg M form a space that is a function of the
    space for k − 1. So once it stays the same for one step, it does for ever.
    """
    kept = (max(right_degree, degree(M)) + 1) * M.shape[1]

    def reachable(blocks: int) -> int:
        S = _sylvester(M, blocks, 0)
        return equilibrated_rank(S) - equilibrated_rank(S[kept:])

    return reachable(k + 1) == reachable(k + 2)


def _sylvester(M: Poly, blocks: int, length: int) -> Array:
    """The Sylvester matrix, with rows for at least `length` powers."""
    M = pad(M, length - blocks + 1)
    rows, columns = (len(M) + blocks - 1) * M.shape[1], blocks * M.shape[2]
    if max(rows, columns) * columns > MAX_ENTRIES:
        raise ValueError(
            f"a solution of degree {blocks - 1} needs a {rows}-by-{columns} Sylvester matrix, "
            f"whose factors are over the limit of {MAX_ENTRIES:,} entries"
        )
    return sylvester(M, blocks)
