"""The constructors of the four classes of fractions."""

from collections.abc import Sequence
from typing import Any

from polytbx.core.descriptor.conversion.realization import transfer
from polytbx.formats.operands import read_constant, read_object
from polytbx.macros.convention import as_number, macro, read_tolerance
from polytbx.macros.models.constructor import constructs, split_variable
from polytbx.objects.conversion import convert, fraction, in_symbol
from polytbx.objects.fraction import (
    EntryFraction,
    Fraction,
    LeftFraction,
    RightFraction,
    ScalarFraction,
)
from polytbx.objects.mixing import default_variable
from polytbx.objects.model import Model
from polytbx.objects.settings import settings
from polytbx.objects.state_space import checked_system
from polytbx.objects.variable import Variable, variable_named

_COPRIME = "Sums and products are always coprime."


@constructs(LeftFraction)
@macro("toolbox", differs=_COPRIME)
def ldf(*arguments: Any, nargout: int = 1) -> Fraction:
    """``F = ldf(D, N)``: the left fraction ``D⁻¹N``, with the denominator first.

    ``ldf(G)`` converts. ``ldf(A, B, C[, D[, E]][, 'tol'][, var])`` is ``C (vE − A)⁻¹ B + D``.

    Examples
    --------
    >>> print(ldf([[s, 1], [0, s]], [[1], [2]]))
    s     1   \\   1
    0     s       2
    """
    return _fraction(LeftFraction, arguments)


@constructs(RightFraction)
@macro("toolbox", differs=_COPRIME)
def rdf(*arguments: Any, nargout: int = 1) -> Fraction:
    """``F = rdf(N, D)``: the right fraction ``N D⁻¹``, which ``N / D`` makes too.

    For the other call forms see `ldf`.

    Examples
    --------
    >>> rdf(1 + s, 2 + s)
    rdf(1 + s, 2 + s)
    >>> rdf(-2, 1, 3) == 3 / (2 + s)
    True
    """
    return _fraction(RightFraction, arguments)


@constructs(EntryFraction)
@macro("toolbox", differs=_COPRIME)
def mdf(*arguments: Any, nargout: int = 1) -> Fraction:
    """``F = mdf(N, D)``: each entry of N over that of D. For the other call forms see `ldf`.

    Examples
    --------
    >>> print(mdf([1, s], [1 + s, 2 + s]))
      1         s
    -----     -----
    1 + s     2 + s
    """
    return _fraction(EntryFraction, arguments)


@constructs(ScalarFraction)
@macro("toolbox", differs=_COPRIME)
def sdf(*arguments: Any, nargout: int = 1) -> Fraction:
    """``F = sdf(N, d)``: a matrix over one polynomial. For the other call forms see `ldf`.

    Examples
    --------
    >>> sdf(mdf([1, 1], [s, 1 + s]))
    sdf([[1 + s, s]], s + s**2)
    """
    return _fraction(ScalarFraction, arguments)


def _fraction(kind: type[Fraction], arguments: tuple[Any, ...]) -> Fraction:
    operands, variable = split_variable(arguments)
    if len(operands) > 2:
        return _from_system(kind, operands, variable or default_variable())
    if len(operands) == 2:
        names = "DN" if kind is LeftFraction else "ND"
        parts = dict(zip(names, map(read_object, operands, names), strict=True))
        F = fraction(kind, parts["N"], parts["D"])
    else:
        F = convert(given := read_object(operands[0] if operands else [], "F"), kind)
        if isinstance(given, Model) and not variable:
            symbols = {"s": settings.continuous_symbol, "z": settings.discrete_symbol}
            variable = variable_named(symbols.get(given.var, given.var))
    return in_symbol(F, variable) if variable else F


def _from_system(kind: type[Fraction], operands: Sequence[Any], variable: Variable) -> Fraction:
    tol = None
    if isinstance(operands[-1], str):
        operands, tol = operands[:-1], read_tolerance([as_number(operands[-1])], None)
    if not 3 <= len(operands) <= 5:
        raise TypeError(f"expected A, B, C and perhaps D and E, not {len(operands)} matrices")
    matrices = dict(zip("ABCDE", operands, strict=False))
    # As `abcd` gives it, D may be a polynomial.
    D = read_object(matrices.pop("D", []), "D")
    constants = {name: read_constant(M, name) for name, M in matrices.items()}
    system = checked_system(**constants, D=read_constant(D, "D") if D.is_constant else [])
    G = in_symbol(EntryFraction(transfer(system, rtol=tol), variable.forward), variable)
    F = kind.write_result(G.rational(), variable)
    return F if D.is_constant else convert(F + D.in_variable(variable.forward), kind)
