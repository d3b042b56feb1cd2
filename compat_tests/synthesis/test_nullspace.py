"""grnull and glnull, against exact minimal indices."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from compat_tests.exact_orders import minimal_indices
from compat_tests.synthesis.problems import (
    WANG_DAVISON,
    assert_poles,
    assert_same,
    at,
    degree,
    equation,
    is_proper,
    matrices,
    model,
    poles_of,
    random_model,
)
from polytbx import glnull, grnull, minreal, ss
from polytbx.core.errors import AccuracyWarning


def assert_spans_kernel(G, N, nullity):
    for z in (0.3 + 0.7j, 3 + 6j):
        assert_allclose(at(G, z) @ at(N, z), 0, atol=1e-9 * np.linalg.norm(at(N, z)))
        assert N.shape[1] == nullity
        assert not nullity or np.linalg.matrix_rank(at(N, z)) == nullity


@pytest.mark.parametrize("simple", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_the_basis_has_the_exact_minimal_indices(seed, simple):
    exact = equation(seed)[0]
    G, indices = model(exact), minimal_indices(exact)
    N, info = grnull(G, {"simple": simple, "sdeg": -1}, nargout=2)
    assert info.degs.ravel().tolist() == indices
    assert degree(N) == info.stdim.sum() == sum(indices)
    assert is_proper(N)
    assert poles_of(N).real.max(initial=-1) < -0.9
    assert_spans_kernel(G, N, len(indices))
    if simple:
        assert [degree(minreal(N[:, k])) for k in range(len(indices))] == indices


def test_poles_are_placed():
    assert_poles(glnull(WANG_DAVISON.T, {"poles": [-1, -2, -3]}), [-1, -2, -3])


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize(("period", "point"), [(0, 0.7j), (1, np.exp(0.7j))])
def test_an_inner_basis_is_stable_and_isometric(period, point, kind):
    G = random_model(0, 6, 2, 4, kind, period)
    N = grnull(G, {"inner": True})
    assert (np.abs(poles_of(N)) < 1 if period else poles_of(N).real < 0).all()
    assert_allclose(at(N, point).conj().T @ at(N, point), np.eye(2), atol=1e-10)
    assert_spans_kernel(G, N, 2)


def test_extra_columns_follow_the_basis():
    both = random_model(3, 6, 4, 3)
    N = glnull(both, {"m2": 1, "sdeg": -0.5})
    assert poles_of(N).real.max() < -0.499
    assert_spans_kernel(both[:, :2].T, N[:, :4].T, 2)
    assert_same(lambda z: at(N, z)[:, 4:], lambda z: at(N, z)[:, :4] @ at(both, z)[:, 2:])


def test_zero_and_invertible_matrices():
    assert np.linalg.matrix_rank(matrices(grnull(ss(np.zeros((2, 3)))))[3]) == 3
    assert grnull(random_model(0, 3, 2, 2), {"inner": 1, "simple": 1}).shape == (2, 0)


def test_tcond_warns():
    with pytest.warns(AccuracyWarning, match="exceeds tcond"):
        grnull(WANG_DAVISON, {"tcond": 1})


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"offset": 1e-3, "inner": True}, "'offset' is not implemented"),
        ({"balance": False}, "balance=false"),
        ({"coinner": True}, "'coinner' is not implemented"),
        ({"inner": True, "sdeg": -1}, "no freedom"),
        ({"p2": 3}, "p2 must lie between 0 and 2"),
    ],
)
def test_options_are_refused_by_name(options, words):
    with pytest.raises(ValueError, match=words):
        grnull(WANG_DAVISON, options)


def test_zeros_are_not_taken_for_part_of_a_long_chain():
    G = random_model(0, 30, 2, 2) * random_model(1, 30, 2, 3)
    N, info = grnull(G, nargout=2)
    assert info.degs.tolist() == [[30]]
    assert_spans_kernel(G, N, 1)


def test_a_rank_deficiency_is_found_behind_long_chains():
    G = random_model(0, 25, 3, 2) * random_model(1, 25, 2, 3)
    N, info = grnull(G, nargout=2)
    assert (info.nrank, degree(N)) == (2, 25)
    assert_spans_kernel(G, N, 1)
