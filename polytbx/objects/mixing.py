"""Operands of different classes and variables: what their result is, and in which variable."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, cast

import numpy as np

from polytbx.core.errors import warn
from polytbx.objects.base import MatrixObject, operation
from polytbx.objects.model import Model
from polytbx.objects.polynomial import Polynomial, TwoSided
from polytbx.objects.settings import settings
from polytbx.objects.variable import UNSPECIFIED, Variable, Z, variable_named
from polytbx.objects.vectors import read_numbers

Object = MatrixObject[Any]


class Mixture(NamedTuple):
    """Operands as objects, with the class and the variable of a result made from them."""

    objects: list[Object]
    result: type[Object]
    variable: Variable

    def read(self) -> list[Any]:
        """The operands, as the data that the result's arithmetic takes."""
        return [self.result.read(x, self.variable) for x in self.objects]

    def write(self, data: Any) -> Object:
        """The result, from what its arithmetic returned."""
        return self.result.write_result(data, self.variable).inheriting(self.objects)


def is_operand(value: Any) -> bool:
    """Whether `value` is one of our objects, a number or an array of numbers."""
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype.kind in "biufc" or _holds_objects(value)
    return isinstance(value, MatrixObject | int | float | complex | list | tuple)


def is_gain(value: Any) -> bool:
    """Whether `value` is a constant polynomial or fraction, which may stand for its numbers."""
    return isinstance(value, MatrixObject) and not isinstance(value, Model) and value.is_constant


def as_object(value: Any) -> Object:
    """An object as it is; a number or an array as a constant ``pol``."""
    if isinstance(value, MatrixObject):
        return value
    if (joined := join_nested(value)) is not None:
        return joined
    M = read_numbers(float(value) if isinstance(value, int) else value, "an operand")
    return Polynomial(M[None], default_variable())


def undelayed(x: Object) -> Object:
    """x without any time delay, for a question that delays have no part in."""
    return x.without_delays() if isinstance(x, Model) else x


def join_nested(value: Any) -> Object | None:
    """The matrix that nested lists make up, as MATLAB's brackets would, if they hold an object."""
    if isinstance(value, np.ndarray) and _holds_objects(value):
        value = value.tolist() if value.ndim else [value.item()]
    if not isinstance(value, list | tuple):
        return None
    rows = value if any(isinstance(row, list | tuple) for row in value) else [value]
    rows = [row if isinstance(row, list | tuple) else [row] for row in rows]
    if not any(isinstance(entry, MatrixObject) for row in rows for entry in row):
        return None
    return cast(Object, operation("vertcat")(*(operation("horzcat")(*row) for row in rows)))


def _holds_objects(array: Any) -> bool:
    plain = type(array) is np.ndarray and array.dtype == object  # an array of models is no matrix
    return plain and any(isinstance(entry, MatrixObject) for entry in array.flat)


def default_variable() -> Variable:
    """The variable that ``gensym`` has chosen."""
    return variable_named(settings.symbol)


def mix(*values: Any) -> Mixture:
    """Find the class and the variable for a result. Constants go with any variable.

    Polynomials and fractions in unrelated variables get a warning and the global symbol, as in the
    toolbox. Among them the period 1 of a bare z gives way to another, with a warning. Otherwise
    different sampling periods are an error, as are continuous and discrete models.
    """
    objects = [as_object(value) for value in values]
    result = type(max(objects, key=lambda x: x.precedence))
    voters = [x for x in objects if not x.is_constant]
    if not voters:
        given = [x for x in values if isinstance(x, MatrixObject)] or objects
        voters = [max(given, key=lambda x: (x.precedence, x.variable.discrete))]
    variables = [x.variable for x in voters]
    period = _common_period(variables, lenient=not issubclass(result, Model))
    variable = variables[0]._replace(period=period)
    symbols = {v.symbol for v in variables}
    if issubclass(result, Model):
        if len({v.discrete for v in variables}) > 1:
            raise ValueError("mixed sampling periods: one operand is continuous, one is discrete")
        return Mixture(objects, result, variable.forward)
    if symbols == {"z", "z^-1"}:
        return Mixture(objects, TwoSided if result is Polynomial else result, variable)
    if len(symbols) > 1:
        chosen = default_variable()
        variable = chosen._replace(period=variable.period) if chosen.discrete else chosen
        variable = variable._replace(period=variable.period or chosen.period)
        warn(f"inconsistent variables {' and '.join(sorted(symbols))}: using {variable.symbol}")
    if len(symbols) > 1 or (result is TwoSided and not symbols <= {"z", "z^-1"}):
        objects = _relabelled(objects, variable)
        result = type(max(objects, key=lambda x: x.precedence))
    return Mixture(objects, result, variable)


def _relabelled(objects: Iterable[Object], variable: Variable) -> list[Object]:
    """The objects with `variable` in place of their own. A tsp can only stay in z."""

    def relabel(x: Object) -> Object:
        if not isinstance(x, TwoSided) or variable.symbol == "z":
            return x.in_variable(variable)
        if x.offset < 0:
            raise ValueError(f"a tsp has negative powers of z: it cannot be in {variable.symbol}")
        return Polynomial.write(x.data, variable)

    return list(map(relabel, objects))


def _common_period(variables: Sequence[Variable], *, lenient: bool) -> float:
    periods = [v.period for v in variables if v.discrete and v.period != UNSPECIFIED]
    if lenient and Z.period in periods and (given := [T for T in periods if Z.period != T]):
        periods = given
        warn(f"inconsistent sampling periods {Z.period:g} and {given[0]:g}: using {given[0]:g}")
    for period in periods[1:]:
        if not math.isclose(period, periods[0], rel_tol=1e-12):
            raise ValueError(f"mixed sampling periods: {periods[0]:g} and {period:g}")
    return periods[0] if periods else variables[0].period
