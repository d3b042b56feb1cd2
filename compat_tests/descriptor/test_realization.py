"""From rational matrices to minimal realizations and back, against exact arithmetic."""

import math

import numpy as np
import pytest
from flint import fmpq
from numpy.polynomial.polynomial import polyfromroots
from numpy.testing import assert_allclose

from compat_tests.descriptor import oracle
from polytbx import (
    AccuracyWarning,
    PolytbxWarning,
    SingularError,
    dss2rat,
    ginv,
    minreal,
    rat2dss,
    s,
    ss,
    tf,
    tfdata,
    zpk,
)
from polytbx.core.descriptor.conversion.realization import realize, transfer
from polytbx.core.polynomial.layout import entry_degrees, leading_entries
from polytbx.core.types import Rational, System

FAMILIES = {
    "usual": ((3, 3), oracle.USUAL, {}),
    "repeated": ((3, 3), oracle.USUAL, {"pool": 2, "most": 5}),
    "large": ((5, 5), oracle.USUAL, {"pool": 5, "most": 3}),
    "spread": ((3, 3), oracle.SPREAD, {"pool": 4, "most": 3}),
    "close": ((3, 3), oracle.CLOSE, {"most": 3}),
    "improper": ((3, 2), oracle.USUAL, {"excess": 3}),
}
UNITS = [(1.0, 1.0), (2.0**8, 2.0**30), (2.0**-8, 2.0**-30)]


def assert_same_coefficients(got, wanted, tolerance):
    """Each is right relative to itself, so zeros are exact and degrees true."""
    lead = leading_entries(wanted.den)
    for P, Q in zip(got, wanted, strict=True):
        assert_allclose(P, Q / lead, rtol=tolerance, atol=0)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("family", FAMILIES)
def test_there_and_back(family, seed):
    shape, factors, options = FAMILIES[family]
    exact = oracle.plant(np.random.default_rng(seed), shape, factors, **options)
    unit, gain = UNITS[seed % 3]
    G = oracle.rounded(exact, unit, gain)
    system = realize(G)
    assert np.linalg.matrix_rank(system.E) == oracle.mcmillan_degree(exact)
    for point in (0.02, 0.37, 11.0):
        got = oracle.value(system, point * unit) / gain
        assert oracle.distance(got, oracle.exact_value(exact, point)) < 1e-9
    assert_same_coefficients(transfer(system), G, 1e-7)


@pytest.mark.parametrize(
    ("zeros", "poles"),
    [
        ([], [-1] * 5 + [-1e4]),
        ([-1e-5] * 3, [-1] * 4),
        ([], [-1e-5] * 3),
        ([-1], [-1000] * 6),
        ([-1000] * 6, []),
        ([], -(10.0 ** np.arange(-4, 5))),
        ([-1 - 1e-8], [-1, -2]),
        ([], -np.arange(1, 16)),
        ([0, 0], [1j, -1j] * 3),
        ([-3] * 5, [-1e3, 0]),
        ([-1e-9], [-1, -2]),
        ([-1e9], [0, -1]),
        ([], [0] * 20),
        ([-2], [-1e-3] * 3 + [-1e3] * 3),
    ],
)
def test_small_coefficients_and_weak_modes_survive(zeros, poles):
    G = Rational(*(polyfromroots(roots).real[:, None, None] for roots in (zeros, poles)))
    assert_same_coefficients(transfer(realize(G)), G, 1e-10)


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("states", [3, 8, 14])
def test_a_computed_common_denominator_is_recognized(states, kind):
    """Each residue has rank 1, but only to within the rounding of the coefficients."""
    G = oracle.random_system(np.random.default_rng(states), states, 3, 2, kind)
    H = realize(transfer(G))
    assert len(H.A) == states and np.iscomplexobj(H.A) == (kind is complex)
    assert oracle.distance(oracle.value(H, 1j), oracle.value(G, 1j)) < 1e-9


