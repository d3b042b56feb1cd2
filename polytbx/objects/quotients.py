"""Quotients, inverses and powers, of any mix of objects and numbers."""

from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array
from polytbx.objects.base import size_text
from polytbx.objects.mixing import Object, as_object
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.sums import mtimes, times


def mrdivide(A: Any, B: Any) -> Object:
    """``A / B``."""
    return times(A, 1 / B)


def mpower(A: Any, exponent: Any) -> Object:
    """``A ^ exponent``, for a whole number."""
    A, exponents = as_object(A), _exponents(exponent)
    if exponents.shape != (1, 1):
        raise ValueError("the exponent of ^ must be a scalar")
    if A.shape[0] != A.shape[1]:
        raise ValueError(f"a matrix power needs a square matrix, not a {size_text(A)} one")
    return _repeated(mtimes, A, int(exponents.item()), np.eye(A.shape[0]))


def power(A: Any, exponent: Any) -> Object:
    """``A .^ exponent``, for whole numbers."""
    A = as_object(A)
    return _repeated(times, A, int(_exponents(exponent).item()), np.ones(A.shape))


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
        return A.write(A.read(Polynomial(unit[None], A.variable), A.variable), A.variable)
    result = A
    for bit in f"{count:b}"[1:]:
        result = product(result, result)
        if bit == "1":
            result = product(result, A)
    return result
