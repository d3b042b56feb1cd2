"""Commands that move, pick or rescale the powers of the variable."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.polynomial import layout, two_sided
from polytbx.core.polynomial.arithmetic import rescale
from polytbx.core.polynomial.fractions import mirrored
from polytbx.core.polynomial.magnitudes import evening_factor
from polytbx.core.polynomial.two_sided import Laurent, mirror_entries
from polytbx.core.sizes import require_sizes
from polytbx.core.tolerance import POOR, drop_noise
from polytbx.core.types import Array, Rational, System
from polytbx.formats.operands import in_kind, read_constant, read_object, read_polynomials
from polytbx.formats.packed import is_packed
from polytbx.macros.convention import macro, read_options, real_number
from polytbx.macros.toolbox.operands import (
    from_entries,
    from_powers,
    on_right,
    read_count,
    read_pair,
    read_power_sum,
    read_powers,
    read_variable,
    split_symbol,
    variable_of,
)
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import Fraction, Sided
from polytbx.objects.mixing import Object
from polytbx.objects.model import Model
from polytbx.objects.polynomial import Polynomial, PowerSum, TwoSided, monomial
from polytbx.objects.quotients import compose
from polytbx.objects.state_space import StateSpace
from polytbx.objects.sums import times


@macro("toolbox")
def mono(N: Any, *var: Any, nargout: int = 1) -> Any:
    """``P = mono(N[, var])``: the matrix of the powers v^N(i,j); −Inf gives zero.

    >>> mono([0, 1, 2])
    pol([[1, s, s**2]])
    """
    powers = read_powers(N, "N", zero=0)
    present = ~np.isneginf(N) if np.asarray(N).dtype.kind == "f" and not is_packed(N) else True
    return shift(Polynomial(np.ones((1, *powers.shape)) * present, read_variable(var)), powers)


@macro("toolbox", differs="A negative power of s, p, q or d gives an mdf.")
def shift(P: Any, n: Any = None, *var: Any, nargout: int | None = None) -> Any:
    """``Q = shift(P, n[, var])``: v^n·P, where n may be a matrix.

    ``[P, m] = shift(T)`` gives the `pol` P = z^m·T for the least m.

    >>> shift(1 + s, 2), shift(1 + z, -1) == zi + 1
    (pol(s**2 + s**3), True)
    """
    x, (rest, symbol) = read_object(P, "P"), split_symbol(var)
    read_options(rest)
    if n is None:
        x = convert(x, TwoSided)
        return x.pol, -x.offset
    variable, powers = variable_of(x, symbol), read_powers(n, "n")
    fit = (1, 1) in (x.shape, powers.shape) or x.shape == powers.shape
    require_sizes(fit, "one must be a scalar", P=x, n=powers)
    if not isinstance(x, PowerSum):
        factor = shift(Polynomial(np.ones((1, 1, 1)), variable), powers)
        return convert(times(x, factor), type(x))
    (C, offset), low = x.read(x, variable), int(powers.min(initial=0))
    T = Laurent(layout.shift(C * np.ones(powers.shape), powers - low), offset + low)
    return in_kind(P, from_powers(T, variable, x))


@macro("toolbox", differs="var is taken as the symbol of the result.")
def rev(P: Any, k: Any = None, *var: Any, nargout: int = 1) -> Any:
    """``Q = rev(P[, k[, var]])``: v^k·P(1/v), with k at least the degree; k may be a matrix.

    >>> rev(1 + 2 * s), rev(1 + 2 * s, 2)
    (pol(2 + s), pol(2*s + s**2))
    """
    form, [C] = read_polynomials(P=P)
    given = k is not None and np.size(k)
    degrees = read_powers(k, "k", zero=-1) if given else np.array([[len(C) - 1]])
    fit = degrees.shape in ((1, 1), C.shape[1:], (1, C.shape[2]), (C.shape[1], 1))
    require_sizes(fit, "k needs one number, or one for each entry, row or column", P=C, k=degrees)
    if (degrees < layout.entry_degrees(C)).any():
        raise ValueError("k must not be less than the degree")
    Q = Polynomial(layout.reverse(C, degrees), form.variable)
    return in_kind(P, Q.assigned("var", read_variable(var).symbol) if var else Q)


@macro("toolbox")
def reverse(P: Any, *options: Any, nargout: int | None = None) -> Any:
    """``reverse(P)``: v^n·P(1/v). ``reverse(F)``: F(1/v), but F itself in z^-1 if it is in z.

    ``[N, D] = reverse(P, Q[, 'l'/'r'])`` is the pair for Q⁻¹P, or P·Q⁻¹, at 1/v. A coprime
    fraction stays coprime.

    >>> reverse(1 + 2 * s), reverse(1, 2 + s)
    (pol(2 + s), (pol(s), pol(1 + 2*s)))
    """
    if options:
        (side,) = read_options(options[1:], ("l", "r")).words
        F = on_right(read_pair(P, options[0], side), mirrored)
        packed = P if is_packed(P) else options[0]
        return in_kind(packed, F.num), in_kind(packed, F.den)
    x = read_object(P, "P")
    if isinstance(x, PowerSum):
        return rev(P) if isinstance(x, Polynomial) else x.like(two_sided.mirror(x.data))
    if isinstance(x, Sided):
        y: Object = on_right(x, mirrored)
    else:
        y = from_entries(mirror_entries(x.rational()), x)
    shifts = isinstance(x, Fraction) and x.var in ("z", "z^-1")
    return y.in_variable(x.variable.reciprocal) if shifts else y


@macro("toolbox", differs="A pol in q comes back in d, and one in d in q.")
def mirror(P: Any, *, nargout: int = 1) -> Any:
    """``Q = mirror(P)``: P(−s), or P(1/z), neither transposed nor conjugated.

    >>> mirror(1 + s + s**2), mirror(1 + z) == 1 + zi
    (pol(1 - s + s**2), True)
    """
    x = read_object(P, "P")
    if isinstance(x, Polynomial) and x.variable.discrete:
        return x.in_variable(x.variable.reciprocal)
    return in_kind(P, conjugated(x.H.T))


def conjugated(x: Object) -> Object:
    """x with each coefficient conjugated."""
    if isinstance(x, PowerSum):
        return x.write(x.laurent._replace(P=x.laurent.P.conj()), x.variable)
    if isinstance(x, Fraction):
        return x.like(tuple(P.conj() for P in x.data))
    assert isinstance(x, Model)
    if isinstance(x, StateSpace):
        return x.with_data(System(*map(np.conj, x.data)))
    G = Rational(*map(np.conj, x.without_delays().rational()))
    return x.with_data(from_entries(G, x).data)


@macro("toolbox")
def linvt(P: Any, a: Any, b: Any = 0, *, nargout: int = 1) -> Any:
    """``Q = linvt(P, a[, b])``: P(a·v + b).

    >>> linvt(s**2, 2, 1)
    pol(1 + 4*s + 4*s**2)
    """
    x, slope, constant = read_object(P, "P"), _one_number(a, "a"), _one_number(b, "b")
    y = compose(x, slope * monomial(x.variable) + constant)
    return in_kind(P, y if isinstance(x, TwoSided) else convert(y, type(x), x.variable))


@macro("toolbox")
def scale(P: Any, a: Any = None, *, nargout: int = 1) -> Any:
    """``[Q, a] = scale(P[, a])``: a^n·P(v/a), where n is the degree.

    By default, a gives the lowest and the highest coefficient of Q the same norm.

    >>> scale(16 + s**2, nargout=2)
    (pol(1 + s**2), 0.25)
    """
    form, [C] = read_polynomials(P=P)
    if a is None or not np.size(a):
        a = evening_factor(C)
    if not (factor := _one_number(a, "a")):
        raise ValueError("a must not be zero")
    with np.errstate(over="ignore", invalid="ignore"):  # the new object reports it
        return in_kind(P, Polynomial(rescale(C[::-1], factor)[::-1], form.variable)), factor


@macro("toolbox", differs="The default tolerance is 1e-8, whatever the global one.")
def pzer(P: Any, tol: Any = POOR, *, nargout: int = 1) -> Any:
    """``Q = pzer(P[, tol])``: P without the coefficients below tol, which is absolute.

    >>> pzer(1 + 1e-12 * s)
    pol(1)
    """
    x = read_object(P, "P")
    if not 0 <= (level := real_number(tol, "tol")) < np.inf:
        raise ValueError(f"tol must be finite and not negative, but it is {level:g}")
    level = np.nextafter(level, 0)
    if isinstance(x, Fraction):
        return x.assigned("num", pzer(x.num, tol)).assigned("den", pzer(x.den, tol))
    C, offset = (x := read_power_sum(x, "P")).laurent
    return in_kind(P, x.write(Laurent(drop_noise(C, level), offset), x.variable))


@macro("toolbox")
def evenpart(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``[E, O] = evenpart(P[, 'sqz'])``: the even and the odd powers, P = E + O.

    With ``'sqz'``, P(v) = E(v²) + v·O(v²).

    >>> evenpart(1 + 2 * s + 3 * s**2, "sqz", nargout=2)
    (pol(1 + 3*s), pol(2))
    """
    if not read_options(options, ("", "sqz")).words[0]:
        return _terms(P, lambda k: k % 2 == 0), _terms(P, lambda k: k % 2 == 1)
    x = read_power_sum(P, "P")
    half = x.laurent.offset // 2
    C = layout.pad(two_sided.from_power(x.laurent, 2 * half), 2)
    return tuple(in_kind(P, x.write(Laurent(C[k::2], half), x.variable)) for k in (0, 1))


