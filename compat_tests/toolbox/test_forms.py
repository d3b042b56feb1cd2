"""Lowest terms, normal forms, factors and random matrices."""

import numpy as np
import pytest

import polytbx as tb
from compat_tests.objects.samples import POINTS
from compat_tests.toolbox.support import (
    DELAYS,
    SYMBOLS,
    assert_close,
    assert_function,
    assert_same_points,
    at,
    draw,
    run,
)
from polytbx import NoSolutionError, new2old, old2new, pol, s, z

U = pol([[1, 2], [1, 3]]) * pol([[1, s], [0, 1]])


def fractions(symbol):
    """One fraction of each class, and the same with a common factor."""
    N, D, G, g, d = (draw(k, n, n, 1, symbol) for k, n in enumerate([2, 2, 2, 1, 1]))
    return [
        (tb.ldf(D, N), tb.ldf(G * D, G * N)),
        (tb.rdf(N, D), tb.rdf(N * G, D * G)),
        (tb.mdf(N, D), tb.mdf(N * g, D * g)),
        (tb.sdf(N, d), tb.sdf(N * g, d * g)),
        (N[0, 0] / d, N[0, 0] * g / (d * g)),
    ]


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_a_reduced_coprime_fraction_is_unique(symbol):
    for F, swollen in fractions(symbol):
        assert tb.iscoprime(F) and not tb.iscoprime(swollen)
        first, second = tb.reduce(F), tb.reduce(tb.coprime(swollen))
        for G in (first, second, tb.smreduce(F)):
            assert_function(G, F)
            assert (G.kind, G.var, G.den.deg) == (F.kind, symbol, 1)
            unit = np.ones(G.shape) if G.kind == "mdf" else np.eye(G.den.shape[0])
            assert_close(G.den.data[0 if symbol in DELAYS else 1], unit)
        assert_close(np.hstack(first.den.data), np.hstack(second.den.data), 1e-9)


def test_reduction_undoes_a_unimodular_factor():
    N, D = draw(1, 2, 2, 1), pol([[s + 1, 2], [3, s**2]])
    assert tb.isequal(tb.reduce(tb.rdf(N * U, D * U)).den, D)
    assert tb.isequal(tb.reduce(tb.ldf(U * D, U * N)).num, N)
    assert tb.isequal(tb.smreduce(tb.rdf(N, 2 * D)).den, 2 * D)


def test_a_tolerance_cancels_near_factors():
    F = (s + 1 + 1e-7) / ((s + 1) * (s + 2))
    assert (tb.coprime(F).den.deg, tb.coprime(F, 1e-5).den.deg) == (2, 1)
    assert tb.iscoprime(F) and not tb.iscoprime(F, 1e-5) and tb.coprime(F).c == "cop"


