"""How the library's functions take MATLAB's values and give them back."""

import functools
from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np

from polytbx import macros
from polytbx.core.tolerance import check_size
from polytbx.core.types import Array
from polytbx.macros import overloads
from polytbx.macros.convention import Function, macro, whole_number
from polytbx.objects.containers import ModelArray, StructArray, UnknownObject
from polytbx.objects.mixing import is_gain
from polytbx.objects.struct import Struct

_PLAIN = (int, float, complex, str, np.ndarray, np.generic, list, tuple, Struct)


def builtin(function: Function) -> Function:
    """Make a function a command of base MATLAB.

    A call with a polynomial, a fraction or a model goes to the toolbox's overload of the same name,
    if there is one. Results are made values by `tidy`, and arithmetic faults give Inf or NaN.
    """
    name = function.__name__

    @functools.wraps(function)
    def plain(*arguments: Any, **keywords: Any) -> Any:
        with np.errstate(all="ignore"):
            result = function(*arguments, **keywords)
        return tuple(map(tidy, result)) if isinstance(result, tuple) else tidy(result)

    cast(Any, plain).__kwdefaults__ = function.__kwdefaults__
    command = macro("MATLAB")(plain)
    overload = next((getattr(m, name) for m in (overloads, macros) if name in m.__all__), None)
    if overload is None:
        return cast(Function, command)

    @functools.wraps(command)
    def joined(*arguments: Any, **keywords: Any) -> Any:
        return (overload if _holds_object(arguments) else command)(*arguments, **keywords)

    return cast(Function, joined)


def _holds_object(value: Any) -> bool:
    """Whether `value` is an object, or Python's nested lists with one among their entries."""
    return any(map(_holds_object, value)) if isinstance(value, list | tuple) else is_object(value)


def named(function: Function, name: str, doc: str) -> Function:
    """The command `name`, for a function that a factory has made."""
    function.__name__ = function.__qualname__ = name
    function.__doc__ = doc
    return builtin(function)


def tidy(result: Any) -> Any:
    """What numpy returned as a MATLAB value.

    A vector is a row, integers are doubles, a zero imaginary part and trailing dimensions of length
    1 are dropped, a 1-by-1 array is a Python scalar and a row of characters a string.
    """
    if not isinstance(result, np.ndarray | np.generic | complex) or isinstance(result, str):
        return str(result) if isinstance(result, str) else result
    A = np.atleast_2d(result)
    while A.ndim > 2 and A.shape[-1] == 1:
        A = A[..., 0]
    kind = A.dtype.kind
    if kind == "U":
        return (
            "".join(c or "\0" for c in A.flat) if A.shape == (0, 0) or A.shape[:-1] == (1,) else A
        )
    if kind == "O":
        return A.flat[0] if A.size == 1 and isinstance(A, StructArray | ModelArray) else A
    if kind == "c" and not A.imag.any():
        A = A.real
    elif kind in "iu":
        A = A.astype(float)
    return A.item() if A.size == 1 else A


def is_object(value: Any) -> bool:
    """Whether `value` is a polynomial, a fraction or a model."""
    return not isinstance(value, _PLAIN) and hasattr(value, "shape") and not is_sparse(value)


def is_sparse(value: Any) -> bool:
    """Whether `value` is a sparse matrix, as `load` may return."""
    return type(value).__module__.startswith("scipy.sparse")


def is_cell(value: Any) -> bool:
    """Whether `value` is a cell array."""
    return type(value) is np.ndarray and value.dtype == object


def is_char(value: Any) -> bool:
    """Whether `value` is a string or a matrix of characters."""
    return isinstance(value, str) or (isinstance(value, np.ndarray) and value.dtype.kind == "U")


def class_name(value: Any) -> str:
    """MATLAB's name for the class of `value`."""
    if isinstance(value, Struct | StructArray | dict):
        return "struct"
    if isinstance(value, ModelArray):
        return class_name(value.flat[0]) if value.size else "ss"
    if isinstance(value, UnknownObject):
        return value.classname
    if isinstance(value, BaseException):
        return "MException"
    if not isinstance(value, _PLAIN) and not is_sparse(value):
        is_handle = callable(value) and not is_object(value)
        return "function_handle" if is_handle else getattr(value, "kind", type(value).__name__)
    dtype = value.dtype if is_sparse(value) else np.asarray(value).dtype
    return {"b": "logical", "U": "char", "O": "cell"}.get(dtype.kind, "double")


