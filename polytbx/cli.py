"""The command line: ``polytbx run``, ``port``, ``replay``, ``check``, ``show``, and the prompt.

The exit status is 0 for success, 1 for a script that fails, is refused or disagrees, and 2 for
input that cannot be read.
"""

import argparse
import codecs
import contextlib
import io
import os
import sys
import traceback
import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from polytbx import __version__, macros
from polytbx.core.errors import PolytbxWarning
from polytbx.formats.matfile.limits import MAX_BYTES
from polytbx.formats.matfile.listing import listing
from polytbx.matlab import porting
from polytbx.matlab.errors import SourceError, UnreadableError
from polytbx.matlab.execution import Session
from polytbx.matlab.library.figures import finish_figures, refresh_windows
from polytbx.matlab.progress import progress
from polytbx.matlab.replay import replay
from polytbx.matlab.runtime.flow import Quit
from polytbx.matlab.runtime.workspace import storable
from polytbx.matlab.source import read_source
from polytbx.matlab.transcript import is_incomplete
from polytbx.matlab.translation.project import SUFFIXES
from polytbx.matlab.wording import describe
from polytbx.objects.settings import settings

Options = argparse.Namespace


def main(arguments: Sequence[str] | None = None) -> int:
    """Do what the arguments ask, and return the exit status."""
    options = _parser().parse_args(arguments, Options(debug=False, encoding=None))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ascii = codecs.lookup(stream.encoding).name == "ascii"  # no locale has been chosen
            stream.reconfigure(encoding="utf-8" if is_ascii else None, errors="backslashreplace")
    with warnings.catch_warnings(action="always", category=PolytbxWarning):
        warnings.showwarning = _show_warning
        try:
            return int(options.command(options))
        except KeyboardInterrupt:
            return 130
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 141
        except Exception as error:
            _report(error, options)
            return 2


def _parser() -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(add_help=False, argument_default=argparse.SUPPRESS)
    common.add_argument("--debug", action="store_true", help="show Python's traceback of an error")
    common.add_argument(
        "--encoding", help="of the scripts, such as cp1250; by default it is guessed"
    )
    parser = argparse.ArgumentParser(
        "polytbx",
        description="Run and port MATLAB work. Without a command, polytbx gives a >> prompt.",
        parents=[common],
    )
    parser.add_argument("--version", action="version", version=f"polytbx {__version__}")
    parser.set_defaults(command=_prompt)
    commands = parser.add_subparsers(title="commands")

    def add(name: str, command: Any) -> Any:
        about = command.__doc__
        added = commands.add_parser(name, help=about, description=about, parents=[common])
        added.set_defaults(command=command)
        return added.add_argument

    option = add("run", _run)
    option("file", help="a .m or .mlx file")
    option("--save", metavar="OUT.mat", help="keep the workspace in this file")
    option("--figures", metavar="DIR", help="save the figures there as PNG files")
    option = add("port", _port)
    option("path", type=Path, help="a file or a folder")
    option("-o", "--output", help="a file, a folder or -; by default beside the script")
    option("-f", "--force", action="store_true", help="overwrite existing files")
    option("--allow-missing", action="store_true", help="leave unknown names to fail when reached")
    add("replay", _replay)("files", nargs="+", metavar="DIARY")
    add("check", _check)("paths", nargs="+", type=Path, metavar="PATH", help="a file or a folder")
    option = add("show", _show)
    option("file", help="a MAT-file")
    option("name", nargs="?", help="the variable to print")
    option("--max-bytes", type=int, default=MAX_BYTES, help="that one variable may unpack to")
    return parser


def _complain(text: str) -> None:
    sys.stdout.flush()
    print(text, file=sys.stderr)


def _report(error: Exception, options: Options) -> None:
    if options.debug:
        traceback.print_exception(error)
    _complain(error.report() if isinstance(error, SourceError) else f"polytbx: {describe(error)}")


def _status(errors: Sequence[SourceError]) -> int:
    return max((2 if isinstance(error, UnreadableError) else 1 for error in errors), default=0)


def _show_warning(
    message: Any, category: Any, filename: str, lineno: int, *_: Any, **__: Any
) -> None:
    in_script = filename.lower().endswith((".m", ".mlx"))
    _complain(f"{filename}:{lineno}: " * in_script + f"Warning: {message}")


def _run(options: Options) -> int:
    """run a script"""
    if options.save and Path(options.save).suffix.lower() in SUFFIXES:
        raise SourceError("the workspace must not replace a MATLAB file", options.save)
    session, status = Session(options.encoding), 0
    try:
        with progress():
            session.run_file(options.file)
    except Quit as stop:
        status = int(stop.code or 0)
    except SourceError as error:
        _report(error, options)
        status = _status([error])
    if options.save and not status:
        macros.save(options.save, storable(session.variables))
    finish_figures(options.figures)
    return status


