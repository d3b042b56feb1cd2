"""``[…]`` and ``{…}``."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.macros.convention import whole_number
from polytbx.matlab.library.values import (
    cell_of,
    class_name,
    entries,
    integers,
    is_cell,
    is_empty,
    is_object,
    new_shape,
    real_array,
    size_text,
    tidy,
    with_dimensions,
)
from polytbx.matlab.runtime.strings import String
from polytbx.objects import operations
from polytbx.objects.containers import ModelArray, StructArray, each_model
from polytbx.objects.struct import Struct


def matrix(*rows: Sequence[Any]) -> Any:
    """``[a b; c d]`` is ``matrix([a, b], [c, d])``, for numbers, blocks, text and objects.

    Examples
    --------
    >>> matrix([1, 2], [np.zeros((1, 2))])
    array([[1., 2.],
           [0., 0.]])
    """
    plain = all(type(entry) in (int, float) for row in rows for entry in row)
    if plain and len(set(map(len, rows))) == 1 and rows[0]:
        return tidy(np.array(rows, float))
    return vertcat(*(horzcat(*row) for row in rows))


def cells(*rows: Sequence[Any]) -> Any:
    """``{a b; c d}`` is ``cells([a, b], [c, d])``."""
    blocks = [np.fromiter(row, object, len(row))[None] for row in rows]
    return vertcat(np.empty((0, 0), object), *blocks)


def horzcat(*parts: Any, nargout: int = 1) -> Any:
    """``horzcat(A,B,…)``: ``[A, B, …]``."""
    return _join(parts, 1)


def vertcat(*parts: Any, nargout: int = 1) -> Any:
    """``vertcat(A,B,…)``: ``[A; B; …]``."""
    return _join(parts, 0)


def cat(dim: Any, *parts: Any, nargout: int = 1) -> Any:
    """``cat(dim,A,B,…)``: arrays joined along a dimension."""
    if not 1 <= (number := whole_number(dim, "the dimension")) <= 32:
        raise ValueError(f"a dimension lies between 1 and 32, and {number} does not")
    return _join(parts, number - 1)


def cell2mat(C: Any, *, nargout: int = 1) -> Any:
    """``cell2mat(C)``: the contents of the cells, joined as blocks."""
    if not is_cell(C):
        raise TypeError(f"expected a cell array, not a {class_name(C)}")

    def joined(block: Any, axis: int) -> Any:
        return block if axis == C.ndim else _join([joined(part, axis + 1) for part in block], axis)

    return joined(C, 0)


def _join(parts: Sequence[Any], axis: int) -> Any:
    if len(parts) == 1:
        return parts[0]
    if any(map(is_cell, parts)):
        filled = [part for part in parts if is_cell(part) or not is_empty(part)]
        return _stack([part if is_cell(part) else cell_of([part]) for part in filled], axis)
    if any(isinstance(part, ModelArray) for part in parts):
        return each_model(lambda *models: _join(models, axis), *parts)
    if any(map(is_object, parts)):
        if axis > 1:
            raise ValueError("polynomials, fractions and models have only rows and columns")
        return (operations.horzcat if axis else operations.vertcat)(*parts)
    if any(isinstance(part, String) for part in parts):
        raise TypeError("arrays of strings are not supported: use { } for a list, + to join")
    if axis == 1 and parts and all(isinstance(part, str) for part in parts):
        return "".join(parts)
    if any(isinstance(part, Struct | StructArray) for part in parts):
        return _join_structs([entries(part) for part in parts if not is_empty(part)], axis)
    arrays = [entries(part) for part in parts] or [np.zeros((0, 0))]
    if any(A.dtype.kind == "U" for A in arrays):
        arrays = [characters(A) for A in arrays]
    return tidy(_stack(arrays, axis))


def characters(A: Array) -> Array:
    """An array as characters; numbers are their codes."""
    if A.dtype.kind == "U":
        return A
    codes = integers(np.trunc(real_array(A)))
    if ((codes < 0) | (codes > 0x10FFFF)).any():
        raise ValueError("a number that is joined to text must be the code of a character")
    return codes.astype(np.uint32).view("U1")


def _join_structs(arrays: list[Array], axis: int) -> Any:
    if not all(isinstance(A, StructArray) for A in arrays):
        raise TypeError("a struct can be joined only to other structs")
    if len({frozenset(A.flat[0]) for A in arrays}) > 1:
        raise ValueError("structs that are joined must have the same fields")
    return tidy(_stack(arrays or [np.empty((0, 0), object)], axis).view(StructArray))


def _stack(arrays: list[Array], axis: int) -> Array:
    """Arrays that agree in the other dimensions; an empty one that does not is left out."""
    dtype = np.result_type(*{A.dtype for A in arrays})
    count = max(axis + 1, *(A.ndim for A in arrays))
    sized = [with_dimensions(A, count) for A in arrays if A.shape != (0, 0)] or arrays[:1]

    def across(A: Array) -> tuple[int, ...]:
        return A.shape[:axis] + A.shape[axis + 1 :]

    shape = across(max(sized, key=lambda A: A.size > 0))
    if any(A.size and across(A) != shape for A in sized):
        sizes = ", ".join(dict.fromkeys(map(size_text, arrays)))
        raise ValueError(f"sizes do not match: {sizes} cannot be joined along dimension {axis + 1}")
    new_shape([sum(A.size for A in sized), 1])
    kept = [A for A in sized if across(A) == shape]
    return (
        np.concatenate(kept, axis, dtype=dtype)
        if sized[0].shape != (0, 0)
        else sized[0].astype(dtype)
    )
