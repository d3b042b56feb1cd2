"""Gilbert's realization, extended to multiple poles and to infinity.

Each pole is realized from its own Laurent series, on its own scale. So the order does not depend
on how far the poles are spread, and the Jordan blocks are exact.
"""

from collections.abc import Iterator
from math import comb

import numpy as np

from polytbx.core.descriptor.algebra import add, constant, with_conjugate
from polytbx.core.descriptor.balancing import power_of_two
from polytbx.core.descriptor.conversion.shared_poles import SharedPoles
from polytbx.core.polynomial.arithmetic import convolve, rescale
from polytbx.core.polynomial.layout import coefficients_at, entry_degrees, pad, shift
from polytbx.core.tolerance import EPS, drop_noise, rounding_level
from polytbx.core.types import Array, Poly, Rational, System


def modal_realization(G: Rational, poles: SharedPoles, rtol: float) -> System:
    """A minimal realization in Jordan form; in real Jordan form if G is real.

    G is in lowest terms with monic denominators, and ``poles.multiplicities[i]`` has its shape.
    A rank drops where a relative change of `rtol` in the coefficients could make it drop.
    """
    real = np.isrealobj(G.num) and np.isrealobj(G.den)
    parts = list(_infinite_blocks(G, poles, rtol))
    for i, pole in enumerate(poles.values):
        if real and pole.imag < 0:
            continue
        for block in _finite_blocks(G.num, poles, i, rtol):
            parts.append(with_conjugate(block) if real else block)
    return add(*parts)


def _finite_blocks(num: Poly, poles: SharedPoles, i: int, rtol: float) -> Iterator[System]:
    """The Jordan blocks at pole i, from the series in ``μ = (λ − pole) / unit``."""
    pole, orders = poles.values[i], poles.multiplicities[i]
    others = np.arange(len(poles.values)) != i
    gaps, counts = pole - poles.values[others], poles.multiplicities[others]
    unit = float(power_of_two(np.abs(gaps).min() if gaps.size else abs(pole)))
    length = int(orders.max())

    # The reciprocal of the other factors, and its relative error from those of the poles.
    factor, size = np.zeros((2, length, *orders.shape), complex)
    factor[0] = np.prod(gaps[:, None, None] ** -counts, axis=0) * unit ** -orders.astype(float)
    size[0] = np.abs(factor[0])
    sums = [np.tensordot((-unit / gaps) ** k, counts, 1) for k in range(1, length)]
    limits = [np.tensordot(np.abs(unit / gaps) ** k, counts, 1) for k in range(1, length)]
    for k in range(1, length):  # Newton's identities
        factor[k] = np.sum(sums[:k] * factor[k - 1 :: -1], axis=0) / k
        size[k] = np.sum(limits[:k] * size[k - 1 :: -1], axis=0) / k
    drift = np.tensordot((poles.conditions[i] + poles.conditions[others]) / np.abs(gaps), counts, 1)

    taylor = _taylor(num, pole, unit, length + 1)
    slope = np.abs(taylor[1:]) * np.arange(1, length + 1)[:, None, None] / unit
    error = _taylor(np.abs(num), abs(pole), unit, length) + poles.conditions[i] * slope
    error += drift * np.abs(taylor[:-1])
    series, bound = (
        pad(shift(convolve(*pair), length - orders), length)[:length]
        for pair in ((taylor, factor), (rtol * error, size.real))
    )
    for u, v in _chains(series, bound):
        identity = np.eye(len(u))
        A = pole * identity + unit * np.eye(len(u), k=1)
        yield _evened(System(A, unit * v[::-1], u.T, np.zeros(orders.shape), identity))


