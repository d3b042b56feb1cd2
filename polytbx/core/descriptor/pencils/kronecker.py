"""The Kronecker structure of a pencil ``A − λE``, and the unitary form that shows it."""

from functools import partial
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.pencils.decisions import Steps, decide, replay
from polytbx.core.descriptor.pencils.staircase import Pencil, Stair, Window
from polytbx.core.errors import SingularError
from polytbx.core.tolerance import check_residual
from polytbx.core.types import Array, System


class Structure(NamedTuple):
    """Minimal indices and sizes of the infinite blocks, ascending; count of finite eigenvalues."""

    right: list[int]
    infinite: list[int]
    finite: int
    left: list[int]

    @property
    def rank(self) -> int:
        """The normal rank of the pencil."""
        return sum(self.right) + sum(self.infinite) + self.finite + sum(self.left)

    @property
    def regular(self) -> bool:
        """Whether the pencil is square, and nonsingular for almost every λ."""
        return not self.right and not self.left

    def require_regular(self) -> None:
        """Raise an error that gives the rank, unless this square pencil is `regular`."""
        if not self.regular:
            n = self.rank + len(self.right)
            raise SingularError(
                f"the pencil A − λE is singular: it is {n}-by-{n}, with normal rank {self.rank}"
            )

    @property
    def shapes(self) -> list[tuple[int, int]]:
        """Rows and columns of the right, infinite, finite and left parts."""
        right, infinite, left = sum(self.right), sum(self.infinite), sum(self.left)
        return [
            (right, right + len(self.right)),
            (infinite, infinite),
            (self.finite, self.finite),
            (left + len(self.left), left),
        ]


class KroneckerForm(NamedTuple):
    """``A − λE`` is ``Qᴴ (given pencil) Z``."""

    A: Array
    E: Array
    Q: Array
    Z: Array
    structure: Structure


class Revealed(NamedTuple):
    """A pencil in three diagonal blocks: right and infinite together, finite, and left.

    `ranks` are the decisions that led to it.
    """

    pencil: Pencil
    structure: Structure
    ranks: list[int]

    def finite_part(self) -> tuple[Array, Array]:
        """A regular pencil with the finite eigenvalues; its E is invertible."""
        row, column = np.sum(self.structure.shapes[:2], axis=0)
        n = self.structure.finite
        block = slice(row, row + n), slice(column, column + n)
        return self.pencil.A[block], self.pencil.E[block]

    def singular_part(self, left: bool) -> tuple[System, int]:
        """The right part, or the transposed left part, as a system without outputs.

        The first stairs, which the right chains share with the infinite ones, are left out. Their
        number comes second: each chain is that much shorter.
        """
        A, E, structure = self.pencil.A, self.pencil.E, self.structure
        if left:
            A, E = A[::-1, ::-1].T, E[::-1, ::-1].T
            structure = Structure(structure.left, [], 0, [])
        skipped = max(structure.infinite, default=1) - 1
        chains = [index - skipped for index in structure.right if index >= skipped]
        n, m = sum(chains), len(chains)
        row, column = np.sum(structure.shapes[:2], axis=0) - n
        rows, states = slice(row, row + n), slice(column, column + n)
        B, none = A[rows, column - m : column], np.zeros((0, n + m))
        return System(A[rows, states], B, none[:, :n], none[:, n:], E[rows, states]), skipped

    def repeated_on(self, A: Array, E: Array) -> "Revealed":
        """The same reduction, with the same ranks, of a pencil nearby."""
        return Revealed(*replay(_reveal(A, E, bases=False), self.ranks), self.ranks)


