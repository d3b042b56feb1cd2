"""What the general commands share in reading an operand of any class and in giving results back."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polytbx.core.polynomial import two_sided
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.sizes import size_text
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array, MatrixFraction, Poly, Rational
from polytbx.formats.operands import find_object, read_fraction, read_object, read_polynomials
from polytbx.formats.packed import as_constant, as_matrix, is_packed, pack
from polytbx.macros.convention import read_options, whole_number
from polytbx.objects.conversion import as_polynomial, as_two_sided, convert, fraction
from polytbx.objects.fraction import EntryFraction, Fraction, LeftFraction, RightFraction, Sided
from polytbx.objects.mixing import Object, default_variable
from polytbx.objects.polynomial import Polynomial, PowerSum, TwoSided
from polytbx.objects.variable import SYMBOLS, VARIABLE_NAMES, Variable, variable_named


def read_power_sum(value: Any, name: str) -> PowerSum[Any]:
    """A ``pol`` or a ``tsp``; any other operand must equal one."""
    x = read_object(value, name)
    if isinstance(x, PowerSum):
        return x
    try:
        return as_polynomial(x, name)
    except ValueError:
        if not x.variable.discrete:
            raise
        return as_two_sided(x, name)


def read_scalar(value: Any, name: str) -> Poly:
    """A scalar polynomial, as a vector of coefficients."""
    _, [P] = read_polynomials(**{name: value})
    if P.shape[1:] != (1, 1):
        raise ValueError(f"{name} must be a scalar polynomial, but it is {size_text(P)}")
    return P[:, 0, 0]


def read_count(value: Any, name: str, default: int | None = None) -> int:
    """A whole number from 0 up to the limit on degrees; ``[]`` stands for the `default`."""
    if default is not None and (value is None or not np.size(value)):
        return default
    if (count := whole_number(value, name)) < 0:
        raise ValueError(f"{name} must not be negative, but it is {count}")
    check_degree(count)
    return count


def read_powers(value: Any, name: str, *, zero: int | None = None) -> Array:
    """A matrix of whole numbers. If `zero` is given, −Inf is allowed and read as that."""
    if zero is not None and np.asarray(value).dtype.kind == "f":
        value = np.where(np.isneginf(value), zero, value)
    powers = as_constant(value, name)
    if np.iscomplexobj(powers) or (powers % 1).any():
        raise ValueError(f"{name} must hold whole numbers")
    check_degree(int(np.abs(powers).max(initial=0)))
    return powers.astype(int)


def read_points(value: Any, name: str) -> Array:
    """A matrix of numbers, which may be infinite."""
    if find_object(value, name) is not None or is_packed(value):
        value = as_constant(pack(read_polynomials(**{name: value})[1][0]), name)
    points = np.atleast_2d(value)
    if points.dtype.kind not in "biufc" or points.ndim > 2:
        raise TypeError(f"{name} must be a numeric matrix")
    return points.astype(np.result_type(points, float))


def split_symbol(options: Sequence[Any]) -> tuple[list[Any], str]:
    """The other options, and the symbol that one names: as a string, or as ``z`` or ``zi``."""
    words = [x.var if isinstance(x, Polynomial) and not x.is_constant else x for x in options]
    named = [isinstance(x, str) and x in VARIABLE_NAMES for x in words]
    symbols = [variable_named(x).symbol for x, is_one in zip(words, named, strict=True) if is_one]
    (symbol,) = read_options(symbols, ("", *SYMBOLS)).words
    return [x for x, is_one in zip(words, named, strict=True) if not is_one], symbol


def read_variable(options: Sequence[Any]) -> Variable:
    """The variable that the only option names, or else the global one."""
    rest, symbol = split_symbol(options)
    read_options(rest)
    return variable_named(symbol) if symbol else default_variable()


def variable_of(x: Object, symbol: str) -> Variable:
    """The variable that `symbol` names: that of x or its reciprocal, or any for a constant."""
    own = x.variable
    if symbol in ("", own.symbol):
        return own
    if own.discrete and symbol == own.reciprocal.symbol:
        return own.reciprocal
    if not x.is_constant:
        raise ValueError(f"a {x.kind} in {x.var} is no function of {symbol}")
    return variable_named(symbol)


def is_pair(arguments: Sequence[Any]) -> bool:
    """Whether the arguments begin with two polynomial matrices, and not with one and a number."""
    if len(arguments) < 2 or isinstance(arguments[1], str | None):
        return False
    D = arguments[1]
    if find_object(D, "D") is not None:
        return True
    return (M := as_matrix(D, "D")).size > 1 or bool((np.abs(M) >= 1).all())


def read_pair(N: Any, D: Any, side: str) -> Fraction:
    """``D⁻¹N``, or ``N D⁻¹`` if `side` is 'r'."""
    form, F = read_fraction(N, D, left=side != "r")
    kind = RightFraction if side == "r" else LeftFraction
    return fraction(kind, *(Polynomial(P, form.variable) for P in F))


def by_entries(x: Object) -> EntryFraction:
    """x as an ``mdf``, the class in which each entry stands alone."""
    return convert(x, EntryFraction)


def one_sided(x: Object) -> MatrixFraction:
    """A numerator and a denominator with the zeros and the poles of x.

    They are its own if it is a scalar, an ``ldf`` or an ``rdf``, and otherwise coprime.
    """
    return MatrixFraction(*(x if isinstance(x, Sided) else convert(x, LeftFraction)).data)


def on_right(F: Fraction, change: Callable[[MatrixFraction], MatrixFraction]) -> Fraction:
    """An ``ldf`` or an ``rdf`` after a `change` that is written for right fractions."""
    if isinstance(F, LeftFraction):
        return on_right(F.T, change).T
    return F.like(change(F.data))


def from_entries(G: Rational, like: Object, variable: Variable | None = None) -> Object:
    """The object of the class of `like` with these entries, which are functions of `variable`."""
    if variable and variable.delay != like.variable.delay:
        G = two_sided.mirror_entries(G)
    F = EntryFraction.write_result(G, like.variable)
    return convert(F, type(like)).inheriting([like])


def from_powers(T: Laurent, variable: Variable, like: PowerSum[Any]) -> Object:
    """T, a function of `variable`, in the class and the variable of `like` if they can hold it.

    Otherwise it is a ``tsp``, or an ``mdf`` where there is no such class.
    """
    own = variable if like.is_constant and isinstance(like, Polynomial) else like.variable
    T = two_sided.tighten(T if own.delay == variable.delay else two_sided.mirror(T))
    check_degree(max(abs(T.offset), T.offset + len(T.P) - 1))
    if T.offset >= 0 and isinstance(like, Polynomial):
        return Polynomial.write(T, own)
    if own.symbol in ("z", "z^-1"):
        return TwoSided.write(T, own)
    return EntryFraction(two_sided.as_rational(T), own)


def numbers(M: Array) -> Any:
    """An array as MATLAB has it: real if it can be, and a Python scalar if it is 1-by-1."""
    M = M.real if np.iscomplexobj(M) and not M.imag.any() else M
    return M.item() if M.size == 1 else np.array(M, float if M.dtype.kind in "iu" else None)


def degrees_out(D: Array) -> Any:
    """Degrees as `numbers`; a single finite one is an ``int``, as ``P.deg`` is."""
    return int(D.item()) if D.size == 1 and np.isfinite(D).all() else numbers(D)
