"""The symmetric equations and the spectral factors."""

import contextlib

import numpy as np
import pytest
from numpy.testing import assert_allclose

from compat_tests.equations.support import (
    assert_same,
    call,
    determinant_roots,
    draw,
    from_roots,
    in_units,
    plus,
    scalar,
    star,
    tilde,
)
from compat_tests.plain import from_entries, product
from polytbx import (
    AccuracyWarning,
    NoSolutionError,
    PolytbxWarning,
    SingularError,
    axxab,
    axyab,
    d,
    hqr,
    pdet,
    s,
    spcof,
    spf,
    xaaxb,
    z,
    zi,
)
from polytbx.core.polynomial.layout import column_degrees, leading_columns, pad, transpose

COMPLEX = pytest.mark.parametrize("complex_", [False, True])


def assert_factor(B, *options, signs=None, rtol=1e-11, margin=0.0):
    A, J = call(spf, B, *options, nargout=2)
    J = np.atleast_2d(J)
    assert np.iscomplexobj(A) <= np.iscomplexobj(B)
    assert np.diag(J).tolist() == (signs or [1] * len(J))
    assert_same(product(tilde(A), J[None], A), B, rtol)
    assert (determinant_roots(A).real < margin).all()
    return A


@COMPLEX
@pytest.mark.parametrize("unit", [1, 2**8])
def test_axxab_in_continuous_time(complex_, unit):
    rng = np.random.default_rng(0)
    A, Y = draw(rng, 3, 3, 2, complex_), draw(rng, 3, 3, 2, complex_)
    B = plus(Y, tilde(Y))
    X = in_units(call(axxab, in_units(A, unit), in_units(B, unit), "tri"), 1 / unit)
    assert_same(plus(product(tilde(A), X), product(tilde(X), A)), B)
    X = call(xaaxb, A, B, [3, 3, 3], "tri")
    assert_same(plus(product(X, tilde(A)), product(A, tilde(X))), B)
    assert not np.triu(X[3], 1).any()


@COMPLEX
def test_axxab_in_discrete_time(complex_):
    rng = np.random.default_rng(1)
    A, Y = draw(rng, 2, 2, 2, complex_), draw(rng, 2, 2, 4, complex_)
    X = call(axxab, A, Y + star(Y), "z", "tri")
    assert_same(product(star(A), X) + product(star(X), A), Y + star(Y))
    assert X[0, 1, 0] == 0


@pytest.mark.parametrize("v", [z, zi])
def test_discrete_equations_follow_the_variable(v):
    a, b = 3 + 1j * v + v**2, 2j * z + 5 - 2j * zi
    x = axxab(a, b)
    assert x.var == v.var
    assert a.H * x + x.H * a == b
    x, y = axyab(a, 1 + 2 * z + 7 * zi**2)
    assert a.H * x + y.H * a == 1 + 2 * z + 7 * zi**2
    x, y = axyab(a, 1 + v, 2 + v, 1)
    assert a.H * x + y.H * a == 1 + v.H + 2 * v + v**2


def test_symmetric_equation_without_solution():
    with pytest.warns(PolytbxWarning, match="no solution"):
        assert np.isnan(axxab(1 - s**2, 1))
    with pytest.raises(ValueError, match="para-Hermitian"):
        axxab(1 + s, s)


@COMPLEX
@pytest.mark.parametrize("method", [(), ("are",), ("ext",), ("syl",)])
@pytest.mark.parametrize("degrees", [(2, 2, 2), (3, 1, 0)])
def test_definite_factor(complex_, method, degrees):
    P = draw(np.random.default_rng(2), 4, 3, 3, complex_) * (np.arange(4)[:, None, None] <= degrees)
    A = assert_factor(product(tilde(P), P), *method, rtol=1e-14)
    assert column_degrees(A).tolist() == list(degrees)
    assert_allclose(np.tril(leading_columns(A), -1), 0, atol=1e-13)


