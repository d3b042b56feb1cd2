"""``tf``, ``zpk`` and ``ss``: read from MATLAB's and Octave's objects, and saved as structs.

Only MATLAB can write its classdef objects, hence the struct. Files hold it for ever: a change to
its meaning needs a new `FORMAT`, and the old ones must still be read.
"""

from contextlib import suppress
from typing import Any

import numpy as np

from polytbx.core.errors import warn
from polytbx.core.types import Array
from polytbx.formats.matfile import layouts
from polytbx.formats.matfile.limits import Budget
from polytbx.formats.matfile.values import cell, entries, has, is_cell, is_sparse, scalar
from polytbx.objects import labels
from polytbx.objects.containers import ModelArray, UnknownObject
from polytbx.objects.model import Model
from polytbx.objects.state_space import StateSpace
from polytbx.objects.struct import Struct
from polytbx.objects.transfer import TransferFunction, ZeroPoleGain
from polytbx.objects.variable import UNSPECIFIED, model_variable

FORMAT = 1

CLASSES: dict[str, type[Model[Any]]] = {
    "tf": TransferFunction,
    "zpk": ZeroPoleGain,
    "ss": StateSpace,
}

_OFFSETS = ("dx0", "x0", "u0", "y0")
_DESCRIPTIONS = ("Variable", *(name for name in labels.NAMES if name not in labels.DELAYS))


def read(stored: UnknownObject, budget: Budget) -> Model[Any] | ModelArray:
    """Our model, or array of models, for one of MATLAB's or Octave's."""
    kind, shared = stored.classname, layouts.properties(stored)
    records = layouts.records(kind, shared)
    found = [_model(kind, Struct(vars(shared), **vars(x)), budget) for x in entries(records)]
    return found[0] if len(found) == 1 else cell(found, records.shape).view(ModelArray)


def is_saved(value: Any) -> bool:
    """Whether `value` is the struct that stands for a model."""
    return isinstance(value, Struct) and "polytbx_model" in value and "polytbx_format" in value


def read_saved(fields: Struct, budget: Budget) -> Model[Any] | ModelArray:
    """The model, or array of models, that was `saved` as this struct."""
    if (version := scalar(fields["polytbx_format"], "polytbx_format")) != FORMAT:
        raise ValueError(f"it is in format {version:g}, which needs a newer polytbx")
    if (kind := fields["polytbx_model"]) in CLASSES:
        return _model(kind, fields, budget)
    models = fields["models"]
    if kind != "array" or not all(isinstance(model, Model) for model in models.flat):
        raise ValueError("it is neither a model nor an array of models")
    return np.asarray(models).view(ModelArray)


def saved(model: Model[Any] | ModelArray) -> Struct:
    """The struct that stands for a model. Properties that were never set are left out."""
    if isinstance(model, ModelArray):
        return Struct(polytbx_model="array", polytbx_format=FORMAT, models=np.asarray(model))
    fields = Struct(polytbx_model=model.kind, polytbx_format=FORMAT)
    for name, part in zip(layouts.MATRICES[model.kind], model.parts, strict=True):
        fields[name] = model.part(part)
    own = {name: model.labels[name] for name in labels.NAMES if name in model.labels}
    user = {} if model.user is None else {"UserData": model.user}
    return Struct(vars(fields), Ts=model.Ts, Variable=model.Variable, **own, **user)


def _model(kind: str, fields: Struct, budget: Budget) -> Model[Any]:
    """One model from its matrices, its period and whichever other properties it has."""
    parts = [fields[name] for name in layouts.MATRICES[kind]]
    budget.charge(sum(map(_full_size, parts)))
    period = scalar(fields["Ts"], "Ts") if np.size(fields["Ts"]) else UNSPECIFIED
    model = CLASSES[kind].from_parts(parts, model_variable(period))
    for name in (*labels.DELAYS, "UserData"):
        if has(fields, name):
            model = model.assigned(name, fields[name])
    for name in _DESCRIPTIONS:
        if has(fields, name) and not (name == "Variable" and str(fields[name]) == model.var):
            with suppress(ValueError, TypeError):  # an odd label is no reason to lose the model
                model = model.assigned(name, fields[name])
    if any(has(fields, name) and np.any(fields[name]) for name in _OFFSETS):
        warn(f"a model in {budget.name} has offsets (dx0, x0, u0, y0), which are not kept")
    return model


def _full_size(part: Array) -> int:
    """The bytes that a sparse matrix takes in full, or polynomials once they have one length."""
    if is_sparse(part):
        return 8 * int(part.shape[0]) * int(part.shape[1])
    return 8 * part.size * max(map(np.size, part.flat), default=0) if is_cell(part) else 0
