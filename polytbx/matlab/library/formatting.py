"""Numbers as text, and text as numbers."""

import math
import re
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.macros.convention import real_number, whole_number
from polytbx.matlab.library.elementary import round
from polytbx.matlab.library.values import (
    builtin,
    char_matrix,
    entries,
    flat,
    is_cell,
    is_object,
    matrix,
    naturals,
    new_shape,
    numeric,
    text,
    texts,
    vector,
)
from polytbx.objects.mixing import is_gain
from polytbx.objects.numbers import format_number

__all__ = [
    "sprintf", "num2str", "int2str", "mat2str", "str2double", "sscanf", "dec2bin", "dec2hex",
    "bin2dec", "hex2dec",
]  # fmt: skip

_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{1,4}|[0-7]{1,3}|[abfnrtv\\])")
_CONTROLS = dict(zip("abfnrtv\\", "\a\b\f\n\r\t\v\\", strict=True))
_CONVERSION = re.compile(r"(%%|%[-+ 0#]*(?:\*|\d*)(?:\.(?:\*|\d*))?[lh]?[diuoxXfeEgGcs])")
_WIDEST_FIELD = 10**6

_UNSIGNED = r"(?:(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|inf|nan)"
_SCANNED = re.compile(r"%(\*?)(\d*)[lh]?([diuxofegsc]|\[\^?.[^\]]*\])|(%%|[^%])|%", re.S)
_BLANKS = re.compile(r"\s+")
_FIELDS = {"s": r"\S+", "c": r".", "x": r"[0-9a-f]+", "o": r"[0-7]+"}
_FIELDS |= dict.fromkeys("diu", r"[-+]?\d+") | dict.fromkeys("feg", rf"[-+]?{_UNSIGNED}")


def unescaped(template: str) -> str:
    r"""The text with ``\n`` and the like replaced by the characters that they stand for."""

    def character(match: re.Match[str]) -> str:
        code = match[1]
        return _CONTROLS.get(code) or chr(int(code[1:], 16) if code[0] == "x" else int(code, 8))

    return _ESCAPE.sub(character, template)


@builtin
def sprintf(template: Any, *values: Any, nargout: int = 1) -> Any:
    """``sprintf(format,A,…)``: formatted text; the format is used again until the data run out."""
    pieces = _CONVERSION.split(text(template, "the format"))
    pieces[::2] = map(unescaped, pieces[::2])
    data = deque(item for value in values for item in _items(value))
    output, has_data = [], bool(data)
    while True:
        for k, piece in enumerate(pieces):
            if k % 2 == 0 or piece == "%%":
                output.append("%" if k % 2 else piece)
            elif has_data and not data:
                break
            else:
                output.append(_converted(piece, data))
        if not data or set(pieces[1::2]) <= {"%%"}:
            return "".join(output)


def _items(value: Any) -> list[Any]:
    """What one argument gives the conversions: a whole string, or each of its numbers."""
    if (A := entries(value)).dtype.kind == "U" or A.size == 0:
        return ["".join(flat(A))]
    return list(flat(numeric(A).real).tolist())


def _converted(conversion: str, data: deque[Any]) -> str:
    """Apply one conversion to the next item."""
    layout, kind = conversion[1:-1].rstrip("lh"), conversion[-1]
    while "*" in layout:
        layout = layout.replace("*", str(whole_number(data.popleft() if data else 0, "a width")), 1)
    if any(int(number) > _WIDEST_FIELD for number in re.findall(r"\d+", layout)):
        raise ValueError(f"a field is at most {_WIDEST_FIELD:,} characters wide")
    width = layout.partition(".")[0]
    item = data.popleft() if data else ""
    if isinstance(item, str):
        if kind == "s" or not item:
            return f"%{layout}s" % item
        data.extendleft(float(ord(letter)) for letter in item[:0:-1])
        item = float(ord(item[0]))
    if not math.isfinite(item):
        return f"%{width}s" % ("+" * ("+" in width and item > 0) + format_number(item, ""))
    if kind in "cs" and item.is_integer() and 0 <= item < 0x110000:
        return f"%{width}s" % chr(int(item))
    lowest = -(2**63) if kind in "di" else 0
    if kind in "diuoxX" and item.is_integer() and lowest <= item < 2**64:
        return f"%{layout}{kind}" % int(item)
    return f"%{layout}{kind if kind in 'feEgG' else 'e'}" % item


