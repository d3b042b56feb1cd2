"""Handles: the values that stand for matplotlib's objects, with MATLAB's properties."""

import itertools
import warnings
import weakref
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from polytbx.core.errors import warn
from polytbx.macros.convention import real_number
from polytbx.matlab.library.figures import open_figures, pyplot
from polytbx.matlab.library.graphics.styles import colour, lines_of, marker, typeset
from polytbx.matlab.library.values import (
    cell_of,
    choice,
    flat,
    is_char,
    real_array,
    text,
    texts,
    tidy,
    vector,
)


class Handle:
    """A graphics object, whose properties are attributes.

    In an array it is only its number, as before MATLAB 2014, which serves as well.
    """

    _number: float
    saved_as_number = True

    def __init__(self, number: float) -> None:
        vars(self)["_number"] = float(number)

    def __float__(self) -> float:
        return self._number

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Handle | int | float) and float(self) == float(other)

    def __repr__(self) -> str:
        artist = find_artist(self)
        return "<deleted graphics object>" if artist is None else f"<{kind_of(artist)}>"

    def __getattr__(self, name: str) -> Any:
        if not name[:1].isupper():
            raise AttributeError(f"a handle has no field {name!r}; properties start with a capital")
        return get_property(artist_of(self), name)

    def __setattr__(self, name: str, value: Any) -> None:
        # ax.XAxis.FontSize = 9 ends by giving ax the handle that it has already.
        if not (isinstance(value, Handle) and value == getattr(self, name)):
            set_properties(artist_of(self), [(name, value)])


class _Root:
    """The screen, handle 0, which only remembers what it is told."""


_ROOT = _Root()
_artists: weakref.WeakValueDictionary[float, Any] = weakref.WeakValueDictionary()
_warned: set[str] = set()


def notes(artist: Any) -> dict[str, Any]:
    """What MATLAB knows of an object and matplotlib does not; properties are in lower case."""
    return vars(artist).setdefault("matlab", {})  # type: ignore[no-any-return]


def kind_of(artist: Any) -> str:
    """MATLAB's ``Type``."""
    kinds = {"Figure": "figure", "Axes": "axes", "Line2D": "line", "Text": "text"}
    kinds |= {"Legend": "legend", "_Root": "root", "Axis": "ruler", "Poly3DCollection": "surface"}
    return next((kinds[c.__name__] for c in type(artist).__mro__ if c.__name__ in kinds), "patch")


def handle_of(artist: Any, *, reuse: Handle | None = None) -> Handle:
    """A figure's number, or for its contents that number and a fraction that counts them.

    An object that takes the place of another can `reuse` its handle.
    """
    if kind_of(artist) in ("figure", "root"):
        return Handle(getattr(artist, "number", 0))
    if "handle" not in notes(artist):
        count = next(notes(artist.figure).setdefault("counter", itertools.count(1)))
        notes(artist)["handle"] = float(reuse or artist.figure.number + count / 2**30)
        _artists[notes(artist)["handle"]] = artist
    return Handle(notes(artist)["handle"])


def handles_of(artists: Sequence[Any]) -> Any:
    """One handle, or a column of them."""
    found = list(map(handle_of, artists))
    return found[0] if len(found) == 1 else np.array([float(h) for h in found]).reshape(-1, 1)


def as_handle(value: Any) -> Any:
    """The handle that a number from an array of them stands for; any other value as it is."""
    return Handle(value) if type(value) is float and value in _artists else value


def find_artist(handle: Any) -> Any:
    """The object that a value stands for, or None."""
    if not isinstance(handle := tidy(handle), Handle | int | float):
        return None
    number = float(handle)
    figures = {figure.number: figure for figure in open_figures()}
    if (artist := _artists.get(number)) is not None and artist.figure in figures.values():
        return artist
    return _ROOT if number == 0 else figures.get(number)


def artist_of(handle: Any) -> Any:
    """The object that a handle stands for."""
    if (artist := find_artist(handle)) is None:
        raise ValueError("the handle is invalid, or its object has been deleted")
    return artist


