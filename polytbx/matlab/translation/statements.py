"""Blocks, branches and loops."""

from collections.abc import Callable

from polytbx.matlab.names import python_name
from polytbx.matlab.syntax import tree
from polytbx.matlab.translation import (
    assignments,
    calls,
    effects,
    expressions,
    kinds,
    operators,
    survey,
)
from polytbx.matlab.translation.code import Code, Line, comment, quoted
from polytbx.matlab.translation.kinds import LOGICAL, UNKNOWN, Kind
from polytbx.matlab.translation.scope import Loop, Scope
from polytbx.matlab.translation.state import Changes

_MAX_LOOPS = 20


def script_body(scope: Scope, body: list[tree.Statement]) -> None:
    """The statements of a script, each after the variables that it needs to start as None."""
    for node in body:
        first, scope.start, scope.primed = len(scope.lines), scope.state.mark(), {}
        scope.may_clear = bool(survey.mentioned(node) & effects.REMOVERS)
        statement(scope, node)
        if scope.primed:
            text = " = ".join([*map(python_name, scope.primed), "None"])
            scope.lines.insert(first, Line(0, text, node.line))


def block(scope: Scope, header: str, body: list[tree.Statement], first: str = "") -> None:
    """A header and the indented statements under it, of which `first` is already Python."""
    scope.emit(f"{header}:")
    scope.indent += 1
    start = len(scope.lines)
    if first:
        scope.emit(first)
    for node in body:
        statement(scope, node)
    if all(line.text[:1] in ("", "#") for line in scope.lines[start:]):
        scope.emit("pass")
    scope.indent -= 1


def statement(scope: Scope, node: tree.Statement) -> None:
    """Any statement."""
    scope.line = node.line
    match node:
        case tree.Comment():
            _comment(scope, node)
        case tree.Blank() if scope.lines and scope.lines[-1].text:
            scope.emit("")
        case tree.Assign():
            assignments.assignment(scope, node)
            if "evalc" in scope.names and "evalc" in survey.mentioned(node):
                effects.open_workspace(scope)
        case tree.Evaluate() if not effects.effect(scope, node):
            assignments.evaluation(scope, node)
            if isinstance(node.value, tree.Index) and _is_error(scope, node.value):
                scope.state.reachable = False
        case tree.If():
            _branches(scope, node.clauses, lambda test: expressions.test(scope, test))
        case tree.Switch():
            _switch(scope, node)
        case tree.For():
            _for(scope, node)
        case tree.While():
            _while(scope, node)
        case tree.Try():
            _try(scope, node)
        case tree.Jump():
            _jump(scope, node.keyword)
        case tree.Declare():
            _declare(scope, node)
        case tree.Refused():
            scope.refuse(node.reason.split(" is ")[0], node.reason)


def _is_error(scope: Scope, node: tree.Index) -> bool:
    match node:
        case tree.Index(tree.Name("error"), [tree.Text(message), *_]):
            return bool(message) and calls.is_command(scope, "error")
    return False


def _comment(scope: Scope, node: tree.Comment) -> None:
    last = scope.lines[-1] if scope.lines else None
    if node.trailing and last and last.origin == node.line and not last.text.startswith("#"):
        scope.lines[-1] = last._replace(text=f"{last.text}  {comment(node.text)}")
    else:
        scope.emit(comment(node.text))


def _branches(
    scope: Scope, clauses: list[tree.Clause], test: Callable[[tree.Expression], Code]
) -> None:
    state, guarded = scope.state, scope.guarded
    ends: list[Changes | None] = [] if clauses[-1].test is None else [{}]
    for clause in clauses:
        scope.line, mark = clause.line, state.mark()
        if clause.test is None:
            header = "else" if clause is not clauses[0] else "if True"
        else:
            scope.guarded += "exist" in scope.names and "exist" in survey.mentioned(clause.test)
            header = f"{'if' if clause is clauses[0] else 'elif'} {test(clause.test).text}"
        block(scope, header, clause.body)
        ends.append(state.rewind(mark))
    scope.guarded = guarded
    state.merge(ends)


def _switch(scope: Scope, node: tree.Switch) -> None:
    subject = expressions.value(scope, node.subject)
    if not (isinstance(node.subject, tree.Name) and node.clauses):
        scope.emit(f"_subject = {subject.text}")
        subject = Code("_subject", subject.kind)

    def test(case: tree.Expression) -> Code:
        code = expressions.value(scope, case)
        texts = subject.kind.only("text") and code.kind.only("text")
        numbers = all(k.is_scalar and k.classes <= kinds.NUMBERS for k in (subject.kind, code.kind))
        if texts or numbers:
            return operators.infix("==", subject, code, LOGICAL)
        return scope.call("matches", subject, code)

    if node.clauses:
        _branches(scope, node.clauses, test)


def _loop(
    scope: Scope, node: tree.For | tree.While, header: Callable[[], str]
) -> tuple[Changes | None, list[Changes | None]]:
    """Translate the body until the kinds at its head hold for every pass.

    Returns the changes at the end of a pass, and those at each ``break``.
    """
    state, problems = scope.state, scope.module.problems
    if len(scope.loops) == _MAX_LOOPS:
        message = f"this is beyond a limit of Python: {_MAX_LOOPS} nested loops"
        raise scope.module.file.source.error(message, node.line)
    mark, lines, reported = state.mark(), len(scope.lines), len(problems)
    # An inner loop starts from what it found last time, or nesting would cost exponential time.
    head = {n: kinds.join(state[n], k) for n, k in scope.loop_heads.get(node, {}).items()}
    while True:
        state.update(head)
        scope.line = node.line
        scope.loops.append(Loop(mark))
        block(scope, header(), node.body)
        loop = scope.loops.pop()
        end = state.joined([state.rewind(mark), *loop.continues])
        wider = {n: kinds.widen(head.get(n, state[n]), k) for n, k in (end or {}).items()}
        if all(kind == head.get(name, state[name]) for name, kind in wider.items()):
            scope.loop_heads[node] = head
            return end, loop.breaks
        head |= wider
        del scope.lines[lines:], problems[reported:]


