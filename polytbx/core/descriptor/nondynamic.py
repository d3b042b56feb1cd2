"""Non-dynamic modes: states that algebraic equations give outright."""

import numpy as np

from polytbx.core.descriptor.algebra import is_standard
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.pencils.decisions import Steps, decide
from polytbx.core.descriptor.pencils.staircase import Pencil
from polytbx.core.types import Array, System


def remove_nondynamic(G: System, *, rtol: float | None = None) -> System:
    """The `diagonal_form` of G; G itself if its E is invertible.

    Examples
    --------
    >>> remove_nondynamic(System(*np.reshape([-2.0, 1, 1, 0, 0], (5, 1, 1)))).D
    array([[0.5]])
    """
    reduced, rank = diagonal_form(G, rtol=rtol)
    return G if rank == len(G.A) else reduced


def diagonal_form(
    G: System, *, rtol: float | None = None, identity: bool = False
) -> tuple[System, int]:
    """G with its simple infinite eigenvalues folded into D, and the rank of E.

    The result has ``E = diag(E1, 0)``, with E1 diagonal and invertible, or the `identity`.
    """
    if is_standard(G):
        return G, len(G.A)
    (A, B, C, D, E), units = balance(G)
    (pencil, rank, simple), _ = decide(_expose, A, E, rtol)
    n = len(A) - simple
    M = np.block([[pencil.A, pencil.Q.conj().T @ B], [C @ pencil.Z, D]])
    gone = np.arange(rank, rank + simple)
    rows, columns = (np.delete(np.arange(size), gone) for size in M.shape)
    solved = M[np.ix_(gone, columns)] / M[gone, gone][:, None]
    M = M[np.ix_(rows, columns)] - M[np.ix_(rows, gone)] @ solved
    E = pencil.E[:n, :n]
    if identity:
        M[:rank] /= E.diagonal()[:rank, None]
        E = np.diag(np.arange(n) < rank).astype(float)
    return units.restore(System(M[:n, :n], M[:n, n:], M[n:, :n], M[n:, n:], E)), rank


def _expose(A: Array, E: Array) -> Steps[tuple[Pencil, int, int]]:
    """Make ``E = diag(E1, 0)`` and the trailing block of A ``diag(A1, 0)``; return their ranks."""
    n = len(A)
    pencil = Pencil(A, E)
    rank = (yield from pencil.compress(slice(0, n), slice(0, n))).states
    pencil.order_columns(slice(0, n), np.roll(np.arange(n), rank))
    rest = slice(rank, n)
    simple = yield from pencil.diagonalize(rest, rest)
    return pencil, rank, simple
