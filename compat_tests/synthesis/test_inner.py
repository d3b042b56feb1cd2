"""Inner-outer factors, inner denominators and the ν-gap, against their definitions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from compat_tests.descriptor import oracle
from polytbx import NoSolutionError, dss, giofac, glcfid, gnugap, goifac, gpole, grcfid, gzero, tf
from polytbx.core.descriptor.algebra import multiply

s, z = tf("s"), tf("z", 0.5)
FREQUENCIES = np.geomspace(0.011, 3, 7)


def values(G, frequencies=FREQUENCIES):
    points = np.exp(1j * frequencies) if G.Ts else 1j * frequencies
    system = G.system()
    return np.array([oracle.value(system, point) for point in points])


def beyond(roots, G):
    """How far the finite roots are outside the stability boundary."""
    roots = roots[np.isfinite(roots)]
    return np.abs(roots) - 1 if G.Ts else roots.real


def assert_inner(G):
    V = values(G)
    assert np.abs(V.conj().mT @ V - np.eye(G.shape[1])).max() < 1e-9
    assert (beyond(gpole(G), G) < 0).all() and np.isfinite(gpole(G)).all()


def assert_inner_outer(G, rank):
    Gi, Go, info = giofac(G, nargout=3)
    assert info.nrank == rank and Go.shape == (rank, G.shape[1])
    assert_inner(Gi)
    assert oracle.distance(values(Gi)[..., :rank] @ values(Go), values(G)) < 1e-9
    assert (beyond(gzero(Go), G) < 1e-4).all()
    assert not G.Ts or np.isfinite(gzero(Go)).all()
    return Gi


def random_model(seed, outputs, inputs, period):
    """Real or complex, stable or not, strictly proper or not."""
    rng, kind = np.random.default_rng(seed), complex if seed % 4 == 3 else float
    G = oracle.random_system(rng, 5, outputs, inputs, kind)
    A = G.A + (1.5 if period or seed % 2 else 0) * np.eye(5)
    return dss(*G._replace(A=A, D=seed % 3 * oracle.gaussian(rng, G.D.shape)), period)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("period", [0, 0.5])
@pytest.mark.parametrize("shape", [(1, 1), (3, 2), (2, 3), (2, 2)])
def test_inner_outer_factors(shape, period, seed):
    assert_inner_outer(random_model(seed, *shape, period), min(shape))


@pytest.mark.parametrize("period", [0, 0.5])
def test_a_deficient_rank(period):
    left, right = (random_model(1 + k, *shape, period) for k, shape in enumerate([(3, 1), (1, 3)]))
    assert_inner_outer(dss(*multiply(left.system(), right.system()), period), 1)


@pytest.mark.parametrize(
    ("G", "poles"),
    [
        (s**2 * (s - 2) / (s + 1) ** 5, [-2]),
        ((s**2 + 4) * (s - 3) / (s + 1) ** 3 / s, [-3]),
        ((s - 2) * (s + 3) * s / (s + 1), [-2]),
        ((s - 1e-3) * (s - 1e3) / (s + 1) ** 3 * 1e9, [-1e3, -1e-3]),
        ((s + 2) / (s - 1), []),
        ((z - 2) * (z - 1) / (z - 0.5) ** 3, [0, 0.5]),
        ((z - 4) * (z + 1) / (z - 1) / z, [0.25]),
        ((z - 4) / (z + 1), [0.25]),
        (z * (z - 4), [0.25]),
    ],
)
def test_only_the_unstable_zeros_go_to_the_inner_factor(G, poles):
    Gi = assert_inner_outer(G, 1)
    assert_allclose(np.sort(gpole(Gi).ravel()), poles, rtol=1e-7, atol=1e-9)


def test_constants_and_zero():
    assert_inner_outer(tf(np.array([[3.0, 6], [4, 8]])), 1)
    Gi, Go = giofac(tf(np.zeros((2, 3))))
    assert (Gi.shape, Go.shape) == ((2, 2), (0, 3))


def test_co_outer_co_inner_factors():
    G = random_model(1, 2, 3, 0)
    Gi, Go = goifac(G, 1e-9)
    assert_inner(Gi)
    assert oracle.distance(values(Go) @ values(Gi)[:, :2], values(G)) < 1e-9


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("period", [0, 0.5])
def test_inner_denominators(period, seed):
    G = random_model(seed, 2, 3, period)
    (N, M), (L, K) = grcfid(G, {"mindeg": True}), glcfid(G)
    assert oracle.distance(values(G) @ values(M), values(N)) < 1e-9
    assert oracle.distance(values(K) @ values(G), values(L)) < 1e-9
    assert len(M.A) == (beyond(gpole(G), G) > 0).sum()
    for numerator, denominator in ((N, M), (L, K)):
        assert_inner(denominator)
        assert (beyond(gpole(numerator), G) < 0).all()


def test_a_discrete_pole_at_infinity_is_mirrored_to_zero():
    assert_allclose(np.sort(gpole(grcfid(z**2 / (z - 2))[1]).ravel()), [0, 0.5], atol=1e-12)


@pytest.mark.parametrize("G", [1 / s**2, s + 1, 1 / (s**2 + 1), 1 / (z - 1), 1 / (z + 1)])
def test_a_pole_on_the_boundary_has_no_inner_denominator(G):
    with pytest.raises(NoSolutionError, match="has a pole on"):
        grcfid(G)


@pytest.mark.parametrize(
    ("G", "H"),
    [
        (100 / (2 * s + 1), 100 / (2 * s - 1)),
        (100 / (2 * s + 1), 100 / (s + 1) ** 2),
        (1 / s, 1 / (s - 0.1)),
        (s + 1, 2 * s + 1),
        (1 / (z - 1), 1.2 / (z - 1.1)),
    ],
)
def test_the_gap_is_the_largest_chordal_distance(G, H):
    def chordal(frequencies):
        g, h = (values(F, frequencies).ravel() for F in (G, H))
        return np.abs(g - h) / np.hypot(1, np.abs(g)) / np.hypot(1, np.abs(h))

    gap, frequency = gnugap(G, H, nargout=2)
    assert_allclose(gap, chordal(np.geomspace(1e-4, np.pi if G.Ts else 1e3, 500)).max(), rtol=1e-3)
    assert_allclose(gap, chordal(np.array([frequency * (G.Ts or 1) + 1e-9])), rtol=1e-6)
    assert_allclose(gnugap(H, G), gap, rtol=1e-9)


def test_the_gap_is_one_if_the_winding_numbers_differ():
    assert gnugap(0.1 / (s + 1), 0.1 / (s - 1)) == 1


def test_the_gap_between_multivariable_plants_is_a_metric():
    F, G = random_model(1, 2, 3, 0), random_model(1, 2, 3, 0) * 1.2
    assert gnugap(F, F) < 1e-9 < gnugap(F, G) < 0.1
    assert_allclose(gnugap(F, G), gnugap(G, F), rtol=1e-8)


def test_what_is_not_implemented_is_refused():
    with pytest.raises(ValueError, match="minphase=false is not implemented"):
        giofac(1 / s, {"minphase": False})
    with pytest.raises(NotImplementedError, match="freq"):
        gnugap(1 / s, 2 / s, 0, [1.0])


def test_a_tall_system_with_an_ill_conditioned_gramian_gets_an_inner_completion():
    assert_inner_outer(dss(*oracle.random_system(np.random.default_rng(1), 12, 3, 2), 0), 2)


@pytest.mark.parametrize("gain", [2.0**-30, 2.0**30])
def test_the_gain_of_an_improper_system_does_not_matter(gain):
    assert_inner_outer(gain * tf([[s**2 - 4, 1 / (s + 1)], [s, (s - 1) / (s + 2)]]), 2)
