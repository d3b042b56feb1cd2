"""Sums and products of entries, their real and imaginary parts, and tests on them."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.sizes import require_square
from polytbx.formats.operands import find_object, read_constant, read_object
from polytbx.macros.algebra import ldiv
from polytbx.macros.convention import macro, read_tolerance, whole_number
from polytbx.macros.overloads.arrangement import diag
from polytbx.macros.toolbox.operands import by_entries, numbers, read_power_sum
from polytbx.macros.toolbox.operators import at_tolerance, eq
from polytbx.macros.toolbox.powers import conjugated
from polytbx.macros.toolbox.text import DIGITS, entry_strings
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import Fraction
from polytbx.objects.indexing import cuttable, submatrix
from polytbx.objects.mixing import Object, as_object, is_gain, is_operand, undelayed
from polytbx.objects.model import Model
from polytbx.objects.polynomial import PowerSum
from polytbx.objects.state_space import StateSpace
from polytbx.objects.sums import horzcat, mtimes, plus, times


@macro("toolbox")
def sum(P: Any, dim: Any = None, tol: Any = None, *, nargout: int = 1) -> Object:
    """``sum(P[, dim[, tol]])``: the sum of a vector's entries, or those of each column.

    >>> sum(pol([[1, s, s]]))
    pol(1 + 2*s)
    """
    return _folded(plus, 0, read_object(P, "P"), dim, tol)


@macro("toolbox")
def prod(P: Any, dim: Any = None, tol: Any = None, *, nargout: int = 1) -> Object:
    """``prod(P[, dim[, tol]])``: the product of a vector's entries, or those of each column.

    >>> prod(pol([[1 + s, 1 - s]]))
    pol(1 - s**2)
    """
    return _folded(times, 1, read_object(P, "P"), dim, tol)


@macro("toolbox")
def trace(P: Any, tol: Any = None, *, nargout: int = 1) -> Object:
    """``trace(P[, tol])``: the sum of the diagonal.

    >>> trace(pol([[1, 2], [3, s]]))
    pol(1 + s)
    """
    x = read_object(P, "P")
    require_square(x, "P")
    return convert(sum(diag(cuttable(x)), None, tol), type(x))


@macro("ours")
def conv(A: Any, B: Any, *, nargout: int = 1) -> Object:
    """``conv(A, B)``: the product A·B of two polynomials; a numeric operand must be a scalar.

    >>> conv(1 + s, 1 - s)
    pol(1 - s**2)
    """
    return mtimes(*_no_rows(A, B))


@macro("ours")
def deconv(A: Any, B: Any, *, nargout: int = 1) -> Any:
    """``[Q, R] = deconv(A, B)``: `ldiv`, for two polynomials; a numeric operand must be a scalar.

    >>> deconv(s**2 + 3, s + 1, nargout=2)
    (pol(-1 + s), pol(4))
    """
    return ldiv(*_no_rows(A, B))


@macro("toolbox")
def conj(P: Any, *, nargout: int = 1) -> Object:
    """``conj(P)``: P with each coefficient conjugated.

    >>> conj(1j + s) == s - 1j
    True
    """
    return conjugated(read_object(P, "P"))


@macro("toolbox", differs="For a fraction or a model it is (F + conj(F))/2.")
def real(P: Any, *, nargout: int = 1) -> Any:
    """``[Re, Im] = real(P)``: P = Re + i·Im, both with real coefficients.

    >>> real(1j + s, nargout=2)
    (pol(s), pol(1))
    """
    x = read_object(P, "P")
    if isinstance(x, PowerSum):
        C, offset = x.laurent
        return tuple(x.write(Laurent(part, offset), x.variable) for part in (C.real, C.imag))
    if isreal(x):
        return x.copy(), 0 * x
    F = by_entries(x)
    return tuple(convert((F + sign * conj(F)) * c, type(x)) for sign, c in ((1, 0.5), (-1, -0.5j)))


@macro("toolbox")
def imag(P: Any, *, nargout: int = 1) -> Any:
    """``[Im, Re] = imag(P)``: the outputs of `real`, swapped.

    >>> imag(1 + 2j * s)
    pol(2*s)
    """
    return real(P, nargout=2)[::-1]


@macro("toolbox")
def isreal(P: Any, *, nargout: int = 1) -> bool:
    """``isreal(P)``: whether all the coefficients are real.

    >>> isreal((s + 1j) * (s - 1j)), isreal(s + 1j)
    (True, False)
    """
    x = undelayed(read_object(P, "P"))
    parts = x.data if isinstance(x, Fraction | StateSpace) else x.rational()
    return not any(M.imag.any() for M in parts)


@macro("toolbox", differs="An object never holds NaN or Inf, so every flag is true.")
def isfinite(P: Any, *, nargout: int = 1) -> Any:
    """``isfinite(P)``: for each entry, whether its coefficients are finite.

    >>> isfinite(1 + s)
    True
    """
    return numbers(np.ones(read_object(P, "P").shape, bool))


@macro("toolbox", differs="An object never holds Inf, so every flag is false.")
def isinf(P: Any, *, nargout: int = 1) -> Any:
    """``isinf(P)``: for each entry, whether a coefficient is infinite.

    >>> isinf(1 + s)
    False
    """
    return isfinite(P) ^ True


@macro("toolbox", differs="An object never holds NaN: a solver that fails returns a plain NaN.")
def isnan(P: Any, *, nargout: int = 1) -> Any:
    """``isnan(P)``: for each entry, whether a coefficient is NaN.

    >>> isnan(pol([[1, s]]))
    array([[False, False]])
    """
    return isfinite(P) ^ True


@macro("toolbox")
def isequal(A: Any, B: Any, *more: Any, nargout: int = 1) -> bool:
    """``isequal(A, B, …[, 'tol', t])``: whether all have one size and equal entries.

    >>> isequal(s / s, 1), isequal(s, 1.001 * s), isequal(s, 1.001 * s, "tol", 0.01)
    (True, False, True)
    """
    rtol = None
    if len(more) > 1 and isinstance(more[-2], str) and more[-2] == "tol":
        more, rtol = more[:-2], read_tolerance(more[-1:], None)
    if not all(map(_is_finite_matrix, (A, B, *more))):
        return False
    first, *others = (read_object(x, "an operand") for x in (A, B, *more))
    return all(x.shape == first.shape and np.all(eq(first, x, tol=rtol)) for x in others)


@macro("toolbox")
def double(P: Any, *, nargout: int = 1) -> Any:
    """``M = double(P)``: the numbers that a constant P holds.

    >>> double(s + 2 - s)
    2.0
    """
    return numbers(read_constant(P, "P"))


@macro("toolbox", differs=DIGITS)
def char(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``str = char(P[, digits/format/'rat'/'rootc'/'rootr'])``: a string, or a cell of them.

    >>> char(1 / 3 + s**2, 2), char(s**2 - 1, "rootr")
    ('0.33 + s^2', '(s+1)(s-1)')
    """
    return entry_strings(P, options, descending=False)


