"""Right fractions ``N D⁻¹`` with a normalized denominator. Left ones are their transposes."""

import numpy as np

from polytbx.core.polynomial.arithmetic import multiply
from polytbx.core.polynomial.forms import popov
from polytbx.core.polynomial.nullspace import rank
from polytbx.core.types import MatrixFraction


def echelon_fraction(F: MatrixFraction, *, rtol: float | None = None) -> MatrixFraction:
    """F with its denominator in column Popov form, which is unique if F is coprime."""
    den, U, _ = popov(F.den, rtol=rtol)
    return MatrixFraction(multiply(F.num, U), den)


def monic_fraction(F: MatrixFraction, power: int, *, rtol: float | None = None) -> MatrixFraction:
    """F with I as its denominator's coefficient at `power`; F itself if that one is singular."""
    pivot = F.den[power][None]
    if rank(pivot, rtol=rtol) < pivot.shape[1]:
        return F
    num, den = (multiply(P, np.linalg.inv(pivot)) for P in F)
    den[power] = np.eye(pivot.shape[1])
    return MatrixFraction(num, den)
