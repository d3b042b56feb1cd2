"""Eigenvalue assignment, judged by the closed loop's own eigenvalues and Schur form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import eigvals

from polytbx.core.descriptor.synthesis.assignment import assign
from polytbx.core.descriptor.synthesis.targets import Targets


def pair(seed, n, m, kind=float):
    rng = np.random.default_rng(seed)

    def draw(*shape):
        return rng.standard_normal(shape) + (kind is complex and 1j * rng.standard_normal(shape))

    return draw(n, n), np.eye(n) + draw(n, n) / (2 * n), draw(n, m)


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("m", [1, 2, 3])
@pytest.mark.parametrize(
    "poles", [[-1, -2, -3, -4, -5], [-2] * 5, [-1 + 1j, -1 - 1j, -1 + 1j, -1 - 1j, -3], [0] * 5]
)
def test_the_closed_loop_has_the_polynomial_asked_for(poles, m, kind):
    for seed in range(4):
        A, E, B = pair(seed, 5, m, kind)
        F, (S, T, Q, Z), moved = assign(A, E, B, Targets(poles))
        assert moved == 5
        assert F.dtype == kind
        assert_allclose(np.poly(eigvals(A + B @ F, E)), np.poly(poles), rtol=1e-6, atol=1e-7)
        assert_allclose(Q @ S @ Z.conj().T, A + B @ F, atol=1e-13 * (1 + np.abs(F).max()) * 5)
        assert_allclose(Q @ T @ Z.conj().T, E, atol=1e-13)


@pytest.mark.parametrize(("bound", "discrete"), [(-0.2, False), (0.8, True)])
@pytest.mark.parametrize("listed", [[], [-0.5], [-0.3 + 0.1j, -0.3 - 0.1j]])
def test_a_bound_moves_only_what_breaks_it(bound, discrete, listed):
    targets = Targets(listed, bound, discrete)
    for seed in range(6):
        A, E, B = pair(seed, 8, 2)
        before = eigvals(A, E)
        after = eigvals(A + B @ assign(A, E, B, targets).F, E)
        assert targets.reach(after).max() <= bound + 1e-6
        innermost = np.sort(targets.reach(before))[:-3].max()
        for value in [*listed, *before[targets.reach(before) <= min(bound, innermost)]]:
            assert np.abs(after - value).min() < 1e-6


def test_a_scattered_multiple_eigenvalue_moves_as_a_whole():
    for seed in range(5):
        Q = np.linalg.qr(np.random.default_rng(seed).standard_normal((4, 4)))[0]
        A = Q @ (np.diag([1.0, 1, 1], 1) + np.diag([-1.0, 0, 0, 0])) @ Q.T
        found = assign(A, np.eye(4), Q[:, 3:], Targets((), -2), keep=Targets((), -1e-8))
        assert found.moved == 3
        after = np.sort(eigvals(A + Q[:, 3:] @ found.F).real)
        assert_allclose(after, [-2, -2, -2, -1], atol=1e-3)


def test_a_real_system_needs_conjugate_poles():
    with pytest.raises(ValueError, match="without its conjugate"):
        assign(*pair(0, 3, 1), Targets([-1 + 1j, -2, -3]))


def test_a_nearly_real_pair_is_placed():
    A, E, B = pair(0, 2, 1)
    F = assign(A, E, B, Targets([-1 + 2e-8j, -1 - 2e-8j, -3])).F
    assert_allclose(np.poly(eigvals(A + B @ F, E)), [1, 2, 1], rtol=1e-10)
