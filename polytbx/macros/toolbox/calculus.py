"""Values, derivatives, integrals, series and fits."""

from typing import Any

import numpy as np

from polytbx.core.errors import warn
from polytbx.core.polynomial import layout, least_squares
from polytbx.core.polynomial.two_sided import from_power
from polytbx.core.rational import calculus
from polytbx.core.rational.series import expansion, signed_limits
from polytbx.core.sizes import require_sizes, size_text
from polytbx.core.types import Array, Rational
from polytbx.formats.operands import in_kind, read_constant, read_object
from polytbx.formats.packed import is_packed
from polytbx.macros.algebra import lmf2rat, rmf2rat
from polytbx.macros.convention import macro, read_options, read_tolerance
from polytbx.macros.models import mdf
from polytbx.macros.toolbox.operands import (
    from_entries,
    from_powers,
    numbers,
    read_count,
    read_points,
    read_power_sum,
    read_powers,
    split_symbol,
    variable_of,
)
from polytbx.macros.toolbox.powers import shift
from polytbx.objects.conversion import as_polynomial
from polytbx.objects.fraction import EntryFraction, Fraction
from polytbx.objects.mixing import Object, default_variable
from polytbx.objects.polynomial import Polynomial, PowerSum, TwoSided
from polytbx.objects.quotients import compose
from polytbx.objects.struct import Struct
from polytbx.objects.vectors import read_numbers


@macro("toolbox")
def value(F: Any, X: Any, *, nargout: int = 1) -> Any:
    """``Y = value(F, X)``: each entry of F at that of X. Either may be a scalar, and X infinite.

    X holds values of the variable that F is written in. A pole gives Inf.

    >>> value(2 + 3 * s + 4 * s**2, [2, 3]), value((2 * s + 1) / (s + 3), np.inf)
    (array([[24., 47.]]), 2.0)
    """
    x, points = read_object(F, "F"), read_points(X, "X")
    fit = (1, 1) in (x.shape, points.shape) or x.shape == points.shape
    require_sizes(fit, "they must be equal, or one a scalar", F=x, X=points)
    if points.shape == (1, 1):
        return numbers(_values(x, points[0, 0]))
    if x.shape == (1, 1):
        return numbers(_values(x, points)[..., 0, 0])
    values = [_values(x, points[i, j])[i, j] for i, j in np.ndindex(x.shape)]
    return numbers(np.reshape(values, x.shape))


def _values(x: Object, points: Array) -> Array:
    if np.isfinite(points := np.asarray(points)).all() and not isinstance(x, PowerSum):
        return x.values(points)
    return signed_limits(x.rational(), points)


@macro("toolbox")
def mvalue(F: Any, X: Any, *, nargout: int = 1) -> Any:
    """``Y = mvalue(F, X)``: a scalar F at a square matrix X, or any F at a scalar X.

    >>> mvalue(2 + 3 * s + 4 * s**2, [[1, 2], [0, 1]])
    array([[ 9., 22.],
           [ 0.,  9.]])
    """
    x = read_object(F, "F")
    if isinstance(X, int | float | complex | np.ndarray) and np.size(X) == 1:
        return value(x, X)
    Y = compose(x, argument := read_object(X, "X"))
    return numbers(read_constant(Y, "Y")) if argument.is_constant else in_kind(X, Y)


