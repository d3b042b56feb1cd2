"""From a rational matrix to a minimal descriptor system, and back."""

from functools import reduce

import numpy as np
from numpy.polynomial.polynomial import polyfromroots

from polytbx.core.descriptor.algebra import add, constant, transpose
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.kronecker import FinitePart, finite_part_twice
from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.core.descriptor.modes import components
from polytbx.core.descriptor.response import points_among, response
from polytbx.core.descriptor.spectrum import eigenvalues, system_pencil
from polytbx.core.polynomial.arithmetic import evaluate, rescale
from polytbx.core.polynomial.coprimality import surely_coprime
from polytbx.core.polynomial.layout import align, entry_degrees, pad, trim
from polytbx.core.rational import arithmetic as rational
from polytbx.core.tolerance import CANCELLATION, drop_noise
from polytbx.core.types import Array, Poly, Rational, System


def realize(G: Rational, *, rtol: float | None = None) -> System:
    """A minimal realization of G. If G is proper, ``E = I``."""
    G = rational.lowest_terms(G, rtol=rtol)
    dynamic = (entry_degrees(G.num) > 0) | (entry_degrees(G.den) > 0)
    parts = [constant(np.where(dynamic, 0, G.num[0]))]
    for group in _groups(G, dynamic):
        by_columns = _by_columns(G, group)
        by_rows = [transpose(H) for H in _by_columns(rational.transpose(G), group.T)]
        blocks = min(by_columns, by_rows, key=lambda blocks: sum(len(H.A) for H in blocks))
        parts.append(
            minimal_realization(reduce(add, blocks), rtol=rtol) if blocks[1:] else blocks[0]
        )
    return reduce(add, parts)


def _groups(G: Rational, dynamic: Array) -> list[Array]:
    """Masks of the `dynamic` entries, such that entries of different groups share no pole."""
    num, den = G.num[:, dynamic], G.den[:, dynamic]
    improper = entry_degrees(num) > entry_degrees(den)
    linked = improper[:, None] & improper
    i, j = np.triu_indices(len(linked), 1)
    linked[i, j] |= ~surely_coprime(den[:, i], den[:, j], CANCELLATION)
    labels = np.full(dynamic.shape, -1)
    labels[dynamic] = components(linked | linked.T)
    return [labels == label for label in np.unique(labels[dynamic])]


def _by_columns(G: Rational, group: Array) -> list[System]:
    """One controller form for each distinct denominator in each column of a group."""
    blocks = []
    for j in np.flatnonzero(group.any(axis=0)):
        for den in np.unique(G.den[:, group[:, j], j].T, axis=0):
            rows = group[:, j] & (den == G.den[:, :, j].T).all(axis=1)
            A, b, C, d, E = _controller_form(trim(G.num[:, :, j] * rows), trim(den))
            select = np.eye(1, group.shape[1], j)
            blocks.append(System(A, b @ select, C, d @ select, E))
    return blocks


def _controller_form(num: Poly, den: Poly) -> System:
    """A column of numerators over one monic denominator; the states are ``λ^k u / den(λ)``."""
    n = len(den) - 1
    if len(num) > len(den):
        n = len(num)
        A, E = np.eye(n, k=1, dtype=den.dtype), np.diag(np.arange(n) < n - 1).astype(float)
        A[-1], C, D = -pad(den, n), num.T, np.zeros((num.shape[1], 1))
    else:
        num = pad(num, n + 1)
        A, E, D = np.eye(n, k=1, dtype=den.dtype), np.eye(n), num[n:].T
        A[-1] = 0.0 - den[:n]
        C = drop_noise(num[:n].T - D * den[:n], CANCELLATION * np.abs(num[:n].T))
    return System(A, np.eye(n, 1, 1 - n), C, D, E)


def transfer(G: System, *, rtol: float | None = None) -> Rational:
    """The rational matrix of G, in lowest terms with monic denominators."""
    A, B, C, D, E = G
    if not D.size or not len(A):
        return rational.from_polynomial(D[None])
    entries = [
        _entry(
            minimal_realization(System(A, B[:, [j]], C[[i]], D[[i]][:, [j]], E), rtol=rtol), rtol
        )
        for i, j in np.ndindex(D.shape)
    ]
    parts = (np.stack(align(part), axis=1) for part in zip(*entries, strict=True))
    return Rational(*(part.reshape(-1, *D.shape) for part in parts))


def _entry(G: System, rtol: float | None) -> Rational:
    if not len(G.A):
        return Rational(G.D[0], np.ones(1))
    G, units = balance(G)
    den, poles = _characteristic(*finite_part_twice(G.A, G.E, rtol=rtol))
    part, twin = finite_part_twice(*system_pencil(G), rtol=rtol)
    if not part.structure.regular:
        return Rational(np.zeros(1), np.ones(1))
    num, zeros = _characteristic(part, twin)
    points, values, sensitivity = response(G, points_among(np.r_[poles, zeros]))
    best = np.argmax(np.abs(values) / sensitivity)
    gain = values[best].item() * evaluate(den, points[best]) / evaluate(num, points[best])
    num = num * (gain if any(map(np.iscomplexobj, G)) else gain.real)
    scale = units.frequency ** (len(den) - 1)
    num, den = (rescale(p, 1 / units.frequency) * scale for p in (num, den))
    return Rational(num * (units.outputs * units.inputs).item(), den)


def _characteristic(part: FinitePart, twin: FinitePart) -> tuple[Poly, Array]:
    roots = eigenvalues(part.A, part.E)
    p, echo = polyfromroots(roots), polyfromroots(eigenvalues(twin.A, twin.E))
    p = drop_noise(p.real if np.isrealobj(part.A) else p, np.abs(p - echo))
    return p, roots[np.argsort(np.abs(roots))][(p != 0).argmax() :]
