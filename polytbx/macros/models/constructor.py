"""Commands that are classes in MATLAB, and the arguments that they share."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from polytbx.objects.mixing import Object
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.variable import Variable, variable_named


class Constructor:
    """A command that `isinstance` takes for the class of the objects that it makes."""

    def __init__(self, command: Callable[..., Any], makes: type[Object]) -> None:
        functools.update_wrapper(self, command)
        self._command, self.makes = command, makes

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._command(*arguments, **keywords)

    def __instancecheck__(self, value: object) -> bool:
        return isinstance(value, self.makes)

    def __reduce__(self) -> str:
        return self._command.__name__

    def __repr__(self) -> str:
        return f"<class {self.makes.kind!r}>"


def constructs(makes: type[Object]) -> Callable[[Callable[..., Any]], Constructor]:
    """Make a command the constructor of a class."""
    return lambda command: Constructor(command, makes)


def split_variable(arguments: Sequence[Any]) -> tuple[Sequence[Any], Variable | None]:
    """The arguments before a last one that names a variable, and that variable."""
    if len(arguments) > 1 and isinstance(arguments[-1], str) and arguments[-1][:1].isalpha():
        return arguments[:-1], variable_named(arguments[-1])
    last = arguments[-1] if len(arguments) > 4 else None  # as in sdf(A, B, C, D, z)
    if isinstance(last, Polynomial) and last.data.tolist() == [[[0]], [[1]]]:
        return arguments[:-1], last.variable
    return arguments, None
