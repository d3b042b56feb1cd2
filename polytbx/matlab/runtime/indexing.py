"""Reading through subscripts, which count from 1. The subscript ``":"`` takes everything."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.matlab.library.graphics.handles import as_handle
from polytbx.matlab.library.shapes import folded
from polytbx.matlab.library.values import (
    cell_of,
    class_name,
    entries,
    flat,
    is_cell,
    is_object,
    is_vector,
    numeric,
    shape_of,
    size_text,
    text,
    texts,
    tidy,
    with_dimensions,
)
from polytbx.matlab.runtime.strings import String
from polytbx.objects import operations
from polytbx.objects.containers import ModelArray, StructArray, UnknownObject, each_model
from polytbx.objects.struct import Struct


def index(A: Any, *subscripts: Any, nargout: int = 1) -> Any:
    """``A(i,j,…)``: part of an array or an object, or the call of a function handle.

    Examples
    --------
    >>> index(np.array([[1.0, 2], [3, 4]]), 2, ":")
    array([[3., 4.]])
    """
    if type(A) is np.ndarray and A.dtype == float and (at := single_position(A, subscripts)):
        return A.item(at)
    if type(A) is str and len(subscripts) == 1 and is_position(k := subscripts[0]) and k <= len(A):
        return A[int(k) - 1]
    if callable(A) and not is_object(A):
        return A(*subscripts) if nargout == 1 else A(*subscripts, nargout=nargout)
    if nargout > 1:
        raise TypeError(f"too many outputs: indexing gives 1, not {nargout}")
    if not subscripts:
        return A
    if is_object(A) or isinstance(A, ModelArray):
        return _of_object(A, subscripts)
    if isinstance(A, String):
        return String(index(cell_of([A]), *subscripts).item())
    return tidy(select(entries(A), subscripts))


def content(C: Any, *subscripts: Any) -> Any:
    """``C{i,j,…}``: what one cell holds, or the coefficients ``P{k}`` of a polynomial."""
    return _only(contents(C, *subscripts))


def contents(C: Any, *subscripts: Any) -> list[Any]:
    """``C{i,j,…}`` where it may stand for several values, as among a call's arguments."""
    if is_object(C):
        return [tidy(operations.coefficients(C, powers(subscripts)))]
    if not is_cell(C):
        raise TypeError(f"{{ }} indexes a cell array or a polynomial, not a {class_name(C)}")
    at = single_position(C, subscripts)
    return [C[at]] if at else list(flat(select(C, subscripts)))


def content_at(C: Any, subscript: Any, rows: Any, columns: Any) -> Any:
    """``P{k}(i,j)``: the coefficients of that submatrix; for a cell, entries of its content."""
    if not is_object(C):
        return index(content(C, subscript), rows, columns)
    picked = within(C, (rows, columns), C.shape)
    return tidy(operations.coefficients(C, powers([subscript]), *picked))


def field(S: Any, name: Any) -> Any:
    """``S.(name)``: a field of one struct, or a property of an object."""
    return _only(fields(S, name))


def fields(S: Any, name: Any) -> list[Any]:
    """``S.name`` where it may stand for several values: one for each struct of an array."""
    name = text(name, "a field name")
    if isinstance(S, StructArray):
        return [field(item, name) for item in flat(S)]
    if isinstance(S, ModelArray) and not name.startswith("_"):
        return [S.__getattr__(name)]  # and never an attribute of numpy's
    if isinstance(S, UnknownObject):
        return fields(S.fields, name)
    S = Struct(S) if isinstance(S, dict) else as_handle(S)
    if isinstance(S, np.ndarray | str | int | float | complex) or name.startswith("_"):
        raise TypeError(f"a {class_name(S)} has no field {name!r}")
    return [getattr(S, name)]


def end(A: Any, position: int = 1, count: int = 1) -> int:
    """``end`` in the subscript at `position`, of `count` subscripts."""
    if type(A) is str and count == 1:
        return len(A)
    shape = (1, 1) if isinstance(A, String) else (0, 0) if A is None else shape_of(A)
    return folded(shape, count)[position - 1]


def _only(values: list[Any]) -> Any:
    if len(values) != 1:
        raise ValueError(f"one value is needed here, and the subscripts give {len(values)}")
    return values[0]


def is_colon(subscript: Any) -> bool:
    """Whether a subscript takes everything."""
    return isinstance(subscript, str) and subscript == ":"


def is_position(subscript: Any) -> bool:
    """Whether a subscript is just one valid number."""
    return type(subscript) in (int, float) and 1 <= subscript < 2**62 and not subscript % 1


