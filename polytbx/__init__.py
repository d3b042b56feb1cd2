"""Run and port MATLAB work that depends on the Polynomial Toolbox."""

import builtins as _builtins
import importlib as _importlib
import typing as _typing

from polytbx import _base_names
from polytbx.core.errors import AccuracyWarning as AccuracyWarning
from polytbx.core.errors import NoSolutionError as NoSolutionError
from polytbx.core.errors import PolytbxWarning as PolytbxWarning
from polytbx.core.errors import SingularError as SingularError
from polytbx.objects.struct import Struct as Struct

__version__ = "0.1.0"

_TYPES = ["AccuracyWarning", "NoSolutionError", "PolytbxWarning", "SingularError", "Struct"]

if _typing.TYPE_CHECKING:  # a type checker follows the stars, but not a computed list
    from polytbx._base_names import *
    from polytbx.macros import *
else:

    def __getattr__(name):
        """The macros, and then the library, are imported when one of their names is first used."""
        macros = _importlib.import_module("polytbx.macros")
        missing = _importlib.import_module("polytbx.macros.missing")
        if name in missing.MISSING:
            return missing.refusal(name)
        if name == "__all__":
            names = _TYPES + _base_names.__all__ + macros.__all__
            globals()[name] = [n for n in names if n not in vars(_builtins)]
        elif name in _base_names.__all__:
            globals()[name] = getattr(_importlib.import_module("polytbx.matlab.library"), name)
        elif name in macros.__all__:
            globals()[name] = getattr(macros, name)
        elif name not in globals():
            raise AttributeError(f"module 'polytbx' has no attribute {name!r}")
        return globals()[name]

    def __dir__():
        return sorted({*__getattr__("macros").__all__, *_base_names.__all__, *globals()})
