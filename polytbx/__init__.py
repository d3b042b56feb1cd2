"""Run and port MATLAB work that depends on the Polynomial Toolbox."""

import builtins as _builtins
import importlib as _importlib
import typing as _typing

from polytbx import macros
from polytbx.core.errors import AccuracyWarning, NoSolutionError, PolytbxWarning, SingularError
from polytbx.macros import *
from polytbx.macros import missing as _missing
from polytbx.objects.struct import Struct

__version__ = "0.1.0"

# What Python users need of base MATLAB and of its Control System Toolbox.
__all__ = [
    "det", "rank", "roots", "null", "inv", "pinv", "norm", "eig", "trace", "kron", "blkdiag",
    "lu", "compan", "polyval", "polyvalm", "polyder", "conv", "deconv", "sum", "prod", "size",
    "diag", "tril", "triu", "reshape", "repmat", "flipud", "fliplr", "rot90", "find", "char",
    "real", "imag", "conj", "double", "isreal", "isfinite", "isinf", "isnan", "isequal", "zpplot",
    "step", "impulse", "initial", "lsim", "stepinfo", "freqresp", "bode", "bodemag", "nyquist",
    "nichols", "sigma", "margin", "allmargin", "bandwidth", "rlocus", "pzmap",
    "pole", "zero", "tzero", "dcgain", "damp", "feedback", "series", "parallel", "append", "lft",
    "c2d", "d2c", "d2d", "pade", "rss", "drss", "ctrb", "obsv", "place", "acker",
    "lqr", "dlqr", "kalman", "lyap", "dlyap", "care", "dare",
]  # fmt: skip
_LIBRARY = frozenset(__all__)

if _typing.TYPE_CHECKING:
    from polytbx.matlab.library import *
else:

    def __getattr__(name):
        """The library is imported when one of its names is first used."""
        if name in _missing.MISSING:
            return _missing.refusal(name)
        if name not in _LIBRARY:
            raise AttributeError(f"module 'polytbx' has no attribute {name!r}")
        return getattr(_importlib.import_module("polytbx.matlab.library"), name)

    def __dir__():
        return sorted({*globals(), *_LIBRARY})


__all__ += ["AccuracyWarning", "NoSolutionError", "PolytbxWarning", "SingularError", "Struct"]
__all__ += macros.__all__
for _shadowing in set(__all__) & set(vars(_builtins)):
    __all__.remove(_shadowing)
