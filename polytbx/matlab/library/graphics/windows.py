"""Figures and axes: making, choosing, clearing and saving them."""

import itertools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polytbx.core.types import Array
from polytbx.macros.convention import whole_number
from polytbx.matlab.library.figures import open_figures, pyplot, refresh_windows
from polytbx.matlab.library.graphics.handles import (
    artist_of,
    figure_of,
    find_artist,
    handle_of,
    handles_of,
    kind_of,
    lacking,
    notes,
    set_properties,
)
from polytbx.matlab.library.values import (
    builtin,
    choice,
    is_char,
    named,
    naturals,
    pairs,
    real_array,
)

__all__ = [
    "figure", "gcf", "gca", "groot", "axes", "subplot", "tiledlayout", "nexttile", "hold", "yyaxis",
    "ishold", "cla", "clf", "close", "drawnow", "shg", "linkaxes",
]  # fmt: skip

_MOST_AXES = 400


class Panel(NamedTuple):
    """A grid of axes in the place of one, as in a Bode diagram; commands treat them as one."""

    kind: str
    axes: Array


def _figure(number: int | None = None) -> Any:
    with pyplot().rc_context({"figure.max_open_warning": 0}):
        if number is not None and pyplot().fignum_exists(number):
            return pyplot().figure(number)
        return pyplot().figure(number, layout="constrained")


def current_figure() -> Any:
    """The current figure, made if there is none."""
    return pyplot().gcf() if open_figures() else _figure()


def current_axes() -> Any:
    """The current axes, made if there are none."""
    figure = current_figure()
    return figure.gca() if figure.axes else _new_axes(figure, _grid(figure, 1, 1)[0])


def _grid(figure: Any, rows: int, columns: int) -> Any:
    if not 1 <= rows * columns <= _MOST_AXES:
        raise ValueError(f"a figure holds 1 to {_MOST_AXES} axes, not {rows * columns}")
    grids = notes(figure).setdefault("grids", {})
    return grids.setdefault((rows, columns), figure.add_gridspec(rows, columns))


def _new_axes(figure: Any, place: Any, **options: Any) -> Any:
    axes = figure.add_subplot(place, **options)
    notes(axes)["place"] = place
    return axes


def siblings(axes: Any) -> list[Any]:
    """The axes of the panel that these belong to, row after row, or just themselves."""
    return list(notes(axes)["panel"].axes.flat) if "panel" in notes(axes) else [axes]


def is_held(axes: Any) -> bool:
    """Whether ``hold`` is on."""
    return bool(notes(axes).get("nextplot") == "add")


def _replace(axes: Any, *, spatial: bool = False) -> Any:
    """Fresh axes in the place of these, under the same handle."""
    figure, kept = axes.figure, {"handle": handle_of(axes), **notes(axes)}
    place = kept.get("place") or axes.get_subplotspec()
    if "panel" in kept and place.get_geometry()[:2] == (1, 1):
        figure.suptitle("")
        figure.supylabel("")
    for old in siblings(axes):
        old.remove()
    fresh = _new_axes(figure, place, projection="3d" if spatial else None)
    handle_of(fresh, reuse=kept["handle"])
    notes(fresh)["nextplot"] = kept.get("nextplot", "replace")
    return fresh


def _clear(axes: Any, *, spatial: bool = False) -> Any:
    if "panel" in notes(axes) or spatial != (axes.name == "3d"):
        return _replace(axes, spatial=spatial)
    if "sides" in notes(axes):  # only this side's plots go
        for artist in notes(axes).pop("series", []):
            artist.remove()
        axes.relim()
        return axes
    axes.clear()
    axes.set_aspect("auto")
    for stale in ("series", "colororderindex"):
        notes(axes).pop(stale, None)
    return axes


def next_plot(axes: Any, *, spatial: bool = False) -> Any:
    """The axes for a new plot: these, cleared unless they are held."""
    if not is_held(axes):
        return _clear(axes, spatial=spatial)
    if spatial and axes.name != "3d":
        flat_lines = notes(axes).get("series", [])
        axes = _replace(axes, spatial=True)
        for line in flat_lines:
            if kind_of(line) == "line":
                axes.plot(*line.get_data())[0].update_from(line)
    return axes


