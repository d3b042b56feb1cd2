"""Reading level 5 (``-v6`` and ``-v7``), one variable at a time."""

import io
import re
import struct
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

import numpy as np

from polytbx.core.errors import warn
from polytbx.formats.matfile import opaque, worker
from polytbx.formats.matfile.elements import (
    CHAR,
    COMPRESSED,
    MATRIX,
    UINT8,
    UINT8_CLASS,
    Buffer,
    Entry,
    Survey,
    array_header,
    element,
    element_pieces,
)
from polytbx.formats.matfile.limits import (
    MAX_COMPRESSION,
    VALUE_BYTES,
    Budget,
    MatFileError,
    decoding,
    truncated,
)
from polytbx.formats.matfile.values import from_scipy, is_cell
from polytbx.objects.containers import UnknownObject
from polytbx.objects.struct import Struct

HEADER = 128
_PEEK = 4096  # more than any array's header takes
_MODEL = re.compile(r"(tf|zpk|ss|ltipack\..*)$")


def byte_order(data: Buffer) -> str:
    """The order that the file's header declares."""
    return "<" if data[HEADER - 2 : HEADER] == b"IM" else ">"


def index(data: Buffer) -> Iterator[Entry]:
    """Where each variable lies. One without a name holds the data of the classdef objects."""
    start, order = HEADER, byte_order(data)
    while start < len(data):
        if start + 8 > len(data):
            raise truncated("a tag", 8, len(data) - start)
        kind, size = struct.unpack_from(order + "II", data, start)
        if (stop := start + 8 + size) > len(data) and kind == COMPRESSED:
            raise truncated(f"the variable at byte {start:,}", size, len(data) - start - 8)
        with decoding(f"the variable at byte {start:,}"):
            if kind == COMPRESSED:
                head = zlib.decompressobj().decompress(data[start + 8 : start + 2 * _PEEK], _PEEK)
            else:
                head = data[start : start + _PEEK]
            header = Survey(head, 0, order, Budget("", 0)).header()
            if header is None:
                raise ValueError("it has no header")
            if kind != COMPRESSED and header.flags & 0xFF <= CHAR:
                stop = _true_end(data, Entry(header.name, start, stop))
        if stop > len(data):
            raise truncated(header.name or "the table of objects", size, len(data) - start - 8)
        yield Entry(header.name, start, stop, header.size)
        start = stop


def read(path: Path, data: Buffer, wanted: Callable[[str], bool], max_bytes: int) -> dict[str, Any]:
    """The wanted variables. Only those with classdef objects in them go through mat-io."""
    everything = list(index(data))
    variables: dict[str, Any] = {}
    with_objects = {}
    for entry in everything:
        if entry.name and wanted(entry.name):
            with decoding(entry.name):
                survey = _survey(data, entry, max_bytes)
                if survey.opaque_classes:
                    with_objects[entry.name] = survey
                variables[entry.name] = None if survey.opaque_classes else _decode(survey)
    if not with_objects:
        return variables
    classes = {name: survey.opaque_classes[0] for name, survey in with_objects.items()}
    try:
        opaque.require_decoder(f"{path} has objects in {', '.join(classes)}")
    except ModuleNotFoundError as error:
        found = {kind for survey in with_objects.values() for kind in survey.opaque_classes}
        if len(classes) == len(variables) or any(map(_MODEL.match, found)):
            raise
        warn(f"{error}; without it they are left empty")
        return variables | {name: UnknownObject(c, Struct(), False) for name, c in classes.items()}
    table = _object_table(data, everything, max_bytes)
    return variables | _decode_objects(
        path, data[:HEADER], [*with_objects.values()], table, classes
    )


def subsystem_offset(data: Buffer) -> int:
    """Where the header says that the classdef objects are, or 0."""
    field = data[HEADER - 12 : HEADER - 4]
    return int(struct.unpack(byte_order(data) + "Q", field)[0]) if field.strip() else 0


def point_to_subsystem(stream: BinaryIO, offset: int, order: str) -> None:
    """Write into a file's header where the classdef objects are."""
    stream.seek(HEADER - 12)
    stream.write(struct.pack(order + "Q", offset))


def _true_end(data: Buffer, entry: Entry) -> int:
    """Octave misstates the length of whatever contains an object or a tiny char matrix."""
    order = byte_order(data)
    survey = Survey(data, entry.start, order, Budget(entry.name, sys.maxsize))
    survey.walk()
    stop = min(survey.position, len(data))
    tags = (b"", *(struct.pack(order + "I", kind) for kind in (MATRIX, COMPRESSED)))
    return stop if data[stop : stop + 4] in tags else entry.stop


