"""Time responses of systems with ``E = I``. A period of 0 stands for continuous time."""

import math
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.analysis.sampling import continuous_equivalents, transition
from polytbx.core.types import Array, System

MAX_SAMPLES = 10**7

_SETTLED = 2e-3
"""A response has settled once it stays within this fraction of its range from its end."""

_INTEGRATOR = 1e-5
"""Rounding moves a triple pole by about this much, beside the size of the others."""


class Trajectory(NamedTuple):
    """Outputs and states, of shape (times, signals, experiments)."""

    outputs: Array
    states: Array


def simulate(
    G: System, inputs: Array, initial: Array, *, step: float = 0, linear: bool = False
) -> Trajectory:
    """The response to `inputs`, of shape (times, inputs, experiments), from `initial` states.

    With a `step`, G is continuous and the result is exact for inputs that are constant, or
    `linear`, between the samples.
    """
    A, B, slope = transition(G, step) if step else (G.A, G.B, 0 * G.B)
    states = np.empty((len(inputs), *initial.shape), np.result_type(A, B, inputs, initial))
    states[:1], states[1:] = initial, B @ inputs[:-1]
    if linear:
        states[1:] += slope @ np.diff(inputs, axis=0)
    with np.errstate(over="ignore", invalid="ignore"):
        for k in range(1, len(states)):
            states[k] += A @ states[k - 1]
        return Trajectory(G.C @ states + G.D @ inputs, states)


def free_response(G: System, initial: Array, count: int, step: float) -> Trajectory:
    """`simulate` with no input, for `count` samples."""
    return simulate(G, np.zeros((count, G.B.shape[1], initial.shape[1])), initial, step=step)


def horizon(G: System, period: float, initial: Array | None = None) -> float:
    """A round time by which the step response, or that from `initial`, has shown its character.

    The poles give a generous time. If they are all stable, it is cut to when the outputs settle.
    """
    poles = continuous_equivalents(np.linalg.eigvals(G.A), period)
    finite = poles[np.isfinite(poles)]
    moving = finite[np.abs(finite) > _INTEGRATOR * (1 / period if period else _reach(finite))]
    growth = moving.real.max(initial=-np.inf)
    damping = np.maximum(-moving.real, 0.0)
    damping = np.where(damping < _INTEGRATOR * np.abs(moving), np.abs(moving) / 8, damping)
    if growth > _INTEGRATOR * _reach(moving):
        duration = min(5 / growth, 8 / damping.min() * 10)
    else:
        duration = 8 / damping.min() if len(moving) else 0 if period else 10
    duration += (len(poles) + 1) * period
    if len(finite) == len(moving) and growth < -_INTEGRATOR * _reach(moving.imag) and len(poles):
        duration = _settling_time(G, period, initial, duration * math.sqrt(len(poles)))
    duration = max(duration, 10 * period)
    unit = 10.0 ** math.floor(math.log10(duration))
    return unit * next(k for k in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10) if k * unit >= duration)


def _reach(values: Array) -> float:
    return float(np.abs(values).max(initial=0))


def _settling_time(G: System, period: float, initial: Array | None, limit: float) -> float:
    """The step response differs by a constant from the free response from its final state."""
    if initial is None:
        initial = np.linalg.solve(G.A - bool(period) * G.E, G.B)
    stride = math.ceil(limit / period / 1000) if period else 1
    step = stride * period or limit / 1000
    coarse = G._replace(A=np.linalg.matrix_power(G.A, stride))
    count = math.ceil(limit / step) + 1
    sizes = np.abs(free_response(coarse, initial, count, 0 if period else step).outputs)
    late = np.flatnonzero((sizes > _SETTLED * sizes.max(axis=0)).any(axis=(1, 2)))
    return (late[-1] + 1) * step if len(late) else limit


def sample_times(G: System, period: float, duration: float) -> Array:
    """Even times from 0 to `duration`: the samples, or enough to follow the fastest mode."""
    if period:
        count = math.floor(duration / period * (1 + 1e-12)) + 1
        if count > MAX_SAMPLES:
            raise ValueError(f"{count:,} samples are over the limit of {MAX_SAMPLES:,}")
        return period * np.arange(count)
    wanted = 5 * duration * _reach(np.linalg.eigvals(G.A))
    return np.linspace(0, duration, 100 * int(np.clip(wanted / 100, 5, 100)) + 1)
