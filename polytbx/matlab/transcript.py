"""Reading a session as MATLAB printed it: the commands, and the values that it displayed."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from polytbx.core.types import Array
from polytbx.matlab.errors import IncompleteError, SourceError
from polytbx.matlab.source import Source
from polytbx.matlab.syntax.parser import parse

NUMBER = r"(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|Inf|NaN)"

_PROMPT = re.compile(r"\s*(?:EDU|K|Trial)?(?:>>|»)\s?(.*)")
_HEADING = re.compile(r"\s*([A-Za-z]\w*)(\(:,:[,0-9]*\))?\s*=\s*(.*)", re.ASCII)
_ERROR = re.compile(r"\?\?\? |Error |Undefined |Unrecognized |Index exceeds ")
_SCALE = re.compile(rf"({NUMBER})\s*\*")
_COLUMNS = re.compile(r"Columns? [0-9]+(?: (?:through|to|and) [0-9]+)?:?")
_CLASS = re.compile(r"logical|[0-9x×]+ logical array")
_EMPTY = re.compile(r"\[\]|Empty (?:matrix|array): ([0-9by-]+)|([0-9x×]+) empty double .*")
_ENTRY = re.compile(rf"\s*([-+]?{NUMBER})(?:\s*([-+])\s*({NUMBER})i)?(?![\w.])")
_ABOUT_OBJECT = re.compile(r"(Zero p|Constant p|P)olynomial matrix\b.*:.*|.* fraction in .*:.*")
_OLD_MODEL = re.compile(r"(?:Transfer function|Zero/pole/gain)(?::| (from input .*))")
MODEL_FOOTER = re.compile(r"(Continuous|Discrete)-time .*(model|function)\.|Static gain\.")

_SHORT = 1e-4  # a whole number is printed without decimals only if format short has none to show


class Printed(NamedTuple):
    """Numbers as they were printed, and the unit of the last digit of each (real and imaginary)."""

    values: Array
    units: Array


@dataclass
class Display:
    """The lines under ``name =``. Before R2012a, a model was displayed without its name."""

    name: str
    line: int
    lines: list[str] = field(default_factory=list)
    pages: list[tuple[str, list[str]]] = field(default_factory=list)


@dataclass
class Entry:
    """A command with what it displayed and what else it printed. The first has no command."""

    line: int
    command: str = ""
    displays: list[Display] = field(default_factory=list)
    output: list[str] = field(default_factory=list)
    failed: bool = False


def read_transcript(source: Source) -> list[Entry]:
    """The entries, in order."""
    entries, lines = [Entry(1)], iter(enumerate(source.lines, 1))
    sink = entries[-1].output
    for number, line in lines:
        line = line.replace("−", "-")
        entry = entries[-1]
        if prompt := _PROMPT.fullmatch(line):
            command = prompt[1]
            while is_incomplete(command) and (more := next(lines, None)):
                typed = _PROMPT.fullmatch(more[1])
                command += "\n" + (typed[1] if typed else more[1])
            entries.append(Entry(number, command))
            sink = entries[-1].output
        elif line.lstrip().startswith("%"):
            sink = []  # a remark ends a display, and is none of MATLAB's output
        elif entry.command and _ERROR.match(line):
            entry.failed, sink = True, []
        elif line.startswith("Warning:"):
            sink = []
        elif (heading := _HEADING.fullmatch(line)) and _is_heading(heading, entry):
            sink = _open_display(entry, heading, number)
        elif old := _OLD_MODEL.fullmatch(line.strip()):
            if not (old[1] and entry.displays and not old[1].startswith("from input 1 ")):
                entry.displays.append(Display("", number))
            sink = entry.displays[-1].lines
            sink += [old[1]] if old[1] else []
        elif MODEL_FOOTER.fullmatch(line.strip()):
            _join_state_space(entry.displays)
            sink = entry.output
        elif line.strip() and not is_about_object(line):
            sink.append(" ".join(line.split()))
    if not any(entry.command.strip() for entry in entries):
        raise SourceError(
            "this is no transcript: no line starts with the prompt >> or »", source.name
        )
    return entries


def is_about_object(line: str) -> bool:
    """Whether this is the line with an object's class and size, which some formats print."""
    return bool(_ABOUT_OBJECT.fullmatch(line.strip()))


