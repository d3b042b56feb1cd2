"""Section 4 of Varga's paper: its printed results, and the example that reproduces them."""

import runpy
from pathlib import Path

import numpy as np
import pytest

from compat_tests.synthesis.problems import (
    WANG_DAVISON,
    assert_poles,
    assert_same,
    assert_solves,
    at,
    degree,
)
from polytbx import load, ss
from polytbx.cli import main

EXAMPLE = runpy.run_path(Path(__file__).parents[2] / "examples" / "varga_least_order.py")
PAPER = load(EXAMPLE["PRINTED"])

PRINTED = {
    "X0": lambda s: [[0, 0], [0, (s + 1) / s], [(s + 1) * (s + 2) / s / (s + 3), -(s + 1) / s**2]],
    "null space": lambda s: [[1], [-1 / s], [(3 - s**2) / (s**3 + 3 * s**2)]],
    "least order": lambda s: [
        [0, 1],
        [0, 1],
        [(s**2 + 3 * s + 2) / (s**2 + 3 * s), -(2 * s + 4) / (s**2 + 3 * s)],
    ],
    "stable": lambda s: [
        [-2 * s / (s + 3), (5 * s + 3) / (s + 3)],
        [2 / (s + 3), (s - 1) / (s + 3)],
        [(s**2 + 8 * s + 11) / (s + 3) ** 2, -(6 * s + 10) / (s + 3) ** 2],
    ],
}
ORDERS = {"X0": 3, "null space": 3, "least order": 2, "stable": 2}


def test_the_printed_realization_and_reduction_hold():
    A, B, C, D = (PAPER[name] for name in ("A", "BG", "C", "DG"))
    assert_same(lambda z: at(ss(A, B, C, D), z), lambda z: at(WANG_DAVISON, z))
    assert np.array_equal(PAPER["Q"] @ np.block([[A, B], [C, D]]) @ PAPER["Z"], PAPER["SG"])


@pytest.mark.parametrize("name", PRINTED)
def test_the_printed_gains_give_the_printed_results(name):
    X = EXAMPLE["printed_results"](PAPER)[name]
    assert degree(X) == ORDERS[name]
    assert_same(lambda z: at(X, z), lambda z: np.array(PRINTED[name](z)))


def test_our_results_have_the_same_orders_and_poles():
    results = EXAMPLE["computed_results"](WANG_DAVISON)
    assert {name: degree(X) for name, X in results.items()} == ORDERS
    assert_poles(results["stable"], [-3, -3])
    for name, X in results.items():
        assert_solves(WANG_DAVISON, X, ss(np.zeros((2, 1)) if name == "null space" else np.eye(2)))


def test_the_example_runs(capsys):
    EXAMPLE["main"]()
    assert capsys.readouterr().out.count("poles [-3. -3.]") == 2


def test_the_script_runs(capsys):
    main(["run", str(EXAMPLE["PRINTED"].with_name("least_order.m"))])
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.startswith("particular_order = 3 least = 2 denominator = 1")
    assert np.allclose([float(word) for word in printed.split()[8:11]], [1, 6, 9])
    assert printed.endswith(" 1")
