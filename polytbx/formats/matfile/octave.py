"""GNU Octave's text format: each value follows lines such as ``# name: x`` and ``# rows: 2``."""

import io
import math
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from polytbx.core.errors import warn
from polytbx.core.types import Array
from polytbx.formats.matfile.limits import VALUE_BYTES, Budget, MatFileError, check_depth
from polytbx.formats.matfile.text import parse_number
from polytbx.formats.matfile.values import (
    cell,
    decode_rows,
    entries,
    is_cell,
    join_parts,
    sparse,
    structs,
    text,
)
from polytbx.objects.containers import UnknownObject
from polytbx.objects.struct import Struct

START = re.compile(rb"[#%] *name: *\S+\s*\n[#%] *type:")
_KEYWORD = re.compile(rb"\s*[#%] *(\w+): *([^\n]*?) *(?:\n|\Z)")
_NEXT_VALUE = re.compile(rb"^[#%] *name:", re.MULTILINE)
_COMMENT = re.compile(rb"[#%].*")
_BRACKETS = bytes.maketrans(b"(,)", b"   ")
_INTEGER = re.compile(r"u?int(8|16|32|64)")


def read(data: bytes, wanted: Callable[[str], bool], max_bytes: int) -> dict[str, Any]:
    """The wanted variables."""
    if b"\r" in data[: data.find(b"\n") + 1 or None]:  # the lines' ends were converted
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    reader, variables = _Reader(data), {}
    try:
        while found := _NEXT_VALUE.search(data, reader.position):
            reader.position = found.start()
            name = reader.keyword("name")
            reader.budget = Budget(name, max_bytes)
            value = reader.value(0)
            if wanted(name):
                variables[name] = value
    except MatFileError:
        raise
    except (ValueError, IndexError, OverflowError) as error:
        line = data.count(b"\n", 0, reader.position) + 1
        raise MatFileError(
            f"{reader.budget.name} is truncated or damaged near line {line}: {error}"
        ) from None
    return variables


