"""A system's values with their error bounds: the judge of whether a simplification is exact."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import get_lapack_funcs

from polytbx.core.descriptor.algebra import evaluate
from polytbx.core.tolerance import fresh_points
from polytbx.core.types import Array, System

_OCTAVES = 4
"""The poles within this many octaves share a test point."""


class Response(NamedTuple):
    """Values at points, and their change per unit of relative change in each entry of the data."""

    points: Array
    values: Array
    sensitivity: Array

    def distance(self, G: System) -> float:
        """The relative change in the data that would explain how G's values differ from these."""
        errors = np.abs(evaluate(G, self.points) - self.values).max(axis=(1, 2), initial=0)
        bounds = self.sensitivity.max(axis=(1, 2), initial=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(np.where(errors == 0, 0, errors / bounds).max(initial=0))


def response(G: System, points: Array) -> Response:
    """G at those points that are no poles, with the first-order bound ``|C R| |A − λE| |R B|``."""
    A, B, C, D, E = G
    getrf, getrs = get_lapack_funcs(("getrf", "getrs"), dtype=complex)
    values = np.zeros((len(points), *D.shape), complex) + D
    sensitivity, regular = np.abs(values), np.ones(len(points), bool)
    for k, point in enumerate(points if B.size and C.size else ()):
        lu, pivots, singular = getrf(point * E - A)
        if singular:
            regular[k] = False
            continue
        right, left = getrs(lu, pivots, B)[0], getrs(lu, pivots, C.T, trans=1)[0].T
        values[k] += C @ right
        sensitivity[k] += np.abs(left) @ (np.abs(A) + abs(point) * np.abs(E)) @ np.abs(right)
    return Response(points[regular], values[regular], sensitivity[regular])


def points_among(poles: Array) -> Array:
    """A test point on the scale of each pole, and on that of a balanced system."""
    exponents = np.round(np.log2(np.abs(poles[poles != 0])) / _OCTAVES)
    radii = 2 ** (_OCTAVES * np.unique(np.append(exponents, 0)))
    return np.asarray(radii * fresh_points(len(radii)))
