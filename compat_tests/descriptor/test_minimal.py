"""Hidden and non-dynamic modes, splitting and substitution."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

from compat_tests.descriptor import oracle
from polytbx import AccuracyWarning, dss, gbilin, gir, gminreal, gpole, gsdec, gss2ss, ss, tf
from polytbx.core.descriptor.algebra import add, hstack, negate, vstack
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.conversion.realization import realize
from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.core.descriptor.spectrum import poles
from polytbx.core.types import System


def assert_same_values(H, G, tolerance=1e-10):
    for point in (0.3j, 2 + 1j):
        assert oracle.distance(oracle.value(H, point), oracle.value(G, point)) < tolerance


def every_kind(kind=float):
    """A minimal part of order 4, two non-dynamic modes, and hidden modes of every kind.

    The finite ones are 1 uncontrollable and 2 unobservable; the infinite ones 2 and 3.
    """
    rng = np.random.default_rng(0)

    def part(A, E, reached=1, seen=1):
        B, C = oracle.gaussian(rng, (len(A), 4), kind), oracle.gaussian(rng, (4, len(A)), kind)
        return System(A, reached * B, seen * C, np.eye(4), E)

    parts = [part(np.diag([-1.0, 2]), np.eye(2)), part(np.eye(2), np.zeros((2, 2)))]
    parts += [part(np.eye(2), np.eye(2, k=1))]
    parts += [part(-3 * np.eye(1), np.eye(1), reached=0), part(4 * np.eye(2), np.eye(2), seen=0)]
    parts += [part(np.eye(2), np.eye(2, k=1), reached=0), part(np.eye(3), np.eye(3, k=1), seen=0)]
    return oracle.rotated(rng, add(*parts), kind)


def test_a_hidden_half_of_200_states_is_found():
    G = oracle.with_hidden(np.random.default_rng(0), 0, 100, 100, inputs=4)
    H, info = gminreal(dss(*G), nargout=2)
    assert info.tolist() == [[100, 0, 0]]
    assert np.array_equal(H.system().E, np.eye(100))
    assert_same_values(H.system(), G)


@pytest.mark.parametrize("seed", range(18))
def test_kalman_decompositions(seed):
    rng, kind = np.random.default_rng(seed), complex if seed % 2 else float
    sizes = rng.integers(1, 30, 3)
    G = oracle.with_hidden(rng, *sizes, inputs=rng.integers(1, 4), kind=kind)
    if seed % 3 == 0:
        G = oracle.with_E(G, oracle.gaussian(rng, G.A.shape, kind))
    H = minimal_realization(oracle.rescaled(rng, G) if seed % 4 == 0 else G)
    assert len(H.A) == sizes[1]
    assert_same_values(H, G)


@pytest.mark.parametrize("seed", range(12))
def test_twice_the_same_jordan_blocks(seed):
    rng = np.random.default_rng(seed)
    exact = oracle.plant(rng, (2, 3), most=3, excess=seed % 3)
    G = realize(oracle.rounded(exact))
    for twice in (oracle.rotated(rng, add(G, G)), oracle.rescaled(rng, add(G, G))):
        H = minimal_realization(twice)
        found = poles(H)
        assert len(H.A) == len(G.A)
        assert len(found.finite) + found.infinite == oracle.mcmillan_degree(exact)
        assert found.infinite == poles(G).infinite
        assert_same_values(H, add(G, G), 1e-9)
    assert not len(minimal_realization(add(G, negate(G))).A)


def test_an_unobservable_mode_of_a_sparse_schur_form():
    """LAPACK returns the eigenvectors of such a form out of order."""
    A = block_diag([[-1.0]], [[-0.5]], [[-0.5, 1], [-1, -0.5]])
    for hidden in (0, 1):
        C = 1 - np.eye(1, 4, hidden)
        assert len(gminreal(ss(A, np.ones((4, 1)), C, 0)).A) == 3


@pytest.mark.parametrize("coupling", ["both ways", "one way"])
def test_a_long_chain_keeps_every_state(coupling):
    """In norm it is within rounding of an unobservable system, but not entry by entry."""
    n = 40
    A = (
        np.diag(-np.arange(1.0, n + 1))
        + np.eye(n, k=-1)
        + (coupling == "both ways") * np.eye(n, k=1)
    )
    G = System(A, np.eye(n, 1), np.eye(1, n, n - 1), np.zeros((1, 1)), np.eye(n))
    assert minimal_realization(G) is G


def test_a_tolerance_removes_a_weak_mode():
    G = ss(np.diag([-1.0, -2]), [[1], [1e-6]], [[1, 1e-6]], 0)
    assert [len(gminreal(G, tol).A) for tol in (0, 1e-4)] == [2, 1]


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize(
    ("job", "removed"),
    [
        ("irreducible", 8), ("finite", 3), ("infinite", 5), ("contr", 3), ("obs", 5),
        ("finite_contr", 1), ("finite_obs", 2), ("infinite_contr", 2), ("infinite_obs", 3),
    ],
)  # fmt: skip
def test_gir_removes_what_its_job_names(job, removed, kind):
    G = every_kind(kind)
    H = gir(dss(*G), 0, job).system()
    assert len(H.A) == len(G.A) - removed
    assert_same_values(H, G)


def test_gminreal_counts_and_keeps_the_period():
    H, info = gminreal(dss(*every_kind(), 0.5), nargout=2)
    assert (info.tolist(), len(H.A), H.Ts) == ([[3, 5, 2]], 4, 0.5)
    assert_same_values(H.system(), every_kind())
    assert gminreal(dss(*every_kind()), 0, "ndmonly", nargout=2)[1].tolist() == [[0, 0, 2]]


@pytest.mark.parametrize("shape", ["ident", "diag", "triu"])
def test_gss2ss(shape):
    G = every_kind()
    H, rank = gss2ss(dss(*G), 0, shape, nargout=2)
    E = H.system().E
    assert (rank, len(E)) == (9, 12)
    assert np.array_equal(E != 0, np.diag(np.arange(12) < 9))
    assert shape != "ident" or np.trace(E) == 9
    assert_same_values(H.system(), G)


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize(
    ("job", "order"), [("finite", 5), ("infinite", 9), ("stable", 2), ("unstable", 12)]
)
def test_gsdec(job, order, kind):
    G = every_kind(kind)
    *parts, Q, Z = gsdec(dss(*G), {"job": job}, nargout=4)
    first, second = (part.system() for part in parts)
    assert len(first.A) == order and np.array_equal(first.D, G.D)
    both = add(first, second)
    assert_same_values(both, G)
    assert_allclose(Q @ G.A @ Z, both.A, rtol=0, atol=1e-11)
    assert_allclose(Q @ G.E @ Z, both.E, rtol=0, atol=1e-11)


def test_gsdec_in_discrete_time_and_with_a_margin():
    G = tf(1, np.poly([0.5, -0.9, 1, 0.8j, -0.8j, -2]), 1)
    for options, moduli in (({}, [0.5, 0.8, 0.8, 0.9]), ({"smarg": 0.6}, [0.5])):
        stable, rest = gsdec(G, {"job": "stable", **options})
        assert_allclose(np.sort(np.abs(gpole(stable).ravel())), moduli)
        assert_same_values(add(stable.system(), rest.system()), G.system())


@pytest.mark.parametrize("g", [([2, -2], [1, 1]), ([1], [1, 0]), ([3, 1], [2]), ([2, 1], [1, 3])])
def test_gbilin_substitutes_and_undoes(g):
    """The first and the last send the pole at 2 to infinity."""
    G = minimal_realization(every_kind())
    H, inverse = gbilin(dss(*G), tf(*g, 0.1), {"minimal": True}, nargout=2)
    point = np.polyval(g[0], 0.7j) / np.polyval(g[1], 0.7j)
    assert H.Ts == 0.1 and len(gpole(H)) == 3
    assert oracle.distance(oracle.value(H.system(), 0.7j), oracle.value(G, point)) < 1e-10
    back = gbilin(H, inverse, {"minimal": True})
    assert back.Ts == 0 and len(back.A) == len(G.A)
    assert_same_values(back.system(), G)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda G: gir(G, 0, "controllable"), "unknown option"),
        (lambda G: gsdec(G, {"job": "slow"}), "unknown option"),
        (lambda G: gsdec(G, {"margin": 0}), "margin"),
        (lambda G: gbilin(G, tf(1, [1, 1, 1])), "g must be"),
        (lambda G: gbilin(G, tf(2)), "constant"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(tf(1, [1, 1]))


def test_copies_of_an_ill_conditioned_model_are_merged():
    G = ss(tf(1, np.poly(-1 / np.arange(1, 17) ** 2))).system()
    for H in (add(G, G), vstack([hstack([G, G])] * 2)):
        reduced = minimal_realization(H)
        assert len(reduced.A) == 16
        assert oracle.distance(oracle.value(reduced, 0.01j), oracle.value(H, 0.01j)) < 1e-10
    assert not len(minimal_realization(add(G, negate(G))).A)


def rotated_stiff_model(seed):
    rng = np.random.default_rng(seed)
    exact = oracle.plant(rng, (3, 3), oracle.SPREAD, pool=4, most=3)
    return dss(*oracle.rotated(rng, balance(realize(oracle.rounded(exact))).system))


def test_a_weak_mode_above_rounding_level_stays():
    G = rotated_stiff_model(1)
    assert len(gminreal(G).A) == len(G.A)


def test_a_removal_that_shows_in_the_values_brings_a_warning():
    with pytest.warns(AccuracyWarning, match="the values change"):
        gminreal(rotated_stiff_model(11))
