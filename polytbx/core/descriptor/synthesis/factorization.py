"""Feedback that stabilizes: for a descriptor pair, and for coprime factors of a rational matrix."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from polytbx.core.descriptor.algebra import (
    constant,
    hstack,
    keep_outputs,
    keep_states,
    multiply,
    vstack,
)
from polytbx.core.descriptor.balancing import Units
from polytbx.core.descriptor.pencils.kronecker import kronecker_form
from polytbx.core.descriptor.pencils.regular import eigenvalues
from polytbx.core.descriptor.pencils.staircase import controllability_staircase
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.descriptor.synthesis.assignment import Schur, assign, closed_loop, schur_form
from polytbx.core.descriptor.synthesis.kernels import kernel
from polytbx.core.descriptor.synthesis.normalizing import deliver, normalize
from polytbx.core.descriptor.synthesis.targets import Targets
from polytbx.core.descriptor.synthesis.verification import probe
from polytbx.core.errors import warn
from polytbx.core.types import Array, System


class Factors(NamedTuple):
    """``N M⁻¹``."""

    N: System
    M: System


class Stabilization(NamedTuple):
    """F, and a Schur form of ``A + B F − λE`` with eigenvalues of four kinds, in this order."""

    F: Array
    schur: Schur
    infinite: int
    kept: int
    moved: int
    uncontrollable: int


def coprime_factors(
    G: System, targets: Targets, margin: float, *, least: bool = False, rtol: float | None = None
) -> Factors:
    """Right coprime proper factors ``G = N M⁻¹``, with as many states as G has poles.

    The poles within the stability `margin` stay. The others, infinite ones too, go to the
    `targets`; they are all that M has, and with `least` M is given no other states.

    References
    ----------
    .. [1] Varga, Computation of coprime factorizations of rational matrices, Linear Algebra Appl.
       271, 1998.

    Examples
    --------
    >>> unstable = System(*np.ones((5, 1, 1)))
    >>> coprime_factors(unstable, Targets([-2]), 0).M.A.round(12)
    array([[-2.]])
    """
    keep = Targets((), margin, targets.discrete)
    bound = margin if targets.bound is None else targets.bound
    if bound > margin or keep.beyond(np.array(targets.poles)).any():
        raise ValueError(f"the poles asked for must lie within the stability margin, {margin:g}")
    p, m = G.D.shape
    G, units = normalize(G, rtol=rtol)
    targets, keep = (T.scaled(1 / units.frequency) for T in (targets._replace(bound=bound), keep))

    # With the polynomial part as P = Ni Mi⁻¹, the stack [G; I] Mi is proper.
    proper, polynomial, _, _ = split_infinite(G, rtol=rtol)
    graph = constant(np.eye(m + p, m))
    if len(polynomial.A):
        graph = kernel(hstack([polynomial, constant(-np.eye(p))]), rtol).basis
    summed = vstack([hstack([proper, constant(np.eye(p))]), constant(np.eye(m, m + p))])
    both = multiply(summed, graph)
    placement = assign(both.A, both.E, both.B, targets, keep=keep, loose=len(graph.A))
    both = closed_loop(both, placement)
    probe(hstack([constant(-np.eye(p)), G])).check(both, "the factorization")

    N, M = keep_outputs(both, slice(p)), keep_outputs(both, slice(p, None))
    if least:
        M = keep_states(M, slice(len(M.A) - placement.moved, None))
    own = Units(1 / units.inputs.T, units.inputs, units.frequency)
    return Factors(deliver(N, units), deliver(M, own))


def stabilizing_feedback(
    A: Array, E: Array, B: Array, targets: Targets, *, rtol: float | None = None
) -> Stabilization:
    """F that moves the controllable finite eigenvalues of ``A + B F − λE`` to the targets.

    The infinite eigenvalues are left as they are. Only unitary transformations are used.
    """
    n, m = B.shape
    a, e, Q, Z, structure = kronecker_form(A, E, rtol=rtol)
    structure.require_regular()
    k = n - structure.finite
    whole = System(a, Q.conj().T @ B, np.zeros((0, n)), np.zeros((0, m)), e)
    finite, sizes, left, right = controllability_staircase(
        keep_states(whole, slice(k, n)), rtol=rtol
    )
    reached, rest = (keep_states(finite, s) for s in (slice(sum(sizes)), slice(sum(sizes), n)))
    if targets.beyond(stuck := eigenvalues(rest.A, rest.E)).any():
        worst = stuck[targets.reach(stuck).argmax()]
        warn(f"the eigenvalue {worst:.4g} is uncontrollable, and stays beyond the stability bound")

    gain, front, moved = assign(reached.A, reached.E, reached.B, targets)
    back = schur_form(rest.A, rest.E)
    F = gain @ (Z[:, k:] @ right[:, : sum(sizes)]).conj().T
    Q = Q @ block_diag(np.eye(k), left @ block_diag(front.Q, back.Q))
    Z = Z @ block_diag(np.eye(k), right @ block_diag(front.Z, back.Z))
    shape = block_diag(a[:k, :k], front.A, back.A)
    a = np.where(np.tri(n, k=-1, dtype=bool) & (shape == 0), 0, Q.conj().T @ (A + B @ F) @ Z)
    e = np.triu(Q.conj().T @ E @ Z)
    e[:k, :k] = whole.E[:k, :k]
    return Stabilization(F, Schur(a, e, Q, Z), k, sum(sizes) - moved, moved, len(rest.A))
