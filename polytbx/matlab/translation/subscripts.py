"""Subscripts: Python's ``A[0, 1]`` where that is provably the same, and helpers where not."""

from typing import NamedTuple

import numpy as np

from polytbx.matlab.library.graphics.handles import PROPERTIES
from polytbx.matlab.translation import kinds
from polytbx.matlab.translation.code import (
    ELSEWHERE,
    Binding,
    Code,
    asking,
    identifier,
    listed,
    shared_by,
)
from polytbx.matlab.translation.kinds import NUMBERS, REALS, STRUCT, UNKNOWN, Kind, Shape
from polytbx.matlab.translation.scope import Scope

# Python would find these on an array or a number, where MATLAB would look for a field.
_ATTRIBUTES = frozenset(dir(np.ndarray)) | frozenset(dir(str)) | frozenset(dir(int)) | {"hex"}
# It would not find these on a handle that an array has made a number.
_GRAPHICS = frozenset().union(*PROPERTIES.values())


class Subscript(NamedTuple):
    """One subscript. `span` has the ends of ``first:last``; `from_end` is k for ``end - k``."""

    code: Code
    span: tuple[Code, Code] | None = None
    from_end: int | None = None

    @property
    def is_colon(self) -> bool:
        """Whether it takes everything."""
        return bool(self.code.kind.value == ":")

    @property
    def is_single(self) -> bool:
        """Whether it is one number."""
        kind = self.code.kind
        return kind.shape == (1, 1) and kind.classes <= REALS and not self.code.several

    def length(self, extent: int | None) -> int | None:
        """How many positions it picks, if that is known."""
        rows, columns = self.code.kind.shape or (None, None)
        if self.is_colon:
            return extent
        known = self.code.kind.classes <= REALS and rows is not None and columns is not None
        return (rows or 0) * (columns or 0) if known else None

    def inside(self, extent: int | None) -> bool:
        """Whether it provably lies within a dimension."""
        ends = [end.kind for end in self.span or [self.code]]
        return bool(extent) and (
            self.is_colon
            or all(
                k.only("int") and k.bounds[0] >= 1 and k.bounds[1] <= (extent or 0) for k in ends
            )
        )

    def native(self, extent: int | None, *, keep_axis: bool) -> str | None:
        """Its Python form. Beyond the end, a number raises as in MATLAB but a slice does not."""
        if self.is_colon:
            return ":"
        if self.span:
            first, last = self.span
            start = "" if first.text == "1" else first.shifted(-1)
            return f"{start}:{last.text}" if self.inside(extent) else None
        if not (self.code.kind.only("int") and self.code.kind.bounds[0] >= 1):
            return None
        position = self.code.shifted(-1) if self.from_end is None else -1 - self.from_end
        return f"[{position}]" if keep_axis else str(position)


def _as_pair(base: Kind, subscripts: list[Subscript]) -> list[Subscript] | None:
    """Two subscripts, also where a vector has one."""
    if any(subscript.code.several for subscript in subscripts) or not base.shape:
        return None
    if len(subscripts) == 1 and base.is_array and 1 in base.shape and not subscripts[0].is_colon:
        one = Subscript(Code("1", kinds.constant(1)))
        pair = [one, subscripts[0]] if base.shape[0] == 1 else [subscripts[0], one]
        return pair if subscripts[0].is_single or subscripts[0].span else None
    return subscripts if len(subscripts) == 2 else None


def _native(base: Kind, pair: list[Subscript] | None) -> str | None:
    is_matrix = base.is_array or (base.is_object and not base.is_scalar)
    if not (pair and base.shape and is_matrix):
        return None
    keep_axis = not base.is_object and not all(subscript.is_single for subscript in pair)
    parts = [s.native(n, keep_axis=keep_axis) for s, n in zip(pair, base.shape, strict=True)]
    return None if None in parts else f"[{parts[0]}, {parts[1]}]"


def _shape(base: Kind, subscripts: list[Subscript]) -> Shape | None:
    """The shape of ``base(subscripts)``."""
    if any(subscript.code.several for subscript in subscripts):
        return None
    if all(subscript.is_single for subscript in subscripts):
        return 1, 1
    rows, columns = base.shape or (None, None)
    if pair := _as_pair(base, subscripts) or (len(subscripts) == 2 and subscripts):
        return pair[0].length(rows), pair[1].length(columns)
    if len(subscripts) == 1 and subscripts[0].is_colon:
        return None if rows is None or columns is None else rows * columns, 1
    is_flat = len(subscripts) == 1 and subscripts[0].code.kind.shape and base.shape
    return (None, None) if is_flat else None


