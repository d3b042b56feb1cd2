"""The toolbox's display of a polynomial matrix, in each style of ``pformat``."""

from typing import Any

import numpy as np

from polytbx.core.polynomial.layout import block_row
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.sizes import size_text
from polytbx.core.types import Array, Poly
from polytbx.objects import notation
from polytbx.objects.base import MatrixObject
from polytbx.objects.notation import Cells, Notation, caret, significant
from polytbx.objects.numbers import format_matrix
from polytbx.objects.settings import settings

STYLES = ("nice", "symb", "symbs", "symbr", "coef", "rcoef", "block", "rootc", "rootr")


def polynomial_cells(T: Laurent, symbol: str, style: str | None = None) -> Cells:
    """The text of each entry in a symbolic or a factored style: by default the session's."""
    style = style or settings.polynomial_format
    digits = 15 if settings.number_format.startswith("long") else 5
    if style in ("rootc", "rootr"):
        spelling = Notation(significant(digits), caret)
        return [
            [_factored(entry, T.offset, symbol, spelling, style == "rootr") for entry in row]
            for row in np.moveaxis(T.P, 0, -1)
        ]
    short = style in ("nice", "symbs")
    number = notation.ratio if style == "symbr" else significant(2 if short else digits)
    return notation.entry_texts(T, symbol, Notation(number, caret), descending=settings.descending)


def polynomial_text(T: Laurent, symbol: str, *, header: bool = True) -> str:
    """The matrix in the session's style. A constant is shown as MATLAB shows numbers."""
    style = settings.polynomial_format
    if not T.P.size:
        body = notation.constant_text(T.P[0])
    elif style == "block":
        body = format_matrix(block_row(T.P))
    elif style in ("coef", "rcoef"):
        blocks = [
            f"Matrix coefficient at {caret(symbol, k)} :\n{format_matrix(M)}"
            for k, M in enumerate(T.P, T.offset)
        ]
        body = "\n".join(blocks if style == "coef" else blocks[::-1])
    elif len(T.P) == 1 and not T.offset and style != "symbr":
        body = notation.constant_text(T.P[0])
    else:
        body = notation.grid(polynomial_cells(T, symbol))
    return f"{_header(T, symbol)}\n{body}" if header and style != "nice" else body


def part_text(P: Poly, symbol: str) -> str:
    """A numerator or a denominator. Beside the other, a constant is written as a polynomial."""
    if P.size and settings.polynomial_format not in ("block", "coef", "rcoef"):
        return notation.grid(polynomial_cells(Laurent(P), symbol))
    return polynomial_text(Laurent(P), symbol, header=False)


def headed(title: str, x: MatrixObject[Any], body: str) -> str:
    """The `body` of a fraction's display, under the heading that the session's style asks for."""
    if settings.polynomial_format == "nice":
        return body
    return f"{title} in {x.var}: {size_text(x)}\n{body}"


def latex_cells(T: Laurent, symbol: str) -> Cells:
    """Each entry in LaTeX."""
    return notation.entry_texts(T, symbol, notation.LATEX, descending=settings.descending)


def _header(T: Laurent, symbol: str) -> str:
    size = size_text(T.P)
    top = T.offset + len(T.P) - 1
    if not T.P.any():
        return f"Zero polynomial matrix: {size}, degree: -Inf"
    if T.offset:
        return f"Two-sided polynomial matrix in z: {size}, degrees: {T.offset} to {top}"
    if not top:
        return f"Constant polynomial matrix: {size}"
    return f"Polynomial matrix in {symbol}: {size}, degree: {top}"


def _factored(entry: Array, offset: int, symbol: str, spelling: Notation, merge: bool) -> str:
    powers = np.flatnonzero(entry)
    if not len(powers):
        return "0"
    entry, lowest = entry[powers[0] : powers[-1] + 1], offset + int(powers[0])
    roots = np.roots(entry[::-1])
    factors = notation.factors_text(roots, symbol, spelling, real=merge and not entry.imag.any())
    gain = notation.sum_text([(lowest, entry[-1].item())], symbol, spelling)
    return (gain[:-1] if factors and gain in ("1", "-1") else gain) + "".join(factors)
