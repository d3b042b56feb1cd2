"""The fixtures and the example of Lin, Yang and Hsieh's paper."""

from pathlib import Path

import numpy as np

import polytbx as pt
from examples.lin_inverse import main
from polytbx import cli

FIXTURES = Path(__file__).parents[2] / "matlab_fixtures" / "lin"


def test_the_printed_inverse_of_example_1():
    printed = pt.load(FIXTURES / "printed.mat")
    for got, name in zip(pt.invratm(printed["N1"], printed["d1"]), ("W1", "v1"), strict=True):
        np.testing.assert_allclose(got, printed[name], rtol=1e-13)


def test_the_script_runs(monkeypatch, capsys):
    monkeypatch.chdir(FIXTURES)
    assert cli.main(["run", "both_examples.m"]) == 0
    lines = capsys.readouterr().out.strip().splitlines()
    assert lines[0].strip() == "1.8 - 0.8s + s^2" and lines[-1].strip() == "0"


def test_the_example(tmp_path):
    figure = tmp_path / "lin.png"
    printed, errors = main(["--orders", "12", "40", "--trials", "1", "--figure", str(figure)])
    assert all(example["int"] <= 1e-13 and example["ss"] <= 1e-10 for example in printed)
    assert (errors[:, 0] < 1e-11).all() and (errors < 1e-8).all()
    assert figure.read_bytes().startswith(b"\x89PNG")
