"""Zeros and minima of function handles, and differential equations, by scipy."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.errors import NoSolutionError, warn
from polytbx.core.tolerance import EPS
from polytbx.macros.convention import real_number
from polytbx.matlab.library.containers import struct
from polytbx.matlab.library.values import (
    builtin,
    choice,
    class_name,
    is_empty,
    named,
    real_array,
    tidy,
    vector,
)
from polytbx.objects.struct import Struct

__all__ = ["optimset", "odeset", "fzero", "fminbnd", "fminsearch", "ode45", "ode23", "ode15s"]


def _function(handle: Any) -> Callable[..., Any]:
    if class_name(handle) != "function_handle":
        raise TypeError(f"expected a function handle, not a {class_name(handle)}")
    return lambda *arguments: handle(*map(tidy, arguments))


def _scalar_function(handle: Any) -> Callable[[Any], float]:
    function = _function(handle)
    return lambda x: real_number(function(x), "the function's value")


def _settings(options: Any, **defaults: Any) -> list[Any]:
    """The value of each option that is known here; any other but Display is refused."""
    if not is_empty(options) and not isinstance(options, Struct):
        raise TypeError("the options must be a struct, as optimset and odeset make them")
    values = {name.lower(): default for name, default in defaults.items()}
    for name in [] if is_empty(options) else options:
        if not is_empty(options[name]) and choice(name, *values, "display") != "display":
            values[name.lower()] = vector(options[name]).squeeze()
    return list(values.values())


@builtin
def optimset(*pairs: Any, nargout: int = 1) -> Any:
    """``optimset(name,value,…)``: options: TolX, TolFun, MaxIter and MaxFunEvals."""
    return struct(*pairs)


@builtin
def odeset(*pairs: Any, nargout: int = 1) -> Any:
    """``odeset(name,value,…)``: options: RelTol, AbsTol and MaxStep."""
    return struct(*pairs)


@builtin
def fzero(function: Any, start: Any, options: Any = None, *, nargout: int = 1) -> Any:
    """``[x,fx] = fzero(f,x0 or [a b])``: where f changes sign, near x0 or between a and b."""
    from scipy.optimize import brentq

    f, ends = _scalar_function(function), vector(real_array(start), "the start")
    if len(ends) not in (1, 2) or not np.isfinite(ends).all():
        raise ValueError("the start must be a finite number or interval")
    widths = (abs(ends[0]) or 1) / 50 * np.sqrt(2) ** np.arange(200)
    brackets = [ends] if len(ends) == 2 else ends + np.outer(widths, [-1, 1])
    for a, b in brackets:
        if np.sign(f(a)) * np.sign(f(b)) <= 0:
            x = brentq(f, a, b, xtol=_settings(options, TolX=EPS)[0], maxiter=2000)
            return x, f(x)
    raise NoSolutionError("no interval was found in which the function changes sign")


def _minimum(result: Any, x: Any) -> tuple[Any, ...]:
    if not result.success:
        warn(f"the search ended early: {result.message}")
    return x, result.fun, float(result.success)


@builtin
def fminbnd(function: Any, a: Any, b: Any, options: Any = None, *, nargout: int = 1) -> Any:
    """``[x,fx,converged] = fminbnd(f,a,b)``: a local minimum in an interval."""
    from scipy.optimize import minimize_scalar

    tol, most = _settings(options, TolX=1e-4, MaxIter=500)
    bounds, limits = (real_number(a, "a"), real_number(b, "b")), {"xatol": tol, "maxiter": most}
    result = minimize_scalar(_scalar_function(function), bounds=bounds, options=limits)
    return _minimum(result, result.x)


@builtin
def fminsearch(function: Any, start: Any, options: Any = None, *, nargout: int = 1) -> Any:
    """``[x,fx,converged] = fminsearch(f,x0)``: a local minimum, by Nelder and Mead's simplex."""
    from scipy.optimize import minimize

    f, x0 = _scalar_function(function), real_array(start)
    values = _settings(options, TolX=1e-4, TolFun=1e-4, MaxIter=None, MaxFunEvals=None)
    limits = dict(zip(("xatol", "fatol", "maxiter", "maxfev"), values, strict=True))
    result = minimize(
        lambda x: f(x.reshape(x0.shape)), x0.ravel(), method="Nelder-Mead", options=limits
    )
    return _minimum(result, result.x.reshape(x0.shape))


def _integrator(name: str, method: str) -> Callable[..., Any]:
    def command(function: Any, span: Any, y0: Any, options: Any = None, *, nargout: int = 2) -> Any:
        from scipy.integrate import solve_ivp

        f, t = _function(function), vector(real_array(span), "the times")
        if len(t) < 2 or not np.isfinite(t).all() or t[0] == t[-1]:
            raise ValueError("the times must be finite, and the last differ from the first")
        longest = abs(t[-1] - t[0]) / 10
        rtol, atol, longest = _settings(options, RelTol=1e-3, AbsTol=1e-6, MaxStep=longest)
        result = solve_ivp(
            lambda time, y: vector(f(time, y[:, None]), "the derivative"),
            t[[0, -1]], vector(y0, "y0"), method,
            dense_output=True, rtol=rtol, atol=atol, max_step=longest,
        )  # fmt: skip
        if not result.success:
            raise NoSolutionError(f"the integration failed at t = {result.t[-1]:g}")
        if len(t) == 2:  # four points a step, for smooth plots
            t = np.interp(np.arange(4 * len(result.t) - 3) / 4, range(len(result.t)), result.t)
        return t[:, None], result.sol(t).T

    return named(
        command, name, f"``[t,y] = {name}(f,times,y0)``: y' = f(t,y), by scipy's {method}."
    )


ode45 = _integrator("ode45", "RK45")
ode23 = _integrator("ode23", "RK23")
ode15s = _integrator("ode15s", "BDF")
