"""Between polynomials and fractions, and the rows, cells and models of base MATLAB."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor.conversion.fractions import coprime_right_fraction
from polytbx.core.polynomial import layout
from polytbx.core.polynomial.fractions import mirrored, transposed
from polytbx.core.polynomial.layout import gather
from polytbx.core.sizes import size_text
from polytbx.core.types import Array
from polytbx.formats.operands import in_kind, read_object, read_polynomials
from polytbx.macros.algebra import lmf2rat, rat2lmf, rat2rmf, rmf2rat
from polytbx.macros.convention import macro, read_options, read_tolerance
from polytbx.macros.toolbox.operands import (
    by_entries,
    numbers,
    read_power_sum,
    read_variable,
    split_symbol,
)
from polytbx.objects.conversion import as_polynomial, convert
from polytbx.objects.fraction import EntryFraction, Fraction
from polytbx.objects.mixing import Object, default_variable
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.settings import settings
from polytbx.objects.state_space import StateSpace
from polytbx.objects.transfer import TransferFunction, ZeroPoleGain
from polytbx.objects.variable import S, Variable, variable_named
from polytbx.objects.vectors import cell_of, read_numbers, read_vectors

_FORWARD = "A fraction in a delay is given in powers of z."


@macro("toolbox")
def declass(P: Any, *, nargout: int = 1) -> Any:
    """``[A, cls] = declass(P)``: P in the lowest class that can hold it, and that class's name.

    >>> declass((s**2 + s) / s, nargout=2), declass(s - s + 2, nargout=2)
    ((pol(1 + s), 'pol'), (2.0, 'double'))
    """
    x = read_object(P, "P")
    try:
        x = read_power_sum(x, "P")
        x = as_polynomial(x, "P")
    except ValueError:
        return x.copy(), x.kind
    return (numbers(x.data[0]), "double") if x.is_constant else (x, x.kind)


@macro("toolbox")
def defract(F: Any, *, nargout: int = 1) -> Any:
    """``[Q, cls] = defract(F)``: the numerator if the denominator is the identity, or else F.

    >>> defract(rdf(1 + s, 1)), defract(s / s)
    (pol(1 + s), rdf(s, s))
    """
    x = read_object(F, "F")
    if isinstance(x, Fraction):
        unit = np.ones(x.shape) if isinstance(x, EntryFraction) else np.eye(x.den.shape[0])
        x = x.num if np.array_equal(x.data.den, unit[None]) else x
    return x.copy(), x.kind


@macro("toolbox")
def mat2pol(M: Any, *var: Any, nargout: int = 1) -> Polynomial:
    """``P = mat2pol(M[, var])``: from a row in descending powers, or from a cell array of rows.

    A numeric matrix is a column of polynomials, one in each row.

    >>> mat2pol([1, 3, 2])
    pol(2 + 3*s + s**2)
    """
    return _from_rows(M, -1, read_variable(var))


@macro("toolbox")
def dsp2pol(M: Any, *var: Any, nargout: int = 1) -> Polynomial:
    """``P = dsp2pol(M[, var])``: as `mat2pol`, from ascending powers.

    >>> dsp2pol([1, 3, 2], "zi") == 1 + 3 * zi + 2 * zi**2
    True
    """
    return _from_rows(M, 1, read_variable(var))


@macro("toolbox")
def pol2mat(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``M = pol2mat(P[, 'leg'])``: a row in descending powers, or for a matrix a cell of them.

    With ``'leg'``, a column of polynomials gives a numeric matrix with one in each row.

    >>> pol2mat(2 + 3 * s + s**2)
    array([[1., 3., 2.]])
    """
    return _to_rows(P, -1, options)


