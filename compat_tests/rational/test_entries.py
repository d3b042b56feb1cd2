"""Sums, products, inverses and loops, entry by entry, against exact arithmetic."""

import numpy as np
import pytest
from numpy.linalg import LinAlgError
from numpy.polynomial.polynomial import polyfromroots
from numpy.testing import assert_allclose, assert_array_equal

from compat_tests.exact import rounded_matrix
from compat_tests.rational import oracle
from compat_tests.rational.oracle import assert_entries, dense, exact, in_units, plants
from polytbx import AccuracyWarning, ppck, punpck, radd, rfeedback, rinv, rmul, rred, rsens, rsub
from polytbx.formats.packed import pack, unpack

METHODS = [("def", 1e-12), ("int", 1e-10)]
GAINS = [1.0, 2.0**-8]  # whole numbers take a route of their own
UNITS = [(1.0, 1.0), (2.0**8, 2.0**30), (2.0**-8, 2.0**-30)]


def scalar(coefficients):
    return ppck(coefficients, len(coefficients) - 1)


@pytest.mark.parametrize(("method", "tolerance"), METHODS)
@pytest.mark.parametrize(("size", "degree"), [(2, 4), (2, 9), (2, 15), (1, 40), (5, 3)])
@pytest.mark.parametrize("gain", GAINS)
def test_sums_beyond_the_papers_limits(size, degree, method, tolerance, gain):
    rng = np.random.default_rng(degree)
    G, H = (in_units(dense(rng, size, size, degree), 1.0, gain) for _ in range(2))
    assert_entries(radd(*G, *H, method), oracle.plus(exact(G), exact(H)), tolerance)


@pytest.mark.parametrize(("method", "tolerance"), METHODS)
@pytest.mark.parametrize(("size", "degree"), [(1, 12), (2, 4), (3, 2)])
@pytest.mark.parametrize("gain", GAINS)
def test_products_beyond_the_papers_limits(size, degree, method, tolerance, gain):
    rng = np.random.default_rng(degree)
    G, H = dense(rng, size, size + 1, degree), dense(rng, size + 1, size, degree)
    G = in_units(G, 1.0, gain)
    assert_entries(rmul(*G, *H, method), oracle.times(exact(G), exact(H)), tolerance)


@pytest.mark.parametrize("seed", range(4))
def test_whole_numbers_are_rounded_once(seed):
    rng = np.random.default_rng(seed)
    for G, H in (plants(rng, (3, 3), (3, 3)), [dense(rng, 5, 5, 2) for _ in range(2)]):
        for macro, operation in ((radd, oracle.plus), (rmul, oracle.times)):
            wanted = operation(exact(G), exact(H))
            for k, P in enumerate(macro(*G, *H)):
                assert_array_equal(P, pack(rounded_matrix([[e[k] for e in row] for row in wanted])))


def test_whole_numbers_whose_sum_outgrows_a_float():
    G, H = (dense(np.random.default_rng(5), *shape, 2) for shape in ((1, 12), (12, 1)))
    assert_entries(rmul(*G, *H), oracle.times(exact(G), exact(H)), 1e-12)


@pytest.mark.parametrize(("method", "tolerance"), METHODS)
@pytest.mark.parametrize(("time", "gain"), UNITS)
@pytest.mark.parametrize("seed", range(4))
def test_shared_poles_cancel_in_any_units(seed, time, gain, method, tolerance):
    G, H = (in_units(M, time, gain) for M in plants(np.random.default_rng(seed), (2, 2), (2, 2)))
    g, h = exact(G), exact(H)
    assert_entries(radd(*G, *H, method), oracle.plus(g, h), tolerance, time)
    assert_entries(rsub(*G, *H, method), oracle.plus(g, h, -1), tolerance, time)
    assert_entries(rmul(*G, *H, method), oracle.times(g, h), tolerance, time)


@pytest.mark.parametrize(("method", "tolerance"), METHODS)
def test_a_sum_that_undoes_a_difference(method, tolerance):
    G, H = plants(np.random.default_rng(7), (2, 3), (2, 3))
    assert_entries(radd(*rsub(*G, *H), *H, method), exact(G), tolerance)
    assert_entries(rsub(*G, *G, method), [[oracle.ZERO] * 3] * 2, 0)


@pytest.mark.parametrize(("points", "tolerance"), [("real", 1e-9), ("chebyshev", 1e-9)])
def test_other_points_give_the_same_entries(points, tolerance):
    G, H = plants(np.random.default_rng(3), (2, 2), (2, 2))
    assert_entries(radd(*G, *H, "int", points), oracle.plus(exact(G), exact(H)), tolerance)


def test_real_points_warn_where_they_fail():
    rng = np.random.default_rng(0)
    with pytest.warns(AccuracyWarning, match="interpolant"):
        radd(*dense(rng, 1, 1, 25), *dense(rng, 1, 1, 25), "int", "real")


