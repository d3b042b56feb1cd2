"""``load`` and ``save``. The readers and writers are imported on first use."""

import os
from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any, cast

from polytbx.core.errors import warn
from polytbx.formats.matfile.limits import MAX_BYTES
from polytbx.macros.convention import macro, read_options, whole_number
from polytbx.objects.struct import Struct


@macro("MATLAB", differs="The content decides the format, and `-regexp` is refused.")
def load(
    path: str | os.PathLike[str], *names: str, max_bytes: int = MAX_BYTES, nargout: int = 1
) -> dict[str, Any]:
    """``S = load(path, names...)``: the variables of a MAT-file or a text file, by name.

    With `names`, in which ``*`` stands for any characters, only those are read. A table of
    numbers in a text file is named after the file. A variable that unpacks to more than
    `max_bytes` is refused.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(f"{folder}/plant.mat", {"A": [[1, 2]], "title": "a plant"})
    ...     load(f"{folder}/plant.mat", "A")
    {'A': array([[1., 2.]])}
    """
    from polytbx.formats.matfile.reading import read

    flags = [word for word in _words(names) if word.startswith("-")]
    read_options(flags, ("", "-mat", "-ascii"))
    patterns = [name for name in names if name not in flags]
    variables = read(_path(path), patterns, whole_number(max_bytes, "max_bytes")).variables
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in variables):
            warn(f"{path} has no variable {pattern}")
    return variables


@macro(
    "MATLAB",
    differs="`-v7.3` is refused, `-ascii` always keeps 17 digits, and models are saved as structs.",
)
def save(
    path: str | os.PathLike[str],
    variables: Mapping[str, Any] | Struct,
    *flags: str,
    nargout: int = 0,
) -> None:
    """``save(path, variables, flags...)``: write a dict of variables, whole or not at all.

    The flags are a format, ``'-v7'`` (the default), ``'-v6'``, ``'-v4'`` or ``'-ascii'`` (with
    ``'-tabs'`` if wanted), and ``'-append'``.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(f"{folder}/plant.mat", {"A": 1}, "-v4")
    ...     save(f"{folder}/plant.mat", {"B": 2}, "-append")
    ...     list(load(f"{folder}/plant.mat"))
    ['A', 'B']
    """
    from polytbx.formats.matfile.writing import Version, write

    if not isinstance(variables, Mapping | Struct):
        raise TypeError(f"variables must be a dict of names and values, not {variables!r:.40}")
    version, append, tabs, uncompressed, *_ = read_options(
        [flag.lower() for flag in _words(flags)],
        ("", "-v7", "-v6", "-v4", "-ascii"),
        *(("", flag) for flag in ("-append", "-tabs", "-nocompression", "-double", "-mat")),
    ).words
    if uncompressed and version in ("", "-v7"):
        version = "-v6"
    values = {name: variables[name] for name in variables}
    kind = cast(Version, version) or None
    write(_path(path), values, kind, append=bool(append), tabs=bool(tabs))


def _path(path: Any) -> str | os.PathLike[str]:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"the first argument must be the name of a file, not {path!r:.40}")
    return path


def _words(words: tuple[str, ...]) -> tuple[str, ...]:
    for word in words:
        if not isinstance(word, str):
            raise TypeError(f"names and flags are strings, and {word!r:.40} is not")
    return words
