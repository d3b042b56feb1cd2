"""Text in double quotes."""

from typing import Any

from polytbx.matlab.library import num2str
from polytbx.matlab.library.values import shape_of, text


class String(str):
    """A string scalar. ``+`` joins it and ``==`` compares it whole; elsewhere it is characters."""


def string(value: Any, *, nargout: int = 1) -> String:
    """``string(x)``: a text, a number or a truth value as a string."""
    if isinstance(value, bool):
        return String(str(value).lower())
    if not isinstance(value, str) and shape_of(value) != (1, 1):
        raise TypeError("arrays of strings are not supported: use a cell array of text")
    return String(value if isinstance(value, str) else num2str(value))


def strlength(words: Any, *, nargout: int = 1) -> int:
    """``strlength(text)``: the number of characters."""
    return len(text(words))
