"""Where each release of MATLAB, and Octave, keeps the data of ``tf``, ``zpk`` and ``ss``.

Every layout is brought to one: for each model a record of its matrices, its period and its delays,
under the names of today's properties.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.matfile.values import cell, entries, finite, inherited, is_cell, scalar
from polytbx.objects.containers import UnknownObject
from polytbx.objects.labels import DELAYS
from polytbx.objects.struct import Struct

MATRICES = {"tf": ("num", "den"), "zpk": ("z", "p", "k"), "ss": ("a", "b", "c", "d", "e")}

# The older names of properties, and Octave's.
_RENAMED = {
    "Td": "InputDelay",
    "ioDelay": "IODelay",
    "ioDelayMatrix": "IODelay",
    "tfvar": "Variable",
    "inname": "InputName",
    "outname": "OutputName",
    "stname": "StateName",
    "ingroup": "InputGroup",
    "outgroup": "OutputGroup",
    "name": "Name",
    "notes": "Notes",
    "userdata": "UserData",
}
_OCTAVE_STATIC = -2  # the period of a gain that goes with any


def properties(model: UnknownObject) -> Struct:
    """A model's own fields and those of its parent ``lti``, under today's names."""
    fields = inherited(model.fields, "lti")
    return Struct({_RENAMED.get(name, name.rstrip("_")): fields[name] for name in fields})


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
        return cell((_from_data(item.fields) for item in entries(data)), data.shape)
    if not (found := list(_from_handle(kind, data))):
        raise ValueError("its data are in a layout that is not known")
    return cell(map(_from_data, found), (len(found), 1))


def _from_data(data: Any) -> Struct:
    """From 2006 on, each model has an object for its data, with the delays in one struct."""
    delays = data["Delay"]
    record = Struct(vars(data), **{f"{name}Delay": delays[name] for name in delays})
    if count := np.size(vars(record).get("InternalDelay", ())):
        _close_delay_loop(record, count)
    return record


def _close_delay_loop(record: Struct, count: int) -> None:
    """The last inputs and outputs pass through the delays. Join them, as MATLAB's ``ssdata``."""
    a, b, c, d = (finite(record[name], name) for name in "abcd")
    n, M = len(a), np.block([[a, b], [c, d]])
    loop = np.linalg.solve(np.eye(count) - M[-count:, -count:], M[-count:, :-count])
    M = M[:-count, :-count] + M[:-count, -count:] @ loop
    vars(record).update(a=M[:n, :n], b=M[:n, n:], c=M[n:, :n], d=M[n:, n:])


def _from_octave(fields: Struct) -> Struct:
    """Each polynomial is an object."""
    period = scalar(fields["tsam"], "tsam")
    record = Struct(Ts=0.0 if period == _OCTAVE_STATIC else period)
    if np.any(vars(fields).get("inv")):
        record["Variable"] = "z^-1"
    for name in MATRICES["tf"] if "num" in fields else ():
        record[name] = cell((p["poly"] for p in entries(fields[name])), fields[name].shape)
    return record


def _from_flat(kind: str, fields: Struct) -> Array:
    """MATLAB 5 to 7.0: an array of models lies along further dimensions of each field."""
    shape = np.shape(fields["d" if kind == "ss" else MATRICES[kind][0]])[2:] or (1,)
    found = np.empty(shape, object)
    for at in np.ndindex(shape):
        found[at] = record = Struct({n: _page(fields[n], at) for n in DELAYS if n in fields})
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
