"""A macro's operands, read into the core's arrays, and its results, written back in kind."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

import numpy as np

from polytbx.core.polynomial.layout import transpose, trim
from polytbx.core.sizes import require_sizes, require_square, size_text
from polytbx.core.types import Array, MatrixFraction, Poly, Rational, System
from polytbx.formats.bridges import from_foreign
from polytbx.formats.packed import as_constant, as_matrix, is_packed, pack, unpack
from polytbx.objects.base import MatrixObject
from polytbx.objects.containers import ModelArray
from polytbx.objects.conversion import as_polynomial, convert
from polytbx.objects.fraction import EntryFraction
from polytbx.objects.mixing import Object, default_variable, join_nested, mix
from polytbx.objects.model import Model
from polytbx.objects.polynomial import Polynomial, PowerSum, tidy
from polytbx.objects.state_space import StateSpace
from polytbx.objects.struct import Struct
from polytbx.objects.variable import S, Variable, variable_named


@dataclass(frozen=True)
class Form:
    """How a macro's operands came, and so how its results go back.

    `kind` is the class of the rational operands if each came as one object, and None for pairs.
    """

    packed: bool = False
    variable: Variable = S
    objects: bool = False
    kind: type[Object] | None = None

    def in_variable(self, symbol: str) -> "Form":
        """In the variable that an option has named, if one has: packed matrices store none."""
        return replace(self, variable=variable_named(symbol)) if symbol else self

    def never_plain(self) -> "Form":
        """The form of the papers' macros, whose results are packed even for plain constants."""
        return self if self.objects else replace(self, packed=True)

    def polynomial(self, P: Poly) -> Any:
        """P packed if any operand was. From constants alone, a constant stays a plain matrix."""
        P = trim(P.real if P.dtype.kind == "c" and not P.imag.any() else P)
        if self.packed:
            return pack(P)
        return Polynomial(P, self.variable) if self.objects or len(P) > 1 else P[0]

    def polynomials(self, *matrices: Poly, by_rows: bool = False) -> tuple[Any, ...]:
        """Several results; transposed back if they were computed `by_rows`, from the transpose."""
        return tuple(self.polynomial(transpose(P) if by_rows else P) for P in matrices)

    def rational(self, G: Rational) -> tuple[Any, ...]:
        """The outputs that stand for G: one object, or its numerators and its denominators."""
        if self.kind is None:
            return self.polynomials(*G)
        F = EntryFraction(G, self.variable)
        return (F if issubclass(self.kind, PowerSum) else convert(F, self.kind),)

    def system(self, G: System) -> tuple[Any, ...]:
        """The outputs that stand for G: an ``ss``, unless the operands were fractions or pairs."""
        model = StateSpace(G, self.variable.forward)
        if self.kind is not None and issubclass(self.kind, Model | PowerSum):
            return (model,)
        return self.rational(model.rational(self.variable))


def read_polynomials(**operands: Any) -> tuple[Form, list[Poly]]:
    """Read polynomial matrices; an error names the keyword under which the culprit came."""
    found = {name: find_object(value, name) for name, value in operands.items()}
    objects = {name: as_polynomial(x, name) for name, x in found.items() if x is not None}
    plain = {name: as_matrix(operands[name], name) for name in found if name not in objects}
    packed = any(map(is_packed, plain.values()))
    variable = S if packed else default_variable()
    if objects:
        _, result, variable = mix(*objects.values())
        if result is not Polynomial:
            raise ValueError(f"{', '.join(objects)} must be all in z or all in z^-1")
    return Form(packed, variable, bool(objects)), [
        objects[name].data.copy() if name in objects else unpack(plain[name], name)
        for name in operands
    ]


def read_square(P: Any) -> tuple[Form, Poly]:
    """A square polynomial matrix."""
    form, [matrix] = read_polynomials(P=P)
    require_square(matrix, "P")
    return form, matrix


def read_fraction(N: Any, D: Any, *, left: bool) -> tuple[Form, MatrixFraction]:
    """The parts of ``D⁻¹N`` or of ``N D⁻¹``; a scalar D stands for a multiple of the identity."""
    form, [num, den] = read_polynomials(N=N, D=D)
    axis, side = (1, "rows") if left else (2, "columns")
    if den.shape[1:] == (1, 1):
        den = den * np.eye(num.shape[axis])
    require_sizes(num.shape[axis] == den.shape[axis], f"they need as many {side}", N=num, D=den)
    return form, MatrixFraction(num, den)


def read_constant(value: Any, name: str) -> Array:
    """A finite constant matrix, given plain, packed or as an object."""
    found = find_object(value, name)
    if found is None:
        return as_constant(value, name)
    if len(P := as_polynomial(found, name).data) > 1:
        raise ValueError(f"{name} must be a constant matrix, but it has degree {len(P) - 1}")
    return np.array(P[0])


def find_object(value: Any, name: str) -> Object | None:
    """The object that `value` is, or that its entries make up; None if it holds none.

    The objects of python-control, SymPy and the like are converted.
    """
    if isinstance(value, ModelArray):
        raise TypeError(f"{name} is an array of models: pick one of them")
    if isinstance(value, np.ndarray):
        return find_object(value.tolist(), name) if value.dtype.kind == "O" else None
    if isinstance(value, MatrixObject):
        return value
    if isinstance(value, list | tuple):
        return join_nested(_converted(value, name))
    return from_foreign(value, name)


