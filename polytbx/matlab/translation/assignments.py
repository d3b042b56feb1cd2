"""Assignments, and expressions as statements."""

from polytbx.matlab.names import commands
from polytbx.matlab.syntax import tree
from polytbx.matlab.translation import calls, expressions, kinds, subscripts
from polytbx.matlab.translation.code import PASSED_ON, Code, listed, quoted
from polytbx.matlab.translation.kinds import UNDEFINED, UNKNOWN, UNSET, Kind
from polytbx.matlab.translation.scope import Scope

# These can see ``ans`` without naming it.
_SEE_ANS = {"ans", "who", "whos", "save", "eval", "evalc", "exist", "run"}


def assignment(scope: Scope, node: tree.Assign) -> None:
    """``target = value`` and ``[targets] = value``."""
    target = node.targets[0]
    if len(node.targets) > 1:
        _several(scope, node)
    elif isinstance(target, tree.Ignored):
        scope.emit(f"_ = {expressions.value(scope, node.value).text}")
    elif node.bracketed and _may_be_list(scope, target):
        call = expressions.outputs_of(scope, node.value, PASSED_ON).code
        _through_path(
            scope, target, "distribute", [Code(f"lambda nargout: {call.text}")], node.echo
        )
    elif _is_deletion(target, node.value):
        _through_path(scope, target, "remove", [], node.echo)
    else:
        store(scope, target, expressions.value(scope, node.value), node.echo)


def _is_deletion(target: tree.Expression, value: tree.Expression) -> bool:
    empty = (isinstance(value, tree.Matrix) and not value.rows and not value.braces) or (
        isinstance(value, tree.Text) and not value.value and not value.string
    )
    return empty and isinstance(target, tree.Index) and not target.braces and bool(target.arguments)


def _may_be_list(scope: Scope, target: tree.Expression) -> bool:
    """Whether ``[target]`` may take several outputs."""
    if isinstance(target, tree.Field) and isinstance(target.base, tree.Name):
        kind = scope.state[target.base.name]
        return "struct" in kind.classes and not kind.is_scalar
    step = target.base if isinstance(target, tree.Field) else target
    if not isinstance(step, tree.Index) or step.braces != (step is target):
        return False
    return any(isinstance(x, tree.Colon | tree.Range | tree.Matrix) for x in step.arguments)


def _shown(scope: Scope, names: str, code: Code, echo: bool) -> str:
    return scope.call("show", quoted(names), code).text if echo else code.text


def store(scope: Scope, target: tree.Expression, value: Code, echo: bool) -> None:
    """Assign one value."""
    root, steps = tree.unchain(target)
    assert isinstance(root, tree.Name)
    name = root.name
    if not steps:
        text = _shown(scope, name, scope.unshared(value, name), echo)
        scope.emit(f"{scope.define(name, value.kind)} = {text}")
        return
    old, step = scope.state[name], steps[0]
    kind, place = _after_path(old, steps), None
    if len(steps) == 1 and isinstance(step, tree.Field):
        field = expressions.value(scope, step.name)
        is_new = old == UNDEFINED and not scope.state.is_open
        kind = subscripts.with_field(old, field, value.kind)
        place = subscripts.native_field(kinds.STRUCT if is_new else old, field)
        if place and is_new:
            new = scope.module.imported("polytbx", "Struct")
            value = Code(f"{new}({place[1:]}={scope.unshared(value, name).text})", kind)
            store(scope, root, value, echo)
            return
        if place:
            value = scope.unshared(value, name)
    elif len(steps) == 1 and isinstance(step, tree.Index) and not step.braces:
        found = expressions.subscripts_of(scope, _base(scope, name), step.arguments)
        kind = subscripts.with_entries(old, found, value.kind) if found else UNKNOWN
        place = subscripts.native_entries(old, found, value.kind)
    if place and not echo:
        scope.emit(f"{scope.define(name, kind)}{place} = {value.text}")
    else:
        _through_path(scope, target, "assign", [value], echo, kind)


def _after_path(old: Kind, steps: list[tree.Index | tree.Field]) -> Kind:
    """The kind of a variable after an assignment somewhere inside it."""
    first, was = steps[0], kinds.defined(old)
    if isinstance(first, tree.Field):
        name = first.name.value if isinstance(first.name, tree.Text) else None
        return subscripts.with_field(old, Code("", kinds.TEXT._replace(value=name)), UNKNOWN)
    if first.braces:
        return (
            old
            if old.only("object")
            else kinds.kind("cell")
            if was.classes <= {"cell"}
            else UNKNOWN
        )
    is_field = len(steps) > 1 and isinstance(steps[1], tree.Field)
    return kinds.kind("struct") if is_field and was.classes <= {"struct"} else UNKNOWN


