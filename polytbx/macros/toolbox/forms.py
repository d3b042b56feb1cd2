"""Fractions in lowest terms and in normal form; reduced and factored matrices."""

from dataclasses import replace
from typing import Any, TypeGuard

import numpy as np

from polytbx.core.descriptor.algebra import keep_states
from polytbx.core.descriptor.pencils.staircase import controllability_staircase
from polytbx.core.polynomial import layout, products
from polytbx.core.polynomial.equations.extraction import reduce_diagonally
from polytbx.core.polynomial.equations.symmetric import hermitian_part
from polytbx.core.polynomial.fractions import left_from_right, mirrored, right_from_left
from polytbx.core.polynomial.reduction import unimodular_inverse
from polytbx.core.polynomial.roots import zero_count
from polytbx.core.rational.arithmetic import lowest_terms
from polytbx.core.rational.fractions import cancel_scalar
from polytbx.core.rational.normal_forms import echelon_fraction, monic_fraction
from polytbx.core.types import MatrixFraction, Rational
from polytbx.formats.operands import in_kind, read_constant, read_object, read_square
from polytbx.macros.algebra import ss2rmf
from polytbx.macros.convention import macro, read_tolerance, row
from polytbx.macros.models import minreal
from polytbx.macros.toolbox.operands import by_entries, on_right, read_powers
from polytbx.objects.fraction import Fraction, LeftFraction, ScalarFraction, Sided
from polytbx.objects.mixing import Object
from polytbx.objects.model import Model
from polytbx.objects.polynomial import Polynomial, PowerSum
from polytbx.objects.state_space import StateSpace, checked_system, explicit_system
from polytbx.objects.variable import Z as FORWARD

_ROUNDING = "By default, only factors that are common to rounding level count."


