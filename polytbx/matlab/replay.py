"""Running a transcript's commands again, and comparing what they give with what was printed."""

import contextlib
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from polytbx.core.types import Array
from polytbx.matlab.errors import SourceError
from polytbx.matlab.execution import Session
from polytbx.matlab.library.values import class_name, numeric, shape_of, size_text, tidy
from polytbx.matlab.runtime.assignment import copy
from polytbx.matlab.runtime.display import shown_to, value_text
from polytbx.matlab.runtime.flow import Quit
from polytbx.matlab.source import Source
from polytbx.matlab.syntax.parser import parse
from polytbx.matlab.transcript import (
    MODEL_FOOTER,
    NUMBER,
    Display,
    Entry,
    Printed,
    is_about_object,
    last_unit,
    numbers_of,
    read_transcript,
)
from polytbx.matlab.translation import survey
from polytbx.objects.model import Model

_SLACK = 1 + 1e-6  # an exact tie may be printed either way
_WORD = re.compile(rf"{NUMBER}|[^\W\d]+|[-+^]")
_ROOTS = re.compile(r"\s*(?:\w+\s*=\s*)?(?:roots|eig|poles?|t?zero|gpole|gzero)\([^;]*\)\s*")


class Outcome(NamedTuple):
    """One line of the report."""

    line: int
    name: str
    verdict: Literal["input", "agrees", "differs", "warning"]
    detail: str


def replay(source: Source, encoding: str | None = None) -> Iterator[Outcome]:
    """Replay a transcript in a session of its own. One that cannot be read raises `SourceError`."""
    entries, session = read_transcript(source), Session(encoding)
    session.workspace.module["__file__"] = source.name
    for entry in entries:
        try:
            yield from _replay_entry(entry, session, source)
        except Quit:
            return


def _replay_entry(entry: Entry, session: Session, source: Source) -> Iterator[Outcome]:
    shown: list[tuple[str, Any]] = []
    failure = None
    with (
        shown_to(lambda name, value: shown.append((name, copy(value)))),
        contextlib.redirect_stdout(io.StringIO()) as output,
        warnings.catch_warnings(record=True, action="always") as warned,
    ):
        try:
            session.run_text(entry.command)
        except SourceError as error:
            failure = error.message if not error.file else str(error)
    yield from (Outcome(entry.line, "", "warning", str(w.message)) for w in warned)
    if entry.failed and not failure:
        yield Outcome(entry.line, entry.command, "differs", "MATLAB stopped with an error here")
    elif failure:
        yield Outcome(entry.line, entry.command, "agrees" if entry.failed else "differs", failure)

    results, text = _results(entry.command), list(entry.output)
    for display in entry.displays:
        if not display.name:
            models = (name for name, value in shown if isinstance(value, Model))
            display = replace(display, name=next(models, "ans"))
        match = next((k for k, (name, _) in enumerate(shown) if name == display.name), None)
        try:
            printed, rest = numbers_of(display) or (None, [])
            if match is not None:
                value = shown.pop(match)[1]
                if printed and _ROOTS.fullmatch(entry.command):
                    value = _in_printed_order(printed.values, value)
                yield _compare(display, printed, value)
                text += rest
            elif display.name in results and failure:
                yield Outcome(display.line, display.name, "differs", "it was not computed")
            elif display.name == "ans" and entry.command:
                yield Outcome(display.line, display.name, "differs", "there is no such result")
            elif display.name in results and not any(d.line < display.line for d in entry.displays):
                yield _compare(display, printed, session.variables.get(display.name))
            else:
                value = _input(display, printed)
                session.workspace.update({display.name: value})
                yield Outcome(display.line, display.name, "input", size_text(value))
        except ValueError as error:
            raise source.error(f"{display.name} cannot be read: {error}", display.line) from None
    for name, _ in shown:
        yield Outcome(entry.line, name, "warning", "the transcript does not show this result")
    if text and output.getvalue().strip():
        yield Outcome(entry.line, "output", *_compare_text(" ".join(text), output.getvalue()))


