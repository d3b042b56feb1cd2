"""The commands of base MATLAB, its plotting and its Control System Toolbox, for ported scripts."""

from polytbx.matlab.library import (
    creation,
    decompositions,
    elementary,
    linear_algebra,
    ordering,
    polynomials,
    reductions,
    shapes,
)
from polytbx.matlab.library.creation import *
from polytbx.matlab.library.decompositions import *
from polytbx.matlab.library.elementary import *
from polytbx.matlab.library.linear_algebra import *
from polytbx.matlab.library.ordering import *
from polytbx.matlab.library.polynomials import *
from polytbx.matlab.library.reductions import *
from polytbx.matlab.library.shapes import *

__all__: list[str] = []
__all__ += creation.__all__
__all__ += decompositions.__all__
__all__ += elementary.__all__
__all__ += linear_algebra.__all__
__all__ += ordering.__all__
__all__ += polynomials.__all__
__all__ += reductions.__all__
__all__ += shapes.__all__
