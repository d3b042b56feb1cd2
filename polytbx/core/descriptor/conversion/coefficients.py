"""The numerators and denominators of a system's entries, from its values on circles.

Each coefficient is taken from the circle that bounds its error best, and is zero if it is below
that bound. So there are no false zeros near 0 or infinity, and small true coefficients survive.
"""

import numpy as np

from polytbx.core.descriptor.response import Response, response
from polytbx.core.polynomial.balancing import scaled_exactly
from polytbx.core.polynomial.layout import trim
from polytbx.core.tolerance import drop_noise
from polytbx.core.types import Array, Poly, Rational, System

_BEYOND = np.array([2, 4, 8, 16, 32])
"""Octaves beyond the poles, where zeros may lie."""

_FARTHEST = 960
"""The octave of the largest circle on which sums cannot overflow."""

_TURN = 0.31
"""The fraction of a step by which the points avoid the axes, where poles like to be."""


class Circles:
    """A balanced system, sampled on circles around the scales of its non-zero `poles`."""

    def __init__(self, G: System, poles: Array, rtol: float) -> None:
        octaves = np.round(np.log2(np.abs(np.append(poles, 1)))).astype(int)
        near = np.unique(octaves[:, None] + [-1, 0, 1])
        beyond = np.r_[octaves.max() + _BEYOND, _feedthrough_octaves(G, octaves.max())]
        self._octaves = np.r_[octaves.min() - _BEYOND, near, beyond][:, None]
        self._powers = np.arange(len(G.A) + 1)
        self._turns = np.exp(2j * np.pi * (self._powers + _TURN) / len(self._powers))
        self._real, self._rtol = all(map(np.isrealobj, G)), rtol
        self._whole = response(G, (2.0**self._octaves * self._turns).ravel())

    def entry(self, i: int, j: int, minimal: System) -> Rational:
        """One entry of the system, over the characteristic polynomial of its `minimal` form."""
        whole, order = self._whole, len(minimal.A)
        own = whole if order == len(self._powers) - 1 else response(minimal, whole.points)
        values, sensitivity = whole.values[:, i, j], whole.sensitivity[:, i, j]
        num = self._times_det(values, sensitivity, own)[: order + 1]
        if not num.any():
            return Rational(np.zeros(1), np.ones(1))
        den = self._times_det(np.ones(values.shape), np.zeros(values.shape), own)[: order + 1]
        den = trim(den)
        return Rational(trim(num) / den[-1], np.append(den[:-1] / den[-1], 1))

    def _times_det(self, values: Array, sensitivity: Array, own: Response) -> Poly:
        """The coefficients of the polynomial that takes these values times `own`'s determinant."""
        shape = len(self._octaves), len(self._powers)
        with np.errstate(all="ignore"):
            # Beyond first order, where rounding decides the determinant, there is no bound.
            conditions = np.maximum(own.det_sensitivity, self._whole.det_sensitivity)
            sound = (self._rtol * conditions < 1).reshape(shape).all(axis=1, keepdims=True)
            logs = np.where(sound, own.log_det.reshape(shape), 0)
            heights = np.round(logs.real.max(axis=1, keepdims=True) / np.log(2))
            dets = np.exp(logs - heights * np.log(2))
            errors = sensitivity + np.abs(values) * (1 + own.det_sensitivity + abs(own.log_det))
            bounds = self._rtol * np.mean(np.abs(dets) * errors.reshape(shape), 1, keepdims=True)
            terms = np.fft.fft(dets * values.reshape(shape), norm="forward")
            terms = terms * np.exp(-2j * np.pi * _TURN * self._powers / shape[1])
            exponents = heights - self._octaves * self._powers
            usable = sound & (bounds < np.inf) & ((bounds > 0) | ~values.any())
            best = np.where(usable, np.log2(bounds) + exponents, np.inf).argmin(axis=0)
        if not usable.any():
            raise np.linalg.LinAlgError("the pencil A − λE is too close to singular")
        terms = terms[best, self._powers]
        terms = drop_noise(terms.real if self._real else terms, bounds[best, 0])
        return scaled_exactly(terms, exponents[best, self._powers])


def _feedthrough_octaves(G: System, poles: int) -> Array:
    """Where a small entry of D overtakes the rest, if that is farther out than `_BEYOND` serves."""
    octaves = 8 * np.ceil(-np.log2(np.abs(G.D[G.D != 0])) / 8)
    return np.unique(octaves[octaves > poles + _BEYOND[-1]].clip(max=_FARTHEST)).astype(int)
