"""The one-sided, two-sided and homogeneous equations."""

import numpy as np
import pytest

from compat_tests.equations.support import assert_same, call, draw, in_units, plus
from compat_tests.plain import product
from polytbx import PolytbxWarning, SingularError, axb, axbc, axby0, axybc, s, xab, xayb0
from polytbx.core.polynomial.layout import entry_degrees, row_degrees, transpose
from polytbx.formats.packed import unpack

CASES = pytest.mark.parametrize(("complex_", "unit"), [(False, 1), (True, 1), (False, 2**-8)])


@CASES
def test_axb_recovers_a_unique_solution_with_its_zeros(complex_, unit):
    rng = np.random.default_rng(0)
    A = in_units(draw(rng, 4, 3, 2, complex_) / 7, unit)
    X = in_units(draw(rng, 3, 2, 3, complex_) * (rng.random((4, 3, 2)) < 0.6) / 3, unit)
    found = call(axb, A, product(A, X))
    np.testing.assert_allclose(found, X, rtol=1e-12)
    np.testing.assert_allclose(
        call(xab, transpose(A), transpose(product(A, X))), transpose(X), rtol=1e-12
    )


def test_axb_gives_the_kernel_and_squeezes():
    rng = np.random.default_rng(1)
    A, B = draw(rng, 2, 3, 2), draw(rng, 2, 1, 9)
    X, K = call(axb, A, B, "sqz", nargout=2)
    assert_same(product(A, X), B, 1e-9)
    assert np.abs(product(A, K)).max() < 1e-13
    assert (len(K), row_degrees(X)[2]) == (5, 3)
    assert row_degrees(call(axb, A, B, "sqz", [1, 0, 0]))[0] == 3
    with pytest.raises(ValueError, match="3 marks"):
        call(axb, A, B, "sqz", [1, 0])


def test_nan_has_the_size_of_the_unknown():
    with pytest.warns(PolytbxWarning):
        assert xab(s * np.ones((3, 2)), np.ones((4, 2))).shape == (4, 3)
    with pytest.warns(PolytbxWarning):
        assert [
            M.shape for M in axybc(s * np.ones((2, 3)), s * np.ones((4, 5)), np.ones((2, 5)))
        ] == [
            (3, 5),
            (2, 4),
        ]
    with pytest.warns(PolytbxWarning, match="roots 0"):
        assert np.isnan(axbc(s, s, s))


@CASES
def test_axbc(complex_, unit):
    rng = np.random.default_rng(2)
    A, X, B = (draw(rng, *shape, 1, complex_) for shape in ((2, 3), (3, 2), (2, 3)))
    C = product(A, X, B)
    found, K = call(axbc, *(in_units(P, unit) for P in (A, B, C)), nargout=2)
    assert len(found) == 2
    assert_same(product(A, in_units(found, 1 / unit), B), C)
    assert K.shape == (1, 2)
    for k in K[0]:
        null = in_units(unpack(k, "K"), 1 / unit)
        assert np.abs(product(A, null, B)).max() < 1e-11 * np.abs(null).max()


@CASES
def test_axybc(complex_, unit):
    rng = np.random.default_rng(3)
    A, B, C = (draw(rng, *size, complex_) for size in ((2, 2, 2), (3, 3, 1), (2, 3, 4)))
    for options in ((), ("min",)):
        found = call(axybc, *(in_units(P, unit) for P in (A, B, C)), *options)
        X, Y = (in_units(P, 1 / unit) for P in found)
        assert_same(plus(product(A, X), product(Y, B)), C, 1e-9)
    assert (entry_degrees(Y) == 1).all()


@CASES
def test_homogeneous_solutions_are_coprime(complex_, unit):
    rng = np.random.default_rng(4)
    divisor = draw(rng, 2, 2, 1, complex_)
    A, B = (in_units(product(divisor, draw(rng, 2, n, 3)), unit) for n in (2, 3))
    X, Y = call(axby0, A, B)
    assert_same(in_units(product(A, X), 1 / unit), in_units(-product(B, Y), 1 / unit))
    assert entry_degrees(Y).max(axis=0).sum() == 6
    assert_same(transpose(call(xayb0, transpose(A), transpose(B))[1]), Y)
    with pytest.raises(SingularError, match="A is not square"):
        call(axby0, B, A)
