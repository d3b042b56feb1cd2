"""Random polynomials and fractions.

They draw from the session's generator, which a script seeds with ``rng``. In Python, the keyword
`seed` makes a call repeatable.
"""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from polytbx.core.polynomial import layout
from polytbx.core.polynomial.layout import gather
from polytbx.core.polynomial.random_matrices import Draw
from polytbx.core.polynomial.stability import depths
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.types import Array, Poly
from polytbx.formats.operands import read_constant
from polytbx.macros.convention import macro, read_options
from polytbx.macros.toolbox.operands import read_count, read_powers, split_symbol
from polytbx.macros.toolbox.stability import region_of
from polytbx.objects.fraction import (
    EntryFraction,
    Fraction,
    LeftFraction,
    RightFraction,
    ScalarFraction,
)
from polytbx.objects.indexing import MAX_ENTRIES
from polytbx.objects.mixing import default_variable
from polytbx.objects.polynomial import Polynomial, TwoSided
from polytbx.objects.settings import random_state
from polytbx.objects.variable import Variable, variable_named

_OURS = "The distributions are ours."
_FRACTIONS = ("", "sta", "bista", "prop", "ps", "sprop", "sps")


class _Request(NamedTuple):
    """The arguments after the degree; `shape` is None if no size was given."""

    shape: tuple[int, int] | None
    option: str
    zeros: Array
    variable: Variable
    draw: Draw


@macro("toolbox", differs=_OURS)
def prand(deg: Any = 1, *arguments: Any, seed: int | None = None, nargout: int = 1) -> Polynomial:
    """``P = prand(deg[, m[, n]][, option][, 'int'][, var])``: a random m-by-n polynomial matrix.

    The coefficients are normal, or with ``'int'`` small integers. deg may be a matrix, a column of
    row degrees or a row of column degrees. The options are ``'ent'``, ``'row'`` and ``'col'`` for
    random degrees up to deg, ``'mon'`` for monic and ``'uni'`` for determinant 1. With
    ``'pos'[, z]`` or, for a stable P, ``'sta'[, z]``, deg is the number of zeros; those in z and
    their conjugates are among them.

    >>> P = prand(3, 2, "sta", seed=1)
    >>> P.shape, det(P).deg, isstable(P)
    ((2, 2), 3, True)
    """
    request = _read(arguments, ("", "ent", "row", "col", "mon", "uni", "pos", "sta"), seed)
    degrees, draw = np.maximum(read_powers(deg, "deg", zero=-1), -1), request.draw
    shape = request.shape or degrees.shape
    if any(k not in (1, n) for k, n in zip(degrees.shape, shape, strict=True)):
        raise ValueError("deg must be one number, or one for each entry, row or column")
    _check_size(shape, int(degrees.max(initial=0)))
    if request.option in ("mon", "uni", "pos", "sta"):
        return Polynomial(_structured(read_count(deg, "deg"), shape, request), request.variable)
    degrees = np.broadcast_to(degrees, shape)
    if request.option:
        part = {"ent": degrees, "row": degrees[:, :1], "col": degrees[:1]}[request.option]
        degrees = np.minimum(draw.degrees(part), degrees)
    return Polynomial(draw.entries(degrees), request.variable)


@macro("toolbox", differs=_OURS)
def trand(deg: Any = 1, *arguments: Any, seed: int | None = None, nargout: int = 1) -> TwoSided:
    """``T = trand(deg[, m[, n]][, 'ent'][, 'int'])``: a random `tsp`.

    deg is [low high], or high with low 0. With ``'ent'`` each entry has a random range in that.

    >>> T = trand([-2, 1], seed=1)
    >>> T.tdeg, T.deg
    (-2, 1)
    """
    request, limits = _read(arguments, ("", "ent"), seed), read_powers(deg, "deg").ravel()
    low, high = np.append(0, limits)[-2:] if len(limits) in (1, 2) else (1, 0)
    if low > high:
        raise ValueError("deg must be [low high] with low at most high, or one degree from 0 up")
    _check_size(shape := request.shape or (1, 1), high - low)
    widths, draw = np.full(shape, high - low), request.draw
    starts = draw.degrees(widths * bool(request.option))
    P = draw.entries(draw.degrees(widths - starts) if request.option else widths)
    P[0] = draw.numbers(*shape, nonzero=True)
    return TwoSided(Laurent(layout.shift(P, starts), int(low)))


@macro("toolbox", differs=_OURS)
def lrand(deg: Any = 1, *arguments: Any, seed: int | None = None, nargout: int = 1) -> Fraction:
    """``F = lrand(deg[, m[, n]][, option][, 'int'][, var])``: a random `ldf` of that degree.

    It is proper, as ``'prop'`` asks. ``'sta'`` and ``'ps'`` make it stable, ``'bista'`` its
    numerator too, ``'sprop'`` strictly proper and ``'sps'`` both that and stable.

    >>> F = lrand(2, 2, 3, "sps", seed=1)
    >>> F.shape, isstable(F), isproper(F, "strictly")
    ((2, 3), True, True)
    """
    return _fraction(LeftFraction, deg, _read(arguments, _FRACTIONS, seed))