def _survey(data: Buffer, entry: Entry, max_bytes: int) -> Survey:
    """Check a variable, unpacked into what is a file of its own."""
    order = byte_order(data)
    if struct.unpack_from(order + "I", data, entry.start)[0] == COMPRESSED:
        alone = _inflate(data, entry, max_bytes)
    else:
        _check_length(entry, entry.stop - entry.start, max_bytes)
        with memoryview(data) as view:
            alone = data[:HEADER] + view[entry.start : entry.stop]
    survey = Survey(alone, HEADER, order, Budget(entry.name, max_bytes))
    survey.walk()
    return survey


def _check_length(entry: Entry, length: int, max_bytes: int) -> None:
    """Refuse by the stored length, less a header, before anything is copied."""
    Budget(entry.name, max_bytes).charge(length - _PEEK)


def _inflate(data: Buffer, entry: Entry, max_bytes: int) -> bytes:
    """The file's header, and a compressed variable unpacked after it."""
    inflater, alone = zlib.decompressobj(), io.BytesIO()
    alone.write(data[:HEADER])
    claimed = None
    for start in range(entry.start + 8, entry.stop, 4 * _PEEK):
        piece = inflater.decompress(data[start : min(start + 4 * _PEEK, entry.stop)])
        if claimed is None:
            claimed = struct.unpack_from(byte_order(data) + "I", piece, 4)[0]
            if claimed > (most := MAX_COMPRESSION * (entry.stop - entry.start)):
                raise truncated(entry.name, claimed, most)
            _check_length(entry, claimed, max_bytes)
            Budget(entry.name, max_bytes).charge(entry.size)
        alone.write(piece)
        if alone.tell() > 2 * claimed + _PEEK:  # Octave's lengths are short, but not by half
            raise ValueError(f"it unpacks to more than the {claimed:,} bytes that it claims")
    if not inflater.eof:
        raise ValueError("its compressed data end early")
    return alone.getvalue()


def _object_table(data: Buffer, everything: list[Entry], max_bytes: int) -> Survey | None:
    """The objects' data are one more level-5 stream, stored as a row of bytes."""
    if not (offset := subsystem_offset(data)):
        return None
    entry = next((entry for entry in everything if entry.start == offset), None)
    if entry is None:
        raise MatFileError("the file is truncated or damaged: its table of objects is missing")
    with decoding("the table of objects"):
        outer = _survey(data, entry, max_bytes)
        outer.position = HEADER
        outer.header()
        stream = outer.data[outer.next().start :]
        table = Survey(stream, 8, "<" if stream[2:4] == b"IM" else ">", Budget("", max_bytes))
        table.walk()
    return table


def _decode_objects(
    path: Path, header: bytes, surveys: list[Survey], table: Survey | None, classes: dict[str, str]
) -> dict[str, Any]:
    """mat-io shares scipy.io's traps and takes only a path, so it gets a repaired copy."""
    order = byte_order(header)
    size = sum(survey.budget.spent for survey in [*surveys, table] if survey)
    with TemporaryDirectory() as folder:
        with open(copy := Path(folder, path.name), "wb") as stream:
            stream.write(header)
            for survey in surveys:
                content = survey.release(for_matio=True)[HEADER + 8 :]
                stream.writelines(element_pieces(MATRIX, content, order))
            if table:
                offset, row = stream.tell(), table.release(for_matio=True)
                array = array_header(UINT8_CLASS, (1, len(row)), "", order)
                stream.write(element(MATRIX, array + element(UINT8, row, order), order))
                point_to_subsystem(stream, offset, order)
        return worker.call(opaque.decode, copy, classes, size, size // VALUE_BYTES)


def _decode(survey: Survey) -> Any:
    """With ``mat_dtype`` scipy.io gives each array its class, but drops imaginary parts."""
    alone = survey.release()
    value = _loadmat(alone, survey.budget.name, survey.needs_cast)
    if survey.needs_cast and survey.has_complex:
        value = _with_complex(value, _loadmat(alone, survey.budget.name, False))
    return from_scipy(value)


def _loadmat(alone: bytes, name: str, cast: bool) -> Any:
    from scipy.io import loadmat

    codec = "utf-16-le" if byte_order(alone) == "<" else "utf-16-be"
    with warnings.catch_warnings(action="ignore"):
        return loadmat(
            io.BytesIO(alone),
            variable_names=[name],
            mat_dtype=cast,
            chars_as_strings=False,
            uint16_codec=codec,
        )[name]


def _with_complex(cast: Any, stored: Any) -> Any:
    """`cast`, with the complex arrays of `stored` put back into it."""
    if cast is None or not cast.dtype.hasobject:
        return stored if np.iscomplexobj(stored) else cast
    for name in cast.dtype.names or ():
        _with_complex(cast[name], stored[name])
    if is_cell(cast):
        for at in np.ndindex(cast.shape):
            cast[at] = _with_complex(cast[at], stored[at])
    return cast
