"""A macro's operands, read into the core's arrays, and its results, written back in kind."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from polytbx.core.polynomial.layout import trim
from polytbx.core.types import Poly, Rational
from polytbx.formats.packed import as_matrix, is_packed, pack, unpack
from polytbx.objects.base import MatrixObject
from polytbx.objects.conversion import as_polynomial
from polytbx.objects.mixing import Object, default_variable, mix
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.sums import horzcat, vertcat
from polytbx.objects.variable import Variable


@dataclass(frozen=True)
class Form:
    """How a macro's operands came, and so how its results go back."""

    packed: bool = False
    variable: Variable = field(default_factory=Variable)
    objects: bool = False

    def polynomial(self, P: Poly) -> Any:
        """P packed if any operand was. From constants alone, a constant stays a plain matrix."""
        P = trim(P)
        if self.packed:
            return pack(P)
        return Polynomial(P, self.variable) if self.objects or len(P) > 1 else P[0]

    def rational(self, G: Rational) -> tuple[Any, ...]:
        """The outputs that stand for G: its numerators and its denominators."""
        return self.polynomial(G.num), self.polynomial(G.den)


def read_polynomials(**operands: Any) -> tuple[Form, list[Poly]]:
    """Read polynomial matrices; an error names the keyword under which the culprit came."""
    found = {name: find_object(value, name) for name, value in operands.items()}
    objects = {name: as_polynomial(x, name) for name, x in found.items() if x is not None}
    plain = {name: as_matrix(operands[name], name) for name in found if name not in objects}
    packed = any(map(is_packed, plain.values()))
    variable = Variable() if packed else default_variable()
    if objects:
        _, result, variable = mix(*objects.values())
        if result is not Polynomial:
            raise ValueError(f"{', '.join(objects)} must be all in z or all in z^-1")
    return Form(packed, variable, bool(objects)), [
        objects[name].data.copy() if name in objects else unpack(plain[name], name)
        for name in operands
    ]


def find_object(value: Any, name: str) -> Object | None:
    """The object that `value` is, or that its nested lists make up; None if it holds none."""
    if isinstance(value, MatrixObject):
        return value
    if not isinstance(value, list | tuple):
        return None
    rows = value if any(isinstance(row, list | tuple) for row in value) else [value]
    rows = [row if isinstance(row, list | tuple) else [row] for row in rows]
    if not any(isinstance(entry, MatrixObject) for row in rows for entry in row):
        return None
    return vertcat(*(horzcat(*row) for row in rows))


def read_object(value: Any, name: str) -> Object:
    """Any operand as an object: a packed or a constant matrix becomes a ``pol``."""
    found = find_object(value, name)
    return Polynomial(unpack(value, name), default_variable()) if found is None else found


def read_rationals(
    arguments: Sequence[Any], *names: str
) -> tuple[Form, list[Rational], tuple[Any, ...]]:
    """Read one rational matrix for each name, and return the arguments after them too.

    A matrix called G comes as two arguments, NG and DG. A scalar DG serves every entry.
    """
    labels = [part + name for name in names for part in "ND"]
    if len(arguments) < len(labels):
        raise TypeError(f"{labels[len(arguments)]} is missing: expected {', '.join(labels)}")
    form, parts = read_polynomials(**dict(zip(labels, arguments, strict=False)))
    matrices = [rational(*parts[2 * k : 2 * k + 2], name=name) for k, name in enumerate(names)]
    return form, matrices, tuple(arguments[len(labels) :])


def rational(num: Poly, den: Poly, *, name: str = "") -> Rational:
    """Numerators over denominators, once their sizes agree and no denominator is zero."""
    if den.shape[1:] == (1, 1):
        den = den * np.ones(num.shape[1:])
    if num.shape[1:] != den.shape[1:]:
        raise ValueError(f"N{name} is {dimensions(num)} but D{name} is {dimensions(den)}")
    if not den.any(axis=0).all():
        row, column = np.argwhere(~den.any(axis=0))[0] + 1
        raise ValueError(f"D{name} has a zero denominator at ({row},{column})")
    return Rational(num, den)


def dimensions(P: Poly) -> str:
    """The size as MATLAB words it: ``2-by-3``."""
    return f"{P.shape[-2]}-by-{P.shape[-1]}"


def require_sizes(fit: bool, need: str, **operands: Poly) -> None:
    """Unless the sizes `fit`, raise an error that lists them and says what they `need` to be."""
    if not fit:
        sizes = ", ".join(f"{name} is {dimensions(P)}" for name, P in operands.items())
        raise ValueError(f"sizes do not match: {sizes}; {need}")
