"""Polynomials from their values on several circles, each coefficient from the one that suits it.

An FFT on the circle of radius r leaves an error of about ``noise(r) / r**k`` in coefficient k. No
single radius serves all k, so circles are added wherever the Newton polygon of the coefficients
found so far shows that one would gain. Each circle has a few points more than its coefficients
need, and the surplus coefficients, which ought to vanish, measure its noise.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from polytbx.core.errors import out_of_range
from polytbx.core.polynomial.balancing import log_sizes, times_power_of_two
from polytbx.core.tolerance import CANCELLATION, EPS
from polytbx.core.types import Array, Poly

_SURPLUS = 8
"""The points on each circle beyond what the coefficients need."""

_FEW = 64
"""Up to this many coefficients, choosing among them costs more than it saves."""

_MOST_ROUNDS = 8
_UNDERFLOW = 2.0**-900
"""The least noise: values below this may have lost digits to underflow."""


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
    unclear = found.heights < found.ceilings
    for end, exponent in ((0, -reach), (degrees, reach)):
        if degrees.any() and unclear[end, np.arange(len(degrees))].any():
            found.add_circle(exponent)
    exponents = [-reach, 0.0, reach]
    allowed = 3.5 + np.log2(unclear.size) / 2  # bits: of many coefficients, some are just small
    for _ in range(_MOST_ROUNDS):
        if not (more := _gaps(found.ceilings, np.array(exponents), allowed)):
            break
        for exponent in more:
            found.add_circle(exponent)
        exponents = sorted(exponents + more)
    return found.estimate()


class _Coefficients:
    """The best value of each coefficient so far, as ``mantissa * 2**exponent``."""

    def __init__(self, sample: Sampler, degrees: Array, real: bool) -> None:
        self.sample, self.real = sample, real
        self.powers = np.arange(degrees.max() + 1.0)[:, None]
        possible = self.powers <= degrees
        self.mantissas = np.zeros(possible.shape, float if real else complex)
        self.exponents = np.zeros(possible.shape)
        # In bits: the sizes found, their noise, and upper bounds on the true sizes.
        self.heights = np.full(possible.shape, -np.inf)
        self.noise = np.where(possible, np.inf, -np.inf)
        self.ceilings = self.noise

    def add_circle(self, exponent: float) -> None:
        """Interpolate on one circle, and keep the coefficients that it improves."""
        growth, low, high = exponent * self.powers, 0, len(self.powers)
        if high > _FEW:
            # Terms below rounding on this circle need no points: their aliases do no harm.
            known = np.where(self.heights < self.ceilings, -np.inf, self.heights)
            floor = (known + growth).max(axis=0) + np.log2(EPS / 4)
            needed = np.flatnonzero((self.ceilings + growth >= floor).any(axis=1))
            low, high = needed[0], needed[-1] + 1
        count = _fast_length(high - low + _SURPLUS)
        values, units = self.sample(exponent, count)
        terms = np.fft.irfft(values, count, axis=0) if self.real else np.fft.ifft(values, axis=0)
        terms = np.roll(terms, -low, axis=0) if low else terms
        sizes = np.abs(terms)
        surplus = sizes[high - low :].sum(axis=0) * (count**0.5 / (count - high + low))
        exponents = units - growth[low:high]
        noise = np.log2(np.maximum(surplus, EPS * sizes.max(axis=0)) + _UNDERFLOW) + exponents
        better = noise < self.noise[low:high]
        for kept, new in (
            (self.mantissas, terms[: high - low]),
            (self.exponents, exponents),
            (self.heights, log_sizes(sizes[: high - low]) + exponents),
            (self.noise, noise),
        ):
            np.putmask(kept[low:high], better, new)
        self.ceilings = np.maximum(self.heights, self.noise + np.log2(CANCELLATION / EPS))

    def estimate(self) -> Estimate:
        """The coefficients as plain numbers."""
        whole = np.floor(self.exponents)
        with np.errstate(over="ignore", invalid="ignore"):  # drop_noise reports an overflow
            values = times_power_of_two(self.mantissas * np.exp2(self.exponents - whole), whole)
            if self.mantissas[(values == 0) & (self.heights >= self.ceilings)].any():
                raise out_of_range()
            return Estimate(values, np.exp2(self.noise))


def _gaps(heights: Array, exponents: Array, allowed: float) -> list[float]:
    """A new exponent in each interval where a coefficient may be losing over `allowed` bits.

    The height of a polynomial's largest term is convex in the exponent, with the term's power as
    its slope. The loss is the gap between it and its chord, taken where the two tangents cross.
    """
    powers = np.arange(len(heights))
    slopes = (np.ascontiguousarray(heights.T) + exponents[:, None, None] * powers).argmax(axis=2)
    levels = heights[slopes, np.arange(heights.shape[1])] + exponents[:, None] * slopes
    widths = (exponents[1:] - exponents[:-1])[:, None]
    chords = (levels[1:] - levels[:-1]) / widths
    before, after = chords - slopes[:-1], slopes[1:] - chords
    crossings = widths * after / np.maximum(before + after, 1)
    steps = crossings[np.arange(len(widths)), (before * crossings).argmax(axis=1)]
    actual = (heights + (exponents[:-1] + steps)[:, None, None] * powers[:, None]).max(axis=1)
    losses = (levels[:-1] + chords * steps[:, None] - actual).max(axis=1)
    chosen = (exponents[:-1] + steps)[losses > allowed]
    # Few bits, so that every power of the radius has an exact exponent.
    return sorted(set((np.round(chosen * 4096) / 4096).tolist()) - set(exponents.tolist()))


def _fast_length(least: int) -> int:
    """An even length, up to an eighth longer, whose FFT meets no prime above 13."""
    step = 1 << max(int(least).bit_length() - 4, 1)
    return int(-(-least // step) * step)
