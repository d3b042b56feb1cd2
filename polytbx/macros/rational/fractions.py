"""A rational matrix, a sum or a product as a fraction of polynomial matrices."""

from collections.abc import Sequence
from typing import Any, cast

from polytbx.core.errors import listed, warn
from polytbx.core.rational.arithmetic import transpose
from polytbx.core.rational.fractions import coprime_left_fraction, left_fraction
from polytbx.core.rational.interpolation.coprime import coprime_fraction
from polytbx.core.rational.interpolation.formula import Formula
from polytbx.core.rational.interpolation.points import Points
from polytbx.core.rational.interpolation.rows import diagonal_fraction
from polytbx.core.rational.interpolation.surplus import with_surplus
from polytbx.formats.operands import Form
from polytbx.macros.convention import macro, read_options
from polytbx.macros.rational.operands import POINTS, read_one, read_two

_SIDES, _COPRIME = ("left", "right"), ("", "coprime")


@macro("paper", differs="The options are ours.")
def rinter(*arguments: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[WL, VL] = rinter(N, D, …)``: the fraction WL⁻¹VL of N./D, by interpolation.

    WL is diagonal: the monic least common denominators of the rows. The options, in any order:

    - ``'right'``: ``[WR, VR]`` with VR·WR⁻¹ instead;
    - ``'coprime'``: least order, with a reduced denominator;
    - the points: ``'circle'`` (default), ``'real'`` or ``'chebyshev'``;
    - a tolerance, within which a factor counts as common.

    >>> WL, VL = rinter([1, 1], ppck([1, 2, 1, 1], 1))  # [1/(1 + s), 1/(2 + s)]
    >>> pdp(WL); pdp(VL)
    2 + 3s + s^2
    2 + s     1 + s
    """
    form, G, options = read_one(arguments)
    return _interpolated(form, Formula.of(G), options, tol)


@macro(
    "paper", differs="The rule for a row whose degree could be lower is inferred from one example."
)
def raddint(*arguments: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[WL, VL] = raddint(NG, DG, NH, DH, …)``: G + H from its values, as `rinter` would give it.

    As in the paper's Example 2, a row has the degree of the least common multiple of its
    denominators as given. Where a cancellation leaves k coefficients free, the k under the leading
    one are 1. That adds spurious roots, of which a warning tells; ``'coprime'`` has none.

    >>> WL, VL = raddint(1, ppck([1, 1], 1), 1, ppck([2, 1], 1))
    >>> pdp(WL); pdp(VL)
    2 + 3s + s^2
    3 + 2s
    """
    form, G, H, options = read_two(arguments, "sum")
    return _interpolated(form, Formula.sum(G, H), options, tol, as_printed=True)


@macro("ours")
def rmulint(*arguments: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[WL, VL] = rmulint(NG, DG, NH, DH, …)``: G·H from its values, as `rinter` would give it.

    >>> WL, VL = rmulint(ppck([0, 2], 1), ppck([1, 1], 1), 1, ppck([2, 1], 1))
    >>> pdp(WL); pdp(VL)
    2 + 3s + s^2
    2s
    """
    form, G, H, options = read_two(arguments, "product")
    return _interpolated(form, Formula.product(G, H), options, tol)


@macro("ours")
def rmfd(*arguments: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[WL, VL] = rmfd(N, D[, 'right'][, 'coprime'][, tol])``: `rinter` by the standard method.

    >>> WL, VL = rmfd([[1], [2]], ppck([1, 1], 1), "right")
    >>> pdp(WL)
    1 + s
    """
    form, G, options = read_one(arguments)
    (side, coprime), _, rtol = read_options(options, _SIDES, _COPRIME, tol=tol)
    method = coprime_left_fraction if coprime else left_fraction
    V, W = method(transpose(G) if side == "right" else G, rtol=rtol)
    return form.polynomials(W, V, by_rows=side == "right")


def _interpolated(
    form: Form,
    formula: Formula,
    options: Sequence[Any],
    tol: float | None,
    as_printed: bool = False,
) -> tuple[Any, ...]:
    (side, coprime, points), _, rtol = read_options(options, _SIDES, _COPRIME, POINTS, tol=tol)
    formula = formula.transpose() if side == "right" else formula
    method = coprime_fraction if coprime else diagonal_fraction
    fraction = method(formula, points=cast(Points, points), rtol=rtol)
    if as_printed and not coprime:
        fraction, roots = with_surplus(fraction, formula, rtol=rtol)
        if roots.size:
            warn(f"raddint adds the spurious roots {listed(roots)}; option 'coprime' avoids them")
    return form.polynomials(fraction.den, fraction.num, by_rows=side == "right")
