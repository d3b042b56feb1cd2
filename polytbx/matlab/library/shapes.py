"""Sizes of arrays, and their rearrangement."""

import math
from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.tolerance import check_size
from polytbx.macros.convention import whole_number
from polytbx.matlab.library.values import (
    along,
    builtin,
    entries,
    expanded,
    is_empty,
    is_vector,
    matrix,
    new_shape,
    numeric,
    real_array,
    shape_of,
    size_text,
    vector,
    with_dimensions,
)

__all__ = [
    "size", "length", "numel", "ndims", "isempty", "isscalar", "isvector", "isrow", "iscolumn",
    "ismatrix", "reshape", "repmat", "squeeze", "permute", "flip", "fliplr", "flipud", "rot90",
    "circshift", "diag", "tril", "triu", "blkdiag", "kron", "sub2ind", "ind2sub",
]  # fmt: skip


@builtin
def size(A: Any, dim: Any = None, *, nargout: int = 1) -> Any:
    """``size(A)``, ``size(A,dim)``, ``[m,n,…] = size(A)``: the lengths of the dimensions."""
    shape = shape_of(A)
    if dim is not None:
        dims = [whole_number(k, "the dimension") for k in vector(dim)]
        if min(dims, default=0) < 1:
            raise ValueError("the dimension must be a positive whole number")
        shape = tuple(shape[k - 1] if k <= len(shape) else 1 for k in dims)
    if nargout > 1:
        return folded(shape, nargout)
    return shape[0] if len(shape) == 1 else np.array(shape)


def folded(shape: tuple[int, ...], count: int) -> tuple[int, ...]:
    """The shape as seen through `count` subscripts, the last of which runs over all the rest."""
    shape += (1,) * count
    return (*shape[: count - 1], math.prod(shape[count - 1 :]))


@builtin
def length(A: Any, *, nargout: int = 1) -> Any:
    """``length(A)``: the largest dimension, or 0 if A is empty."""
    return 0 if is_empty(A) else max(shape_of(A))


@builtin
def numel(A: Any, *, nargout: int = 1) -> Any:
    """``numel(A)``: the number of entries."""
    return math.prod(shape_of(A))


@builtin
def ndims(A: Any, *, nargout: int = 1) -> Any:
    """``ndims(A)``: the number of dimensions."""
    return len(shape_of(A))


@builtin
def isempty(A: Any, *, nargout: int = 1) -> Any:
    """``isempty(A)``: whether A has no entries."""
    return is_empty(A)


@builtin
def isscalar(A: Any, *, nargout: int = 1) -> Any:
    """``isscalar(A)``: whether A is 1-by-1."""
    return shape_of(A) == (1, 1)


@builtin
def isvector(A: Any, *, nargout: int = 1) -> Any:
    """``isvector(A)``: whether A is a row or a column."""
    return isrow(A) or iscolumn(A)


@builtin
def isrow(A: Any, *, nargout: int = 1) -> Any:
    """``isrow(A)``: whether A is 1-by-n."""
    return shape_of(A)[:-1] == (1,)


@builtin
def iscolumn(A: Any, *, nargout: int = 1) -> Any:
    """``iscolumn(A)``: whether A is n-by-1."""
    return shape_of(A)[1:] == (1,)


@builtin
def ismatrix(A: Any, *, nargout: int = 1) -> Any:
    """``ismatrix(A)``: whether A has two dimensions."""
    return len(shape_of(A)) == 2


@builtin
def reshape(A: Any, *sizes: Any, nargout: int = 1) -> Any:
    """``reshape(A,m,n,…)``: the same entries, column after column; one size may be ``[]``."""
    A = entries(A)
    lengths = list(vector(sizes[0], "the size")) if len(sizes) == 1 else sizes
    shape = [-1 if is_empty(n) else whole_number(n, "a size") for n in lengths]
    known = math.prod(n for n in shape if n != -1)
    if shape.count(-1) == 1:
        shape[shape.index(-1)] = A.size // known if known else 0
    if len(shape) < 2 or min(shape) < 0 or math.prod(shape) != A.size:
        raise ValueError(f"a {size_text(A)} array cannot be reshaped to {tuple(shape)}")
    return A.reshape(shape, order="F")


@builtin
def repmat(A: Any, *counts: Any, nargout: int = 1) -> Any:
    """``repmat(A,m,n,…)``: an m-by-n tiling of A."""
    A, tiles = entries(A), new_shape(counts)
    new_shape([A.size, *tiles])
    return np.tile(with_dimensions(A, len(tiles)), tiles + (1,) * (A.ndim - len(tiles)))


