"""What numpy reports from deep inside a command, said in terms that its user can act on."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.errors import AccuracyWarning, warn
from polytbx.formats.packed import is_packed
from polytbx.objects.base import MatrixObject

OUT_OF_RANGE = "its numbers exceed the floating-point range; rescale the gains or time"


def guarded(
    function: Callable[..., Any], arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> Any:
    """Call a command's function, and watch for arithmetic faults that it did not expect.

    Whatever fails after one is put down to it. A finite result is delivered, with a warning.
    """
    faults: list[str] = []
    try:
        with np.errstate(all="call", under="ignore", call=lambda kind, _: faults.append(kind)):
            result = function(*arguments, **keywords)
    except (ValueError, ArithmeticError, IndexError) as error:
        if faults:
            raise OverflowError(f"{function.__name__} fails: {OUT_OF_RANGE}") from error
        if "inhomogeneous shape" in str(error):
            raise ValueError("an argument is a list with rows of different lengths") from error
        raise
    if faults:
        if not _is_finite(result):
            raise OverflowError(f"{function.__name__} fails: {OUT_OF_RANGE}")
        warn(f"{function.__name__} may be inaccurate: {OUT_OF_RANGE}", AccuracyWarning)
    return result


def _is_finite(value: Any) -> bool:
    if isinstance(value, MatrixObject):
        return _is_finite(value.data)
    if isinstance(value, tuple):
        return all(map(_is_finite, value))
    if is_packed(value):
        value = value[:-1, :-1]
    if isinstance(value, np.ndarray | float | complex) and np.result_type(value).kind in "fc":
        return bool(np.isfinite(value).all())
    return True
