"""Repeated zeros of a nonsingular polynomial matrix, and their Jordan structure.

Rounding scatters a repeated zero, but leaves the mean of the cluster accurate. The ranks of the
Toeplitz matrices of Taylor coefficients there give the partial multiplicities (Van Dooren, Dewilde
and Vandewalle, IEEE Trans. Circuits and Systems 26, 1979). The matrix is taken as balanced.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import taylor
from polytbx.core.polynomial.balancing import at_radius, balance
from polytbx.core.polynomial.layout import align, diagonal, hstack, identity, sylvester
from polytbx.core.polynomial.roots import backward_errors, from_roots, roots
from polytbx.core.tolerance import CANCELLATION, numerical_rank
from polytbx.core.types import Array, Poly

_LEVELS = (1e-9, 1e-12)
"""The rank tolerances to try at a computed zero. Too tight a one would miss its structure."""


class Cluster(NamedTuple):
    """A zero, its multiplicity, and a distance within which there is no other."""

    point: complex
    size: int
    clearance: float


class LocalStructure(NamedTuple):
    """The partial multiplicities of a zero of N, descending, and its order as a pole of N⁻¹D."""

    multiplicities: list[int]
    order: int


def smith_by_zeros(P: Poly, *, rtol: float | None = None) -> Poly:
    """The Smith form of a nonsingular P, balanced or not, from the structure of its zeros."""
    P, _, _, time = balance(P)
    n, zeros = P.shape[1], roots(P, rtol=rtol)
    found = clusters(P, zeros[zeros != 0], rtol=rtol)
    if at_origin := int((zeros == 0).sum()):
        found.append(Cluster(0.0, at_origin, np.abs(zeros[zeros != 0]).min(initial=2) / 2))
    members: list[list[complex]] = [[] for _ in range(n)]
    for zero in found:
        attempts = (local_structure(P, identity(n), zero, max(t, rtol or 0)) for t in _LEVELS)
        if (structure := next(filter(None, attempts), None)) is None:
            raise SingularError("the multiplicities of the zeros are unclear: use another method")
        for k, count in enumerate(structure.multiplicities):
            members[n - 1 - k] += [zero.point * 2.0**time] * count
    entries = [from_roots(zeros) for zeros in members]
    S = diagonal(np.stack(align(entries), axis=1)) if n else P
    return S if np.iscomplexobj(P) else S.real


def surplus_factors(
    N: Poly, D: Poly, rtol: float | None, zeros: Array | None = None
) -> Iterator[Poly]:
    """Guesses at the factor of ``det N`` that the least denominator of ``N⁻¹D`` does without.

    Only these `zeros` of N are looked at; by default all but those at the origin.
    """
    zeros = roots(N, rtol=rtol) if zeros is None else zeros
    found = [z for z in clusters(N, zeros[zeros != 0], rtol=rtol) if z.size > 1 or len(D) > 1]
    for level in _LEVELS:
        structures = [local_structure(N, D, zero, max(level, rtol or 0)) for zero in found]
        if all(structures):
            counts = [zero.size - s.order for zero, s in zip(found, structures, strict=True) if s]
            guess = from_roots(np.repeat([zero.point for zero in found], counts))
            yield guess if np.iscomplexobj(N) or np.iscomplexobj(D) else guess.real


def clusters(P: Poly, zeros: Array, *, rtol: float | None = None) -> list[Cluster]:
    """Group non-zero computed `zeros`: neighbours are one if P is singular between them too."""
    if not len(zeros):
        return []
    distances = np.abs(zeros[:, None] - zeros)
    children, parents = _spanning_tree(distances)
    between = backward_errors(P, (zeros[children] + zeros[parents]) / 2)
    labels, joined = np.arange(len(zeros)), between <= max(rtol or 0, CANCELLATION)
    for child, parent in zip(children[joined], parents[joined], strict=True):
        labels[child] = labels[parent]
    found = []
    for members in labels == np.unique(labels)[:, None]:
        point = zeros[members].mean()
        gap = np.abs(zeros[~members] - point).min(initial=np.abs(zeros[members]).max())
        found.append(Cluster(point, int(members.sum()), gap / 2))
    return found


def local_structure(N: Poly, D: Poly, zero: Cluster, rtol: float) -> LocalStructure | None:
    """The structure of ``N⁻¹D`` at a zero of N; None if the ranks there are unclear."""
    n, exponent = N.shape[1], round(np.log2(max(abs(zero.point), zero.clearance)))
    _, rows, _ = at_radius(N, exponent)
    # N alone decides the units of the rows, and then each column gets its own.
    both = at_radius(hstack([N, D]), exponent, rows)[0]
    point, step = zero.point * 2.0**-exponent, zero.clearance * 2.0**-exponent
    series = taylor(both, point, step)
    scale = float(np.linalg.norm(taylor(np.abs(both), abs(point), 0)[0], axis=0).max())
    if backward_errors(N, np.array([zero.point + 1j * zero.clearance]))[0] <= CANCELLATION:
        return None  # N is as good as singular all around
    chains: list[int] = []  # how many Jordan chains are longer than 0, than 1, …
    while sum(chains) < zero.size:
        k = len(chains) + 1
        left, values, _ = np.linalg.svd(sylvester(series[:k, :, :n], k)[: k * n])
        more = k * n - numerical_rank(values, k * n, scale=scale, rtol=rtol) - sum(chains)
        if not 0 < more <= min([zero.size - sum(chains), *chains]):
            return None
        chains.append(more)
    k = len(chains)
    # (s − point)**j D lies in the range of N if the block columns from j on are annihilated.
    misses = left[:, -zero.size :].conj().T @ sylvester(series[:k, :, n:], k)[: k * n]
    poles = np.abs(misses).reshape(zero.size, k, -1).max(axis=(0, 2)) > rtol * scale
    lengths = [sum(count > j for count in chains) for j in range(chains[0])]
    return LocalStructure(lengths, int(np.flatnonzero(poles).max(initial=-1)) + 1)


def _spanning_tree(distances: Array) -> tuple[Array, Array]:
    """The edges of a shortest spanning tree, each parent before its children (Prim)."""
    nearest, parents, children = distances[0].copy(), np.zeros(len(distances), int), []
    waiting = np.arange(len(distances)) > 0
    while waiting.any():
        children.append(child := int(np.where(waiting, nearest, np.inf).argmin()))
        waiting[child] = False
        closer = waiting & (distances[child] < nearest)
        nearest[closer], parents[closer] = distances[child, closer], child
    return np.array(children, int), parents[children]
