"""``A X + B Y = C`` by the default method."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from compat_tests.equations.support import (
    assert_same,
    call,
    draw,
    exact_residual,
    from_roots,
    in_units,
    plus,
    scalar,
)
from compat_tests.plain import from_entries, product
from polytbx import PolytbxWarning, axbyc, s, xaybc, zi
from polytbx.core.polynomial.layout import column_degrees, entry_degrees, row_degrees, transpose
from polytbx.formats.packed import pack

NAN = np.nan


@pytest.mark.parametrize(
    ("options", "x", "y"),
    [
        ((), [8, -13, 15], [7, 12, 2]),
        (("minx",), [10], [5, -5, -15, -15]),
        (("miny",), [10, -15, 15], [5, 10]),
    ],
)
def test_results_printed_in_the_toolbox_manual(options, x, y):
    a, b = np.array([[1, 1, 1, 2], [0, 0, 0, NAN]]), np.array([[1, -1, 1], [0, 0, NAN]])
    c = np.array([[15, 0, 0, 0, 15, 4], [0, 0, 0, 0, 0, NAN]])
    for got, printed in zip(axbyc(a, b, c, *options), (x, y), strict=True):
        assert_allclose(got, [[*printed, len(printed) - 1], [*[0] * len(printed), NAN]], rtol=1e-15)


def test_unsolvable_call_printed_in_the_toolbox_manual():
    packed_s = np.array([[0, 1, 1], [0, 0, NAN]])
    with pytest.warns(PolytbxWarning, match="common divisor with the roots 0$"):
        assert_array_equal(axbyc(packed_s, packed_s, 1), [NAN, NAN])


def test_objects_keep_their_variable():
    x, y = axbyc(1 - zi, zi, 1)
    assert (x.var, y.var) == ("z^-1", "z^-1")
    assert (1 - zi) * x + zi * y == 1


@pytest.mark.parametrize("complex_", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_least_degree_then_least_norm(seed, complex_):
    rng = np.random.default_rng(seed)
    A, B, C = (draw(rng, 3, n, 3, complex_) for n in (3, 2, 2))
    X, Y, R, S = call(axbyc, A, B, C, nargout=4)
    assert_same(plus(product(A, X), product(B, Y)), C)
    assert_same(product(A, R), -product(B, S))
    assert max(len(X), len(Y)) == 5  # 5 (k + 1) unknowns first reach 3 (k + 4) equations at k = 4
    kernel = np.concatenate([R[:5, :, 0], S[:5, :, 0]], axis=1)  # the one null vector of degree 4
    overlap = np.einsum("ki,kij->j", kernel.conj(), np.concatenate([X, Y], axis=1))
    assert np.abs(overlap).max() < 1e-12 * np.abs(X).max()
    with pytest.warns(PolytbxWarning, match="of degree 3 or less"):
        assert np.isnan(call(axbyc, A, B, C, 3)[0]).all()
    for degree in (6, -1):
        X6, Y6 = call(axbyc, A, B, C, degree)
        assert_same(plus(product(A, X6), product(B, Y6)), C)
    X6, Y6 = call(axbyc, A, B, C, degree=6)
    assert np.hypot(*map(np.linalg.norm, (X6, Y6))) < np.hypot(*map(np.linalg.norm, (X, Y)))


@pytest.mark.parametrize("seed", range(3))
def test_miny_and_minx_stay_below_the_indices(seed):
    rng = np.random.default_rng(seed)
    A, B, C = draw(rng, 3, 3, 3), draw(rng, 3, 2, 2), draw(rng, 3, 2, 9)
    X, Y = call(axbyc, A, B, C, "miny")
    assert_same(plus(product(A, X), product(B, Y)), C, 1e-9)
    assert row_degrees(Y).tolist() == [4, 3]  # the order, 9, is 5 + 4
    assert_same(call(axbyc, B, A, C, "minx")[0], Y)
    assert_same(transpose(call(xaybc, *map(transpose, (A, B, C)), "miny")[1]), Y)


def test_miny_gives_each_column_its_own_least_degree():
    rng = np.random.default_rng(0)
    A, B = draw(rng, 2, 2, 3), draw(rng, 2, 1, 2)
    Y = from_entries([[[3], [1, 0, 2]]])
    found = call(axbyc, A, B, plus(product(A, draw(rng, 2, 2, 4)), product(B, Y)), "miny")[1]
    assert column_degrees(found).tolist() == [0, 2]
    assert_same(found, Y)


@pytest.mark.parametrize("seed", range(12))
def test_units_change_neither_verdict_nor_degree(seed):
    rng = np.random.default_rng(seed)
    divisor = draw(rng, 2, 2, 1) * np.pi  # so that the products are rounded
    A, B, C = (product(divisor, draw(rng, 2, n, 2)) for n in (2, 1, 2))
    rows, unit = 2.0 ** rng.integers(-30, 31, (2, 1)), 2.0 ** rng.integers(-8, 9)
    gain = 2.0 ** rng.integers(-30, 31)
    scaled = [in_units(P, unit) * rows for P in (A, B * gain, C, draw(rng, 2, 2, 3))]
    X, Y = (in_units(P, 1 / unit) for P in call(axbyc, *scaled[:3]))
    assert len(X) == len(call(axbyc, A, B, C)[0])
    assert_same(plus(product(A, X), product(B, Y * gain)), C, 1e-10)
    with pytest.warns(PolytbxWarning, match="common divisor"):
        assert np.isnan(call(axbyc, *scaled[:2], scaled[3])[0]).all()


def test_decoupled_equations_have_true_zeros():
    A = from_entries([[[1, 37.7, 350.7], [0]], [[0], [1, 25.3, 156.96]]])
    B = from_entries([[[12.8, 26.8], [0]], [[0], [-19.4]]])
    C = from_entries([[[1, 15, 75, 125, 3], [0]], [[0], [1, 15]]])
    for P in call(axbyc, A, B, C):
        assert not P[:, [0, 1], [1, 0]].any()


@pytest.mark.parametrize(
    ("a", "b", "c"),
    [
        (-(10.0 ** np.arange(-3, 4)), -3 * 10.0 ** np.arange(-3, 3), -2 * np.logspace(-3, 3, 13)),
        ([-1e-5] * 3, [-1000.0] * 6, [-1.0] * 8),
        ([0] * 4 + [-1] * 8, [-100] * 3, [-5] * 23),
    ],
)
@pytest.mark.filterwarnings("ignore::polytbx.AccuracyWarning")
def test_spread_roots_leave_every_coefficient_right(a, b, c):
    a, b, c = map(from_roots, (a, b, c))
    x, y = call(axbyc, a, b, c, "miny")
    assert entry_degrees(y) == len(a) - 2
    terms = plus(product(abs(a), abs(x)), product(abs(b), abs(y)))
    assert (abs(plus(product(a, x), product(b, y), -c)) <= 1e-14 * terms).all()


def test_cut_off_power_series_is_no_solution():
    with pytest.warns(PolytbxWarning, match="roots -100$"):
        assert np.isnan(axbyc(s + 100, (s + 100) * (s - 1), 1, 30)[0])


def test_common_root_that_rounding_has_split():
    a, b = scalar(0.513, -1.513, 1), scalar(-0.519048, -0.128952, 0.648)
    with pytest.warns(PolytbxWarning, match="roots 1$"):
        assert np.isnan(call(axbyc, a, b, scalar(0, 0.2432, -0.7497, 1))[0])


def test_tolerance_admits_inexact_data():
    a, b, c = (s + 1) * (s + 2), (s + 1) * (s + 3), s + 1 + 1e-10
    with pytest.warns(PolytbxWarning):
        assert np.isnan(axbyc(a, b, c)[0])
    assert axbyc(a, b, c, 1e-8)[0] == -1


def test_twenty_by_twenty_of_degree_ten():
    rng = np.random.default_rng(0)
    A, B, C = draw(rng, 20, 20, 10), draw(rng, 20, 20, 10), draw(rng, 20, 2, 10)
    X, Y = call(axbyc, A, B, C)
    assert len(X) == 10
    assert exact_residual(A, B, X, Y, C) < 1e-12


@pytest.mark.parametrize("method", ["syl", "eom", "ssm", "pim"])
def test_degenerate_operands(method):
    assert axbyc(1 + s, s, 0, method) == (0, 0)
    assert axbyc(2 + 0 * s, 0, 4 * s, method) == (2 * s, 0)
    X, Y = axbyc(2 * np.eye(2), np.zeros((2, 0)), np.eye(2), method)
    assert_allclose(X, np.eye(2) / 2, atol=1e-15)
    assert Y.shape == (0, 2)
    assert axbyc([], [], [], method)[0].shape == (0, 0)


def test_bad_input_is_named():
    with pytest.warns(PolytbxWarning, match="outside the span"):
        assert np.isnan(axbyc(0, 0, 1)[0])
    with pytest.raises(ValueError, match="same number of rows"):
        axbyc(np.eye(2), 1, 1)
    with pytest.raises(ValueError, match="B has a NaN"):
        axbyc(s, pack(scalar(NAN, 1)), 1)
    with pytest.raises(ValueError, match="'minx' is not available"):
        axbyc(s, 1, 1, "minx", "eom")
    with pytest.raises(ValueError, match="over the limit"):
        axbyc(s, 1, 1, 9000)


@pytest.mark.parametrize("order", [5, 6])
def test_fast_sampling_is_not_taken_for_a_common_divisor(order):
    a = from_roots(np.exp(-0.01 * np.arange(order)))
    b = from_roots(np.exp(-0.01 * (np.arange(order - 2) + 0.5)))
    c = from_roots([0.9] * (2 * order - 1))
    x, y = call(axbyc, a, b, c)
    assert exact_residual(a, b, x, y, c) < 1e-8 * abs(c).max()


@pytest.mark.parametrize("factor", [s + 1e6, s + 1e3, s**2 + 1e4 * s + 1e8], ids=str)
@pytest.mark.parametrize("count", [2, 3])
def test_c_must_have_a_far_common_root_as_often_as_a_and_b(factor, count):
    a, b = factor**count * (s**3 - 4 * s + 7), factor**count * (3 * s**2 + s - 5)
    c = factor ** (count - 1) * (2 * s**2 + 9)
    with pytest.warns(PolytbxWarning, match="common divisor"):
        assert np.isnan(axbyc(a, b, c)).all()
    x, y = axbyc(a, b, c * factor)
    assert a * x + b * y == c * factor