def single_position(A: Array, subscripts: Sequence[Any]) -> tuple[int, int] | None:
    """The short cut for loops: where one or two plain numbers point, if inside a matrix."""
    if A.ndim != 2 or not 0 < len(subscripts) <= 2:
        return None
    for k, extent in zip(subscripts, A.shape if len(subscripts) == 2 else (A.size,), strict=True):
        if not is_position(k) or k > extent:
            return None
    if len(subscripts) == 2:
        return int(subscripts[0]) - 1, int(subscripts[1]) - 1
    column, row = divmod(int(subscripts[0]) - 1, len(A))
    return row, column


def positions(subscript: Any, extent: int) -> Array:
    """A subscript as positions from 0, in the shape that it gives to a result."""
    if is_colon(subscript):
        return np.arange(extent)[:, None]
    if is_position(subscript):
        return np.array([[int(subscript) - 1]])
    if not isinstance(subscript, np.ndarray | np.generic | int | float | complex | str | list):
        raise TypeError(
            f"a subscript must be numbers or truth values, not a {class_name(subscript)}"
        )
    if (given := entries(subscript)).dtype == bool:
        found = np.flatnonzero(flat(given))
        if given.shape in ((0, 0), (1, 1)):
            return found.reshape(found.size, found.size)
        return found[None] if given.shape[:-1] == (1,) else found[:, None]
    numbers = numeric(given)
    valid = (numbers.real >= 1) & (numbers.real < 2.0**62) & (numbers == np.floor(numbers.real))
    if not valid.all():
        raise IndexError(f"a subscript must be a positive whole number, not {numbers[~valid][0]:g}")
    return numbers.real.astype(np.intp) - 1


def within(A: Any, subscripts: Sequence[Any], extents: Sequence[int]) -> list[Array]:
    """The positions of each subscript, which must lie inside its extent."""
    picked = [positions(k, extent) for k, extent in zip(subscripts, extents, strict=True)]
    for axis, (k, extent) in enumerate(zip(picked, extents, strict=True), 1):
        if k.size and k.max() >= extent:
            place = f" in position {axis}" if len(picked) > 1 else ""
            raise IndexError(
                f"index {k.max() + 1}{place} is out of range: the size is {size_text(A)}"
            )
    return picked


def unravelled(linear: Array, shape: tuple[int, ...]) -> tuple[Array, ...]:
    """A numpy index for positions that count down the columns."""
    return np.unravel_index(linear, shape, order="F") if linear.size else (linear,) * len(shape)


def select(A: Array, subscripts: Sequence[Any]) -> Array:
    """``A(…)`` as a new array."""
    if not subscripts:
        return A
    extents = folded(A.shape, len(subscripts))
    picked = within(A, subscripts, extents)
    if len(picked) > 1:
        return A.reshape(extents, order="F")[np.ix_(*map(flat, picked))]
    (linear,) = picked
    if A.size != 1 and is_vector(A) and is_vector(linear) and not is_colon(subscripts[0]):
        linear = linear.reshape((1, linear.size) if len(A) == 1 else (linear.size, 1))
    return A[unravelled(linear, A.shape)]


def powers(subscripts: Sequence[Any]) -> Any:
    """The subscript of ``P{k}`` as the objects take it."""
    if len(subscripts) != 1:
        raise IndexError("P{k} takes one subscript: the powers")
    return slice(None) if is_colon(subscripts[0]) else numeric(subscripts[0])


def as_models(A: Any) -> Any:
    """An object as an array of one."""
    return A if isinstance(A, ModelArray) else cell_of([A]).view(ModelArray)


def _is_label(subscript: Any) -> bool:
    """Whether a subscript names a model's channels."""
    return is_cell(subscript) or (isinstance(subscript, str) and subscript != ":")


def _of_object(P: Any, subscripts: Sequence[Any]) -> Any:
    if len(subscripts) > 2:
        chosen = with_dimensions(select(as_models(P), subscripts[2:]), 2)
        return index(tidy(chosen), *subscripts[:2])
    if isinstance(P, ModelArray):
        return each_model(lambda model: index(model, *subscripts), P)
    if len(subscripts) == 1 and is_object(subscripts[0]):
        return P(subscripts[0])
    if len(subscripts) == 2 and any(map(_is_label, subscripts)):
        rows, columns = (
            texts(k) if _is_label(k) else positions(k, n)
            for k, n in zip(subscripts, P.shape, strict=True)
        )
        return operations.submatrix(P, rows, columns)
    picked = within(P, subscripts, folded(P.shape, len(subscripts)))
    if len(picked) == 2:
        return operations.submatrix(P, *picked)
    part = operations.entries(P, *picked)
    as_row = len(picked[0]) == 1 and (P.shape == (1, 1) or 1 not in P.shape)
    turn = as_row != (part.shape[0] == 1) and (is_colon(subscripts[0]) or as_row)
    return part.T if turn else part
