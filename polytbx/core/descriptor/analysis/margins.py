"""Stability margins of a scalar loop gain under negative feedback."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor import algebra
from polytbx.core.descriptor.analysis.frequency import frequency_grid
from polytbx.core.descriptor.analysis.sampling import continuous_equivalents
from polytbx.core.descriptor.spectrum import zeros
from polytbx.core.tolerance import EPS
from polytbx.core.types import Array, System

_AT_CROSSING = 1e-4
"""A change of sign with a larger value than this is a jump at a pole or a zero."""

_MOST_DELAY_POINTS = 2000


class Loop(NamedTuple):
    """A loop gain: its rational part, and its values at frequencies, with any time delay.

    The values come from the form in which the loop was given, and so may be more accurate than
    those of `G`. A period of 0 stands for continuous time.
    """

    G: System
    values: Callable[[Array], Array]
    period: float = 0
    delay: float = 0


class Margins(NamedTuple):
    """Gain margins at the phase crossovers, and phase margins, in radians, at the others."""

    gains: Array
    phase_crossovers: Array
    phases: Array
    gain_crossovers: Array


def margins(loop: Loop) -> Margins:
    """All the margins; with a delay, the gain margins up to well beyond the last gain crossover.

    G is real where ``G − G~`` has a zero on the boundary, and of modulus 1 where ``1 − G~ G`` has
    one. These zeros, added to a grid, separate crossovers however close; bisection finds them.
    """
    G, values, period, delay = loop
    crossovers = level_crossings(loop, 1)
    difference = algebra.add(G, algebra.negate(algebra.conjugate(G, bool(period))))
    points = _search_points(loop, difference)
    if delay:
        top = np.pi / period if period else max(4 * crossovers.max(initial=0), 20 / delay)
        even = np.linspace(0, top, min(int(2 * top * delay) + 2, _MOST_DELAY_POINTS))[1:]
        points = np.union1d(points[points < top], even)
    real_at = _sign_changes(lambda w: np.sin(np.angle(values(w))), points)
    candidates = _distinct(np.r_[real_at, crossovers, [np.pi / period] if period else []])
    found = values(candidates)
    negative = np.isfinite(found) & (np.abs(found.imag) < -_AT_CROSSING * found.real)
    gains = dict(zip(candidates[negative], 1 / np.abs(found[negative]), strict=True))
    gains |= _limit(loop, 0, points[0] / 1000)
    if not period and not delay:
        gains |= _limit(loop, np.inf, 100 * points[-1])
    phases = np.angle(0.0 - values(crossovers))
    phases[phases < _AT_CROSSING - np.pi] += 2 * np.pi
    at = sorted(gains)
    return Margins(np.array([gains[w] for w in at]), np.array(at), phases, crossovers)


def _limit(loop: Loop, end: float, near: float) -> dict[float, float]:
    """The gain margin at frequency 0 or infinity, if the phase tends to 180° there."""
    value, inner = loop.values(near * np.array([1, 0.5 if end else 2]))
    if not abs(value.imag) < -0.01 * value.real:
        return {}
    if order := round(np.log2(abs(inner / value))):
        return {end: np.inf if order > 0 else 0.0}
    return {end: 1 / abs(loop.G.D.item() if end else loop.values(np.zeros(1)).item())}


def level_crossings(loop: Loop, level: float) -> Array:
    """The frequencies, in rising order, at which the modulus passes `level`."""
    G = loop.G._replace(C=loop.G.C / level, D=loop.G.D / level)
    square = algebra.multiply(algebra.conjugate(G, bool(loop.period)), G)
    points = _search_points(loop, square._replace(D=square.D - 1))

    def excess(frequencies: Array) -> Array:
        return np.asarray(np.arctan(np.abs(loop.values(frequencies)) / level) - np.pi / 4)

    at_rest = [0.0] if abs(excess(np.zeros(1)).item()) <= EPS else []
    return np.union1d(at_rest, _sign_changes(excess, points))


def _search_points(loop: Loop, H: System) -> Array:
    """The loop's grid, and frequencies around and between the zeros of H near the boundary."""
    roots = continuous_equivalents(zeros(H).finite, loop.period)
    near = np.sort(np.abs(roots[np.abs(roots.real) < 0.1 * np.abs(roots.imag)].imag))
    around = np.r_[np.outer(near, [0.5, 0.99, 1.01, 2]).ravel(), (near[1:] + near[:-1]) / 2]
    points = np.union1d(frequency_grid(loop.G, loop.period), around)
    return np.extract(points * loop.period < np.pi * (1 - _AT_CROSSING), points)


def _sign_changes(function: Callable[[Array], Array], points: Array) -> Array:
    """The zeros between neighbouring points, all bisected at once. Rounding is no sign."""
    values = function(points)
    signed = np.abs(values) > 100 * EPS
    points, signs = points[signed], np.sign(values[signed])
    k = np.flatnonzero(np.diff(signs))
    low, high = points[k], points[k + 1]
    while (high - low > 2 * EPS * high).any():
        middle = (low + high) / 2
        beyond = function(middle) * signs[k] > 0
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return np.extract(np.abs(function(low)) < _AT_CROSSING, low)


def _distinct(frequencies: Array) -> Array:
    frequencies = np.sort(frequencies)
    return np.extract(np.diff(frequencies, prepend=-1) > 1e-9 * frequencies, frequencies)
