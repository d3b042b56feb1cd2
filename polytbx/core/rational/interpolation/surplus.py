"""The fraction of a sum as Example 2 of Hušek, Šebek and Štecha (1999) prints it."""

import numpy as np
from scipy.linalg import solve_triangular, toeplitz

from polytbx.core.polynomial.arithmetic import companion_roots, multiply_entries
from polytbx.core.polynomial.layout import align, entry_degrees, hstack, pad, row_degrees, trim
from polytbx.core.rational.fractions import row_multiples
from polytbx.core.rational.interpolation.formula import Formula
from polytbx.core.types import Array, MatrixFraction


def with_surplus(
    fraction: MatrixFraction, formula: Formula, *, rtol: float | None = None
) -> tuple[MatrixFraction, Array]:
    """Raise each row of a sum's diagonal fraction to the degree of its denominators' lcm, as given.

    A row that lacks k degrees is multiplied by the monic polynomial that makes the k coefficients
    under the leading one 1. Also returns the roots that this adds. The rule is inferred from the
    one example, and nothing else here relies on it.
    """
    den, given = fraction.den, hstack(list(formula.factors[0].den.swapaxes(0, 1)))
    degrees = row_degrees(den)
    lacking = entry_degrees(row_multiples(given, rtol=rtol)[0]) - degrees
    if not (lacking > 0).any():
        return fraction, np.zeros(0)
    factors = []
    for i, k in enumerate(np.maximum(lacking, 0)):
        top = pad(den[degrees[i] :: -1, i, i], k + 1)[: k + 1]
        factors.append(solve_triangular(toeplitz(top, top), np.ones(k + 1), lower=True)[::-1])
    by_row = np.stack(align(factors), axis=1)[:, :, None]
    num, den = (multiply_entries(by_row, part) for part in fraction)
    den = pad(den, int((degrees + lacking).max()) + 1)
    for i in np.flatnonzero(lacking > 0).tolist():
        den[degrees[i] : degrees[i] + lacking[i], i, i] = 1  # exactly, not by cancellation
    return MatrixFraction(num, trim(den)), np.concatenate([companion_roots(q) for q in factors])