def figure_of(handle: Any) -> Any:
    """The figure that a handle stands for, or that holds its object."""
    if (artist := artist_of(handle)) is _ROOT:
        raise ValueError("handle 0 is the screen, not a figure")
    return artist.figure


def artists_of(handles: Any) -> list[Any]:
    """The objects that an array of handles stands for."""
    return [artist_of(handle) for handle in flat(real_array(handles))]


def children(artist: Any) -> list[Any]:
    """The figures of the screen, the axes of a figure or the plots in axes, the newest first."""
    if kind_of(artist) == "axes":
        return list(notes(artist).get("series", []))[::-1]
    return (
        open_figures() if artist is _ROOT else artist.axes if kind_of(artist) == "figure" else []
    )[::-1]


def lacking(what: str) -> None:
    """Say, once, that something cosmetic has no effect."""
    if what.lower() not in _warned:
        _warned.add(what.lower())
        warn(f"{what} is not supported and is ignored")


def get_property(artist: Any, name: str) -> Any:
    """The value of a property, whose name may be in any case."""
    key = name.lower()
    known = PROPERTIES.get(kind_of(artist), {}).get(key) or PROPERTIES["any"].get(key)
    if known and known.read:
        return tidy(known.read(artist))
    if key not in notes(artist):
        raise ValueError(f"the property {name} of this {kind_of(artist)} cannot be read")
    return notes(artist)[key]


def set_properties(artist: Any, properties: Iterable[tuple[str, Any]]) -> None:
    """Set properties. A cosmetic one that matplotlib lacks or refuses only brings a warning."""
    for name, value in properties:
        key = name.lower()
        notes(artist)[key] = value
        known = PROPERTIES.get(kind_of(artist), {}).get(key) or PROPERTIES["any"].get(key)
        try:
            if known and known.write:
                known.write(artist, value)
            elif key not in ("tag", "userdata"):
                lacking(f"the graphics property {name}")
        except (ValueError, TypeError, AttributeError, KeyError):
            if key.endswith(("data", "lim")):
                raise
            lacking(f"this value of the graphics property {name}")


class Property(NamedTuple):
    """How a property is written and read. Without `read`, it gives back what it was given."""

    write: Callable[[Any, Any], Any] | None
    read: Callable[[Any], Any] | None = None


def _plain(name: str, convert: Callable[[Any], Any] = text, *, read: bool = False) -> Property:
    """A property that matplotlib has as ``set_name``."""
    return Property(
        lambda artist, value: getattr(artist, f"set_{name}")(convert(value)),
        (lambda artist: getattr(artist, f"get_{name}")()) if read else None,
    )


def _number(value: Any) -> float:
    return real_number(value, "the value")


def _word(value: Any) -> str:
    return text(value).lower()


def _on(value: Any) -> bool:
    return choice(value, "on", "off") == "on" if is_char(value) else bool(value)


def _colour(name: str) -> Property:
    write = _plain(name, colour).write
    return Property(write, lambda artist: rgb(getattr(artist, f"get_{name}")()))


def rgb(value: Any) -> Any:
    """One of matplotlib's colours as MATLAB's three numbers."""
    return np.array(pyplot().matplotlib.colors.to_rgb(value))


def _data(axis: str) -> Property:
    def write(line: Any, values: Any) -> None:
        getattr(line, f"set_{axis}data")(flat(real_array(values)))
        if len(line.get_xdata()) == len(line.get_ydata()):  # not while only one has been set
            line.axes.relim()
            line.axes.autoscale_view()

    return Property(write, lambda line: np.asarray(getattr(line, f"get_{axis}data")(), float))


def _retypeset(label: Any, _: Any) -> None:
    source = lines_of(notes(label).get("string", ""))
    label.set_text(typeset(source, _word(notes(label).get("interpreter", "tex"))))


