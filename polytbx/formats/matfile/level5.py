"""Reading level 5 (``-v6`` and ``-v7``), one variable at a time."""

import io
import struct
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from polytbx.formats.matfile import opaque
from polytbx.formats.matfile.elements import COMPRESSED, OBJECT, Buffer, Entry, Survey
from polytbx.formats.matfile.limits import (
    MAX_COMPRESSION,
    Budget,
    MatFileError,
    decoding,
    truncated,
)
from polytbx.formats.matfile.values import from_scipy, is_cell

HEADER = 128
_PEEK = 4096  # more than any array's header takes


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
            if kind != COMPRESSED and header.flags & 0xFF <= OBJECT:
                # Octave misstates the length of whatever contains an object.
                survey = Survey(data, start, order, Budget(header.name, sys.maxsize))
                survey.walk()
                stop = min(survey.position, len(data))
        if stop > len(data):
            raise truncated(header.name or "the table of objects", size, len(data) - start - 8)
        yield Entry(header.name, start, stop)
        start = stop


def read(path: Path, data: Buffer, wanted: Callable[[str], bool], max_bytes: int) -> dict[str, Any]:
    """The wanted variables. Only those with classdef objects in them go through mat-io."""
    everything = list(index(data))
    variables: dict[str, Any] = {}
    classes = {}
    for entry in everything:
        if entry.name and wanted(entry.name):
            with decoding(entry.name):
                survey = _survey(data, entry, max_bytes)
                classes[entry.name] = survey.opaque_classes
                variables[entry.name] = None if survey.opaque_classes else _decode(survey)
    if stored := {name: found[0] for name, found in classes.items() if found}:
        _check_subsystem(data, everything, max_bytes)
        variables |= opaque.read(path, stored)
    return variables


def subsystem_offset(data: Buffer) -> int:
    """Where the header says that the classdef objects are, or 0."""
    field = data[HEADER - 12 : HEADER - 4]
    return int(struct.unpack(byte_order(data) + "Q", field)[0]) if field.strip() else 0


def _survey(data: Buffer, entry: Entry, max_bytes: int) -> Survey:
    """Check a variable, unpacked into what is a file of its own."""
    order = byte_order(data)
    if struct.unpack_from(order + "I", data, entry.start)[0] == COMPRESSED:
        alone = _inflate(data, entry, max_bytes)
    else:
        _check_length(entry, entry.stop - entry.start, max_bytes)
        alone = data[:HEADER] + data[entry.start : entry.stop]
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
        alone.write(piece)
        if alone.tell() > 2 * claimed + _PEEK:  # Octave's lengths are short, but not by half
            raise ValueError(f"it unpacks to more than the {claimed:,} bytes that it claims")
    if not inflater.eof:
        raise ValueError("its compressed data end early")
    return alone.getvalue()


def _check_subsystem(data: Buffer, everything: list[Entry], max_bytes: int) -> None:
    """The objects' data are one more level-5 stream, stored as a row of bytes."""
    if not (offset := subsystem_offset(data)):
        return
    entry = next((entry for entry in everything if entry.start == offset), None)
    if entry is None:
        raise MatFileError("the file is truncated or damaged: its table of objects is missing")
    with decoding("the table of objects"):
        outer = _survey(data, entry, max_bytes)
        outer.position = HEADER
        outer.header()
        start = outer.next().start
        order = "<" if outer.data[start + 2 : start + 4] == b"IM" else ">"
        Survey(outer.data, start + 8, order, Budget("", max_bytes)).walk()


def _decode(survey: Survey) -> Any:
    """With ``mat_dtype`` scipy.io gives each array its class, but drops imaginary parts."""
    alone, position, pieces = survey.data, 0, []
    for start, stop, replacement in survey.repairs:
        pieces += [alone[position:start], replacement]
        position = stop
    alone = b"".join([*pieces, alone[position:]])
    survey.data = b""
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