@builtin
def squeeze(A: Any, *, nargout: int = 1) -> Any:
    """``squeeze(A)``: an N-D array without its dimensions of length 1."""
    if len(shape_of(A)) == 2:
        return A
    return with_dimensions(entries(A).squeeze(), 2)


@builtin
def permute(A: Any, order: Any, *, nargout: int = 1) -> Any:
    """``permute(A,order)``: A with its dimensions in another order."""
    axes = [whole_number(k, "a dimension") - 1 for k in vector(order)]
    A = with_dimensions(entries(A), len(axes))
    if sorted(axes) != list(range(A.ndim)):
        raise ValueError(f"the order must name each of the dimensions 1 to {A.ndim} once")
    return A.transpose(axes)


@builtin
def flip(A: Any, dim: Any = None, *, nargout: int = 1) -> Any:
    """``flip(A[,dim])``: A reversed along a dimension."""
    return np.flip(*along(entries(A), dim))


@builtin
def fliplr(A: Any, *, nargout: int = 1) -> Any:
    """``fliplr(A)``: the columns in reverse order."""
    return flip(A, 2)


@builtin
def flipud(A: Any, *, nargout: int = 1) -> Any:
    """``flipud(A)``: the rows in reverse order."""
    return flip(A, 1)


@builtin
def rot90(A: Any, k: Any = 1, *, nargout: int = 1) -> Any:
    """``rot90(A[,k])``: A turned counterclockwise k times."""
    return np.rot90(entries(A), whole_number(k, "k"))


@builtin
def circshift(A: Any, k: Any, dim: Any = None, *, nargout: int = 1) -> Any:
    """``circshift(A,k[,dim])``, ``circshift(A,[rows columns])``: A shifted circularly."""
    shifts = [whole_number(n, "a shift") for n in vector(k)]
    A, axis = along(with_dimensions(entries(A), len(shifts)), dim)
    return np.roll(A, shifts, axis if len(shifts) == 1 else tuple(range(len(shifts))))


@builtin
def diag(A: Any, k: Any = 0, *, nargout: int = 1) -> Any:
    """``diag(v[,k])``: the matrix with diagonal v. ``diag(A[,k])``: the k-th diagonal of A."""
    A, offset = matrix(A), whole_number(k, "k")
    if is_vector(A) or A.shape == (0, 0):
        new_shape([A.size + abs(offset)])
        return np.diag(A.ravel(), offset)
    return np.diag(A, offset)[:, None].copy()


@builtin
def tril(A: Any, k: Any = 0, *, nargout: int = 1) -> Any:
    """``tril(A[,k])``: the part on and below the k-th diagonal."""
    return np.tril(entries(A), whole_number(k, "k"))


@builtin
def triu(A: Any, k: Any = 0, *, nargout: int = 1) -> Any:
    """``triu(A[,k])``: the part on and above the k-th diagonal."""
    return np.triu(entries(A), whole_number(k, "k"))


@builtin
def blkdiag(*blocks: Any, nargout: int = 1) -> Any:
    """``blkdiag(A,B,…)``: the block diagonal matrix."""
    return scipy.linalg.block_diag(np.zeros((0, 0)), *map(matrix, blocks))


@builtin
def kron(A: Any, B: Any, *, nargout: int = 1) -> Any:
    """``kron(A,B)``: the Kronecker product."""
    A, B = matrix(A), matrix(B)
    check_size(A.size, B.size)
    return np.kron(A, B)


@builtin
def sub2ind(shape: Any, *subscripts: Any, nargout: int = 1) -> Any:
    """``sub2ind(size,i,j,…)``: linear indices."""
    indices = [_zero_based(k) for k in expanded(*map(numeric, subscripts))]
    return np.ravel_multi_index(indices, new_shape([shape]), order="F") + 1


@builtin
def ind2sub(shape: Any, index: Any, *, nargout: int = 2) -> Any:
    """``[i,j,…] = ind2sub(size,index)``: the subscripts of linear indices."""
    lengths = folded(new_shape([shape]), max(nargout, 1))
    return tuple(k + 1 for k in np.unravel_index(_zero_based(index), lengths, order="F"))


def _zero_based(index: Any) -> Any:
    index = real_array(index)
    if (index % 1).any() or (index < 1).any():
        raise ValueError("indices must be positive whole numbers")
    return index.astype(int) - 1
