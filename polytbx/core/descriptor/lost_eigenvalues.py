"""Finite eigenvalues of a singular pencil that a long staircase takes for part of a chain.

Each stair magnifies the rounding errors by about the ratio of such an eigenvalue to the others,
until its zero coupling looks like a true one. It is then still an uncontrollable mode of the right
part ``[B, A − λE]``, or an unobservable one of the left part, which its eigenvector shows.
"""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.balancing import power_of_two
from polytbx.core.descriptor.kronecker import Revealed, Structure, reveal
from polytbx.core.descriptor.modes import find_modes, restrict, uncontrollable_spaces
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array, System

_SHORT = 2
"""Chains up to this length magnify too little to lose anything."""

_LEVELS = ((1e-13, 1e-10), (1e-11, 1e-7), (1e-9, 1e-5))
"""A mode is lost if its coupling is below the first of a pair, and above the second once the data
have changed by `POOR`: errors near rounding level then explain it."""

_SAME = 1e-3


class _Mode(NamedTuple):
    """A cluster of eigenvalues with its left invariant subspace."""

    values: Array
    space: Array


def recover(A: Array, E: Array, revealed: Revealed) -> tuple[Array, Structure]:
    """The eigenvalues that the reduction of ``A − λE`` has lost, and the structure with them.

    The true modes of a sparse, stiff pencil can be coupled more weakly than rounding level. They
    stay so when the non-zero entries change a little, whereas a lost eigenvalue gets coupled.
    """
    found = revealed.structure
    lost, indices = [np.zeros(0)], [found.right, found.left]
    if max(found.right + found.left, default=0) <= _SHORT:
        return lost[0], found
    for side, G in enumerate(revealed.singular_parts()):
        weak = _weak_modes(G, [level for level, _ in _LEVELS])
        if not any(weak):
            continue
        twin = revealed.repeated_on(_shaken(A), E).singular_parts()[side]
        steady = _weak_modes(twin, [level for _, level in _LEVELS])
        if not (modes := max(map(_apart_from, weak, steady), key=len)):
            continue
        H = restrict(G, np.hstack([mode.space for mode in modes]))
        rest = reveal(np.hstack([H.B, H.A]), np.hstack([0 * H.B, H.E])).structure
        if sum(rest.right) == len(H.A):
            lost += [mode.values for mode in modes]
            indices[side] = rest.right
    values = np.concatenate(lost)
    return values, Structure(indices[0], found.infinite, found.finite + len(values), indices[1])


def _shaken(M: Array) -> Array:
    """M with each entry changed by the fraction `POOR` of itself."""
    return np.asarray(M * (1 + POOR * np.random.default_rng(0).standard_normal(M.shape)))


def _weak_modes(G: System, levels: list[float]) -> list[list[_Mode]]:
    """For each level, the modes that the inputs reach no better than that."""
    if not len(G.A):
        return []
    A, B = np.linalg.solve(G.E, G.A), np.linalg.solve(G.E, G.B)
    size_A, size_B = (power_of_two(np.abs(M).max()) for M in (A, B))
    G = G._replace(A=A / size_A, B=B / size_B, E=np.eye(len(A)))
    modes = find_modes(G)
    return [
        [
            _Mode(np.linalg.eigvals(W.conj().T @ A @ W), W)
            for W in uncontrollable_spaces(G, modes, t)
        ]
        for t in levels
    ]


def _apart_from(modes: list[_Mode], others: list[_Mode]) -> list[_Mode]:
    values = np.concatenate([[], *(mode.values for mode in others)])
    reach = _SAME * np.abs(values)
    return [mode for mode in modes if (np.abs(mode.values[:, None] - values) > reach).all()]