@macro("toolbox", differs=_OURS)
def rrand(deg: Any = 1, *arguments: Any, seed: int | None = None, nargout: int = 1) -> Fraction:
    """``F = rrand(deg[, m[, n]][, option][, 'int'][, var])``: a random `rdf`; see `lrand`.

    >>> rrand(1, 2, 3, seed=1).den.shape
    (3, 3)
    """
    return _fraction(RightFraction, deg, _read(arguments, _FRACTIONS, seed))


@macro("toolbox", differs=_OURS)
def mrand(deg: Any = 1, *arguments: Any, seed: int | None = None, nargout: int = 1) -> Fraction:
    """``F = mrand(deg[, m[, n]][, option][, 'int'][, var])``: an `mdf` of random scalar fractions.

    The options of `lrand` hold for each entry.

    >>> isstable(mrand(2, 2, "sta", "z", seed=1))
    True
    """
    request = _read(arguments, _FRACTIONS, seed)
    _check_size(shape := request.shape or (1, 1), read_count(deg, "deg"))
    scalar = request._replace(shape=(1, 1))
    entries = [_fraction(EntryFraction, deg, scalar).data for _ in np.ndindex(shape)]
    parts = (gather([entry[k][:, 0, 0] for entry in entries], shape) for k in (0, 1))
    return EntryFraction(tuple(parts), request.variable)


@macro("toolbox", differs=_OURS)
def srand(deg: Any = 1, *arguments: Any, seed: int | None = None, nargout: int = 1) -> Fraction:
    """``F = srand(deg[, m[, n]][, option][, 'int'][, var])``: a random `sdf`; see `lrand`.

    >>> srand(3, 2, seed=1).den.deg
    3
    """
    return _fraction(ScalarFraction, deg, _read(arguments, _FRACTIONS, seed))


def _read(arguments: Sequence[Any], options: Sequence[str], seed: int | None) -> _Request:
    rest, symbol = split_symbol(arguments)
    sizes = [read_count(n, "a size") for n in takewhile(lambda x: not isinstance(x, str), rest)]
    words = [x for x in rest if isinstance(x, str)]
    option, integers = read_options(words, options, ("", "int")).words
    zeros = [x for x in rest[len(sizes) :] if not isinstance(x, str)]
    if len(sizes) > 2 or len(zeros) > (option in ("pos", "sta") and "pos" in options):
        raise TypeError("too many numbers: expected deg, m and n, and zeros only after an option")
    return _Request(
        (sizes[0], sizes[-1]) if sizes else None,
        option,
        read_constant(zeros[0] if zeros else [], "z").ravel(),
        variable_named(symbol) if symbol else default_variable(),
        Draw(random_state() if seed is None else np.random.RandomState(seed), bool(integers)),
    )


def _check_size(shape: Sequence[int], degree: int) -> None:
    if (count := max(shape) ** 2 * (degree + 1)) > MAX_ENTRIES:
        raise ValueError(f"{count:,} coefficients are over the limit of {MAX_ENTRIES:,}")


def _structured(degree: int, shape: Sequence[int], request: _Request) -> Poly:
    (rows, columns), draw = shape, request.draw
    if request.option in ("mon", "uni") and rows != columns:
        raise ValueError(f"the option {request.option!r} needs a square matrix")
    if request.option == "uni":
        return draw.unimodular(rows, degree)
    if request.option == "mon":
        return np.concatenate([draw.numbers(degree, rows, rows), layout.identity(rows)])
    region = region_of(request.variable) if request.option == "sta" else None
    if region and (depths(request.zeros, region) <= 0).any():
        raise ValueError("the zeros in z must be stable")
    return draw.including_zeros(request.zeros, degree, rows, columns, region)


def _fraction(kind: type[Fraction], deg: Any, request: _Request) -> Fraction:
    """Drawn in s or z, and then reversed for a delay."""
    degree, shape, draw = read_count(deg, "deg"), request.shape or (1, 1), request.draw
    _check_size(shape, degree)
    stable = request.option in ("sta", "bista", "ps", "sps")
    region = region_of(request.variable.forward) if stable else None
    order = {LeftFraction: shape[0], RightFraction: shape[1]}.get(kind, 1)
    den = draw.full_rank(degree, order, order, region)
    if request.option == "bista":
        num = draw.full_rank(degree, *shape, region)
    else:
        num = draw.entries(np.full(shape, degree - (request.option in ("sprop", "sps"))))
    step = -1 if request.variable.delay else 1
    return kind(tuple(P[::step] for P in layout.align([num, den])), request.variable)
