"""Writing a file, whole or not at all."""

import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO, Literal

import numpy as np

from polytbx.core.errors import warn
from polytbx.formats.atomic import atomic_write
from polytbx.formats.matfile import encoding, level4, level5, text
from polytbx.formats.matfile.classes import check_name, storable
from polytbx.formats.matfile.elements import Buffer
from polytbx.formats.matfile.limits import MatFileError
from polytbx.formats.matfile.reading import Format, detect, mapped
from polytbx.formats.matfile.values import is_sparse

Version = Literal["-v4", "-v6", "-v7", "-ascii"]

_FORMATS: dict[Version, Format] = {
    "-v7": "level 5",
    "-v6": "level 5",
    "-v4": "level 4",
    "-ascii": "text",
}


def write(
    path: str | os.PathLike[str],
    variables: Mapping[str, Any],
    version: Version | None = None,
    *,
    append: bool = False,
    tabs: bool = False,
) -> None:
    """Save variables, by default as ``-v7`` or in the format of the file that they join.

    In appending, the other variables are copied byte for byte, so that what polytbx cannot
    write, or read, is kept.
    """
    path = Path(path)
    if not path.suffix and version != "-ascii":
        path = Path(f"{path}.mat")
    values = {check_name(name): storable(value, name) for name, value in variables.items()}
    with atomic_write(path) as stream, ExitStack() as stack:
        old = stack.enter_context(mapped(path)) if append and path.exists() else b""
        version = _version_to_append(detect(old), version) if old else version or "-v7"
        if version == "-ascii":
            _write_text(stream, old, values, tabs)
        elif version == "-v4":
            _write_level4(stream, old, values)
        else:
            _write_level5(stream, old or encoding.file_header(), values, version == "-v7")


def _version_to_append(found: Format, asked: Version | None) -> Version:
    fitting = [version for version, kind in _FORMATS.items() if kind == found]
    if not fitting or asked not in (None, *fitting) or (found == "text" and not asked):
        raise MatFileError(
            f"cannot append {asked or 'variables'} to a file in the format {found}; "
            "load it, and save all to a new file"
        )
    return asked or fitting[0]


def _write_level5(stream: BinaryIO, old: Buffer, values: dict[str, Any], compress: bool) -> None:
    order, subsystem = level5.byte_order(old), level5.subsystem_offset(old)
    kept = [entry for entry in level5.index(old) if entry.name not in values]
    stream.write(old[: level5.HEADER])
    stream.writelines(old[entry.start : entry.stop] for entry in kept if entry.name)
    for name, value in values.items():
        stream.writelines(encoding.encode(name, value, order, compress))
    moved = 0
    for entry in kept:
        if not entry.name:  # the table of objects stays last
            moved = stream.tell() if entry.start == subsystem else moved
            stream.write(old[entry.start : entry.stop])
    if subsystem:
        level5.point_to_subsystem(stream, moved, order)


def _write_level4(stream: BinaryIO, old: Buffer, values: dict[str, Any]) -> None:
    for entry in level4.index(old):
        if entry.name not in values:
            stream.write(old[entry.start : entry.stop])
    for name, value in values.items():
        _require_matrix(name, value, "-v4", "biufcU")
        stream.writelines(level4.encode(name, value))


def _write_text(stream: BinaryIO, old: Buffer, values: dict[str, Any], tabs: bool) -> None:
    stream.write(text.as_utf8(old[:]))
    if old and old[-1:] != b"\n" and stream.tell():
        stream.write(b"\n")
    for name, value in values.items():
        _require_matrix(name, value, "-ascii", "biuf")
        stream.writelines(text.encode_table(value.toarray() if is_sparse(value) else value, tabs))
    if len(values) > 1:
        warn(f"-ascii keeps no names: {', '.join(values)} follow each other as one table")


def _require_matrix(name: str, value: Any, version: str, kinds: str) -> None:
    """These formats hold only matrices of doubles."""
    if isinstance(value, str):
        value = np.array([["x"]])
    dense = isinstance(value, np.ndarray)
    if not (dense or is_sparse(value)) or value.ndim != 2 or value.dtype.kind not in kinds:
        holds = "real matrices" if version == "-ascii" else "matrices and text"
        raise TypeError(f"{name} cannot be saved with {version}, which holds only {holds}")
    if dense and value.dtype.kind in "iu" and (value.astype(object) != value.astype(float)).any():
        raise ValueError(f"{name} has integers that {version} would round to doubles")
