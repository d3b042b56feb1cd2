"""Text files, by MATLAB's file identifiers, and their names."""

import atexit
import itertools
import os
import sys
from pathlib import Path
from typing import IO, Any

import numpy as np

from polytbx.macros.convention import whole_number
from polytbx.matlab.library.formatting import scanned, sprintf
from polytbx.matlab.library.values import builtin, choice, is_char, text

__all__ = [
    "fopen", "fclose", "fprintf", "fgets", "fgetl", "fscanf", "feof", "frewind", "fileread",
    "fullfile", "fileparts", "filesep", "pwd", "isfile", "isfolder",
]  # fmt: skip

_open: dict[int, IO[bytes]] = {}


def _file(identifier: Any) -> IO[bytes]:
    if (number := whole_number(identifier, "the file identifier")) not in _open:
        raise ValueError(f"{number} is not the identifier of an open file")
    return _open[number]


def _decoded(content: bytes) -> str:
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("latin-1")


@builtin
def fopen(name: Any, mode: Any = "r", *, nargout: int = 1) -> Any:
    """``[fid,message] = fopen(name[,'r' or 'w' or 'a'])``: fid is -1 if that fails."""
    mode = text(mode, "the mode").replace("t", "").replace("b", "")
    mode = choice(mode, "r", "w", "a", "r+", "w+", "a+")
    number = next(k for k in itertools.count(3) if k not in _open)
    try:
        _open[number] = open(text(name, "the file name"), mode + "b")  # noqa: SIM115
    except OSError as failure:
        return -1.0, failure.strerror
    return float(number), ""


@builtin
def fclose(identifier: Any, *, nargout: int = 1) -> Any:
    """``fclose(fid)``, ``fclose('all')``: close files."""
    every = isinstance(identifier, str) and choice(identifier, "all")
    for number in list(_open) if every else [identifier]:
        _file(number).close()
        del _open[whole_number(number, "the file identifier")]
    return 0.0


atexit.register(fclose, "all")


@builtin
def fprintf(*arguments: Any, nargout: int = 0) -> Any:
    """``fprintf([fid,]format,A,…)``: write as ``sprintf`` does; 1 is the screen and 2 stderr."""
    target = 1
    if len(arguments) > 1 and not is_char(arguments[0]):
        target, arguments = whole_number(arguments[0], "the file identifier"), arguments[1:]
    words = sprintf(*arguments)
    if target in (1, 2):
        print(words, end="", file=sys.stdout if target == 1 else sys.stderr)
    else:
        _file(target).write(words.encode())
    return float(len(words.encode())) if nargout else None


@builtin
def fgets(identifier: Any, *, nargout: int = 1) -> Any:
    """``fgets(fid)``: the next line with its end, or -1 after the last."""
    return _decoded(_file(identifier).readline()) or -1.0


@builtin
def fgetl(identifier: Any, *, nargout: int = 1) -> Any:
    """``fgetl(fid)``: the next line without its end, or -1 after the last."""
    line = fgets(identifier)
    return line.rstrip("\r\n") if isinstance(line, str) else line


@builtin
def fscanf(identifier: Any, template: Any, size: Any = np.inf, *, nargout: int = 1) -> Any:
    """``[A,count] = fscanf(fid,format[,size])``: read as ``sscanf`` does."""
    stream = _file(identifier)
    start = stream.tell()
    values, count, used = scanned(stream.read().decode("latin-1"), template, size)
    stream.seek(start + used)
    return _decoded(values.encode("latin-1")) if isinstance(values, str) else values, count


@builtin
def feof(identifier: Any, *, nargout: int = 1) -> Any:
    """``feof(fid)``: whether all of the file has been read."""
    stream = _file(identifier)
    return stream.tell() >= os.fstat(stream.fileno()).st_size


@builtin
def frewind(identifier: Any, *, nargout: int = 0) -> Any:
    """``frewind(fid)``: go back to the start of the file."""
    _file(identifier).seek(0)


@builtin
def fileread(name: Any, *, nargout: int = 1) -> Any:
    """``fileread(name)``: the whole text of a file."""
    return _decoded(Path(text(name, "the file name")).read_bytes())


@builtin
def fullfile(*parts: Any, nargout: int = 1) -> Any:
    """``fullfile(folder,…,name)``: the parts as one path."""
    first, *rest = [text(part) for part in parts if text(part)] or [""]
    return os.path.join(first, *(part.lstrip("/" + os.sep) for part in rest))


@builtin
def fileparts(path: Any, *, nargout: int = 3) -> Any:
    """``[folder,name,extension] = fileparts(path)``: the parts of a path."""
    folder, name = os.path.split(text(path))
    return folder, *os.path.splitext(name)


@builtin
def filesep(*, nargout: int = 1) -> Any:
    """``filesep``: what separates the folders of a path."""
    return os.sep


@builtin
def pwd(*, nargout: int = 1) -> Any:
    """``pwd``: the current folder."""
    return os.getcwd()


@builtin
def isfile(path: Any, *, nargout: int = 1) -> Any:
    """``isfile(path)``: whether there is such a file."""
    return os.path.isfile(text(path))


@builtin
def isfolder(path: Any, *, nargout: int = 1) -> Any:
    """``isfolder(path)``: whether there is such a folder."""
    return os.path.isdir(text(path))
