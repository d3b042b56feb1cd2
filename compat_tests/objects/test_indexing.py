"""Entries and coefficients, read and assigned, against the same on arrays of values."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from compat_tests.objects.samples import OBJECTS, assert_values, sample
from polytbx import mdf, order, pol, s, ss, tf, tsp, z, zi
from polytbx.objects import operations as op


@pytest.mark.parametrize("kind", OBJECTS)
def test_submatrices(kind):
    G, at = sample(kind, np.random.default_rng(0), 2, 3)
    assert_values(G[1, 2], lambda x: at(x)[1:, 2:])
    assert_values(G[-1, :], lambda x: at(x)[-1:])
    assert_values(G[::-1, [2, 0, 0]], lambda x: at(x)[::-1][:, [2, 0, 0]])
    assert_values(G[[True, False], 1:], lambda x: at(x)[:1, 1:])
    assert_values(G[0, :][1], lambda x: at(x)[:1, 1:2])
    assert_values(op.entries(G, [5, 2]), lambda x: at(x).ravel("F")[[5, 2], None])
    assert G[1, 2].kind == G.kind
    assert [G[:, []].shape, op.entries(G, []).shape] == [(2, 0), (0, 1)]
    assert [row.shape for row in G] == [(1, 3), (1, 3)]


@pytest.mark.parametrize("kind", OBJECTS)
def test_assignment(kind):
    rng = np.random.default_rng(1)
    (G, at), (row, row_at) = sample(kind, rng, 2, 2), sample(kind, rng, 1, 2)
    original = G.copy()
    G[1, [1, 0]] = row
    G[0, 2] = 7
    assert_values(G, lambda x: np.block([[at(x)[:1], 7], [row_at(x)[:, ::-1], 0]]))
    G[:, 1] = []
    assert_values(G, lambda x: np.block([[at(x)[:1, :1], 7], [row_at(x)[:, 1:], 0]]))
    assert_values(original, at)
    assert_values(op.with_entries_at(original, [1, 2], 0), lambda x: at(x) * np.eye(2))


def test_assignment_may_raise_the_class_in_a_script_but_not_in_place():
    P = pol([s, 1])
    assert repr(op.with_entries(P, 0, 1, 1 / s)) == "rdf([[s, 1]], [[1, 0], [0, s]])"
    assert repr(op.with_entries(np.eye(2), 0, 1, z)) == "pol([[1, z], [0, 1]])"
    assert repr(op.with_entries([], ..., 1, pol([[s], [1]]))) == "pol([[0, s], [0, 1]])"
    assert op.with_entries(np.eye(2), 0, 0, tf(2, 1, 0.1)).Ts == 0.1
    with pytest.raises(TypeError, match="cannot hold"):
        P[0, 1] = 1 / s


def test_no_result_is_its_own_operand():
    """Otherwise an assignment to the one would change the other."""
    for P in (1 + s, 1 / s, tf(1, [1, 1])):
        results = +P, P**1, op.horzcat(P), P[0, 0], op.convert(P, type(P)), op.power(P, 1)
        assert all(result is not P for result in results)
    assert pol(s) is not s
    with pytest.raises(TypeError, match="the variable s cannot be changed"):
        s[0, 0] = 1


def test_filling_a_state_space_model_does_not_multiply_its_states():
    G = ss(np.zeros((3, 3)))
    for i, j in np.ndindex(3, 3):
        G[i, j] = tf(1, [1, 1 + 3 * i + j])
    assert order(G) == 9
    assert_allclose(G(0), 1 / np.arange(1, 10).reshape(3, 3))


def test_coefficients_as_the_manual_prints_them():
    R = (2 + 3 * s + 6 * s**2 + 5 * s**3).with_coefficient(5, 7)
    assert str(R) == "2 + 3s + 6s^2 + 5s^3 + 7s^5"
    T = pol([[1 + s, 2, s**2, s], [3, 4, s**3, 0]])
    assert_array_equal(T.coefficient(2), [[0, 0, 1, 0], [0, 0, 0, 0]])
    assert_array_equal(op.coefficients(T, slice(None), 0, 2), [[0, 0, 1, 0]])
    assert T.deg == 3


def test_coefficients_of_a_submatrix():
    P = pol([[1 + 2 * s, 3], [s**2, 4 * s]])
    assert_array_equal(op.coefficients(P, [1, 0, 9], 0, ...), [[2, 0, 1, 3, 0, 0]])
    assert repr(op.with_coefficients(P, [1, 3], [5, 6], 0, 1)[0, :]) == (
        "pol([[1 + 2*s, 3 + 5*s + 6*s**3]])"
    )
    assert repr(op.with_coefficients(1 + s, 2, 5, 0, 2)) == "pol([[1 + s, 0, 5*s**2]])"
    assert P.with_coefficient(2, 0).deg == 1
    assert repr(pol([]).with_coefficient(1, [[1, 2]])) == "pol([[s, 2*s]])"


def test_a_two_sided_polynomial():
    T = 2 * zi**2 + 3 + z
    assert (T.deg, T.tdeg, T.offset, T.range) == (1, -2, -2, 3)
    assert z**T.offset * T.pol == T
    assert_array_equal(T.coefficient([-2, -1, 1]), [[2, 0, 1]])
    assert repr(tsp(z).with_coefficient(-1, 4)) == "tsp(4*zi + z)"


def test_the_coefficients_of_a_fraction_are_its_series():
    F = mdf([s**3, 1], [s - 2, s**2 + 1])
    assert_array_equal(F.coefficient(range(3, -5, -1))[0, ::2], [0, 1, 2, 4, 8, 16, 32, 64])
    assert_array_equal(F.coefficient(range(3, -5, -1))[0, 1::2], [0, 0, 0, 0, 0, 1, 0, -1])
    assert_array_equal((zi / (1 - 0.5 * zi)).coefficient([0, 1, 2]), [[0, 1, 0.5]])
    assert (F.deg, F[0, 1].deg, (F - F).deg) == (2, -2, -np.inf)


def test_bad_indices_are_refused():
    P = pol([[1, s], [s, 2]])
    for index, message in (((2, 0), "range"), ((0.5, 0), "whole"), (0, "two"), ((0, 0, 0), "two")):
        with pytest.raises(IndexError, match=message):
            P[index]
    with pytest.raises(IndexError, match="negative powers"):
        P.coefficient(-1)
    for call, message in (
        (lambda: op.with_entries(P, 0, ..., [1, 2, 3]), "sizes do not match"),
        (lambda: op.with_entries(P, 0, 0, []), "whole rows"),
        (lambda: op.with_entries(P, 10**6, 10**6, 1), "limit"),
        (lambda: op.with_entries(P, 0, slice(10**12), 1), "limit"),
        (lambda: P.with_coefficient(10**6, 1), "limit"),
        (lambda: P.with_coefficient(1, [1, 2]), "sizes do not match"),
    ):
        with pytest.raises(ValueError, match=message):
            call()