@progress()
def _port(options: Options) -> int:
    """translate a script or a folder to Python"""
    source, output = options.path, options.output
    scripts = porting.scripts_in(source)
    findings = porting.examine(scripts, options.encoding, allow_missing=options.allow_missing)
    targets = {Path(os.path.abspath(p)): _target(p, source, output) for p in scripts}
    errors = _errors(findings)
    for error in errors:
        _complain(error.report())
    planned = dict(porting.plan(targets, findings))
    if output == "-" and not source.is_dir():
        print(
            porting.tidied(planned[Path(output)].text, Path("port.py")) if planned else "", end=""
        )
        return _status(errors)
    porting.refuse_overwriting(planned, list(targets.values()), force=options.force)
    for count, (path, translation) in enumerate(planned.items(), 1):
        porting.write(path, translation.text)
        print(f"[{count}/{len(planned)}] {translation.file.source.name} -> {path}", flush=True)
    if refused := [findings[key].path for key, path in targets.items() if path not in planned]:
        _complain(f"not ported: {', '.join(map(str, refused))}")
    return _status(errors)


def _target(script: Path, source: Path, output: str | None) -> Path:
    if source.is_dir():
        return porting.python_path(script, (output or source) / script.parent.relative_to(source))
    if not output or os.path.isdir(output) or output.endswith(("/", os.sep)):
        return porting.python_path(script, Path(output or script.parent))
    return Path(output)


def _errors(findings: dict[Path, porting.Finding]) -> list[SourceError]:
    """Each once, although a fault in one file also stops those that call it."""
    return list({str(e): e for finding in findings.values() for _, e in finding.errors}.values())


@progress()
def _check(options: Options) -> int:
    """list what is not supported, without running anything"""
    scripts = [script for path in options.paths for script in porting.scripts_in(path)]
    findings = porting.examine(scripts, options.encoding)
    for error in _errors(findings):
        print(error)
    ready = [
        key
        for key in findings
        if not any(findings[path].errors for path in porting.with_needs(key, findings))
    ]
    print(f"{len(ready)} of {len(findings)} file{'s' * (len(findings) > 1)} supported in full")
    counts = Counter(name for f in findings.values() for name in dict(f.errors))
    if counts and len(findings) > 1:
        print("Not supported, with the number of files:", end=" ")
        print(", ".join(f"{name} ({count})" for name, count in counts.most_common()))
    return _status(_errors(findings))


@progress()
def _replay(options: Options) -> int:
    """run transcripts again and compare their numbers"""
    status = 0
    for file in options.files:
        settings.reset()
        counts: Counter[str] = Counter()
        try:
            for line, name, verdict, detail in replay(
                read_source(file, options.encoding), options.encoding
            ):
                counts[verdict] += 1
                print(f"{file}:{line}: {f'{name} {verdict}'.strip()}: {detail}")
        except (SourceError, OSError) as error:
            _report(error, options)
            status = 2
            continue
        print(f"{file}: {counts['agrees']} of {counts['agrees'] + counts['differs']} results agree")
        status = max(status, min(counts["differs"], 1))
    return status


@progress()
def _show(options: Options) -> int:
    """list a MAT-file's variables, or print one"""
    print(listing(options.file, options.name, options.max_bytes))
    return 0


def _prompt(options: Options) -> int:
    session, on_terminal = Session(options.encoding), sys.stdin.isatty()
    if on_terminal:
        print(f"polytbx {__version__}. help NAME describes a command; quit ends the session.")
    with _history() if on_terminal else contextlib.nullcontext():
        while True:
            try:
                command = _read_command()
                with progress():
                    session.run_text(command)
                refresh_windows()
            except EOFError:
                print()
                return 0
            except Quit as stop:
                return int(stop.code or 0)
            except KeyboardInterrupt:
                print()
            except SourceError as error:
                _report(error, options)


def _read_command() -> str:
    command = input(">> ")
    while is_incomplete(command):
        try:
            command += "\n" + input("   ")
        except EOFError:
            break
    return command


@contextlib.contextmanager
def _history() -> Iterator[None]:
    """Line editing, with the commands of earlier sessions, where Python has readline."""
    try:
        import readline
    except ImportError:
        yield
        return
    path = os.path.expanduser("~/.polytbx_history")
    with contextlib.suppress(OSError):
        readline.read_history_file(path)
    readline.set_history_length(1000)
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            readline.write_history_file(path)
