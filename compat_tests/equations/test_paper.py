"""The paper's experiment and fixtures."""

from pathlib import Path

import numpy as np

from compat_tests.equations.support import assert_same, call, exact_residual
from compat_tests.equations.test_kraffer import IDENTITY, benchmark
from compat_tests.plain import product
from examples.kraffer_diophantine import breakdown, main
from polytbx import axb, axbyc, load
from polytbx.cli import main as command_line
from polytbx.formats.packed import unpack

FIXTURES = Path(__file__).parents[2] / "matlab_fixtures" / "kraffer"


def test_experiment(tmp_path, capsys):
    exponents, results = main(["--step", "26", "--figure", str(tmp_path / "kraffer.png")])
    for errors, _ in results.values():
        assert breakdown(exponents, errors) == 52
        assert errors[1] < 256 * 2.0 ** (26 - 53)
    assert len(capsys.readouterr().out.splitlines()) == 1 + 8
    assert (tmp_path / "kraffer.png").read_bytes().startswith(b"\x89PNG")


def test_saved_benchmarks():
    saved = load(FIXTURES / "benchmarks.mat")
    A, G, B0 = (unpack(saved[name], name) for name in ("A", "G", "B0"))
    for number, name in enumerate(("Bfirst", "Bsecond"), 1):
        B = unpack(saved[name], name)
        assert np.array_equal([A, B], benchmark(number, 2.0**-20))
        X, Y = call(axbyc, saved["A"], saved[name], saved["C"])
        assert exact_residual(A, B, X, Y, IDENTITY) < 4 * 2.0 ** (20 - 53)
    for P in (A, B0):
        assert_same(product(G, call(axb, G, P)), P)


def test_script_solves_the_equation(capsys):
    assert not command_line(["run", str(FIXTURES / "experiment.m")])
    printed = capsys.readouterr().out.split("solved =")[-1].split()
    assert printed[-4:] == ["1"] * 4
