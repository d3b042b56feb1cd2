"""Tests of class and equality, and conversions between classes."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.matlab.library.values import (
    builtin,
    class_name,
    entries,
    flat,
    is_cell,
    is_char,
    is_object,
    is_sparse,
    named,
    numeric,
    real_array,
    shape_of,
    text,
)

__all__ = [
    "class_", "isa", "isnumeric", "isfloat", "islogical", "ischar", "isstr", "isstring", "iscell",
    "iscellstr", "isstruct", "isobject", "issparse", "isreal", "isvarname", "double", "logical",
    "full", "isequal", "isequaln",
]  # fmt: skip

_MODELS = ("tf", "zpk", "ss")
_FAMILIES = {
    "numeric": ("double",),
    "float": ("double",),
    "frac": ("ldf", "rdf", "mdf", "sdf"),
    "lti": _MODELS,
    "numlti": _MODELS,
    "DynamicSystem": _MODELS,
}


@builtin
def class_(x: Any, *, nargout: int = 1) -> Any:
    """``class(x)``: the name of the class."""
    return class_name(x)


@builtin
def isa(x: Any, name: Any, *, nargout: int = 1) -> Any:
    """``isa(x,name)``: whether x is of this class, or of a family: 'numeric', 'frac', 'lti'."""
    return class_name(x) in _FAMILIES.get(text(name), (name,))


def _test(name: str, test: Callable[[Any], Any], meaning: str) -> Callable[..., Any]:
    def command(x: Any, *, nargout: int = 1) -> Any:
        return bool(test(x))

    return named(command, name, f"``{name}(x)``: whether x is {meaning}.")


def _is_array(x: Any) -> bool:
    return class_name(x) in ("double", "logical", "char")


isnumeric = _test("isnumeric", lambda x: isa(x, "double"), "an array of numbers")
isfloat = _test("isfloat", lambda x: isa(x, "double"), "an array of floating-point numbers")
islogical = _test("islogical", lambda x: isa(x, "logical"), "an array of truth values")
ischar = _test("ischar", is_char, "an array of characters")
isstr = _test("isstr", is_char, "an array of characters")
isstring = _test("isstring", lambda x: isa(x, "string"), "a string object; text never is")
iscell = _test("iscell", is_cell, "a cell array")
iscellstr = _test("iscellstr", lambda x: is_cell(x) and all(map(is_char, x.flat)), "a cell of text")
isstruct = _test("isstruct", lambda x: isa(x, "struct"), "a struct or an array of them")
isobject = _test("isobject", is_object, "a polynomial, a fraction or a model")
issparse = _test("issparse", is_sparse, "a sparse matrix")
isreal = _test(
    "isreal", lambda x: _is_array(x) and np.isrealobj(numeric(x)), "an array that is not complex"
)
isvarname = _test(
    "isvarname",
    lambda x: isinstance(x, str) and re.fullmatch(r"[A-Za-z]\w{,62}", x, re.ASCII),
    "a valid name",
)


@builtin
def double(x: Any, *, nargout: int = 1) -> Any:
    """``double(x)``: numbers from truth values or characters."""
    return numeric(x)


@builtin
def logical(x: Any, *, nargout: int = 1) -> Any:
    """``logical(x)``: true where x is not zero."""
    if np.isnan(x := real_array(x)).any():
        raise ValueError("NaN is neither true nor false")
    return x != 0


@builtin
def full(x: Any, *, nargout: int = 1) -> Any:
    """``full(A)``: a sparse matrix as an ordinary one."""
    return entries(x) if is_sparse(x) else x


def _equal(a: Any, b: Any, equal_nan: bool) -> bool:
    if shape_of(a) != shape_of(b):
        return False
    if is_object(a) or is_object(b):
        return all(is_object(x) or _is_array(x) for x in (a, b)) and bool(np.all(a == b))
    if _is_array(a) and _is_array(b):
        return np.array_equal(numeric(a), numeric(b), equal_nan)
    if class_name(a) != class_name(b):
        return False
    if isinstance(a, np.ndarray):
        return all(_equal(x, y, equal_nan) for x, y in zip(flat(a), flat(entries(b)), strict=True))
    if class_name(a) == "struct":
        return set(a) == set(b) and all(_equal(a[name], b[name], equal_nan) for name in a)
    return bool(a == b)


@builtin
def isequal(a: Any, b: Any, *more: Any, nargout: int = 1) -> Any:
    """``isequal(A,B,…)``: whether all have the same size and content."""
    return all(_equal(a, other, False) for other in (b, *more))


@builtin
def isequaln(a: Any, b: Any, *more: Any, nargout: int = 1) -> Any:
    """``isequaln(A,B,…)``: as ``isequal``, with NaN equal to NaN."""
    return all(_equal(a, other, True) for other in (b, *more))
