"""From a rational matrix to a minimal descriptor system, and back."""

from collections.abc import Iterator, Sequence

import numpy as np

from polytbx.core.descriptor.algebra import add, constant, is_standard
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.conversion.coefficients import Circles
from polytbx.core.descriptor.conversion.companion import companion_blocks
from polytbx.core.descriptor.conversion.fitting import Samples
from polytbx.core.descriptor.conversion.principal_parts import modal_realization
from polytbx.core.descriptor.conversion.shared_poles import shared_poles
from polytbx.core.descriptor.entrywise import connected_part, entry
from polytbx.core.descriptor.minimal import irreducible, minimal_realization
from polytbx.core.descriptor.modes import components, find_modes
from polytbx.core.descriptor.response import points_among, response
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.errors import warn
from polytbx.core.polynomial.balancing import scaled_exactly
from polytbx.core.polynomial.coprimality import surely_coprime
from polytbx.core.polynomial.layout import (
    align,
    coefficients_at,
    distinct_entries,
    entry_degrees,
    leading_entries,
    lowest_powers,
    trim,
)
from polytbx.core.polynomial.magnitudes import root_exponents
from polytbx.core.rational import arithmetic as rational
from polytbx.core.tolerance import CANCELLATION, POOR, check_residual, fresh_points, rounding_level
from polytbx.core.types import Array, Rational, System

_LEVELS = (1e-12, 1e-14, 1e-16)
"""The errors assumed in the coefficients. A smaller one is tried if a larger one loses accuracy."""

_MARGIN = 100
"""How far the errors of the values may exceed those of the coefficients."""


def realize(G: Rational, *, rtol: float | None = None) -> System:
    """A minimal realization of G: the rank of E is its McMillan degree; ``E = I`` if it is proper.

    `rtol` is the relative error of the coefficients, within which poles are shared and cancel.

    Notes
    -----
    Entries that share no pole with others keep their companion forms. Each group of entries that
    do share poles gets a `modal_realization`, which is checked against their values.

    Examples
    --------
    >>> G = Rational(np.ones((1, 2, 2)), np.ones((2, 2, 2)))  # every entry is 1 / (s + 1)
    >>> realize(G).A
    array([[-1.]])
    """
    if not G.num.size:
        return constant(G.num[0])
    lead = leading_entries(G.den)
    for P in G:  # refuses what dividing by the leading coefficients would take out of range
        scaled_exactly(P, -np.frexp(np.abs(lead))[1] + 1)
    given, G = Rational(G.num / lead, G.den / lead), rational.lowest_terms(G, rtol=rtol)
    dynamic = (entry_degrees(G.num) > 0) | (entry_degrees(G.den) > 0)
    parts = [constant(np.where(dynamic, 0, G.num[0]))]
    for group in _groups(G, dynamic, rtol or _LEVELS[0]):
        octaves = np.array(_octaves(_only(G, group)))
        reduced, original = (_in_time(_only(H, group), octaves) for H in (G, given))
        A, B, C, D, E = _realize_group(reduced, original, rtol)
        parts.append(System(scaled_exactly(A, octaves), scaled_exactly(B, octaves), C, D, E))
    return add(*parts)


def transfer(G: System, *, rtol: float | None = None) -> Rational:
    """The rational matrix of G, in lowest terms with monic denominators.

    Each entry is made `irreducible`, and its coefficients are then found by `Circles`. `rtol` is
    the relative error of the balanced matrices.

    Raises
    ------
    SingularError
        If ``A − λE`` is singular for every λ.

    Examples
    --------
    >>> G = System(np.eye(2, k=1), np.eye(2, 1, -1), np.eye(1, 2), np.zeros((1, 1)), np.eye(2))
    >>> [part.ravel() for part in transfer(G)]  # 1 / s²
    [array([1.]), array([0., 0., 1.])]
    """
    if not G.D.size or not len(G.A):
        return rational.from_polynomial(G.D[None].copy())
    G, units = balance(G)
    proper, polynomial, _, _ = split_infinite(G, rtol=rtol)
    poles = find_modes(proper).poles
    indices = list(np.ndindex(G.D.shape))
    own = [irreducible(connected_part(entry(G, i, j)), rtol=rtol) for i, j in indices]

    def interpolate(level: float) -> Rational:
        circles = Circles(G, poles, level)
        entries = [circles.entry(i, j, part) for (i, j), part in zip(indices, own, strict=True)]
        parts = (np.stack(align(part), axis=1) for part in zip(*entries, strict=True))
        found = Rational(*(part.reshape(-1, *G.D.shape) for part in parts))
        # Hidden poles stay in a realization whose parts would cancel.
        return rational.lowest_terms(found, rtol=rtol) if len(polynomial.A) else found

    found = interpolate(rtol or CANCELLATION)
    if rtol is None:
        wanted = response(G, points_among(poles))
        values = rational.evaluate(found, wanted.points)
        if (change := wanted.changes(values).max(initial=0)) > POOR:
            # Zeros that cost half the digits are true only if rounding alone explains them.
            finer = interpolate(rounding_level(1))
            closer = rational.evaluate(finer, wanted.points)
            if wanted.changes(closer).max() < change / _MARGIN:
                found, values = finer, closer
        check_residual(wanted.distance(values), "the transfer matrix")
    outputs, inputs, frequency = (np.log2(unit).astype(int) for unit in units)
    return _in_time(found, -frequency, gains=outputs + inputs)


