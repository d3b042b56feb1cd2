"""Conversions keep the transfer matrix, and reach the least order where they promise it."""

import numpy as np
import pytest

import polytbx as pt
from compat_tests.algebra.planted import disguised
from compat_tests.algebra.support import assert_coefficients, assert_column_reduced, call, degrees
from compat_tests.exact import random_matrix
from compat_tests.plain import T, at, from_entries, joined, product

ORDER = 4
every_fraction = pytest.mark.parametrize(
    ("kind", "top"), [(kind, top) for kind in ("plain", "complex", "units") for top in (1, 2, 4)]
)
both_sides = pytest.mark.parametrize("left", [True, False])


def fraction(kind, top, left):
    """N and D of order 4 but for a planted divisor of degree 2, and a point of their scale."""
    rng = np.random.default_rng(top)
    both = joined([random_matrix(rng, 2, 3, top), random_matrix(rng, 2, 2, 2)], 2)
    both = disguised(rng, product(from_entries([[[1, 1], [0, 0, 1]], [[0], [1, 1]]]), both), kind)
    N, D = np.split(both, [3], axis=2)
    point = (0.3 + 0.7j) * abs(D[0, 1, 0] / D[3, 1, 0]) ** (1 / 3)
    return (N, D, point) if left else (T(N), T(D), point)


def value(N, D, point, left):
    return np.linalg.solve(at(D, point), at(N, point)) if left else value(T(N), T(D), point, True).T


def assert_coprime(N, D, left, wanted, point):
    by_columns = T(D) if left else D
    assert degrees(by_columns).max(axis=0).sum() == ORDER
    assert_column_reduced(by_columns)
    np.testing.assert_allclose(value(N, D, point, left), wanted, rtol=1e-9)


@every_fraction
@both_sides
def test_to_the_other_side(kind, top, left):
    N, D, point = fraction(kind, top, left)
    other = call("lmf2rmf" if left else "rmf2lmf", N, D, nargout=2)
    assert_coprime(*other, not left, value(N, D, point, left), point)


@every_fraction
@both_sides
def test_to_entries_and_back(kind, top, left):
    N, D, point = fraction(kind, top, left)
    side, wanted = "lmf" if left else "rmf", value(N, D, point, left)
    num, den = call(f"{side}2rat", N, D, nargout=2)
    assert (degrees(den) == ORDER).all()
    np.testing.assert_allclose(at(num, point) / at(den, point), wanted, rtol=1e-9)
    assert_coprime(*call(f"rat2{side}", num, den, nargout=2), left, wanted, point)


@every_fraction
@both_sides
@pytest.mark.parametrize("system", ["ss", "dss"])
def test_to_a_realization_and_back(kind, top, left, system):
    N, D, point = fraction(kind, top, left)
    side, wanted = "lmf" if left else "rmf", value(N, D, point, left)
    a, b, c, d, *e = call(f"{side}2{system}", N, D, nargout=4 + (system == "dss"))
    assert e or len(a) == ORDER + 2
    got = c @ np.linalg.solve(point * (e[0] if e else np.eye(len(a))) - a, b)
    np.testing.assert_allclose(got + (at(d, point) if d.ndim == 3 else d), wanted, rtol=1e-9)
    back = call(f"{system}2{side}", a, b, c, d if d.ndim == 3 else d[None], *e, nargout=2)
    assert_coprime(*back, left, wanted, point)


@pytest.mark.parametrize(("states", "inputs"), [(12, 1), (40, 4), (60, 7)])
def test_the_fraction_of_a_larger_system(states, inputs):
    rng = np.random.default_rng(0)
    a, b, c = (rng.standard_normal(size) for size in [(states,) * 2, (states, inputs), (3, states)])
    N, D = call("ss2rmf", a, b, c, np.zeros((1, 3, inputs)), nargout=2)
    found = degrees(D).max(axis=0)
    assert found.sum() == states and np.ptp(found) <= 1 and (degrees(N).max(axis=0) < found).all()
    wanted = c @ np.linalg.solve(2j * np.eye(states) - a, b)
    np.testing.assert_allclose(value(N, D, 2j, False), wanted, rtol=1e-9)


def test_true_zeros_behind_a_change_of_coordinates():
    Q = np.linalg.qr(np.random.default_rng(0).standard_normal((4, 4)))[0]
    a, b, c, _ = pt.rmf2ss(3, pt.s**4 + 2 * pt.s**2 + pt.s)
    N, D = pt.ss2rmf(Q.T @ a @ Q, Q.T @ b, c @ Q)
    assert_coefficients(
        joined([N.data, D.data], 1), from_entries([[[3]], [[0, 1, 2, 0, 1]]]), 1e-13
    )


def test_a_fraction_in_a_delay_is_realized_in_z():
    a, b, c, d = pt.lmf2ss(pt.zi, 1 - 0.5 * pt.zi)
    assert (a, c @ b, d) == (0.5, 1, 0)


def test_descriptor_and_state_space_forms():
    a, b, c, d = pt.dss2ss(*pt.ss2dss(-1, 1, 2, 3 - pt.s**2))
    assert (a.item(), (c @ b).item()) == pytest.approx((-1, 2)) and d == 3 - pt.s**2


@pytest.mark.parametrize("name", ["lmf2rmf", "rmf2lmf", "lmf2ss", "rmf2dss", "lmf2rat"])
def test_a_singular_denominator_is_refused(name):
    with pytest.raises(np.linalg.LinAlgError, match="rank 1"):
        getattr(pt, name)(np.eye(2), [[pt.s, pt.s], [1, 1]])
