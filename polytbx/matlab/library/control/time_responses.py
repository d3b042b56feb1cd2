"""Responses in time, and signals to drive them."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor.analysis.sampling import transition
from polytbx.core.descriptor.analysis.simulation import horizon, sample_times, simulate
from polytbx.core.types import Array, System
from polytbx.formats.extras import require
from polytbx.macros.convention import real_number
from polytbx.macros.toolbox import isstable
from polytbx.matlab.library.control.analysis import dcgain
from polytbx.matlab.library.control.operands import Curve, period_of, read_curves, scalar_model
from polytbx.matlab.library.control.panels import GUIDE, draw, open_panel
from polytbx.matlab.library.values import (
    builtin,
    choice,
    is_empty,
    is_object,
    matrix,
    new_shape,
    pairs,
    real_array,
    vector,
)
from polytbx.objects.model import Model
from polytbx.objects.state_space import StateSpace, explicit_system
from polytbx.objects.struct import Struct

__all__ = ["step", "impulse", "initial", "lsim", "stepinfo", "gensig", "square", "sawtooth"]

_EVEN = 1e-6
"""Times count as evenly spaced, or as a sample's, to this fraction of a step."""

_JUMP = 0.75
"""``lsim`` holds an input, and does not interpolate it, if it jumps by this part of its range."""


def _time_step(t: Array, period: float) -> float:
    step = (t[-1] - t[0]) / (len(t) - 1) if len(t) > 1 else 0
    if not step > 0 or not (np.abs(np.diff(t) - step) <= 100 * _EVEN * step).all():
        raise ValueError("t must hold two or more rising, evenly spaced times")
    if period and abs(step - period) > 100 * _EVEN * period:
        raise ValueError(f"the times are {step:g} apart, but the sampling period is {period:g}")
    return float(period or step)


def _delays(G: Model[Any]) -> Array:
    return G.total_delay * (period_of(G) or 1)


def _initial_state(x0: Any, system: System) -> Array:
    if len(x0 := vector(x0, "x0")) != len(system.A):
        raise ValueError(f"x0 has {len(x0)} entries, but the model has {len(system.A)} states")
    return np.reshape(x0, (-1, 1))


def _transient(kind: str, G: System, period: float, x0: Any) -> tuple[Array, Array, Array]:
    """The initial states, and the inputs at the first instant and after it."""
    n, m = G.B.shape
    if kind == "initial":
        return _initial_state(x0, G), np.zeros((m, 1)), np.zeros((m, 1))
    if kind == "step":
        return np.zeros((n, m)), np.eye(m), np.eye(m)
    if period:
        return np.zeros((n, m)), np.eye(m) / period, np.zeros((m, m))
    return G.B, np.zeros((m, m)), np.zeros((m, m))


def _sampled(kind: str, G: System, period: float, t: Array, x0: Any) -> list[Array]:
    """Outputs and states at evenly spaced times, which need not start at 0."""
    step = _time_step(t, period) if len(t) > 1 or not period else period
    state, first, later = _transient(kind, G, period, x0)
    before = min(max(math.ceil(-t[0] / step - _EVEN), 0), len(t))
    start = max(t[0] + before * step, 0)
    skipped = round(start / period) if period else 0
    if not period:
        Phi, Gamma, _ = transition(G, start)
        state = Phi @ state + Gamma @ later
    count, *_ = new_shape([skipped + len(t) - before, max(state.size, 1)])
    inputs = np.repeat(later[None], count, axis=0)
    inputs[:1] = first
    trajectory = simulate(G, inputs, state, step=0 if period else step)
    return [np.pad(A[skipped:], ((before, 0), (0, 0), (0, 0))) for A in trajectory]


def _responses(kind: str, curves: Sequence[Curve], given: Any, x0: Any) -> list[tuple[Array, ...]]:
    """Outputs, times and states of each model, over one span of time."""
    systems = [explicit_system(curve.model.without_delays()) for curve in curves]
    periods = [period_of(curve.model) for curve in curves]
    if not len(times := vector(real_array(given), "t")):
        ends = [
            horizon(
                G,
                T,
                None
                if kind == "step"
                else _transient("initial" if x0 is not None else kind, G, 0, x0)[0],
            )
            + _delays(curve.model).max(initial=0)
            for curve, G, T in zip(curves, systems, periods, strict=True)
        ]
        times = np.array([max(ends)])
    if not np.isfinite(times).all() or times[-1] <= 0:
        raise ValueError("the times must be finite, and the last one positive")
    results: list[tuple[Array, ...]] = []
    for (model, _), G, period in zip(curves, systems, periods, strict=True):
        t = times if len(times) > 1 else sample_times(G, period, times[0])
        y, x = _sampled(kind, G, period, t, x0)
        delays = model.OutputDelay * (period or 1) if kind == "initial" else _delays(model)
        for delay in np.unique(delays[delays > 0]):
            y = np.where(delays == delay, _sampled(kind, G, period, t - delay, x0)[0], y)
        results.append((y, t[:, None], _states(model, x)))
    return results


