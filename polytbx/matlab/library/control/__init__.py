"""The Control System Toolbox, on models and fractions alike."""

from typing import TYPE_CHECKING

from polytbx.matlab.library.control import (
    analysis,
    connections,
    coordinates,
    design,
    discretization,
    forms,
    frequency_responses,
    loci,
    obsolete,
    time_responses,
)
from polytbx.matlab.library.control.analysis import *
from polytbx.matlab.library.control.connections import *
from polytbx.matlab.library.control.coordinates import *
from polytbx.matlab.library.control.design import *
from polytbx.matlab.library.control.discretization import *
from polytbx.matlab.library.control.forms import *
from polytbx.matlab.library.control.frequency_responses import *
from polytbx.matlab.library.control.loci import *
from polytbx.matlab.library.control.obsolete import *
from polytbx.matlab.library.control.time_responses import *

if not TYPE_CHECKING:  # a type checker follows the stars, but not a computed list
    __all__ = []
    __all__ += analysis.__all__
    __all__ += connections.__all__
    __all__ += coordinates.__all__
    __all__ += design.__all__
    __all__ += discretization.__all__
    __all__ += forms.__all__
    __all__ += frequency_responses.__all__
    __all__ += loci.__all__
    __all__ += obsolete.__all__
    __all__ += time_responses.__all__
