"""What polytbx raises and warns of, beyond ``ValueError`` and ``TypeError`` for bad input."""

import os
import sys
import warnings

from numpy.linalg import LinAlgError

from polytbx.core.types import Array

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep
_MOST_LISTED = 12


class NoSolutionError(LinAlgError):
    """The problem is well formed, but nothing solves it."""


class SingularError(LinAlgError):
    """A matrix or a pencil lacks the rank that the operation needs."""


class PolytbxWarning(UserWarning):
    """A result is delivered, with something that its user should know."""


class AccuracyWarning(PolytbxWarning):
    """A result satisfies its defining equation only poorly."""


def out_of_range(what: str = "the coefficients") -> OverflowError:
    """The error for numbers that have overflowed, or underflowed to zero."""
    return OverflowError(f"{what} exceed the range of floating-point numbers")


def warn(message: str, category: type[Warning] = PolytbxWarning) -> None:
    """Issue a warning that points at the first caller outside polytbx."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def listed(points: Array) -> str:
    """For a message: the first few points, to five digits."""

    def text(z: complex) -> str:
        real, imag = (part if abs(part) > 1e-6 * abs(z) else 0.0 for part in (z.real, z.imag))
        return f"{real:.5g}{imag:+.5g}i" if imag else f"{real:.5g}"

    more = f" and {len(points) - _MOST_LISTED} more" if len(points) > _MOST_LISTED else ""
    return ", ".join(map(text, points[:_MOST_LISTED])) + more
