"""Expressions."""

import math
import textwrap

from polytbx.matlab.runtime.operators import progression
from polytbx.matlab.syntax import tree
from polytbx.matlab.translation import calls, kinds, operators, subscripts
from polytbx.matlab.translation.anonymous import anonymous
from polytbx.matlab.translation.calls import Call
from polytbx.matlab.translation.code import (
    ELSEWHERE,
    PASSED_ON,
    Binding,
    Code,
    listed,
    quoted,
    shared_by,
)
from polytbx.matlab.translation.kinds import LOGICAL, NUMBERS, UNKNOWN
from polytbx.matlab.translation.scope import Scope
from polytbx.matlab.translation.subscripts import Subscript

# Scripts give these a field of every struct of an array. Elsewhere that must be proved.
_LIST_TAKERS = {"deal", "cat", "horzcat", "vertcat", "blkdiag", "append", "char", "strvcat"}
_KNOW_STRINGS = {"plus", "eq", "ne", "struct", "feval", "deal"}
_WIDE = 60  # characters of a matrix, beyond which each row gets a line
_LONG_SUM = 100  # more terms would soon nest more calls than Python allows
_LONG_BASE = 10_000  # each end repeats what it indexes, which doubles the text of a(end).b(end)…


def value(scope: Scope, node: tree.Expression) -> Code:
    """An expression that has one value."""
    match node:
        case tree.Number(text):
            return _number(text)
        case tree.Text(text, is_string):
            code = Code(quoted(text), kinds.constant(text))
            return scope.call("string", code, kind=kinds.kind("other")) if is_string else code
        case tree.Name() | tree.Index() | tree.Field():
            return chain(scope, node).code
        case tree.Unary(symbol, operand):
            return operators.unary(scope, symbol, value(scope, operand))
        case tree.Operation():
            return _operation(scope, node)
        case tree.Range(parts):
            return colon(scope, [value(scope, part) for part in parts])
        case tree.Matrix():
            return _matrix(scope, node)
        case tree.Handle(function):
            return calls.function_handle(scope, function.name)
        case tree.Lambda(body=body):
            return anonymous(scope, node, lambda nargout: outputs_of(scope, body, nargout).code)
        case tree.Colon():
            return Code('":"', kinds.constant(":"))
        case tree.End() if scope.ends:
            if len(scope.ends[-1].text) < _LONG_BASE:
                return scope.ends[-1]
            scope.refuse("end", "too many subscripts with end follow each other: assign a part")
            return Code("None")
    word = "end" if isinstance(node, tree.End) else "~"
    scope.refuse(word, f"{word} has no meaning here")
    return Code("None")


def _number(text: str) -> Code:
    if text[:2].lower() in ("0x", "0b"):
        return _number(str(min(int(text, 0), 10**309)))
    digits = text.lower().replace("d", "e").rstrip("ij")
    number = float(digits)
    if math.isinf(number):
        digits = "1e999"
    if text[-1] in "ijIJ":
        digits = str(int(number)) if digits.isdigit() else digits
        return Code(f"{digits}j", kinds.constant(complex(0, number)))
    if digits.isdigit() and number < kinds.EXACT:
        return Code(str(int(number)), kinds.constant(int(number)))
    return Code(digits if "e" in digits else repr(number), kinds.constant(number))


def _operation(scope: Scope, node: tree.Operation) -> Code:
    left = value(scope, node.first)
    if node.rest[0][0] in ("&&", "||"):
        word = "and" if node.rest[0][0] == "&&" else "or"
        left = operators.condition(scope, left, "truth")
        for _, operand in node.rest:
            right = operators.condition(scope, value(scope, operand), "truth")
            left = operators.infix(word, left, right, LOGICAL)
        return left
    rest = [(symbol, value(scope, operand)) for symbol, operand in node.rest]
    if len(rest) > _LONG_SUM and rest[0][0] in "+-":
        terms = [x if symbol == "+" else operators.unary(scope, "-", x) for symbol, x in rest]
        reduce = scope.module.imported("functools", "reduce")
        return Code(f"{reduce}({scope.helper('plus')}, [{listed([left, *terms])}])")
    for symbol, right in rest:
        left = operators.binary(scope, symbol, left, right)
    return left


