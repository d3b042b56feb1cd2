"""The commands that work on the variables of the code that calls them.

Those are the globals of a script or the locals of a function, less what is imported or None.
"""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any

import numpy as np

from polytbx import macros
from polytbx.core.errors import warn
from polytbx.formats.matfile.reading import read
from polytbx.matlab.library.values import cell_of, class_name, shape_of, text, tidy
from polytbx.matlab.names import commands, matlab_name, python_name
from polytbx.objects.struct import Struct

_CLEAR_ALL = ("all", "variables", "classes", "-all", "-variables")
_CLEAR_NOTHING = ("functions", "mex", "java", "import", "global", "-global")


class Shared:
    """Global or persistent variables, as attributes. Each starts as ``[]``."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return np.zeros((0, 0))


Global = Shared()


class Workspace:
    """The variables in a Python namespace, under their MATLAB names.

    A variable that cannot be put among the others is set aside, where `lookup` and `recall` find
    it: a function's locals cannot be written, and a script's imports must not be.
    """

    def __init__(self, module: dict[str, Any] | None = None, local: Any = None) -> None:
        self.module = {} if module is None else module
        self.namespace = self.module if local is None else local

    @classmethod
    def of_caller(cls) -> "Workspace":
        """The workspace of the nearest code outside polytbx."""
        frame = sys._getframe(1)
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("polytbx."):
            frame = frame.f_back
        if frame.f_code.co_name == "<lambda>":
            return cls(frame.f_globals | dict(frame.f_locals))
        return cls(frame.f_globals, frame.f_locals)

    @property
    def folder(self) -> Path:
        """Where the running file is."""
        return Path(self.module.get("__file__", "")).parent

    @property
    def _modules(self) -> list[dict[str, Any]]:
        """Where local functions are: here, and in the code that has called ``eval``."""
        return [self.module, *self.module.get("__callers__", ())]

    def inner_module(self) -> dict[str, Any]:
        """The globals for a text that is evaluated here."""
        return {"__file__": self.module.get("__file__", ""), "__callers__": self._modules}

    @property
    def declared(self) -> set[str]:
        """The names that are ``global`` here."""
        return self.namespace.setdefault("_declared", set())  # type: ignore[no-any-return]

    @property
    def _aside(self) -> dict[str, Any]:
        return self.namespace.setdefault("_aside", {})  # type: ignore[no-any-return]

    def is_import(self, key: str) -> bool:
        """Whether a Python name stands for something else than a variable."""
        value = self.namespace.get(key)
        if isinstance(value, ModuleType | FunctionType | BuiltinFunctionType | type | Shared):
            return True
        command = commands().get(matlab_name(key))
        return key.startswith("_") or (command is not None and command.value is value)

    def get(self, name: str) -> Any:
        """A variable's value, or None."""
        if name in self.declared:
            return getattr(Global, python_name(name))
        if name in self._aside:
            return self._aside[name]
        key = python_name(name)
        return None if self.is_import(key) else self.namespace.get(key)

    def function(self, name: str) -> FunctionType | None:
        """A local function."""
        for module in self._modules:
            for local in map(module.get, (python_name(name), f"_{name}")):
                if isinstance(local, FunctionType) and local.__module__ == module.get("__name__"):
                    return local
        return None

    def variables(self) -> dict[str, Any]:
        """All of them, by name in alphabetical order."""
        names = {*map(matlab_name, list(self.namespace)), *self._aside, *self.declared}
        values = ((name, self.get(name)) for name in sorted(names - {"nargin", "nargout"}))
        return {name: value for name, value in values if value is not None}

    def update(self, values: Mapping[str, Any]) -> None:
        """Set variables; None removes one."""
        for name, value in values.items():
            key = python_name(name)
            if value is None:
                self.declared.discard(name)
            if name in self.declared:
                setattr(Global, key, value)
            elif self.namespace is not self.module or self.is_import(key):
                self._aside[name] = value
                if value is not None and name in commands() and self.is_import(key):
                    warn(f"{name} is now a variable, but {name}(…) still calls the function here")
            elif value is None:
                self.namespace.pop(key, None)
            else:
                self.namespace[key] = value

    def recall(self, name: str) -> Any:
        """A variable's value or None, for the caller to keep among its own from now on."""
        value = self.get(name)
        self._aside.pop(name, None)
        return value

    def find(self, file: Any) -> Path:
        """A file to read, in the current folder or else beside the running file."""
        name = text(file, "the name of a file")
        spellings = dict.fromkeys([name, name.replace("\\", "/")])
        paths = [folder / one for folder in (Path(), self.folder) for one in spellings]
        return next((p for p in paths if p.is_file() or Path(f"{p}.mat").is_file()), paths[0])


def recall(*names: str) -> Any:
    """Variables that ``load`` or ``eval`` may have set, with None for one that does not exist."""
    values = tuple(map(Workspace.of_caller().recall, names))
    return values if len(names) > 1 else values[0]


def declare_global(*names: str) -> None:
    """``global x y``. Ported code has ``Global.x``; this tells ``who`` and ``eval``."""
    Workspace.of_caller().declared.update(names)


