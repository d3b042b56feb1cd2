"""The eigenvector test for uncontrollable modes, extended to clusters of eigenvalues.

A long staircase magnifies rounding errors until a hidden half of the states looks controllable.
This test looks at each eigenvalue alone, and so loses only what its separation costs.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import eig, schur

from polytbx.core.descriptor.algebra import is_standard
from polytbx.core.descriptor.splitting import reorder_schur, schur_eigenvalues
from polytbx.core.descriptor.staircase import controllability_staircase
from polytbx.core.errors import SingularError
from polytbx.core.tolerance import EPS, rounding_level
from polytbx.core.types import Array, System

_NEAR = 1e-3
"""Eigenvalues this close, relative to their size, would spoil each other's eigenvectors."""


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


def find_modes(G: System) -> Modes:
    """The modes of a system with states and an invertible E."""
    A = G.A if is_standard(G) else np.linalg.solve(G.E, G.A)
    T, Q = schur(A.astype(np.result_type(*G, float)), check_finite=False)
    values = schur_eigenvalues(T)
    _, left, right = eig(T, left=True, check_finite=False)
    noise = rounding_level(len(T)) * np.linalg.norm(T)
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


def uncontrollable_spaces(G: System, modes: Modes, rtol: float) -> list[Array]:
    """For each cluster, the left invariant subspace that the inputs miss to within `rtol`.

    G is balanced. The bases are orthonormal columns; empty ones are left out.
    """
    B = G.B if is_standard(G) else np.linalg.solve(G.E, G.B)
    floor = rtol * max(float(np.linalg.norm(B)), 1)
    weak = np.linalg.norm(modes.left.conj().T @ B, axis=1) <= floor
    spaces = []
    for label in np.unique(modes.labels[weak | modes.crowded]):
        members = modes.labels == label
        try:
            T, Q, k = reorder_schur(modes.T, modes.Q, ~members)
        except SingularError:
            continue
        T, Q = T[k:, k:], Q[:, k:]
        spaces.append(Q @ _unreached(T, Q.conj().T @ B, floor, rtol))
    return [space for space in spaces if space.size]


def _unreached(T: Array, B: Array, floor: float, rtol: float) -> Array:
    n = len(T)
    U, values, _ = np.linalg.svd(B, full_matrices=False)
    B = U[:, values > floor]
    cluster = System(T, B, np.zeros((0, n)), B[:0], np.eye(n))
    _, sizes, Q, _ = controllability_staircase(cluster, rtol=rtol)
    return Q[:, sum(sizes) :]


def components(linked: Array) -> Array:
    """For each node of an undirected graph, the least node that it is connected to."""
    labels = np.arange(len(linked))
    while True:
        least = np.where(linked, labels, labels[:, None]).min(axis=1, initial=len(labels))
        if np.array_equal(least, labels):
            return labels
        labels = least[least]
