"""Poles, zeros, gains and other facts about one model."""

from typing import Any

import numpy as np

from polytbx.core.descriptor import spectrum
from polytbx.core.descriptor.analysis.sampling import continuous_equivalents
from polytbx.core.design.norms import h2_norm, peak_gain
from polytbx.core.types import Array
from polytbx.macros.convention import macro, real_number
from polytbx.macros.toolbox.structure import singular_points
from polytbx.matlab.library import linear_algebra
from polytbx.matlab.library.control.operands import as_model, over_arrays, period_of, read_curves
from polytbx.matlab.library.values import builtin, is_empty, is_object, is_vector, matrix
from polytbx.objects.containers import ModelArray
from polytbx.objects.model import Model
from polytbx.objects.state_space import StateSpace, checked_system

__all__ = [
    "pole", "zero", "tzero", "dcgain", "damp", "norm", "getPeakGain", "isct", "isdt", "issiso",
    "hasdelay",
]  # fmt: skip


def poles_of(G: Model[Any]) -> Array:
    """The finite poles."""
    return singular_points(G, (), None, of_poles=True)[:, 0]


def zeros_of(G: Model[Any], rtol: float | None = None) -> Array:
    """The finite invariant zeros."""
    return singular_points(G, (), rtol, of_poles=False)[:, 0]


@builtin
@over_arrays
def pole(G: Any, *, nargout: int = 1) -> Any:
    """``pole(sys)``: the poles, as a column."""
    return poles_of(as_model(G))[:, None]


@builtin
def zero(G: Any, *, nargout: int = 1) -> Any:
    """``[z,gain] = zero(sys)``: the zeros and, for one input and output, the leading gain."""
    G = as_model(G).without_delays()
    gain = G.factors()[0, 0].gain if nargout > 1 and G.shape == (1, 1) else np.zeros((0, 0))
    return zeros_of(G)[:, None], gain


@builtin
def tzero(first: Any, *rest: Any, nargout: int = 1) -> Any:
    """``[z,rank] = tzero(sys[,tol])``, ``tzero(A,B,C,D[,E[,tol]])``: zeros and normal rank."""
    arguments, count = (first, *rest), 5 if len(rest) > 1 else 1
    G = StateSpace(checked_system(*arguments[:5])) if count > 1 else as_model(first)
    tol = [real_number(x, "the tolerance") for x in arguments[count:] if not is_empty(x)]
    rtol = tol[0] if tol and tol[0] else None
    system = G.without_delays().system()
    return zeros_of(G, rtol)[:, None], nargout > 1 and spectrum.normal_rank(system, rtol=rtol)


@builtin
@over_arrays
def dcgain(G: Any, *rest: Any, nargout: int = 1) -> Any:
    """``dcgain(sys)``, ``dcgain(num,den)``: the gain at s = 0, or at z = 1."""
    ((G, _),), _ = read_curves([G, *rest] if rest else [as_model(G)], 1)
    return G.values(np.array(1.0 if G.Ts else 0.0))


@builtin
def damp(G: Any, *, nargout: int = 3) -> Any:
    """``[wn,zeta,p] = damp(sys or A or poles)``: natural frequencies and damping, or a table."""
    if is_object(G):
        poles, period = poles_of(as_model(G)), period_of(as_model(G))
    elif is_vector(A := matrix(G, finite=True)):
        poles, period = np.roots(A[0]) if A.shape[1] > 1 else A[:, 0], 0
    else:
        poles, period = np.linalg.eigvals(matrix(A, square=True)), 0
    equivalents = continuous_equivalents(poles, period)
    ranks = np.argsort(np.abs(equivalents), kind="stable")
    poles, equivalents = poles[ranks], equivalents[ranks]
    natural, damping = np.abs(equivalents), -np.cos(np.angle(equivalents))
    if nargout:
        return natural[:, None], damping[:, None], poles[:, None]
    print(f"\n{'Pole':^26}{'Damping':>12}{'Frequency':>14}{'Time Constant':>16}\n")
    for p, w, zeta in zip(poles, natural, damping, strict=True):
        imaginary = f" {'-' if p.imag < 0 else '+'} {abs(p.imag):.2e}i" if p.imag else ""
        print(f"{p.real:11.2e}{imaginary:15}{zeta:12.2e}{w:14.2e}{1 / (w * zeta):16.2e}")
    return None


@macro("MATLAB", differs="The H∞ norm is computed to rounding level, whatever the tolerance.")
def norm(A: Any, *arguments: Any, nargout: int = 1) -> Any:
    """``norm(A[,p])``: p is 1, 2, Inf or 'fro', and for a vector any number.

    ``norm(sys)`` is the H2 norm of a model, and ``[gain,w] = norm(sys,Inf)`` its peak gain. A
    polynomial or a fraction has the toolbox's norms.

    >>> norm([3, 4]), norm(tf(6, [1, 2]), np.inf)
    (5.0, 3.0)
    """
    if (of_model := isinstance(A, Model | ModelArray)) and len(arguments) > 2:
        raise TypeError("the norm of a model takes its kind and a tolerance, and no more")
    command = _model_norm if of_model else linear_algebra.norm
    return command(A, *arguments, nargout=nargout)


@builtin
@over_arrays
def _model_norm(G: Model[Any], p: Any = 2, tol: Any = None, *, nargout: int = 1) -> Any:
    kind = linear_algebra.norm_kind(p)
    # Delays at the inputs and the outputs change neither norm.
    plain = G if G.IODelay.any() and G.shape != (1, 1) else G.without_delays()
    if kind == 2:
        return h2_norm(plain.system(), discrete=G.Ts != 0)
    if kind != np.inf:
        raise ValueError("the norm of a model is 2 or Inf")
    gain, frequency = peak_gain(plain.system(), discrete=G.Ts != 0)
    return gain, frequency / (period_of(G) or 1)


@builtin
def getPeakGain(G: Any, tol: Any = None, *, nargout: int = 1) -> Any:
    """``[gain,w] = getPeakGain(sys[,tol])``: the same as ``norm(sys,Inf)``."""
    return norm(G if isinstance(G, ModelArray) else as_model(G), np.inf, nargout=nargout)


@builtin
def isct(G: Any, *, nargout: int = 1) -> Any:
    """``isct(sys)``: whether time is continuous."""
    return as_model(G).Ts == 0


@builtin
def isdt(G: Any, *, nargout: int = 1) -> Any:
    """``isdt(sys)``: whether time is discrete, or the model a static gain."""
    return as_model(G).Ts != 0 or as_model(G).is_constant


@builtin
def issiso(G: Any, *, nargout: int = 1) -> Any:
    """``issiso(sys)``: whether there is one input and one output."""
    return as_model(G).shape == (1, 1)


@builtin
def hasdelay(G: Any, *, nargout: int = 1) -> Any:
    """``hasdelay(sys)``: whether there is a time delay."""
    return as_model(G).has_delay
