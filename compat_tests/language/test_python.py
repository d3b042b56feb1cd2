"""What the ported Python looks like, and that the kinds it relies on are true."""

import ast
import itertools
import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from compat_tests.language.support import FIXTURES, both_ways, python, run, write
from polytbx import Struct
from polytbx.matlab import runtime
from polytbx.matlab.library.values import class_name, is_object, shape_of
from polytbx.matlab.names import commands
from polytbx.matlab.runtime import assign, assignment, braces, flow
from polytbx.matlab.translation import kinds, results
from polytbx.objects.containers import ModelArray

SETUP = "A = [1 2; 3 4]; v = [1; 2]; P = [s 1; 0 s]; h = 0.5; c = {1}; u = c{1};\n"


@pytest.mark.parametrize(
    ("matlab", "expected"),
    [
        ("x = A(1,2);", "x = A[0, 1]"),
        ("x = A(end,:);", "x = A[[-1], :]"),
        ("x = v(end-1);", "x = v[-2, 0]"),
        ("x = A(1:2,1:end-1);", "x = A[:2, :end(A, 2, 2) - 1]"),
        ("x = A(1:3,1);", "x = index(A, colon(1, 3), 1)"),
        ("x = u(1,2);", "x = index(u, 1, 2)"),
        ("A(2,1) = h;", "A[1, 0] = h"),
        ("A(3,1) = h;", "A = assign(A, [3, 1], h)"),
        ("x = A'*v*2 - v/h;", "x = A.T @ v * 2 - v / h"),
        ("x = A*u;", "x = mtimes(A, u)"),
        ("x = A\\v;", "x = mldivide(A, v)"),
        ("x = -s^2*u + P'/(1 - P(1,2));", "x = -s**2 * u + P.H / (1 - P[0, 1])"),
        ("[x, y] = axbyc(s, 1 + s, 1, 'miny');", 'x, y = axbyc(s, 1 + s, 1, "miny")'),
        ("x = h % half", 'x = show("x", h)  # half'),
        ("lambda = pi;", "lambda_ = np.pi"),
        ("opt.tol = 1e-7;", "opt = Struct(tol=1e-7)"),
        ("a = 1 + s; x = a{0}*v(1) - h;", "a = 1 + s\nx = content(a, 0) * v[0, 0] - h"),
        ("hold on", 'hold("on")'),
        ("step(tf(1/s))", "step(tf(1 / s), nargout=0)"),
        ("title('\\omega')", 'title(r"\\omega")'),
        ("for k = 1:2, v(k) = k^2; end", "for k in range(1, 3):\n    v[k - 1, 0] = k**2"),
        ("if h > 0 && ~isempty(u), end", "if h > 0 and not isempty(u):\n    pass"),
        ("B = A; C = A; B(1,1) = 0;", "B = A.copy()\nC = A\nB[0, 0] = 0"),
    ],
)
def test_statement(matlab, expected):
    assert "\n".join(python(SETUP + matlab)[6:]) == expected


def test_a_local_function_is_translated_for_its_calls():
    lines = python("y = f([1 2; 3 4], 2);\nfunction y = f(A, k)\n% Help\ny = k*A*A;\nend")
    assert lines[:4] == ["def f(A, k):", '    """Help"""', "    y = k * A @ A", "    return y"]


def test_text_stays_text():
    nasty = ['"""', "\\", '\\"', "'); import os; ('", "{x}", "\\N{", "\x0c\x85\u2028 ", "é\t\u202e"]
    strings = "".join(
        f"x{k} = '{t.replace(chr(39), chr(39) * 2)}'; % {t}\n" for k, t in enumerate(nasty)
    )
    help_text = "".join(f"%{text}\n" for text in nasty)
    head = "% -*- coding: utf-7 -*-\n% +AAo-y = 1 coding=latin-1\n% fmt: off\n% noqa\n"
    write(**{'a"""b': f'{head}{strings}f();\nfunction f()\n{help_text}%end"\nend'})
    found = both_ways('a"""b.m')
    assert list(found.values()) == nasty
    module = ast.parse(Path("ported/script.py").read_bytes())
    assert [type(node) for node in module.body] == [
        ast.Expr, ast.FunctionDef, *[ast.Assign] * len(nasty), ast.Expr,
    ]  # fmt: skip


def test_only_the_form_of_a_script_is_exempted_from_linting():
    write(main="try, x = f(1); catch, end\nfunction y = f(x)\nunused = 1; y = x;\nend")
    both_ways("main.m")
    assert "\n# ruff: noqa: BLE001, F841, S110\n" in Path("ported/script.py").read_text()


