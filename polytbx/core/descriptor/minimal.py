"""Irreducible and minimal realizations."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import add, evaluate, is_standard, keep_states, transpose
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.copies import merge_copies
from polytbx.core.descriptor.modes import Modes, find_modes, restrict, uncontrollable_spaces
from polytbx.core.descriptor.nondynamic import remove_nondynamic
from polytbx.core.descriptor.pencils.kronecker import kronecker_form
from polytbx.core.descriptor.pencils.staircase import controllability_staircase
from polytbx.core.descriptor.response import Response, points_among, response
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.errors import AccuracyWarning, warn
from polytbx.core.tolerance import POOR, drop_noise, fresh_points, rounding_level
from polytbx.core.types import Array, System

_PROPOSALS = (1e-7, 1e-10, 1e-13)
"""A mode that is hidden to within one of these tolerances is a candidate for removal."""

_SINGLE_TRIES = 16
"""If one weak but true mode spoils a proposal, so many of its clusters are tried alone."""

_CLOSE_LOOK = 30_000
"""Over the order squared: how many test points beside single modes are affordable."""

_LOW_POINTS = fresh_points(4) / 64.0 ** np.arange(1, 5)
"""Below the poles of a balanced system, where its proper and polynomial parts may cancel."""

_INPUTS, _OUTPUTS = 0, 1

_Judge = Callable[[System], bool]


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
    return prune(G, rtol=rtol, checked=False).system


def prune(
    G: System,
    *,
    rtol: float | None = None,
    uncontrollable: bool = True,
    unobservable: bool = True,
    finite: bool = True,
    infinite: bool = True,
    checked: bool = True,
) -> Pruned:
    """Remove the hidden modes of the chosen kinds. If there are none, the result is G itself.

    Parameters
    ----------
    rtol : float, optional
        A mode is hidden if its coupling is below this fraction of the balanced matrices' norms.
        By default a weak coupling only proposes a removal, which is accepted if it changes the
        values of G, on the scale of each pole, no more than rounding the data might.
    checked : bool
        Whether to warn if even that much is over half the digits of a value.

    Raises
    ------
    SingularError
        If ``A − λE`` is singular for every λ.

    Notes
    -----
    Exact copies are merged. The finite and the infinite eigenvalues are then split, so that the
    ranks of E are decided on the given data. Candidates come from `uncontrollable_spaces` and from
    the staircase.

    Examples
    --------
    >>> G = System(np.diag([-1.0, -2]), np.eye(2, 1), np.ones((1, 2)), np.eye(1), np.eye(2))
    >>> prune(G).system.A
    array([[-1.]])
    """
    if not len(G.A):
        return Pruned(G, 0, 0)
    sides, copies = [_INPUTS] * uncontrollable + [_OUTPUTS] * unobservable, [0, 0]
    for side in sides if finite and infinite else ():
        merged = _viewed(merge_copies(_viewed(G, False, side)), False, side)
        if (count := len(G.A) - len(merged.A)) > 0:
            G, copies[side] = merged, count
    H, inputs, outputs = _pruned(G, sides, finite, infinite, rtol, checked)
    return Pruned(H, inputs + copies[_INPUTS], outputs + copies[_OUTPUTS])


def _pruned(
    G: System, sides: list[int], finite: bool, infinite: bool, rtol: float | None, checked: bool
) -> Pruned:
    balanced, units = balance(G)
    proper, polynomial, _, _ = split_infinite(balanced, rtol=rtol)
    modes = find_modes(proper)
    scales = points_among(modes.poles)
    points = np.r_[scales, modes.points_beside(_CLOSE_LOOK // len(G.A) ** 2)]
    mixed = len(proper.A) and len(polynomial.A)
    whole = response(balanced, points)
    search = _Search(whole, sides, rtol)
    accepts = search.judge(response(proper, whole.points) if mixed else whole)
    if finite:
        proper = search.shrink(proper, accepts, modes)
    if mixed:
        proper = search.cleaned(proper, accepts, len(G.A))
    if infinite and len(polynomial.A):
        polynomial = search.shrink_polynomial(polynomial)
    H = add(proper, polynomial)
    if not any(search.removed):
        return Pruned(G, 0, 0)
    if mixed and polynomial.E.any():
        # The two parts may cancel, as a fast pole and a high power do at low frequencies.
        conditions = [response(F, _LOW_POINTS).det_sensitivity for F in (balanced, H)]
        low = _LOW_POINTS[np.maximum(*conditions) < 1 / POOR]  # not in a cloud of poles at 0
        whole = response(balanced, np.r_[points, low])
        if not (other := _Search(whole, sides, rtol)).judge(whole)(H):
            coupled = other.shrink_coupled(balanced, [False] * finite + [True] * infinite)
            lean = coupled if len(coupled.A) == len(H.A) else remove_nondynamic(coupled)
            if len(lean.A) == len(H.A) and other.judge(whole)(lean):
                H = lean
            elif whole.distance(evaluate(H, whole.points)) > POOR:
                warn("hidden modes remain: removing them would cost over half the digits")
                H, search = coupled, other
    if checked and rtol is None:
        _check_values(Response(*(x[: len(scales)] for x in whole)), H, units.frequency)
    return Pruned(units.restore(H), *search.removed)


def _check_values(given: Response, reduced: System, frequency: float) -> None:
    changes = given.changes(evaluate(reduced, given.points))
    if changes.max() > POOR:
        warn(
            "rounding errors in the model hide whether all the removed modes are hidden: near "
            f"|λ| = {frequency * abs(given.points[changes.argmax()]):.0e} the values change by the "
            f"fraction {changes.max():.0e}",
            AccuracyWarning,
        )


class _Search:
    """Removes hidden modes from the parts of a balanced system, and counts them for each side."""

    def __init__(self, whole: Response, sides: list[int], rtol: float | None) -> None:
        self._whole, self._sides, self._rtol = whole, sides, rtol
        self.removed = [0, 0]

    def judge(self, part: Response) -> _Judge:
        """The test of whether a system may stand in for a part of the whole."""
        if self._rtol is not None:
            return lambda G: True
        part = part._replace(sensitivity=np.maximum(part.sensitivity, self._whole.sensitivity))
        return lambda G: part.agrees(evaluate(G, part.points))

    def shrink(self, G: System, accepts: _Judge, modes: Modes | None = None) -> System:
        """Work on each side of a system with invertible E, until neither gives up a state."""
        order, pending = len(G.A), list(self._sides)
        while pending and len(G.A):
            side, modes = pending.pop(0), modes or find_modes(G)
            found = next(filter(accepts, _smaller(G, modes, side, self._rtol)), None)
            if found is not None:
                self.removed[side] += len(G.A) - len(found.A)
                G, modes, pending = found, None, list(self._sides)
        return G if len(G.A) == order else self.cleaned(G, accepts, order)

    def cleaned(self, G: System, accepts: _Judge, order: int) -> System:
        """G without the noise of a system of this `order`, which it alone would take for data."""
        clean = System(*(drop_noise(M, rounding_level(order)) for M in G))._replace(D=G.D)
        return clean if self._rtol is None and accepts(clean) else G

    def shrink_polynomial(self, G: System) -> System:
        """With A and E exchanged, the infinite eigenvalues are those at 0 of a standard system."""
        accepts = self.judge(response(G, self._whole.points))
        A, B, C, D, E = G
        mirror = System(np.linalg.solve(A, E), np.linalg.solve(A, B), C, D, np.eye(len(A)))
        H = _exchanged(self.shrink(mirror, lambda H: accepts(_exchanged(H))))
        return G if len(H.A) == len(A) else next(filter(accepts, _nilpotent_forms(H)), H)

    def shrink_coupled(self, G: System, at_infinity: list[bool]) -> System:
        """Work on the whole system by staircases alone, which need no split."""
        accepts = self.judge(self._whole)
        for infinite, side, tol in product(at_infinity, self._sides, _PROPOSALS):
            view = partial(_viewed, infinite=infinite, side=side)
            H = view(_reached(view(G), tol))
            if len(H.A) < len(G.A) and accepts(H):
                self.removed[side] += len(G.A) - len(H.A)
                G = H
        return G


def _viewed(G: System, infinite: bool, side: int) -> System:
    """The system whose uncontrollable finite modes are G's of this kind; its own inverse."""
    G = _exchanged(G) if infinite else G
    return transpose(G) if side == _OUTPUTS else G


