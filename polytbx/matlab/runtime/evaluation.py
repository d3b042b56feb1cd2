"""The commands that run text or files, or find a name, while a script runs."""

import contextlib
import importlib
import inspect
import io
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from polytbx.matlab.errors import SourceError
from polytbx.matlab.library.session import ask
from polytbx.matlab.library.values import choice, text
from polytbx.matlab.names import commands
from polytbx.matlab.runtime.indexing import index
from polytbx.matlab.runtime.workspace import Workspace
from polytbx.matlab.source import Source
from polytbx.matlab.wording import why_unknown


def _loader() -> Any:
    # The translator knows every command of this package, so it can be imported only after them.
    return importlib.import_module("polytbx.matlab.execution").current_loader()


def _function(name: str, workspace: Workspace) -> Callable[..., Any] | None:
    """A local function, a neighbouring file's or a command, in this order."""
    if function := workspace.function(name) or _loader().function(name, workspace.folder):
        return function
    command = commands().get(name)
    if command and command.is_indeterminate:
        return lambda *period: command.value.sampled(*period) if period else command.value
    return command.value if command else None


def find_function(name: str) -> Callable[..., Any]:
    """The function that the running code knows by this name."""
    workspace = Workspace.of_caller()
    if function := _function(name, workspace):
        return function
    raise NameError(why_unknown(name, workspace.variables()))


def lookup(name: str, *arguments: Any, nargout: int = 1) -> Any:
    """``name`` or ``name(…)``, where only the run can tell a variable from a function."""
    workspace = Workspace.of_caller()
    if (value := workspace.get(name)) is not None:
        return index(value, *arguments, nargout=nargout) if arguments else value
    if not (nargout or arguments or _function(name, workspace)) and exist(f"{name}.m"):
        return run(name)
    function = find_function(name)
    if nargout > 1 or "nargout" in inspect.signature(function).parameters:
        return function(*arguments, nargout=nargout)
    return function(*arguments)


def exist(name: Any, kind: Any = "", *, nargout: int = 1) -> Any:
    """``exist(name[,kind])``: 1 for a variable, 2 for a file or a command, 7 for a folder, or 0."""
    workspace, name = Workspace.of_caller(), text(name, "the name")
    kind = choice(kind, "", "var", "file", "dir", "builtin", "class")
    if kind in ("", "var") and workspace.get(name) is not None:
        return 1
    if kind in ("", "file", "dir") and os.path.isdir(name):
        return 7
    is_file = kind in ("", "file") and (
        any(os.path.isfile(folder / name) for folder in (Path(), workspace.folder))
        or _loader().find(name.removesuffix(".m"), workspace.folder)
    )
    if is_file or (kind in ("", "file", "builtin") and name in commands()):
        return 5 if kind == "builtin" else 2
    return 0


def evaluate(code: Any, workspace: Workspace, nargout: int = 1) -> Any:
    """The value of an expression in text, which leaves the workspace as it is."""
    inner = Workspace(workspace.inner_module())
    inner.update(workspace.variables())
    names = [f"output{k}__" for k in range(nargout)]
    _loader().run_text(Source(f"[{', '.join(names)}] = {text(code, 'the code')};"), inner)
    values = tuple(map(inner.get, names))
    return values if nargout > 1 else values[0]


def eval(code: Any, fallback: Any = None, *, nargout: int = 0) -> Any:
    """``eval(code[,fallback])``, ``x = eval(expression)``: run text as MATLAB."""
    workspace = Workspace.of_caller()
    try:
        if nargout:
            return evaluate(code, workspace, nargout)
        return _loader().run_text(Source(text(code, "the code")), workspace)
    except Exception:
        if fallback is None:
            raise
        return eval(fallback, nargout=nargout)


def evalc(code: Any, *, nargout: int = 1) -> str:
    """``evalc(code)``: what running the text prints."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        eval(code)
    return printed.getvalue()


def str2num(words: Any, *, nargout: int = 1) -> Any:
    """``[x,ok] = str2num(text)``: the value of the text as a matrix, or ``[]``."""
    rows = words if isinstance(words, str) else ";".join("".join(row) for row in words)
    try:
        value, ok = evaluate(f"[{rows}]", Workspace()), True
    except (SourceError, NameError, ValueError, TypeError, IndexError):
        value, ok = np.zeros((0, 0)), False
    return (value, ok) if nargout > 1 else value


def input(prompt: Any, form: Any = "", *, nargout: int = 1) -> Any:
    """``input(prompt)``: the value of what is typed. ``input(prompt,'s')``: the text itself."""
    line = ask(text(prompt, "the prompt").replace("\\n", "\n"))
    if choice(form, "", "s"):
        return line
    return evaluate(line, Workspace.of_caller()) if line.strip() else np.zeros((0, 0))


def run(script: Any, *, nargout: int = 0) -> None:
    """``run(script)``: run a script, or its ported file, on the caller's variables."""
    workspace, path = Workspace.of_caller(), Path(text(script, "the script").replace("\\", "/"))
    for folder in (workspace.folder, Path()):
        if found := _loader().find(path.stem, folder / path.parent):
            _loader().run_file(found, workspace)
            return
    raise FileNotFoundError(f"there is no script {script}")


def mfilename(form: Any = "", *, nargout: int = 1) -> str:
    """``mfilename``, ``mfilename('fullpath')``: the running file, without its suffix."""
    if not (file := Workspace.of_caller().module.get("__file__")):
        return ""
    return str(Path(file).with_suffix("")) if choice(form, "", "fullpath") else Path(file).stem


def addpath(*folders: Any, nargout: int = 0) -> None:
    """``addpath(folder,…)``: look for functions there too."""
    _loader().project.add_folders(map(text, folders), Workspace.of_caller().folder)


def genpath(folder: Any, *, nargout: int = 1) -> str:
    """``genpath(folder)``: the folder and those under it, for ``addpath``."""
    return os.pathsep.join(parent for parent, _, _ in os.walk(text(folder, "the folder")))


def cd(folder: Any = None, *, nargout: int = 0) -> Any:
    """``cd folder``, ``before = cd(folder)``: change the current folder."""
    before = os.getcwd()
    if folder is not None:
        os.chdir(text(folder, "the folder").replace("\\", "/"))
    return before if nargout else print(before) if folder is None else None


def help(name: Any = "", *, nargout: int = 0) -> None:
    """``help name``: what a command or a function file does."""
    if not text(name):
        print("help NAME describes a command; who lists the variables; quit ends the session.")
        return
    command = commands().get(name)
    if command and command.is_indeterminate:
        print(f"{name} is the indeterminate of polynomials in {command.value.var}.")
        return
    words = inspect.getdoc(find_function(name)) or f"{name} has no help."
    print(re.split(r"\n+(?:Examples\n|>>> )", words)[0].replace("``", ""))
