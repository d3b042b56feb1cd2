"""Assignment through subscripts: growth, deletion and value semantics.

An array is changed in place, so that a loop that fills it is linear. That is safe because the
translator calls `copy` wherever a variable that will be changed might share memory with another.
"""

import math
import weakref
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.matlab.library.graphics.handles import as_handle
from polytbx.matlab.library.shapes import folded
from polytbx.matlab.library.values import (
    class_name,
    entries,
    flat,
    is_cell,
    is_object,
    is_vector,
    new_shape,
    numeric,
    shape_of,
    size_text,
    text,
    tidy,
    with_dimensions,
)
from polytbx.matlab.runtime.concatenation import characters
from polytbx.matlab.runtime.indexing import (
    as_models,
    content,
    field,
    index,
    is_colon,
    is_position,
    positions,
    powers,
    single_position,
    unravelled,
    within,
)
from polytbx.matlab.runtime.operators import truths
from polytbx.objects import operations
from polytbx.objects.containers import ModelArray, StructArray, each_model
from polytbx.objects.struct import Struct

# Arrays that grow are corners of these, which have room to spare.
_reserves: weakref.WeakValueDictionary[int, Array] = weakref.WeakValueDictionary()


class braces(list[Any]):
    """A step ``{i,j}`` in the path of `assign`."""

    def __init__(self, *subscripts: Any) -> None:
        super().__init__(subscripts)


def copy(value: Any) -> Any:
    """The same value, in memory that nothing else shares."""
    if isinstance(value, Struct):
        return Struct({name: copy(item) for name, item in vars(value).items()})
    if isinstance(value, tuple):
        return tuple(map(copy, value))
    if not isinstance(value, np.ndarray):
        return value
    twin = value.copy()
    if twin.dtype == object:
        for k in np.ndindex(twin.shape):
            twin[k] = copy(twin[k])
    return twin


def assign(target: Any, *path_and_value: Any) -> Any:
    """``A(i,j).f{k} = x`` is ``A = assign(A, [i, j], "f", braces(k), x)``.

    The target is changed in place where it can be; None stands for one that does not exist yet.

    Examples
    --------
    >>> assign(None, [2, ":"], np.ones((1, 2)))
    array([[0., 0.],
           [1., 1.]])
    """
    *path, value = path_and_value
    return _rebuilt(target, path, lambda base, step: _store(base, step, copy(value)))


def remove(target: Any, *path: Any) -> Any:
    """``A(:,2) = []`` is ``A = remove(A, [":", 2])``, with a path as for `assign`."""
    return _rebuilt(target, path, _without)


def distribute(target: Any, *path_and_call: Any) -> Any:
    """``[C{1:n}] = f(x)`` is ``C = distribute(C, braces(colon(1, n)), lambda nargout: f(…))``."""
    *path, last, call = path_and_call
    if isinstance(last, str) and path and type(path[-1]) is list:  # [S(1:n).f]
        subscripts, name = path.pop(), [last]
    else:
        subscripts, name = ([":"], [last]) if isinstance(last, str) else (last, [])

    def fill(base: Any, _: Any) -> Any:
        extents = folded((1, 1) if base is None else shape_of(base), len(subscripts))
        axes = [flat(positions(k, n)) + 1 for k, n in zip(subscripts, extents, strict=True)]
        places = [place[::-1] for place in np.broadcast(*np.ix_(*axes[::-1]), 0)]
        values = call(nargout=len(places))
        if not places and values is not None:  # [varargout{1:nargout}] passes on an ans
            return assign(base, braces(1), values)
        for place, value in zip(places, values if len(places) > 1 else [values], strict=False):
            base = assign(base, list(place[1:]) if name else braces(*place[1:]), *name, value)
        return base

    return _rebuilt(target, [*path, None], fill)


def _rebuilt(base: Any, path: Sequence[Any], change: Callable[[Any, Any], Any]) -> Any:
    """`base`, after `change` has been made at the last step of the path."""
    if len(path) == 1:
        return change(base, path[0])
    part = _rebuilt(_existing(base, path[0]), path[1:], change)
    if isinstance(part, Struct) and type(path[0]) is list and not _is_blank(base):
        base = _share_fields(base, part)
    return _store(base, path[0], part)


