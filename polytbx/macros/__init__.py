"""The MATLAB names. Each converts its operands, calls the core and converts back."""

from typing import TYPE_CHECKING

from polytbx.macros import (
    algebra,
    equations,
    files,
    models,
    rational,
    synthesis,
    systems,
    toolbox,
    version1,
)
from polytbx.macros.algebra import *
from polytbx.macros.equations import *
from polytbx.macros.files import *
from polytbx.macros.models import *
from polytbx.macros.rational import *
from polytbx.macros.synthesis import *
from polytbx.macros.systems import *
from polytbx.macros.toolbox import *
from polytbx.macros.version1 import *

if not TYPE_CHECKING:  # a type checker follows the stars, but not a computed list
    __all__ = []
    __all__ += algebra.__all__
    __all__ += equations.__all__
    __all__ += files.__all__
    __all__ += models.__all__
    __all__ += rational.__all__
    __all__ += synthesis.__all__
    __all__ += systems.__all__
    __all__ += toolbox.__all__
    __all__ += version1.__all__
