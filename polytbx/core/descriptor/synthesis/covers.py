"""Minimal dynamic covers: the Y that gives ``X = X1 + X2 Y`` the fewest controllable states."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from polytbx.core.descriptor.algebra import condition_number
from polytbx.core.descriptor.synthesis.chains import Bases, Chains, two_chain_staircase
from polytbx.core.tolerance import rounding_level
from polytbx.core.types import Array, System


class CoverProblem(NamedTuple):
    """The staircase of ``[X1 X2]``, with the chains of states that X2's inputs drive.

    Those inputs keep the chains at rest by holding one output of each at zero: a row of `ends`,
    which belongs to the last block, `blocks`, that its chain reaches. Any values where `free` is
    true give a cover of the same order.
    """

    chains: Chains
    width: int
    strictly_proper: bool
    ends: Array
    blocks: Array
    free: Array

    @property
    def sizes(self) -> Array:
        """The sizes of the blocks that X keeps; their sum is its order."""
        return np.trim_zeros(np.diff(self.chains.edges)[1 - self.strictly_proper :: 2], "b")

    def inputs(self) -> Array:
        """An orthonormal basis of the inputs of X2 that act on the chains."""
        leading = self.chains.system.B[self.chains.block(int(self.strictly_proper)), self.width :]
        return np.asarray(np.linalg.qr(leading.conj().T)[0])


class Cover(NamedTuple):
    """X and Y on common states, in blocks of these `sizes`, with the figures of their accuracy."""

    X: System
    Y: System
    sizes: Array
    feedback_norm: float
    feedforward_norm: float
    condition: float


def cover_problem(
    system: System, width: int, *, strictly_proper: bool = False, rtol: float | None = None
) -> CoverProblem:
    """Analyse a balanced ``[X1 X2]`` with invertible E, where X1 has `width` columns.

    A `strictly_proper` Y makes a cover of Type 1, and a proper one a cover of Type 2.
    """
    groups = slice(width), slice(width, None)
    scale = max(1.0, *(float(np.linalg.norm(M)) for M in (system.A, system.B)))
    first, second = groups if strictly_proper else groups[::-1]
    chains = two_chain_staircase(system, first, second, rounding_level(len(system.A), rtol) * scale)
    A, sizes = chains.system.A, np.diff(chains.edges)
    ends, blocks = [np.zeros((0, len(A)), A.dtype)], []
    for j in range(strictly_proper, len(sizes), 2):
        onward = A[chains.block(j + 2), chains.block(j)]
        stopping = np.linalg.qr(onward.conj().T, mode="complete")[0][:, len(onward) :]
        ends.append(np.zeros((stopping.shape[1], len(A)), A.dtype))
        ends[-1][:, chains.block(j)] = stopping.conj().T
        blocks += [j] * stopping.shape[1]
    gap = np.repeat(np.arange(len(sizes)), sizes) - np.array(blocks, int)[:, None]
    free = (gap > 0) & (gap % 2 == 1)
    return CoverProblem(
        chains, width, strictly_proper, np.vstack(ends), np.array(blocks, int), free
    )


def cover(problem: CoverProblem) -> Cover:
    """Restrict the system to the states where the problem's `ends` can stay zero.

    Notes
    -----
    That subspace is the minimal cover of [1]_. There it is reached by elimination, with multipliers
    that grow exponentially along the chains. Here its complement is spanned orthogonally, from the
    ends backwards, and the gain is left implicit: a large one makes E ill conditioned.

    References
    ----------
    .. [1] Varga, Reliable algorithms for computing minimal dynamic covers for descriptor systems,
       Proc. MTNS 2004.
    """
    (A, B, C, D, E), width, inputs = problem.chains.system, problem.width, problem.inputs()
    B1, B2, D1, D2 = B[:, :width], B[:, width:] @ inputs, D[:, :width], D[:, width:] @ inputs
    removed = _chains_at_rest(problem)
    V, U = (_complement(basis) for basis in (removed.left, removed.right))
    entry = removed.right[:, removed.size - B2.shape[1] :].conj().T
    G = -np.linalg.solve(entry @ B2, entry @ B1)
    motions = _complement(np.hstack([entry @ A @ V, entry @ B2]).conj().T)
    x, u = np.vsplit(block_diag(V, np.eye(B2.shape[1])) @ motions, [len(A)])
    Uh = U.conj().T
    X = System(Uh @ (A @ x + B2 @ u), Uh @ (B1 + B2 @ G), C @ x + D2 @ u, D1 + D2 @ G, Uh @ E @ x)
    cosine = np.linalg.svd(x, compute_uv=False).min(initial=1)
    with np.errstate(divide="ignore"):
        gain = _norm(u) / cosine
    Y = X._replace(C=inputs @ u, D=inputs @ G)
    return Cover(X, Y, problem.sizes, float(gain), _norm(G), condition_number(X.E))


def _chains_at_rest(problem: CoverProblem) -> Bases:
    """The ends and their derivatives (`left`), and the equations that govern them (`right`)."""
    A, E = problem.chains.system.A, problem.chains.system.E
    removed, previous = Bases(E.conj().T), 0
    for j in range(problem.blocks.max(initial=-1), -1, -2):
        derivatives = A.conj().T @ removed.right[:, previous:]
        previous = removed.size
        removed.extend(np.hstack([derivatives, problem.ends[problem.blocks == j].conj().T]))
    return removed


def _complement(vectors: Array) -> Array:
    return np.asarray(np.linalg.qr(vectors, mode="complete")[0][:, vectors.shape[1] :])


def _norm(M: Array) -> float:
    return float(np.linalg.svd(M, compute_uv=False).max(initial=0))