def _reached(G: System, rtol: float) -> System:
    system, sizes, _, _ = controllability_staircase(G, rtol=rtol)
    return keep_states(system, slice(sum(sizes)))


def _exchanged(G: System) -> System:
    return G._replace(A=G.E, E=G.A)


def _nilpotent_forms(G: System) -> Iterator[System]:
    """G with a strictly triangular E, for rounding would turn infinite poles into large ones."""
    for tol in _PROPOSALS[::-1]:
        A, E, Q, Z, structure = kronecker_form(G.A, drop_noise(G.E, tol), rtol=tol)
        if not structure.finite:
            yield System(A, Q.conj().T @ G.B, G.C @ Z, G.D, E)


def _smaller(G: System, modes: Modes, side: int, rtol: float | None) -> Iterator[System]:
    """G without modes that may be hidden from one side; the boldest proposals come first."""
    if side == _OUTPUTS:
        dual = transpose(G)
        modes = modes.transposed() if is_standard(G) else find_modes(dual)
        yield from map(transpose, _smaller(dual, modes, _INPUTS, rtol))
        return
    singles: list[Array] = []
    for tol in _PROPOSALS if rtol is None else (rtol,):
        spaces = uncontrollable_spaces(G, modes, tol)
        if spaces:
            yield restrict(G, np.hstack(spaces))
        elif not modes.crowded.any():
            break
        if len((H := _reached(G, tol)).A) < len(G.A):
            yield H
        elif not spaces:
            break
        singles = spaces + singles
    for space in singles[:_SINGLE_TRIES]:
        yield restrict(G, space)
