"""Fractions by interpolation and by the standard method, against exact arithmetic."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyfromroots, polyval
from numpy.testing import assert_allclose

from compat_tests.exact import exact_lcm, rounded_poly
from compat_tests.rational import oracle
from compat_tests.rational.oracle import POINTS, dense, exact, in_units, plants
from polytbx import PolytbxWarning, ppck, punpck, raddint, rinter, rmfd, rmulint
from polytbx.core.polynomial.layout import leading_columns, row_degrees, transpose
from polytbx.formats.packed import pack, unpack

UNITS = [(1.0, 1.0), (2.0**8, 2.0**30), (2.0**-8, 2.0**-30)]


def left(fraction, side="left"):
    """W and V as arrays; a right fraction as the left one of the transpose."""
    return [transpose(P) if side == "right" else P for P in (unpack(M, "M") for M in fraction)]


def values(W, V, points=POINTS):
    return np.linalg.solve(*(np.moveaxis(polyval(points, P), -1, 0) for P in (W, V)))


def turned(G, side):
    return [list(column) for column in zip(*G, strict=True)] if side == "right" else G


@pytest.mark.parametrize("macro", [rinter, rmfd])
@pytest.mark.parametrize(("size", "degree"), [(2, 4), (3, 3), (5, 2), (1, 40)])
def test_fractions_beyond_the_papers_limits(macro, size, degree):
    G = dense(np.random.default_rng(size), size, size, degree)
    oracle.assert_close(values(*left(macro(*G))), oracle.values(exact(G)), 1e-11)


@pytest.mark.parametrize(
    ("macro", "operation", "degree"), [(raddint, oracle.plus, 6), (rmulint, oracle.times, 3)]
)
def test_whole_sums_and_products(macro, operation, degree):
    rng = np.random.default_rng(1)
    G, H = (dense(rng, 2, 2, degree) for _ in range(2))
    wanted = oracle.values(operation(exact(G), exact(H)))
    oracle.assert_close(values(*left(macro(*G, *H))), wanted, 1e-10)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("options", [(rmfd,), (rinter,), (rinter, "real"), (rinter, "chebyshev")])
@pytest.mark.parametrize("seed", range(3))
def test_the_diagonal_holds_the_least_common_denominators(seed, options, side):
    [G] = plants(np.random.default_rng(seed), (2, 3))
    W, V = left(options[0](*G, side, *options[1:]), side)
    g = turned(exact(G), side)
    for i, row in enumerate(g):
        wanted = rounded_poly(exact_lcm(den for _, den in row))
        assert_allclose(np.trim_zeros(W[:, i, i], "b"), wanted, rtol=1e-9)
        assert not np.delete(W[:, i], i, axis=1).any()
    oracle.assert_close(values(W, V), oracle.values(g), 1e-11)


def assert_least(fraction, G, time=1.0):
    W, V = fraction
    assert row_degrees(W).sum() == oracle.finite_order(G)
    assert np.linalg.det(leading_columns(transpose(W))) != 0
    oracle.assert_close(values(W, V, time * POINTS), oracle.values(G, time * POINTS), 1e-10)


@pytest.mark.parametrize("macro", [rinter, rmfd])
@pytest.mark.parametrize(("time", "gain"), UNITS)
@pytest.mark.parametrize("seed", range(6))
def test_coprime_fractions_have_least_order(seed, time, gain, macro):
    side = ("left", "right")[seed % 2]
    G = in_units(*plants(np.random.default_rng(seed), (3, 2 + seed % 3)), time, gain)
    assert_least(left(macro(*G, side, "coprime"), side), turned(exact(G), side), time)


@pytest.mark.parametrize("points", ["circle", "real", "chebyshev"])
@pytest.mark.parametrize("seed", range(3))
def test_coprime_sums_and_products(seed, points):
    G, H = plants(np.random.default_rng(seed), (2, 2), (2, 2))
    assert_least(left(raddint(*G, *H, "coprime", points)), oracle.plus(exact(G), exact(H)))
    assert_least(left(rmulint(*G, *H, "coprime")), oracle.times(exact(G), exact(H)))


@pytest.mark.parametrize("macro", [rinter, rmfd])
def test_a_complex_residue_of_rank_one(macro):
    residue = np.outer([1, 2j], [3, 1 - 1j])
    W, V = left(macro(residue, ppck([1 + 1j, 1], 1), "coprime"))
    assert row_degrees(W).sum() == 1
    oracle.assert_close(values(W, V), residue / (POINTS + 1 + 1j)[:, None, None], 1e-13)


@pytest.mark.parametrize("macro", [rinter, rmfd])
def test_constant_zero_and_empty_matrices(macro):
    W, V = macro([[2, 0], [0, 0]], 4, "coprime")
    assert_allclose(W, pack(np.eye(2)[None]))
    assert_allclose(punpck(V), [[0.5, 0], [0, 0]])
    W, V = left(macro(np.ones((2, 0)), np.ones((2, 0)), "coprime"))
    assert (W.shape, V.shape) == ((1, 2, 2), (1, 2, 0))


def test_raddint_keeps_the_degree_as_given():
    """(s+1)(s+2)/((s+1)(s+2)(s+3)) + 1 needs degree 1; s² − 2s + 7 makes it s³ + s² + s + 21."""
    G = ppck(polyfromroots([-1, -2]), 2), ppck(polyfromroots([-1, -2, -3]), 3)
    with pytest.warns(PolytbxWarning, match=r"1-2\.4495i, 1\+2\.4495i.*'coprime'"):
        W, V = raddint(*G, 1, 1)
    assert_allclose(punpck(W), [[21, 1, 1, 1]], rtol=1e-13)
    assert_allclose(punpck(V)[0], np.convolve([4, 1], [7, -2, 1]), rtol=1e-13)
    assert_allclose(punpck(raddint(*G, 1, 1, "coprime")[0]), [[3, 1]], rtol=1e-13)
