"""Ranks, zeros, null spaces and primeness, with each degree checked in exact arithmetic."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyfromroots

import polytbx as pt
from compat_tests.algebra.planted import invariant_degrees
from compat_tests.algebra.support import (
    assert_coefficients,
    assert_column_reduced,
    assert_product,
    call,
    cases,
    degrees,
    diagonal,
    every_kind,
)
from compat_tests.exact import exact_matrix, kernel_degrees, random_matrix
from compat_tests.plain import from_entries, joined, product
from polytbx import s


@every_kind
def test_rank_null_space_and_zero_count(kind):
    for exact, P, rank in cases(kind, 8):
        assert call("prank", P) == call("prank", P, "syl") == rank
        assert len(call("proots", P)) == sum(invariant_degrees(exact))
        if nullity := P.shape[2] - rank:
            Z = call("pnull", P)
            assert degrees(Z).max(axis=0).tolist() == kernel_degrees(exact)
            assert_product([P, Z], np.zeros((1, P.shape[1], nullity)))
            assert_column_reduced(Z)


@pytest.mark.parametrize(("m", "n", "degree"), [(2, 3, 2), (3, 7, 3), (6, 7, 4)])
def test_generic_minimal_indices(m, n, degree):
    P = random_matrix(np.random.default_rng(0), m, n, degree)
    Z = call("pnull", P)
    assert degrees(Z).max(axis=0).tolist() == kernel_degrees(exact_matrix(P))
    assert_product([P, Z], np.zeros((1, m, n - m)))
    np.testing.assert_allclose(np.linalg.norm(Z, axis=(0, 1)), 1)


@pytest.mark.parametrize("seed", range(8))
def test_null_vector_of_roots_spread_over_ten_decades(seed):
    common, a, b = -(10 ** np.random.default_rng(seed).uniform(-5, 5, (3, 3)))
    Z = call("pnull", from_entries([[polyfromroots([*common, *p]) for p in (a, b)]]))
    assert_coefficients(Z / Z[-1, 0], from_entries([[polyfromroots(b)], [-polyfromroots(a)]]), 1e-7)


def test_the_null_space_in_the_toolbox_manual():
    Z = pt.pnull([[1, s, s**2], [1 + s, s, 1 - s]])
    assert np.all([[s - s**2 - s**3], [-1 + s + s**2 + s**3], [-(s**2)]] == Z * 8**0.5)
    assert pt.pnull([[1, s, s**2], [1 + s, s, 1 - s]], 2).shape == (3, 0)


@every_kind
def test_minimal_basis_spans_the_columns_and_has_no_zeros(kind):
    for exact, P, rank in cases(kind, 6):
        B, r = call("minbasis", P, nargout=2)
        assert r == B.shape[2] == rank == call("prank", joined([B, P], 2), 1e-12)
        left = kernel_degrees([list(row) for row in zip(*exact, strict=True)])
        assert degrees(B).max(axis=0).sum() == sum(left)


@pytest.mark.parametrize("method", [(), ("det",)])
def test_widely_spread_zeros(method):
    zeros = np.array([[-1e9, -1.0], [-1e4, -1e-9], [3e-4, 0]])
    P = product(np.eye(3)[None] + 0.3, diagonal([polyfromroots(pair) for pair in zeros]))
    got = np.sort(call("proots", P, *method).ravel())
    np.testing.assert_allclose(got, np.sort(zeros.ravel()), rtol=1e-10)


def test_crowded_zeros_come_from_the_pencil():
    Q = np.linalg.qr(np.random.default_rng(0).standard_normal((30, 30)))[0]
    got = call("proots", np.stack([Q @ np.diag(np.arange(1.0, 31)) @ Q.T, np.eye(30)]))
    np.testing.assert_allclose(got.ravel(), -np.arange(30.0, 0, -1), rtol=1e-12)


def test_zeros_at_infinity_and_in_the_other_variable():
    assert pt.proots([[1, s**2], [0, 1]], "all").ravel().tolist() == [np.inf] * 2
    assert pt.proots([[s, 0], [0, 1]], "all").ravel().tolist() == [0]
    assert pt.proots(1 + 1e-6 * s, 1e-4).size == 0
    assert pt.proots(1 - 0.5 * pt.zi) == 2 and pt.proots(1 - 0.5 * pt.zi, "z") == 0.5


def test_primeness():
    assert pt.isprime([[s], [s + 1]]) and not pt.isprime([[s], [s + 1]], "l")
    assert np.isnan(pt.isprime([[s, s], [1, 1]], nargout=2)[1])
    assert pt.isprime([[s + 1, s**2 - 1]], nargout=2)[1] == pytest.approx(-1)


@pytest.mark.parametrize(("m", "n"), [(1, 2), (2, 4), (3, 1)])
@pytest.mark.parametrize("unit", [1, 256j])
def test_completion(m, n, unit):
    Q = random_matrix(np.random.default_rng(0), m, n, 2) * unit ** np.arange(3)[:, None, None]
    U, V = call("complete", Q, nargout=2)
    assert (U[:3, :m, :n] == Q).all()
    assert_product([U, V], np.eye(max(m, n))[None])
    with pytest.raises(np.linalg.LinAlgError, match="not prime"):
        call("complete", product(Q, np.stack([np.eye(n)] * 2)))


def test_the_roots_of_a_long_polynomial_bring_no_warning():
    p = random_matrix(np.random.default_rng(0), 1, 1, 300)
    assert call("proots", p).sum() == pytest.approx(-p[-2].item() / p[-1].item())