def test_poles_beyond_recognition_bring_a_warning_and_right_values():
    G = oracle.random_system(np.random.default_rng(1), 30, 2, 2)
    with pytest.warns(PolytbxWarning, match="may not be minimal"):
        H = realize(transfer(G))
    assert oracle.distance(oracle.value(H, 1j), oracle.value(G, 1j)) < 1e-8


def test_nearly_dependent_residues_count_unless_a_tolerance_is_given():
    N = [[1, 1], [1, 1 + 1e-9]]
    assert [len(rat2dss(N, s + 1, *tol)[0]) for tol in ((), (1e-6,))] == [2, 1]


@pytest.mark.parametrize("seed", range(8))
def test_a_rotation_leaves_no_noise_coefficients(seed):
    rng = np.random.default_rng(seed)
    G = oracle.rounded(oracle.plant(rng, (2, 2), excess=seed % 3))
    assert_same_coefficients(transfer(oracle.rotated(rng, realize(G))), G, 1e-8)


def test_an_entry_that_cancels_is_zero_over_one():
    G = System(np.diag([-1.0, -2, 0]), np.eye(3), np.eye(3), np.zeros((3, 3)), np.eye(3))
    num, den = transfer(oracle.rotated(np.random.default_rng(0), G))
    assert (entry_degrees(num) == np.eye(3) - 1).all() and (entry_degrees(den) == np.eye(3)).all()
    assert den[0, 2, 2] == 0


def test_a_motor_gains_no_false_zeros():
    """The model of python-control's issue 1068."""
    N, D = dss2rat([[0, 1, 0], [0, 0, 1e4], [0, -1, -1e3]], [[0], [0], [1e3]], [[1, 0, 0]], 0)
    assert_allclose(N[0], [1e7, 0], rtol=1e-13)
    assert_allclose(D[0], [0, 1e4, 1e3, 1, 3], rtol=1e-13)


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0), (2, 3)])
def test_constants_need_no_states(shape):
    A, B, C, D, _ = system = rat2dss(np.full(shape, 3.0), 2)
    assert (A.shape, B.shape, C.shape) == ((0, 0), (0, shape[1]), (shape[0], 0))
    assert np.array_equal(D, np.full(shape, 1.5))
    assert np.array_equal(transfer(System(*system)).num[0], D)


def test_a_singular_pencil_has_no_transfer_matrix():
    with pytest.raises(SingularError, match="pencil"):
        dss2rat(np.diag([1.0, 0]), np.ones((2, 1)), np.ones((1, 2)), 0, np.diag([1.0, 0]))


def test_an_improper_row_with_a_fast_pole_stays_exact():
    """Its polynomial part and its residue would cancel to twelve digits at low frequencies."""
    x = oracle.s
    exact = [[(x**4 + x + 1, x + 1024), (x**2 + 3, x + 1)]]
    G = realize(oracle.rounded(exact))
    assert np.linalg.matrix_rank(G.E) == oracle.mcmillan_degree(exact)
    assert oracle.distance(oracle.value(G, 0.37), oracle.exact_value(exact, 0.37)) < 1e-13


def test_accuracy_comes_before_the_least_order():
    exact = [[(a * b * (oracle.s**5 + 1), oracle.s + 8192) for a in (1, 3)] for b in (1, 7)]
    with pytest.warns(PolytbxWarning, match="hidden modes remain|may not be minimal"):
        G = realize(oracle.rounded(exact))
    assert oracle.distance(oracle.value(G, 0.37), oracle.exact_value(exact, 0.37)) < 1e-8


def test_coefficients_that_underflow_are_refused():
    with pytest.raises(OverflowError, match="range"):
        dss2rat(1e-150 * np.diag([1.0, 2, 3]), np.ones((3, 1)), np.ones((1, 3)), 0)


def test_a_constant_column_beside_stiff_ones_stays_constant():
    num = [[[-5, -3, -4], [1], [-5, -2, -5]], [[3, 5], [-2], [1]]]
    den = [[[1, 1000], [1], [1, 2, 2049, 2048, 1048576]], [[64, 64001, 1000], [1], [1]]]
    G = realize(tf(num, den).rational())
    assert not G.B[:, 1].any()
    assert G.D[:, 1].tolist() == [1, -2]


