"""The steps of diagonal reduction in rational arithmetic, for data that no rounding has touched.

In floating point each step cancels digits, and a few steps leave too little to tell where the
roots are. Exact steps leave one rounding, at the end.
"""

from fractions import Fraction

import numpy as np

from polytbx.core.polynomial.arithmetic import convolve
from polytbx.core.polynomial.layout import align, coefficients_at, identity, pad, shift, trim
from polytbx.core.types import Array, Poly


def reduce_exactly(B: Poly, half: Array, steps: int) -> tuple[Poly, Array, Poly] | None:
    """R, its half-degrees and T with ``B = T~ R T``, for a real B of half-degrees `half`.

    It is None if the leading matrix is not exactly singular before each of the `steps`.
    """
    R, T, half = _exact(B), _exact(identity(len(half))), half.copy()
    for _ in range(steps):
        v = _null_vector(coefficients_at(R, half[:, None] + half))
        if v is None:
            return None
        k = int(np.argmax(np.abs(v) * (half == half[v != 0].max())))
        column = shift((v / v[k])[None], half[k] - half)
        for _ in range(2):  # the column, and then the row as a column of the conjugate
            new, R = align([convolve(R, column[:, :, None], np.matmul)[:, :, 0], R])
            R[:, :, k] = new
            R = trim(R.swapaxes(1, 2) * (-1) ** np.arange(len(R))[:, None, None])
        column[0, k] = 0
        moved = convolve(column[:, :, None], T[:, None, k])
        T = trim(pad(T, len(moved)) - moved)
        half[k] -= 1
    return R.astype(float), half, T.astype(float)


def _exact(values: Array) -> Array:
    return np.asarray(np.frompyfunc(Fraction, 1, 1)(values))


def _null_vector(M: Array) -> Array | None:
    """By Gauss-Jordan elimination, up to the first column that depends on those before it."""
    M = _exact(M)
    for k in range(len(M)):
        if not len(pivots := k + np.flatnonzero(M[k:, k])):
            return _exact(np.r_[-M[:k, k], 1, [0] * (len(M) - k - 1)])
        row = M[pivots[0]] / M[pivots[0], k]
        M[pivots[0]] = M[k]
        M = M - np.outer(M[:, k], row)
        M[k] = row
    return None
