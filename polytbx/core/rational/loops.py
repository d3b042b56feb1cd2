"""Inverses and closed loops, in lowest terms: section 6 of Hušek, Šebek and Štecha (1999).

With ``G = D⁻¹N`` and ``H = Q P⁻¹``, every loop has the one denominator ``M = D P − sign N Q``,
whose determinant has no more roots than the two fractions have poles.
"""

from typing import NamedTuple

import numpy as np

from polytbx.core.polynomial.arithmetic import add, multiply
from polytbx.core.polynomial.layout import align, trim
from polytbx.core.rational.fractions import (
    left_fraction,
    nonsingular_adjugate,
    product_over,
    right_fraction,
)
from polytbx.core.types import MatrixFraction, Rational


class Sensitivities(NamedTuple):
    """``S = (I − sign G H)⁻¹`` and ``T = G H S``."""

    S: Rational
    T: Rational


def inverse(G: Rational, *, rtol: float | None = None) -> Rational:
    """``G⁻¹ = N⁻¹ D``. Raises `SingularError`, with the rank, if there is none.

    Each entry cancels on its own, so the factor common to all, which `inversion.invert` works hard
    to find, is not needed.
    """
    N, D = left_fraction(G, rtol=rtol)
    adjoint, determinant = nonsingular_adjugate(N, "the matrix", rtol=rtol)
    return product_over([adjoint, D], determinant, rtol=rtol)


def feedback(G: Rational, H: Rational, sign: float = -1, *, rtol: float | None = None) -> Rational:
    """``G (I − sign H G)⁻¹ = P M⁻¹ N``. Raises `SingularError` if the loop has no solution."""
    (N, _), (_, P), (adjoint, determinant) = _close(G, H, sign, rtol)
    return product_over([P, adjoint, N], determinant, rtol=rtol)


def sensitivities(
    G: Rational, H: Rational, sign: float = -1, *, rtol: float | None = None
) -> Sensitivities:
    """``S = P M⁻¹ D`` and ``T = D⁻¹ N Q M⁻¹ D``."""
    (N, D), (Q, P), (adjoint, determinant) = _close(G, H, sign, rtol)
    S = product_over([P, adjoint, D], determinant, rtol=rtol)
    # T is sign (S − I), but on the diagonal, where D cancels, that would lose a small loop gain.
    inner = product_over([N, Q, adjoint], determinant, rtol=rtol)
    on_diagonal = np.eye(D.shape[1], dtype=bool)
    num = np.where(on_diagonal, *align([inner.num, S.num / sign + 0.0]))
    den = np.where(on_diagonal, *align([inner.den, S.den]))
    return Sensitivities(S, Rational(trim(num), trim(den)))


def _close(
    G: Rational, H: Rational, sign: float, rtol: float | None
) -> tuple[MatrixFraction, MatrixFraction, MatrixFraction]:
    """The fractions of G and H, and the inverse of M."""
    plant, path = left_fraction(G, rtol=rtol), right_fraction(H, rtol=rtol)
    M = add(multiply(plant.den, path.den), multiply(-sign * plant.num, path.num))
    return plant, path, nonsingular_adjugate(M, "the return difference of the loop", rtol=rtol)
