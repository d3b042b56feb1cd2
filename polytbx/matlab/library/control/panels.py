"""What the plots of responses have in common: a grid of axes with a line for each model."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.matlab.library.control.operands import Curve
from polytbx.matlab.library.graphics.curves import add_line
from polytbx.matlab.library.graphics.handles import notes
from polytbx.matlab.library.graphics.labels import set_title
from polytbx.matlab.library.graphics.styles import typeset
from polytbx.matlab.library.graphics.windows import next_panel

GUIDE = {"color": "0.4", "linestyle": ":", "linewidth": 0.8}
"""The style of a line that is there for reference."""


def open_panel(
    curves: Sequence[Curve], title: str, xlabel: str, *ylabels: str, single: bool = False
) -> Array:
    """Labelled axes: a column for each input and, for each output, a row for each y label."""
    shapes = [curve.model.shape for curve in curves]
    outputs, inputs = (1, 1) if single else np.max(shapes, axis=0).tolist()
    grid = next_panel(title, outputs * len(ylabels), inputs)
    if not notes(grid[0, 0]).get("series"):
        set_title(grid[0, 0], title)
        for row, axes in enumerate(grid[:, 0]):
            name = _channel(curves[0].model.OutputName, row // len(ylabels), "Out")
            axes.set_ylabel(f"To: {name}\n" * (outputs > 1) + ylabels[row % len(ylabels)], size=9)
        for column, axes in enumerate(grid[0] if inputs > 1 else []):
            name = _channel(curves[0].model.InputName, column, "In")
            axes.set_title(f"From: {name}", loc="right", fontsize=9)
        for axes in grid[-1]:
            axes.set_xlabel(xlabel, size=9)
        for axes in grid[:-1].flat:
            axes.tick_params(labelbottom=False)
    return grid


def _channel(names: Array, k: int, side: str) -> str:
    return typeset(names.flat[k] if k < names.size else "") or f"{side}({k + 1})"


def draw(grid: Array, curve: Curve, x: Array, y: Array, **style: Any) -> Any:
    """Draw ``y[:, i, j]`` in the axes ``(i, j)``, all alike, and return the first line."""
    x, first = np.broadcast_to(x.reshape(x.shape + (1,) * (3 - x.ndim)), y.shape), None
    for i, j in np.ndindex(y.shape[1:]):
        if first is None:
            first = add_line(grid[i, j], [x[:, i, j], y[:, i, j]], curve.style, **style)
            style["color"] = first.get_color()
        else:
            add_line(grid[i, j], [x[:, i, j], y[:, i, j]], curve.style, **style)
    return first


def draw_boundary(axes: Any, discrete: bool) -> None:
    """The axes of the complex plane, and in discrete time the unit circle."""
    axes.axhline(0, **GUIDE)
    axes.axvline(0, **GUIDE)
    if discrete:
        circle = np.exp(1j * np.linspace(0, 2 * np.pi, 200))
        axes.plot(circle.real, circle.imag, **GUIDE)