@macro("toolbox", differs=_ROUNDING)
def coprime(F: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``G = coprime(F[, tol])``: F without the factors common to its numerator and denominator.

    >>> coprime((s**2 - 1) / (s**2 + 3 * s + 2))
    rdf(-1 + s, 2 + s)
    """
    x, rtol = read_object(F, "F"), read_tolerance(options, tol)
    if not isinstance(x, Fraction):
        return minreal(x, rtol) if isinstance(x, Model) else in_kind(F, x.copy())
    if not iscoprime(x, tol=rtol):
        x = replace(_cancelled(x, rtol), user=x.user)
    return x.assigned("c", "cop")


@macro("toolbox", differs=_ROUNDING)
def iscoprime(F: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = iscoprime(F[, tol])``: whether the numerator and the denominator share no factor.

    >>> iscoprime(s / (s + 1)), iscoprime(s / (s**2 + s))
    (True, False)
    """
    x, rtol = read_object(F, "F"), read_tolerance(options, tol)
    if isinstance(x, StateSpace):
        return len(minreal(x, rtol).data.A) == len(x.data.A)
    if isinstance(x, PowerSum) or 0 in x.shape:
        return True
    if isinstance(x, ScalarFraction):
        return len(cancel_scalar(x.data, rtol=rtol).den) == len(x.data.den)
    if isinstance(x, Sided) and x.shape != (1, 1):
        left = x if isinstance(x, LeftFraction) else x.T
        return not zero_count(layout.hstack(left.data), rtol=rtol)
    G = x.rational()
    before, after = (layout.entry_degrees(H.den) for H in (G, lowest_terms(G, rtol=rtol)))
    return np.array_equal(before, after)


@macro("toolbox")
def reduce(F: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``G = reduce(F[, tol])``: F with its denominator in echelon form, or monic if it is scalar.

    An `ldf` goes by rows and an `rdf` by columns. In a delay, it is the trailing coefficients that
    are normalized. The result is unique if F is coprime.

    >>> reduce(4 / (2 * s + 6))
    rdf(2, 3 + s)
    """
    x, rtol = read_object(F, "F"), read_tolerance(options, tol)

    def change(parts: MatrixFraction) -> MatrixFraction:
        if x.variable.delay:
            return mirrored(echelon_fraction(mirrored(parts), rtol=rtol))
        return echelon_fraction(parts, rtol=rtol)

    G = on_right(x, change) if _has_matrix_denominator(x) else _monic(x)
    return G.assigned("r", "red") if isinstance(G, Fraction) else in_kind(F, G)


@macro("toolbox")
def smreduce(F: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``G = smreduce(F[, tol])``: F with I as the leading coefficient of its denominator.

    In a delay it is the trailing one. If that coefficient is singular, G is F.

    >>> smreduce(ldf([[2 * s, 0], [1, 4 * s]], [[2], [4]])).num
    pol([[1], [1]])
    """
    x, rtol = read_object(F, "F"), read_tolerance(options, tol)
    if not _has_matrix_denominator(x):
        return in_kind(F, _monic(x))
    power = int(x.data.den.any(axis=(1, 2)).argmax()) if x.variable.delay else -1
    return on_right(x, lambda parts: monic_fraction(parts, power, rtol=rtol))


@macro("toolbox")
def diagred(Z: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[R, U, Ui] = diagred(Z[, tol])``: a diagonally reduced R = U'·Z·U, with U unimodular.

    Z is para-Hermitian, nonsingular and in continuous time.

    >>> diagred([[1, s], [-s, 1 - s**2]]).deg
    0
    """
    form, C = read_square(Z)
    if form.variable.discrete and len(C) > 1:
        raise ValueError("Z must be in continuous time")
    rtol = read_tolerance(options, tol)
    R, _, factor = reduce_diagonally(hermitian_part(C, False), rtol=rtol)
    return form.polynomials(R, unimodular_inverse(factor, rtol=rtol), factor)


@macro("toolbox")
def otrowred(A: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[B, U] = otrowred(A[, tol])``: B = U·A with B{0} nonsingular and upper triangular.

    A is nonsingular and in z, and U is in z^-1 with U'·U = I.

    >>> B, U = otrowred(2 * z + z**2, nargout=2)
    >>> print(B, U, sep=" | ")
    2 + z | z^-1
    """
    form, C = read_square(A)
    if form.objects and not form.variable.discrete and len(C) > 1:
        raise ValueError("A must be in discrete time")
    variable = form.variable if form.variable.discrete else FORWARD
    B, U = products.reflect_origin(C, rtol=read_tolerance(options, tol))
    return in_kind(A, Polynomial(B, variable)), in_kind(A, Polynomial(U, variable.reciprocal))


@macro("toolbox")
def fact(A: Any, z: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``R = fact(A, z[, tol])``: the right factor in A = L·R whose zeros are those in z.

    R has least degree, and is row and column reduced. z lists a zero as often as R is to have it.

    >>> print(fact((s + 1) ** 2 * (s + 2), [-1, -2]))
    2 + 3s + s^2
    """
    form, C = read_square(A)
    zeros, rtol = read_constant(z, "z").ravel(), read_tolerance(options, tol)
    return replace(form, objects=True).polynomial(products.right_factor(C, zeros, rtol=rtol))


@macro("toolbox")
def bhf(*arguments: Any, tol: float | None = None, nargout: int = 4) -> Any:
    """``[F, G, H, sizes] = bhf(A, B, C[, tol])``: the controllable part, in block Hessenberg form.

    G is zero below its first block. ``bhf(M[, tol])`` realizes a strictly proper fraction.

    >>> F, G, H, sizes = bhf([[-1, 0], [0, -2]], [[1], [0]], [1, 1])
    >>> F, sizes
    (array([[-1.]]), array([[1.]]))
    """
    if not arguments:
        raise TypeError("A is missing: expected A, B and C, or a fraction")
    count = 3 if len(arguments) > 2 else 1
    if count == 1:
        system = explicit_system(read_object(arguments[0], "M"))
    else:
        system = checked_system(*map(read_constant, arguments[:3], "ABC"))
    if system.D.any():
        raise ValueError("M must be strictly proper")
    stairs = controllability_staircase(system, rtol=read_tolerance(arguments[count:], tol))
    return *keep_states(stairs.system, slice(sum(stairs.sizes)))[:3], row(stairs.sizes)


@macro("toolbox", differs="The result is coprime even if the realization is not minimal.")
def bhf2rmf(
    F: Any, G: Any, H: Any, sizes: Any, *options: Any, tol: float | None = None, nargout: int = 2
) -> Any:
    """``[N, D] = bhf2rmf(F, G, H, sizes[, tol])``: a coprime N·D⁻¹ from the outputs of `bhf`.

    >>> print(*bhf2rmf(*bhf(2 / (s + 1))), sep=" | ")
    2 | 1 + s
    """
    if read_powers(sizes, "sizes").sum() != (order := len(read_constant(F, "F"))):
        raise ValueError(f"the sizes must add up to the order of F, which is {order}")
    return ss2rmf(F, G, H, [], *options, tol=tol)


def _has_matrix_denominator(x: Object) -> TypeGuard[Fraction]:
    return isinstance(x, Sided) and x.den.shape[0] > 1


def _monic(x: Object) -> Object:
    """x with the leading coefficients of scalar denominators 1; in a delay, the trailing ones."""
    if isinstance(x, PowerSum):
        return x.copy()
    F = x if isinstance(x, Fraction) else by_entries(x)
    pivots = layout.leading_entries(F.data.den[::-1] if x.variable.delay else F.data.den)
    return F.like(tuple(P / pivots + 0.0 for P in F.data)) if pivots.size else F


def _cancelled(F: Fraction, rtol: float | None) -> Object:
    if isinstance(F, ScalarFraction):
        return _monic(F.like(cancel_scalar(F.data, rtol=rtol)))
    if isinstance(F, Sided) and F.shape != (1, 1):
        return on_right(F, lambda G: right_from_left(left_from_right(G, rtol=rtol), rtol=rtol))
    return F.write_result(lowest_terms(Rational(*F.data), rtol=rtol), F.variable)
