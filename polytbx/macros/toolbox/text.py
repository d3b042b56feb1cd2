"""Polynomials and fractions as strings."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from polytbx.core.polynomial.two_sided import Laurent
from polytbx.formats.operands import read_object
from polytbx.macros.convention import macro, read_options, whole_number
from polytbx.objects import notation
from polytbx.objects.display import polynomial_cells
from polytbx.objects.polynomial import PowerSum
from polytbx.objects.vectors import cell_of

DIGITS = "The spelling is that of our display, with five digits by default."


@macro("toolbox", differs=DIGITS)
def rchar(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``str = rchar(P[, digits/format/'rat'/'rootc'/'rootr'])``: `char`, in descending powers.

    >>> rchar(1 / 3 + s**2), rchar(1 / 3 + s**2, "rat")
    ('s^2 + 0.33333', 's^2 + 1/3')
    """
    return entry_strings(P, options, descending=True)


def entry_strings(P: Any, options: Sequence[Any], *, descending: bool) -> Any:
    """The text of a scalar, or a cell array with that of each entry."""
    x, style = read_object(P, "P"), options[0] if options else 5
    read_options(options[1:])

    def cells(T: Laurent) -> notation.Cells:
        if isinstance(style, str) and style in ("rootc", "rootr"):
            return polynomial_cells(T, x.var, style)
        spelling = notation.Notation(_number_writer(style), notation.caret)
        return notation.entry_texts(T, x.var, spelling, descending=descending)

    if isinstance(x, PowerSum):
        texts = cells(x.laurent)
    else:
        rows = zip(*(cells(Laurent(part)) for part in x.rational()), strict=True)
        texts = [[f"({num})/({den})" for num, den in zip(*row, strict=True)] for row in rows]
    return texts[0][0] if x.shape == (1, 1) else cell_of(x.shape, lambda i, j: texts[i][j])


def _number_writer(style: Any) -> Callable[[float], str]:
    if not isinstance(style, str):
        if not 1 <= (digits := whole_number(style, "the number of digits")) <= 17:
            raise ValueError(f"the number of digits lies between 1 and 17, and {digits} does not")
        return notation.significant(digits)
    if re.fullmatch(r"%\d{0,2}(\.\d{1,2})?[efgEG]", style):
        return lambda number: (style % number).strip()
    read_options([style], ("rat", "rootc", "rootr"))
    return notation.ratio
