"""Reading and setting the properties of graphics objects and of models, and finding by them."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from polytbx.macros.convention import setter
from polytbx.matlab.library.classes import isequal
from polytbx.matlab.library.graphics.handles import (
    PROPERTIES,
    artist_of,
    artists_of,
    children,
    find_artist,
    get_property,
    handles_of,
    kind_of,
    rgb,
    set_properties,
)
from polytbx.matlab.library.graphics.styles import colour
from polytbx.matlab.library.values import (
    builtin,
    cell_of,
    is_cell,
    is_object,
    map_cell,
    pairs,
    real_array,
    text,
)
from polytbx.objects.containers import ModelArray
from polytbx.objects.model import Model
from polytbx.objects.operations import with_property
from polytbx.objects.struct import Struct

__all__ = ["get", "set", "ishandle", "ishghandle", "findobj", "findall"]


@builtin
def get(target: Any, name: Any = None, *, nargout: int = 1) -> Any:
    """``get(h,name)``, ``get(sys,name)``: a property. ``get(sys)``: a struct of them all."""
    if is_cell(name):
        return map_cell(lambda word: get(target, word), name)
    if isinstance(target, ModelArray):
        return get(target.flat[0]) if name is None else getattr(target, text(name, "the name"))
    if isinstance(target, Model) and name is None:
        return Struct({key: get(target, key) for key in target.property_names()})
    if is_object(target):
        return getattr(target, text(name, "the name"))
    values = [get_property(artist, text(name, "the name")) for artist in artists_of(target)]
    return values[0] if len(values) == 1 else cell_of(values, (-1, 1))


@setter
@builtin
def set(target: Any, *arguments: Any, nargout: int = 0) -> Any:
    """``set(h,name,value,…)``: change graphics objects. ``set(sys,…)``: return a changed model."""
    lone = len(arguments) == 1 and isinstance(arguments[0], Struct)
    changes = list(vars(arguments[0]).items()) if lone else pairs(arguments)
    if isinstance(target, ModelArray):
        return map_cell(lambda model: set(model, *arguments), target).view(ModelArray)
    if is_object(target):
        for name, value in changes:
            target = with_property(target, name, value)
        return target
    for artist in artists_of(target):
        set_properties(artist, changes)
    return target if nargout else None


@builtin
def ishandle(handles: Any, *, nargout: int = 1) -> Any:
    """``ishandle(h)``: which numbers stand for graphics objects."""
    return np.vectorize(lambda h: find_artist(h) is not None, [bool])(real_array(handles))


@builtin
def ishghandle(handles: Any, *, nargout: int = 1) -> Any:
    """``ishghandle(h)``: the same as ``ishandle``."""
    return ishandle(handles)


def _descendants(artist: Any, labels: bool) -> Iterator[Any]:
    yield artist
    for child in children(artist):
        yield from _descendants(child, labels)
    if kind_of(artist) == "axes":
        yield from [*artist.texts, *filter(None, [artist.get_legend()])]
        yield from (artist.title, artist.xaxis.label, artist.yaxis.label) if labels else ()


def _matches(artist: Any, name: str, value: Any) -> bool:
    if name == "-property":
        return text(value).lower() in PROPERTIES.get(kind_of(artist), {})
    try:
        value = rgb(colour(value)) if name == "color" else value
        return bool(isequal(get_property(artist, name), value.lower() if name == "type" else value))
    except (ValueError, AttributeError):
        return False


def _find(arguments: Sequence[Any], *, labels: bool) -> Any:
    given = bool(arguments) and not isinstance(arguments[0], str)
    roots, tests = artists_of(arguments[0]) if given else [artist_of(0)], pairs(arguments[given:])
    if any(name.startswith("-") and name != "-property" for name, _ in tests):
        raise ValueError("of the operators, only '-property' is supported")
    found = (artist for root in roots for artist in _descendants(root, labels))
    return handles_of([x for x in found if all(_matches(x, k.lower(), v) for k, v in tests)])


@builtin
def findobj(*arguments: Any, nargout: int = 1) -> Any:
    """``findobj([h,]name,value,…)``: the graphics objects, in h, that have these properties."""
    return _find(arguments, labels=False)


@builtin
def findall(*arguments: Any, nargout: int = 1) -> Any:
    """``findall(h,name,value,…)``: as ``findobj``, with titles and labels too."""
    return _find(arguments, labels=True)
