"""Every decision that something is zero, or that an answer is poor, follows a rule written here."""

import math

import numpy as np

from polytbx.core.errors import AccuracyWarning, out_of_range, warn
from polytbx.core.types import Array

EPS = float(np.finfo(float).eps)

CANCELLATION = 1e-13
"""A sum below this fraction of its terms is taken for an exact cancellation."""

PILED_UP = 1e-10
"""The same for terms that a chain of earlier steps has computed."""

POOR = 1e-8
"""A relative residual above this, half the digits, earns an `AccuracyWarning`."""

MAX_DEGREE = 10_000
"""The highest degree of any operand or result."""


MAX_ELEMENTS = 2**28
"""Two gibibytes of doubles."""

GOLDEN = (5**0.5 - 1) / 2
"""The number that fractions approximate worst: no tidy data have a root at its multiples."""


def rounding_level(size: int, rtol: float | None = None) -> float:
    """The relative error that a stable computation on `size` terms may leave, or else `rtol`."""
    return 8 * max(size, 1) * EPS if rtol is None else rtol


def data_error(values: Array, rtol: float | None = None) -> float:
    """The relative error to allow for in `values`: `rtol`, or else that of earlier sums.

    Numbers that all end in 12 zero bits, as integers do, have not been through such sums. They
    count as exact, to the precision of a compensated residual.
    """
    if rtol is not None:
        return max(rtol, EPS)
    parts = np.frexp([values.real, values.imag] if np.iscomplexobj(values) else values)[0] * 2.0**41
    return EPS**1.5 if (parts == np.round(parts)).all() else CANCELLATION


def numerical_rank(
    singular_values: Array, size: int, *, scale: float | None = None, rtol: float | None = None
) -> int:
    """Count the singular values above ``rounding_level(size, rtol) * scale``.

    `size` is the larger dimension of the matrix. `scale` is the norm of the data that it came
    from: by default its own largest singular value.
    """
    if scale is None:
        scale = float(singular_values.max(initial=0))
    return int(np.count_nonzero(singular_values > rounding_level(size, rtol) * scale))


def drop_noise(values: Array, error_bound: Array | float) -> Array:
    """Zero each value that does not exceed its own error bound, real and imaginary parts apart.

    A result whose imaginary parts all vanish comes back real.
    """
    if not np.isfinite(error_bound).all():
        raise out_of_range()
    real = np.where(np.abs(values.real) <= error_bound, 0.0, values.real)
    if not np.iscomplexobj(values):
        return real
    imag = np.where(np.abs(values.imag) <= error_bound, 0.0, values.imag)
    return real + 1j * imag if imag.any() else real


def check_residual(residual: float, what: str) -> None:
    """Warn, with the figure, if the relative `residual` of the result called `what` is poor."""
    if not residual <= POOR:
        warn(f"{what} is inaccurate: its relative residual is {residual:.1e}", AccuracyWarning)


def check_degree(degree: int) -> None:
    """Refuse a degree that no computation here could finish with."""
    if degree > MAX_DEGREE:
        raise ValueError(f"degree {degree} is over the limit of {MAX_DEGREE:,}")


def check_size(*shape: int) -> None:
    """Refuse an array of this shape, before it is made, if it would exhaust the memory."""
    if (count := math.prod(map(int, shape))) > MAX_ELEMENTS:
        raise ValueError(f"an array of {count:,} elements is over the limit of {MAX_ELEMENTS:,}")


def fresh_points(count: int, radius: float = 1.0) -> Array:
    """Points near a circle that are no roots of unity, for checking a result or probing a rank.

    Their angles advance by the golden ratio, so they are spread out and the same in every run.
    """
    turns = np.arange(1, count + 1) * GOLDEN % 1
    return np.asarray(radius * 2 ** (turns - 0.5) * np.exp(2j * np.pi * (turns + 0.05)))