def _is_blank(value: Any) -> bool:
    """Whether nothing is there yet, or just ``[]``, so that any class may take its place."""
    return value is None or (type(value) is np.ndarray and value.dtype == float and not value.size)


def _existing(base: Any, step: Any) -> Any:
    """What one step leads to, or None if assignment has to create it."""
    if _is_blank(base) or (isinstance(base, Struct) and isinstance(step, str) and step not in base):
        return None
    try:
        if isinstance(step, list):
            part = (content if isinstance(step, braces) else index)(base, *step)
        else:
            part = field(base, step) if 0 not in shape_of(base) else None
    except IndexError:
        return None
    if isinstance(part, Struct):  # its siblings tell which fields are new
        part = Struct(vars(part))
    return copy(part) if is_object(base) else part


def _share_fields(base: Any, part: Struct) -> Any:
    """Give every struct of an array the fields of `part`, and `part` theirs."""
    if not isinstance(structs := entries(base), StructArray):
        return base
    known = _field_names(structs)
    fields = dict.fromkeys(known, np.zeros((0, 0))) | vars(part)
    vars(part).clear()
    vars(part).update(fields)
    for name in fields.keys() - set(known) and fields:
        for item in structs.flat:
            vars(item).setdefault(name, np.zeros((0, 0)))
    return base if structs.size else None


def _field_names(structs: StructArray) -> tuple[str, ...]:
    return tuple(structs.flat[0]) if structs.size else structs.fields_if_empty


def _store(base: Any, step: Any, value: Any) -> Any:
    if type(step) is list:
        return _store_entries(base, step, value)
    if not isinstance(step, braces):
        return _store_field(base, text(step, "a field name"), value)
    if is_object(base):
        return operations.with_coefficients(base, powers(step), value)
    if not (is_cell(base) or _is_blank(base)):
        raise TypeError(f"{{ }} indexes a cell array or a polynomial, not a {class_name(base)}")
    if not all(is_position(k) or is_colon(k) or positions(k, 0).size == 1 for k in step):
        raise ValueError("{ } on the left of = must pick one cell")
    return _store_entries(base, list(step), np.fromiter([value], object, 1)[None])


def _store_field(base: Any, name: str, value: Any) -> Any:
    if is_object(base):
        return operations.with_property(base, name, value)
    if isinstance(base, ModelArray):
        return each_model(lambda model: _store_field(model, name, value), base)
    if isinstance(base, StructArray) and base.size > 1:
        raise ValueError(f"which struct of the {size_text(base)} array? write S(k).{name}")
    if _is_blank(base) or isinstance(base, StructArray):
        base = base.flat[0] if base is not None and base.size else Struct()
    base = as_handle(base)
    if isinstance(base, np.ndarray | str | int | float | complex) or name.startswith("_"):
        raise TypeError(f"a {class_name(base)} has no field {name!r}")
    setattr(base, name, value)
    return base


def _store_entries(base: Any, subscripts: list[Any], value: Any) -> Any:
    if (result := _store_single(base, subscripts, value)) is not None:
        return result
    if not subscripts:
        raise IndexError("( ) on the left of = needs a subscript")
    if not is_cell(base) and any(is_object(x) or isinstance(x, ModelArray) for x in (base, value)):
        return _store_in_object(base, subscripts, value)
    if _is_blank(base) and callable(value):
        return content(_store(None, braces(*subscripts), value), ":")
    result = _placed(*_alike(base, value), subscripts)
    is_tidy = result.dtype == complex and result.size > 1 and result.shape[2:][-1:] != (1,)
    return result if is_tidy else tidy(result)  # which would look at every imaginary part


def _store_single(base: Any, subscripts: list[Any], value: Any) -> Any:
    """The short cut for loops: one entry, inside or just after the end. None for any other case."""
    k = subscripts[0] if len(subscripts) == 1 and is_position(subscripts[0]) else 0
    if type(base) is str and isinstance(value, str) and len(value) == 1 and 0 < k <= len(base) + 1:
        return base[: int(k) - 1] + value + base[int(k) :]
    if type(base) is not np.ndarray or not base.size:
        return None
    if is_cell(base) and is_cell(value) and value.size == 1:
        value = value.item()
    elif base.dtype != float or not isinstance(value, int | float):
        return None
    if k == base.size + 1:
        base = _grown(base, _longer(base, int(k)), base)
    if (at := single_position(base, subscripts)) is None:
        return None
    base[at] = value
    return base


