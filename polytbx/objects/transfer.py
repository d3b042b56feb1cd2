"""The classes ``tf`` and ``zpk``: models given entry by entry.

As in MATLAB, a zero does not cancel a pole until ``minreal`` is called.
"""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, Self

import numpy as np

from polytbx.core.descriptor.conversion.cascade import (
    add_factors,
    multiply_factors,
    realize_factors,
)
from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import para_conjugate
from polytbx.core.polynomial.layout import align, entry_degrees, gather, pad, trim
from polytbx.core.polynomial.two_sided import mirror_entries
from polytbx.core.rational import arithmetic as rational
from polytbx.core.rational import factored, unreduced
from polytbx.core.rational.factored import Factored
from polytbx.core.rational.loops import inverse
from polytbx.core.rational.series import limits
from polytbx.core.types import Array, Rational, System
from polytbx.objects import model_display, notation
from polytbx.objects.base import Arithmetic, Data, MatrixObject
from polytbx.objects.fraction import LOWEST_TERMS
from polytbx.objects.model import Model
from polytbx.objects.notation import Notation
from polytbx.objects.polynomial import tidy, zeroing
from polytbx.objects.variable import Variable
from polytbx.objects.vectors import cell_of, read_numbers, read_vectors, same_shape, vectors_source


class EntrywiseModel(Model[Data]):
    """A model that is shown as a numerator over a denominator for each input and output."""

    @abstractmethod
    def _entry_texts(self, i: int, j: int, spelling: Notation) -> tuple[str, str]: ...

    @abstractmethod
    def _reciprocal(self) -> Data: ...

    @classmethod
    @abstractmethod
    def from_rational(cls, G: Rational, variable: Variable) -> Self:
        """The model with these entries."""

    @property
    def H(self) -> Self:
        G = self.rational()
        if self.variable.discrete:
            G = mirror_entries(Rational(*(P.conj() for P in rational.transpose(G))))
        else:
            G = Rational(*map(para_conjugate, G))
        return self.from_rational(G, self.variable).inheriting([self])

    def inverse(self) -> Self:
        G = self.rational()
        if self.shape != (1, 1):
            return self.from_rational(inverse(G), self.variable).inheriting([self])
        if not G.num.any():
            raise SingularError("division by zero")
        return self.like(self._reciprocal()).inheriting([self])

    def _cells(self, spelling: Notation, entry: Callable[..., str]) -> notation.Cells:
        (rows, columns), delays = self.shape, self.total_delay
        return [
            [
                entry(*self._entry_texts(i, j, spelling), delays[i, j], self.variable)
                for j in range(columns)
            ]
            for i in range(rows)
        ]

    def _text(self) -> str:
        cells = self._cells(model_display.SPELLING, model_display.entry_text)
        return model_display.channels_text(cells, self.InputName.flat, self.OutputName.flat)

    def latex(self) -> str:
        return notation.latex_matrix(self._cells(notation.LATEX, model_display.entry_latex))


class TransferFunction(EntrywiseModel[Rational]):
    """Numerators and denominators, ascending in `data`. A product of matrices is reduced."""

    kind, title = "tf", "transfer function"
    precedence = 3
    parts = ("Numerator", "Denominator")
    arithmetic = LOWEST_TERMS._replace(
        add=zeroing(unreduced.add), multiply_entries=zeroing(unreduced.multiply_entries)
    )

    @classmethod
    def from_parts(cls, parts: Sequence[Any], variable: Variable) -> Self:
        """For a `variable` that is a delay, the coefficients are ascending in it."""
        cells = same_shape(num=read_vectors(parts[0], "num"), den=read_vectors(parts[1], "den"))
        step = 1 if variable.delay else -1
        G = Rational(*(gather([pad(v[::step], 1) for v in c.flat], c.shape) for c in cells))
        if not G.den.any(axis=0).all():
            raise ValueError("a denominator is zero")
        return cls.write(mirror_entries(G) if variable.delay else G, variable.forward)

    def part(self, name: str) -> Array:
        lengths = np.maximum(*map(entry_degrees, self.data)) + 1
        P = align(self.data)[self.parts.index(name)]
        return cell_of(self.shape, lambda i, j: P[: lengths[i, j], i, j][None, ::-1].copy())

    @property
    def shape(self) -> tuple[int, int]:
        _, rows, columns = self.data.num.shape
        return rows, columns

    @property
    def is_static(self) -> bool:
        return len(self.data.num) == len(self.data.den) == 1

    @classmethod
    def read(cls, x: MatrixObject[Any], variable: Variable) -> Rational:
        return x.rational(variable)

    @classmethod
    def write(cls, data: Rational, variable: Variable) -> Self:
        return cls(Rational(*map(tidy, data)), variable)

    @classmethod
    def from_rational(cls, G: Rational, variable: Variable) -> Self:
        return cls.write(G, variable)

    def _rational(self) -> Rational:
        return self.data

    def _values(self, points: Array) -> Array:
        return limits(self.data, points)

    def _transpose(self) -> Rational:
        return rational.transpose(self.data)

    def _negative(self) -> Rational:
        return rational.negate(self.data)

    def _reciprocal(self) -> Rational:
        return Rational(self.data.den, self.data.num)

    def _entry_texts(self, i: int, j: int, spelling: Notation) -> tuple[str, str]:
        num, den = (trim(P[:, i, j]) for P in self.data)
        offset = 1 - len(den) if self.labels.get("Variable") else 0
        top, bottom = (
            notation.sum_text(list(enumerate(p.tolist(), offset))[::-1], self.var, spelling)
            for p in (num, den)
        )
        return top, bottom

    def _sources(self) -> list[str]:
        return [
            vectors_source(cell_of(self.shape, lambda i, j, P=P: trim(P[:, i, j])[::-1]))
            for P in self.data
        ]


