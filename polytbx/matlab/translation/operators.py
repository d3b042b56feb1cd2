"""Operators: Python's own where they provably mean the same, and otherwise MATLAB's by name."""

import operator

from polytbx.matlab.names import commands, matlab_name
from polytbx.matlab.translation import kinds
from polytbx.matlab.translation.code import Binding, Code
from polytbx.matlab.translation.kinds import (
    COUNT,
    EXACT,
    FLOATS,
    LOGICAL,
    NUMBERS,
    REALS,
    UNKNOWN,
    Kind,
    Shape,
)
from polytbx.matlab.translation.results import folded
from polytbx.matlab.translation.scope import Scope

NAMES = {
    "+": "plus", "-": "minus", ".*": "times", "./": "rdivide", ".\\": "ldivide", ".^": "power",
    "*": "mtimes", "/": "mrdivide", "\\": "mldivide", "^": "mpower", "==": "eq", "~=": "ne",
    "<": "lt", "<=": "le", ">": "gt", ">=": "ge", "&": "and_", "|": "or_",
}  # fmt: skip
_COMPARISONS = ("==", "~=", "<", "<=", ">", ">=")
_SPELLINGS = {".*": "*", "./": "/", ".^": "**", "^": "**", "~=": "!="}
_BINDINGS = {
    "or": Binding.OR, "and": Binding.AND, "|": Binding.BIT_OR, "&": Binding.BIT_AND,
    "+": Binding.SUM, "-": Binding.SUM, "*": Binding.PRODUCT, "/": Binding.PRODUCT,
    "@": Binding.PRODUCT, "**": Binding.POWER,
}  # fmt: skip
_ON_INTS = {"+": operator.add, "-": operator.sub, "*": operator.mul}


def infix(symbol: str, a: Code, b: Code, kind: Kind) -> Code:
    """``a symbol b`` in Python, with no more parentheses than it needs."""
    binding = _BINDINGS.get(symbol, Binding.COMPARISON)
    left = a.bound(binding + (binding in (Binding.POWER, Binding.COMPARISON)))
    if symbol != "**":
        return Code(f"{left} {symbol} {b.bound(binding + 1)}", kind, binding=binding)
    return Code(f"{left}**{b.bound(Binding.SIGN)}", kind, binding=binding)


def binary(scope: Scope, symbol: str, a: Code, b: Code) -> Code:
    """Any binary operator but ``&&`` and ``||``."""
    kind = _result(symbol, a.kind, b.kind)
    native = _native(symbol, a.kind, b.kind, kind)
    if native is None:
        name = NAMES[symbol]
        code = scope.call(name, a, b, kind=kind)
        return code._replace(shares=a.shares) if name == "mpower" else code  # A^1 is A
    if kind.classes <= NUMBERS and kind.shape == (1, 1):
        kind = kind._replace(boxed=native == "@" or a.kind.boxed or b.kind.boxed)
    if native in (*_ON_INTS, "**") and "int" in a.kind.classes & b.kind.classes:
        low, high = _int_bounds(native, a.kind, b.kind)
        if max(-low, high) > EXACT:  # a Python int would go on growing where a double rounds
            a = Code(f"{scope.module.builtin('float')}({a.text})")
            return infix(native, a, b, kind) if kind.is_scalar else scope.call(NAMES[symbol], a, b)
        if a.kind.only("int") and b.kind.only("int") and low <= high:
            kind = kinds.integer(low, high)
        elif low <= high and kind.classes <= NUMBERS:
            kind = kind._replace(classes=kind.classes | {"int"}, bounds=(low, high))
    return infix(native, a, b, kind)


def _int_bounds(symbol: str, a: Kind, b: Kind) -> tuple[float, float]:
    if symbol == "**":  # with a constant exponent; a negative one gives no int
        powers = [x**b.value for x in a.bounds] + [0] * (a.bounds[0] < 0 < a.bounds[1])
        return (min(powers), max(powers)) if b.value >= 0 else (1, 0)
    corners = [_ON_INTS[symbol](x, y) for x in a.bounds for y in b.bounds]
    low, high = min(corners), max(corners)
    sizes = sorted(max(map(abs, k.bounds)) for k in (a, b))
    if symbol != "*" and sizes[0] <= 1024 and sizes[1] == COUNT:  # a counter stays one
        return max(low, -COUNT), min(high, COUNT)
    return low, high


