"""Householder reflectors that work in place, and the QR update that lets a staircase follow E."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import get_blas_funcs, qr, qr_update

from polytbx.core.types import Array


class Reflector(NamedTuple):
    """The unitary ``H = P (I − v vᴴ)``, where P exchanges the first entry with the `pivot`.

    Pivoting keeps the small entries of graded matrices and the zeros of sparse ones. An empty v
    stands for zero.
    """

    pivot: int
    v: Array

    def apply_left(self, M: Array) -> None:
        """Overwrite M with ``Hᴴ M``."""
        if self.pivot:
            M[[0, self.pivot]] = M[[self.pivot, 0]]
        if self.v.size:
            _subtract_outer(M, self.v, self.v.conj() @ M)

    def apply_right(self, M: Array, columns: slice) -> None:
        """Overwrite these columns of M with their product by H."""
        block = M[:, columns]
        if self.pivot:
            block[:, [0, self.pivot]] = block[:, [self.pivot, 0]]
        if self.v.size:
            spread = np.zeros(M.shape[1], M.dtype)  # whole rows are contiguous, and so faster
            spread[columns] = self.v.conj()
            _subtract_outer(M, block @ self.v, spread)


def reflector_for(x: Array) -> Reflector:
    """The H that makes ``Hᴴ x`` a multiple of the first unit vector."""
    pivot = int(np.abs(x).argmax())
    if np.count_nonzero(x) <= 1:
        return Reflector(pivot, x[:0])
    v = x / x[pivot]
    v[pivot], v[0] = v[0], 1 + np.linalg.norm(v)
    return Reflector(pivot, v * (np.sqrt(2) / np.linalg.norm(v)))


def _subtract_outer(M: Array, x: Array, y: Array) -> None:
    """``M -= x yᵀ``. BLAS needs no temporary matrix, but a contiguous M."""
    if M.size and M.flags.c_contiguous:
        update = get_blas_funcs("geru" if M.dtype.kind == "c" else "ger", [M])
        update(-1, y, x, a=M.T, overwrite_a=True)
    else:
        M -= x[:, None] * y


class MovingKernel:
    """Follows the square E of a window, to find the null vector that the loss of a row leaves.

    It holds ``(J E)ᴴ = Z R``, where J reverses the rows, and updates the factors in O(n²)
    operations. While E is a multiple of the identity it needs none.
    """

    def __init__(self, E: Array) -> None:
        self._size = len(E)
        self._scalar = np.array_equal(E, E[:1, :1].sum() * np.eye(len(E)))
        if not self._scalar:
            self._Z, self._R = qr(E[::-1].conj().T, check_finite=False)

    def deflate(self, rows: Reflector) -> Reflector:
        """Apply `rows` and drop the first row; return what clears the first column of the rest."""
        self._size -= 1
        if self._scalar:
            return rows
        self._reflect(rows)
        columns = reflector_for(self._Z[:, -1])
        columns.apply_left(self._Z)
        self._Z, self._R = self._Z[1:, :-1], self._R[:-1, :-1]
        return columns

    def exchange(self, rows: Reflector) -> None:
        """Put a zero row on top, apply `rows`, and drop the first row."""
        if not self._size:
            return
        if self._scalar:
            self._scalar, identity = False, np.eye(self._size, dtype=rows.v.dtype)
            self._Z, self._R = identity[::-1], identity
        self._R = np.column_stack([self._R, np.zeros(self._size)])
        self._reflect(rows)
        self._R = self._R[:, :-1]

    def _reflect(self, rows: Reflector) -> None:
        exchange = np.zeros(self._R.shape[1], self._R.dtype)
        exchange[0] += 1
        exchange[rows.pivot] -= 1
        for v in (exchange[::-1], rows.v[::-1]):
            if v.any():
                u = -self._Z @ (self._R @ v)
                self._Z, self._R = qr_update(self._Z, self._R, u, v, check_finite=False)
