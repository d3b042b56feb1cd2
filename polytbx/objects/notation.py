"""Polynomials written out: as MATLAB shows them, as Python source and as LaTeX."""

import textwrap
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array
from polytbx.objects.numbers import format_matrix

Cells = list[list[str]]


class Notation(NamedTuple):
    """How the parts of a term are spelled. A coefficient whose text is ``1`` is left out."""

    number: Callable[[float], str]
    power: Callable[[str, int], str]
    times: str = ""
    imaginary: str = "i"


def significant(digits: int) -> Callable[[float], str]:
    """A writer of numbers. What only rounds to 1 shows as ``1.0``, unlike a unit coefficient."""

    def write(x: float) -> str:
        whole = abs(x) < 1e5 and abs(x - round(x)) <= POOR * abs(x)
        if whole:
            return str(round(x))
        text = f"{x:.{digits}g}"
        return "1.0" if text == "1" and not whole else text

    return write


def ratio(x: float) -> str:
    """A short ratio of whole numbers if one is x to five digits, else a decimal."""
    near = Fraction(x).limit_denominator(10_000)
    return str(near) if abs(x) < 1e5 and abs(near - Fraction(x)) <= 1e-5 * abs(x) else f"{x:.5g}"


def exact(x: float) -> str:
    """The shortest text that Python reads back as x."""
    return repr(x).removesuffix(".0")


def caret(symbol: str, k: int) -> str:
    """``s^2``; a power of ``z^-1`` is a negative power of z."""
    base, k = (symbol[0], -k) if symbol.endswith("^-1") else (symbol, k)
    return base if k == 1 else f"{base}^{k}"


def _python_power(symbol: str, k: int) -> str:
    base = "zi" if symbol == "z^-1" or k < 0 else symbol
    return base if abs(k) == 1 else f"{base}**{abs(k)}"


def _latex_power(symbol: str, k: int) -> str:
    base, _, exponent = caret(symbol, k).partition("^")
    return f"{base}^{{{exponent}}}" if exponent else base


def _latex_number(x: float) -> str:
    mantissa, _, exponent = significant(5)(x).partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa


SOURCE = Notation(exact, _python_power, "*", "j")
LATEX = Notation(_latex_number, _latex_power, " ")


def number_text(c: complex, notation: Notation) -> str:
    """A real or complex number, in parentheses if it has two parts."""
    if not c.imag:
        return "-" * (c.real < 0) + notation.number(abs(c.real))
    imag = notation.number(abs(c.imag)) + notation.imaginary
    if not c.real:
        return "-" * (c.imag < 0) + imag
    return f"({number_text(c.real, notation)}{'-' if c.imag < 0 else '+'}{imag})"


def sum_text(terms: Iterable[tuple[int, complex]], symbol: str, notation: Notation) -> str:
    """The sum of the terms, each given as its power and its coefficient."""
    text = ""
    for k, c in terms:
        if not c:
            continue
        term = number_text(c, notation)
        negative, term = term.startswith("-"), term.removeprefix("-")
        if k:
            term = ("" if term == "1" else term + notation.times) + notation.power(symbol, k)
        text += (" - " if negative else " + ") + term if text else "-" * negative + term
    return text or "0"


def entry_texts(T: Laurent, symbol: str, notation: Notation, *, descending: bool = False) -> Cells:
    """The text of each entry."""

    def text(entry: list[complex]) -> str:
        terms = list(enumerate(entry, T.offset))
        return sum_text(terms[::-1] if descending else terms, symbol, notation)

    return [[text(entry) for entry in row] for row in np.moveaxis(T.P, 0, -1).tolist()]


