"""Polynomial matrices that fit given values in the sense of least squares.

Each entry is fitted alone, to data that may be noisy. Values that are to be met exactly, along
given directions, go to `rational.interpolation.directions`.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyvander
from scipy.linalg import solve_triangular

from polytbx.core.errors import out_of_range
from polytbx.core.polynomial.layout import trim
from polytbx.core.tolerance import drop_noise, rounding_level
from polytbx.core.types import Array, Poly


class Fit(NamedTuple):
    """P, R of the ascending Vandermonde matrix ``Q R``, and the norm of each entry's residual."""

    polynomial: Poly
    triangle: Array
    residuals: Array


def fit(points: Array, values: Array, degrees: Array, *, rtol: float | None = None) -> Fit:
    """The P with these entry degrees that minimizes ``Σ |P(points[k]) − values[k]|²``.

    One QR factorization serves all degrees. A term is dropped if it changes the values by less
    than `rtol` of their norm.
    """
    top = int(degrees.max(initial=0))
    if (distinct := len(np.unique(points))) <= top:
        raise ValueError(f"degree {top} needs {top + 1} different points, and there are {distinct}")
    with np.errstate(over="ignore", invalid="ignore"):
        V = polyvander(points, top)
        sizes = np.linalg.norm(V, axis=0)
    if not (np.isfinite(sizes) & (sizes > 0)).all():
        raise out_of_range("the powers of the points")
    Q, R = np.linalg.qr(V)
    Y = values.reshape(len(points), degrees.size)
    noise = rounding_level(len(points), rtol) * np.linalg.norm(Y, axis=0)
    wanted = np.arange(top + 1)[:, None] <= degrees.ravel()
    C = solve_triangular(R, drop_noise(Q.conj().T @ Y, noise) * wanted)
    C = drop_noise(C, noise / sizes[:, None])
    residuals = np.linalg.norm(Y - V @ C, axis=0).reshape(degrees.shape)
    return Fit(trim(C.reshape(top + 1, *degrees.shape)), R, residuals)


def prediction_errors(triangle: Array, degrees: Array, points: Array) -> Array:
    """The standard error of a new value at each point, for residuals of unit variance."""
    weights = solve_triangular(triangle, polyvander(points, len(triangle) - 1).T, trans="T")
    by_degree: Array = np.sqrt(1 + np.cumsum(np.abs(weights) ** 2, axis=0))
    return np.moveaxis(by_degree[degrees], -1, 0)
