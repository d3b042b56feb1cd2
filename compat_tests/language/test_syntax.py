"""Command syntax, faults with their positions, the limits, and fuzzing."""

import random

import pytest

from compat_tests.language.support import FIXTURES, run
from polytbx.matlab.errors import IncompleteError, SourceError
from polytbx.matlab.source import Source
from polytbx.matlab.syntax import tree
from polytbx.matlab.syntax.parser import parse
from polytbx.matlab.translation import File, Project, translate


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("hold on", ["on"]),
        ("hold on;  % remark", ["on"]),
        ("format long g, x = 1", ["long", "g"]),
        ("load 'my file.mat' A", ["my file.mat", "A"]),
        ("load ../data/a.mat -mat", ["../data/a.mat", "-mat"]),
        ("disp it''s", ["its"]),
        ("disp 'it''s'", ["it's"]),
        ("disp ''", [""]),
        ("disp -1", ["-1"]),
        ("disp f(a, b) c", ["f(a, b)", "c"]),
        ("save a ...\n b", ["a", "b"]),
        ("disp - 1", None),
        ("disp (1)", None),
        ("disp == 1", None),
    ],
)
def test_command_syntax(line, words):
    found = parse(Source(line)).body[0].value
    texts = [node.value for node in tree.walk(found) if isinstance(node, tree.Text)]
    assert texts == (words or [])


def test_a_variable_is_never_a_command():
    assert run("a = 3; b = 1; a -b; r = ans;")["r"] == 2


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("x = 1;\ny = (2 + ;", 2, 5, "never closed"),
        ("x = 'abc", 1, 5, "not closed"),
        ("x = [1 2);", 1, 9, "closes nothing"),
        ("x = 2s + 1", 1, 6, "operator is missing"),
        ("x = 1 +", 1, 8, "end of line"),
        ("x = 1 2", 1, 7, "unexpected '2'"),
        ("if x != 1, end", 1, 6, "written ~"),
        ("# remark", 1, 1, "starts with %"),
        ("x = 1;\n  for k = 1:2\nx", 2, 3, "for has no end"),
        ("x = 1;\nend", 2, 1, "no block is open"),
        ("a + b = 1", 1, 1, "cannot be assigned"),
        ("x = f(1,\n2)", 1, 9, "... continues"),
        ("x = [1 2](1)", 1, 10, "unexpected '('"),
        ("x = f(1)(2)", 1, 9, "only a field"),
        ("function f(a, a)", 1, 15, "named twice"),
    ],
)
def test_faults(text, line, column, cause):
    with pytest.raises(SourceError) as raised:
        parse(Source(text, "f.m"))
    assert str(raised.value).startswith(f"f.m:{line}:{column}: ")
    assert cause in raised.value.message


@pytest.mark.parametrize("text", ["x = [1 2", "if x", "for k = 1:2\nif k\nend", "x = 1 + ..."])
def test_a_prompt_can_ask_for_more(text):
    with pytest.raises(IncompleteError):
        parse(Source(text))


NESTINGS = {
    "parentheses": lambda n: "x = " + "(" * n + "1" + ")" * n,
    "brackets": lambda n: "x = " + "[" * n + "1" + "]" * n,
    "signs": lambda n: "x = " + "-" * n + "1",
    "transposes": lambda n: "x = 1" + "'" * n,
    "powers": lambda n: "x = 1" + "^1" * n,
    "fields": lambda n: "x" + ".a" * n + " = 1",
    "calls": lambda n: "x = " + "abs(" * n + "1" + ")" * n,
    "handles": lambda n: "x = " + "@()" * n + "1",
    "branches": lambda n: "if 1\n" * n + "x = 1\n" + "end\n" * n,
    "tries": lambda n: "try\n" * n + "x = 1\n" + "end\n" * n,
    "loops": lambda n: "x = 0;\n" + "for k = 1:1\n" * n + "x = x + k\n" + "end\n" * n,
}


@pytest.mark.parametrize("nesting", NESTINGS.values(), ids=NESTINGS)
def test_nesting(nesting):
    assert "x" in run(nesting(18))
    parse(Source(nesting(200)))
    for depth in (201, 2000):
        with pytest.raises(SourceError, match="limit of 200"):
            parse(Source(nesting(depth)))
    try:
        assert "x" in run(nesting(200))
    except SourceError as error:
        assert "limit of Python" in error.message


@pytest.mark.parametrize(
    "line",
    ["t = [t t];", "x = [x x]; n = numel(x);", "q = struct('a', q, 'b', q);", "k = k * k;"],
)
def test_translation_does_not_do_the_scripts_work(line):
    """Each line doubles a value, which must not happen in what the translator knows of it."""
    text = "t = 'a'; x = 1:2; q = 1; k = 3;" + line * 1100 + "while k, q = q; end"
    assert translate(File(Source(text), None), Project()).problems == []


def test_a_chain_of_ends_is_refused_before_it_explodes():
    with pytest.raises(SourceError, match="too many subscripts"):
        run("a.b = 1; x = a" + "(end).b" * 90)


def test_a_long_sum_is_not_deep():
    assert run("c = {1}; x = 0" + " + c{1} - 3" * 1500 + ";")["x"] == -3000


PIECES = [
    *"()[]{}'\"%,;:=+-*/\\^~@.&|<>! \n\t\0é", "...", ".'", "==", "&&", "1", "2.5e", "0x", "3i", "a",
    "b", "s", "end", "if ", "else ", "for ", "while ", "function ", "try ", "catch ", "switch ",
    "case ", "global ", "break", "return", "%{\n", "\n%}", "clear ", "load ", "varargin", "nargin",
]  # fmt: skip


def test_fuzzing():
    """Random text, and damaged cases, give Python that compiles or an error with a position."""
    rng = random.Random(0)
    cases = (FIXTURES / "octave/cases.txt").read_text("utf-8").replace("¶", " ").splitlines()
    translated = 0
    for _ in range(2000):
        text = rng.choice(cases) if rng.random() < 0.8 else ""
        for _ in range(rng.randint(1, 2) if text else 8):
            k = rng.randint(0, len(text))
            text = text[:k] + rng.choice(PIECES) + text[k + rng.randint(0, 2) :]
        try:
            compile(translate(File(Source(text), None), Project()).text, "fuzz", "exec")
            translated += 1
        except SourceError as error:
            assert 1 <= error.line <= text.count("\n") + 2, text
            assert "Python" not in error.message, text
    assert translated > 250
