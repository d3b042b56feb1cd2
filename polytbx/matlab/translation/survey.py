"""What can be read off a syntax tree without following its flow."""

from collections.abc import Iterator
from typing import Any

from polytbx.matlab.syntax import tree

_ASK_FOR_ARGUMENTS = {"nargin", "narginchk", "exist"}


def mentioned(*nodes: Any) -> set[str]:
    """Every name that is read, called or assigned."""
    return {node.name for node in tree.walk(*nodes) if isinstance(node, tree.Name)}


def _targets(node: tree.Node) -> Iterator[tuple[str, bool]]:
    """The names that one statement assigns, and whether through subscripts."""
    targets: list[Any] = []
    if isinstance(node, tree.Assign):
        targets = node.targets
    elif isinstance(node, tree.For | tree.Try):
        targets = [node.variable if isinstance(node, tree.For) else node.error]
    for root, steps in map(tree.unchain, targets):
        if isinstance(root, tree.Name):
            yield root.name, bool(steps)


def assigned(*nodes: Any) -> set[str]:
    """The names that are assigned, or are parameters."""
    names: set[str] = set()
    for node in tree.walk(*nodes):
        names.update(name for name, _ in _targets(node))
        if isinstance(node, tree.Function | tree.Lambda):
            names.update(node.parameters, getattr(node, "outputs", ()))
    return names


def last_changes(body: list[tree.Statement]) -> dict[str, int]:
    """For each variable that is changed in place, the last line from which that can follow."""
    lines: dict[str, int] = {}
    loop_end = 0
    for node in tree.walk(body):
        if isinstance(node, tree.For | tree.While) and node.line >= loop_end:
            loop_end = max(n.line for n in tree.walk(node) if isinstance(n, tree.Statement))
        for name, subscripted in _targets(node):
            if subscripted and isinstance(node, tree.Statement):
                lines[name] = max(node.line, loop_end)
    return lines


def always_assigns(body: list[tree.Statement], name: str) -> bool:
    """Whether a variable is assigned before the block ends or returns."""
    for statement in body:
        if isinstance(statement, tree.Assign) and name in assigned(statement):
            return True
        branches = isinstance(statement, tree.If | tree.Switch) and statement.clauses
        exhaustive = branches and branches[-1].test is None
        if branches and exhaustive and all(always_assigns(c.body, name) for c in branches):
            return True
        if _may_return(statement):
            return False
    return False


def required_count(function: tree.Function) -> int:
    """How many parameters a call must give: up to the last that is read whatever happens."""
    names = [name for name in function.parameters if name != "varargin"]
    read: set[str] = set()
    written: set[str] = set()
    for statement in function.body:
        used = mentioned(statement)
        if not used & _ASK_FOR_ARGUMENTS:
            match statement:
                case tree.Assign(value=value) | tree.Evaluate(value=value) | tree.For(values=value):
                    read |= _surely_read(value) - written
                case tree.If(clauses=[tree.Clause(test=tree.Expression() as test), *_]):
                    read |= _surely_read(test) - written
        elif used & {"error", "narginchk", "eval"}:  # it has its own message, or its own remedy
            break
        written |= assigned(statement)
        if _may_return(statement):
            break
    return max((k for k, name in enumerate(names, 1) if name in read), default=0)


def _surely_read(node: tree.Expression) -> set[str]:
    while isinstance(node, tree.Operation) and node.rest[0][0] in ("&&", "||", "&", "|"):
        node = node.first
    return mentioned(node)


def _may_return(statement: tree.Statement) -> bool:
    return any(isinstance(n, tree.Jump) and n.keyword == "return" for n in tree.walk(statement))


def default_nargout(function: tree.Function) -> int | None:
    """The default of the Python function's keyword ``nargout``; None if it needs no such thing."""
    outputs = function.outputs
    simple = not outputs or (len(outputs) == 1 and always_assigns(function.body, outputs[0]))
    asks = mentioned(function.body) & {"nargout", "nargoutchk"}
    if simple and "varargout" not in outputs and not asks:
        return None
    return max(len(outputs) - ("varargout" in outputs), min(len(outputs), 1))


def read_outside_loops(body: list[tree.Statement]) -> set[str]:
    """The variables of for loops that are read later, when only such a loop has assigned them."""
    found: set[str] = set()
    left: set[str] = set()  # by a loop that has ended

    def visit(node: Any) -> None:
        if isinstance(node, tree.For):
            visit(node.values)
            left.discard(node.variable.name)
            visit(node.body)
            left.add(node.variable.name)
        elif isinstance(node, tree.Expression):
            found.update(mentioned(node) & left if left else ())
        elif isinstance(node, tree.Assign):
            visit([node.value, *(t for t in node.targets if not isinstance(t, tree.Name))])
            left.difference_update(name for name, _ in _targets(node))
        elif isinstance(node, tree.Node | list | tuple):
            for part in vars(node).values() if isinstance(node, tree.Node) else node:
                visit(part)

    visit(body)
    return found
