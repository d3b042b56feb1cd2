"""What a statement without a semicolon prints."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from polytbx.matlab.library.values import (
    class_name,
    entries,
    is_cell,
    is_char,
    is_sparse,
    shape_of,
    size_text,
    texts,
    tidy,
)
from polytbx.matlab.runtime.strings import String
from polytbx.objects.containers import ModelArray, StructArray
from polytbx.objects.numbers import format_matrix
from polytbx.objects.settings import settings
from polytbx.objects.struct import Struct

Viewer = Callable[[str, Any], None]


def _print(name: str, value: Any) -> None:
    gap = "" if settings.compact else "\n"
    body = value_text(value, name) or "     ''"
    heading = "" if body.startswith(f"{name}(") else f"{name} =\n{gap}"
    print(f"{gap}{heading}{body}{gap}")


_viewers: list[Viewer] = [_print]


@contextmanager
def shown_to(viewer: Viewer) -> Iterator[None]:
    """Within the block, `viewer` gets each name and value in place of the screen."""
    _viewers.append(viewer)
    try:
        yield
    finally:
        _viewers.pop()


def show(names: str, value: Any) -> Any:
    """Display a value under its name, or a tuple under ``"x, y"``, and return it.

    ``_`` is not displayed, nor is None, which a command without a result gives.
    """
    labels = names.split(", ")
    for name, item in zip(labels, value if len(labels) > 1 else [value], strict=True):
        if name != "_" and item is not None:
            _viewers[-1](name, item)
    return value


def disp(value: Any, *, nargout: int = 0) -> None:
    """``disp(x)``: display a value without its name."""
    if isinstance(value, str):
        print(value)
    elif 0 not in shape_of(value):
        print(value_text(value))


def display(value: Any, name: str = "ans", *, nargout: int = 0) -> None:
    """``display(x)``: display a value as a statement without a semicolon does; text as it is."""
    if isinstance(value, str) and name == "ans":
        print(value)
    else:
        show(name, value)


def value_text(value: Any, name: str = "") -> str:
    """The lines under ``x =``."""
    value = value if isinstance(value, String) else tidy(value)
    if isinstance(value, String):
        return f'    "{value}"'
    if is_char(value):
        return "\n".join(texts(value))
    if isinstance(value, Struct):
        return _struct_text(value)
    if isinstance(value, StructArray):
        names = value.flat[0] if value.size else value.fields_if_empty
        return "\n    ".join([f"{_size(value)} struct array with fields:", *names])
    if isinstance(value, ModelArray):
        return f"  {_summary(value)}"
    if is_cell(value):
        return _cell_text(value)
    if is_sparse(value) or isinstance(value, np.ndarray | int | float | complex):
        return format_matrix(entries(value), name)
    return f"    {value}" if class_name(value) == "function_handle" else str(value)


def _size(value: Any) -> str:
    return "x".join(map(str, shape_of(value)))


def _summary(value: Any) -> str:
    """A value on one short line."""
    value, kind = tidy(value), class_name(value)
    if isinstance(value, str):
        return f"'{value}'"
    if kind in ("double", "logical") and not is_sparse(value):
        if shape_of(value) == (0, 0):
            return "[]"
        if shape_of(value)[:-1] == (1,) and 0 < np.size(value) <= 10:
            numbers = [" ".join(format_matrix(x).split()) for x in np.ravel(value)]
            return f"[{' '.join(numbers)}]"
    return str(value) if kind == "function_handle" else f"[{_size(value)} {kind}]"


def _struct_text(struct: Struct) -> str:
    width = max(map(len, struct), default=0) + 4
    lines = []
    for name, value in vars(struct).items():
        is_number = class_name(value) in ("double", "logical") and shape_of(value) == (1, 1)
        lines.append(f"{name:>{width}}: {_summary(value)[1:-1] if is_number else _summary(value)}")
    return "\n".join(lines) or "1x1 struct array with no fields."


def _cell_text(cells: Any) -> str:
    if not cells.size:
        return "     {}" if cells.shape == (0, 0) else f"   Empty cell array: {size_text(cells)}"
    if cells.ndim > 2:
        return f"    {_summary(cells)}"
    table = [[_cell_entry(item) for item in row] for row in cells]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    rows = ("".join(f"    {x:<{n}}" for x, n in zip(row, widths, strict=True)) for row in table)
    return "\n".join(row.rstrip() for row in rows)


def _cell_entry(value: Any) -> str:
    if is_cell(value):
        return f"{{{_size(value)} cell}}"
    if not isinstance(value, str) and shape_of(value) not in ((0, 0), (1, 1)):
        return f"[{_size(value)} {class_name(value)}]"
    return _summary(value)