@pytest.mark.parametrize("method", ["def", "int"])
def test_complex_poles_cancel(method):
    a, b = 1 + 2j, -3 + 1j
    G = scalar([1 + 1j]), scalar(polyfromroots([a, b]))
    N, D = rmul(*G, scalar([-a, 1]), scalar([2j, 1]), method)
    assert_allclose(punpck(N), [[1 + 1j]], rtol=1e-13)
    assert_allclose(punpck(D)[0], polyfromroots([b, -2j]), rtol=1e-13)


@pytest.mark.parametrize("method", ["def", "int"])
def test_a_scalar_goes_with_every_entry(method):
    G, k = plants(np.random.default_rng(1), (2, 3), (1, 1))
    [[entry]] = exact(k)
    scaled = [oracle.times([[entry]], [row])[0] for row in exact(G)]
    assert_entries(rmul(*k, *G, method), scaled, 1e-12)
    assert_entries(rmul(*G, *k, method), scaled, 1e-12)
    assert_entries(radd(*G, *k, method), oracle.plus(exact(G), [[entry] * 3] * 2), 1e-12)


@pytest.mark.parametrize("method", ["def", "int"])
def test_empty_matrices(method):
    wide, tall = (np.ones((0, 2)),) * 2, (np.ones((2, 0)),) * 2
    assert unpack(radd(*tall, *tall, method)[0], "N").shape == (1, 2, 0)
    assert_entries(rmul(*tall, *wide, method), [[oracle.ZERO] * 2] * 2, 0)


@pytest.mark.parametrize("root", [-1e-5, -1000.0])
def test_small_true_coefficients_survive(root):
    den = polyfromroots([root] * 5)
    N, D = rred(scalar(polyfromroots([root, root, 3 * root])), scalar(den))
    assert_allclose(punpck(N)[0], [-3 * root, 1], rtol=1e-12)
    assert_allclose(punpck(D)[0], polyfromroots([root] * 3), rtol=1e-12)


def test_a_near_factor_cancels_only_on_request():
    G = scalar(polyfromroots([-1 - 1e-9, -3])), scalar(polyfromroots([-1, -2]))
    assert_array_equal(rred(*G)[1], G[1])
    assert_allclose(punpck(rred(*G, 1e-7)[1]), [[2, 1]], rtol=1e-7)


@pytest.mark.parametrize(("time", "gain"), UNITS)
@pytest.mark.parametrize("seed", range(4))
def test_inverse(seed, time, gain):
    G = in_units(*plants(np.random.default_rng(seed), (3, 3)), time, gain)
    assert_entries(rinv(*G), oracle.inverse(exact(G)), 1e-12, time)


@pytest.mark.parametrize("sign", [-1, 1])
@pytest.mark.parametrize("seed", range(4))
def test_loops(seed, sign):
    G, H = plants(np.random.default_rng(seed), (2, 1 + seed % 2), (1 + seed % 2, 2))
    loop = oracle.times(exact(G), exact(H))
    S = oracle.inverse(oracle.plus(oracle.identity(2), loop, -sign))
    assert_entries(rfeedback(*G, *H, sign), oracle.times(S, exact(G)), 1e-12)
    NS, DS, NT, DT = rsens(*G, *H, sign)
    assert_entries((NS, DS), S, 1e-12)
    assert_entries((NT, DT), oracle.times(loop, S), 1e-12)


def test_a_small_loop_gain_keeps_its_digits():
    NT, DT = rsens(2.0**-60, scalar([1, 1]), 1, 1)[2:]
    assert_allclose(punpck(NT), [[2.0**-60]], rtol=1e-15)
    assert_allclose(punpck(DT), [[1, 1]], rtol=1e-15)


def test_no_inverse_and_no_loop():
    with pytest.raises(LinAlgError, match="2-by-2, with rank 1"):
        rinv([[1, 2], [2, 4]], scalar([1, 1]))
    with pytest.raises(LinAlgError, match="1-by-2"):
        rinv([1, 2], 1)
    with pytest.raises(LinAlgError, match="return difference"):
        rfeedback(1, 1, 1, 1, 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: radd([1, 2], [1, 1], [1, 2, 3], 1), "G is 1-by-2, H is 1-by-3"),
        (lambda: rmul([1, 2], 1, [1, 2], 1), "a row for each column"),
        (lambda: radd([1, 2], [1, 2, 3], 1, 1), "NG is 1-by-2 but DG is 1-by-3"),
        (lambda: radd(1, 1, [1, 2], pack(np.array([[[1.0, 0]]]))), r"DH has a zero.*\(1,2\)"),
        (lambda: radd(1, 1, 1, 1, "fast"), "unknown option 'fast'"),
        (lambda: radd(1, 1, 1, 1, "def", "real"), "does not use"),
        (lambda: rfeedback(1, 1, 1, 1, 2), "sign must be 1 or -1"),
        (lambda: rsens([1, 2], 1, [1, 2], 1), "transpose of G"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
