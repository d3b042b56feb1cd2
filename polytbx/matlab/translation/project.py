"""The MATLAB files that can call each other."""

import functools
import os
from collections.abc import Iterable
from pathlib import Path

from polytbx.matlab.source import Source, read_source
from polytbx.matlab.syntax import tree
from polytbx.matlab.syntax.parser import parse
from polytbx.matlab.translation import survey

SUFFIXES = (".m", ".mlx")


class File:
    """A text with its syntax tree. Text that is typed or evaluated has no path."""

    def __init__(self, source: Source, path: Path | None, variables: Iterable[str] = ()) -> None:
        self.source, self.path = source, path
        self.program = parse(source, set(variables))

    @functools.cached_property
    def names(self) -> set[str]:
        """Every name that it uses."""
        return survey.mentioned(self.program)

    @property
    def main(self) -> tree.Function | None:
        """The function that other files call, or None for a script."""
        return self.program.functions[0] if self.program.is_function_file else None


class Project:
    """Finds files as MATLAB does: beside the caller, in the current folder, then on the path."""

    def __init__(self, encoding: str | None = None) -> None:
        self.encoding = encoding
        self.folders: list[Path] = []
        self.inherited: dict[Path, set[str]] = {}  # the variables of a script's callers
        self._files: dict[Path, tuple[tuple[int, int], File]] = {}

    def read(self, path: Path) -> File:
        """A file, which is parsed again only when it has changed."""
        status, key = os.stat(path), Path(os.path.abspath(path))
        stamp = status.st_mtime_ns, status.st_size
        if key not in self._files or self._files[key][0] != stamp:
            self._files[key] = stamp, File(read_source(path, self.encoding), key)
        return self._files[key][1]

    def add_folders(self, lists: Iterable[str], base: Path) -> None:
        """Extend the path. A relative folder is under the current one, or else under `base`."""
        for words in lists:
            for word in words.replace("\\", "/").split(os.pathsep):
                folder = Path(word).absolute() if os.path.isdir(word) else base / word
                if word and os.path.isdir(folder) and folder not in self.folders:
                    self.folders.append(folder)

    def find(self, name: str, folder: Path) -> Path | None:
        """The file that code in `folder` means by a name."""
        for place in (folder / "private", folder, Path(), *self.folders):
            for suffix in SUFFIXES:
                path = place / f"{name}{suffix}"
                if os.path.isfile(path) and path.name in os.listdir(place):  # in the same case
                    here = Path(os.path.abspath(path))
                    return Path(os.path.relpath(here)) if here.is_relative_to(Path.cwd()) else here
        return None

    def reachable(self, file: File) -> list[File]:
        """The files that a file names, those that they name, and so on."""
        found, pending = list[File](), [file]
        while pending:
            caller = pending.pop()
            for name in sorted(caller.names - survey.assigned(caller.program)):
                path = self.find(name, caller.path.parent if caller.path else Path())
                if path and (other := self.read(path)) is not caller and other not in found:
                    found.append(other)
                    pending.append(other)
        return found
