"""Running translations, and finding the place in a script that an error comes from."""

import builtins
import os
import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from polytbx.core.errors import warn
from polytbx.matlab.errors import SourceError
from polytbx.matlab.names import commands, matlab_name, module_name, python_name
from polytbx.matlab.runtime.assignment import copy
from polytbx.matlab.runtime.display import show
from polytbx.matlab.runtime.flow import Quit
from polytbx.matlab.runtime.handles import handle
from polytbx.matlab.runtime.workspace import Workspace
from polytbx.matlab.source import Source
from polytbx.matlab.translation import File, Project, Translation, translate
from polytbx.matlab.wording import describe


class Loader:
    """Translates and runs files and texts. Its functions' modules stay out of ``sys.modules``."""

    def __init__(self, encoding: str | None = None) -> None:
        self.project = Project(encoding)
        self._modules: dict[File, ModuleType] = {}

    def find(self, name: str, folder: Path) -> Path | None:
        """The MATLAB file of this name. For ported code, its port comes first."""
        ported = folder / f"{module_name(name)}.py"
        if self is _loaders[0] and os.path.isfile(ported):
            return ported
        return self.project.find(name, folder)

    def function(self, name: str, folder: Path) -> Callable[..., Any] | None:
        """The function in the file of this name."""
        if not name.isidentifier() or (path := self.find(name, folder)) is None:
            return None
        if path.suffix == ".py":
            definition = rf"(?m)^(def {python_name(name)}\(|{python_name(name)} = \w+$)"
            if not re.search(definition, path.read_text("utf-8")):
                return None  # a script, which importing would run
            return getattr(__import__(path.stem), python_name(name))  # type: ignore[no-any-return]
        file = self.project.read(path)
        return getattr(self._module(file), python_name(name)) if file.main else None

    def run_text(self, source: Source, workspace: Workspace) -> None:
        """Run statements on a workspace."""
        self._run(File(source, None, workspace.variables()), workspace)

    def run_file(self, path: Path, workspace: Workspace) -> None:
        """Run a script on a workspace, or call a function without arguments."""
        if path.suffix == ".py":
            namespace = {"__name__": path.stem, "__file__": str(path.absolute())}
            _execute(compile(path.read_bytes(), path, "exec"), namespace, workspace)
        elif main := (file := self.project.read(path)).main:
            value = handle(getattr(self._module(file), python_name(main.name)))(nargout=0)
            workspace.update({} if show("ans", value) is None else {"ans": value})
        else:
            self._run(file, workspace)

    def _run(self, file: File, workspace: Workspace) -> None:
        translation = translate(
            file,
            self.project,
            workspace.folder,
            defined=workspace.variables(),
            declared=workspace.declared,
            unsure=[name for name in file.names & commands().keys() if workspace.function(name)],
        )
        namespace = self._namespace(translation)
        if file.path is None:
            namespace |= workspace.inner_module()
        _execute(translation.code, namespace, workspace)

    def _module(self, file: File) -> ModuleType:
        if file not in self._modules:
            translation = translate(file, self.project)
            module = self._modules[file] = ModuleType("function")
            try:
                vars(module).update(self._namespace(translation))
                exec(translation.code, vars(module))
            except BaseException:
                del self._modules[file]
                raise
        return self._modules[file]

    def _namespace(self, translation: Translation) -> dict[str, Any]:
        """The globals that a translation starts with, in which it can import its neighbours."""
        for problem in translation.problems:
            if problem.fatal:
                raise translation.error(problem)
        neighbours = {module_name(f.path.stem): f for f in translation.needs if f.path and f.main}

        def importer(name: str, *arguments: Any, **keywords: Any) -> Any:
            if name in neighbours:
                return self._module(neighbours[name])
            return builtins.__import__(name, *arguments, **keywords)

        return {
            "__name__": "script",
            "__file__": str(translation.file.path or ""),
            "__source__": translation.file.source,
            "__builtins__": vars(builtins) | {"__import__": importer},
        }


_loaders = [Loader()]


def current_loader() -> Loader:
    """The loader of the session that is running, or the one that ported code shares."""
    return _loaders[-1]


def _execute(code: CodeType, namespace: dict[str, Any], workspace: Workspace) -> None:
    """Lend a workspace's variables to code. Neither side keeps memory that the other may change."""
    lent = workspace.variables()
    named = set(map(matlab_name, code.co_names))
    inner = Workspace(namespace)
    inner.declared.update(workspace.declared)
    own = {name: value for name, value in lent.items() if name not in inner.declared}
    inner.update({name: copy(value) if name in named else value for name, value in own.items()})
    try:
        exec(code, namespace)
    except SystemExit as stop:
        if isinstance(stop, Quit):
            raise
    finally:
        after = inner.variables()
        hidden = {name for name in lent.keys() - after if inner.is_import(python_name(name))}
        changed = [n for n in lent | after if after.get(n) is not lent.get(n) and n not in hidden]
        workspace.declared.update(inner.declared)
        is_running = "__name__" in workspace.module  # a session's own workspace changes nothing
        workspace.update({n: copy(after.get(n)) if is_running else after.get(n) for n in changed})


class Session:
    """A workspace, and what runs in it. Errors come out as `SourceError`."""

    def __init__(self, encoding: str | None = None) -> None:
        self.loader, self.workspace = Loader(encoding), Workspace()

    @property
    def variables(self) -> dict[str, Any]:
        """The variables, by their MATLAB names."""
        return self.workspace.variables()

    def run_file(self, path: str | os.PathLike[str]) -> None:
        """Run a script."""
        file = self.loader.project.read(Path(path))
        assert file.path
        if not file.source.text.strip():
            warn(f"{path} is empty")
        with self._running(file.source):
            self.loader.run_file(file.path, self.workspace)

    def run_text(self, text: str, name: str = "") -> None:
        """Run statements. `name` is what messages call them."""
        with self._running(source := Source(text, name)):
            self.loader.run_text(source, self.workspace)

    @contextmanager
    def _running(self, source: Source) -> Iterator[None]:
        _loaders.append(self.loader)
        try:
            with np.errstate(all="ignore"):
                yield
        except Exception as error:
            if isinstance(error, SourceError) and (error.file or not _places(error)):
                raise
            raise locate(error, source) from error
        finally:
            _loaders.pop()


def _places(error: BaseException) -> list[tuple[Source, int, Workspace]]:
    """The lines of scripts that were running, from the outermost."""
    return [
        (frame.f_globals["__source__"], line, Workspace(frame.f_globals, frame.f_locals))
        for frame, line in traceback.walk_tb(error.__traceback__)
        if "__source__" in frame.f_globals
    ]


def locate(error: Exception, source: Source) -> SourceError:
    """An error of the run as one of the script: its innermost line, and the calls to it."""
    places = _places(error)
    message = describe(error, places[-1][2].variables() if places else {})
    files = [(text, line) for text, line, _ in places if text.name] or [(source, 0)]
    located = files[-1][0].error(message, files[-1][1])
    callers = dict.fromkeys(f"{text.name}:{line}" for text, line in reversed(files[:-1]))
    located.callers = [place for place in callers if place != f"{located.file}:{located.line}"]
    return located
