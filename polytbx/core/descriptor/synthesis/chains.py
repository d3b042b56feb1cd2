"""The staircase form that tells apart the chains of states driven by two groups of inputs."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from polytbx.core.descriptor.algebra import is_standard
from polytbx.core.types import Array, System


class Chains(NamedTuple):
    """The controllable part of a system, in blocks that descend from the two groups by turns.

    E is block triangular. A is zero below its second block subdiagonal, whose blocks have full
    row rank. Block j holds the states ``edges[j]:edges[j + 1]``.
    """

    system: System
    edges: Array

    def block(self, j: int) -> slice:
        """The states of block j; none if there is no such block."""
        return slice(*self.edges[np.minimum([j, j + 1], len(self.edges) - 1)])


class Bases:
    """Orthonormal bases that grow together, so that E maps the span of `right` onto `left`'s."""

    def __init__(self, E: Array) -> None:
        self._E = E
        # Factoring the transpose exchanges no rows of a lower triangle, so exact zeros survive.
        self._factors = None if np.array_equal(E, np.eye(len(E))) else lu_factor(E.T)
        self._left, self._right = np.zeros_like(E), np.zeros_like(E)
        self.size = 0

    @property
    def left(self) -> Array:
        return self._left[: self.size].T

    @property
    def right(self) -> Array:
        return self._right[: self.size].T

    def extend(self, vectors: Array) -> None:
        """Add independent `vectors` to `left`, in ``O(n²)`` operations each."""
        for vector in vectors.T:
            new = self._left[self.size] = _unit(
                outside(self.left, _unit(outside(self.left, vector)))
            )
            self._right[self.size] = new if self._factors is None else self._preimage(new)
            self.size += 1

    def _preimage(self, new: Array) -> Array:
        """Refinement keeps the error at rounding level although E is ill conditioned."""
        solve = partial(lu_solve, self._factors, trans=1, check_finite=False)
        left = self._left[: self.size + 1].T
        vector = _unit(outside(self.right, solve(new)))
        for _ in range(2):
            error = solve(outside(left, self._E @ vector))
            vector = _unit(outside(self.right, vector - error))
        return vector


def outside(basis: Array, vectors: Array) -> Array:
    """The part of `vectors` that is orthogonal to an orthonormal `basis`, by two projections."""
    for _ in range(2):
        vectors = vectors - basis @ (basis.conj().T @ vectors)
    return vectors


def two_chain_staircase(system: System, first: slice, second: slice, floor: float) -> Chains:
    """Reduce a balanced system with invertible E, giving way to the inputs `first` at each level.

    Singular values up to `floor` are taken for zero.

    Notes
    -----
    This is the form of [1]_, built by Arnoldi's process in ``O(n³)`` operations.

    References
    ----------
    .. [1] Varga, Reliable algorithms for computing minimal dynamic covers for descriptor systems,
       Proc. MTNS 2004.
    """
    dtype = np.result_type(*system)
    A, B, C, D, E = (M.astype(dtype) for M in system)
    bases, edges = Bases(E), [0]
    waiting = [B[:, first], B[:, second]]
    while bases.size < len(A) and any(block.size for block in waiting):
        U, values, _ = np.linalg.svd(outside(bases.left, waiting.pop(0)), full_matrices=False)
        rank = int(np.count_nonzero(values > floor))
        bases.extend(U[:, : min(rank, len(A) - bases.size)])
        waiting.append(A @ bases.right[:, edges[-1] :])
        edges.append(bases.size)

    Qh, Z = bases.left.conj().T, bases.right
    block = np.repeat(np.arange(len(edges) - 1), np.diff(edges))
    A = np.where(block[:, None] > block + 2, 0, Qh @ A @ Z)
    E = np.eye(bases.size, dtype=dtype) if is_standard(system) else np.triu(Qh @ E @ Z)
    B = Qh @ B
    B[block > 0, first] = B[block > 1, second] = 0
    return Chains(System(A, B, C @ Z, D, E), np.array(edges))


def _unit(vector: Array) -> Array:
    return np.asarray(vector / np.linalg.norm(vector))
