"""Checking and porting files and folders. Nothing here runs a script."""

import errno
import importlib.util
import json
import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from polytbx.formats.atomic import atomic_write
from polytbx.matlab.errors import SourceError, UnreadableError
from polytbx.matlab.names import module_name
from polytbx.matlab.translation import Project, Translation, translate
from polytbx.matlab.translation.project import SUFFIXES


@dataclass
class Finding:
    """A file's translation, if it has one, and what is unsupported in it, by name."""

    path: Path
    translation: Translation | None = None
    errors: list[tuple[str, SourceError]] = field(default_factory=list)

    @property
    def needs(self) -> list[Path]:
        """The other files that it calls."""
        return [f.path for f in self.translation.needs if f.path] if self.translation else []


def scripts_in(path: Path) -> list[Path]:
    """The file itself, or the MATLAB files in a folder and under it."""
    if not path.is_dir():
        os.stat(path)
        return [path]
    found = [p for p in path.rglob("*") if p.suffix.lower() in SUFFIXES and p.is_file()]
    visible = [p for p in found if not any(x.startswith(".") for x in p.relative_to(path).parts)]
    if not visible:
        raise SourceError("this folder has no .m or .mlx file", str(path))
    return sorted(visible)


def examine(
    paths: Sequence[Path], encoding: str | None = None, *, allow_missing: bool = False
) -> dict[Path, Finding]:
    """Translate files and those that they call. The keys are absolute paths."""
    project, findings = Project(encoding), dict[Path, Finding]()
    seen: dict[Path, set[str]] = {}
    pending = [Path(os.path.abspath(path)) for path in paths]
    labels = dict(zip(pending, paths, strict=True))
    while pending:
        for key in pending:
            seen[key] = set(project.inherited.get(key, ()))
            findings[key] = _examine(labels.get(key, key), project, allow_missing)
        # A script that others run is translated again, with their variables.
        needed = dict.fromkeys(key for finding in findings.values() for key in finding.needs)
        pending = [key for key in needed if seen.get(key) != project.inherited.get(key, set())]
    return findings


def _examine(path: Path, project: Project, allow_missing: bool) -> Finding:
    try:
        translation = translate(project.read(path), project)
    except SourceError as error:
        return Finding(path, None, [("syntax or encoding", error)])
    except OSError as error:
        return Finding(
            path, None, [("unreadable", UnreadableError(str(error.strerror), str(path)))]
        )
    problems = [p for p in translation.problems if p.fatal or not allow_missing]
    return Finding(path, translation, [(p.name, translation.error(p)) for p in problems])


def with_needs(key: Path, findings: dict[Path, Finding]) -> list[Path]:
    """A file, and all that it needs to run."""
    found = [key]
    for path in found:
        found += [other for other in findings[path].needs if other not in found]
    return found


def python_path(script: Path, folder: Path) -> Path:
    """Where in `folder` the port of a script goes."""
    return folder / f"{module_name(script.stem)}.py"


def plan(
    targets: dict[Path, Path], findings: dict[Path, Finding]
) -> Iterator[tuple[Path, Translation]]:
    """Each Python file to write: the targets that can be ported, and beside them their needs."""
    sources: dict[Path, Path] = {}
    for key, target in targets.items():
        group = with_needs(key, findings)
        if any(findings[path].errors for path in group):
            continue
        for path in group:
            place = target if path == key else python_path(path, target.parent)
            if sources.setdefault(place, path) != path:
                raise SourceError(f"both {sources[place]} and {path} would be ported to {place}")
    for place, path in sources.items():
        translation = findings[path].translation
        assert translation
        yield place, translation


def refuse_overwriting(
    files: dict[Path, Translation], asked: Sequence[Path], *, force: bool
) -> None:
    """Raise before anything is written. A needed file that is already as it would be may stay."""
    for path, translation in files.items():
        if path.suffix.lower() in SUFFIXES:
            raise SourceError("a port must not replace a MATLAB file", str(path))
        if force or not path.exists():
            continue
        if path in asked or path.read_bytes() != tidied(translation.text, path).encode():
            raise FileExistsError(errno.EEXIST, "the file exists; --force overwrites it", str(path))


def write(path: Path, text: str) -> None:
    """Write a ported file, whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    data = tidied(text, path).encode()
    with atomic_write(path) as stream:
        stream.write(data)


def tidied(text: str, path: Path) -> str:
    """The text as ruff would have it at `path`, where ruff is installed.

    A port keeps the form of its script: a variable that is never read, a ``catch`` of everything.
    The rules that this breaks are switched off under the heading, for its keeper to see.
    """
    for task in (["check", "--select=I", "--fix-only"], ["format"]):
        text = _ruff(task, text, path) or text
    found = json.loads(_ruff(["check", "--no-fix", "--output-format=json"], text, path) or "[]")
    if rules := sorted({x["code"] for x in found if re.fullmatch("[A-Z]+[0-9]+", x["code"] or "")}):
        text = text.replace("\n", f"\n\n# ruff: noqa: {', '.join(rules)}\n", 1)
    return text


def _ruff(task: list[str], text: str, path: Path) -> str:
    """What ruff prints for a text, or nothing if it is not there or cannot do the task."""
    if importlib.util.find_spec("ruff"):
        program = importlib.import_module("ruff.__main__").find_ruff_bin()
    elif not (program := shutil.which("ruff")):
        return ""
    command = [program, *task, "--quiet", "--no-cache", f"--stdin-filename={path}", "-"]
    done = subprocess.run(command, input=text.encode(), capture_output=True, check=False)
    return done.stdout.decode() if done.returncode < 2 else ""