@macro("toolbox")
def oddpart(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``[O, E] = oddpart(P[, 'sqz'])``: the outputs of `evenpart`, swapped.

    >>> oddpart(1 + 2 * s + 3 * s**2)
    pol(2*s)
    """
    return evenpart(P, *options, nargout=2)[::-1]


@macro("toolbox")
def pos(P: Any, *, nargout: int = 1) -> Any:
    """``pos(P)``: the terms with positive powers of z; a `pol` in a delay has none.

    >>> print(pos(zi + 2 + 3 * z))
    3z
    """
    return _terms(P, lambda k: k > 0)


@macro("toolbox")
def neg(P: Any, *, nargout: int = 1) -> Any:
    """``neg(P)``: the terms with negative powers of z.

    >>> print(neg(zi + 2 + 3 * z))
    z^-1
    """
    return _terms(P, lambda k: k < 0)


@macro("toolbox")
def npos(P: Any, *, nargout: int = 1) -> Any:
    """``npos(P)``: the terms whose powers of z are not positive.

    >>> print(npos(zi + 2 + 3 * z))
    z^-1 + 2
    """
    return _terms(P, lambda k: k <= 0)


@macro("toolbox")
def nneg(P: Any, *, nargout: int = 1) -> Any:
    """``nneg(P)``: the terms whose powers of z are not negative.

    >>> print(nneg(zi + 2 + 3 * z))
    2 + 3z
    """
    return _terms(P, lambda k: k >= 0)


@macro("toolbox", differs="For a discrete pol the identity is B = v^o (L(1/v)ᴴ + R), with o = c.")
def polpart(B: Any, c: Any = None, *, nargout: int = 1) -> Any:
    """``R = polpart(B)``: B = R' + R. ``[L, R] = polpart(T)``: the `tsp` T = L' + R.

    ``[L, R, o] = polpart(B[, c])`` splits a discrete `pol` about the power o = c, by default half
    its degree. L and R share the middle coefficient equally.

    >>> polpart(2 * zi + 6 + 4 * z, nargout=2)
    (pol(3 + 2*z), pol(3 + 4*z))
    """
    x = read_power_sum(B, "B")
    if not x.variable.discrete and c is None and nargout <= 1:
        return in_kind(B, x / 2)
    if not (x.variable.discrete or x.is_constant or is_packed(B)):
        raise ValueError("in continuous time there is only R = polpart(B)")
    C, offset = x.laurent
    centre = read_count(c, "c", (len(C) - 1) // 2 if isinstance(x, Polynomial) else 0)
    low = min(offset, centre)
    C = layout.pad(two_sided.from_power(x.laurent, low), centre - low + 1).copy()
    C[centre - low] /= 2
    halves = layout.transpose(C[centre - low :: -1]).conj(), C[centre - low :]
    L, R = (in_kind(B, Polynomial(half, x.variable)) for half in halves)
    return (L, R, centre) if nargout > 1 else R


def _terms(P: Any, kept: Callable[[Array], Array]) -> Any:
    """The terms of P whose powers of the forward variable are `kept`."""
    x = read_power_sum(P, "P")
    C, offset = x.laurent
    powers = np.arange(offset, offset + len(C))[:, None, None] * (-1 if x.variable.delay else 1)
    return in_kind(P, x.write(Laurent(np.where(kept(powers), C, 0), offset), x.variable))


def _one_number(value: Any, name: str) -> complex:
    if (M := read_constant(value, name)).size != 1:
        raise ValueError(f"{name} must be one number")
    number: complex = M.item()
    return number