def entries(value: Any) -> Array:
    """A value as an array of its own class. Of objects, only a constant has one."""
    if isinstance(value, str):
        return np.array(list(value), "U1").reshape(min(len(value), 1), len(value))
    if isinstance(value, Struct):
        return cell_of([value]).view(StructArray)
    if is_sparse(value):
        value = value.toarray()
    if is_gain(value):
        value = overloads.double(value)
    if not isinstance(value, _PLAIN) and not is_object(value) and hasattr(value, "__float__"):
        value = float(value)  # a graphics handle
    if not isinstance(value, _PLAIN):
        raise TypeError(f"expected an array, not a {class_name(value)}")
    A = np.asanyarray(value, float if type(value) is int else None)
    if A.ndim < 2:
        A = A.reshape(min(A.size, 1), A.size)
    return A.astype(float) if A.dtype.kind in "iu" else A


def numeric(value: Any) -> Array:
    """A value as a float64 or complex128 array; characters give their codes."""
    A = entries(value)
    if A.dtype.kind == "O":
        raise TypeError(f"expected a numeric array, not a {class_name(value)}")
    if A.dtype.kind == "U":
        A = A.astype("U1").view(np.uint32)
    is_complex = A.dtype.kind == "c" and A.imag.any()  # Python's operators keep a zero part
    return A.astype(complex, copy=False) if is_complex else A.real.astype(float, copy=False)


def real_array(value: Any) -> Array:
    """A value as a float64 array."""
    A = numeric(value)
    if np.iscomplexobj(A) and A.imag.any():
        raise ValueError("expected a real array, not a complex one")
    return A.real


def integers(value: Any) -> Array:
    """A value as an int64 array."""
    A = real_array(value)
    if (A % 1 != 0).any() or (np.abs(A) > 2**53).any():
        raise ValueError("expected whole numbers of at most 2^53")
    return A.astype(np.int64)


def naturals(value: Any) -> Array:
    """A value as an int64 array with no negative entry."""
    if ((A := integers(value)) < 0).any():
        raise ValueError("expected numbers that are not negative")
    return A


def matrix(value: Any, *, square: bool = False, finite: bool = False) -> Array:
    """A value as a numeric array of two dimensions."""
    A = numeric(value)
    if A.ndim > 2 or (square and A.shape[0] != A.shape[1]):
        raise ValueError(f"expected a {'square ' * square}matrix, not a {size_text(A)} array")
    if finite and not np.isfinite(A).all():
        raise ValueError("the matrix must not contain NaN or Inf")
    return A


def vector(value: Any, name: str = "the argument") -> Array:
    """A numeric row, column or empty matrix as a 1-D array."""
    A = numeric(value)
    if A.size and not is_vector(A):
        raise ValueError(f"{name} must be a vector, but it is {size_text(A)}")
    return A.ravel()


def flat(A: Array) -> Array:
    """The entries in MATLAB's order, column after column."""
    return A.ravel(order="F")


def is_vector(A: Array) -> bool:
    """Whether A is a row or a column."""
    return A.ndim == 2 and 1 in A.shape


def oriented(values: Array, like: Any) -> Array:
    """A 1-D array as a row if `like` is a row, and else as a column."""
    return values[None] if shape_of(like)[:-1] == (1,) else values[:, None]


def text(value: Any, name: str = "the argument") -> str:
    """A row of characters as a string; ``[]`` is the empty one."""
    if isinstance(value, np.ndarray) and value.size == 0:
        return ""
    if not isinstance(value := tidy(value), str):
        raise TypeError(f"{name} must be text, not a {size_text(value)} {class_name(value)}")
    return value


