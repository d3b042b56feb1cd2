"""The tagged elements of level 5, and a survey of them before a library decodes them.

scipy.io and mat-io allocate what a header claims and can crash on a bad tag, so the survey checks
every size and type first. It also lists the bytes to replace where scipy.io would misread.
"""

import math
import mmap
import struct
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.matfile.limits import VALUE_BYTES, Budget, check_depth, truncated
from polytbx.formats.matfile.values import code_points, decode_rows

Buffer: TypeAlias = bytes | mmap.mmap

INT8, UINT8, UINT16, INT32, UINT32 = 1, 2, 4, 5, 6
MATRIX, COMPRESSED, UTF8, UTF16, UTF32 = range(14, 19)
STORAGE = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
STORAGE_CODE = {dtype: code for code, dtype in STORAGE.items()}

CELL, STRUCT, OBJECT, CHAR, SPARSE, DOUBLE = range(1, 7)
UINT8_CLASS, FUNCTION, OPAQUE = 9, 16, 17
NUMERIC = dict(enumerate("f8 f4 i1 u1 i2 u2 i4 u4 i8 u8".split(), start=DOUBLE))  # noqa: SIM905
LOGICAL, COMPLEX = 0x200, 0x800

_TEXT_UNITS = {INT8: "u1", UINT8: "u1", UTF8: "u1", UINT16: "u2", UTF16: "u2", UTF32: "u4"}


class Entry(NamedTuple):
    """The bytes of a file that hold a variable, and the least `size` that it unpacks to."""

    name: str
    start: int
    stop: int
    size: int = 0


class Element(NamedTuple):
    """A tag's type, where the tag is, and where its data are."""

    kind: int
    tag: int
    start: int
    size: int


class Header(NamedTuple):
    """What every array starts with. An opaque one has no shape."""

    flags: int
    shape: tuple[int, ...]
    name: str

    @property
    def size(self) -> int:
        """The bytes that a numeric array's entries take in their class; 0 for other arrays."""
        itemsize = int(NUMERIC.get(self.flags & 0xFF, "u0")[1])
        return itemsize * math.prod(self.shape) * (2 if self.flags & COMPLEX else 1)


def element_pieces(kind: int, data: bytes, order: str) -> list[bytes]:
    """A tag, the data and their padding to eight bytes. Joining them would copy the data."""
    if 0 < len(data) <= 4:
        return [struct.pack(order + "I4s", len(data) << 16 | kind, data)]
    return [struct.pack(order + "II", kind, len(data)), data, bytes(-len(data) % 8)]


def element(kind: int, data: bytes, order: str) -> bytes:
    """Data after their tag."""
    return b"".join(element_pieces(kind, data, order))


def numbers(array: Array, dtype: str, order: str) -> list[bytes]:
    """The pieces of the element that holds an array's entries as `dtype`."""
    data = array.astype(order + dtype, copy=False).tobytes("F")
    return element_pieces(STORAGE_CODE[dtype], data, order)


