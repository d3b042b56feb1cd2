"""Tests of stability and structure, the matrices behind them, and the plot of roots."""

import itertools

import numpy as np
import pytest

import polytbx as tb
from compat_tests.toolbox.support import DELAYS, SYMBOLS, assert_close, assert_same_points, at, draw
from polytbx import NoSolutionError, new2old, old2new, pol, root2pol, s, z, zi

KINDS = (tb.ldf, tb.rdf, tb.mdf, tb.sdf, tb.tf, tb.zpk, tb.ss)
U = pol([[1, 2], [1, 3]]) * pol([[1, s], [0, 1]]) * pol([[1, 0], [2 - s, 1]])


def planted(symbol):
    """Factors with 3 stable, 5 marginal and 2 unstable roots."""
    groups = [-1, -2 + 1j, -2 - 1j], [0, 2j, -2j, 2j, -2j], [0.5, 3]
    if symbol not in "sp":
        groups = [0.5, 0.2 + 0.7j, 0.2 - 0.7j], [1, *[0.6 + 0.8j, 0.6 - 0.8j] * 2], [-1.25, 3]
    return [root2pol(np.array(g) ** (-1.0 if symbol in DELAYS else 1), symbol) for g in groups]


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_planted_roots(symbol):
    stable, marginal, unstable = planted(symbol)
    matrix = pol(U, symbol) * tb.blkdiag(stable * unstable, marginal)
    for P in (stable * marginal * unstable, matrix):
        assert tb.inertia(P).tolist() == tb.inertia(new2old(P), symbol).tolist() == [[3, 5, 2]]
    assert [tb.isstable(P) for P in (stable, marginal, unstable, matrix)] == [1, 0, 0, 0]
    assert tb.isstable(pol(U, symbol) * stable) and tb.isstable(new2old(stable), symbol)
    for kind in KINDS:
        good, bad = kind(unstable / stable), kind(stable / unstable)
        assert tb.isstable(good) and not tb.isstable(bad) and not tb.isstable(kind(1 / marginal))
        assert not tb.isminph(good) and (tb.isminph(bad) or symbol in DELAYS)


def test_borderline_stability():
    assert tb.isstable(pol([])) and tb.isstable(3) and tb.isstable(U)
    assert not tb.isstable(0 * s) and not tb.isstable(pol([[s + 1, s + 1], [1, 1]]))
    for p in ((s + 1e-5) ** 3, (s + 1000) ** 6 * (s + 1e-9), s**2 + 1e-10 * s + 1, (s + 1) ** 30):
        assert tb.isstable(p) and tb.isstable(2.0**-30 * tb.linvt(p, 2.0**8))
    assert not tb.isstable(s + 1e-5, 1e-3) and tb.inertia(s + 1e-5, 1e-3).tolist() == [[0, 1, 0]]
    assert tb.isstable((z - 0.9) ** 8) and not tb.isstable((z - 1) * (z - 0.3) * (z - 0.1))
    assert not tb.isstable((s - 1) / ((s - 1) * (s + 1)))  # it is the denominator that is tested
    assert tb.isstable(tb.tf(1, [1, 1], InputDelay=2))
    assert tb.isstable(1 + 0.5 * zi + 0 * z) and not tb.isstable(z + 2.5 + zi)


def test_an_integrator_is_not_stable_in_any_basis():
    rng = np.random.default_rng(0)
    for _ in range(30):
        Q = np.linalg.qr(rng.standard_normal((6, 6)))[0]
        A = Q @ (np.triu(3 * rng.standard_normal((6, 6)), 1) - np.diag(np.arange(6.0))) @ Q.T
        assert not tb.isstable(tb.ss(A, Q, Q, 0))
        assert tb.isstable(tb.ss(A - 1e-9 * np.eye(6), Q, Q, 0))
    assert tb.isstable(tb.ss(np.diag([-1e-9, -1e9]), [1, 1], [1, 1], 0))


@pytest.mark.parametrize("form", [pol, new2old])
def test_structure(form):
    singular, reduced = pol([[1, s], [s, s**2]]), pol([[s**2, 1], [s, s]])
    assert tb.issingular(form(singular)) and not tb.issingular(form(U))
    assert tb.isfullrank(form(singular[0, :])) and not tb.isfullrank(form(singular))
    assert tb.iscolred(form(reduced)) and not tb.iscolred(form(U))
    assert tb.isrowred(form(pol([[s, 1], [s**2, s**2]]))) and not tb.isrowred(form(U))
    assert tb.ismonomod(form(U * s)) and not tb.ismonomod(form(U + s)) and tb.ismonomod(z * zi * zi)
    assert not tb.ismonomod(form(singular)) and not tb.ismonomod(form(U[0, :]))
    N, D = pol([[0, s], [0, 0]]), pol([[s**2, 0], [0, 1]])
    assert tb.isproper(form(N), form(D), "strictly") and not tb.isproper(form(N), form(D), "r")


@pytest.mark.parametrize("kind", KINDS)
def test_properness(kind):
    for v, flip in ((s, False), (z, False), (zi, True), (tb.d, True)):
        F = [kind(n / (2 + v)) for n in ((v, 1, (1 + v) / v) if flip else (1, v, v**2))]
        assert [tb.isproper(x) for x in F] == [True, True, False]
        assert [tb.isproper(x, "s") for x in F] == [True, False, False]
    assert tb.isfullrank(kind(U / (s + 1))) and not tb.isproper(s, 1) and tb.isproper(1, 2)


