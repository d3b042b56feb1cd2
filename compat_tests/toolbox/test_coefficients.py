"""Degrees, converters, and the commands that move powers about."""

import numpy as np
import pytest

import polytbx as tb
from compat_tests.objects.samples import FRACTIONS, MODELS, OBJECTS, assert_values, sample
from compat_tests.toolbox.support import DELAYS, SYMBOLS, assert_close, assert_function, at, draw
from polytbx import new2old, old2new, pol, s, z, zi

RAGGED = pol([[1 + 2 * s, 0, 3 * s**2], [4 * s + 5 * s**3, 0, 6 * s**2]])
INF = np.inf


@pytest.mark.parametrize("P", [RAGGED, new2old(RAGGED), *(pol(RAGGED, v) for v in SYMBOLS[1:])])
def test_degrees_and_their_coefficients(P):
    def both(command, swapped, *option):
        D, L = command(P, *option, nargout=2)
        assert all(map(np.array_equal, (L, D), swapped(P, *option, nargout=2)))
        return np.atleast_2d(D).tolist(), L.tolist()

    assert both(tb.deg, tb.lcoef) == ([[3]], [[0, 0, 0], [5, 0, 0]])
    assert both(tb.deg, tb.lcoef, "ent") == ([[1, -INF, 2], [3, -INF, 2]], [[2, 0, 3], [5, 0, 6]])
    assert both(tb.deg, tb.lcoef, "row") == ([[2], [3]], [[0, 0, 3], [5, 0, 0]])
    assert both(tb.deg, tb.lcoef, "col") == ([[3, -INF, 2]], [[0, 0, 3], [5, 0, 6]])
    assert both(tb.tdeg, tb.tcoef, "col") == ([[0, INF, 2]], [[1, 0, 3], [0, 0, 6]])
    assert both(tb.tdeg, tb.tcoef, "row") == ([[0], [1]], [[1, 0, 0], [4, 0, 0]])
    assert tb.coef(P, [-1, 1, 9]).tolist() == [[0, 0, 0, 2, 0, 0, 0, 0, 0], [0, 0, 0, 4] + [0] * 5]


def test_degrees_of_other_classes():
    T = 2 * zi + 3 * z**2
    assert (tb.deg(T), tb.tdeg(T), tb.deg(T, zi), tb.lcoef(T, "zi"), tb.coef(T, -1)) == (
        2,
        -1,
        1,
        2,
        2,
    )
    assert tb.deg(0 * s) == -INF and tb.deg(pol([])).shape == (0, 0) and tb.deg(5) == 0
    for kind in (tb.ldf, tb.rdf, tb.mdf, tb.sdf, tb.tf):
        F = kind(6 * s / (2 + 3 * s**3))
        assert (tb.deg(F, nargout=2), tb.tdeg(F, nargout=2), tb.coef(F, -2)) == ((-2, 2), (1, 3), 2)
    D, L = tb.deg([[1 - s**2, 2 * s], [-2 * s, 5]], "dia", nargout=2)
    assert (D.tolist(), L.tolist()) == ([[1], [0]], [[1, -2], [-2, 5]])


@pytest.mark.parametrize("P", [RAGGED, new2old(RAGGED), RAGGED[1, 0], 0 * s])
def test_converters_have_inverses(P):
    for there, back in [(tb.pol2coldeg, tb.coldeg2pol), (tb.pol2rowdeg, tb.rowdeg2pol)]:
        assert tb.isequal(back(*there(P)), pol(P))
    assert tb.isequal(tb.root2pol(*tb.pol2root(P)), pol(P))
    for there, back in [(tb.pol2mat, tb.mat2pol), (tb.pol2dsp, tb.dsp2pol)]:
        assert tb.isequal(back(there(P)), pol(P)) and back(there(P), "d").var == "d"
        assert tb.isequal(back(there(pol(P)[:, 0], "leg")), pol(P)[:, 0])
    assert_close(tb.pol2coldeg(P)[0][:, :, 0], tb.lcoef(P, "col"))


def test_the_order_of_coefficients():
    assert tb.pol2mat(RAGGED)[1, 0].tolist() == [[5, 0, 4, 0]]
    assert tb.pol2dsp(RAGGED)[1, 0].tolist() == [[0, 4, 0, 5]]
    assert tb.mat2pol([[[], [1, 0]]]).data.tolist() == [[[0, 0]], [[0, 1]]] and tb.tf([], 1) == 0
    assert tb.root2pol([1j, -1j], "z").data.ravel().tolist() == [1, 0, 1]


@pytest.mark.parametrize("symbol", SYMBOLS)
@pytest.mark.parametrize("left", [True, False])
def test_fractions_and_the_data_of_models(symbol, left):
    N, D = draw(1, 2, 2, 1, symbol), draw(2, 2, 2, 2, symbol)
    side, period = "lmf" if left else "rmf", N.h

    def value(N, D, x):
        N, D = (at(P, 1 / x if P.variable.delay else x) for P in (N, D))
        return np.linalg.solve(D, N) if left else N @ np.linalg.inv(D)

    for name, model in (("tf", tb.tf), ("zpk", tb.zpk)):
        data = getattr(tb, f"{side}2{name}")(N, D)
        G = model(*data, period)
        assert_values(G, lambda x: value(N, D, x))
        pairs = [getattr(tb, f"{name}2{side}")(*data, symbol)]
        pairs += [getattr(tb, f"lti2{side}")(H, symbol) for H in (G, tb.ss(G))]
        for P, Q in pairs:
            assert_close(value(P, Q, 0.4 + 1j), value(N, D, 0.4 + 1j), 1e-8)
            assert Q.var == symbol and tb.det(Q).deg == 4


