"""Newton's method for the spectral factor in ``B = A~ J A``.

Each step solves ``(J A)~ Δ + Δ~ (J A) = B − A~ J A``. If B is positive definite, a stable A stays
stable and converges from any start (Wilson, SIAM J. Appl. Math. 23, 1972; Ježek and Kučera,
Automatica 21, 1985). Otherwise the method serves to polish a factor that was found another way.
"""

import numpy as np

from polytbx.core.compensated import residual
from polytbx.core.polynomial.arithmetic import convolve
from polytbx.core.polynomial.equations.symmetric import conjugate, symmetric_system
from polytbx.core.polynomial.layout import pad, sylvester
from polytbx.core.polynomial.magnitudes import envelope
from polytbx.core.tolerance import EPS, POOR, drop_noise
from polytbx.core.types import Array, Poly

STEPS = 200
"""Enough from any start, even for the linear convergence that roots on the boundary bring."""

COSTLY = 3000
"""With more coefficients in B, a step costs far more than the factor that it would polish."""


def newton_factor(B: Poly, A: Poly, signs: Array, free: Array, discrete: bool, steps: int) -> Poly:
    """The best factor that up to `steps` steps reach from A, changing its `free` coefficients."""
    best, least = A, np.inf
    for _ in range(steps + 1):
        miss, error = _miss(B, A, signs, discrete)
        stalled = least < POOR and not error < least / 2
        if error < least:
            best, least = A, error
        if stalled or (error < POOR and B.size > COSTLY) or not EPS / 2 < error < np.inf:
            break
        system = symmetric_system(signs[:, None] * A, miss, free, discrete)
        peaks = np.abs(system.matrix).max(axis=1, keepdims=True, initial=0)
        used = peaks[:, 0] > 0
        S, right = system.matrix[used] / peaks[used], system.right[used] / peaks[used]
        try:
            step = np.linalg.solve(S, right) if len(S) == len(S.T) else np.linalg.lstsq(S, right)[0]
        except np.linalg.LinAlgError:
            break
        A = A + system.polynomial(step)
    return best


def factor_error(B: Poly, A: Poly, signs: Array, discrete: bool) -> float:
    """The largest coefficient of ``B − A~ J A``, each relative to the terms that make it."""
    return _miss(B, A, signs, discrete)[1]


def without_noise(A: Poly, level: float = 16 * EPS) -> Poly:
    """A without the coefficients that are negligible in their column at every frequency."""
    return drop_noise(A, level * _column_sizes(A)[:, None])


def _miss(B: Poly, A: Poly, signs: Array, discrete: bool) -> tuple[Poly, float]:
    A = pad(A, len(B) // 2 + 1)
    B, n = pad(B, 2 * len(A) - 1), B.shape[1]
    S = sylvester(conjugate(A, discrete) * signs, len(A))
    miss = residual(S, A.reshape(-1, n), B.reshape(-1, n)).reshape(B.shape)
    sizes = _column_sizes(A)
    if discrete:  # only the unit circle counts
        terms = np.outer(sizes.max(axis=0), sizes.max(axis=0))
    else:
        terms = convolve(sizes[:, :, None], sizes[:, None])
    return miss, float((np.abs(miss) / np.where(terms > 0, terms, 1)).max())


def _column_sizes(A: Poly) -> Array:
    """The Newton polygon of each column's largest coefficients, as (degree + 1, columns)."""
    peaks = np.abs(A).max(axis=1)
    return np.stack([envelope(p) if p.any() else p for p in peaks.T], axis=1)