def texts(value: Any) -> list[str]:
    """The strings in a cell, the rows of a char matrix, or one string."""
    if is_cell(value):
        return [text(item, "each cell") for item in flat(value)]
    if isinstance(value, list | tuple):
        return [text(item, "each item") for item in value]
    if isinstance(value, np.ndarray) and value.dtype.kind == "U":
        if value.ndim > 2:
            raise ValueError(f"expected rows of text, not a {size_text(value)} array")
        return ["".join(row) for row in value]
    return [text(value)]


def char_matrix(rows: Sequence[str]) -> Array:
    """The strings as rows of characters, padded with blanks."""
    width = max(map(len, rows), default=0)
    return np.array([list(row.ljust(width)) for row in rows], "U1").reshape(len(rows), width)


def choice(value: Any, *known: str) -> str:
    """An option string, in lower case, that must be one of the `known`."""
    if (word := text(value, "the option").lower()) not in known:
        options = ", ".join(repr(option) for option in known if option)
        raise ValueError(f"unknown option {word!r}; the options are: {options}")
    return word


def pairs(arguments: Sequence[Any]) -> list[tuple[str, Any]]:
    """Arguments that alternate between a name and its value."""
    if len(arguments) % 2:
        raise ValueError("names and values must come in pairs")
    return [(text(arguments[k], "a name"), arguments[k + 1]) for k in range(0, len(arguments), 2)]


def cell_of(items: Sequence[Any], shape: tuple[int, ...] = (1, -1)) -> Array:
    """A cell array that is filled with the `items` column after column."""
    return np.fromiter(map(tidy, items), object, len(items)).reshape(shape, order="F")


def map_cell(function: Callable[[Any], Any], cells: Array) -> Array:
    """The cell array of the function's values."""
    return cell_of([function(item) for item in flat(cells)], cells.shape)


def shape_of(value: Any) -> tuple[int, ...]:
    """MATLAB's size of any value. An array of models has their outputs and inputs first."""
    if isinstance(value, ModelArray):
        return (*(value.flat[0].shape if value.size else (0, 0)), *value.shape)
    if isinstance(value, str | list | tuple | np.ndarray):
        return entries(value).shape
    return (1, 1) if isinstance(value, Struct) else getattr(value, "shape", ()) or (1, 1)


def size_text(value: Any) -> str:
    """The size as MATLAB's messages word it: ``2-by-3``."""
    return "-by-".join(map(str, shape_of(value)))


def is_empty(value: Any) -> bool:
    """Whether `value` has no entries, or is an argument that was left out."""
    return value is None or 0 in shape_of(value)


def new_shape(sizes: Sequence[Any]) -> tuple[int, ...]:
    """The shape that ``zeros`` and its kin are given: nothing, ``n``, ``m,n,…`` or ``[m n …]``."""
    if len(sizes) == 1:
        sizes = list(vector(sizes[0], "the size")) or [0]
    shape = tuple(max(whole_number(n, "a size"), 0) for n in sizes or [1])
    shape = shape * 2 if len(shape) == 1 else shape
    check_size(*shape)
    return shape


def with_dimensions(A: Array, count: int) -> Array:
    """A with dimensions of length 1 appended, until it has `count`."""
    return A.reshape(A.shape + (1,) * (count - A.ndim))


def along(A: Array, dim: Any) -> tuple[Array, int]:
    """A and the axis for MATLAB's `dim`: by default the first whose length is not 1."""
    if dim is None:
        return A, next((k for k, n in enumerate(A.shape) if n != 1), 0)
    if isinstance(dim, str) and choice(dim, "all"):
        return flat(A)[:, None], 0
    if not 1 <= (number := whole_number(dim, "the dimension")) <= 32:
        raise ValueError(f"a dimension lies between 1 and 32, and {number} does not")
    return with_dimensions(A, number), number - 1


def expanded(*arrays: Array) -> tuple[Array, ...]:
    """Arrays of one size, by MATLAB's implicit expansion."""
    count = max(A.ndim for A in arrays)
    try:
        return np.broadcast_arrays(*(with_dimensions(A, count) for A in arrays))
    except ValueError:
        raise ValueError(f"sizes do not match: {' and '.join(map(size_text, arrays))}") from None
