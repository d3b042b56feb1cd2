"""Degrees and coefficients."""

from typing import Any

import numpy as np

from polytbx.core.polynomial import layout
from polytbx.core.polynomial.equations.extraction import Congruence
from polytbx.core.polynomial.two_sided import mirror_entries
from polytbx.core.rational.series import leading_terms
from polytbx.core.types import Array, Poly
from polytbx.formats.operands import Form, read_object, read_polynomials, read_square
from polytbx.macros.convention import macro, read_options
from polytbx.macros.toolbox.operands import (
    by_entries,
    degrees_out,
    numbers,
    read_powers,
    read_variable,
    split_symbol,
    variable_of,
)
from polytbx.objects.polynomial import PowerSum
from polytbx.objects.vectors import read_numbers

_AXES = {"mat": (0, 1), "ent": (), "row": (1,), "col": (0,)}


@macro("toolbox")
def deg(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``[D, L] = deg(P[, 'mat'/'ent'/'row'/'col'/'dia'][, var])``: degrees, leading coefficients.

    They are those of the matrix, its entries, its rows or its columns; ``'dia'`` gives half the
    diagonal degrees of a para-Hermitian P. Zero has degree −Inf. For a fraction it is the top power
    of the series in s or z. In discrete time `var` chooses between z and z^-1.

    >>> deg(1 + s**2), deg([[1, s], [0, s**3]], "col")
    (2, array([[0., 3.]]))
    """
    return _extremes(P, options, lowest=False)


@macro("toolbox")
def lcoef(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``[L, D] = lcoef(P[, option][, var])``: the outputs of `deg`, swapped.

    >>> lcoef([[1, 2 * s], [3, 4]], "row")
    array([[0., 2.],
           [3., 4.]])
    """
    return _extremes(P, options, lowest=False)[::-1]


@macro("toolbox")
def tdeg(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``[D, T] = tdeg(P[, option][, var])``: as `deg`, for the lowest powers; Inf for zero.

    >>> tdeg(s**2 + s**3), tdeg(z + zi)
    (2, -1)
    """
    return _extremes(P, options, lowest=True)


@macro("toolbox")
def tcoef(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``[T, D] = tcoef(P[, option][, var])``: the outputs of `tdeg`, swapped.

    >>> tcoef(3 * s + s**2)
    3.0
    """
    return _extremes(P, options, lowest=True)[::-1]


@macro("toolbox")
def coef(P: Any, k: Any, *var: Any, nargout: int = 1) -> Any:
    """``C = coef(P, k[, var])``: ``P{k}``, the coefficient of that power of `var`.

    A vector k gives several side by side. For a fraction they are those of its series.

    >>> coef(3 + 4 * z, 1), coef(3 + 4 * z, -1, zi)
    (4.0, 4.0)
    """
    x, (rest, symbol) = read_object(P, "P"), split_symbol(var)
    read_options(rest)
    sign = 1 if variable_of(x, symbol).delay == x.variable.delay else -1
    return numbers(by_entries(x).coefficient(sign * read_powers(k, "k")))


@macro("toolbox")
def pol2coldeg(P: Any, *, nargout: int = 2) -> Any:
    """``[Y, r] = pol2coldeg(P)``: the coefficients, from each column's degree r(j) downwards.

    They are the pages of Y, so the first is the leading matrix of the columns.

    >>> Y, r = pol2coldeg([1 + 2 * s, 3])
    >>> Y[:, :, 0], Y[:, :, 1], r
    (array([[2., 3.]]), array([[1., 0.]]), array([[1., 0.]]))
    """
    return _from_the_top(P, "col")


@macro("toolbox")
def pol2rowdeg(P: Any, *, nargout: int = 2) -> Any:
    """``[Y, r] = pol2rowdeg(P)``: as `pol2coldeg`, by rows.

    >>> pol2rowdeg([1 + 2 * s, 3])[0][:, :, 0]
    array([[2., 0.]])
    """
    return _from_the_top(P, "row")


@macro("toolbox")
def coldeg2pol(Y: Any, r: Any, *var: Any, nargout: int = 1) -> Any:
    """``P = coldeg2pol(Y, r[, var])``: the inverse of `pol2coldeg`.

    >>> coldeg2pol(*pol2coldeg([1 + 2 * s, 3]))
    pol([[1 + 2*s, 3]])
    """
    return _to_the_top(Y, read_powers(r, "r", zero=-1).reshape(1, -1), 1, var)


@macro("toolbox")
def rowdeg2pol(Y: Any, r: Any, *var: Any, nargout: int = 1) -> Any:
    """``P = rowdeg2pol(Y, r[, var])``: the inverse of `pol2rowdeg`.

    >>> rowdeg2pol([[2, 3]], 1)
    pol([[2*s, 3*s]])
    """
    return _to_the_top(Y, read_powers(r, "r", zero=-1).reshape(-1, 1), 0, var)


def _extremes(P: Any, options: tuple[Any, ...], *, lowest: bool) -> tuple[Any, Any]:
    x, (rest, symbol) = read_object(P, "P"), split_symbol(options)
    (scope,) = read_options(rest, [*_AXES] if lowest else [*_AXES, "dia"]).words
    if scope == "dia":
        return _diagonal(*read_square(x))
    if scope == "mat" and 0 in x.shape:
        return np.zeros((0, 0)), np.zeros(x.shape)
    own = x.variable if isinstance(x, PowerSum) else x.variable.forward
    G = x.rational(variable_of(x, symbol) if symbol else own)
    powers, coefficients = leading_terms(mirror_entries(G) if lowest else G)
    top = powers.max(axis=_AXES[scope], keepdims=True, initial=-np.inf)
    leading = np.where(powers == top, coefficients, 0)
    return degrees_out(0.0 - top if lowest else top), numbers(leading + 0.0)


def _diagonal(form: Form, P: Poly) -> tuple[Any, Any]:
    degrees = layout.entry_degrees(P).diagonal()
    if (form.variable.discrete and len(P) > 1) or (degrees[degrees > 0] % 2).any():
        raise ValueError("'dia' needs a para-Hermitian matrix of continuous time")
    leading = Congruence(P, np.where(degrees < 0, -len(P), degrees // 2), P).leading
    return degrees_out(np.where(degrees < 0, -np.inf, degrees / 2)[:, None]), numbers(leading + 0.0)


def _from_the_top(P: Any, scope: str) -> tuple[Array, Any]:
    _, [C] = read_polynomials(P=P)
    degrees = layout.entry_degrees(C).max(axis=_AXES[scope], keepdims=True, initial=-1)
    pages = layout.pad(layout.reverse(C, degrees), len(C))
    return np.moveaxis(pages, 0, -1), degrees_out(np.where(degrees < 0, -np.inf, degrees))


def _to_the_top(Y: Any, degrees: Array, axis: int, var: tuple[Any, ...]) -> Any:
    given = np.moveaxis(Y, -1, 0) if np.ndim(Y) == 3 and np.size(Y) else [Y]
    pages = np.array([read_numbers(page, "Y") for page in given])
    if degrees.size != pages.shape[1 + axis]:
        side = ("row", "column")[axis]
        raise ValueError(f"r needs one degree for each {side} of Y, but it has {degrees.size}")
    P = layout.reverse(pages, degrees)
    return Form(False, read_variable(var), True).polynomial(P)
