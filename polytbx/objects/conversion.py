"""An object as one of another class, and fractions from their parts."""

from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np

from polytbx.core.errors import SingularError
from polytbx.core.polynomial import layout, two_sided
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.rational.arithmetic import lowest_terms
from polytbx.core.sizes import size_text
from polytbx.core.tolerance import POOR
from polytbx.core.types import Poly
from polytbx.objects.base import operation
from polytbx.objects.fraction import EntryFraction, Fraction, LeftFraction, ScalarFraction
from polytbx.objects.labels import without_states
from polytbx.objects.mixing import Object, mix
from polytbx.objects.model import Model
from polytbx.objects.polynomial import Polynomial, PowerSum, TwoSided
from polytbx.objects.sums import require_same_size
from polytbx.objects.variable import Variable

Kind = TypeVar("Kind", bound=Object)


def convert(x: Object, kind: type[Kind], variable: Variable | None = None) -> Kind:
    """x as an object of the class `kind`. A constant takes `variable`, if that is given.

    From model to model the delays and the names are kept.
    """
    if variable and x.is_constant and not isinstance(x, TwoSided):
        x = x.in_variable(variable)
    if type(x) is kind:
        return x.copy()
    if issubclass(kind, PowerSum):
        as_sum = as_polynomial if kind is Polynomial else as_two_sided
        return cast(Kind, as_sum(x, f"this {x.kind}"))
    if issubclass(kind, Model) and isinstance(x, Model):
        model = kind.write(kind.read(x.without_delays(), x.variable), x.variable)
        labels = without_states(x.labels)
        return cast(Kind, replace(cast(Model[Any], model), labels=labels, user=x.user))
    variable = x.variable.forward if issubclass(kind, Model) else x.variable
    return cast(Kind, kind.write(kind.read(x, variable), variable))


def in_symbol(F: Fraction, variable: Variable) -> Fraction:
    """F in another variable: the same matrix if that is the reciprocal, and otherwise renamed."""
    if F.variable.discrete and F.variable.reciprocal.symbol == variable.symbol:
        return F.write_result(F.rational(variable), F.variable.reciprocal)
    return cast(Fraction, F.assigned("var", variable.symbol))


def as_polynomial(x: Object, name: str, variable: Variable | None = None) -> Polynomial:
    """x as a ``pol``; errors call it `name`.

    In discrete time, negative powers alone make a polynomial in the reciprocal variable. A
    `variable` chooses between the two for a ``tsp`` or a fraction, and renames that of a ``pol``.
    """
    if variable and variable.discrete and x.variable.discrete:
        variable = variable._replace(period=x.h)
    if isinstance(x, Polynomial):
        return x.in_variable(variable or x.variable)
    T = _laurent(x, name)
    forms = [(T, x.variable)]
    if x.variable.discrete:
        forms.append((two_sided.mirror(T), x.variable.reciprocal))
        forms = [form for form in forms if not variable or form[1].delay == variable.delay]
    for powers, own in forms:
        if powers.offset >= 0:
            return Polynomial.write(powers, variable or own)
    raise ValueError(f"{name} is not a polynomial: it has negative powers of {forms[0][1].symbol}")


def as_number(x: Object) -> complex:
    """The number that a constant scalar is."""
    P = as_polynomial(x, f"this {x.kind}").data
    if P.size != 1:
        raise TypeError(f"only a constant 1-by-1 {x.kind} is a number")
    return cast(complex, P.item())


def as_two_sided(x: Object, name: str) -> TwoSided:
    """x as a ``tsp``; errors call it `name`."""
    if not (x.variable.discrete or x.is_constant):
        raise ValueError(f"{name} is in {x.var}, but a tsp is in discrete time")
    return TwoSided.write(_laurent(x, name), x.variable)


def _laurent(x: Object, name: str) -> Laurent:
    """x as a sum of powers. A quotient divides out if it does so within the tolerance of ``==``."""
    if isinstance(x, PowerSum):
        return x.laurent
    G = x.rational()
    for rtol in (0.0, None, POOR):
        num, den = G if rtol == 0 else lowest_terms(G, rtol=rtol)
        if (np.count_nonzero(den, axis=0) == 1).all():
            powers = layout.entry_degrees(den)
            top = int(powers.max(initial=0))
            P = layout.shift(num / layout.leading_entries(den), top - powers)
            return two_sided.tighten(Laurent(P, -top))
    raise ValueError(f"{name} is not a polynomial: its denominator does not divide out")


def fraction(kind: type[Fraction], numerator: Any, denominator: Any) -> Fraction:
    """The fraction of this class with these parts, once they are checked.

    Polynomials are kept as they are, and a scalar stands for a multiple of the identity, or for a
    matrix of equal entries in an ``mdf``. In z and z^-1, the numerator chooses the variable.
    """
    both = mix(numerator, denominator)
    N, D = both.objects
    if kind is ScalarFraction and D.shape != (1, 1):
        raise ValueError(f"the denominator of an sdf is a scalar, not {size_text(D)}")
    if not issubclass(both.result, PowerSum):
        if kind is LeftFraction:
            return convert(operation("mldivide")(D, N), kind)
        return convert(operation("rdivide" if kind is EntryFraction else "mrdivide")(N, D), kind)
    (num, den), _ = two_sided.common_offset(both.read())
    if kind is EntryFraction:
        ones = np.ones(require_same_size(N, D, "./"))
        num, den = num * ones, den * ones
        if not den.any(axis=0).all():
            raise SingularError("division by zero: an entry of the denominator is zero")
    else:
        if D.shape[0] != D.shape[1]:
            raise ValueError(f"a denominator must be square, not {size_text(D)}")
        if D.shape == (1, 1) and not den.any():
            raise SingularError("division by zero")
        if D.shape != (1, 1):
            require_nonsingular(den, "the denominator")
        if kind is not ScalarFraction:
            num, den = _conforming(num, den, N.shape[kind is not LeftFraction])
    return kind((num, den), both.variable)


def _conforming(num: Poly, den: Poly, extent: int) -> tuple[Poly, Poly]:
    """The parts, a scalar as a multiple of I; `extent` is the side of num that den meets."""
    if den.shape[1] == 1:
        return num, den * np.eye(extent)
    if num.shape[1:] == (1, 1):
        return num * np.eye(den.shape[1]), den
    if extent != den.shape[1]:
        sizes = f"the numerator is {size_text(num)}, the denominator {size_text(den)}"
        raise ValueError(f"sizes do not match: {sizes}")
    return num, den
