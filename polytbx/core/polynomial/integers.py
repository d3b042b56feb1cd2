"""Exact determinants and adjugates of small matrices, for when rounding errors drown them."""

import numpy as np

from polytbx.core.types import Array, Poly

_MOST_WORK = 2e10
"""In products of two bits: about a tenth of a second."""


def integer_minors(P: Poly, length: int, cofactors: bool) -> Poly | None:
    """The first `length` coefficients of a real P's determinant, and with `cofactors` its adjugate.

    They come as columns, each coefficient rounded once. None if P is too large.

    Notes
    -----
    Every float is an integer times a power of two. The polynomials are evaluated at a power of two
    so large that the coefficients of the results can be read off as their digits (Kronecker).
    """
    n = P.shape[1]
    ratios = [x.as_integer_ratio() for x in P.ravel().tolist()]
    unit = max(den for _, den in ratios)
    whole = np.array([num * (unit // den) for num, den in ratios], object).reshape(P.shape)
    bits = int(np.prod(np.abs(whole).sum(axis=(0, 2)) + 1)).bit_length() + 1
    if n**3 * (length * bits) ** 2 > _MOST_WORK:
        return None
    values = np.sum([block << (bits * k) for k, block in enumerate(whole)], axis=0)
    det, adjugate = _bareiss(values, cofactors)
    numbers = np.append(np.array([det], object), adjugate * unit)
    half, digits = 1 << (bits - 1), []
    for _ in range(length):
        digits.append((numbers + half) % (2 * half) - half)
        numbers = (numbers - digits[-1]) >> bits
    return np.asarray(np.array(digits) / unit**n, float)


def _bareiss(A: Array, cofactors: bool) -> tuple[int, Array]:
    """Gauss-Jordan on ``[A I]`` with no fractions (Bareiss, Math. Comp. 22, 1968)."""
    n, previous = len(A), 1
    M, exchanges = np.hstack([A, np.eye(n, n * cofactors, dtype=object)]), np.eye(n, dtype=object)
    for k in range(n):
        if (pivots := np.argwhere(M[k:, k:n]) + k).size:
            # An exchange that changes one sign keeps the determinant.
            for lines, other in zip((M, M.T, exchanges.T), pivots[0, [0, 1, 1]], strict=True):
                if other > k:
                    lines[k], lines[other] = lines[other].copy(), -lines[k]
        elif k < n - 1:
            return 0, 0 * M[:, n:]
        row = M[k].copy()
        M = (row[k] * M - np.outer(M[:, k], row)) // previous
        M[k], previous = row, row[k]
    return previous, exchanges @ M[:, n:]
