"""The packed format of the Polynomial Toolbox, version 1 (Hušek et al., 1999, footnote 4).

``[P0 P1 … Pn]`` with one more row and column of zeros, n at the top right and NaN at the bottom
right: ``1 + 2s`` is ``[[1, 2, 1], [0, 0, nan]]``.
"""

import cmath
from typing import Any

import numpy as np

from polytbx.core.polynomial.layout import block_row, from_block_row, trim
from polytbx.core.tolerance import MAX_DEGREE
from polytbx.core.types import Array, Poly
from polytbx.objects.vectors import as_matrix as as_matrix


def pack(P: Poly) -> Array:
    """The packed array of P. A zero matrix gets degree 0.

    A matrix with no rows has no place for its degree, which is 0.
    """
    P = trim(P)
    body = block_row(P)
    packed = np.zeros((body.shape[0] + 1, body.shape[1] + 1), np.result_type(P, float))
    packed[:-1, :-1] = body + 0.0  # −0 would be displayed with its sign
    packed[0, -1], packed[-1, -1] = len(P) - 1, np.nan
    return packed


def unpack(value: Any, name: str) -> Poly:
    """The coefficients of a packed or a constant matrix; errors call it `name`."""
    M = as_matrix(value, name)
    if is_packed(M):
        P = from_block_row(M[:-1, :-1], _degree(M, name) + 1)
    elif M.size and np.isnan(M).all():
        raise ValueError(f"{name} is all NaN, which is how a solver says that it found no solution")
    else:
        P = M[None]
        _refuse_lost_corner(M, name)
    if not np.isfinite(P).all():
        power, row, column = np.argwhere(~np.isfinite(P))[0]
        raise ValueError(
            f"{name} has {'a NaN' if np.isnan(P[power, row, column]) else 'an Inf'} coefficient, "
            f"at power {power} of entry ({row + 1},{column + 1})"
        )
    return trim(P).copy()


def is_packed(value: Any) -> bool:
    """Whether `value` claims to be packed, by a NaN in its corner; `unpack` checks the rest."""
    if not isinstance(value, np.ndarray) or value.ndim != 2 or value.dtype.kind not in "fc":
        return False
    if not value.size or not cmath.isnan(value[-1, -1]):
        return False
    return not cmath.isnan(value[-1, 0]) or not np.isnan(value).all()


def as_constant(value: Any, name: str) -> Array:
    """A finite constant matrix, plain or packed with degree 0."""
    P = unpack(value, name)
    if len(P) > 1:
        raise ValueError(f"{name} must be a constant matrix, but it has degree {len(P) - 1}")
    return np.asarray(P[0])


def _degree(M: Array, name: str) -> int:
    """The degree in the border of a packed array, once the border is found sound."""
    for edge, where in ((M[-1, :-1], "last row"), (M[1:-1, -1], "last column")):
        if np.count_nonzero(edge):
            raise ValueError(f"{name} has a damaged border: its {where} holds {edge[edge != 0][0]}")
    if len(M) == 1:
        return 0
    stated, width = M[0, -1], M.shape[1] - 1
    if stated == -np.inf:
        if M[:-1, :-1].any():
            raise ValueError(f"{name} has degree -Inf in its border, but it is not zero")
        return 0
    if stated.imag or not stated.real.is_integer() or stated.real < 0:
        raise ValueError(f"{name} has a damaged border: its degree {stated} is not a whole number")
    degree = int(stated.real)
    if degree > MAX_DEGREE:
        raise ValueError(f"{name} has degree {degree}, over the limit of {MAX_DEGREE:,}")
    if width % (degree + 1):
        raise ValueError(
            f"{name} has degree {degree}, which does not fit its width: "
            f"{width} columns do not make {degree + 1} equal blocks"
        )
    return degree


def _refuse_lost_corner(M: Array, name: str) -> None:
    """A lone NaN in a row of zeros is a border that was flipped, cut or added to."""
    nans = np.argwhere(np.isnan(M))
    if len(nans) == 1 and min(M.shape) > 1 and np.count_nonzero(M[nans[0, 0]]) == 1:
        row, column = nans[0] + 1
        raise ValueError(
            f"{name} has a damaged border: its NaN is at ({row},{column}), not at the bottom right"
        )