@pytest.mark.parametrize(
    "body",
    ["x(k) = k;", "x(end+1) = k;", "x(k, :) = [k 1];", "x.a(k) = k;", "x{k} = k;", "x(k).a = k;",
     "x(k) = k * 1i; y = x(k) + numel(x);", "x(:, :, k) = eye(2);"],
)  # fmt: skip
def test_a_loop_that_fills_an_array_moves_it_only_a_few_times(body, monkeypatch):
    moved = []
    copy, empty_like = assignment.copy, np.empty_like
    monkeypatch.setattr(
        np, "empty_like", lambda A, **how: moved.append(A.size) or empty_like(A, **how)
    )
    for module in (assignment, flow, runtime):
        monkeypatch.setattr(module, "copy", lambda x: moved.append(np.size(x)) or copy(x))
    run(f"x = []; for k = 1:500, {body} end")
    assert 500 < sum(moved) < 20 * 500


def test_assignment_in_place_needs_no_memory():
    holder = Struct(c=np.array([[None]]))
    holder.c[0, 0] = np.zeros((1000, 1000))
    tracemalloc.start()
    assign(holder, "c", braces(1), [":", 5], 1.0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (holder.c[0, 0].sum(), peak < 10**5) == (1000, True)


def holds(kind, value):
    """Whether a value is as its kind promises."""
    name, shape = class_name(value), shape_of(value)
    if name == "double":
        name = "int" if type(value) is int else "complex" if np.iscomplexobj(value) else "real"
    name = "object" if is_object(value) or isinstance(value, ModelArray) else name
    name = "text" if isinstance(value, str) else name
    sized = kind.shape is None or (
        len(shape) == 2 and all(n in (None, m) for n, m in zip(kind.shape, shape, strict=True))
    )
    unboxed = not (kind.is_scalar and isinstance(value, np.ndarray) and name != "cell")
    bounded = name != "int" or kind.bounds[0] <= value <= kind.bounds[1]
    valued = kind.value is None or kind.value == value
    return (
        (name in kind.classes or "other" in kind.classes)
        and sized
        and unboxed
        and bounded
        and valued
    )


@pytest.mark.filterwarnings("ignore")
def test_the_table_of_results_is_true():
    values = run(
        "a = 2; b = -0.5; c = 1i; r = [1 2]; m = [1 2; 3 5]; e = zeros(1, 0); t = true; w = 'ab';"
        "n = ones(2, 2, 2); P = [1+s 1; 0 s+2]; K = pol(2); F = 1/(s+1); G = ss(-1, 1, 1, 0);"
    )
    samples = []
    for value in values.values():
        if isinstance(value, np.ndarray):
            samples.append(
                (kinds.kind("real", shape=value.shape if value.ndim == 2 else None), value)
            )
        else:
            is_one = shape_of(value) == (1, 1)
            kind = kinds.SCALAR_OBJECT if is_one else kinds.OBJECT
            samples.append((kind if is_object(value) else kinds.constant(value), value))
    names = {
        name for table in vars(results).values() if type(table) in (set, dict) for name in table
    }
    names |= {"norm", "rank", "strcmp", "mod", "atan2", "det", "trace", "diag", "evalfr", "dcgain"}
    checked, wrong = 0, []
    for name in sorted(names & commands().keys()):
        is_slow = name in results.PLOTS | results.KEEP_OBJECT | results.SOLVERS
        pairs = itertools.product(samples[1::2], samples[: 1 if is_slow else 3])
        for arguments in [(), *zip(samples), *pairs]:
            (promised,) = results.result(name, [kind for kind, _ in arguments], 1)
            given = [value for _, value in arguments]
            if promised == kinds.UNKNOWN:
                continue
            try:
                value = commands()[name].value(*given, nargout=1)
            except (ValueError, TypeError, NameError):
                continue
            checked += 1
            if not holds(promised, value):
                wrong.append((name, given, value))
    assert wrong == []
    assert checked > 600


def test_the_manual_shows_what_port_writes():
    page = (FIXTURES.parent / "docs/porting.md").read_text("utf-8")
    script, shown = re.findall(r"```(?:matlab|python)\n(.*?)```", page, re.DOTALL)
    write(main=script)
    both_ways("main.m")
    assert Path("ported/script.py").read_text().partition("\n\n")[2] == shown
    assert [name for name in runtime.__all__[len(runtime.COMMANDS) :] if name not in page] == []
