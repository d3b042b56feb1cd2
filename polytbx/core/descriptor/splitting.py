"""Additive splitting of a system by its poles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, get_lapack_funcs, ordqz, schur, solve_triangular

from polytbx.core.descriptor.algebra import add, is_standard, keep_states
from polytbx.core.descriptor.balancing import equilibrate
from polytbx.core.descriptor.pencils.kronecker import kronecker_form
from polytbx.core.errors import SingularError
from polytbx.core.types import Array, System


class Split(NamedTuple):
    """``G = first + second``, where `first` has D, and ``Q (A − λE) Z`` is their two pencils."""

    first: System
    second: System
    Q: Array
    Z: Array

    def swapped(self) -> "Split":
        """The parts in the other order; D goes to the new first."""
        first, second, Q, Z = self
        n = len(first.A)
        first, second = second._replace(D=first.D), first._replace(D=second.D)
        return Split(first, second, np.roll(Q, -n, axis=0), np.roll(Z, -n, axis=1))


def split_infinite(G: System, *, rtol: float | None = None) -> Split:
    """The finite eigenvalues, and the infinite ones: a proper part and a polynomial.

    The polynomial's A is upper triangular and its E strictly so.

    Raises
    ------
    SingularError
        If ``A − λE`` is singular for every λ.
    """
    n = len(G.A)
    if is_standard(G):
        return _cut(G, n, np.eye(n), np.eye(n))
    rows, columns = equilibrate(G.A, G.E)
    A, E, Q, Z, structure = kronecker_form(rows * G.A * columns, rows * G.E * columns, rtol=rtol)
    structure.require_regular()
    if not (k := n - structure.finite):
        return _cut(G, n, np.eye(n), np.eye(n))
    # A11 R − L A22 = −A12 and E11 R − L E22 = −E12. As E11 is nilpotent, the iteration ends.
    L = np.zeros_like(A[:k, k:])
    for _ in range(max(structure.infinite) + 1):
        R = solve_triangular(A[:k, :k], L @ A[k:, k:] - A[:k, k:])
        L = np.linalg.solve(E[k:, k:].T, (E[:k, :k] @ R + E[:k, k:]).T).T
    return _decouple(G._replace(A=A, E=E), rows * Q, columns.T * Z, L, R).swapped()


def split_poles(G: System, chosen: Callable[[Array], Array], *, rtol: float | None = None) -> Split:
    """The finite poles that are `chosen`, and all the others, infinity included.

    Notes
    -----
    An ordered Schur form, decoupled by a Sylvester equation (Kågström and Van Dooren, 1992).
    ``E = I`` is kept.

    Examples
    --------
    >>> G = System(np.diag([1.0, -2]), np.ones((2, 1)), np.ones((1, 2)), np.eye(1), np.eye(2))
    >>> split_poles(G, lambda poles: poles.real < 0).first.A
    array([[-2.]])
    """
    proper, polynomial, Q, Z = split_infinite(G, rtol=rtol)
    if not len(proper.A):
        return Split(proper, polynomial, Q, Z)
    first, second, left, right = _split_finite(proper, chosen)
    rest = np.eye(len(polynomial.A))
    return Split(
        first, add(second, polynomial), block_diag(left, rest) @ Q, Z @ block_diag(right, rest)
    )


def _split_finite(G: System, chosen: Callable[[Array], Array]) -> Split:
    A, E = (M.astype(np.result_type(G.A, G.E, float)) for M in (G.A, G.E))
    if is_standard(G):
        A, Q = schur(A)
        select = chosen(schur_eigenvalues(A))
        A, Q, k = reorder_schur(A, Q, select)
        Z = Q
    else:
        flags = []

        def choose(alpha: Array, beta: Array) -> Array:
            flags.append(chosen(alpha / beta))
            return flags[0]

        A, E, _, _, Q, Z = ordqz(A, E, sort=choose)
        k = int(flags[0].sum())
    L = R = np.zeros((k, len(A) - k))
    if L.size:
        L, R = _coupling(A, E, k)
    return _decouple(G._replace(A=A, E=E), Q, Z, L, R)


def _coupling(A: Array, E: Array, k: int) -> tuple[Array, Array]:
    """L and R with ``A11 R − L A22 = −A12`` and ``E11 R − L E22 = −E12``."""
    M1, M2 = np.linalg.solve(E[:k, :k], A[:k, :k]), np.linalg.solve(E[k:, k:], A[k:, k:])
    right = np.linalg.solve(E[:k, :k], E[:k, k:] @ M2 - A[:k, k:])
    R, scale, close = get_lapack_funcs("trsyl", (A,))(M1, M2, right, isgn=-1)
    if close:
        raise SingularError("the two groups of poles are too close to be split")
    R = R / scale
    return np.linalg.solve(E[k:, k:].T, (E[:k, :k] @ R + E[:k, k:]).T).T, R


def schur_eigenvalues(T: Array) -> Array:
    """The eigenvalues along the diagonal of a real or complex Schur form."""
    values = T.diagonal().astype(complex)
    pairs = np.flatnonzero(T.diagonal(-1))
    imaginary = 1j * np.sqrt(np.abs(T[pairs, pairs + 1])) * np.sqrt(np.abs(T[pairs + 1, pairs]))
    values[pairs] += imaginary
    values[pairs + 1] -= imaginary
    return values


def reorder_schur(T: Array, Q: Array, select: Array) -> tuple[Array, Array, int]:
    """Move the selected eigenvalues of ``Q T Qᴴ`` to the front; return T, Q and their number."""
    T, Q, *_, count, _, _, failed = get_lapack_funcs("trsen", (T,))(select, T, Q, job="N")
    if failed:
        raise SingularError("the two groups of poles are too close to be split")
    return T, Q, count


def _decouple(G: System, Q: Array, Z: Array, L: Array, R: Array) -> Split:
    """Finish a split whose pencil is already the block triangular ``Qᴴ (A − λE) Z``."""
    k = len(L)
    Q = Q.conj().T
    Q, Z = np.vstack([Q[:k] - L @ Q[k:], Q[k:]]), np.hstack([Z[:, :k], Z[:, k:] + Z[:, :k] @ R])
    return _cut(G._replace(B=Q @ G.B, C=G.C @ Z), k, Q, Z)


def _cut(G: System, k: int, Q: Array, Z: Array) -> Split:
    first, second = keep_states(G, slice(k)), keep_states(G, slice(k, None))
    return Split(first, second._replace(D=np.zeros(G.D.shape)), Q, Z)
