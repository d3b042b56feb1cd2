"""Every public command, the valid calls in its docstring, and what counts as a fault in a call."""

import builtins
import contextlib
import copy
import dis
import doctest
import functools
import inspect
import io
import re
import signal
import sys
import traceback
import warnings
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

import polytbx
from polytbx import PolytbxWarning
from polytbx.core.rational.factored import Factored
from polytbx.formats.packed import is_packed
from polytbx.macros import overloads
from polytbx.macros.guard import OUT_OF_RANGE
from polytbx.matlab import library
from polytbx.objects.base import MatrixObject
from polytbx.objects.settings import random_state, settings

PUBLIC = {name: getattr(polytbx, name) for name in polytbx.__all__}
COMMANDS = {name: value for name, value in PUBLIC.items() if hasattr(value, "provenance")}
COMMANDS |= {name: getattr(library, name) for name in overloads.__all__}

REFUSALS = ValueError, TypeError, OverflowError, OSError
PATIENCE = 10
"""The seconds of CPU after which a call on operands this small counts as a hang."""


def docstrings(name):
    """That of the command, and that of its overload for objects."""
    overload = [getattr(overloads, name)] if name in overloads.__all__ else []
    return [command.__doc__ for command in (*overload, COMMANDS[name])]


@functools.cache
def examples(name):
    """The arguments with which the docstring's examples call the command."""
    calls = []

    def recorded(*arguments, **keywords):
        calls.append(copy.deepcopy(arguments))
        return COMMANDS[name](*arguments, **keywords)

    for docstring in docstrings(name):
        names = vars(library) | vars(builtins) | PUBLIC | {"np": np, name: recorded}
        for example in doctest.DocTestParser().get_examples(docstring):
            # An example may show an error, or use a constructor as a class. Doctest judges them.
            with contextlib.suppress(*REFUSALS), contextlib.redirect_stdout(io.StringIO()):
                exec(example.source, names)
    settings.reset()
    return calls


def valid_calls(name):
    """One example for each number of arguments, or a call guessed from the parameters' names."""
    if calls := examples(name):
        return list({len(call): call for call in calls}.values())
    parameters = inspect.signature(COMMANDS[name]).parameters.values()
    names = [x.name for x in parameters if x.default is x.empty]
    model = polytbx.ss(-1, 1, 1, 0)
    return [tuple(model if x.startswith(("sys", "arguments")) else 1.0 for x in names)]


def option_words(name):
    """The quoted words in the command's docstring."""
    return sorted(set(re.findall(r"(?<!\w)'(\w[\w^-]*)'", " ".join(docstrings(name)))))


class Hang(BaseException):
    """Not an `Exception`, so that nothing on the way catches it."""


@contextlib.contextmanager
def deadline():
    def interrupt(*_):
        raise Hang

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, PATIENCE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


@dataclass
class Outcome:
    """What a call gave or why it was refused, and what is wrong with that, if anything is."""

    outputs: tuple = ()
    refusal: str = ""
    fault: str = ""


def attempt(name, arguments, nargout=None):
    """Call a command in a fresh session."""
    before, outcome = fingerprint(arguments), Outcome()
    random_state().seed(0)
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            with deadline(), contextlib.redirect_stdout(io.StringIO()):
                result = COMMANDS[name](*arguments, nargout=nargout)
                outcome.outputs = result if isinstance(result, tuple) else (result,)
        except (Exception, Hang) as error:
            outcome.refusal = str(error) or repr(error)
            if not is_clear(error):
                outcome.fault = f"{error!r} at {origin(error)}"
    settings.reset()
    if hasattr(library, name) and "matplotlib.pyplot" in sys.modules:
        library.close("all")
    for warning in caught:
        if not issubclass(warning.category, PolytbxWarning):
            outcome.fault = f"{warning.message!r} at {warning.filename}:{warning.lineno}"
            break
    said = " ".join([outcome.refusal, *(str(warning.message) for warning in caught)])
    if OUT_OF_RANGE in said and not is_extreme(arguments):
        outcome.fault = "an arithmetic fault is put down to the range of ordinary numbers"
    if fingerprint(arguments) != before:
        outcome.fault = "an argument has changed"
    if is_spoilt(outcome.outputs) and not passes_nan_on(name, arguments):
        outcome.fault = "a result holds NaN"
    return outcome


