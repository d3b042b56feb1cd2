"""Version 7.3, which is HDF5: checked here, and decoded by mat-io."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from polytbx.formats.extras import require
from polytbx.formats.matfile import opaque
from polytbx.formats.matfile.limits import (
    MAX_COMPRESSION,
    VALUE_BYTES,
    Budget,
    MatFileError,
    check_depth,
    decoding,
    truncated,
)

_SUBSYSTEM = "#subsystem#"
_PLAIN = {"double", "single", "logical", "char", "cell", "struct", "canonical empty", ""}
_PLAIN |= {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}


def read(path: Path, wanted: Callable[[str], bool], max_bytes: int) -> dict[str, Any]:
    """The wanted variables."""
    h5py = require("h5py", "mat")
    classes = {}
    with decoding("the file is truncated, or its HDF5 structure"), h5py.File(path, "r") as file:
        for name in file:
            _refuse_link(h5py, file, name)
            if name == _SUBSYSTEM:
                _check(h5py, file[name], Budget("", max_bytes))
            elif not name.startswith("#") and wanted(name):
                classes[name] = _check(h5py, file[name], Budget(name, max_bytes))
    return opaque.read(path, classes) if classes else {}


def _check(h5py: Any, node: Any, budget: Budget, depth: int = 0) -> str:
    """Charge for all under `node`, and return the class of some object there, or ""."""
    check_depth(depth)
    budget.charge(VALUE_BYTES if depth else 0)
    kind = node.attrs.get("MATLAB_class", b"")
    kind = kind.decode() if isinstance(kind, bytes) else kind
    if isinstance(node, h5py.Group):
        for name in node:
            _refuse_link(h5py, node, name)
        children = node.values()
    else:
        _check_dataset(node, kind, budget)
        references = node[()].flat if h5py.check_ref_dtype(node.dtype) else ()
        children = (node.file[reference] for reference in references)
    classes = [_check(h5py, child, budget, depth + 1) for child in children]
    return max(classes, default="") if kind in _PLAIN else str(kind)


def _check_dataset(node: Any, kind: str, budget: Budget) -> None:
    if node.external or node.is_virtual:
        raise MatFileError(f"{node.name} keeps its data in another file, which is not followed")
    if node.nbytes > MAX_COMPRESSION * (held := node.id.get_storage_size()):
        raise truncated(budget.name or node.name, node.nbytes, held)
    budget.charge(node.nbytes * (2 if kind == "char" else 1))
    if node.attrs.get("MATLAB_empty", 0):
        # The data are the dimensions. Only a struct without fields can have entries and be empty.
        count = math.prod(node[()].ravel().tolist())
        if count and kind in _PLAIN - {"struct"}:
            raise truncated(budget.name or node.name, 8 * count, 0)
        budget.charge(VALUE_BYTES * count)


def _refuse_link(h5py: Any, group: Any, name: str) -> None:
    if not isinstance(group.get(name, getlink=True), h5py.HardLink):
        raise MatFileError(f"{name} is a link, which is not followed")