def _folded(
    combine: Callable[[Any, Any], Object], unit: int, x: Object, dim: Any, tol: Any
) -> Object:
    """The rows of x combined, or along dimension 2 its columns."""
    if dim is None or not np.size(dim):
        x = horzcat(x, np.zeros((0, 1))) if x.shape == (0, 0) else x
        dim = 2 if x.shape[0] == 1 else 1
    if (axis := whole_number(dim, "the dimension")) not in (1, 2):
        raise ValueError(f"the dimension must be 1 or 2, not {axis}")
    matrix = cuttable(x)
    matrix = matrix if axis == 1 else matrix.T
    rows = [submatrix(matrix, i, ...) for i in range(matrix.shape[0])]
    with at_tolerance(read_tolerance([tol], None)):
        total = functools.reduce(combine, rows or [as_object(np.full((1, matrix.shape[1]), unit))])
    return convert(total if axis == 1 else total.T, type(x), x.variable)


def _no_rows(A: Any, B: Any) -> tuple[Object, Object]:
    """Beside a `pol`, a numeric vector could mean a matrix or base MATLAB's coefficients."""
    if any(find_object(x, "an operand") is None and np.size(x) != 1 for x in (A, B)):
        raise TypeError("a pol and a numeric vector do not go together here: convert with mat2pol")
    return read_power_sum(A, "A"), read_power_sum(B, "B")


def _is_finite_matrix(value: Any) -> bool:
    if find_object(value, "an operand") is not None:
        return True
    numeric = is_operand(value) and np.asarray(value).dtype.kind in "biufc"
    return numeric and np.ndim(value) <= 2 and bool(np.isfinite(value).all())


@macro("MATLAB")
def exp(M: Any, *, nargout: int = 1) -> Any:
    """``exp(-tau*s)``, for ``s = tf('s')``: a time delay, entry by entry.

    >>> exp(-2 * tf("s")) / (tf("s") + 1)
    tf([1], [1, 1], IODelay=[[2.0]])
    """
    if is_gain(x := read_object(M, "M")):
        return numbers(np.exp(read_constant(x, "M")))
    if not isinstance(x, Model) or x.Ts:
        raise TypeError("exp takes a continuous model: write s = tf('s') for the delay exp(-tau*s)")
    num, den = x.rational()
    if den[1:].any() or num[2:].any() or (num[1:] * den[0] > 0).any():
        raise ValueError("the exponent must be a − tau·s, with a delay tau that is not negative")
    gain = convert(as_object(np.exp(num[0] / den[0])), type(x))
    return gain.assigned("IODelay", np.abs(num[1:].sum(axis=0) / den[0]))
