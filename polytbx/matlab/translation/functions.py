"""The definitions of functions."""

from polytbx.matlab.names import python_name
from polytbx.matlab.syntax import tree
from polytbx.matlab.translation import kinds, statements, survey
from polytbx.matlab.translation.anonymous import parameter_kind, parameter_names
from polytbx.matlab.translation.code import Code, Line, printable
from polytbx.matlab.translation.kinds import UNDEFINED
from polytbx.matlab.translation.scope import Module, Scope


def definition(module: Module, function: tree.Function, name: str) -> list[Line]:
    """``def name(…)``, with the comments at its head as its docstring."""
    scope = Scope(module, function.body, function)
    scope.indent, scope.line = 1, function.line
    help_text, body = _split_help(function.body)
    required = survey.required_count(function)
    _enter(scope, function, required)
    for node in body:
        statements.statement(scope, node)
    while scope.lines and not scope.lines[-1].text:
        scope.lines.pop()
    if scope.state.reachable and (function.outputs or module.default_nargout(function) is not None):
        statements.leave(scope)

    opening = [_docstring(help_text)] if help_text else []
    if primed := [python_name(n) for n in scope.primed if n not in function.parameters]:
        opening.append(" = ".join([*primed, "None"]))
    if not opening and all(line.text[:1] in ("", "#") for line in scope.lines):
        scope.emit("pass")
    lines = [Line(0, f"def {name}({_signature(module, function, required)}):", function.line)]
    if any(isinstance(n, tree.Declare) and n.keyword == "persistent" for n in tree.walk(body)):
        store = f"_{function.name}_persistent = {scope.call('Shared').text}\n\n"
        lines.insert(0, Line(0, store, function.line))
    return [*lines, *(Line(1, text, function.line) for text in opening), *scope.lines]


def _split_help(body: list[tree.Statement]) -> tuple[list[str], list[tree.Statement]]:
    texts = []
    for node in body:
        if not isinstance(node, tree.Comment) or node.text.startswith("%"):
            break
        texts.append(node.text)
    return (texts, body[len(texts) :]) if "".join(texts).strip() else ([], body)


def _docstring(lines: list[str]) -> str:
    text = "\n".join(printable(line).removeprefix(" ").rstrip() for line in lines).strip()
    text = text.replace("\\", "\\\\").replace('"""', '\\"\\"\\"')
    return f'"""{text}\n"""' if "\n" in text or text.endswith('"') else f'"""{text}"""'


def _signature(module: Module, function: tree.Function, required: int) -> str:
    names = parameter_names(function.parameters)
    parts = [n if k < required or n.startswith("*") else f"{n}=None" for k, n in enumerate(names)]
    if (default := module.default_nargout(function)) is not None:
        parts += [*["*"] * ("varargin" not in function.parameters), f"nargout={default}"]
    return ", ".join(parts)


def _enter(scope: Scope, function: tree.Function, required: int) -> None:
    """Define the parameters, and copy those that the function changes."""
    names = parameter_names(function.parameters)
    module = scope.module
    assumed = (module.observed if module.guessing else module.assumed).get((function.name, "in"))
    if scope.names & {"nargin", "narginchk"}:
        count = scope.call("given", *names).text
        scope.emit(f"{scope.define('nargin', kinds.count())} = {count}")
    if scope.names & {"nargout", "nargoutchk"}:
        scope.define("nargout", kinds.count())
    scope.assigned |= {*function.parameters, *function.outputs} - {"~"}
    for k, name in enumerate(function.parameters):
        kind = parameter_kind(name)
        if name == "varargin":
            value = scope.call("cells", name, kind=kind)._replace(shares=frozenset({name}))
        else:
            known = assumed and assumed[k] != UNDEFINED
            kind = kinds.defined(assumed[k]) if assumed and known else kind
            # One that may be left out is None, which has no method to copy it.
            value = Code(
                python_name(name), kind if k < required else kinds.UNKNOWN, frozenset({name})
            )
        if name != "~":
            text = value.text if kind.is_immutable else scope.unshared(value).text
            if text != scope.define(name, kind):
                scope.emit(f"{python_name(name)} = {text}")
