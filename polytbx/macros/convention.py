"""MATLAB's calling convention: several outputs, option strings, degrees and tolerances."""

import functools
from collections.abc import Callable, Sequence
from contextlib import suppress
from types import EllipsisType
from typing import Any, Literal, NamedTuple, TypeVar, cast

import numpy as np

from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array
from polytbx.macros.guard import guarded
from polytbx.objects.base import real_number as real_number

Function = TypeVar("Function", bound=Callable[..., Any])

Source = Literal["paper", "toolbox", "descriptor tools", "MATLAB", "unconfirmed", "ours"]


class Provenance(NamedTuple):
    """A command's row in the manual's compatibility table."""

    source: Source
    differs: str


def macro(source: Source, *, differs: str = "") -> Callable[[Function], Function]:
    """Make a function a MATLAB command, whose call form comes from `source`.

    The function declares the keyword ``nargout``, with the number of outputs that make up its
    answer as the default. It returns one value or a tuple of at least that many outputs, and its
    caller gets the first ``nargout``: a tuple, or the bare value for 0 and 1. Where the number
    depends on the operands, the default is None and the function then returns just its answer.

    `differs` is any known difference from the original, in one sentence.
    """

    def decorate(function: Function) -> Function:
        default = (function.__kwdefaults__ or {})["nargout"]

        @functools.wraps(function)
        def command(*arguments: Any, **keywords: Any) -> Any:
            asked = keywords.get("nargout")
            if asked is None:
                keywords.pop("nargout", None)
            elif not isinstance(asked, int | np.integer) or asked < 0:
                raise ValueError(f"nargout must be a whole number, not {asked!r}")
            result = guarded(function, arguments, keywords)
            outputs = result if isinstance(result, tuple) else () if result is None else (result,)
            if asked is not None and asked > len(outputs):
                raise TypeError(
                    f"too many outputs: {function.__name__} gives {len(outputs)} here, not {asked}"
                )
            count = default if asked is None else asked
            outputs = tuple(outputs) if count is None else outputs[: max(count, 1)]
            return outputs if len(outputs) > 1 else outputs[0] if outputs else None

        vars(command)["provenance"] = Provenance(source, differs)
        return cast(Function, command)

    return decorate


def setter(command: Function) -> Function:
    """Mark a command that changes its first argument in MATLAB, and returns a new object here.

    When it is a statement of its own, with a value to set, a script rebinds the name.
    """
    vars(command)["rebinds"] = True
    return command


class Options(NamedTuple):
    """The arguments after a macro's operands."""

    words: tuple[str, ...]
    degree: int | None
    tol: float | None


def read_options(
    given: Sequence[Any],
    *groups: Sequence[str],
    degree: int | EllipsisType | None = ...,
    tol: float | EllipsisType | None = ...,
) -> Options:
    """Sort out option strings, a degree and a tolerance, which may come in any order.

    Each group lists alternatives, the default first; a flag is ``("", "flag")``. A macro that has
    a degree or a tolerance passes on its own keyword of that name. Anything else is refused, and
    ``[]`` stands for a default.

    Examples
    --------
    >>> read_options(["right", 1e-9], ("left", "right"), ("", "coprime"), tol=None)
    Options(words=('right', ''), degree=None, tol=1e-09)
    """
    chosen: dict[int, str] = {}
    numbers: dict[str, Any] = {"degree": degree, "tolerance": tol}
    for option in given:
        if isinstance(option, str):
            group = _group_of(option, groups)
            if chosen.setdefault(group, option) != option:
                raise ValueError(f"options {chosen[group]!r} and {option!r} exclude each other")
        elif option is not None and np.size(option):
            value = real_number(option, "an option")
            whole = value.is_integer() and (value != 0 or degree is not ...)
            kind = "degree" if whole else "tolerance"
            if numbers[kind] is not None:
                reason = f"no {kind} is taken" if numbers[kind] is ... else f"a second {kind}"
                raise ValueError(f"unexpected argument {value:g}: {reason}")
            numbers[kind] = value
    words = tuple(chosen.get(k, group[0]) for k, group in enumerate(groups))
    return Options(words, _degree(numbers["degree"]), _tolerance(numbers["tolerance"]))


def as_number(option: Any) -> Any:
    """A tolerance that is written as a string, as a number; any other option as it is."""
    if isinstance(option, str) and option[:1] in tuple("0123456789."):
        with suppress(ValueError):
            return float(option)
    return option


def read_tolerance(options: Sequence[Any], tol: float | None) -> float | None:
    """The tolerance of a macro that has no other option."""
    return read_options(options, tol=tol).tol


def is_tolerance(value: Any) -> bool:
    """Whether an argument that could also be an operand is a number between 0 and 1."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    return isinstance(value, float) and 0 < value < 1


def whole_number(value: Any, name: str) -> int:
    """An integer, given as a number or as a 1-by-1 array."""
    number = real_number(value, name)
    if not number.is_integer():
        raise ValueError(f"{name} must be a whole number, not {number:g}")
    return int(number)


def row(values: Sequence[int] | Array) -> Array:
    """Counts as MATLAB's row vector."""
    return np.array(values, float).reshape(1, -1)


def _group_of(word: str, groups: Sequence[Sequence[str]]) -> int:
    for k, group in enumerate(groups):
        if word and word in group:
            return k
    known = ", ".join(repr(word) for group in groups for word in group if word)
    raise ValueError(f"unknown option {word!r}; the options are: {known or 'none'}")


def _degree(value: Any) -> int | None:
    if value is None or value is ...:
        return None
    check_degree(degree := whole_number(value, "the degree"))
    return degree


def _tolerance(value: Any) -> float | None:
    if value is None or value is ...:
        return None
    if not 0 <= (tol := real_number(value, "the tolerance")) < 1:
        raise ValueError(f"a tolerance lies between 0 and 1, and {tol:g} does not")
    return tol
