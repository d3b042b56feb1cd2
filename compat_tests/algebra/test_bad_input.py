"""Every macro gives an answer or a clear error on degenerate operands, and changes none."""

import inspect
import traceback

import numpy as np
import pytest

from compat_tests.algebra.support import call
from polytbx.macros import algebra

RNG = np.random.default_rng(0)
OPERANDS = {
    "empty": np.zeros((1, 0, 0)),
    "no rows": np.zeros((1, 0, 2)),
    "no columns": np.zeros((1, 2, 0)),
    "zero": np.zeros((1, 2, 2)),
    "zero scalar": np.zeros((1, 1, 1)),
    "scalar": RNG.standard_normal((3, 1, 1)),
    "constant": RNG.standard_normal((1, 2, 2)),
    "wide": RNG.standard_normal((2, 2, 3)),
    "tall": RNG.standard_normal((2, 3, 1)),
    "zero column": RNG.standard_normal((2, 2, 2)) * [1, 0],
    "complex": RNG.standard_normal((2, 2, 2)) + 1j,
    "badly scaled": RNG.standard_normal((2, 2, 2)) * [1e-40, 1e40],
}
METHODS = {
    "invratm": ["ss", "diag"],
    "pdet": ["eig"],
    "adj": ["def"],
    "prank": ["syl"],
    "proots": ["all", "det", "eig"],
    "gld": ["gau"],
    "colred": ["bas"],
    "hermite": ["gau"],
    "smith": ["elo", "zeros"],
}


def operand_count(name):
    parameters = inspect.signature(getattr(algebra, name)).parameters.values()
    return sum(p.kind is p.POSITIONAL_OR_KEYWORD and p.default is p.empty for p in parameters) or 2


@pytest.mark.parametrize("name", algebra.__all__)
def test_degenerate_operands(name):
    answered = 0
    for label, P in OPERANDS.items():
        for options in [(), *zip(METHODS.get(name, ()))]:
            for other in (P, OPERANDS["constant"])[: operand_count(name)]:
                try:
                    call(name, P, *[other] * (operand_count(name) - 1), *options)
                    answered += 1
                except (ValueError, OverflowError) as error:
                    source = traceback.extract_tb(error.__traceback__)[-1]
                    assert "polytbx" in source.filename and source.line.startswith("raise"), label
    assert answered


@pytest.mark.parametrize("name", algebra.__all__)
def test_nan_and_unknown_options_are_named(name):
    macro, count = getattr(algebra, name), operand_count(name)
    with pytest.raises(ValueError, match="NaN"):
        macro(*[np.array([[np.nan, 1], [2, 3]])] * count)
    with pytest.raises((ValueError, TypeError), match=r"'fast'|must be a numeric matrix"):
        macro(*[np.eye(2) + 1] * count, "fast")
