"""Coprime fractions of polynomial matrices: from one side to the other."""

import numpy as np

from polytbx.core.polynomial.arithmetic import multiply
from polytbx.core.polynomial.divisors import left_divisor
from polytbx.core.polynomial.layout import column_degrees, hstack, reverse, transpose, trim, vstack
from polytbx.core.polynomial.nullspace import require_nonsingular, shifted_null_basis
from polytbx.core.polynomial.reduction import column_reduce, is_column_reduced, largest_leading
from polytbx.core.types import MatrixFraction


def transposed(F: MatrixFraction) -> MatrixFraction:
    """The fraction of the transposed matrix, which has its denominator on the other side."""
    return MatrixFraction(*map(transpose, F))


def mirrored(F: MatrixFraction) -> MatrixFraction:
    """The right fraction of ``G(1/s)``, from that of ``G(s)``; a coprime one stays coprime."""
    both = vstack(F)
    if not is_column_reduced(both):
        both = column_reduce(both).matrix
    both = reverse(both, column_degrees(both))
    return MatrixFraction(*map(trim, np.split(both, [F.num.shape[1]], axis=1)))


def right_from_left(F: MatrixFraction, *, rtol: float | None = None) -> MatrixFraction:
    """A coprime ``P Q⁻¹ = D⁻¹N``, with Q column reduced and its largest leading coefficients 1.

    ``[Q; P]`` is a minimal basis of the null space of ``[N, −D]`` (Kailath, 1980, section 6.5).

    Examples
    --------
    >>> F = MatrixFraction(np.reshape([1.0, 1], (2, 1, 1)), np.reshape([2.0, 3, 1], (3, 1, 1)))
    >>> [part.ravel() for part in right_from_left(F)]  # (1 + s) / ((1 + s)(2 + s))
    [array([1.]), array([2., 1.])]
    """
    require_nonsingular(F.den, "the denominator", rtol=rtol)
    system, n = hstack([F.num, -F.den]), F.num.shape[2]
    basis = shifted_null_basis(system, np.zeros(system.shape[2], int), rtol=rtol)
    if is_column_reduced(basis[:, :n], rtol=rtol):
        basis = basis / largest_leading(basis[:, :n]) + 0.0
        return MatrixFraction(trim(basis[:, n:]), trim(basis[:, :n]))
    den, U, _ = left_divisor(trim(basis[:, :n]), rtol=rtol)
    return MatrixFraction(multiply(basis[:, n:], U), den)


def left_from_right(F: MatrixFraction, *, rtol: float | None = None) -> MatrixFraction:
    """A coprime ``Q⁻¹P = N D⁻¹``, with Q row reduced: see `right_from_left`."""
    return transposed(right_from_left(transposed(F), rtol=rtol))
