"""Arrays of structs and of models, and stored objects of other classes.

A cell is a plain object array, so the arrays here differ from it only in their type.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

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


class ModelArray(np.ndarray[Any, Any]):
    """An object array of models; made by ``cells.view(ModelArray)``."""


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
