"""A system's values with their error bounds: the judge of whether a simplification is exact."""

from typing import NamedTuple

import numpy as np

from polytbx.core.tolerance import CANCELLATION, EPS, POOR, fresh_points, rounding_level
from polytbx.core.types import Array, System

_OCTAVES = 4
"""The poles within this many octaves share a test point."""

_FILL_IN = 10 / CANCELLATION
"""Makes the bound at `CANCELLATION` ten times the error that a residual shows."""

_SMALL = 1e-7
"""An entry below this fraction of the largest is small: see `uncertainty`."""

_ENTRIES_AT_ONCE = 2**20


class Response(NamedTuple):
    """G and ``log det(λE − A)`` at points, each with its change per unit of `uncertainty`."""

    points: Array
    values: Array
    sensitivity: Array
    log_det: Array
    det_sensitivity: Array

    def distance(self, values: Array) -> float:
        """The relative change in the data that would explain how other values differ."""
        errors, bounds = peaks(values - self.values), peaks(self.sensitivity)
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(np.where(errors == 0, 0, errors / bounds).max(initial=0))

    def changes(self, values: Array) -> Array:
        """How other values differ at each point, relative to their size; 0 where they are noise."""
        errors, sizes = peaks(values - self.values), peaks(values)
        return np.asarray(errors / np.where(sizes > EPS * peaks(self.sensitivity), sizes, np.inf))

    def agrees(self, values: Array) -> bool:
        """Whether errors of `CANCELLATION` in the data would explain how other values differ.

        A weak true mode can pass that test too. So where a value that is well above those errors
        would lose half its digits, rounding alone has to explain it.
        """
        errors, sizes, bounds = map(peaks, (values - self.values, values, self.sensitivity))
        harmed = (errors > POOR * sizes) & (sizes > CANCELLATION * bounds)
        return bool((errors <= np.where(harmed, rounding_level(1), CANCELLATION) * bounds).all())


def response(G: System, points: Array) -> Response:
    """A balanced G at a vector of points, with first-order bounds. A pole gives NaN."""
    A, B, C, D, E = G
    dA, dB, dC, dE = (uncertainty(M, 1.0) for M in (A, B, C, E))
    if np.count_nonzero(E) <= len(E):  # no arithmetic has mixed its entries
        dE = np.abs(E)
    sides = np.hstack([B, np.eye(len(A))])

    def at(points: Array) -> tuple[Array, ...]:
        pencils = points[:, None, None] * E - A
        errors = np.abs(points)[:, None, None] * dE + dA
        signs, logs = np.linalg.slogdet(pencils)
        pencils[signs == 0] = np.nan
        # The product R B would not be accurate beside a hidden mode.
        solved, R = np.split(np.linalg.solve(pencils, sides[None]), [B.shape[1]], axis=2)
        left, right = np.abs(C @ R), np.abs(solved)
        # Elimination fills in exact zeros, and only its residual shows what that has cost.
        filled = _FILL_IN * np.abs(B - pencils @ solved)
        sensitivity = (left @ errors + dC) @ right + left @ (dB + filled) + np.abs(D)
        condition = np.einsum("kij,kji->k", np.abs(R), errors)
        return C @ solved + D, sensitivity, logs + 1j * np.angle(signs), condition

    batches = np.array_split(points, 1 + len(points) * A.size // _ENTRIES_AT_ONCE)
    with np.errstate(over="ignore", invalid="ignore"):
        return Response(points, *map(np.concatenate, zip(*map(at, batches), strict=True)))


def uncertainty(M: Array, scale: float = 0.0) -> Array:
    """What the rounding error of each entry is relative to, in a matrix of at least this `scale`.

    As a rule that is the largest entry, since unitary transformations mix them. But a zero is
    exact, and if the entries run down through all magnitudes the small ones are meant as well.
    """
    sizes = np.abs(M)
    scale = max(float(sizes.max(initial=0)), scale)
    small = sizes < _SMALL * scale
    graded = (sizes[small] > CANCELLATION * scale).any()
    return np.where(small if graded else sizes == 0, sizes, scale)


def points_among(poles: Array) -> Array:
    """A test point on the scale of each pole, and on that of a balanced system."""
    exponents = np.round(np.log2(np.abs(poles[poles != 0])) / _OCTAVES)
    radii = 2 ** (_OCTAVES * np.unique(np.append(exponents, 0)))
    return np.asarray(radii * fresh_points(len(radii)))


def peaks(values: Array) -> Array:
    """The largest modulus in each matrix of a stack."""
    return np.asarray(np.abs(values).max(axis=(1, 2), initial=0))
