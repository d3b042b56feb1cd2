"""Reduced and canonical forms: the identity, the shape, and the degrees in exact arithmetic."""

import numpy as np
import pytest

import polytbx as pt
from compat_tests.algebra.planted import invariant_degrees, planted
from compat_tests.algebra.support import (
    assert_column_reduced,
    assert_product,
    assert_unimodular,
    call,
    cases,
    degrees,
    every_kind,
)
from compat_tests.exact import exact_gcd, exact_minors, kernel_degrees
from compat_tests.plain import T, from_entries
from polytbx import s


@every_kind
@pytest.mark.parametrize("method", ["ref", "bas"])
def test_column_reduction(kind, method):
    for exact, P, rank in cases(kind, 5):
        D, r, U, inverse = call("colred", P, method, nargout=4)
        found = degrees(D).max(axis=0)
        assert r == rank and (np.diff(found) <= 0).all() and (found[r:] < 0).all()
        largest = max(minor.degree() for minor in exact_minors(exact, r))
        assert found[:r].sum() == largest - sum(kernel_degrees(exact))
        assert_column_reduced(D[:, :, :r])
        assert_product([P, U], D)
        assert_product([U, inverse], np.eye(P.shape[2])[None])


@pytest.mark.parametrize("pivot", [1e-4, 1e-8, 1e-11])
def test_a_small_pivot_does_no_harm(pivot):
    """Elimination would divide by the small entry."""
    P = from_entries(
        [[[1, 0, 1, 1], [1, pivot], [1]], [[0, 0, 2], [-1], [-1]], [[0, 0, 3], [1], [1]]]
    )
    D, r, U = call("colred", P, nargout=3)
    assert r == 3 and degrees(D).max(axis=0).sum() == 3  # det P = 5 pivot s³
    assert_product([P, U], D, 1e-14)
    assert_unimodular(U)


@every_kind
@pytest.mark.parametrize(
    ("name", "method"), [("tri", "syl"), ("hermite", "syl"), ("hermite", "gau")]
)
def test_staircases(kind, name, method):
    for exact, P, rank in cases(kind, 4):
        H, U, ind = call(name, P, method, nargout=3)
        assert_product([P, U], H, 1e-9)
        assert_unimodular(U)
        found, rows = degrees(H), ind[0, :rank].astype(int) - 1
        assert (np.diff(rows) > 0).all() and not ind[0, rank:].any() and (found[:, rank:] < 0).all()
        for j, row in enumerate(rows):
            minors = exact_minors([exact[i] for i in rows[: j + 1]], j + 1)
            assert found[rows, range(rank)][: j + 1].sum() == exact_gcd(minors).degree()
            assert (found[:row, j] < 0).all() and H[found[row, j], row, j] == 1
            assert name == "tri" or (found[row, :j] < found[row, j]).all()


@every_kind
def test_popov_form(kind):
    for _, P, rank in cases(kind, 4):
        E, U, ind = call("echelon", P, nargout=3)
        assert_product([P, U], E)
        assert_unimodular(U)
        found = degrees(E)[:, :rank]
        assert (np.diff(found.max(axis=0)) >= 0).all()
        for j, (row, top, _) in enumerate(ind.astype(int) - [1, 0, 0]):
            assert found[:, j].max() == top and (found[row + 1 :, j] < top).all()
            assert E[top, row, j] == 1 and (np.delete(found[row], j) < top).all()


@every_kind
@pytest.mark.parametrize("method", ["moca", "elo"])
def test_smith_form(kind, method):
    for exact, P, rank in cases(kind, 5):
        S, U, V, Ui, Vi = call("smith", P, method, nargout=5)
        wanted = np.full(P.shape[1:], -1)
        wanted[range(rank), range(rank)] = invariant_degrees(exact)
        assert (degrees(S) == wanted).all()
        assert_product([U, P, V], S, 1e-8)
        assert_product([U, Ui], np.eye(P.shape[1])[None], 1e-8)
        assert_product([V, Vi], np.eye(P.shape[2])[None], 1e-8)


@pytest.mark.parametrize("kind", ["repeated", "complex", "units", "rounded"])
def test_smith_form_from_the_zeros(kind):
    for _, P, rank in cases(kind, 4, square=True):
        if rank == P.shape[1]:
            assert_product([call("smith", P, "zeros")], call("smith", P), 1e-8)


def test_row_forms_are_the_transposes():
    _, P, _ = next(cases("complex", 1))
    for name, by_columns in [
        ("rowred", "colred"),
        *((x, x) for x in ("tri", "hermite", "echelon")),
    ]:
        options = ["row"] * (name == by_columns)
        assert (call(name, T(P), *options) == T(call(by_columns, P))).all()


def test_a_degree_too_low_for_the_factor_is_refused():
    with pytest.raises(np.linalg.LinAlgError, match="needs degree 2"):
        pt.tri([[s**2, s**2 + 1]], 1)


def test_mixing_the_rows_loses_no_large_zero():
    rng = np.random.default_rng(7)
    exact, P = planted(rng, *rng.integers(1, 5, 2), 3, "spread")
    assert degrees(call("smith", P)).diagonal().tolist() == invariant_degrees(exact)
