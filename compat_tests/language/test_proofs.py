"""Readability never changes the meaning.

Random programs run twice: as translated, and with every proof switched off, so that each operator
is a helper and each assignment a copy.
"""

import random

import pytest

from compat_tests.language.support import plain, same
from polytbx.matlab.errors import SourceError
from polytbx.matlab.execution import Session
from polytbx.matlab.translation import kinds, operators
from polytbx.matlab.translation.scope import Scope

START = "a = [1 2; 3 4]; b = [1 -2]; c = 2; k = 1; S.f = [5; 6]; C = {b, 3};"
LEAVES = ["a", "b", "c", "k"] * 3 + [
    "0", "2", "0.5", "1i", "true", "[]", "S.f", "C{1}", "eye(2)", "zeros(1,k)", "(1:k)", "'x'",
]  # fmt: skip
FORMS = [
    "({} + {})", "({} - {})", "({}*{})", "({}*{})", "({}.*{})", "({}/c)", "({}./k)", "{}'", "(-{})",
    "({}^2)", "({}.^2)", "({} > {})", "({} == {})", "(~{})", "[{}, {}]", "[{}; {}]", "abs({})",
    "sum({})", "max({})", "numel({})", "size({},1)", "sqrt({})", "reshape({},[],1)", "twice({})",
]  # fmt: skip
SUBSCRIPTS = ["1", "2", "k", "end", "end+1", ":", "1:2", "1,1", "k,:", ":,k", "end,end", "1:k,1"]
FUNCTION = "\nfunction y = twice(x)\ny = x; x = x*2; if numel(y) > 1, y(1) = x(1); end\nend"


def place(rng):
    name = rng.choice(["a", "b", "c", "a", "b", "S.f", "C{1}"])
    return name + f"({rng.choice(SUBSCRIPTS)})" * (rng.random() < 0.5)


def value(rng, depth=2):
    if depth == 0 or rng.random() < 0.3:
        return rng.choice(LEAVES) if rng.random() < 0.7 else place(rng)
    return rng.choice(FORMS).format(value(rng, depth - 1), value(rng, depth - 1))


def statement(rng, depth=2):
    if depth == 0 or rng.random() < 0.6:
        return f"{place(rng)} = {value(rng)};"
    body, other = statement(rng, depth - 1), statement(rng, depth - 1)
    return rng.choice(
        [
            f"for k = 1:2, {body} {other} end",
            f"for k = 2:numel(b), {body} if c, break, end, {other} end, k = 2;",
            f"if {value(rng, 1)}, {body} else, {other} end",
            f"try, {body} {other} catch, end",
            f"n = 0; while n < 2, n = n + 1; {body} if n == 1, continue, end, {other} end",
        ]
    )


def outcome(program):
    session = Session()
    try:
        session.run_text(program + FUNCTION)
    except SourceError as error:
        return error.message
    return {name: plain(value) for name, value in session.variables.items()}


def unproved(program):
    define = Scope.define
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operators, "_native", lambda *kinds: None)
        patch.setattr(Scope, "define", lambda scope, name, _: define(scope, name, kinds.UNKNOWN))
        patch.setattr(Scope, "unshared", lambda scope, code, *_, **__: scope.call("copy", code))
        return outcome(program)


@pytest.mark.filterwarnings("ignore::polytbx.PolytbxWarning")
@pytest.mark.parametrize("seed", range(6))
def test_random_program(seed):
    rng, program = random.Random(seed), START
    for _ in range(12):
        longer = f"{program}\n{statement(rng)}"
        expected, found = unproved(longer), outcome(longer)
        assert isinstance(expected, str) == isinstance(found, str), longer
        if isinstance(expected, dict):
            assert all(same(found[name], expected[name]) for name in expected), longer
            program = longer
