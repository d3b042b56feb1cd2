"""The inverse of a rational or a polynomial matrix (Lin, Yang and Hsieh, 1996)."""

from typing import Any

from polytbx.core.rational.arithmetic import from_polynomial
from polytbx.core.rational.inversion import invert
from polytbx.core.rational.lin import invert_by_realization
from polytbx.core.types import Rational
from polytbx.formats.operands import Form, find_object, read_polynomials, read_rationals
from polytbx.macros.convention import macro, read_options
from polytbx.objects.polynomial import Polynomial


@macro("paper", differs="The paper gives no call form. By default the inverse is interpolated.")
def invratm(*arguments: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[W, v] = invratm(N, d[, method][, tol])``: the inverse of N/d as W/v, v monic and least.

    ``invratm(N, D)`` has a denominator for each entry, and ``invratm(P)`` takes a polynomial
    matrix, a fraction or a model. A singular or non-square matrix raises a `LinAlgError` that
    gives its rank. The methods:

    - ``'int'``, the default and the most accurate: evaluation and interpolation.
    - ``'ss'``: the paper's Algorithm 2.3, through a minimal realization.
    - ``'diag'``: the same through the diagonal realization, which needs simple poles.

    A number right after N is d, never a tolerance: write ``invratm(P, 'int', tol)``.

    >>> W, v = invratm([[s + 1, 1], [0, s + 1]], s)
    >>> print(W[0, 0], W[0, 1], v, sep=" | ")
    s + s^2 | -s | 1 + 2s + s^2
    """
    form, G, options = _read(arguments)
    (method,), _, rtol = read_options(options, ("int", "ss", "diag"), tol=tol)
    if method == "int":
        W, v = invert(G, rtol=rtol)
    else:
        W, v = invert_by_realization(G, diagonal=method == "diag", rtol=rtol)
    return form.never_plain().polynomials(W, v)


def _read(arguments: tuple[Any, ...]) -> tuple[Form, Rational, tuple[Any, ...]]:
    alone = len(arguments) == 1 or (len(arguments) > 1 and isinstance(arguments[1], str))
    if alone and isinstance(find_object(arguments[0], "P"), Polynomial | None):
        form, [P] = read_polynomials(P=arguments[0])
        return form, from_polynomial(P), arguments[1:]
    form, [G], options = read_rationals(arguments, "")
    return form, G, options
