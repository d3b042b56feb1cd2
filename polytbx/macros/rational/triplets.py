"""Interpolation of the user's own points, directions and values."""

from typing import Any

import numpy as np

from polytbx.core.rational.interpolation.directions import fraction_through, polynomial_through
from polytbx.core.sizes import require_sizes
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array
from polytbx.formats.packed import as_constant, pack
from polytbx.macros.convention import macro, whole_number


@macro("ours")
def pinterp(s: Any, a: Any, b: Any, degrees: Any, *, nargout: int = 1) -> Any:
    """``Q = pinterp(s, a, b, degrees)``: the Q with ``Q(s(j))·a(:,j) = b(:,j)`` (Theorem 1).

    `degrees` are those of the columns of Q; one number serves all. ``a = []`` stands for ones. More
    than the ``sum(degrees + 1)`` triplets that are needed must agree. Q is packed.

    >>> pdp(pinterp([0, 1, 2], [], [1, 2, 5], 2))
    1 + s^2
    """
    s, a, b = _triplets(s, a, b)
    return pack(polynomial_through(s, a, b, _degrees(degrees, len(a), "Q")))


@macro("ours")
def ratinterp(
    s: Any, a: Any, b: Any, degrees: Any, P: Any = (), R: Any = (), *, nargout: int = 2
) -> Any:
    """``[WL, VL] = ratinterp(s, a, b, degrees[, P, R])``: H = WL⁻¹VL from triplets (Theorem 2).

    ``H(s(j))·a(:,j) = b(:,j)``, and `degrees` are those of the columns of ``[VL, −WL]``. Its
    coefficients, column by column in ascending powers, times P give R. Unless these constraints fix
    WL by themselves, its leading column coefficients are the identity.

    >>> WL, VL = ratinterp([0, 1], [], [3, 2], [0, 1])
    >>> pdp(WL); pdp(VL)
    2 + s
    6
    """
    s, a, b = _triplets(s, a, b)
    degrees = _degrees(degrees, len(a) + len(b), "[VL, -WL]")
    P, R, count = as_constant(P, "P"), as_constant(R, "R"), sum(degrees) + len(degrees)
    if constrained := bool(P.size or R.size):
        fit = len(P) == count and R.shape == (len(b), P.shape[1])
        require_sizes(fit, f"P must be {count}-by-k and R {len(b)}-by-k", P=P, R=R)
    V, W = fraction_through(s, a, b, degrees, (P, R) if constrained else None)
    return pack(W), pack(V)


def _triplets(s: Any, a: Any, b: Any) -> tuple[Array, Array, Array]:
    s, a, b = as_constant(s, "s"), as_constant(a, "a"), as_constant(b, "b")
    a = a if a.size else np.ones((1, s.size))
    a, b = (M.T if M.shape == (s.size, 1) else M for M in (a, b))
    fit = min(s.shape) == 1 and a.shape[1] == b.shape[1] == s.size
    require_sizes(fit, "a and b need a column for each point in the vector s", s=s, a=a, b=b)
    if not a.any(axis=0).all():
        raise ValueError(f"column {a.any(axis=0).argmin() + 1} of a is zero, which is no direction")
    return s.ravel(), a, b


def _degrees(given: Any, columns: int, owner: str) -> list[int]:
    degrees = [whole_number(d, "each degree") for d in as_constant(given, "degrees").ravel()]
    if len(degrees) not in (1, columns) or min(degrees) < 0:
        raise ValueError(
            f"degrees must be {columns} numbers from 0 up, one for each column of {owner}"
        )
    check_degree(max(degrees))
    return degrees * (columns // len(degrees))
