"""A whole file."""

import ast
import itertools
import re
import warnings
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from types import CodeType

from polytbx.matlab.errors import SourceError
from polytbx.matlab.names import matlab_name, python_name
from polytbx.matlab.syntax import tree
from polytbx.matlab.syntax.parser import room_to_recurse
from polytbx.matlab.translation import functions, layout, statements, survey
from polytbx.matlab.translation.code import Line
from polytbx.matlab.translation.kinds import PERHAPS, UNKNOWN, widen
from polytbx.matlab.translation.project import File, Project
from polytbx.matlab.translation.scope import Module, Problem, Scope, Signatures
from polytbx.matlab.translation.state import OPEN
from polytbx.matlab.wording import why_unknown

_PASSES = 8
_CALL_BY_NAME = {"eval", "evalc", "str2func", "str2num", "inline", "input"}


@dataclass
class Translation:
    """The Python for a file, the same compiled with the script's line numbers, and its needs."""

    file: File
    text: str
    code: CodeType
    problems: list[Problem]
    needs: list[File]
    variables: set[str]

    def error(self, problem: Problem) -> SourceError:
        """A problem with its place and its message."""
        reason = problem.reason or why_unknown(problem.name, self.variables)
        return self.file.source.error(reason, problem.line)


def translate(
    file: File,
    project: Project,
    folder: Path | None = None,
    *,
    defined: Collection[str] = (),
    declared: Collection[str] = (),
    unsure: Collection[str] = (),
) -> Translation:
    """Translate a file that starts with the variables `defined`, and the globals `declared`.

    The names in `unsure` are left for the run to find.
    """
    folder = file.path.parent if file.path else folder or Path()
    inherited = set(project.inherited.get(file.path, ())) if file.path and not defined else set()
    inherited.update(unsure)
    taken = survey.assigned(file.program) | inherited | set(defined)
    assumed: Signatures = {}
    with room_to_recurse():
        # What a pass learns of the local functions' arguments and results, the next one assumes.
        for count in itertools.count(1):
            module = Module(file, project, folder, taken, assumed, guessing=count == 1)
            lines = _lines(module, inherited, defined, declared)
            learned = _learned(module, widened=count > 2) if count < _PASSES else {}
            names = {*map(matlab_name, module.imports), *module.functions}
            if learned == assumed and not names & (module.variables - taken):
                break
            taken, assumed = taken | module.variables, learned
        return _finish(module, lines)


def _learned(module: Module, *, widened: bool) -> Signatures:
    """Nothing is known of the arguments of a function that other files or texts can call."""
    file = module.file
    if not module.functions:
        return {}
    texts = {node.value for node in tree.walk(file.program) if isinstance(node, tree.Text)}
    public = {file.main.name} if file.main else set()
    public |= module.functions.keys() if file.names & _CALL_BY_NAME else texts
    learned = {key: kinds for key, kinds in module.observed.items() if key[0] in module.functions}
    for name in public & module.functions.keys():
        learned[name, "in"] = (UNKNOWN,) * len(module.functions[name].parameters)
    if widened:
        for key in learned.keys() & module.assumed.keys():
            learned[key] = tuple(map(widen, module.assumed[key], learned[key]))
    return learned


def _lines(
    module: Module, inherited: set[str], defined: Collection[str], declared: Collection[str]
) -> list[Line]:
    """The opening comments, the functions, and then the script, which needs them defined."""
    file, body = module.file, module.file.program.body
    scope = Scope(module, body)
    scope.state.update(dict.fromkeys(inherited & {*file.names, OPEN}, PERHAPS))
    scope.state.update(dict.fromkeys(file.names.intersection(defined), UNKNOWN))
    if declared:
        statements.statement(scope, tree.Declare(1, "global", sorted(declared)))
    statements.script_body(scope, body)
    while scope.lines and not scope.lines[-1].text:
        scope.lines.pop()
    parts = [scope.lines] if file.main else []
    for function in file.program.functions:
        parts.append(functions.definition(module, function, module.function_name(function.name)))
    if file.main and file.path:
        parts += _entry_points(scope, file.main, file.path.stem)
    elif not file.main:
        parts.append(scope.lines)
    gap = [Line(0, "\n", 1)]
    return [line for part in parts if part for line in gap + part][1:]


def _entry_points(scope: Scope, main: tree.Function, stem: str) -> list[list[Line]]:
    """MATLAB calls a function by the name of its file, and runs one that needs no arguments."""
    name, texts = python_name(main.name), []
    if main.name != stem and re.fullmatch(r"[A-Za-z]\w*", stem, re.ASCII):
        texts.append(f"{python_name(stem)} = {name}")
    if not survey.required_count(main):
        call = f"{name}({'' if scope.module.default_nargout(main) is None else 'nargout=0'})"
        statement = scope.call("show", '"ans"', call).text if main.outputs else call
        texts.append(f'if __name__ == "__main__":\n    {statement}')
    return [[Line(0, text, main.line)] for text in texts]


def _finish(module: Module, lines: list[Line]) -> Translation:
    source = module.file.source
    text, origins = layout.render(lines)
    problems = sorted(set(module.problems))
    try:
        with warnings.catch_warnings(action="ignore"):
            body = ast.parse(text)
            imports = layout.import_block(module.imports, body)
            code = _compile(ast.parse(imports), body, origins, source.name or "<text>")
    except (SyntaxError, RecursionError, MemoryError) as error:
        if fatal := [problem for problem in problems if problem.fatal]:
            raise source.error(fatal[0].reason, fatal[0].line) from None
        line = getattr(error, "lineno", None) or 0
        line = origins[line - 1] if getattr(error, "filename", "") == "<unknown>" else line
        reason = getattr(error, "msg", "too many levels")
        raise source.error(f"this is beyond a limit of Python: {reason}", line) from None
    # The first two lines are ours, so that no comment of the script can declare an encoding.
    name = re.sub(r"[^\w .,()+-]", "_", Path(source.name).name)
    heading = f'"""Ported from {name} by polytbx."""\n' + f"\n{imports}\n" * bool(imports)
    whole = heading + ("\n" * (1 + text.lstrip("_").startswith("def ")) + text) * bool(text)
    return Translation(
        module.file, whole, code, problems, [*module.needs.values()], module.variables
    )


def _compile(imports: ast.Module, body: ast.Module, origins: list[int], name: str) -> CodeType:
    """Code whose tracebacks and warnings name the lines of the script."""
    for part, lines in ((imports, None), (body, origins)):
        for node in ast.walk(part):
            if "lineno" in (place := vars(node)):
                line = lines[place["lineno"] - 1] if lines else 1
                place.update(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0)
    return compile(ast.Module(imports.body + body.body, []), name, "exec", dont_inherit=True)
