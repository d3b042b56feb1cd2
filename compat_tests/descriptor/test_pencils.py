"""Staircases, the Kronecker-like form, poles and zeros."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import eigvals

from compat_tests.descriptor import oracle
from polytbx import dss, gklf, gnrank, gpole, gzero, pkstruct, s, ss, tf
from polytbx.core.descriptor.pencils.kronecker import kronecker_form
from polytbx.core.descriptor.pencils.staircase import (
    controllability_staircase,
    observability_staircase,
)
from polytbx.core.descriptor.spectrum import zeros


def assert_same_points(got, wanted, tolerance):
    got = list(np.ravel(got))
    assert len(got) == len(wanted)
    for point in wanted:
        nearest = got.pop(np.abs(np.array(got) - point).argmin())
        assert abs(nearest - point) <= tolerance * max(abs(point), 1)


def assert_equivalent(Q, Z, given, reduced):
    for U in (Q, Z):
        assert_allclose(U.conj().T @ U, np.eye(len(U)), rtol=0, atol=1e-13)
    for M, R in zip(given, reduced, strict=True):
        assert_allclose(Q.conj().T @ M @ Z, R, rtol=0, atol=1e-11 * np.linalg.norm(M))


@pytest.mark.parametrize("finite_first", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_kronecker_form_shows_the_planted_structure(seed, finite_first):
    kind = complex if seed % 2 else float
    A, E, structure, finite = oracle.planted_pencil(np.random.default_rng(seed), kind)
    form = kronecker_form(A, E, finite_first=finite_first)
    assert form.structure == structure
    assert_equivalent(form.Q, form.Z, (A, E), form[:2])

    blocks, row, column = {}, 0, 0
    for k in (0, 2, 1, 3) if finite_first else range(4):
        height, width = structure.shapes[k]
        blocks[k] = [M[row : row + height, column : column + width] for M in form[:2]]
        row, column = row + height, column + width
        assert not any(M[row:, :column].any() for M in form[:2])
    assert not np.tril(blocks[0][1], len(structure.right) - 1).any()
    assert not np.tril(blocks[1][0], -1).any() and not np.tril(blocks[1][1]).any()
    assert not np.tril(blocks[3][1], -1).any()
    if finite.size:
        assert_same_points(eigvals(*blocks[2]), finite, 1e-9)


@pytest.mark.parametrize("flags", [(), ("reverse",)])
@pytest.mark.parametrize("seed", range(15))
def test_gklf_describes_its_stairs(seed, flags):
    """On each stair of the singular and infinite parts, A has full rank and E is zero."""
    A, E, structure, _ = oracle.planted_pencil(np.random.default_rng(seed))
    At, Et, info, Q, Z = gklf(A, E, 0, *flags, nargout=5)
    assert_equivalent(Q, Z, (A, E), (At, Et))
    assert info.mf == structure.finite
    middle = [[(k, k, True) for k in info.minf.flat], [(info.mf, info.mf, False)]]
    right, left = (
        [(m, n, True) for m, n in zip(rows.flat, columns.flat, strict=True)]
        for rows, columns in ((info.mr, info.nr), (info.ml, info.nl))
    )
    first, second = middle[::-1] if flags else middle
    row = column = 0
    for height, width, stair in right + first + second + left:
        block = slice(row, row + int(height)), slice(column, column + int(width))
        row, column = block[0].stop, block[1].stop
        assert not At[row:, :column].any() and not Et[row:, :column].any()
        if stair and height * width:
            assert not Et[block].any()
            assert np.linalg.matrix_rank(At[block]) == min(height, width)
    assert (row, column) == A.shape


@pytest.mark.parametrize("seed", range(20))
def test_pkstruct_ignores_units(seed):
    rng = np.random.default_rng(seed)
    A, E, structure, _ = oracle.planted_pencil(rng, largest=8)
    rows, columns = (
        2.0 ** rng.integers(-15, 15, (len(A), 1)),
        2.0 ** rng.integers(-15, 15, len(A.T)),
    )
    info = pkstruct(rows * A * columns, rows * E * columns / 256)
    assert (*info.kr.tolist(), *info.miev.tolist(), info.nfev, *info.kl.tolist()) == structure


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0), (2, 3)])
def test_zero_pencils_have_zero_indices(shape):
    info = pkstruct(np.zeros(shape), np.zeros(shape))
    assert (info.kl.tolist(), info.kr.tolist()) == ([[0] * shape[0]], [[0] * shape[1]])
    assert gklf(np.zeros(shape), np.zeros(shape))[0].shape == shape


@pytest.mark.parametrize("standard", [True, False])
@pytest.mark.parametrize("kind", [float, complex])
def test_staircases(kind, standard):
    rng = np.random.default_rng(0)
    G = oracle.with_hidden(rng, unobservable=2, minimal=5, uncontrollable=3, inputs=3, kind=kind)
    if not standard:
        G = oracle.with_E(G, oracle.unitary(rng, 10, kind) + 2 * np.eye(10))
    H, sizes, Q, Z = controllability_staircase(G)
    assert sizes == [3, 3, 1]
    assert not H.A[7:, :7].any() and not H.B[3:].any() and not np.tril(H.E, -1).any()
    assert_equivalent(Q, Z, (G.A, G.E), (H.A, H.E))
    assert oracle.distance(oracle.value(H, 1j), oracle.value(G, 1j)) < 1e-12
    H, sizes, Q, Z = observability_staircase(G)
    assert sum(sizes) == 8 and not H.A[:8, 8:].any()
    assert_equivalent(Q, Z, (G.A, G.E), (H.A, H.E))


@pytest.mark.parametrize("seed", range(24))
def test_zeros_agree_with_slicot(seed):
    slycot = pytest.importorskip("slycot")
    rng = np.random.default_rng(seed)
    n, p, m = rng.integers(4, 40), *rng.integers(1, 4, 2)
    A, B, C, D, _ = oracle.random_system(rng, n, p, m)
    D[: seed % 3, : seed % 3] = 1
    if p != m:  # such a system has zeros only by design
        A[-2:, :-2], A[:-2, -2:], B[-2:], C[:, -2:] = 0, 0, 0, 0
    count, rank, _, right, left, infinite, kr, kl, Af, Ef = slycot.ab08nd(n, m, p, A, B, C, D)
    zeros, info = gzero(ss(A, B, C, D), nargout=2)
    assert_same_points(
        zeros[np.isfinite(zeros)], eigvals(Af[:count, :count], Ef[:count, :count]), 1e-8
    )
    assert (info.kr.tolist(), info.kl.tolist()) == ([list(kr[:right])], [list(kl[:left])])
    assert info.miz.tolist() == [list(np.trim_zeros(infinite, "b"))]
    assert gnrank(ss(A, B, C, D)) == rank


@pytest.mark.parametrize("seed", range(10))
def test_a_rotation_adds_no_huge_zeros(seed):
    rng = np.random.default_rng(seed)
    zeros, poles = -rng.uniform(0.5, 5, seed % 3), -rng.uniform(0.5, 5, 7)
    G = oracle.rotated(rng, ss(tf(np.poly(zeros), np.poly(poles))).system())
    found, info = gzero(dss(*G), nargout=2)
    assert info.niz == 7 - len(zeros)
    assert_same_points(found[np.isfinite(found)], zeros, 1e-6)


def test_stiff_models_keep_their_weak_couplings():
    poles = -(10.0 ** np.arange(-4, 5))
    G = tf([1, 3e-3], np.poly(poles))
    assert_allclose(np.sort(gpole(G).ravel()), np.sort(poles), rtol=1e-8)
    assert_allclose(gzero(G).ravel(), [-3e-3] + [np.inf] * 8, rtol=1e-8)


def test_gpole_counts():
    E = np.diag([1.0, 1, 1, 0, 0, 0])
    E[4, 5] = 1
    data = np.diag([-0.5, 0, 1, 1, 1, 1]), np.ones((6, 1)), np.ones((1, 6)), 0, E
    poles, info = gpole(dss(*data), nargout=2)
    assert sorted(poles.flat) == [-0.5, 0, 1, np.inf]
    assert (info.nfev, info.niev, info.nisev, info.nip, info.nhev) == (3, 3, 1, 1, 0)
    assert (info.nfsev, info.nfsbev, info.nfuev) == (1, 1, 1)
    assert (info.miev.tolist(), info.mip.tolist()) == ([[1, 2]], [[1]])
    assert (info.regular, info.proper, info.stable) == (True, False, False)
    info = gpole(dss(*data, 0.1), nargout=2)[1]
    assert (info.nfsev, info.nfsbev, info.nfuev) == (2, 1, 0)
    assert gpole(dss(*data), 0, 0.6, nargout=2)[1].nfsbev == 2


def test_gpole_marks_a_singular_pencil():
    G = dss(np.diag([-1.0, 0]), np.ones((2, 1)), np.ones((1, 2)), 0, np.diag([1.0, 0]))
    poles, info = gpole(G, nargout=2)
    assert poles[0] == -1 and np.isnan(poles[1]) and not info.regular and info.nhev == 1


def test_minimum_phase_needs_stable_zeros_and_none_at_infinity():
    flags = [gzero(G, nargout=2)[1].minphase for G in ((s + 1) / (s + 2), (s - 1) / s, 1 / s)]
    assert flags == [True, False, False]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pkstruct(np.eye(2), np.eye(3)), "sizes do not match"),
        (lambda: gklf([[np.nan]], [[1]]), "NaN"),
        (lambda: gklf([[1]], [[1]], "backwards"), "unknown option"),
        (lambda: gpole(1 / s, 0, -1), "offset"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("zero", [-3.0, -30.0, -1000.0])
@pytest.mark.parametrize(("shape", "states"), [((1, 2), 10), ((3, 2), 40)])
def test_a_zero_at_the_end_of_a_long_staircase(shape, states, zero):
    rng = np.random.default_rng(states)
    G, k = dss(*oracle.random_system(rng, states, *shape)), min(shape)
    F = ss(
        -0.7, np.eye(1, k), np.eye(k, 1) * (1 + 0.7 / zero), np.diag([-1 / zero] + [1] * (k - 1))
    )
    product = (F * G if shape[0] < shape[1] else G * F).system()
    zeros, info = gzero(dss(*oracle.rotated(rng, product)), nargout=2)
    assert_same_points(zeros[np.isfinite(zeros)], [zero], 1e-8)
    assert info.nfz + info.niz + info.kr.sum() + info.kl.sum() == states + 1


def test_a_weak_fast_mode_is_no_zero():
    den = np.poly([-1] * 5 + [-1e4])
    assert np.isinf(gzero(tf([[[1]], [[1, 0]]], [[den], [den]]))).all()


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("seed", range(2))
def test_every_hidden_mode_of_a_large_wide_system_is_a_zero(seed, kind):
    G = oracle.random_system(rng := np.random.default_rng(seed), 160, 2, 3, kind)
    G.A[80:, :80], G.B[80:] = 0, 0
    found = zeros(oracle.rotated(rng, G, kind))
    assert found.structure == ([78], [2, 2], 80, [])
    gaps = np.abs(np.linalg.eigvals(G.A[80:, 80:])[:, None] - found.finite)
    assert gaps.min(axis=1).max() < 1e-8
