"""pdet and adj against exact arithmetic."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyfromroots

from compat_tests.algebra.support import (
    assert_coefficients,
    assert_product,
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
    random_matrix,
    rounded_matrix,
)
from compat_tests.plain import product
from polytbx.core.errors import AccuracyWarning


def exactly(P):
    return rounded_matrix([[exact_determinant(exact_matrix(P))]])


@every_kind
@pytest.mark.parametrize("method", ["int", "def"])
def test_adjugate_has_the_exact_degrees(kind, method):
    for exact, P, _ in cases(kind, 9, square=True):
        A, d = call("adj", P, method, nargout=2)
        assert (degrees(A) == degrees(rounded_matrix(exact_adjugate(exact)))).all()
        assert degrees(d).item() == exact_determinant(exact).degree()
        assert_product([A, P], d * np.eye(P.shape[1]))


@pytest.mark.parametrize(("n", "degree", "rtol"), [(5, 3, 1e-12), (10, 5, 1e-11), (16, 10, 1e-10)])
def test_each_coefficient_of_a_large_determinant(n, degree, rtol):
    P = random_matrix(np.random.default_rng(n), n, n, degree)
    assert_coefficients(call("pdet", P / 4), exactly(P / 4), rtol)


def test_integers_give_exact_integers():
    P = random_matrix(np.random.default_rng(0), 6, 6, 4)
    assert_coefficients(call("pdet", P), exactly(P), 0)


@pytest.mark.parametrize("seed", range(4))
def test_widely_spread_roots_keep_every_coefficient(seed):
    rng = np.random.default_rng(seed)
    entries = [polyfromroots([-1e-5] * 3), polyfromroots([-1e3] * 6), polyfromroots([-1, -1e8])]
    P = product(rng.uniform(1, 2, (1, 3, 3)) + 2 * np.eye(3), diagonal(entries))
    assert_coefficients(call("pdet", P), exactly(P), 1e-13)


@pytest.mark.parametrize("kind", ["repeated", "complex", "units"])
def test_the_eigenvalue_method_agrees(kind):
    for _, P, _ in cases(kind, 6, square=True):
        got, wanted = call("pdet", P, "eig"), call("pdet", P)
        assert got.shape == wanted.shape
        assert_product([got], wanted, 1e-9)


def test_results_out_of_range_are_refused():
    for size in (1e200, 1e-200):
        with pytest.raises(OverflowError, match="range"):
            call("pdet", size * np.array([np.eye(2), np.eye(2)]))


def test_a_determinant_with_few_right_digits_warns():
    with pytest.warns(AccuracyWarning, match="determinant"):
        call("pdet", np.array([[[0.1, 0.3], [0.2, 0.6 + 1e-11]]]))
