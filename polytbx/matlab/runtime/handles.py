"""Function handles, and the commands that apply them."""

import functools
import inspect
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.matlab.library import fieldnames, struct2cell
from polytbx.matlab.library.values import (
    cell_of,
    class_name,
    entries,
    expanded,
    flat,
    is_cell,
    is_object,
    pairs,
    shape_of,
    size_text,
    text,
    texts,
    tidy,
)
from polytbx.matlab.runtime.concatenation import vertcat
from polytbx.matlab.runtime.evaluation import evaluate, find_function
from polytbx.matlab.runtime.flow import is_true
from polytbx.matlab.runtime.indexing import index
from polytbx.matlab.runtime.workspace import Workspace
from polytbx.objects.struct import Struct


class handle:
    """``@sin`` is ``handle(sin)``; ``@(x) 2*x`` is ``handle(lambda x: …, "@(x)2*x")``."""

    def __init__(self, function: Callable[..., Any], text: str = "") -> None:
        self._function = function
        self._text = text or f"@{function.__name__.removesuffix('_')}"

    @functools.cached_property
    def _counts_outputs(self) -> bool:
        return "nargout" in inspect.signature(self._function).parameters

    def __call__(self, *arguments: Any, nargout: int = 1) -> Any:
        if self._counts_outputs:
            return self._function(*arguments, nargout=nargout)
        if nargout > 1:
            raise TypeError(f"too many outputs: {self} gives 1, not {nargout}")
        return self._function(*arguments)

    def __repr__(self) -> str:
        return self._text


def as_handle(function: Any) -> handle:
    """A handle as it is, or the one for a function's name."""
    if isinstance(function, str):
        return handle(find_function(function), f"@{function}")
    if not callable(function) or is_object(function):
        raise TypeError(f"expected a function handle or a name, not a {class_name(function)}")
    return function if isinstance(function, handle) else handle(function, repr(function))


def feval(function: Any, *arguments: Any, nargout: int = 1) -> Any:
    """``feval(f,x,…)``: call a function handle, or a function by its name."""
    return as_handle(function)(*arguments, nargout=nargout)


def func2str(function: Any, *, nargout: int = 1) -> str:
    """``func2str(f)``: the name or the text of a function handle."""
    words = repr(as_handle(function))
    return words if words.startswith("@(") else words.removeprefix("@")


def str2func(words: Any, *, nargout: int = 1) -> Any:
    """``str2func('sin')``, ``str2func('@(x) 2*x')``: a function handle from text."""
    return evaluate(words, Workspace()) if text(words).startswith("@") else as_handle(text(words))


def inline(formula: Any, *names: Any, nargout: int = 1) -> Any:
    """``inline('a*x+1'[,'a','x'])``: a function of the names given, or else of those in it."""
    found = re.findall(r"(?<![\w.])[A-Za-z]\w*+(?!\s*\()", text(formula))
    free = sorted(set(found) - {"i", "j", "pi", "eps", "inf", "Inf", "nan", "NaN"})
    return str2func(f"@({','.join(map(text, names or free or ['x']))}){formula}")


def bsxfun(function: Any, a: Any, b: Any, *, nargout: int = 1) -> Any:
    """``bsxfun(f,A,B)``: f of A and B, expanded to one size."""
    return feval(function, *(tidy(A.copy()) for A in expanded(entries(a), entries(b))))


def cellfun(function: Any, *arguments: Any, nargout: int = 1) -> Any:
    """``cellfun(f,C,…[,'UniformOutput',false])``: f of the content of each cell."""
    cells, uniform = _split_options(arguments)
    if not all(map(is_cell, cells)):
        raise TypeError("cellfun works on cell arrays; arrayfun takes others")
    return _apply(function, cells, uniform, nargout)


def arrayfun(function: Any, *arguments: Any, nargout: int = 1) -> Any:
    """``arrayfun(f,A,…[,'UniformOutput',false])``: f of each entry."""
    arrays, uniform = _split_options(arguments)
    cells = [
        cell_of([index(A, k + 1) for k in range(np.prod(shape_of(A)))], shape_of(A)) for A in arrays
    ]
    return _apply(function, cells, uniform, nargout)


def structfun(function: Any, *arguments: Any, nargout: int = 1) -> Any:
    """``structfun(f,S[,'UniformOutput',false])``: f of each field."""
    (struct,), uniform = _split_options(arguments)
    result = _apply(function, [struct2cell(struct)], uniform, 1)
    if uniform:
        return result
    return Struct(dict(zip(texts(fieldnames(struct)), flat(result), strict=True)))


def _split_options(arguments: tuple[Any, ...]) -> tuple[tuple[Any, ...], bool]:
    """The arrays, and whether the results are uniform."""
    if not arguments:
        raise TypeError("there is no array to apply the function to")
    start = next(
        (k for k, word in enumerate(arguments[:-1]) if k and isinstance(word, str)), len(arguments)
    )
    uniform = True
    for name, value in pairs(arguments[start:]):
        if len(name) < 2 or not "uniformoutput".startswith(text(name).lower()):
            raise ValueError(f"unknown option {name!r}; the options are: 'UniformOutput'")
        uniform = is_true(value)
    return arguments[:start], uniform


def _apply(function: Any, cells: Any, uniform: bool, nargout: int) -> Any:
    function, shape = as_handle(function), cells[0].shape
    if any(other.shape != shape for other in cells):
        raise ValueError(f"sizes do not match: {' and '.join(map(size_text, cells))}")
    results = [function(*items, nargout=nargout) for items in zip(*map(flat, cells), strict=True)]
    if any(result is None for result in results):
        return None
    if nargout > 1:
        return tuple(_collect([row[k] for row in results], shape, uniform) for k in range(nargout))
    return _collect(results, shape, uniform)


def _collect(values: list[Any], shape: tuple[int, ...], uniform: bool) -> Any:
    if not uniform:
        return cell_of(values, shape)
    if any(shape_of(value) != (1, 1) or is_object(value) or is_cell(value) for value in values):
        raise ValueError("a result is not a plain scalar: add 'UniformOutput', false")
    return tidy(entries(vertcat(*values)).reshape(shape, order="F"))
