"""What Python users need of base MATLAB and of its Control System Toolbox.

Only type checkers import the commands here: ``polytbx`` fetches each one on first use.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from polytbx.matlab.library import *

__all__ = [
    "det", "rank", "roots", "null", "inv", "pinv", "norm", "eig", "trace", "kron", "blkdiag",
    "lu", "compan", "polyval", "polyvalm", "polyder", "conv", "deconv", "sum", "prod", "size",
    "diag", "tril", "triu", "reshape", "repmat", "flipud", "fliplr", "rot90", "find", "char",
    "real", "imag", "conj", "double", "isreal", "isfinite", "isinf", "isnan", "isequal", "zpplot",
    "step", "impulse", "initial", "lsim", "stepinfo", "freqresp", "bode", "bodemag", "nyquist",
    "nichols", "sigma", "margin", "allmargin", "bandwidth", "rlocus", "pzmap",
    "pole", "zero", "tzero", "dcgain", "damp", "feedback", "series", "parallel", "append", "lft",
    "c2d", "d2c", "d2d", "pade", "rss", "drss", "ctrb", "obsv", "place", "acker",
    "lqr", "dlqr", "kalman", "lyap", "dlyap", "care", "dare", "exp",
]  # fmt: skip