def answer(value: Any) -> Any:
    """``ans`` after a command that may give no value."""
    return recall("ans") if value is None else value


def matching(words: Sequence[str], names: Iterable[str]) -> list[str]:
    """The names that words such as ``a b*``, ``-regexp ^a`` or ``-except c`` pick."""
    if "-except" in words:
        split = words.index("-except")
        spared = set(matching(words[split + 1 :], names))
        return [name for name in matching(words[:split], names) if name not in spared]
    if "-regexp" in words:
        patterns = [word for word in words if word != "-regexp"]
        return [name for name in names if any(re.search(p, name) for p in patterns)]
    return [name for name in names if not words or any(fnmatchcase(name, p) for p in words)]


def cleared(words: Sequence[str], names: Iterable[str]) -> list[str]:
    """The names that ``clear words`` removes."""
    if words and words[0] in _CLEAR_NOTHING:
        return []
    return matching([] if words and words[0] in _CLEAR_ALL else words, list(names))


def clear(*words: Any, nargout: int = 0) -> None:
    """``clear``, ``clear x y*``, ``clearvars -except x``: remove variables."""
    workspace, given = Workspace.of_caller(), [text(word) for word in words]
    if given and given[0] in ("all", "global", "-global"):
        for name in matching(given[1:], list(vars(Global))):
            delattr(Global, name)
    workspace.update(dict.fromkeys(cleared(given, workspace.variables())))


def clearvars(*words: Any, nargout: int = 0) -> None:
    """``clearvars [names] [-except names]``: remove variables."""
    clear(*words)


def _picked(words: Sequence[Any]) -> dict[str, Any]:
    variables = Workspace.of_caller().variables()
    return {name: variables[name] for name in matching([*map(text, words)], list(variables))}


def who(*words: Any, nargout: int = 0) -> Any:
    """``who [names]``, ``names = who``: the names of the variables."""
    names = list(_picked(words))
    if nargout:
        return cell_of(names, (len(names), min(len(names), 1)))
    if names:
        print(f"\nYour variables are:\n\n{'  '.join(names)}\n")
    return None


def whos(*words: Any, nargout: int = 0) -> None:
    """``whos [names]``: the names, sizes and classes of the variables."""
    if nargout:
        raise TypeError("whos gives no output here: use who")
    rows = [
        (name, "x".join(map(str, shape_of(value))), class_name(value))
        for name, value in _picked(words).items()
    ]
    width = max((len(row[0]) for row in rows), default=0) + 6
    for name, size, kind in [("Name", "Size", "Class"), *rows] if rows else []:
        print(f"  {name:<{width}}{size:<14}{kind}")


def load(file: Any = "matlab.mat", *words: Any, nargout: int = 0) -> Any:
    """``load file [names]``: a file's variables. ``S = load(file)``: as a struct, or a table."""
    if text(file).startswith("-") and words:
        file, words = words[0], (file, *words[1:])
    workspace = Workspace.of_caller()
    if nargout:
        names = [word for word in map(text, words) if word not in ("-mat", "-ascii")]
        found, kind = read(workspace.find(file), names)
        values = {name: tidy(value) for name, value in found.items()}
        return next(iter(values.values())) if kind == "text" else Struct(values)
    found = macros.load(workspace.find(file), *map(text, words))
    workspace.update({name: tidy(value) for name, value in found.items()})
    return None


def load_variables(file: str, *names: str) -> Any:
    """``load file``, where the names are known: their values, in this order."""
    workspace = Workspace.of_caller()
    found = macros.load(workspace.find(file), *names)
    values = [tidy(found[name]) if name in found else workspace.get(name) for name in names]
    return tuple(values) if len(names) > 1 else values[0]


def save(*words: Any, nargout: int = 0) -> None:
    """``save file [names] [-struct S] [flags]``: write variables, whole or not at all."""
    given, variables = [text(word) for word in words], Workspace.of_caller().variables()
    if "-struct" in given[:-1]:
        holder = variables.get(given.pop(given.index("-struct") + 1))
        if not isinstance(holder, Struct):
            raise TypeError("-struct must be followed by the name of a struct")
        variables = vars(holder)
    flags = [word for word in given if word.startswith("-") and word not in ("-struct", "-regexp")]
    file, *patterns = [word for word in given if not word.startswith("-")] or ["matlab"]
    if "-regexp" in given:
        names = matching(["-regexp", *patterns], variables)
    else:
        names = [name for pattern in patterns or ["*"] for name in matching([pattern], variables)]
        if absent := [pattern for pattern in patterns if not matching([pattern], variables)]:
            raise NameError(f"there is no variable {absent[0]} to save")
    path = file if Path(file).suffix or "-ascii" in flags else f"{file}.mat"
    macros.save(path, storable({name: variables[name] for name in names}), *flags)


def storable(variables: Mapping[str, Any]) -> dict[str, Any]:
    """The variables without function handles and errors, which a MAT-file here cannot hold."""
    left = [n for n, x in variables.items() if class_name(x) in ("function_handle", "MException")]
    if left:
        warn(f"function handles and errors are not saved: {', '.join(left)}")
    return {name: value for name, value in variables.items() if name not in left}
