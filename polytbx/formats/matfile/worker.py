"""A second process, in which mat-io and the HDF5 library read.

One changed byte can crash HDF5 or send it into an endless loop, and no check made beforehand sees
that. Here it costs the worker, not the user's session. The worker starts on first use and serves
until the session ends.
"""

import atexit
import contextlib
import faulthandler
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Any, TypeVar, cast

from polytbx.core.errors import PolytbxWarning, warn
from polytbx.formats.matfile.limits import MatFileError

Result = TypeVar("Result")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_READY = b"ready\n"

# Ten times and more what sound files take.
_SECONDS, _SECONDS_PER_BYTE, _SECONDS_PER_VALUE = 3.0, 2e-7, 1e-2

_workers: dict[int, subprocess.Popen[bytes]] = {}  # by owner: a forked child starts its own
_turn = threading.Lock()


def call(function: Callable[..., Result], *arguments: Any) -> Result:
    """Run a module's function in the worker, and pass on its result, warnings or error."""
    with _turn:
        try:
            result, messages = _exchange(_worker(), (function, arguments))
        except BaseException:  # an interrupt too, which leaves half an answer in the pipe
            _stop()
            raise
    for message in messages:
        warn(message)
    if isinstance(result, Exception):
        raise result
    return cast(Result, result)


def allow_time(size: int = 0, values: int = 0) -> None:
    """End the worker, unless it reads so many bytes and values and calls this again in time."""
    _set_deadline(_SECONDS + size * _SECONDS_PER_BYTE + values * _SECONDS_PER_VALUE)


def serve() -> None:
    """Answer calls until the other end closes the pipe."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers.write(b"\n" + _READY)
    while True:
        answers.flush()
        _set_deadline(0)
        try:
            request = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        pickle.dump(_answer(*request), answers, pickle.HIGHEST_PROTOCOL)


def _set_deadline(seconds: float) -> None:
    """In processor time, or none for 0. It is kept without the help of the interpreter."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, seconds)
    elif seconds:  # there is only the wall clock, so allow for a busy machine
        faulthandler.dump_traceback_later(20 * seconds, exit=True)
    else:
        faulthandler.cancel_dump_traceback_later()


def _answer(function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, list[str]]:
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            result = function(*arguments)
        except Exception as error:
            result = error
    return result, [str(w.message) for w in caught if w.category is PolytbxWarning]


def _exchange(process: subprocess.Popen[bytes], request: Any) -> Any:
    assert process.stdin and process.stdout
    try:
        pickle.dump(request, process.stdin)
        process.stdin.flush()
        return pickle.load(process.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        raise MatFileError(
            "the file is damaged: its decoder crashed, ran out of memory or went on without end"
        ) from None


def _worker() -> subprocess.Popen[bytes]:
    process = _workers.get(os.getpid())
    if process is None or process.poll() is not None:
        _stop()
        process = _workers[os.getpid()] = subprocess.Popen(
            [sys.executable, "-c", _START, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        if _READY not in (process.stdout or ()):
            raise OSError(
                f"this file is read by a second Python, and {sys.executable} did not start"
            )
    return process


@atexit.register
def _stop() -> None:
    if process := _workers.pop(os.getpid(), None):
        with contextlib.suppress(OSError), process:
            process.kill()
