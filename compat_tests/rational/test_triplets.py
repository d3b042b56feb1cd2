"""Theorems 1 and 2 recover the matrices that their data came from."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval
from numpy.testing import assert_allclose

from compat_tests.exact import random_matrix
from polytbx import NoSolutionError, PolytbxWarning, SingularError, pinterp, punpck, ratinterp
from polytbx.formats.packed import unpack


def with_degrees(rng, rows, degrees):
    P = random_matrix(rng, rows, len(degrees), max(degrees))
    return P * (np.arange(len(P))[:, None, None] <= np.array(degrees))


def applied(P, s, a):
    return np.einsum("ijk,jk->ik", polyval(s, P), a)


def circle(count):
    return np.exp(2j * np.pi * (np.arange(count) + 0.3) / count)


@pytest.mark.parametrize("time", [1.0, 2.0**8, 2.0**-8])
@pytest.mark.parametrize("spare", [0, 5])
def test_theorem_1(spare, time):
    rng, degrees = np.random.default_rng(spare), [4, 0, 2]
    Q = with_degrees(rng, 2, degrees)
    Q[1, 0, 0] = Q[4, 1, 0] = 0
    Q /= time ** np.arange(5)[:, None, None]
    s, a = time * circle(9 + spare), rng.standard_normal((3, 9 + spare))
    found = unpack(pinterp(s, a, applied(Q, s, a), degrees), "Q")
    assert found.dtype == float
    assert_allclose(found, Q, rtol=1e-12)


def test_a_degree_that_is_too_high_leaves_no_noise():
    s = np.linspace(-1, 1, 7)
    assert_allclose(punpck(pinterp(s, [], 0.1 + 0.7 * s**2, 6)), [[0.1, 0, 0.7]], rtol=1e-13)


def fraction_data(seed, spare=0):
    rng, degrees = np.random.default_rng(seed), [1, 2, 2, 2, 1]
    V, W = with_degrees(rng, 2, degrees[:3]), with_degrees(rng, 2, degrees[3:])
    W[2, :, 0], W[1, :, 1] = [1, 0], [0, 1]
    s = circle(sum(degrees) + 3 + spare)
    a = rng.standard_normal((3, len(s)))
    b = np.linalg.solve(np.moveaxis(polyval(s, W), -1, 0), applied(V, s, a).T[..., None])
    return (s, a, b[..., 0].T, degrees), W, V


@pytest.mark.parametrize("seed", range(3))
def test_theorem_2(seed):
    data, W, V = fraction_data(seed, spare=seed)
    for found, wanted in zip(ratinterp(*data), (W, V), strict=True):
        assert_allclose(unpack(found, "the result"), wanted, rtol=1e-9)


def test_constraints_replace_the_leading_identity():
    """W(0) = I picks the coefficients 8 and 11 of [V, −W]."""
    data, W, V = fraction_data(4)
    WL, VL = ratinterp(*data, np.eye(13)[:, [8, 11]], -np.eye(2))
    assert_allclose(W[0] @ unpack(WL, "WL"), W, atol=1e-9)
    assert_allclose(W[0] @ unpack(VL, "VL"), V, atol=1e-9)


def test_a_constraint_replaces_a_point():
    """(6 + 0s) / (2 + s) from two values, and the constraint that it is strictly proper."""
    WL, VL = ratinterp([0, 1], [], [3, 2], [1, 1], [[0], [1], [0], [0]], 0)
    assert_allclose(punpck(WL), [[2, 1]])
    assert_allclose(punpck(VL), [[6]])


def test_an_unattainable_value_is_reported():
    with pytest.warns(PolytbxWarning, match="singular at 2"):
        ratinterp([0, 1, 2], [], [1, 1, 5], [1, 1])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([0, 1, 1], [], [1, 2, 2], 2), SingularError, "rank 2"),
        (([0, 1], [], [1, 2], 2), SingularError, "3 unknown"),
        (([0, 1, 2], [], [1, 2, 4], 1), NoSolutionError, "misfit"),
        (([0, 1], [], [1, 2, 3], 1), ValueError, "a column for each point"),
        (([0, 1], [1, 0], [1, 2], 1), ValueError, "column 2 of a is zero"),
        (([0, 1], [], [1, 2], [1, 1]), ValueError, "one for each column"),
    ],
)
def test_bad_data_are_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        pinterp(*arguments)
