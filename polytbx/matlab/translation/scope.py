"""What a translation keeps track of: for the whole file, and for one script or function in it."""

import functools
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from polytbx.matlab.names import RUNTIME, commands, matlab_name, module_name, python_name
from polytbx.matlab.syntax import tree
from polytbx.matlab.translation import survey
from polytbx.matlab.translation.code import Binding, Code, Line, listed
from polytbx.matlab.translation.kinds import UNKNOWN, Kind, join
from polytbx.matlab.translation.project import File, Project
from polytbx.matlab.translation.state import Changes, State


class Problem(NamedTuple):
    """Something that is not supported. A `fatal` one stops a run before it starts."""

    line: int
    name: str
    reason: str = ""
    fatal: bool = False


class Import(NamedTuple):
    """``from module import name``, or ``import module`` if there is no name."""

    module: str
    name: str = ""


Signatures = dict[tuple[str, str], tuple[Kind, ...]]
"""The kinds of the "in" and "out" values of local functions, by name."""


@dataclass
class Module:
    """One pass over a file.

    `taken` are the names of its variables, which imports must avoid. The pass relies
    on `assumed`, and is right if that turns out to be what it has `observed`.
    """

    file: File
    project: Project
    folder: Path
    taken: set[str]
    assumed: Signatures
    guessing: bool  # a first pass, which takes the calls that it has seen for all there are
    observed: Signatures = field(default_factory=dict)
    imports: dict[str, Import] = field(default_factory=dict)
    variables: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    needs: dict[Path, File] = field(default_factory=dict)
    _neighbours: dict[str, File | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.functions = {function.name: function for function in self.file.program.functions}
        self.default_nargout = functools.cache(survey.default_nargout)

    def imported(self, module: str, name: str = "", alias: str = "") -> str:
        """The Python name of an import: with ``_`` before it, if the plain one is taken."""
        wanted, local = Import(module, name), alias or name or module
        while (
            matlab_name(local) in self.taken
            or matlab_name(local) in self.functions
            or self.imports.setdefault(local, wanted) != wanted
        ):
            local = f"_{local}"
        return local

    def builtin(self, name: str) -> str:
        """The Python name of a builtin, which a variable may have taken."""
        return self.imported("builtins", name)

    def command(self, name: str) -> str:
        """The Python name of a command."""
        return self.imported(*commands()[name][:2])

    def neighbour(self, name: str) -> File | None:
        """The other file of this name."""
        if name not in self._neighbours:
            path = self.project.find(name, self.folder)
            other = self.project.read(path) if path else None
            self._neighbours[name] = None if other is self.file else other
        return self._neighbours[name]

    def add_folders(self, lists: Iterable[str]) -> None:
        """``addpath``, as far as it is known before the run."""
        self.project.add_folders(lists, self.folder)
        self._neighbours.clear()

    def function_name(self, name: str) -> str:
        """The Python name of a function of this file or of a neighbour."""
        if name in self.functions:
            is_local = self.functions[name] is not self.file.main
            return f"_{name}" if is_local and name in self.taken else python_name(name)
        other = self.neighbour(name)
        assert other and other.path
        self.needs[other.path] = other
        if other in self.project.reachable(
            other
        ):  # a circle, which only this form of import allows
            return f"{self.imported(module_name(name))}.{python_name(name)}"
        return self.imported(module_name(name), python_name(name))

    def observe(self, function: str, side: str, kinds: Iterable[Kind]) -> None:
        """Note the kinds of the arguments of one call, or of the values of one return."""
        new = tuple(kinds)
        old = self.observed.get((function, side), new)
        self.observed[function, side] = tuple(map(join, old, new))


@dataclass
class Loop:
    """Where a loop's pass began, and the states at its ``break`` and ``continue``."""

    mark: int
    breaks: list[Changes | None] = field(default_factory=list)
    continues: list[Changes | None] = field(default_factory=list)


class Scope:
    """A script or a function, while its statements are translated."""

    def __init__(
        self, module: Module, body: list[tree.Statement], function: tree.Function | None = None
    ) -> None:
        self.module, self.function = module, function
        self.names, self.assigned = survey.mentioned(body), survey.assigned(body)
        self.last_changes = survey.last_changes(body)
        self.read_outside_loops = survey.read_outside_loops(body)
        self.state = State()
        self.lines: list[Line] = []
        self.indent = self.line = 0
        self.guarded = 0  # inside try, or if exist(…): an unknown name is expected there
        self.storage: dict[str, str] = {}  # the Python text of global and persistent variables
        self.ends: list[Code] = []  # what end means, for each open subscript
        self.in_lambda = False
        self.loops: list[Loop] = []
        self.loop_heads: dict[tree.Statement, Changes] = {}
        self.primed: dict[str, None] = {}  # the variables that must start as None
        self.start = 0  # the state's mark before the outermost statement
        self.may_clear = False  # whether that statement may remove variables

    def emit(self, text: str) -> None:
        """Add a Python statement for the current line."""
        self.lines.append(Line(self.indent, text, self.line))

    def helper(self, name: str) -> str:
        """The Python name of something from the runtime."""
        return self.module.imported(RUNTIME, name)

    def call(self, name: str, *arguments: Code | str, kind: Kind = UNKNOWN) -> Code:
        """The call of a helper whose result shares no memory."""
        codes = [x if isinstance(x, Code) else Code(x) for x in arguments]
        return Code(f"{self.helper(name)}({listed(codes)})", kind)

    def refuse(self, name: str, reason: str) -> None:
        """Report what cannot be translated."""
        self.module.problems.append(Problem(self.line, name, reason, fatal=True))

    def target(self, name: str) -> str:
        """The Python text that a variable is read from and assigned to."""
        return self.storage.get(name) or python_name(name)

    def define(self, name: str, kind: Kind) -> str:
        """Note an assignment, and return its target."""
        self.state[name] = UNKNOWN if name in self.storage else kind
        self.module.variables.add(name)
        return self.target(name)

    def changes_later(self, names: Iterable[str]) -> bool:
        """Whether one of these variables may be changed in place from this line on."""
        return any(n in self.storage or self.last_changes.get(n, 0) >= self.line for n in names)

    def unshared(self, code: Code, *holders: str, always: bool = False) -> Code:
        """A value that `holders` can keep: a copy, if they or what it aliases change later."""
        if code.kind.is_immutable or not code.shares:
            return code
        if not (always or self.changes_later([*holders, *code.shares])):
            return code
        if code.kind.is_array:
            return Code(f"{code.bound(Binding.ATOM)}.copy()", code.kind)
        return self.call("copy", code, kind=code.kind)
