"""Statements that make or remove variables without naming them: load, clear, eval and scripts."""

import re
import warnings
from pathlib import Path

from polytbx.formats.matfile.reading import variable_names
from polytbx.matlab.runtime.evaluation import genpath
from polytbx.matlab.runtime.workspace import Workspace, cleared
from polytbx.matlab.syntax import tree
from polytbx.matlab.translation import calls, expressions, kinds, survey
from polytbx.matlab.translation.code import Code, quoted
from polytbx.matlab.translation.kinds import PERHAPS, UNDEFINED, UNKNOWN
from polytbx.matlab.translation.project import File
from polytbx.matlab.translation.scope import Scope
from polytbx.matlab.translation.state import OPEN

REMOVERS = {"clear", "clearvars", "eval", "evalc", "run"}
_COMMANDS = {*REMOVERS, "load", "addpath"} - {"evalc"}
_WRITERS = {"save", "cd", "fopen"}
_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)


def effect(scope: Scope, node: tree.Evaluate) -> bool:
    """Translate the statement if it is one of these, and tell whether it was."""
    nodes: list[tree.Expression]
    match node.value:
        case tree.Name(name):
            nodes = []
        case tree.Index(tree.Name(name), nodes, False):
            pass
        case _:
            return False
    if scope.state[name] != UNDEFINED or calls.definition(scope, name):
        return False
    if not nodes and (script := scope.module.neighbour(name)):
        scope.emit(f"{scope.module.command('run')}({quoted(name)})")
        _script(scope, script)
        return True
    if name not in _COMMANDS:
        return False
    arguments = expressions.arguments(scope, name, nodes)
    known = all(isinstance(argument.kind.value, str) for argument in arguments)
    words = [argument.kind.value for argument in arguments] if known else None
    if name == "load" and words and (names := _loaded(scope, words)):
        call = scope.call("load_variables", arguments[0], *map(quoted, names))
        scope.emit(f"{', '.join(scope.define(name, UNKNOWN) for name in names)} = {call.text}")
    elif name in ("clear", "clearvars"):
        _clear(scope, calls.call(scope, name, arguments, 0).code, words)
    else:
        scope.emit(calls.call(scope, name, arguments, 0).code.text)
        if name == "addpath":
            scope.module.add_folders(filter(None, (_folders(scope, node) for node in nodes)))
        elif name == "run" and words and (script := _named_script(scope, words[0])):
            _script(scope, script)
        else:
            open_workspace(scope)
    return True


def open_workspace(scope: Scope) -> None:
    """After this statement, any name may be a variable of any kind."""
    scope.state.open()
    _recall(scope, sorted(scope.assigned | set(scope.state.variables())))


def _recall(scope: Scope, names: list[str]) -> None:
    """A function must take back what a helper has set, which cannot write to its locals."""
    names = [name for name in names if name not in (*scope.storage, "nargin", "nargout")]
    if scope.function and names:
        kept = [kinds.join(scope.state[name], UNKNOWN) for name in names]
        targets = ", ".join(map(scope.define, names, kept))
        scope.emit(f"{targets} = {scope.call('recall', *map(quoted, names)).text}")


def _loaded(scope: Scope, words: list[str]) -> list[str]:
    """The names that ``load words`` will define: those it gives, or those now in the file."""
    file, *names = words
    if file.startswith("-") or not all(map(_NAME.fullmatch, names)):
        return []
    if names or _may_be_rewritten(scope):
        return list(dict.fromkeys(names))
    try:
        with warnings.catch_warnings(action="ignore"):
            path = Workspace({"__file__": str(scope.module.folder / "script")}).find(file)
            found = variable_names(path)
    except (OSError, ValueError, ImportError):
        return []  # the run reports it, if it gets that far
    return found if all(map(_NAME.fullmatch, found)) else []


def _may_be_rewritten(scope: Scope) -> bool:
    """Whether the script itself may change a file, or the current folder, before this line."""
    file = scope.module.file
    if not file.names & _WRITERS:
        return False
    if scope.loops or scope.function or survey.mentioned(file.program.functions) & _WRITERS:
        return True
    return bool(_WRITERS & {item.name for item in scope.module.imports.values()})


def _clear(scope: Scope, call: Code, words: list[str] | None) -> None:
    state = scope.state
    present = [name for name in state.variables() if name not in ("nargin", "nargout")]
    if words is None or "-regexp" in words:
        scope.emit(call.text)
        state.update({name: kinds.join(state[name], UNDEFINED) for name in present})
        _recall(scope, present)
        return
    names = cleared(words, [*present, OPEN] if state.is_open else present)
    for name in names:
        state[name] = UNDEFINED
        scope.storage.pop(name, None)
    own = [scope.target(name) for name in names if name != OPEN]
    if not scope.function or OPEN in names or not own:
        scope.emit(call.text)
    if scope.function and own:
        scope.emit(" = ".join([*own, "None"]))


def _folders(scope: Scope, node: tree.Expression) -> str | None:
    """The argument of ``addpath``, if it is known."""
    match node:
        case tree.Index(tree.Name("genpath"), [inner], False):
            return (folder := _folders(scope, inner)) and genpath(str(scope.module.folder / folder))
        case tree.Name("pwd"):
            return "."
    word = expressions.value(scope, node).kind.value
    return word if isinstance(word, str) else None


def _named_script(scope: Scope, word: str) -> File | None:
    path = Path(word.replace("\\", "/"))
    return scope.module.neighbour(path.stem) if path.parent == Path() else None


def _script(scope: Scope, script: File) -> None:
    """What another script does to the variables, as far as its text tells."""
    state, project = scope.state, scope.module.project
    assert script.path
    scope.module.needs[script.path] = script
    project.inherited.setdefault(script.path, set()).update(state.kinds)
    scripts = [script, *(other for other in project.reachable(script) if not other.main)]
    names = sorted(survey.assigned(*(other.program.body for other in scripts)))
    used = {name for other in scripts for name in other.names}
    if used & (REMOVERS | {"load"}):
        state.open()
    if used & REMOVERS:
        state.update(
            {name: PERHAPS for name in state.variables() if name not in ("nargin", "nargout")}
        )
    for name in names:
        certain = survey.always_assigns(script.program.body, name)
        scope.define(name, UNKNOWN if certain else kinds.join(state[name], UNKNOWN))
    _recall(scope, sorted(scope.assigned | set(state.variables())) if state.is_open else names)
