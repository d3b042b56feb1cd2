"""Reading a file, whose content tells its format."""

import errno
import mmap
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import Any, Literal, NamedTuple

from polytbx.formats.matfile import hdf5, level4, level5, octave, text
from polytbx.formats.matfile.classes import revive
from polytbx.formats.matfile.elements import Buffer
from polytbx.formats.matfile.limits import MAX_BYTES, Budget, MatFileError

Format = Literal["level 4", "level 5", "version 7.3", "Octave text", "text"]

_VERSIONS: dict[bytes, Format] = {
    b"\0\1IM": "level 5",
    b"\1\0MI": "level 5",
    b"\0\2IM": "version 7.3",
    b"\2\0MI": "version 7.3",
}
_IMPOSTORS = {
    rb"\s*version https://git-lfs": "a Git LFS pointer, not the data: run git lfs pull",
    rb"\s*<[!?a-zA-Z]": "a web page (HTML or XML), not a MAT-file: download the raw file",
    rb"Octave-1-[LB]": "in Octave's binary format: save it again in Octave with -v7",
    rb"\x89HDF": "HDF5 but not a MAT-file: if it is Octave's, save it again with -v7",
    rb"\x1f\x8b": "compressed with gzip: unpack it first",
    rb"PK\x03\x04": "a zip archive: unpack it first",
    rb"MATLAB \d\.\d MAT-file": "truncated or damaged, perhaps by a transfer in text mode",
}


class Contents(NamedTuple):
    """A file's variables, in order, and its format."""

    variables: dict[str, Any]
    format: Format


def read(
    path: str | os.PathLike[str], patterns: Sequence[str] = (), max_bytes: int = MAX_BYTES
) -> Contents:
    """The variables whose names match one of the `patterns`, or all."""
    wanted = partial(_matches, patterns)
    path = _find(Path(path))
    with mapped(path) as data:
        kind = detect(data)
        if kind == "level 4":
            variables = level4.read(data, wanted, max_bytes)
        elif kind == "level 5":
            variables = level5.read(path, data, wanted, max_bytes)
        elif kind == "version 7.3":
            variables = hdf5.read(path, wanted, max_bytes)
        elif kind == "Octave text":
            variables = octave.read(text.as_utf8(data[:]), wanted, max_bytes)
        else:
            name = text.variable_name(path)
            table = text.read_table(text.as_utf8(data[:]), Budget(name, max_bytes))
            variables = {name: table} if wanted(name) else {}
        variables = revive(variables, max_bytes)
    return Contents(variables, kind)


def variable_names(path: str | os.PathLike[str]) -> list[str]:
    """The names in a file. In level 5, the values stay packed."""
    with mapped(_find(Path(path))) as data:
        if detect(data) == "level 5":
            return list(dict.fromkeys(entry.name for entry in level5.index(data) if entry.name))
    return list(read(path).variables)


def detect(data: Buffer) -> Format:
    """The format of a file, or an error that says what it is instead."""
    if kind := _VERSIONS.get(data[level5.HEADER - 4 : level5.HEADER]):
        return kind
    head = data[: 2**16]
    if level4.byte_order(head):
        return "level 4"
    if not head:
        raise MatFileError("the file is empty")
    head = text.as_utf8(head)
    for signature, cause in _IMPOSTORS.items():
        if re.match(signature, head):
            raise MatFileError(f"the file is {cause}")
    if octave.START.search(head.replace(b"\r", b"\n")):
        return "Octave text"
    if b"\0" in head:
        raise MatFileError("the file is neither a MAT-file nor text, or its start is damaged")
    return "text"


@contextmanager
def mapped(path: Path) -> Iterator[Buffer]:
    """A file's bytes, read as they are used. An error about them gains the file's name."""
    if path.exists() and not path.is_file():
        raise OSError(errno.EINVAL, "Not a regular file", str(path))
    try:
        with open(path, "rb") as file:
            if not path.stat().st_size:
                yield b""
                return
            with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                yield data
    except MatFileError as error:
        raise MatFileError(f"{path}: {error}") from error.__cause__


def _matches(patterns: Sequence[str], name: str) -> bool:
    return not patterns or any(fnmatchcase(name, pattern) for pattern in patterns)


def _find(path: Path) -> Path:
    """As in MATLAB, ``.mat`` may be left out."""
    longer = Path(f"{path}.mat")
    return longer if longer.is_file() and not (path.suffix and path.is_file()) else path
