"""Where each release of MATLAB, and Octave, keeps the data of ``tf``, ``zpk`` and ``ss``.

Every layout is brought to that of today's MATLAB: for each model a record with its matrices, its
``Ts`` and its ``Delay``.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.matfile.values import cell, entries, finite, is_cell, scalar
from polytbx.objects.containers import UnknownObject
from polytbx.objects.struct import Struct

MATRICES = {"tf": ("num", "den"), "zpk": ("z", "p", "k"), "ss": ("a", "b", "c", "d", "e")}

_DELAYS = {
    "Input": ("InputDelay", "Td"),
    "Output": ("OutputDelay",),
    "IO": ("ioDelay", "ioDelayMatrix"),
}
_OCTAVE_STATIC = -2  # the period of a gain that goes with any


def properties(model: UnknownObject) -> Struct:
    """A model's own fields and those of its parent ``lti``, without trailing underscores."""
    own = vars(model.fields)
    parent = own.get("lti", Struct())
    inherited = vars(parent.fields if isinstance(parent, UnknownObject) else parent)
    return Struct({name.rstrip("_"): value for name, value in (inherited | own).items()})


def records(kind: str, fields: Struct) -> Array:
    """The records of a model with these `properties`, shaped as its array of models."""
    if "tsam" in fields:
        return cell([_from_octave(fields)], (1, 1))
    if "Data" not in fields:
        return _from_flat(kind, fields)
    data = fields["Data"]
    if isinstance(data, UnknownObject):
        data = data["data"] if "data" in data.fields else cell([data], (1, 1))
    if not is_cell(data):
        raise ValueError("its data cannot be decoded")
    if all(isinstance(item, UnknownObject) for item in data.flat):
        return cell((item.fields for item in entries(data)), data.shape)
    if not (found := list(_from_handle(kind, data))):
        raise ValueError("its data are in a layout that is not known")
    return cell(found, (len(found), 1))


def _from_octave(fields: Struct) -> Struct:
    """Each polynomial is an object."""
    period = scalar(fields["tsam"], "tsam")
    record = Struct(vars(fields), Ts=0.0 if period == _OCTAVE_STATIC else period, Delay=Struct())
    for name in MATRICES["tf"] if "num" in fields else ():
        record[name] = cell((p["poly"] for p in entries(fields[name])), fields[name].shape)
    return record


def _from_flat(kind: str, fields: Struct) -> Array:
    """MATLAB 5 to 7.0: an array of models lies along further dimensions of each field."""
    shape = np.shape(fields["d" if kind == "ss" else MATRICES[kind][0]])[2:] or (1,)
    stored = {new: fields[old] for new, olds in _DELAYS.items() for old in olds if old in fields}
    found = np.empty(shape, object)
    for at in np.ndindex(shape):
        delay = Struct({name: _page(value, at) for name, value in stored.items()})
        found[at] = record = Struct(Ts=fields["Ts"], Delay=delay)
        for name in MATRICES[kind]:
            value = vars(fields).get(name, np.empty((0, 0)))
            by_model = kind == "ss" and is_cell(value)
            record[name] = value.reshape(shape)[at] if by_model else _page(value, at)
        if "Nx" in fields:  # the matrices are padded to the largest order
            n = int(np.resize(finite(fields["Nx"], "Nx"), shape)[at])
            record["a"], record["e"] = record.a[:n, :n], record.e[:n, :n]
            record["b"], record["c"] = record.b[:n], record.c[:, :n]
    return found if found.ndim > 1 else found[:, None]


def _page(value: Any, at: tuple[int, ...]) -> Any:
    """One model's matrix; a single matrix serves all."""
    return value[:, :, *at] if np.ndim(value) > 2 else value


def _from_handle(kind: str, data: Array) -> Iterator[Struct]:
    """Version 7 of the objects: a table of names, ids, then each model's values from ``Delay`` on.

    The order of an ss is known. The others are taken in the order of the names.
    """
    names, values = ["Delay", "Ts", *MATRICES[kind]], list(entries(data))
    table = _words(values[0])
    if kind != "ss" and set(names) <= set(table):
        names[2:] = sorted(names[2:], key=table.index)
    for k, value in enumerate(values):
        if isinstance(value, Struct) and "Input" in value:
            yield Struct(dict(zip(names, values[k:], strict=False)))
        elif is_cell(value) and value.size:
            yield from _from_handle(kind, value)


def _words(table: Any) -> list[str]:
    if is_cell(table):
        return [word for word in entries(table) if isinstance(word, str)]
    if isinstance(table, np.ndarray) and table.dtype == np.uint8:
        table = table.tobytes("F").decode("latin-1")
    return re.findall(r"\w+", table) if isinstance(table, str) else []
