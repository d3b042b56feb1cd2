"""The three methods of Kraffer, Pejchová and Šebek, and their benchmarks."""

import numpy as np
import pytest

from compat_tests.equations.support import assert_same, call, draw, exact_residual, in_units, plus
from compat_tests.plain import at, from_entries, product
from polytbx import AccuracyWarning, PolytbxWarning, SingularError, axbyc, s, xaybc
from polytbx.core.polynomial.layout import entry_degrees, transpose

METHODS = ["eom", "ssm", "pim"]
IDENTITY = np.eye(2)[None]


def benchmark(number, e):
    a = 1 + e
    last = [-2, 0, 2 * a * a]
    first = [[[0, a, a * a], last], [[-1, 0, a * a], last]]
    second = [[[e, a * a, a * a], last], [[e - 1, e * a, a * a], last]]
    return from_entries([[[3, 3], [-1, 0, 1]], [[0], [-1, 0, 1]]]), from_entries(
        [first, second][number - 1]
    )


@pytest.mark.filterwarnings("ignore::polytbx.AccuracyWarning")
@pytest.mark.parametrize("number", [1, 2])
def test_default_stays_near_the_rounding_line(number):
    for x in range(41):
        A, B = benchmark(number, 2.0**-x)
        X, Y = call(axbyc, A, B, IDENTITY)
        assert max(len(X), len(Y)) == number
        assert exact_residual(A, B, X, Y, IDENTITY) <= 4 * 2.0 ** (x - 53)


def test_lost_digits_are_reported():
    with pytest.warns(AccuracyWarning, match="relative residual"):
        call(axbyc, *benchmark(2, 2.0**-40), IDENTITY)


@pytest.mark.filterwarnings("ignore::polytbx.AccuracyWarning")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("number", [1, 2])
@pytest.mark.parametrize("x", [0, 10, 20, 30, 40])
def test_methods_solve_the_benchmarks(method, number, x):
    A, B = benchmark(number, 2.0**-x)
    X, Y = call(axbyc, A, B, IDENTITY, method)
    assert exact_residual(A, B, X, Y, IDENTITY) <= 256 * 2.0 ** (x - 53)


@pytest.mark.parametrize("method", ["syl", *METHODS])
@pytest.mark.parametrize("number", [1, 2])
def test_benchmarks_are_unsolvable_in_the_limit(method, number):
    with pytest.warns(PolytbxWarning, match=r"roots (-?1, ){2}-?1$"):
        X, Y = call(axbyc, *benchmark(number, 0), IDENTITY, method)
    assert np.isnan([X, Y]).all()
    assert X.shape == (2, 2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(6))
def test_shared_divisors_in_any_units(method, seed):
    rng = np.random.default_rng(seed)
    divisor = draw(rng, 2, 2, 1, seed % 2)
    A, B, C = (product(divisor, draw(rng, 2, n, 2)) for n in (2, 1 + seed // 3, 2))
    rows, unit = 2.0 ** rng.integers(-30, 31, (2, 1)), 2.0 ** rng.integers(-8, 9)
    scaled = [in_units(P, unit) * rows for P in (A, B, C, draw(rng, 2, 2, 3))]
    X, Y, R, S = (in_units(P, 1 / unit) for P in call(axbyc, *scaled[:3], method, nargout=4))
    assert_same(plus(product(A, X), product(B, Y)), C, 1e-8)
    assert_same(product(A, R), -product(B, S), 1e-8)
    assert np.linalg.matrix_rank(at(S, 0.3) / np.abs(S).max(axis=(0, 1))) == B.shape[2]
    with pytest.warns(PolytbxWarning, match="common divisor"):
        assert np.isnan(call(axbyc, *scaled[:2], scaled[3], method)[0]).all()


def test_elementary_operations_give_the_divisor():
    A, B = benchmark(1, 0)
    G = call(axbyc, A, B, A, "eom", nargout=5)[4]
    assert entry_degrees(G)[0].tolist() == [1, -1]
    assert_same(G[:, :1, :1], from_entries([[[1, 1]]]))
    assert_same(G[:, 1:, 1:], from_entries([[[-1, 0, 1]]]))
    assert_same(transpose(call(xaybc, *map(transpose, (A, B, A)), "eom", nargout=5)[4]), G)


def test_elementary_operations_take_any_shape_and_rank():
    rng = np.random.default_rng(0)
    tall = draw(rng, 3, 1, 1)
    A, B, C = (product(tall, draw(rng, 1, 2, 1)) for _ in range(3))
    X, Y = call(axbyc, A, B, C, "eom")
    assert_same(plus(product(A, X), product(B, Y)), C)


@pytest.mark.parametrize("seed", range(4))
def test_state_space_gives_least_column_degrees(seed):
    rng = np.random.default_rng(seed)
    unimodular = from_entries([[[1], [0, 2, 1]], [[0], [1]]])  # so that A is not row reduced
    A, B, C = (product(unimodular, draw(rng, 2, 2, degree)) for degree in (2, 3, 4))
    Y = call(axbyc, A, B, C, "ssm")[1]
    assert len(Y) == 2
    assert_same(Y, call(axbyc, A, B, C, "miny")[1], 1e-9)


def test_interpolation_makes_x_monic_where_it_can():
    rng = np.random.default_rng(1)
    A, B, C = (in_units(draw(rng, 2, 2, 2), 8) for _ in range(3))
    assert len(call(axbyc, A, B, C, "pim")[0]) == 2
    X, Y = call(axbyc, A, B, C, "pim", 3)
    assert_same(plus(product(A, X), product(B, Y)), C)
    assert (X[3] == np.eye(2)).all()


@pytest.mark.parametrize("method", ["syl", *METHODS])
def test_far_common_root_is_not_hidden_by_rounding(method):
    with pytest.warns(PolytbxWarning, match="roots -1e\\+05$"):
        assert np.isnan(axbyc((s + 1e5) * (s**8 + 2), (s + 1e5) * (s**7 - 1), 1, method)[0])


@pytest.mark.parametrize("method", ["ssm", "pim"])
@pytest.mark.parametrize("A", [np.ones((2, 2)), np.ones((2, 3))])
def test_singular_a_is_refused(method, A):
    with pytest.raises(SingularError, match="needs square and nonsingular"):
        axbyc(A, np.eye(2), np.eye(2), method)
