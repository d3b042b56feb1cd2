"""The names of MATLAB's commands and variables, and what they are in Python."""

import functools
import importlib
import inspect
import keyword
import sys
from typing import Any, NamedTuple

from polytbx import macros
from polytbx.matlab import library
from polytbx.matlab.library.values import is_object

RUNTIME = "polytbx.matlab.runtime"

# A ported file of one of these names would be imported in place of the real module.
_MODULES = sys.stdlib_module_names | {
    "polytbx", "numpy", "scipy", "control", "matplotlib", "matio", "h5py", "pandas", "slycot",
    "sympy",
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
        (macros, vars(macros)["__all__"]),
        (library, vars(library)["__all__"]),
        (runtime, runtime.COMMANDS),
    ):
        for name in names:
            value = getattr(module, name)
            is_public = name in package.__all__ and getattr(package, name) is value
            home = package if is_public else module
            table[matlab_name(name)] = Command(home.__name__, name, value)
    return table


@functools.cache
def parameters(name: str) -> dict[str, inspect.Parameter]:
    """The parameters of a command that is a function."""
    return dict(inspect.signature(commands()[name].value).parameters)
