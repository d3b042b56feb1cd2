"""Coprime factors and stabilizing feedback, by their defining properties."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag, eigvals

from compat_tests.synthesis.problems import (
    assert_poles,
    assert_solves,
    degree,
    equation,
    is_proper,
    model,
    poles_of,
    random_model,
)
from polytbx import glcf, grcf, gsfstab, minreal, tf
from polytbx.core.errors import PolytbxWarning, SingularError
from polytbx.objects.sums import vertcat

s = tf("s")


@pytest.mark.parametrize("period", [0, 0.5])
@pytest.mark.parametrize("seed", range(0, 18, 3))
def test_factors_are_proper_stable_and_coprime(seed, period):
    G = model(equation(seed)[0], period)
    N, M = grcf(G, {"sdeg": 0.5 if period else -1})
    assert_solves(G, M, N)
    for factor in (N, M):
        assert is_proper(factor)
        assert (np.abs(poles_of(factor)) < 0.9 if period else poles_of(factor).real < -0.5).all()
    assert degree(N) == degree(G)  # so [N; M] has no zeros


@pytest.mark.parametrize("kind", [float, complex])
def test_the_least_denominator_has_just_the_unstable_poles(kind):
    G = random_model(4, 10, 3, 2, kind)
    N, M = glcf(G, {"mindeg": True})
    unstable = poles_of(G).real > 0
    assert degree(M) == np.count_nonzero(unstable)
    assert_allclose(poles_of(M).real.max(), -0.05)
    assert_solves(M, G, N)


def test_infinite_and_unstable_poles_share_a_complex_pair():
    N, M = grcf(s**3 / (s - 1) / (s + 7), {"poles": [-1 + 1j, -1 - 1j], "mindeg": True})
    assert_poles(M, [-1 + 1j, -1 - 1j])
    assert_poles(N, [-1 + 1j, -1 - 1j, -7])


def test_smarg_moves_slow_poles_too():
    N, M = grcf(1 / (s + 0.5) / (s + 3), {"smarg": -1})
    assert_poles(minreal(vertcat(N, M)), [-1, -3])
    with pytest.raises(ValueError, match="within the stability margin"):
        grcf(1 / s, {"poles": [1]})


def pencil_of_all_kinds():
    """Three infinite eigenvalues, −3, 1 and 2 controllable, and −5 uncontrollable."""
    rng = np.random.default_rng(0)
    A, E = np.diag([1.0, 1, 1, -3, 1, 2, -5]), block_diag(np.diag([1.0, 0], 1), np.eye(4))
    Q, Z = (np.linalg.qr(rng.standard_normal((7, 7)))[0] for _ in range(2))
    return Q @ A @ Z, Q @ E @ Z, Q[:, :6] @ rng.standard_normal((6, 2))


def test_feedback_moves_the_controllable_finite_eigenvalues():
    A, E, B = pencil_of_all_kinds()
    F, info = gsfstab(A, E, B, [-1], -0.5, {"sepinf": True}, nargout=2)
    assert (info.ninf, info.nfg, info.naf, info.nuf) == (3, 1, 2, 1)
    for got, given in ((info.Acl, A + B @ F), (info.Ecl, E)):
        assert_allclose(info.Q @ given @ info.Z, got, atol=1e-12)
        assert not np.tril(got, -1).any()
    assert_allclose(info.Q @ info.Q.T, np.eye(7), atol=1e-14)
    assert_allclose(info.Bcl, info.Q @ B)
    assert_allclose(np.sort(eigvals(info.Acl[3:, 3:], info.Ecl[3:, 3:])), [-5, -3, -1, -0.5])


def test_sdeg_is_a_real_part_or_a_radius():
    A, B = np.diag([2.0, -0.3]), np.ones((2, 1))
    assert_allclose(np.sort(eigvals(A + B @ gsfstab(A, [], B))), [-0.3, -0.2])
    assert_allclose(np.sort(eigvals(A + B @ gsfstab(A, [], B, [], 0.5))), [-0.3, 0.5])


def test_what_feedback_cannot_do_is_said():
    with pytest.warns(PolytbxWarning, match="eigenvalue 2 is uncontrollable"):
        gsfstab(np.diag([1.0, 2]), [], [[1], [0]])
    with pytest.raises(SingularError, match="pencil"):
        gsfstab(np.ones((2, 2)), np.ones((2, 2)), [[1], [0]])
    with pytest.raises(ValueError, match="sizes do not match"):
        gsfstab(np.eye(2), [], np.eye(3))
