"""Sizes, and the functions that only move entries about."""

from typing import Any

import numpy as np

from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.sizes import size_text
from polytbx.core.types import Array, Rational
from polytbx.formats.operands import read_object
from polytbx.macros.convention import macro, row, whole_number
from polytbx.macros.toolbox.operands import numbers, read_count, read_powers
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import EntryFraction
from polytbx.objects.indexing import check_size, cuttable, submatrix
from polytbx.objects.mixing import Object, mix
from polytbx.objects.model import Model
from polytbx.objects.polynomial import PowerSum
from polytbx.objects.sums import horzcat, times, vertcat


@macro("toolbox")
def size(P: Any, k: Any = None, *, nargout: int = 1) -> Any:
    """``[m, n, d] = size(P)``, ``size(P, k)``: rows, columns and, except for a model, the degree.

    >>> size(pol([[1, s**2]])), size(1 + s**2, 3)
    (array([[1., 2.]]), 2)
    """
    x = read_object(P, "P")
    extents = [*x.shape, 1 if isinstance(x, Model) else x.deg, *[1] * nargout]
    if k is None:
        return tuple(extents) if nargout > 1 else row(x.shape)
    if not (dims := read_powers(k, "k").ravel()).size or dims.min() < 1:
        raise ValueError("the dimension must be a positive whole number")
    chosen = [extents[dim - 1] if dim <= 3 else 1 for dim in dims]
    return tuple(chosen) if nargout > 1 or len(chosen) == 1 else row(chosen)


@macro("toolbox")
def find(P: Any, *, nargout: int = 1) -> Any:
    """``k = find(P)``, ``[i, j, V] = find(P)``: the places of the entries that are not zero.

    >>> find(pol([[0, s, 1]]))
    array([[2., 3.]])
    """
    x = read_object(P, "P")
    places = np.flatnonzero(x.rational().num.any(axis=0).T)
    places = places[None] if x.shape[0] == 1 else places[:, None]
    if nargout <= 1:
        return numbers(places + 1.0)
    columns, rows = np.divmod(places, max(x.shape[0], 1))
    return numbers(rows + 1.0), numbers(columns + 1.0), _gathered(x, places + 1)


@macro("toolbox")
def reshape(P: Any, *sizes: Any, nargout: int = 1) -> Object:
    """``reshape(P, m, n)``: the same entries, column after column; one size may be ``[]``.

    >>> reshape(pol([[1, s, 2, 3]]), 2, 2)
    pol([[1, 2], [s, 3]])
    """
    x = read_object(P, "P")
    lengths = np.ravel(sizes[0]) if len(sizes) == 1 else sizes
    shape = [whole_number(n, "a size") if np.size(n) else -1 for n in lengths]
    if len(shape) != 2:
        raise ValueError(f"a {x.kind} has two dimensions, so it takes two sizes")
    try:
        places = _places(x).reshape(shape, order="F")
    except ValueError:
        raise ValueError(f"a {size_text(x)} matrix cannot be reshaped to {tuple(shape)}") from None
    return _gathered(x, places)


@macro("toolbox")
def repmat(P: Any, m: Any, n: Any = None, *, nargout: int = 1) -> Object:
    """``repmat(P, m[, n])``: an m-by-n tiling of P.

    >>> repmat(s, 1, 2)
    pol([[s, s]])
    """
    x, counts = read_object(P, "P"), list(np.ravel(m)) if n is None else [m, n]
    if len(counts) not in (1, 2):
        raise ValueError(f"a {x.kind} has two dimensions, so it takes one or two counts")
    down, across = (read_count(counts[k], "a count") for k in (0, -1))
    check_size(down * x.shape[0], across * x.shape[1])
    return submatrix(x, np.tile(range(x.shape[0]), down), np.tile(range(x.shape[1]), across))


@macro("toolbox")
def flipud(P: Any, *, nargout: int = 1) -> Object:
    """``flipud(P)``: the rows in reverse order.

    >>> flipud(pol([[1], [s]]))
    pol([[s], [1]])
    """
    return submatrix(read_object(P, "P"), slice(None, None, -1), ...)