def kronecker_form(
    A: Array, E: Array, *, rtol: float | None = None, finite_first: bool = False
) -> KroneckerForm:
    """Make ``A − λE`` block upper triangular, with the diagonal blocks of `Structure.shapes`.

    ==========  ==============================================================================
    right       ``[B, A − λE]``: a controllable staircase, E upper triangular and invertible
    infinite    A upper triangular and invertible, E strictly upper triangular
    finite      E invertible
    left        ``[A − λE; C]``: an observable staircase, E upper triangular and invertible
    ==========  ==============================================================================

    `finite_first` exchanges the middle two. The pencil is not balanced, as Q and Z are unitary.

    Notes
    -----
    Two staircases decide the structure (Van Dooren, Linear Algebra Appl. 27, 1979). Two more,
    whose ranks are then known, part the right blocks from the infinite ones.

    Examples
    --------
    >>> kronecker_form(np.eye(2, 3, 1), np.eye(2, 3)).structure
    Structure(right=[2], infinite=[], finite=0, left=[])
    """
    if finite_first:
        dual = kronecker_form(A.T, E.T, rtol=rtol)
        right, infinite, finite, left = dual.structure
        A, E = dual.A[::-1, ::-1].T, dual.E[::-1, ::-1].T
        Q, Z = dual.Z[:, ::-1].conj(), dual.Q[:, ::-1].conj()
        return KroneckerForm(A, E, Q, Z, Structure(left, infinite, finite, right))
    (pencil, structure), _ = decide(partial(_reveal, bases=True), A, E, rtol)
    _part_right_from_infinite(pencil, structure)
    if (right := structure.right) and structure.infinite:  # its stairs are to be built again
        replay(pencil.climb(Window(0, 0, sum(right), len(right), 0)), _ranks([], right))
    for indices in (structure.right, structure.left):
        order, chains = sum(indices), len(indices)
        pencil.triangularize(slice(0, order), slice(chains, chains + order))
        pencil.flip()
    if rtol is None:
        for given, reduced in ((A, pencil.A), (E, pencil.E)):
            error = np.linalg.norm(given @ pencil.Z - pencil.Q @ reduced)
            check_residual(float(error / (np.linalg.norm(given) or 1)), "the Kronecker-like form")
    return KroneckerForm(pencil.A, pencil.E, pencil.Q, pencil.Z, structure)


def reveal(A: Array, E: Array, *, rtol: float | None = None) -> Revealed:
    """The structure of `kronecker_form` at less cost, without Q and Z."""
    (pencil, structure), ranks = decide(partial(_reveal, bases=False), A, E, rtol)
    return Revealed(pencil, structure, ranks)


def stairs(structure: Structure, *, finite_first: bool = False) -> tuple[list[int], ...]:
    """The stairs of `kronecker_form`, from the top down.

    They are the rows and the columns of the right part, the sizes of the infinite part's, and the
    rows and the columns of the left part.
    """
    right, infinite, _, left = structure
    seen_from_below = not left if finite_first else bool(right)
    return (
        counts_above(right) + [0] * bool(right),
        counts_above(right, -1),
        counts_above(infinite)[:: -1 if seen_from_below else 1],
        counts_above(left, -1)[::-1],
        [0] * bool(left) + counts_above(left)[::-1],
    )


def counts_above(sizes: list[int], first: int = 0) -> list[int]:
    """How many of the `sizes` exceed `first`, ``first + 1``, …: the stairs that they make."""
    return [sum(size > k for size in sizes) for k in range(first, max(sizes, default=first))]


def _reveal(A: Array, E: Array, *, bases: bool) -> Steps[tuple[Pencil, Structure]]:
    pencil = Pencil(A, E, bases=bases)
    window = yield from pencil.compress(slice(0, len(A)), slice(0, A.shape[1]))
    stairs, rest = yield from pencil.climb(window)
    infinite = [k for k, stair in enumerate(stairs, 1) for _ in range(stair.infinite)]
    left_stairs: list[Stair] = []
    if rest.outputs:
        pencil.flip()
        left_stairs, rest = yield from pencil.climb(Window(0, 0, rest.states, rest.outputs, 0))
        pencil.flip()
    return pencil, Structure(_indices(stairs), infinite, rest.states, _indices(left_stairs))


def _indices(stairs: list[Stair]) -> list[int]:
    return [k for k, stair in enumerate(stairs) for _ in range(stair.columns - stair.rows)]


def _part_right_from_infinite(pencil: Pencil, structure: Structure) -> None:
    """Seen from the other side, the leading block sheds its infinite structure alone."""
    right, infinite = structure.right, structure.infinite
    if not right or not infinite:
        return
    rows, columns = np.sum(structure.shapes[:2], axis=0).tolist()
    pencil.flip()
    height, width = pencil.A.shape
    block = slice(height - columns, height), slice(width - rows, width)
    window = replay(pencil.compress(*block), [rows - len(infinite)])
    replay(pencil.climb(window), _ranks(infinite, []))
    pencil.flip()


def _ranks(infinite: list[int], right: list[int]) -> list[int]:
    """The answers that `Pencil.climb` needs on a pencil of this structure."""
    chains = infinite + [index + 1 for index in right]
    onward = [*counts_above(chains, 1), 0]
    return [rank for k, count in enumerate(onward, 1) for rank in (infinite.count(k), count)]
