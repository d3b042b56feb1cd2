"""The staircase reduction of a pencil by unitary transformations, in O(n³) operations."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import get_lapack_funcs

from polytbx.core.descriptor.algebra import is_standard, transpose
from polytbx.core.descriptor.pencils.decisions import Question, Steps, decide
from polytbx.core.descriptor.pencils.reflectors import MovingKernel, Reflector, reflector_for
from polytbx.core.types import Array, System

_LARGE = 32
"""From this order on, a dense staircase is worth blocking."""

_HARMLESS = 10
"""E is inverted, for speed, if its condition is at most this multiple of the identity's."""


class Stair(NamedTuple):
    """A diagonal block, zero in E. In A it has full row rank ``infinite + onward``.

    At stair k, counted from 1, `infinite` Jordan blocks of size k at infinity end, and `onward`
    chains lead to the next stair. Each other column ends a right Kronecker block of index k − 1.
    """

    columns: int
    infinite: int
    onward: int

    @property
    def rows(self) -> int:
        return self.infinite + self.onward


class Window(NamedTuple):
    """A block ``[B, A − λE; D, C]`` of a pencil: its first row and column, and its sizes."""

    row: int
    column: int
    states: int
    inputs: int
    outputs: int


class Staircase(NamedTuple):
    """``system = (Qᴴ A Z, Qᴴ B, C Z, D, Qᴴ E Z)``, and the sizes of its leading blocks."""

    system: System
    sizes: list[int]
    Q: Array
    Z: Array


def controllability_staircase(G: System, *, rtol: float | None = None) -> Staircase:
    """Bring the controllable states, ``sum(sizes)`` of them, to the front.

    ``[B, A]`` becomes block upper triangular with diagonal blocks of full row rank, and E upper
    triangular; ``E = I`` stays. The states left over hold every uncontrollable finite
    eigenvalue (Van Dooren, IEEE Trans. Automat. Control 26, 1981).
    """
    n, m = G.B.shape

    def reduction(A: Array, E: Array) -> Steps[tuple[Pencil, list[Stair]]]:
        pencil = Pencil(A, E)
        stairs, _ = yield from pencil.climb(Window(0, 0, n, m, 0))
        return pencil, stairs

    gain = (np.linalg.norm(G.A) or 1.0) / (np.linalg.norm(G.B) or 1.0)
    A, E = np.hstack([gain * G.B, G.A]), np.hstack([np.zeros((n, m)), G.E])
    (pencil, stairs), _ = decide(reduction, A, E, rtol)
    pencil.triangularize(slice(0, n), slice(m, m + n))
    Q, Z, A, E = pencil.Q, pencil.Z[m:, m:], pencil.A[:, m:], pencil.E[:, m:]
    if is_standard(G):  # E is now a diagonal of signs
        Z, A, E = Q, A * E.diagonal().conj(), G.E
    B = pencil.A[:, :m] @ pencil.Z[:m, :m].conj().T / gain
    sizes = [stair.onward for stair in stairs if stair.onward]
    return Staircase(System(A, B, G.C @ Z, G.D, E), sizes, Q, Z)


def observability_staircase(G: System, *, rtol: float | None = None) -> Staircase:
    """Bring the observable states to the front: the transpose of `controllability_staircase`."""
    system, sizes, Q, Z = controllability_staircase(transpose(G), rtol=rtol)
    return Staircase(transpose(system), sizes, Z.conj(), Q.conj())