def _groups(G: Rational, dynamic: Array, rtol: float) -> list[Array]:
    """Masks of the `dynamic` entries, such that entries of different groups share no pole."""
    if not dynamic.any():
        return []
    dens, index = distinct_entries(G.den[:, dynamic])
    shares = np.eye(dens.shape[1], dtype=bool)
    i, j = np.triu_indices(len(shares), 1)
    shares[i, j] = shares[j, i] = ~surely_coprime(dens[:, i], dens[:, j], rtol)
    improper = (entry_degrees(G.num) > entry_degrees(G.den))[dynamic]
    labels = np.full(dynamic.shape, -1)
    labels[dynamic] = components(shares[np.ix_(index, index)] | improper[:, None] & improper)
    return [labels == label for label in np.unique(labels[dynamic])]


def _only(G: Rational, mask: Array) -> Rational:
    """G with 0/1 for the entries outside the mask."""
    ones = np.eye(len(G.den), 1)[..., None]
    return Rational(trim(G.num * mask), trim(np.where(mask, G.den, ones)))


def _realize_group(G: Rational, original: Rational, rtol: float | None) -> System:
    """A minimal realization of G, which is `original` in lowest terms."""
    blocks = companion_blocks(G)
    plain = add(*blocks)
    if len(blocks) == 1:
        return plain
    # A polynomial part and a fast pole cancel each other most on the scale of the zeros.
    improper = G.num[:, entry_degrees(G.num) > entry_degrees(G.den)]
    exponents = [root_exponents(p) for p in (*distinct_entries(G.den)[0].T, *improper.T)]
    scales = points_among(np.exp2(np.concatenate(exponents)))
    points = np.outer(fresh_points(2 * len(original.den) + 8), scales)
    check, fit = Samples(G, points[:3].ravel()), Samples(G, points[3:].ravel())

    # A common denominator says which poles are shared, and cancelling factors would blur that.
    source = min(G, original, key=lambda H: entry_degrees(distinct_entries(H.den)[0]).sum())
    found = _least_order(G, source, plain, check, fit, rtol)
    if rtol is not None or (misfit := check.entry_misfit(found)) <= POOR:
        return found
    merged = add(*companion_blocks(G, merged=True))
    if len(merged.A) <= len(found.A) and check.entry_misfit(merged) <= POOR:
        return merged
    check_residual(misfit, "a small entry of the realization")
    return found


def _least_order(
    G: Rational, source: Rational, plain: System, check: Samples, fit: Samples, rtol: float | None
) -> System:
    """The least realization that fits G: a modal form of `source`, or what `plain` reduces to."""
    best, least, good = None, np.inf, _MARGIN * (rtol or _LEVELS[0])
    for modal in _modal_forms(source, _LEVELS if rtol is None else (rtol,)):
        if len(modal.A) >= len(plain.A) and least > POOR:
            return plain
        if check.misfit(modal) > _LEVELS[0]:
            modal = min(modal, fit.refit(modal), key=check.misfit)
        if (misfit := check.misfit(modal)) <= good:
            return modal
        if misfit < least / _MARGIN:
            best, least = modal, misfit

    # The modal form is inexact, but its order tells whether another form is minimal.
    order = None if best is None else len(best.A)
    merged = add(*companion_blocks(G, merged=True))
    if not is_standard(plain) and len((plain := merged).A) == order:
        return merged
    if best is not None and least <= POOR:
        return best
    reduced = minimal_realization(plain, rtol=rtol)
    reduced = reduced if check.misfit(reduced) <= max(good, POOR) else plain
    if len(reduced.A) == order:
        return reduced
    if len(merged.A) == order and check.misfit(merged) <= good:
        return merged
    warn("the realization may not be minimal: the shared poles are too ill-conditioned")
    return reduced


def _modal_forms(G: Rational, levels: Sequence[float]) -> Iterator[System]:
    """The modal realization for each level of errors in the coefficients that has one."""
    dens, index = distinct_entries(G.den)
    for level in levels:
        if (poles := shared_poles(dens, level)) is not None:
            pattern = poles.multiplicities[:, index]
            yield modal_realization(G, poles._replace(multiplicities=pattern), level)


def _octaves(G: Rational) -> int:
    """log₂ of a frequency amid the poles, or amid the zeros if they are all at 0 or infinity."""
    for P in (G.den, G.num):
        low, high = lowest_powers(P), entry_degrees(P)
        if (some := high > low).any():
            first, last = (np.log2(np.abs(coefficients_at(P, k)[some])) for k in (low, high))
            return int(np.floor((first - last).sum() / (high - low)[some].sum() + 0.5))
    return 0


def _in_time(G: Rational, octaves: Array, gains: Array | int = 0) -> Rational:
    """``2**gains * G(2**octaves * λ)``; monic denominators stay so."""
    degrees = entry_degrees(G.den)
    num, den = (octaves * (np.arange(len(P))[:, None, None] - degrees) for P in G)
    return Rational(scaled_exactly(G.num, num + gains), scaled_exactly(G.den, den))
