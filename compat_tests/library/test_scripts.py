"""Whole designs, written as users write them: they keep their promises, run and ported."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from compat_tests.library.values import assert_same
from polytbx import Struct, evalfr, norm, pole, s
from polytbx.cli import main
from polytbx.matlab.execution import Session
from polytbx.matlab.library.figures import finish_figures, open_figures
from polytbx.matlab.names import python_name

pytest.importorskip("control")

SCRIPTS = sorted((Path(__file__).parents[2] / "matlab_fixtures" / "scripts").glob("*.m"))


def two_degrees_of_freedom(w):
    assert w.a * w.p + w.b * w.q == w.c and w.q.deg <= w.p.deg
    assert_allclose(w.y2[-1], 1, atol=1e-4)
    assert w.y2.max() <= 1 < 1.1 < w.y1.max()


def deadbeat(w):
    assert w.settled <= 2 * w.n - 1
    assert_allclose(w.output[int(w.settled) :], 1, atol=1e-10)
    assert_allclose(w.effort[int(w.settled) :], 0, atol=1e-8)


def observer(w):
    assert_allclose(np.poly(w.A - w.B @ w.K), np.poly(w.wanted.ravel()))
    assert_allclose(np.poly(w.A - w.L @ w.C), np.poly(3 * w.wanted.ravel()))
    assert w.whole == w.parts
    assert np.abs(w.miss[-1]).max() < 1e-8 and np.abs(w.x[-1]).max() < 1e-3


def fault_detector(w):
    Q, Gu, Gd, Gf, Rf = (evalfr(G, 2j) for G in (w.Q, w.Gu, w.Gd, w.Gf, w.Rf))
    assert_allclose(Q @ np.block([[Gu, Gd], [1, 0]]), 0, atol=1e-12)
    assert_allclose(Q[:, :2] @ Gf, Rf)
    assert np.max(np.real(pole(w.Q))) <= -2 and np.abs(evalfr(w.Rf, 0)).min() > 0.5


def servo_margins(w):
    assert w.Pm0 < 20 and w.Pm >= 45 and w.Gm == np.inf
    assert_allclose(w.L(1j * w.Wcp), -np.exp(1j * np.radians(w.Pm)))
    assert w.after.Overshoot < w.before.Overshoot / 2


def mimo_fractions(w):
    assert w.mcmillan == 4 and w.residual < 1e-10
    assert_allclose(np.poly(pole(w.loop).ravel()), np.poly([-4] * 3 + [-5] * 3), rtol=1e-7)


def youla(w):
    assert w.characteristic == (s + 2) ** 3 * (s + 4) ** 2 and w.at_2 < 1e-12
    assert np.abs(w.rejecting[-200:]).max() < 1e-6 < 0.1 < np.abs(w.plain[-200:]).max()


def spectral_lq(w):
    assert w.gap.shape == (1, 4) and w.gap.max() < 1e-9


def kalman_tracking(w):
    assert w.result.filtered < w.result.raw / 2
    assert_allclose(np.poly(w.filter_poles.ravel()), np.poly(w.factor_poles.ravel()))


def gain_sweep(w):
    assert w.agree and 0 < w.routh.sum() < w.routh.size and w.best == w.decay.max()


def model_matching(w):
    assert w.mismatch < 1e-12 and norm(w.G * w.X - w.F, np.inf) < 1e-10
    assert w.orders[0, 1] < w.orders[0, 0] and np.max(np.real(w.free_poles)) <= -1 + 1e-9


def sampling_study(w):
    assert [entry.invertible for entry in w.study.flat] == [True, False, False, False]
    assert_allclose(w.study[0, -1].zeros, w.limit, rtol=2e-3)


def drawn():
    """The points of every line in the open figures, which are then closed."""
    lines = [line for figure in open_figures() for axes in figure.axes for line in axes.lines]
    finish_figures()
    return [line.get_xydata() for line in lines]


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_a_design_keeps_its_promise_run_and_ported(script, tmp_path, capsys):
    session = Session()
    session.run_file(script)
    printed, lines = capsys.readouterr().out, drawn()
    globals()[script.stem](Struct(session.variables))

    port = tmp_path / f"{script.stem}.py"
    assert main(["port", str(script), "-o", str(port)]) == 0
    capsys.readouterr()
    ported = runpy.run_path(str(port), run_name="__main__")
    assert capsys.readouterr().out == printed
    for name, value in session.variables.items():
        assert_same(ported[python_name(name)], value, name)
    assert lines
    np.testing.assert_equal(drawn(), lines)
