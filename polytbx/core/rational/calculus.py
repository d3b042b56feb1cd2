"""Derivatives, antiderivatives and partial fractions."""

from collections import Counter

import numpy as np
from numpy.polynomial.polynomial import polydiv, polypow

from polytbx.core.polynomial import arithmetic as poly
from polytbx.core.polynomial.layout import gather, pad, trim
from polytbx.core.polynomial.roots import from_roots
from polytbx.core.polynomial.two_sided import Laurent, mirror_entries, tighten
from polytbx.core.rational.arithmetic import evaluate, lowest_terms
from polytbx.core.rational.factored import factor
from polytbx.core.rational.series import expansion
from polytbx.core.tolerance import (
    CANCELLATION,
    check_degree,
    check_residual,
    drop_noise,
    fresh_points,
)
from polytbx.core.types import Array, Poly, Rational


def differentiate_powers(T: Laurent, order: int) -> Laurent:
    """The derivative of this order of a two-sided polynomial."""
    P, powers = T.P, _powers(T)
    with np.errstate(over="ignore", invalid="ignore"):  # the caller finds an overflow
        for k in range(order):
            P = P * (powers - k)
    return tighten(Laurent(P + 0.0, T.offset - order))


def integrate_powers(T: Laurent) -> tuple[Laurent, Array]:
    """B and C with ``∫ T dz = B + C log z``; B has no constant term."""
    powers = _powers(T) + 1
    B = np.where(powers == 0, 0, T.P / np.where(powers == 0, 1, powers))
    return tighten(Laurent(B, T.offset + 1)), (T.P * (powers == 0)).sum(axis=0)


def differentiate(G: Rational, order: int) -> Rational:
    """The derivative of this order, in lowest terms.

    With ``d'/d = a/b`` in lowest terms, the k-th derivative of ``n/d`` is a polynomial over
    ``d b**k``, and nothing more cancels: so no repeated root has to be found again.
    """
    num, den = lowest_terms(G)
    check_degree((len(den) - 1) * (order + 1))
    a, b = lowest_terms(Rational(poly.derivative(den), den))
    for k in range(order):
        slope = poly.add(a, k * poly.derivative(b))
        first = poly.multiply_entries(poly.derivative(num), b)
        num = poly.add(first, -poly.multiply_entries(num, slope))
        den = poly.multiply_entries(den, b)
    return Rational(num, den)


def power_sums(p: Poly) -> Array:
    """``m[k] = Σ root**k`` for k from 1 to the degree, from ``p′/p = Σ m[k] / s**(k + 1)``."""
    P = p[:, None, None]
    return expansion(Rational(poly.derivative(P), P), -len(p)).P[: len(p) - 1, 0, 0][::-1]


def partial_fractions(G: Rational, *, real: bool) -> Rational:
    """A row of terms that add up to a scalar G: the polynomial part, then ``c / (s − p)**k``.

    If `real`, a conjugate pair gives terms ``(a s + b) / q(s)**k`` with a quadratic q instead.
    """
    G = lowest_terms(G)
    num, den = (trim(P[:, 0, 0]) for P in G)
    poles = Counter(factor(np.ones(1), den).poles)
    terms = [(expansion(G, 0).P[:, 0, 0], np.ones(1))]
    for pole, count in poles.items():
        paired = real and pole.imag != 0
        if not (paired and pole.imag < 0):
            others = tuple(other for other in poles.elements() if other != pole)
            residues = _residues(num, pole, count, others)
            residues = residues.real if np.isrealobj(num + den[0]) and not pole.imag else residues
            terms += (_pair_terms if paired else _single_terms)(pole, residues)
    terms = [term for term in terms if term[0].any()] or terms[:1]
    row = Rational(*(gather(list(part), (1, len(terms))) for part in zip(*terms, strict=True)))
    _check_sum(G, row, np.abs(list(poles)).max(initial=0) or 1.0)
    return row


def _powers(T: Laurent) -> Array:
    return np.arange(T.offset, T.offset + len(T.P), dtype=float)[:, None, None]


def _residues(num: Poly, pole: complex, count: int, others: tuple[complex, ...]) -> Array:
    """The coefficients of ``(s − pole)**−k``, k = 1 … count: a Taylor series, reversed."""
    top = poly.taylor(num, pole)
    bottom = from_roots(tuple(other - pole for other in others))
    near = mirror_entries(Rational(top[:, None, None], bottom[:, None, None]))
    return pad(expansion(near, 1 - count).P[:, 0, 0], count)


def _single_terms(pole: complex, residues: Array) -> list[tuple[Poly, Poly]]:
    return [(np.array([c]), from_roots((pole,) * k)) for k, c in enumerate(residues, 1)]


def _pair_terms(pole: complex, residues: Array) -> list[tuple[Poly, Poly]]:
    """Both principal parts over ``q**count``, with the numerator expanded in powers of q."""
    count, q = len(residues), from_roots((pole, pole.conjugate()))
    halves = [
        c * pad(from_roots((pole,) * (count - k) + (pole.conjugate(),) * count), 2 * count)
        for k, c in enumerate(residues, 1)
    ]
    rest = drop_noise(2 * np.sum(halves, axis=0).real, CANCELLATION * np.abs(halves).sum(axis=0))
    terms: list[tuple[Poly, Poly]] = []
    for k in range(count, 0, -1):
        division: tuple[Poly, Poly] = polydiv(rest, q)
        rest, top = division
        terms.append((top, polypow(q, k, k)))
    return terms[::-1]


def _check_sum(G: Rational, row: Rational, radius: float) -> None:
    points = fresh_points(4, radius)
    wanted, terms = evaluate(G, points).ravel(), evaluate(row, points)[:, 0]
    size = np.abs(wanted).max() or 1.0
    check_residual(np.abs(terms.sum(axis=1) - wanted).max() / size, "the sum of partial fractions")
