"""Poles and zeros in the complex plane."""

from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.extras import require
from polytbx.matlab.library.control.analysis import poles_of, zeros_of
from polytbx.matlab.library.control.operands import Curve, read_curves, scalar_model
from polytbx.matlab.library.control.panels import GUIDE, draw_boundary, open_panel
from polytbx.matlab.library.graphics.curves import add_line
from polytbx.matlab.library.graphics.windows import drawing
from polytbx.matlab.library.values import builtin, is_char, is_empty, real_array, vector
from polytbx.objects.model import Model

__all__ = ["pzmap", "rlocus", "sgrid", "zgrid"]


def _plane(curves: list[Curve], title: str) -> Any:
    axes = open_panel(curves, title, "Real Axis", "Imaginary Axis", single=True)[0, 0]
    draw_boundary(axes, any(curve.model.Ts for curve in curves))
    return axes


def _mark(axes: Any, roots: Array, marker: str, colour: Any) -> None:
    axes.plot(roots.real, roots.imag, marker, color=colour, markerfacecolor="none")


@builtin
def pzmap(*arguments: Any, nargout: int = 2) -> Any:
    """``[p,z] = pzmap(sys)``: poles and zeros. With no output, it plots them as x and o."""
    curves, rest = read_curves(arguments, nargout)
    if rest:
        raise TypeError("expected only models and line styles")
    if nargout:
        return poles_of(curves[0].model)[:, None], zeros_of(curves[0].model)[:, None]
    axes = _plane(curves, "Pole-Zero Map")
    for model, style in curves:
        poles, colour = poles_of(model), [pair for pair in style if pair[0] == "Color"]
        crosses = add_line(axes, [poles.real, poles.imag], colour, marker="x", linestyle="none")
        _mark(axes, zeros_of(model), "o", crosses.get_color())
    return None


def _locus(G: Model[Any], gains: Any) -> tuple[Array, Array]:
    """The poles of the closed loop, with a row for each branch, and the gains."""
    control = require("control", "control")
    num, den = (P[::-1, 0, 0] for P in scalar_model(G).rational())
    if np.iscomplexobj(num) or np.iscomplexobj(den) or not num.any() or G.is_static:
        raise ValueError("a root locus needs a real model that is not a constant")
    if len(num) > len(den):
        raise ValueError("a root locus needs a proper model")
    given = None if is_empty(gains) else vector(real_array(gains), "the gains")
    if given is not None and not np.isfinite(given).all():
        raise ValueError("the gains must be finite")
    locus = control.root_locus_map(control.tf(num, den), given)
    return locus.loci.T, locus.gains


@builtin
def rlocus(*arguments: Any, nargout: int = 2) -> Any:
    """``[r,k] = rlocus(sys[,k])``: the poles of ``feedback(sys,k)``, a column a gain; or a plot."""
    curves, rest = read_curves(arguments, nargout)
    if len(rest) > 1:
        raise TypeError("only the gains may follow the models")
    loci = [_locus(curve.model, rest[0] if rest else None) for curve in curves]
    if nargout:
        return loci[0]
    axes = _plane(curves, "Root Locus")
    for (model, style), (branches, _) in zip(curves, loci, strict=True):
        path = np.pad(branches, ((0, 0), (0, 1)), constant_values=np.nan).ravel()
        colour = add_line(axes, [path.real, path.imag], style).get_color()
        _mark(axes, poles_of(model), "x", colour)
        _mark(axes, zeros_of(model), "o", colour)
    # The far ends of the asymptotes would shrink all the rest to a dot.
    roots = [part(curve.model) for curve in curves for part in (poles_of, zeros_of)]
    reach = 2.5 * max(np.abs(np.concatenate(roots)).max(), any(c.model.Ts for c in curves)) or 1
    axes.axis(np.clip(axes.axis(), -reach, reach))
    return None


def _net(axes: Any, levels: tuple[Any, ...], *, discrete: bool) -> None:
    """Curves of equal damping and of equal natural frequency, within the present limits."""
    limits = axes.axis() if axes.lines else (-1.0, 1.0, -1.0, 1.0)
    reach = np.pi if discrete else 1.5 * np.abs(limits).max()
    given = [vector(x) for x in levels if not is_char(x)]
    dampings, frequencies = given or (np.arange(1, 10) / 10, np.arange(1, 11) * reach / 10)
    along = np.linspace(0, 1, 200)
    rays = [
        along * reach * np.exp(1j * np.arccos(-z)) / np.sqrt(1 - z**2) for z in dampings if z < 1
    ]
    arcs = [w * np.exp(0.5j * np.pi * (1 + along)) for w in frequencies]
    for path in np.exp([*rays, *arcs, 1j * np.pi * along]) if discrete else rays + arcs:
        axes.plot(path.real, np.outer(path.imag, [1, -1]), **GUIDE | {"color": "0.7"})
    axes.axis(limits)


@drawing
def sgrid(axes: Any, *levels: Any) -> None:
    """``sgrid``, ``sgrid(zeta,wn)``: curves of damping and natural frequency in the s-plane."""
    _net(axes, levels, discrete=False)


@drawing
def zgrid(axes: Any, *levels: Any) -> None:
    """``zgrid``, ``zgrid(zeta,wn)``: the same in the z-plane, for a period of 1."""
    _net(axes, levels, discrete=True)
