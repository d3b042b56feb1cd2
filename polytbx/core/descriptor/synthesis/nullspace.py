"""Proper bases of least order for the right null space of a rational matrix."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from polytbx.core.descriptor.algebra import (
    condition_number,
    constant,
    hstack,
    is_standard,
    keep_outputs,
    multiply,
    standardize,
)
from polytbx.core.descriptor.balancing import Units
from polytbx.core.descriptor.pencils.kronecker import counts_above
from polytbx.core.descriptor.synthesis.assignment import assign, closed_loop
from polytbx.core.descriptor.synthesis.covers import cover, cover_problem
from polytbx.core.descriptor.synthesis.kernels import Kernel, kernel
from polytbx.core.descriptor.synthesis.normalizing import deliver, normalize
from polytbx.core.descriptor.synthesis.targets import ANYWHERE, Targets
from polytbx.core.descriptor.synthesis.verification import probe, require_nullity
from polytbx.core.errors import NoSolutionError
from polytbx.core.riccati import riccati_feedback
from polytbx.core.types import Array, System


class NullSpace(NamedTuple):
    """A basis with its minimal indices, its E's condition, and the norm of the feedback used."""

    basis: System
    indices: list[int]
    condition: float
    gain: float


def null_space(
    G: System,
    *,
    extra: int = 0,
    targets: Targets = ANYWHERE,
    simple: bool = False,
    inner: bool = False,
    rtol: float | None = None,
) -> NullSpace:
    """``[N; G2 N]``, where ``G1 N = 0`` and G2 is the last `extra` rows of ``G = [G1; G2]``.

    Its poles meet the `targets`, or else make N `inner`. In a `simple` basis each column has its
    own states, as many as its minimal index, and is placed or made inner by itself.

    Examples
    --------
    >>> G = System(-np.eye(1), np.eye(1, 2), np.eye(1), np.eye(1, 2, 1), np.eye(1))
    >>> null_space(G, targets=Targets([-3])).basis.A.round(12)  # of [1/(s + 1), 1]
    array([[-3.]])
    """
    if inner and targets.given:
        raise ValueError("an inner basis has no freedom left for poles or a stability bound")
    p, m = len(G.D) - extra, G.D.shape[1]
    G, units = normalize(G, rtol=rtol)
    samples = probe(keep_outputs(G, slice(p)))

    def build(rows: Array, tol: float | None) -> tuple[list[System], list[int]]:
        found = kernel(multiply(constant(block_diag(rows, np.eye(extra))), G), tol, extra=extra)
        require_nullity(len(found.indices), m - samples.rank(m), rtol)
        return _columns(found, tol) if simple and found.indices else [found.basis], found.indices

    def vectors(parts: list[System]) -> System:
        return keep_outputs(hstack(parts), slice(m))

    parts, indices = samples.reduce(
        build, m, lambda found: samples.backward_error(vectors(found[0])), rtol
    )
    condition, gain = max(condition_number(N.E) for N in parts), 0.0
    if targets.given:
        placed = [assign(N.A, N.E, N.B, targets.scaled(1 / units.frequency)) for N in parts]
        parts = list(map(closed_loop, parts, placed))
        gain = max(float(np.linalg.norm(placement.F)) for placement in placed)
    samples.check(vectors(parts), "the null-space basis")
    own = Units(np.vstack([1 / units.inputs.T, units.outputs[p:]]), np.ones(1), units.frequency)
    parts = [deliver(N, own) for N in parts]
    if inner and indices:
        made = [_inner(N, m, targets.discrete) for N in parts]
        parts, gain = [N for N, _ in made], max(size for _, size in made)
    return NullSpace(hstack(parts), indices, condition, gain)


def _columns(found: Kernel, rtol: float | None) -> list[System]:
    """Each input that ends a chain, with the others spent on a cover of Type 1."""
    N, columns = found.basis, []
    inputs = _chain_inputs(N, counts_above(found.indices))
    for k in range(len(inputs)):
        first = np.roll(inputs, -k, axis=1)
        turned = N._replace(B=N.B @ first, D=N.D @ first)
        columns.append(cover(cover_problem(turned, 1, strictly_proper=True, rtol=rtol)).X)
    return columns


def _chain_inputs(N: System, stairs: list[int]) -> Array:
    """Orthonormal inputs of a staircase, in the order in which their chains end."""
    alive, ended = np.eye(N.B.shape[1]), []
    effect, start = N.B, 0
    for size in stairs:
        block = slice(start, start := start + size)
        onward, stopping = np.hsplit(np.linalg.qr(effect[block].conj().T, "complete")[0], [size])
        ended.append(alive @ stopping)
        alive = alive @ onward
        effect = N.A[:, block] @ np.linalg.solve(N.E[block, block], effect[block] @ onward)
    return np.hstack([*ended, alive])


def _inner(N: System, rows: int, discrete: bool) -> tuple[System, float]:
    """The stable basis whose first `rows` are isometric on the boundary, and the gain used."""
    A, B, C, D, E = N = standardize(N)
    weights = np.hstack([C, D])[:rows]
    (Q, S), (_, R) = (
        np.hsplit(M, [len(A)]) for M in np.vsplit(weights.conj().T @ weights, [len(A)])
    )
    try:
        K, _, R = riccati_feedback(
            A, B, Q, R, S, discrete=discrete, E=None if is_standard(N) else E
        )
    except np.linalg.LinAlgError as error:
        raise NoSolutionError("found no inner basis: it would need boundary poles") from error
    W = np.linalg.inv(np.linalg.cholesky(R)).conj().T
    return System(A - B @ K, B @ W, C - D @ K, D @ W, E), float(np.linalg.norm(K))