def spread_improper(seed):
    shape = (3, 2) if seed % 2 else (2, 2)
    rng = np.random.default_rng(seed)
    return oracle.rounded(oracle.plant(rng, shape, oracle.SPREAD, pool=4, most=3, excess=2))


@pytest.mark.filterwarnings("ignore:hidden modes remain", "ignore:the realization may not")
@pytest.mark.parametrize("seed", [9, 15, 26, 28])
def test_improper_matrices_with_spread_poles_come_back_in_lowest_terms(seed):
    G = spread_improper(seed)
    assert_same_coefficients(transfer(realize(G)), G, 1e-7)


@pytest.mark.parametrize("seed", [7, 21])
def test_a_small_entry_that_the_least_order_spoils_brings_a_warning(seed):
    with pytest.warns(AccuracyWarning, match="small entry"):
        realize(spread_improper(seed))


def test_long_chains_of_shared_lags_get_the_least_order():
    """Their partial fractions would cancel to no digits at high frequencies."""
    lags = [fmpq(int(t), 100) * oracle.s + 1 for t in np.geomspace(20, 5000, 16)]
    dens = [[lags[:8], lags[4:12]], [lags[8:], lags[2:6] + lags[12:]]]
    exact = [[(oracle.s**0, math.prod(den)) for den in row] for row in dens]
    G = realize(oracle.rounded(exact))
    assert len(G.A) == oracle.mcmillan_degree(exact)
    assert oracle.distance(oracle.value(G, 0.37), oracle.exact_value(exact, 0.37)) < 1e-10


@pytest.mark.parametrize(("num", "den"), [([1], [1e200, 1e-200]), ([1e200, 1e-200], [1])])
def test_a_realization_out_of_range_is_refused(num, den):
    with pytest.raises(OverflowError, match="range"):
        realize(Rational(*(np.reshape(p, (-1, 1, 1)).astype(float) for p in (num, den))))


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_extreme_poles_within_range_survive(size):
    G = Rational(np.full((1, 1, 1), size), np.reshape([size, 1], (2, 1, 1)))
    assert_same_coefficients(transfer(realize(G)), G, 1e-13)


@pytest.mark.parametrize("pole", [1e-17, 1e-20, 1e-36, 1e-200])
def test_the_feedthrough_survives_beside_a_pole_that_is_almost_zero(pole):
    G = ss(-pole, 1, 1, 1)
    for model in (tf(G), zpk(G)):
        assert_allclose(np.vstack(tfdata(model, "v")), [[1, 1], [1, pole]], rtol=1e-12)


def test_a_feedthrough_at_rounding_level_does_not_spoil_the_zeros():
    Q = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    G = ss(1 / ((s + 1) * (s + 2) * (s + 3)))
    assert_allclose(zpk(ss(Q.T @ G.A @ Q, Q.T @ G.B, G.C @ Q, 1e-17))(1), 1 / 24, rtol=1e-9)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("G", "H", "states"),
    [(1 / s, s + 0.3, 1), (s**2 / (s + 2), 1 / (s + 1), 2), (s**2 / (s + 2), s, 4)],
)
def test_products_with_improper_factors_reduce_cleanly(G, H, states):
    reduced = minreal(ss(G) * ss(H))
    assert len(reduced.A) == states
    for model in (tf(reduced), zpk(reduced)):
        assert_allclose(np.vstack(tfdata(model, "v")), np.vstack(tfdata(tf(G * H), "v")), 1e-12)


def test_a_zero_at_the_origin_that_the_pattern_of_the_matrices_implies_is_exact():
    g = (s + 0.3) / (s * (s - 0.5))
    num, _ = tfdata(tf(ginv(ss(tf([[g, s / (s + 3)], [1, g]]))))[0, 0], "v")
    assert_allclose(num.ravel(), [0, -1, -2.8, 0.75, 0.45, 0], rtol=1e-12)
