"""Symmetric operations on a para-Hermitian matrix of continuous time: ``B = T~ R T``.

References
----------
.. [1] Callier, On polynomial matrix spectral factorization by symmetric extraction, IEEE Trans.
   Automatic Control 30, 1985.
.. [2] Kwakernaak and Šebek, Polynomial J-spectral factorization, IEEE Trans. Automatic Control
   39, 1994.
"""

from typing import NamedTuple

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.arithmetic import add, derivative, evaluate, multiply, para_conjugate
from polytbx.core.polynomial.determinant import determinant
from polytbx.core.polynomial.equations.equilibration import ScaledSVD
from polytbx.core.polynomial.equations.exact_reduction import reduce_exactly
from polytbx.core.polynomial.equations.obstacles import quiet_roots
from polytbx.core.polynomial.layout import (
    coefficients_at,
    entry_degrees,
    identity,
    pad,
    shift,
    sylvester,
    transpose,
    trim,
)
from polytbx.core.polynomial.magnitudes import envelope
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.tolerance import CANCELLATION, drop_noise
from polytbx.core.types import Array, Poly

_NEGLIGIBLE = 1e-6
"""A smaller part of a null vector is not made a pivot: each step passes on its errors."""


class Congruence(NamedTuple):
    """``B = factor~ middle factor``; entry (i, j) of `middle` has degree ``half[i] + half[j]``."""

    middle: Poly
    half: Array
    factor: Poly

    @property
    def leading(self) -> Array:
        """The Hermitian matrix of the coefficients at those degrees."""
        lead = coefficients_at(self.middle, self.half[:, None] + self.half)
        return np.asarray((-1.0) ** self.half[:, None] * lead)


def reduce_diagonally(B: Poly, *, rtol: float | None = None) -> Congruence:
    """A unimodular congruence whose leading matrix is nonsingular [1]_.

    Raises
    ------
    SingularError
        If B is singular.
    NoSolutionError
        If B changes its signature at infinity, which only a complex matrix can.
    """
    n = B.shape[1]
    require_nonsingular(B, "B", rtol=rtol)
    degrees = entry_degrees(B)
    half = (degrees.diagonal() + 1) // 2
    for i in range(n):
        half[i] = (degrees[i] - half)[degrees[i] >= 0].max(initial=half[i])
    # The determinant tells the number of steps, which errors in the later ones would blur.
    order = len(determinant(B, rtol=rtol)) - 1
    if order % 2:
        raise NoSolutionError("B has no spectral factor: its signature changes at infinity")
    steps = int(half.sum()) - order // 2
    if steps > 0 and np.isrealobj(B) and (exact := reduce_exactly(B, half, steps)):
        return Congruence(*exact)
    form, sizes = Congruence(B, half, identity(n)), np.abs(B)
    for _ in range(steps):
        units = _units(coefficients_at(sizes, half[:, None] + half))
        _, values, Vh = np.linalg.svd(units[:, None] * form.leading * units)
        k, v = _pivoted(units * _significant(Vh[-1].conj(), values[-1]), half)
        step = _with_columns([k], shift(v[None, :, None], (half[k] - half)[:, None]))
        middle = multiply(para_conjugate(step), multiply(form.middle, step))
        sizes = multiply(transpose(np.abs(step)), multiply(sizes, np.abs(step)))
        half, undo = half - (np.arange(n) == k), add(2 * identity(n), -step)
        form = Congruence(_tidied(middle, half), half, multiply(undo, form.factor))
    return form