def parentheses(scope: Scope, base: Code, subscripts: list[Subscript], nargout: int) -> Code:
    """``base(…)``."""
    kind, codes = base.kind, [subscript.code for subscript in subscripts]
    extra, single = asking(nargout), all(subscript.is_single for subscript in subscripts)
    shares = shared_by(base, *codes) | ELSEWHERE
    if kind.only("handle"):
        return Code(f"{base.bound(Binding.ATOM)}({listed(codes + extra)})", UNKNOWN, shares)
    if not subscripts:
        result = kind if not kind.classes & {"handle", "other"} else UNKNOWN
    elif kind.classes <= NUMBERS:
        result, shares = Kind(kinds.stored(kind), _shape(kind, subscripts)), frozenset()
    elif kind.only("object") and all(c.kind.classes <= NUMBERS | {"text"} for c in codes):
        result = kinds.SCALAR_OBJECT if single and kind.is_object else kinds.resized(kind)
    elif kind.only("cell") or kind.only("struct"):
        result = Kind(kind.classes, _shape(kind, subscripts))
    else:
        result = UNKNOWN
    if brackets := _native(kind, _as_pair(kind, subscripts)):
        result = result._replace(boxed=kind.is_array and result.shape == (1, 1) and not single)
        is_view = not any(subscript.is_single for subscript in subscripts)
        shares = base.shares if is_view else frozenset()
        return Code(base.bound(Binding.ATOM) + brackets, result, shares)
    return scope.call("index", base, *codes, *extra, kind=result)._replace(shares=shares)


def braces(scope: Scope, base: Code, subscripts: list[Subscript], *, several: bool) -> Code:
    """``base{…}``, which in a list may stand for `several` values."""
    single, kind = all(subscript.is_single for subscript in subscripts), UNKNOWN
    if base.kind.only("object"):
        is_number = single and base.kind.is_scalar
        kind = kinds.NUMBER if is_number else kinds.NUMBER._replace(shape=(None, None))
    several &= not (single or base.kind.only("object"))
    code = scope.call("contents" if several else "content", base, *(s.code for s in subscripts))
    return Code(code.text, kind, base.shares | ELSEWHERE, several=several)


def _attribute(base: Kind, name: Code) -> str | None:
    """The name of a field, if Python's ``.name`` reaches it."""
    if not (word := identifier(name)):
        return None
    is_one = base.is_object or base._replace(fields=()) == STRUCT
    is_doubtful = word in _ATTRIBUTES or (word[:1].isupper() and word.lower() in _GRAPHICS)
    return word if is_one or not is_doubtful else None


def field(scope: Scope, base: Code, name: Code, *, several: bool) -> Code:
    """``base.name``, which in a list stands for `several` values if base is a struct array."""
    shares = base.shares | ELSEWHERE
    if several and "struct" in base.kind.classes and not base.kind.is_scalar:
        return scope.call("fields", base, name)._replace(shares=shares, several=True)
    kind = dict(base.kind.fields).get(name.kind.value, UNKNOWN)
    if word := _attribute(base.kind, name):
        return Code(f"{base.bound(Binding.ATOM)}.{word}", kind, shares)
    return scope.call("field", base, name, kind=kind)._replace(shares=shares)


def native_field(base: Kind, name: Code) -> str | None:
    """``.name`` as the target of a Python assignment, if it can be one."""
    word = _attribute(base, name)
    return f".{word}" if word and base._replace(fields=()) == STRUCT else None


def with_field(base: Kind, name: Code, value: Kind) -> Kind:
    """The kind of a variable after ``base.name = value``."""
    if base.only("object"):
        return kinds.resized(base)
    if not (base.classes <= {"struct", kinds.UNSET} or base.shape == (0, 0)):
        return UNKNOWN
    if name.kind.value is None:
        return STRUCT
    kept = {} if kinds.UNSET in base.classes else dict(base.fields)
    return kinds.struct(kept | {name.kind.value: value})


def native_entries(base: Kind, subscripts: list[Subscript], value: Kind) -> str | None:
    """``[i, j]`` as the target of a Python assignment, if nothing can grow or change its class."""
    pair = _as_pair(base, subscripts)
    if not (pair and base.shape and base.only("real") and value.classes <= REALS):
        return None
    fits = value.is_scalar or (value.is_array and value.shape == _shape(base, subscripts))
    inside = all(s.inside(n) for s, n in zip(pair, base.shape, strict=True))
    known = None not in (value.shape or [None])
    return _native(base, pair) if fits and inside and known else None


def with_entries(base: Kind, subscripts: list[Subscript], value: Kind) -> Kind:
    """The kind of a variable after ``base(subscripts) = value``."""
    if base.only("object"):
        return kinds.resized(base) if len(subscripts) <= 2 and value.shape else kinds.kind("object")
    if base.only("cell") or (value.only("cell") and base == kinds.UNDEFINED):
        return kinds.kind("cell")
    old = kinds.defined(base)
    if not old.classes | value.classes <= NUMBERS:
        return UNKNOWN
    if len(subscripts) > 2 or any(subscript.code.several for subscript in subscripts):
        return Kind(kinds.stored(old, value))
    if base == kinds.UNDEFINED or old.shape == (0, 0):
        return Kind(kinds.stored(old, value), (None, None))
    if not old.shape:
        return Kind(kinds.stored(old, value))
    shape = (None, None) if kinds.UNSET in base.classes else old.shape
    return Kind(kinds.stored(old, value), _grown(shape, subscripts))


def _grown(shape: Shape, subscripts: list[Subscript]) -> Shape:
    """The lengths that an assignment through one or two subscripts cannot change."""
    rows, columns = shape
    if len(subscripts) == 2:
        down, across = subscripts
        return rows if down.inside(rows) else None, columns if across.inside(columns) else None
    if rows and columns and (subscripts[0].inside(rows * columns) or min(rows, columns) > 1):
        return shape
    return (1, None) if rows == 1 else (None, 1) if rows and columns == 1 else (None, None)
