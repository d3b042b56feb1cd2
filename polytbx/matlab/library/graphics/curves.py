"""Lines, markers, bars and filled shapes."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from polytbx.core.errors import warn
from polytbx.core.types import Array
from polytbx.macros.convention import real_number, whole_number
from polytbx.matlab.library.graphics.handles import notes, set_properties
from polytbx.matlab.library.graphics.styles import colour, line_spec, series_colour, typeset
from polytbx.matlab.library.graphics.windows import drawing, next_plot
from polytbx.matlab.library.values import (
    flat,
    is_char,
    is_empty,
    is_vector,
    matrix,
    pairs,
    real_array,
    size_text,
    text,
    vector,
)

__all__ = [
    "plot", "semilogx", "semilogy", "loglog", "stairs", "stem", "plot3", "line", "xline", "yline",
    "scatter", "fill", "patch", "area", "rectangle", "bar", "histogram",
]  # fmt: skip

Properties = list[tuple[str, Any]]


def next_colour(axes: Any) -> str:
    """The colour of the next series in these axes."""
    index = int(notes(axes).get("colororderindex", 1))
    notes(axes)["colororderindex"] = index + 1
    return series_colour(index - 1)


def add_series(axes: Any, artist: Any, properties: Properties) -> Any:
    """Enter what was drawn among the axes' children, which a legend names in turn."""
    notes(axes).setdefault("series", []).append(artist)
    set_properties(artist, properties)
    return artist


def add_line(axes: Any, data: Sequence[Array], properties: Properties, **style: Any) -> Any:
    """Draw one line, in the next colour unless it has its own."""
    if not any(name.lower() == "color" for name, _ in properties):
        style.setdefault("color", next_colour(axes))
    (line,) = axes.plot(*data, **{"linewidth": 1, "markerfacecolor": "none", **style})
    add_series(axes, line, properties)
    if line.get_marker() == ".":
        line.set_markerfacecolor(line.get_color())
    return line


def _series(arguments: Sequence[Any], width: int = 2) -> Iterator[tuple[list[Array], Properties]]:
    """The coordinates and properties of each line in ``x1,y1,spec1,x2,…,name,value,…``."""
    rest, groups = list(arguments), []
    while rest and not is_char(rest[0]):
        count = next((k for k, x in enumerate(rest[:width]) if is_char(x)), min(width, len(rest)))
        data, rest = [matrix(x) for x in rest[:count]], rest[count:]
        spec = line_spec(rest[0]) if rest else None
        groups.append((data, list((spec or {}).items())))
        rest = rest[spec is not None :]
    if not groups or any(len(data) < width and width > 2 for data, _ in groups):
        raise ValueError("there are not enough coordinates to plot")
    if len(rest) % 2:
        raise ValueError(f"{rest[0]!r} is neither a line style nor a property with a value")
    for data, style in groups:
        for columns in _columns(data):
            yield columns, style + pairs(rest)


def _columns(data: list[Array]) -> list[list[Array]]:
    """A matrix gives a line for each column, or for each row if only that fits the vector."""
    if len(data) == 1:
        y = data[0].reshape(-1, 1) if is_vector(data[0]) else data[0]
        data = [y.real, y.imag] if np.iscomplexobj(y) else [np.arange(1.0, len(y) + 1)[:, None], y]
    if any(np.iscomplexobj(A) and A.imag.any() for A in data):
        warn("the imaginary parts of the coordinates are ignored")
    if not any(A.size for A in data):
        return []
    vectors = [A.size for A in data if is_vector(A)]
    count = min(vectors, default=len(data[0]))
    tables = [A.real if len(A) == count else A.real.T for A in data]
    if any(len(A) != count for A in tables) or len({A.shape[1] for A in tables} - {1}) > 1:
        raise ValueError(f"the coordinates do not match: {' and '.join(map(size_text, data))}")
    return [list(line) for line in np.transpose(np.broadcast_arrays(*tables), (2, 0, 1))]


def _plot(axes: Any, arguments: Sequence[Any], logarithmic: str = "", **style: Any) -> list[Any]:
    series = list(_series(arguments))
    axes = next_plot(axes)
    if not notes(axes).get("series"):
        for axis in logarithmic:
            getattr(axes, f"set_{axis}scale")("log", nonpositive="mask")
    lines = [add_line(axes, data, properties, **style) for data, properties in series]
    marked = any(x.get_marker() != "None" for x in axes.lines)
    axes.set_xmargin(0.05 if marked else 0)
    return lines


