"""The equations ``w(s_k) F(s_k) = v(s_k)`` for rows w and v of a fraction, solved in stacks.

Coefficients have shape (problem, entry, power): the entries of w, and then those of v.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from polytbx.core.tolerance import EPS, POOR
from polytbx.core.types import Array

_REWEIGHTINGS = 6


class Samples(NamedTuple):
    """F at the points of each problem."""

    basis: Array
    """The basis polynomials at the points: (problem, point, power)."""
    values: Array
    """(problem, point, row, column)."""
    sizes: Array
    """The yardstick for the error in each value."""
    real: bool
    """Whether the coefficients are real, so that each point stands for its conjugate too."""


class Problems(NamedTuple):
    """Find the `free` coefficients; the one marked in `pivot` is 1, and the others are 0."""

    samples: Samples
    free: Array
    pivot: Array
    scale: Array
    """A guess at the size of the terms in each equation: (problem, point, column)."""

    def select(self, which: Array) -> "Problems":
        """Some of the problems."""
        basis, values, sizes, real = self.samples
        samples = Samples(basis[which], values[which], sizes[which], real)
        return Problems(samples, self.free[which], self.pivot[which], self.scale[which])


class Fit(NamedTuple):
    """Coefficients, and the backward error of each problem."""

    coefficients: Array
    error: Array

    def update(self, which: Array, new: "Fit", better: Array) -> None:
        """Take the `better` ones among the `new` solutions to some of the problems."""
        self.coefficients[which[better]] = new.coefficients[better]
        self.error[which[better]] = new.error[better]


def fit(problems: Problems) -> Fit:
    """Solve each problem with the least backward error.

    Notes
    -----
    This is Theorem 2 of Hušek, Šebek and Štecha (1999) with about twice as many equations as
    unknowns. Each is divided by the size of its terms, as the previous solution gives it [1]_, so
    least squares makes the backward error small on every scale at once.

    References
    ----------
    .. [1] Sanathanan and Koerner, Transfer function synthesis as a ratio of two complex
       polynomials, IEEE Trans. Automat. Control 8, 1963.
    """
    samples, free, floor = problems.samples, problems.free, _floor(problems)
    best = Fit(np.zeros(free.shape, float if samples.real else complex), np.full(len(free), np.inf))
    going = np.arange(len(free))
    for _ in range(_REWEIGHTINGS):
        coefficients = _solve(problems)
        error, scale = backward_error(problems.samples, coefficients, floor[going])
        previous = best.error[going]
        best.update(going, Fit(coefficients, error), error < previous)
        again = np.flatnonzero((error < previous / 4) & (error > 2 * EPS))
        if not again.size:
            break
        going, problems = going[again], problems._replace(scale=scale).select(again)
    return best


def fit_sparsely(problems: Problems, rtol: float) -> Fit:
    """`fit`, with exact zeros for the coefficients that the values do not call for."""
    best = fit(problems)
    samples = problems.samples
    for level in (POOR, rtol):
        weights = 1 / _nonzero(backward_error(samples, best.coefficients, _floor(problems))[1])
        of_w = (abs(samples.values) * weights[:, :, None]).max(axis=3)
        reach = np.concatenate([of_w, weights], axis=2)[..., None] * abs(samples.basis[:, :, None])
        kept = problems.free & (abs(best.coefficients) * reach.max(axis=1) > level)
        trying = np.flatnonzero((problems.free & ~kept & (best.coefficients != 0)).any(axis=(1, 2)))
        if trying.size:
            sparser = fit(problems._replace(free=kept).select(trying))
            best.update(trying, sparser, sparser.error <= np.maximum(2 * best.error[trying], rtol))
    return best


def backward_error(
    samples: Samples, coefficients: Array, floor: Array | float = 0.0
) -> tuple[Array, Array]:
    """Each problem's worst residual beside the size of its terms; and those sizes."""
    rows = samples.values.shape[2]
    w, v = np.split(samples.basis @ coefficients.swapaxes(1, 2), [rows], axis=2)
    w_size, v_size = np.split(abs(samples.basis) @ abs(coefficients).swapaxes(1, 2), [rows], axis=2)
    residual = (w[..., None] * samples.values).sum(axis=2) - v
    terms = w_size[..., None] * abs(samples.values) + abs(w[..., None]) * samples.sizes
    scale = np.maximum(terms.sum(axis=2) + v_size, floor)
    return (abs(residual) / _nonzero(scale)).max(axis=(1, 2)), scale


