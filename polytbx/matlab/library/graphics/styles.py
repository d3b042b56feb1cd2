"""MATLAB's colours, line styles and TeX, in matplotlib's terms."""

import re
from typing import Any

from polytbx.formats.extras import require
from polytbx.matlab.library.values import is_char, text, texts, vector

# MATLAB's own colours for successive lines
_SERIES = ["#0072BD", "#D95319", "#EDB120", "#7E2F8E", "#77AC30", "#4DBEEE", "#A2142F"]

_COLOURS = {"r": "red", "g": "green", "b": "blue", "c": "cyan"}
_COLOURS |= {"m": "magenta", "y": "yellow", "k": "black", "w": "white"}
_MARKERS = {"square": "s", "diamond": "D", "pentagram": "*", "hexagram": "h"}
_MARKERS |= {name[0]: marker for name, marker in _MARKERS.items()}
_MARKERS |= {marker: marker for marker in "+o*.x^v><_|"}
_SPECIFIERS = {"Color": [*_COLOURS.values(), *_COLOURS], "Marker": list(_MARKERS)}
_SPECIFIERS["LineStyle"] = ["--", "-.", "-", ":"]

_TEX = re.compile(
    r"\\(?:it|bf|rm|sl|(?:color|fontsize|fontname)\{[^}]*\})|\\[A-Za-z]+|\\.|[_^]|.", re.S
)


def series_colour(count: int) -> str:
    """The colour of a line that comes after `count` others."""
    return _SERIES[count % len(_SERIES)]


def colour(value: Any) -> Any:
    """A colour given by its letter, its name, ``'#RRGGBB'`` or ``[r g b]``."""
    if is_char(value):
        name = _COLOURS.get(text(value), text(value)).lower()
        value = "lime" if name == "green" else name
    else:
        value = tuple(vector(value, "a colour"))
    return require("matplotlib.colors", "control").to_rgba(value)


def marker(value: Any) -> str:
    """matplotlib's name for a marker."""
    return _MARKERS.get(text(value), text(value))


def line_spec(spec: Any) -> dict[str, str] | None:
    """The properties that a string such as ``'r--o'`` sets, or None if it is no such string."""
    if not isinstance(spec, str):
        return None
    kinds = {word: kind for kind, words in _SPECIFIERS.items() for word in words}
    pattern = "|".join(map(re.escape, sorted(kinds, key=len, reverse=True)))
    words = re.findall(pattern, spec)
    properties = {kinds[word]: word for word in words}
    if "".join(words) != spec.replace(" ", "") or len(properties) < len(words):
        return None
    return {"LineStyle": "none"} | properties if "Marker" in properties else properties


def lines_of(label: Any) -> str:
    """A label given as a string, as a cell of lines or as a number."""
    if isinstance(label, int | float):
        return f"{label:g}"
    return "\n".join(texts(label))


def typeset(source: str, interpreter: str = "tex") -> str:
    """A label for matplotlib. What its mathematics cannot read is shown as it was typed."""
    literal = source.replace("$", r"\$")
    if interpreter == "none" or not re.search(r"[\\_^$]", source):
        return literal
    latex = interpreter == "latex"
    label = source.replace("$$", "$") if latex else "\n".join(map(_from_tex, source.split("\n")))
    parser = require("matplotlib.mathtext", "control").MathTextParser("path")
    try:
        for line in label.split("\n"):
            parser.parse(line)
    except ValueError:
        return literal
    return label


def _from_tex(source: str) -> str:
    """MATLAB's TeX needs no dollars: put them around symbols, subscripts and superscripts."""
    pieces: list[str] = []
    tokens = iter(_TEX.findall(source))
    for token in tokens:
        if token in "_^":
            script = next(tokens, "")
            while script.count("{") > script.count("}") and (more := next(tokens, "")):
                script += more + " " * (len(more) > 2)
            pieces.append(rf"${token}{{\mathregular{{{script}}}}}$")
        elif re.match(r"\\(it|bf|rm|sl|color|font)", token) or token in "{}":
            continue
        else:
            pieces.append(f"${token}$" if len(token) > 2 else token[-1].replace("$", r"\$"))
    return "".join(pieces).replace("$$", "")
