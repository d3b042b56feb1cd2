"""The distinct roots of several denominators, and their multiplicities in each."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyder

from polytbx.core.polynomial.arithmetic import evaluate
from polytbx.core.polynomial.gcd import common_divisor
from polytbx.core.polynomial.layout import align, lowest_powers, trim
from polytbx.core.polynomial.magnitudes import envelope
from polytbx.core.polynomial.roots import leja_order, scalar_roots
from polytbx.core.tolerance import CANCELLATION
from polytbx.core.types import Array, Poly

_STEPS = 4


class SharedPoles(NamedTuple):
    """Denominator j is the product of the ``(s − values[i]) ** multiplicities[i, j]``.

    `misfit` is the relative change in the coefficients that makes this so, and `conditions` how
    far each pole moves per unit of such a change.
    """

    values: Array
    multiplicities: Array
    conditions: Array
    misfit: float


def shared_poles(dens: Poly, rtol: float) -> SharedPoles | None:
    """The poles of the monic columns of `dens`; None if no pattern fits them to within `rtol`.

    Notes
    -----
    A pole that is multiple or shared is one unknown in a least-squares fit of all coefficients.
    It is then well conditioned, unlike the cloud of roots that rounding makes of it (Zeng,
    Math. Comp. 74, 2005). Poles at 0 are exact, and come last.
    """
    at_zero = lowest_powers(dens)
    polys = [trim(den[k:]) for den, k in zip(dens.T, at_zero, strict=True)]
    values, conditions = np.zeros(0, complex), np.zeros(0)
    pattern = np.zeros((sum(map(len, polys)), len(polys)), int)
    for j, p in enumerate(polys):
        if (own := _own_poles(p, rtol)) is None:
            return None
        for k in np.argsort(own.conditions):
            gaps = np.where(pattern[: len(values), j], np.inf, np.abs(values - own.values[k]))
            matches = np.flatnonzero(gaps <= rtol * (conditions + own.conditions[k]))
            i = matches[gaps[matches].argmin()] if matches.size else len(values)
            if i == len(values):
                values = np.append(values, own.values[k])
                conditions = np.append(conditions, own.conditions[k])
            pattern[i, j] = own.multiplicities[k, 0]
    values, pattern, conditions, misfit = _fit(polys, values, pattern[: len(values)])
    if not misfit <= max(rtol, CANCELLATION):
        return None
    if at_zero.any():
        values, conditions = np.append(values, 0), np.append(conditions, 0)
        pattern = np.vstack([pattern, at_zero])
    return SharedPoles(values, pattern, conditions, misfit)


def _own_poles(p: Poly, rtol: float) -> SharedPoles | None:
    """With ``g = gcd(p, p′)``, the roots are those of p/g and the residues of p′/p count them."""
    if len(p) == 1:
        return SharedPoles(np.zeros(0), np.zeros((0, 1), int), np.zeros(0), 0.0)
    pair = np.stack(align([p, polyder(p)]), axis=1)
    simple, slope = map(trim, common_divisor(pair, rtol=rtol / 10).cofactors.T)
    roots = scalar_roots(simple).astype(complex)
    counts = np.ones(len(roots))
    if len(simple) < len(p):
        with np.errstate(divide="ignore", invalid="ignore"):
            counts = np.round((evaluate(slope, roots) / evaluate(polyder(simple), roots)).real)
    if not (counts > 0).all() or counts.sum() != len(p) - 1:
        return None
    return _fit([p], roots, counts.astype(int)[:, None])


def _fit(polys: list[Poly], values: Array, pattern: Array) -> SharedPoles:
    """Gauss-Newton steps on the poles. Those of real polynomials that are real stay so."""
    best = SharedPoles(values, pattern, np.zeros(len(values)), np.inf if len(values) else 0.0)
    real = (values.imag == 0) & all(map(np.isrealobj, polys))
    yardstick, given = np.concatenate([envelope(p) for p in polys]), np.concatenate(polys)
    for _ in range(_STEPS if len(values) else 0):
        expanded = np.vstack([_expand(values, counts) for counts in pattern.T])
        residual = (given - expanded[:, 0]) / yardstick
        misfit = float(np.abs(residual).max())
        if not misfit < best.misfit / 2:
            break
        jacobian = expanded[:, 1:] / yardstick[:, None]
        norms = np.abs(jacobian).max(axis=0)
        inverse = np.linalg.pinv(jacobian / norms) / norms[:, None]
        best = SharedPoles(values, pattern, np.abs(inverse).sum(axis=1), misfit)
        values = values + inverse @ residual
        values = np.where(real, values.real, values)
    return best


def _expand(values: Array, counts: Array) -> Poly:
    """``Π (s − values[i]) ** counts[i]`` in column 0, then its derivative by each value."""
    P = np.zeros((counts.sum() + 1, len(values) + 1), complex)
    P[0] = np.append(1, -counts)
    for i in np.flatnonzero(counts)[leja_order(values[counts > 0])]:
        for power in range(counts[i]):
            product = np.roll(P, 1, axis=0) - values[i] * P
            if power == 0:
                product[:, i + 1] = P[:, i + 1]
            P = product
    return P