def condition_numbers(problems: Problems) -> Array:
    """Of each problem's block Vandermonde matrix, with its equations weighted."""
    V, W, _, _ = _vandermonde(problems)
    matrices = (np.hstack([block_diag(*v), np.vstack(w)]) for v, w in zip(V, W, strict=True))
    return np.array([np.linalg.cond(M[:, M.any(axis=0)]) if M.any() else 1.0 for M in matrices])


def _floor(problems: Problems) -> Array:
    """Where the pivot's row of F is zero, all terms may vanish: only the guess gives a size."""
    samples, _, pivot, scale = problems
    own = np.einsum("pi,pkij->pkj", pivot[:, : samples.sizes.shape[2]].any(axis=2), samples.sizes)
    return np.where(own == 0, scale, 0)


def _vandermonde(problems: Problems) -> tuple[Array, Array, Array, Array]:
    """The columns for v and for w, as (problem, column of F, equation, unknown), and their units.

    The unknowns of w are those that any problem has. A column that a problem lacks is zero.
    """
    samples, free, _, scale = problems
    rows = samples.values.shape[2]
    basis = samples.basis[:, None] / _nonzero(scale).swapaxes(1, 2)[..., None]
    entry, power = np.nonzero(free[:, :rows].any(axis=0))
    V = basis * free[:, rows:, None]
    W = basis[..., power] * samples.values.transpose(0, 3, 1, 2)[..., entry]
    W *= free[:, None, None, entry, power]
    v_unit = _nonzero(abs(V).max(axis=2, keepdims=True))
    w_unit = _nonzero(abs(W).max(axis=(1, 2), keepdims=True))
    return _real(samples, V / v_unit), _real(samples, W / w_unit), v_unit, w_unit


def _solve(problems: Problems) -> Array:
    """Weighted least squares. Each entry of v is eliminated by its own QR factorization."""
    samples, free, pivot, scale = problems
    count, _, rows, _ = samples.values.shape
    V, W, v_unit, w_unit = _vandermonde(problems)
    known = np.einsum(
        "pki,pkij->pkj", samples.basis @ pivot[:, :rows].swapaxes(1, 2), samples.values
    )
    known = _real(samples, (known / _nonzero(scale)).swapaxes(1, 2)[..., None])
    entry, power = np.nonzero(free[:, :rows].any(axis=0))

    n = V.shape[-1]
    R = _triangle(np.concatenate([V, W, known], axis=3), ~free[:, rows:])
    rest = _triangle(R[:, :, n:, n:].reshape(count, -1, len(entry) + 1), ~free[:, entry, power])
    w = -np.linalg.solve(rest[:, :-1, :-1], rest[:, :-1, -1:])
    v = np.linalg.solve(R[:, :, :n, :n], R[:, :, :n, n:-1] @ w[:, None] + R[:, :, :n, -1:])

    coefficients = np.zeros(free.shape, R.dtype)
    coefficients[:, entry, power] = w[..., 0] / w_unit[:, 0, 0]
    coefficients[:, rows:] = v[..., 0] / v_unit[:, :, 0]
    return np.where(free, coefficients, pivot)


def _real(samples: Samples, equations: Array) -> Array:
    if samples.real and np.iscomplexobj(equations):
        return np.concatenate([equations.real, equations.imag], axis=2)
    return equations


def _triangle(system: Array, absent: Array) -> Array:
    """The R of QR, kept nonsingular in the first unknowns, of which the `absent` ones become 0."""
    damping = np.where(absent, 1, EPS)[..., None] * np.eye(absent.shape[-1], system.shape[-1])
    return np.asarray(np.linalg.qr(np.concatenate([system, damping], axis=-2), "r"))


def _nonzero(sizes: Array) -> Array:
    return np.where(sizes == 0, 1.0, sizes)