@COMPLEX
@pytest.mark.parametrize("method", ["are", "ext"])
@pytest.mark.parametrize("seed", range(3))
def test_indefinite_factor(complex_, method, seed):
    P = draw(np.random.default_rng(seed), 3, 3, 2, complex_)
    assert_factor(product(tilde(P), np.diag([1.0, -1, 1])[None], P), method, signs=[1, 1, -1])


@pytest.mark.parametrize(
    ("rows", "signs"),
    [
        ([[[0], [1]], [[1], [0, 0, 1]]], [1, -1]),  # unimodular
        ([[[0], [1, -1]], [[1, 1], [1, 0, -1]]], [1, -1]),
        ([[[0], [1, 1]], [[1, -1], [1, 0, 0, 0, 1]]], [1, -1]),
        ([[[0], [2, 2, 1]], [[2, -2, 1], [1, 0, 0, 0, 0, 0, 1]]], [1, -1]),
        ([[[0], [1], [0]], [[1], [0, 0, 1], [0, 1]], [[0], [0, -1], [2]]], [1, 1, -1]),
        ([[[1], [0, 1]], [[0, -1], [1, 0, -1]]], [1, 1]),  # not diagonally reduced
        ([[[-4, 0, 1]]], [-1]),
    ],
)
def test_factors_that_are_not_canonical_or_not_reduced(rows, signs):
    assert_factor(from_entries(rows), signs=signs)


def test_nearly_non_canonical_form_stays_bounded():
    B = from_entries([[[1e-6], [1, -1]], [[1, 1], [1, 0, -1]]])
    A, J = call(spf, B, "nnc", nargout=2)
    assert np.abs(A).max() <= 1
    assert_same(product(tilde(A), np.linalg.inv(J)[None], A), B, 1e-8)


@pytest.mark.parametrize(
    "roots",
    [[0, -1], [0, 0, 0], [2j, -2j, -3], [1j, -1j] * 2, [1j, -1], [-1] * 8, [-1e-5] * 3, [-1e3] * 6,
     -np.logspace(-4, 4, 9)],
)  # fmt: skip
def test_each_coefficient_of_a_scalar_factor(roots):
    a = from_roots(roots)
    assert_allclose(call(spf, product(tilde(a), a)), a, rtol=1e-10)


@pytest.mark.parametrize(
    "divisor", [[[[0, 1], [2]], [[0], [1]]], [[[4, 0, 1], [0]], [[1, 3], [1]]]]
)
def test_matrix_with_imaginary_roots(divisor):
    P = product(draw(np.random.default_rng(3), 2, 2, 1), from_entries(divisor))
    assert_factor(product(tilde(P), P), margin=1e-10)


def far_from_reduced(seed, on_axis):
    """A matrix of degree 1, and that times three elementary matrices of degree 2."""
    rng = np.random.default_rng(seed)
    corner = [4, 0, 1] if on_axis else [1]
    lower = from_entries([[corner, [0], [0]], [[1], [1], [0]], [[2], [0], [1]]])
    P = far = product(draw(rng, 3, 3, 1), lower)
    for k in range(3):
        step = pad(np.eye(3)[None], 3)
        step[:, k, (k + 1) % 3] = rng.integers(1, 4, 3)
        far = product(far, step)
    return P, far


def assert_stable_roots(A, P):
    """The roots of A are those of P, mirrored into the left half-plane, and no others."""
    expected, found = determinant_roots(P), np.roots(call(pdet, A).ravel()[::-1])
    assert_allclose(np.sort(found.real), np.sort(-np.abs(expected.real)), atol=1e-6)


