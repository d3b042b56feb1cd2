"""Commands from before there were models: they take ``num,den`` or ``A,B,C,D``."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polytbx.macros.convention import whole_number
from polytbx.matlab.library.control.connections import feedback
from polytbx.matlab.library.control.discretization import c2d
from polytbx.matlab.library.control.operands import from_vectors, to_vectors
from polytbx.matlab.library.control.time_responses import impulse, lsim, step
from polytbx.matlab.library.values import builtin, new_shape, text
from polytbx.objects.model import Model
from polytbx.objects.state_space import StateSpace, checked_system
from polytbx.objects.variable import variable_named

__all__ = ["cloop", "c2dm", "dstep", "dimpulse", "dlsim", "printsys"]


def _read(arguments: Sequence[Any], least: int, period: float = 0) -> tuple[Model[Any], list[Any]]:
    """The model and the other arguments. From `least` numeric ones on, it is ``A,B,C,D``."""
    if sum(not isinstance(x, str) for x in arguments) >= least:
        return StateSpace(checked_system(*arguments[:4])).assigned("Ts", period), [*arguments[4:]]
    if len(arguments) < 2:
        raise TypeError("expected num and den, or A, B, C and D")
    return from_vectors(*arguments[:2]).assigned("Ts", period), [*arguments[2:]]


def _parts(G: Model[Any]) -> tuple[Any, ...]:
    return G.data[:4] if isinstance(G, StateSpace) else to_vectors(G)


@builtin
def cloop(*arguments: Any, nargout: int = 2) -> Any:
    """``[num,den] = cloop(num,den[,sign])``, and so for A,B,C,D: unity feedback, negative."""
    G, rest = _read(arguments, 4)
    if len(rest) > 1:
        raise TypeError("only the sign may follow the model; feedback joins chosen channels")
    return _parts(feedback(G, np.eye(G.shape[0]), *rest))


@builtin
def c2dm(*arguments: Any, nargout: int = 2) -> Any:
    """``[num,den] = c2dm(num,den,T[,method])``, and so for A,B,C,D: see ``c2d``."""
    G, rest = _read(arguments, 5)
    return _parts(c2d(G, *rest))


def _response(command: Callable[..., Any], *arguments: Any, nargout: int) -> Any:
    """Outputs and states, without the times; or a plot."""
    found = command(*arguments, nargout=3 if nargout else 0)
    return found and found[::2]


def _transient(command: Callable[..., Any], arguments: Sequence[Any], nargout: int) -> Any:
    G, rest = _read(arguments, 4, period=1)
    if isinstance(G, StateSpace) and rest:
        if not 1 <= (k := whole_number(rest.pop(0), "the input")) <= G.shape[1]:
            raise ValueError(f"there is no input {k}")
        G = G[:, k - 1]
    times = [np.arange(new_shape([count, 1])[0]) for count in rest]
    return _response(command, G, *times, nargout=nargout)


@builtin
def dstep(*arguments: Any, nargout: int = 1) -> Any:
    """``[y,x] = dstep(num,den[,n])``, ``dstep(A,B,C,D[,input[,n]])``: n samples, or a plot."""
    return _transient(step, arguments, nargout)


@builtin
def dimpulse(*arguments: Any, nargout: int = 1) -> Any:
    """``[y,x] = dimpulse(…)``: as ``dstep``, for a unit pulse."""
    return _transient(impulse, arguments, nargout)


@builtin
def dlsim(*arguments: Any, nargout: int = 1) -> Any:
    """``[y,x] = dlsim(num,den,u)``, ``dlsim(A,B,C,D,u[,x0])``: the response to samples u."""
    G, rest = _read(arguments, 5, period=1)
    return _response(lsim, G, *rest[:1], [], *rest[1:], nargout=nargout)


@builtin
def printsys(*arguments: Any, nargout: int = 0) -> Any:
    """``printsys(num,den[,'s' or 'z'])``, ``printsys(A,B,C,D)``: display the model."""
    G, rest = _read(arguments, 4)
    print(f"\n{G.in_variable(variable_named(text(rest[0]))) if rest else G}\n")
