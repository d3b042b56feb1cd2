"""Anonymous functions, and the parameters of any function."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from polytbx.matlab.names import commands, python_name
from polytbx.matlab.syntax import tree
from polytbx.matlab.translation import calls, kinds, results, survey
from polytbx.matlab.translation.code import PASSED_ON, Code, quoted
from polytbx.matlab.translation.kinds import UNDEFINED, UNKNOWN, UNSET, Kind
from polytbx.matlab.translation.scope import Scope


def parameter_kind(name: str) -> Kind:
    """What is known of a parameter, whatever the call."""
    return kinds.kind("cell") if name == "varargin" else UNKNOWN


def parameter_names(parameters: list[str]) -> list[str]:
    """The parameters in Python."""
    special = {"varargin": "*varargin"}
    return [
        f"_unused{k}" if name == "~" else special.get(name) or python_name(name)
        for k, name in enumerate(parameters, 1)
    ]


def anonymous(scope: Scope, node: tree.Lambda, body: Callable[[int], Code]) -> Code:
    """A lambda, whose defaults keep the values that its variables have now.

    `body` translates the body for a number of outputs.
    """
    keywords = [f"{python_name(name)}={code.text}" for name, code in _captured(scope, node)]
    with _inside(scope, node.parameters):
        passes = _passes_nargout(scope, node.body)
        text = body(PASSED_ON if passes else 1).text
    keywords += ["nargout=1"] * passes
    names = parameter_names(node.parameters)
    if "varargin" in node.parameters:
        text = f"(lambda varargin: {text})({scope.call('cells', 'varargin').text})"
    elif keywords:
        names.append("*")
    head = f"lambda {', '.join(names + keywords)}".strip()
    return scope.call("handle", f"{head}: {text}", quoted(node.text), kind=kinds.HANDLE)


def _captured(scope: Scope, node: tree.Lambda) -> Iterator[tuple[str, Code]]:
    # Inside a function a value may be the caller's, who can change it and cannot copy it out here.
    borrowed = bool(scope.function or scope.in_lambda)
    for name in sorted(survey.mentioned(node.body) - set(node.parameters)):
        code = calls.variable(scope, name)
        if UNSET in scope.state[name].classes and scope.state[name] != UNDEFINED:
            code = scope.call("recall", quoted(name))._replace(shares=frozenset({name}))
        if code and not (scope.state[name] == UNDEFINED and name in survey.assigned(node)):
            yield name, scope.unshared(code, always=borrowed)


@contextmanager
def _inside(scope: Scope, parameters: list[str]) -> Iterator[None]:
    state = scope.state
    mark, outer = state.mark(), (scope.storage, scope.ends, scope.in_lambda, state.reachable)
    scope.storage, scope.ends, scope.in_lambda = {}, [], True
    state.update({name: parameter_kind(name) for name in parameters})
    yield
    state.rewind(mark)
    scope.storage, scope.ends, scope.in_lambda, state.reachable = outer


def _passes_nargout(scope: Scope, node: tree.Expression) -> bool:
    """Whether the body is just a call, which may have any number of outputs."""
    if not (isinstance(node, tree.Index) and isinstance(node.base, tree.Name)) or node.braces:
        return False
    name = node.base.name
    if calls.is_command(scope, name):
        return not commands()[name].is_indeterminate and name not in results.ONE_OUTPUT
    if function := calls.definition(scope, name):
        return scope.module.default_nargout(function) is not None
    return bool(scope.state[name].classes & {"handle", UNSET})
