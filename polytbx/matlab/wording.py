"""Why a name is not supported, and what Python's errors mean in the terms of a script."""

import difflib
import re
from collections.abc import Callable, Iterable

from polytbx.macros.missing import MISSING
from polytbx.matlab.names import commands, matlab_name

REFUSED = {
    **dict.fromkeys(("system", "dos", "unix", "perl", "winopen"), "runs no shell commands"),
    **dict.fromkeys(("delete", "rmdir", "movefile", "recycle"), "deletes no files"),
}

_ELSEWHERE = {
    "the Symbolic Toolbox": "syms sym vpa laplace ilaplace ztrans iztrans partfrac subs solve "
    "simplify pretty sym2poly poly2sym",
    "Simulink": "sim open_system load_system set_param get_param linmod simulink",
    "MATLAB's other classes": "containers table timetable datetime categorical inputParser single "
    "int8 int16 int32 int64 uint8 uint16 uint32 uint64",
    "MATLAB's dialogs": "inputdlg msgbox questdlg uiwait uigetfile uiputfile uicontrol waitbar",
}


def why_unknown(name: str, variables: Iterable[str] = ()) -> str:
    """The message for a name that is neither a command nor a variable."""
    if name in REFUSED:
        return f"{name} is refused: polytbx {REFUSED[name]}"
    if reason := MISSING.get(name):
        return f"{name} is a toolbox command that is not implemented yet: {reason}"
    for product, names in _ELSEWHERE.items():
        if name in names.split():
            return f"{name} belongs to {product}, which polytbx does not have"
    hint = ""
    for others in (commands(), variables):  # a variable is the likelier
        known = {other.lower(): other for other in others if other != name}
        if near := difflib.get_close_matches(name[:64].lower(), known, 1, 0.72):
            hint = f"; did you mean {known[near[0]]}?"
    return f"there is no function or variable {name}{hint}"


def describe(error: Exception, variables: Iterable[str] = ()) -> str:
    """The message of an error, with MATLAB's names and subscripts."""
    message = getattr(error, "message", None) or str(error) or type(error).__name__
    if isinstance(error, RecursionError):
        return "the calls are nested too deeply: is a recursion endless?"
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, NameError) and (name := re.search(r"(?:name|variable) '(\w+)'", message)):
        return why_unknown(matlab_name(name[1]), variables)
    for pattern, reword in _REWORDINGS.items():
        if found := re.match(pattern, message):
            return reword(*found.groups())
    return message


_REWORDINGS: dict[str, Callable[..., str]] = {
    r"index (\d+) is out of bounds for axis (\d) with size (\d+)": lambda k, axis, size: (
        f"index {int(k) + 1} is out of range: there are {size} {'columns' if int(axis) else 'rows'}"
    ),
    r"operands could not be broadcast together with shapes \((.*)\) \((.*)\)": lambda a, b: (
        f"sizes do not match: {a} and {b}".replace(",", "-by-")
    ),
    r"matmul: .*size (\d+) is different from (\d+)": lambda rows, columns: (
        f"sizes do not match: the left of * has {columns} column(s), the right {rows} row(s)"
    ),
    r"(\S+?)_?\(\) missing \d+ required positional arguments?: (.*)": (
        "not enough arguments: {} needs {}".format
    ),
    r"(\S+?)_?\(\) takes .*?(\d+) positional arguments? but (\d+)": (
        "too many arguments: {} takes {}, not {}".format
    ),
    r"'(?:Struct|Model)Array' object has no attribute '(\w+)'": (
        "this is an array: pick one element, as in x(k).{}".format
    ),
    r"'[\w.]+' object has no attribute '(\w+)'": "this is no struct: it has no field {}".format,
    r".*\bNoneType\b": lambda: (
        "a value is missing: an argument left out, or an output not assigned"
    ),
}
