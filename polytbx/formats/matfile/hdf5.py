"""Version 7.3, which is HDF5: checked here and decoded by mat-io, both in the worker."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from polytbx.formats.matfile import opaque, worker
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
    opaque.require_decoder(f"{path} is in version 7.3")
    return worker.call(_read, path.absolute(), wanted, max_bytes)


def _read(path: Path, wanted: Callable[[str], bool], max_bytes: int) -> dict[str, Any]:
    import h5py
    import matio  # noqa: F401, so that importing it is not timed

    survey, classes = _Survey(), {}
    worker.allow_time()
    with decoding("the file is truncated, or its HDF5 structure"), h5py.File(path, "r") as file:
        for name in file:
            if name == _SUBSYSTEM:
                survey.walk(_member(file, name), Budget("", max_bytes))
            elif not name.startswith("#") and wanted(name):
                classes[name] = survey.walk(_member(file, name), Budget(name, max_bytes))
    return opaque.decode(path, classes, survey.size, survey.values) if classes else {}


class _Survey:
    """A walk that charges for all that mat-io will read, and counts it."""

    def __init__(self) -> None:
        self.size = self.values = 0
        self.containers: set[int] = set()

    def walk(self, node: Any, budget: Budget, depth: int = 0) -> str:
        """Check all under `node`, and return the class of some object there, or ""."""
        check_depth(depth)
        worker.allow_time()
        budget.charge(VALUE_BYTES if depth else 0)
        self.values += 1
        attributes = dict(node.attrs)
        kind = attributes.get("MATLAB_class", b"")
        kind = kind.decode() if isinstance(kind, bytes) else str(kind)
        if hasattr(node, "dtype"):
            self._charge(node, kind, bool(attributes.get("MATLAB_empty")), budget)
        children = self._children(node)
        found = max((self.walk(child, budget, depth + 1) for child in children), default="")
        return found if kind in _PLAIN else kind

    def _children(self, node: Any) -> Any:
        """MATLAB stores a container once for each use; sharing would let a few fill any memory."""
        import h5py

        is_group = isinstance(node, h5py.Group)
        if not is_group and not h5py.check_ref_dtype(node.dtype):
            return ()
        if (address := h5py.h5o.get_info(node.id).addr) in self.containers:
            raise MatFileError(f"the file is damaged: {node.name} contains itself, or is shared")
        self.containers.add(address)
        if is_group:
            return (_member(node, name) for name in node)
        return (node.file[reference] for reference in node[()].flat)

    def _charge(self, dataset: Any, kind: str, empty: bool, budget: Budget) -> None:
        name = budget.name or "the table of objects"
        if dataset.external or dataset.is_virtual:
            raise MatFileError(f"{name} keeps its data in another file, which is not followed")
        if dataset.nbytes > MAX_COMPRESSION * (held := dataset.id.get_storage_size()):
            raise truncated(name, dataset.nbytes, held)
        budget.charge(dataset.nbytes * (2 if kind == "char" else 1))
        self.size += dataset.nbytes
        worker.allow_time(dataset.nbytes)
        if empty:
            # The data are the dimensions. Only a struct without fields is empty yet has entries.
            count = math.prod(dataset[()].ravel().tolist())
            if count and kind in _PLAIN - {"struct"}:
                raise truncated(name, 8 * count, 0)
            budget.charge(VALUE_BYTES * count)
            self.size += VALUE_BYTES * count


def _member(group: Any, name: str) -> Any:
    import h5py

    if not isinstance(group.get(name, getlink=True), h5py.HardLink):
        raise MatFileError(f"{name} is a link, which is not followed")
    return group[name]
