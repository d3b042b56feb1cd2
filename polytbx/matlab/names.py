"""The names of MATLAB's commands and variables, and what they are in Python."""

import difflib
import functools
import importlib
import importlib.util
import inspect
import keyword
import sys
from collections.abc import Iterable
from typing import Any, NamedTuple

from polytbx import macros
from polytbx.matlab import library
from polytbx.matlab.library.values import is_object

RUNTIME = "polytbx.matlab.runtime"

REFUSED = {
    **dict.fromkeys(("system", "dos", "unix", "perl", "winopen"), "runs no shell commands"),
    **dict.fromkeys(("delete", "rmdir", "movefile", "recycle"), "deletes no files"),
}

_ELSEWHERE = {
    "the Symbolic Toolbox": "syms sym vpa laplace ilaplace ztrans iztrans partfrac subs solve "
    "simplify pretty sym2poly poly2sym",
    "Simulink": "sim open_system load_system set_param get_param linmod simulink",
    "MATLAB's dialogs": "inputdlg msgbox questdlg uiwait uigetfile uiputfile uicontrol waitbar",
}

# A ported file of one of these names would be imported in place of the real module.
_MODULES = sys.stdlib_module_names | {
    "polytbx", "numpy", "scipy", "control", "matplotlib", "matio", "h5py", "pandas", "slycot",
    "sympy", "test",
}  # fmt: skip


class Command(NamedTuple):
    """A function or an indeterminate, and where Python code imports it from."""

    module: str
    name: str
    value: Any

    @property
    def is_indeterminate(self) -> bool:
        """Whether this is a value such as ``s``, and no function."""
        return is_object(self.value)


def python_name(name: str) -> str:
    """``lambda`` is ``lambda_``, and so ``lambda_`` is ``lambda__``."""
    return f"{name}_" if keyword.iskeyword(name.rstrip("_")) else name


def matlab_name(name: str) -> str:
    """The inverse of `python_name`."""
    return name[:-1] if keyword.iskeyword(name.rstrip("_")) else name


def module_name(stem: str) -> str:
    """The name of the Python file for a MATLAB file."""
    return f"{stem}_m" if stem in _MODULES or keyword.iskeyword(stem) else stem


@functools.cache
def commands() -> dict[str, Command]:
    """Every command that a script can call, by its MATLAB name."""
    runtime, package = importlib.import_module(RUNTIME), sys.modules["polytbx"]
    table = {}
    for module, names in (
        (macros, macros.__all__),
        (library, library.__all__),
        (runtime, runtime.COMMANDS),
    ):
        for name in names:
            value = getattr(module, name)
            home = package if vars(package).get(name) is value else module
            table[matlab_name(name)] = Command(home.__name__, name, value)
    return table


@functools.cache
def parameters(name: str) -> dict[str, inspect.Parameter]:
    """The parameters of a command that is a function."""
    return dict(inspect.signature(commands()[name].value).parameters)


def why_unknown(name: str, variables: Iterable[str] = ()) -> str:
    """The message for a name that is neither a command nor a variable."""
    if name in REFUSED:
        return f"{name} is refused: polytbx {REFUSED[name]}"
    if reason := _missing().get(name):
        return f"{name} is a toolbox command that is not implemented yet: {reason}"
    for product, names in _ELSEWHERE.items():
        if name in names.split():
            return f"{name} belongs to {product}, which polytbx does not have"
    known = {other.lower(): other for other in (*commands(), *variables) if other != name}
    near = difflib.get_close_matches(name[:64].lower(), known, 1, 0.72)
    hint = f"; did you mean {known[near[0]]}?" if near else ""
    return f"there is no function or variable {name}{hint}"


@functools.cache
def _missing() -> dict[str, str]:
    if importlib.util.find_spec("polytbx.macros.missing") is None:
        return {}
    return dict(importlib.import_module("polytbx.macros.missing").MISSING)
