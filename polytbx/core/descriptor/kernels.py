"""Right kernels of rational matrices, spanned by the columns of proper systems.

A basis matters only up to an invertible right factor, so its states and inputs may be mixed. That
makes every operation here unitary.
"""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.kronecker import KroneckerForm, kronecker_form
from polytbx.core.types import Array, System


class Kernel(NamedTuple):
    """A controllable basis with invertible E, and its minimal indices."""

    basis: System
    indices: list[int]


def system_form(G: System, rtol: float | None) -> KroneckerForm:
    """The Kronecker-like form of ``[A − λE, B; C, D]``."""
    M = np.block([[G.A, G.B], [G.C, G.D]])
    return kronecker_form(M, np.pad(G.E, [(0, size) for size in G.D.shape]), rtol=rtol)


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
