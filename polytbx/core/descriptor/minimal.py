"""Irreducible and minimal realizations."""

from collections.abc import Iterator

import numpy as np

from polytbx.core.descriptor.algebra import add, is_standard, keep_states, transpose
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.modes import find_modes, uncontrollable_spaces
from polytbx.core.descriptor.nondynamic import remove_nondynamic
from polytbx.core.descriptor.response import Response, points_among, response
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.descriptor.staircase import controllability_staircase
from polytbx.core.tolerance import rounding_level
from polytbx.core.types import Array, System

_PROPOSALS = (1e-7, 1e-10, 1e-13)
_SLACK = 64


def minimal_realization(G: System, *, rtol: float | None = None) -> System:
    """G with the fewest states: irreducible, and with no non-dynamic modes.

    If G is proper, E is then invertible, and ``E = I`` is kept. See `irreducible`.
    """
    return remove_nondynamic(irreducible(G, rtol=rtol), rtol=rtol)


def irreducible(
    G: System,
    *,
    rtol: float | None = None,
    uncontrollable: bool = True,
    unobservable: bool = True,
    finite: bool = True,
    infinite: bool = True,
) -> System:
    """G without its hidden modes of the chosen kinds; G itself if it has none."""
    if not len(G.A):
        return G
    balanced, units = balance(G)
    proper, polynomial, _, _ = split_infinite(balanced, rtol=rtol)
    poles = find_modes(proper).poles if len(proper.A) else np.zeros(0)
    whole = response(balanced, points_among(poles))
    sides = [False] * uncontrollable + [True] * unobservable
    if finite:
        proper = _reduce(proper, whole, sides, rtol, False)
    if infinite and len(polynomial.A):
        A, B, C, D, E = polynomial
        mirror = System(np.linalg.solve(A, E), np.linalg.solve(A, B), C, D, np.eye(len(A)))
        polynomial = _mirrored(_reduce(mirror, whole, sides, rtol, True))
    if len(proper.A) + len(polynomial.A) == len(G.A):
        return G
    return units.restore(add(proper, polynomial))


def _mirrored(G: System) -> System:
    return G._replace(A=G.E, E=G.A)


def _reduce(
    G: System, whole: Response, sides: list[bool], rtol: float | None, mirror: bool
) -> System:
    view = _mirrored if mirror else lambda G: G
    own = response(view(G), whole.points)
    own = own._replace(sensitivity=own.sensitivity + whole.sensitivity)
    level = _SLACK * rounding_level(len(G.A)) if rtol is None else np.inf
    while True:
        order = len(G.A)
        for dual in sides:
            for H in _candidates(transpose(G) if dual else G, rtol):
                H = transpose(H) if dual else H
                if len(H.A) < len(G.A) and own.distance(view(H)) <= level:
                    G = H
                    break
        if len(G.A) == order:
            return G


def _candidates(G: System, rtol: float | None) -> Iterator[System]:
    if not len(G.A):
        return
    modes = find_modes(G)
    for tol in _PROPOSALS if rtol is None else (rtol,):
        if spaces := uncontrollable_spaces(G, modes, tol):
            yield _without(G, np.hstack(spaces))
        system, sizes, _, _ = controllability_staircase(G, rtol=tol)
        yield keep_states(system, slice(sum(sizes)))
        if not spaces and sum(sizes) == len(G.A):
            return


def _without(G: System, hidden: Array) -> System:
    """G restricted to the states orthogonal to a left invariant subspace of ``E⁻¹A``."""
    Z = np.linalg.qr(hidden, mode="complete")[0][:, hidden.shape[1] :]
    Q, E = (Z, np.eye(Z.shape[1])) if is_standard(G) else np.linalg.qr(G.E @ Z)
    return System(Q.conj().T @ G.A @ Z, Q.conj().T @ G.B, G.C @ Z, G.D, E)
