"""The eigenvector test for uncontrollable modes, extended to clusters of eigenvalues.

A long staircase magnifies rounding errors until a hidden half of the states looks controllable.
This test looks at each eigenvalue alone, and so loses only what its separation costs.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import eig, schur

from polytbx.core.descriptor.algebra import is_standard
from polytbx.core.descriptor.pencils.staircase import controllability_staircase
from polytbx.core.descriptor.splitting import reorder_schur, schur_eigenvalues
from polytbx.core.errors import SingularError
from polytbx.core.tolerance import EPS, rounding_level
from polytbx.core.types import Array, System

_NEAR = 1e-3
"""Eigenvalues this close, relative to their size, would spoil each other's eigenvectors."""

_FEW = 8
"""More weak modes than this are moved together, in one reordering."""


class Modes(NamedTuple):
    """``E⁻¹A = Q T Qᴴ``, with its eigenvalues, how far rounding may move them, and eigenvectors.

    The eigenvectors have length 1. Eigenvalues of one cluster, and their conjugates if T is real,
    have the same label.
    """

    T: Array
    Q: Array
    values: Array
    radii: Array
    left: Array
    right: Array
    labels: Array
    crowded: Array

    @property
    def poles(self) -> Array:
        """The eigenvalues that are surely not zero."""
        return np.asarray(self.values[np.abs(self.values) > self.radii])

    def points_beside(self, most: int) -> Array:
        """A point beside each cluster, where its modes stand out; for at `most` so many."""
        points = []
        for label in np.unique(self.labels)[:most]:
            inside = self.labels == label
            center = self.values[inside][0]
            room = np.abs(self.values[~inside] - center).min(initial=1)
            offset = max(room / 4, 4 * self.radii[inside].max())
            points.append(center + offset * np.exp(1j))
        return np.array(points, complex)

    def transposed(self) -> "Modes":
        """The modes of ``(E⁻¹A)ᵀ``."""
        T, Q = self.T[::-1, ::-1].T, self.Q[:, ::-1].conj()
        left, right = self.right[:, ::-1].conj(), self.left[:, ::-1].conj()
        values, radii, labels, crowded = (
            x[::-1] for x in (self.values, self.radii, self.labels, self.crowded)
        )
        return Modes(T, Q, values, radii, left, right, labels, crowded)


def find_modes(G: System) -> Modes:
    """The modes of a balanced system with an invertible E."""
    if not len(G.A):
        none = np.zeros(0)
        return Modes(G.A, G.A, none, none, G.A, G.A, none, none)
    A = G.A if is_standard(G) else np.linalg.solve(G.E, G.A)
    T, Q = schur(A.astype(np.result_type(*G, float)), check_finite=False)
    values = schur_eigenvalues(T)
    found, left, right = eig(T, left=True, check_finite=False)
    order = np.abs(values[:, None] - found).argmin(axis=1)  # LAPACK permutes a sparse T
    left, right = left[:, order], right[:, order]
    noise = rounding_level(len(T)) * max(float(np.linalg.norm(T)), 1)
    radii = noise / np.maximum(np.abs(np.sum(left.conj() * right, axis=0)), EPS)
    distance = np.abs(values[:, None] - values)
    # First-order bounds are far too large for a multiple eigenvalue, which moves about as far
    # as to its nearest neighbor.
    nearest = np.where(np.eye(len(T)), np.inf, distance).min(axis=1)
    radii = np.minimum(radii, 4 * nearest + noise)
    reach = radii + _NEAR * np.abs(values)
    close = distance <= reach[:, None] + reach
    linked = close | (values[:, None] == values.conj()) if np.isrealobj(T) else close
    crowded = close.sum(axis=1) > 1
    return Modes(T, Q, values, radii, Q @ left, Q @ right, components(linked), crowded)


def uncontrollable_spaces(
    G: System, modes: Modes, rtol: float, *, lone: bool = True
) -> list[Array]:
    """For each cluster, the left invariant subspace that the inputs miss to within `rtol`.

    G is balanced. The bases are orthonormal columns; empty ones are left out, and without
    `lone` so are the eigenvalues that have no close neighbor.
    """
    B = G.B if is_standard(G) else np.linalg.solve(G.E, G.B)
    floors = [rtol * max(float(np.linalg.norm(M)), 1) for M in (modes.T, B)]
    weak = np.linalg.norm(modes.left.conj().T @ B, axis=1) <= floors[1]
    clusters = [modes.labels == label for label in np.unique(modes.labels[modes.crowded])]
    single = lone & weak & ~np.any(clusters, axis=0)
    if single.sum() > _FEW:
        clusters.append(single)
    else:
        clusters += [modes.labels == label for label in np.unique(modes.labels[single])]
    spaces = []
    for members in clusters:
        try:
            T, Q, k = reorder_schur(modes.T, modes.Q, ~members)
        except SingularError:
            continue
        T, Q = T[k:, k:], Q[:, k:]
        spaces.append(Q if single[members].all() else Q @ _unreached(T, Q.conj().T @ B, *floors))
    return [space for space in spaces if space.size]


def restrict(G: System, hidden: Array) -> System:
    """G restricted to the states orthogonal to a left invariant subspace of ``E⁻¹A``."""
    Z = np.linalg.qr(hidden, mode="complete")[0][:, hidden.shape[1] :]
    Q, E = (Z, np.eye(Z.shape[1])) if is_standard(G) else np.linalg.qr(G.E @ Z)
    return System(Q.conj().T @ G.A @ Z, Q.conj().T @ G.B, G.C @ Z, G.D, E)


def _unreached(T: Array, B: Array, floor_T: float, floor_B: float) -> Array:
    """A basis of the left invariant subspace of T that is orthogonal to B."""
    n = len(T)
    U, values, _ = np.linalg.svd(B)
    rank = np.count_nonzero(values > floor_B)
    T = T - np.trace(T) / n * np.eye(n)
    if rank in (0, n) or (norm := float(np.linalg.norm(T))) <= n * floor_T:
        return U[:, rank:]
    cluster = System(T, U[:, :rank], np.zeros((0, n)), np.zeros((0, rank)), np.eye(n))
    _, sizes, Q, _ = controllability_staircase(cluster, rtol=floor_T / norm)
    return Q[:, sum(sizes) :]


def components(linked: Array) -> Array:
    """For each node of an undirected graph, the least node that it is connected to."""
    labels = np.arange(len(linked))
    while True:
        least = np.where(linked, labels, labels[:, None]).min(axis=1, initial=len(labels))
        if np.array_equal(least, labels):
            return labels
        labels = least[least]