class ZeroPoleGain(EntrywiseModel[Array]):
    """Zeros, poles and gains; `data` is an object array of `Factored`."""

    kind, title = "zpk", "zero/pole/gain model"
    precedence = 4
    parts = ("Z", "P", "K")
    arithmetic = Arithmetic(
        add_factors,
        multiply_factors,
        np.multiply,
        lambda F, rows, columns: F[rows[:, None], columns],
        np.hstack,
        np.vstack,
    )

    @classmethod
    def from_parts(cls, parts: Sequence[Any], variable: Variable) -> Self:
        zeros, poles, gains = same_shape(
            z=read_vectors(parts[0], "z"),
            p=read_vectors(parts[1], "p"),
            k=read_numbers(parts[2], "k"),
        )

        def entry(i: int, j: int) -> Factored:
            roots = (tuple(cell[i, j].tolist()) for cell in (zeros, poles))
            return Factored(next(roots), next(roots), gains[i, j].item())

        return cls(cell_of(gains.shape, entry), variable.forward)

    def part(self, name: str) -> Array:
        if name == "K":
            return _column([f.gain for f in self.data.flat]).reshape(self.shape)
        which = "zeros" if name == "Z" else "poles"
        return cell_of(self.shape, lambda i, j: _column(getattr(self.data[i, j], which)))

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.data.shape
        return rows, columns

    @property
    def is_static(self) -> bool:
        return not any(f.zeros or f.poles for f in self.data.flat)

    @classmethod
    def read(cls, x: MatrixObject[Any], variable: Variable) -> Array:
        return x.factors()

    @classmethod
    def write(cls, data: Array, variable: Variable) -> Self:
        return cls(data, variable)

    @classmethod
    def from_rational(cls, G: Rational, variable: Variable) -> Self:
        return cls(factored.factor_entries(G), variable)

    def factors(self) -> Array:
        return self.undelayed_data()

    def system(self) -> System:
        return realize_factors(self.factors())

    def _rational(self) -> Rational:
        return factored.expand_entries(self.data)

    def _values(self, points: Array) -> Array:
        with np.errstate(all="ignore"):
            entries = np.array([f(points) for f in self.data.flat])
        if not np.isfinite(entries).all() or not entries.size:
            return limits(self._rational(), points)
        return np.moveaxis(entries, 0, -1).reshape(points.shape + self.shape)

    def _transpose(self) -> Array:
        return self.data.T

    def _negative(self) -> Array:
        return -self.data

    def _reciprocal(self) -> Array:
        f = self.data[0, 0]
        return np.full((1, 1), Factored(f.poles, f.zeros, 1 / f.gain))

    def _entry_texts(self, i: int, j: int, spelling: Notation) -> tuple[str, str]:
        return model_display.factored_texts(self.data[i, j], self.var, spelling)

    def _sources(self) -> list[str]:
        gains = notation.array_source(self.part("K"))
        return [vectors_source(self.part("Z")), vectors_source(self.part("P")), gains]


def _column(numbers: Sequence[complex]) -> Array:
    column = np.array(numbers, complex).reshape(-1, 1)
    return column if column.imag.any() else column.real.copy()
