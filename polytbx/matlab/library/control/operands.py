"""How the commands of the Control System Toolbox read models, fractions and gains."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple, cast

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.operands import read_object
from polytbx.macros.convention import Function
from polytbx.matlab.library.graphics.styles import line_spec
from polytbx.matlab.library.values import is_object, is_vector, matrix, size_text
from polytbx.objects.containers import ModelArray
from polytbx.objects.conversion import convert
from polytbx.objects.labels import without_states
from polytbx.objects.mixing import Object, is_operand
from polytbx.objects.model import Model
from polytbx.objects.state_space import StateSpace, checked_system
from polytbx.objects.transfer import TransferFunction
from polytbx.objects.variable import S


def as_model(G: Any) -> Model[Any]:
    """A model as it is, and a fraction, a polynomial or a gain as a ``tf``."""
    if isinstance(G, Model):
        return G
    if isinstance(G, ModelArray):
        raise TypeError("expected one model, not an array of models")
    return convert(read_object(G, "sys"), TransferFunction)


def scalar_model(G: Any) -> Model[Any]:
    """`as_model`, for a command that takes one input and one output."""
    if (model := as_model(G)).shape != (1, 1):
        raise ValueError(f"the model must have one input and one output, and is {size_text(G)}")
    return model


def period_of(G: Model[Any]) -> float:
    """The sampling period: 0 in continuous time, and 1 if it is unspecified."""
    return abs(G.Ts)


def in_kind(result: Object, like: Any) -> Any:
    """A result in the class of the operand `like`; from a model it takes the names too."""
    if isinstance(like, Model):
        model = convert(result, type(like))
        grew = isinstance(like, StateSpace) and len(model.data.A) != len(like.data.A)
        return replace(model, labels=without_states(like.labels) if grew else like.labels)
    return (
        convert(result, type(like)) if hasattr(like, "den") else convert(result, TransferFunction)
    )


def over_arrays(function: Function) -> Function:
    """Let a command with a numeric result take an array of models: results go side by side."""

    @functools.wraps(function)
    def command(G: Any, *arguments: Any, **keywords: Any) -> Any:
        if not isinstance(G, ModelArray):
            return function(G, *arguments, **keywords)
        results = [function(model, *arguments, **keywords) for model in G.flat]
        arrays = [np.array(x[0] if isinstance(x, tuple) else x) for x in results]
        stacked = np.stack(arrays, -1)
        return stacked.reshape(stacked.shape[:-1] + G.shape)

    cast(Any, command).__kwdefaults__ = function.__kwdefaults__
    return cast(Function, command)


class Curve(NamedTuple):
    """A model to plot, and the properties of its line."""

    model: Model[Any]
    style: list[tuple[str, Any]]


def read_curves(arguments: Sequence[Any], nargout: int) -> tuple[list[Curve], list[Any]]:
    """The models in ``sys1,'r',sys2,…``, and the other arguments. Outputs need a single model."""
    curves: list[Curve] = []
    rest = []
    for argument in _with_model(list(arguments)):
        if is_object(argument) or isinstance(argument, ModelArray):
            models = argument.ravel("F") if isinstance(argument, ModelArray) else [argument]
            style: list[tuple[str, Any]] = []
            curves += [Curve(as_model(model), style) for model in models]
        elif curves and (spec := line_spec(argument)) is not None:
            style += spec.items()
        else:
            rest.append(argument)
    if not curves:
        raise TypeError("expected a model or a fraction")
    if nargout and len(curves) > 1:
        raise TypeError("with outputs, only one model may be given")
    return curves, rest


def _with_model(arguments: list[Any]) -> list[Any]:
    """The old call forms, which start with ``A,B,C,D`` or ``num,den``, with a model instead."""
    plain = [is_operand(x) and not is_object(x) for x in arguments]
    leading = [matrix(x) for x in arguments[: min([*plain, False].index(False), 4)]]
    if len(leading) == 4:
        A, B, C, D = leading
        if A.shape == (len(B), C.shape[1]) == A.T.shape and D.shape in ((1, 1), (len(C), len(B.T))):
            return [StateSpace(checked_system(A, B, C, D)), *arguments[4:]]
    if len(leading) >= 2 and is_vector(leading[1]):
        return [from_vectors(*leading[:2]), *arguments[2:]]
    return arguments


def from_vectors(num: Any, den: Any) -> TransferFunction:
    """The column of transfer functions with the rows of `num` over one denominator."""
    rows: Array = np.fromiter(matrix(num), object)[:, None]
    return TransferFunction.from_parts([rows, den], S)


def to_vectors(G: Model[Any]) -> tuple[Any, Any]:
    """The rows ``num`` and ``den`` of a scalar transfer function."""
    if G.shape != (1, 1):
        raise ValueError("each numerator and denominator must be one row of coefficients")
    return G.num.item(), G.den.item()