def extract_imaginary_roots(form: Congruence, unit: float, tol: float) -> Congruence:
    """Move half of the roots on the imaginary axis into the factor.

    Rounding scatters such a root, which is multiple; the mean of its cluster is still accurate.
    An error gives its frequency times `unit`.
    """
    B = form.middle

    def singular_at(point: complex) -> bool:
        units = _units(evaluate(np.abs(B), abs(point)))
        return bool(np.linalg.norm(units[:, None] * evaluate(B, point) * units, -2) <= tol)

    def joined(a: complex, b: complex) -> bool:
        return all(singular_at(a + t * (b - a)) for t in (1, 0.618, 0.382))

    near = [z for z in _roots(form) if joined(z, 1j * z.imag)]
    while near:
        inside = [k == 0 or joined(near[0], z) for k, z in enumerate(near)]
        cluster = np.array(near)[inside]
        near = [z for z, taken in zip(near, inside, strict=True) if not taken]
        frequency = 0.0 if joined(cluster[0], 0) else float(cluster.mean().imag)
        if len(cluster) % 2:
            raise NoSolutionError(
                "B has no spectral factor: its signature changes on the imaginary axis, "
                f"at frequency {abs(frequency) * unit:.5g}"
            )
        if frequency >= 0 or np.iscomplexobj(B):  # real data lose a conjugate pair at once
            for _ in range(len(cluster) // 2):
                form = _extract(form, 1j * frequency)
    return form


def extract_stable_roots(form: Congruence) -> Congruence:
    """Move the stable roots into the factor, smallest first, which leaves `middle` unimodular."""
    while form.half.sum() > 0:
        found = _roots(form)
        if not len(stable := found[found.real < 0]):
            raise NoSolutionError("some roots are too near the imaginary axis")
        form = _extract(form, stable[0])
    return form


def _roots(form: Congruence) -> Array:
    found = quiet_roots(form.middle)
    return np.asarray(found[np.argsort(np.abs(found))][: 2 * form.half.sum()], complex)


def _extract(form: Congruence, root: complex) -> Congruence:
    """Divide out a root on the right and its mirror image on the left [2]_."""
    B, half = form.middle, form.half
    point = root if root.imag else root.real
    k, v = _pivoted(_root_vector(B, point), half)
    if np.iscomplexobj(B) or not root.imag:
        pivots, V, divisor = [k], v[None, :, None], np.array([-point, 1])
        Q, adjugate = divisor[:, None, None], identity(1)
    else:
        divisor = np.array([abs(root) ** 2, -2 * root.real, 1])
        pivots, V, Q, adjugate = _real_pair(root, v, k, half, divisor)

    def divided(M: Poly) -> Poly:
        """M with the pivot columns replaced by ``M V Q⁻¹``."""
        columns = _quotient(multiply(multiply(M, V), adjugate), divisor)
        M = pad(M, len(columns)).astype(columns.dtype)
        M[:, :, pivots] = pad(columns, len(M))
        return M

    E = np.eye(len(half))[None, :, pivots]
    step = _with_columns(pivots, add(multiply(E, Q), add(E, -V)))
    half = half.copy()
    half[pivots] -= len(Q) - 1
    middle = _tidied(divided(para_conjugate(divided(B))), half)
    return Congruence(middle, half, multiply(step, form.factor))


def _real_pair(
    root: complex, v: Array, k: int, half: Array, divisor: Poly
) -> tuple[list[int], Poly, Poly, Poly]:
    """Pivots and real V, Q and adj Q, with det Q the real `divisor`, for a pair of roots."""
    other, _ = _pivoted(v.imag, half) if v.imag.any() else (k, v)
    if other == k or half[other] < half[k]:  # one column can take the degree of both roots
        slope = v.imag / root.imag
        V = np.stack([v.real - root.real * slope, slope])[:, :, None]
        return [k], V, divisor[:, None, None], identity(1)
    V = np.column_stack([v.real, v.imag])
    W = V[[k, other]]
    rotation = W @ np.array([[root.real, root.imag], [-root.imag, root.real]]) @ np.linalg.inv(W)
    Q = np.stack([-rotation, np.eye(2)])
    adjugate = np.stack([rotation - 2 * root.real * np.eye(2), np.eye(2)])
    return [k, other], (V @ np.linalg.inv(W))[None], Q, adjugate


def _root_vector(B: Poly, point: complex) -> Array:
    """A null vector of B at a root. On the imaginary axis it must also annul ``vᴴ B′ v``."""
    units = _units(evaluate(np.abs(B), abs(point)))
    _, values, Vh = np.linalg.svd(units[:, None] * evaluate(B, point) * units)
    N = units[:, None] * Vh[values <= max(values[-1], _NEGLIGIBLE)].conj().T
    v = N[:, -1]
    if point.real == 0 and N.shape[1] > 1 and (point or np.iscomplexobj(B)):
        slopes, W = np.linalg.eigh(1j * N.conj().T @ evaluate(derivative(B), point) @ N)
        v = N @ W[:, np.abs(slopes).argmin()]
        if slopes[0] < 0 < slopes[-1]:
            v = N @ (np.sqrt(slopes[-1]) * W[:, 0] + np.sqrt(-slopes[0]) * W[:, -1])
    return np.asarray(units * _significant(v / units / np.linalg.norm(v / units), values[-1]))


def _significant(v: Array, miss: float) -> Array:
    """The null vector v, of norm 1, without the entries that its residual `miss` puts in doubt."""
    return np.where(np.abs(v) > min(_NEGLIGIBLE + 1e3 * miss, 1e-3), v, 0)


def _units(terms: Array) -> Array:
    """Factors for both sides of a symmetric matrix that bring each row's maximum near 1."""
    units = np.ones(len(terms))
    for _ in range(8):
        peaks = (units[:, None] * terms * units).max(axis=1)
        units = units / np.sqrt(np.where(peaks > 0, peaks, 1))
    return units


def _pivoted(v: Array, half: Array) -> tuple[int, Array]:
    """The largest entry of v among those of highest degree, and v divided by it."""
    k = int(np.argmax(np.abs(v) * (half == half[v != 0].max())))
    v = drop_noise(v / v[k], CANCELLATION * np.abs(v / v[k]))
    v[k] = 1
    return k, v


def _with_columns(pivots: list[int], columns: Poly) -> Poly:
    """The identity with these columns in place of its own."""
    T = pad(identity(columns.shape[1]), len(columns)).astype(columns.dtype)
    T[:, :, pivots] = columns
    return T


def _quotient(P: Poly, divisor: Poly) -> Poly:
    """P over a scalar that divides it, fitted to all coefficients so that no error builds up."""
    P = pad(P, len(divisor))
    blocks, flat = len(P) - len(divisor) + 1, P.reshape(len(P), -1)
    if not P.any() or not divisor[0]:
        return P[len(divisor) - 1 :]
    S = sylvester(divisor[:, None, None], blocks)
    weights = 1 / envelope(np.abs(flat).max(axis=1))
    units = 1 / np.abs(weights[:, None] * S).max(axis=0)
    return ScaledSVD(S, (weights, units)).solve(flat).reshape(blocks, *P.shape[1:])


def _tidied(B: Poly, half: Array) -> Poly:
    """B exactly para-Hermitian, and without the rounding errors above its degrees."""
    kept = np.arange(len(B))[:, None, None] <= half[:, None] + half
    return trim(kept * (B + para_conjugate(B)) / 2)
