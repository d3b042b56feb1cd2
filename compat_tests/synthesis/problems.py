"""Seeded problems for the descriptor tools, and checks that use only a model's matrices."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.linalg import eigvals

from compat_tests.exact_orders import FACTORS, random_plant
from polytbx import dss, dssdata, ss, tf

POINTS = (0.3 + 0.7j, 0.04 + 0.09j, 2.9 + 6.1j)

WANG_DAVISON = tf(
    [[[1], [1, 3], [1, 3, 0]], [[1], [1, 0], [0]]],
    [[[1, 2], [1, 3, 2], [1, 3, 2]], [[1, 1], [1, 1], [1]]],
)


def equation(seed, factors=FACTORS):
    """G and F; every third pair may be improper, and every fourth unsolvable."""
    rng = np.random.default_rng(seed)
    rows, excess = rng.integers(1, 4), int(seed % 3 == 0)
    columns = rng.integers(1, 4) if seed % 4 == 0 else rows + rng.integers(1, 3)
    return [random_plant(rng, rows, k, excess, factors) for k in (columns, rng.integers(1, 3))]


def model(G, period=0):
    """A realization of an exact pair of numerators and denominators."""
    return ss(tf(*(np.moveaxis(P[::-1], 0, -1).tolist() for P in G), period))


def random_model(seed, states, outputs, inputs, kind=float, period=0):
    """A dense model with a general E, about half of whose poles are unstable."""
    rng = np.random.default_rng(seed)

    def draw(*shape):
        return rng.standard_normal(shape) + (kind is complex and 1j * rng.standard_normal(shape))

    A, E = (draw(states, states) / np.sqrt(max(states, 1)) for _ in range(2))
    B, C, D = draw(states, inputs), draw(outputs, states), draw(outputs, inputs)
    return dss(1.4 * A, B, C, D, np.eye(states) + E / 4, period)


def matrices(G):
    return [np.atleast_2d(M) for M in dssdata(G, nargout=5)]


def at(G, point):
    A, B, C, D, E = matrices(G)
    return C @ np.linalg.solve(point * E - A, B) + D


def degree(G):
    """The McMillan degree of a minimal model."""
    E = matrices(G)[4]
    return np.linalg.matrix_rank(E) if E.size else 0


def is_proper(G):
    return degree(G) == len(matrices(G)[0])


def poles_of(G):
    A, *_, E = matrices(G)
    return eigvals(A, E) if A.size else np.zeros(0)


def assert_same(got, wanted, unit=1.0):
    """Two matrix functions agree to half the digits, the bar for an `AccuracyWarning`."""
    for point in POINTS:
        value = wanted(point * unit)
        assert_allclose(
            got(point * unit), value, rtol=0, atol=1e-8 * (np.abs(value).max(initial=0) or 1)
        )


def assert_solves(G, X, F, unit=1.0):
    assert_same(lambda z: at(G, z) @ at(X, z), lambda z: at(F, z), unit)


def assert_poles(G, wanted):
    """Polynomials are compared, as multiple roots are sensitive."""
    assert_allclose(np.poly(poles_of(G)), np.poly(wanted), rtol=1e-6, atol=1e-7)
