"""Two-sided polynomial matrices, with negative powers too. A polynomial is one with offset 0."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polytbx.core.polynomial import arithmetic, layout
from polytbx.core.tolerance import CANCELLATION, check_degree, check_size
from polytbx.core.types import Array, Poly, Rational


class Laurent(NamedTuple):
    """``z**offset * P(z)``."""

    P: Poly
    offset: int = 0


def tighten(T: Laurent) -> Laurent:
    """T with no zero block at either end; zero has offset 0."""
    powers = np.flatnonzero(T.P.any(axis=(1, 2)))
    if not len(powers):
        return Laurent(T.P[:1])
    return Laurent(T.P[powers[0] : powers[-1] + 1], T.offset + int(powers[0]))


def from_power(T: Laurent, lowest: int) -> Poly:
    """The coefficients from the power `lowest` up, which must not be above ``T.offset``."""
    if lowest == T.offset:
        return T.P
    check_degree(T.offset - lowest)
    return np.concatenate([np.zeros((T.offset - lowest, *T.P.shape[1:])), T.P])


def centred(T: Laurent) -> Poly:
    """The coefficients of the powers −n to n, for the least n that takes in all of T."""
    n = max(-T.offset, T.offset + len(T.P) - 1, 0)
    return layout.pad(from_power(T, -n), 2 * n + 1)


def common_offset(matrices: Sequence[Laurent]) -> tuple[list[Poly], int]:
    """The coefficients of all the matrices from one power up, and that power."""
    lowest = min(T.offset for T in matrices)
    return [from_power(T, lowest) for T in matrices], lowest


def mirror(T: Laurent) -> Laurent:
    """``T(1/z)``."""
    return Laurent(T.P[::-1], 1 - len(T.P) - T.offset)


def add(T: Laurent, U: Laurent, *, rtol: float = CANCELLATION) -> Laurent:
    """``T + U``; the entries broadcast."""
    (P, Q), offset = common_offset([T, U])
    return Laurent(arithmetic.add(P, Q, rtol=rtol), offset)


def multiply(T: Laurent, U: Laurent, *, rtol: float = CANCELLATION) -> Laurent:
    """The matrix product ``T U``."""
    return Laurent(arithmetic.multiply(T.P, U.P, rtol=rtol), T.offset + U.offset)


def multiply_entries(T: Laurent, U: Laurent, *, rtol: float = CANCELLATION) -> Laurent:
    """The product entry by entry; the entries broadcast."""
    return Laurent(arithmetic.multiply_entries(T.P, U.P, rtol=rtol), T.offset + U.offset)


def select(T: Laurent, rows: Array, columns: Array) -> Laurent:
    """The submatrix in the given rows and columns."""
    check_size(len(T.P), len(rows), len(columns))
    return Laurent(T.P[:, rows[:, None], columns], T.offset)


def hstack(matrices: Sequence[Laurent]) -> Laurent:
    """``[T1 T2 …]``."""
    parts, offset = common_offset(matrices)
    return Laurent(layout.hstack(parts), offset)


def vstack(matrices: Sequence[Laurent]) -> Laurent:
    """``[T1; T2; …]``."""
    parts, offset = common_offset(matrices)
    return Laurent(layout.vstack(parts), offset)


def evaluate(T: Laurent, points: Array) -> Array:
    """T at each point; the result has shape ``points.shape + (rows, columns)``."""
    return np.asarray(arithmetic.evaluate(T.P, points) * points[..., None, None] ** float(T.offset))


def as_rational(T: Laurent) -> Rational:
    """Each entry over the least power of z that clears its negative powers."""
    P = from_power(T, lowest := min(T.offset, 0))
    spare = np.where(P.any(axis=0), np.minimum(layout.lowest_powers(P), -lowest), -lowest)
    return Rational(
        layout.shift(P, -spare), layout.shift(np.ones_like(P[:1].real), -lowest - spare)
    )


def mirror_entries(G: Rational) -> Rational:
    """``G(1/z)``, with each entry's fraction extended by the least power of z that it needs."""
    num, den = layout.align(G)
    degrees = np.maximum(layout.entry_degrees(num), layout.entry_degrees(den))
    return Rational(layout.reverse(num, degrees), layout.reverse(den, degrees))
