"""Sums, extremes and statistics along a dimension."""

import builtins
from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.macros.convention import whole_number
from polytbx.matlab.library.values import (
    along,
    builtin,
    choice,
    expanded,
    is_empty,
    is_vector,
    named,
    numeric,
    oriented,
    size_text,
    vector,
)

__all__ = [
    "sum", "prod", "all", "any", "mean", "median", "rms", "cumsum", "cumprod", "cummax", "cummin",
    "var", "std", "max", "min", "nnz", "diff", "trapz", "cumtrapz", "dot", "cross", "interp1",
]  # fmt: skip

Kernel = Callable[..., Any]


def _reduced_along(A: Any, dim: Any) -> tuple[Array, int]:
    """As `along`, but ``[]`` is reduced to a scalar."""
    A = numeric(A)
    return along(A, "all" if dim is None and A.shape == (0, 0) else dim)


def _reduction(name: str, kernel: Kernel, meaning: str) -> Kernel:
    def function(A: Any, dim: Any = None, *, nargout: int = 1) -> Any:
        A, axis = _reduced_along(A, dim)
        return np.expand_dims(kernel(A, axis), axis)

    return named(function, name, f"``{name}(A[,dim])``: {meaning}.")


def _running(name: str, kernel: Kernel, meaning: str) -> Kernel:
    def function(A: Any, dim: Any = None, *, nargout: int = 1) -> Any:
        return kernel(*along(numeric(A), dim))

    return named(function, name, f"``{name}(A[,dim])``: {meaning}.")


def _mean(A: Array, axis: int) -> Any:
    return A.sum(axis) / np.float64(A.shape[axis])


sum = _reduction("sum", np.sum, "the sum")
prod = _reduction("prod", np.prod, "the product")
all = _reduction("all", np.all, "whether no entry is zero")
any = _reduction("any", lambda A, axis: (np.abs(A) > 0).any(axis), "whether an entry is nonzero")
mean = _reduction("mean", _mean, "the average")
median = _reduction(
    "median", lambda A, axis: (np.median if A.size else _mean)(A, axis), "the middle value"
)
rms = _reduction("rms", lambda A, axis: np.sqrt(_mean(np.abs(A) ** 2, axis)), "root mean square")
cumsum = _running("cumsum", np.cumsum, "the running sum")
cumprod = _running("cumprod", np.cumprod, "the running product")
cummax = _running("cummax", np.fmax.accumulate, "the running maximum")
cummin = _running("cummin", np.fmin.accumulate, "the running minimum")


@builtin
def var(A: Any, weight: Any = 0, dim: Any = None, *, nargout: int = 1) -> Any:
    """``var(A[,weight[,dim]])``: the variance, over n − 1 for weight 0 and over n for weight 1."""
    A, axis = _reduced_along(A, dim)
    if (over_n := 0 if is_empty(weight) else whole_number(weight, "the weight")) not in (0, 1):
        raise ValueError("the weight must be 0 or 1")
    count = A.shape[axis]
    squares = np.abs(A - np.expand_dims(_mean(A, axis), axis)) ** 2
    return squares.sum(axis, keepdims=True) / (count if over_n or count < 2 else count - 1)


@builtin
def std(A: Any, weight: Any = 0, dim: Any = None, *, nargout: int = 1) -> Any:
    """``std(A[,weight[,dim]])``: the standard deviation; see ``var``."""
    return np.sqrt(var(A, weight, dim))


def ranking(A: Array, axis: int, *, descending: bool = False) -> Array:
    """The stable order along an axis: complex numbers by modulus, then phase, and NaN last."""
    keys = [np.angle(A), np.abs(A)] if np.iscomplexobj(A) else [A]
    return np.asarray(np.lexsort([-key for key in keys] if descending else keys, axis))


def _extreme(A: Any, B: Any, dim: Any, *, largest: bool) -> Any:
    if B is not None and dim is None:
        pair = np.stack(expanded(numeric(A), numeric(B)))
        return np.take_along_axis(pair, ranking(pair, 0, descending=largest), 0)[0]
    if not is_empty(B):
        raise ValueError("with a dimension, the second argument must be []")
    A, axis = along(numeric(A), dim)
    if A.shape[axis] == 0 or np.iscomplexobj(A) or np.isnan(A).any():
        index = ranking(A, axis, descending=largest).take(range(A.shape[axis])[:1], axis)
    else:
        index = (A.argmax if largest else A.argmin)(axis, keepdims=True)
    return np.take_along_axis(A, index, axis), index + 1


@builtin
def max(A: Any, B: Any = None, dim: Any = None, *, nargout: int = 1) -> Any:
    """``[m,index] = max(A[,[],dim])``, ``max(A,B)``: the largest, leaving NaN aside."""
    return _extreme(A, B, dim, largest=True)


