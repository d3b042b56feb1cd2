"""Zeros, poles and gains: to systems and back, and their sums, with no polynomial in the way.

The coefficients of a polynomial of high degree do not determine its roots.
"""

from functools import reduce

import numpy as np

from polytbx.core.descriptor import algebra, spectrum
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.conversion.realization import realize
from polytbx.core.descriptor.entrywise import entry
from polytbx.core.descriptor.minimal import irreducible, minimal_realization
from polytbx.core.descriptor.response import points_among, response
from polytbx.core.rational.factored import Factored, Roots, expand_entries
from polytbx.core.tolerance import CANCELLATION, check_residual, fresh_points
from polytbx.core.types import Array, System

_NEAR = 0.05
"""A sum is checked at this relative distance from each root of its terms."""


def realize_factors(F: Array) -> System:
    """A minimal realization of a matrix of `Factored`; a proper entry is a chain of sections."""
    if not F.size or any(len(f.zeros) > len(f.poles) for f in F.flat):
        return realize(expand_entries(F))
    rows = [algebra.hstack([_cascade(f.cancelled(0)) for f in row]) for row in F]
    return rows[0] if F.size == 1 else minimal_realization(algebra.vstack(rows))


def _cascade(f: Factored) -> System:
    poles = _groups(f.poles, f.is_real)
    sections: list[Factored] = []
    for top in _groups(f.zeros, f.is_real):
        # Zeros go with the nearest poles that are free, or with a pair that has room left.
        roomy = [k for k, g in enumerate(sections) if len(g.zeros + top) <= len(g.poles)]
        section = (sections.pop(roomy[0]) if roomy else Factored(gain=1.0)) * Factored(top, (), 1.0)
        poles.sort(key=lambda group: (len(group) != len(top), abs(group[0] - top[0])))
        while len(section.poles) < len(section.zeros):
            section *= Factored((), poles.pop(0), 1.0)
        sections.append(section)
    sections += [Factored((), group, 1.0) for group in poles]
    systems = [realize(expand_entries(np.full((1, 1), section))) for section in sections]
    return reduce(algebra.multiply, systems, algebra.constant(np.full((1, 1), f.gain)))


def _groups(roots: Roots, real: bool) -> list[Roots]:
    """The conjugate pairs, and then the other roots alone."""
    pairs: list[Roots] = [(r, r.conjugate()) for r in roots if real and r.imag > 0]
    return pairs + [(r,) for r in roots if not (real and r.imag)]


def factor_system(G: System) -> Array:
    """The matrix of `Factored`, each entry in lowest terms."""
    F = np.empty(G.D.shape, object)
    for i, j in np.ndindex(F.shape):
        F[i, j] = _factor(irreducible(entry(G, i, j)))
    return F


def _factor(G: System) -> Factored:
    if not len(G.A):
        return Factored(gain=G.D.item())
    found = spectrum.zeros(G)
    if not found.structure.regular:
        return Factored()
    zeros = _true_zeros(found.finite, *spectrum.system_pencil(balance(G).system))
    poles = _true_zeros(spectrum.poles(G).finite, G.A, G.E)
    if len(zeros) >= len(poles) or not G.D.any() or len(poles) < len(G.A):
        return _with_gain(G, zeros, poles)
    # A D far below the rest has zeros that the system pencil takes for infinite. They are
    # eigenvalues of the inverse, which may be too ill-conditioned to improve on leaving them out.
    roots = np.linalg.eigvals(np.linalg.solve(G.E, G.A - G.B @ G.C / G.D))
    more = zeros + tuple(roots[np.argsort(np.abs(roots))[len(zeros) :]].tolist())
    sample = response(G, points_among(np.array(more + poles)))
    candidates = (_with_gain(G, chosen, poles) for chosen in (zeros, more))
    return min(candidates, key=lambda f: sample.distance(f(sample.points)[:, None, None]))


def _with_gain(G: System, zeros: Roots, poles: Roots) -> Factored:
    sample = response(G, points_among(np.array(zeros + poles)))
    best = np.argmax(np.abs(sample.values) / sample.sensitivity)
    gain = (sample.values[best] / Factored(zeros, poles, 1.0)(sample.points[best, None])).item()
    return Factored(zeros, poles, gain if any(map(np.iscomplexobj, G)) else gain.real)


def _true_zeros(roots: Array, A: Array, E: Array) -> Roots:
    """The eigenvalues of ``A − λE``; as many are 0 as ``E − λA`` has at infinity."""
    count = sum(spectrum.pencil_structure(E, A).infinite)
    roots = roots[np.argsort(np.abs(roots), kind="stable")]
    return (0.0,) * min(count, len(roots)) + tuple(roots[count:].tolist())


def add_factors(F: Array, G: Array) -> Array:
    """``F + G`` for matrices of `Factored`; the entries broadcast."""
    pairs = np.broadcast(F, G)
    return np.array([_sum(f, g) for f, g in pairs], object).reshape(pairs.shape)


def multiply_factors(F: Array, G: Array) -> Array:
    """The matrix product."""
    zero = np.full((len(F), G.shape[1]), Factored())
    return reduce(add_factors, F.T[:, :, None] * G[:, None], zero)


def _sum(f: Factored, g: Factored) -> Factored:
    """By the coefficients of the numerator, or in state space where those lose its zeros."""
    roots = np.array([root for root in f.zeros + f.poles + g.zeros + g.poles if root], complex)
    points = roots * (1 + fresh_points(len(roots), _NEAR))

    def residual(h: Factored) -> float:
        with np.errstate(all="ignore"):
            errors = abs(h(points) - f(points) - g(points)) / (abs(f(points)) + abs(g(points)))
        return float(errors[np.isfinite(errors)].max(initial=0))

    h = f + g
    if residual(h) > len(roots) * CANCELLATION:
        both = algebra.add(*(realize_factors(np.full((1, 1), term)) for term in (f, g)))
        h = min(h, _factor(irreducible(both)), key=residual)
        check_residual(residual(h), "the sum")
    return h