class _Reader:
    """A position in the text. It goes by bytes, as the lengths of strings do."""

    def __init__(self, data: bytes) -> None:
        self.data, self.position, self.budget = data, 0, Budget("", 0)

    def keyword(self, name: str) -> str:
        if (value := self._optional(name)) is None:
            raise ValueError(f"'# {name}:' is missing")
        return value

    def value(self, depth: int) -> Any:
        """The value whose name has just been read."""
        check_depth(depth)
        self.budget.charge(VALUE_BYTES if depth else 0)
        kind = self.keyword("type").removeprefix("global ")
        if kind.endswith("string"):
            return self._string()
        if kind == "cell":
            shape = self._shape()[0]
            return cell([self._member(depth)[1] for _ in range(math.prod(shape))], shape)
        if kind == "scalar struct":
            self._optional_shape()
            return Struct(self._members(depth))
        if kind == "struct":
            return self._structs(self._optional_shape(), depth)
        if kind == "class":
            return UnknownObject(self.keyword("classname"), self._structs(None, depth))
        if kind == "function handle":
            return self._function(depth)
        if kind.endswith("range"):
            return self._range()
        if kind.startswith("sparse"):
            return self._sparse(kind)
        if kind.endswith(("diagonal matrix", "permutation matrix")):
            return self._special(kind)
        if kind.endswith(("scalar", "matrix", "bool")):
            if not kind.endswith("matrix"):
                return self._numbers(kind, 1).reshape(1, 1)
            shape, order = self._shape()
            return self._numbers(kind, math.prod(shape)).reshape(shape, order=order)
        return UnknownObject(kind, Struct(text=self._body().decode(errors="replace")), False)

    def _optional(self, name: str) -> str | None:
        found = _KEYWORD.match(self.data, self.position)
        if not found or found[1] != name.encode():
            return None
        self.position = found.end()
        return found[2].decode(errors="replace")

    def _count(self, name: str) -> int:
        if (count := int(self.keyword(name))) < 0:
            raise ValueError(f"{name} is negative")
        return count

    def _take(self, size: int) -> bytes:
        """That many bytes, and the end of their line."""
        taken = self.data[self.position : self.position + size]
        if len(taken) < size:
            raise ValueError(f"it claims {size:,} characters where {len(taken):,} remain")
        self.position += size + 1
        if self.data[self.position - 1 : self.position] not in b"\n":
            raise ValueError(f"a text does not end after its {size:,} bytes: it has been edited")
        return taken

    def _line(self) -> bytes:
        return self._take(self.data.index(b"\n", self.position) - self.position)

    def _body(self) -> bytes:
        """All up to the next value."""
        found = _NEXT_VALUE.search(self.data, self.position)
        start, self.position = self.position, found.start() if found else len(self.data)
        return self.data[start : self.position]

    def _optional_shape(self) -> tuple[int, ...] | None:
        if self._optional("ndims") is None:
            return None
        shape = tuple(map(int, self._line().split()))
        if len(shape) < 2 or min(shape) < 0:
            raise ValueError("the dimensions are impossible")
        return shape

    def _shape(self) -> tuple[tuple[int, ...], Any]:
        """The dimensions, and the order in which a matrix with them is written."""
        shape = self._optional_shape()
        return (shape, "F") if shape else ((self._count("rows"), self._count("columns")), "C")

    def _words(self, count: int) -> Iterator[bytes]:
        """Exactly that many numbers, a line at a time: as words they take six times the memory."""
        start, body, found = self.position, self._body(), 0
        self.position = start
        self.budget.charge(8 * min(count, len(body)))
        for line in io.BytesIO(body):
            words = _COMMENT.sub(b"", line).translate(_BRACKETS).split()
            if words and not line.endswith(b"\n"):
                break  # the last number may be cut short
            found += len(words)
            self.position += len(line)
            yield from words
        if found != count:
            raise ValueError(f"it claims {count:,} numbers and has {found:,} before it ends")
        self.position = start + len(body)

    def _reals(self, count: int) -> Array:
        return np.fromiter(map(parse_number, self._words(count)), float)

    def _numbers(self, kind: str, count: int) -> Array:
        if integer := _INTEGER.match(kind):
            return np.array([int(word) for word in self._words(count)], integer[0])
        dtype = bool if "bool" in kind else np.float32 if "float" in kind else float
        if "complex" not in kind:
            return self._reals(count).astype(dtype)
        return join_parts(*self._reals(2 * count).astype(dtype).reshape(count, 2).T)

    def _string(self) -> str | Array:
        if shape := self._optional_shape():
            units = np.frombuffer(self._take(math.prod(shape)), "u1").reshape(shape, order="F")
        else:
            rows = [self._take(self._count("length")) for _ in range(self._count("elements"))]
            units = np.frombuffer(b"".join(rows), "u1").reshape(len(rows), len(rows and rows[0]))
        self.budget.charge(4 * units.size)
        if (content := np.moveaxis(units, 1, -1).tobytes()).decode(
            errors="ignore"
        ).encode() != content:
            warn(f"text in {self.budget.name} is not UTF-8, and is read as Latin-1")
        return text(decode_rows(units, "utf-8"))

    def _member(self, depth: int) -> tuple[str, Any]:
        return self.keyword("name"), self.value(depth + 1)

    def _members(self, depth: int) -> dict[str, Any]:
        return dict(self._member(depth) for _ in range(self._count("length")))

    def _structs(self, shape: tuple[int, ...] | None, depth: int) -> Any:
        """Each field is a cell with an entry for each struct."""
        fields = self._members(depth)
        shape = shape or next((np.shape(values) for values in fields.values()), (1, 1))
        if not all(is_cell(values) and values.shape == shape for values in fields.values()):
            raise ValueError("a field is not a cell of the right size")
        self.budget.charge(VALUE_BYTES * math.prod(shape))
        columns = [entries(values) for values in fields.values()]
        records = ([column[k] for column in columns] for k in range(math.prod(shape)))
        return structs(list(fields), records, shape)

    def _function(self, depth: int) -> UnknownObject:
        """Its text, and the values that it captured. Nothing is evaluated."""
        for name in ("octaveroot", "path", "subtype"):
            self._optional(name)
        source = self._line()
        source = self._line() if source == b"@<anonymous>" else source
        fields = Struct(function=source.decode(errors="replace"))
        if count := self._optional("length"):
            fields["workspace"] = Struct(dict(self._member(depth) for _ in range(int(count))))
        return UnknownObject("function_handle", fields, rebuildable=False)

    def _range(self) -> Array:
        base, limit, step = self._reals(3).tolist()
        if not step:  # a constant row, with its length in place of the limit
            count = int(limit)
        else:
            slack = 3 * np.finfo(float).eps * max(abs(base), abs(limit)) / abs(step)
            count = max(math.floor((limit - base) / step + min(slack, 0.5)) + 1, 0)
        self.budget.charge(8 * count)
        row: Array = base + step * np.arange(count)[None]
        return row.clip(min(base, limit), max(base, limit)) if step else row

    def _sparse(self, kind: str) -> Any:
        from scipy.sparse import coo_array

        count, shape = self._count("nnz"), self._shape()[0]
        self.budget.charge(8 * shape[1])
        width = 4 if "complex" in kind else 3
        row, column, *parts = self._reals(width * count).reshape(count, width).T
        values = join_parts(*parts) if width == 4 else parts[0]
        values = values.astype(bool) if "bool" in kind else values
        return sparse(coo_array((values, (row.astype(int) - 1, column.astype(int) - 1)), shape))

    def _special(self, kind: str) -> Array:
        """A diagonal or a permutation matrix, in full."""
        if "diagonal" in kind:
            shape = self._shape()[0]
            diagonal = self._numbers(kind, min(shape))
            self.budget.charge(diagonal.itemsize * math.prod(shape))
            matrix = np.zeros(shape, diagonal.dtype)
            np.fill_diagonal(matrix, diagonal)
            return matrix
        size, by_columns = self._count("size"), self.keyword("orient") == "c"
        self.budget.charge(8 * size * size)
        rows = self._reals(size).astype(int) - 1
        matrix = np.zeros((size, size))
        matrix[rows, np.arange(size)] = 1
        return matrix if by_columns else matrix.T
