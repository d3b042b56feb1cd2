"""MATLAB's plotting commands, drawn by matplotlib."""

from typing import TYPE_CHECKING

from polytbx.matlab.library.graphics import curves, export, labels, surfaces, windows
from polytbx.matlab.library.graphics.curves import *
from polytbx.matlab.library.graphics.export import *
from polytbx.matlab.library.graphics.labels import *
from polytbx.matlab.library.graphics.surfaces import *
from polytbx.matlab.library.graphics.windows import *

if not TYPE_CHECKING:  # a type checker follows the stars, but not a computed list
    __all__ = []
    __all__ += curves.__all__
    __all__ += export.__all__
    __all__ += labels.__all__
    __all__ += surfaces.__all__
    __all__ += windows.__all__
