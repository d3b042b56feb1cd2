"""MATLAB's values as ``load`` returns them, made from what scipy.io and mat-io give."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.objects.base import real_number
from polytbx.objects.containers import StructArray, UnknownObject
from polytbx.objects.struct import Struct


def cell(items: Iterable[Any], shape: Sequence[int]) -> Array:
    """An object array filled column by column, as MATLAB stores it."""
    return np.fromiter(items, object, math.prod(shape)).reshape(shape, order="F")


def entries(array: Array) -> Array:
    """The entries in MATLAB's order."""
    return np.asarray(array).ravel(order="F")


def is_cell(value: Any) -> bool:
    """Whether `value` is an object array: a cell, or an array of structs or of models."""
    return isinstance(value, np.ndarray) and value.dtype == object


def is_sparse(value: Any) -> bool:
    """Whether `value` is one of scipy's sparse matrices, told without importing them."""
    return hasattr(type(value), "tocsc")


def structs(names: Sequence[str], records: Iterable[Iterable[Any]], shape: Sequence[int]) -> Any:
    """A `Struct`, or an array of them, from the values of each one's fields."""
    array = cell((Struct(dict(zip(names, values, strict=True))) for values in records), shape)
    if array.size == 1:
        return array.item()
    array = array.view(StructArray)
    if not array.size:
        vars(array)["fields_if_empty"] = tuple(names)
    return array


def field_names(value: Struct | StructArray) -> tuple[str, ...]:
    """The fields of a struct or of an array of them."""
    if isinstance(value, Struct):
        return tuple(value)
    return tuple(value.flat[0]) if value.size else value.fields_if_empty


def text(characters: Array) -> str | Array:
    """A char row as a string; any other array of single characters stays as it is."""
    if characters.ndim == 2 and (len(characters) == 1 or characters.shape == (0, 0)):
        return code_points(characters).tobytes().decode("utf-32-le", "surrogatepass")
    return characters


def code_points(characters: str | Array) -> Array:
    """The numbers of a string's characters, or of an array of single ones."""
    if isinstance(characters, str):
        codes = np.frombuffer(characters.encode("utf-32-le", "surrogatepass"), "<u4")
        return codes.reshape(min(len(codes), 1), len(codes))
    return characters.astype("<U1").view("<u4")


def decode_rows(units: Array, codec: str) -> Array:
    """Single characters from rows of UTF-8 or UTF-16 units; rows that shrink are padded."""
    rows = np.moveaxis(units, 1, -1)
    if not rows.size:
        return np.empty(units.shape, "U1")
    lines = [_decode(row.tobytes(), codec) for row in rows.reshape(-1, rows.shape[-1])]
    width = max(map(len, lines))
    codes = code_points("".join(line.ljust(width) for line in lines))
    return np.moveaxis(codes.view("<U1").reshape(*rows.shape[:-1], width), -1, 1)


def _decode(data: bytes, codec: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        # Before Unicode, a char was one byte.
        return data.decode("latin-1") if codec == "utf-8" else data.decode(codec, "replace")


def native(array: Array, dtype: Any) -> Array:
    """A writable array of this type. The view drops scipy.io's explicit mark of the byte order."""
    return np.asarray(np.require(array, dtype, "W").view(dtype))


def join_parts(real: Array, imaginary: Array) -> Array:
    """The complex array with exactly these parts, infinite ones and signed zeros too."""
    joined = real.astype(np.result_type(real, 1j))
    joined.imag = imaginary
    return joined


def sparse(matrix: Any) -> Any:
    """A sparse matrix by columns, logical or double whatever its storage was."""
    from scipy.sparse import csc_array

    if matrix.format == "csc":
        matrix.check_format(full_check=True)  # an index out of range would crash a later product
    dtype = {"b": bool, "c": complex}.get(matrix.dtype.kind, float)
    return csc_array(matrix, dtype=dtype)


def inherited(fields: Struct | StructArray, parent: str) -> Struct:
    """A stored object's fields, joined with those of its parent class, which is one of them."""
    own = vars(fields)
    base = own.get(parent, Struct())
    return Struct(vars(base.fields if isinstance(base, UnknownObject) else base) | own)


def has(fields: Struct, name: str) -> bool:
    """Whether a stored object has this field, with anything but an empty array in it."""
    value = vars(fields).get(name)
    return value.size > 0 if isinstance(value, np.ndarray) else value is not None


def finite(value: Any, name: str) -> Array:
    """A stored object's field as an array of finite doubles."""
    array = np.asarray(value)
    if array.dtype.kind not in "biufc" or not np.isfinite(array).all():
        raise ValueError(f"its field {name} does not hold finite numbers")
    return array.astype(np.result_type(array, float), copy=False)


def scalar(value: Any, name: str) -> float:
    """A stored object's field as one real number."""
    return real_number(finite(value, name), f"its field {name}")


def from_scipy(raw: Any, convert: Callable[[Any], Any] | None = None) -> Any:
    """Our value for one of scipy.io's; `convert` takes over for what it contains."""
    convert = convert or from_scipy
    if is_sparse(raw):
        return sparse(raw)
    array = np.asarray(raw)
    if array.dtype.kind == "U":
        return text(array)
    if not array.dtype.hasobject:
        return native(array, array.dtype.type)
    names = array.dtype.names
    if names is None and not _lacks_fields(raw):
        return cell(map(convert, entries(array)), array.shape)
    records = ([convert(record[name]) for name in names or ()] for record in entries(array))
    fields = structs(names or (), records, array.shape)
    if type(raw).__name__ == "MatlabFunction":
        return UnknownObject("function_handle", fields, rebuildable=False)
    classname = getattr(raw, "classname", None)
    return UnknownObject(str(classname), fields) if classname else fields


def _lacks_fields(raw: Array) -> bool:
    """Both libraries give a struct without fields as an array of None."""
    return type(raw).__name__ == "EmptyMatStruct" or (raw.size > 0 and raw.flat[0] is None)
