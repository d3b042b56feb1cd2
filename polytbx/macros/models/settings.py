"""The toolbox's global properties."""

from typing import Any

import numpy as np

from polytbx.core.tolerance import CANCELLATION
from polytbx.core.types import Array
from polytbx.macros.convention import macro, read_tolerance, real_number
from polytbx.objects.display import STYLES
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.settings import Settings, settings
from polytbx.objects.struct import Struct
from polytbx.objects.variable import SYMBOLS

_Words = dict[str, tuple[str, Any]]
"""For each word, the setting that it changes and its new value."""

_FORMATS: _Words = {
    **{style: ("polynomial_format", style) for style in STYLES},
    "normal": ("descending", False),
    "reverse": ("descending", True),
}
_SYMBOLS: _Words = {
    **{symbol: ("symbol", symbol) for symbol in SYMBOLS},
    "zi": ("symbol", "z^-1"),
    **{f"cont{symbol}": ("continuous_symbol", symbol) for symbol in "sp"},
    **{
        prefix + name: ("discrete_symbol", symbol)
        for prefix in ("dis", "disc", "discr")
        for name, symbol in (("z", "z"), ("zi", "z^-1"), ("z^-1", "z^-1"))
    },
}
_VERBOSITY: _Words = {"no": ("verbose", False), "yes": ("verbose", True)}
_ALL = _FORMATS | _SYMBOLS | _VERBOSITY

_VERSION = "3.0.19", "May 2003"


@macro("toolbox", differs="It is never needed, and prints nothing.")
def pinit(*, nargout: int = 0) -> None:
    """``pinit``: return the symbols, the display format and the tolerance to their defaults.

    Examples
    --------
    >>> gensym("z"); pinit(); v()
    pol(s)
    """
    _set(_ALL, ())
    settings.tolerance = CANCELLATION


@macro("toolbox")
def gensym(*values: Any, nargout: int = 0) -> None:
    """``gensym [value …]``: choose the variable that is taken where none is given.

    The values are ``s p z q d zi`` and, for a fraction made from a model, ``conts contp`` and
    ``disz diszi``. With no value, all are reset.

    Examples
    --------
    >>> gensym("z"); pol([1, 2], 1)
    pol(1 + 2*z)
    """
    _set(_SYMBOLS, values)


@macro("toolbox", differs="The look of the styles other than nice is unconfirmed.")
def pformat(*values: Any, nargout: int = 0) -> None:
    """``pformat [name …]``: choose how polynomials are shown; with no name, as by default.

    The styles are ``nice symb symbs symbr coef rcoef block rootc rootr``, and the order of the
    powers is ``normal`` or ``reverse``.

    Examples
    --------
    >>> pformat("reverse"); print(1 + 2 * s)
    2s + 1
    """
    _set(_FORMATS, values)


@macro("toolbox", differs="No command prints more when it is yes.")
def verbose(*values: Any, nargout: int = 0) -> None:
    """``verbose [no/yes]``: set the level of messages.

    Examples
    --------
    >>> verbose("yes"); gprops(nargout=1).verbose
    'yes'
    """
    _set(_VERBOSITY, values)


@macro("toolbox", differs="The default is 1e-13, not 1e-8, and == always uses 1e-8.")
def tolerance(t: Any = None, *, nargout: int = 0) -> float | None:
    """``tolerance([t])``: zero the coefficients below t times the terms that were summed.

    With no argument the default returns; if an output is asked for, it is the present tolerance.

    Examples
    --------
    >>> tolerance(1e-6); (1 + s) - 1.0000001 * s
    pol(1)
    """
    if t is not None or not nargout:
        settings.tolerance = CANCELLATION if t is None else _tolerance(t)
    return settings.tolerance if nargout else None


@macro("toolbox", differs="The switches for automatic coprime, reduce and defract are refused.")
def gprops(*values: Any, nargout: int = 0) -> Struct | None:
    """``gprops [value …]``: set global properties, each known by its value; with none, list them.

    The values are those of `gensym`, `pformat`, `verbose` and `tolerance`.

    Examples
    --------
    >>> gprops("z", 1e-10); gprops()
    symbol       z
    continuous   s
    discrete     z
    format       nice
    order        normal
    tolerance    1e-10
    verbose      no
    """
    numbers = [_tolerance(value) for value in values if _is_number(value)]
    if words := tuple(value for value in values if not _is_number(value)):
        _set(_ALL, words)
    if numbers:
        settings.tolerance = numbers[-1]
    listing = Struct(
        symbol=settings.symbol,
        continuous=settings.continuous_symbol,
        discrete=settings.discrete_symbol,
        format=settings.polynomial_format,
        order="reverse" if settings.descending else "normal",
        tolerance=settings.tolerance,
        verbose="yes" if settings.verbose else "no",
    )
    if not (values or nargout):
        print("\n".join(f"{name:<13}{listing[name]}" for name in listing))
    return listing if nargout else None


@macro("toolbox")
def gprop(*values: Any, nargout: int = 0) -> Struct | None:
    """``gprop [value …]``: version 2's name for `gprops`.

    Examples
    --------
    >>> gprop("p"); v()
    pol(p)
    """
    return gprops(*values, nargout=nargout)


@macro("toolbox", differs="It gives the version whose call forms polytbx follows.")
def pversion(*, nargout: int = 1) -> tuple[str, str]:
    """``[v, date] = pversion``: the version of the Polynomial Toolbox that scripts can count on.

    Examples
    --------
    >>> pversion()
    '3.0.19'
    """
    return _VERSION


@macro("toolbox", differs="It names polytbx.")
def pver(*, nargout: int = 0) -> None:
    """``pver``: print the version.

    Examples
    --------
    >>> pver()
    polytbx, with the call forms of the Polynomial Toolbox 3.0.19 (May 2003)
    """
    print("polytbx, with the call forms of the Polynomial Toolbox {} ({})".format(*_VERSION))


@macro("toolbox", differs="The properties are checked when they are set, so no code ever comes.")
def checkpb(*, nargout: int = 1) -> Array:
    """``t = checkpb``: ``[]``, to say that the global properties are sound.

    Examples
    --------
    >>> checkpb().size
    0
    """
    return np.zeros((0, 0))


def _set(known: _Words, values: tuple[Any, ...]) -> None:
    """Apply all the values or none of them. With no values, reset whatever they could change."""
    changes = {} if values else {name: getattr(Settings, name) for name, _ in known.values()}
    for value in values:
        word = value.var if isinstance(value, Polynomial) else value
        if not isinstance(word, str) or word not in known:
            raise ValueError(
                f"unknown or unsupported value {word!r}; the values: {' '.join(known)}"
            )
        changes.update([known[word]])
    vars(settings).update(changes)


def _is_number(value: Any) -> bool:
    if isinstance(value, str):
        return value[:1].isdigit() or value.startswith(".")
    return not isinstance(value, Polynomial)


def _tolerance(value: Any) -> float:
    """In command syntax, the number comes as text."""
    written = isinstance(value, str) and _is_number(value)
    t = real_number(float(value) if written else value, "the tolerance")
    return read_tolerance((), t) or 0.0
