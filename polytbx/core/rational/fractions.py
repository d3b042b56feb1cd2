"""Between a rational matrix and its fractions of polynomial matrices, by the standard method."""

import numpy as np

from polytbx.core.polynomial.arithmetic import multiply_entries
from polytbx.core.polynomial.gcd import common_multiple
from polytbx.core.polynomial.layout import align, diagonal
from polytbx.core.rational.arithmetic import lowest_terms
from polytbx.core.types import MatrixFraction, Poly, Rational


def common_denominator(G: Rational, *, rtol: float | None = None) -> MatrixFraction:
    """``G = num / den``, with the monic least common denominator as a 1-by-1 matrix."""
    num, den = lowest_terms(G, rtol=rtol)
    distinct, index = np.unique(den.reshape(len(den), -1), axis=1, return_inverse=True)
    multiple, cofactors = common_multiple(distinct, rtol=rtol)
    cofactors = cofactors[:, index.reshape(den.shape[1:])]
    return MatrixFraction(multiply_entries(num, cofactors), multiple[:, None, None])


def left_fraction(G: Rational, *, rtol: float | None = None) -> MatrixFraction:
    """``G = den⁻¹ num``, with the monic least common denominators of the rows on the diagonal.

    The standard method of Hušek, Šebek and Štecha (1999, section 3). The fraction is coprime
    unless rows share a pole.
    """
    num, den = lowest_terms(G, rtol=rtol)
    multiples, cofactors = row_multiples(den, rtol=rtol)
    return MatrixFraction(multiply_entries(num, cofactors), diagonal(multiples))


def row_multiples(P: Poly, *, rtol: float | None = None) -> tuple[Poly, Poly]:
    """The least common multiple of each row of P, as (degree + 1, rows), and the cofactors."""
    if not P.size:
        return np.ones((1, P.shape[1])), P[:1]
    rows = [common_multiple(row, rtol=rtol) for row in P.swapaxes(0, 1)]
    multiples, cofactors = (np.stack(align(part), axis=1) for part in zip(*rows, strict=True))
    return multiples, cofactors
