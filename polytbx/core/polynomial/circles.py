"""Polynomials from their values on several circles, each coefficient from the one that suits it.

An FFT on the circle of radius r leaves an error of about ``noise(r) / r**k`` in coefficient k. No
single radius serves all k, so circles are added wherever the Newton polygon of the coefficients
found so far shows that one would gain. Each circle has a few points more than its coefficients
need, and the surplus coefficients, which ought to vanish, measure its noise.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from polytbx.core.polynomial.balancing import log_sizes, times_power_of_two
from polytbx.core.tolerance import CANCELLATION, EPS
from polytbx.core.types import Array, Poly

_SURPLUS = 8
_MOST_ROUNDS = 8
_UNDERFLOW = 2.0**-900

Sampler = Callable[[float, int], tuple[Array, Array]]
"""From t and N to the polynomials' values at ``2**t exp(−2πij/N)``, as `rfft` or `fft` orders
them, one column each; and for each column the power of two that its values are to be scaled by."""


class Estimate(NamedTuple):
    """Coefficients, and how far errors of one rounding in the data could move each."""

    coefficients: Poly
    noise: Array


def interpolate(sample: Sampler, degrees: Array, real: bool, reach: float) -> Estimate:
    """Polynomials of at most these degrees, from circles of radii ``2**−reach`` to ``2**reach``."""
    found = _Coefficients(sample, degrees, real)
    found.add_circle(0.0)
    unclear = found.unclear()
    for end, exponent in ((0 * degrees, -reach), (degrees, reach)):
        if degrees.any() and unclear[end, np.arange(len(end))].any():
            found.add_circle(exponent)
    exponents = [-reach, 0.0, reach]
    allowed = 5 + np.log2(unclear.size) / 2  # bits: of many coefficients, some are just small
    for _ in range(_MOST_ROUNDS):
        if not (more := _gaps(found.ceilings(), np.array(exponents), allowed)):
            break
        for exponent in more:
            found.add_circle(exponent)
        exponents = sorted(exponents + more)
    return found.estimate()


class _Coefficients:
    """The best value of each coefficient so far, as ``mantissa * 2**exponent``."""

    def __init__(self, sample: Sampler, degrees: Array, real: bool) -> None:
        self.sample, self.real = sample, real
        self.powers = np.arange(degrees.max() + 1)[:, None]
        possible = self.powers <= degrees
        self.mantissas = np.zeros(possible.shape, float if real else complex)
        self.exponents = np.zeros(possible.shape)
        self.heights = np.full(possible.shape, -np.inf)
        self.noise = np.where(possible, np.inf, -np.inf)  # in bits, like the heights

    def ceilings(self) -> Array:
        """Upper bounds on the heights."""
        return np.asarray(np.maximum(self.heights, self.noise + np.log2(CANCELLATION / EPS)))

    def unclear(self) -> Array:
        """Which coefficients are lost in their noise."""
        return np.asarray(self.heights < self.ceilings())

    def add_circle(self, exponent: float) -> None:
        """Interpolate on one circle, and keep the coefficients that it improves."""
        growth, ceilings = exponent * self.powers, self.ceilings()
        # Terms that stay below rounding on this circle need no points: their aliases do no harm.
        peaks = (np.where(self.heights < ceilings, -np.inf, self.heights) + growth).max(axis=0)
        matter = np.flatnonzero((ceilings + growth >= peaks + np.log2(EPS / 4)).any(axis=1))
        low, high = matter[0], matter[-1] + 1
        count = _fast_length(high - low + _SURPLUS)
        values, units = self.sample(exponent, count)
        terms = np.fft.irfft(values, count, axis=0) if self.real else np.fft.ifft(values, axis=0)
        terms = np.roll(terms, -low, axis=0)
        sizes = np.abs(terms)
        surplus = np.sqrt(count) * sizes[high - low :].mean(axis=0)
        noise = np.log2(np.maximum(surplus, EPS * sizes.max(axis=0)) + _UNDERFLOW)
        exponents = units - growth[low:high]
        better = noise + exponents < self.noise[low:high]
        for kept, new in (
            (self.mantissas, terms[: high - low]),
            (self.exponents, exponents),
            (self.heights, log_sizes(sizes[: high - low]) + exponents),
            (self.noise, noise + exponents),
        ):
            np.copyto(kept[low:high], new, where=better)

    def estimate(self) -> Estimate:
        """The coefficients as plain numbers."""
        whole = np.floor(self.exponents)
        with np.errstate(over="ignore", invalid="ignore"):  # drop_noise reports an overflow
            values = times_power_of_two(self.mantissas * np.exp2(self.exponents - whole), whole)
            if (~self.unclear() & (values == 0) & (self.mantissas != 0)).any():
                raise OverflowError("the coefficients exceed the range of floating-point numbers")
            return Estimate(values, np.exp2(self.noise))


def _gaps(heights: Array, exponents: Array, allowed: float) -> list[float]:
    """A new exponent in each interval where a coefficient may be losing over `allowed` bits.

    The height of a polynomial's largest term is convex in the exponent, with the term's power as
    its slope. The loss is at most the gap between the chord and the two tangents.
    """
    terms = heights.T + exponents[:, None, None] * np.arange(len(heights))
    levels, slopes = terms.max(axis=2), terms.argmax(axis=2)
    widths = np.diff(exponents)[:, None]
    chords = np.diff(levels, axis=0) / widths
    before, after = chords - slopes[:-1], slopes[1:] - chords
    crossings = widths * after / np.maximum(before + after, 1)
    losses = before * crossings
    worst = np.arange(len(losses)), losses.argmax(axis=1)
    chosen = (exponents[:-1] + crossings[worst])[losses[worst] > allowed]
    # Few bits, so that every power of the radius has an exact exponent.
    return sorted(set((np.round(chosen * 4096) / 4096).tolist()) - set(exponents.tolist()))


def _fast_length(least: int) -> int:
    """An even length, up to an eighth longer, whose FFT meets no prime above 13."""
    step = 1 << max(int(least).bit_length() - 4, 1)
    return int(-(-least // step) * step)
