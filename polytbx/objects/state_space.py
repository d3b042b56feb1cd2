"""The class ``ss``: a state-space or a descriptor model, proper or not."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from polytbx.core.descriptor import algebra, entrywise
from polytbx.core.descriptor.conversion.cascade import factor_system
from polytbx.core.descriptor.conversion.realization import transfer
from polytbx.core.rational.series import limits
from polytbx.core.sizes import size_text
from polytbx.core.types import Array, Rational, System
from polytbx.objects import model_display, notation
from polytbx.objects.base import Arithmetic, MatrixObject
from polytbx.objects.model import Model
from polytbx.objects.variable import Variable
from polytbx.objects.vectors import read_numbers


class StateSpace(Model[System]):
    """``C (λE − A)⁻¹ B + D``. As in MATLAB, operations keep every state, and ``.E`` is [] for I."""

    kind, title = "ss", "state-space model"
    precedence = 5
    parts = System._fields
    arithmetic = Arithmetic(
        entrywise.add,
        algebra.multiply,
        entrywise.multiply_entries,
        entrywise.select,
        algebra.hstack,
        algebra.vstack,
    )

    @classmethod
    def from_parts(cls, parts: Sequence[Any], variable: Variable) -> Self:
        return cls(checked_system(*parts), variable.forward)

    def part(self, name: str) -> Array:
        if name == "E" and algebra.is_standard(self.data):
            return np.zeros((0, 0))
        return np.array(getattr(self.data, name))

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.data.D.shape
        return rows, columns

    @property
    def is_static(self) -> bool:
        return not len(self.data.A)

    @classmethod
    def read(cls, x: MatrixObject[Any], variable: Variable) -> System:
        return x.system()

    @classmethod
    def write(cls, data: System, variable: Variable) -> Self:
        return cls(data, variable)

    def system(self) -> System:
        return self.undelayed_data()

    def factors(self) -> Array:
        return factor_system(self.system())

    def _rational(self) -> Rational:
        return transfer(self.data)

    def _values(self, points: Array) -> Array:
        if np.isfinite(points).all():
            values = algebra.evaluate(self.data, points)
            if np.isfinite(values).all():
                return values
        return limits(self._rational(), points)  # an eigenvalue need not be a pole of each entry

    def _transpose(self) -> System:
        return algebra.transpose(self.data)

    def _negative(self) -> System:
        return algebra.negate(self.data)

    @property
    def H(self) -> Self:
        return self.like(algebra.conjugate(self.system(), self.variable.discrete))

    def inverse(self) -> Self:
        return self.like(algebra.inverse(self.system())).inheriting([self])

    def _shown(self) -> dict[str, Array]:
        names = "D" if self.is_static else "ABCD" if algebra.is_standard(self.data) else "ABCDE"
        return {name: getattr(self.data, name) for name in names}

    def _text(self) -> str:
        x = model_display.names("x", self.StateName.flat, len(self.data.A))
        y = model_display.names("y", self.OutputName.flat, self.shape[0])
        u = model_display.names("u", self.InputName.flat, self.shape[1])
        sides = {"A": (x, x), "B": (x, u), "C": (y, x), "D": (y, u), "E": (x, x)}
        blocks = [model_display.table(name, M, *sides[name]) for name, M in self._shown().items()]
        unit = "sampling periods" if self.variable.discrete else self.TimeUnit
        return "\n\n".join(blocks + model_display.delay_lines(self.labels, unit))

    @property
    def constructor(self) -> str:
        return "ss" if algebra.is_standard(self.data) else "dss"

    def _sources(self) -> list[str]:
        return [notation.array_source(M) for M in self.data[: 4 + (self.constructor == "dss")]]

    def latex(self) -> str:
        shown = [f"{name} = {notation.latex_numbers(M)}" for name, M in self._shown().items()]
        return r",\quad ".join(shown + [r"\text{with time delays}"] * self.has_delay)


def checked_system(A: Any, B: Any, C: Any, D: Any = (), E: Any = ()) -> System:
    """A system from MATLAB's matrices: an empty E is I; an empty or scalar D is filled out."""
    given = System(*map(read_numbers, (A, B, C, D, E), System._fields))
    n = len(given.A)
    if np.ndim(B) == 1 and n > 1:  # a flat list is the one column that it can be
        given = given._replace(B=given.B.T)
    A, B, C, D, E = given
    inputs = B.shape[1] if B.shape != (0, 0) else D.shape[1]
    outputs = len(C) if C.shape != (0, 0) else len(D)
    G = System(
        A,
        np.zeros((n, inputs)) if not B.size and not n * inputs else B,
        np.zeros((outputs, n)) if not C.size and not n * outputs else C,
        np.full((outputs, inputs), D.sum()) if D.size <= 1 else D,
        E if E.size else np.eye(n),
    )
    if [M.shape for M in G] != [(n, n), (n, inputs), (outputs, n), (outputs, inputs), (n, n)]:
        named = zip(System._fields, given, strict=True)
        sizes = ", ".join(f"{name} is {size_text(M)}" for name, M in named if M.size)
        raise ValueError(f"sizes do not match: {sizes}")
    return G


def explicit_system(G: MatrixObject[Any]) -> System:
    """The data of a proper model, with ``E = I``."""
    if len((explicit := G.explicit()).D) > 1:
        raise ValueError("the model is improper, so it has no state-space form with E = I")
    return explicit.proper()
