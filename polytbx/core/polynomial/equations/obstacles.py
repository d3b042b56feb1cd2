"""What keeps ``M X = C`` from having a solution: a zero of M that C does not share."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from polytbx.core.errors import listed
from polytbx.core.polynomial.arithmetic import convolve, derivative, evaluate, taylor
from polytbx.core.polynomial.balancing import at_radius, balance
from polytbx.core.polynomial.equations.equilibration import equilibrated_rank
from polytbx.core.polynomial.layout import align, hstack, pad, sylvester
from polytbx.core.polynomial.multiplicities import clusters
from polytbx.core.polynomial.nullspace import rank
from polytbx.core.polynomial.roots import roots
from polytbx.core.tolerance import POOR, numerical_rank
from polytbx.core.types import Array, Poly

_CLEARLY = 1e-3
"""C lacks a zero if it is this far from it: a multiple zero is only roughly known."""


def has_unshared_zero(M: Poly, X: Poly, C: Poly, *, rtol: float | None = None) -> bool:
    """Whether X satisfies ``M X = C`` only by rounding errors that split a zero of M.

    Far from the scale of the other roots, the terms of ``M X`` may be so much larger than C that
    their rounding errors hide all of it. No residual shows that; only the zero itself does.
    """
    if not C.size or not X.size:
        return False
    terms, sizes = align([convolve(np.abs(M), np.abs(X), np.matmul), np.abs(C)])
    if (POOR * terms.max(axis=1) <= sizes.max(axis=1)).all():
        return False
    S = sylvester(M, len(X))
    if equilibrated_rank(S) == S.any(axis=1).sum():  # a zero of M would make the rows dependent
        return False
    for z, units, directions in _left_null_vectors(M, rtol):
        count = directions.shape[1] // M.shape[1]
        with np.errstate(all="ignore"):  # a zero so large that C overflows proves nothing
            value, extent = _series(units * C, z, count), _series(units * np.abs(C), abs(z), count)
            if (
                np.abs(directions @ np.concatenate(value)) > _CLEARLY * extent.max(axis=(0, 1))
            ).any():
                return True
    return False


def obstacle(M: Poly, C: Poly, *, rtol: float | None = None) -> str:
    """Why ``M X = C`` has no solution; empty if no reason is found."""
    if rank(hstack([M, C]), rtol=rtol) > rank(M, rtol=rtol):
        return "the right-hand side is outside the span of the left-hand side"
    if not len(found := quiet_roots(M, rtol)):
        found = np.array([z for z, _, _ in _left_null_vectors(M, rtol)])
    if not len(found):
        return ""
    return f"the left-hand side has a common divisor with the roots {listed(found)}"


def _left_null_vectors(M: Poly, rtol: float | None) -> Iterator[tuple[complex, Array, Array]]:
    """The points z where M loses rank, each with units and rows W with ``W (units M(z)) = 0``.

    They are among the zeros of a square blend of M's rows and columns, however far out they lie.
    A multiple zero comes once more, with rows that annul the stacked `_series` of every ``M X``.
    """
    normal, (M, rows, _, time) = rank(M, rtol=rtol), balance(M)
    if not normal:
        return
    rng = np.random.default_rng(0)
    left, right = (
        np.eye(k) if k == normal else rng.standard_normal((k, normal)) for k in M.shape[1:]
    )
    zeros = quiet_roots(blend := left.T @ M @ right, rtol, ["det", "eig"])
    multiple = [(z, size) for z, size, _ in clusters(blend, zeros[zeros != 0]) if size > 1]
    for z, size in [*((z, 1) for z in zeros), *multiple]:
        local, more, _ = at_radius(M if z else M[:1], np.log2(radius := abs(z) or 1))
        point, W = _at_zero(local, z / radius, normal, rtol)
        if len(W) and size > 1:
            W = _along_chains(local, z / radius, size, rtol)
        if len(W):
            units = np.exp2(rows + more - (rows + more).max())
            yield point * radius * 2.0**time, units[:, None], W


def _at_zero(M: Poly, point: complex, normal: int, rtol: float | None) -> tuple[complex, Array]:
    """A zero near the `point`, and the left null vectors there: none if there is no zero."""
    scale = float(np.linalg.norm(np.abs(M).sum(axis=0)))
    for _ in range(3):  # Gauss-Newton steps, as the blend may have located the zero poorly
        U, values, _ = np.linalg.svd(value := evaluate(M, point))
        if (kept := numerical_rank(values, 1, scale=scale, rtol=rtol)) < normal:
            return point, U[:, kept:].conj().T
        u = U[:, normal - 1].conj()
        slope = u @ evaluate(derivative(M), point)
        if values[normal - 1] > _CLEARLY * scale or not slope.any():
            break
        point = point - np.vdot(slope, u @ value) / np.vdot(slope, slope)
    return point, np.zeros((0, M.shape[1]))


def _along_chains(M: Poly, point: complex, count: int, rtol: float | None) -> Array:
    """The left null vectors of the Toeplitz matrix of the first `count` Taylor coefficients."""
    T = sylvester(_series(M, point, count), count)[: count * M.shape[1]]
    U, values, _ = np.linalg.svd(T)
    scale = float(np.linalg.norm(_series(np.abs(M), 1, count)))
    return U[:, numerical_rank(values, len(T), scale=scale, rtol=rtol) :].conj().T


def _series(P: Poly, z: complex, count: int) -> Poly:
    """The first Taylor coefficients at z, in steps of its size."""
    return pad(taylor(P, z, abs(z)), count)[:count]


def quiet_roots(
    M: Poly, rtol: float | None = None, methods: Sequence[str | None] = (None, "det")
) -> Array:
    """The zeros of M, as well as they can be found, for a caller that checks its own result."""
    for method in methods:
        with warnings.catch_warnings(action="ignore"), suppress(ValueError, OverflowError):
            return roots(M, method=method, rtol=rtol)
    return np.zeros(0)