def _alike(base: Any, value: Any) -> tuple[Array, Array]:
    """Both as arrays of the class of the result, which is that of the base if it has one."""
    if is_cell(base) and not is_cell(value):
        raise TypeError(f"( ) puts cells in a cell array, not a {class_name(value)}: use {{ }}")
    V = entries(value)
    if _is_blank(base):
        return np.empty_like(V, shape=(0, 0) if base is None else base.shape), V
    A = entries(base)
    if object in (A.dtype, V.dtype):
        if class_name(A) != class_name(V):
            raise TypeError(f"a {class_name(V)} cannot be put in an array of {class_name(A)}")
        if isinstance(A, StructArray) and isinstance(V, StructArray) and A.size and V.size:
            names = _field_names(A)
            if set(names) != set(_field_names(V)):
                raise ValueError(f"the structs of this array have the fields {', '.join(names)}")
        return A, V
    if A.dtype.kind in "Ub":
        return A, characters(V) if A.dtype.kind == "U" else truths(V)
    V = numeric(V)
    return A.astype(np.result_type(A, V), copy=False), V


def _placed(A: Array, V: Array, subscripts: Sequence[Any]) -> Array:
    """A, grown as far as the subscripts reach, with V there."""
    extents = folded(A.shape, len(subscripts))
    spans = _spans(subscripts, V) if A.shape == (0, 0) and len(subscripts) > 1 else extents
    picked = [flat(positions(k, n)) for k, n in zip(subscripts, spans, strict=True)]
    counts = [k.size for k in picked]
    V = _fitted(V, counts)
    reach = [max(n, int(k.max(initial=-1)) + 1) for k, n in zip(picked, extents, strict=True)]
    if len(picked) == 1:
        if reach[0] > A.size:
            A = _grown(A, _longer(A, reach[0]), V)
        A[unravelled(picked[0], A.shape)] = V
        return A
    if len(picked) >= A.ndim:
        A = _grown(A if A.ndim == len(picked) else with_dimensions(A, len(picked)), reach, V)
        A[np.ix_(*picked)] = V
        return A
    if tuple(reach) != extents:
        raise IndexError(f"a {size_text(A)} array cannot grow through {len(picked)} subscripts")
    return _placed(A.reshape(extents, order="F"), V, subscripts).reshape(A.shape, order="F")


def _spans(subscripts: Sequence[Any], V: Array) -> list[int]:
    """What each ``:`` stands for when the array is still empty: a length of V."""
    free = [k for k in subscripts if is_colon(k) or positions(k, 0).size != 1]
    shape = V.shape if len(free) >= V.ndim else [n for n in V.shape if n != 1]
    lengths = iter(shape)
    return [next(lengths, 1) if any(k is x for x in free) else 0 for k in subscripts]


def _fitted(V: Array, counts: list[int]) -> Array:
    """V in the shape of the place that it goes to. A scalar fills any."""
    if V.size == 1:
        if V.dtype == object and math.prod(counts) != 1:
            return copy(np.broadcast_to(V.reshape(()), counts))  # type: ignore[no-any-return]
        return V.reshape(())
    if len(counts) == 1 or not V.size:
        fits = V.size == math.prod(counts)
    else:
        fits = [n for n in V.shape if n != 1] == [n for n in counts if n != 1]
    if not fits:
        place = "-by-".join(map(str, counts if len(counts) > 1 else [1, *counts]))
        raise ValueError(f"sizes do not match: {size_text(V)} is assigned to {place}")
    return V.reshape(counts, order="F")


def _longer(A: Array, length: int) -> tuple[int, int]:
    if A.ndim > 2 or (min(A.shape) > 1) or (len(A) > 1 and A.shape[1] != 1):
        raise IndexError(f"index {length} is out of range: the size is {size_text(A)}")
    return (length, 1) if len(A) > 1 else (1, length)