def _states(G: Model[Any], x: Array) -> Array:
    """The states, if they are the model's own."""
    own = isinstance(G, StateSpace) and x.shape[1] == len(G.A) and not G.has_delay
    return x if own else np.zeros((0, 0))


def _plot(title: str, curves: Sequence[Curve], results: Sequence[tuple[Array, ...]]) -> Array:
    columns = max(y.shape[2] for y, *_ in results)
    shown = [curve._replace(model=curve.model[:, :columns]) for curve in curves]
    grid = open_panel(shown, title, "Time (seconds)", "Amplitude")
    for curve, (y, t, _) in zip(curves, results, strict=True):
        draw(grid, curve, t, y.real, drawstyle="steps-post" if curve.model.Ts else "default")
    for axes in grid.flat:
        axes.set_xmargin(0)
    return grid


def _transient_command(kind: str, title: str, arguments: Sequence[Any], nargout: int) -> Any:
    curves, rest = read_curves(arguments, nargout)
    if kind == "initial" and not rest:
        raise TypeError("the initial state x0 is missing")
    x0 = rest.pop(0) if kind == "initial" else None
    if len(rest) > 1:
        raise TypeError("only the times may follow the models")
    results = _responses(kind, curves, rest[0] if rest else [], x0)
    if nargout:
        return results[0]
    grid = _plot(title, curves, results)
    for model in (curve.model for curve in curves if isstable(curve.model)):
        final = matrix(dcgain(model)).real * (kind == "step")
        for axes, level in zip(
            grid[: len(final), : final.shape[1]].flat, final[:, : grid.shape[1]].flat, strict=True
        ):
            axes.axhline(level, **GUIDE)
    return None


@builtin
def step(*arguments: Any, nargout: int = 2) -> Any:
    """``[y,t,x] = step(sys[,t or tfinal])``: the step response; y is times × outputs × inputs.

    With no output, ``step(sys1,'r',sys2,…)`` plots.

    >>> y, t = step(1 / (s + 1), [0, 1, 2])
    >>> y.round(4).ravel()
    array([0.    , 0.6321, 0.8647])
    """
    return _transient_command("step", "Step Response", arguments, nargout)


@builtin
def impulse(*arguments: Any, nargout: int = 2) -> Any:
    """``[y,t,x] = impulse(sys[,t])``: as ``step``, for an impulse, or a pulse of area 1."""
    return _transient_command("impulse", "Impulse Response", arguments, nargout)


@builtin
def initial(*arguments: Any, nargout: int = 2) -> Any:
    """``[y,t,x] = initial(sys,x0[,t])``: as ``step``, from a state and with no input."""
    return _transient_command("initial", "Response to Initial Conditions", arguments, nargout)


def _driven(G: Model[Any], u: Any, t: Any = (), x0: Any = (), *, hold: str) -> tuple[Array, ...]:
    system, period, inputs = explicit_system(G.without_delays()), period_of(G), G.shape[1]
    u, t = matrix(u, finite=True), vector(real_array(t), "t")
    if u.shape[1] != inputs or (len(t) and len(u) != len(t)):
        u = u.T
    if not len(t) and not period:
        raise ValueError("a continuous model needs the times t")
    t = t if len(t) else period * np.arange(len(u))
    if u.shape != (len(t), inputs):
        raise ValueError(f"u must be {len(t)}-by-{inputs}: a row for each time, a column an input")
    step = _time_step(t, period if G.Ts > 0 else 0)
    jumps = (np.abs(np.diff(u, axis=0)).max(axis=0) > _JUMP * np.abs(u - u.min(0)).max(0)).any()
    linear = not period and (hold == "foh" if hold else not jumps)
    state = np.zeros((len(system.A), 1)) if is_empty(x0) else _initial_state(x0, system)
    if state.any() and (G.has_delay or not isinstance(G, StateSpace)):
        raise ValueError("an initial state needs a state-space model without delays")
    # With delays, each input is an experiment of its own, whose outputs are shifted and summed.
    experiments = np.eye(inputs) if G.has_delay else np.ones((inputs, 1))
    state = np.repeat(state, experiments.shape[1], axis=1)
    y, x = simulate(
        system, u[..., None] * experiments, state, step=0 if period else step, linear=linear
    )
    shifts = G.total_delay / (1 if period else step)
    for i, j in zip(*np.nonzero(shifts), strict=True):
        samples = np.arange(len(t))
        y[:, i, j] = np.interp(np.round(samples - shifts[i, j], 9), samples, y[:, i, j], left=0)
    return y.sum(axis=2, keepdims=True), t[:, None], _states(G, x), u


