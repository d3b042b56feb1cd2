"""The commands as a whole: which there are, their examples, the manual's table and its results."""

import json
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import polytbx
from compat_tests.toolbox.support import run
from polytbx import det, isunimod, macros, norm, pdisp, s, sdf, triu
from polytbx.macros import overloads
from polytbx.macros.missing import MISSING
from polytbx.matlab.errors import SourceError
from polytbx.matlab.names import commands

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "matlab_fixtures" / "toolbox"
PRINTED = json.loads((FIXTURES / "printed.json").read_text("utf-8"))


def test_every_command_of_the_toolbox_is_implemented_or_known_to_be_missing():
    names = re.sub("#.*", "", (FIXTURES / "commands.txt").read_text("utf-8")).split()
    assert len(names) > 300
    assert [name for name in names if name not in {*commands(), *MISSING}] == []
    assert set(MISSING) & set(commands()) == set()


def test_every_command_has_an_example():
    found = [getattr(module, name) for module in (macros, overloads) for name in module.__all__]
    functions = [command for command in found if not isinstance(command, polytbx.pol)]
    assert [f.__name__ for f in functions if ">>> " not in f.__doc__] == []


def test_a_missing_command_says_so():
    with pytest.raises(NotImplementedError, match="samp is a toolbox command that is not impl"):
        polytbx.samp(1 / s, 0.1)
    with pytest.raises(SourceError, match="mixeds is a toolbox command that is not implemented"):
        run("x = mixeds(1)")
    assert not hasattr(polytbx, "no_such_command")


def test_the_manual_has_the_table_that_the_code_gives():
    maker = runpy.run_path(str(ROOT / "docs" / "make_compatibility.py"))
    assert maker["PAGE"].read_text("utf-8") == maker["page"](), "run docs/make_compatibility.py"
    assert {*macros.__all__, *overloads.__all__, *MISSING, "zpplot"} <= set(maker["rows"]())


@pytest.mark.parametrize("name", overloads.__all__)
def test_an_overload_is_reached_from_a_script_and_from_python(name):
    arguments = {"reshape": (1, 1), "polyvalm": (2,), "polyval": (2,), "repmat": (2,)}.get(name, ())
    arguments = (2,) if name in ("kron", "conv", "deconv", "isequal") else arguments
    operand, source = (s - s + 3, "s-s+3") if name in ("double", "exp") else (2 + s, "2+s")
    wanted = getattr(overloads, name)(operand, *arguments, nargout=1)
    from_script = run(f"x = {name}({', '.join([source, *map(str, arguments)])})")["x"]
    for got in (getattr(polytbx, name)(operand, *arguments, nargout=1), from_script):
        assert np.all(got == wanted)
        assert getattr(got, "kind", None) == getattr(wanted, "kind", None)


def cells(value):
    """The entries as they are displayed."""
    return [re.split(r"\s{2,}", line.strip()) for line in pdisp(value, nargout=1).splitlines()]


def assert_shown(value, printed):
    """Polynomials agree in their text, and constants as numbers."""
    printed = [[printed]] if isinstance(printed, str) else printed
    if any("s" in entry for row in printed for entry in row):
        assert cells(value) == printed
    else:
        numbers = value(0) if callable(value) else value
        assert not callable(value) or value.deg <= 0
        np.testing.assert_allclose(np.atleast_2d(numbers), np.array(printed, float), atol=1e-12)


@pytest.mark.filterwarnings("ignore:the equation has no polynomial solution")
@pytest.mark.parametrize("case", PRINTED, ids=lambda case: case["id"])
def test_the_results_that_the_toolbox_prints(case):
    """Each case names its source: a page of the toolbox's manual or of its makers' site."""
    call, printed = case["call"], case["printed"]
    variables = run(*case["setup"], call if "=" in call else f"ans = {call}")
    result = variables.get(call[0] if "=" in call else "ans")
    if case["id"] == "lu":  # the factors are not unique, but their values at 0 are
        V, T = variables["V"], variables["T"]
        assert norm(V * T - variables["B"]) < 1e-13 and isunimod(V) and np.all(triu(T) == T)
        assert det(V) == 1
        np.testing.assert_allclose(V(0), [[1, 0, 0], [1, 1, 0], [1, 1, 1]])
    elif case["id"] == "null":  # unique but for its sign
        assert_shown(result * np.sign(result.coefficient(1)[0, 0]), printed)
    elif case["id"] == "inv":
        assert isinstance(result, sdf)
        assert_shown(result.num, printed["num"])
        assert_shown(result.den, printed["den"])
    elif isinstance(printed, dict):
        for name, text in printed.items():
            assert_shown(variables[name], text)
    else:
        assert_shown(result, printed)


def test_the_operators_have_their_names_in_scripts():
    x = run(
        "A = [1 s; 2 3]; B = [s 1; 1 2]",
        "same = [isequal(plus(A,B),A+B), isequal(minus(A,B),A-B), isequal(times(A,B),A.*B)]",
        "same = [same, isequal(mtimes(A,B),A*B), isequal(power(A,2),A.*A), isequal(uplus(A),A)]",
        "same = [same, isequal(mpower(A,2),A*A), isequal(uminus(A),0-A), eq(s,s), ne(s,1)]",
        "same = [same, isequal(rdivide(A,B).*B,A), isequal(B.*ldivide(B,A),A)]",
        "same = [same, isequal(mrdivide(A,B)*B,A), isequal(B*mldivide(B,A),A)]",
        "same = [same, isequal(transpose(A),[1 2; s 3]), isequal(ctranspose(A),[1 2; -s 3])]",
        "same = [same, isequal(cat(1,A,B),vertcat(A,B)), isequal(cat(2,A,B),horzcat(A,B))]",
        "facts = [length([A B]), numel(A), isempty(A), isempty(pol([])), isprime([s 1])]",
    )
    assert x["same"].all() and x["same"].size == 18
    assert x["facts"].tolist() == [[4, 4, 0, 1, 1]]


def test_scripts_give_the_operators_their_options():
    x = run(
        "a = plus(1+s, 1-s*(1-1e-9), 1e-6); F = mtimes(1/s, 1/s, 'ldf'); same = eq(s, 1.01*s, 0.1)",
        "[b, n] = ctranspose(1+2*q); P = [1 s; 2*s 3+s^2]; c = P{[2 0]}(end,end)",
        "C = {[1 2; 3 4]}; k = numel(C); d = C{k}(end,1)",
    )
    assert (x["a"].deg, x["F"].kind, x["same"], x["n"]) == (0, "ldf", True, 1)
    assert x["c"].tolist() == [[1, 3]] and x["d"] == 3
    with pytest.raises(SourceError, match="too many arguments"):
        run("x = plus(1, 2, 3)")