def test(scope: Scope, node: tree.Expression) -> Code:
    """The condition of ``if`` or ``while``, where ``&`` and ``|`` stop early too."""
    if not (isinstance(node, tree.Operation) and node.rest[0][0] in ("&", "|")):
        return operators.condition(scope, value(scope, node))
    operands = [node.first, *(operand for _, operand in node.rest)]
    if node.rest[0][0] == "&":
        first, *others = (test(scope, operand) for operand in operands)
        for other in others:
            first = operators.infix("and", first, other, LOGICAL)
        return first
    first, *others = (value(scope, operand) for operand in operands)
    if all(code.kind.is_scalar for code in (first, *others)):
        holds = operators.condition(scope, first)
        for other in others:
            holds = operators.infix("or", holds, operators.condition(scope, other), LOGICAL)
        return holds
    # Arrays are combined entry by entry, for as long as the answer is open.
    parts = [first.text, *(scope.call("or_", "_so_far", other).text for other in others)]
    tests = [scope.call("is_true", f"_so_far := {part}").text for part in parts[:-1]]
    return Code(" or ".join([*tests, scope.call("is_true", parts[-1]).text]), binding=Binding.OR)


def colon(scope: Scope, limits: list[Code]) -> Code:
    """``first:step:last``."""
    if not any(code.kind.classes <= NUMBERS for code in (limits[0], limits[-1])):
        return scope.call("colon", *limits)
    return scope.call("colon", *limits, kind=kinds.kind("real", shape=(1, range_length(limits))))


def range_length(limits: list[Code]) -> int | None:
    """How many values a range has, if that is known."""
    if not all(isinstance(code.kind.value, int | float) for code in limits):
        return None
    length = progression(*(code.kind.value for code in limits))[-1]
    return int(length) if length < kinds.COUNT else None


def item(scope: Scope, node: tree.Expression, *, any_struct: bool = True) -> Code:
    """An entry of a list, where ``c{:}`` and ``s.name`` may stand for several values."""
    if isinstance(node, tree.Index | tree.Field):
        return chain(scope, node, several=True, any_struct=any_struct).code
    return value(scope, node)


