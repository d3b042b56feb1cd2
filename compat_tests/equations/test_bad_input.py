"""Every macro gives an answer or a clear error, and changes no argument."""

import copy
import traceback
import warnings

import numpy as np
import pytest

import polytbx
from compat_tests.equations.support import draw
from polytbx.formats.packed import pack

OPERANDS = {
    "axbyc": 3, "xaybc": 3, "axb": 2, "xab": 2, "axbc": 3, "axybc": 3, "axby0": 2, "xayb0": 2,
    "axxab": 2, "xaaxb": 2, "axyab": 2, "spf": 1, "spcof": 1, "gare": 7, "pplace": 3, "stab": 2,
    "debe": 2, "plqg": 6, "splqg": 6, "h2norm": 2, "hinfnorm": 2, "hqr": 2,
}  # fmt: skip


def awkward_values():
    rng = np.random.default_rng(0)
    s = polytbx.s
    return [
        0.0, 2.0, 1j, np.nan, np.zeros((0, 0)), np.zeros((2, 0)), np.zeros((2, 2)), np.eye(2),
        np.ones((2, 3)), "text", s, 1e30 - 1e-30 * s**2, 1 + polytbx.zi, 1 / s,
        pack(draw(rng, 2, 2, 1, True)), pack(draw(rng, 2, 3, 1)),
    ]  # fmt: skip


def calls(count, rounds):
    """Each value in every place, then random mixtures."""
    values, rng = awkward_values(), np.random.default_rng(count)
    yield from ([value] * count for value in values)
    for _ in range(rounds):
        pool = rng.choice(len(values), 2)
        yield [values[k] for k in rng.choice(pool, count)]


@pytest.mark.parametrize(("name", "count"), OPERANDS.items())
def test_awkward_operands(name, count):
    for arguments in calls(count, 12):
        before = copy.deepcopy(arguments)
        try:
            with warnings.catch_warnings(action="ignore", category=polytbx.PolytbxWarning):
                getattr(polytbx, name)(*arguments)
        except (ValueError, TypeError) as error:
            origin = traceback.extract_tb(error.__traceback__)[-1]
            assert origin.line.startswith("raise"), (arguments, error)
            assert "site-packages" not in origin.filename, (arguments, error)
        assert repr(arguments) == repr(before)
