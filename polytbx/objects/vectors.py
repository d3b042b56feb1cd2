"""Numeric matrices, and the cells of vectors in which MATLAB gives the data of a model."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.sizes import size_text
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array
from polytbx.objects import notation
from polytbx.objects.base import MatrixObject


def cell_of(shape: tuple[int, ...], entry: Callable[..., Any]) -> Array:
    """The object array that holds ``entry(i, j)`` at each position."""
    cell = np.empty(shape, object)
    for index in np.ndindex(shape):
        cell[index] = entry(*index)
    return cell


def as_matrix(value: Any, name: str) -> Array:
    """A number, nested lists or an array as a float64 or complex128 matrix; a vector is a row."""
    if hasattr(value, "toarray"):
        value = value.toarray()
    try:
        M = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    if M.dtype.kind not in "biufc":
        raise TypeError(f"{name} must be a numeric matrix, not a {type(value).__name__}")
    if M.ndim > 2:
        raise ValueError(f"{name} must be a matrix, but it has {M.ndim} dimensions")
    M = M.reshape(0, 0) if M.shape == (0,) else np.atleast_2d(M)
    return M.astype(complex if M.dtype.kind == "c" else float, copy=False)


def read_numbers(value: Any, name: str) -> Array:
    """A new, finite float64 or complex128 matrix. A vector is a row; errors call it `name`."""
    if isinstance(value, MatrixObject) and value.is_constant:
        value = value.values(np.zeros(()))
    M = as_matrix(value, name)
    if not np.isfinite(M).all():
        packed = bool(np.isnan(M[-1, -1]) and not np.isnan(M).all())
        raise ValueError(
            f"{name} has NaN or Inf entries" + "; if it is packed, use old2new" * packed
        )
    return M.astype(complex) if M.imag.any() else M.real.astype(float)


def read_vectors(value: Any, name: str) -> Array:
    """An object array of vectors, from a cell, from lists nested three deep or from one vector."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        rows = np.atleast_2d(value)
        return cell_of(rows.shape, lambda i, j: _vector(rows[i, j], name))
    if not _nested(value):
        return cell_of((1, 1), lambda i, j: _vector(value, name))
    if len({len(row) if isinstance(row, list | tuple | np.ndarray) else -1 for row in value}) > 1:
        raise ValueError(f"{name} has rows of different lengths")
    return cell_of((len(value), len(value[0])), lambda i, j: _vector(value[i][j], name))


def same_shape(**arrays: Array) -> list[Array]:
    """The arrays, with any that is 1-by-1 repeated to the size of the others."""
    shapes = {array.shape for array in arrays.values()} - {(1, 1)} or {(1, 1)}
    if len(shapes) > 1:
        sizes = (f"{name} is {size_text(array)}" for name, array in arrays.items())
        raise ValueError(f"sizes do not match: {', '.join(sizes)}")
    return [np.broadcast_to(array, max(shapes)) for array in arrays.values()]


def vectors_source(cell: Array) -> str:
    """Python source that `read_vectors` turns into `cell`."""
    if not cell.size:
        return f"np.empty({cell.shape}, object)"
    texts = [[notation.list_source(vector) for vector in row] for row in cell]
    return notation.source_matrix(texts, cell.shape)


def _nested(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 3 and value.size > 0
    lists = list, tuple, np.ndarray
    return isinstance(value, list | tuple) and any(
        isinstance(row, lists) and np.iterable(row) and any(isinstance(x, lists) for x in row)
        for row in value
    )


def _vector(value: Any, name: str) -> Array:
    M = read_numbers(value, name)
    if min(M.shape) > 1:
        raise ValueError(f"{name} must be a vector, or a cell array of vectors")
    check_degree(M.size - 1)
    return M.ravel()