@builtin
def num2str(x: Any, style: Any = None, *, nargout: int = 1) -> Any:
    """``num2str(A[,digits or format])``: numbers as text, by default with four decimals at most."""
    if is_object(x) and not is_gain(x):
        return char_matrix(str(x).splitlines())
    if (A := entries(x)).dtype.kind == "U" or A.size == 0:
        return x if A.size else ""
    A = numeric(A).reshape(len(A), -1, order="F")
    if isinstance(style, str) and not np.iscomplexobj(A):
        rows = [sprintf(style, row) for row in A]
    else:
        code, width = (style, 0) if isinstance(style, str) else _number_layout(A, style)
        rows = ["".join(_number(z, code).rjust(width) for z in row) for row in A.tolist()]
    indent = min(len(row) - len(row.lstrip()) for row in rows)
    return char_matrix([row[indent:].rstrip() for row in rows])


def _number_layout(A: Array, digits: Any) -> tuple[str, int]:
    """The conversion and the column width that ``num2str`` chooses."""
    parts = np.stack([A.real, A.imag])
    finite = parts[np.isfinite(parts)]
    places = math.floor(math.log10(np.abs(finite).max(initial=1))) + 1
    if digits is None and places <= 15 and not (finite % 1).any():
        code, width = "%d", max(places, 0 if finite.size == parts.size else 3) + 2
    else:
        count = min(places + 4, 16) if digits is None else whole_number(digits, "the precision")
        if count < 0:
            raise ValueError("the precision must not be negative")
        code, width = f"%.{count}g", count + 7
    return code, 2 * width + 1 if np.iscomplexobj(A) else width


def _number(z: complex, code: str) -> str:
    real = str(sprintf(code, z.real + 0.0))
    if not isinstance(z, complex):
        return real
    return f"{real}{'-' if z.imag < 0 else '+'}{sprintf(code, abs(z.imag)).lstrip()}i"


@builtin
def int2str(x: Any, *, nargout: int = 1) -> Any:
    """``int2str(A)``: the rounded numbers as text."""
    return num2str(round(x))


@builtin
def mat2str(x: Any, digits: Any = 15, *, nargout: int = 1) -> Any:
    """``mat2str(A[,digits])``: the matrix as MATLAB source."""
    A, code = matrix(x), f"%.{whole_number(digits, 'the precision')}g"
    if isinstance(x, str) or entries(x).dtype.kind == "U":
        rows = ["'" + row.replace("'", "''") + "'" for row in texts(x)]
    elif A.size == 0:
        return "zeros({},{})".format(*A.shape)
    elif entries(x).dtype == bool:
        rows = [" ".join("true" if flag else "false" for flag in row) for row in A]
    else:
        rows = [" ".join(_number(z, code) for z in row) for row in A.tolist()]
    return rows[0] if isinstance(x, str) or A.size == 1 else f"[{';'.join(rows)}]"


@builtin
def str2double(words: Any, *, nargout: int = 1) -> Any:
    """``str2double(text or cell)``: the number that each string spells, or NaN."""
    if is_cell(words):
        return np.reshape([_spelled(word) for word in words.flat], words.shape)
    if entries(words).dtype.kind == "U":
        return np.array([_spelled(word) for word in texts(words)])[:, None]
    return np.nan


