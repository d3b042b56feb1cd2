"""Between a rational matrix and its fractions of polynomial matrices, by the standard method."""

from collections.abc import Sequence
from functools import partial, reduce

import numpy as np

from polytbx.core.polynomial.arithmetic import convolve, multiply, multiply_entries
from polytbx.core.polynomial.determinant import adjugate
from polytbx.core.polynomial.fractions import left_from_right, transposed
from polytbx.core.polynomial.gcd import common_divisor, common_multiple
from polytbx.core.polynomial.layout import align, diagonal, distinct_entries, entry_degrees, trim
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.rational.arithmetic import lowest_terms, transpose
from polytbx.core.types import MatrixFraction, Poly, Rational


def common_denominator(G: Rational, *, rtol: float | None = None) -> MatrixFraction:
    """``G = num / den``, with the monic least common denominator as a 1-by-1 matrix."""
    num, den = lowest_terms(G, rtol=rtol)
    distinct, index = distinct_entries(den)
    multiple, cofactors = common_multiple(distinct, rtol=rtol)
    return MatrixFraction(multiply_entries(num, cofactors[:, index]), multiple[:, None, None])


def cancel_scalar(F: MatrixFraction, *, rtol: float | None = None) -> MatrixFraction:
    """``num / den`` without the factor that a 1-by-1 `den` has in common with all entries."""
    den, num = (P.reshape(len(P), -1) for P in align([F.den, F.num]))
    rest = common_divisor(np.hstack([den, num]), rtol=rtol).cofactors
    num = rest[:, 1:].reshape(len(rest), *F.num.shape[1:])
    return MatrixFraction(trim(num), trim(rest[:, :1, None]))


def left_fraction(G: Rational, *, rtol: float | None = None) -> MatrixFraction:
    """``G = den⁻¹ num``, with the monic least common denominators of the rows on the diagonal.

    The standard method of Hušek, Šebek and Štecha (1999, section 3). The fraction is coprime
    unless rows share a pole.
    """
    num, den = lowest_terms(G, rtol=rtol)
    multiples, cofactors = row_multiples(den, rtol=rtol)
    return MatrixFraction(multiply_entries(num, cofactors), diagonal(multiples))


def right_fraction(G: Rational, *, rtol: float | None = None) -> MatrixFraction:
    """``G = num den⁻¹``: `left_fraction` by columns."""
    return transposed(left_fraction(transpose(G), rtol=rtol))


def coprime_left_fraction(G: Rational, *, rtol: float | None = None) -> MatrixFraction:
    """``G = den⁻¹ num`` of least order, with `den` row reduced.

    The diagonal fraction is kept unless its rows share a pole.
    """
    fraction = left_fraction(G, rtol=rtol)
    if not shared_order(fraction.den, rtol=rtol):
        return fraction
    return left_from_right(right_fraction(G, rtol=rtol), rtol=rtol)


def shared_order(den: Poly, *, rtol: float | None = None) -> int:
    """By how much a fraction with this diagonal denominator may exceed the least order.

    No fraction has a lower order than the least common denominator of all entries.
    """
    entries = np.einsum("kii->ki", den)
    return int(entry_degrees(entries).sum()) - len(common_multiple(entries, rtol=rtol).multiple) + 1


def from_left_fraction(F: MatrixFraction, *, rtol: float | None = None) -> Rational:
    """The entries of ``den⁻¹ num``, in lowest terms.

    Raises
    ------
    SingularError
        If `den` is singular.
    """
    entries, square = F.den.diagonal(axis1=1, axis2=2), F.den.shape[1] == F.den.shape[2]
    if square and np.count_nonzero(entries) == np.count_nonzero(F.den) and entries.any(0).all():
        return lowest_terms(
            Rational(F.num, entries[:, :, None] * np.ones(F.num.shape[2])), rtol=rtol
        )
    inverse = nonsingular_adjugate(F.den, "the denominator", rtol=rtol)
    return product_over([inverse.num, F.num], inverse.den, rtol=rtol)


def nonsingular_adjugate(P: Poly, name: str, *, rtol: float | None = None) -> MatrixFraction:
    """``P⁻¹ = adj P / det P``, not reduced; a `SingularError` calls P `name`."""
    require_nonsingular(P, name, rtol=rtol)
    adjoint, determinant = adjugate(P, rtol=rtol)
    return MatrixFraction(adjoint, determinant[:, None, None])


def product_over(factors: Sequence[Poly], den: Poly, *, rtol: float | None = None) -> Rational:
    """The matrix product of the factors over a 1-by-1 `den`, in lowest terms."""
    num = reduce(multiply, factors)
    terms = reduce(partial(convolve, times=np.matmul), map(np.abs, factors))
    return lowest_terms(Rational(num, den * np.ones(num.shape[1:])), rtol=rtol, terms=terms)


def row_multiples(P: Poly, *, rtol: float | None = None) -> tuple[Poly, Poly]:
    """The least common multiple of each row of P, as (degree + 1, rows), and the cofactors."""
    if not P.size:
        return np.ones((1, P.shape[1])), P[:1]
    rows = [common_multiple(row, rtol=rtol) for row in P.swapaxes(0, 1)]
    multiples, cofactors = (np.stack(align(part), axis=1) for part in zip(*rows, strict=True))
    return multiples, cofactors
