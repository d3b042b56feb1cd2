"""The packed format, and the version 1 commands on it."""

import numpy as np
import pytest
from numpy import inf, nan
from numpy.polynomial.polynomial import polyfromroots
from numpy.testing import assert_allclose, assert_array_equal

import polytbx as pt
from compat_tests.exact import exact_matrix, exact_product, random_matrix, rounded_matrix
from polytbx.formats.packed import pack, unpack


def test_the_layout_is_that_of_the_papers_footnote():
    P = np.array([[[1.0, 2], [3, 4]], [[5, 6], [7, 8]]])
    assert_array_equal(pack(P), [[1, 2, 5, 6, 1], [3, 4, 7, 8, 0], [0, 0, 0, 0, nan]])


@pytest.mark.parametrize("unit", [1, 1 - 2j])
@pytest.mark.parametrize("shape", [(1, 1, 0), (2, 3, 4), (3, 1, 1), (0, 2, 0), (2, 0, 0)])
def test_round_trip(shape, unit):
    P = unit * random_matrix(np.random.default_rng(0), *shape)
    assert_array_equal(unpack(pack(P), "P"), P, strict=True)
    assert_array_equal(pt.ppck(*pt.punpck(pack(P), nargout=2)), pack(P))


@pytest.mark.parametrize("degree", [0, -inf])
def test_zero_has_either_degree(degree):
    assert pt.pinfo([[0, 0, degree], [0, 0, nan]]) == ("poly", 1, 2, -inf)


def test_plain_matrices():
    assert pt.pinfo([[1, 2]]) == ("cons", 1, 2, 0)
    assert pt.pinfo([])[0] == "empt"
    assert_array_equal(pt.padd(1, [[1, 2]]), [[2, 3]])
    assert_array_equal(pt.psub(pt.ppck([1, 1], 1), pt.ppck([0, 1], 1)), [[1, 0], [0, nan]])


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ([[1, 2, 1], [0, 7, nan]], "B has a damaged border: its last row holds 7"),
        ([[1, 2, 1], [1, 2, 3], [0, 0, nan]], "last column holds 3"),
        ([[1, 2, 0.5], [0, 0, nan]], "not a whole number"),
        ([[1, 2, 2], [0, 0, nan]], "degree 2, which does not fit its width"),
        ([[1, 2, -inf], [0, 0, nan]], "not zero"),
        ([[1, 2, 1e6], [0, 0, nan]], "limit of 10,000"),
        ([[1, nan, 1], [0, 0, nan]], r"B has a NaN coefficient, at power 1 of entry \(1,1\)"),
        ([[inf, 2, 1], [0, 0, nan]], "an Inf coefficient"),
        ([[0, 0, nan], [1, 2, 1]], "not at the bottom right"),
        ([[nan, nan], [nan, nan]], "no solution"),
        ([[1, 2], [3]], "rows of different lengths"),
        (np.ones((2, 2, 2)), "3 dimensions"),
    ],
)
def test_damage_is_named(value, message):
    with pytest.raises(ValueError, match=message):
        pt.padd(1, value)


def test_arithmetic_is_exact_on_integers():
    rng = np.random.default_rng(1)
    A, B, C = (random_matrix(rng, *shape) for shape in [(2, 3, 2), (3, 2, 3), (2, 2, 5)])
    product = rounded_matrix(exact_product(exact_matrix(A), exact_matrix(B)))
    assert_array_equal(pt.pmul(pack(A), pack(B), np.eye(2)), pack(product))
    assert_array_equal(pt.padd(pack(product), pack(C), pack(C)), pack(product + 2 * C))
    assert_array_equal(pt.pscl(pack(A), -2), pack(-2 * A))
    assert_array_equal(pt.psel(pack(A), [2, 1], 3), pack(A[:, [1, 0], 2:]))
    assert_array_equal(pt.psel(pack(A), ":", [True, False, True]), pack(A[:, :, ::2]))


def test_transposes_by_their_values():
    P, z = pack((1 + 2j) * random_matrix(np.random.default_rng(2), 2, 3, 3)), 0.3 + 0.8j
    assert_allclose(pt.pval(pt.ptransp(P), z), pt.pval(P, z).T)
    assert_allclose(pt.pval(pt.cjg(P), z), pt.pval(P, -np.conj(z)).conj().T)


@pytest.mark.parametrize("root", [-1e-5, -1000.0])
def test_products_keep_small_coefficients(root):
    factor = pt.ppck([-root, 1], 1)
    assert_allclose(pt.punpck(pt.pmul(*[factor] * 6))[0], polyfromroots([root] * 6), rtol=1e-14)


def test_sums_leave_no_noise():
    total = pt.psub(pt.padd(pt.ppck([1, 0.1], 1), pt.ppck([0, 0.2], 1)), pt.ppck([0, 0.3], 1))
    assert pt.pinfo(total)[3] == 0


def test_pzero_is_absolute():
    assert_array_equal(pt.pzero(pt.ppck([1e-3, 1e9, 1e-5], 2), 1e-4), pt.ppck([1e-3, 1e9], 1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pt.ppck([1, 2, 3], 1), "3 columns"),
        (lambda: pt.ppck(pt.ppck([1, 2], 1), 1), "packed already"),
        (lambda: pt.pmul([1, 2], [1, 2]), r"1-by-2 \* 1-by-2"),
        (lambda: pt.psel([1, 2], 1, 3), "columns must be whole numbers from 1 to 2, not 3"),
        (lambda: pt.pscl(1, [1, 2]), "a must be a scalar"),
        (lambda: pt.pval([1, 2], [1, 2]), "must be a scalar"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_nargout():
    P = pt.ppck([1, 2], 1)
    assert pt.pinfo(P, nargout=1) == "poly"
    assert pt.pinfo(P, nargout=2) == ("poly", 1)
    with pytest.raises(TypeError, match="too many outputs"):
        pt.pinfo(P, nargout=5)
