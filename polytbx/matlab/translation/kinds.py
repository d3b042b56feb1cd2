"""What the translator can prove about a value, and so whether Python's syntax means the same."""

import math
from typing import Any, NamedTuple

Shape = tuple[int | None, int | None]

# "int" is a Python int and "real" a float or an array of them: both are doubles to a script.
REALS = frozenset({"int", "real"})
FLOATS = REALS | {"complex"}
NUMBERS = FLOATS | {"logical"}
ALL = NUMBERS | {"text", "cell", "struct", "object", "handle", "other"}
UNSET = "unset"

EXACT = 2**53
"""Python's ints are used as far as doubles hold every whole number."""

COUNT = 2**40
"""No size gets this far, nor any counter in the life of a script."""

_KEPT = 250  # characters of a text and fields of a struct, which a script could double on each line


class Kind(NamedTuple):
    """The classes that a value may have, and what else is known of it.

    `shape` is None if there may be more than two dimensions, and has None for an unknown length.
    A 1-by-1 value is a Python scalar unless it may be `boxed` in an array. `bounds` hold for it if
    it is an int, and `value` is its constant number or text.
    """

    classes: frozenset[str]
    shape: Shape | None = None
    boxed: bool = False
    bounds: tuple[float, float] = (math.inf, -math.inf)
    value: Any = None
    fields: tuple[tuple[str, "Kind"], ...] = ()

    def only(self, name: str) -> bool:
        """Whether this is the one class that it can have."""
        return self.classes == {name}

    @property
    def is_scalar(self) -> bool:
        """Whether it is a Python scalar, one struct or a 1-by-1 object."""
        return self.shape == (1, 1) and not self.boxed

    @property
    def is_array(self) -> bool:
        """Whether it is a numeric array of two dimensions that is not 1-by-1."""
        return self.classes <= NUMBERS and any(n not in (None, 1) for n in self.shape or ())

    @property
    def is_object(self) -> bool:
        """Whether it is one polynomial matrix, fraction or model, and no array of models."""
        return self.only("object") and self.shape is not None

    @property
    def is_immutable(self) -> bool:
        """Whether no assignment can change it in place."""
        scalar = self.is_scalar and self.classes <= NUMBERS
        return scalar or self.classes <= {"text", "handle"} or self.is_object

    @property
    def whole(self) -> int | None:
        """Its value, if that is a known whole number."""
        is_whole = isinstance(self.value, int | float) and float(self.value).is_integer()
        return int(self.value) if is_whole else None


def kind(*classes: str, shape: Shape | None = None) -> Kind:
    """A value of one of these classes."""
    return Kind(frozenset(classes), shape)


def integer(low: float, high: float) -> Kind:
    """A Python int between two bounds."""
    return Kind(frozenset({"int"}), (1, 1), False, (low, high), int(low) if low == high else None)


def count(known: int | None = None) -> Kind:
    """A size, which may be known."""
    return integer(0, COUNT) if known is None or known > COUNT else integer(known, known)


def constant(value: Any) -> Kind:
    """The kind of a Python scalar or a string."""
    if type(value) is int:
        return integer(value, value)
    if isinstance(value, str):
        return TEXT._replace(value=value if len(value) <= _KEPT else None)
    if isinstance(value, bool):
        return LOGICAL
    base = kind("complex" if isinstance(value, complex) else "real", shape=(1, 1))
    return base._replace(value=value) if math.isfinite(abs(value.real) + abs(value.imag)) else base


UNKNOWN = Kind(ALL, bounds=(-EXACT, EXACT))
UNDEFINED = kind(UNSET)
PERHAPS = UNKNOWN._replace(classes=ALL | {UNSET})
LOGICAL = kind("logical", shape=(1, 1))
REAL = kind("real", shape=(1, 1))
TEXT = kind("text")
HANDLE = kind("handle", shape=(1, 1))
STRUCT = kind("struct", shape=(1, 1))
OBJECT = kind("object", shape=(None, None))
SCALAR_OBJECT = kind("object", shape=(1, 1))
NUMBER = kind("real", "complex", shape=(1, 1))


def object_of(*operands: Kind) -> Kind:
    """The result of arithmetic with an object."""
    if all(operand.shape == (1, 1) for operand in operands):
        return SCALAR_OBJECT
    return OBJECT if all(operand.shape for operand in operands) else kind("object")


