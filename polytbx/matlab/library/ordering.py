"""Sorting, searching and sets, of numbers and of strings."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.tolerance import EPS
from polytbx.core.types import Array
from polytbx.macros.convention import real_number, whole_number
from polytbx.matlab.library.reductions import ranking
from polytbx.matlab.library.values import (
    along,
    builtin,
    cell_of,
    choice,
    entries,
    flat,
    is_cell,
    matrix,
    numeric,
    oriented,
    shape_of,
    texts,
    vector,
)

__all__ = [
    "find", "sort", "sortrows", "cplxpair", "unique", "ismember", "union", "intersect", "setdiff",
]  # fmt: skip


def _keys(A: Array) -> Array:
    """Numbers that are ordered as the entries are."""
    if is_cell(A):
        ranks = np.unique(np.array(texts(A), str), return_inverse=True)[1]
        return ranks.reshape(A.shape, order="F")
    return numeric(A)


@builtin
def find(A: Any, count: Any = None, end: Any = "first", *, nargout: int = 1) -> Any:
    """``find(A[,n[,'last']])``, ``[row,column,value] = find(A)``: the nonzero entries."""
    A = numeric(A)
    index = np.flatnonzero(flat(A))
    if count is not None:
        if (n := whole_number(count, "n")) < 1:
            raise ValueError("n must be positive")
        index = index[:n] if choice(end, "first", "last") == "first" else index[-n:]
    found = [index + 1]
    if nargout > 1:
        column, row = np.divmod(index, max(len(A), 1))
        found = [row + 1, column + 1, flat(A)[index]]
    if A.shape in ((0, 0), (1, 1)) and not len(index):
        return tuple(np.zeros((0, 0)) for _ in found)
    return tuple(oriented(part, A) for part in found)


@builtin
def sort(A: Any, *options: Any, nargout: int = 1) -> Any:
    """``[B,index] = sort(A[,dim][,'descend'])``: complex numbers by modulus, then by phase."""
    words = [choice(word, "ascend", "descend") for word in options if isinstance(word, str)]
    A, axis = along(entries(A), next((dim for dim in options if not isinstance(dim, str)), None))
    keys = _keys(A)
    if "descend" in words:  # the ascending order backwards, but with ties as they came
        index = A.shape[axis] - 1 - np.flip(ranking(np.flip(keys, axis), axis), axis)
    else:
        index = ranking(keys, axis)
    return np.take_along_axis(A, index, axis), index + 1


@builtin
def sortrows(A: Any, columns: Any = None, *, nargout: int = 1) -> Any:
    """``[B,index] = sortrows(A[,columns])``: a negative column sorts in descending order."""
    A = entries(A)
    keys, index = matrix(_keys(A)), np.arange(len(A))
    for column in reversed(range(1, A.shape[1] + 1) if columns is None else vector(columns)):
        if not 1 <= abs(k := whole_number(column, "a column")) <= A.shape[1]:
            raise ValueError(f"there is no column {abs(k)}")
        index = index[ranking(keys[index, abs(k) - 1], 0, descending=k < 0)]
    return A[index], index[:, None] + 1


@builtin
def cplxpair(z: Any, tol: Any = 100 * EPS, *, nargout: int = 1) -> Any:
    """``cplxpair(z[,tol])``: conjugate pairs by rising real part, then the real numbers."""
    values, tol = vector(z), real_number(tol, "the tolerance")
    real = np.abs(values.imag) <= tol * np.abs(values)
    upper, lower = values[~real & (values.imag > 0)], list(values[~real & (values.imag < 0)])
    paired = []
    for value in upper[np.lexsort([-upper.imag, upper.real])]:
        distances = np.abs(np.conj(lower) - value)
        if len(lower) and distances.min() <= tol * abs(value):
            paired += [lower.pop(distances.argmin()), value]
    if len(paired) + real.sum() != len(values):
        raise ValueError("the complex numbers cannot be paired")
    return oriented(np.r_[paired, np.sort(values[real].real)], z)


def _members(*sets: Any) -> tuple[Array, Array]:
    """The members of all the sets in one vector, and labels that are ordered as they are.

    Equal members have the same label, and each NaN one of its own.
    """
    if any(map(is_cell, sets)):
        members = cell_of([word for words in sets for word in texts(words)], (-1,))
    else:
        parts = [flat(entries(A)) for A in sets]
        same = len({part.dtype for part in parts}) == 1
        members = np.concatenate(parts if same else [flat(numeric(A)) for A in sets])
    keys = _keys(members[:, None])[:, 0]
    order = ranking(keys, 0)
    labels = np.zeros(len(keys), int)
    labels[order[1:]] = np.cumsum(keys[order[1:]] != keys[order[:-1]])
    return members, labels


def _count(A: Any, B: Any) -> int:
    """How many members A has; beside a cell, a string is one."""
    return len(texts(A)) if is_cell(A) or is_cell(B) else entries(A).size


@builtin
def unique(A: Any, option: Any = "sorted", *, nargout: int = 1) -> Any:
    """``[C,ia,ic] = unique(A[,'stable' or 'rows'])``: C = A(ia) and A = C(ic)."""
    option = choice(option, "sorted", "stable", "rows")
    members, labels = _members(A)
    if option == "rows":
        members, labels = entries(A), labels.reshape(shape_of(A), order="F")
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True, axis=0)
    if option == "stable":
        first, inverse = np.sort(first), np.argsort(np.argsort(first))[inverse]
    if option == "rows" or shape_of(A) == (0, 0):
        result = entries(A)[first]
    else:
        result = oriented(members[first], A)
    return result, first[:, None] + 1, inverse.reshape(-1, 1) + 1


@builtin
def ismember(A: Any, S: Any, *, nargout: int = 1) -> Any:
    """``[found,index] = ismember(A,S)``: which entries of A are in S, and where first."""
    labels, count = _members(A, S)[1], _count(A, S)
    where = np.zeros(len(labels))
    present, first = np.unique(labels[count:], return_index=True)
    where[present] = first + 1
    shape = (1, 1) if isinstance(A, str) and is_cell(S) else shape_of(A)
    index = where[labels[:count]].reshape(shape, order="F")
    return index > 0, index


def _set_operation(A: Any, B: Any, combine: Callable[[Array, Array], Array], *like: Any) -> Array:
    members, labels = _members(A, B)
    count = _count(A, B)
    first = np.unique(labels, return_index=True)[1]
    result = members[first[combine(labels[:count], labels[count:])]]
    rows = all(shape_of(S)[:-1] == (1,) or shape_of(S) == (0, 0) for S in like)
    return result[None] if rows else result[:, None]


@builtin
def union(A: Any, B: Any, *, nargout: int = 1) -> Any:
    """``union(A,B)``: the entries of either, sorted."""
    return _set_operation(A, B, np.union1d, A, B)


@builtin
def intersect(A: Any, B: Any, *, nargout: int = 1) -> Any:
    """``intersect(A,B)``: the entries of both, sorted."""
    return _set_operation(A, B, np.intersect1d, A, B)


@builtin
def setdiff(A: Any, B: Any, *, nargout: int = 1) -> Any:
    """``setdiff(A,B)``: the entries of A that are not in B, sorted."""
    return _set_operation(A, B, np.setdiff1d, A)
