"""Tests of rank, reducedness and properness; the zeros and the poles of any object."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor import spectrum
from polytbx.core.descriptor.conversion.realization import realize
from polytbx.core.polynomial import layout
from polytbx.core.polynomial.determinant import determinant
from polytbx.core.polynomial.reduction import is_column_reduced
from polytbx.core.rational.fractions import left_fraction
from polytbx.core.rational.series import top_power
from polytbx.core.sizes import require_square
from polytbx.core.types import Array, Poly
from polytbx.formats.operands import read_object, read_polynomials
from polytbx.macros.algebra import lmf2rat, prank, proots, rmf2rat
from polytbx.macros.convention import macro, read_options, read_tolerance
from polytbx.macros.models import mdf
from polytbx.macros.toolbox.operands import (
    by_entries,
    is_pair,
    one_sided,
    read_power_sum,
    split_symbol,
    variable_of,
)
from polytbx.objects.conversion import in_symbol
from polytbx.objects.fraction import Fraction, LeftFraction, ScalarFraction, Sided
from polytbx.objects.mixing import Object, undelayed
from polytbx.objects.model import Model
from polytbx.objects.polynomial import Polynomial, PowerSum
from polytbx.objects.state_space import StateSpace
from polytbx.objects.transfer import ZeroPoleGain

_STRICTLY = ("strictly", "strict", "str", "s")


@macro("toolbox")
def isfullrank(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = isfullrank(P[, 'fft'/'syl'][, tol])``: whether the normal rank is the smaller size.

    >>> isfullrank([[1, s]]), isfullrank([[1, s], [s, s**2]])
    (True, False)
    """
    x = read_object(P, "P")
    return normal_rank(x, options, tol) == min(x.shape)


@macro("toolbox")
def issingular(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = issingular(P[, 'fft'/'syl'][, tol])``: whether the square P has a zero determinant.

    >>> issingular([[1, s], [s, s**2]])
    True
    """
    x = read_object(P, "P")
    require_square(x, "P")
    return normal_rank(x, options, tol) < x.shape[0]


@macro("toolbox")
def iscolred(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = iscolred(P[, tol])``: whether the columns' leading coefficients are independent.

    >>> iscolred([[s, 1], [0, 1]]), iscolred([[s, 1], [s, 1]])
    (True, False)
    """
    return is_column_reduced(read_polynomials(P=P)[1][0], rtol=read_tolerance(options, tol))


@macro("toolbox")
def isrowred(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = isrowred(P[, tol])``: whether the rows' leading coefficients are independent.

    >>> isrowred([[s, 1], [s, 2]])
    False
    """
    _, [C] = read_polynomials(P=P)
    return is_column_reduced(layout.transpose(C), rtol=read_tolerance(options, tol))


@macro("toolbox")
def ismonomod(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = ismonomod(P[, tol])``: whether P is square, with a determinant c·v^k, c ≠ 0.

    >>> ismonomod([[z, 1], [0, 2]]), ismonomod(1 + z)
    (True, False)
    """
    C, rtol = read_power_sum(P, "P").laurent.P, read_tolerance(options, tol)
    return C.shape[1] == C.shape[2] and int(np.count_nonzero(determinant(C, rtol=rtol))) == 1


@macro("toolbox")
def isproper(*arguments: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = isproper(F[, 'strictly'])``, ``isproper(N, D[, 'l'/'r'][, 'strictly'][, tol])``.

    Whether the fraction or the model is finite, or zero, at infinity; in a delay, at 0.

    >>> isproper(s / (1 + s)), isproper(s, 1 + s, "strictly"), isproper(1 / zi)
    (True, False, False)
    """
    if not arguments:
        raise TypeError("F is missing: expected F, or N and D")
    count = 2 if is_pair(arguments) else 1
    sides = ("l", "r") if count == 2 else ("",)
    (side, strictly), _, rtol = read_options(arguments[count:], sides, ("", *_STRICTLY), tol=tol)
    if count == 2:
        x: Object = mdf(*(rmf2rat if side == "r" else lmf2rat)(*arguments[:2], tol=rtol))
    else:
        x = undelayed(read_object(arguments[0], "F"))
    if isinstance(x, StateSpace):
        D = x.explicit().D
        return len(D) == 1 and not (strictly and D.any())
    return top_power(x.rational(x.variable.forward)) <= (-1 if strictly else 0)


@macro("toolbox", differs="A matrix sdf or mdf has the poles of its coprime ldf.")
def poles(F: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Array:
    """``p = poles(F[, 'det'/'eig'][, 'all'][, var][, tol])``: the zeros of the denominator.

    The options are those of `roots`. A `pol` has no finite pole.

    >>> poles((s + 1) / (s + 2)), poles(1 / (1 - 0.5 * zi), "z")
    (array([[-2.]]), array([[0.5]]))
    """
    return singular_points(read_object(F, "F"), options, tol, of_poles=True)


def singular_points(
    x: Object, options: Sequence[Any], tol: float | None, *, of_poles: bool
) -> Array:
    """The zeros or the poles of any object, as a column."""
    x, (rest, symbol) = undelayed(x), split_symbol(options)
    variable = variable_of(x, symbol)
    if isinstance(x, Polynomial) and not of_poles:
        return np.asarray(proots(x, *rest, variable.symbol, tol=tol))
    if variable.delay != x.variable.delay:
        x = in_symbol(x if isinstance(x, Fraction) else by_entries(x), variable)
    (method, every), _, rtol = read_options(rest, ("", "det", "eig"), ("", "all"), tol=tol)
    analyse = spectrum.poles if of_poles else spectrum.zeros
    if not isinstance(x, Model):
        part = Polynomial(one_sided(x)[of_poles], x.variable)
        finite = proots(part, *filter(None, [method]), tol=rtol)
    elif x.shape == (1, 1) and not isinstance(x, StateSpace):
        factors = x.factors()[0, 0]
        finite = np.array(factors.poles if of_poles else factors.zeros)
        if not isinstance(x, ZeroPoleGain):  # in the order of `roots`, as in MATLAB
            finite = finite[np.lexsort((-finite.imag, -np.abs(finite)))]
    else:
        finite = analyse(x.system(), rtol=rtol).finite
    infinite = analyse(realize(x.rational()), rtol=rtol).infinite if every else 0
    points = np.append(finite, [np.inf] * infinite)[:, None]
    return points if points.imag.any() else points.real


def normal_rank(x: Object, options: Sequence[Any], tol: float | None) -> int:
    """The rank of any object at all but finitely many points."""
    if isinstance(x, StateSpace):
        return spectrum.normal_rank(x.system(), rtol=read_tolerance(options, tol))
    P = x.data.num if isinstance(x, Sided) else cleared_rows(x)
    return int(prank(Polynomial(P), *options, tol=tol))


def cleared_rows(x: Object) -> Poly:
    """A polynomial matrix with the right null space of x."""
    if isinstance(x, PowerSum):
        return x.laurent.P
    own = isinstance(x, LeftFraction | ScalarFraction)
    return np.asarray(x.data.num if own else left_fraction(x.rational()).num)