def next_panel(kind: str, rows: int, columns: int) -> Array:
    """The grid of axes for a response: the current one if it is held and alike, or a new one."""
    axes = current_axes()
    panel = notes(axes).get("panel")
    if is_held(axes) and panel and panel.kind == kind and panel.axes.shape == (rows, columns):
        return np.asarray(panel.axes)
    if rows * columns == 1:
        return np.array([[next_plot(axes)]])
    if not 1 <= rows * columns <= _MOST_AXES:
        raise ValueError(f"a figure holds 1 to {_MOST_AXES} axes, not {rows * columns}")
    axes = _replace(axes)
    figure, shared = axes.figure, {key: notes(axes)[key] for key in ("place", "nextplot")}
    axes.remove()
    grid = shared["place"].subgridspec(rows, columns).subplots(sharex=True, squeeze=False)
    for member in grid.flat:
        notes(member).update(shared, panel=Panel(kind, grid))
    figure.sca(grid[0, 0])
    return np.asarray(grid)


def drawing(function: Callable[..., Any]) -> Callable[..., Any]:
    """Make a command of a function that takes axes first, and returns what it drew.

    The command takes the current axes unless it is given others, and returns handles on request.
    """

    def command(*arguments: Any, nargout: int = 0) -> Any:
        axes, arguments = axes_and_rest(arguments)
        drawn = function(axes, *arguments)
        return handles_of(drawn) if nargout and drawn is not None else None

    return named(command, function.__name__, function.__doc__ or "")


def _axes_of(handle: Any) -> Any:
    if (kind := kind_of(artist := artist_of(handle))) != "axes":
        raise ValueError(f"expected the handle of axes, not of a {kind}")
    return artist


def axes_and_rest(arguments: tuple[Any, ...]) -> tuple[Any, tuple[Any, ...]]:
    """The axes that the first argument names, or else the current ones, and the other arguments."""
    if arguments and kind_of(first := find_artist(arguments[0])) == "axes":
        return first, arguments[1:]
    return current_axes(), arguments


@builtin
def figure(*arguments: Any, nargout: int = 0) -> Any:
    """``figure``, ``figure(n)``, ``figure('Name',…)``: make or choose a figure."""
    number = None
    if len(arguments) % 2:
        number, arguments = whole_number(real_array(arguments[0]), "the figure"), arguments[1:]
        if number < 1:
            raise ValueError("a figure's number is positive")
    set_properties(window := _figure(number), pairs(arguments))
    return handle_of(window) if nargout else None


@builtin
def gcf(*, nargout: int = 1) -> Any:
    """``gcf``: the current figure."""
    return handle_of(current_figure())


@builtin
def gca(*, nargout: int = 1) -> Any:
    """``gca``: the current axes."""
    return handle_of(current_axes())


@builtin
def groot(*, nargout: int = 1) -> Any:
    """``groot``: the screen."""
    return handle_of(artist_of(0))


@builtin
def axes(*arguments: Any, nargout: int = 0) -> Any:
    """``axes(h)``: choose axes. ``axes('Position',[left bottom width height],…)``: make them."""
    if len(arguments) % 2:
        pyplot().sca(chosen := _axes_of(arguments[0]))
    else:
        chosen = _new_axes(current_figure(), _grid(current_figure(), 1, 1)[0])
        set_properties(chosen, [p for p in pairs(arguments) if p[0].lower() != "parent"])
    return handle_of(chosen) if nargout else None


@builtin
def subplot(*arguments: Any, nargout: int = 0) -> Any:
    """``subplot(m,n,k)``, ``subplot(mnk)``: axes in cell k of a grid; several k are spanned."""
    if len(arguments) == 1 and kind_of(find_artist(arguments[0])) == "axes":
        return axes(*arguments, nargout=nargout)
    if len(arguments) == 1:
        code = arguments[0] if is_char(arguments[0]) else whole_number(arguments[0], "mnk")
        arguments = tuple(map(int, str(code)))
    if len(arguments) < 3:
        raise ValueError("expected the rows, the columns and the cell")
    rows, columns = (whole_number(n, "the size of the grid") for n in arguments[:2])
    cells, window = naturals(arguments[2]), current_figure()
    if not cells.size or cells.min() < 1 or cells.max() > rows * columns:
        raise ValueError(f"the cell must lie between 1 and {rows * columns}")
    place = _grid(window, rows, columns)[int(cells.min()) - 1 : int(cells.max())]
    chosen = _axes_at(window, place)
    set_properties(chosen, pairs(arguments[3:]))
    return handle_of(chosen) if nargout else None


