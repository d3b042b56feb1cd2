"""Residuals in about twice the working precision, for iterative refinement."""

import numpy as np

from polytbx.core.types import Array


def residual(A: Array, X: Array, B: Array) -> Array:
    """``B − A X``, nearly as if computed exactly and rounded once. Stacks of matrices broadcast.

    Notes
    -----
    The rows of A and the columns of X are cut into slices so short that BLAS multiplies two of
    them without error [1]_, and the partial products are added with error-free sums [2]_. The
    error is about ``eps**2`` times the row's and the column's largest entries.

    References
    ----------
    .. [1] Ozaki, Ogita, Oishi and Rump, Numerical Algorithms 59, 2012.
    .. [2] Ogita, Rump and Oishi, SIAM J. Sci. Comput. 26, 2005.

    Examples
    --------
    >>> third = np.array([[1 / 3]])
    >>> residual(np.array([[3.0]]), third, np.ones((1, 1))) * 2**54
    array([[1.]])
    """
    if any(map(np.iscomplexobj, (A, X, B))):
        wide = np.concatenate([A.real, A.imag], axis=-1)
        real = residual(wide, np.concatenate([X.real, -X.imag], axis=-2), B.real)
        imag = residual(wide, np.concatenate([X.imag, X.real], axis=-2), B.imag)
        return real + 1j * imag
    bits = (53 - A.shape[-1].bit_length()) // 2
    total, lost = B, np.zeros(B.shape)
    columns = _slices(X, -2, bits)
    for rows in _slices(A, -1, bits):
        for part in columns:
            total, error = two_sum(total, -(rows @ part))
            lost = lost + error
    return np.asarray(total + lost)


def two_sum(a: Array, b: Array) -> tuple[Array, Array]:
    """The rounded sum and its rounding error: together they are ``a + b`` exactly (Knuth)."""
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


def _slices(M: Array, axis: int, bits: int) -> list[Array]:
    """Parts that sum to M; along `axis`, all but the last hold multiples of one power of two."""
    parts = []
    for _ in range(3):
        exponent = np.frexp(np.abs(M).max(axis=axis, keepdims=True, initial=0))[1] - bits
        parts.append(np.ldexp(np.round(np.ldexp(M, -exponent)), exponent))
        M = M - parts[-1]
        if not M.any():
            return parts
    return [*parts, M]
