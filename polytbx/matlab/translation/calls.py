"""Names: variables, the functions of this file and of its neighbours, and commands."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from polytbx.matlab.names import commands, parameters
from polytbx.matlab.syntax import tree
from polytbx.matlab.translation import kinds, results
from polytbx.matlab.translation.code import (
    ELSEWHERE,
    Code,
    asking,
    identifier,
    listed,
    quoted,
    shared_by,
)
from polytbx.matlab.translation.kinds import UNDEFINED, UNKNOWN, UNSET, Kind
from polytbx.matlab.translation.scope import Problem, Scope
from polytbx.matlab.wording import REFUSED, why_unknown

_CONSTANTS = {
    "true": ("True", True), "false": ("False", False), "i": ("1j", 1j), "j": ("1j", 1j),
    "pi": ("np.pi", math.pi), "inf": ("np.inf", math.inf), "Inf": ("np.inf", math.inf),
    "nan": ("np.nan", math.nan), "NaN": ("np.nan", math.nan),
}  # fmt: skip

# After load or eval a call stays a call, and a constant a constant, but for these names.
_ALSO_VARIABLES = {
    "i", "j", "eps", "num", "den", "gamma", "order", "value", "error", "margin", "pole", "zero",
    "period", "sigma", "date", "input", "deg", "coef", "poles", "pos", "scale", "shift",
}  # fmt: skip


class Call(NamedTuple):
    """A call with the kind of each output; `gives` tells whether a statement has an ``ans``."""

    code: Code
    outputs: list[Kind]
    gives: bool | None = True


def definition(scope: Scope, name: str) -> tree.Function | None:
    """The function of this name in this file or in a neighbour."""
    if name in scope.module.functions:
        return scope.module.functions[name]
    neighbour = scope.module.neighbour(name)
    return neighbour.main if neighbour else None


def is_command(scope: Scope, name: str) -> bool:
    """Whether a name is certainly the command of that name."""
    return name in commands() and scope.state[name] == UNDEFINED and not definition(scope, name)


def variable(scope: Scope, name: str) -> Code | None:
    """The name as a variable, unless it is or may be a function."""
    kind = scope.state[name]
    if UNSET in kind.classes:
        if definition(scope, name) or name in REFUSED:
            return None
        if name in commands() or (kind == UNDEFINED and not scope.state.is_open):
            return None
        if kind == UNDEFINED and scope.function and name not in scope.assigned:
            return None
        if scope.state.is_open:
            kind = UNKNOWN
            scope.module.variables.add(name)
    return Code(scope.target(name), kinds.defined(kind), frozenset({name}))


def may_be_variable(scope: Scope, name: str, arguments: Sequence[object]) -> bool:
    """Whether only the run can tell a command from a variable of the same name."""
    if scope.state[name] != UNDEFINED or not scope.state.is_open:
        return scope.state[name] != UNDEFINED
    if name not in commands() or name in _ALSO_VARIABLES or commands()[name].is_indeterminate:
        return True
    return not arguments and name not in _CONSTANTS


def check_callable(scope: Scope, name: str, step: tree.Index | tree.Field, nargout: int) -> None:
    """After ``load``, report an unknown name that is used as no loaded variable would be."""
    known = scope.state[name] != UNDEFINED or name in scope.assigned or definition(scope, name)
    if known or not isinstance(step, tree.Index) or step.braces:
        return
    if nargout > 1 or any(isinstance(x, tree.Text) and x.value != ":" for x in step.arguments):
        report_unknown(scope, name)


def call(scope: Scope, name: str, arguments: list[Code], nargout: int) -> Call:
    """``name(arguments)``, where `variable` has found no variable."""
    function = definition(scope, name)
    if scope.state[name] == UNDEFINED:
        if function:
            return _of_function(scope, name, function, arguments, nargout)
        if name in commands() and not (nargout == 1 and may_be_variable(scope, name, arguments)):
            return _of_command(scope, name, arguments, nargout)
        if not scope.state.is_open or name in REFUSED:
            report_unknown(scope, name)
    if function:
        scope.module.function_name(name)
        scope.module.observe(name, "in", [UNKNOWN] * len(function.parameters))
    code = scope.call("lookup", quoted(name), *arguments, *asking(nargout))
    shares = shared_by(*arguments) | ELSEWHERE | {name}
    return Call(code._replace(shares=shares), [UNKNOWN] * max(nargout, 1), None)


def report_unknown(scope: Scope, name: str) -> None:
    """A name without a meaning is a problem, unless the script allows for that."""
    if name in REFUSED:
        scope.refuse(name, why_unknown(name))
    elif name not in commands() and not scope.guarded:
        scope.module.problems.append(Problem(scope.line, name))


def _of_command(scope: Scope, name: str, arguments: list[Code], nargout: int) -> Call:
    module, command = scope.module, commands()[name]
    if command.is_indeterminate:
        text = module.command(name)
        if len(arguments) == 1 and command.value.variable.discrete:
            return _single(Code(f"{text}.sampled({listed(arguments)})", kinds.SCALAR_OBJECT))
        code = Code(text, kinds.SCALAR_OBJECT)
        return _single(scope.call("index", code, *arguments) if arguments else code)
    if name in _CONSTANTS and not arguments and nargout <= 1:
        text, value = _CONSTANTS[name]
        if text.startswith("np."):
            text = module.imported("numpy", alias="np") + text[2:]
        return _single(Code(text, kinds.constant(value)))
    if name in ("narginchk", "nargoutchk") and len(arguments) == 2:
        arguments = [*arguments, Code(name.removesuffix("chk"))]
    spread = any(argument.several for argument in arguments)
    given = [UNKNOWN] * 3 if spread else [argument.kind for argument in arguments]
    outputs = results.result(name, given, nargout)
    if spread and name in (*results.FILLED, "size", "linspace", "logspace", "struct"):
        outputs = [UNKNOWN] * len(outputs)
    default = parameters(name)["nargout"].default
    if default is None and outputs[0].only("object"):
        default = results.SYSTEMS.get(name)
    if not nargout and outputs[0] != UNKNOWN and name not in results.PLOTS:
        nargout = 1
    extra = asking(nargout, default)
    shares = frozenset() if name in results.FRESH else shared_by(*arguments) | ELSEWHERE
    if outputs[0]._replace(fields=()) == kinds.STRUCT:
        shares -= ELSEWHERE
    if name == "struct" and not spread:
        arguments = _as_keywords(arguments)
    text = f"{module.command(name)}({listed(arguments + extra)})"
    gives = True if nargout else False if default == 0 or name in results.PLOTS else None
    return Call(Code(text, outputs[0] if nargout <= 1 else UNKNOWN, shares), outputs, gives)


def _as_keywords(pairs: list[Code]) -> list[Code]:
    """``'a',1,'b',2`` as ``a=1, b=2``, if the names allow it."""
    names, values = [identifier(name) for name in pairs[::2]], pairs[1::2]
    if len(pairs) % 2 or len(set(names) - {None, "nargout"}) < len(names):
        return pairs
    return [Code(f"{name}={value.text}") for name, value in zip(names, values, strict=True)]


def _single(code: Code) -> Call:
    return Call(code, [code.kind])


def _of_function(
    scope: Scope, name: str, function: tree.Function, arguments: list[Code], nargout: int
) -> Call:
    module, count = scope.module, len(function.parameters)
    # The function may change a global variable in place while it holds that as an argument.
    arguments = [scope.unshared(a) if a.shares & scope.storage.keys() else a for a in arguments]
    outputs = [UNKNOWN] * max(nargout, 1)
    if name in module.functions:
        spread = any(argument.several for argument in arguments)
        given = [UNKNOWN if spread else argument.kind for argument in arguments]
        module.observe(name, "in", [*given, *[UNKNOWN if spread else UNDEFINED] * count][:count])
        known = module.assumed.get((name, "out"), ())[: len(outputs)]
        outputs[: len(known)] = [UNKNOWN if k == UNDEFINED else kinds.defined(k) for k in known]
    default = module.default_nargout(function)
    extra = [] if default is None else asking(nargout, default)
    text = f"{module.function_name(name)}({listed(arguments + extra)})"
    if default is None and nargout > len(function.outputs):
        text = scope.call("outputs", str(nargout), text).text
    shares = shared_by(*arguments) | ELSEWHERE
    gives = bool(function.outputs) and (True if default is None else None)
    return Call(Code(text, outputs[0] if nargout <= 1 else UNKNOWN, shares), outputs, gives)


def function_handle(scope: Scope, name: str) -> Code:
    """``@name``."""
    if function := definition(scope, name):
        scope.module.observe(name, "in", [UNKNOWN] * len(function.parameters))
        text = scope.module.function_name(name)
    elif name in commands() and not commands()[name].is_indeterminate:
        text = scope.module.command(name)
    else:
        report_unknown(scope, name)
        late = scope.call("lookup", quoted(name), "*arguments", "nargout=nargout").text
        text = f"lambda *arguments, nargout=1: {late}, {quoted('@' + name)}"
    return scope.call("handle", text, kind=kinds.HANDLE)
