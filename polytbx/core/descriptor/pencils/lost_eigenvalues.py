"""Finite eigenvalues of a singular pencil that a long staircase takes for part of a chain.

Each stair magnifies the rounding errors by about the ratio of such an eigenvalue to the others,
until its zero coupling looks like a true one. It is then still an uncontrollable mode of the right
part ``[B, A − λE]``, or an unobservable one of the left part, which its eigenvector shows.
"""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import is_standard
from polytbx.core.descriptor.balancing import power_of_two
from polytbx.core.descriptor.modes import Modes, find_modes, restrict, uncontrollable_spaces
from polytbx.core.descriptor.pencils.kronecker import Revealed, Structure, reveal
from polytbx.core.descriptor.pencils.regular import eigenvalues
from polytbx.core.descriptor.splitting import reorder_schur
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array, System

_SHORT = 2
"""Chains up to this length magnify too little to lose anything."""

_LEVELS = (1e-9, 1e-10, 1e-11, 1e-12, 1e-13)
_GROWTH = 1e3
"""A mode is lost if its coupling is below one of the levels, and this much above it once the data
have changed by `POOR`: errors near rounding level then explain it."""

_SAME = 1e-3
"""Eigenvalues of two runs that are this close, beside their size, are the same one."""


class _Part(NamedTuple):
    """A singular part with ``E = I`` and of size 1, its modes, and the unit of their values."""

    system: System
    modes: Modes
    unit: float

    def couplings(self) -> Array:
        """How well the inputs reach each mode."""
        B = self.system.B
        return np.asarray(np.linalg.norm(self.modes.left.conj().T @ B, axis=1) / np.linalg.norm(B))

    def weak_in_clusters(self, level: float) -> list[Array]:
        """The left invariant subspaces in clusters that the inputs reach no better than that."""
        return uncontrollable_spaces(self.system, self.modes, level, lone=False)

    def values_in(self, spaces: list[Array]) -> Array:
        found = (np.linalg.eigvals(W.conj().T @ self.system.A @ W) for W in spaces)
        return np.asarray(self.unit * np.concatenate([[], *found]))


def recover(A: Array, E: Array, revealed: Revealed) -> tuple[Array, Structure]:
    """The eigenvalues that the reduction of ``A − λE`` has lost, and the structure with them.

    The true modes of a sparse, stiff pencil can be coupled more weakly than rounding level. They
    stay so when the non-zero entries change a little, whereas a lost eigenvalue gets coupled.
    """
    found = revealed.structure
    lost, indices = [np.zeros(0)], [found.right, found.left]
    if max(found.right + found.left, default=0) <= _SHORT:
        return lost[0], found
    for left in (False, True):
        G, skipped = revealed.singular_part(left)
        if not len(G.A):
            continue
        part = _part(G)
        if part.couplings().min() > _LEVELS[0] and not part.weak_in_clusters(_LEVELS[0]):
            continue
        twin = _part(revealed.repeated_on(_shaken(A), E).singular_part(left)[0])
        if not (spaces := _lost_alone(part, twin) + _lost_in_clusters(part, twin)):
            continue
        H = restrict(part.system, np.hstack(spaces))
        rest = reveal(np.hstack([H.B, H.A]), np.hstack([0 * H.B, H.E]))
        lost += [part.values_in(spaces), part.unit * eigenvalues(*rest.finite_part())]
        short = [index for index in indices[left] if index < skipped]
        indices[left] = short + [index + skipped for index in rest.structure.right]
    values = np.concatenate(lost)
    values = values if values.imag.any() else values.real
    return values, Structure(indices[0], found.infinite, found.finite + len(values), indices[1])


def _shaken(M: Array) -> Array:
    """M with each entry changed by the fraction `POOR` of itself."""
    return np.asarray(M * (1 + POOR * np.random.default_rng(0).standard_normal(M.shape)))


def _part(G: System) -> _Part:
    A, B = G.A, G.B
    if not is_standard(G):
        A, B = np.linalg.solve(G.E, A), np.linalg.solve(G.E, B)
    size_A, size_B = (float(power_of_two(np.abs(M).max())) for M in (A, B))
    G = G._replace(A=A / size_A, B=B / size_B, E=np.eye(len(A)))
    return _Part(G, find_modes(G), size_A)


def _lost_alone(part: _Part, twin: _Part) -> list[Array]:
    """The subspace of the lost eigenvalues that have no close neighbors."""
    modes, couplings = part.modes, part.couplings()
    nearest = np.abs(part.unit * modes.values[:, None] - twin.unit * twin.modes.values).argmin(1)
    grown = twin.couplings()[nearest] > _GROWTH * np.maximum(couplings, _LEVELS[-1])
    lost = (couplings <= _LEVELS[0]) & grown & ~modes.crowded
    if not lost.any():
        return []
    _, Q, k = reorder_schur(modes.T, modes.Q, ~lost)
    return [Q[:, k:]]


def _lost_in_clusters(part: _Part, twin: _Part) -> list[Array]:
    """The subspaces of the other lost eigenvalues, each from the first level that shows it."""
    spaces: list[Array] = []
    for level in _LEVELS:
        if not (weak := part.weak_in_clusters(level)):
            break
        taken = np.r_[
            twin.values_in(twin.weak_in_clusters(_GROWTH * level)), part.values_in(spaces)
        ]
        spaces += [W for W in weak if _apart(part.values_in([W]), taken)]
    return spaces


def _apart(values: Array, others: Array) -> bool:
    return bool((np.abs(values[:, None] - others) > _SAME * np.abs(others)).all())