class Pencil:
    """``Qᴴ (A − λE) Z``, a copy that is reduced in place. Without `bases`, Q and Z have no rows."""

    def __init__(self, A: Array, E: Array, *, bases: bool = True) -> None:
        dtype = np.result_type(A, E, float)
        self.A, self.E = A.astype(dtype, "C"), E.astype(dtype, "C")
        self.Q, self.Z = (np.eye(size * bases, size, dtype=dtype) for size in A.shape)
        self._norm_A, self._norm_E = float(np.linalg.norm(A)), float(np.linalg.norm(E))

    def flip(self) -> None:
        """Transpose about the antidiagonal, which exchanges left and right structure."""
        self.A, self.E = self.A[::-1, ::-1].T.copy(), self.E[::-1, ::-1].T.copy()
        self.Q, self.Z = self.Z[:, ::-1].conj().copy(), self.Q[:, ::-1].conj().copy()

    def compress(self, rows: slice, columns: slice) -> Steps[Window]:
        """Make a block a `Window` with an invertible E."""
        block = self.E[rows, columns]
        height, width = block.shape
        i, j = np.nonzero(block)
        if len(set(i.tolist())) == len(set(j.tolist())) == len(i):  # a permutation does it
            order = np.argsort(-np.abs(block[i, j]), kind="stable")
            i, j = i[order], j[order]
            rank = yield Question(np.abs(block[i, j]), self._norm_E)
            i, j = i[:rank], j[:rank]
            self._order_rows(rows, np.r_[i, np.setdiff1d(np.arange(height), i)])
            self.order_columns(columns, np.r_[np.setdiff1d(np.arange(width), j), j])
        else:
            U, values, Vh = np.linalg.svd(block)
            rank = yield Question(values, self._norm_E)
            self._turn_rows(rows, U)
            self._turn_columns(columns, np.roll(Vh.conj().T, -rank, axis=1))
            block[:rank, width - rank :] = np.diag(values[:rank])
        block[rank:], block[:, : width - rank] = 0, 0
        return Window(rows.start, columns.start, rank, width - rank, height - rank)

    def diagonalize(self, rows: slice, columns: slice) -> Steps[int]:
        """Make a block of A diagonal, with its zeros last; return its rank."""
        block = self.A[rows, columns]
        if not block.any():
            return (yield Question(np.zeros(min(block.shape)), self._norm_A))
        U, values, Vh = np.linalg.svd(block)
        rank = yield Question(values, self._norm_A)
        if rank:
            self._turn_rows(rows, U)
            self._turn_columns(columns, Vh.conj().T)
        block[:] = 0
        block[:rank, :rank] = np.diag(values[:rank])
        return rank

    def triangularize(self, rows: slice, columns: slice) -> None:
        """Make a square block of E upper triangular. If it is so by blocks, A keeps its stairs."""
        Q, R = np.linalg.qr(self.E[rows, columns])
        self._turn_rows(rows, Q)
        self.E[rows, columns] = R

    def climb(self, window: Window) -> Steps[tuple[list[Stair], Window]]:
        """Move the right and the infinite structure to the front; what is left has no inputs.

        Notes
        -----
        Each stair compresses D and then B, so that E needs no further rank decision (Misra,
        Van Dooren and Varga, Automatica 30, 1994).
        """
        row, column, n, m, p = window
        kernel = MovingKernel(self.E[row : row + n, column + m : column + m + n])
        stairs: list[Stair] = []
        standard = None
        while m:
            infinite = yield from self._deflate_feedthrough(Window(row, column, n, m, p), kernel)
            row, p = row + infinite, p - infinite
            rest = Window(row, column + infinite, n, m - infinite, p)
            if not p and standard is None:
                standard = self._standardize(rest)
            onward = yield from self._compress_inputs(rest)
            rest = rest._replace(column=column + m - onward, inputs=onward)
            if standard:
                self._deflate_at_once(rest)
            else:
                self._deflate_inputs(rest, kernel)
            stairs.append(Stair(m, infinite, onward))
            row, column, n, m = row + onward, column + m, n - onward, onward
        return stairs, Window(row, column, n, 0, p)

    def _deflate_feedthrough(self, window: Window, kernel: MovingKernel) -> Steps[int]:
        """Bring as many outputs as D has rank to the top, and clear B below them."""
        row, column, n, m, p = window
        rank = yield from self.diagonalize(slice(row + n, row + n + p), slice(column, column + m))
        for k in range(rank):
            rows = slice(row + k, row + k + n + 1)
            self._order_rows(rows, np.arange(-1, n))
            kernel.exchange(self._clear_column(rows, column + k))
        return rank

    def _compress_inputs(self, window: Window) -> Steps[int]:
        """Make B ``[0 B1]``, where B1 has full column rank."""
        row, column, n, m, _ = window
        inputs = slice(column, column + m)
        _, values, Vh = np.linalg.svd(self.A[row : row + n, inputs], full_matrices=n < m)
        rank = yield Question(values, self._norm_A)
        if 0 < rank < m:
            self._turn_columns(inputs, np.roll(Vh.conj().T, -rank, axis=1))
        self.A[row : row + n, column : column + m - rank] = 0
        return rank

    def _deflate_inputs(self, window: Window, kernel: MovingKernel) -> None:
        """Make B ``[R; 0]`` with R triangular and invertible, and clear E below R's rows."""
        row, column, n, m, _ = window
        for k in range(m):
            rows, states = slice(row + k, row + n), slice(column + m + k, column + m + n)
            reflector = kernel.deflate(self._clear_column(rows, column + k))
            for M in (self.A, self.E, self.Z):
                reflector.apply_right(M, states)
            self.E[row + k + 1 : row + n, states.start] = 0

    def _standardize(self, window: Window) -> bool:
        """Make E the identity in a large dense window, if that is safe and Q is not wanted."""
        row, column, n, m, _ = window
        rows, states = slice(row, row + n), slice(column + m, column + m + n)
        if self.Q.size or n < _LARGE or 2 * np.count_nonzero(self.A[rows, states]) < n * n:
            return False
        inverse = np.linalg.inv(block := self.E[rows, states])
        if not np.linalg.norm(inverse) * np.linalg.norm(block) <= _HARMLESS * n:
            return False
        for M in (self.A, self.E):
            M[rows] = inverse @ M[rows]
        self.E[rows, states] = np.eye(n)
        self._norm_A = max(self._norm_A, float(np.linalg.norm(self.A[rows])))
        return True

    def _deflate_at_once(self, window: Window) -> None:
        """`_deflate_inputs` where E is the identity: a similarity by one block reflector."""
        row, column, n, m, _ = window
        if not m:
            return
        rows, states = slice(row, row + n), slice(column + m, column + m + n)
        B = self.A[rows, column : column + m]
        packed, T, _ = get_lapack_funcs("geqrt", (B,))(m, B)
        B[:] = np.triu(packed)
        V = packed - B + np.eye(n, m)
        W = V @ T
        for M in (self.A[rows, states.start :], self.E[rows, states.stop :]):
            M -= V @ (W.conj().T @ M)
        for M in (self.A[: rows.stop, states], self.E[:row, states]):
            M -= (M @ W) @ V.conj().T

    def _clear_column(self, rows: slice, column: int) -> Reflector:
        reflector = reflector_for(self.A[rows, column])
        reflector.apply_left(self.A[rows])
        reflector.apply_left(self.E[rows])
        reflector.apply_right(self.Q, rows)
        self.A[rows.start + 1 : rows.stop, column] = 0
        return reflector

    def _turn_rows(self, rows: slice, U: Array) -> None:
        for M in (self.A, self.E):
            M[rows] = U.conj().T @ M[rows]
        self.Q[:, rows] = self.Q[:, rows] @ U

    def _turn_columns(self, columns: slice, V: Array) -> None:
        for M in (self.A, self.E, self.Z):
            M[:, columns] = M[:, columns] @ V

    def _order_rows(self, rows: slice, order: Array) -> None:
        for M in (self.A, self.E, self.Q.T):
            M[rows] = M[rows][order]

    def order_columns(self, columns: slice, order: Array) -> None:
        for M in (self.A, self.E, self.Z):
            M[:, columns] = M[:, columns][:, order]
