"""Values, derivatives, series, partial fractions and fits."""

import numpy as np
import pytest
from scipy.signal import lfilter

import polytbx as tb
from compat_tests.objects.samples import FRACTIONS, OBJECTS, assert_values, sample
from compat_tests.toolbox.support import SYMBOLS, assert_close, assert_function, at, draw
from polytbx import PolytbxWarning, new2old, old2new, pol, s, z, zi


def slope(function, x, order=1):
    """A derivative, by Cauchy's integral."""
    steps = 0.05 * np.exp(2j * np.pi * np.arange(32) / 32)
    return np.mean([function(x + h) / h**order for h in steps], axis=0) * (1, 1, 2)[order]


@pytest.mark.parametrize("kind", OBJECTS)
def test_values_and_derivatives(kind):
    rng = np.random.default_rng(1)
    x, value = sample(kind, rng, 2, 2)
    own = (lambda point: value(1 / point)) if x.variable.delay else value
    X = np.array([[0.3, 2j], [-1.7, 0.9]])
    assert_close(tb.value(x, X), [[own(X[i, j])[i, j] for j in range(2)] for i in range(2)])
    assert_close(tb.mvalue(x, 0.3), own(0.3))
    assert_close(tb.polyval(x, [0.3, 2j])[:, :, 1], own(2j))
    assert_close(tb.value(x[0, 1], X), [[own(point)[0, 1] for point in row] for row in X])
    points, V = np.linalg.eig(X)
    assert_close(tb.mvalue(x[1, 0], X), V * [own(p)[1, 0] for p in points] @ np.linalg.inv(V))
    assert_values(tb.deriv(z**3 * x, 2), lambda p: slope(lambda t: t**3 * value(t), p, 2), 1e-8)
    assert_values(tb.deriv(x, zi), lambda point: -(point**2) * slope(value, point), 1e-8)
    assert tb.deriv(x).kind == x.kind


def test_values_at_poles_and_at_infinity():
    assert tb.value(1 - s**3, [np.inf, -np.inf]).tolist() == [[-np.inf, np.inf]]
    assert tb.value(1 / s, [0, np.inf]).tolist() == [[np.inf, 0]] and tb.value(z + zi, 0) == np.inf
    assert tb.value((s**2 - 1) / (s - 1), 1) == 2 and tb.value(new2old(1 + s), 2) == 3
    assert tb.mvalue(s**2, s + 1) == (s + 1) ** 2


def test_a_derivative_has_least_order():
    F = tb.deriv(1 / (s + 1000) ** 3, 4)
    assert F.den == (s + 1000) ** 7 and F.num == 360


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_integrals(symbol):
    P = draw(1, 2, 2, 3, symbol)
    B = tb.integral(P)
    assert_function(P, lambda x: slope(B, x))
    assert B.var == symbol and not B.data[0].any() and tb.isequal(tb.deriv(B), P)


def test_a_logarithmic_term():
    T = 3 * zi**2 + 2 * zi + z
    B, L = tb.integral(T, nargout=2)
    assert_function(T, lambda x: slope(B, x) + slope(L, x) / L(x))
    with pytest.warns(PolytbxWarning, match="logarithmic"):
        tb.integral(T)


@pytest.mark.parametrize("kind", FRACTIONS)
def test_series_converge_far_out(kind):
    x, value = sample(kind, np.random.default_rng(2), 2, 2)
    F = tb.shift(x, 1)
    Q, R = tb.laurent(F, 12, nargout=2)
    assert_close(Q(300) + R(1 / 300), 300 * value(300), 1e-13)
    assert tb.isequal(tb.laurent(F, 12), Q + R) and tb.tdeg(Q) == 1 and R.var == "z^-1"
    P, pages = tb.laurent(tb.symbol(F, "s"), 12, nargout=2)
    assert np.array_equal(pages, R.coef) and np.array_equal(P.data, Q.data)


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_long_division(symbol):
    N, D, far = draw(3, 2, 2, 3, symbol), draw(4, 2, 2, 2, symbol), 500.0
    x = 1 / far if N.variable.delay else far
    inverse = np.linalg.inv(at(D, x))
    for divide, wanted in ((tb.longldiv, inverse @ at(N, x)), (tb.longrdiv, at(N, x) @ inverse)):
        Q, R = divide(N, D, 9)
        pages = R.coef if N.h else R
        assert_close(at(Q, far) + pages @ far ** -np.arange(10), wanted, 1e-12)
        assert tb.isequal(divide(N, D, 9, nargout=1), Q + pages[:, :, 0])
    assert old2new(tb.longldiv(new2old(s**2), s + 1, 2)[0]) == s


def test_a_series_in_a_delay_is_the_impulse_response():
    H = tb.laurent((1 + 2 * zi) / (2 - zi + 0.3 * zi**2), 6)
    assert H.var == "z^-1"
    assert_close(H.data.ravel(), lfilter([1, 2], [2, -1, 0.3], np.eye(7)[0]))


@pytest.mark.parametrize("symbol", ["s", "z", "d"])
@pytest.mark.parametrize("kind", [tb.ldf, tb.rdf, tb.mdf, tb.sdf])
def test_partial_fractions(kind, symbol):
    den = s**2 * (s + 2) ** 3 * (s**2 + 2 * s + 5) ** 2 * (s - 3)
    F = tb.symbol(kind(draw(5, 1, 1, 11) / den), symbol)
    for option, count, top in (("real", 9, 1), ("complex", 11, 0)):
        V = tb.partial(F, option)
        assert_function(F, lambda x, V=V: V(x).sum())
        assert V.shape == (1, count) and V.var == symbol and tb.isreal(V) == (option == "real")
        assert V.num[0, 1:].deg == top and V.den[0, 0] == 1


@pytest.mark.parametrize("unit", [2.0**-8, 1, 2.0**8])
def test_partial_fractions_are_the_planted_ones(unit):
    terms = [3 / (s + unit) ** 2, (s - unit) / (s**2 + unit**2), -2 / (s + 5 * unit)]
    found = list(tb.partial(sum(terms)))
    assert len(found) == 3 and all(any(term == other for other in found) for term in terms)
    assert tb.partial(0 / s) == 0 and tb.partial(s + 1) == s + 1


def test_fits_and_their_errors():
    rng, x = np.random.default_rng(6), np.linspace(-1, 3, 12)
    Y, degrees = rng.standard_normal((1, 2, 12)), [[1, 3]]
    P, S = tb.polfit(x, Y, degrees, nargout=2)
    y, delta = tb.polyval(P, 0.5, S, nargout=2)
    for j, n in enumerate(degrees[0]):
        c, covariance = np.polyfit(x, Y[0, j], n, cov="unscaled")
        v, variance = (
            np.vander([0.5], n + 1)[0],
            ((np.polyval(c, x) - Y[0, j]) ** 2).sum() / (11 - n),
        )
        assert_close(tb.pol2mat(P[0, j]), c)
        assert_close([y[0, j], delta[0, j]], [v @ c, np.sqrt(variance * (1 + v @ covariance @ v))])


@pytest.mark.parametrize("unit", [2.0**-8, 1, 2.0**8])
def test_a_fit_has_the_true_degree(unit):
    P, x = tb.linvt(pol([[1 + s**3, 2], [0, s]]), 1 / unit), unit * np.arange(-3, 4)
    found = tb.polfit(x, tb.polyval(P, x))
    assert tb.isequal(found, P) and np.array_equal(found.data != 0, P.data != 0)
    with pytest.raises(ValueError, match="different points"):
        tb.polfit([1, 1, 2], [1, 1, 2])
