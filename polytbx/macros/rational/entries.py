"""Operations whose result is again a matrix of numerators and one of denominators.

Entries come in lowest terms, with monic denominators and zero as 0/1. A tolerance is the relative
change in the coefficients within which a factor counts as common: 1e-13 by default.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

import numpy as np

from polytbx.core.rational import arithmetic, loops
from polytbx.core.rational.interpolation import rows
from polytbx.core.rational.interpolation.formula import Formula
from polytbx.core.rational.interpolation.points import Points
from polytbx.core.types import Rational
from polytbx.macros.convention import macro, read_options, read_tolerance, real_number
from polytbx.macros.rational.operands import POINTS, read_one, read_two


@macro("ours")
def radd(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N, D] = radd(NG, DG, NH, DH[, method][, points][, tol])``: the sum G + H.

    The method is ``'def'``, by definition, or ``'int'``, by interpolation of each entry, at the
    points of `rinter`. A scalar is added to every entry.

    >>> N, D = radd(1, ppck([1, 1], 1), 1, ppck([-1, 1], 1))
    >>> pdp(N); pdp(D)
    2s
    -1 + s^2
    """
    form, G, H, options = read_two(arguments, "sum")
    return form.rational(_combine(arithmetic.add, Formula.sum, options, tol)(G, H))


@macro("ours")
def rsub(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N, D] = rsub(NG, DG, NH, DH, …)``: the difference G − H, with the options of `radd`.

    >>> N, D = rsub(2, ppck([1, 1], 1), 1, ppck([2, 1], 1), "int")
    >>> pdp(N); pdp(D)
    3 + s
    2 + 3s + s^2
    """
    form, G, H, options = read_two(arguments, "sum")
    return form.rational(
        _combine(arithmetic.add, Formula.sum, options, tol)(G, arithmetic.negate(H))
    )


@macro("ours")
def rmul(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N, D] = rmul(NG, DG, NH, DH, …)``: the matrix product G·H, with the options of `radd`.

    >>> N, D = rmul(ppck([2, 1], 1), ppck([1, 1], 1), 3, ppck([2, 1], 1))
    >>> pdp(N); pdp(D)
    3
    1 + s
    """
    form, G, H, options = read_two(arguments, "product")
    return form.rational(_combine(arithmetic.multiply, Formula.product, options, tol)(G, H))


@macro("ours")
def rred(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N, D] = rred(N, D[, tol])``: each entry in lowest terms.

    >>> N, D = rred(ppck([2, 2], 1), ppck([1, 2, 1], 2))
    >>> pdp(N); pdp(D)
    2
    1 + s
    """
    form, G, options = read_one(arguments)
    return form.rational(arithmetic.lowest_terms(G, rtol=read_tolerance(options, tol)))


@macro("ours")
def rinv(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N, D] = rinv(N, D[, tol])``: the inverse. `invratm` gives it over one denominator.

    >>> N, D = rinv(ppck([4, 2], 1), ppck([2, 2], 1))
    >>> pdp(N); pdp(D)
    1 + s
    2 + s
    """
    form, G, options = read_one(arguments)
    return form.rational(loops.inverse(G, rtol=read_tolerance(options, tol)))


@macro("ours")
def rfeedback(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N, D] = rfeedback(NG, DG, NH, DH[, sign][, tol])``: G(I − sign·HG)⁻¹; sign is −1.

    >>> N, D = rfeedback(2, ppck([0, 1], 1), 1, 1)
    >>> pdp(N); pdp(D)
    2
    2 + s
    """
    form, G, H, options = read_two(arguments, "loop")
    sign, rtol = _sign(options, tol)
    return form.rational(loops.feedback(G, H, sign, rtol=rtol))


@macro("ours")
def rsens(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[NS, DS, NT, DT] = rsens(NG, DG, NH, DH[, sign][, tol])``: the sensitivity functions.

    S = (I − sign·GH)⁻¹ and T = GH·S; sign is −1 by default.

    >>> NS, DS, NT, DT = rsens(2, ppck([0, 1], 1), 1, 1)
    >>> pdp(NS); pdp(NT); pdp(DT)
    s
    2
    2 + s
    """
    form, G, H, options = read_two(arguments, "loop")
    sign, rtol = _sign(options, tol)
    S, T = loops.sensitivities(G, H, sign, rtol=rtol)
    return *form.rational(S), *form.rational(T)


def _combine(
    by_definition: Callable[..., Rational],
    formula: Callable[[Rational, Rational], Formula],
    options: Sequence[Any],
    tol: float | None,
) -> Callable[[Rational, Rational], Rational]:
    """The operation, by the method that the options choose."""
    (method, points), _, rtol = read_options(options, ("", "def", "int"), ("", *POINTS), tol=tol)
    if method == "def" and points:
        raise ValueError(f"option {points!r} chooses points, which method 'def' does not use")
    if method != "int" and not points:
        return partial(by_definition, rtol=rtol)
    return lambda G, H: rows.entries(
        formula(G, H), points=cast(Points, points or "circle"), rtol=rtol
    )


def _sign(options: Sequence[Any], tol: float | None) -> tuple[float, float | None]:
    """The sign of the feedback, and the tolerance."""
    sign = -1.0
    if options and np.size(options[0]) and not 0 < (first := real_number(options[0], "sign")) < 1:
        sign, options = first, options[1:]
    if abs(sign) != 1:
        raise ValueError(f"sign must be 1 or -1, not {sign:g}")
    return sign, read_tolerance(options, tol)
