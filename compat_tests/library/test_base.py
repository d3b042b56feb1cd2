"""What Octave cannot vouch for: where MATLAB differs from it, and the session and its files."""

import io
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from polytbx.matlab import library as m
from polytbx.matlab.library.messages import RaisedError, ScriptWarning
from polytbx.objects.settings import settings


def test_rand_gives_matlabs_numbers_column_after_column():
    m.rng("default")
    assert_allclose(m.rand(2), [[0.8147, 0.1270], [0.9058, 0.9134]], atol=5e-5)
    m.rng(1)
    saved = m.rng(nargout=1)
    first = m.rand(1, 2)
    assert_allclose(first, [[0.4170, 0.7203]], atol=5e-5)
    m.rng(saved)
    assert_array_equal(m.rand(1, 2), first)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (m.sprintf("%d", 1.5), "1.500000e+00"),
        (m.sprintf("%s", np.pi), "3.141593e+00"),
        (m.sprintf("%s and %s.", "a"), "a and "),
        (m.sprintf("%d", 1e10), "10000000000"),
        (m.sprintf("a%sb"), "ab"),
        (m.mat2str(np.zeros((0, 3))), "zeros(0,3)"),
        (m.sscanf("x", "%d").shape, (0, 0)),
        (m.isfield(m.struct("a", m.cell(0)), "a"), True),
        (m.strcat("a ", "b"), "ab"),
        (m.mat2str("it's"), "'it''s'"),
        (m.round(3.14159, 2), 3.14),
        (m.round(1234.5, 2, "significant"), 1200),
        (m.sum([[1, 2], [3, 4]], "all"), 10),
        (m.contains("Plant", "plan", "IgnoreCase", True), True),
        (m.isprime(7), True),
    ],
)
def test_matlabs_answer(value, expected):
    assert value == expected


def test_zeros_and_minima_of_handles():
    assert_allclose([m.fzero(m.cos, 1), m.fzero(m.cos, [0, 3])], np.pi / 2, rtol=1e-15)
    assert_allclose(m.fminbnd(m.cos, 0, 6, m.optimset("TolX", 1e-9)), np.pi, rtol=1e-7)
    assert_allclose(m.fminsearch(lambda x: m.norm(x - [[1], [2]]), [[0], [0]]), [[1], [2]], 1e-3)
    with pytest.raises(np.linalg.LinAlgError, match="changes sign"):
        m.fzero(m.cosh, 0)


@pytest.mark.parametrize("solver", [m.ode45, m.ode23, m.ode15s])
def test_an_oscillator_is_integrated(solver):
    options = m.odeset("RelTol", 1e-7, "AbsTol", 1e-9)
    t, y = solver(lambda t, y: np.array([[0, 1], [-1, 0]]) @ y, [0, 3], [0, 1], options)
    assert_allclose(y, np.hstack([np.sin(t), np.cos(t)]), atol=1e-5)
    with pytest.raises(ValueError, match="events"):
        solver(m.hypot, [0, 1], 1, m.odeset("Events", 1))


def test_errors():
    m.error("")
    with pytest.raises(RaisedError, match=r"100%\\n") as caught:
        m.error("100%\\n")
    assert caught.value.identifier == ""
    with pytest.raises(RaisedError, match="Assertion failed"):
        m.assert_([1, 0])
    with pytest.raises(RaisedError, match="3 items"):
        m.throw(m.MException("a:b", "%d items", 3))


def test_a_warning_can_be_switched_off_and_is_remembered():
    with pytest.warns(ScriptWarning, match="gain 2"):
        m.warning("my:id", "gain %d", 2)
    before = m.warning("off", "my:id", nargout=1)
    with warnings.catch_warnings(action="error"):
        m.warning("my:id", "gain %d", 3)
    m.warning(before)
    assert (
        m.lastwarn(nargout=2) == ("gain 3", "my:id") and m.warning("query", "my:id").state == "on"
    )


def test_format():
    m.format("long", "g")
    m.format("compact")
    assert (settings.number_format, settings.compact) == ("long g", True)
    with pytest.raises(ValueError, match="bank"):
        m.format("bank")


def test_pause_waits_only_on_a_terminal(monkeypatch):
    keyboard = io.StringIO("\nrest")
    monkeypatch.setattr("sys.stdin", keyboard)
    m.pause()
    assert keyboard.tell() == 0
    monkeypatch.setattr("polytbx.matlab.library.session._on_terminal", lambda: True)
    m.pause()
    assert keyboard.read() == "rest"


def test_a_text_file_is_written_and_read(tmp_path, capsys):
    name = str(tmp_path / "data.txt")
    assert m.fopen(name) == -1
    file = m.fopen(name, "wt")
    m.fprintf(file, "čas y\\r\\n")
    m.fprintf(file, "%d %.1f\\n", [[1, 2], [0.5, 1.5]])
    m.fclose(file)
    file = m.fopen(name)
    assert m.fgetl(file) == "čas y" and not m.feof(file)
    assert_array_equal(m.fscanf(file, "%d %f", [2, np.inf]), [[1, 2], [0.5, 1.5]])
    assert m.feof(file) and m.fgetl(file) == -1
    m.fclose("all")
    with pytest.raises(ValueError, match="open file"):
        m.fgetl(file)
    m.fprintf(2, "to %s", "stderr")
    assert capsys.readouterr() == ("", "to stderr")


@pytest.mark.parametrize(
    "call",
    [
        lambda: m.zeros(1e6),
        lambda: m.repmat([1, 2], 1e5, 1e5),
        lambda: m.nchoosek(np.arange(60), 30),
        lambda: m.sprintf("%99999999999d", 1),
    ],
)
def test_huge_results_are_refused_before_they_are_made(call):
    with pytest.raises(ValueError, match=r"limit|at most"):
        call()
