"""The syntax tree. Nodes compare by identity."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, dataclass_transform


@dataclass_transform(eq_default=False)
class Node:
    """Each subclass is a dataclass."""

    def __init_subclass__(cls) -> None:
        dataclass(eq=False)(cls)


def walk(*roots: Any) -> Iterator[Node]:
    """Every node in and under `roots`, in the order of the text."""
    stack = list(reversed(roots))
    while stack:
        item = stack.pop()
        if type(item) in (str, int, bool):
            continue
        if isinstance(item, Node):
            yield item
            stack += reversed(vars(item).values())
        elif isinstance(item, (list, tuple)):
            stack += reversed(item)


class Expression(Node):
    """Anything that has a value."""


class Number(Expression):
    """A real or imaginary literal, as it was written."""

    text: str


class Text(Expression):
    """``'characters'``, or a ``"string"``."""

    value: str
    string: bool = False


class Name(Expression):
    """A variable or a command."""

    name: str
    line: int


class Colon(Expression):
    """A subscript that is just ``:``."""


class End(Expression):
    """``end`` in a subscript."""


class Ignored(Expression):
    """``~`` in place of an output."""


class Unary(Expression):
    """One of ``+ - ~`` before the operand, or of ``' .'`` after it."""

    operator: str
    operand: Expression


class Operation(Expression):
    """Operators of one precedence, applied from the left; flat, so that a long sum is not deep."""

    first: Expression
    rest: list[tuple[str, Expression]]


class Range(Expression):
    """``first:last`` or ``first:step:last``."""

    parts: list[Expression]


class Matrix(Expression):
    """``[…]`` or ``{…}``; `tall` if it was written on several lines."""

    rows: list[list[Expression]]
    braces: bool = False
    tall: bool = False


class Index(Expression):
    """``base(…)``, which may be a call, or ``base{…}``."""

    base: Expression
    arguments: list[Expression]
    braces: bool = False


class Field(Expression):
    """``base.name``, whose name is a `Text`, or ``base.(name)``."""

    base: Expression
    name: Expression


class Handle(Expression):
    """``@name``."""

    function: Name


class Lambda(Expression):
    """``@(parameters) body``, with its text."""

    parameters: list[str]
    body: Expression
    text: str


class Statement(Node):
    """Anything that has a line of its own in Python."""

    line: int


class Comment(Statement):
    """The text after ``%``; `trailing` if code comes before it on the line."""

    text: str
    trailing: bool = False


class Blank(Statement):
    """An empty line."""


class Assign(Statement):
    """``target = value`` or ``[targets] = value``; `echo` if no semicolon follows."""

    targets: list[Expression]
    value: Expression
    echo: bool
    bracketed: bool = False


class Evaluate(Statement):
    """An expression or a command on its own."""

    value: Expression
    echo: bool


class Clause(NamedTuple):
    """A branch of ``if`` or ``switch``. ``else`` and ``otherwise`` have no test."""

    line: int
    test: Expression | None
    body: list[Statement]


class If(Statement):
    """``if … elseif … else … end``."""

    clauses: list[Clause]


class Switch(Statement):
    """``switch … case … otherwise … end``."""

    subject: Expression
    clauses: list[Clause]


class For(Statement):
    """``for variable = values … end``."""

    variable: Name
    values: Expression
    body: list[Statement]


class While(Statement):
    """``while test … end``."""

    test: Expression
    body: list[Statement]


class Try(Statement):
    """``try … catch error … end``."""

    body: list[Statement]
    error: Name | None
    handler: list[Statement]


class Jump(Statement):
    """``break``, ``continue`` or ``return``."""

    keyword: str


class Declare(Statement):
    """``global`` or ``persistent``."""

    keyword: str
    names: list[str]


class Refused(Statement):
    """Valid MATLAB that polytbx does not run, and why."""

    reason: str


class Function(Statement):
    """A definition. A parameter that is ignored is ``~``."""

    name: str
    parameters: list[str]
    outputs: list[str]
    body: list[Statement]


class Program(NamedTuple):
    """A file: its own statements, and the functions that it defines."""

    body: list[Statement]
    functions: list[Function]

    @property
    def is_function_file(self) -> bool:
        """Whether there is nothing to it but functions and comments."""
        return bool(self.functions) and not has_code(self.body)


def has_code(body: list[Statement]) -> bool:
    """Whether there is more than comments and blank lines."""
    return not all(isinstance(statement, Comment | Blank) for statement in body)


def unchain(node: Expression) -> tuple[Expression, list[Index | Field]]:
    """``a(1).b{2}`` as ``a`` and the subscripts after it, in order."""
    steps: list[Index | Field] = []
    while isinstance(node, Index | Field):
        steps.append(node)
        node = node.base
    return node, steps[::-1]