class Survey:
    """A walk through the array that starts at `position`.

    Like scipy.io it goes by the content, not by the lengths of nested arrays, which Octave gets
    wrong for objects.
    """

    def __init__(self, data: Buffer, position: int, order: str, budget: Budget) -> None:
        self.data, self.position, self.order, self.budget = data, position, order, budget
        self.needs_cast = False  # an array is stored in a type other than its class
        self.has_complex = False
        self.opaque_classes: list[str] = []
        self.repairs: list[tuple[int, int, bytes]] = []
        self.in_utf16: dict[int, bytes] = {}  # mat-io's version of a repair, by its start

    def header(self) -> Header | None:
        """Read an array's header; None stands for a ``[]`` that was stored without one."""
        kind, size = self._tag()
        if kind != MATRIX:
            raise ValueError(f"an element of type {kind} stands where an array should")
        if not size:
            return None
        words = self._integers()
        if len(words) != 2:
            raise ValueError("an array has no flags")
        shape = () if words[0] & 0xFF == OPAQUE else self._integers()
        if words[0] & 0xFF != OPAQUE and (not 2 <= len(shape) <= 32 or min(shape) < 0):
            raise ValueError("an array has impossible dimensions")
        return Header(words[0], shape, self._name())

    def walk(self, depth: int = 0) -> None:
        """Check an array and all that it contains."""
        check_depth(depth)
        self.budget.charge(VALUE_BYTES if depth else 0)
        start = self.position
        if (header := self.header()) is None:
            self.repairs.append((start, self.position, self._empty_matrix()))  # scipy.io: 1-by-0
            return
        kind, children = header.flags & 0xFF, 0
        if kind in NUMERIC:
            self._numeric(header)
        elif kind == CHAR:
            self._char(header, start)
        elif kind == SPARSE:
            self._sparse(header)
        else:
            children = self._container(header)
        self._require(8 * children, "a cell or a struct")
        for _ in range(children):
            self.walk(depth + 1)

    def next(self) -> Element:
        """Step over one element of data."""
        tag = self.position
        kind, size = self._tag()
        if kind >> 16:  # up to four bytes share the tag
            if kind >> 16 > 4:
                raise ValueError("an element has a bad tag")
            return Element(kind & 0xFFFF, tag, tag + 4, kind >> 16)
        self._require(size, "an array")
        self.position += size + -size % 8
        return Element(kind, tag, tag + 8, size)

    def release(self, *, for_matio: bool = False) -> bytes:
        """Give up the data that were walked through, with the repairs made."""
        data, self.data = self.data, b""
        position, pieces = 0, []
        for start, stop, replacement in self.repairs:
            other = self.in_utf16.get(start) if for_matio else None
            pieces += [data[position:start], other or replacement]
            position = stop
        return b"".join([*pieces, data[position : self.position]])

    def _container(self, header: Header) -> int:
        """Step over what precedes the arrays inside, and count them."""
        kind, count = header.flags & 0xFF, math.prod(header.shape)
        if kind == OPAQUE:
            self._name()
            self.opaque_classes.append(self._name())
        if kind in (CELL, FUNCTION, OPAQUE):
            return count if kind == CELL else 1
        if kind not in (STRUCT, OBJECT):
            raise ValueError(f"an array has the unknown class {kind}")
        if kind == OBJECT:
            self._name()
        (width,), size = self._integers(), self.next().size
        if width < 1 or size % width:
            raise ValueError("a struct has bad field names")
        self.budget.charge(0 if size else VALUE_BYTES * count)
        return count * size // width

    def _numeric(self, header: Header) -> None:
        dtype, count = NUMERIC[header.flags & 0xFF], math.prod(header.shape)
        self.has_complex |= bool(header.flags & COMPLEX)
        self.needs_cast |= bool(header.flags & LOGICAL)
        for k in range(2 if header.flags & COMPLEX else 1):
            part = self.next()
            stored = self._storage(part)
            if (claimed := count * int(stored[1])) != part.size:
                raise ValueError(f"an array claims {claimed:,} bytes but holds {part.size:,}")
            self.budget.charge(0 if k else header.size)
            if not header.flags & COMPLEX:
                self.needs_cast |= stored != dtype
            elif stored != (exact := "f4" if dtype == "f4" else "f8"):
                # scipy.io takes four-byte integers for single precision, and rounds them.
                values = b"".join(numbers(self._array(part, stored), exact, self.order))
                self.repairs.append((part.tag, self.position, values))

    def _sparse(self, header: Header) -> None:
        if len(header.shape) != 2:
            raise ValueError("a sparse matrix has more than two dimensions")
        parts = [self.next() for _ in range(4 if header.flags & COMPLEX else 3)]
        for part in parts:
            self.budget.charge(8 * part.size // int(self._storage(part)[1]))
        if header.flags & LOGICAL:
            # scipy.io knows a logical only as MATLAB stores it: bytes, tagged as doubles.
            _, starts, values = parts
            count = int(self._array(starts, self._storage(starts))[header.shape[1]])
            stored = "u1" if values.size == count else self._storage(values)
            flags = (self._array(values, stored)[:count] != 0).tobytes()
            data = element(STORAGE_CODE["f8"], flags, self.order)
            self.repairs.append((values.tag, self.position, data))

    def _char(self, header: Header, start: int) -> None:
        """scipy.io cuts 16-bit characters to a byte, and takes the shape to count characters."""
        part, count = self.next(), math.prod(header.shape)
        if part.kind not in _TEXT_UNITS:
            raise ValueError(f"text is stored in the unknown type {part.kind}")
        self.budget.charge(4 * count)
        units = self._array(part, _TEXT_UNITS[part.kind])
        if units.size and units.size < count:
            raise ValueError(f"text claims {count:,} characters but holds {units.size:,}")
        if units.size != count or not count or units.max() < 128:
            return
        if units.itemsize == 2:
            data = element(UTF16, units.tobytes(), self.order)
            self.in_utf16[start] = self._matrix(CHAR, header.shape, header.name, data)
        units = units.reshape(header.shape, order="F").astype(units.dtype.newbyteorder("<"))
        characters = decode_rows(
            units, {1: "utf-8", 2: "utf-16-le", 4: "utf-32-le"}[units.itemsize]
        )
        codes = code_points(characters).tobytes("F")
        data = element(UTF8, codes.decode("utf-32-le").encode(), self.order)
        array = self._matrix(CHAR, characters.shape, header.name, data)
        self.repairs.append((start, self.position, array))

    def _empty_matrix(self) -> bytes:
        return self._matrix(DOUBLE, (0, 0), "", element(STORAGE_CODE["f8"], b"", self.order))

    def _matrix(self, flags: int, shape: Sequence[int], name: str, data: bytes) -> bytes:
        return element(MATRIX, array_header(flags, shape, name, self.order) + data, self.order)

    def _tag(self) -> tuple[int, int]:
        self._require(8, "a tag")
        self.position += 8
        kind, size = struct.unpack_from(self.order + "II", self.data, self.position - 8)
        return kind, size

    def _require(self, size: int, what: str) -> None:
        if size > (held := len(self.data) - self.position):
            raise truncated(f"{what} in {self.budget.name or 'the file'}", size, held)

    def _integers(self) -> tuple[int, ...]:
        part = self.next()
        if part.kind not in (INT32, UINT32) or part.size % 4 or part.size > 256:
            raise ValueError("an array has a bad header")
        return struct.unpack_from(f"{self.order}{part.size // 4}i", self.data, part.start)

    def _name(self) -> str:
        part = self.next()
        return self.data[part.start : part.start + part.size].decode("latin-1")

    def _array(self, part: Element, dtype: str) -> Array:
        return np.frombuffer(self.data[part.start : part.start + part.size], self.order + dtype)

    @staticmethod
    def _storage(part: Element) -> str:
        if part.kind not in STORAGE:
            raise ValueError(f"numbers are stored in the unknown type {part.kind}")
        return STORAGE[part.kind]


def array_header(
    flags: int, shape: Sequence[int], name: str, order: str = "<", nonzeros: int = 0
) -> bytes:
    """The three elements that an array starts with."""
    return (
        element(UINT32, struct.pack(order + "II", flags, nonzeros), order)
        + element(INT32, struct.pack(f"{order}{len(shape)}i", *shape), order)
        + element(INT8, name.encode("latin-1"), order)
    )
