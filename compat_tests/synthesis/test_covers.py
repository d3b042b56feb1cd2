"""The cover macros, against exact ranks of Krylov matrices."""

import numpy as np
import pytest
from flint import fmpq_mat, fmpz_mat

from compat_tests.exact_orders import value
from compat_tests.synthesis.problems import (
    WANG_DAVISON,
    assert_same,
    assert_solves,
    at,
    degree,
    matrices,
    random_model,
)
from polytbx import dss, glmcover1, glmcover2, grmcover1, grmcover2, smcover2, ss, tf
from polytbx.formats.packed import pack, unpack
from polytbx.objects.sums import horzcat, vertcat

s = tf("s")
X0 = vertcat(
    np.zeros((1, 2)),
    horzcat(0, (s + 1) / s),
    horzcat((s + 1) * (s + 2) / s / (s + 3), -(s + 1) / s**2),
)
XN = vertcat(1, -1 / s, (3 - s**2) / s**2 / (s + 3))


def exact_cover_order(A, E, B, width, strictly_proper):
    """How much X1's inputs add to the rank of [B, AB, …], when they go first or last at a level."""
    A, E, B = (fmpq_mat(fmpz_mat(M.tolist())) for M in (A, E, B))
    rows, rank, order, level = [], 0, 0, E.solve(B)
    for _ in range(A.nrows()):
        columns = level.transpose().tolist()
        for kept in (True, False) if strictly_proper else (False, True):
            rows += columns[:width] if kept else columns[width:]
            before, rank = rank, fmpq_mat(rows).rank()
            order += kept * (rank - before)
        level = E.solve(A * level)
    return order


@pytest.mark.parametrize("general", [False, True])
@pytest.mark.parametrize("cover", [grmcover1, grmcover2])
@pytest.mark.parametrize("seed", range(8))
def test_the_order_is_exact_behind_a_rotation(seed, cover, general):
    rng, n, width = np.random.default_rng(seed), 8, 1 + seed % 2
    A, B, E = (rng.integers(-3, 4, (n, k)) * (rng.random((n, k)) < 0.3) for k in (n, 4, n))
    E = np.eye(n, dtype=int) + general * np.triu(E.clip(-1, 1), 1)
    Q = np.linalg.qr(rng.standard_normal((n, n)))[0]
    both = dss(Q @ A @ Q.T, Q @ B, np.eye(n), np.zeros((n, 4)), Q @ E @ Q.T if general else E)
    X, info, Y = cover(both, width, nargout=3)
    assert degree(X) == info.stdim.sum() == exact_cover_order(A, E, B, width, cover is grmcover1)
    assert_same(lambda z: at(X, z), lambda z: at(both, z) @ np.vstack([np.eye(width), at(Y, z)]))
    assert cover is grmcover2 or not matrices(Y)[3].any()


@pytest.mark.parametrize(("cover", "order"), [(glmcover1, 60), (glmcover2, 59)])
def test_left_covers_of_long_chains(cover, order):
    both = random_model(0, 119, 2, 3)
    X, _, Y = cover(both, 1, nargout=3)
    assert degree(X) == order
    assert_same(lambda z: at(X, z), lambda z: at(both, z)[:1] + at(Y, z) @ at(both, z)[1:])


def test_the_papers_example_in_every_call_form():
    for X in (smcover2(X0, XN), smcover2(horzcat(X0, XN), 2, 1e-9), smcover2(X0, XN, 0)):
        assert degree(X) == 2
        assert_solves(WANG_DAVISON, X, ss(np.eye(2)))
    separate = [pack(P) for G in (X0, XN) for P in G.rational()]
    for arguments in (separate, [*map(pack, horzcat(X0, XN).rational()), 2]):
        X = [unpack(P, "X") for P in smcover2(*arguments)]
        assert_same(lambda z, X=X: at(WANG_DAVISON, z) @ value(X, z), lambda z: np.eye(2))
        assert degree(ss(tf(*map(pack, X)))) == 2


def test_the_polynomial_part_of_x1_is_kept():
    X1, X2 = s**2 + 1 / (s + 1), 3 + 1 / (s + 1)
    X, info, Y = smcover2(X1, X2, nargout=3)
    assert (degree(X), info.stdim.size) == (2, 0)
    assert_same(lambda z: at(X, z), lambda z: z**2 - np.array([[3]]))
    assert_same(lambda z: at(Y, z), lambda z: -np.eye(1))


def test_an_improper_x2_is_refused():
    with pytest.raises(ValueError, match="X2 must be proper"):
        smcover2(1 / s, s)
