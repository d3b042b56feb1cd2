"""What polynomials, fractions and models have in common: their data, operators and indexing."""

import functools
import importlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar, cast

import numpy as np

from polytbx.core.descriptor.algebra import constant
from polytbx.core.descriptor.conversion.explicit import Explicit, explicit_form
from polytbx.core.descriptor.conversion.realization import realize
from polytbx.core.polynomial.two_sided import mirror_entries
from polytbx.core.rational.factored import factor_entries
from polytbx.core.types import Array, Rational, System
from polytbx.objects.variable import S, Variable, variable_named

Data = TypeVar("Data")


class Arithmetic(NamedTuple):
    """The core's operations on one kind of data. Sums and entrywise products broadcast scalars."""

    add: Callable[[Any, Any], Any]
    multiply: Callable[[Any, Any], Any]
    multiply_entries: Callable[[Any, Any], Any]
    select: Callable[[Any, Array, Array], Any]
    hstack: Callable[[Sequence[Any]], Any]
    vstack: Callable[[Sequence[Any]], Any]


@functools.cache
def operation(name: str) -> Any:
    """A function of `operations`, which knows every class and so is imported after them all."""
    return getattr(importlib.import_module("polytbx.objects.operations"), name)


def _operator(name: str, *, reflected: bool = False) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        if not operation("is_operand")(other):
            return NotImplemented
        return operation(name)(*((other, self) if reflected else (self, other)))

    return method


