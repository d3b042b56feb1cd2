"""Titles, labels, legends, grids and limits."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polytbx.matlab.library.graphics.handles import (
    PROPERTIES,
    artists_of,
    get_property,
    lacking,
    notes,
    set_properties,
)
from polytbx.matlab.library.graphics.styles import lines_of
from polytbx.matlab.library.graphics.windows import axes_and_rest, drawing, siblings
from polytbx.matlab.library.values import (
    builtin,
    choice,
    expanded,
    flat,
    is_cell,
    is_char,
    named,
    pairs,
    real_array,
    texts,
    vector,
)

__all__ = [
    "title", "sgtitle", "xlabel", "ylabel", "zlabel", "text", "legend", "grid", "box", "axis",
    "xlim", "ylim", "zlim", "xticks", "yticks", "xticklabels", "yticklabels", "annotation",
    "camlight", "daspect", "lighting", "movegui", "orient", "pbaspect", "rotate3d", "zoom",
]  # fmt: skip

_LEGEND_PROPERTIES = {*PROPERTIES["legend"], "orientation", "numcolumns", "autoupdate", "fontname"}


def _write(label: Any, words: Any, properties: Sequence[Any]) -> list[Any]:
    notes(label).pop("interpreter", None)
    set_properties(label, [("String", words), *pairs(properties)])
    return [label]


def set_title(axes: Any, words: Any, *properties: Any) -> list[Any]:
    """Write over the axes, or over their panel."""
    first = siblings(axes)[0]
    wide = _fills_figure(axes) and notes(axes)["panel"].axes.shape[1] > 1
    place = first.figure.suptitle if wide else first.set_title
    return _write(place("", fontsize=11, fontweight="bold"), words, properties)


def _fills_figure(axes: Any) -> bool:
    """Whether these axes belong to a panel that is no subplot."""
    return "panel" in notes(axes) and notes(axes)["place"].get_geometry()[:2] == (1, 1)


@drawing
def title(axes: Any, words: Any, *properties: Any) -> Any:
    """``title(text[,name,value,…])``: text over the axes; a cell gives several lines."""
    if len(properties) % 2:
        words, properties = f"{lines_of(words)}\n{lines_of(properties[0])}", properties[1:]
    return set_title(axes, words, *properties)


@drawing
def sgtitle(axes: Any, words: Any, *properties: Any) -> Any:
    """``sgtitle(text,…)``: text over the whole figure."""
    return _write(axes.figure.suptitle(""), words, properties)


@drawing
def xlabel(axes: Any, words: Any, *properties: Any) -> Any:
    """``xlabel(text,…)``: the name of the x axis."""
    bottom = notes(axes)["panel"].axes[-1] if "panel" in notes(axes) else [axes]
    return [_write(member.xaxis.label, words, properties) for member in bottom][-1]


@drawing
def ylabel(axes: Any, words: Any, *properties: Any) -> Any:
    """``ylabel(text,…)``: the name of the y axis."""
    label = axes.figure.supylabel("", fontsize=10) if _fills_figure(axes) else axes.yaxis.label
    return _write(label, words, properties)


@drawing
def zlabel(axes: Any, words: Any, *properties: Any) -> Any:
    """``zlabel(text,…)``: the name of the z axis."""
    return _write(axes.zaxis.label, words, properties) if axes.name == "3d" else []


@drawing
def text(axes: Any, x: Any, y: Any, *arguments: Any) -> Any:
    """``text(x,y[,z],text,…)``: text at points."""
    *place, words = x, y, *arguments[: 2 - len(arguments) % 2]
    points = np.transpose([flat(A) for A in expanded(*map(real_array, place))])
    if axes.name == "3d" and len(place) == 2:
        points = np.c_[points, np.zeros(len(points))]
    labels = texts(words) if len(points) > 1 and len(texts(words)) > 1 else [words] * len(points)
    properties, count = arguments[2 - len(arguments) % 2 :], 2 + (axes.name == "3d")
    return [
        _write(axes.text(*point[:count], "", va="center"), label, properties)[0]
        for point, label in zip(points, labels, strict=True)
    ]


@drawing
def legend(axes: Any, *arguments: Any) -> Any:
    """``legend([handles,]label,…[,'Location',where,…])``, ``legend off``: names for the plots."""
    axes, rest = siblings(axes)[0], list(arguments)
    sides = notes(axes).get("sides", {"left": axes}).values()
    series = [x for side in sides for x in notes(side).get("series", [])]
    series = [x for x in series if notes(x).get("handlevisibility") != "off"]
    if rest and not is_char(rest[0]) and not is_cell(rest[0]):
        series = artists_of(rest.pop(0))
    if (
        len(rest) == 1
        and isinstance(rest[0], str)
        and rest[0] in ("off", "hide", "boxoff", "boxon")
    ):
        if box := axes.get_legend():
            box.set_frame_on(rest[0] == "boxon") if "box" in rest[0] else box.remove()
        return []
    names, properties = _legend_arguments(rest)
    if len(names) > len(series):
        lacking("a legend entry without a plot")
    for artist, name in zip(series, names, strict=False):
        notes(artist)["displayname"] = name
    labels = names or [notes(x).get("displayname", f"data{k}") for k, x in enumerate(series, 1)]
    entries = [(artist, label) for artist, label in zip(series, labels, strict=False) if label]
    box = axes.legend([artist for artist, _ in entries], [" "] * len(entries), fontsize=9)
    for label, (_, words) in zip(box.get_texts(), entries, strict=False):
        _write(label, words, [])
    set_properties(box, properties)
    return [box]


def _legend_arguments(arguments: list[Any]) -> tuple[list[str], list[tuple[str, Any]]]:
    """The labels, and the properties after them."""
    if len(arguments) == 1 and isinstance(arguments[0], str) and arguments[0] in ("show", "toggle"):
        return [], []
    is_property = [isinstance(x, str) and x.lower() in _LEGEND_PROPERTIES for x in arguments[:-1]]
    count = 1 if arguments and is_cell(arguments[0]) else [*is_property, False, True].index(True)
    labels = [x for x in arguments[:count] if is_char(x) or is_cell(x)]  # once a number placed it
    rest = arguments[count:]
    return [name for x in labels for name in texts(x)], pairs(rest[: len(rest) // 2 * 2])


@drawing
def grid(axes: Any, state: Any = None) -> None:
    """``grid on``, ``grid off``, ``grid minor``, ``grid``: grid lines."""
    shown = axes.xaxis.get_tick_params().get("gridOn", False)
    state = ("off" if shown else "on") if state is None else choice(state, "on", "off", "minor")
    for member in siblings(axes):
        if state == "off":
            member.grid(False, which="both")
            continue
        member.grid(True, color="0.85")
        if state == "minor":
            member.minorticks_on()
        member.grid(True, which="minor", color="0.85", linestyle=":")


@drawing
def box(axes: Any, state: Any = "on") -> None:
    """``box on``, ``box off``: the frame around the axes."""
    set_properties(axes, [("Box", state)])


@builtin
def axis(*arguments: Any, nargout: int = 0) -> Any:
    """``axis([xmin xmax ymin ymax])``, ``axis equal`` (square, tight, auto, off…), ``v = axis``."""
    axes, arguments = axes_and_rest(arguments)
    if not arguments:
        return np.hstack([get_property(axes, x + "lim") for x in "xyz"[: 2 + (axes.name == "3d")]])
    for argument in arguments:
        for member in siblings(axes):
            if is_char(argument):
                _axis_mode(member, texts(argument)[0].lower())
            elif len(limits := vector(argument, "the limits")) in (4, 6):
                set_properties(
                    member, zip(("XLim", "YLim", "ZLim"), limits.reshape(-1, 2), strict=False)
                )
            else:
                raise ValueError("the limits are [xmin xmax ymin ymax], and perhaps [zmin zmax]")
    return None


def _axis_mode(axes: Any, mode: str) -> None:
    if mode in ("equal", "image"):
        is_free = mode == "equal" and axes.get_autoscale_on() and axes.name != "3d"
        axes.set_aspect("equal", adjustable="datalim" if is_free else "box")
    elif mode == "square":
        axes.set_box_aspect((1, 1, 1) if axes.name == "3d" else 1)
    elif mode == "normal":
        axes.set(aspect="auto", box_aspect=None)
    elif mode in ("auto", "tight", "manual"):
        axes.autoscale_view()
        axes.autoscale(mode != "manual", tight=mode == "tight" or None)
    elif mode in ("ij", "xy"):
        axes.yaxis.set_inverted(mode == "ij")
    elif mode in ("on", "off"):
        axes.axis(mode == "on")
    else:
        lacking(f"axis {mode}")


def _axes_property(name: str, key: str, meaning: str) -> Callable[..., Any]:
    def command(*arguments: Any, nargout: int = 0) -> Any:
        axes, arguments = axes_and_rest(arguments)
        if not arguments:
            return get_property(axes, key)
        (value,) = arguments
        for member in siblings(axes):
            if isinstance(value, str) and value in ("auto", "tight", "manual", "padded"):
                member.autoscale(value != "manual", name[0], value == "tight" or None)
            else:
                set_properties(member, [(key, value)])
        return None

    return named(command, name, f"``{name}(value)``, ``value = {name}``: {meaning}.")


xlim = _axes_property("xlim", "XLim", "the limits of the x axis")
ylim = _axes_property("ylim", "YLim", "the limits of the y axis")
zlim = _axes_property("zlim", "ZLim", "the limits of the z axis")
xticks = _axes_property("xticks", "XTick", "the ticks of the x axis")
yticks = _axes_property("yticks", "YTick", "the ticks of the y axis")
xticklabels = _axes_property("xticklabels", "XTickLabel", "the labels of the x ticks")
yticklabels = _axes_property("yticklabels", "YTickLabel", "the labels of the y ticks")


def _cosmetic(name: str) -> Callable[..., Any]:
    def command(*arguments: Any, nargout: int = 0) -> Any:
        lacking(f"the command {name}")
        return np.zeros((0, 1)) if nargout else None

    return named(command, name, f"``{name}`` is accepted, with one warning, and has no effect.")


annotation = _cosmetic("annotation")
camlight = _cosmetic("camlight")
daspect = _cosmetic("daspect")
lighting = _cosmetic("lighting")
movegui = _cosmetic("movegui")
orient = _cosmetic("orient")
pbaspect = _cosmetic("pbaspect")
rotate3d = _cosmetic("rotate3d")
zoom = _cosmetic("zoom")
