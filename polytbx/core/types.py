"""The values that the core passes around."""

from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Poly: TypeAlias = NDArray[Any]
"""Coefficients, float64 or complex128, of shape (degree + 1, rows, columns), ascending.

The zero matrix has one block of zeros. Functions that work entry by entry take any shape after
the first axis, so a scalar polynomial may be a vector.
"""


class Rational(NamedTuple):
    """The matrix with entries ``num[:, i, j] / den[:, i, j]``."""

    num: Poly
    den: Poly


class MatrixFraction(NamedTuple):
    """``den⁻¹ num`` or ``num den⁻¹``; the function that takes or returns it says which."""

    num: Poly
    den: Poly


class System(NamedTuple):
    """The descriptor system ``C (λE − A)⁻¹ B + D``. E is always present."""

    A: Array
    B: Array
    C: Array
    D: Array
    E: Array