@dataclass(frozen=True, eq=False, repr=False)
class MatrixObject(ABC, Generic[Data]):
    """A matrix of functions of one variable. Only ``P[i, j] = value`` ever changes one.

    `data` is the core's own value, and `like` makes another object of the kind from such a value.
    An operation picks the class of its result, has that class `read` each operand into the data
    of its `arithmetic`, calls the core, and has the class `write` what comes back.
    """

    data: Data
    variable: Variable = S
    _: KW_ONLY
    user: Any = None

    kind: ClassVar[str]
    """The name of the class in MATLAB."""

    precedence: ClassVar[int]
    """Of two operands, the one that is higher here, or else the first, gives its class."""

    arithmetic: ClassVar[Arithmetic]

    aliases: ClassVar[Mapping[str, str]] = {}
    """MATLAB's other names for the properties."""

    # What each class provides

    @property
    @abstractmethod
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""

    @property
    @abstractmethod
    def is_constant(self) -> bool:
        """Whether the data make no use of the variable, so that they mix with any other."""

    @property
    @abstractmethod
    def T(self) -> "MatrixObject[Any]":
        """The transpose, MATLAB's ``.'``."""

    @property
    @abstractmethod
    def H(self) -> "MatrixObject[Any]":
        """The conjugate transpose at −s or 1/z, MATLAB's ``'``."""

    @abstractmethod
    def __neg__(self) -> Self: ...

    @abstractmethod
    def values(self, points: Array) -> Array:
        """The matrix at each point, in an array of shape ``points.shape + self.shape``."""

    @abstractmethod
    def _rational(self) -> Rational: ...

    @classmethod
    @abstractmethod
    def read(cls, x: "MatrixObject[Any]", variable: Variable) -> Any:
        """The value of x as a function of `variable`, in the form that `arithmetic` takes."""

    @classmethod
    @abstractmethod
    def write(cls, data: Any, variable: Variable) -> "MatrixObject[Any]":
        """An object of this class from what `arithmetic` returns."""

    def inverse(self) -> "MatrixObject[Any]":
        """The inverse of a square matrix."""
        return operation("inverse")(self)  # type: ignore[no-any-return]

    # Core data, out and in

    @classmethod
    def write_result(cls, data: Any, variable: Variable) -> "MatrixObject[Any]":
        """As `write`, for computed data, which the class is free to normalize."""
        return cls.write(data, variable)

    def inheriting(self, operands: Sequence["MatrixObject[Any]"]) -> Self:
        """This result, with what it takes over from its operands beyond their variable."""
        return self

    def copy(self) -> Self:
        """An equal object, which assignments to this one leave alone."""
        return replace(self)

    def like(self, data: Data) -> Self:
        """An object of the same class and variable, from other core data."""
        return type(self)(data, self.variable)

    def rational(self, variable: Variable | None = None) -> Rational:
        """The entries' numerators and denominators, in `variable` if that is the reciprocal."""
        G = self._rational()
        return mirror_entries(G) if variable and variable.delay != self.variable.delay else G

    def system(self) -> System:
        """A descriptor realization, always in the forward variable: s or z, never a delay."""
        if self.is_constant:
            return constant(self.values(np.zeros(())))
        return realize(self.rational(self.variable.forward))

    def explicit(self) -> Explicit:
        """A state-space realization in the forward variable, with a polynomial direct term."""
        return explicit_form(self.system())

    def factors(self) -> Array:
        """The zeros, poles and gain of each entry, in the forward variable."""
        return factor_entries(self.rational(self.variable.forward))

    def in_variable(self, variable: Variable) -> Self:
        """The same data under another symbol or period."""
        return replace(self, variable=variable)

    def sampled(self, period: float) -> Self:
        """The same with another sampling period: ``z.sampled(T)`` is the toolbox's ``z(T)``."""
        return cast(Self, self.assigned("h", period))

    # Properties

    @property
    def size(self) -> Array:
        """The shape as MATLAB gives it: a row of two numbers."""
        return np.array([self.shape], float)

    @property
    def var(self) -> str:
        """The symbol of the variable."""
        return self.variable.symbol

    @property
    def h(self) -> float:
        """The sampling period."""
        return self.variable.period

    @property
    def u(self) -> Any:
        """The user's data, ``[]`` if there are none."""
        return np.zeros((0, 0)) if self.user is None else self.user

    def __getattr__(self, name: str) -> Any:
        if name in self.aliases:
            return getattr(self, self.aliases[name])
        raise AttributeError(f"a {self.kind} has no property {name!r}")

    def assigned(self, name: str, value: Any) -> "MatrixObject[Any]":
        """A copy with one property changed."""
        match self.aliases.get(name, name):
            case "user" | "u":
                return replace(self, user=value)
            case "var":
                variable = variable_named(value.var if isinstance(value, MatrixObject) else value)
                keep = variable.discrete and self.variable.discrete
                return self.in_variable(variable._replace(period=self.h) if keep else variable)
            case "h":
                return self.in_variable(variable_named(self.var, real_number(value, "the period")))
        getattr(self, name)
        raise AttributeError(f"the property {name!r} of a {self.kind} cannot be assigned")

    # Operators

    __array_ufunc__ = None
    __add__, __radd__ = _operator("plus"), _operator("plus", reflected=True)
    __sub__, __rsub__ = _operator("minus"), _operator("minus", reflected=True)
    __mul__, __rmul__ = _operator("mtimes"), _operator("mtimes", reflected=True)
    __matmul__, __rmatmul__ = __mul__, __rmul__
    __truediv__, __rtruediv__ = _operator("mrdivide"), _operator("mrdivide", reflected=True)
    __pow__, __rpow__ = _operator("mpower"), _operator("mpower", reflected=True)
    __eq__, __ne__ = _operator("equal"), _operator("unequal")
    __hash__ = None  # type: ignore[assignment]

    def __array_function__(self, function: Any, types: Any, args: Any, keywords: Any) -> Any:
        """``np.size`` counts the entries, instead of passing on MATLAB's property `size`."""
        if function is np.size:
            return np.size(np.empty(self.shape, bool), *args[1:], **keywords)
        return function.__wrapped__(*args, **keywords)

    def __pos__(self) -> Self:
        return self.copy()

    def __xor__(self, other: Any) -> Any:
        raise TypeError("^ is not a power in Python: write ** instead, as in s**2")

    __rxor__ = __xor__

    def __bool__(self) -> bool:
        return 0 not in self.shape and bool(np.all(self != 0))

    def __complex__(self) -> complex:
        return complex(operation("as_number")(self))

    def __float__(self) -> float:
        return float(operation("as_number")(self))

    def __getitem__(self, index: Any) -> Any:
        indices = self._indices(index)
        return operation("submatrix" if len(indices) == 2 else "entries")(self, *indices)

    def __setitem__(self, index: Any, value: Any) -> None:
        if vars(self).get("shared"):
            raise TypeError(f"the variable {self.var} cannot be changed: assign to a .copy() of it")
        indices = self._indices(index)
        change = operation("with_entries" if len(indices) == 2 else "with_entries_at")
        changed = change(self, *indices, value)
        if type(changed) is not type(self):
            raise TypeError(f"a {self.kind} cannot hold this: make it a {changed.kind} first")
        vars(self).clear()
        vars(self).update(vars(changed))

    def _indices(self, index: Any) -> tuple[Any, ...]:
        indices = index if isinstance(index, tuple) else (index,)
        if len(indices) != 2 and (len(indices) != 1 or min(self.shape) > 1):
            raise IndexError("a matrix takes two indices: write P[i, j], or P[i, :] for a row")
        return indices

    def __iter__(self) -> Iterator[Any]:
        """The entries of a row, and otherwise the rows."""
        rows, columns = self.shape
        if rows == 1:
            return (self[0, j] for j in range(columns))
        return (self[i, :] for i in range(rows))

    def coefficient(self, powers: Any) -> Array:
        """MATLAB's ``P{k}``: the coefficient of one power, or those of several side by side."""
        return operation("coefficients")(self, powers)  # type: ignore[no-any-return]

    def with_coefficient(self, powers: Any, value: Any) -> Self:
        """A copy after MATLAB's ``P{k} = value``."""
        return operation("with_coefficients")(self, powers, value)  # type: ignore[no-any-return]

    def __call__(self, x: Any) -> Any:
        """The value at a number, at each of an array of numbers, or at another object.

        A 1-by-1 object gives one number for each point.
        """
        if isinstance(x, MatrixObject):
            return operation("compose")(self, x)
        points = np.asarray(x)
        if points.dtype.kind not in "biufc":
            raise TypeError(f"a {self.kind} is evaluated at numbers, not at a {type(x).__name__}")
        values = self.values(points.astype(np.result_type(points, float)))
        return values[..., 0, 0][()] if self.shape == (1, 1) else values

    # Display

    @abstractmethod
    def __str__(self) -> str: ...

    @abstractmethod
    def __repr__(self) -> str: ...

    @abstractmethod
    def latex(self) -> str:
        """The matrix as a LaTeX formula, without dollars."""

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"


def real_number(value: Any, name: str) -> float:
    """A real scalar, given as a number or as a 1-by-1 array."""
    plain = isinstance(value, int | float | list | tuple | np.generic)
    array = np.asarray(value) if plain else value
    if not isinstance(array, np.ndarray) or array.size != 1 or array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be one real number")
    return float(array.item())
