"""MATLAB's scalar struct."""

from collections.abc import Iterator, Mapping
from typing import Any


class Struct:
    """Named fields in order, read as ``x.f`` or ``x["f"]``.

    It has no public methods, which fields could collide with: ``vars(x)`` is the dict of fields.

    Examples
    --------
    >>> info = Struct(nrank=2)
    >>> info.nrank, info["nrank"], list(info)
    (2, 2, ['nrank'])
    """

    def __init__(self, fields: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        vars(self).update(fields or {}, **more)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(self._missing(name))

    def __getitem__(self, name: str) -> Any:
        if name not in self:
            raise KeyError(self._missing(name))
        return vars(self)[name]

    def __setitem__(self, name: str, value: Any) -> None:
        vars(self)[name] = value

    def __contains__(self, name: object) -> bool:
        return name in vars(self)

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __repr__(self) -> str:
        return f"Struct({vars(self)!r})"

    def _missing(self, name: str) -> str:
        return f"no field {name!r}; the fields are: {', '.join(self) or 'none'}"
