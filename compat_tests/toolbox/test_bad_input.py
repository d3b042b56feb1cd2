"""Whatever a general command is given, it answers or says what is wrong, and changes nothing."""

import contextlib
import inspect
import pickle
import random
import re
import warnings

import numpy as np
import pytest

import polytbx as tb
from polytbx import PolytbxWarning, new2old, pol, s, z, zi
from polytbx.macros import overloads, toolbox

SQUARE = pol([[1 + s, 2], [s**2, 3]])
OPERANDS = [
    *(pol(np.zeros(shape)) for shape in ((0, 0), (0, 2), (2, 0), (1, 1), (2, 2))),
    *[SQUARE, SQUARE[0, :], new2old(SQUARE), pol([[1, s], [s, s**2]]), 1j + s, 1e-30 + 1e30 * s],
    *[pol(2), 1 - zi, z + zi, s / (s + 1), 0 / s, tb.ldf(SQUARE, 1), tb.sdf(SQUARE[0, :], s)],
    *[tb.mdf(np.zeros((0, 2)), 1), tb.rdf([]), tb.tf(1, [1, 1], InputDelay=1), tb.ss(-1, 1, 1, 0)],
]
OTHERS = [0, 1, 2, -1, 0.5, 1j, np.nan, np.inf, 1e9, "z", "what", np.zeros((0, 0)), np.ones((2, 2))]
OTHERS += [np.array([[1.0, 2, 3]]), np.ones((2, 2, 2))]
COMMANDS = [getattr(module, name) for module in (toolbox, overloads) for name in module.__all__]
REFUSALS = (ValueError, TypeError, OverflowError)
INTERNAL = "broadcast|unpack|zero-size|operand type|ufunc|axis|Iterator|not supported|reshape array"


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.__name__)
def test_an_answer_or_a_clear_error(command):
    draw, before = random.Random(command.__name__), pickle.dumps(OTHERS)
    shown = list(map(repr, OPERANDS))
    parameters = inspect.signature(command).parameters.values()
    needed = sum(p.default is p.empty and p.kind == p.POSITIONAL_OR_KEYWORD for p in parameters)
    for first in OPERANDS + OTHERS:
        count = max(needed - 1, 0) + (draw.random() < 0.3)
        arguments = [first, *draw.choices(OTHERS + OPERANDS[4:12], k=count)]
        quiet = warnings.catch_warnings(action="ignore", category=PolytbxWarning)
        with quiet, clear_errors(arguments):
            command(*arguments)
    assert pickle.dumps(OTHERS) == before and list(map(repr, OPERANDS)) == shown


@contextlib.contextmanager
def clear_errors(arguments):
    try:
        yield
    except Exception as error:
        error.add_note(repr(arguments))
        if re.search(INTERNAL, str(error)) or not isinstance(error, REFUSALS):
            raise