def resized(old: Kind) -> Kind:
    """An object after something that may have changed its size."""
    return object_of(old, OBJECT)


def struct(fields: dict[str, Kind]) -> Kind:
    """One struct, of which these fields are known."""
    kept = list(fields.items())[:_KEPT]
    return STRUCT._replace(fields=tuple((name, k._replace(fields=())) for name, k in kept))


def join(a: Kind, b: Kind) -> Kind:
    """What holds for a value that is of one kind or the other."""
    if a == b:
        return a
    if UNDEFINED in (a, b):
        return (b if a == UNDEFINED else a)._replace(classes=a.classes | b.classes)
    shape = None
    if a.shape and b.shape:
        rows, columns = (m if m == n else None for m, n in zip(a.shape, b.shape, strict=True))
        shape = rows, columns
    others = dict(b.fields)
    return Kind(
        a.classes | b.classes,
        shape,
        shape == (1, 1) and (a.boxed or b.boxed),
        (min(a.bounds[0], b.bounds[0]), max(a.bounds[1], b.bounds[1])),
        a.value if a.value == b.value else None,
        tuple((name, join(k, others[name])) for name, k in a.fields if name in others),
    )


def widen(old: Kind, new: Kind) -> Kind:
    """The join at the head of a loop: a bound that moves jumps far, so that the analysis ends."""
    both = join(old, new)
    low, high = both.bounds
    if "int" in old.classes:
        low = low if low == old.bounds[0] else next(n for n in (1, 0, -COUNT, -EXACT) if n <= low)
        high = high if high == old.bounds[1] else COUNT if high <= COUNT else EXACT
    before = dict(old.fields)
    fields = tuple((name, widen(before.get(name, k), k)) for name, k in both.fields)
    return both._replace(bounds=(low, high), fields=fields)


def defined(value: Kind) -> Kind:
    """The kind of a variable, given that it exists."""
    return value._replace(classes=value.classes - {UNSET}) if UNSET in value.classes else value


def doubles(*kinds: Kind) -> frozenset[str]:
    """The classes of the sum or the product of numbers, as a helper returns it."""
    return frozenset(
        {"real", "complex"} if any("complex" in k.classes for k in kinds) else {"real"}
    )


def stored(*kinds: Kind) -> frozenset[str]:
    """The classes that numbers have as the entries of an array."""
    classes = frozenset().union(*(k.classes for k in kinds))
    return classes - {"int"} | ({"real"} if classes & {"int", "complex"} else set())


def broadcast(a: Shape | None, b: Shape | None) -> Shape | None:
    """The shape of an operation entry by entry, if it succeeds."""
    if a is None or b is None:
        return None
    rows, columns = (
        n if m == 1 or (m is None and n != 1) else m for m, n in zip(a, b, strict=True)
    )
    return rows, columns


def concatenated(rows: list[list[Kind]]) -> Kind:
    """The kind of ``[…]``."""
    parts = [part for row in rows for part in row]
    if len(parts) == 1:
        return parts[0] if "int" not in parts[0].classes else _as_double(parts[0])
    if any(part.only("cell") for part in parts):
        return kind("cell")
    if any(p.only("object") for p in parts) and not any("cell" in p.classes for p in parts):
        return object_of(*parts, OBJECT)
    if len(rows) == 1 and all(part.only("text") for part in parts):
        known = all(part.value is not None for part in parts)
        return constant("".join(part.value for part in parts)) if known else TEXT
    if not all(part.classes <= NUMBERS and part.shape for part in parts):
        return UNKNOWN
    shapes = [_side_by_side([part.shape or (None, None) for part in row]) for row in rows]
    columns, height = _side_by_side([(n, m) for m, n in shapes])
    classes = stored(*parts) or frozenset({"real"})
    return Kind(classes - {"logical"} if any(p.classes <= FLOATS for p in parts) else classes,
                (height, columns))  # fmt: skip


def _as_double(part: Kind) -> Kind:
    return part._replace(classes=part.classes | {"real"})


def _side_by_side(shapes: list[Shape]) -> Shape:
    shapes = [shape for shape in shapes if shape != (0, 0)]
    height = next((m for m, n in shapes if m and n), None)
    if not shapes or not all(m and n for m, n in shapes):
        return (height, None) if shapes else (0, 0)
    return height, sum(n or 0 for _, n in shapes)
