"""An object as one of another class."""

from polytbx.core.polynomial import two_sided
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.objects.mixing import Object
from polytbx.objects.polynomial import Polynomial, PowerSum, TwoSided
from polytbx.objects.variable import Variable


def as_polynomial(x: Object, name: str, variable: Variable | None = None) -> Polynomial:
    """x as a ``pol``; errors call it `name`.

    In discrete time, negative powers alone make a polynomial in the reciprocal variable. A
    `variable` chooses between the two for a ``tsp`` or a fraction, and renames that of a ``pol``.
    """
    if variable and variable.discrete and x.variable.discrete:
        variable = variable._replace(period=x.h)
    if isinstance(x, Polynomial):
        return x.in_variable(variable) if variable else x
    T = _laurent(x, name)
    forms = [(T, x.variable)]
    if x.variable.discrete:
        forms.append((two_sided.mirror(T), x.variable.reciprocal))
        forms = [form for form in forms if not variable or form[1].delay == variable.delay]
    for powers, own in forms:
        if powers.offset >= 0:
            return Polynomial.write(powers, variable or own)
    raise ValueError(f"{name} is not a polynomial: it has negative powers of {forms[0][1].symbol}")


def as_two_sided(x: Object, name: str) -> TwoSided:
    """x as a ``tsp``; errors call it `name`."""
    if not (x.variable.discrete or x.is_constant):
        raise ValueError(f"{name} is in {x.var}, but a tsp is in discrete time")
    return TwoSided.write(_laurent(x, name), x.variable)


def _laurent(x: Object, name: str) -> Laurent:
    assert isinstance(x, PowerSum)
    return x.laurent
