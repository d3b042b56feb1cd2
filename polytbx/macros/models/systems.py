"""The constructors of the Control System Toolbox's models."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.formats.operands import find_object, read_object
from polytbx.formats.packed import is_packed
from polytbx.macros.convention import macro, real_number
from polytbx.macros.models.constructor import constructs
from polytbx.objects.containers import ModelArray, each_model
from polytbx.objects.conversion import convert, fraction
from polytbx.objects.fraction import EntryFraction, LeftFraction, RightFraction
from polytbx.objects.labels import full_name, without_states
from polytbx.objects.mixing import Object, is_gain
from polytbx.objects.model import Model
from polytbx.objects.polynomial import Polynomial, monomial
from polytbx.objects.state_space import StateSpace, explicit_system
from polytbx.objects.transfer import TransferFunction, ZeroPoleGain
from polytbx.objects.variable import UNSPECIFIED, model_variable, variable_named

Kind = TypeVar("Kind", bound=Model[Any])


@constructs(TransferFunction)
@macro("MATLAB", differs="Matrix products, matrix inverses and tf(ss) come in lowest terms.")
def tf(*arguments: Any, nargout: int = 1, **properties: Any) -> TransferFunction:
    """``G = tf(num, den[, Ts][, name, value, …])``: a transfer function, proper or not.

    The coefficients are in descending powers; a matrix takes cells of them, or lists nested three
    deep. ``tf('s')`` and ``tf('z', Ts)`` are the variable. ``tf(F[, Ts])`` converts any object, and
    ``tf(N, D[, 'l'/'r'][, Ts])`` the fraction of two `pol`; two packed matrices go entry by entry.

    Examples
    --------
    >>> print(tf([1, 1], [1, 2, 3]))
          s + 1
      -------------
      s^2 + 2 s + 3
    <BLANKLINE>
    Continuous-time transfer function.
    >>> tf(1 / (z - 0.5), 0.1)
    tf([1], [1, -0.5], 0.1)
    """
    return _model(TransferFunction, 2, arguments, properties)


@constructs(ZeroPoleGain)
@macro("MATLAB", differs="It is displayed in z even if its Variable is z^-1.")
def zpk(*arguments: Any, nargout: int = 1, **properties: Any) -> ZeroPoleGain:
    """``G = zpk(Z, P, K[, Ts][, name, value, …])``: a model from its zeros, poles and gains.

    For the other call forms see `tf`.

    Examples
    --------
    >>> print(zpk(-1, [0, -2, -2], 5))
       5 (s+1)
      ---------
      s (s+2)^2
    <BLANKLINE>
    Continuous-time zero/pole/gain model.
    """
    return _model(ZeroPoleGain, 3, arguments, properties)


@constructs(StateSpace)
@macro("MATLAB", differs="A conversion is minimal, and a descriptor model if it is improper.")
def ss(*arguments: Any, nargout: int = 1, **properties: Any) -> StateSpace:
    """``G = ss(A, B, C, D[, Ts][, name, value, …])``: a state-space model.

    ``ss(G, 'minimal')`` removes hidden modes and ``ss(G, 'explicit')`` makes E the identity. For
    the other call forms see `tf`.

    Examples
    --------
    >>> ss(-2, 1, 3, 0) == 3 / (s + 2)
    True
    >>> ss(1 / (s + 2)).A
    array([[-2.]])
    """
    if len(arguments) == 2 and isinstance(option := arguments[1], str):
        G = _model(StateSpace, 4, arguments[:1], properties)
        if len(option) < 3 or not any(w.startswith(option) for w in ("minimal", "explicit")):
            raise ValueError(f"unknown option {option!r}; the options are: 'minimal', 'explicit'")
        bare = G.without_delays()
        explicit = option.startswith("e")
        return G.with_data(explicit_system(bare) if explicit else minimal_realization(bare.data))
    return _model(StateSpace, 4, arguments, properties)


@macro("MATLAB")
def dss(*arguments: Any, nargout: int = 1, **properties: Any) -> StateSpace:
    """``G = dss(A, B, C, D, E[, Ts][, name, value, …])``: the model ``C (λE − A)⁻¹ B + D``.

    E may be singular. The result is an `ss`, and for the other call forms see `tf`.

    Examples
    --------
    >>> print(pol(dss([[1, 0], [0, 1]], [[0], [-1]], [1, 0], 0, [[0, 1], [0, 0]])))
    s
    """
    return _model(StateSpace, 5, arguments, properties)


def _model(
    kind: type[Kind], count: int, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> Kind:
    """A model from `count` parts or from another object, and then its period and properties."""
    arguments = [_pages(x) for x in arguments]
    if any(isinstance(x, ModelArray) for x in arguments):
        models: Kind = each_model(lambda *parts: _model(kind, count, parts, keywords), *arguments)
        return models
    operands, side, properties = _split(kind, arguments, keywords)
    has_row = any(isinstance(x, np.ndarray) and len(x) == 1 < x.size for x in operands[1:2])
    if len(operands) >= count and (count > 3 or has_row):  # these are parts, and no N, D or Ts
        operands = [convert(x, Polynomial).data[0] if is_gain(x) else x for x in operands]
    source = _source(operands, side)
    used = count if source is None else source[1]
    if not used <= len(operands) <= used + 1:
        need = ", ".join(kind.parts[:count])
        raise TypeError(f"expected {need} and perhaps Ts, not {len(operands)} argument(s)")
    given = operands[used] if len(operands) > used else properties.pop("Ts", None)
    if isinstance(given, Model):  # ss(A,B,C,D,sys) inherits what does not depend on the states
        properties = {**without_states(given.labels), "Variable": given.Variable, **properties}
        given = given.Ts
    period = None if given is None else real_number(given, "Ts") if np.size(given) else UNSPECIFIED
    if source is None:
        symbol = properties.get("Variable", "s")
        if period is None and symbol not in ("s", "p"):
            period = UNSPECIFIED
        variable = model_variable(period or 0.0)
        backward = variable.discrete and str(symbol).endswith("^-1")
        G = kind.from_parts(operands[:count], variable.reciprocal if backward else variable)
    else:
        G = _sampled(convert(source[0], kind), period)
    for name, value in properties.items():
        G = G.assigned(name, value)
    return G


def _pages(operand: Any) -> Any:
    """Numbers in more than two dimensions, as in ``ss(zeros(p,m,n))``, make an array of models."""
    if type(operand) is not np.ndarray or operand.ndim < 3 or operand.dtype == object:
        return operand
    pages = np.empty(operand.shape[2:], object)
    for k in np.ndindex(pages.shape):
        pages[k] = operand[:, :, *k]
    return (pages[:, None] if pages.ndim == 1 else pages).view(ModelArray)


def _split(
    kind: type[Kind], arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> tuple[list[Any], str, dict[str, Any]]:
    """The operands and Ts; the side of a denominator, if it is given; the properties."""
    operands, side = list(arguments) or [[]], ""
    if len(operands) > 2 and isinstance(operands[2], str) and operands[2] in ("l", "r"):
        side = operands.pop(2)
    first = next((k for k, x in enumerate(operands) if k and isinstance(x, str)), len(operands))
    names, values = operands[first::2], operands[first + 1 :: 2]
    if len(names) != len(values) or not all(isinstance(name, str) for name in names):
        raise TypeError("properties must come in pairs of a name and a value")
    pairs = [*zip(names, values, strict=True), *keywords.items()]
    known = kind.property_names()
    try:
        return operands[:first], side, {full_name(k, known, kind.kind): value for k, value in pairs}
    except AttributeError as error:
        raise ValueError(str(error)) from None


def _source(operands: Sequence[Any], side: str) -> tuple[Object, int] | None:
    """The object to convert and how many operands it takes up; None if they are the parts."""
    if isinstance(symbol := operands[0], str):
        variable = variable_named(symbol)
        return monomial(variable._replace(period=UNSPECIFIED) if variable.discrete else variable), 1
    found = [find_object(x, "an operand") for x in operands[:2]]
    packed = any(map(is_packed, operands[:2]))
    if len(operands) > 1 and (side or packed or found[1] is not None):
        kind = (
            RightFraction if side == "r" else EntryFraction if packed > bool(side) else LeftFraction
        )
        return fraction(kind, *map(read_object, operands, "ND")), 2
    if len(operands) == 1 or found[0] is not None:
        return read_object(operands[0], "the operand"), 1
    return None


def _sampled(G: Kind, period: float | None) -> Kind:
    if period is None:
        return G
    if (period != 0) != G.variable.discrete and not G.is_constant:
        raise ValueError(f"a model in {G.var} cannot have the sampling period {period:g}")
    return G.assigned("Ts", period)