@macro("toolbox")
def fliplr(P: Any, *, nargout: int = 1) -> Object:
    """``fliplr(P)``: the columns in reverse order.

    >>> fliplr(pol([[1, s]]))
    pol([[s, 1]])
    """
    return submatrix(read_object(P, "P"), ..., slice(None, None, -1))


@macro("toolbox")
def rot90(P: Any, k: Any = 1, *, nargout: int = 1) -> Object:
    """``rot90(P[, k])``: P turned counterclockwise k times.

    >>> rot90(pol([[1, s]]))
    pol([[s], [1]])
    """
    x = read_object(P, "P")
    return _gathered(x, np.rot90(_places(x), whole_number(k, "k")))


@macro("toolbox")
def diag(P: Any, k: Any = 0, *, nargout: int = 1) -> Object:
    """``diag(V[, k])``: the matrix with V on its k-th diagonal. ``diag(P[, k])``: that diagonal.

    >>> diag(pol([[1, s]]))
    pol([[1, 0], [0, s]])
    """
    x, offset = read_object(P, "P"), whole_number(k, "k")
    if 1 not in x.shape and x.shape != (0, 0):
        return _gathered(x, np.diag(_places(x), offset)[:, None])
    check_size(*[max(x.shape) + abs(offset)] * 2)
    return _gathered(x, np.diag(_places(x).ravel(), offset))


@macro("toolbox")
def tril(P: Any, k: Any = 0, *, nargout: int = 1) -> Object:
    """``tril(P[, k])``: the entries on and below the k-th diagonal.

    >>> tril(pol([[s, s], [s, s]]))
    pol([[s, 0], [s, s]])
    """
    x = read_object(P, "P")
    return _gathered(x, np.tril(_places(x), whole_number(k, "k")))


@macro("toolbox")
def triu(P: Any, k: Any = 0, *, nargout: int = 1) -> Object:
    """``triu(P[, k])``: the entries on and above the k-th diagonal.

    >>> triu(pol([[s, s], [s, s]]), 1)
    pol([[0, s], [0, 0]])
    """
    x = read_object(P, "P")
    return _gathered(x, np.triu(_places(x), whole_number(k, "k")))


@macro("MATLAB")
def blkdiag(*blocks: Any, nargout: int = 1) -> Object:
    """``blkdiag(A, B, …)``: the block diagonal matrix.

    >>> blkdiag(s, 2)
    pol([[s, 0], [0, 2]])
    """
    parts, kind, _ = mix(np.zeros((0, 0)), *(read_object(block, "a block") for block in blocks))
    rows, before, width = [], 0, sum(x.shape[1] for x in parts)
    for x in parts:
        left, right = (np.zeros((x.shape[0], n)) for n in (before, width - before - x.shape[1]))
        rows.append(horzcat(left, cuttable(x), right))
        before += x.shape[1]
    return convert(vertcat(*rows), kind)


@macro("toolbox")
def kron(A: Any, B: Any, *, nargout: int = 1) -> Object:
    """``kron(A, B)``: the Kronecker product.

    >>> kron([[1, 2]], pol([[1, s]]))
    pol([[1, s, 2, 2*s]])
    """
    (left, right), kind, _ = mix(read_object(A, "A"), read_object(B, "B"))
    (m, n), (p, q) = left.shape, right.shape
    check_size(m * p, n * q)
    spread = submatrix(cuttable(left), np.arange(m).repeat(p), np.arange(n).repeat(q))
    return convert(times(spread, repmat(cuttable(right), m, n)), kind)


def _places(x: Object) -> Array:
    """The number of each entry, from 1 and down the columns."""
    return np.arange(1, x.shape[0] * x.shape[1] + 1).reshape(x.shape, order="F")


def _gathered(x: Object, places: Array) -> Object:
    """The matrix of the entries with these numbers; 0 stands for a zero."""

    def gather(P: Array, filler: float) -> Array:
        first = np.eye(len(P), 1) * filler
        return np.hstack([first, P.swapaxes(1, 2).reshape(len(P), -1)])[:, places]

    if isinstance(x, PowerSum):
        return x.write(Laurent(gather(x.laurent.P, 0), x.laurent.offset), x.variable)
    num, den = x.rational()
    return convert(EntryFraction(Rational(gather(num, 0), gather(den, 1)), x.variable), type(x))