def _grown(A: Array, shape: Sequence[int], V: Array) -> Array:
    """A, padded to `shape`. Room is reserved by half again, so that growth is linear."""
    if A.shape == tuple(shape):
        return A
    reserve: Any = A.base
    kept = _reserves.get(id(reserve)) is not None and reserve.strides == A.strides
    if not kept or any(n > room for n, room in zip(shape, reserve.shape, strict=True)):
        new_shape(shape)
        room = [
            max(n, old * 3 // 2) if n > old else n for n, old in zip(shape, A.shape, strict=True)
        ]
        reserve = np.empty_like(A, shape=room, order="C")
        reserve[tuple(map(slice, A.shape))] = A
        _reserves[id(reserve)] = reserve
    grown: Array = reserve[tuple(map(slice, shape))]
    for axis, old in enumerate(A.shape):
        if old < shape[axis]:
            _blank(grown[(slice(None),) * axis + (slice(old, None),)], V)
    return grown


def _blank(padding: Array, V: Array) -> None:
    """Fill with zeros, with empty cells, or with structs or models like those of V."""
    if padding.dtype != object or not padding.size:
        padding.fill(padding.dtype.type())
    elif is_cell(padding) or not V.size:
        padding.fill(np.zeros((0, 0)))
    else:
        like = V.flat[0]
        for k in np.ndindex(padding.shape):
            is_struct = isinstance(like, Struct)
            padding[k] = Struct(dict.fromkeys(like, np.zeros((0, 0)))) if is_struct else 0 * like


def _store_in_object(P: Any, subscripts: list[Any], value: Any) -> Any:
    if len(subscripts) > 2 or isinstance(P, ModelArray):
        return _store_in_models(P, subscripts, value)
    P = np.zeros((0, 0)) if P is None else P
    if len(subscripts) == 2:
        rows, columns = (slice(None) if is_colon(k) else positions(k, 0) for k in subscripts)
        return operations.with_entries(P, rows, columns, value)
    at = slice(None) if is_colon(subscripts[0]) else positions(subscripts[0], 0)
    return operations.with_entries_at(P, at, value)


def _store_in_models(P: Any, subscripts: list[Any], value: Any) -> Any:
    models = np.empty((0, 0), object).view(ModelArray) if _is_blank(P) else as_models(P)
    channels, place = subscripts[:2], subscripts[2:] or [":"]
    if len(place) == 1 and is_vector(models) + (not models.size) and models.shape[1] <= 1:
        place = [*place, 1]  # models line up in a column
    new = as_models(value).copy()
    if not all(map(is_colon, channels)) or not is_object(new.flat[0]):
        new = as_models(index(models, ":", ":", *place)).copy()
        for k, part in np.ndenumerate(np.broadcast_to(as_models(value), new.shape)):
            new[k] = _store_in_object(new[k], channels, part)
    if models.size and new.flat[0].shape != models.flat[0].shape:
        raise ValueError(f"the models of this array are {size_text(models.flat[0])}")
    return tidy(_placed(models, new, place))


def _without(base: Any, subscripts: list[Any]) -> Any:
    if base is None:
        raise IndexError("there is no array to delete from")
    shape = shape_of(base)
    extents = folded(shape, len(subscripts))
    picked = within(base, subscripts, extents)
    rest = [np.setdiff1d(np.arange(n), k) + 1.0 for k, n in zip(picked, extents, strict=True)]
    if any(not (k.size or is_colon(s)) for k, s in zip(picked, subscripts, strict=True)):
        return base
    if len(picked) == 1:
        return index(base, np.zeros((0, 0)) if is_colon(subscripts[0]) else rest[0][None])
    partial = [axis for axis, k in enumerate(subscripts) if not is_colon(k)] or [0]
    if len(partial) > 1:
        partial = [axis for axis in partial if rest[axis].size] or partial[:1]
    if len(partial) > 1:
        raise IndexError("= [] deletes whole rows or columns: all subscripts but one must be :")
    return index(base, *(k[None] if axis in partial else ":" for axis, k in enumerate(rest)))