def _converted(value: Any, name: str) -> Any:
    if isinstance(value, list | tuple):
        return [_converted(entry, name) for entry in value]
    found = None if isinstance(value, int | float | complex) else from_foreign(value, name)
    return value if found is None else found


def read_object(value: Any, name: str) -> Object:
    """Any operand as an object: a packed or a constant matrix becomes a ``pol``."""
    found = find_object(value, name)
    return Polynomial(unpack(value, name), default_variable()) if found is None else found


def in_kind(given: Any, result: Any) -> Any:
    """A polynomial `result` packed, if that is how the operand was `given`."""
    return pack(result.data) if is_packed(given) and isinstance(result, Polynomial) else result


def read_rationals(
    arguments: Sequence[Any], *names: str
) -> tuple[Form, list[Rational], tuple[Any, ...]]:
    """Read one rational matrix for each name, and return the arguments after them too.

    A matrix called G comes as one object, or as two arguments, NG and DG; a scalar DG serves every
    entry. Beside a fraction or a model, a polynomial or a constant matrix may stand alone.
    """
    if _are_pairs(arguments, len(names)):
        return _read_pairs(arguments, names)
    form, operands, rest = _read_objects(arguments, names)
    return form, [Rational(*map(np.array, x.rational(form.variable))) for x in operands], rest


def read_systems(
    arguments: Sequence[Any], *names: str
) -> tuple[Form, list[System], tuple[Any, ...]]:
    """As `read_rationals`, but realized: an ``ss`` as it is, and anything else minimally.

    The systems are in s or z, even if the operands are in a delay.
    """
    if _are_pairs(arguments, len(names)):
        form, pairs, rest = _read_pairs(arguments, names)
        operands: list[Object] = [EntryFraction(G, form.variable) for G in pairs]
    else:
        form, operands, rest = _read_objects(arguments, names)
    return form, [System(*map(np.array, x.system())) for x in operands], rest


def _read_objects(
    arguments: Sequence[Any], names: Sequence[str]
) -> tuple[Form, list[Object], tuple[Any, ...]]:
    given, found = _candidates(arguments, len(names))
    whole = [x is not None and not isinstance(x, PowerSum) for x in found]
    polynomial = [x is not None or is_packed(value) for x, value in zip(found, given, strict=True)]
    operands: list[Object] = []
    k = 0
    for name in names:
        if k == len(given):
            raise TypeError(f"{name} is missing: expected {', '.join(names)}")
        spare = len(given) - k > len(names) - len(operands)
        if any(whole) and spare and not any(whole[k : k + 2]) and polynomial[k + 1]:
            form, [G], _ = _read_pairs(given[k:], [name])
            operands.append(EntryFraction(G, form.variable))
            k += 2
        else:
            operands.append(read_object(given[k], name))
            k += 1
    objects, kind, variable = mix(*operands)
    return Form(False, variable, True, kind), objects, tuple(arguments[k:])


def _candidates(arguments: Sequence[Any], count: int) -> tuple[list[Any], list[Object | None]]:
    """The arguments that may be part of `count` matrices, and the object that each one is."""
    given = list(takewhile(_is_matrix, arguments[: 2 * count]))
    return given, [find_object(x, "an operand") for x in given]


def _is_matrix(value: Any) -> bool:
    return value is not None and not isinstance(value, (str, Mapping, Struct))


def _are_pairs(arguments: Sequence[Any], count: int) -> bool:
    """Whether each of `count` matrices comes as its numerators and its denominators."""
    _, found = _candidates(arguments, count)
    objects = [x for x in found if x is not None]
    if not objects:
        return True
    if len(found) < 2 * count:
        return False
    if all(isinstance(x, PowerSum) for x in objects):
        return True
    # What is left are polynomials in disguise, such as tf('s') + 1.
    if any(x is None for x in found[1::2]) or any(isinstance(x, StateSpace) for x in objects):
        return False
    return all(isinstance(x, PowerSum) or len(x.rational().den) == 1 for x in objects)


def _read_pairs(
    arguments: Sequence[Any], names: Sequence[str]
) -> tuple[Form, list[Rational], tuple[Any, ...]]:
    labels = [part + name for name in names for part in "ND"]
    if len(arguments) < len(labels):
        raise TypeError(f"{labels[len(arguments)]} is missing: expected {', '.join(labels)}")
    form, parts = read_polynomials(**dict(zip(labels, arguments, strict=False)))
    parts = [tidy(P) if P.dtype.kind == "c" else P for P in parts]
    matrices = [rational(*parts[2 * k : 2 * k + 2], name=name) for k, name in enumerate(names)]
    return form, matrices, tuple(arguments[len(labels) :])


def rational(num: Poly, den: Poly, *, name: str = "") -> Rational:
    """Numerators over denominators, once their sizes agree and no denominator is zero."""
    if den.shape[1:] == (1, 1):
        den = den * np.ones(num.shape[1:])
    if num.shape[1:] != den.shape[1:]:
        raise ValueError(f"N{name} is {size_text(num)} but D{name} is {size_text(den)}")
    if not den.any(axis=0).all():
        row, column = np.argwhere(~den.any(axis=0))[0] + 1
        raise ValueError(f"D{name} has a zero denominator at ({row},{column})")
    return Rational(num, den)
