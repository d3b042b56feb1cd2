"""Poles, zeros and normal rank.

They are those of the realization, and those of its rational matrix if it is irreducible.
"""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.balancing import balance, equilibrate, power_of_two
from polytbx.core.descriptor.pencils.kronecker import Structure, reveal
from polytbx.core.descriptor.pencils.lost_eigenvalues import recover
from polytbx.core.descriptor.pencils.regular import eigenvalues
from polytbx.core.tolerance import numerical_rank
from polytbx.core.types import Array, System


class Spectrum(NamedTuple):
    """The finite eigenvalues of a pencil, and its Kronecker structure."""

    finite: Array
    structure: Structure

    @property
    def infinite(self) -> int:
        """The number of poles or zeros at infinity: a block of size k holds k − 1."""
        return sum(self.structure.infinite) - len(self.structure.infinite)

    def count_by_stability(self, discrete: bool, offset: float) -> tuple[int, int, int]:
        """How many finite eigenvalues are stable, within `offset` of the boundary, and unstable."""
        beyond = np.abs(self.finite) - 1 if discrete else self.finite.real
        stable, unstable = int((beyond < -offset).sum()), int((beyond > offset).sum())
        return stable, len(beyond) - stable - unstable, unstable


def poles(G: System, *, rtol: float | None = None) -> Spectrum:
    """The spectrum of ``A − λE``."""
    G, units = balance(G)
    return _spectrum(G.A, G.E, units.frequency, rtol)


def zeros(G: System, *, rtol: float | None = None) -> Spectrum:
    """The spectrum of the system pencil ``[A − λE, B; C, D]``.

    Examples
    --------
    >>> zeros(System(*np.reshape([-1.0, 1, 1, 1, 1], (5, 1, 1)))).finite  # 1/(s + 1) + 1
    array([-2.])
    """
    G, units = balance(G)
    return _spectrum(*system_pencil(G), units.frequency, rtol)


def normal_rank(G: System, *, rtol: float | None = None) -> int:
    """The rank of G at all but finitely many points."""
    return reveal(*system_pencil(balance(G).system), rtol=rtol).structure.rank - len(G.A)


def rank_at(G: System, points: Array, *, rtol: float | None = None) -> int:
    """The largest rank of G at the points, by that of the system pencil."""
    G, units = balance(G)
    M, N = system_pencil(G)
    ranks = [len(G.A)]
    for point in points / units.frequency:
        rows = np.where(np.arange(len(M)) < len(G.A), max(abs(point), 1), 1)[:, None]
        values = np.linalg.svd((M - point * N) / rows, compute_uv=False)
        ranks.append(numerical_rank(values, max(M.shape), rtol=rtol))
    return max(ranks) - len(G.A)


def pencil_structure(A: Array, E: Array, *, rtol: float | None = None) -> Structure:
    """The Kronecker structure of ``A − λE``, found after balancing."""
    rows, columns = equilibrate(A, E)
    return _spectrum(rows * A * columns, rows * E * columns, 1.0, rtol).structure


def _spectrum(A: Array, E: Array, frequency: float, rtol: float | None) -> Spectrum:
    revealed = reveal(A, E, rtol=rtol)
    lost, structure = recover(A, E, revealed)
    return Spectrum(frequency * np.r_[eigenvalues(*revealed.finite_part()), lost], structure)


def system_pencil(G: System) -> tuple[Array, Array]:
    """``[A B; C D]`` and ``[E 0; 0 0]`` of a balanced system, scaled so that D is not large."""
    A, B, C, D, E = G
    sizes = np.abs(D)
    rows = power_of_two(np.sqrt(sizes.max(axis=1, keepdims=True, initial=1)))
    columns = power_of_two((sizes / rows).max(axis=0, keepdims=True, initial=1))
    M = np.block([[A, B / columns], [C / rows, D / rows / columns]])
    N = np.zeros(M.shape, E.dtype)
    N[: len(E), : len(E)] = E
    return M, N
