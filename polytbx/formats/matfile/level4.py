"""Level 4: a sequence of matrices, each after a header of five integers and its name."""

import io
import struct
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.matfile.elements import Buffer, Entry
from polytbx.formats.matfile.limits import Budget, MatFileError, decoding, truncated
from polytbx.formats.matfile.values import code_points, is_sparse, join_parts, native, sparse, text

_HEADER = 20
_ITEM_BYTES = (8, 4, 4, 2, 2, 1)
_NUMERIC, _TEXT, _SPARSE = range(3)
_MACHINES = {2: "VAX D-float", 3: "VAX G-float", 4: "Cray"}


def byte_order(header: bytes) -> str | None:
    """The order in which this is a level-4 header, if there is one.

    Its first integer has the decimal digits: machine, 0, storage type, kind of matrix.
    """
    for order in "<>" if len(header) >= _HEADER else "":
        code, rows, columns, imaginary, name_bytes = struct.unpack_from(order + "5i", header)
        digits = 0 <= code < 5000 and code % 1000 // 10 < len(_ITEM_BYTES) and code % 10 <= _SPARSE
        if digits and min(rows, columns) >= 0 and imaginary in (0, 1) and 0 < name_bytes < 2**16:
            return order
    return None


def index(data: Buffer) -> Iterator[Entry]:
    """Where each variable lies."""
    start = 0
    while start < len(data):
        if start + _HEADER > len(data):
            raise truncated("a header", _HEADER, len(data) - start)
        _, code, rows, columns, imaginary, name_bytes = _header(data, start)
        if machine := _MACHINES.get(code // 1000):
            raise MatFileError(
                f"its numbers are in {machine} format, which is not IEEE and cannot be read"
            )
        body = start + _HEADER + name_bytes
        name = data[start + _HEADER : body].rstrip(b"\0").decode("latin-1")
        parts = 1 + (imaginary and code % 10 != _SPARSE)
        stop = body + rows * columns * parts * _ITEM_BYTES[code // 10 % 10]
        if stop > len(data):
            raise truncated(name, stop - start, len(data) - start)
        yield Entry(name, start, stop)
        start = stop


def read(data: Buffer, wanted: Callable[[str], bool], max_bytes: int) -> dict[str, Any]:
    """The wanted variables."""
    variables = {}
    for entry in list(index(data)):
        if wanted(entry.name):
            with decoding(entry.name):
                variables[entry.name] = _variable(data, entry, Budget(entry.name, max_bytes))
    return variables


def encode(name: str, value: Any) -> list[bytes]:
    """A variable as it stands in a file, in pieces; `value` is text or a matrix."""
    if is_sparse(value):
        triples = value.tocsc().tocoo()
        parts = [triples.data.real, triples.data.imag][: 1 + np.iscomplexobj(triples.data)]
        table = np.column_stack([triples.row + 1, triples.col + 1, *parts])
        kind, matrix = _SPARSE, np.vstack([table, [*value.shape, *[0] * len(parts)]])
    elif isinstance(value, str) or value.dtype.kind == "U":
        kind, matrix = _TEXT, code_points(value)
    else:
        kind, matrix = _NUMERIC, value
    parts = [matrix.real, matrix.imag] if np.iscomplexobj(matrix) else [matrix]
    header = struct.pack("<5i", kind, *matrix.shape, len(parts) - 1, len(name) + 1)
    return [header, name.encode(), b"\0", *(np.asarray(p, "<f8").tobytes("F") for p in parts)]


def _header(data: Buffer, start: int) -> tuple[Any, ...]:
    header = data[start : start + _HEADER]
    if (order := byte_order(header)) is None:
        raise MatFileError(f"the file is damaged: no variable starts at byte {start:,}")
    return order, *struct.unpack(order + "5i", header)


def _variable(data: Buffer, entry: Entry, budget: Budget) -> Any:
    from scipy.io import loadmat

    order, code, rows, columns, imaginary, name_bytes = _header(data, entry.start)
    kind = code % 10
    imaginary = imaginary and kind != _SPARSE
    width = columns * (1 + imaginary)
    budget.charge(8 * rows * width)
    # Asked for plain numbers, scipy.io neither cuts characters to a byte nor multiplies Inf by i.
    header = struct.pack(order + "5i", code - kind, rows, width, 0, 2) + b"x\0"
    with memoryview(data) as view:
        stream = io.BytesIO(header + view[entry.start + _HEADER + name_bytes : entry.stop])
    table = native(loadmat(stream, byte_order=order)["x"], float)
    if kind == _TEXT:
        if not np.all((table >= 0) & (table <= 0x10FFFF)):
            raise ValueError("its text has numbers that are no characters")
        return text(table.astype("u4").view("U1"))
    if kind == _SPARSE:
        return _from_triples(table, budget)
    return join_parts(table[:, :columns], table[:, columns:]) if imaginary else table


def _from_triples(table: Array, budget: Budget) -> Any:
    """Rows of (row, column, real[, imaginary]), and the size in a last row."""
    from scipy.sparse import coo_array

    shape = int(table[-1, 0]), int(table[-1, 1])
    budget.charge(8 * shape[1])
    row, column, *parts = table[:-1].T
    values = join_parts(*parts) if len(parts) > 1 else parts[0]
    return sparse(coo_array((values, (row.astype(int) - 1, column.astype(int) - 1)), shape))
