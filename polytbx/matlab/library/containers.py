"""Cells and structs, and functions applied over them."""

import itertools
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.matlab.library.values import (
    builtin,
    cell_of,
    class_name,
    entries,
    expanded,
    flat,
    is_cell,
    is_object,
    map_cell,
    naturals,
    new_shape,
    pairs,
    shape_of,
    size_text,
    text,
    texts,
)
from polytbx.objects.containers import StructArray
from polytbx.objects.struct import Struct

__all__ = [
    "cell", "num2cell", "mat2cell", "struct", "fieldnames", "isfield", "getfield", "setfield",
    "rmfield", "orderfields", "struct2cell", "cell2struct", "deal",
]  # fmt: skip


@builtin
def cell(*sizes: Any, nargout: int = 1) -> Any:
    """``cell(n)``, ``cell(m,n,…)``: a cell array of empty matrices."""
    cells = np.empty(new_shape(sizes or [0]), object)
    cells.fill(np.zeros((0, 0)))
    return cells


@builtin
def num2cell(A: Any, dims: Any = (), *, nargout: int = 1) -> Any:
    """``num2cell(A[,dims])``: a cell for each entry, or for each slice along the dimensions."""
    A, whole = entries(A), naturals(dims) - 1
    return mat2cell(A, *([n] if k in whole else np.ones(n) for k, n in enumerate(A.shape)))


@builtin
def mat2cell(A: Any, *lengths: Any, nargout: int = 1) -> Any:
    """``mat2cell(A,rows[,columns,…])``: A cut into blocks of these sizes."""
    A = entries(A)
    cuts = [naturals(n).ravel() for n in (*lengths, *A.shape[len(lengths) :])]
    if tuple(map(sum, cuts)) != A.shape:
        raise ValueError(f"the sizes of the blocks must add up to {size_text(A)}")
    spans = [[slice(*ends) for ends in itertools.pairwise([0, *cut.cumsum()])] for cut in cuts]
    blocks = [A[index[::-1]] for index in itertools.product(*spans[::-1])]
    return cell_of(blocks, tuple(map(len, cuts)))


def _fields(value: Any) -> dict[str, Any]:
    if not isinstance(value, Struct | dict):
        raise TypeError(f"expected a struct, not a {class_name(value)}")
    return dict(value if isinstance(value, dict) else vars(value))


def _field_name(name: Any) -> str:
    if not re.fullmatch(r"[A-Za-z]\w*", name := text(name, "a field name"), re.ASCII):
        raise ValueError(f"{name!r} is not a valid field name")
    return str(name)


def _structs(names: Sequence[Any], records: Sequence[Any], shape: tuple[int, ...]) -> Array:
    names = [_field_name(name) for name in names]
    items = [Struct(dict(zip(names, record, strict=True))) for record in records]
    array = cell_of(items, shape).view(StructArray)
    array.fields_if_empty = tuple(names)
    return array


@builtin
def struct(*arguments: Any, nargout: int = 1, **named: Any) -> Any:
    """``struct('a',1,'b',2,…)``: a struct; values in cells make an array of structs.

    In Python it is also ``struct(a=1, b=2)``.
    """
    if len(arguments) == 1 and not named:
        if shape_of(arguments[0]) == (0, 0):
            return _structs([], [], (0, 0))
        return Struct(_fields(arguments[0]))
    if not (fields := dict(pairs(arguments)) | named):
        return Struct()
    cells = [value if is_cell(value) else cell_of([value]) for value in fields.values()]
    if len({values.shape for values in cells} - {(1, 1)}) > 1:
        raise ValueError("the cells of values must have one size, or be 1-by-1")
    columns = expanded(*cells)
    return _structs(list(fields), list(zip(*map(flat, columns), strict=True)), columns[0].shape)


def _names(S: Any) -> list[str]:
    if isinstance(S, StructArray):
        return list(S.flat[0] if S.size else S.fields_if_empty)
    return list(_fields(S))


@builtin
def fieldnames(S: Any, *, nargout: int = 1) -> Any:
    """``fieldnames(S)``: the names of the fields, as a column."""
    return cell_of(_names(S), (-1, 1))


@builtin
def isfield(S: Any, name: Any, *, nargout: int = 1) -> Any:
    """``isfield(S,name or cell)``: whether S is a struct with this field."""
    if is_cell(name):
        return map_cell(lambda item: isfield(S, item), name).astype(bool)
    return class_name(S) == "struct" and isinstance(name, str) and name in _names(S)


@builtin
def getfield(S: Any, *names: Any, nargout: int = 1) -> Any:
    """``getfield(S,'a','b',…)``: S.a.b…"""
    for name in names:
        S = getattr(S if is_object(S) else Struct(_fields(S)), _field_name(name))
    return (S,)


@builtin
def setfield(S: Any, name: Any, *rest: Any, nargout: int = 1) -> Any:
    """``setfield(S,'a','b',…,value)``: a copy of S in which S.a.b… is the value."""
    if not rest:
        raise TypeError("the value is missing")
    fields, name = ({} if shape_of(S) == (0, 0) else _fields(S)), _field_name(name)
    value = rest[0] if len(rest) == 1 else setfield(fields.get(name, {}), *rest)
    return Struct(fields | {name: value})


def _with_fields(S: Any, names: list[str]) -> Any:
    items = entries(Struct(S) if isinstance(S, dict) else S)
    return _structs(names, [[item[name] for name in names] for item in flat(items)], items.shape)


@builtin
def rmfield(S: Any, names: Any, *, nargout: int = 1) -> Any:
    """``rmfield(S,name or cell)``: S without these fields."""
    if absent := [name for name in texts(names) if name not in _names(S)]:
        raise ValueError(f"there is no field {absent[0]!r}")
    return _with_fields(S, [name for name in _names(S) if name not in texts(names)])


@builtin
def orderfields(S: Any, *, nargout: int = 1) -> Any:
    """``orderfields(S)``: S with its fields in alphabetical order."""
    return _with_fields(S, sorted(_names(S)))


@builtin
def struct2cell(S: Any, *, nargout: int = 1) -> Any:
    """``struct2cell(S)``: the values of the fields, along the first dimension."""
    values = [value for item in flat(entries(S)) for value in _fields(item).values()]
    return cell_of(values, (len(_names(S)), *shape_of(S)))


@builtin
def cell2struct(cells: Any, names: Any, dim: Any = 1, *, nargout: int = 1) -> Any:
    """``cell2struct(C,names[,dim])``: structs whose fields lie along a dimension of C."""
    if not is_cell(cells) or cells.ndim > 2 or dim not in (1, 2):
        raise ValueError("expected a cell matrix, and 1 or 2 for the dimension")
    records, names = cells.T if dim == 1 else cells, [name.rstrip() for name in texts(names)]
    if records.shape[1] != len(names):
        raise ValueError(f"there are {len(names)} names for {records.shape[1]} values")
    return _structs(names, list(records), (len(records), 1))


@builtin
def deal(*values: Any, nargout: int | None = None) -> Any:
    """``[a,b,…] = deal(x,y,…)``, ``[a,b,…] = deal(x)``: the arguments as outputs."""
    if len(values) != 1 and nargout is not None and len(values) != nargout:
        raise ValueError("the numbers of arguments and outputs must match")
    return values * max(nargout or 1, 1) if len(values) == 1 else values
