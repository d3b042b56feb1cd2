"""Left fractions D⁻¹N, right fractions N·D⁻¹, and matrices of numerators and denominators."""

from typing import Any

from polytbx.core.polynomial.fractions import left_from_right, right_from_left, transposed
from polytbx.core.rational import arithmetic
from polytbx.core.rational.fractions import coprime_left_fraction, from_left_fraction
from polytbx.formats.operands import read_fraction, read_rationals
from polytbx.macros.convention import macro, read_tolerance


@macro("toolbox")
def lmf2rmf(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[P, Q] = lmf2rmf(N, D[, tol])``: a coprime P·Q⁻¹ = D⁻¹N, with Q column reduced.

    >>> print(*lmf2rmf(s + 1, s**2 - 1), sep=" | ")
    1 | -1 + s
    """
    form, F = read_fraction(N, D, left=True)
    return form.polynomials(*right_from_left(F, rtol=read_tolerance(options, tol)))


@macro("toolbox")
def rmf2lmf(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[P, Q] = rmf2lmf(N, D[, tol])``: a coprime Q⁻¹P = N·D⁻¹, with Q row reduced.

    >>> print(rmf2lmf([[1, 1]], [[s, 0], [0, s + 1]])[1])
    s + s^2
    """
    form, F = read_fraction(N, D, left=False)
    return form.polynomials(*left_from_right(F, rtol=read_tolerance(options, tol)))


@macro("toolbox")
def lmf2rat(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[num, den] = lmf2rat(N, D[, tol])``: the entries of D⁻¹N, in lowest terms.

    >>> print(*lmf2rat([[s, 1]], 2 * s)[1][0, :])
    1 s
    """
    form, F = read_fraction(N, D, left=True)
    return form.polynomials(*from_left_fraction(F, rtol=read_tolerance(options, tol)))


@macro("toolbox")
def rmf2rat(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[num, den] = rmf2rat(N, D[, tol])``: the entries of N·D⁻¹, in lowest terms.

    >>> print(*rmf2rat([[1, 0]], [[s, 1], [0, s]])[1][0, :])
    s s^2
    """
    form, F = read_fraction(N, D, left=False)
    G = from_left_fraction(transposed(F), rtol=read_tolerance(options, tol))
    return form.polynomials(*G, by_rows=True)


@macro("toolbox")
def rat2lmf(*arguments: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = rat2lmf(num, den[, tol])``: a coprime D⁻¹N with these entries, D row reduced.

    >>> print(rat2lmf([[1, 1]], [[s, s + 1]])[1])
    s + s^2
    """
    form, [G], options = read_rationals(arguments, "")
    return form.polynomials(*coprime_left_fraction(G, rtol=read_tolerance(options, tol)))


@macro("toolbox")
def rat2rmf(*arguments: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = rat2rmf(num, den[, tol])``: a coprime N·D⁻¹, with D column reduced.

    >>> print(pdet(rat2rmf([[1, 1]], [[s, s]])[1]).deg)
    1
    """
    form, [G], options = read_rationals(arguments, "")
    F = coprime_left_fraction(arithmetic.transpose(G), rtol=read_tolerance(options, tol))
    return form.polynomials(*F, by_rows=True)
