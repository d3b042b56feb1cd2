"""Running scripts in both ways, and values in a form that can be compared."""

import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np

from polytbx.cli import main
from polytbx.matlab.execution import Session
from polytbx.matlab.library.values import class_name, entries, flat, is_object, numeric, shape_of
from polytbx.matlab.runtime.workspace import Workspace
from polytbx.matlab.source import Source
from polytbx.matlab.translation import File, Project, translate
from polytbx.objects.containers import ModelArray

FIXTURES = Path(__file__).parents[2] / "matlab_fixtures"


def run(code):
    """The variables after some statements."""
    session = Session()
    session.run_text(code, "case.m")
    return session.variables


def python(code):
    """The lines of a translation, after its imports."""
    text = translate(File(Source(code, "case.m"), Path("case.m").absolute()), Project()).text
    return text.split("import ")[-1].partition("\n\n")[2].strip().splitlines()


def write(**files):
    """Make MATLAB files in the current folder."""
    for name, text in files.items():
        Path(f"{name}.m").write_text(text, "utf-8")


def run_ported(path):
    """The variables after a ported file has run, as Python would run it."""
    folder, before = str(Path(path).absolute().parent), set(sys.modules)
    sys.path.insert(0, folder)
    try:
        with np.errstate(all="ignore"):
            return Workspace(runpy.run_path(str(path), run_name="__main__")).variables()
    finally:
        sys.path.remove(folder)
        for name in set(sys.modules) - before:
            if str(getattr(sys.modules[name], "__file__", "")).startswith(folder):
                del sys.modules[name]


def both_ways(script):
    """The variables of a script, which must be the same when it is run and when it is ported."""
    session = Session()
    session.run_file(script)
    assert main(["port", script, "-o", "ported/script.py"]) == 0
    ported = run_ported("ported/script.py")
    assert list(ported) == list(session.variables)
    for name, value in session.variables.items():
        assert same(plain(value), plain(ported[name])), name
    lint = [sys.executable, "-m", "ruff", "check", "--no-cache", "ported"]
    assert subprocess.run(lint, check=False).returncode == 0
    return session.variables


def plain(value):
    """[class, size, entries], as matlab_fixtures/octave/answer.m writes a value."""
    kind, shape = class_name(value), list(shape_of(value))
    if is_object(value) or kind in ("function_handle", "MException"):
        return [kind, shape, repr(value)]
    if kind == "cell" or isinstance(value, ModelArray):
        return [kind, shape, [plain(item) for item in flat(value)]]
    if kind == "struct":
        tables = ([*item, *vars(item).values()] for item in flat(entries(value)))
        return [kind, shape, [["cell", [len(t) // 2, 2], list(map(plain, t))] for t in tables]]
    numbers = flat(numeric(value))
    return [kind, shape, [*numbers.real, *(numbers.imag if np.iscomplexobj(numbers) else ())]]


def same(a, b):
    """Whether two results of `plain` agree, the numbers to 12 digits of the largest."""
    if a is None or b is None or isinstance(a[2], str):
        return a == b
    if a[0] == b[0] == "char" and not (a[2] or b[2]):
        return True  # empty text has no size of its own here
    if a[:2] != b[:2] or len(a[2]) != len(b[2]):
        return False
    if a[0] not in ("double", "logical", "char"):
        return all(map(same, a[2], b[2]))
    scale = max((abs(x) for x in b[2] if np.isfinite(x)), default=0)
    return np.allclose(a[2], b[2], rtol=0, atol=1e-12 * scale, equal_nan=True)
