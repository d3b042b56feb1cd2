"""Run and port MATLAB work that depends on the Polynomial Toolbox."""

import builtins as _builtins
import importlib as _importlib
import typing as _typing

from polytbx import _base_names, macros
from polytbx.core.errors import AccuracyWarning as AccuracyWarning
from polytbx.core.errors import NoSolutionError as NoSolutionError
from polytbx.core.errors import PolytbxWarning as PolytbxWarning
from polytbx.core.errors import SingularError as SingularError
from polytbx.macros import *
from polytbx.macros import missing as _missing
from polytbx.objects.struct import Struct as Struct

__version__ = "0.1.0"

if _typing.TYPE_CHECKING:  # a type checker follows the stars, but not a computed list
    from polytbx._base_names import *
else:
    __all__ = ["AccuracyWarning", "NoSolutionError", "PolytbxWarning", "SingularError", "Struct"]
    __all__ += [
        name for name in _base_names.__all__ + macros.__all__ if name not in vars(_builtins)
    ]

    def __getattr__(name):
        """The library is imported when one of its names is first used."""
        if name in _missing.MISSING:
            return _missing.refusal(name)
        if name not in _base_names.__all__:
            raise AttributeError(f"module 'polytbx' has no attribute {name!r}")
        return getattr(_importlib.import_module("polytbx.matlab.library"), name)

    def __dir__():
        return sorted({*globals(), *_base_names.__all__})
