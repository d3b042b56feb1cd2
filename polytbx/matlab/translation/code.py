"""Pieces of Python text."""

import keyword
import re
from enum import IntEnum
from typing import NamedTuple

from polytbx.matlab.translation.kinds import UNKNOWN, Kind

ELSEWHERE = frozenset({""})
"""In `Code.shares`: memory that belongs to no variable of ours, or to parts of the value itself."""

PASSED_ON = -1
"""As a number of outputs: as many as the enclosing lambda is asked for."""


class Binding(IntEnum):
    """Python's precedences, from the loosest."""

    ANY, OR, AND, NOT, COMPARISON, BIT_OR, BIT_AND, SUM, PRODUCT, SIGN, POWER, ATOM = range(12)


class Code(NamedTuple):
    """A Python expression, what is known of its value, and the variables that it may alias.

    One that is `several` gives a list of values, as ``c{:}`` does.
    """

    text: str
    kind: Kind = UNKNOWN
    shares: frozenset[str] = frozenset()
    binding: Binding = Binding.ATOM
    several: bool = False

    def bound(self, binding: int) -> str:
        """The text, in parentheses unless it binds at least this tightly."""
        return self.text if self.binding >= binding else f"({self.text})"

    def shifted(self, offset: int) -> str:
        """The text of this int plus a constant."""
        if re.fullmatch(r"-?[0-9]+", self.text):
            return str(int(self.text) + offset)
        stem = self.bound(Binding.SUM)
        if match := re.fullmatch(r"(.*) ([-+]) ([0-9]+)", stem, re.DOTALL):
            stem, offset = match[1], offset + int(match[2] + match[3])
        return f"{stem} {'-' if offset < 0 else '+'} {abs(offset)}" if offset else stem


class Line(NamedTuple):
    """A Python statement or comment, and the line of the script that it comes from."""

    indent: int
    text: str
    origin: int


def identifier(name: Code) -> str | None:
    """The text of a literal, if Python can have it as an attribute or a keyword."""
    word = name.kind.value
    if not isinstance(word, str) or name.text != quoted(word) or keyword.iskeyword(word):
        return None
    return word if re.fullmatch(r"[A-Za-z]\w*", word, re.ASCII) else None


def listed(codes: list[Code]) -> str:
    """Arguments or items, separated by commas."""
    return ", ".join(f"*{code.text}" if code.several else code.text for code in codes)


def asking(nargout: int, default: int | None = 1) -> list[Code]:
    """The keyword for a number of outputs, unless that is the default."""
    if nargout == default:
        return []
    return [Code(f"nargout={'nargout' if nargout == PASSED_ON else nargout}")]


def shared_by(*codes: Code) -> frozenset[str]:
    """What a value that is made from these may alias."""
    return frozenset().union(*(code.shares for code in codes if not code.kind.is_immutable))


def quoted(text: str) -> str:
    """A string literal on one line, in double quotes where it can be."""
    if "\\" in text and text.isprintable() and '"' not in text and not text.endswith("\\"):
        return f'r"{text}"'
    literal = repr(text)
    return f'"{literal[1:-1]}"' if literal[0] == "'" and '"' not in text else literal


def printable(text: str) -> str:
    """Text without the characters that could end a line or hide in one."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\t" else ascii(c)[1:-1] for c in text)


def comment(text: str) -> str:
    """The comment for the text after ``%``. What a tool would take for an order keeps its ``%``."""
    words = printable(text).rstrip()
    if words.startswith("%") or re.match(r"(?i)\s*(noqa|(fmt|ruff|flake8|isort|type):)", words):
        return f"# %{words}"
    return f"# {words.removeprefix(' ')}".rstrip()
