"""Realizations that hold a rational matrix's own coefficients, and so no rounding errors."""

import numpy as np

from polytbx.core.descriptor.algebra import transpose
from polytbx.core.polynomial.arithmetic import multiply_entries
from polytbx.core.polynomial.gcd import common_multiple
from polytbx.core.polynomial.layout import pad, trim
from polytbx.core.rational import arithmetic as rational
from polytbx.core.tolerance import CANCELLATION, drop_noise
from polytbx.core.types import Poly, Rational, System


def companion_blocks(G: Rational, *, merged: bool = False) -> list[System]:
    """Terms that add up to G: controller forms or observer forms, whichever have fewer states.

    G is in lowest terms with monic denominators, so that each term is minimal. If `merged`, each
    column or row makes one term, over its least common denominator.
    """
    by_rows = [transpose(H) for H in _by_columns(rational.transpose(G), merged)]
    return min(_by_columns(G, merged), by_rows, key=lambda blocks: sum(len(H.A) for H in blocks))


def _by_columns(G: Rational, merged: bool) -> list[System]:
    """One controller form for each distinct denominator in each column."""
    if merged:
        G = rational.hstack([_over_one_denominator(G, j) for j in range(G.num.shape[2])])
    blocks, present = [], np.asarray(G.num.any(axis=0))
    for j in np.flatnonzero(present.any(axis=0)).tolist():
        select = np.eye(1, present.shape[1], j)
        for den in np.unique(G.den[:, present[:, j], j].T, axis=0):
            rows = (den == G.den[:, :, j].T).all(axis=1)
            A, b, C, d, E = _controller_form(trim(G.num[:, :, j] * rows), trim(den))
            blocks.append(System(A, b @ select, C, d @ select, E))
    return blocks


def _over_one_denominator(G: Rational, column: int) -> Rational:
    multiple, cofactors = common_multiple(G.den[:, :, column])
    num = multiply_entries(G.num[:, :, column], cofactors)[:, :, None]
    return Rational(num, multiple[:, None, None] * np.ones(num.shape[1:]))


def _controller_form(num: Poly, den: Poly) -> System:
    """A column of numerators over one monic denominator; the states are ``λ^k u / den(λ)``."""
    if len(num) > len(den):  # the last equation is algebraic
        n = len(num)
        A, E = np.eye(n, k=1, dtype=den.dtype), np.diag(np.arange(n) < n - 1).astype(float)
        A[-1], C, D = 0.0 - pad(den, n), num.T, np.zeros((num.shape[1], 1))
    else:
        n, num = len(den) - 1, pad(num, len(den))
        A, E, D = np.eye(n, k=1, dtype=den.dtype), np.eye(n), num[n:].T
        A[-1] = 0.0 - den[:n]
        C = drop_noise(num[:n].T - D * den[:n], CANCELLATION * np.abs(num[:n].T))
    return System(A, np.eye(n, 1, 1 - n), C, D, E)