@builtin
def lsim(*arguments: Any, nargout: int = 2) -> Any:
    """``[y,t,x] = lsim(sys,u,t[,x0][,'zoh' or 'foh'])``: the response to u, or its plot."""
    curves, rest = read_curves(arguments, nargout)
    hold = choice(rest.pop(), "zoh", "foh") if rest and isinstance(rest[-1], str) else ""
    if not 1 <= len(rest) <= 3:
        raise TypeError("expected u, t and perhaps x0 after the models")
    results = [_driven(curve.model, *rest, hold=hold) for curve in curves]
    if nargout:
        return results[0][:3]
    _, t, _, u = results[0]
    for axes in _plot("Linear Simulation Results", curves, [r[:3] for r in results]).flat:
        axes.plot(t, u.real, color="0.7", linewidth=1, zorder=1)
    return None


@builtin
def stepinfo(*arguments: Any, nargout: int = 1) -> Any:
    """``stepinfo(sys)``, ``stepinfo(y,t[,yfinal])``: rise time, settling time, overshoot, peak."""
    count = next((k for k, x in enumerate(arguments) if isinstance(x, str)), len(arguments))
    known = {"settlingtimethreshold": "SettlingTimeThreshold", "risetimelimits": "RiseTimeLimits"}
    options = {known[choice(k, *known)]: vector(v).squeeze() for k, v in pairs(arguments[count:])}
    fields = ["RiseTime", "SettlingTime", "SettlingMin", "SettlingMax", "Overshoot", "Undershoot"]
    if count == 1 and is_object(arguments[0]):
        if not isstable(G := scalar_model(arguments[0])):
            return Struct(dict.fromkeys(fields, np.nan), Peak=np.inf, PeakTime=np.inf)
        end = 2 * step(G)[1].max()
        y, t = step(G, end if G.Ts else np.linspace(0, end, 40_001))
        final = dcgain(G)
    else:
        y, t, final = [*arguments[:count], None, None, None][:3]
    if y is None or len(y := vector(y, "y")) < 2:
        raise ValueError("y must hold two or more samples")
    t = np.arange(1.0, len(y) + 1) if t is None else vector(t, "t")
    final = y[-1] if final is None else real_number(final, "yfinal")
    info = require("control", "control").step_info(y, t, yfinal=final, **options)
    return Struct({name: float(info[name]) for name in (*fields, "Peak", "PeakTime")})


@builtin
def gensig(
    kind: Any, period: Any, end: Any = None, spacing: Any = None, *, nargout: int = 2
) -> Any:
    """``[u,t] = gensig('sin' or 'square' or 'pulse',tau[,Tf[,Ts]])``: a signal of period tau."""
    kind, tau = choice(kind, "sin", "sine", "square", "pulse"), real_number(period, "tau")
    duration = 5 * tau if is_empty(end) else real_number(end, "Tf")
    step = tau / 64 if is_empty(spacing) else real_number(spacing, "Ts")
    if not min(tau, duration, step) > 0:
        raise ValueError("tau, Tf and Ts must be positive")
    count, _ = new_shape([np.floor(duration / step + _EVEN) + 1, 1])
    t = step * np.arange(count)[:, None]
    phase = (t + _EVEN * step) % tau
    signals = {"square": phase >= tau / 2, "pulse": phase < step}
    return 1.0 * signals.get(kind, np.sin(2 * np.pi / tau * t)), t


@builtin
def square(t: Any, duty: Any = 50, *, nargout: int = 1) -> Any:
    """``square(t[,duty])``: a wave of period 2π that is 1 for duty percent of it, and then −1."""
    return 2.0 * (real_array(t) % (2 * np.pi) < 2 * np.pi * real_number(duty, "duty") / 100) - 1


@builtin
def sawtooth(t: Any, width: Any = 1, *, nargout: int = 1) -> Any:
    """``sawtooth(t[,width])``: a wave of period 2π that rises from −1 to 1 for this part of it."""
    from scipy import signal

    return signal.sawtooth(real_array(t), real_number(width, "the width"))
