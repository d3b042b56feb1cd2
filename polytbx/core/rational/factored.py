"""Rational functions as zeros, poles and a gain. A matrix of them is an object array.

Products only gather roots, so these stay exact at any order and multiplicity.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyfromroots

from polytbx.core.polynomial.arithmetic import add
from polytbx.core.polynomial.layout import align, gather, trim
from polytbx.core.polynomial.multiplicities import clusters
from polytbx.core.polynomial.roots import from_roots, scalar_roots
from polytbx.core.rational.arithmetic import lowest_terms
from polytbx.core.tolerance import CANCELLATION, drop_noise
from polytbx.core.types import Array, Poly, Rational

Roots = tuple[complex, ...]


@dataclass(frozen=True)
class Factored:
    """``gain * Π(s − zeros) / Π(s − poles)``. The operators cancel nothing."""

    zeros: Roots = ()
    poles: Roots = ()
    gain: complex = 0.0

    def __neg__(self) -> "Factored":
        return Factored(self.zeros, self.poles, 0.0 - self.gain)

    def __mul__(self, other: "Factored") -> "Factored":
        if not (self.gain and other.gain):
            return Factored()
        return Factored(self.zeros + other.zeros, self.poles + other.poles, self.gain * other.gain)

    def __add__(self, other: "Factored") -> "Factored":
        if not (self.gain and other.gain):
            return self if self.gain else other
        poles = Counter(self.poles) | Counter(other.poles)
        tops = [Counter(f.zeros) + (poles - Counter(f.poles)) for f in (self, other)]
        common = tops[0] & tops[1]
        first, second = (from_roots(tuple((top - common).elements())) for top in tops)
        rest = factor(add(self.gain * first, other.gain * second), np.ones(1))
        return rest * Factored(tuple(common.elements()), tuple(poles.elements()), 1.0)

    def __call__(self, points: Array) -> Array:
        """The values. Zeros and poles take turns, which keeps the partial products in range."""
        values = np.full(points.shape, self.gain, complex)
        for k in range(max(len(self.zeros), len(self.poles))):
            values *= points - self.zeros[k] if k < len(self.zeros) else 1
            values /= points - self.poles[k] if k < len(self.poles) else 1
        return values.real if self.is_real and np.isrealobj(points) else values

    @property
    def is_real(self) -> bool:
        """Whether the coefficients are real."""
        return not (self.gain.imag or _unpaired(self.zeros) or _unpaired(self.poles))

    def cancelled(self, rtol: float) -> "Factored":
        """Without the pairs of a zero and a pole that agree to `rtol`."""
        zeros, poles = [], list(self.poles)
        for zero in self.zeros:
            nearest = min(poles, key=lambda pole: abs(pole - zero), default=None)
            if nearest is not None and abs(nearest - zero) <= rtol * abs(zero):
                poles.remove(nearest)
            else:
                zeros.append(zero)
        if len(poles) == len(self.poles) and self.gain:
            return self
        if self.is_real:  # one of a nearly real pair may have met a real root
            zeros, poles = (_paired(tuple(roots)) for roots in (zeros, poles))
        return Factored(tuple(zeros), tuple(poles), self.gain) if self.gain else Factored()


def factor(num: Poly, den: Poly) -> Factored:
    """The factors of one fraction."""
    num, den = (trim(p if p.imag.any() else p.real) for p in (num, den))
    return Factored(_roots(num), _roots(den), (num[-1] / den[-1]).item())


def _roots(p: Poly) -> Roots:
    """Rounding scatters a multiple root: the mean of its cluster is taken if p agrees with that."""
    if len(p) == 1:
        return ()
    roots = scalar_roots(p)
    found = clusters(p[:, None, None], roots[roots != 0])
    means = np.array([zero.point for zero in found for _ in range(zero.size)], complex)
    means = np.append(roots[roots == 0], drop_noise(means, CANCELLATION * np.abs(means)))
    if len(found) < np.count_nonzero(roots) and not (np.isrealobj(p) and _unpaired(tuple(means))):
        error = np.abs(polyfromroots(means) - p / p[-1])
        if (error <= len(p) * CANCELLATION * polyfromroots(-np.abs(means))).all():
            return tuple(means.tolist())
    return tuple(roots.tolist())


def factor_entries(G: Rational) -> Array:
    """The factors of each entry."""
    F = np.empty(G.num.shape[1:], object)
    for i, j in np.ndindex(F.shape):
        F[i, j] = factor(G.num[:, i, j], G.den[:, i, j])
    return F


def expand_entries(F: Array) -> Rational:
    """The numerators and the monic denominators of a matrix of factors."""
    nums = [f.gain * from_roots(f.zeros) for f in F.flat]
    dens = [from_roots(f.poles) for f in F.flat]
    return Rational(gather(nums, F.shape), gather(dens, F.shape))


def cancel_entries(F: Array, rtol: float) -> Array:
    """F without the zeros and poles that agree to `rtol`, or that a common factor accounts for.

    A multiple root that was computed is scattered, so only the coefficients show that it is common.
    """

    def least(*forms: Factored) -> Factored:
        return min((f.cancelled(rtol) for f in forms), key=lambda f: len(f.poles))

    reduced = factor_entries(lowest_terms(expand_entries(F)))
    return np.asarray(np.vectorize(least, [object])(F, reduced))


def cancel_roots(G: Rational, rtol: float) -> Rational:
    """G in lowest terms, and then without the zeros and poles that agree to `rtol`."""
    G = lowest_terms(G)
    F = factor_entries(G)
    fewer = np.vectorize(lambda f: f.cancelled(rtol), [object])(F)
    if not (changed := fewer != F).any():
        return G
    pairs = zip(expand_entries(fewer), G, strict=True)
    return Rational(*(trim(np.where(changed, *align(pair))) for pair in pairs))


def _unpaired(roots: Roots) -> Counter[complex]:
    return Counter(roots) - Counter(root.conjugate() for root in roots)


def _paired(roots: Roots) -> list[complex]:
    lone = _unpaired(roots)
    return [*(Counter(roots) - lone).elements(), *(root.real for root in lone.elements())]