def _axes_at(window: Any, place: Any) -> Any:
    """The axes in this place, made current; new ones displace those that they overlap."""
    wanted = _extent(place)
    for old in [axes for axes in window.axes if "place" in notes(axes)]:
        extent = _extent(notes(old)["place"])
        if np.array_equal(extent, wanted):
            return window.sca(siblings(old)[0])
        if (np.maximum(extent[0], wanted[0]) < np.minimum(extent[1], wanted[1])).all():
            old.remove()
    return _new_axes(window, place)


def _extent(place: Any) -> Array:
    """Two opposite corners, as fractions of the figure."""
    rows, columns = place.rowspan, place.colspan
    corners = np.array([[rows.start, columns.start], [rows.stop, columns.stop]])
    return np.asarray(corners / place.get_geometry()[:2])


@builtin
def tiledlayout(rows: Any, columns: Any, *properties: Any, nargout: int = 0) -> Any:
    """``tiledlayout(m,n)``: a grid that ``nexttile`` fills."""
    clf()
    notes(current_figure())["tiles"] = rows, columns, itertools.count(1)
    for name, _ in pairs(properties):
        lacking(f"the graphics property {name}")
    return gcf() if nargout else None


@builtin
def nexttile(cell: Any = None, *, nargout: int = 0) -> Any:
    """``nexttile``, ``nexttile(k)``: axes in the next cell of the ``tiledlayout``, or in cell k."""
    rows, columns, counter = notes(current_figure()).get("tiles", (1, 1, itertools.count(1)))
    return subplot(rows, columns, next(counter) if cell is None else cell, nargout=nargout)


@drawing
def hold(axes: Any, state: Any = None) -> None:
    """``hold on``, ``hold off``, ``hold``: whether new plots are added to the axes."""
    on = not is_held(axes) if state is None else choice(state, "on", "off", "all") != "off"
    for member in [*siblings(axes), *notes(axes).get("sides", {}).values()]:
        notes(member)["nextplot"] = "add" if on else "replace"


@drawing
def yyaxis(axes: Any, side: Any) -> None:
    """``yyaxis left``, ``yyaxis right``: choose one of two y axes over the same x axis."""
    if "sides" not in notes(axes):
        sides = {"left": axes, "right": axes.twinx()}
        for index, member in enumerate(sides.values(), 1):
            shared = {key: x for key, x in notes(axes).items() if key in ("place", "nextplot")}
            notes(member).update(shared, sides=sides, colororderindex=index)
    pyplot().sca(notes(axes)["sides"][choice(side, "left", "right")])


@builtin
def ishold(*axes: Any, nargout: int = 1) -> Any:
    """``ishold``: whether ``hold`` is on."""
    return is_held(axes_and_rest(axes)[0])


@drawing
def cla(axes: Any, *reset: Any) -> None:
    """``cla``: clear the axes."""
    _clear(axes)


@builtin
def clf(*arguments: Any, nargout: int = 0) -> Any:
    """``clf``, ``clf(n)``: clear a figure."""
    window = (
        figure_of(arguments[0]) if arguments and not is_char(arguments[0]) else current_figure()
    )
    window.clear()
    notes(window).pop("grids", None)


@builtin
def close(*which: Any, nargout: int = 0) -> Any:
    """``close``, ``close(n)``, ``close all``: close figures."""
    if which and not is_char(which[0]):
        windows = list(map(figure_of, real_array(which[0]).flat))
    elif which and choice(which[0], "all", "hidden", "force"):
        windows = open_figures()
    else:
        windows = [current_figure()] if open_figures() else []
    for window in windows:
        pyplot().close(window)


@builtin
def drawnow(*options: Any, nargout: int = 0) -> Any:
    """``drawnow``: bring the windows up to date."""
    refresh_windows()


@builtin
def shg(*, nargout: int = 0) -> Any:
    """``shg``: show the figures."""
    refresh_windows()


@builtin
def linkaxes(handles: Any, which: Any = "xy", *, nargout: int = 0) -> Any:
    """``linkaxes([a1 a2 …][,'x' or 'y'])``: give axes the same limits."""
    linked = list(map(_axes_of, real_array(handles).flat))
    for axis, other in itertools.product(choice(which, "x", "y", "xy"), linked[1:]):
        if not getattr(other, f"get_shared_{axis}_axes")().joined(other, linked[0]):
            getattr(other, f"share{axis}")(linked[0])
        other.autoscale(axis=axis)
