"""Right kernels of rational matrices, spanned by the columns of proper systems.

A basis matters only up to an invertible right factor, so its states and inputs may be mixed. That
makes every operation here unitary.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from polytbx.core.descriptor.modes import find_modes, uncontrollable_spaces
from polytbx.core.descriptor.pencils.kronecker import KroneckerForm, Structure, kronecker_form
from polytbx.core.tolerance import rounding_level
from polytbx.core.types import Array, System


class Kernel(NamedTuple):
    """A controllable basis with invertible E, and its minimal indices."""

    basis: System
    indices: list[int]


def system_form(G: System, rtol: float | None) -> KroneckerForm:
    """The Kronecker-like form of ``[A − λE, B; C, D]``, its regular part in no particular order.

    A long staircase magnifies rounding errors until it takes zeros for part of a chain. They show
    as uncontrollable modes of the right part, and are returned to the regular part.
    """
    M = np.block([[G.A, G.B], [G.C, G.D]])
    form = kronecker_form(M, np.pad(G.E, [(0, size) for size in G.D.shape]), rtol=rtol)
    N = right_part(form, M[:0])
    n, k = N.B.shape
    spaces = uncontrollable_spaces(N, find_modes(N), rounding_level(n, rtol)) if n else []
    if not spaces:
        return form
    hidden = np.hstack(spaces)
    Z = np.linalg.qr(hidden, mode="complete")[0][:, ::-1]
    form = _turned(form, np.linalg.qr(N.E @ Z)[0], block_diag(np.eye(k), Z))
    kept = slice(n - hidden.shape[1]), slice(k + n - hidden.shape[1])
    inner = kronecker_form(form.A[kept], form.E[kept], rtol=rtol)
    A, E, Q, Z, (_, infinite, finite, left) = _turned(form, inner.Q, inner.Z)
    for whole, part in ((A, inner.A), (E, inner.E)):
        whole[:, kept[1]] = 0
        whole[kept] = part
    right = inner.structure.right
    return KroneckerForm(A, E, Q, Z, Structure(right, infinite, finite + n - sum(right), left))


def kernel(G: System, rtol: float | None, *, extra: int = 0) -> Kernel:
    """A proper basis N of the kernel of a balanced G, of least order if G is observable.

    The last `extra` outputs G2 need not vanish: they follow N in the result, as ``G2 N``.

    Notes
    -----
    The right part of the system pencil's Kronecker-like form is the basis (Varga, Computation of
    least order solutions of linear rational equations, MTNS 2004, section 2.2).
    """
    n, m = G.B.shape
    p = len(G.C) - extra
    form = system_form(G._replace(C=G.C[:p], D=G.D[:p]), rtol)
    outputs = np.vstack([np.eye(m, n + m, n), np.hstack([G.C[p:], G.D[p:]])])
    return Kernel(right_part(form, outputs @ form.Z), form.structure.right)


def right_part(form: KroneckerForm, outputs: Array) -> System:
    """The system in the right part of a form, with `outputs` given on all the form's columns."""
    rows, columns = form.structure.shapes[0]
    A, E, k = form.A[:rows], form.E[:rows], columns - rows
    return System(A[:, k:columns], A[:, :k], outputs[:, k:columns], outputs[:, :k], E[:, k:columns])


def substitute(N: System, a: float, b: float, c: float, d: float) -> System:
    """A proper basis in μ for the columns of a controllable ``N((aμ + b) / (cμ + d))``."""
    n, m = N.B.shape
    A, E = np.hstack([N.A, N.B]), np.pad(N.E, [(0, 0), (0, m)])
    A, E = d * A - b * E, a * E - c * A
    Z = np.linalg.qr(E.conj().T, mode="complete")[0]
    A, C = A @ Z, np.hstack([N.C, N.D]) @ Z
    return System(A[:, :n], A[:, n:], C[:, :n], C[:, n:], E @ Z[:, :n])


def _turned(form: KroneckerForm, Q: Array, Z: Array) -> KroneckerForm:
    """The form with its leading rows and columns transformed."""
    Q, Z = (
        block_diag(M, np.eye(size - len(M))) for M, size in zip((Q, Z), form.A.shape, strict=True)
    )
    A, E = (Q.conj().T @ M @ Z for M in (form.A, form.E))
    return KroneckerForm(A, E, form.Q @ Q, form.Z @ Z, form.structure)
