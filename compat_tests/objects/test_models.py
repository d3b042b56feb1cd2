"""What is special to ``tf``, ``zpk`` and ``ss``: their data, their roots and their delays."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import block_diag

from compat_tests.objects.samples import MODELS, assert_values, sample
from polytbx import (
    abcd,
    dss,
    dssdata,
    evalfr,
    minreal,
    new2old,
    order,
    pol,
    rdf,
    s,
    ss,
    ssdata,
    tf,
    tfdata,
    z,
    zi,
    zpk,
    zpkdata,
)
from polytbx.objects import operations as op


@pytest.mark.parametrize("kind", MODELS)
def test_the_data_make_the_model_again(kind):
    G, at = sample(kind, np.random.default_rng(0), 2, 3)
    assert_values(tf(*tfdata(G, nargout=3)), at)
    assert_values(zpk(*zpkdata(G, nargout=4)), at)
    assert_values(dss(*dssdata(G, nargout=6)), at)
    if kind == "dss":
        with pytest.raises(ValueError, match="improper"):
            ssdata(G)
    else:
        assert_values(ss(*ssdata(G, nargout=5)), at)


def test_the_call_forms():
    assert repr(tf([0, 1], [1, 2], [])) == "tf([1], [1, 2], -1)"
    assert repr(tf([1, 2], [1, 3, 4], 0.1, "variable", "z^-1")) == "tf([1, 2, 0], [1, 3, 4], 0.1)"
    assert repr(tf(1, [1, 2], Ts=0.5)) == "tf([1], [1, 2], 0.5)"
    assert repr(tf("z", 0.1) ** -2) == "tf([1], [1, 0, 0], 0.1)"
    assert repr(tf([[[1], [2]]], [1, 3])) == "tf([[[1], [2]]], [[[1, 3], [1, 3]]])"
    assert repr(zpk("s") + 1) == "zpk([-1], [], 1)"
    assert repr(tf(zi / (1 + zi), 0.2)) == "tf([1], [1, 1], 0.2)"
    assert ss(np.eye(2), np.eye(2), [1, 1], 0).D.shape == (1, 2)
    assert (ss([], [], [], [1, 2]).shape, ss().shape, ss(1, 1, 1, 1).E.shape) == (
        (1, 2),
        (0, 0),
        (0, 0),
    )
    N, D = pol([[1, s], [2, 3]]), pol([[s, 1], [2, s + 1]])
    assert_values(ss(N, D), lambda x: np.linalg.solve(D(x), N(x)))
    assert_values(zpk(N, D, "r"), lambda x: N(x) @ np.linalg.inv(D(x)))
    assert_values(tf(new2old(N), new2old(D)), lambda x: N(x) / D(x))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tf(1, 0), "denominator is zero"),
        (lambda: tf([1, np.nan], [1, 2, 3]), "NaN"),
        (lambda: tf(np.eye(2), [1, 2]), "must be a vector"),
        (lambda: tf([[[1], [2]]], [[[1]], [[2]]]), "sizes do not match"),
        (lambda: tf(1, [1, 2], -3), "sampling period"),
        (lambda: tf(1 / s, 0.1), "cannot have the sampling period"),
        (lambda: tf(1, [1, 2], 0.1, Variable="s"), "cannot be in 's'"),
        (lambda: tf(1, [1, 2], InputDelay=-1), "not negative"),
        (lambda: tf(1, [1, 2], 1, InputDelay=0.5), "whole number of samples"),
        (lambda: tf(1, [1, 2], "InputDelay"), "pairs"),
        (lambda: tf(1, [1, 2], "Colour", 1), "no property 'Colour'"),
        (lambda: ss(np.eye(2), 1, 1, 1), "A is 2-by-2, B is 1-by-1"),
        (lambda: ss(1, 2, 3), "expected A, B, C, D"),
        (lambda: ss(tf(1), "canonical"), "unknown option"),
        (lambda: evalfr(tf(1), [1, 2]), "one number"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises((ValueError, TypeError, AttributeError), match=message):
        call()


def test_properties_are_read_and_assigned_as_in_matlab():
    G = tf([1], [1, 2])
    assert_array_equal(G.num[0, 0], [[0, 1]])
    assert repr(G.assigned("den", [1, 3]).assigned("ts", 0.1)) == "tf([1], [1, 3], 0.1)"
    assert repr(zpk(G).assigned("k", 4)) == "zpk([], [-2], 4)"
    model = ss(1, 2, 3, 4)
    model.a[0, 0] = 9
    assert repr(model.assigned("e", 5).assigned("D", 0)) == "dss(1, 2, 3, 0, 5)"


def test_channels_have_names_and_groups():
    G = ss(np.arange(6).reshape(2, 3), InputGroup={"faults": [2, 3]}, OutputName="y")
    assert_array_equal(G["y(2)", "faults"].D, [[4, 5]])
    assert_array_equal(tf(G)[:, 1:].InputGroup.faults, [[1, 2]])
    with pytest.raises(IndexError, match="'noise'"):
        G[:, "noise"]


@pytest.mark.parametrize("make", [tf, zpk, ss])
def test_a_hidden_pole_stays_until_minreal(make):
    loop = make(tf(1, [1, -1])) * make(tf([1, -1], [1, 2]))
    assert (order(loop), order(minreal(loop))) == (2, 1)
    assert minreal(loop) == 1 / (s + 2)


def test_transfer_functions_have_the_coefficients_of_python_control():
    control = pytest.importorskip("control")

    def expression(x):
        G = 3 / (2 * x + 1)
        return (G + 2 / x + x / (0.1 * x + 1)) * G / (1 - G)

    theirs, ours = expression(control.tf("s")), expression(tf("s")).data
    assert_allclose(ours.num.ravel()[::-1], theirs.num[0][0], rtol=1e-14)
    assert_allclose(ours.den.ravel()[::-1], theirs.den[0][0], rtol=1e-14)


def test_minreal_takes_a_tolerance_and_sees_multiple_roots():
    near = tf([1, 1.001], [1, 3, 2])
    assert [order(minreal(make(near), tol)) for make in (tf, zpk) for tol in ([], 0.01)] == [
        2,
        1,
    ] * 2
    assert order(minreal(zpk(tf((s + 0.3) ** 4 / (s + 0.3) ** 5)))) == 1
    assert repr(minreal((2 * s + 2) / (s**2 - 1))) == "rdf(2, -1 + s)"
    # One of a nearly real pair meets a real pole, and the model stays real.
    assert repr(minreal(zpk([-1 + 1e-10j, -1 - 1e-10j], [-1, -2], 1))) == "zpk([-1], [-2], 1)"


def test_roots_do_not_pass_through_coefficients():
    G = zpk([], -np.arange(1.0, 31), 1) * zpk([0, 0], [-40] * 5, 2)
    poles = np.r_[[-40] * 5, -np.arange(30.0, 0, -1)]
    assert_array_equal(np.sort(G.P[0, 0].ravel()), poles)
    assert_allclose(np.sort(np.linalg.eigvals(ss(G).A)), poles, rtol=1e-12)

    rng = np.random.default_rng(0)
    A = block_diag(*(w * np.array([[-0.02, 1], [-1, -0.02]]) for w in np.linspace(5, 90, 24)))
    model = ss(A, rng.standard_normal(48), rng.standard_normal(48), 0)
    for converted in (zpk(model), ss(zpk(model))):
        assert_allclose(converted(50j), model(50j), rtol=1e-10)
    assert_allclose((zpk(model) + 0.01)(50j), model(50j) + 0.01, rtol=1e-10)


def test_roots_at_the_origin_are_exact_behind_a_rotation():
    A, B, C, D = ssdata(tf([1, 3], [1, 2, 0, 0]))
    Q = np.linalg.qr(np.random.default_rng(0).standard_normal((3, 3)))[0]
    zeros, poles, gain = zpkdata(ss(Q @ A @ Q.T, Q @ B, C @ Q.T, D), "v")
    assert_allclose(np.r_[zeros, poles, gain].ravel(), [-3, 0, 0, -2, 1], rtol=1e-12)


def test_evalfr_is_in_z_whatever_the_notation():
    for G in (1 / (z - 0.5), zi / (1 - 0.5 * zi), tf([0, 1], [1, -0.5], 1, Variable="z^-1")):
        assert_allclose(evalfr(G, 2.5), [[0.5]])


@pytest.mark.parametrize("make", [tf, zpk, ss])
def test_delays_are_carried_where_each_entry_keeps_one(make):
    G = make(tf([[[1], [2]]], [1, 1], InputDelay=[1, 2], OutputDelay=0.5))

    def at(x):
        return np.array([[1, 2]]) / (x + 1) * np.exp(-x * np.array([1.5, 2.5]))

    assert_values(G, at)
    assert_values(-G.T / (s + 3), lambda x: -at(x).T / (x + 3))
    assert_values(minreal(G[0, 0] * G), lambda x: at(x)[0, 0] * at(x))
    assert_values(op.vertcat(G, [1, s]), lambda x: np.vstack([at(x), [1, x]]))
    assert_values(op.with_entries(G, 0, 0, 7), lambda x: np.array([[7, at(x)[0, 1]]]))
    assert_allclose(make(tf(1, [1, 1], 0.1, IODelay=3))(2.0), 1 / 3 / 8)


@pytest.mark.parametrize("make", [tf, zpk, ss])
def test_whatever_would_ignore_a_delay_refuses(make):
    G = make(tf(1, [1, 1], InputDelay=2))
    row = op.horzcat(G, 1)
    calls = [dssdata, ssdata, tfdata, zpkdata, abcd, rdf, pol]
    calls += [lambda G: G + 1, lambda G: 1 / G, lambda G: G.H, lambda G: G == 1, lambda G: G(s)]
    calls += [lambda G: row * row.T, lambda G: op.rdivide(1, G)]
    for call in calls:
        with pytest.raises(ValueError, match="time delay"):
            call(G)
    assert G.assigned("InputDelay", 0) == 1 / (s + 1)


def test_a_model_with_an_internal_delay_can_only_be_shown():
    G = ss(1, 2, 3, 4, InternalDelay=1.5)
    assert "Internal delays (seconds): 1.5" in str(G)
    for call in (
        lambda: evalfr(G, 1),
        lambda: 2 * G,
        lambda: tf(G),
        lambda: tf(1, InternalDelay=1),
    ):
        with pytest.raises(NotImplementedError, match="internal time delay"):
            call()


@pytest.mark.parametrize("unit", [2.0**-8, 1, 2.0**8])
def test_multiple_roots_are_found_as_such(unit):
    roots = unit * np.array([-0.1] * 4 + [-2] * 2 + [-1 + 3j, -1 - 3j] * 2 + [-5, 0, 0])
    poles = zpkdata(tf(1, np.poly(roots)), "v")[1].ravel()
    assert_allclose(np.sort(poles), np.sort(roots), rtol=1e-11)
    close = unit * np.array([-1.0001, -1])
    assert_allclose(np.sort(zpkdata(tf(1, np.poly(close)), "v")[1].ravel()), close, rtol=1e-10)