def _results(command: str) -> set[str]:
    try:
        return survey.assigned(parse(Source(command))) | {"ans"}
    except SourceError:
        return set(re.findall(r"\w+", command)) | {"ans"}


def _input(display: Display, printed: Printed | None) -> Any:
    if printed:
        return tidy(printed.values)
    if len(display.lines) == 1 and (quoted := re.fullmatch("'(.*)'", display.lines[0])):
        return quoted[1]
    raise ValueError("an input must be a numeric matrix, or text in quotes")


def _in_printed_order(printed: Array, value: Any) -> Any:
    """Roots come in no promised order, so each is put where the nearest was printed."""
    from scipy.optimize import linear_sum_assignment

    if class_name(value) != "double" or not shape_of(value) == printed.shape == (len(printed), 1):
        return value
    ours = numeric(value)
    with np.errstate(invalid="ignore"):
        distances = np.nan_to_num(abs(printed - ours.T), nan=0, posinf=1e300)
    return ours[linear_sum_assignment(distances)[1]]


def _compare(display: Display, printed: Printed | None, value: Any) -> Outcome:
    if value is None:
        return Outcome(display.line, display.name, "differs", "it was not computed")
    if printed and class_name(value) in ("double", "logical"):
        return Outcome(display.line, display.name, *_compare_numbers(printed, value))
    theirs, ours = _essence(display.lines), _essence(value_text(value).split("\n"))
    return Outcome(display.line, display.name, *_compare_text(theirs, ours))


def _essence(lines: list[str]) -> str:
    """A display without what depends on MATLAB's version."""
    about = r"[-\s]{3,}|.*(struct.* fields:|cell array|char array|function_handle with value:)"
    patterns = re.compile(about), MODEL_FOOTER
    kept = [x for x in lines if not (is_about_object(x) or any(p.fullmatch(x) for p in patterns))]
    text = re.sub(r"Sampl\w+ time(?: \(seconds\))?: (\S+)(?: seconds)?", r"Ts \1", " ".join(kept))
    return text.replace("from input", "From input")


Verdict = tuple[Literal["agrees", "differs"], str]


def _compare_numbers(printed: Printed, value: Any) -> Verdict:
    if shape_of(value) != printed.values.shape:
        return "differs", f"{size_text(printed.values)} was printed, and it is {size_text(value)}"
    ours = numeric(value)
    wrong = np.zeros(ours.shape, bool)
    for part in (np.real, np.imag):
        theirs, found = part(printed.values), part(ours)
        with np.errstate(invalid="ignore"):
            allowed = part(printed.units) / 2 * _SLACK + 2 * np.spacing(abs(theirs))
            same = (abs(found - theirs) <= allowed) | (found == theirs)
        wrong |= ~(same | (np.isnan(found) & np.isnan(theirs)))
    if not wrong.any():
        return "agrees", f"{size_text(ours)}, in every printed digit"
    first = tuple(np.argwhere(wrong)[0])
    place = ",".join(str(k + 1) for k in first)
    return "differs", (
        f"in {wrong.sum()} of {wrong.size} entries; at ({place}) "
        f"{printed.values[first]:.16g} was printed, and it is {ours[first]:.16g}"
    )


def _compare_text(printed: str, ours: str) -> Verdict:
    """The same words and signs, and the same numbers as far as both have digits."""
    theirs, found = _WORD.findall(printed), _WORD.findall(ours)
    if len(theirs) == len(found) and all(map(_same_word, theirs, found)):
        return "agrees", "as text"
    return "differs", f"{printed[:200]!r} was printed, and it is {' '.join(ours.split())[:200]!r}"


def _same_word(a: str, b: str) -> bool:
    if a == b or not (re.fullmatch(NUMBER, a) and re.fullmatch(NUMBER, b)):
        return a == b
    units = [last_unit(word) for word in (a, b) if "." in word]
    return abs(float(a) - float(b)) <= max(units, default=0) / 2 * _SLACK