def _legend_texts(name: str) -> Property:
    def write(legend: Any, value: Any) -> None:
        for label in legend.get_texts():
            set_properties(label, [(name, value)])

    return Property(write)


def _place_legend(legend: Any, value: Any) -> None:
    place = {"ne": "northeast", "nw": "northwest", "se": "southeast", "sw": "southwest"}.get(
        _word(value), _word(value)
    )
    row = "upper" if "north" in place else "lower" if "south" in place else "center"
    column = "right" if "east" in place else "left" if "west" in place else "center"
    if "outside" in place:
        legend.set_loc("upper left")
        legend.set_bbox_to_anchor((1, 1))
    else:
        legend.set_loc("best" if row == column else f"{row} {column}")


def _limits(axis: str) -> Property:
    def write(axes: Any, value: Any) -> None:
        limits = vector(value, "the limits")
        if len(limits) != 2 or not limits[0] < limits[1]:
            raise ValueError("the limits must be two increasing numbers")
        if hasattr(axes, f"set_{axis}lim"):
            with warnings.catch_warnings(action="ignore"):  # of 0 on a logarithmic axis
                getattr(axes, f"set_{axis}bound")(*(x if np.isfinite(x) else None for x in limits))
            getattr(axes, f"set_autoscale{axis}_on")(False)
            if axes.get_aspect() != "auto":
                axes.set_adjustable("box")  # or ``axis equal`` would change these limits

    return Property(write, lambda a: np.array(getattr(a, f"get_{axis}bound", lambda: (-1, 1))()))


def _tick_labels(axis: Any, labels: Any) -> None:
    words = (
        texts(labels) if np.asarray(labels).dtype.kind in "UO" else map(lines_of, vector(labels))
    )
    ticks = axis.get_ticklocs()
    cycle = itertools.cycle([typeset(word) for word in words] or [""])
    axis.set_ticks(ticks, list(itertools.islice(cycle, len(ticks))))


def _axis_properties(x: str) -> dict[str, Property]:
    def ruler(axes: Any) -> Any:
        return getattr(axes, f"{x}axis")

    return {
        x + "lim": _limits(x),
        x + "scale": _plain(x + "scale", _word, read=True),
        x + "tick": Property(
            lambda a, v: ruler(a).set_ticks(vector(v)), lambda a: ruler(a).get_ticklocs()
        ),
        x + "ticklabel": Property(lambda a, v: _tick_labels(ruler(a), v)),
        x + "ticklabelrotation": Property(lambda a, v: a.tick_params(x, rotation=_number(v))),
        x + "dir": Property(lambda a, v: ruler(a).set_inverted(_word(v) == "reverse")),
        x + "grid": Property(lambda a, v: ruler(a).grid(_on(v))),
        x + "color": Property(lambda a, v: a.tick_params(x, colors=colour(v))),
        x + "label": Property(None, lambda a: handle_of(ruler(a).label)),
        x + "axis": Property(None, lambda a: handle_of(ruler(a))),
    }


def _axes_font_size(axes: Any, size: Any) -> None:
    axes.tick_params(labelsize=_number(size))
    for label in (axes.title, axes.xaxis.label, axes.yaxis.label):
        label.set_fontsize(1.1 * _number(size))


def _resize(figure: Any, position: Any) -> None:
    """Pixels set the size; a position in other units leaves it."""
    *_, width, height = vector(position)
    if 50 <= min(width, height) <= max(width, height) <= 10_000:
        figure.set_size_inches(width / figure.dpi, height / figure.dpi)


def _outline(shape: Any, _: Any) -> None:
    """A rectangle, whose corners are quarters of an ellipse."""
    x, y, *sides = vector(notes(shape)["position"])
    curvature, half = vector(notes(shape).get("curvature", 0)), np.array(sides) / 2
    radii = curvature * (half if len(curvature) == 2 else half.min())
    angles = np.linspace(0, np.pi / 2, 20) + np.pi / 2 * np.arange(4)[:, None]
    corners = np.array([[[1, 1]], [[-1, 1]], [[-1, -1]], [[1, -1]]]) * (half - radii)
    arcs = np.stack([np.cos(angles), np.sin(angles)], -1) * radii
    shape.set_xy((corners + arcs + half + (x, y)).reshape(-1, 2))
    shape.axes.relim()
    shape.axes.autoscale_view()