def _join_state_space(displays: list[Display]) -> None:
    """At the end of a model, make one display of its matrices, which look like variables."""
    names = "".join(d.name.upper() if len(d.name) == 1 else " " for d in displays)
    if not (found := re.search("(ABC)?DE?$", names)) or not displays[-1].lines[1:]:
        return
    parts, displays[found.start() :] = displays[found.start() :], []
    if not displays or displays[-1].lines or displays[-1].pages:
        displays.append(Display("", parts[0].line))
    displays[-1].lines = [x for part in parts for x in (f"{part.name.upper()} =", *part.lines)]


def is_incomplete(command: str) -> bool:
    """Whether MATLAB would wait for another line."""
    try:
        parse(Source(command))
    except SourceError as error:
        return isinstance(error, IncompleteError)
    return False


def _is_heading(heading: re.Match[str], entry: Entry) -> bool:
    """``x = 3`` on one line is a display before any command, and else a command's own text."""
    return not heading[3] or (not entry.command and bool(_ENTRY.fullmatch(heading[3])))


def _open_display(entry: Entry, heading: re.Match[str], line: int) -> list[str]:
    name, page, value = heading.groups()
    last = entry.displays[-1] if entry.displays else None
    goes_on = page and last and last.name == name and last.pages and page not in dict(last.pages)
    if not goes_on:
        entry.displays.append(Display(name, line, [value] * bool(value)))
    display = entry.displays[-1]
    if not page:
        return display.lines
    display.pages.append((page, []))
    return display.pages[-1][1]


def last_unit(number: str) -> float:
    """The unit of the last digit of a number in text."""
    mantissa, _, exponent = number.lower().partition("e")
    decimals = len(mantissa.partition(".")[2])
    return float(f"1e{int(exponent[:9] or 0) - decimals}")


def numbers_of(display: Display) -> tuple[Printed, list[str]] | None:
    """The numeric array that a display starts with, and the lines after it.

    Raises ValueError if its rows or blocks do not fit together.
    """
    if not display.pages:
        return _matrix(display.lines)
    pages = [_matrix(lines) for _, lines in display.pages]
    found = [page for page in pages if page]
    if len(found) < len(pages):
        return None
    shape = (*found[0][0].values.shape, *map(int, re.findall("[0-9]+", display.pages[-1][0])))
    values, units = (
        np.stack([page[k] for page, _ in found], -1).reshape(shape, order="F") for k in (0, 1)
    )
    return Printed(values, units), found[-1][1]


def _matrix(lines: list[str]) -> tuple[Printed, list[str]] | None:
    if lines and (empty := _EMPTY.fullmatch(lines[0])):
        shape = [int(n) for n in re.findall("[0-9]+", empty[1] or empty[2] or "0 0")]
        return None if all(shape) else (Printed(np.zeros(shape), np.zeros(shape)), lines[1:])
    scale, blocks, used = 1.0, [list[list[tuple[str, str]]]()], 0
    for line in lines:
        if not any(blocks) and (factor := _SCALE.fullmatch(line)):
            scale = float(factor[1])
        elif _COLUMNS.fullmatch(line):
            blocks.append([])  # the numbers in this heading are not needed, and may be misprinted
        elif not _ENTRY.sub("", line):
            blocks[-1].append([(re_, sign + im) for re_, sign, im in _ENTRY.findall(line)])
        elif not _CLASS.fullmatch(line):
            break
        used += 1
    if not (blocks := [block for block in blocks if block]):
        return None
    if len({len(block) for block in blocks}) > 1 or any(len(set(map(len, b))) > 1 for b in blocks):
        raise ValueError("its rows or its groups of columns differ in length")
    words = np.concatenate([np.array(block) for block in blocks], axis=1)
    return _read_numbers(words, scale), lines[used:]


def _read_numbers(words: Array, scale: float) -> Printed:
    """`words` has the real and the imaginary text of each entry along its last axis."""
    parts = np.vectorize(lambda word: float(word or 0) * scale, [float])(words)
    units = np.vectorize(lambda word: last_unit(word) if "." in word or "e" in word else np.nan)(
        words
    )
    # A bare 0 or 4 stands among the others with as many decimals as they have.
    fixed = units[np.char.find(words, "e") < 0]
    usual = np.nanmin(fixed) if np.isfinite(fixed).any() else _SHORT
    units = np.where(np.isnan(units), usual, units) * scale
    values = parts.view(complex)[..., 0]
    return Printed(values if values.imag.any() else values.real, units.view(complex)[..., 0])
