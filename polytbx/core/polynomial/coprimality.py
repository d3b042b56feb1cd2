"""A cheap proof, for many pairs of scalar polynomials at once, that no gcd need be sought."""

import functools

import numpy as np

from polytbx.core.polynomial.layout import entry_degrees
from polytbx.core.tolerance import CANCELLATION, EPS
from polytbx.core.types import Array, Poly

_MARGIN = 300
"""Two probes underestimate the norm of an inverse by this factor once in about 100,000 times."""


def surely_coprime(a: Poly, b: Poly, rtol: float, *, terms: Poly | None = None) -> Array:
    """Whether each entry of `a` stays coprime to that of `b` under relative changes of `rtol`.

    False means only that the test cannot tell. The changes in `a` are relative to `terms`, if it
    is a sum of terms of that size. The entries of `b` are not zero.

    Notes
    -----
    The Bézout matrix of ``(a(s) b(t) − a(t) b(s)) / (s − t)`` is singular exactly when a and b
    share a root [1]_. It has half the size of the Sylvester matrix, and one stacked LU
    factorization estimates its distance from singularity.

    References
    ----------
    .. [1] Fuhrmann, A Polynomial Approach to Linear Algebra, 2nd ed., ch. 8, 2012.
    """
    shape, n = a.shape[1:], max(len(a), len(b)) - 1
    pair = np.zeros((n + 2, 2, *shape), np.result_type(a, b))
    pair[: len(a), 0], pair[: len(b), 1] = a, b
    scales = np.abs(pair).max(axis=0)
    if terms is not None:
        scales[0] = np.abs(terms).max(axis=0)
    pair = (pair / (scales + (scales == 0))).reshape(n + 2, 2, a[0].size)
    degrees = entry_degrees(pair)
    trivial = (degrees[0] == 0) | (degrees[1] == 0)
    if trivial.all():
        return np.ones(shape, bool)
    hankel, toeplitz, probes = _patterns(n)
    pair = pair.transpose(1, 2, 0)
    bezout = np.subtract(*pair.take(hankel, axis=2) @ pair[::-1].take(toeplitz, axis=2))
    # Ones fill the rows beyond a pair's own degree. The nudge keeps LU from an exact zero, at
    # which numpy gives up the whole stack.
    unused = np.arange(n) >= degrees.max(axis=0)[:, None]
    np.einsum("kii->ki", bezout)[...] += unused + CANCELLATION * probes[:, 0]
    try:
        growth = np.abs(np.linalg.solve(bezout, probes)).max(axis=(1, 2))
    except np.linalg.LinAlgError:
        growth = 1 / np.maximum(np.linalg.svd(bezout, compute_uv=False)[:, -1], EPS)
    limit = 1 / (_MARGIN * n * max(rtol, CANCELLATION))
    return np.asarray(trivial | (growth < limit)).reshape(shape)


@functools.lru_cache(maxsize=64)
def _patterns(n: int) -> tuple[Array, Array, Array]:
    """Index patterns for the factors of a Bézout matrix (n + 1 selects a zero), and two probes."""
    i, j = np.indices((n, n))
    probes = np.random.default_rng(0).standard_normal((n, 2))
    return np.minimum(i + j + 1, n + 1), np.where(j >= i, j - i, n + 1), probes