@macro("toolbox")
def deriv(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``Q = deriv(P[, n][, var])``: the n-th derivative, in discrete time by z or by z^-1.

    >>> deriv(1 + s + s**3, 2), deriv(1 / s)
    (pol(6*s), rdf(-1, s**2))
    """
    x, (rest, symbol) = read_object(P, "P"), split_symbol(options)
    order, variable = read_options(rest, degree=None).degree, variable_of(x, symbol)
    order = read_count(order, "n", 1)
    if not isinstance(x, PowerSum):
        return from_entries(calculus.differentiate(x.rational(variable), order), x, variable)
    T = calculus.differentiate_powers(x.read(x, variable), order)
    return in_kind(P, from_powers(T, variable, x))


@macro("toolbox", differs="The form of L is unconfirmed: the logarithm's factors must be whole.")
def integral(P: Any, *var: Any, nargout: int = 1) -> Any:
    """``[B, L] = integral(P[, var])``: the antiderivative B + log L, entry by entry, with B0 = 0.

    L is all ones unless P has a term in 1/var.

    >>> integral(1 + 2 * s), integral(1 + 2 * zi, "z", nargout=2)[1]
    (pol(s + s**2), pol(z**2))
    """
    x, (rest, symbol) = read_power_sum(P, "P"), split_symbol(var)
    read_options(rest)
    variable = variable_of(x, symbol)
    T, factors = calculus.integrate_powers(x.read(x, variable))
    B = in_kind(P, from_powers(T, variable, x))
    if nargout > 1:
        powers = read_powers(factors, f"the coefficient of 1/{variable.symbol}")
        return B, in_kind(P, shift(Polynomial(np.ones((1, 1, 1)), variable), powers))
    if factors.any():
        warn("the integral has a logarithmic term too, which B leaves out")
    return B


@macro("toolbox")
def laurent(F: Any, k: Any = None, *, nargout: int = 1) -> Any:
    """``[Q, R] = laurent(F[, k])``: the series of F at infinity, down to the power −k of s or z.

    Q has the positive powers and R the rest: a `pol` in the delay, or in continuous time the pages
    of an array. One output is the whole series in discrete time, and else Q with R's first page.

    >>> print(laurent(z / (z - 0.5), 2))
    1 + 0.5z^-1 + 0.25z^-2
    """
    x = read_object(F, "F")
    count = read_count(
        k, "k", max(map(len, x.data if isinstance(x, Fraction) else x.rational())) - 1
    )
    if nargout > 1 or not x.variable.discrete:
        return _series(x, count, nargout)
    T = TwoSided.write(expansion(x.rational(x.variable.forward), -count), x.variable.forward)
    if T.offset < 0 < T.deg:
        return T
    delay = x.variable.delay if T.is_constant else T.offset < 0
    return as_polynomial(T, "F", x.variable if x.variable.delay == delay else x.variable.reciprocal)


@macro("toolbox")
def longldiv(N: Any, D: Any, k: Any, *rest: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[Q, R] = longldiv(N, D, k[, tol])``: the series of D⁻¹N, as from `laurent`.

    With one output, Q includes the constant term.

    >>> print(*longldiv(z**2, z - 1, 2), sep=" | ")
    z | 1 + z^-1 + z^-2
    """
    F = mdf(*lmf2rat(N, D, tol=read_tolerance(rest, tol)))
    return _series(F, read_count(k, "k"), nargout, N if is_packed(N) else D)


@macro("toolbox")
def longrdiv(N: Any, D: Any, k: Any, *rest: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[Q, R] = longrdiv(N, D, k[, tol])``: as `longldiv`, for N·D⁻¹.

    >>> longrdiv(1, s + 2, 3)[1].ravel()
    array([ 0.,  1., -2.,  4.])
    """
    F = mdf(*rmf2rat(N, D, tol=read_tolerance(rest, tol)))
    return _series(F, read_count(k, "k"), nargout, N if is_packed(N) else D)


def _series(x: Object, count: int, nargout: int, given: Any = None) -> Any:
    forward = x.variable.forward
    C = layout.pad(from_power(expansion(x.rational(forward), -count), -count), count + 1)
    if nargout <= 1:
        return in_kind(given, Polynomial(C[count:], forward))
    Q = Polynomial(layout.shift(layout.shift(C, -count - 1), 1), forward)
    R = C[count::-1]
    tail = Polynomial(R, forward.reciprocal) if forward.discrete else np.moveaxis(R, 0, -1)
    return in_kind(given, Q), tail


@macro("toolbox", differs="The terms stand in a row, the polynomial part first. F may be complex.")
def partial(F: Any, *options: Any, nargout: int = 1) -> EntryFraction:
    """``V = partial(F[, 'real'/'complex'])``: partial fractions that add up to the scalar F.

    ``'real'`` keeps each pair of complex poles together, over a quadratic.

    >>> print(partial(1 / (s**2 + s)))
    1      -1
    -     -----
    s     1 + s
    """
    x, (kind,) = read_object(F, "F"), read_options(options, ("real", "complex")).words
    if x.shape != (1, 1):
        raise ValueError(f"F must be a scalar, but it is {size_text(x)}")
    G: Rational = x.rational()
    real = kind == "real" and not any(map(np.iscomplexobj, G))
    return EntryFraction(calculus.partial_fractions(G, real=real), x.variable)


@macro("toolbox", differs="The fields of S are ours.")
def polfit(x: Any, Y: Any, n: Any = None, tol: Any = None, *, nargout: int = 1) -> Any:
    """``[P, S] = polfit(x, Y[, n[, tol]])``: the least-squares fit P(x(k)) ≈ Y(:,:,k).

    n is the degree, or one for each entry; by default P interpolates. For a scalar P, Y may be a
    vector. `polyval` takes S to estimate the error.

    >>> print(polfit([0, 1, 2, 3], [1, 2, 5, 10]))
    1 + s^2
    """
    points = read_numbers(x, "x").ravel()
    pages = np.moveaxis(Y, -1, 0) if np.ndim(Y) == 3 else [Y]
    pages = np.ravel(read_numbers(Y, "Y")) if np.ndim(Y) < 3 and len(points) > 1 else pages
    if len(pages) != len(points) or not len(points):
        raise ValueError(f"x has {len(points)} point(s), and Y must have a value for each")
    values = np.array([read_numbers(page, "Y") for page in pages])
    degrees = read_powers(len(points) - 1 if n is None or not np.size(n) else n, "n")
    if degrees.shape not in ((1, 1), values.shape[1:]) or (degrees < 0).any():
        raise ValueError("n must be one degree, or one for each entry, and not negative")
    degrees = np.broadcast_to(degrees, values.shape[1:])
    P, R, residuals = least_squares.fit(points, values, degrees, rtol=read_tolerance([tol], None))
    fields = {"R": R, "n": degrees, "df": len(points) - 1 - degrees, "normr": residuals}
    return Polynomial(P, default_variable()), Struct({k: numbers(M) for k, M in fields.items()})
