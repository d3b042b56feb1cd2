"""A polynomial matrix as the product of its zeros and a prime factor."""

from typing import NamedTuple

import numpy as np

from polytbx.core.polynomial.bounded import solve_within
from polytbx.core.polynomial.gcd import common_divisor
from polytbx.core.polynomial.layout import degree, identity, row_degrees, transpose
from polytbx.core.polynomial.nullspace import null_basis
from polytbx.core.tolerance import PILED_UP
from polytbx.core.types import Poly


class LeftFactor(NamedTuple):
    """``P = divisor M`` for a left prime M, with ``M inverse = I`` and ``M null = 0``.

    So ``[inverse, null]`` is unimodular, and takes P to ``[divisor, 0]``.
    """

    divisor: Poly
    inverse: Poly
    null: Poly


def split_off_prime(P: Poly, *, rtol: float | None = None) -> LeftFactor | None:
    """Divide P by a minimal basis M of its rows; None if rounding errors prevent that.

    This stays well conditioned where the divisor has large or repeated zeros, unlike a search for
    the combinations of the columns that have least degree.
    """
    level = max(rtol or 0, PILED_UP)
    G: Poly | None
    if P.shape[1] == 1:
        g, cofactors = common_divisor(P[:, 0], rtol=rtol)
        G, M = g[:, None, None], cofactors[:, None]
        null = null_basis(M, rtol=rtol)
    else:
        null = null_basis(P, rtol=rtol)
        M = transpose(null_basis(transpose(null), rtol=rtol))
        top, degrees = degree(P), row_degrees(M)
        G = solve_within(transpose(M), transpose(P), lambda k: k - degrees, top, top, level)
        G = None if G is None else transpose(G)
    _, r, n = M.shape
    high = int(row_degrees(M).sum())
    inverse = solve_within(M, identity(r), lambda k: np.full(n, k), 0, high, rtol)
    return None if G is None or inverse is None else LeftFactor(G, inverse, null)
