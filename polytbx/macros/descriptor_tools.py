"""The call forms that the descriptor tools share: joined operands, options structs, results."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import keep_inputs, transpose
from polytbx.core.descriptor.synthesis.targets import Targets
from polytbx.core.errors import AccuracyWarning, warn
from polytbx.core.sizes import require_sizes
from polytbx.core.types import System
from polytbx.formats.operands import Form, find_object, read_systems
from polytbx.macros.convention import read_tolerance, real_number, whole_number
from polytbx.objects.struct import Struct

_SHARED = {"sdeg", "smarg", "poles", "mindeg", "mininf", "simple", "tcond", "tolmin", "m2", "p2"}
"""Scripts pass one struct to several tools, of which each reads only its own fields."""


class Call(NamedTuple):
    """How the operands came, and whether they were transposed to pose a left problem."""

    form: Form
    left: bool

    def results(self, nargout: int | None, answer: Sequence[Any], *more: Any) -> tuple[Any, ...]:
        """The `answer`, or as much of it and of `more` as is asked for, in the operands' form."""
        outputs: list[Any] = []
        for item in answer if nargout is None else (*answer, *more):
            if nargout is not None and len(outputs) >= max(nargout, 1):
                break
            if isinstance(item, System):
                outputs += self.form.system(transpose(item) if self.left else item)
            else:
                outputs.append(item)
        return tuple(outputs)


class Fields:
    """An options struct or dict, in which ``[]`` is a default. A tolerance may stand for it.

    A field that is not `known` is refused, or ignored with a warning if it is another tool's.
    """

    def __init__(self, given: Sequence[Any], *known: str, tol: float | None = None) -> None:
        if len(given) > 1:
            raise TypeError("too many arguments: only an options struct may follow the operands")
        options = given[0] if given and not _is_empty(given[0]) else {}
        options = {"tol": options} if _is_number(options) else options
        if not isinstance(options, Mapping | Struct):
            raise TypeError(f"the options must be a struct or a dict, not {type(options).__name__}")
        self._values = {name: options[name] for name in options if not _is_empty(options[name])}
        if tol is not None and self._values.setdefault("tol", tol) is not tol:
            raise ValueError("the tolerance is given twice: in the options, and as tol=")
        names = ", ".join(known := ("tol", *known))
        for name in [name for name in self._values if name not in known]:
            if name not in _SHARED:
                raise ValueError(f"option {name!r} is not implemented; the options are: {names}")
            warn(f"option {name!r} belongs to another command and is ignored")
            del self._values[name]

    def get(self, name: str, default: Any = None) -> Any:
        return self._values.get(name, default)

    def number(self, name: str, default: float) -> float:
        value = real_number(self.get(name, default), name)
        if np.isnan(value):
            raise ValueError(f"{name} must be a number, not NaN")
        return value

    def flag(self, name: str, default: bool = False) -> bool:
        return bool(self.number(name, default))

    def require(self, *names: str) -> None:
        """Refuse ``false`` for the flags of which only the default, ``true``, is implemented."""
        for name in names:
            if not self.flag(name, True):
                raise ValueError(f"option {name}=false is not implemented")

    @property
    def tol(self) -> float | None:
        """The larger of ``tol`` and ``tolmin``; None, for 0 too, asks for automatic decisions."""
        return max(read_tolerance((), self.get(name)) or 0 for name in ("tol", "tolmin")) or None

    def targets(self, discrete: bool, sdeg: float | None = None) -> Targets:
        """The fields ``poles`` and ``sdeg``."""
        poles = np.ravel(self.get("poles", ()))
        if poles.dtype.kind not in "iufc" or not np.isfinite(poles).all():
            raise ValueError("poles must be finite numbers")
        if self.get("sdeg") is not None:
            sdeg = self.number("sdeg", 0)
            if not np.isfinite(sdeg) or (discrete and sdeg < 0):
                raise ValueError(
                    f"sdeg must be finite, and in discrete time a radius, not {sdeg:g}"
                )
        return Targets(poles.tolist(), sdeg, discrete)

    def stability(self, discrete: bool) -> tuple[Targets, float]:
        """Where unstable poles go, and the margin ``smarg`` that tells them from stable ones."""
        margin = self.number("smarg", discrete - float(np.sqrt(np.finfo(float).eps)))
        return self.targets(discrete, min(margin, 0.95 if discrete else -0.05)), margin

    def check_condition(self, condition: float) -> None:
        """Warn if the field ``tcond`` is given and exceeded."""
        if condition > (limit := self.number("tcond", np.inf)):
            warn(f"a condition number of {condition:.1e} exceeds tcond, {limit:g}", AccuracyWarning)


def read_one(arguments: Sequence[Any], left: bool) -> tuple[Call, System, tuple[Any, ...]]:
    """The system G, transposed for a `left` problem, and the arguments after it."""
    form, (G,), rest = read_systems(arguments, "G")
    return Call(form, left), transpose(G) if left else G, rest


def read_two(
    arguments: Sequence[Any], names: tuple[str, str], counted: Literal[0, 1], left: bool
) -> tuple[Call, System, System, tuple[Any, ...]]:
    """Two systems side by side, once transposed for a `left` problem, and the later arguments.

    They come one by one, or joined and followed by the width of the one that is `counted`.
    """
    k = _joined_length(arguments)
    if not k:
        form, systems, rest = read_systems(arguments, *names)
        first, second = map(transpose, systems) if left else systems
        need = f"they need the same number of {'columns' if left else 'rows'}"
        sizes = {name: G.D for name, G in zip(names, systems, strict=True)}
        require_sizes(len(first.D) == len(second.D), need, **sizes)
        return Call(form, left), first, second, rest
    call, both, _ = read_one(arguments[:k], left)
    total = both.D.shape[1]
    width = count(arguments[k], f"the size of {names[counted]}", total)
    edge = total - width if counted else width
    first, second = keep_inputs(both, slice(edge)), keep_inputs(both, slice(edge, None))
    return call, first, second, tuple(arguments[k + 1 :])


def count(value: Any, name: str, most: int) -> int:
    """A number of rows or columns."""
    if not 0 <= (number := whole_number(value, name)) <= most:
        raise ValueError(f"{name} must lie between 0 and {most}, and {number} does not")
    return number


def _joined_length(arguments: Sequence[Any]) -> int:
    """How many arguments make up a joined operand; 0 if the operands come one by one."""
    if len(arguments) < 2 or find_object(arguments[1], "an operand") is not None:
        return 0
    k = 2 if find_object(arguments[0], "an operand") is None else 1
    if len(arguments) <= k or not _is_number(arguments[k]):
        return 0
    options = (
        isinstance(x, Mapping | Struct)
        or _is_empty(x)
        or (_is_number(x) and 0 <= np.ravel(x)[0] < 1)
        for x in arguments[k + 1 :]
    )
    return k if all(options) else 0


def _is_number(value: Any) -> bool:
    if not isinstance(value, int | float | np.generic | np.ndarray):
        return False
    return np.size(value) == 1 and np.asarray(value).dtype.kind in "iuf"


def _is_empty(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return not value
    return value is None or (isinstance(value, np.ndarray) and not value.size)
