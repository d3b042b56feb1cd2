"""The commands that read a property of an object or, given a value, set it in a copy."""

from typing import Any

import numpy as np

from polytbx.formats.operands import in_kind, read_object
from polytbx.macros.convention import macro, real_number, setter
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import EntryFraction, Flags, Fraction
from polytbx.objects.mixing import Object
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.struct import Struct
from polytbx.objects.variable import VARIABLE_NAMES

_COPY = "In Python it returns a changed copy."

_FLAGS = {
    word: name
    for name, stem in (("c", "cop"), ("r", "red"), ("p", "prop"))
    for word in (stem, f"n{stem}", f"{stem}?")
}


@setter
@macro("toolbox", differs=_COPY)
def symbol(P: Any, *value: Any, nargout: int = 1) -> Any:
    """``symbol(P[, str])``: the symbol of the variable, or P with another.

    Examples
    --------
    >>> symbol(1 + s), symbol(1 + s, "z")
    ('s', pol(1 + z))
    """
    return _property(read_object(P, "P"), "var", value)


@setter
@macro("toolbox", differs=_COPY)
def period(P: Any, *value: Any, nargout: int = 1) -> Any:
    """``period(P[, h])``: the sampling period, or P with another.

    Examples
    --------
    >>> period(z), period(period(z, 0.1))
    (1.0, 0.1)
    """
    return _property(read_object(P, "P"), "h", value)


@setter
@macro("toolbox", differs=_COPY)
def userdata(P: Any, *value: Any, nargout: int = 1) -> Any:
    """``userdata(P[, u])``: the user's data, or P with others.

    Examples
    --------
    >>> userdata(userdata(1 + s, "plant"))
    'plant'
    """
    return _property(read_object(P, "P"), "u", value)


@setter
@macro("toolbox", differs=_COPY)
def num(F: Any, *value: Any, nargout: int = 1) -> Any:
    """``num(F[, N])``: the numerator of a fraction, or F with another.

    Examples
    --------
    >>> num(s / (1 + s)), num(s / (1 + s), 2)
    (pol(s), rdf(2, 1 + s))
    """
    return in_kind(F, _property(_as_fraction(F), "num", value))


@setter
@macro("toolbox", differs=_COPY)
def den(F: Any, *value: Any, nargout: int = 1) -> Any:
    """``den(F[, D])``: the denominator of a fraction, or F with another.

    Examples
    --------
    >>> den(s / (1 + s))
    pol(1 + s)
    """
    return in_kind(F, _property(_as_fraction(F), "den", value))


@setter
@macro("toolbox", differs=_COPY + " No computation relies on the flags.")
def props(P: Any, *values: Any, nargout: int | None = None) -> Any:
    """``props(P[, value …])``: P with other properties, each known by its value; or list them.

    A value is a symbol, a sampling period, or one of a fraction's flags ``cop ncop cop?``,
    ``red nred red?`` and ``prop nprop prop?``, perhaps followed by its tolerance.

    Examples
    --------
    >>> props(1 + s, "z", 0.5)
    pol(1 + z).sampled(0.5)
    >>> props(1 / s, "cop", 1e-9).c
    'cop'
    """
    x, flag = read_object(P, "P"), ""
    for value in values:
        word = value.var if isinstance(value, Polynomial) else value
        if not isinstance(word, str):
            name = f"t{flag}" if flag in ("c", "p") else "h"
            x, flag = x.assigned(name, real_number(value, "a period or a tolerance")), ""
        elif word in VARIABLE_NAMES:
            x, flag = x.assigned("var", word), ""
        elif word in _FLAGS and isinstance(x, Fraction):
            x, flag = x.assigned(_FLAGS[word], word), _FLAGS[word]
        else:
            raise ValueError(f"{word!r} is not a value of a property of a {x.kind}")
    return x if values else _listing(x, shown=nargout == 0)


@setter
@macro("toolbox", differs=_COPY)
def pprop(P: Any, *values: Any, nargout: int | None = None) -> Any:
    """``pprop(P[, value …])``: version 2's name for `props`.

    Examples
    --------
    >>> pprop(1 + s).symbol
    's'
    """
    return props(P, *values, nargout=nargout)


def _listing(x: Object, *, shown: bool) -> Struct | None:
    listing = {"size": x.size, "degree": getattr(x, "deg", np.zeros((0, 0)))}
    listing |= {"symbol": x.var, "period": x.h, "userdata": x.u}
    if isinstance(x, Fraction):
        listing |= {name: getattr(x, name) for name in Flags._fields}
    if not shown:
        return Struct(listing)
    for name, value in listing.items():
        print(f"{name:<10}{value.ravel().tolist() if isinstance(value, np.ndarray) else value}")
    return None


def _as_fraction(F: Any) -> Fraction:
    x = read_object(F, "F")
    return x if isinstance(x, Fraction) else convert(x, EntryFraction)


def _property(x: Object, name: str, value: tuple[Any, ...]) -> Any:
    if len(value) > 1:
        raise TypeError("too many arguments: expected an object, and perhaps one value")
    return x.assigned(name, *value) if value else getattr(x, name)