@drawing
def plot(axes: Any, *arguments: Any) -> Any:
    """``plot(y)``, ``plot(x,y[,'r--o'],…[,'LineWidth',2,…])``: lines, one for each column."""
    return _plot(axes, arguments)


@drawing
def semilogx(axes: Any, *arguments: Any) -> Any:
    """``semilogx(x,y,…)``: as ``plot``, with a logarithmic x axis."""
    return _plot(axes, arguments, "x")


@drawing
def semilogy(axes: Any, *arguments: Any) -> Any:
    """``semilogy(x,y,…)``: as ``plot``, with a logarithmic y axis."""
    return _plot(axes, arguments, "y")


@drawing
def loglog(axes: Any, *arguments: Any) -> Any:
    """``loglog(x,y,…)``: as ``plot``, with both axes logarithmic."""
    return _plot(axes, arguments, "xy")


@drawing
def stairs(axes: Any, *arguments: Any) -> Any:
    """``stairs([x,]y,…)``: as ``plot``, with each value held until the next."""
    return _plot(axes, arguments, drawstyle="steps-post")


def _flagged(arguments: Sequence[Any], *flags: str) -> tuple[bool, list[Any]]:
    """Whether one of the flags is among the arguments, and the others."""
    rest = [x for x in arguments if not (isinstance(x, str) and x.lower() in flags)]
    return len(rest) < len(arguments), rest


@drawing
def stem(axes: Any, *arguments: Any) -> Any:
    """``stem([x,]y[,'filled'],…)``: markers on stalks."""
    filled, rest = _flagged(arguments, "filled", "fill")
    heads = _plot(axes, rest, marker="o")
    for head in heads:
        x, y = head.get_data()
        head.set(linestyle="none", markerfacecolor=head.get_color() if filled else "none")
        head.axes.vlines(x, 0, y, color=head.get_color(), linewidth=head.get_linewidth())
    return heads


@drawing
def plot3(axes: Any, *arguments: Any) -> Any:
    """``plot3(x,y,z,…)``: lines in space."""
    series = list(_series(arguments, 3))
    axes = next_plot(axes, spatial=True)
    return [add_line(axes, data, properties) for data, properties in series]


@drawing
def line(axes: Any, *arguments: Any) -> Any:
    """``line(x,y[,name,value,…])``: add lines, whether the axes are held or not."""
    data = arguments if arguments and not is_char(arguments[0]) else ([0, 1], [0, 1], *arguments)
    return [add_line(axes, *series, color=series_colour(0)) for series in _series(data)]


def _reference_lines(axes: Any, x: str, values: Any, arguments: Sequence[Any]) -> list[Any]:
    spec = line_spec(arguments[0]) if arguments else None
    rest, lines = arguments[spec is not None :], []
    properties = [*(spec or {}).items(), *pairs(rest[len(rest) % 2 :])]
    for value in vector(values):
        drawn = (axes.axvline if x == "x" else axes.axhline)(value, color="0.15", linewidth=0.8)
        lines.append(add_series(axes, drawn, properties))
        if len(rest) % 2:
            place = (value, 0.98) if x == "x" else (0.98, value)
            style = {"rotation": 90, "va": "top"} if x == "x" else {"va": "bottom"}
            transform = getattr(axes, f"get_{x}axis_transform")()
            axes.text(*place, typeset(text(rest[0])), transform=transform, ha="right", **style)
    return lines


@drawing
def xline(axes: Any, x: Any, *arguments: Any) -> Any:
    """``xline(x[,spec[,label]],…)``: a vertical line across the axes."""
    return _reference_lines(axes, "x", x, arguments)


@drawing
def yline(axes: Any, y: Any, *arguments: Any) -> Any:
    """``yline(y[,spec[,label]],…)``: a horizontal line across the axes."""
    return _reference_lines(axes, "y", y, arguments)


