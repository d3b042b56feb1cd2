"""Sums, products and values of polynomial matrices.

A coefficient of a sum or a product becomes zero when it is below `rtol` times the terms that
were added to make it. So degrees are true, and a small coefficient is never judged by a large
one. ``rtol=0`` keeps everything.
"""

from collections.abc import Callable

import numpy as np

from polytbx.core.polynomial.layout import align, transpose, trim
from polytbx.core.tolerance import CANCELLATION, MAX_ELEMENTS, check_degree, check_size, drop_noise
from polytbx.core.types import Array, Poly


def add(P: Poly, Q: Poly, *, rtol: float = CANCELLATION) -> Poly:
    """``P + Q``; the entries broadcast."""
    P, Q = align([P, Q])
    return trim(drop_noise(P + Q, rtol * (np.abs(P) + np.abs(Q))))


def multiply(P: Poly, Q: Poly, *, rtol: float = CANCELLATION) -> Poly:
    """The matrix product ``P Q``."""
    return _cleaned_product(P, Q, np.matmul, rtol)


def multiply_entries(P: Poly, Q: Poly, *, rtol: float = CANCELLATION) -> Poly:
    """The product entry by entry; the entries broadcast."""
    return _cleaned_product(P, Q, np.multiply, rtol)


def convolve(P: Poly, Q: Poly, times: Callable[[Array, Array], Array] = np.multiply) -> Poly:
    """``R[k] = Σ times(P[i], Q[k − i])``, with nothing zeroed or trimmed.

    The sum is direct, as an FFT would drown small coefficients in the errors of large ones.
    """
    if P.size * Q.size > MAX_ELEMENTS:  # only then can R be too large
        by_entries = times is np.multiply
        block = (
            np.broadcast_shapes(P.shape[1:], Q.shape[1:])
            if by_entries
            else (*P.shape[1:-1], Q.shape[-1])
        )
        check_size(len(P) + len(Q) - 1, *block)
    by_left = len(P) <= len(Q)
    terms = (times(p, Q) for p in P) if by_left else (times(P, q) for q in Q)
    first = next(terms)
    R = np.zeros((len(P) + len(Q) - 1, *first.shape[1:]), first.dtype)
    R[: len(first)] = first
    for k, term in enumerate(terms, 1):
        R[k : k + len(term)] += term
    return R


def _cleaned_product(P: Poly, Q: Poly, times: Callable[[Array, Array], Array], rtol: float) -> Poly:
    check_degree(len(P) + len(Q) - 2)
    with np.errstate(over="ignore", invalid="ignore"):  # drop_noise reports an overflow
        terms = convolve(np.abs(P), np.abs(Q), times)
        return trim(drop_noise(convolve(P, Q, times), rtol * terms))


def evaluate(P: Poly, points: Array | complex) -> Array:
    """P at each point, by Horner's rule; the result has shape ``points.shape + P.shape[1:]``."""
    at = np.reshape(points, np.shape(points) + (1,) * (P.ndim - 1))
    value = P[-1] * np.ones_like(at)
    for coefficient in P[-2::-1]:
        value = value * at + coefficient
    return np.asarray(value)


def companion_roots(p: Poly) -> Array:
    """The roots of a scalar p, sorted, as the eigenvalues of its companion matrix.

    This is numpy's ``polyroots``, but numpy 2.0 flips the matrix, which spoils spread roots.
    """
    if len(p := trim(p)) == 1:
        return np.zeros(0)
    return np.sort(np.linalg.eigvals(np.polynomial.polynomial.polycompanion(p)))


def rescale(P: Poly, factor: Array | complex) -> Poly:
    """``P(factor * s)``; `factor` may differ from entry to entry."""
    powers = np.arange(len(P), dtype=float).reshape(-1, *[1] * (P.ndim - 1))
    return np.asarray(P * factor**powers + 0.0)


def taylor(P: Poly, point: complex, step: float = 1.0) -> Poly:
    """``P(point + step * s)``, by Horner's rule."""
    series = np.zeros(P.shape, np.result_type(P, point))
    for coefficient in P[::-1]:
        series = point * series + step * np.roll(series, 1, axis=0)
        series[0] += coefficient
    return series


def para_conjugate(P: Poly) -> Poly:
    """``Pᴴ(−s)``, the conjugate of continuous time."""
    return rescale(transpose(P).conj(), -1.0)


def derivative(P: Poly) -> Poly:
    """``dP/ds``."""
    return np.asarray(np.polynomial.polynomial.polyder(P, axis=0))
