"""The classes ``ldf``, ``rdf``, ``mdf`` and ``sdf``: four ways to write one rational matrix.

Each keeps the numerator and the denominator that it was given. All compute on the entries, so a
result is coprime whatever its operands were.
"""

from abc import abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self, cast

import numpy as np

from polytbx.core.descriptor.conversion.explicit import Explicit
from polytbx.core.descriptor.conversion.fractions import controller_form
from polytbx.core.polynomial import layout
from polytbx.core.polynomial.arithmetic import evaluate, para_conjugate
from polytbx.core.polynomial.fractions import mirrored
from polytbx.core.polynomial.two_sided import mirror_entries
from polytbx.core.rational import arithmetic as rational
from polytbx.core.rational.fractions import (
    common_denominator,
    coprime_left_fraction,
    from_left_fraction,
)
from polytbx.core.rational.loops import inverse
from polytbx.core.rational.series import limits, top_power
from polytbx.core.types import Array, MatrixFraction, Rational
from polytbx.objects import display, notation
from polytbx.objects.base import Arithmetic, MatrixObject, operation
from polytbx.objects.polynomial import Polynomial, constructor_call, tidy, zeroing
from polytbx.objects.variable import Variable


def _select(G: Rational, rows: Array, columns: Array) -> Rational:
    return Rational(*(P[:, rows[:, None], columns] for P in G))


LOWEST_TERMS = Arithmetic(
    zeroing(rational.add),
    zeroing(rational.multiply),
    zeroing(rational.multiply_entries),
    _select,
    rational.hstack,
    rational.vstack,
)


class Flags(NamedTuple):
    """What ``props`` has declared of a fraction, and at which tolerances. Nothing relies on it."""

    c: str = "cop?"
    r: str = "red?"
    p: str = "prop?"
    tc: float | None = None
    tp: float | None = None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Fraction(MatrixObject[Any]):
    """A rational matrix; `data` has the coefficients ``num`` and ``den``."""

    flags: Flags = Flags()  # noqa: RUF009, as a named tuple cannot change

    precedence = 2
    arithmetic = LOWEST_TERMS
    aliases = {"d": "deg", "s": "size", "v": "var", "numerator": "num", "denominator": "den"}  # noqa: RUF012
    version = 3.0

    title: ClassVar[str]

    def __post_init__(self) -> None:
        vars(self)["data"] = MatrixFraction(*map(tidy, self.data))

    @property
    def num(self) -> Polynomial:
        """The numerator."""
        return Polynomial(self.data.num, self.variable)

    @property
    def den(self) -> Polynomial:
        """The denominator."""
        return Polynomial(self.data.den, self.variable)

    @property
    def shape(self) -> tuple[int, int]:
        return self.num.shape

    @property
    def is_constant(self) -> bool:
        return len(self.data.num) == len(self.data.den) == 1

    @property
    def deg(self) -> Any:
        """The top power in the Laurent series, in s or z: not positive if the matrix is proper."""
        return self.num.deg if 0 in self.shape else top_power(self.rational(self.variable.forward))

    def __getattr__(self, name: str) -> Any:
        if name not in Flags._fields:
            return super().__getattr__(name)
        flag = getattr(self.flags, name)
        return np.zeros((0, 0)) if flag is None else flag

    def assigned(self, name: str, value: Any) -> MatrixObject[Any]:
        if name in Flags._fields:
            return replace(self, flags=self.flags._replace(**{name: value}))
        if (part := self.aliases.get(name, name)) not in ("num", "den"):
            return super().assigned(name, value)
        parts = (value, self.den) if part == "num" else (self.num, value)
        return replace(self._checked(*parts), user=self.user)

    def _checked(self, numerator: Any, denominator: Any) -> "Fraction":
        return cast(Fraction, operation("fraction")(type(self), numerator, denominator))

    @classmethod
    def read(cls, x: MatrixObject[Any], variable: Variable) -> Rational:
        return x.rational(variable)

    @classmethod
    def write(cls, data: Rational, variable: Variable) -> Self:
        return cls(data if data.num.shape[1:] == (1, 1) else cls._parts(data), variable)

    @classmethod
    def write_result(cls, data: Rational, variable: Variable) -> Self:
        if variable.delay:  # it is the constant term of a denominator that is made 1
            lowest = layout.coefficients_at(data.den, layout.lowest_powers(data.den))
            data = Rational(data.num / lowest, data.den / lowest)
        return cls.write(data, variable)

    @classmethod
    @abstractmethod
    def _parts(cls, G: Rational) -> MatrixFraction | Rational:
        """The numerator and the denominator of this class for a matrix of entries."""

    @abstractmethod
    def _entries(self) -> Rational: ...

    @cached_property
    def _known_entries(self) -> Rational:
        return Rational(*self.data) if self.shape == (1, 1) else self._entries()

    def _rational(self) -> Rational:
        return self._known_entries

    @property
    def T(self) -> "Fraction":
        kind = _TRANSPOSES.get(type(self), type(self))
        return kind(tuple(map(layout.transpose, self.data)), self.variable)

    @property
    def H(self) -> "Fraction":
        """At −s or 1/z. A fraction in z becomes one in z^-1, and the other way round."""
        transposed = self.T
        if not self.variable.discrete:
            return transposed.like(tuple(map(para_conjugate, self.data)))
        conjugate = transposed.like(tuple(P.conj() for P in transposed.data))
        if self.var in ("q", "d"):
            return conjugate.write(mirror_entries(conjugate.rational()), self.variable)
        return conjugate.in_variable(self.variable.reciprocal)

    def __neg__(self) -> Self:
        return self.like((0.0 - self.data.num, self.data.den))

    def inverse(self) -> "Fraction":
        return self.write_result(inverse(self.rational()), self.variable)

    def values(self, points: Array) -> Array:
        return limits(self.rational(), points)

    def explicit(self) -> Explicit:
        return self._controller_form() if self.shape == (1, 1) else super().explicit()

    def _controller_form(self) -> Explicit:
        return controller_form(mirrored(self.data) if self.variable.delay else self.data)

    def __str__(self) -> str:
        return display.headed(self.title, self, self._text())

    def _text(self) -> str:
        num, den = (display.part_text(P, self.var) for P in self.data)
        if np.array_equal(self.data.den, layout.identity(self.den.shape[0])):
            return display.polynomial_text(self.num.laurent, self.var, header=False)
        return notation.over(num, den) if self.den.shape == (1, 1) else self._side_by_side(num, den)

    def _side_by_side(self, num: str, den: str) -> str:
        return notation.beside(num, "/", den)

    def __repr__(self) -> str:
        return constructor_call(self, self.num.source(), self.den.source())

    def latex(self) -> str:
        num, den = self.num.latex(), self.den.latex()
        if self.shape == (1, 1):
            return notation.latex_quotient(num, den)
        return rf"\frac{{1}}{{{den}}} {num}" if self.den.shape == (1, 1) else f"{num} {den}^{{-1}}"