@drawing
def scatter(axes: Any, x: Any, y: Any, *arguments: Any) -> Any:
    """``scatter(x,y[,area[,colour]][,'filled'][,marker],…)``: a marker at each point."""
    filled, rest = _flagged(arguments, "filled", "fill")
    area = rest.pop(0) if rest and not is_char(rest[0]) else None
    if rest and not is_char(rest[0]) and np.shape(rest[0]) != (1, 3):
        sizes, shades = 36 if is_empty(area) else vector(area), real_array(rest.pop(0))
        axes, shades = next_plot(axes), shades.ravel() if is_vector(shades) else shades
        return [add_series(axes, axes.scatter(vector(x), vector(y), sizes, shades), pairs(rest))]
    properties = [("Color", rest.pop(0))] if rest and not is_char(rest[0]) else []
    while rest and (spec := line_spec(rest[0])) is not None:
        properties, rest = [*properties, *spec.items()], rest[1:]
    axes, sizes = next_plot(axes), np.array([36]) if is_empty(area) else vector(area)
    style = {"marker": "o", "linestyle": "none", "markersize": np.sqrt(sizes.mean())}
    dots = add_line(axes, [vector(x), vector(y)], properties + pairs(rest), **style)
    if filled:
        dots.set_markerfacecolor(dots.get_color())
    return [dots]


def _patch(axes: Any, x: Any, y: Any, shade: Any, properties: Properties) -> list[Any]:
    """A polygon for each column."""
    face = colour(shade) if is_char(shade) or np.size(shade) == 3 else next_colour(axes)
    shapes = [
        axes.fill(*xy, facecolor=face, edgecolor="k") for xy in _columns([matrix(x), matrix(y)])
    ]
    return [add_series(axes, shape, properties) for (shape,) in shapes]


@drawing
def fill(axes: Any, x: Any, y: Any, shade: Any, *properties: Any) -> Any:
    """``fill(x,y,colour,…)``: a filled polygon."""
    return _patch(next_plot(axes), x, y, shade, pairs(properties))


@drawing
def patch(axes: Any, x: Any, y: Any, shade: Any, *properties: Any) -> Any:
    """``patch(x,y,colour,…)``: as ``fill``, but always added to the axes."""
    return _patch(axes, x, y, shade, pairs(properties))


@drawing
def area(axes: Any, *arguments: Any) -> Any:
    """``area([x,]y,…)``: filled curves, each column of y on top of the one before."""
    series, axes, drawn, low = list(_series(arguments)), next_plot(axes), [], np.zeros(1)
    for (x, y), properties in series:
        low, high = low + 0 * y, low + y
        drawn += _patch(axes, np.r_[x, x[::-1]], np.r_[high, low[::-1]], None, properties)
        low = high
    return drawn


@drawing
def rectangle(axes: Any, *properties: Any) -> Any:
    """``rectangle('Position',[x y w h][,'Curvature',[a b]],…)``: with [1 1] it is an ellipse."""
    from matplotlib.patches import Polygon

    shape = axes.add_patch(Polygon(np.zeros((1, 2)), facecolor="none", edgecolor="k"))
    return [add_series(axes, shape, [("Position", [0, 0, 1, 1]), *pairs(properties)])]


@drawing
def bar(axes: Any, *arguments: Any) -> Any:
    """``bar([x,]y[,width][,colour],…)``: bars, in groups if y is a matrix."""
    rest, width = list(arguments), 0.8
    count = next((k for k, x in enumerate(rest) if is_char(x)), len(rest))
    if count > 1 and np.size(rest[count - 1]) == 1 and (count > 2 or np.size(rest[0]) > 1):
        width = real_number(rest.pop(count - 1), "the width")
    series, axes, drawn = list(_series(rest)), next_plot(axes), []
    for k, ((x, y), properties) in enumerate(series):
        step = width * np.diff(np.sort(x)).min(initial=np.ptp(x) or 1) / len(series)
        left = x + (k - len(series) / 2) * step
        outline = (
            np.ravel([left, left, left + step, left + step], "F"),
            np.ravel([0 * y, y, y, 0 * y], "F"),
        )
        named = [("FaceColor" if name == "Color" else name, value) for name, value in properties]
        drawn += _patch(axes, *outline, None, named)
        if len(x) <= 16:
            axes.set_xticks(x)
    return drawn


@drawing
def histogram(axes: Any, x: Any, bins: Any = None) -> Any:
    """``histogram(x[,count or edges])``: how many values fall in each bin."""
    values = flat(real_array(x))
    if bins is not None:
        bins = whole_number(bins, "the number of bins") if np.size(bins) == 1 else vector(bins)
    counts, edges = np.histogram(values[np.isfinite(values)], "sturges" if bins is None else bins)
    axes = next_plot(axes)
    return [add_series(axes, axes.stairs(counts, edges, fill=True, color=next_colour(axes)), [])]
