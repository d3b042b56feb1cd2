"""Writing level 5.

scipy.io's writer is not used: Octave cuts short the non-ASCII text that it writes, and it has no
way to say a struct array without fields, or text with a NUL.
"""

import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.matfile import elements as mi
from polytbx.formats.matfile.limits import MatFileError
from polytbx.formats.matfile.values import (
    cell,
    code_points,
    entries,
    field_names,
    is_cell,
    is_sparse,
)
from polytbx.objects.containers import StructArray, UnknownObject
from polytbx.objects.struct import Struct

_CLASS_CODE = {dtype: code for code, dtype in mi.NUMERIC.items()}
_MAX_LENGTH = 2**31  # of a variable, for MATLAB to read it


def file_header() -> bytes:
    """The 128 bytes that a file starts with. There is no date, so equal data give equal files."""
    return b"MATLAB 5.0 MAT-file, written by polytbx".ljust(116) + bytes(8) + b"\0\1IM"


def encode(name: str, value: Any, order: str, compress: bool) -> list[bytes]:
    """A variable as it stands in a file, in pieces; `value` is as `classes.storable` left it."""
    pieces = _array(value, name, order)
    if not compress:
        return pieces
    deflater = zlib.compressobj()
    pieces = [*map(deflater.compress, pieces), deflater.flush()]
    return [struct.pack(order + "II", mi.COMPRESSED, sum(map(len, pieces))), *pieces]


def _array(value: Any, name: str, order: str) -> list[bytes]:
    if isinstance(value, Struct | StructArray | UnknownObject):
        pieces = list(_records(value, name, order))
    elif is_sparse(value):
        pieces = _sparse(value, name, order)
    elif is_cell(value):
        pieces = [mi.array_header(mi.CELL, value.shape, name, order)]
        pieces += [piece for item in entries(value) for piece in _array(item, "", order)]
    elif isinstance(value, str) or value.dtype.kind == "U":
        units = _utf16(value)
        data = mi.element(mi.UTF16, units.astype(order + "u2").tobytes("F"), order)
        pieces = [mi.array_header(mi.CHAR, units.shape, name, order), data]
    else:
        dtype = "u1" if value.dtype == bool else value.real.dtype.str[1:]
        header = mi.array_header(_CLASS_CODE[dtype] | _flags(value), value.shape, name, order)
        pieces = [header, *_parts(value, dtype, order)]
    if (length := sum(map(len, pieces))) > _MAX_LENGTH:
        raise MatFileError(f"{name or 'a value'} takes {length:,} bytes; level 5 allows 2 GiB")
    return [struct.pack(order + "II", mi.MATRIX, length), *pieces]


def _records(value: Struct | StructArray | UnknownObject, name: str, order: str) -> Iterator[bytes]:
    fields = value.fields if isinstance(value, UnknownObject) else value
    records = cell([fields], (1, 1)) if isinstance(fields, Struct) else fields
    shape = records.shape
    if isinstance(value, UnknownObject):
        yield mi.array_header(mi.OBJECT, shape, name, order)
        yield mi.element(mi.INT8, value.classname.encode(), order)
    else:
        yield mi.array_header(mi.STRUCT, shape, name, order)
    names = field_names(fields)
    width = max(map(len, names), default=0) + 1
    yield from mi.numbers(np.array(width), "i4", order)
    yield mi.element(mi.INT8, b"".join(n.encode().ljust(width, b"\0") for n in names), order)
    for record in entries(records):
        for field in names:
            yield from _array(record[field], "", order)


def _sparse(matrix: Any, name: str, order: str) -> list[bytes]:
    flags, dtype = mi.SPARSE | _flags(matrix), "u1" if matrix.dtype == bool else "f8"
    return [
        mi.array_header(flags, matrix.shape, name, order, max(matrix.nnz, 1)),
        *mi.numbers(matrix.indices, "i4", order),
        *mi.numbers(matrix.indptr, "i4", order),
        *_parts(matrix.data, dtype, order),
    ]


def _flags(value: Any) -> int:
    return {"b": mi.LOGICAL, "c": mi.COMPLEX}.get(value.dtype.kind, 0)


def _parts(array: Array, dtype: str, order: str) -> list[bytes]:
    parts = [array.real, array.imag] if np.iscomplexobj(array) else [array]
    return [piece for part in parts for piece in mi.numbers(part, dtype, order)]


def _utf16(value: str | Array) -> Array:
    if isinstance(value, str):
        units = np.frombuffer(value.encode("utf-16-le", "surrogatepass"), "<u2")
        return units.reshape(min(len(units), 1), len(units))
    if (codes := code_points(value)).max(initial=0) > 0xFFFF:
        raise MatFileError("a char matrix cannot hold characters beyond U+FFFF; use a cell")
    return codes
