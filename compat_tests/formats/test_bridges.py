"""Other libraries' objects, there and back, against those libraries' own values."""

import numpy as np
import pytest
import scipy.signal
from numpy.testing import assert_allclose

from compat_tests.objects.samples import OBJECTS, POINTS, assert_values, sample
from polytbx import mdf, new2old, pol, s, ss, sym, tf, to_control, to_numpy, z, zpk

control = pytest.importorskip("control")
sympy = pytest.importorskip("sympy")


@pytest.mark.parametrize("kind", [kind for kind in OBJECTS if kind != "dss"])
def test_python_control(kind):
    G, at = sample(kind, np.random.default_rng(0), 2, 3)
    theirs = to_control(G.sampled(0.1))
    assert isinstance(theirs, control.StateSpace if kind == "ss" else control.TransferFunction)
    assert_allclose(theirs(POINTS[0]), at(POINTS[0]), rtol=1e-10)
    assert (theirs.dt, zpk(theirs).Ts) == (0.1, 0.1)
    assert_values(ss(theirs), at)


def test_what_python_control_cannot_hold_is_refused():
    assert tf(to_control(tf(1, [1, 2], -1))).Ts == -1
    for G, message in ((ss(s), "improper"), (1j / s, "real"), (tf(1, InputDelay=1), "delay")):
        with pytest.raises(ValueError, match=message):
            to_control(G)
    with pytest.raises(TypeError, match="no rational matrix"):
        tf(control.frd([1, 2], [1, 2]))


def test_scipy_signal():
    lti = scipy.signal.TransferFunction([1, 2], [1, 3, 5], dt=0.5)
    for theirs in (lti, lti.to_zpk(), lti.to_ss()):
        assert tf(theirs) == ((z + 2) / (z**2 + 3 * z + 5)).sampled(0.5)


@pytest.mark.parametrize("kind", OBJECTS)
def test_sympy(kind):
    G, at = sample(kind, np.random.default_rng(1), 1, 2)
    theirs = sym(G)
    assert_allclose(np.array(theirs.subs("z", POINTS[0]), complex), at(POINTS[0]), rtol=1e-10)
    assert_values(mdf(theirs), at)


def test_sympy_expressions():
    x, y = sympy.symbols("x y")
    assert sym(3 + 2j * s**2, "x") == 3 + 2 * sympy.I * x**2
    assert repr(pol([[(x + 1) ** 2 / 4, sympy.Poly(x)]])) == "pol([[0.25 + 0.5*s + 0.25*s**2, s]])"
    for expression, message in ((x * y, "more than one symbol"), (sympy.sin(x), "not a rational")):
        with pytest.raises(ValueError, match=message):
            pol(expression)


def test_numpy_polynomials():
    P = pol([[1 + 2 * z, z**2]])
    assert to_numpy(P)[0, 1] == np.polynomial.Polynomial([0, 0, 1], symbol="z")
    assert repr(pol(to_numpy(P))) == repr(P)
    theirs = np.polynomial.Chebyshev([1, 2, 3], domain=[0, 4])
    assert_allclose(pol(theirs)(1.7), theirs(1.7))
    assert_allclose(new2old(np.poly1d([2, 1])), new2old(1 + 2 * s))
