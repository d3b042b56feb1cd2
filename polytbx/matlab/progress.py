"""A status line on the terminal, while work goes on that prints nothing."""

import os
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

QUIET = 2.0
"""Seconds of silent work before the line appears. Processor time counts, so waiting does not."""


@contextmanager
def progress() -> Iterator[None]:
    """Show which line of a script is running and for how long, if stderr is a terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    status, done = _Status(sys.stderr), threading.Event()

    def watch(thread: int) -> None:
        while not done.wait(QUIET / 4):
            status.draw(_place(thread))

    watcher = threading.Thread(target=watch, args=[threading.get_ident()], daemon=True)
    watcher.start()
    out: Any = _Stream(sys.stdout, status) if sys.stdout.isatty() else sys.stdout
    err: Any = _Stream(sys.stderr, status)
    try:
        with redirect_stdout(out), redirect_stderr(err):
            yield
    finally:
        done.set()
        watcher.join()
        status.give_way()


class _Status:
    """The line itself. It is drawn only where the cursor stands at the start of an empty one."""

    def __init__(self, terminal: TextIO) -> None:
        self._terminal, self._lock = terminal, threading.RLock()
        self._width, self._free = 0, True
        self._start, self._last_output = time.monotonic(), time.process_time()

    def draw(self, place: str) -> None:
        with self._lock:
            if self._free and time.process_time() - self._last_output > QUIET:
                self._write(f"{place}working, {time.monotonic() - self._start:.0f} s")

    def give_way(self, text: str = "") -> None:
        """Erase the line, since `text` is about to be printed."""
        with self._lock:
            if self._width:
                self._write("")
            self._free = text.endswith("\n") if text else self._free
            self._last_output = time.process_time()

    def _write(self, text: str) -> None:
        self._terminal.write(text.ljust(self._width) + "\r")
        self._terminal.flush()
        self._width = len(text)


class _Stream:
    """A stream that erases the status first. ``input`` flushes before it prompts."""

    def __init__(self, stream: TextIO, status: _Status) -> None:
        self._stream, self._status = stream, status

    def write(self, text: str) -> int:
        self._status.give_way(text)
        return self._stream.write(text)

    def flush(self) -> None:
        self._status.give_way()
        self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _place(thread: int) -> str:
    """``file:line: `` of the innermost script that a thread is running, if any."""
    for frame, line in traceback.walk_stack(sys._current_frames()[thread]):
        if (source := frame.f_globals.get("__source__")) and source.name:
            return f"{os.path.basename(source.name)[-40:]}:{line}: "
    return ""