def _while(scope: Scope, node: tree.While) -> None:
    endless = False

    def header() -> str:
        nonlocal endless
        text = expressions.test(scope, node.test).text
        endless = text in ("True", "1 != 0")
        return f"while {'True' if endless else text}"

    end, breaks = _loop(scope, node, header)
    scope.state.merge(breaks if endless else [{}, end, *breaks])


def _for(scope: Scope, node: tree.For) -> None:
    name = node.variable.name
    values, kind, length = _values(scope, node.values)
    if not length and name in scope.read_outside_loops:  # an empty loop leaves it empty
        scope.emit(
            f"{scope.define(name, kinds.kind('real', shape=(0, 0)))} = {scope.call('matrix').text}"
        )
    end, breaks = _loop(scope, node, lambda: f"for {scope.define(name, kind)} in {values}")
    scope.state.merge([end, *breaks] if length else [{}, end, *breaks])


def _values(scope: Scope, node: tree.Expression) -> tuple[str, Kind, int | None]:
    """What a for loop runs over, the kind of each value, and their number if it is known."""
    if not isinstance(node, tree.Range):
        code = expressions.value(scope, node)
        rows, length = code.kind.shape or (None, None)
        is_numeric = code.kind.classes <= kinds.NUMBERS
        kind = Kind(kinds.stored(code.kind), (rows, 1)) if is_numeric else UNKNOWN
        return scope.call("columns", code).text, kind, length
    limits = [expressions.value(scope, part) for part in node.parts]
    first, last, length = limits[0], limits[-1], expressions.range_length(limits)
    step = limits[1].kind.whole if len(limits) == 3 else 1
    if not (step and all(code.kind.only("int") for code in limits)):
        is_numeric = any(code.kind.classes <= kinds.NUMBERS for code in (first, last))
        return scope.call("steps", *limits).text, kinds.REAL if is_numeric else UNKNOWN, length
    low, high = (first, last) if step > 0 else (last, first)
    kind = kinds.integer(low.kind.bounds[0], max(low.kind.bounds[0], high.kind.bounds[1]))
    parts = [first.text, last.shifted(1 if step > 0 else -1), *(x.text for x in limits[1:-1])]
    if first.text == "0" and len(parts) == 2:
        del parts[0]
    return f"{scope.module.builtin('range')}({', '.join(parts)})", kind, length


def _try(scope: Scope, node: tree.Try) -> None:
    state = scope.state
    mark, before = state.mark(), len(state.history)
    scope.guarded += 1
    block(scope, "try", node.body)
    scope.guarded -= 1
    finished = state.rewind(mark)
    passed: Changes = {}
    for name, kind in state.history[before:]:  # the error may come after any of them
        passed[name] = kinds.join(passed.get(name, state[name]), kind)
    state.update(passed)
    header, first = f"except {scope.module.builtin('Exception')}", ""
    if node.error:
        caught = scope.call("caught", "_error").text
        header += " as _error"
        first = f"{scope.define(node.error.name, kinds.kind('other'))} = {caught}"
    block(scope, header, node.handler, first)
    state.merge([finished, state.rewind(mark)])


def _jump(scope: Scope, keyword: str) -> None:
    if keyword == "return":
        leave(scope)
    elif scope.loops:
        loop = scope.loops[-1]
        (loop.breaks if keyword == "break" else loop.continues).append(scope.state.since(loop.mark))
        scope.emit(keyword)
    elif keyword == "break":  # as old scripts use it
        leave(scope)
    else:
        scope.refuse(keyword, "continue is outside any loop")
    scope.state.reachable = False


def leave(scope: Scope) -> None:
    """Return from a function, or end a script."""
    function, state = scope.function, scope.state
    if function is None:
        scope.emit(f"raise {scope.module.builtin('SystemExit')}")
        return
    scope.primed |= {name: None for name in function.outputs if kinds.UNSET in state[name].classes}
    named = [name for name in function.outputs if name != "varargout"]
    scope.module.observe(function.name, "out", [state[name] for name in named])
    values = [Code(scope.target(name), state[name], frozenset({name})) for name in named]
    values = [scope.unshared(code) if name in scope.storage else code
              for name, code in zip(named, values, strict=True)]  # fmt: skip
    if "varargout" in function.outputs:
        rest = scope.call("contents", "varargout", '":"').text
        maybe = kinds.UNSET in state["varargout"].classes
        values.append(
            Code(f"([] if varargout is None else {rest})" if maybe else rest, several=True)
        )
    if scope.module.default_nargout(function) is None:
        scope.emit(" ".join(["return", *(code.text for code in values)]))
    else:
        scope.emit(f"return {scope.call('outputs', 'nargout', *values).text}")


def _declare(scope: Scope, node: tree.Declare) -> None:
    if node.keyword == "global":
        holder = scope.helper("Global")
        scope.emit(scope.call("declare_global", *map(quoted, node.names)).text)
    elif scope.function:
        holder = f"_{scope.function.name}_persistent"
        scope.emit(f"# persistent {' '.join(node.names)}")
    else:
        scope.refuse("persistent", "only a function has persistent variables")
        return
    for name in node.names:
        scope.storage[name] = f"{holder}.{python_name(name)}"
        scope.state[name] = UNKNOWN
