"""Frequencies worth plotting, and the phase there. A period of 0 stands for continuous time."""

import numpy as np

from polytbx.core.descriptor.analysis.sampling import continuous_equivalents
from polytbx.core.descriptor.entrywise import entry
from polytbx.core.descriptor.spectrum import poles, zeros
from polytbx.core.types import Array, System

_ON_THE_AXIS = 1e-6
"""Rounding moves a double root by less than this fraction of the data."""


def boundary_points(frequencies: Array, period: float) -> Array:
    """``iω``, or ``exp(iωT)``."""
    return np.exp(1j * frequencies * period) if period else 1j * frequencies


def _corners(G: System, period: float) -> Array:
    """The poles and the entries' zeros in the s-plane, but for those at 0 and at infinity."""
    entries = (zeros(entry(G, *index)).finite for index in np.ndindex(G.D.shape))
    roots = np.concatenate([poles(G).finite, *entries])
    if period:
        roots = continuous_equivalents(roots[np.abs(roots - 1) > 10 * _ON_THE_AXIS], period)
    roots = roots[np.isfinite(roots)]
    return np.asarray(roots[np.abs(roots) > _ON_THE_AXIS**1.25 * np.abs(roots).max(initial=0)])


def frequency_grid(G: System, period: float, limits: Array | None = None) -> Array:
    """Frequencies for a plot: a decade beyond the corners, and dense around each resonance."""
    corners = _corners(G, period)
    if limits is None:
        decades = np.log10(np.abs(corners)) if len(corners) else np.log10([0.1 / (period or 0.1)])
        low, high = 10 ** np.floor(decades.min() - 0.99), 10 ** np.ceil(decades.max() + 0.99)
        limits = np.array([min(low, 0.1 / period), np.pi / period] if period else [low, high])
    count = int(np.clip(50 * np.log10(limits[1] / limits[0]), 200, 1000))
    sharp = corners[corners.imag > 5 * np.abs(corners.real)]
    widths = np.maximum(np.abs(sharp.real), 1e-4 * sharp.imag)
    each = 2 * int(np.clip(200 / max(len(sharp), 1), 1, 20))
    peaks = (sharp.imag + widths * np.tan(np.linspace(-1.5, 1.5, each + 2)[1:-1])[:, None]).ravel()
    inside = (limits[0] < peaks) & (peaks < limits[1])
    return np.union1d(np.geomspace(limits[0], limits[1], count), peaks[inside])


def continuous_phase(G: System, period: float, frequencies: Array, values: Array) -> Array:
    """The phase of G's `values`, of shape (frequencies, outputs, inputs), without jumps of 2π.

    The branch is that of the sum of the angles from the zeros, less those from the poles, and π for
    a negative gain. So it does not depend on how far apart the frequencies are.
    """
    lag, phase = _angles(poles(G).finite, period, frequencies), np.angle(values)
    for index in np.ndindex(G.D.shape):
        wrapped = phase[:, *index]
        estimate = _angles(zeros(entry(G, *index)).finite, period, frequencies) - lag
        gain = np.angle(-1j * np.nansum(np.exp(1j * (wrapped - estimate)))) + np.pi / 2
        turns = np.round((estimate + gain - wrapped) / (2 * np.pi))
        wrapped += 2 * np.pi * turns * values[:, *index].any()
    return np.asarray(phase)


def _angles(roots: Array, period: float, frequencies: Array) -> Array:
    """The sum of the angles of ``λ − root``, each continuous along the boundary."""
    points = boundary_points(frequencies, period)[:, None]
    if not period:
        right = roots.real > _ON_THE_AXIS * np.abs(roots)
        angles = np.where(right, np.pi + np.angle(roots - points), np.angle(points - roots))
        return np.asarray(angles.sum(1))
    outside = np.abs(roots) > 1 + _ON_THE_AXIS
    inner = frequencies[:, None] * period + np.angle(1 - roots[~outside] / points)
    outer = np.angle(0.0 - roots[outside]) + np.angle(1 - points / roots[outside])
    return np.asarray(inner.sum(1) + outer.sum(1))