def _native(symbol: str, a: Kind, b: Kind, result: Kind) -> str | None:
    """Python's operator, if it gives the same for all operands of these kinds."""
    spelling = _SPELLINGS.get(symbol, symbol)
    if a.only("object") or b.only("object"):
        same = symbol in ("+", "-", "*", "/", "==", "~=") or (symbol == "^" and a.only("object"))
        return spelling if same else None
    classes = a.classes | b.classes
    if not ((a.shape and b.shape) or a.is_scalar or b.is_scalar):
        return None  # numpy lines up the last dimensions, and MATLAB the first
    if symbol in ("&", "|"):
        return symbol if classes == {"logical"} else None
    if symbol in _COMPARISONS:
        return spelling if classes <= (NUMBERS if symbol in ("==", "~=") else REALS) else None
    if not classes <= FLOATS:
        return None  # numpy adds truth values by "or"
    match symbol:
        case "+" | "-" | ".*":
            return spelling
        case "*":
            return (
                "*" if (1, 1) in (a.shape, b.shape) else "@" if a.is_array and b.is_array else None
            )
        case "./" | "/" if symbol == "./" or b.shape == (1, 1):
            return "/" if b.value or a.is_array or b.is_array else None  # 1 / 0 raises
        case ".^" if a.is_array and b.whole is not None and classes <= REALS:
            return "**"
        case "^" | ".^" if classes <= REALS and isinstance(result.value, float):
            return "**"
        case "^" | ".^" if a.only("int") and b.only("int") and b.value in (2, 3):
            return "**"  # a float would raise on overflow
    return None


def _result(symbol: str, a: Kind, b: Kind) -> Kind:
    """The kind of what the helper returns."""
    is_logical = symbol in (*_COMPARISONS, "&", "|")
    if a.only("object") or b.only("object"):
        if is_logical:
            return kinds.kind("logical")
        return kinds.object_of(a, b)
    if not a.classes | b.classes <= NUMBERS:
        return kinds.kind("logical") if is_logical else UNKNOWN
    if is_logical:
        return kinds.kind("logical", shape=kinds.broadcast(a.shape, b.shape))
    if a.value is not None and b.value is not None:
        return folded(commands()[matlab_name(NAMES[symbol])].value, a.value, b.value)
    classes = kinds.doubles(a, b)
    if "^" in symbol and b.whole is None and not b.only("int"):
        positive = isinstance(a.value, int | float) and a.value > 0
        classes |= set() if positive else {"complex"}
    return Kind(classes, _shape(symbol, a, b))


def _shape(symbol: str, a: Kind, b: Kind) -> Shape | None:
    scalar = {"*": (a, b), "/": (b,), "\\": (a,), "^": (a, b)}.get(symbol)
    if scalar is None or any(k.shape == (1, 1) for k in scalar):
        return kinds.broadcast(a.shape, b.shape)
    if not (a.shape and b.shape):
        return None
    if symbol == "^" or not all(k.is_array for k in scalar):
        return None, None
    return a.shape[symbol == "\\"], b.shape[symbol != "/"]


def unary(scope: Scope, symbol: str, x: Code) -> Code:
    """``+ - ~`` before an operand, or ``' .'`` after it."""
    kind = x.kind
    if "'" in symbol:
        return _transposed(scope, x, conjugate=symbol == "'")
    if symbol == "~":
        if kind == LOGICAL or kind.only("int"):
            return Code(f"not {x.bound(Binding.NOT)}", LOGICAL, binding=Binding.NOT)
        if kind.only("logical") and kind.is_array:
            return Code(f"~{x.bound(Binding.SIGN)}", kind, binding=Binding.SIGN)
        shape = kind.shape if kind.classes <= NUMBERS else None
        return scope.call("not_", x, kind=kinds.kind("logical", shape=shape))
    if not (kind.classes <= FLOATS or kind.only("object")):
        result = Kind(kinds.doubles(kind), kind.shape) if kind.classes <= NUMBERS else UNKNOWN
        code = scope.call("uminus" if symbol == "-" else "uplus", x, kind=result)
        return code if symbol == "-" else code._replace(shares=x.shares)
    if symbol == "+":
        return x
    if x.text == "0":
        return Code("-0.0", kinds.constant(-0.0), binding=Binding.SIGN)
    value = None if kind.value is None else -kind.value
    kind = kind._replace(bounds=(-kind.bounds[1], -kind.bounds[0]), value=value)
    return Code(f"-{x.bound(Binding.POWER)}", kind, binding=Binding.SIGN)


def _transposed(scope: Scope, x: Code, *, conjugate: bool) -> Code:
    kind, base = x.kind, x.bound(Binding.ATOM)
    conjugate &= not kind.classes <= NUMBERS - {"complex"}
    if kind.is_object and not kind.is_scalar:
        return Code(f"{base}.{'H' if conjugate else 'T'}", kind)
    if not kind.classes <= NUMBERS:
        result = kind if kind.only("object") or kind == kinds.kind("cell") else UNKNOWN
    elif kind.shape == (1, 1) and not conjugate:
        return x
    else:
        rows, columns = kind.shape or (None, None)
        result = Kind(kinds.stored(kind), (columns, rows))
    if kind.is_array:
        return Code(f"{base}.conj().T" if conjugate else f"{base}.T", result, x.shares)
    code = scope.call("ctranspose" if conjugate else "transpose", x, kind=result)
    return code._replace(shares=x.shares)


def condition(scope: Scope, x: Code, helper: str = "is_true") -> Code:
    """A Python truth value, by the rule of ``if``, or with ``truth`` by that of ``&&``."""
    if x.kind == LOGICAL:
        return x
    if x.kind.only("int"):
        return infix("!=", x, Code("0"), LOGICAL)
    return scope.call(helper, x, kind=LOGICAL)
