"""Run and port MATLAB work that depends on the Polynomial Toolbox."""

import builtins as _builtins

from polytbx import macros
from polytbx.core.errors import AccuracyWarning, NoSolutionError, PolytbxWarning, SingularError
from polytbx.macros import *
from polytbx.objects.struct import Struct

__version__ = "0.1.0"

__all__ = ["AccuracyWarning", "NoSolutionError", "PolytbxWarning", "SingularError", "Struct"]
__all__ += [name for name in macros.__all__ if not hasattr(_builtins, name)]
