"""Constructors, conversions between the classes, and the properties."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from compat_tests.exact import random_matrix
from compat_tests.objects.samples import OBJECTS, assert_values, polynomial, sample
from polytbx import (
    SingularError,
    abcd,
    abcde,
    den,
    gensym,
    gprops,
    ldf,
    lop,
    mdf,
    new2old,
    num,
    old2new,
    order,
    period,
    pformat,
    pinit,
    pol,
    props,
    rdf,
    s,
    sdf,
    ss,
    symbol,
    tf,
    tolerance,
    tsp,
    z,
    zi,
    zpk,
)
from polytbx.core.polynomial.determinant import determinant
from polytbx.objects import operations as op


@pytest.mark.parametrize("make", [ldf, rdf, mdf, sdf, tf, zpk, ss])
@pytest.mark.parametrize("kind", OBJECTS)
def test_any_class_becomes_any_other(kind, make):
    G, at = sample(kind, np.random.default_rng(0), 2, 2)
    converted = make(G)
    assert isinstance(converted, make)
    assert_values(converted, at)


@pytest.mark.parametrize("make", [ldf, rdf, mdf, sdf, tf, zpk, ss, tsp])
def test_polynomials_come_back(make):
    for P in (pol([[1 + z, 0], [z**2, 3]]), pol([2 - zi, zi**2])):
        back = pol(make(P))
        assert back.var == P.var
        assert_allclose(back.data, P.data, rtol=1e-13)


@pytest.mark.parametrize("seed", range(4))
def test_a_quotient_that_divides_out_is_a_polynomial(seed):
    rng = np.random.default_rng(seed)
    A, B = (polynomial(rng.standard_normal((3, 2, 2)), "s") for _ in "AB")
    assert_allclose(pol(A * B / B).data, A.data, rtol=1e-9)
    assert_allclose(pol(op.mldivide(A, A * B)).data, B.data, rtol=1e-9)
    a, b = A[0, 0], B[0, 0]
    assert_allclose(pol(a * b / (b + 1e-11)).data, a.data, rtol=1e-8)
    with pytest.raises(ValueError, match="does not divide out"):
        pol(a * b / (b + 1e-5))


def test_the_forms_of_pol():
    assert repr(pol([[1, 2, 3, 4]], 1)) == "pol([[1 + 3*s, 2 + 4*s]])"
    assert repr(lop([[1, 2, 3, 4]], 1, "z")) == "pol([[3 + z, 4 + 2*z]])"
    assert pol([[1, 2]]).deg == 0
    assert (pol([1, 2], -np.inf).deg, pol([], 1).shape, pol([]).deg.size) == (-np.inf, (0, 0), 0)
    assert repr(pol(np.array([[s, 1]]))) == "pol([[s, 1]])"
    P = polynomial(random_matrix(np.random.default_rng(0), 2, 3, 2))
    assert_array_equal(old2new(new2old(P), "z").coef, P.coef)
    assert (float(pol(3)), complex(tf(2j))) == (3, 2j)
    for arguments, message in (([[1, 2, 3], 1], "do not fit"), ([1, "x"], "unknown variable")):
        with pytest.raises(ValueError, match=message):
            pol(*arguments)
    with pytest.raises(ValueError, match="negative powers"):
        pol(z + zi)


def test_a_fraction_keeps_the_parts_that_it_was_given():
    N, D = 2 * s + 2, 3 * s**2 - 3
    for F in (N / D, ldf(D, N), mdf(N, D), sdf(N, D), -(-N / D)):
        assert (repr(F.num), repr(F.den)) == (repr(N), repr(D))
    assert repr(tf(N / D)) == "tf([2, 2], [3, 0, -3])"
    assert repr(rdf([1, 2], s).den) == "pol([[s, 0], [0, s]])"
    assert repr(den(num(N / D, 5), s)) == "rdf(5, s)"
    assert repr(rdf(1 / (z - 0.5), "zi")) == "rdf(zi, 1 - 0.5*zi)"
    assert repr((z + zi) / (2 + z)) == "rdf(1 + z**2, 2*z + z**2)"


def test_bad_fractions_are_refused():
    with pytest.raises(SingularError, match="rank 1"):
        ldf([[1, s], [s, s**2]], [[1], [2]])
    with pytest.raises(SingularError, match="zero"):
        mdf([1, 1], [s, 0])
    for call, message in (
        (lambda: rdf(1, [s, 1]), "square"),
        (lambda: sdf(1, [s, 1]), "scalar"),
        (lambda: rdf([1, 2, 3], [[s, 0], [0, s]]), "sizes do not match"),
        (lambda: ldf(np.nan, 1), "NaN"),
    ):
        with pytest.raises(ValueError, match=message):
            call()


@pytest.mark.parametrize("make", [ldf, rdf, mdf, sdf])
@pytest.mark.parametrize("kind", ["ldf", "rdf", "sdf", "dss", "pol in zi"])
def test_realizations_there_and_back(kind, make):
    G, at = sample(kind, np.random.default_rng(1), 2, 2)
    assert_values(make(*abcd(G), "z"), at)
    assert_values(make(*abcde(G), "1e-12", "zi"), at)
    assert_values(make(*abcde(*abcd(G)), "z"), at)
    gensym("z")
    assert_values(make(*abcd(*abcde(G))), at)


def test_the_resolvent():
    A, B, C = np.array([[0, 1], [-2, -3]]), np.array([[0], [1]]), np.array([[1, 0]])
    resolvent = (s * np.eye(2) - A) ** -1
    assert repr(resolvent) == "sdf([[3 + s, 1], [-2, s]], 2 + 3*s + s**2)"
    assert repr(C @ resolvent @ B) == "sdf(1, 2 + 3*s + s**2)"


@pytest.mark.parametrize("side", ["ldf", "rdf"])
def test_results_have_least_order(side):
    rng = np.random.default_rng(4)
    F, G = (sample(side, rng, 3, 3).value for _ in "FG")
    results = F + G, F * G, F / F, F + F
    assert [len(determinant(H.den.data)) - 1 for H in results] == [6, 6, 0, 3]
    assert order(F / (np.eye(3) + F)) == 3


def test_properties():
    P = pol([1 + 2 * z, 3])
    assert (P.deg, P.d, P.var, P.v, P.h, P.size.tolist()) == (1, 1, "z", "z", 1, [[1, 2]])
    assert (np.size(P), np.size(P, 0), np.shape(P)) == (2, 1, (1, 2))
    assert P.coef.tolist() == [[[1, 2], [3, 0]]]
    assert (period(symbol(period(P, 0.5), "q")), period(symbol(P, "s"))) == (0.5, 0)
    F = props(1 / z, "nprop", 1e-6, 0.2, "cop")
    assert (F.p, F.tp, F.h, F.c, F.r, F.tc.size, F.den.h) == (
        "nprop",
        1e-6,
        0.2,
        "cop",
        "red?",
        0,
        0.2,
    )
    with pytest.raises(AttributeError, match="cannot be assigned"):
        P.assigned("deg", 2)
    with pytest.raises(AttributeError, match="no property 'foo'"):
        P.assigned("foo", 2)
    with pytest.raises(ValueError, match="no sampling period"):
        period(s, 0.1)


def test_global_properties():
    gprops("zi", "symb", "1e-9", "contp", "yes")
    listed = gprops(nargout=1)
    assert (listed.symbol, listed.format, listed.continuous) == ("z^-1", "symb", "p")
    assert tolerance(nargout=1) == 1e-9
    with pytest.raises(ValueError, match="'defr'"):
        gprops("z", "defr")
    assert pol([1, 2], 1).var == "z^-1"
    gensym("diszi")
    assert repr(rdf(tf(1, [1, 2]))) == "rdf(1, 2 + p)"
    assert repr(rdf(tf(1, [1, 2], 0.1))) == "rdf(zi, 1 + 2*zi).sampled(0.1)"
    pformat()
    assert (gprops(nargout=1).format, gprops(nargout=1).symbol) == ("nice", "z^-1")
    pinit()
    assert (pol([1, 2], 1).var, tolerance(nargout=1)) == ("s", 1e-13)


def test_abcd_gives_the_controller_or_the_observer_form():
    N, D = 4 * s + 1, s**2 + 2 * s + 3
    a, b, c = [[0, 1], [-3, -2]], [[0], [1]], [[1, 4]]
    assert [M.tolist() for M in abcd(N / D, nargout=3)] == [a, b, c]
    assert [M.T.tolist() for M in abcd(ldf(D, N), nargout=3)] == [a, c, b]
    assert len(abcd(N * D / (D * D))[0]) == 4
