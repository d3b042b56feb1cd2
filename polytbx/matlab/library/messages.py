"""Errors and warnings that a script raises."""

import re
from dataclasses import dataclass, field
from typing import Any

from polytbx.core.errors import PolytbxWarning, warn
from polytbx.matlab.library.formatting import sprintf
from polytbx.matlab.library.values import builtin, class_name, is_empty, real_array, text
from polytbx.objects.struct import Struct

__all__ = ["error", "assert_", "MException", "throw", "rethrow", "getReport", "warning", "lastwarn"]

_IDENTIFIER = re.compile(r"[A-Za-z][\w-]*(:[A-Za-z][\w-]*)+")


class RaisedError(Exception):
    """What ``error`` raises: MATLAB's ``MException``."""

    def __init__(self, message: str, identifier: str = "") -> None:
        super().__init__(message)
        self.message, self.identifier = message, identifier


class ScriptWarning(PolytbxWarning):
    """What ``warning`` issues."""


@dataclass
class _Warnings:
    """Which identifiers are ``'on'`` or ``'off'``, and the last message with its identifier."""

    states: dict[str, str] = field(default_factory=lambda: {"all": "on"})
    last: tuple[str, str] = ("", "")

    def state(self, identifier: str) -> str:
        return self.states.get(identifier, self.states["all"])


_warnings = _Warnings()


def _message(first: Any, *rest: Any) -> tuple[str, str]:
    """The text and the identifier. A lone argument is no format: its % and \\ stay as they are."""
    if isinstance(first, Struct | BaseException):
        return text(getattr(first, "message", str(first))), text(getattr(first, "identifier", ""))
    if not rest:
        return text(first, "the message"), ""
    if _IDENTIFIER.fullmatch(text(first, "the message")):
        return sprintf(*rest), first
    return sprintf(first, *rest), ""


@builtin
def error(message: Any, *arguments: Any, nargout: int = 0) -> Any:
    """``error([id,]format,…)``: stop with a message, unless that is empty."""
    if not is_empty(message):
        raise RaisedError(*_message(message, *arguments))


@builtin
def assert_(condition: Any, *message: Any, nargout: int = 0) -> Any:
    """``assert(condition[,[id,]format,…])``: stop unless the condition holds."""
    if is_empty(condition) or not (abs(real_array(condition)) > 0).all():
        error(*message or ["Assertion failed."])
        raise RaisedError("")


@builtin
def MException(identifier: Any, template: Any, *values: Any, nargout: int = 1) -> Any:
    """``MException(id,format,…)``: an error to ``throw``."""
    return RaisedError(sprintf(template, *values), text(identifier, "the identifier"))


@builtin
def throw(caught: Any, *, nargout: int = 0) -> Any:
    """``throw(err)``: raise an ``MException``."""
    if not isinstance(caught, Struct | BaseException):
        raise TypeError(f"expected an MException, not a {class_name(caught)}")
    raise caught if isinstance(caught, BaseException) else RaisedError(*_message(caught))


@builtin
def rethrow(caught: Any, *, nargout: int = 0) -> Any:
    """``rethrow(err)``: raise again an error that was caught."""
    throw(caught)


@builtin
def getReport(caught: Any, *style: Any, nargout: int = 1) -> Any:
    """``getReport(err)``: the message of an error."""
    return _message(caught)[0]


@builtin
def warning(message: Any = "query", *arguments: Any, nargout: int = 0) -> Any:
    """``warning([id,]format,…)``, ``saved = warning('off'[,id])``, ``warning(saved)``."""
    if isinstance(message, Struct) and "state" in message:
        message, arguments = message.state, (message.identifier,)
    if isinstance(message, str) and message in ("on", "off", "query"):
        identifier = text(arguments[0]) if arguments else "all"
        before = Struct(identifier=identifier, state=_warnings.state(identifier))
        if message != "query":
            kept = {} if identifier == "all" else _warnings.states
            _warnings.states = kept | {identifier: message}
        return before if nargout or message == "query" else None
    _warnings.last = words, identifier = _message(message, *arguments)
    if words and _warnings.state(identifier) == "on":
        warn(words.rstrip("\n"), ScriptWarning)
    return None


@builtin
def lastwarn(message: Any = None, identifier: Any = "", *, nargout: int = 1) -> Any:
    """``[message,id] = lastwarn``: a script's last warning. ``lastwarn('')`` forgets it."""
    if message is None:
        return _warnings.last
    _warnings.last = text(message), text(identifier)
    return None
