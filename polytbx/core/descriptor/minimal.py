"""Irreducible and minimal realizations."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import add, evaluate, is_standard, keep_states, transpose
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.modes import Modes, find_modes, uncontrollable_spaces
from polytbx.core.descriptor.nondynamic import remove_nondynamic
from polytbx.core.descriptor.response import Response, points_among, response
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.descriptor.staircase import controllability_staircase
from polytbx.core.tolerance import CANCELLATION, drop_noise, rounding_level
from polytbx.core.types import Array, System

_PROPOSALS = (1e-7, 1e-10, 1e-13)
"""A mode that is hidden to within one of these tolerances is a candidate for removal."""

_SINGLE_TRIES = 16

_CLOSE_LOOK = 30_000
"""Over the order squared: how many test points beside single modes are affordable."""


class Pruned(NamedTuple):
    """A realization, and how many states of each kind it has lost."""

    system: System
    uncontrollable: int
    unobservable: int


def minimal_realization(G: System, *, rtol: float | None = None) -> System:
    """G with the fewest states: `irreducible`, and with no non-dynamic modes.

    If G is proper, E is then invertible; ``E = I`` is kept.
    """
    return remove_nondynamic(irreducible(G, rtol=rtol), rtol=rtol)


def irreducible(G: System, *, rtol: float | None = None) -> System:
    """G without its uncontrollable and unobservable modes, finite or infinite: see `prune`."""
    return prune(G, rtol=rtol).system


def prune(
    G: System,
    *,
    rtol: float | None = None,
    uncontrollable: bool = True,
    unobservable: bool = True,
    finite: bool = True,
    infinite: bool = True,
) -> Pruned:
    """Remove the hidden modes of the chosen kinds. If there are none, the result is G itself.

    Parameters
    ----------
    rtol : float, optional
        A mode is hidden if its coupling is below this fraction of the balanced matrices' norms.
        By default a weak coupling only proposes a removal, which is accepted if it changes the
        values of G, on the scale of each pole, no more than rounding the data might.

    Raises
    ------
    SingularError
        If ``A − λE`` is singular for every λ.

    Notes
    -----
    The finite and the infinite eigenvalues are split first, so that the ranks of E are decided on
    the given data. Candidates come from `uncontrollable_spaces` and from the staircase.

    Examples
    --------
    >>> G = System(np.diag([-1.0, -2]), np.eye(2, 1), np.ones((1, 2)), np.eye(1), np.eye(2))
    >>> prune(G).system.A
    array([[-1.]])
    """
    if not len(G.A):
        return Pruned(G, 0, 0)
    balanced, units = balance(G)
    proper, polynomial, _, _ = split_infinite(balanced, rtol=rtol)
    modes = find_modes(proper)
    whole = response(
        balanced,
        np.r_[points_among(modes.poles), modes.points_beside(_CLOSE_LOOK // len(G.A) ** 2)],
    )
    sides = [0] * uncontrollable + [1] * unobservable
    removed = [0, 0]
    if finite:
        own = response(proper, whole.points) if len(polynomial.A) else whole
        proper = _prune(proper, modes, _judge(own, whole, rtol), sides, removed, rtol)
    if infinite and len(polynomial.A):
        # With A and E exchanged, the infinite eigenvalues are those at zero of a standard system.
        A, B, C, D, E = polynomial
        mirror = System(np.linalg.solve(A, E), np.linalg.solve(A, B), C, D, np.eye(len(A)))
        accepts = _judge(response(polynomial, whole.points), whole, rtol)
        polynomial = _exchanged(
            _prune(mirror, None, lambda H: accepts(_exchanged(H)), sides, removed, rtol)
        )
    return Pruned(units.restore(add(proper, polynomial)) if any(removed) else G, *removed)


def _exchanged(G: System) -> System:
    return G._replace(A=G.E, E=G.A)


def _judge(part: Response, whole: Response, rtol: float | None) -> Callable[[System], bool]:
    """The test of whether a system may stand in for a part of the whole."""
    part = part._replace(sensitivity=np.maximum(part.sensitivity, whole.sensitivity))
    return lambda G: rtol is not None or part.distance(evaluate(G, part.points)) <= CANCELLATION


def _prune(
    G: System,
    modes: Modes | None,
    accepts: Callable[[System], bool],
    sides: list[int],
    removed: list[int],
    rtol: float | None,
) -> System:
    """Work on each side, 0 the inputs and 1 the outputs, until nothing more is `removed`."""
    order, pending = len(G.A), list(sides)
    while pending and len(G.A):
        side = pending.pop(0)
        view = transpose if side else lambda G: G
        modes = modes or find_modes(G)
        own = modes
        if side:
            own = modes.transposed() if is_standard(G) else find_modes(view(G))
        smaller = (view(H) for H in _candidates(view(G), own, rtol) if len(H.A) < len(G.A))
        if (found := next(filter(accepts, smaller), None)) is not None:
            removed[side] += len(G.A) - len(found.A)
            G, modes, pending = found, None, list(sides)
    if len(G.A) == order:
        return G
    clean = System(*(drop_noise(M, rounding_level(order)) for M in G))._replace(D=G.D)
    return clean if accepts(clean) else G


def _candidates(G: System, modes: Modes, rtol: float | None) -> Iterator[System]:
    """G without the modes that may be uncontrollable; the boldest proposals come first."""
    tolerances = _PROPOSALS if rtol is None else (rtol,)
    singles: list[Array] = []
    for tol in tolerances:
        spaces = uncontrollable_spaces(G, modes, tol)
        if spaces:
            yield _without(G, np.hstack(spaces))
        elif not modes.crowded.any():
            break
        system, sizes, _, _ = controllability_staircase(G, rtol=tol)
        yield keep_states(system, slice(sum(sizes)))
        if not spaces and sum(sizes) == len(G.A):
            break
        singles = spaces + singles
    for space in singles[:_SINGLE_TRIES]:
        yield _without(G, space)


def _without(G: System, hidden: Array) -> System:
    """G restricted to the states orthogonal to a left invariant subspace of ``E⁻¹A``."""
    Z = np.linalg.qr(hidden, mode="complete")[0][:, hidden.shape[1] :]
    Q, E = (Z, np.eye(Z.shape[1])) if is_standard(G) else np.linalg.qr(G.E @ Z)
    return System(Q.conj().T @ G.A @ Z, Q.conj().T @ G.B, G.C @ Z, G.D, E)
