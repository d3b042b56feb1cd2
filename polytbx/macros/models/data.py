"""The commands that read a model or a fraction: its data, its values and its least form."""

from typing import Any

import numpy as np

from polytbx.core.descriptor.conversion.explicit import explicit_form
from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.core.polynomial.layout import degree
from polytbx.core.rational.arithmetic import lowest_terms
from polytbx.core.rational.factored import cancel_entries, cancel_roots
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array
from polytbx.formats.operands import Form, in_kind, read_object
from polytbx.formats.packed import is_packed
from polytbx.macros.convention import macro, read_options, read_tolerance
from polytbx.objects.containers import ModelArray, each_model
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import Fraction
from polytbx.objects.mixing import default_variable, undelayed
from polytbx.objects.model import Model
from polytbx.objects.state_space import StateSpace, checked_system, explicit_system
from polytbx.objects.transfer import EntrywiseModel, TransferFunction, ZeroPoleGain

_DELAYS = "A model with a time delay is refused; its properties give the data."


@macro("MATLAB", differs=_DELAYS)
def dssdata(sys: Any, *, nargout: int = 5) -> tuple[Any, ...]:
    """``[A, B, C, D, E, Ts] = dssdata(sys)``: a descriptor realization; E is never empty.

    Examples
    --------
    >>> [M.item() for M in dssdata(ss(-2, 1, 3, 0))]
    [-2.0, 1.0, 3.0, 0.0, 1.0]
    """
    G = convert(read_object(sys, "sys"), StateSpace)
    return *map(np.array, G.system()), G.Ts


@macro("MATLAB", differs=_DELAYS)
def ssdata(sys: Any, *, nargout: int = 4) -> tuple[Any, ...]:
    """``[A, B, C, D, Ts] = ssdata(sys)``: a state-space realization of a proper model.

    Examples
    --------
    >>> [M.item() for M in ssdata(dss(-4, 2, 1, 0, 2))]
    [-2.0, 1.0, 1.0, 0.0]
    """
    G = convert(read_object(sys, "sys"), StateSpace)
    return *map(np.array, explicit_system(G)[:4]), G.Ts


@macro("MATLAB", differs=_DELAYS)
def tfdata(sys: Any, *options: Any, nargout: int = 2) -> tuple[Any, ...]:
    """``[num, den, Ts] = tfdata(sys[, 'v'])``: cells of equally long rows, in descending powers.

    With ``'v'``, a model of one input and one output gives the rows themselves.

    Examples
    --------
    >>> tfdata(3 / (s + 2), "v")
    (array([[0., 3.]]), array([[1., 2.]]))
    """
    return _parts(convert(read_object(sys, "sys"), TransferFunction), options)


@macro("MATLAB", differs=_DELAYS)
def zpkdata(sys: Any, *options: Any, nargout: int = 3) -> tuple[Any, ...]:
    """``[Z, P, K, Ts] = zpkdata(sys[, 'v'])``: cells of columns of zeros and poles, and the gains.

    With ``'v'``, a model of one input and one output gives the columns themselves.

    Examples
    --------
    >>> zpkdata((2 * s + 2) / (s + 3), "v")
    (array([[-1.]]), array([[-3.]]), array([[2.]]))
    """
    return _parts(convert(read_object(sys, "sys"), ZeroPoleGain), options)


def _parts(G: Model[Any], options: tuple[Any, ...]) -> tuple[Any, ...]:
    G.undelayed_data()
    vectors = read_options(options, ("", "v")).words[0] and G.shape == (1, 1)
    parts = map(G.part, G.parts)
    return *(x[0, 0] if vectors and x.dtype == object else x for x in parts), G.Ts


@macro("toolbox", differs="The order of the states is unconfirmed.")
def abcd(*operands: Any, nargout: int = 4) -> tuple[Any, ...]:
    """``[a, b, c, d] = abcd(F)``: ``F = c (vI − a)⁻¹ b + d``, where d is a `pol` if F is improper.

    An `rdf` gives the controller form and an `ldf` the observer form. For F in a delay, v is its
    reciprocal. ``abcd(A, B, C[, D[, E]])`` takes a descriptor system.

    Examples
    --------
    >>> print(*abcd((s**2 + 1) / (s + 1)))
    [[-1.]] [[1.]] [[2.]] -1 + s
    """
    packed = any(map(is_packed, operands))
    if len(operands) == 1:
        F = read_object(operands[0], "F")
        a, b, c, d = F.explicit()
        form = Form(packed, F.variable.forward)
        return *map(np.array, (a, b, c)), form.polynomial(d)
    a, b, c, d = explicit_form(checked_system(*_matrices(operands, 5)))
    return a, b, c, Form(packed, default_variable().forward).polynomial(d)