@macro("toolbox")
def pol2dsp(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``M = pol2dsp(P[, 'leg'])``: as `pol2mat`, in ascending powers.

    >>> pol2dsp([[1], [2 + s]], "leg")
    array([[1., 0.],
           [2., 1.]])
    """
    return _to_rows(P, 1, options)


@macro("toolbox")
def root2pol(Z: Any, *options: Any, nargout: int = 1) -> Polynomial:
    """``P = root2pol(Z[, K][, var])``: entries with the roots Z{i,j} and the gains K, or ones.

    >>> root2pol([-1, -2], 3)
    pol(6 + 9*s + 3*s**2)
    """
    numeric = bool(options) and not isinstance(options[0], str | Polynomial)
    gains, var = (options[0], options[1:]) if numeric else (1, options)
    G = ZeroPoleGain.from_parts([Z, [], gains if np.size(gains) else 1], S)
    return Polynomial(G.rational().num, read_variable(var))


@macro("toolbox")
def pol2root(P: Any, *, nargout: int = 2) -> Any:
    """``[Z, K] = pol2root(P)``: a cell with the roots of each entry, and the leading coefficients.

    >>> Z, K = pol2root(6 + 3 * s)
    >>> Z[0, 0], K
    (array([[-2.]]), 3.0)
    """
    G = convert(Polynomial(read_polynomials(P=P)[1][0]), ZeroPoleGain)
    return G.Z, numbers(G.K)


@macro("toolbox", differs=_FORWARD)
def lmf2tf(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[num, den] = lmf2tf(N, D[, tol])``: the entries of D⁻¹N, as cells of descending rows.

    >>> [cell[0, 0] for cell in lmf2tf(2, 2 * s + 4)]
    [array([[1.]]), array([[1., 2.]])]
    """
    return _cells(_entries(lmf2rat(N, D, *options, tol=tol)))


@macro("toolbox", differs=_FORWARD)
def rmf2tf(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[num, den] = rmf2tf(N, D[, tol])``: as `lmf2tf`, for N·D⁻¹.

    >>> tf(*rmf2tf(s, s + 2))
    tf([1, 0], [1, 2])
    """
    return _cells(_entries(rmf2rat(N, D, *options, tol=tol)))


@macro("toolbox", differs=_FORWARD)
def lmf2zpk(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 3) -> Any:
    """``[Z, P, K] = lmf2zpk(N, D[, tol])``: cells of the zeros and poles of D⁻¹N's entries; gains.

    >>> zpk(*lmf2zpk(2 * s + 2, s + 3)) == zpk(-1, -3, 2)
    True
    """
    G = convert(_entries(lmf2rat(N, D, *options, tol=tol)), ZeroPoleGain)
    return G.Z, G.P, numbers(G.K)


@macro("toolbox", differs=_FORWARD)
def rmf2zpk(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 3) -> Any:
    """``[Z, P, K] = rmf2zpk(N, D[, tol])``: as `lmf2zpk`, for N·D⁻¹.

    >>> rmf2zpk(2 * s + 2, s + 3)[2]
    2.0
    """
    G = convert(_entries(rmf2rat(N, D, *options, tol=tol)), ZeroPoleGain)
    return G.Z, G.P, numbers(G.K)


@macro("toolbox")
def tf2lmf(num: Any, den: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = tf2lmf(num, den[, var][, tol])``: a coprime D⁻¹N, from `tf`'s arguments.

    >>> tf2lmf([1, 1], [1, 3, 2])
    (pol(1), pol(2 + s))
    """
    return _coprime_pair(TransferFunction.from_parts([num, den], S), True, options, tol)


@macro("toolbox")
def tf2rmf(num: Any, den: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = tf2rmf(num, den[, var][, tol])``: as `tf2lmf`, for N·D⁻¹.

    >>> tf2rmf(1, [1, -0.5], "z")[1]
    pol(-0.5 + z)
    """
    return _coprime_pair(TransferFunction.from_parts([num, den], S), False, options, tol)


@macro("toolbox")
def zpk2lmf(Z: Any, P: Any, K: Any, *rest: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = zpk2lmf(Z, P, K[, var][, tol])``: a coprime D⁻¹N, from `zpk`'s arguments.

    >>> zpk2lmf([], [-1, -2], 3)
    (pol(3), pol(2 + 3*s + s**2))
    """
    return _coprime_pair(ZeroPoleGain.from_parts([Z, P, K], S), True, rest, tol)


@macro("toolbox")
def zpk2rmf(Z: Any, P: Any, K: Any, *rest: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = zpk2rmf(Z, P, K[, var][, tol])``: as `zpk2lmf`, for N·D⁻¹.

    >>> zpk2rmf(-1, -2, 1)
    (pol(1 + s), pol(2 + s))
    """
    return _coprime_pair(ZeroPoleGain.from_parts([Z, P, K], S), False, rest, tol)


@macro("toolbox")
def lti2lmf(sys: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = lti2lmf(sys[, var][, tol])``: a coprime D⁻¹N from a model, D row reduced.

    >>> lti2lmf(ss(-2, 1, 3, 0))
    (pol(3), pol(2 + s))
    """
    return _from_model(sys, True, options, tol)


@macro("toolbox")
def lti2rmf(sys: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = lti2rmf(sys[, var][, tol])``: a coprime N·D⁻¹, D column reduced.

    >>> lti2rmf(tf(1, [1, -0.5], 0.1))[1]
    pol(-0.5 + z).sampled(0.1)
    """
    return _from_model(sys, False, options, tol)


def _from_rows(M: Any, step: int, variable: Variable) -> Polynomial:
    try:
        rows = read_numbers(M, "M")
        cell = cell_of((len(rows), min(rows.shape[1], 1)), lambda i, _: rows[i])
    except (TypeError, ValueError):
        cell = read_vectors(M, "M")
    return Polynomial(
        gather([layout.pad(row[::step], 1) for row in cell.flat], cell.shape), variable
    )


def _to_rows(P: Any, step: int, options: Sequence[Any]) -> Any:
    _, [C] = read_polynomials(P=P)
    if not read_options(options, ("", "leg")).words[0] and C.shape[1:] != (1, 1):
        return _cell_of_rows(C, step)
    if C.shape[2] != 1:
        raise ValueError(f"'leg' needs a column of polynomials, but P is {size_text(C)}")
    return numbers(C[::step, :, 0].T)


def _cell_of_rows(P: Array, step: int) -> Array:
    return cell_of(P.shape[1:], lambda i, j: layout.trim(P[:, i, j])[None, ::step].copy())


def _entries(parts: tuple[Any, Any]) -> EntryFraction:
    """The matrix with these numerators and denominators, in s or z."""
    form, G = read_polynomials(N=parts[0], D=parts[1])
    forward = form.variable.forward
    return EntryFraction(EntryFraction(tuple(G), form.variable).rational(forward), forward)


def _cells(F: EntryFraction) -> tuple[Array, Array]:
    num, den = (_cell_of_rows(P / layout.leading_entries(F.data.den), -1) for P in F.data)
    return num, den


def _from_model(sys: Any, left: bool, options: Sequence[Any], tol: float | None) -> Any:
    G = read_object(sys, "sys")
    usual = settings.discrete_symbol if G.variable.discrete else settings.continuous_symbol
    rest, symbol = split_symbol(options)
    if variable_named(symbol or usual).discrete != G.variable.discrete and not G.is_constant:
        raise ValueError(f"a model in {G.var} is no function of {symbol}")
    return tuple(in_kind(sys, P) for P in _coprime_pair(G, left, [*rest, symbol or usual], tol))


def _coprime_pair(G: Object, left: bool, options: Sequence[Any], tol: float | None) -> Any:
    """N and D in the variable that an option names, or the global one. G is taken as forward."""
    rest, symbol = split_symbol(options)
    variable, rtol = variable_named(symbol or default_variable().symbol), read_tolerance(rest, tol)
    variable = variable._replace(period=G.h) if G.h and variable.discrete else variable
    if not isinstance(G, StateSpace):
        F = EntryFraction.write_result(by_entries(G).rational(variable), variable)
        return (rat2lmf if left else rat2rmf)(F, tol=rtol)
    pair = coprime_right_fraction((G.T if left else G).explicit(), rtol=rtol)
    pair = mirrored(pair) if variable.delay else pair
    return tuple(Polynomial(P, variable) for P in (transposed(pair) if left else pair))
