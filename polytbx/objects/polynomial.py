"""The classes ``pol`` and ``tsp``: polynomial matrices, and those with negative powers too."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any, Self

import numpy as np

from polytbx.core.errors import out_of_range
from polytbx.core.polynomial import layout, two_sided
from polytbx.core.polynomial.arithmetic import para_conjugate
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.rational.series import limits
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array, Poly, Rational
from polytbx.objects import notation
from polytbx.objects.base import Arithmetic, Data, MatrixObject
from polytbx.objects.display import latex_cells, polynomial_text
from polytbx.objects.settings import settings
from polytbx.objects.variable import S, Variable, Z


def zeroing(operation: Callable[..., Any]) -> Callable[[Any, Any], Any]:
    """The core's `operation`, at the tolerance that the session has when it is called."""
    return lambda x, y: operation(x, y, rtol=settings.tolerance)


def tidy(P: Poly, lowest: int = 0) -> Poly:
    """P as objects hold it: trimmed, and real if no imaginary part is left; from power `lowest`."""
    if not np.isfinite(P).all():
        raise out_of_range()
    P = layout.trim(P)
    check_degree(max(-lowest, lowest + len(P) - 1))
    if P.dtype.kind == "c" and P.imag.any():
        return P.astype(complex, copy=False)
    return P.real.astype(float, copy=False)


class PowerSum(MatrixObject[Data]):
    """A finite sum of powers of the variable, with matrix coefficients."""

    arithmetic = Arithmetic(
        zeroing(two_sided.add),
        zeroing(two_sided.multiply),
        zeroing(two_sided.multiply_entries),
        two_sided.select,
        two_sided.hstack,
        two_sided.vstack,
    )
    aliases = {"d": "deg", "s": "size", "c": "coef", "v": "var"}  # noqa: RUF012
    version = 3.0

    @property
    @abstractmethod
    def laurent(self) -> Laurent:
        """The coefficients, with the power of the first."""

    @property
    def shape(self) -> tuple[int, int]:
        _, rows, columns = self.laurent.P.shape
        return rows, columns

    @property
    def is_constant(self) -> bool:
        P, offset = self.laurent
        return len(P) == 1 and not offset

    @property
    def deg(self) -> Any:
        """The highest power: −Inf for zero, and ``[]`` for an empty matrix."""
        P, offset = self.laurent
        return offset + len(P) - 1 if P.any() else -np.inf if P.size else np.zeros((0, 0))

    @property
    def coef(self) -> Array:
        """The coefficients as MATLAB holds them: ``coef[:, :, k]`` is the k-th, ascending."""
        return np.moveaxis(self.laurent.P, 0, -1).copy()

    def values(self, points: Array) -> Array:
        with np.errstate(all="ignore"):
            values = two_sided.evaluate(self.laurent, points)
        return values if np.isfinite(values).all() else limits(self._rational(), points)

    def _rational(self) -> Rational:
        return two_sided.as_rational(self.laurent)

    @classmethod
    def read(cls, x: MatrixObject[Any], variable: Variable) -> Laurent:
        assert isinstance(x, PowerSum)
        mirrored = x.variable.delay != variable.delay
        return two_sided.mirror(x.laurent) if mirrored else x.laurent

    def __str__(self) -> str:
        return polynomial_text(self.laurent, self.var)

    def source(self) -> str:
        """The entries as Python expressions, with every digit."""
        cells = notation.entry_texts(self.laurent, self.var, notation.SOURCE)
        return notation.source_matrix(cells, self.shape)

    def __repr__(self) -> str:
        return constructor_call(self, self.source())

    def latex(self) -> str:
        return notation.latex_matrix(latex_cells(self.laurent, self.var))


def constructor_call(x: MatrixObject[Any], *arguments: str) -> str:
    """Python source that makes x, from that of the constructor's `arguments`."""
    if x.is_constant and x.var != "s" and not isinstance(x, TwoSided):
        arguments += (repr(x.var),)
    period = f".sampled({notation.exact(x.h)})" if x.h != x.variable.discrete else ""
    return f"{x.kind}({', '.join(arguments)}){period}"


class Polynomial(PowerSum[Poly]):
    """A polynomial matrix; `data` has shape (degree + 1, rows, columns), ascending."""

    kind = "pol"
    precedence = 0

    def __init__(self, data: Poly, variable: Variable = S, *, user: Any = None) -> None:
        super().__init__(tidy(data), variable, user=user)

    @property
    def laurent(self) -> Laurent:
        return Laurent(self.data)

    @property
    def T(self) -> Self:
        return self.like(layout.transpose(self.data))

    @property
    def H(self) -> "Polynomial":
        """At −s; in z and z^-1 a polynomial in the other; in q and d reversed, to stay in them."""
        if not self.variable.discrete:
            return self.like(para_conjugate(self.data))
        P = layout.transpose(self.data).conj()
        if self.var in ("q", "d"):
            return self.like(P[::-1])
        return Polynomial(P, self.variable.reciprocal)

    def __neg__(self) -> Self:
        return self.like(0.0 - self.data)

    @classmethod
    def write(cls, data: Laurent, variable: Variable) -> "Polynomial":
        return cls(two_sided.from_power(data, 0), variable)


class TwoSided(PowerSum[Laurent]):
    """A matrix with positive and negative powers of z; `data` is ``z**offset * P(z)``."""

    kind = "tsp"
    precedence = 1
    aliases = {**PowerSum.aliases, "p": "pol", "o": "offset", "r": "range", "t": "tdeg"}  # noqa: RUF012

    def __init__(self, data: Laurent, variable: Variable = Z, *, user: Any = None) -> None:
        if variable.symbol != "z":
            raise ValueError(f"a tsp is always in z, never in {variable.symbol}")
        P, offset = two_sided.tighten(data)
        super().__init__(Laurent(tidy(P, offset), offset), variable, user=user)

    @property
    def laurent(self) -> Laurent:
        return self.data

    @property
    def pol(self) -> Polynomial:
        """The polynomial for which ``T = z**offset * pol``."""
        return Polynomial(self.data.P, self.variable)

    @property
    def offset(self) -> int:
        """The power of z that `pol` is multiplied by."""
        return self.data.offset

    @property
    def tdeg(self) -> Any:
        """The lowest power: Inf for zero, and ``[]`` for an empty matrix."""
        return self.offset if self.data.P.any() else -self.deg

    @property
    def range(self) -> Any:
        """The degree of `pol`."""
        return self.pol.deg

    @property
    def T(self) -> Self:
        return self.like(self.data._replace(P=layout.transpose(self.data.P)))

    @property
    def H(self) -> Self:
        P, offset = two_sided.mirror(self.data)
        return self.like(Laurent(layout.transpose(P).conj(), offset))

    def __neg__(self) -> Self:
        return self.like(self.data._replace(P=0.0 - self.data.P))

    @classmethod
    def write(cls, data: Laurent, variable: Variable) -> "TwoSided":
        if variable.delay:
            data = two_sided.mirror(data)
        return cls(data, Variable("z", variable.period or 1.0))


def monomial(variable: Variable) -> Polynomial:
    """The variable itself."""
    return Polynomial(np.array([[[0.0]], [[1.0]]]), variable)
