"""One random object of each class, with an independent way to evaluate it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from compat_tests.exact import random_matrix
from polytbx import dss, ldf, mdf, pol, rdf, sdf, ss, tf, tsp, zpk

CONSTANTS = ("array",)
POLYNOMIALS = ("pol", "pol in zi", "tsp")
FRACTIONS = ("ldf", "rdf", "mdf", "sdf")
MODELS = ("tf", "zpk", "ss", "dss")
OBJECTS = POLYNOMIALS + FRACTIONS + MODELS

POINTS = (0.37 + 0.81j, -1.3 + 0.45j)


class Sample(NamedTuple):
    """An operand in z, and the function that gives its value at a point."""

    value: Any
    at: Any


def polynomial(P, symbol="z"):
    return pol(np.moveaxis(P, 0, -1), symbol)


def sample(kind, rng, rows, columns):
    """All are in z, so that any two of them mix."""
    N = random_matrix(rng, rows, columns, 1)
    if kind == "array":
        return Sample(N[0], lambda x: N[0])
    if kind == "pol":
        return Sample(polynomial(N), lambda x: polyval(x, N))
    if kind == "pol in zi":
        return Sample(polynomial(N, "zi"), lambda x: polyval(1 / x, N))
    if kind == "tsp":
        M = random_matrix(rng, rows, columns, 1)
        return Sample(
            tsp(polynomial(M), polynomial(N)), lambda x: polyval(1 / x, M) + polyval(x, N)
        )
    if kind in ("ldf", "rdf"):
        size = rows if kind == "ldf" else columns
        D = random_matrix(rng, size, size, 1)
        D[1] += 20 * np.eye(size)
        inverse = lambda x: np.linalg.inv(polyval(x, D))  # noqa: E731
        if kind == "ldf":
            return Sample(ldf(polynomial(D), polynomial(N)), lambda x: inverse(x) @ polyval(x, N))
        return Sample(rdf(polynomial(N), polynomial(D)), lambda x: polyval(x, N) @ inverse(x))
    if kind in ("ss", "dss"):
        return _system(kind, rng, rows, columns)
    D = random_matrix(rng, *((1, 1) if kind == "sdf" else (rows, columns)), 1)
    return Sample(_entrywise(kind, N, D), lambda x: polyval(x, N) / polyval(x, D))


def _entrywise(kind, N, D):
    if kind == "tf":
        return tf(*(np.moveaxis(P[::-1], 0, -1).tolist() for P in (N, D)), 1)
    if kind == "zpk":
        return zpk(*((-P[0] / P[1])[:, :, None].tolist() for P in (N, D)), N[1] / D[1], 1)
    return (mdf if kind == "mdf" else sdf)(polynomial(N), polynomial(D))


def _system(kind, rng, rows, columns):
    """The descriptor system is improper."""
    n = 2 if kind == "ss" else 3
    A, B, C, D = (
        rng.standard_normal(shape) for shape in ((n, n), (n, columns), (rows, n), (rows, columns))
    )
    E = np.eye(n)
    if kind == "dss":
        A[1:], E[1:] = [[0, 1, 0], [0, 0, 1]], [[0, 0, 1], [0, 0, 0]]
    model = ss(A, B, C, D, 1) if kind == "ss" else dss(A, B, C, D, E, 1)
    return Sample(model, lambda x: C @ np.linalg.solve(x * E - A, B) + D)


def assert_values(result, expected, rtol=1e-9):
    """`result` agrees with the function `expected` of z, or of s."""
    for x in POINTS:
        got, wanted = np.atleast_2d(result(1 / x if result.variable.delay else x)), expected(x)
        assert got.shape == np.shape(wanted)
        assert np.abs(got - wanted).max(initial=0) <= rtol * np.abs(wanted).max(initial=0)
