"""Each line of the files of cases leaves the variables that it leaves in GNU Octave."""

from pathlib import Path

import pytest

from compat_tests.library.values import assert_same
from polytbx import load
from polytbx.matlab.execution import Session

FOLDER = Path(__file__).parents[2] / "matlab_fixtures" / "library"


def cases():
    for path in sorted(FOLDER.glob("*_cases.m")):
        topic = path.stem.removesuffix("_cases")
        stored = load(FOLDER / f"{topic}.mat")
        answers = dict(zip(stored["lines"].flat, stored["answers"].flat, strict=True))
        for number, line in enumerate(path.read_text().splitlines(), 1):
            if not line.startswith("%"):
                yield pytest.param(line, answers.get(line), id=f"{topic}:{number}")


@pytest.mark.parametrize(("line", "answer"), list(cases()))
def test_octaves_answer(line, answer):
    assert answer, "no answer is stored for this line: run make_answers.m"
    session = Session()
    session.run_text(line + ";")
    variables = session.variables
    for name in answer:
        assert_same(variables[name], answer[name], name, rtol=1e-10)
