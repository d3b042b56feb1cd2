"""The checks that a function makes of its arguments."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.matlab.library.classes import isa, isreal
from polytbx.matlab.library.messages import RaisedError
from polytbx.matlab.library.shapes import (
    iscolumn,
    ismatrix,
    isrow,
    isscalar,
    isvector,
    ndims,
    numel,
)
from polytbx.matlab.library.values import (
    builtin,
    choice,
    class_name,
    flat,
    is_cell,
    is_empty,
    numeric,
    shape_of,
    text,
    texts,
    vector,
)

__all__ = ["validateattributes"]

_QUALITIES: dict[str, Callable[[Any], Any]] = {
    "2d": ismatrix, "scalar": isscalar, "vector": isvector, "row": isrow, "column": iscolumn,
    "real": isreal,
    "square": lambda x: shape_of(x) == shape_of(x)[:1] * 2,
    "nonempty": lambda x: not is_empty(x),
    "finite": lambda x: np.isfinite(numeric(x)),
    "nonnan": lambda x: ~np.isnan(numeric(x)),
    "integer": lambda x: numeric(x).real % 1 == 0,
    "binary": lambda x: np.isin(numeric(x), (0, 1)),
    "positive": lambda x: numeric(x).real > 0,
    "nonnegative": lambda x: numeric(x).real >= 0,
    "nonzero": lambda x: numeric(x) != 0,
}  # fmt: skip


def _bound(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda x, limit: compare(numeric(x).real, limit)


def _has_size(x: Any, size: Any) -> Any:
    wanted, shape = vector(size), shape_of(x)
    return len(wanted) == len(shape) and np.isnan(wanted) | (wanted == shape)


_MEASURES: dict[str, Callable[[Any, Any], Any]] = {
    "<": _bound(operator.lt), "<=": _bound(operator.le),
    ">": _bound(operator.gt), ">=": _bound(operator.ge),
    "size": _has_size,
    "numel": lambda x, n: numel(x) == n,
    "ndims": lambda x, n: ndims(x) == n,
    "nrows": lambda x, n: shape_of(x)[0] == n,
    "ncols": lambda x, n: shape_of(x)[1] == n,
}  # fmt: skip


@builtin
def validateattributes(x: Any, classes: Any, attributes: Any, *names: Any, nargout: int = 0) -> Any:
    """``validateattributes(x,classes,attributes[,function,name])``: stop unless x is like that."""
    name = text(names[1]) if len(names) > 1 else "input"
    if (allowed := texts(classes)) and not any(isa(x, kind) for kind in allowed):
        raise RaisedError(f"Expected {name} to be {' or '.join(allowed)}, not {class_name(x)}.")
    rest = list(flat(attributes)) if is_cell(attributes) else [attributes]
    while rest:
        word = choice(rest.pop(0), *_QUALITIES, *_MEASURES)
        if word in _QUALITIES and not np.all(_QUALITIES[word](x)):
            raise RaisedError(f"Expected {name} to be {word}.")
        if word in _MEASURES:
            if not rest:
                raise ValueError(f"the attribute {word!r} needs a value")
            if not np.all(_MEASURES[word](x, limit := rest.pop(0))):
                numbers = " ".join(f"{n:g}" for n in vector(limit))
                raise RaisedError(f"Expected {name} to satisfy {word} {numbers}.")
