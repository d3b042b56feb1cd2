"""A file's contents as text: what ``polytbx show`` prints."""

import contextlib
import math
import os
from collections.abc import Iterator
from typing import Any

import numpy as np

from polytbx.core.rational.factored import Factored
from polytbx.formats.matfile.limits import MAX_BYTES, MAX_DEPTH, MatFileError
from polytbx.formats.matfile.reading import read
from polytbx.formats.matfile.values import code_points, is_cell, is_sparse
from polytbx.formats.packed import is_packed, unpack
from polytbx.objects.base import MatrixObject
from polytbx.objects.containers import ModelArray, StructArray, UnknownObject
from polytbx.objects.model import Model
from polytbx.objects.numbers import format_matrix
from polytbx.objects.polynomial import Polynomial, PowerSum
from polytbx.objects.settings import settings
from polytbx.objects.struct import Struct

_IN_LISTING = 200  # the most coefficients that are printed unasked
_ON_REQUEST = 10**6

_CLASSES = {"float64": "double", "float32": "single", "bool": "logical", "str32": "char"}
_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), *range(127, 160))}
_CONTROLS |= dict.fromkeys(range(0xD800, 0xE000), "\ufffd")


def listing(
    path: str | os.PathLike[str], name: str | None = None, max_bytes: int = MAX_BYTES
) -> str:
    """A table of the variables, followed by the small polynomials; or the one called `name`.

    The name may go on into structs, as in ``design.plant``. A packed matrix is printed in s.
    """
    if name is not None:
        return "\n\n".join(_blocks(_lookup(path, name, max_bytes), name, set()))
    variables, kind = read(path, max_bytes=max_bytes)
    rows = [("Name", "Size", "Bytes", "Class", "Attributes")]
    blocks: list[str] = []
    for label, value in variables.items():
        size = f"{_bytes(value, set()):,}"
        rows.append((_safe(label), _size(value), size, _class(value), _attributes(value)))
        shown = _unpacked(value)
        is_polynomial = isinstance(shown, MatrixObject) and not isinstance(shown, Model)
        if is_polynomial and _count(shown) <= _IN_LISTING:
            blocks += _blocks(shown, label, set())
    return "\n\n".join([f"{path}: {kind}", _table(rows) if variables else "No variables.", *blocks])


def _lookup(path: str | os.PathLike[str], name: str, max_bytes: int) -> Any:
    variable, *fields = name.split(".")
    found = read(path, [variable], max_bytes).variables
    if variable not in found:
        names = _safe(", ".join(read(path, max_bytes=max_bytes).variables)) or "none"
        raise MatFileError(f"{path} has no variable {variable}; its variables are: {names}")
    value = found[variable]
    for field in fields:
        value = value.fields if isinstance(value, UnknownObject) else value
        if not isinstance(value, Struct) or field not in value:
            raise MatFileError(f"{path} has no {name}: there is no field {field}")
        value = value[field]
    return value