@macro("toolbox", differs="The realization of a fraction is minimal.")
def abcde(*operands: Any, nargout: int = 5) -> tuple[Array, ...]:
    """``[a, b, c, d, e] = abcde(F)``: constant matrices with ``F = c (ve − a)⁻¹ b + d``.

    ``abcde(A, B, C[, D])`` takes a state-space system whose D may be a `pol`.

    Examples
    --------
    >>> dss(*abcde(-1, 1, 2, s - 1)) == 2 / (s + 1) + s - 1
    True
    """
    if len(operands) == 1:
        return tuple(map(np.array, read_object(operands[0], "F").system()))
    A, B, C, *D = _matrices(operands, 4)
    direct = read_object(D[0] if D else [], "D")
    if direct.is_constant:
        return tuple(checked_system(A, B, C, direct))
    return tuple((StateSpace(checked_system(A, B, C), direct.variable.forward) + direct).system())


def _matrices(operands: tuple[Any, ...], most: int) -> tuple[Any, ...]:
    if not 3 <= len(operands) <= most:
        raise TypeError(f"expected one fraction, or 3 to {most} matrices, not {len(operands)}")
    return operands


@macro("MATLAB")
def evalfr(sys: Any, x: Any, *, nargout: int = 1) -> Array:
    """``M = evalfr(sys, x)``: the matrix at the complex number x, time delays included.

    x is a value of s or z, even if `sys` is written in a delay.

    Examples
    --------
    >>> evalfr(tf(1, [1, 1]), 1j)
    array([[0.5-0.5j]])
    """
    G, point = read_object(sys, "sys"), np.asarray(x)
    if point.size != 1 or point.dtype.kind not in "biufc":
        raise TypeError("x must be one number")
    G = convert(G, TransferFunction) if G.variable.delay else G
    return G.values(point.astype(np.result_type(point, float)).reshape(()))


@macro("MATLAB", differs="For a matrix or an improper tf, it is the size of a minimal realization.")
def order(sys: Any, *, nargout: int = 1) -> Any:
    """``n = order(sys)``: the number of states, or of poles of a proper scalar `tf` or `zpk`.

    Examples
    --------
    >>> order(tf([1, 1], [1, 2, 1]))
    2
    """
    if isinstance(sys, ModelArray):
        return np.array(each_model(order, sys), float)
    G = undelayed(read_object(sys, "sys"))
    if isinstance(G, EntrywiseModel) and G.shape == (1, 1):
        num, den = map(degree, G.rational())
        if num <= den:
            return den
    return len(G.system().A)


@macro("MATLAB", differs="It prints nothing, and has no second output.")
def minreal(sys: Any, tol: Any = None, verbose: Any = False, *, nargout: int = 1) -> Any:
    """``G = minreal(sys[, tol])``: `sys` without hidden modes and common factors.

    In a `tf` or a `zpk`, a zero and a pole also cancel if they agree to `tol`, by default 1e-8.

    Examples
    --------
    >>> minreal(tf([2, 2], [1, 3, 2]))
    tf([2], [1, 2])
    """
    if isinstance(sys, ModelArray):
        return each_model(minreal, sys, tol)
    G, tol = read_object(sys, "sys"), read_tolerance([tol], None)
    if isinstance(G, StateSpace):
        return G.with_data(minimal_realization(G.data, rtol=tol or None))
    if isinstance(G, ZeroPoleGain):
        return G.with_data(cancel_entries(G.data, POOR if tol is None else tol))
    if isinstance(G, TransferFunction):
        return G.with_data(cancel_roots(G.data, POOR if tol is None else tol))
    if isinstance(G, Fraction):
        return G.write_result(lowest_terms(G.rational(), rtol=tol), G.variable)
    return in_kind(sys, G.copy())
