"""Entries of objects, read and replaced. All indices count from 0."""

from dataclasses import replace
from typing import Any

import numpy as np

from polytbx.core.descriptor.entrywise import connected_part
from polytbx.core.sizes import size_text
from polytbx.core.types import Array
from polytbx.objects import labels
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import EntryFraction, Fraction
from polytbx.objects.mixing import Object, as_object, mix
from polytbx.objects.model import Model
from polytbx.objects.state_space import StateSpace
from polytbx.objects.sums import horzcat, vertcat

MAX_ENTRIES = 10**7
"""The size to which an assignment may grow a matrix."""


def submatrix(P: Object, rows: Any, columns: Any) -> Object:
    """``P(rows, columns)``. Each is a number, a slice, a list or a mask; on a model also names."""
    i, j = _positions(P, rows, 0), _positions(P, columns, 1)
    if isinstance(P, Model):
        selected = labels.selected(P.labels, i, j)
        return replace(P, data=P.arithmetic.select(P.data, i, j), labels=selected)
    return P.write(P.arithmetic.select(P.read(P, P.variable), i, j), P.variable)


def entries(P: Object, index: Any) -> Object:
    """``P(index)``, counting down the columns: a row from a row, and otherwise a column."""
    rows, columns = P.shape
    if rows == 1:
        return submatrix(P, 0, index)
    if columns == 1:
        return submatrix(P, index, 0)
    j, i = np.divmod(_among(index, rows * columns, "entry"), max(rows, 1))
    if not len(i):
        return submatrix(vertcat(submatrix(P, [], []), np.zeros((0, 1))), [], ...)
    matrix = cuttable(P)
    column = vertcat(*(_part(matrix, *at) for at in zip(i, j, strict=True)))
    return convert(column, type(P))


def with_entries(P: Any, rows: Any, columns: Any, value: Any) -> Object:
    """P after ``P(rows, columns) = value``. It grows as needed, and ``[]`` deletes."""
    old, new = as_object(P), as_object(value)
    if new.shape == (0, 0):
        return _without(old, rows, columns)
    spanned = new if old.shape == (0, 0) else old
    i, j = _positions(spanned, rows, 0, grow=True), _positions(spanned, columns, 1, grow=True)
    if not (len(i) and len(j)) and (new.shape == (1, 1) or 0 in new.shape):
        return old.copy()
    both = mix(P, value)
    block = _fitted(cuttable(both.objects[1]), len(i), len(j))
    matrix = reach(cuttable(both.objects[0]), i, j)
    (other_i, order_i), (other_j, order_j) = _merge(i, matrix.shape[0]), _merge(j, matrix.shape[1])
    # Stack what stays and what is new, then put the rows and the columns back in order.
    changed = submatrix(horzcat(_part(matrix, i, other_j), block), ..., order_j)
    result = submatrix(vertcat(_part(matrix, other_i, ...), changed), order_i, ...)
    result = replace(convert(result, both.result, both.variable), user=old.user)
    if isinstance(result, Model) and isinstance(old, Model) and result.shape == old.shape:
        names = labels.without_states(old.without_delays().labels)
        return replace(result, labels={**names, **result.labels})
    return result


def with_entries_at(P: Any, index: Any, value: Any) -> Object:
    """P after ``P(index) = value``, counting down the columns. Only a vector can grow."""
    rows, columns = as_object(P).shape
    if rows <= 1:
        return with_entries(P, 0, index, value)
    if columns == 1:
        return with_entries(P, index, 0, value)
    j, i = np.divmod(_among(index, rows * columns, "entry"), rows)
    column = _fitted(as_object(value), len(i), 1)
    for k in range(len(i)):
        P = with_entries(P, i[k], j[k], submatrix(column, k, 0))
    return as_object(P).copy()


def with_property(P: Object, name: str, value: Any) -> Object:
    """P after ``P.name = value``."""
    return P.assigned(name, value)