@pytest.mark.parametrize("on_axis", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_exact_data_may_be_far_from_reduced(seed, on_axis):
    P, far = far_from_reduced(seed, on_axis)
    A = call(spf, B := product(tilde(far), far))
    assert_same(product(tilde(A), A), B)
    assert_stable_roots(A, P)


@pytest.mark.parametrize("seed", range(3))
def test_rounded_data_far_from_reduced_give_no_extra_root_unannounced(seed):
    P, far = far_from_reduced(seed, False)
    far = far * [0.1, 0.7, 1.3]
    with contextlib.suppress(AccuracyWarning, NoSolutionError):  # the tests raise the warning
        assert_stable_roots(call(spf, product(tilde(far), far)), P)


def test_units_do_not_matter_to_the_factor():
    P = draw(np.random.default_rng(4), 3, 3, 3)
    B, gains = product(tilde(P), P), 2.0 ** np.array([-30, 0, 30])
    A = call(spf, in_units(B, 256) * gains * gains[:, None])
    assert_same(in_units(A / gains, 1 / 256), call(spf, B))
    assert_same(call(spcof, transpose(B)), transpose(call(spf, B)))


@COMPLEX
@pytest.mark.parametrize("symbol", ["z", "d"])
@pytest.mark.parametrize("short", [False, True])
def test_discrete_factor(complex_, symbol, short):
    P = draw(np.random.default_rng(5), 3, 3, 3, complex_)
    P[2:, :, 0] *= not short
    gains = 2.0 ** np.array([-30, 0, 30])
    A = pad(call(spf, product(star(P), P) * gains * gains[:, None], symbol) / gains, 4)
    assert_same(product(star(A), A), product(star(P), P), 1e-13)
    assert ((np.abs(determinant_roots(A)) < 1) == (symbol == "z")).all()
    assert_same(call(spf, product(star(P), P), symbol, "syl"), A)
    assert not np.tril(A[0], -1).any()
    assert_allclose(np.angle(A[0].diagonal()), 0, atol=1e-14)


def test_discrete_factor_of_objects():
    assert spf((2 + z).H * (2 + z)) == 1 + 2 * z
    assert spf((1 + 2 * d).H * (1 + 2 * d)) == 2 + d
    assert_same(spf(z + 2 + zi).coef.ravel(), np.ones(2), 1e-7)  # a root on the circle


def test_what_has_no_factor_is_refused():
    with pytest.raises(NoSolutionError, match="at frequency 2"):
        spf(4 + s**2)
    with pytest.raises(NoSolutionError, match="not positive on the unit circle"):
        spf(z + 1 + zi)
    with pytest.raises(NoSolutionError, match="definite"):
        spf(np.diag([1, -1]) * (1 - s**2), "syl")
    with pytest.raises(NoSolutionError, match="signature changes"):
        call(spf, scalar(1, 1j))
    with pytest.raises(SingularError, match="rank 1"):
        spf(np.ones((2, 2)))
    with pytest.raises(ValueError, match="square"):
        spf(np.ones((2, 3)))
    with pytest.raises(ValueError, match="'red'"):
        spf(1 - s**2, "red")


@COMPLEX
def test_hqr(complex_):
    rng, J = np.random.default_rng(6), np.diag([1, -1, 1, -1])
    generic = draw(rng, 4, 2, 0, complex_)[0] @ draw(rng, 2, 3, 0)[0]
    neutral = np.array([[1, 1], [1, -1], [0, 0], [0, 0]])
    for A in (generic, neutral):
        Q, R, rows = hqr(A, J, nargout=3)
        assert_allclose(Q.conj().T @ J @ Q, J, atol=1e-12)
        assert_allclose(Q @ A, R, atol=1e-11)
        assert rows.shape == (1, 2)
    assert np.count_nonzero(hqr(generic, J)[1][:, 0]) == 1
    assert hqr(neutral[:, :1], J)[0].size == 0


@pytest.mark.parametrize("seed", range(4))
def test_factor_of_a_matrix_far_from_reduced(seed):
    P = product(
        draw(np.random.default_rng(seed), 2, 2, 2), from_entries([[[1], [3, -2, 1]], [[0], [1]]])
    )
    assert_factor(product(tilde(P), P))
