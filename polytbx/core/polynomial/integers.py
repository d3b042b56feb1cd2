"""Exact gcds, determinants and adjugates, by Python's long integers.

A polynomial with whole coefficients is held as its value at a power of two, so large that the
coefficients of the results can be read off as their digits (Kronecker's substitution).
"""

import math
from typing import Any

import numpy as np

from polytbx.core.types import Array, Poly

TYPED = 2.0**26
"""Whole numbers up to this size count as exact. Larger ones may be rounded: in floating point,
``(s + 1e9)(s + 1e-9)`` has whole coefficients."""

REPRESENTABLE = 2.0**53
"""Up to this size, sums and products of whole numbers are not rounded."""

_MOST_WORK = 2e10
"""For a determinant, in products of two bits: about a tenth of a second."""


def is_whole(values: Array, limit: float = TYPED) -> bool:
    """Whether all values are real whole numbers, and no larger than `limit`."""
    return values.dtype.kind != "c" and not np.count_nonzero(
        np.minimum(np.rint(sizes := np.abs(values)), limit) != sizes
    )


def whole_factors(polys: Poly) -> tuple[Poly, Poly]:
    """The monic gcd of the whole columns of `polys`, not all zero, and their cofactors.

    Notes
    -----
    The digits of the gcd of the values at 2^k are a guess at a divisor. If it divides every column
    it is the greatest one, since 2^k exceeds twice any coefficient [1]_. Otherwise k is doubled.

    References
    ----------
    .. [1] Char, Geddes and Gonnet, GCDHEU: heuristic polynomial GCD algorithm based on integer GCD
       computation, J. Symbolic Computation 7, 1989.

    Examples
    --------
    >>> whole_factors(np.array([[2.0, 5, 2], [-1, 0, 4]]).T)[0]
    array([0.5, 1. ])
    """
    columns = polys.T.astype(np.int64).tolist()
    bits = 128  # room for a coefficient, and for a factor that the values share by chance
    while not (found := _factors_at(columns, bits)):
        bits *= 2
    divisor, *cofactors = found
    lead, length = divisor[-1], max(map(len, cofactors))
    padded = [[c * lead for c in u] + [0] * (length - len(u)) for u in cofactors]
    return np.array([c / lead for c in divisor]), np.array(padded, float).T


def _factors_at(polys: list[list[int]], bits: int) -> list[list[int]] | None:
    """The primitive gcd and then the cofactors, if the values at ``2**bits`` reveal them."""
    values = [_value(p, bits) for p in polys]
    guess = _digits(math.gcd(*values), bits)
    content = math.gcd(*guess)
    divisor = [c // content for c in guess]
    common = _value(divisor, bits)
    cofactors = [_digits(value // common, bits) for value in values]
    # The products have the right values. Unless digits carry, they have the right coefficients.
    largest = max(max(map(abs, u), default=0) for u in cofactors)
    return [divisor, *cofactors] if sum(map(abs, divisor)) * largest < 1 << (bits - 1) else None


def integer_minors(P: Poly, length: int, cofactors: bool) -> Poly | None:
    """The first `length` coefficients of a real P's determinant, and with `cofactors` its adjugate.

    They come as columns, each coefficient rounded once. None if P is too large. P need not be
    whole, as every float is an integer times a power of two.
    """
    n = P.shape[1]
    ratios = [x.as_integer_ratio() for x in P.ravel().tolist()]
    unit = max(den for _, den in ratios)
    whole = np.array([num * (unit // den) for num, den in ratios], object).reshape(P.shape)
    bits = int(np.prod(np.abs(whole).sum(axis=(0, 2)) + 1)).bit_length() + 1
    if n**3 * (length * bits) ** 2 > _MOST_WORK:
        return None
    det, adjugate = _bareiss(_value(list(whole), bits), cofactors)
    digits = [(_digits(x, bits) + [0] * length)[:length] for x in (det, *(adjugate * unit).flat)]
    return np.asarray(np.array(digits, object).T / unit**n, float)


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


def _value(coefficients: list[Any], bits: int) -> Any:
    """The value at ``2**bits``, for coefficients that are integers or object arrays of them."""
    value = 0
    for c in reversed(coefficients):
        value = (value << bits) + c
    return value


def _digits(value: int, bits: int) -> list[int]:
    """The inverse of `_value`, for coefficients of either sign."""
    half, mask = 1 << (bits - 1), (1 << bits) - 1
    digits = []
    while value:
        value += half
        digits.append((value & mask) - half)
        value >>= bits
    return digits
