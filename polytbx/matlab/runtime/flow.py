"""What conditions, loops and the definitions of functions need beyond Python's own."""

import itertools
import math
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from polytbx.matlab.library import MException, error
from polytbx.matlab.library.shapes import folded
from polytbx.matlab.library.values import flat, is_cell, is_char, shape_of, size_text
from polytbx.matlab.runtime.assignment import copy
from polytbx.matlab.runtime.indexing import index
from polytbx.matlab.runtime.operators import colon, eq, progression, truths
from polytbx.matlab.wording import describe


class Quit(SystemExit):
    """``quit`` ends the session, where ``return``, a plain `SystemExit`, ends one script."""


def is_true(value: Any) -> bool:
    """Whether ``if value`` holds: there are entries, and none is zero."""
    if isinstance(value, bool):
        return value
    holds = truths(value)
    return bool(holds.size and holds.all())


def truth(value: Any) -> bool:
    """An operand of ``&&`` or ``||``, which must be a scalar."""
    if not isinstance(value, bool) and shape_of(value) != (1, 1):
        raise ValueError(f"&& and || need scalars, not a {size_text(value)} array")
    return is_true(value)


def matches(subject: Any, case: Any) -> bool:
    """Whether ``switch subject`` takes the branch ``case``."""
    if not is_char(subject) and shape_of(subject) != (1, 1):
        raise ValueError(f"switch needs a scalar or text, not a {size_text(subject)} array")
    if is_cell(case):
        return any(matches(subject, item) for item in flat(case))
    if is_char(subject) or is_char(case):
        return isinstance(subject, str) and isinstance(case, str) and subject == case
    return shape_of(case) == (1, 1) and is_true(eq(subject, case))


def columns(values: Any) -> Iterator[Any]:
    """The values of ``for x = values``."""
    _, count = folded(shape_of(values := copy(values)), 2)  # the loop may change the original
    return (index(values, ":", k) for k in range(1, count + 1))


def steps(*limits: Any) -> Iterator[Any]:
    """The values of ``for x = first:step:last``, one at a time."""
    if isinstance(limits[0], str):
        return columns(colon(*limits))
    first, step, last, length = progression(*limits)
    numbers = itertools.count() if math.isinf(length) else range(int(length))
    return (last if k == length - 1 else first + k * step for k in numbers)


def given(*arguments: Any) -> int:
    """``nargin``: how many of a function's arguments were passed."""
    return sum(argument is not None for argument in arguments)


def outputs(nargout: int, *values: Any) -> Any:
    """What a function returns: the first `nargout` values, as a tuple if there are several."""
    if nargout > len(values):
        raise TypeError(f"too many outputs: the function gives {len(values)}, not {nargout}")
    for number, value in enumerate(values[:nargout], 1):
        if value is None:
            raise ValueError(f"output {number} of the function was never assigned")
    return values[:nargout] if nargout > 1 else values[0] if values else None


def caught(exception: Exception) -> Any:
    """The ``MException`` of ``catch err``."""
    if hasattr(exception, "identifier"):
        return exception
    return MException(f"polytbx:{type(exception).__name__}", "%s", describe(exception))


def lasterr(*, nargout: int = 1) -> str:
    """``lasterr``: inside ``catch``, the message of the error."""
    handled = sys.exception()
    return describe(handled) if isinstance(handled, Exception) else ""


def nargchk(low: Any, high: Any, count: Any, *form: Any, nargout: int = 1) -> Any:
    """``nargchk(low,high,nargin)``: a message for ``error``, or ``[]`` if the count is right."""
    if low <= count <= high:
        return np.zeros((0, 0))
    return "Not enough input arguments." if count < low else "Too many input arguments."


def narginchk(low: Any, high: Any, count: Any, *, nargout: int = 0) -> None:
    """``narginchk(low,high)``: stop unless ``nargin`` lies between the two."""
    error(nargchk(low, high, count))


def nargoutchk(low: Any, high: Any, count: Any, *, nargout: int = 0) -> None:
    """``nargoutchk(low,high)``: stop unless ``nargout`` lies between the two."""
    if not low <= count <= high:
        error(f"{'Not enough' if count < low else 'Too many'} output arguments.")


def quit(status: Any = 0, *, nargout: int = 0) -> None:
    """``quit``, ``exit``: end the session."""
    raise Quit(0 if isinstance(status, str) else int(status))
