"""Spectral factors of discrete time: ``B = A~ A`` with A stable."""

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.arithmetic import evaluate
from polytbx.core.polynomial.balancing import scaled
from polytbx.core.polynomial.equations.newton import (
    STEPS,
    factor_error,
    newton_factor,
    without_noise,
)
from polytbx.core.polynomial.equations.symmetric import hermitian_part
from polytbx.core.polynomial.layout import block_row, from_block_row, pad, trim
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.riccati import riccati_feedback
from polytbx.core.tolerance import POOR, check_residual, numerical_rank
from polytbx.core.types import Poly

_MARGIN = 1e-5
"""Roots nearer to the circle may have been taken from its wrong side."""


def discrete_factor(
    B: Poly, *, delay: bool = True, riccati: bool = True, rtol: float | None = None
) -> Poly:
    """Factor a centred ``B(z) = Aᴴ(1/z) A(z)`` that is not negative on the unit circle.

    The roots of A are outside the circle if z is the `delay`, and otherwise inside. ``A(0)`` is
    upper triangular with a positive diagonal. The method is Newton's. It starts from the
    solution of a `riccati` equation if that is clearly stable, and otherwise from a constant.

    Examples
    --------
    >>> discrete_factor(np.reshape([2.0, 5, 2], (3, 1, 1))).ravel()
    array([2., 1.])
    """
    B = hermitian_part(B, True)
    if not B.size:
        return B[:1]
    d, n = len(B) // 2, B.shape[1]
    require_nonsingular(B, "B", rtol=rtol)
    units = -np.frexp(np.abs(B[d].diagonal()))[1] // 2
    B = scaled(B if delay else B[::-1], units, units)
    points = np.exp(2j * np.pi * np.arange(8 * len(B)) / (8 * len(B)))
    lowest = np.linalg.eigvalsh(evaluate(B, points) / points[:, None, None] ** d).min()
    refusal = NoSolutionError("B has no spectral factor: it is not positive on the unit circle")
    if lowest < -POOR:
        raise refusal
    free = np.ones((2, d + 1, n, n), bool)
    free[0, 0], free[1, 0] = ~np.tri(n, k=-1, dtype=bool), ~np.tri(n, dtype=bool)
    start = _by_riccati(B) if riccati and d else None
    if start is None:
        start = pad(np.linalg.cholesky(B[d]).conj().T[None], d + 1)
    A = newton_factor(B, start, np.ones(n), free, True, STEPS)
    if (miss := factor_error(B, A, np.ones(n), True)) > max(POOR, rtol or 0):
        raise refusal
    check_residual(miss, "the spectral factor")
    return trim(scaled(without_noise(A if delay else _advanced(A)), 0, -units))


def _by_riccati(B: Poly) -> Poly | None:
    """B as a quadratic cost on a line of delays; A is the optimal return difference."""
    d, n = len(B) // 2, B.shape[1]
    F, G, cross = np.eye(n * d, k=-n), np.eye(n * d, n), block_row(B[d + 1 :])
    try:
        K, _, weight = riccati_feedback(F, G, 0 * F, B[d], cross.conj().T, discrete=True)
        lead = np.linalg.cholesky(weight).conj().T
    except ValueError:
        return None
    if np.abs(np.linalg.eigvals(F - G @ K)).max() > 1 - _MARGIN:
        return None
    return np.asarray(lead @ from_block_row(np.hstack([np.eye(n), K]), d + 1))


def _advanced(A: Poly) -> Poly:
    """From the factor in 1/z, the one in z that has no root at 0."""
    A, n = A[::-1], A.shape[1]
    for _ in range(A.size):
        U, values, _ = np.linalg.svd(A[0])
        kept = numerical_rank(values, A.size, scale=float(np.abs(A).max()))
        if kept == n:
            break
        A = U.conj().T @ A
        A[:-1, kept:], A[-1, kept:] = A[1:, kept:].copy(), 0
    Q, R = np.linalg.qr(A[0])
    A = (Q * (R.diagonal() / np.abs(R.diagonal()))).conj().T @ A
    A[0] = np.triu(A[0])
    return np.asarray(A)
