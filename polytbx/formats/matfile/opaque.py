"""What only mat-io decodes: version 7.3, and the classdef objects of level 5."""

import math
import warnings
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from polytbx.core.errors import warn
from polytbx.core.types import Array
from polytbx.formats.extras import require
from polytbx.formats.matfile import worker
from polytbx.formats.matfile.limits import check_depth, decoding
from polytbx.formats.matfile.values import cell, entries, from_scipy, text
from polytbx.objects.containers import UnknownObject
from polytbx.objects.struct import Struct

_MISSING_STRING = 2**64 - 1


def require_decoder(reason: str) -> None:
    """Unless mat-io is installed, say why it is needed. Only the worker imports it."""
    try:
        if not find_spec("matio"):
            require("matio", "mat")
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"{reason}: {error}", name=error.name) from None


def decode(path: Path, classes: Mapping[str, str], size: int, values: int) -> dict[str, Any]:
    """In the worker: variables, each given with the class of an object in it, or "" for none.

    They hold so many bytes and values. An object that cannot be decoded is left without fields,
    so that the other variables load.
    """
    from matio.subsystem import MatSubsystem

    MatSubsystem.load_mcos_enumeration = _enumeration
    worker.allow_time(size, values)
    try:
        return _load(path, list(classes))
    except MemoryError:
        raise
    except Exception as error:
        if len(classes) > 1:
            return {n: decode(path, {n: kind}, size, values)[n] for n, kind in classes.items()}
        ((name, kind),) = classes.items()
        if not kind:
            with decoding(name):
                raise
        warn(f"{name} is left empty: its object of class {kind} cannot be decoded ({error})")
        return {name: UnknownObject(kind, Struct(), rebuildable=False)}


def _load(path: Path, names: list[str]) -> dict[str, Any]:
    from matio import load_from_mat

    with warnings.catch_warnings(record=True, action="always") as complaints:
        raw = load_from_mat(path, variable_names=list(names), raw_data=True, spmatrix=False)
    for complaint in complaints:
        message = str(complaint.message)
        if message.startswith("Unreadable variable"):
            raise ValueError(message)
        if message.startswith("Failed"):
            warn(f"{path.name}: {message}")
    convert = _Converter()
    return {name: convert(raw[name]) for name in names}


def _enumeration(subsystem: Any, metadata: Array, type_system: str) -> Any:
    """The members of an enumeration, by name.

    Asked for raw data, mat-io 1.0.2 fails on them, and loses the whole object that holds one.
    """
    from matio.utils.matclass import MatlabOpaque

    record = metadata[0, 0]
    names = [subsystem.mcos_names[k - 1] for k in entries(record["ValueNames"])]
    members = record["ValueIndices"]
    properties = {"names": cell((names[k] for k in entries(members)), members.shape)}
    return MatlabOpaque(properties, subsystem.get_classname(record["ClassName"].item()))


class _Converter:
    """mat-io's values as ours. Handle objects are shared, and may refer to each other."""

    def __init__(self) -> None:
        self.objects: dict[int, Any] = {}
        self.depth = 0

    def __call__(self, raw: Any) -> Any:
        check_depth(self.depth)
        self.depth += 1
        value = self._convert(raw)
        self.depth -= 1
        return value

    def _convert(self, raw: Any) -> Any:
        kind = type(raw).__name__
        if kind == "MatlabOpaque":
            return self.objects[id(raw)] if id(raw) in self.objects else self._object(raw)
        if kind == "MatlabOpaqueArray":
            raw = np.asarray(raw)
        elif kind == "MatlabOpaqueProperty":
            value = raw.item()
            return value if isinstance(value, str) else np.array([[value]], float)
        elif raw is None or kind == "MatlabCanonicalEmpty":
            return np.empty((0, 0))
        if isinstance(raw, str):
            return str(raw)
        if isinstance(raw, np.ndarray) and raw.dtype.kind == "U":
            return _characters(raw)
        return from_scipy(raw, self)

    def _object(self, raw: Any) -> Any:
        properties = raw.properties
        if isinstance(properties, dict) and raw.classname == "string" and "any" in properties:
            return _strings(properties["any"].ravel())
        if not isinstance(properties, dict):
            properties = {"data": properties} if isinstance(properties, np.ndarray) else {}
        result = self.objects[id(raw)] = UnknownObject(str(raw.classname), Struct(), False)
        for name, value in properties.items():
            result.fields[name] = self(value)
        return result


def _characters(rows: Array) -> str | Array:
    """mat-io gives a char array as its rows."""
    if not rows.size:
        return ""
    rows = np.atleast_1d(rows)
    if rows.shape == (1,):
        return str(rows[0])
    codes = np.ascontiguousarray(rows).reshape(*rows.shape, 1).view("U1")
    return text(np.moveaxis(codes, -1, 1))


def _strings(words: Array) -> str | Array:
    """A string as text, an array of them as a cell; a missing one is ``[]``.

    The words are a version, the number of dimensions, those, the lengths, and then UTF-16.
    """
    start = 2 + int(words[1])
    shape = words[2:start].tolist()
    stop = start + math.prod(shape)
    if stop > len(words):
        raise ValueError("an array of strings claims more than it holds")
    units, position = words[stop:].astype("<u8").tobytes(), 0
    strings: list[Any] = []
    for length in words[start:stop].tolist():
        if length == _MISSING_STRING:
            strings.append(np.empty((0, 0)))
        else:
            strings.append(units[position : position + 2 * length].decode("utf-16-le", "replace"))
            position += 2 * length
    return strings[0] if len(strings) == 1 else cell(strings, shape)
