"""Inverses and model matching."""

import numpy as np
import pytest

from compat_tests.exact_orders import least_order
from compat_tests.synthesis.problems import (
    WANG_DAVISON,
    assert_same,
    assert_solves,
    at,
    degree,
    equation,
    is_proper,
    model,
    poles_of,
    random_model,
)
from polytbx import ginv, glintinv, glmatch, grintinv, grmatch, ss, tf
from polytbx.core.errors import SingularError
from polytbx.objects.sums import horzcat

s = tf("s")


def test_least_order_right_and_left_inverses():
    options = {"mindeg": True, "sdeg": -1}
    (right, info), left = ginv(WANG_DAVISON, options, nargout=2), ginv(WANG_DAVISON.T, options)
    assert (degree(right), degree(left), info.nrank, info.nfp) == (2, 2, 2, 3)
    assert_solves(WANG_DAVISON, right, ss(np.eye(2)))
    assert_solves(left, WANG_DAVISON.T, ss(np.eye(2)))


@pytest.mark.parametrize("rank", [0, 1, 2])
def test_a_rank_deficient_matrix_has_a_stable_reflexive_inverse(rank):
    G = random_model(0, 2, 3, rank) * random_model(1, 2, rank, 4) if rank else ss(np.zeros((3, 4)))
    X, info = ginv(G, {"sdeg": -1}, nargout=2)
    assert info.nrank == rank
    assert poles_of(X).real.max(initial=-1) < -0.9
    assert_same(lambda z: at(G, z) @ at(X, z) @ at(G, z), lambda z: at(G, z))
    assert_same(lambda z: at(X, z) @ at(G, z) @ at(X, z), lambda z: at(X, z))


@pytest.mark.parametrize("options", [{"type": "1-2-3"}, {"freq": 1}])
def test_other_inverses_are_refused_by_name(options):
    with pytest.raises(ValueError, match=f"{next(iter(options))}.* is not implemented"):
        ginv(WANG_DAVISON, options)


@pytest.mark.parametrize("seed", [1, 2, 5, 7, 10])
def test_the_integral_inverse_has_the_exact_least_power_and_order(seed):
    num, den = equation(seed)[0]
    exact = num, np.pad(den, [(seed % 3, 0), (0, 0), (0, 0)])
    G, p = model(exact), num.shape[1]

    def order(L):
        power = np.eye(L + 1)[L][:, None, None] * np.ones((p, p))
        return least_order(exact, (np.eye(p)[None], power), proper=True)

    X, L = grintinv(G)
    assert is_proper(X)
    assert degree(X) == order(L)
    assert L == 0 or order(L - 1) is None
    assert_same(lambda z: at(G, z) @ at(X, z), lambda z: np.eye(p) / z**L)


def test_an_integral_inverse_needs_full_rank():
    with pytest.raises(SingularError, match="rank 2, and this inverse needs rank 3"):
        glintinv(WANG_DAVISON)


@pytest.mark.parametrize("options", [{}, {"mindeg": False}, {"diagonal": True}])
@pytest.mark.parametrize("seed", [1, 2, 3, 9])
def test_matching_gives_proper_stable_factors(seed, options):
    exact = equation(seed)
    G, F = map(model, exact)
    X, M = grmatch(G, F, options | {"sdeg": -1})
    assert_solves(G, X, F * M)
    for factor in (X, M):
        assert is_proper(factor)
        assert poles_of(factor).real.max(initial=-1) < 0
    value = at(M, 1 + 1j)
    assert np.linalg.matrix_rank(value) == len(value)
    if not options:
        assert degree(X) == least_order(*exact, proper=False)
    if "diagonal" in options:
        assert np.count_nonzero(value) == len(value)


def test_m_takes_only_the_poles_that_it_must():
    X, M = glmatch(WANG_DAVISON.T, np.eye(2), {"mindeg": False})
    assert (degree(X), degree(M)) == (3, 0)
    X, M = grmatch(horzcat(1, 1 / s**3), 1 / s**2)
    assert (degree(X), degree(M)) == (1, 1)