def _spelled(word: Any) -> complex:
    word = re.sub(r"\s*([-+*])\s*", r"\1", word.strip().lower()) if isinstance(word, str) else ""
    word, number = word.replace(",", ""), rf"[-+]?{_UNSIGNED}"
    if not re.fullmatch(rf"{number}|({number}(?=[-+]))?[-+]?({_UNSIGNED}\*?)?[ij]", word):
        return np.nan
    return complex(re.sub(r"\*?[ij]$", "j", word).replace("d", "e"))


@builtin
def sscanf(source: Any, template: Any, size: Any = np.inf, *, nargout: int = 1) -> Any:
    """``[A,count] = sscanf(text,format[,size])``: the fields that the format finds, as a column."""
    return scanned("".join(flat(entries(source))), template, size)[:2]


def scanned(source: str, template: Any, size: Any) -> tuple[Any, int, int]:
    """What ``sscanf`` reads, the number of fields, and how much of the source they took."""
    steps = list(_SCANNED.finditer(unescaped(text(template, "the format"))))
    limits = vector(size, "the size")
    values: list[float] = []
    count = position = 0
    for field, end in _fields(source, steps):
        if field is not None:
            if len(values) >= limits.prod():
                break
            values += map(ord, field) if isinstance(field, str) else [field]
            count += 1
        position = end
    kinds = {step[3][0] for step in steps if step[3] and not step[1]}
    if kinds and kinds <= set("sc["):
        return "".join(chr(int(code)) for code in values), count, position
    rows = int(min(limits[0], len(values))) if len(limits) == 2 else len(values)
    padded = np.r_[values, np.zeros(-len(values) % max(rows, 1))]
    return padded.reshape(rows, -1 if rows else 0, order="F"), count, position


def _fields(source: str, steps: Sequence[re.Match[str]]) -> Iterator[tuple[Any, int]]:
    """Each step's value, or None if it keeps none, and the position after it."""
    if any(step[0] == "%" for step in steps):
        raise ValueError("the format has a conversion that is not supported")
    position = 0
    while True:
        start = position
        for skip, width, kind, literal in (step.groups() for step in steps):
            if literal or kind[0] not in "c[":
                position = blanks.end() if (blanks := _BLANKS.match(source, position)) else position
                yield None, position
            if literal:
                pattern = re.escape(literal[0].strip())
            else:
                pattern = ".+" if kind == "c" and width else _FIELDS.get(kind, f"{kind}+")
            flags = re.S | re.I if kind in _FIELDS else re.S
            end = position + int(width) if width else len(source)
            if not (match := re.compile(pattern, flags).match(source, position, end)):
                return
            position = match.end()
            yield (None if literal or skip else _field_value(match[0], kind)), position
        if position == start:
            return


def _field_value(field: str, kind: str) -> Any:
    if kind[0] in "sc[":
        return field
    return int(field, 16 if kind == "x" else 8) if kind in "xo" else _spelled(field).real


def _in_base(numbers: Any, width: Any, code: str) -> Array:
    words = [format(n, code) for n in flat(naturals(numbers))]
    _, count = new_shape([len(words), max([real_number(width, "the width"), *map(len, words)])])
    return char_matrix([word.zfill(count) for word in words])


@builtin
def dec2bin(numbers: Any, width: Any = 1, *, nargout: int = 1) -> Any:
    """``dec2bin(d[,n])``: binary digits, at least n, one number a row."""
    return _in_base(numbers, width, "b")


@builtin
def dec2hex(numbers: Any, width: Any = 1, *, nargout: int = 1) -> Any:
    """``dec2hex(d[,n])``: hexadecimal digits, at least n, one number a row."""
    return _in_base(numbers, width, "X")


@builtin
def bin2dec(words: Any, *, nargout: int = 1) -> Any:
    """``bin2dec(text)``: the numbers that binary digits spell."""
    return np.array([float(int(word.replace(" ", ""), 2)) for word in texts(words)])[:, None]


@builtin
def hex2dec(words: Any, *, nargout: int = 1) -> Any:
    """``hex2dec(text)``: the numbers that hexadecimal digits spell."""
    return np.array([float(int(word, 16)) for word in texts(words)])[:, None]