class LeftFraction(Fraction):
    """``den⁻¹ num``."""

    kind, title = "ldf", "Left-denominator fraction"

    @classmethod
    def _parts(cls, G: Rational) -> MatrixFraction:
        if len(G.den) == 1:
            return MatrixFraction(G.num / G.den, layout.identity(G.num.shape[1]))
        return coprime_left_fraction(G)

    def _entries(self) -> Rational:
        return from_left_fraction(self.data)

    def inverse(self) -> Fraction:
        return self._checked(self.den, self.num)

    def values(self, points: Array) -> Array:
        with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
            values = np.linalg.solve(*(evaluate(P, points) for P in self.data[::-1]))
            if np.isfinite(values).all():
                return values
        return super().values(points)

    def explicit(self) -> Explicit:
        return self.T.explicit().transposed()

    def _side_by_side(self, num: str, den: str) -> str:
        return notation.beside(den, "\\", num)

    def __repr__(self) -> str:
        return constructor_call(self, self.den.source(), self.num.source())

    def latex(self) -> str:
        scalar = self.den.shape == (1, 1)
        return super().latex() if scalar else f"{self.den.latex()}^{{-1}} {self.num.latex()}"


class RightFraction(Fraction):
    """``num den⁻¹``: all is done on the transpose, which is a left fraction."""

    kind, title = "rdf", "Right-denominator fraction"

    @classmethod
    def _parts(cls, G: Rational) -> MatrixFraction:
        return MatrixFraction(*map(layout.transpose, LeftFraction._parts(rational.transpose(G))))

    def _entries(self) -> Rational:
        return rational.transpose(self.T.rational())

    def inverse(self) -> Fraction:
        return self.T.inverse().T

    def values(self, points: Array) -> Array:
        return self.T.values(points).swapaxes(-1, -2)

    def explicit(self) -> Explicit:
        return super().explicit() if 0 in self.shape else self._controller_form()


class ScalarFraction(Fraction):
    """A matrix ``num`` over one polynomial ``den``."""

    kind, title = "sdf", "Scalar-denominator fraction"

    @classmethod
    def _parts(cls, G: Rational) -> MatrixFraction:
        return common_denominator(G)

    def _entries(self) -> Rational:
        return rational.over_scalar(*self.data)

    def values(self, points: Array) -> Array:
        return limits(Rational(self.data.num, self.data.den * np.ones(self.shape)), points)


class EntryFraction(Fraction):
    """``num ./ den``, entry by entry."""

    kind, title = "mdf", "Matrix-denominator fraction"

    @classmethod
    def _parts(cls, G: Rational) -> Rational:
        return G

    def _entries(self) -> Rational:
        return Rational(*self.data)

    def _text(self) -> str:
        if 0 in self.shape:
            return str(self.num)
        return notation.grid(self._cells(notation.quotient, display.polynomial_cells))

    def latex(self) -> str:
        return notation.latex_matrix(self._cells(notation.latex_quotient, display.latex_cells))

    def _cells(
        self, quotient: Callable[[str, str], str], cells: Callable[[Any, str], notation.Cells]
    ) -> notation.Cells:
        nums, dens = (cells(P.laurent, self.var) for P in (self.num, self.den))
        return [list(map(quotient, *rows)) for rows in zip(nums, dens, strict=True)]


Sided = LeftFraction | RightFraction
"""The fractions whose denominator is a matrix to be inverted."""


_TRANSPOSES: dict[type[Fraction], type[Fraction]] = {
    LeftFraction: RightFraction,
    RightFraction: LeftFraction,
}
