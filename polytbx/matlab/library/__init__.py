"""The commands of base MATLAB, its plotting and its Control System Toolbox, for ported scripts."""

from typing import TYPE_CHECKING

from polytbx.matlab.library import (
    classes,
    containers,
    control,
    creation,
    decompositions,
    elementary,
    formatting,
    graphics,
    linear_algebra,
    messages,
    ordering,
    polynomials,
    properties,
    reductions,
    session,
    shapes,
    solvers,
    streams,
    strings,
    toolbox_plots,
    validation,
)
from polytbx.matlab.library.classes import *
from polytbx.matlab.library.containers import *
from polytbx.matlab.library.control import *
from polytbx.matlab.library.creation import *
from polytbx.matlab.library.decompositions import *
from polytbx.matlab.library.elementary import *
from polytbx.matlab.library.formatting import *
from polytbx.matlab.library.graphics import *
from polytbx.matlab.library.linear_algebra import *
from polytbx.matlab.library.messages import *
from polytbx.matlab.library.ordering import *
from polytbx.matlab.library.polynomials import *
from polytbx.matlab.library.properties import *
from polytbx.matlab.library.reductions import *
from polytbx.matlab.library.session import *
from polytbx.matlab.library.shapes import *
from polytbx.matlab.library.solvers import *
from polytbx.matlab.library.streams import *
from polytbx.matlab.library.strings import *
from polytbx.matlab.library.toolbox_plots import *
from polytbx.matlab.library.validation import *

if not TYPE_CHECKING:  # a type checker follows the stars, but not a computed list
    __all__ = []
    __all__ += classes.__all__
    __all__ += containers.__all__
    __all__ += control.__all__
    __all__ += creation.__all__
    __all__ += decompositions.__all__
    __all__ += elementary.__all__
    __all__ += formatting.__all__
    __all__ += graphics.__all__
    __all__ += linear_algebra.__all__
    __all__ += messages.__all__
    __all__ += ordering.__all__
    __all__ += polynomials.__all__
    __all__ += properties.__all__
    __all__ += reductions.__all__
    __all__ += session.__all__
    __all__ += shapes.__all__
    __all__ += solvers.__all__
    __all__ += streams.__all__
    __all__ += strings.__all__
    __all__ += toolbox_plots.__all__
    __all__ += validation.__all__
