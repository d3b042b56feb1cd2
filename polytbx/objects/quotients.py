"""Quotients, inverses, powers and compositions, of any mix of objects and numbers."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.errors import SingularError
from polytbx.core.polynomial import layout, two_sided
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.rational.fractions import nonsingular_adjugate
from polytbx.core.sizes import size_text
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array, Poly, Rational
from polytbx.objects.conversion import convert, fraction
from polytbx.objects.fraction import (
    EntryFraction,
    LeftFraction,
    RightFraction,
    ScalarFraction,
    Sided,
)
from polytbx.objects.indexing import submatrix
from polytbx.objects.mixing import Object, as_object, mix
from polytbx.objects.polynomial import Polynomial, PowerSum, TwoSided
from polytbx.objects.sums import horzcat, mtimes, plus, require_same_size, times, vertcat


def inverse(matrix: Any) -> Object:
    """``inv(A)``. That of a polynomial matrix is an ``sdf``, over the monic determinant."""
    A = as_object(matrix)
    if A.shape[0] != A.shape[1]:
        raise ValueError(f"only a square matrix has an inverse, and this is {size_text(A)}")
    if not A.shape[0]:
        return A.copy()
    if not isinstance(A, PowerSum):
        return A.inverse()
    P, offset = A.laurent
    if A.shape == (1, 1):
        _require_no_zero(P)
    if A.is_constant:
        require_nonsingular(P, "the matrix")
        return A.write(Laurent(np.linalg.inv(P)), A.variable)
    num, den = (layout.identity(1), P) if P[0].size == 1 else nonsingular_adjugate(P, "the matrix")
    num, den = num / den[-1], den / den[-1]
    if isinstance(A, TwoSided) and not den[:-1].any():
        return A.like(Laurent(num, 1 - len(den) - offset))
    parts, _ = two_sided.common_offset([Laurent(num), Laurent(den, offset)])
    return ScalarFraction(tuple(parts), A.variable)


def mrdivide(A: Any, B: Any) -> Object:
    """``A / B``. Polynomials make an ``rdf`` just as they are, unless B is constant."""
    both = mix(A, B)
    num, den = both.objects
    if not issubclass(both.result, PowerSum):
        return mtimes(num, inverse(convert(den, both.result, both.variable)))
    if den.is_constant:
        return rdivide(A, B) if den.shape == (1, 1) else mtimes(A, inverse(den))
    return fraction(RightFraction, num, den)


def mldivide(A: Any, B: Any) -> Object:
    """``A \\ B``. Polynomials make an ``ldf`` just as they are, unless A is constant."""
    both = mix(A, B)
    den, num = both.objects
    if not issubclass(both.result, PowerSum):
        return mtimes(inverse(convert(den, both.result, both.variable)), num)
    if den.is_constant:
        return rdivide(B, A) if den.shape == (1, 1) else mtimes(inverse(den), B)
    return fraction(LeftFraction, num, den)


def rdivide(A: Any, B: Any) -> Object:
    """``A ./ B``. Polynomials make an ``mdf`` just as they are, unless B is constant."""
    both = mix(A, B)
    num, den = both.objects
    require_same_size(num, den, "./")
    if not issubclass(both.result, PowerSum):
        G = den.rational(both.variable)
        _require_no_zero(G.num)
        reciprocals = EntryFraction(Rational(G.den, G.num), both.variable)
        return times(num, convert(reciprocals, both.result, both.variable))
    if not den.is_constant:
        return fraction(EntryFraction, num, den)
    top, bottom = both.read()
    _require_no_zero(bottom.P)
    with np.errstate(over="ignore"):  # the new object reports it
        return both.write(top._replace(P=top.P / bottom.P + 0.0))


def ldivide(A: Any, B: Any) -> Object:
    """``A .\\ B``."""
    return rdivide(B, A)


def _require_no_zero(P: Poly) -> None:
    if not P.any(axis=0).all():
        raise SingularError("division by zero")


def mpower(A: Any, exponent: Any) -> Object:
    """``A ^ exponent``, for a whole number. Negative powers of z and z^-1 stay polynomials."""
    exponents, A = _exponents(exponent), as_object(A)
    if exponents.shape != (1, 1):
        raise ValueError("the exponent of ^ must be a scalar")
    if A.shape[0] != A.shape[1]:
        raise ValueError(f"a matrix power needs a square matrix, not a {size_text(A)} one")
    if (count := int(exponents.item())) < 0:
        A = _other_shift(A) if _is_shift(A) else inverse(A)
    return _repeated(mtimes, A, abs(count), np.eye(A.shape[0]))


def _is_shift(A: Object) -> bool:
    scalar = isinstance(A, Polynomial) and A.shape == (1, 1) and A.var in ("z", "z^-1")
    return scalar and A.data[-1].item() == 1 and not A.data[:-1].any()


def _other_shift(A: Object) -> Object:
    return A.in_variable(A.variable.reciprocal)


def power(A: Any, exponent: Any) -> Object:
    """``A .^ exponent``, for whole numbers."""
    exponents, A = _exponents(exponent), as_object(A)
    rows, columns = require_same_size(A, as_object(exponents), ".^")
    if not rows * columns:
        return times(A, exponents)
    if exponents.size == 1:
        count = int(exponents.item())
        return _repeated(times, rdivide(1, A) if count < 0 else A, abs(count), np.ones(A.shape))
    exponents = np.broadcast_to(exponents, (rows, columns))

    def entry(i: int, j: int) -> Object:
        return power(A if A.shape == (1, 1) else submatrix(A, i, j), exponents[i, j])

    return vertcat(*(horzcat(*(entry(i, j) for j in range(columns))) for i in range(rows)))


def _exponents(exponent: Any) -> Array:
    given = as_object(exponent)
    if not isinstance(given, Polynomial) or not given.is_constant:
        raise TypeError(f"an exponent must be a number, not a {given.kind}")
    if given.data.imag.any() or (given.data % 1).any():
        raise ValueError("an exponent must be a whole number")
    return np.asarray(given.data[0])


def _repeated(product: Callable[[Any, Any], Object], A: Object, count: int, unit: Array) -> Object:
    """The product of `count` copies of A, by repeated squaring."""
    if not A.is_constant:
        check_degree(count)
    if not count:
        return convert(Polynomial(unit[None], A.variable), type(A))
    result = A.copy()
    for bit in f"{count:b}"[1:]:
        result = product(result, result)
        if bit == "1":
            result = product(result, A)
    return result


def compose(F: Object, X: Any) -> Object:
    """``F(X)``: a scalar F at a square matrix X, or any F at a scalar X."""
    X = as_object(X)
    if X.shape[0] != X.shape[1] or (1, 1) not in (F.shape, X.shape):
        raise ValueError(
            f"a {size_text(F)} matrix cannot be taken at a {size_text(X)} one: "
            "one must be a scalar, and the argument square"
        )
    if isinstance(F, PowerSum):
        P, offset = F.laurent
        return mtimes(_horner(P, X), mpower(X, offset)) if offset else _horner(P, X)
    if X.shape == (1, 1) and isinstance(F, Sided | ScalarFraction):
        return fraction(type(F), *(_horner(P, X) for P in F.data))
    num, den = (_horner(layout.trim(P), X) for P in F.rational())
    return rdivide(num, den) if X.shape == (1, 1) else mrdivide(num, den)


def _horner(P: Poly, X: Object) -> Object:
    identity = np.eye(X.shape[0])
    value: Object = Polynomial(np.kron(P[-1], identity)[None], X.variable)
    for coefficient in P[-2::-1]:
        value = plus(mtimes(value, X), np.kron(coefficient, identity))
    return value
