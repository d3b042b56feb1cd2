"""MATLAB's operators as functions of any values. Ported code calls them where Python's differ."""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.errors import warn
from polytbx.core.tolerance import EPS
from polytbx.core.types import Array
from polytbx.macros import toolbox
from polytbx.matlab.library import expm, inv, log, rcond
from polytbx.matlab.library.values import (
    class_name,
    entries,
    expanded,
    is_object,
    matrix,
    new_shape,
    numeric,
    real_array,
    shape_of,
    size_text,
    tidy,
)
from polytbx.matlab.runtime.strings import String, string
from polytbx.objects import operations
from polytbx.objects.containers import ModelArray, each_model
from polytbx.objects.mixing import is_gain

Operator = Callable[..., Any]

REAL = (int, float)


def _operator(name: str, symbol: str, on_arrays: Operator, on_reals: Operator | None) -> Operator:
    """The command `name`. Objects have their own; `on_reals` is a short cut for two numbers."""

    on_objects = getattr(operations, {"eq": "equal", "ne": "unequal"}.get(name, name), None)

    def command(a: Any, b: Any, *options: Any, nargout: int = 1) -> Any:
        if options:
            if name not in toolbox.__all__ or not (is_object(a) or is_object(b)):
                raise TypeError(f"too many arguments: {name} takes 2, not {2 + len(options)}")
            return getattr(toolbox, name)(a, b, *options)
        if on_reals and isinstance(a, REAL) and isinstance(b, REAL):
            try:
                return on_reals(float(a), float(b))
            except (ArithmeticError, ValueError):
                pass  # Python raises where IEEE arithmetic has an answer
        if isinstance(a, ModelArray) or isinstance(b, ModelArray):
            return each_model(command, a, b)
        objects = [x for x in (a, b) if is_object(x)]
        if objects and (on_objects or not all(map(is_gain, objects))):
            if on_objects is None:
                kinds = f"a {class_name(a)} and a {class_name(b)}"
                raise TypeError(f"{symbol} is not defined for {kinds}")
            return tidy(on_objects(*(x if is_object(x) else numeric(x) for x in (a, b))))
        if name in _ON_STRINGS and (isinstance(a, String) or isinstance(b, String)):
            return _ON_STRINGS[name](string(a), string(b))
        with np.errstate(all="ignore"):
            return tidy(on_arrays(numeric(a), numeric(b)))

    command.__name__ = command.__qualname__ = name
    command.__doc__ = f"``{name}(a,b)``: ``a {symbol} b``."
    return command


_ON_STRINGS: dict[str, Operator] = {
    "plus": lambda a, b: String(a + b),
    "eq": operator.eq,
    "ne": operator.ne,
}


def _entrywise(name: str, symbol: str, kernel: Operator, on_reals: Operator | None) -> Operator:
    def on_arrays(a: Array, b: Array) -> Any:
        if a.shape != b.shape and 1 not in (a.size, b.size):
            a, b = expanded(a, b)
            new_shape(a.shape)
        return kernel(a, b)

    return _operator(name, symbol, on_arrays, on_reals)


def _ordering(name: str, symbol: str) -> Operator:
    compare = getattr(operator, name)
    return _entrywise(name, symbol, lambda a, b: compare(a.real, b.real), compare)


def truths(value: Any) -> Array:
    """Where a value is not zero."""
    if np.isnan(A := numeric(value != 0 if is_object(value) else value)).any():
        raise ValueError("NaN is neither true nor false")
    return np.asarray(A != 0)


def _logical(name: str, symbol: str) -> Operator:
    combine = getattr(operator, name)
    return _entrywise(name, symbol, lambda a, b: combine(truths(a), truths(b)), None)


def _power(a: Array, b: Array) -> Any:
    if np.iscomplexobj(a) or np.iscomplexobj(b) or not (fractional := (a < 0) & (b % 1 > 0)).any():
        return a**b
    return np.where(fractional, a.astype(complex) ** b, a**b)


def _product(A: Array, B: Array) -> Any:
    if 1 in (A.size, B.size):
        return A * B
    if max(A.ndim, B.ndim) > 2 or A.shape[1] != len(B):
        raise ValueError(f"sizes do not match: {size_text(A)} * {size_text(B)}")
    new_shape([len(A), B.shape[1]])
    return A @ B


def _solve(A: Array, B: Array) -> Any:
    """A\\B: by LU if A is square, and else the basic least-squares solution, from pivoted QR."""
    if A.size == 1:
        return B / A
    if len(matrix(A)) != len(matrix(B)):
        raise ValueError(f"sizes do not match in a division: {size_text(A)} and {size_text(B)}")
    X = np.zeros((A.shape[1], B.shape[1]), np.result_type(A, B))
    if not A.size or not np.isfinite(A).all():
        return X + (np.nan if A.size else 0)
    if A.shape[0] == A.shape[1]:
        return _solve_square(A, B)
    Q, R, order = scipy.linalg.qr(A, mode="economic", pivoting=True)
    rank = int((np.abs(np.diag(R)) > max(A.shape) * EPS * abs(R[0, 0])).sum())
    if rank < min(A.shape):
        warn(f"Rank deficient, rank = {rank}.")
    if rank:
        X[order[:rank]] = np.linalg.solve(R[:rank, :rank], Q[:, :rank].conj().T @ B)
    return X


def _solve_square(A: Array, B: Array) -> Any:
    if not (reciprocal := rcond(A)):
        warn("Matrix is singular to working precision.")
    elif reciprocal < EPS:
        warn(f"Matrix is close to singular or badly scaled: RCOND = {reciprocal:.6e}.")
    getrf, getrs = scipy.linalg.get_lapack_funcs(("getrf", "getrs"), (A, B))
    return getrs(*getrf(A)[:2], B)[0] if B.size else B


