"""Division, common divisors and common multiples."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyfromroots

import polytbx as pt
from compat_tests.algebra.planted import disguised, invariant_degrees
from compat_tests.algebra.support import (
    assert_coefficients,
    assert_product,
    assert_unimodular,
    call,
    cases,
    degrees,
    diagonal,
    every_kind,
)
from compat_tests.exact import (
    exact_adjugate,
    exact_determinant,
    exact_matrix,
    exact_product,
    random_matrix,
    rounded_matrix,
)
from compat_tests.plain import T, from_entries, joined, product
from polytbx import s

both_sides = pytest.mark.parametrize("flip", [lambda P: P, T], ids=["left", "right"])


@every_kind
@both_sides
def test_division_leaves_a_strictly_proper_remainder(kind, flip):
    name = "rdiv" if flip is T else "ldiv"
    for exact, _, rank in cases(kind, 5, square=True):
        if rank == len(exact):
            rng = np.random.default_rng(rank)
            given = [rounded_matrix(exact), random_matrix(rng, rank, 2, 5)]
            D, N = np.split(disguised(rng, joined(given, 2), kind), [rank], axis=2)
            Q, R = map(flip, call(name, flip(N), flip(D), nargout=2))
            assert_product([joined([D, np.eye(rank)[None]], 2), joined([Q, R], 1)], N)
            solved = exact_product(exact_adjugate(exact), exact_matrix(given[1]))
            wanted = rounded_matrix(
                [[p // exact_determinant(exact) for p in row] for row in solved]
            )
            assert (degrees(Q) == degrees(wanted)).all() and degrees(R).max() < degrees(D).max()
            if kind in ("repeated", "spread"):
                assert_product([Q], wanted, 1e-7)  # Q is that sensitive to a spread D


def test_an_exact_quotient_survives_large_roots_of_the_divisor():
    D, Q = (from_entries([[polyfromroots(z)]]) for z in ([-1e3 / 3] * 4, [-1e-3 / 7] * 3))
    got, R = call("ldiv", product(D, Q), D, nargout=2)
    assert not R.any()
    assert_coefficients(got, Q, 1e-13)


def test_a_singular_divisor_gives_nan_or_a_quotient():
    Q, R = pt.ldiv([[s**2], [1]], [[s, s], [s, s]])
    assert np.isnan(Q).all() and np.isnan(R).all() and Q.shape == R.shape == (2, 1)
    Q, R = pt.ldiv([[s**2 + 1], [s**2]], [[s, s], [s, s]])
    assert np.all([[s, s], [s, s]] * Q + R == [[s**2 + 1], [s**2]]) and R.deg == 0


@every_kind
@both_sides
@pytest.mark.parametrize("method", ["syl", "gau"])
def test_greatest_divisor(kind, flip, method):
    for exact, P, rank in cases(kind, 4):
        parts = [flip(column) for column in np.split(P, P.shape[2], axis=2)]
        G, U = map(flip, call("grd" if flip is T else "gld", *parts, method, nargout=2))
        assert G.shape[2] == rank
        assert_product([P, U], np.pad(G, [(0, 0), (0, 0), (0, P.shape[2] - rank)]))
        assert_unimodular(U)
        if rank == P.shape[1]:
            assert degrees(G).max(axis=0).sum() == sum(invariant_degrees(exact))


@pytest.mark.parametrize(("rows", "degree"), [(1, 10), (2, 4)])
@pytest.mark.parametrize("seed", range(3))
def test_a_large_repeated_zero_is_not_lost_at_infinity(rows, degree, seed):
    divisor = diagonal([polyfromroots([-5] * 4), [1, 1, 1]][:rows])
    P = product(divisor, random_matrix(np.random.default_rng(seed), rows, rows + 1, degree))
    wanted = invariant_degrees(exact_matrix(P))
    assert degrees(call("gld", P)).max(axis=0).sum() == sum(wanted)
    assert degrees(call("smith", P)).diagonal().tolist() == wanted


@both_sides
@pytest.mark.parametrize("unit", [1, 1 / 256, 1 + 1j])
def test_least_multiple(flip, unit):
    rng = np.random.default_rng(0)
    common = random_matrix(rng, 2, 2, 2)
    parts = [product(common, random_matrix(rng, 2, 2, 1)) for _ in range(3)]
    parts = [N * unit ** np.arange(4)[:, None, None] for N in parts]
    L, *cofactors = map(flip, call("llm" if flip is T else "lrm", *map(flip, parts), nargout=4))
    assert degrees(L).max(axis=0).sum() == 4 + 3 * 2
    for N, M in zip(parts, cofactors, strict=True):
        assert_product([N, M], L)


def test_gcd_and_lcm_of_entries():
    P = pt.pol([[s**2 - 1, 2 * s], [3 * s + 3, s**2]])
    g, Q = pt.pgcd(P, nargout=2)
    assert np.all(g == [[s + 1, s]]) and np.all([[s - 1, 2], [3, s]] == Q)
    assert np.all(pt.pgcd(P, 2) == [[1], [1]])
    assert np.all(pt.plcm(P) == [[s**2 - 1, s**2]])


def test_a_tolerance_admits_a_near_factor():
    a, b = (s + 1) * (s + 2), (s + 1 + 1e-7) * (s + 3)
    assert [pt.gld(a, b).deg, pt.gld(a, b, 1e-6).deg, pt.grd(a, b, "1e-6").deg] == [0, 1, 1]
