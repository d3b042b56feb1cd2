"""The zeros of a polynomial matrix: the points where it has less than its normal rank."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.linalg import eigvals

from polytbx.core.polynomial.arithmetic import companion_roots, evaluate
from polytbx.core.polynomial.balancing import at_radius, balance
from polytbx.core.polynomial.determinant import largest_minor_degree, minors
from polytbx.core.polynomial.gcd import common_divisor
from polytbx.core.polynomial.layout import (
    below_degrees,
    column_degrees,
    leading_columns,
    transpose,
    trim,
)
from polytbx.core.polynomial.magnitudes import envelope, root_exponents
from polytbx.core.polynomial.nullspace import index_sum, rank
from polytbx.core.polynomial.reduction import column_reduce, is_column_reduced, row_reduce
from polytbx.core.tolerance import CANCELLATION, EPS, check_degree, check_residual, drop_noise
from polytbx.core.types import Array, Poly

_APART = 48
"""Groups of roots this many bits apart in size do not feel each other."""


def roots(P: Poly, *, method: str | None = None, rtol: float | None = None) -> Array:
    """The finite zeros of P, of any shape and rank, with their multiplicities, largest first.

    Parameters
    ----------
    method : {'eig', 'det'}, optional
        The eigenvalues of a companion pencil, which suit clustered zeros; or the roots of the
        determinant, which suit widely spread ones. By default the first, unless its backward
        error is above rounding level and that of the second is smaller.

    Examples
    --------
    >>> roots(np.array([[[2.0, 4]], [[3, 2]], [[1, 0]]]))  # [(s + 1)(s + 2), 2 (s + 2)]
    array([-2.])
    """
    core, _, _, time = balance(_square_core(P, rtol))
    characteristic = trim(minors(core, False, rtol=rtol).coefficients[:, 0])
    if len(characteristic) == 1:
        return np.zeros(0)
    best, least = np.zeros(0), np.inf
    for name in [method] if method else ["eig", "det"]:
        if name == "eig" and core.shape[1] > 1:
            found = pencil_zeros(core, rtol=rtol)
            found[np.argsort(np.abs(found))[: np.flatnonzero(characteristic)[0]]] = 0
        else:
            found = scalar_roots(characteristic)
        if (error := float(backward_errors(core, found).max(initial=0))) < least:
            best, least = found, error
        if least <= CANCELLATION:
            break
    check_residual(least, "a zero")
    best = best[np.lexsort((-best.imag, -np.abs(best)))] * 2.0**time
    return np.asarray((best if best.imag.any() else best.real) + 0.0)


def determinant_by_zeros(P: Poly, *, rtol: float | None = None) -> Poly:
    """The determinant of a square P, from the eigenvalues of its companion pencil."""
    R, U, order = column_reduce(P, rtol=rtol)
    if order < P.shape[1]:
        return np.zeros(1)
    zeros = roots(R, method="eig", rtol=rtol)
    monic = from_roots(zeros)
    gain = np.linalg.det(leading_columns(R)) / np.linalg.det(U[0])
    return np.asarray(gain * (monic if np.iscomplexobj(P) else monic.real) + 0.0)


def zero_count(P: Poly, *, rtol: float | None = None) -> int:
    """The number of finite zeros of a P of full row rank.

    With its minimal indices they make up the highest degree of its largest minors.
    """
    if P.shape[1] == 1:
        return len(common_divisor(P[:, 0], rtol=rtol).divisor) - 1
    return largest_minor_degree(P, P.shape[1], rtol=rtol) - index_sum(P, rtol=rtol)


def infinite_zero_count(P: Poly, *, rtol: float | None = None) -> int:
    """The number of zeros at infinity, in the sense of the Smith-McMillan form.

    It is by how much the largest minors fall short of the highest degree of any minor.
    """
    orders = range(rank(P, rtol=rtol) + 1)
    degrees = [largest_minor_degree(P, order, rtol=rtol) for order in orders]
    return max(degrees) - degrees[-1]


def scalar_roots(p: Poly) -> Array:
    """The roots of a non-zero polynomial, given as a vector; each scale is solved on its own."""
    zeros = np.flatnonzero(p)[0]
    p, found = trim(p[zeros:]), [np.zeros(zeros)]
    exponents = root_exponents(p)
    cuts = [0, *(np.flatnonzero(np.diff(exponents) > _APART) + 1), len(exponents)]
    for low, high in pairwise(cuts):
        if high > low:
            time = round(exponents[low:high].mean())
            part = at_radius(p[low : high + 1, None, None], time)[0].ravel()
            found.append(_companion_roots(part) * 2.0**time)
    return np.concatenate(found)


def from_roots(points: Array | Sequence[complex], *, rtol: float = CANCELLATION) -> Poly:
    """The monic polynomial with these roots: real if they come in conjugate pairs.

    A coefficient below `rtol` times the Newton polygon is zero.
    """
    points = np.asarray(points)
    check_degree(len(points))
    p, rest = np.ones(1), points[points != 0]
    for root in rest[leja_order(rest)]:
        p = np.convolve(p, [-root, 1])
    return np.append(np.zeros(len(points) - len(rest)), drop_noise(p, rtol * envelope(p)))


def leja_order(points: Array) -> Array:
    """Indices that put each point farthest from those before it: partial products stay tame."""
    scores, order = np.abs(points).astype(float), np.zeros(len(points), int)
    for step in range(len(points)):
        order[step] = k = scores.argmax()
        distances = np.abs(points - points[k]) + EPS * abs(points[k]) + np.finfo(float).tiny
        scores = np.log2(distances) + (scores if step else 0)
        scores[k] = -np.inf
    return order


def pencil_zeros(P: Poly, *, rtol: float | None = None) -> Array:
    """The zeros of a nonsingular P, by QZ on a pencil that has no infinite eigenvalues."""
    if is_column_reduced(transpose(P), rtol=rtol):
        P = transpose(P)
    P = at_radius(column_reduce(P, rtol=rtol).matrix, 0)[0]
    degrees = column_degrees(P)
    # The constant columns, which come last, are projected out.
    count = np.count_nonzero(degrees)
    rows = np.linalg.qr(P[0, :, count:], "complete")[0][:, P.shape[2] - count :]
    P, degrees = rows.conj().T @ P[:, :, :count], degrees[:count]
    ends, order = np.cumsum(degrees) - 1, int(degrees.sum())
    A, E = np.eye(order, k=1, dtype=P.dtype), np.eye(order, dtype=P.dtype)
    A[ends], E[np.ix_(ends, ends)] = -below_degrees(P, degrees), leading_columns(P)
    return np.asarray(eigvals(A, E)) if order else np.zeros(0, complex)


def backward_errors(P: Poly, points: Array) -> Array:
    """The relative change in the rows and columns of a square P that makes each point a zero."""
    errors = np.full(len(points), np.inf)
    finite = np.isfinite(points)
    with np.errstate(divide="ignore"):
        exponents = np.clip(np.round(np.log2(np.abs(points)) * 4) / 4, -1000, 1000)
    for exponent in np.unique(exponents[finite]):
        near, local = finite & (exponents == exponent), at_radius(P, exponent)[0]
        at = points[near] * 2.0**-exponent
        least = np.linalg.svd(evaluate(local, at), compute_uv=False)[:, -1]
        sizes = np.linalg.norm(evaluate(np.abs(local), np.abs(at)), axis=(1, 2))
        errors[near] = least / np.maximum(sizes, np.finfo(float).tiny)
    return errors


def _companion_roots(p: Poly) -> Array:
    """QR finds large roots well, so the small ones are taken from the reversed polynomial."""
    direct = companion_roots(p)
    if np.ptp(root_exponents(p)) < 16:
        return np.asarray(direct)
    large, reverse = direct[np.abs(direct) >= 1], companion_roots(p[::-1])
    small = 1 / reverse[np.argsort(-np.abs(reverse))[: len(direct) - len(large)]]
    both = np.concatenate([large, small])
    errors = [backward_errors(p[:, None, None], z).max() for z in (direct, both)]
    return np.asarray(both if errors[1] < errors[0] / 4 else direct)


def _square_core(P: Poly, rtol: float | None) -> Poly:
    """A nonsingular matrix with the finite zeros of P."""
    order = rank(P, rtol=rtol)
    if order < P.shape[2]:
        P = column_reduce(P, rtol=rtol).matrix[:, :, :order]
    if order < P.shape[1]:
        P = row_reduce(P, rtol=rtol).matrix[:, :order]
    return trim(P)
