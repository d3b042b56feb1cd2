"""What ``tf``, ``zpk`` and ``ss`` have in common: a sampling period, time delays and names."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

import numpy as np

from polytbx.core.types import Array, Rational
from polytbx.objects import labels, notation
from polytbx.objects.base import Data, MatrixObject, real_number
from polytbx.objects.labels import DELAYS
from polytbx.objects.variable import UNSPECIFIED, Variable, model_variable


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Model(MatrixObject[Data]):
    """A linear time-invariant model. Its `data` are always in s or z, never in a delay.

    `labels` holds those of MATLAB's properties that have been set, under their full names. A
    model with a time delay refuses to give up its data for a computation that would ignore it.
    """

    labels: Mapping[str, Any] = field(default_factory=dict)

    title: ClassVar[str]
    """What MATLAB calls the model, under its display."""

    parts: ClassVar[tuple[str, ...]]
    """The names of the properties that hold the data, in the order of the constructor."""

    @classmethod
    @abstractmethod
    def from_parts(cls, parts: Sequence[Any], variable: Variable) -> Self:
        """A model from the values of its `parts` in MATLAB's form, once they are checked."""

    @abstractmethod
    def part(self, name: str) -> Any:
        """One of the `parts`, in MATLAB's form."""

    @abstractmethod
    def _values(self, points: Array) -> Array: ...

    @abstractmethod
    def _transpose(self) -> Data: ...

    @abstractmethod
    def _negative(self) -> Data: ...

    @abstractmethod
    def _text(self) -> str: ...

    @abstractmethod
    def _sources(self) -> list[str]: ...

    @property
    @abstractmethod
    def is_static(self) -> bool:
        """Whether the model is a gain, apart from its delays."""

    # Properties

    @property
    def is_constant(self) -> bool:
        return self.is_static and not self.has_delay

    @property
    def Ts(self) -> float:
        """The sampling period: 0 in continuous time, −1 if it is unspecified."""
        return self.variable.period

    @classmethod
    def property_names(cls) -> tuple[str, ...]:
        """MATLAB's properties, which may be read and assigned in any case, or by a prefix."""
        return (*cls.parts, "Ts", "Variable", *labels.NAMES, "UserData")

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            return super().__getattr__(name)
        match full := labels.full_name(name, self.property_names(), self.kind):
            case "Ts":
                return self.Ts
            case "UserData":
                return self.u
            case "Variable":
                return f"{self.var}^-1" if self.labels.get("Variable") else self.var
        if full in self.parts:
            return self.part(full)
        return labels.value_of(full, self.labels, self.shape)

    def assigned(self, name: str, value: Any) -> Self:
        name = {"h": "Ts", "var": "Variable", "u": "UserData"}.get(name, name)
        full = labels.full_name(name, self.property_names(), self.kind)
        if full == "UserData":
            return replace(self, user=value)
        if full == "Ts":
            period = real_number(value, "Ts") if np.size(value) else UNSPECIFIED
            model = self.in_variable(model_variable(period, self.var))
            return model if period else model._labelled(Variable=False)
        if full == "Variable":
            variable = model_variable(self.Ts, symbol := str(value).removesuffix("^-1"))
            if variable.symbol != symbol or (symbol != value and not variable.discrete):
                raise ValueError(f"a model with Ts = {self.Ts:g} cannot be in {value!r}")
            return self.in_variable(variable)._labelled(Variable=symbol != value)
        if full in self.parts:
            parts = [value if part == full else self.part(part) for part in self.parts]
            model = self.from_parts(parts, self.variable)
            if model.shape != self.shape and self.has_delay:
                raise ValueError("the size of a model with time delays cannot be changed")
            return replace(self, data=model.data) if model.shape == self.shape else model
        model = self._labelled(**{full: labels.checked(full, value, self.shape, self.Ts != 0)})
        if self.kind != "ss":
            model._refuse_internal_delay()
        return model

    def with_data(self, data: Data) -> Self:
        """Another form of the same model: it keeps the delays, and all names but the states'."""
        return replace(self, data=data, labels=labels.without_states(self.labels))

    def _labelled(self, **changes: Any) -> Self:
        return replace(self, labels={**self.labels, **changes})

    def inheriting(self, operands: Sequence[MatrixObject[Any]]) -> Self:
        models = [x for x in operands if isinstance(x, Model) and not x.is_constant]
        if len({x.TimeUnit for x in models}) > 1:
            raise ValueError("the models have different units of time")
        passed = [(name, x.labels.get(name)) for x in models for name in ("Variable", "TimeUnit")]
        return self._labelled(**{name: value for name, value in passed if value})

    # Time delays

    @property
    def has_delay(self) -> bool:
        """Whether there is a time delay of any kind."""
        return any(self.labels[name].any() for name in DELAYS if name in self.labels)

    @property
    def total_delay(self) -> Array:
        """The delay of each entry: in units of time, or in samples if time is discrete."""
        self._refuse_internal_delay()
        return np.asarray(self.OutputDelay + self.IODelay + self.InputDelay.T)

    def without_delays(self) -> Self:
        """The rational part alone."""
        self._refuse_internal_delay()
        return replace(self, labels={k: v for k, v in self.labels.items() if k not in DELAYS})

    def _refuse_internal_delay(self) -> None:
        if self.InternalDelay.any():
            raise NotImplementedError("an internal time delay can only be held and shown, by an ss")

    def undelayed_data(self) -> Data:
        """`data`, which are then the whole truth."""
        if self.has_delay:
            raise ValueError(
                f"this {self.kind} has a time delay, which the operation would ignore; "
                "set the delay to 0 if that is meant"
            )
        return self.data

    def rational(self, variable: Variable | None = None) -> Rational:
        self.undelayed_data()
        return super().rational(variable)

    def values(self, points: Array) -> Array:
        values = self._values(points)
        if not self.has_delay:
            return values
        at, delay = points[..., None, None], self.total_delay
        with np.errstate(all="ignore"):  # at infinity a delay has no value
            lag = at**-delay if self.variable.discrete else np.exp(-at * delay)
            return np.where(delay == 0, values, values * lag)

    # Operations of one operand

    @property
    def T(self) -> Self:
        transposed = self.like(self._transpose()).inheriting([self])
        return transposed._labelled(IODelay=self.total_delay.T) if self.has_delay else transposed

    def __neg__(self) -> Self:
        return replace(self, data=self._negative())

    # Display

    def __str__(self) -> str:
        if 0 in self.shape and self.is_static:
            return f"Empty {self.title}."
        time = "Discrete" if self.variable.discrete else "Continuous"
        footer = ["Static gain." if self.is_constant else f"{time}-time {self.title}."]
        if self.variable.discrete and not self.is_constant:
            period = "unspecified" if self.Ts == UNSPECIFIED else f"{self.Ts:g} {self.TimeUnit}"
            footer.insert(0, f"Sample time: {period}")
        if self.Name:
            footer.insert(0, f"Name: {self.Name}")
        return "\n".join([self._text(), "", *footer])

    def __repr__(self) -> str:
        arguments = self._sources() + [notation.exact(self.Ts)] * self.variable.discrete
        delays = [name for name in DELAYS if getattr(self, name).any()]
        arguments += [f"{name}={self.labels[name].tolist()}" for name in delays]
        if self.Variable not in ("s", "z") and not self.Variable.endswith("^-1"):
            arguments.append(f"Variable={self.Variable!r}")
        return f"{self.constructor}({', '.join(arguments)})"

    @property
    def constructor(self) -> str:
        """The command that `repr` shows."""
        return self.kind