def _table(rows: list[tuple[str, str, str, str, str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    line = "  {:<{w[0]}}  {:<{w[1]}}  {:>{w[2]}}  {:<{w[3]}}  {}"
    return "\n".join(line.format(*row, w=widths).rstrip() for row in rows)


def _size(value: Any) -> str:
    if isinstance(value, UnknownObject):
        value = value.fields
    if isinstance(value, str):
        value = code_points(value)
    return "1x1" if isinstance(value, Struct) else "x".join(map(str, value.shape))


def _class(value: Any) -> str:
    if isinstance(value, ModelArray) and value.size:
        value = value.flat[0]
    if isinstance(value, MatrixObject):
        return value.kind
    if isinstance(value, UnknownObject):
        return _safe(value.classname)
    if isinstance(value, Struct | StructArray):
        return "struct"
    if isinstance(value, str):
        return "char"
    name = str(np.empty(0, value.dtype).real.dtype.name)
    return "cell" if is_cell(value) else _CLASSES.get(name, name)


def _attributes(value: Any) -> str:
    if isinstance(value, MatrixObject):
        degree = f", degree {value.deg}" if isinstance(value, PowerSum) and _count(value) else ""
        period = f", period {value.h:g}" if value.h > 0 else ""
        delay = ", time delay" if isinstance(value, Model) and value.has_delay else ""
        return f"in {value.var}{period}{degree}{delay}"
    if isinstance(value, ModelArray):
        return "array of models"
    if (shown := _unpacked(value)) is not value:
        return f"packed: {_size(shown)}, degree {shown.deg}"
    is_complex = (isinstance(value, np.ndarray) or is_sparse(value)) and value.dtype.kind == "c"
    return ", ".join(["sparse"] * is_sparse(value) + ["complex"] * is_complex)


def _unpacked(value: Any) -> Any:
    """A packed matrix as a ``pol``. Other data, which may end in NaN too, stay as they are."""
    if is_packed(value) and min(value.shape) > 1:
        with contextlib.suppress(ValueError):
            return Polynomial(unpack(value, ""))
    return value


def _bytes(value: Any, seen: set[int]) -> int:
    """The size of the data, with two bytes to a character as in MATLAB."""
    if isinstance(value, str):
        return 2 * len(value)
    if isinstance(value, MatrixObject):
        return sum(part.nbytes for part in _arrays(value.data))
    if is_sparse(value):
        return int(value.data.nbytes + 8 * (value.nnz + value.shape[1] + 1))
    if isinstance(value, np.ndarray) and not is_cell(value):
        return value.nbytes // (2 if value.dtype.kind == "U" else 1)
    if id(value) in seen:
        return 0
    seen.add(id(value))
    return sum(_bytes(member, seen) for _, member in _members(value))


def _arrays(data: Any) -> Iterator[Any]:
    """The numeric arrays in an object's core data."""
    if isinstance(data, tuple | list) or is_cell(data):
        for part in data:
            yield from _arrays(part)
    elif isinstance(data, np.ndarray):
        yield data
    elif isinstance(data, Factored):
        yield np.array([*data.zeros, *data.poles, data.gain])


def _count(value: Any) -> int:
    """How many numbers printing it takes."""
    if isinstance(value, MatrixObject):
        return sum(part.size for part in _arrays(value.data))
    return int(value.size)


def _members(value: Any) -> Iterator[tuple[str, Any]]:
    """What a container holds, each with the MATLAB subscript that reaches it."""
    if isinstance(value, UnknownObject):
        value = value.fields
    if isinstance(value, Struct):
        yield from ((f".{field}", value[field]) for field in value)
        return
    form = {StructArray: "({})", ModelArray: "(:,:,{})"}.get(type(value), "{{{}}}")
    for reverse in np.ndindex(value.shape[::-1]) if value.size else ():
        yield form.format(",".join(str(k + 1) for k in reverse[::-1])), value[reverse[::-1]]


def _blocks(value: Any, name: str, seen: set[int], depth: int = 0) -> Iterator[str]:
    """A block of text for each matrix in `value`. Objects may refer to each other in a circle."""
    label, summary = _safe(name), f"{_size(value)} {_class(value)}"
    if isinstance(value, str):
        yield f"{label} = '{_safe(value)}'"
    elif isinstance(value, Struct | UnknownObject) or is_cell(value):
        fresh = id(value) not in seen and depth < MAX_DEPTH
        seen.add(id(value))
        members = list(_members(value)) if fresh else []
        if isinstance(value, UnknownObject) or not members:
            yield f"{label} = {summary}"
        for subscript, member in members:
            yield from _blocks(member, name + subscript, seen, depth + 1)
    elif (count := _count(value)) > _ON_REQUEST:
        yield f"{label} = {summary}, not printed: it has over {_ON_REQUEST:,} numbers"
    else:
        yield f"{label} =\n{_body(_unpacked(value), label)}" if count else f"{label} = {summary}"


def _body(value: Any, label: str) -> str:
    if isinstance(value, MatrixObject):
        return "\n".join(f"    {_safe(line)}".rstrip() for line in _display(value).split("\n"))
    if is_sparse(value):
        entries = value.tocoo()
        triples = zip(entries.row + 1, entries.col + 1, entries.data.tolist(), strict=True)
        return "\n".join(f"    ({i},{j})  {x:.5g}" for i, j, x in triples)
    if value.dtype.kind == "U":
        rows = np.moveaxis(value, 1, -1).reshape(math.prod(value.shape) // value.shape[1], -1)
        return "\n".join(f"    '{_safe(''.join(row))}'" for row in rows)
    return format_matrix(value, label)


def _display(x: MatrixObject[Any]) -> str:
    """With five digits, where the toolbox's default style has two."""
    style, settings.polynomial_format = settings.polynomial_format, "symb"
    try:
        return str(x)
    finally:
        settings.polynomial_format = style


def _safe(text: str) -> str:
    """Text from a file, without the characters that would steer a terminal."""
    return text.translate(_CONTROLS)
