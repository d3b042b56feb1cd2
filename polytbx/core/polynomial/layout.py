"""Degrees, leading coefficients and rearrangements: all that needs no arithmetic.

The degree of zero is −1 throughout the core.
"""

from collections.abc import Sequence

import numpy as np

from polytbx.core.tolerance import check_size
from polytbx.core.types import Array, Poly


def entry_degrees(P: Poly) -> Array:
    """The degree of each entry."""
    powers = np.arange(1, len(P) + 1).reshape(-1, *[1] * (P.ndim - 1))
    return np.asarray(((P != 0) * powers).max(axis=0) - 1)


def row_degrees(P: Poly) -> Array:
    """The highest degree in each row."""
    return np.asarray(entry_degrees(P).max(axis=1, initial=-1))


def column_degrees(P: Poly) -> Array:
    """The highest degree in each column."""
    return np.asarray(entry_degrees(P).max(axis=0, initial=-1))


def degree(P: Poly) -> int:
    """The highest degree of any entry."""
    k = len(P) - 1
    while k >= 0 and not np.count_nonzero(P[k]):
        k -= 1
    return k


def lowest_powers(P: Poly) -> Array:
    """The lowest power in each entry, which counts its roots at 0; 0 for a zero entry."""
    return np.asarray((P != 0).argmax(axis=0))


def coefficients_at(P: Poly, powers: Array) -> Array:
    """The coefficient of each entry at its own power, zero beyond P. `powers` broadcasts."""
    powers = np.broadcast_to(powers, P.shape[1:])
    found = np.take_along_axis(P, np.clip(powers, 0, len(P) - 1)[None], axis=0)[0]
    return np.where((powers >= 0) & (powers < len(P)), found, 0)


def leading_entries(P: Poly) -> Array:
    """The leading coefficient of each entry."""
    return coefficients_at(P, entry_degrees(P))


def leading_columns(P: Poly) -> Array:
    """The coefficients at the column degrees: of full column rank if P is column reduced."""
    return coefficients_at(P, column_degrees(P))


def below_degrees(P: Poly, degrees: Array) -> Array:
    """The coefficients of each column j at the powers below ``degrees[j]``, side by side."""
    columns, powers = np.nonzero(np.arange(len(P)) < degrees[:, None])
    return P[powers, :, columns].T


def trim(P: Poly) -> Poly:
    """P without leading blocks that are exactly zero."""
    return P[: max(degree(P), 0) + 1]


def pad(P: Poly, length: int) -> Poly:
    """P with zero blocks appended, up to `length` blocks."""
    if len(P) >= length:
        return P
    check_size(length, *P.shape[1:])
    return np.concatenate([P, np.zeros((length - len(P), *P.shape[1:]), P.dtype)])


def align(matrices: Sequence[Poly]) -> list[Poly]:
    """The matrices, padded to one number of blocks."""
    length = max(map(len, matrices))
    return [pad(P, length) for P in matrices]


def shift(P: Poly, powers: Array | int) -> Poly:
    """Each entry times ``s**power``; terms that would get a negative power are dropped."""
    powers = np.broadcast_to(powers, P.shape[1:])
    length = max(len(P) + int(powers.max(initial=-len(P))), 1)
    check_size(length, powers.size)
    source = np.arange(length).reshape(-1, *[1] * powers.ndim) - powers
    found = np.take_along_axis(P, np.clip(source, 0, len(P) - 1), axis=0)
    return trim(np.where((source >= 0) & (source < len(P)), found, 0))


def reverse(P: Poly, degrees: Array) -> Poly:
    """Each entry as ``s**degree * P(1/s)``; `degrees` broadcasts."""
    return shift(P[::-1], degrees + 1 - len(P))


def identity(n: int) -> Poly:
    """The n-by-n identity, of degree 0."""
    return np.eye(n)[None]


def diagonal(entries: Poly) -> Poly:
    """The diagonal matrix of `entries`, which has shape (degree + 1, n)."""
    return np.asarray(entries[:, :, None] * np.eye(entries.shape[1]) + 0.0)


def gather(entries: list[Poly], shape: tuple[int, ...]) -> Poly:
    """A polynomial matrix from its entries, given row after row."""
    kind = np.result_type(float, *{entry.dtype for entry in entries})
    P = np.zeros((max(map(len, entries), default=1), len(entries)), kind)
    for k, entry in enumerate(entries):
        P[: len(entry), k] = entry
    return trim(P.reshape(len(P), *shape) + 0.0)


def distinct_entries(P: Poly) -> tuple[Poly, Array]:
    """The different entries of P as columns, and which of them each entry is."""
    columns, index = np.unique(P.reshape(len(P), -1), axis=1, return_inverse=True)
    return columns, index.reshape(P.shape[1:])


def transpose(P: Poly) -> Poly:
    """``P(s)ᵀ``, not conjugated."""
    return P.swapaxes(1, 2)


def hstack(matrices: Sequence[Poly]) -> Poly:
    """``[P1 P2 …]``."""
    return np.concatenate(align(matrices), axis=2)


def vstack(matrices: Sequence[Poly]) -> Poly:
    """``[P1; P2; …]``."""
    return np.concatenate(align(matrices), axis=1)


def block_row(P: Poly) -> Array:
    """The constant matrix ``[P0 P1 … Pn]``."""
    blocks, rows, columns = P.shape
    return P.swapaxes(0, 1).reshape(rows, blocks * columns)


def from_block_row(M: Array, blocks: int) -> Poly:
    """The polynomial matrix whose `blocks` coefficients stand side by side in M."""
    return M.reshape(len(M), blocks, M.shape[1] // blocks).swapaxes(0, 1)


def sylvester(P: Poly, blocks: int) -> Array:
    """The block Toeplitz matrix that maps ``[X0; X1; …]``, of `blocks` blocks, to that of P X.

    Further axes of P, between the first and the last two, give a stack of such matrices.
    """
    length, *stack, rows, columns = P.shape
    check_size(*stack, length + blocks - 1, rows, blocks, columns)
    S = np.zeros((*stack, length + blocks - 1, rows, blocks, columns), P.dtype)
    column = np.moveaxis(P, 0, -3) if stack else P
    for k in range(blocks):
        S[..., k : k + length, :, k, :] = column
    return S.reshape(*stack, (length + blocks - 1) * rows, blocks * columns)