def _noted(name: str, default: Any) -> Property:
    return Property(lambda artist, value: None, lambda artist: notes(artist).get(name, default))


PROPERTIES: dict[str, dict[str, Property]] = {
    "any": {
        "type": Property(None, kind_of),
        "tag": _noted("tag", ""),
        "userdata": _noted("userdata", np.zeros((0, 0))),
        "displayname": _noted("displayname", ""),
        "handlevisibility": _noted("handlevisibility", "on"),
        "children": Property(None, lambda artist: handles_of(children(artist))),
        "parent": Property(None, lambda a: handle_of(a.figure if a.axes is a else a.axes)),
        "visible": _plain("visible", _on),
        "linewidth": _plain("linewidth", _number, read=True),
        "linestyle": _plain("linestyle", read=True),
        "color": _colour("color"),
        "facecolor": _plain("facecolor", colour),
        "edgecolor": _plain("edgecolor", colour),
        "facealpha": _plain("alpha", _number),
    },
    "root": {"screensize": Property(None, lambda root: np.array([1, 1, 1920, 1080]))},
    "figure": {
        "number": Property(None, lambda figure: float(figure.number)),
        "name": Property(lambda figure, name: figure.canvas.manager.set_window_title(text(name))),
        "numbertitle": _noted("numbertitle", "on"),
        "visible": _noted("visible", "on"),
        "color": _colour("facecolor"),
        "position": Property(_resize, lambda figure: np.array(figure.bbox.bounds)),
    },
    "axes": _axis_properties("x") | _axis_properties("y") | _axis_properties("z") | {
        "color": _colour("facecolor"),
        "fontsize": Property(_axes_font_size, lambda a: a.xaxis.label.get_fontsize()),
        "title": Property(None, lambda axes: handle_of(axes.title)),
        "nextplot": _noted("nextplot", "replace"),
        "colororderindex": _noted("colororderindex", 1),
        "box": Property(lambda axes, v: axes.spines[["top", "right"]].set_visible(_on(v))),
        "visible": Property(lambda axes, v: axes.axis(_on(v))),
        "position": Property(
            lambda axes, v: axes.set_position(vector(v)),
            lambda axes: np.array(axes.get_position().bounds),
        ),
    },
    "ruler": {"fontsize": Property(lambda axis, v: axis.set_tick_params(labelsize=_number(v)))},
    "line": {
        "xdata": _data("x"),
        "ydata": _data("y"),
        "marker": _plain("marker", marker, read=True),
        "markersize": _plain("markersize", _number, read=True),
        "markerfacecolor": _plain("markerfacecolor", colour),
        "markeredgecolor": _plain("markeredgecolor", colour),
    },
    "patch": {"position": Property(_outline), "curvature": Property(_outline)},
    "text": {
        "string": Property(_retypeset, lambda label: notes(label).get("string", "")),
        "interpreter": Property(_retypeset),
        "fontsize": _plain("fontsize", _number, read=True),
        "fontweight": _plain("fontweight", _word, read=True),
        "fontangle": _plain("fontstyle", _word),
        "rotation": _plain("rotation", _number, read=True),
        "horizontalalignment": _plain("ha", _word),
        "verticalalignment": _plain("va", lambda v: _word(v).replace("middle", "center")),
        "backgroundcolor": _plain("backgroundcolor", colour),
    },
    "legend": {
        "location": Property(_place_legend),
        "box": _plain("frame_on", _on),
        "string": Property(None, lambda a: cell_of([notes(t)["string"] for t in a.get_texts()])),
        **{name: _legend_texts(name) for name in ("fontsize", "fontweight", "interpreter")},
    },
}  # fmt: skip
"""By type, and by their names in lower case."""