@functools.cache
def most_outputs(name):
    """How many outputs the first valid call has, as the refusal of too many says; None for none."""
    found = re.search(r"gives ([1-9]\d*) here", attempt(name, valid_calls(name)[0], 99).refusal)
    return int(found[1]) if found else None


def is_clear(error):
    """Whether a ``raise`` of ours worded the error, or Python counted a command's arguments."""
    last = error.__traceback__
    while last.tb_next:
        last = last.tb_next
    code = last.tb_frame.f_code
    raised = dis.opname[code.co_code[last.tb_lasti]] == "RAISE_VARARGS"
    if not isinstance(error, REFUSALS) or not is_ours(code.co_filename):
        return False
    if isinstance(error, OSError):
        return bool(error.filename) or raised
    if miscount := re.match(r"(\w+)\(\) (missing \d|takes )", str(error)):
        return miscount[1] in COMMANDS
    return raised


def is_ours(filename):
    return Path(filename).is_relative_to(Path(polytbx.__file__).parent)


def origin(error):
    """The last lines of polytbx that the error went through."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if is_ours(f.filename)]
    return " < ".join(f"{'/'.join(Path(f.filename).parts[-2:])}:{f.lineno}" for f in frames[:-3:-1])


def leaves(value):
    """The objects, arrays, numbers and strings in a value, however they are nested."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = list(value.flat)
    elif isinstance(value, polytbx.Struct | Factored):
        value = list(vars(value).values())
    if not isinstance(value, list | tuple):
        return [value]
    return [leaf for part in value for leaf in leaves(part)]


def fingerprint(value):
    """Something that is equal for values that are the same to the last bit."""
    if isinstance(value, MatrixObject):
        return type(value), fingerprint([getattr(value, field.name) for field in fields(value)])
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value.shape, value.dtype, value.tobytes()
    if isinstance(value, np.ndarray | list | tuple | polytbx.Struct):
        return [fingerprint(leaf) for leaf in leaves(value)]
    return re.sub(r"0x\w+|sys\[\d+\]", "", repr(value))


def is_extreme(value):
    """Whether it holds a number so large or small that a few products leave the range."""
    for leaf in leaves(value):
        if isinstance(leaf, MatrixObject):
            if is_extreme(leaf.data):
                return True
        elif isinstance(leaf, float | np.ndarray) and np.result_type(leaf).kind in "fc":
            sizes = np.abs(leaf)
            if np.any((sizes >= 1e9) | ((sizes > 0) & (sizes < 1e-20))):
                return True
    return False


def passes_nan_on(name, arguments):
    """Whether NaN may come out because it went in. Base MATLAB sees a border's NaN as any other."""
    numbers = [x for x in leaves(arguments) if isinstance(x, float | np.ndarray)]
    plain = [x for x in numbers if hasattr(library, name) or not is_packed(x)]
    return any(np.result_type(x).kind in "fc" and not np.isfinite(x).all() for x in plain)


def is_spoilt(value):
    """Whether it holds a NaN that is neither a border's nor a solver's "no solution"."""
    for leaf in leaves(value):
        if isinstance(leaf, MatrixObject):
            if not all(np.isfinite(part).all() for part in leaves(leaf.data)):
                return True
        elif isinstance(leaf, np.ndarray) and leaf.dtype.kind in "fc":
            if is_packed(leaf) and not np.isfinite(leaf[:-1, :-1]).all():
                return True
            if not is_packed(leaf) and 0 < np.isnan(leaf).sum() < leaf.size:
                return True
    return False
