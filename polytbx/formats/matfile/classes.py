"""Between what a file holds and what a user holds, at any depth in structs and cells."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from polytbx.core.errors import warn
from polytbx.formats.matfile import models, polynomials
from polytbx.formats.matfile.limits import MAX_DEPTH, Budget, MatFileError
from polytbx.formats.matfile.values import (
    cell,
    entries,
    field_names,
    is_cell,
    is_sparse,
    sparse,
    structs,
)
from polytbx.objects.base import MatrixObject
from polytbx.objects.containers import ModelArray, StructArray, UnknownObject
from polytbx.objects.model import Model
from polytbx.objects.struct import Struct

_KNOWN = {*polynomials.CLASSES, *models.CLASSES}


def revive(variables: dict[str, Any], max_bytes: int) -> dict[str, Any]:
    """The variables, with ours in place of the stored objects that we know."""
    done: dict[int, tuple[Any, Any]] = {}
    return {name: _revive(x, name, Budget(name, max_bytes), done) for name, x in variables.items()}


def _revive(value: Any, where: str, budget: Budget, done: dict[int, tuple[Any, Any]]) -> Any:
    """Containers change in place, from the inside out. Objects may be shared, or form a circle."""
    if not (isinstance(value, Struct | UnknownObject) or is_cell(value)):
        return value
    if id(value) in done:
        return done[id(value)][1]
    done[id(value)] = value, value  # held, so that no other takes its id
    if isinstance(value, UnknownObject):
        _revive(value.fields, where, budget, done)
    elif isinstance(value, Struct | StructArray):
        for record in [value] if isinstance(value, Struct) else value.flat:
            for name in record:
                record[name] = _revive(record[name], f"{where}.{name}", budget, done)
    else:
        for k, reverse in enumerate(np.ndindex(value.shape[::-1]) if value.size else (), start=1):
            at = reverse[::-1]
            value[at] = _revive(value[at], f"{where}{{{k}}}", budget, done)
    done[id(value)] = value, _ours(value, where, budget)
    return done[id(value)][1]


def _ours(value: Any, where: str, budget: Budget) -> Any:
    """An object that is not as its class should be stays as it is, with a warning."""
    try:
        if models.is_saved(value):
            return models.read_saved(value, budget)
        if isinstance(value, UnknownObject) and value.classname in _KNOWN:
            if not isinstance(value.fields, Struct):
                raise ValueError("it is an array of objects")
            reader = models.read if value.classname in models.CLASSES else polynomials.read
            return reader(value, budget)
    except MatFileError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError) as error:
        cause = error.args[0] if isinstance(error, KeyError) else error  # without its quotes
        warn(f"{where} is left as its fields: {cause}")
    return value


def check_name(name: Any, where: str = "") -> str:
    """A name that MATLAB accepts for a variable or a field."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z]\w{0,62}", name, re.ASCII):
        raise ValueError(
            f"{name!r}{where and ' in ' + where} cannot be saved: a name is a letter "
            "and up to 62 letters, digits and underscores"
        )
    return name


def storable(value: Any, where: str, depth: int = 0) -> Any:
    """`value` in the terms of a file: arrays, text, cells, structs and rebuildable objects."""
    if depth > MAX_DEPTH:
        raise ValueError(
            f"{where[:60]}... contains itself, or is nested deeper than the limit of {MAX_DEPTH}"
        )
    if isinstance(value, str):
        return value
    if isinstance(value, Model | ModelArray):
        return storable(models.saved(value), where, depth)
    if isinstance(value, MatrixObject):
        return storable(polynomials.stored(value), where, depth)
    if isinstance(value, UnknownObject):
        if not value.rebuildable:
            raise TypeError(
                f"{where} is a {value.classname}, which only MATLAB can write; "
                "save its fields, or use '-append' on a copy of its file"
            )
        return UnknownObject(value.classname, storable(value.fields, where, depth))
    if isinstance(value, Struct | Mapping):
        fields = {
            check_name(n, where): storable(value[n], f"{where}.{n}", depth + 1) for n in value
        }
        return Struct(fields)
    if isinstance(value, StructArray):
        return _struct_array(value, where, depth)
    if is_sparse(value):
        matrix = sparse(value).copy()
        matrix.sum_duplicates()
        return matrix
    array = _array(value, where)
    if not is_cell(array):
        return array
    items = enumerate(entries(array), start=1)
    return cell([storable(x, f"{where}{{{k}}}", depth + 1) for k, x in items], array.shape)


def _struct_array(array: StructArray, where: str, depth: int) -> Any:
    names = field_names(array)
    records = [storable(x, f"{where}({k + 1})", depth) for k, x in enumerate(entries(array))]
    if any(set(record) != set(names) for record in records):
        raise ValueError(f"the structs in {where} have different fields")
    values = ([record[name] for name in names] for record in records)
    return structs(names, values, np.atleast_2d(array).shape)


def _array(value: Any, where: str) -> Any:
    """At least two dimensions. Python's numbers are doubles; a list of anything else is a cell."""
    is_handle = getattr(value, "saved_as_number", False)  # of a graphics object
    if isinstance(value, list | tuple):
        if not _is_table(value):
            return cell(value, (1, len(value)))
        value = np.array(value) if len(value) else np.empty((0, 0))
        value = value if value.dtype.kind in "bc" else value.astype(float)
    elif value is None:
        value = np.empty((0, 0))
    elif (isinstance(value, int) and not isinstance(value, bool)) or is_handle:
        value = float(value)
    if not isinstance(value, np.ndarray | np.generic | bool | float | complex):
        kind = "function" if callable(value) else type(value).__name__
        raise TypeError(f"{where} is a {kind}, which cannot be saved")
    if np.ma.is_masked(value):
        raise TypeError(f"{where} has masked entries, which cannot be saved")
    array = np.atleast_2d(np.asarray(value))
    if array.dtype.kind == "U" and array.dtype.itemsize > 4:
        return array.astype(object)
    if array.dtype.kind not in "biufcUO" or array.real.dtype.char == "g":
        raise TypeError(f"{where} has the type {array.dtype}, which cannot be saved")
    return array.astype(np.float32) if array.dtype == np.float16 else array


def _is_table(items: Any) -> bool:
    """Whether nested lists hold only numbers, in rows of equal length."""
    if all(isinstance(item, int | float | complex | np.number | np.bool) for item in items):
        return True
    rows = all(isinstance(item, list | tuple) and _is_table(item) for item in items)
    return rows and len({np.shape(item) for item in items}) == 1