def factors_text(roots: Array, symbol: str, notation: Notation, *, real: bool) -> list[str]:
    """``(s+1)^2`` and the like, one for each distinct factor; `real` merges conjugate pairs."""
    counts: dict[str, int] = {}
    for root in sorted(roots.tolist(), key=lambda r: (bool(r), bool(r.imag), abs(r), r.imag)):
        if real and root.imag:
            if root.imag < 0:
                continue
            terms = [(2, 1.0), (1, -2 * root.real), (0, abs(root) ** 2)]
            text = f"({sum_text(terms, symbol, notation)})"
        elif root:
            linear = sum_text([(1, 1.0), (0, -root)], symbol, notation)
            text = f"({linear.replace(' + ', '+').replace(' - ', '-')})"
        else:
            text = ""
        counts[text] = counts.get(text, 0) + 1
    return [
        (text if k == 1 else notation.power(text, k)) if text else notation.power(symbol, k)
        for text, k in counts.items()
    ]


def grid(cells: Cells) -> str:
    """The cells in columns, aligned on the left. A cell may have several lines."""
    blocks = [_centred(row) for row in cells]
    widths = [max(len(line) for b in column for line in b) for column in zip(*blocks, strict=True)]
    rows = [
        "\n".join(
            "     ".join(map(str.ljust, lines, widths)).rstrip() for lines in zip(*row, strict=True)
        )
        for row in blocks
    ]
    return ("\n\n" if any("\n" in row for row in rows) else "\n").join(rows)


def beside(*blocks: str, gap: int = 3) -> str:
    """Blocks of text side by side."""
    columns = [[line.ljust(max(map(len, b))) for line in b] for b in _centred(blocks)]
    return "\n".join((" " * gap).join(lines).rstrip() for lines in zip(*columns, strict=True))


def _centred(blocks: Sequence[str]) -> list[list[str]]:
    """The lines of each block, with blank ones above and below to make all equally high."""
    split = [block.split("\n") for block in blocks]
    spare = [max(map(len, split)) - len(lines) for lines in split]
    return [[""] * (k // 2) + b + [""] * (k - k // 2) for b, k in zip(split, spare, strict=True)]


def quotient(top: str, bottom: str) -> str:
    """As `over`, but the top alone if that says it all."""
    return top if bottom == "1" or top == "0" else over(top, bottom)


def latex_quotient(top: str, bottom: str) -> str:
    """The same in LaTeX."""
    return top if bottom == "1" or top == "0" else rf"\dfrac{{{top}}}{{{bottom}}}"


def over(top: str, bottom: str) -> str:
    """Two blocks of text, centred above and below a rule."""
    widths = [max(map(len, block.split("\n"))) for block in (top, bottom)]
    top, bottom = (
        textwrap.indent(block, " " * ((max(widths) - width) // 2))
        for block, width in zip((top, bottom), widths, strict=True)
    )
    return f"{top}\n{'-' * max(widths)}\n{bottom}"


def constant_text(M: Array) -> str:
    """A numeric matrix as MATLAB shows it, without the margin."""
    return textwrap.dedent(format_matrix(M))


def source_matrix(cells: Cells, shape: Sequence[int]) -> str:
    """Nested lists in Python; a single entry stands alone."""
    if 0 in shape:
        return f"np.zeros({tuple(shape)})"
    if tuple(shape) == (1, 1):
        return cells[0][0]
    return "[" + ", ".join(f"[{', '.join(row)}]" for row in cells) + "]"


def list_source(vector: Array) -> str:
    """A vector as a Python list, with every digit."""
    return f"[{', '.join(number_text(x, SOURCE) for x in vector.ravel().tolist())}]"


def array_source(M: Array) -> str:
    """A numeric matrix as Python source, with every digit."""
    return source_matrix([[number_text(x, SOURCE) for x in row] for row in M.tolist()], M.shape)


def latex_numbers(M: Array) -> str:
    """A numeric matrix in LaTeX."""
    return latex_matrix([[number_text(x, LATEX) for x in row] for row in M.tolist()])


def latex_matrix(cells: Cells) -> str:
    """A LaTeX array in brackets; a single entry stands alone."""
    columns = len(cells[0]) if cells else 0
    if (len(cells), columns) == (1, 1):
        return cells[0][0]
    body = r" \\ ".join(" & ".join(row) for row in cells)
    return rf"\left[\begin{{array}}{{{'c' * max(columns, 1)}}} {body} \end{{array}}\right]"