def test_packed_fractions_as_cells():
    assert tb.tf(*tb.rmf2tf(new2old(s + 1), new2old(s**2 - 1))) == 1 / (s - 1)
    assert tb.zpk(*tb.lmf2zpk(new2old(2 * s), new2old(s + 1))) == 2 * s / (s + 1)


def test_classes_are_lowered():
    lowered = [tb.declass(x, nargout=2)[1] for x in (s / s, z * zi, (z**2 + 1) / z, 1 / z, 1 / s)]
    assert lowered == ["double", "double", "tsp", "pol", "rdf"]
    for kind in (tb.ldf, tb.rdf, tb.mdf, tb.sdf):
        Q, name = tb.defract(kind(RAGGED), nargout=2)
        assert name == "pol" and tb.isequal(Q, RAGGED)
        assert tb.defract(kind(RAGGED / (1 + s))).kind == kind(s).kind


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_substitutions_in_a_polynomial(symbol):
    P, powers = draw(3, 2, 2, 3, symbol), np.array([[0, 1], [2, 4]])
    Q, a = tb.scale(P, nargout=2)
    expected = [
        (tb.shift(P, powers), lambda x: at(P, x) * x**powers),
        (tb.mono(powers, symbol), lambda x: x**powers),
        (tb.rev(P, powers + 3), lambda x: at(P, 1 / x) * x ** (powers + 3)),
        (tb.reverse(P), lambda x: at(P, 1 / x) * x**3),
        (tb.linvt(P, 2, -1), lambda x: at(P, 2 * x - 1)),
        (Q, lambda x: a**3 * at(P, x / a)),
        (tb.evenpart(P), lambda x: (at(P, x) + at(P, -x)) / 2),
        (tb.oddpart(P), lambda x: (at(P, x) - at(P, -x)) / 2),
        (tb.oddpart(P, "sqz"), lambda x: (at(P, x**0.5) - at(P, -(x**0.5))) / 2 / x**0.5),
    ]
    for result, function in expected:
        assert (result.kind, result.var) == ("pol", symbol)
        assert_function(result, function)
    assert_close(np.linalg.norm(Q.data[0], 2), np.linalg.norm(Q.data[-1], 2))
    sign = -1 if symbol in DELAYS else 1
    assert_values(tb.shift(P, -2), lambda x: at(P, x**sign) * x ** (-2 * sign))
    assert_values(tb.mirror(1j * P), lambda x: 1j * at(P, x**-sign if P.h else -x))


@pytest.mark.parametrize("kind", OBJECTS)
def test_substitutions_in_any_class(kind):
    x, value = sample(kind, np.random.default_rng(2), 2, 2)
    assert_values(tb.mirror(x), lambda point: value(1 / point))
    assert_values(tb.shift(x, -1, "z"), lambda point: value(point) / point)
    assert_function(tb.linvt(x, 2, 0.5), lambda point: x(2 * point + 0.5))
    if kind in FRACTIONS:
        assert tb.reverse(x).var == "z^-1" and tb.reverse(x).kind == kind
        assert_values(tb.reverse(x), value)
        assert_values(tb.reverse(tb.symbol(x, "s")), lambda point: value(1 / point))
    if kind in MODELS:
        assert_values(tb.reverse(x), lambda point: value(1 / point))


@pytest.mark.parametrize("side", "lr")
def test_reversed_pairs(side):
    P, Q = draw(4, 2, 2, 1), draw(5, 2, 2, 2)
    fraction = (lambda N, D: tb.ldf(D, N)) if side == "l" else tb.rdf
    F = fraction(*tb.reverse(P, Q, side))
    assert_function(F, lambda x: fraction(P, Q)(1 / x))
    assert tb.iscoprime(F)


def test_parts_of_two_sided_polynomials():
    A, B, C = draw(6, 2, 2, 1, "z") * z, draw(7, 2, 2, 0), draw(8, 2, 2, 2, "zi") * zi
    T = A + B + C
    for command, part in [(tb.pos, A), (tb.neg, C), (tb.npos, B + C), (tb.nneg, A + B)]:
        assert tb.isequal(command(T), part)
    assert tb.isequal(tb.neg(B + C), C) and tb.isequal(tb.nneg(B + C), B)
    even, odd = tb.evenpart(T, "sqz", nargout=2)
    assert tb.isequal(even(z**2) + z * odd(z**2), T)
    P, m = tb.shift(T)
    assert (P.kind, m) == ("pol", 3) and tb.isequal(P, z**3 * T)
    L, R = tb.polpart(T, nargout=2)
    assert tb.isequal(L.H + R, T) and L.kind == R.kind == "pol"
    L, R, o = tb.polpart(pol(P, "d"), 3, nargout=3)
    assert tb.isequal(L.H + tb.shift(R, o), pol(P, "d"))
    for X in (A, pol(A, "s")):
        R = tb.polpart(X.H * X)
        assert tb.isequal(R.H + R, X.H * X)


def test_small_coefficients_are_zeroed_absolutely():
    assert tb.pzer(1e9 + 1e-3 * s + 1e-9 * s**2).deg == 1 and tb.pzer(0.5 + s, 0.5).data.all()
    assert tb.pzer(1e-9 * zi + z).tdeg == 1 and tb.pzer(1 / (1 + 1e-9 * s)).den.deg == 0


UNARY = """rev reverse mirror scale pzer evenpart oddpart polpart pos neg npos nneg deriv integral
coprime reduce smreduce"""


@pytest.mark.parametrize("name", [*UNARY.split(), "shift", "linvt"])
def test_packed_in_packed_out(name):
    command, arguments = getattr(tb, name), [] if name in UNARY else [2]
    packed = command(new2old(RAGGED), *arguments)
    assert np.isnan(packed[-1, -1]) and tb.isequal(old2new(packed), command(RAGGED, *arguments))