@pytest.mark.parametrize("unit", [2.0**-8, 1, 2.0**8])
@pytest.mark.parametrize(("seed", "n", "degree"), [(0, 1, 5), (1, 2, 2), (2, 3, 2), (3, 4, 3)])
def test_a_right_factor_has_the_chosen_zeros(seed, n, degree, unit):
    A = tb.linvt(draw(seed, n, n, degree), 1 / unit)
    zeros = tb.roots(A).ravel()
    for chosen in (zeros[zeros.real < 0], zeros[zeros.imag > 0], zeros):
        R = tb.fact(A, chosen)
        assert_same_points(tb.roots(R), chosen)
        assert tb.isrowred(R) and tb.iscolred(R) and R.deg == -(-len(chosen) // n)
        assert tb.isreal(R) == (abs(chosen.imag.sum()) < 1e-9 * unit)
        for zero in chosen:
            v = np.linalg.svd(at(R, zero))[2][-1].conj()
            assert np.abs(at(A, zero) @ v).max() < 1e-8 * at(pol(np.abs(A.coef)), abs(zero)).max()


def test_factors_with_repeated_zeros():
    R = pol([[(s + 1) ** 2, 0], [0, (s + 1) * s]])
    A = pol([[s - 2, 1], [0, s - 3]]) * U * R
    assert tb.isequal(old2new(tb.fact(new2old(A), [-1, 0, -1, -1])), R)
    with pytest.raises(NoSolutionError, match="no zero of A"):
        tb.fact(A, [2, 2])


@pytest.mark.parametrize("form", [pol, new2old])
def test_diagonal_reduction(form):
    A = draw(4, 2, 2, 1)
    Z = (A * U * U.T).H * A * U * U.T
    R, V, inverse = map(pol, tb.diagred(form(Z), nargout=3))
    assert_function(R, lambda x: at(V, -x).T @ at(Z, x) @ at(V, x), 1e-9)
    assert_function(V, lambda x: np.linalg.inv(at(inverse, x)), 1e-9)
    half, leading = tb.deg(R, "dia", nargout=2)
    assert half.sum() == 2 and np.linalg.matrix_rank(leading) == 2


@pytest.mark.parametrize("symbol", ["z", "d"])
def test_orthogonal_row_reduction(symbol):
    A = pol(draw(5, 3, 3, 1, "z") * tb.diag(pol([1, z, z**2])) * draw(6, 3, 3, 1, "z"), symbol)
    B, V = tb.otrowred(A, nargout=2)
    assert_function(B, lambda x: at(V, 1 / x) @ at(A, x))
    assert all(np.allclose(at(V, x).T @ at(V, 1 / x), np.eye(3)) for x in POINTS)
    assert not np.tril(B.data[0], -1).any() and B.data[0].diagonal().min() > 1e-3
    assert V.variable == A.variable.reciprocal
    assert np.array_equal(old2new(tb.otrowred(new2old(A))).data, B.data)


def test_block_hessenberg_form():
    rng = np.random.default_rng(7)
    A, B, C = (rng.integers(-5, 6, shape) * 1.0 for shape in ((7, 7), (7, 2), (2, 7)))
    A[5:, :5], B[5:] = 0, 0
    for F, G, H, sizes in (tb.bhf(A, B, C), tb.bhf(tb.rdf(A, B, C))):
        assert sizes.tolist() == [[2, 2, 1]] and not G[2:].any() and not F[4:, :2].any()
        assert_function(tb.ss(F, G, H, 0), tb.ss(A, B, C, 0))
        assert_function(tb.rdf(*tb.bhf2rmf(F, G, H, sizes)), tb.ss(A, B, C, 0))
    with pytest.raises(ValueError, match="strictly proper"):
        tb.bhf(s / (s + 1))


@pytest.mark.parametrize("integers", [(), ("int",)])
@pytest.mark.parametrize("symbol", SYMBOLS)
def test_random_polynomials(symbol, integers):
    def prand(*arguments):
        P = tb.prand(*arguments, *integers, symbol, seed=SYMBOLS.index(symbol))
        assert P.var == symbol and (P.data % 1).any() != bool(integers)
        return P

    assert tb.deg(prand([[1], [3]], 2, 3), "ent").tolist() == [[1, 1, 1], [3, 3, 3]]
    assert tb.deg(prand([[2, -np.inf]]), "ent").tolist() == [[2, -np.inf]]
    by_rows, by_columns = (tb.deg(prand(9, 4, option), "ent") for option in ("row", "col"))
    assert not np.ptp(by_rows, axis=1).any() and not np.ptp(by_columns, axis=0).any()
    assert 0 < np.ptp(tb.deg(prand(9, 4, "ent"), "ent")) <= 9
    assert np.array_equal(prand(2, 3, "mon").data[2], np.eye(3))
    V = prand(2, 3, "uni")
    assert V.deg == 2 and np.allclose([np.linalg.det(at(V, x)) for x in POINTS], 1)
    for shape in ((1, 1), (3, 3), (2, 3)):
        assert tb.inertia(prand(5, *shape, "sta")).tolist() == [[5, 0, 0]]
    zeros = tb.roots(prand(4, 2, "pos", [1 + 2j, 7]))
    assert len(zeros) == 4 and all(np.abs(zeros - x).min() < 1e-7 for x in (1 + 2j, 1 - 2j, 7))


@pytest.mark.parametrize("symbol", ["s", "z", "z^-1"])
@pytest.mark.parametrize("kind", ["ldf", "rdf", "mdf", "sdf"])
def test_random_fractions(kind, symbol):
    for seed, option in enumerate(["sta", "bista", "prop", "ps", "sprop", "sps"]):
        F = getattr(tb, f"{kind[0]}rand")(2, 2, 3, option, *["int"] * (seed % 2), symbol, seed=seed)
        assert (F.kind, F.var, F.shape) == (kind, symbol, (2, 3)) and tb.isproper(F)
        assert tb.isproper(F, "strictly") == (option in ("sprop", "sps"))
        assert tb.isstable(F) or "prop" in option
        assert option != "bista" or tb.isstable(F.num[0, 1] if kind == "mdf" else F.num)


def test_a_script_seeds_the_random_commands():
    x = run("rng(3)", "a = prand(2)", "b = prand(2)", "rng(3)", "c = prand(2)")
    assert x["a"] == x["c"] != x["b"]


def test_random_two_sided_polynomials():
    T, ragged = tb.trand([-2, 3], 2, "int", seed=1), tb.trand([-4, 4], 5, "ent", seed=1)
    assert (tb.deg(T, "ent") == 3).all() and (tb.tdeg(T, "ent") == -2).all()
    assert ragged.tdeg >= -4 and ragged.deg <= 4 and np.ptp(tb.tdeg(ragged, "ent"))
    assert tb.trand(2, seed=3) == tb.trand(2, seed=3) != tb.trand(2)
