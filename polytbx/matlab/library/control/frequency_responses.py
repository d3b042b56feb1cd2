"""Responses in frequency, and stability margins."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor.analysis.frequency import (
    boundary_points,
    continuous_phase,
    frequency_grid,
)
from polytbx.core.descriptor.analysis.margins import Loop, Margins, level_crossings, margins
from polytbx.core.types import Array
from polytbx.macros.convention import real_number
from polytbx.macros.toolbox import isstable
from polytbx.matlab.library.control.analysis import dcgain
from polytbx.matlab.library.control.connections import feedback
from polytbx.matlab.library.control.operands import (
    Curve,
    as_model,
    over_arrays,
    period_of,
    read_curves,
    scalar_model,
)
from polytbx.matlab.library.control.panels import GUIDE, draw, draw_boundary, open_panel
from polytbx.matlab.library.graphics.labels import set_title
from polytbx.matlab.library.values import (
    builtin,
    is_cell,
    is_empty,
    is_object,
    numeric,
    real_array,
    tidy,
    vector,
)
from polytbx.objects.model import Model
from polytbx.objects.struct import Struct

__all__ = [
    "freqresp", "bode", "bodemag", "nichols", "nyquist", "sigma", "margin", "allmargin",
    "bandwidth",
]  # fmt: skip

_FREQUENCY, _MAGNITUDE, _PHASE = "Frequency (rad/s)", "Magnitude (dB)", "Phase (deg)"


def _at(G: Model[Any], w: Array) -> Array:
    return G.values(boundary_points(w, period_of(G)))


def _decibels(values: Array) -> Array:
    return np.asarray(20 * np.log10(np.abs(values)))


def _polar(G: Model[Any], w: Array) -> tuple[Array, Array]:
    """The modulus, and the phase in degrees."""
    rational, period = G.without_delays(), period_of(G)
    phase = continuous_phase(rational.system(), period, w, values := _at(rational, w))
    return np.abs(values), np.degrees(phase - w[:, None, None] * G.total_delay * (period or 1))


def _sweeps(arguments: Sequence[Any], nargout: int) -> list[tuple[Curve, Array]]:
    """Each model with its frequencies: those given, or a grid over ``{low,high}`` or over all."""
    curves, rest = read_curves(arguments, nargout)
    if len(rest) > 1:
        raise TypeError("only the frequencies may follow the models")
    if rest and not is_empty(rest[0]) and not is_cell(rest[0]):
        return [(curve, vector(real_array(rest[0]), "w")) for curve in curves]
    systems = [(curve.model.without_delays().system(), period_of(curve.model)) for curve in curves]
    if rest and is_cell(rest[0]):
        limits = [real_number(x, "a frequency") for x in rest[0].flat]
        if len(limits) != 2 or not 0 < limits[0] < limits[1] < np.inf:
            raise ValueError("the range is {low,high}, with 0 < low < high")
    else:
        limits = list(np.concatenate([frequency_grid(*system) for system in systems]))
    low, high = min(limits), max(limits)
    ranges = [
        np.array([low, min(high, np.pi / T) if 0 < low * T < np.pi else high]) for _, T in systems
    ]
    grids = [frequency_grid(*system, span) for system, span in zip(systems, ranges, strict=True)]
    return list(zip(curves, grids, strict=True))


def _pages(values: Array) -> Array:
    """MATLAB has the frequencies along the third dimension."""
    return np.moveaxis(values, 0, -1)


def _logarithmic(
    sweeps: Sequence[tuple[Curve, Array]], title: str, *ylabels: str, single: bool = False
) -> Array:
    grid = open_panel([curve for curve, _ in sweeps], title, _FREQUENCY, *ylabels, single=single)
    for axes in grid.flat:
        axes.set(xscale="log", xmargin=0)
    return grid


def _bode_plot(sweeps: Sequence[tuple[Curve, Array]]) -> Array:
    grid = _logarithmic(sweeps, "Bode Diagram", _MAGNITUDE, _PHASE)
    for curve, w in sweeps:
        gain, phase = _polar(curve.model, w)
        parts = np.stack([_decibels(gain), phase], axis=2)
        draw(grid, curve, w, parts.reshape(len(w), -1, parts.shape[-1]).round(9))
    for axes in grid[1::2].flat:
        axes.locator_params("y", nbins=6, steps=[1, 1.5, 3, 4.5, 9, 10])
    return grid


@builtin
@over_arrays
def freqresp(G: Any, w: Any = (), *, nargout: int = 1) -> Any:
    """``[H,w] = freqresp(sys[,w])``: the values at frequencies, as outputs × inputs × w."""
    if np.iscomplexobj(points := numeric(w)):
        return _pages(as_model(G).values(points.ravel())), points.reshape(-1, 1)
    (((model, _), w),) = _sweeps([as_model(G), w], 1)
    return _pages(_at(model, w)), w[:, None]


def _magnitude_and_phase(sweeps: Sequence[tuple[Curve, Array]]) -> tuple[Array, ...]:
    (((model, _), w),) = sweeps
    return *map(_pages, _polar(model, w)), w[:, None]


@builtin
def bode(*arguments: Any, nargout: int = 3) -> Any:
    """``[mag,phase,w] = bode(sys[,w or {low,high}])``: gains and degrees, as ``freqresp`` has them.

    With no output, ``bode(sys1,'r',sys2,…)`` plots.
    """
    sweeps = _sweeps(arguments, nargout)
    if nargout:
        return _magnitude_and_phase(sweeps)
    _bode_plot(sweeps)
    return None


@builtin
def bodemag(*arguments: Any, nargout: int = 0) -> Any:
    """``bodemag(sys,…[,w])``: plot the magnitudes of a Bode diagram."""
    grid = _logarithmic(sweeps := _sweeps(arguments, 0), "Bode Diagram", _MAGNITUDE)
    for curve, w in sweeps:
        draw(grid, curve, w, _decibels(_at(curve.model, w)).round(9))


@builtin
def nichols(*arguments: Any, nargout: int = 3) -> Any:
    """``[mag,phase,w] = nichols(sys[,w])``: as ``bode``, but plots gain against phase."""
    sweeps = _sweeps(arguments, nargout)
    if nargout:
        return _magnitude_and_phase(sweeps)
    grid = open_panel([curve for curve, _ in sweeps], "Nichols Chart", _PHASE, _MAGNITUDE)
    for curve, w in sweeps:
        gain, phase = _polar(curve.model, w)
        draw(grid, curve, phase, _decibels(gain))
    for axes in grid.flat:
        axes.plot(-180, 0, "r+")
    return None


@builtin
def nyquist(*arguments: Any, nargout: int = 3) -> Any:
    """``[re,im,w] = nyquist(sys[,w])``: real and imaginary parts; plots with no output."""
    sweeps = _sweeps(arguments, nargout)
    if nargout:
        values = _pages(_at(sweeps[0][0].model, w := sweeps[0][1]))
        return values.real, values.imag, w[:, None]
    grid = open_panel([c for c, _ in sweeps], "Nyquist Diagram", "Real Axis", "Imaginary Axis")
    is_whole = is_object(arguments[-1]) or isinstance(arguments[-1], str)  # no frequencies given
    for curve, w in sweeps:
        at_rest = is_whole and np.isfinite(dcgain(curve.model)).all()
        w = np.r_[[0, w[0] / 8, w[0] / 4, w[0] / 2], w] if at_rest else w
        values = np.concatenate(
            [_at(curve.model, -w[::-1]), np.nan * _at(curve.model, w[:1]), _at(curve.model, w)]
        )
        line = draw(grid, curve, values.real, values.imag)
        for index in np.ndindex(curve.model.shape):
            for branch in np.split(values[:, *index], [len(w), len(w) + 1])[::2]:
                _arrow(grid[index], branch, line.get_color())
    for axes in grid.flat:
        draw_boundary(axes, False)
        axes.plot(-1, 0, "r+")
    return None


def _arrow(axes: Any, path: Array, colour: Any) -> None:
    """An arrowhead halfway along."""
    path = path[np.isfinite(path)]
    if len(lengths := np.cumsum(np.abs(np.diff(path)))):
        k = np.searchsorted(lengths, lengths[-1] / 2)
        tail, head = ((z.real, z.imag) for z in path[k : k + 2])
        style = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", head, tail, arrowprops=style)


@builtin
def sigma(*arguments: Any, nargout: int = 2) -> Any:
    """``[sv,w] = sigma(sys[,w])``: the singular values, a column a frequency; or their plot."""
    sweeps = _sweeps(arguments, nargout)
    gains = [np.linalg.svd(np.nan_to_num(_at(c.model, w)), compute_uv=False) for c, w in sweeps]
    if nargout:
        return gains[0].T, sweeps[0][1][:, None]
    grid = _logarithmic(sweeps, "Singular Values", "Singular Values (dB)", single=True)
    for (curve, w), values in zip(sweeps, gains, strict=True):
        broken = np.pad(_decibels(values), ((0, 1), (0, 0)), constant_values=np.nan)
        draw(grid, curve, np.tile(np.r_[w, np.nan], values.shape[1]), broken.T.reshape(-1, 1, 1))
    return None


def _loop(G: Model[Any]) -> Loop:
    period, system = period_of(G), G.without_delays().system()
    return Loop(system, lambda w: _at(G, w)[:, 0, 0], period, G.total_delay.item() * (period or 1))


def _margins(G: Model[Any]) -> Margins:
    found = margins(_loop(G))
    return found._replace(phases=np.degrees(found.phases))


def _nearest(values: Array, distances: Array, frequencies: Array) -> tuple[float, float]:
    if not len(values):
        return np.inf, np.nan
    return values[k := np.argmin(np.abs(distances))], frequencies[k]


@builtin
def margin(*arguments: Any, nargout: int = 4) -> Any:
    """``[Gm,Pm,Wcg,Wcp] = margin(sys)``: the least gain and phase margins, and their frequencies.

    With no output, it marks them in a Bode diagram.
    """
    ((curve, w),) = _sweeps(arguments, 1)
    found = _margins(scalar_model(curve.model))
    gain, at_gain = _nearest(found.gains, np.log(found.gains), found.phase_crossovers)
    phase, at_phase = _nearest(found.phases, found.phases, found.gain_crossovers)
    if nargout:
        return gain, phase, at_gain, at_phase
    marked = np.array([x for x in (at_gain, at_phase) if 0 < x < np.inf])
    if len(marked) and not curve.model.Ts:
        w = np.union1d(w, np.geomspace(min(w[0], marked.min() / 3), max(w[-1], 3 * marked.max())))
    top, bottom = _bode_plot([(curve, w)])[:, 0]
    decibels = 20 * np.log10(gain)
    heading = f"Gm = {decibels:.3g} dB (at {at_gain:.3g} rad/s), "
    heading += f"Pm = {phase:.3g} deg (at {at_phase:.3g} rad/s)"
    set_title(top, "Bode Diagram\n" + heading.replace(" (at nan rad/s)", "").replace("inf", "Inf"))
    top.axhline(0, **GUIDE)
    if at_gain in marked:
        top.vlines(at_gain, -decibels, 0, "k")
    if at_phase in marked:
        angle = _polar(curve.model, np.array([at_phase]))[1].item()
        bottom.vlines(at_phase, angle - phase, angle, "k")
        bottom.axhline(angle - phase, **GUIDE)
    return None


@builtin
def allmargin(G: Any, *, nargout: int = 1) -> Any:
    """``allmargin(sys)``: a struct of all the gain, phase and delay margins."""
    gains, at_gains, phases, at_phases = _margins(G := scalar_model(G))
    delays = np.radians(phases % 360) / at_phases / (period_of(G) or 1)
    finite = np.isfinite(gains)
    return Struct(
        GainMargin=tidy(gains[finite]),
        GMFrequency=tidy(at_gains[finite]),
        PhaseMargin=tidy(phases),
        PMFrequency=tidy(at_phases),
        DelayMargin=tidy(delays),
        DMFrequency=tidy(at_phases),
        Stable=np.nan if G.has_delay else isstable(feedback(G, 1)),
    )


@builtin
@over_arrays
def bandwidth(G: Any, drop: Any = -3, *, nargout: int = 1) -> Any:
    """``bandwidth(sys[,dB])``: the first frequency at which the gain is 3 dB under that at 0."""
    G, decibels = scalar_model(G).without_delays(), real_number(drop, "the drop")
    if decibels >= 0:
        raise ValueError("the drop must be negative")
    if not 0 < (level := abs(dcgain(G)) * 10 ** (decibels / 20)) < np.inf:
        return np.nan if level else np.inf
    return level_crossings(_loop(G), level).min(initial=np.inf)
