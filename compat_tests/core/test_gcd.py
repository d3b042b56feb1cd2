"""The floating-point gcd finds what exact arithmetic finds, and no more."""

from math import prod

import numpy as np
import pytest
from flint import fmpq_poly
from numpy.polynomial.polynomial import polyfromroots
from numpy.testing import assert_allclose

from compat_tests.algebra.planted import FACTORS, SPREAD
from compat_tests.exact import (
    exact_gcd,
    exact_lcm,
    exact_poly,
    random_matrix,
    rounded_matrix,
    rounded_poly,
)
from polytbx.core.polynomial.coprimality import surely_coprime
from polytbx.core.polynomial.gcd import common_divisor, common_multiple
from polytbx.core.polynomial.layout import align


def sharing(rng, pool, factors, count, degree):
    common = prod((pool[k] for k in rng.integers(0, len(pool), factors)), start=fmpq_poly([1]))
    return [common * exact_poly(p) for p in random_matrix(rng, 1, count, degree)[:, 0].T]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("pool", "factors"), [(FACTORS, 0), (FACTORS, 6), (SPREAD, 3)])
@pytest.mark.parametrize("gain", [1.0, 2.0**-30], ids=["whole", "fractional"])
def test_divisor_and_multiple(seed, pool, factors, gain):
    polys = sharing(np.random.default_rng(seed), pool, factors, 2 + seed % 3, 2 + seed)
    columns = gain * rounded_matrix([polys])[:, 0]
    assert_allclose(common_divisor(columns).divisor, rounded_poly(exact_gcd(polys)), rtol=1e-12)
    wanted = exact_lcm(polys)
    wanted = rounded_poly(wanted / wanted.leading_coefficient())
    assert_allclose(common_multiple(columns).multiple, wanted, rtol=1e-11)


@pytest.mark.parametrize("seed", range(8))
def test_whole_numbers_give_factors_rounded_once(seed):
    polys = [*sharing(np.random.default_rng(seed), FACTORS, 4, 3, 12), fmpq_poly()]
    polys = [p * fmpq_poly([2, 3]) for p in polys]
    divisor, cofactors = common_divisor(rounded_matrix([polys])[:, 0])
    wanted = exact_gcd(polys)
    assert divisor.tolist() == rounded_poly(wanted).tolist()
    assert cofactors.tolist() == rounded_matrix([[p // wanted for p in polys]])[:, 0].tolist()


def test_values_that_share_a_factor_by_chance():
    """At 2^128, the value of 2s − 1 divides that of s^129 − 1."""
    pair = np.stack(align([np.array([-1.0, 2]), np.r_[-1, np.zeros(128), 1]]), axis=1)
    assert common_divisor(pair).divisor.tolist() == [1]


def test_large_whole_numbers_may_be_rounded():
    pair = np.array([[1, 1e9 + 1e-9, 1], [1e9, 1, 0]]).T
    assert_allclose(common_divisor(pair).divisor, [1e9, 1], rtol=1e-15)
    assert common_divisor(pair, rtol=0).divisor.tolist() == [1]


def test_a_tolerance_applies_to_whole_numbers():
    pair = np.array([[1e6, 1], [1e6 + 1, 1]]).T
    assert len(common_divisor(pair).divisor) == 1
    assert len(common_divisor(pair, rtol=1e-5).divisor) == 2


@pytest.mark.parametrize("seed", range(8))
def test_rounded_complex_roots(seed):
    rng = np.random.default_rng(seed)
    roots = rng.standard_normal((3, 3)) + 1j * rng.standard_normal((3, 3))
    common = [*roots[0], roots[0, 0]]
    pair = np.stack([polyfromroots([*common, *own]) for own in roots[1:]], axis=1)
    assert_allclose(common_divisor(pair).divisor, polyfromroots(common), rtol=1e-10)


@pytest.mark.parametrize("gap", [1e-4, 1e-7, 1e-10])
def test_close_roots_are_not_common(gap):
    pair = np.stack(align([polyfromroots([-1, -2, -5]), polyfromroots([-1 - gap, -3])]), axis=1)
    assert common_divisor(pair).divisor.tolist() == [1]


def test_the_quick_test_never_clears_a_common_factor():
    rng = np.random.default_rng(0)
    pairs = [sharing(rng, FACTORS, k % 2, 2, 4) for k in range(200)]
    a, b = np.moveaxis(rounded_matrix(pairs), -1, 0)
    coprime = np.array([exact_gcd(pair).degree() == 0 for pair in pairs])
    cleared = surely_coprime(a, b, 1e-13)
    assert not (cleared & ~coprime).any()
    assert cleared.sum() > 0.9 * coprime.sum()
