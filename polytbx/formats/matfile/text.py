"""Tables of numbers, as ``save -ascii`` writes them and as people do."""

import codecs
import re
from array import array
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.matfile.limits import Budget, MatFileError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_COMMENT = re.compile(rb"%|#(?!N/A|[A-Z/0]+[!?])")  # not a spreadsheet's #N/A or #DIV/0!
_QUOTED = re.compile(rb'"([^",;\s]+)"')
_EMPTY_FIELD = re.compile(rb"(^|[,;])\s*[,;]")
_INNER_COMMA = re.compile(rb"\d,\d")
_OTHER_SEPARATOR = re.compile(rb"[\d.]\s+[-+\d.]|;\s*[-+\d.]")
_EMPTY = "a field is empty; write NaN there"
_FORTRAN = re.compile(rb"(?<=[\d.])[dD](?=[-+]?\d)")


def as_utf8(data: bytes) -> bytes:
    """Text without its byte-order mark, and recoded if that mark declares UTF-16 or UTF-32."""
    for mark, codec in _MARKS.items():
        if data.startswith(mark):
            return data.decode(codec, "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def variable_name(path: Path) -> str:
    """The name that MATLAB gives the table in a file."""
    name = re.sub(r"\W", "_", path.stem, flags=re.ASCII)
    return name if name[:1].isalpha() else "X" + name


def read_table(data: bytes, budget: Budget) -> Array:
    """Rows of equal length, separated by blanks, commas or semicolons; % and # start comments."""
    values, width, layouts = array("d"), 0, {}
    for number, line in enumerate(data.splitlines(), start=1):
        try:
            row = _row(_COMMENT.split(line, 1)[0].strip(b" \t\x1a"))
            if row and width and len(row) != width:
                raise ValueError(f"it has {len(row)} numbers, and the rows above have {width}")
        except ValueError as error:
            raise MatFileError(
                f"it is neither a MAT-file nor a table of numbers: line {number}: {error}"
            ) from None
        if row and b"\t" in line:
            layouts[tuple(not field.strip() for field in line.split(b"\t"))] = number
        budget.charge(8 * len(row))
        values.extend(row)
        width = width or len(row)
    if len(layouts) > 1 and len(set(map(len, layouts))) == 1:  # columns, with gaps here and there
        raise MatFileError(f"line {min(layouts.values())}: {_EMPTY}")
    return np.frombuffer(values).reshape(len(values) // max(width, 1), width)


def encode_table(matrix: Array, tabs: bool) -> Iterator[bytes]:
    """The rows, with the 17 digits that give each double back."""
    separator, number = ("\t", "%.16e") if tabs else (" ", "%24.16e")
    line = separator.join([number] * matrix.shape[1]) + "\n"
    for row in matrix:
        yield (line % tuple(row.tolist())).replace("nan", "NaN").replace("inf", "Inf").encode()


def parse_number(word: bytes) -> float:
    """A real number; Octave's NA is NaN, and Fortran's exponent D is E."""
    try:
        if b"_" not in word:  # which Python would take for a separator of digits
            return float(word)
    except ValueError:
        if word == b"NA":
            return np.nan
        if _FORTRAN.search(word):
            return parse_number(_FORTRAN.sub(b"e", word))
    raise ValueError(f"{word[:30].decode(errors='replace')!r} is not a number")


def _row(line: bytes) -> list[float]:
    line = line.replace("−".encode(), b"-")
    if b'"' in line:
        line = _QUOTED.sub(rb"\1", line)
    if b"," in line or b";" in line:
        if not line.strip(b",; \t"):
            return []
        if _INNER_COMMA.search(line) and _OTHER_SEPARATOR.search(line):
            raise ValueError("its commas may be decimal commas; write decimal points")
        row = _row(line.replace(b",", b" ").replace(b";", b" "))
        if _EMPTY_FIELD.search(line):
            raise ValueError(_EMPTY)
        return row
    return [parse_number(word) for word in line.split()]