def _matrix_power(A: Array, B: Array) -> Any:
    if A.size == B.size == 1:
        return _power(A, B)
    if 1 not in (A.size, B.size):
        raise ValueError("^ needs a scalar on one side; .^ works entry by entry")
    if A.size == 1:
        return expm(log(A) * matrix(B, square=True))
    A, exponent = matrix(A, square=True), B.item()
    if isinstance(exponent, float) and exponent.is_integer():
        return np.linalg.matrix_power(inv(A) if exponent < 0 else A, abs(int(exponent)))
    values, vectors = np.linalg.eig(A)
    return np.linalg.solve(vectors.T, (vectors * _power(values, B[0])).T).T


plus = _entrywise("plus", "+", operator.add, operator.add)
minus = _entrywise("minus", "-", operator.sub, operator.sub)
times = _entrywise("times", ".*", operator.mul, operator.mul)
rdivide = _entrywise("rdivide", "./", operator.truediv, operator.truediv)
ldivide = _entrywise("ldivide", ".\\", lambda a, b: b / a, None)
power = _entrywise("power", ".^", _power, math.pow)
mtimes = _operator("mtimes", "*", _product, operator.mul)
mrdivide = _operator("mrdivide", "/", lambda A, B: _solve(B.T, A.T).T, operator.truediv)
mldivide = _operator("mldivide", "\\", _solve, None)
mpower = _operator("mpower", "^", _matrix_power, math.pow)
eq = _entrywise("eq", "==", operator.eq, operator.eq)
ne = _entrywise("ne", "~=", operator.ne, operator.ne)
lt, le = _ordering("lt", "<"), _ordering("le", "<=")
gt, ge = _ordering("gt", ">"), _ordering("ge", ">=")
and_, or_, xor = _logical("and_", "&"), _logical("or_", "|"), _logical("xor", "xor")


def linsolve(A: Any, B: Any, options: Any = None, *, nargout: int = 1) -> Any:
    """``linsolve(A,B[,options])``: ``A\\B``, with the options UT, LT and TRANSA."""
    chosen = {name for name in options or () if options[name]}
    A = np.triu(matrix(A)) if "UT" in chosen else np.tril(matrix(A)) if "LT" in chosen else A
    return mldivide(ctranspose(A) if "TRANSA" in chosen else A, B)


def uminus(a: Any, *, nargout: int = 1) -> Any:
    """``uminus(a)``: ``-a``."""
    if isinstance(a, ModelArray):
        return each_model(uminus, a)
    return -a if is_object(a) or isinstance(a, float) else tidy(-numeric(a))


def uplus(a: Any, *, nargout: int = 1) -> Any:
    """``uplus(a)``: ``+a``."""
    return a if is_object(a) or isinstance(a, ModelArray) else tidy(numeric(a))


def not_(a: Any, *, nargout: int = 1) -> Any:
    """``not(a)``: ``~a``."""
    return not a if isinstance(a, bool) else tidy(~truths(a))


def transpose(A: Any, *, nargout: int = 1) -> Any:
    """``transpose(A)``: ``A.'``."""
    if isinstance(A, ModelArray):
        return each_model(transpose, A)
    if is_object(A):
        return A.T
    if len(shape_of(A)) > 2:
        raise ValueError(f"a {size_text(A)} array has no transpose: use permute")
    return A if isinstance(A, String) else tidy(entries(A).T)


def ctranspose(A: Any, *, nargout: int = 1) -> Any:
    """``ctranspose(A)``: ``A'``."""
    if isinstance(A, ModelArray):
        return each_model(ctranspose, A)
    if is_object(A):
        return toolbox.ctranspose(A, nargout=nargout)
    return A.conjugate() if np.iscomplexobj(A := transpose(A)) else A


def progression(*limits: Any) -> tuple[float, float, float, float]:
    """The first value, the step, the last value and the length of ``colon(*limits)``."""
    if len(limits) not in (2, 3):
        raise TypeError("a range has a first and a last value, and may have a step between them")
    arrays = [real_array(limit) for limit in limits]
    if not all(A.size for A in arrays):
        return 0.0, 1.0, 0.0, 0
    first, *steps, bound = (float(A.flat[0]) for A in arrays)
    step = steps[0] if steps else 1.0
    if not step or (bound - first) / step < 0:
        return first, step, first, 0
    if not math.isfinite(ratio := (bound - first) / step):
        return (first, step, bound, ratio) if ratio > 0 else (math.nan, 0.0, math.nan, 1)
    # The bound is reached if rounding alone keeps the last value from it.
    slack, count = 2 * EPS * max(abs(first), abs(bound)), round(ratio)
    beyond = math.copysign(1, step) * (first + count * step - bound) if count else 0
    if beyond > slack:
        count -= 1
    last = bound if count and abs(beyond) <= slack else first + count * step if count else first
    return first, step, last, count + 1


def colon(*limits: Any, nargout: int = 1) -> Any:
    """``colon(first[,step],last)``: ``first:step:last``, filled from both ends as MATLAB does."""
    first, step, last, length = progression(*limits)
    if length == 1:
        row = np.array([first])
    else:
        _, count = new_shape([1, min(length, 2.0**62)])
        k = np.arange(count)
        row = np.where(2 * k < count, first + k * step, last - k[::-1] * step)
        row[count // 2 : (count + 1) // 2] = (first + last) / 2
    if isinstance(limits[0], str) and isinstance(limits[-1], str) and length:
        return "".join(map(chr, row.astype(int)))
    return tidy(row)
