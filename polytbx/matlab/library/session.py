"""The terminal, the clock and the settings of a session."""

import datetime
import math
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.errors import warn
from polytbx.macros.convention import real_number
from polytbx.matlab.library.figures import refresh_windows
from polytbx.matlab.library.values import builtin, choice, named, text, vector
from polytbx.objects.numbers import NUMBER_FORMATS
from polytbx.objects.settings import settings

__all__ = [
    "format", "clc", "echo", "more", "home", "beep", "diary", "pause", "tic", "toc", "cputime",
    "clock", "date", "etime",
]  # fmt: skip

_pausing = {"state": "on"}
_stopwatch: list[float] = []


def _on_terminal() -> bool:
    return all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stdout))


@builtin
def format(*words: Any, nargout: int = 0) -> Any:
    """``format [short or long] [e or g] [compact or loose]``: how numbers are displayed."""
    spelled = "".join(map(text, words)).lower().replace(" ", "") or "default"
    if spelled == "default":
        spelled = "shortloose"
    for spacing in ("compact", "loose"):
        if spacing in spelled:
            settings.compact, spelled = spacing == "compact", spelled.replace(spacing, "")
    if spelled:
        formats = {name.replace(" ", ""): name for name in NUMBER_FORMATS}
        settings.number_format = formats[choice(spelled, *formats)]


@builtin
def clc(*, nargout: int = 0) -> Any:
    """``clc``: clear the terminal, if there is one."""
    if _on_terminal():
        print("\033[H\033[2J", end="", flush=True)


def _idle(name: str, reason: str) -> Callable[..., Any]:
    def command(*arguments: Any, nargout: int = 0) -> None:
        pass

    return named(command, name, f"``{name}`` is accepted and has no effect: {reason}.")


echo = _idle("echo", "a script's lines are not shown as they run")
more = _idle("more", "output is never paged")
home = _idle("home", "the terminal is not scrolled")
beep = _idle("beep", "there is no sound")


@builtin
def diary(name: Any = "on", *, nargout: int = 0) -> Any:
    """``diary off`` is accepted; ``diary FILE`` warns that no file is written."""
    if text(name) != "off":
        warn("no diary is written: redirect the output to keep it")


@builtin
def pause(seconds: Any = math.inf, *, nargout: int = 0) -> Any:
    """``pause``: wait for Enter. ``pause(seconds)``, ``pause off``. Without a terminal, no wait."""
    if isinstance(seconds, str) and seconds in ("on", "off"):
        _pausing["state"] = seconds
        return
    duration = float(seconds) if isinstance(seconds, str) else real_number(seconds, "the time")
    if _pausing["state"] == "on" and _on_terminal():
        if duration == math.inf:
            refresh_windows()
            ask("")
        elif duration > 0 and not refresh_windows(duration):
            time.sleep(duration)


def ask(prompt: str) -> str:
    """A line from the keyboard or a pipe; at the end of input, an empty one."""
    try:
        return input(prompt)
    except EOFError:
        print()
        return ""


@builtin
def tic(*, nargout: int = 0) -> Any:
    """``tic``, ``start = tic``: start a stopwatch."""
    if nargout:
        return time.perf_counter()
    _stopwatch[:] = [time.perf_counter()]
    return None


@builtin
def toc(start: Any = None, *, nargout: int = 1) -> Any:
    """``toc``, ``toc(start)``: the seconds since ``tic``."""
    if start is None and not _stopwatch:
        raise ValueError("tic must come before toc")
    seconds = time.perf_counter() - (_stopwatch[0] if start is None else real_number(start, "tic"))
    return seconds if nargout else print(f"Elapsed time is {seconds:.6f} seconds.")


@builtin
def cputime(*, nargout: int = 1) -> Any:
    """``cputime``: the seconds of processor time used so far."""
    return time.process_time()


@builtin
def clock(*, nargout: int = 1) -> Any:
    """``clock``: the local time as [year month day hour minute seconds]."""
    moment = datetime.datetime.now()
    return np.array([*moment.timetuple()[:5], moment.second + moment.microsecond / 1e6])


@builtin
def date(*, nargout: int = 1) -> Any:
    """``date``: today, as in 31-Jan-2001."""
    return datetime.date.today().strftime("%d-%b-%Y")


@builtin
def etime(end: Any, start: Any, *, nargout: int = 1) -> Any:
    """``etime(t2,t1)``: the seconds between two results of ``clock``."""
    return _seconds(end) - _seconds(start)


def _seconds(moment: Any) -> Any:
    if len(moment := vector(moment, "a time")) != 6:
        raise ValueError("a time has six entries, as clock gives them")
    return datetime.date(*map(int, moment[:3])).toordinal() * 86400 + moment[3:] @ [3600, 60, 1]
