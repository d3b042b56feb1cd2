"""The properties of a model that are not its data: delays, names, groups and notes."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.objects.struct import Struct

DELAYS = ("InputDelay", "OutputDelay", "IODelay", "InternalDelay")

CHANNELS = ("InputName", "OutputName", "InputUnit", "OutputUnit")

_DEFAULTS = {
    "InputGroup": Struct(),
    "OutputGroup": Struct(),
    "StateName": np.empty((0, 1), object),
    "TimeUnit": "seconds",
    "Name": "",
    "Notes": "",
}

NAMES = (*DELAYS, *CHANNELS, *_DEFAULTS)

_OLD_NAMES = {"iodelaymatrix": "IODelay", "n": "Numerator", "y": "OutputName"}


def full_name(name: str, known: Sequence[str], kind: str) -> str:
    """The property that `name` stands for, as in MATLAB: in any case, and by a unique prefix."""
    short = _OLD_NAMES.get(name.lower(), name).lower()
    found = [full for full in known if full.lower() == short]
    found = found or [full for full in known if len(short) > 1 and full.lower().startswith(short)]
    if len(found) != 1:
        raise AttributeError(f"a {kind} has no property {name!r}; it has {', '.join(known)}")
    return found[0]


def value_of(name: str, labels: Mapping[str, Any], shape: tuple[int, int]) -> Any:
    """A property of a model of this shape, or its default."""
    if name in labels:
        return deepcopy(labels[name])
    if name in DELAYS:
        return np.zeros(_shape_of(name, shape))
    if name in CHANNELS:
        return np.full(_shape_of(name, shape), "", object)
    return deepcopy(_DEFAULTS[name])


def checked(name: str, value: Any, shape: tuple[int, int], discrete: bool) -> Any:
    """`value` as the property holds it."""
    if name in DELAYS:
        return _delay(name, np.array(value, ndmin=1), _shape_of(name, shape), discrete)
    if name in CHANNELS:
        count = _shape_of(name, shape)[0]
        if isinstance(value, str):
            numbered = count > 1 and value and name.endswith("Name")
            value = [f"{value}({k + 1})" if numbered else value for k in range(count)]
        if np.size(value) not in (0, count):
            raise ValueError(f"{name} needs {count} name(s), not {np.size(value)}")
        return _column(value if np.size(value) else [""] * count)
    if name.endswith("Group"):
        if not isinstance(value, Mapping | Struct) and np.size(value):
            raise TypeError(f"{name} must be a struct of channel numbers")
        return Struct({key: value[key] for key in value})
    if name == "StateName":
        return _column(value)
    if name != "Notes" and not isinstance(value, str):
        raise TypeError(f"{name} must be text")
    return value


def selected(labels: Mapping[str, Any], rows: Array, columns: Array) -> dict[str, Any]:
    """The labels of a submatrix."""
    result = dict(labels)
    for name, value in labels.items():
        kept = columns if name.startswith("Input") else rows
        if name == "IODelay":
            result[name] = value[rows[:, None], columns]
        elif name.endswith("Group"):
            groups = {key: np.flatnonzero(np.isin(kept + 1, value[key])) for key in value}
            result[name] = Struct({key: at[None] + 1.0 for key, at in groups.items() if at.size})
        elif name.startswith(("Input", "Output")):
            result[name] = value[kept]
    return result


def without_states(labels: Mapping[str, Any]) -> dict[str, Any]:
    """The labels that hold for any realization."""
    return {name: value for name, value in labels.items() if name != "StateName"}


def channels(labels: Mapping[str, Any], side: str, names: Sequence[str]) -> list[int]:
    """The positions of the inputs or outputs that have these names, or are in these groups."""
    groups, known = labels.get(f"{side}Group", ()), np.ravel(labels.get(f"{side}Name", ()))
    positions: list[int] = []
    for name in names:
        found = np.ravel(groups[name]) - 1 if name in groups else np.flatnonzero(known == name)
        if not len(found):
            raise IndexError(f"no {side.lower()} and no group is called {name!r}")
        positions += found.astype(int).tolist()
    return positions


def _shape_of(name: str, shape: tuple[int, int]) -> tuple[int, int]:
    if name in ("IODelay", "InternalDelay"):
        return shape if name == "IODelay" else (0, 1)
    return shape[name.startswith("Input")], 1


def _delay(name: str, delay: Array, shape: tuple[int, int], discrete: bool) -> Array:
    if delay.dtype.kind not in "biuf" or not (np.isfinite(delay) & (delay >= 0)).all():
        raise ValueError(f"{name} must hold finite numbers that are not negative")
    if discrete and (delay % 1).any():
        raise ValueError(f"in discrete time, {name} must be a whole number of samples")
    if name == "InternalDelay":
        return delay.reshape(-1, 1).astype(float)
    if delay.size <= 1:
        return np.full(shape, float(delay.sum()))
    if delay.shape != shape and not (1 in shape and delay.size == max(delay.shape) == max(shape)):
        raise ValueError("{} must be a scalar or {}-by-{}".format(name, *shape))
    return delay.reshape(shape).astype(float)


def _column(names: Any) -> Array:
    texts = [str(name) if np.size(name) else "" for name in np.ravel(names)]
    return np.array(texts, object).reshape(-1, 1)
