"""Entries and coefficients of objects, read and replaced. All indices count from 0."""

from dataclasses import replace
from typing import Any

import numpy as np

from polytbx.core.polynomial import layout, two_sided
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array
from polytbx.objects.base import size_text
from polytbx.objects.mixing import Object, as_object
from polytbx.objects.polynomial import Polynomial, PowerSum
from polytbx.objects.sums import horzcat, vertcat


def submatrix(P: Object, rows: Any, columns: Any) -> Object:
    """``P(rows, columns)``. Each is a number, a slice, a list or a mask."""
    picked = _positions(rows, P.shape[0], "row"), _positions(columns, P.shape[1], "column")
    return P.write(P.arithmetic.select(P.read(P, P.variable), *picked), P.variable)


def entries(P: Object, index: Any) -> Object:
    """``P(index)``, counting down the columns: a row from a row, and otherwise a column."""
    rows, columns = P.shape
    if rows == 1:
        return submatrix(P, 0, index)
    column = P if columns == 1 else vertcat(*(submatrix(P, ..., j) for j in range(columns)))
    return submatrix(column, index, 0)


def with_entries(P: Any, rows: Any, columns: Any, value: Any) -> Object:
    """P after ``P(rows, columns) = value``. It grows as needed, and ``[]`` deletes."""
    old, new = as_object(P), as_object(value)
    if new.shape == (0, 0):
        return _without(old, rows, columns)
    spans = new.shape if old.shape == (0, 0) else old.shape
    i, j = (
        _positions(index, span, name, grow=True)
        for index, span, name in zip((rows, columns), spans, ("row", "column"), strict=True)
    )
    if not (len(i) and len(j)) and (new.shape == (1, 1) or 0 in new.shape):
        return old
    value = _fitted(new, len(i), len(j))
    P = _grown(old, int(i.max(initial=-1)) + 1, int(j.max(initial=-1)) + 1)
    (other_i, order_i), (other_j, order_j) = _merge(i, P.shape[0]), _merge(j, P.shape[1])
    # Stack what stays and what is new, then put the rows and the columns back in order.
    changed = submatrix(horzcat(submatrix(P, i, other_j), value), ..., order_j)
    result = submatrix(vertcat(submatrix(P, other_i, ...), changed), order_i, ...)
    return replace(result, user=old.user)


def coefficients(P: Object, powers: Any) -> Array:
    """``P{powers}``: the coefficients side by side. ``slice(None)`` stands for ``:``."""
    T = _power_sum(P).laurent
    wanted = _powers(P, powers) - T.offset
    inside = (wanted >= 0) & (wanted < len(T.P))
    return layout.block_row(T.P[np.where(inside, wanted, 0)] * inside[:, None, None] + 0.0)


def with_coefficients(P: Object, powers: Any, value: Any) -> Object:
    """P after ``P{powers} = value``, also beyond its degree."""
    T, wanted, new = _power_sum(P).laurent, _powers(P, powers), as_object(value)
    if not isinstance(new, PowerSum) or not new.is_constant:
        raise TypeError("a coefficient must be a constant matrix")
    if not len(wanted):
        return P
    blocks = new.laurent.P[0]
    rows, columns = P.shape
    if P.shape == (0, 0):
        rows, columns = len(blocks), blocks.shape[1] // len(wanted)
        T = Laurent(np.zeros((1, rows, columns)))
    if new.shape not in ((1, 1), (rows, columns * len(wanted))):
        need = f"{rows}-by-{columns * len(wanted)}"
        raise ValueError(f"sizes do not match: these coefficients are {need}, not {size_text(new)}")
    lowest = min(T.offset, int(wanted.min()))
    C = layout.pad(two_sided.from_power(T, lowest), int(wanted.max()) - lowest + 1)
    C = C.astype(np.result_type(C, blocks))
    C[wanted - lowest] = blocks if blocks.size == 1 else layout.from_block_row(blocks, len(wanted))
    return replace(P.write(Laurent(C, lowest), P.variable), user=P.user)


def with_property(P: Object, name: str, value: Any) -> Object:
    """P after ``P.name = value``."""
    return P.assigned(name, value)


def _positions(index: Any, extent: int, name: str, *, grow: bool = False) -> Array:
    if index is ...:
        return np.arange(extent)
    if isinstance(index, slice):
        return np.arange(max(extent, index.stop or 0) if grow else extent)[index]
    positions = np.ravel(index, order="F")
    if positions.dtype == bool:
        positions = np.flatnonzero(positions)
    positions = _whole(positions, f"a {name} index")
    outside = (positions < -extent) | ((positions >= extent) & (not grow))
    if outside.any():
        raise IndexError(f"a {name} index is out of range: the matrix has {extent} {name}(s)")
    return np.where(positions < 0, positions + extent, positions)


def _whole(numbers: Array, name: str) -> Array:
    if numbers.dtype.kind not in "iuf" or not np.isfinite(numbers).all() or (numbers % 1).any():
        raise IndexError(f"{name} must be a whole number")
    return np.clip(numbers, -(2.0**62), 2.0**62).astype(int)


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


def _grown(P: Object, rows: int, columns: int) -> Object:
    rows, columns = max(rows, P.shape[0]), max(columns, P.shape[1])
    if (rows, columns) == P.shape:
        return P
    wide = horzcat(P, np.zeros((P.shape[0], columns - P.shape[1])))
    return vertcat(wide, np.zeros((rows - P.shape[0], columns)))


def _without(P: Object, rows: Any, columns: Any) -> Object:
    other_i = np.setdiff1d(np.arange(P.shape[0]), _positions(rows, P.shape[0], "row"))
    other_j = np.setdiff1d(np.arange(P.shape[1]), _positions(columns, P.shape[1], "column"))
    if len(other_i) and len(other_j):
        raise ValueError("[] deletes whole rows or whole columns only")
    if len(other_j) or (rows == slice(None) if isinstance(rows, slice) else rows is ...):
        return submatrix(P, ..., other_j)
    return submatrix(P, other_i, ...)


def _power_sum(P: Object) -> PowerSum[Any]:
    if not isinstance(P, PowerSum):
        raise TypeError(f"a {P.kind} has no coefficients to index: take those of .num or .den")
    return P


def _powers(P: Object, powers: Any) -> Array:
    C, offset = _power_sum(P).laurent
    if isinstance(powers, slice):
        first = offset if powers.start is None else powers.start
        stop = offset + len(C) if powers.stop is None else powers.stop
        check_degree(abs(stop - first) - 1)
        powers = np.arange(first, stop, powers.step)
    wanted = _whole(np.ravel(powers), "a power")
    check_degree(int(np.abs(wanted).max(initial=0)))
    if isinstance(P, Polynomial) and (wanted < 0).any():
        raise IndexError("a pol has no negative powers")
    return wanted