def _matrix(scope: Scope, node: tree.Matrix) -> Code:
    rows = [[item(scope, entry) for entry in row] for row in node.rows]
    entries = [entry for row in rows for entry in row]
    if node.braces:
        kind = kinds.kind("cell")
    elif any(entry.several for entry in entries):
        kind = UNKNOWN
    elif len(entries) == 1:
        return entries[0]
    else:
        kind = kinds.concatenated([[entry.kind for entry in row] for row in rows])
    if kind.only("text"):
        text = " + ".join(entry.bound(Binding.SUM) for entry in entries)
        return Code(text, kind, binding=Binding.SUM)
    texts = [f"[{listed(row)}]" for row in rows]
    if len(rows) > 1 and sum(map(len, texts)) > (_WIDE // 2 if node.tall else _WIDE):
        texts = ["\n" + textwrap.indent(",\n".join(texts), "    ") + ",\n"]
    code = scope.call("cells" if node.braces else "matrix", *texts, kind=kind)
    return code if kind.classes <= NUMBERS else code._replace(shares=shared_by(*entries))


def outputs_of(scope: Scope, node: tree.Expression, nargout: int) -> Call:
    """An expression from which `nargout` values are taken."""
    if isinstance(node, tree.Name | tree.Index | tree.Field):
        return chain(scope, node, nargout, several=nargout != 1, any_struct=nargout > 1)
    code = value(scope, node)
    if nargout > 1:
        code = scope.call("outputs", str(nargout), code)
    return Call(code, [code.kind] * max(nargout, 1))


def arguments(scope: Scope, name: str, nodes: list[tree.Expression]) -> list[Code]:
    """The arguments of a function. To a command, a string is just its text."""
    if calls.may_be_variable(scope, name, nodes):
        whole = scope.call("lookup", quoted(name))
        return [subscript.code for subscript in subscripts_of(scope, whole, nodes)]
    match name, nodes:
        case "display", [tree.Name(shown)] if calls.is_command(scope, name):
            nodes = [*nodes, tree.Text(shown)]
    codes = []
    for node in nodes:
        if calls.is_command(scope, name) and name not in _KNOW_STRINGS:
            node = _as_text(node)
        codes.append(item(scope, node, any_struct=name in _LIST_TAKERS))
    return codes


def _as_text(node: tree.Expression) -> tree.Expression:
    if isinstance(node, tree.Text):
        return tree.Text(node.value)
    if isinstance(node, tree.Matrix) and node.rows:
        entries = [entry for row in node.rows for entry in row]
        if len(entries) > 1 and all(isinstance(x, tree.Text) and x.string for x in entries):
            return tree.Matrix([[_as_text(entry) for entry in row] for row in node.rows], True)
    return node


def subscripts_of(scope: Scope, base: Code, nodes: list[tree.Expression]) -> list[Subscript]:
    """The subscripts of `base`, each with its meaning of ``end``."""
    found = []
    for position, node in enumerate(nodes):
        scope.ends.append(_end(scope, base, position, len(nodes)))
        if isinstance(node, tree.Range) and len(node.parts) == 2:
            first, last = (value(scope, part) for part in node.parts)
            found.append(Subscript(colon(scope, [first, last]), (first, last)))
        else:
            code = item(scope, node, any_struct=False)
            found.append(Subscript(code, from_end=_from_end(node)))
        scope.ends.pop()
    return found


def _from_end(node: tree.Expression) -> int | None:
    match node:
        case tree.Operation(tree.End(), [("-", tree.Number(text))]):
            return _number(text).kind.whole
    return 0 if isinstance(node, tree.End) else None


def _end(scope: Scope, base: Code, position: int, count: int) -> Code:
    if base.kind.only("handle") and scope.ends:
        return scope.ends[-1]
    rows, columns = base.kind.shape or (None, None)
    total = None if rows is None or columns is None else rows * columns
    known = total if count == 1 else (rows, columns)[position] if count == 2 else None
    kind = kinds.count(known)
    return scope.call("end", base, *[str(position + 1), str(count)] * (count > 1), kind=kind)


def chain(
    scope: Scope,
    node: tree.Expression,
    nargout: int = 1,
    *,
    several: bool = False,
    any_struct: bool = True,
) -> Call:
    """A name and the subscripts after it, of which the first may be the arguments of a call.

    With `several` it may be a list; with `any_struct`, also where no struct array is proved.
    """
    root, steps = tree.unchain(node)
    assert isinstance(root, tree.Name)
    if steps and scope.state.is_open:
        calls.check_callable(scope, root.name, steps[0], nargout)
    if (code := calls.variable(scope, root.name)) is None:
        nodes = []
        if steps and isinstance(first := steps[0], tree.Index) and not first.braces:
            nodes, steps = first.arguments, steps[1:]
        given = arguments(scope, root.name, nodes)
        result = calls.call(scope, root.name, given, 1 if steps else nargout)
        if not steps:
            return result
        code = result.code
    while len(steps) > 1:
        block = _coefficient_block(scope, code, steps)
        code, steps = (block, steps[2:]) if block else (follow(scope, code, steps[0]), steps[1:])
    may_call = False
    for step in steps[-1:]:
        if isinstance(step, tree.Field):
            several &= any_struct or code.kind.only("struct")
        else:
            may_call = "handle" in code.kind.classes and not step.braces
        code = follow(scope, code, step, nargout, several=several)
    if (nargout > 1 and not may_call) or (nargout == PASSED_ON and code.several):
        count = "nargout" if nargout == PASSED_ON else str(nargout)
        code = scope.call("outputs", count, code)._replace(shares=code.shares)
    return Call(code, [code.kind] * max(nargout, 1), None if may_call else True)


def _coefficient_block(
    scope: Scope, base: Code, steps: list[tree.Index | tree.Field]
) -> Code | None:
    """``P{k}(i,j)`` where k may be several powers: i and j then count in P, not in ``P{k}``."""
    match steps[:2]:
        case [tree.Index(arguments=[k], braces=True), tree.Index(braces=False) as entries]:
            if len(entries.arguments) != 2 or "object" not in base.kind.classes:
                return None
            [powers] = subscripts_of(scope, base, [k])
            if powers.is_single:
                return None
            is_object = base.kind.only("object")
            counted = base if is_object else subscripts.braces(scope, base, [powers], several=False)
            rows, columns = subscripts_of(scope, counted, entries.arguments)
            code = scope.call("content_at", base, powers.code, rows.code, columns.code)
            return code._replace(shares=base.shares | ELSEWHERE)
    return None


def follow(
    scope: Scope,
    base: Code,
    step: tree.Index | tree.Field,
    nargout: int = 1,
    *,
    several: bool = False,
) -> Code:
    """One subscript or field after `base`."""
    if isinstance(step, tree.Field):
        return subscripts.field(scope, base, value(scope, step.name), several=several)
    found = subscripts_of(scope, base, step.arguments)
    if step.braces:
        return subscripts.braces(scope, base, found, several=several)
    return subscripts.parentheses(
        scope, base, found, nargout if "handle" in base.kind.classes else 1
    )
