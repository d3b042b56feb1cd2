"""The library as a whole: its names, and what every command does with bad arguments."""

import builtins
import contextlib
import inspect
import pickle
import random
import re
import warnings
from pathlib import Path

import numpy as np
import pytest

import polytbx
from polytbx import Struct, s, ss, tf
from polytbx.matlab import library
from polytbx.matlab.library.messages import RaisedError
from polytbx.matlab.library.values import cell_of

ARRAYS = [np.zeros((0, 0)), np.zeros((0, 3)), np.zeros((2, 2)), np.ones((2, 3)), np.ones((2, 2, 2))]
ARRAYS += [np.array([[1.0, 2, 3]]), np.array([[1.0], [2]]), np.array([[1e-9, 2], [3, 4e9]])]
OTHERS = [0.0, 1.0, 2.0, -0.5, np.nan, np.inf, 1 + 2j, True, "ab", "", cell_of("ab"), Struct(a=1.0)]
MODELS = [1 / (s + 1), s, tf(0), tf(1, [1, 0], 0.1), ss([[0, 1], [-1, -1]], np.eye(2), [[1, 0]], 0)]


def module_of(name):
    return inspect.unwrap(getattr(library, name)).__module__


def test_a_star_import_shadows_no_builtin():
    names = {}
    exec("from polytbx import *", names)
    assert (
        {"det", "roots", "step", "feedback", "axbyc"}
        <= set(names)
        <= {*dir(polytbx), "__builtins__"}
    )
    assert not set(names) & set(vars(builtins))


def test_the_manual_lists_every_command():
    page = Path(polytbx.__file__).parents[1].joinpath("docs", "library.md").read_text("utf-8")
    present, missing = (
        set(" ".join(re.findall(r"`([^`]*)`", part)).split()) for part in page.split("## Missing")
    )
    names = {name.rstrip("_") for name in library.__all__}
    assert names - present == set() == missing & {*names, *polytbx.macros.__all__}


@pytest.mark.parametrize("module", sorted({module_of(name) for name in library.__all__}))
def test_bad_arguments_get_an_answer_or_a_clear_error(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if "graphics" in module or "properties" in module or "control" in module:
        pytest.importorskip("control")
    draw, before = random.Random(module), pickle.dumps(ARRAYS)
    for name in [name for name in library.__all__ if module_of(name) == module]:
        for _ in range(2 if "graphics" in module else 12):
            arguments = draw.choices(ARRAYS + OTHERS, k=draw.randint(1, 3))
            if "control" in module and draw.random() < 0.7:
                arguments[0] = draw.choice(MODELS)
            refusals = contextlib.suppress(ValueError, TypeError, OSError, RaisedError)
            with refusals, warnings.catch_warnings(action="ignore"):
                getattr(library, name)(*arguments, nargout=1)
            assert pickle.dumps(ARRAYS) == before, name
    library.close("all")
