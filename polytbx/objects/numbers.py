"""MATLAB's display of numeric matrices."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polytbx.core.types import Array
from polytbx.objects.settings import settings

LINE_WIDTH = 79

Writer = Callable[[Any], str]


class Style(NamedTuple):
    """What a ``format`` fixes. Fixed-point numbers from `limit` up get a common scale factor."""

    decimals: int
    fixed_width: int
    float_width: int
    significant: int
    limit: float


_STYLES = {"short": Style(4, 10, 13, 5, 1e3), "long": Style(15, 20, 26, 15, 1e2)}

NUMBER_FORMATS = ("short", "long", "short e", "long e", "short g", "long g")


def format_matrix(array: Any, name: str = "") -> str:
    """The lines that MATLAB prints under ``x =``. Pages of an N-D array are headed by `name`.

    Examples
    --------
    >>> print(format_matrix([[1500.5, 0], [-20, np.nan]]))
       1.0e+03 *
    <BLANKLINE>
        1.5005         0
       -0.0200       NaN
    """
    array = np.atleast_2d(array)
    if array.size == 0:
        size = "-by-".join(map(str, array.shape))
        return "     []" if array.shape == (0, 0) else f"   Empty matrix: {size}"
    exponent, write = _notation(array)
    gap = "\n" if settings.compact else "\n\n"
    factor = [f"   1.0e{exponent:+03d} *"] if exponent else []
    blocks = []
    for reverse in np.ndindex(array.shape[:1:-1]):
        page = reverse[::-1]
        if page:
            blocks.append(f"{name}(:,:,{','.join(str(k + 1) for k in page)}) =")
        cells = [[write(x) for x in row] for row in array[:, :, *page].tolist()]
        blocks += factor + _columns(cells)
    return gap.join(blocks)


def _columns(cells: list[list[str]]) -> list[str]:
    """The table, cut into headed groups of columns if it is wider than the window."""
    count = len(cells[0])
    width = max(len(cell) for row in cells for cell in row)
    fit = max(LINE_WIDTH // width, 1)
    blocks = []
    for first in range(0, count, fit):
        last = min(first + fit, count)
        if count > fit:
            lone = last == first + 1
            blocks.append(f"  Column {last}" if lone else f"  Columns {first + 1} through {last}")
        rows = ("".join(cell.rjust(width) for cell in row[first:last]) for row in cells)
        blocks.append("\n".join(rows))
    return blocks


def _notation(array: Array) -> tuple[int, Writer]:
    """The exponent of the common scale factor, and the function that writes one entry."""
    if array.dtype == bool:
        return 0, lambda x: f"{x:4d}"
    is_complex = np.iscomplexobj(array)
    parts = np.stack([array.real, array.imag]) if is_complex else array.astype(float)
    finite = np.abs(parts[np.isfinite(parts)])
    largest = float(finite.max(initial=0))
    if not is_complex and largest < 1e9 and (finite == np.floor(finite)).all():
        return 0, _real_writer(".0f", 6 if largest < 1000 else 12)

    precision, _, kind = settings.number_format.partition(" ")
    style = _STYLES[precision]
    exponent = 0 if kind else _scale_exponent(largest, 1e2 if is_complex else style.limit)
    if kind or (exponent and array.size == 1):
        code = f".{style.significant}g" if kind == "g" else f".{style.decimals}e"
        if is_complex:
            return 0, _complex_writer(code, style.float_width, style.decimals + 7)
        return 0, _real_writer(code, style.float_width)

    code = f".{style.decimals}f"
    if is_complex:
        write = _complex_writer(code, style.decimals + 5, style.decimals + 3)
    else:
        write = _real_writer(code, style.fixed_width)
    scale = 10.0 ** max(exponent, -323)
    return exponent, lambda x: write(x, scale)


def _scale_exponent(largest: float, limit: float) -> int:
    if largest >= limit:
        return math.floor(math.log10(largest))
    return math.ceil(math.log10(largest)) if 0 < largest <= 1e-3 else 0


def _real_writer(code: str, width: int) -> Callable[..., str]:
    """Only an exact zero is written as 0."""
    return lambda x, scale=1: (format_number(x / scale, code) if x else "0").rjust(width)


def _complex_writer(code: str, real_width: int, imag_width: int) -> Callable[..., str]:
    def write(z: complex, scale: float = 1) -> str:
        real = format_number(z.real / scale + 0.0, code).rjust(real_width)
        imag = format_number(abs(z.imag) / scale, code).rjust(imag_width)
        return f"{real} {'-' if z.imag < 0 else '+'}{imag}i"

    return write


def format_number(x: float, code: str) -> str:
    """Python's ``format``, with MATLAB's spelling of NaN and Inf."""
    if math.isfinite(x):
        return format(x, code)
    return "NaN" if math.isnan(x) else "Inf" if x > 0 else "-Inf"
