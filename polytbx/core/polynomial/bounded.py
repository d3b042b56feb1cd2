"""Solutions of ``P X = B`` with a limit on the degree of each row of X.

The limits make X unique, or any X will do, as in a quotient or a canonical form. To choose among
many solutions, or to learn why there is none, see `equations.linear`.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from polytbx.core.elimination import Elimination
from polytbx.core.polynomial.balancing import balance, scaled
from polytbx.core.polynomial.degree_search import bounded_sylvester, least_degree
from polytbx.core.polynomial.layout import hstack, pad, trim
from polytbx.core.polynomial.magnitudes import coefficient_sizes
from polytbx.core.types import Array, Poly


def solve_within(
    P: Poly, B: Poly, limits: Callable[[int], Array], low: int, high: int, rtol: float | None
) -> Poly | None:
    """An X whose row degrees are within ``limits(k)``, for the least k from `low` to `high`.

    The limits grow with k, and a negative one makes its row zero. None if no k will do.
    """
    n = P.shape[2]
    both, _, columns, time = balance(trim(hstack([P, B])))
    sizes = coefficient_sizes(both)

    @cache
    def attempt(k: int) -> tuple[Array, Elimination]:
        unknown = np.arange(limits(k).max(initial=0) + 1)[:, None] <= limits(k)

        def system(M: Poly) -> Array:
            S = bounded_sylvester(M[:, :, :n], len(unknown))[:, unknown.ravel()]
            sides = pad(M[:, :, n:], len(M) + len(unknown) - 1)
            return np.hstack([S, sides.reshape(len(S), B.shape[2])])

        count = int(unknown.sum())
        return unknown, Elimination(system(both), system(sizes), candidates=count, rtol=rtol)

    if (k := least_degree(lambda k: bool(attempt(k)[1].consistent.all()), low, high)) is None:
        return None
    unknown, elimination = attempt(k)
    X = np.zeros((*unknown.shape, B.shape[2]), both.dtype)
    X[unknown] -= elimination.solutions()
    return scaled(trim(X), columns[:n], -columns[n:], -time)