@builtin
def min(A: Any, B: Any = None, dim: Any = None, *, nargout: int = 1) -> Any:
    """``[m,index] = min(A[,[],dim])``, ``min(A,B)``: the smallest, leaving NaN aside."""
    return _extreme(A, B, dim, largest=False)


@builtin
def nnz(A: Any, *, nargout: int = 1) -> Any:
    """``nnz(A)``: the number of nonzero entries."""
    return np.count_nonzero(numeric(A))


@builtin
def diff(A: Any, order: Any = None, dim: Any = None, *, nargout: int = 1) -> Any:
    """``diff(A[,order[,dim]])``: the differences of neighbours."""
    A = numeric(A)
    count = 1 if is_empty(order) else whole_number(order, "the order")
    if count < 1:
        raise ValueError("the order must be positive")
    for _ in range(builtins.min(count, A.size + 1)):
        if dim is None and A.shape in ((0, 0), (1, 1)):
            return np.zeros((0, 0))
        A, axis = along(A, dim)
        A = np.diff(A, axis=axis)
    return A


def _trapezoids(x: Any, y: Any, dim: Any) -> tuple[Array, int]:
    """The running integral, from 0, and its axis."""
    if y is None:
        x, y = 1, x
    elif dim is None and numeric(y).size == 1 < numeric(x).size:
        x, y, dim = 1, x, y
    y, axis = _reduced_along(y, dim)
    y, x = np.moveaxis(y, axis, -1), vector(x, "x")
    if len(x) not in (1, y.shape[-1]):
        raise ValueError(f"x has {len(x)} points but y has {y.shape[-1]}")
    areas = np.zeros(y.shape, np.result_type(x, y))
    areas[..., 1:] = (x if len(x) == 1 else np.diff(x)) * (y[..., 1:] + y[..., :-1]) / 2
    return np.moveaxis(areas, -1, axis), axis


@builtin
def trapz(x: Any, y: Any = None, dim: Any = None, *, nargout: int = 1) -> Any:
    """``trapz([x,]y[,dim])``: the integral by the trapezoidal rule."""
    areas, axis = _trapezoids(x, y, dim)
    return areas.sum(axis, keepdims=True)


@builtin
def cumtrapz(x: Any, y: Any = None, dim: Any = None, *, nargout: int = 1) -> Any:
    """``cumtrapz([x,]y[,dim])``: the running integral by the trapezoidal rule."""
    return np.cumsum(*_trapezoids(x, y, dim))


def _alike(a: Any, b: Any) -> tuple[Array, Array]:
    a, b = numeric(a), numeric(b)
    if is_vector(a) and is_vector(b):
        b = oriented(b.ravel(), a)
    if a.shape != b.shape:
        raise ValueError(f"sizes do not match: {size_text(a)} and {size_text(b)}")
    return a, b


@builtin
def dot(a: Any, b: Any, dim: Any = None, *, nargout: int = 1) -> Any:
    """``dot(a,b[,dim])``: the inner product."""
    a, b = _alike(a, b)
    return sum(a.conj() * b, dim)


@builtin
def cross(a: Any, b: Any, *, nargout: int = 1) -> Any:
    """``cross(a,b)``: the vector product, along the first dimension of length 3."""
    a, b = _alike(a, b)
    if 3 not in a.shape:
        raise ValueError("the arguments must have a dimension of length 3")
    return np.cross(a, b, axis=a.shape.index(3))


@builtin
def interp1(
    x: Any, y: Any, at: Any, method: Any = "linear", outside: Any = None, *, nargout: int = 1
) -> Any:
    """``interp1(x,y,xq[,method[,'extrap' or value]])``: interpolation in a table."""
    from scipy import interpolate

    method = choice(method, "linear", "nearest", "previous", "next", "spline", "pchip")
    x, y, at = vector(x, "x"), numeric(y), numeric(at)
    table = y.ravel() if is_vector(y) else y
    if len(table) != len(x) or len(np.unique(x)) != len(x) or len(x) < 2:
        raise ValueError("x needs two or more different points, and y a value for each")
    order, points = np.argsort(x), at if is_vector(y) else vector(at, "xq")
    smooth = {"spline": interpolate.CubicSpline, "pchip": interpolate.PchipInterpolator}
    if method in smooth:
        curve = smooth[method](x[order], table[order])
    else:
        kind = "nearest-up" if method == "nearest" else method
        curve = interpolate.interp1d(x, table, kind, axis=0, fill_value="extrapolate")
    values = curve(points)
    if outside is None:
        outside = "extrap" if method in smooth else np.nan
    if not (isinstance(outside, str) and choice(outside, "extrap")):
        values[(points < x.min()) | (points > x.max())] = numeric(outside).item()
    return values