def _infinite_blocks(G: Rational, poles: SharedPoles, rtol: float) -> Iterator[System]:
    """The polynomial part, from the series in ``μ = unit / λ``."""
    unit = float(power_of_two(np.abs(poles.values).max(initial=0)))
    degrees = entry_degrees(G.den)
    excess = int((entry_degrees(G.num) - degrees).max(initial=0))
    num, den = (
        np.stack([coefficients_at(rescale(P, unit), top - k) for k in range(excess + 1)])
        for P, top in ((G.num, degrees + excess), (G.den, degrees))
    )
    series = _quotient(num, den)
    reciprocal = np.abs(_quotient(pad(np.ones((1, 1, 1)), len(den)), den))
    bound = rtol * _product(reciprocal, np.abs(num) + _product(np.abs(series), np.abs(den)))
    yield constant(series[-1])
    for u, v in _chains(series[:-1], bound[:-1]):
        n = len(u) + 1
        B, C = -pad(v, n)[::-1], pad(u, n).T
        yield _evened(System(unit * np.eye(n), unit * B, C, C @ B, np.eye(n, k=1)))


def _chains(R: Poly, bound: Array) -> Iterator[tuple[Poly, Poly]]:
    """Write the principal part of ``R(μ) / μ^len(R)`` as a sum of ``u(μ) v(μ)ᵀ / μ^len(u)``.

    Gaussian elimination on power series, with pivots of the highest order left: the lengths are
    the partial multiplicities. What is left is ``X R Y``, so its errors are ``|X| bound |Y|``.
    """
    X, Y = (pad(np.eye(n, dtype=R.dtype)[None], len(R))[: len(R)] for n in R.shape[1:])
    length, rounding = len(R), np.zeros(R.shape)
    while len(R):
        errors = convolve(convolve(np.abs(X), bound, np.matmul), np.abs(Y), np.matmul)
        R = np.where(np.abs(R) > errors[length - len(R) : length] + rounding, R, 0)
        if not R[0].any():
            R, rounding = R[1:], rounding[1:]
            continue
        sizes = np.abs(R).max(axis=0) + np.finfo(float).tiny
        rivals = np.sqrt(sizes.max(axis=1, keepdims=True)) * np.sqrt(sizes.max(axis=0))
        i, j = np.unravel_index((np.abs(R[0]) / rivals).argmax(), sizes.shape)
        pivot, v = R[:, [i]][:, :, [j]], R[:, [i]]
        u = _quotient(R[:, :, [j]], pivot)
        yield _cleaned(u[:, :, 0]), _cleaned(v[:, 0])
        X, Y = X - _product(X[:, [i]], u), Y - _product(Y[:, :, [j]], _quotient(v, pivot))
        R = R - _product(u, v)
        rounding += rounding_level(length) * _product(np.abs(u), np.abs(v))
        R[:, i], R[:, :, j] = 0, 0


def _cleaned(series: Poly) -> Poly:
    """Without the terms, and the real or imaginary parts, that are noise in their own series."""
    return drop_noise(series, EPS * np.maximum.accumulate(np.abs(series)))


def _taylor(P: Poly, point: complex, unit: float, length: int) -> Poly:
    """The first coefficients of ``P(point + unit μ)``."""
    weights = [
        [comb(n, k) * point ** max(n - k, 0) * unit**k for n in range(len(P))]
        for k in range(length)
    ]
    return np.tensordot(weights, P, 1)


def _product(a: Poly, b: Poly) -> Poly:
    """The product of power series, entry by entry, to as many terms as `a` has."""
    return convolve(a, b)[: len(a)]


def _quotient(a: Poly, b: Poly) -> Poly:
    """The quotient of power series of one length, entry by entry."""
    q = np.zeros(np.broadcast_shapes(a.shape, b.shape), np.result_type(a, b))
    for k in range(len(q)):
        q[k] = (a[k] - np.sum(q[:k] * b[k:0:-1], axis=0)) / b[0]
    return q


def _evened(G: System) -> System:
    """G with B and C of one size."""
    gain = power_of_two(np.sqrt(np.abs(G.B).max() / np.abs(G.C).max()))
    return G._replace(B=G.B / gain, C=G.C * gain)
