"""The language against GNU Octave's stored answers. A case that fails there must fail here."""

import json
import re

import pytest

from compat_tests.language.support import FIXTURES, plain, same
from polytbx.matlab.errors import SourceError
from polytbx.matlab.execution import Session

VARIABLES, *CASES = map(json.loads, (FIXTURES / "octave/answers.jsonl").read_text().splitlines())

pytestmark = pytest.mark.filterwarnings("ignore::polytbx.PolytbxWarning")


def result(*texts):
    session = Session()
    try:
        for text in texts:
            session.run_text(text.replace("¶", "\n"))
    except SourceError as error:
        if not isinstance(error.__cause__, ValueError | IndexError):
            raise
        return None
    return plain(session.variables["r"])


def test_the_answers_are_those_of_the_cases():
    lines = (FIXTURES / "octave/cases.txt").read_text("utf-8").splitlines()
    written = [line for line in lines if line and not line.startswith("% ")]
    assert written == [code for group, code, _ in CASES if group == "written"]


@pytest.mark.parametrize(("code", "answer"), [c[1:] for c in CASES if c[0] == "written"])
def test_written(code, answer):
    assert same(result(code), answer)


@pytest.mark.parametrize("known", [True, False], ids=["Python's operators", "the helpers"])
def test_random(known):
    """In one text the translator knows the variables' kinds; in two it cannot."""
    wrong = []
    for code, answer in (case[1:] for case in CASES if case[0] == "random"):
        names = set(re.findall(r"\w+", code)) & VARIABLES.keys()
        setup = "".join(f"{name} = {VARIABLES[name]};" for name in sorted(names))
        if not same(result(setup + code) if known else result(setup, code), answer):
            wrong.append(code)
    assert wrong == []