def _base(scope: Scope, name: str) -> Code:
    """A variable that is about to be changed, or None where it does not exist."""
    kind = scope.state[name]
    if UNSET not in kind.classes:
        return Code(scope.target(name), kind)
    if kind == UNDEFINED and not scope.state.is_open:
        return Code("None")
    starts_here = scope.state.before(name, scope.start) == UNDEFINED and not scope.may_clear
    if scope.function or (starts_here and not scope.state.is_open):
        scope.primed[name] = None
        return Code(scope.target(name))
    return scope.call("recall", quoted(name))


def _through_path(
    scope: Scope,
    target: tree.Expression,
    helper: str,
    last: list[Code],
    echo: bool,
    kind: Kind = UNKNOWN,
) -> None:
    """``name = helper(name, path…, last)``."""
    root, steps = tree.unchain(target)
    assert isinstance(root, tree.Name)
    base = reached = _base(scope, root.name)
    path = []
    for step in steps:
        if isinstance(step, tree.Field):
            path.append(expressions.value(scope, step.name))
        else:
            codes = [s.code for s in expressions.subscripts_of(scope, reached, step.arguments)]
            path.append(scope.call("braces", *codes) if step.braces else Code(f"[{listed(codes)}]"))
        if step is not steps[-1]:
            reached = expressions.follow(scope, reached, step)
    if helper == "remove" and len(steps) == 1 and base.kind.classes <= kinds.NUMBERS | {"cell"}:
        kind = Kind(kinds.stored(base.kind), (None, None) if base.kind.shape else None)
    text = _shown(scope, root.name, scope.call(helper, base, *path, *last), echo)
    scope.emit(f"{scope.define(root.name, kind)} = {text}")


def _several(scope: Scope, node: tree.Assign) -> None:
    """Outputs that go inside variables pass through names of our own, a statement for each."""
    call = expressions.outputs_of(scope, node.value, len(node.targets))
    names = [target.name if isinstance(target, tree.Name) else "_" for target in node.targets]
    code = call.code
    if not all(kind.is_immutable for kind in call.outputs):
        code = scope.unshared(code, *names)
    targets, later = [], []
    for k, (target, kind) in enumerate(zip(node.targets, call.outputs, strict=True), 1):
        if isinstance(target, tree.Name):
            targets.append(scope.define(target.name, kind))
        elif isinstance(target, tree.Ignored):
            targets.append("_")
        else:
            targets.append(f"_output{k}")
            later.append((target, Code(targets[-1], kind, call.code.shares)))
    echo = node.echo and set(names) != {"_"}
    scope.emit(f"{', '.join(targets)} = {_shown(scope, ', '.join(names), code, echo)}")
    for target, output in later:
        if _may_be_list(scope, target) and isinstance(target, tree.Index):
            scope.refuse("{:}", "a list of cells among other outputs is not supported")
        store(scope, target, output, node.echo)


def evaluation(scope: Scope, node: tree.Evaluate) -> None:
    """A statement without ``=``, whose value becomes ``ans``."""
    expression = node.value
    if isinstance(expression, tree.Name) and (code := calls.variable(scope, expression.name)):
        scope.emit(_shown(scope, expression.name, code, True) if node.echo else f"_ = {code.text}")
        return
    if _set_in_place(scope, expression):
        return
    code, _, gives = expressions.outputs_of(scope, expression, 0)
    if isinstance(expression, tree.Name) and scope.state[expression.name] != UNDEFINED:
        scope.emit(_shown(scope, expression.name, code, node.echo))
    elif code.several:
        code = scope.unshared(code._replace(several=False), "ans")
        scope.emit(f"for {scope.define('ans', kinds.PERHAPS)} in {code.text}:")
        scope.indent += 1
        scope.emit(_shown(scope, "ans", Code("ans"), True) if node.echo else "pass")
        scope.indent -= 1
    elif gives:
        store(scope, tree.Name("ans", node.line), code, node.echo)
    elif gives is None and (scope.names & _SEE_ANS or scope.module.file.path is None):
        text = _shown(scope, "ans", scope.unshared(code, "ans"), node.echo)
        kind = kinds.join(scope.state["ans"], UNKNOWN)
        scope.emit(f"{scope.define('ans', kind)} = {scope.call('answer', text).text}")
    else:
        scope.emit(_shown(scope, "ans", code, node.echo and gives is None))


def _set_in_place(scope: Scope, node: tree.Expression) -> bool:
    """``symbol(P,'z')`` changes P in MATLAB; here it returns the new P."""
    match node:
        case tree.Index(tree.Name(name), [tree.Name() as subject, _, *_], False):
            is_setter = calls.is_command(scope, name) and hasattr(commands()[name].value, "rebinds")
            if is_setter and calls.variable(scope, subject.name):
                store(scope, subject, expressions.value(scope, node), False)
                return True
    return False