@pytest.mark.parametrize("seed", range(12))
def test_matrices_that_decide_stability(seed):
    rng = np.random.default_rng(seed)
    pairs = rng.uniform(-0.9, 0.25, 2) + 1j * rng.uniform(0, 0.9, 2)
    roots = np.r_[pairs, pairs.conj() if seed % 2 else pairs * 0.7, -0.5]
    p = root2pol(roots)
    assert (np.linalg.eigvalsh(tb.hermfuji(p)) > 0).sum() == (roots.real < 0).sum()
    assert (np.linalg.eigvalsh(tb.schurcohn(p)) > 0).sum() == (np.abs(roots) < 1).sum()
    sums, products = zip(
        *((a + b, a * b) for a, b in itertools.combinations(roots, 2)), strict=True
    )
    assert_close(np.linalg.det(tb.hurwitz(p, 4)), np.prod(np.negative(sums)))  # Orlando's formula
    assert_close(np.linalg.det(tb.jury(new2old(p))), np.prod(1 - np.array(products)))
    assert_close(tb.jury(p, "rev"), tb.jury(tb.rev(p)))
    assert_close(tb.moments(p), [(roots**k).sum() for k in range(1, 6)])


def test_block_matrices():
    P, X = draw(1, 2, 3, 2), draw(2, 1, 2, 3)
    assert_close(np.hstack(X.data) @ tb.sylv(P, 3), np.hstack((X * P).data))
    assert_close(tb.sylv(new2old(P.T), 3, "col") @ np.vstack(X.T.data), np.vstack((P.T * X.T).data))
    assert_close(tb.hurwitz(P), np.block([[P.data[1], 0 * P.data[0]], [P.data[2], P.data[0]]]))
    p, q = draw(3, 1, 1, 4), draw(4, 1, 1, 2)
    powers = np.vander([0.3, -1.2], 5, increasing=True)
    wanted = (at(p, 0.3) * at(q, -1.2) - at(q, 0.3) * at(p, -1.2)) / 1.5
    assert_close(powers[0] @ tb.bezout(p, new2old(q), 5) @ powers[1], wanted)


@pytest.mark.parametrize("width", [0.05, 0.3, 0.6, 0.05 + 0.02j, 0.3 + 0.3j])
def test_kharitonov_decides_as_all_the_vertices_do(width):
    c = ((s + 1) * (s**2 + s + 1)).data.ravel()
    low, high = (tb.dsp2pol(c * (1 + sign * width)) for sign in (-1, 1))
    corners = {a * width.real + 1j * b * width.imag for a in (-1, 1) for b in (-1, 1)}
    family = (c * (1 + np.array(signs)) for signs in itertools.product(corners, repeat=4))
    ok, *K = tb.kharit(low, high, nargout=9 if width.imag else 5)
    assert ok == all(np.roots(p[::-1]).real.max() < 0 for p in family)
    assert_close(K[2].data.real.ravel(), c * (1 + width.real * np.array([1, -1, -1, 1])))
    assert old2new(tb.kharit(new2old(low), high, nargout=2)[1]) == K[0]
    with pytest.raises(ValueError, match="lower bound"):
        tb.kharit(high, low)


@pytest.mark.parametrize("v", [s, z])
def test_gramians(v):
    rng = np.random.default_rng(5)
    A, B, C = (rng.standard_normal((*shape, 2)) @ [1, 1j] for shape in ((3, 3), (3, 2), (2, 3)))
    A, model = A / 10 - 0.5 * np.eye(3), tb.ss(A / 10 - 0.5 * np.eye(3), B, C, 0, v.h)
    pencil = v * np.eye(3) - A
    cases = [
        (A, B, [tb.gram(B, pencil, "l"), tb.gram(tb.ldf(pencil, B)), tb.gram(model, "c")]),
        (
            A.conj().T,
            C.conj().T,
            [tb.gram(C, pencil, "r"), tb.gram(C / pencil), tb.gram(model, "o")],
        ),
    ]
    for F, G, gramians in cases:
        for W in gramians:
            assert_close(W - F @ W @ F.conj().T if v.h else -F @ W - W @ F.conj().T, G @ G.conj().T)
    assert_close(tb.gram(1 / (1 - 0.5 * zi)), 4 / 3)
    assert_close(tb.gram(new2old(pol(2)), new2old(s + 2)), 1)
    with pytest.raises(NoSolutionError, match="not stable"):
        tb.gram(1 / (v - 2))


def test_the_plot_of_zeros_and_poles():
    pyplot = pytest.importorskip("matplotlib.pyplot")

    def marked(marker):
        lines = [line for line in pyplot.gca().lines if line.get_marker() == marker]
        return np.concatenate([line.get_xydata() @ [1, 1j] for line in lines])

    pyplot.close("all")
    tb.zpplot((z - 0.5) / (z**2 + 0.81))
    assert_same_points(marked("x"), [0.9j, -0.9j])
    assert any(np.allclose(np.hypot(*line.get_data()), 1) for line in pyplot.gca().lines)
    tb.zpplot(z + 2, z - 3, "hold")
    assert_same_points(marked("o"), [0.5, -2])
    tb.zpplot(s + 4)
    assert marked("o").tolist() == [-4] and not marked("x").size
    tb.zpplot(s, "new")
    assert len(pyplot.get_fignums()) == 2
    pyplot.close("all")