def reach(P: Object, rows: Any, columns: Any) -> Object:
    """P, with as many zeros added as it takes to have these rows and columns."""
    i, j = _positions(P, rows, 0, grow=True), _positions(P, columns, 1, grow=True)
    height, width = (int(k.max(initial=n - 1)) + 1 for k, n in zip((i, j), P.shape, strict=True))
    if (height, width) == P.shape:
        return P
    check_size(height, width)
    wide = horzcat(P, np.zeros((P.shape[0], width - P.shape[1])))
    return vertcat(wide, np.zeros((height - P.shape[0], width)))


def whole_numbers(numbers: Array, name: str) -> Array:
    """Indices as integers, once they are found to be whole."""
    if numbers.dtype.kind not in "iuf" or not np.isfinite(numbers).all() or (numbers % 1).any():
        raise IndexError(f"{name} must be a whole number")
    return np.clip(numbers, -(2.0**62), 2.0**62).astype(int)


def check_size(rows: int, columns: int) -> None:
    """Refuse a matrix that would exhaust the memory."""
    if rows * columns > MAX_ENTRIES:
        raise ValueError(f"{rows * columns:,} entries are over the limit of {MAX_ENTRIES:,}")


def cuttable(P: Object) -> Object:
    """P in a class that can be cut and joined without any computation."""
    return convert(P, EntryFraction) if isinstance(P, Fraction) else P


def _part(P: Object, rows: Any, columns: Any) -> Object:
    """A submatrix without idle states, which every assignment would otherwise double."""
    part = submatrix(P, rows, columns)
    return part.with_data(connected_part(part.data)) if isinstance(part, StateSpace) else part


def _positions(P: Object, index: Any, axis: int, *, grow: bool = False) -> Array:
    names = [index] if isinstance(index, str) else index
    listed = isinstance(names, list | tuple | np.ndarray) and np.size(names)
    if isinstance(P, Model) and listed and isinstance(np.ravel(names)[0], str):
        index = labels.channels(P.labels, ("Output", "Input")[axis], np.ravel(names).tolist())
    return _among(index, P.shape[axis], ("row", "column")[axis], grow=grow)


def _among(index: Any, extent: int, name: str, *, grow: bool = False) -> Array:
    if index is ...:
        return np.arange(extent)
    if isinstance(index, slice):
        span = max(extent, index.stop or 0) if grow else extent
        check_size(span, 1)
        return np.arange(*index.indices(span))
    positions = np.ravel(index, order="F")
    if positions.dtype == bool:
        positions = np.flatnonzero(positions)
    positions = whole_numbers(positions, f"the {name} index")
    if ((positions < -extent) | ((positions >= extent) & (not grow))).any():
        raise IndexError(f"the {name} index is out of range: the matrix has {extent} of them")
    return np.where(positions < 0, positions + extent, positions)


def _merge(replaced: Array, extent: int) -> tuple[Array, Array]:
    """The positions that stay, and where each position is found among those and the replaced."""
    others = np.setdiff1d(np.arange(extent), replaced)
    order = np.empty(extent, int)
    order[np.concatenate([others, replaced])] = np.arange(len(others) + len(replaced))
    return others, order


def _fitted(value: Object, rows: int, columns: int) -> Object:
    if value.shape == (1, 1) != (rows, columns):
        return submatrix(value, np.zeros(rows), np.zeros(columns))
    if value.shape == (rows, columns):
        return value
    if value.shape == (columns, rows) and 1 in value.shape:
        return value.T
    raise ValueError(f"sizes do not match: {size_text(value)} is assigned to {rows}-by-{columns}")


def _without(P: Object, rows: Any, columns: Any) -> Object:
    other_i = np.setdiff1d(np.arange(P.shape[0]), _positions(P, rows, 0))
    other_j = np.setdiff1d(np.arange(P.shape[1]), _positions(P, columns, 1))
    if len(other_i) and len(other_j):
        raise ValueError("[] deletes whole rows or whole columns only")
    if len(other_j) or (rows == slice(None) if isinstance(rows, slice) else rows is ...):
        return submatrix(P, ..., other_j)
    return submatrix(P, other_i, ...)
