"""Arrays of structs and of models, and stored objects of other classes.

A cell is a plain object array, so the arrays here differ from it only in their type.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from polytbx.objects.labels import full_name
from polytbx.objects.struct import Struct


class StructArray(np.ndarray[Any, Any]):
    """An object array of `Struct` with the same fields; made by ``cells.view(StructArray)``."""

    fields_if_empty: tuple[str, ...] = ()

    def __reduce__(self) -> Any:
        return _struct_array, (np.asarray(self), self.fields_if_empty)


def _struct_array(cells: np.ndarray[Any, Any], fields_if_empty: tuple[str, ...]) -> StructArray:
    array = cells.view(StructArray)
    array.fields_if_empty = fields_if_empty
    return array


def each_model(function: Callable[..., Any], *values: Any) -> Any:
    """The function applied model by model. What is not an array of models goes with each."""
    arrays = [x for x in values if isinstance(x, ModelArray)]
    if any(array.shape != arrays[0].shape for array in arrays):
        raise ValueError("sizes do not match: the arrays have different numbers of models")
    result = arrays[0].copy()
    for k in np.ndindex(result.shape):
        result[k] = function(*(x[k] if isinstance(x, ModelArray) else x for x in values))
    return result


def _by_model(function: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    return lambda a, b: each_model(function, a, b), lambda a, b: each_model(function, b, a)


class ModelArray(np.ndarray[Any, Any]):
    """An object array of models; made by ``cells.view(ModelArray)``.

    In arithmetic, a matrix goes with each model, and is not broadcast over the array.
    """

    __add__, __radd__ = _by_model(operator.add)
    __sub__, __rsub__ = _by_model(operator.sub)
    __mul__, __rmul__ = _by_model(operator.mul)
    __truediv__, __rtruediv__ = _by_model(operator.truediv)

    def __getattr__(self, name: str) -> Any:
        """A property that the models share; their data follow one another in further dimensions."""
        first: Any = next(iter(self.flat), None)
        if name.startswith("_") or not hasattr(first, "parts"):
            raise AttributeError(f"this array has no property {name!r}")
        if full_name(name, first.property_names(), first.kind) not in first.parts:
            return getattr(first, name)
        parts = [np.atleast_2d(getattr(model, name)) for model in self.flat]
        if len({part.shape for part in parts}) > 1:
            raise AttributeError(f"the models differ in the size of {name}: pick one of them")
        extents = self.shape[:1] if self.shape[1:] == (1,) else self.shape
        return np.stack(parts, -1).reshape(parts[0].shape + extents)


@dataclass(frozen=True, eq=False)
class UnknownObject:
    """An object from a file, of a class that polytbx does not have: its class name and fields.

    It is `rebuildable` if MATLAB can make it again from just those, as for a class in an ``@``
    folder. A classdef object or a function handle is not.
    """

    classname: str
    fields: Struct | StructArray
    rebuildable: bool = True

    def __getitem__(self, name: str) -> Any:
        return self.fields[name]
