"""``M X = C`` in polynomial matrices, by equating coefficients.

Every linear equation comes to this one: ``A X + B Y = C`` has ``M = [A B]``.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from polytbx.core.errors import NoSolutionError, warn
from polytbx.core.polynomial.degree_search import bounded_sylvester, least_degree, minor_degree
from polytbx.core.polynomial.equations.constant import independent_columns, solve_consistent
from polytbx.core.polynomial.equations.equilibration import equilibrated_rank
from polytbx.core.polynomial.equations.obstacles import has_unshared_zero
from polytbx.core.polynomial.layout import degree, pad, row_degrees, trim
from polytbx.core.types import Array, Poly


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
        X = _solve_with(M, C, np.ones((max_degree + 1, M.shape[2]), bool), rtol)
    if X is None or has_unshared_zero(M, X, C, rtol=rtol):
        limit = "" if max_degree is None else f" of degree {max_degree} or less"
        raise NoSolutionError(f"the equation has no polynomial solution{limit}")
    if lower is not None and lower.any():
        return _lowered(M, C, X, lower, max_degree, rtol)
    return X


def _solve_with(M: Poly, C: Poly, free: Array, rtol: float | None) -> Poly | None:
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


def least_solution(attempt: Callable[[int], Poly | None], low: int, high: int) -> Poly | None:
    """What `attempt` gives at the least degree from `low` to `high` at which it succeeds."""
    attempt = cache(attempt)
    k = least_degree(lambda k: attempt(k) is not None, low, high)
    return None if k is None else attempt(k)


def _least_degree(M: Poly, C: Poly, rtol: float | None) -> Poly | None:
    hopeless, solved = not M.any(), False

    def attempt(k: int) -> Poly | None:
        nonlocal hopeless, solved
        if hopeless:
            return None
        X = _solve_with(M, C, np.ones((k + 1, M.shape[2]), bool), rtol)
        solved |= X is not None
        hopeless = not solved and k > degree(M) and _saturated(M, degree(C), k)
        return X

    low = int((row_degrees(C) - row_degrees(M)).max(initial=0))
    return least_solution(attempt, low, max(_degree_bound(M, degree(C)), low))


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
        return _solve_with(M, C, chosen | (others & (powers <= k)), rtol)

    if (found := least_solution(attempt, 0 if max_degree is None else high, high)) is None:
        warn("the degrees could not be lowered: the equation is too ill-conditioned")
        return X
    return found


def _degree_bound(M: Poly, right_degree: int) -> int:
    """No solvable equation needs a higher degree.

    A solution that cannot be shortened by a null vector is either below the largest minimal
    index, or above ``deg C − deg M`` by at most the length of a Jordan chain at infinity. Neither
    index nor length exceeds what the degrees of the minors allow.
    """
    rank = min(M.shape[1:])
    chains = max(rank - 1, 0) * max(degree(M), 0)
    return max(minor_degree(M, rank) - 1, right_degree + chains, 0)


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
    return bounded_sylvester(pad(M, length - blocks + 1), blocks)
