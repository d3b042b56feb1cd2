"""Functions of two variables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.types import Array
from polytbx.formats.extras import require
from polytbx.macros.convention import whole_number
from polytbx.matlab.library.figures import pyplot
from polytbx.matlab.library.graphics.curves import add_series
from polytbx.matlab.library.graphics.handles import figure_of, lacking, notes
from polytbx.matlab.library.graphics.styles import line_spec
from polytbx.matlab.library.graphics.windows import current_figure, drawing, next_plot
from polytbx.matlab.library.values import (
    builtin,
    choice,
    is_char,
    is_vector,
    matrix,
    named,
    pairs,
    real_array,
    size_text,
    text,
    vector,
)

__all__ = [
    "mesh", "surf", "contour", "contourf", "imagesc", "colormap", "parula", "jet", "hsv", "hot",
    "cool", "gray", "colorbar", "shading", "view",
]  # fmt: skip


def _gridded(arguments: Sequence[Any]) -> tuple[list[Array], list[Any]]:
    """X, Y and Z of one size, from ``Z`` or ``x,y,Z``, and the other arguments."""
    count = 3 if len(arguments) > 2 and not any(map(is_char, arguments[:3])) else 1
    *coordinates, Z = (real_array(matrix(A)) for A in arguments[:count] or [[]])
    if min(Z.shape) < 2:
        raise ValueError(f"Z must be a matrix, but it is {size_text(Z)}")
    X, Y = coordinates or [np.arange(1.0, n + 1)[None] for n in Z.shape[::-1]]
    if is_vector(X) and is_vector(Y):
        X, Y = np.meshgrid(X, Y)
    if not X.shape == Y.shape == Z.shape:
        raise ValueError("x needs an entry for each column of Z, and y one for each row")
    return [X, Y, np.where(np.isfinite(Z), Z, np.nan)], list(arguments[count:])


def _colours(axes: Any) -> Any:
    return notes(axes.figure).get("colormap", "viridis")


def _surface(axes: Any, arguments: Sequence[Any], *, wire: bool) -> list[Any]:
    data, rest = _gridded(arguments)
    if rest and not is_char(rest[0]):
        lacking("colouring a surface by other data than its height")
    axes = next_plot(axes, spatial=True)
    surface = axes.plot_surface(*data, cmap=_colours(axes), rcount=100, ccount=100, linewidth=0.3)
    surface.set_edgecolor("w" if wire else "k")
    axes.view_init(30, -127.5)
    return [add_series(axes, surface, pairs(rest[len(rest) % 2 :]))]


@drawing
def mesh(axes: Any, *arguments: Any) -> Any:
    """``mesh([x,y,]Z,…)``: a surface with light grid lines, coloured by height."""
    return _surface(axes, arguments, wire=True)


@drawing
def surf(axes: Any, *arguments: Any) -> Any:
    """``surf([x,y,]Z,…)``: a surface with dark grid lines, coloured by height."""
    return _surface(axes, arguments, wire=False)


def _contours(axes: Any, arguments: Sequence[Any], method: str) -> list[Any]:
    data, rest = _gridded(arguments)
    levels: Any = vector(rest.pop(0), "the levels") if rest and not is_char(rest[0]) else [9]
    levels = whole_number(levels[0], "the count") if len(levels) == 1 else np.unique(levels)
    spec = line_spec(rest.pop(0)) if len(rest) % 2 else None
    axes = next_plot(axes)
    contours = getattr(axes, method)(*data, levels=levels, cmap=_colours(axes))
    style = [("EdgeColor" if key == "Color" else key, v) for key, v in (spec or {}).items()]
    return [add_series(axes, contours, style + pairs(rest))]


@drawing
def contour(axes: Any, *arguments: Any) -> Any:
    """``contour([x,y,]Z[,count or levels],…)``: level curves."""
    return _contours(axes, arguments, "contour")


@drawing
def contourf(axes: Any, *arguments: Any) -> Any:
    """``contourf([x,y,]Z[,count or levels],…)``: filled level curves."""
    return _contours(axes, arguments, "contourf")


@drawing
def imagesc(axes: Any, *arguments: Any) -> Any:
    """``imagesc([x,y,]C)``: a matrix as a picture, its first row on top."""
    data, rest = _gridded(arguments)
    axes = next_plot(axes)
    picture = axes.pcolormesh(*data, cmap=_colours(axes))
    axes.yaxis.set_inverted(True)
    if rest:
        picture.set_clim(*vector(rest[0], "the limits"))
    return [add_series(axes, picture, [])]


def _coloured(axes: Any) -> list[Any]:
    return [artist for artist in axes.collections if artist.get_array() is not None]


@builtin
def colormap(*arguments: Any, nargout: int = 0) -> Any:
    """``colormap(name or rgb)``: the colours of the figure's surfaces."""
    window = figure_of(arguments[0]) if len(arguments) == 2 else current_figure()
    if arguments:
        if is_char(value := arguments[-1]):
            value = (
                "viridis" if text(value).lower() in ("parula", "default") else text(value).lower()
            )
            if value not in pyplot().colormaps():
                return lacking(f"the colormap {value}")
        else:
            value = require("matplotlib.colors", "control").ListedColormap(matrix(value))
        notes(window)["colormap"] = value
        for artist in (artist for axes in window.axes for artist in _coloured(axes)):
            artist.set_cmap(value)
    return _table(notes(window).get("colormap", "viridis"), 256) if nargout else None


def _table(colours: Any, count: Any) -> Any:
    return pyplot().get_cmap(colours)(np.linspace(0, 1, whole_number(count, "n")))[:, :3]


def _palette(name: str, colours: str = "") -> Any:
    def command(n: Any = 256, *, nargout: int = 1) -> Any:
        return _table(colours or name, n)

    return named(command, name, f"``{name}(n)``: n colours of matplotlib's {colours or name}.")


parula = _palette("parula", "viridis")
jet = _palette("jet")
hsv = _palette("hsv")
hot = _palette("hot")
cool = _palette("cool")
gray = _palette("gray")


@drawing
def colorbar(axes: Any, *options: Any) -> Any:
    """``colorbar``: the scale of a surface's colours."""
    if options:
        lacking("an option of colorbar")
    scale = (_coloured(axes) or [pyplot().cm.ScalarMappable(cmap=_colours(axes))])[-1]
    return [axes.figure.colorbar(scale, ax=axes).ax]


@drawing
def shading(axes: Any, kind: Any) -> None:
    """``shading flat``, ``shading interp``: no grid lines on surfaces. ``shading faceted``."""
    edges = "k" if choice(kind, "flat", "interp", "faceted") == "faceted" else "none"
    for surface in _coloured(axes):
        surface.set_edgecolor(edges)


@drawing
def view(axes: Any, *angles: Any) -> None:
    """``view(azimuth,elevation)``, ``view(2)``, ``view(3)``: the direction of sight, in degrees."""
    given = np.concatenate([vector(angle) for angle in angles or [3]])
    if len(given) == 3:
        x, y, z = given
        given = np.degrees([np.arctan2(x, -y), np.arctan2(z, np.hypot(x, y))])
    azimuth, elevation = given if len(given) == 2 else (0, 90) if given[0] == 2 else (-37.5, 30)
    if axes.name == "3d":
        axes.view_init(elevation, azimuth - 90)
    elif (azimuth, elevation) != (0, 90):
        lacking("viewing a flat plot from the side")
