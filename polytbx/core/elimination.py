"""Null vectors and solutions of constant matrices, with each entry judged by its own size.

The Sylvester matrix of polynomials with widely spread roots has tiny singular values that mean
nothing. So here a small pivot only proposes that a column depends on the others. It does if what
is left of it could be wiped out by changing each entry by `rtol` times its size.

It is the solver for structure: ranks, null vectors and sparse solutions. For the solution of least
norm, see `polynomial.equations.constant`.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lu, qr

from polytbx.core import compensated
from polytbx.core.polynomial.balancing import equilibrate, log_sizes, times_power_of_two
from polytbx.core.tolerance import EPS, POOR, data_error, drop_noise
from polytbx.core.types import Array

_REFINEMENTS = 4
_ROUNDING = 8 * EPS
"""The relative residual of a vector that is right but for its own rounding."""


_SHARES = (1, 1e-3, 1e-6, 1e-9, 0)
"""The parts of its error bound below which an entry is zeroed, until the residual allows it."""


class _Remainder(NamedTuple):
    """The columns that are not pivots, reduced by those that are."""

    free: Array  # their indices
    vectors: Array  # one for each such column, with a 1 there, annihilated by the pivot rows
    error: Array  # a bound on the error of computing them
    schur: Array  # what the other rows make of them
    excess: Array  # its ratio to what errors could


class Elimination:
    """A largest nonsingular block of S, with its columns among the first `candidates`.

    Parameters
    ----------
    S : ndarray
    sizes : ndarray, optional
        What the errors in S are relative to; by default ``|S|``.
    candidates : int, optional
        The columns after these are right-hand sides.
    rtol : float, optional
        By default 1e-13, or less for exact data: see `data_error`.

    Notes
    -----
    Pivoted QR finds a block S11 that is safely nonsingular. To first order, the Schur complement
    ``S22 − Y S11 X`` moves by at most ``rtol [|Y| I] sizes [|X|; I]``. An entry above that bound
    becomes one more pivot. X is refined with compensated residuals.

    Examples
    --------
    >>> Elimination(np.array([[1.0, 2], [2, 4]])).rank
    1
    >>> Elimination(np.array([[1, 1, 1], [1, 0, 1e-30], [1, 1e-30, 0]])).rank
    3
    """

    def __init__(
        self,
        S: Array,
        sizes: Array | None = None,
        *,
        candidates: int | None = None,
        rtol: float | None = None,
    ) -> None:
        sizes = np.abs(S) if sizes is None else sizes
        used = sizes.any(axis=1)
        rows, self._units = equilibrate(log_sizes(sizes[used]))
        self._S, self._sizes = (
            times_power_of_two(M[used], rows[:, None] + self._units) for M in (S, sizes)
        )
        self._rtol = data_error(S, rtol)
        self._candidates = S.shape[1] if candidates is None else candidates
        self._columns = self._safe_columns()
        if self.rank < S.shape[1]:
            self._extend()

    @property
    def rank(self) -> int:
        """The rank of the candidate columns."""
        return len(self._columns)

    @property
    def consistent(self) -> Array:
        """Whether each right-hand side is a combination of the candidate columns."""
        if self.rank == self._S.shape[1]:
            return np.zeros(0, bool)
        return np.asarray((self._rest.excess[:, self._candidates - self.rank :] <= 1).all(axis=0))

    def null_vectors(self) -> Array:
        """A basis of the null space of the candidate columns."""
        return self._vectors(slice(self._candidates - self.rank))[: self._candidates]

    def solutions(self) -> Array:
        """An X with ``S [X; I] = 0``, in the columns that are `consistent`."""
        return self._vectors(slice(self._candidates - self.rank, None))[: self._candidates]

    def _safe_columns(self) -> Array:
        S = self._S[:, : self._candidates]
        if not S.size:
            return np.zeros(0, int)
        R, order = qr(S, mode="r", pivoting=True, check_finite=False)
        floor = max(POOR, self._rtol * S.shape[1])
        return np.asarray(order[: np.count_nonzero(np.abs(R.diagonal()) > floor)])

    def _extend(self) -> None:
        """Add pivots from the Schur complement while it has a significant entry."""
        S = self._S
        order = lu(S[:, self._columns], p_indices=True)[0] if self.rank else np.zeros(0, int)
        self._rows = np.argsort(order)[: self.rank]
        self._inverse = np.linalg.inv(S[np.ix_(self._rows, self._columns)])
        while True:
            free = np.setdiff1d(np.arange(S.shape[1]), self._columns)
            others = np.setdiff1d(np.arange(len(S)), self._rows)
            self._rest = self._reduce(free, others)
            open_columns = slice(self._candidates - self.rank)
            excess, schur = self._rest.excess[:, open_columns], self._rest.schur[:, open_columns]
            if not (excess > 1).any():
                return
            clear = excess > np.sqrt(excess.max())
            i, j = np.unravel_index(np.argmax(np.abs(schur) * clear), clear.shape)
            # The inverse is bordered: LU would lose a pivot that only compensated sums can see.
            row = _annihilated(S[:, self._columns].T, self._inverse.T, self._rows, others[[i]])
            self._rows = np.append(self._rows, others[i])
            self._columns = np.append(self._columns, free[j])
            update = np.outer(self._rest.vectors[self._columns, j], row[self._rows])
            self._inverse = np.pad(self._inverse, (0, 1)) + update / schur[i, j]

    def _reduce(self, free: Array, others: Array) -> _Remainder:
        S, rows, columns = self._S, self._rows, self._columns
        X = _annihilated(S[rows], self._inverse, columns, free)
        left = _product(S, X)
        error = np.zeros(X.shape)
        error[columns] = 4 * np.abs(self._inverse) @ np.abs(left[rows])
        block, below = S[np.ix_(rows, columns)], S[np.ix_(others, columns)]
        Y = below @ self._inverse
        schur = left[others] - Y @ left[rows]
        # What the data's errors could make of a zero, and what those of `left` and of Y could.
        sizes, magnitudes = self._sizes, np.abs(X)
        terms = (self._rtol * sizes + EPS * np.minimum(sizes, EPS)) @ magnitudes
        terms += EPS * sizes @ np.minimum(magnitudes, EPS * magnitudes.max(axis=0, initial=0))
        slack = np.abs(below - Y @ block) + _ROUNDING * np.abs(Y) @ np.abs(block)
        bound = terms[others] + np.abs(Y) @ terms[rows] + slack @ error[columns]
        return _Remainder(free, X, error, schur, _ratio(schur, bound))

    def _vectors(self, which: slice) -> Array:
        """Reduced columns in the caller's units, as sparse as their residuals allow."""
        if self.rank == self._S.shape[1]:
            return np.zeros((self.rank, 0))
        free, X, error = (part[..., which] for part in self._rest[:3])
        sensitivity = np.zeros(X.shape)
        sensitivity[self._columns] = np.abs(self._inverse) @ (self._sizes[self._rows] @ np.abs(X))
        best, misses = X.copy(), np.full(len(free), np.inf)
        for share in _SHARES:
            noise = share * (error + self._rtol * sensitivity)
            for k in np.flatnonzero(misses > max(self._rtol, _ROUNDING)):
                x, miss = self._polish(drop_noise(X[:, k], noise[:, k]).astype(X.dtype), free[k])
                if miss < misses[k]:
                    best[:, k], misses[k] = x, miss
        return times_power_of_two(best, self._units[:, None] - self._units[free])

    def _polish(self, x: Array, fixed: int) -> tuple[Array, float]:
        """x with its residual spread over all rows, if some had too much; and its worst then."""
        moving = (x != 0) & (np.arange(len(x)) != fixed)
        for last in (False, False, True):
            left, terms = self._S @ x, self._sizes @ np.abs(x)
            miss = float(_ratio(left, terms).max(initial=0))
            if last or miss <= max(self._rtol / 16, _ROUNDING) or not moving.any():
                break
            weights = 1 / np.where(terms > 0, terms, np.inf)
            system = weights[:, None] * self._S[:, moving] * x[moving]
            x = x.copy()
            x[moving] *= 1 - np.linalg.lstsq(system, weights * left)[0]
        return x, miss


def _annihilated(S: Array, inverse: Array, pivots: Array, free: Array) -> Array:
    """X with ``S X = 0`` and ``X[free] = I``, refined with the `inverse` of ``S[:, pivots]``."""
    X = np.zeros((S.shape[1], len(free)), S.dtype)
    X[free, np.arange(len(free))] = 1
    X[pivots] -= inverse @ S[:, free]
    for _ in range(_REFINEMENTS):
        step = inverse @ _product(S, X)
        X[pivots] -= step
        if (np.abs(step) <= EPS**0.75 * np.abs(X[pivots])).all():
            break
    return X


def _product(S: Array, X: Array) -> Array:
    return -compensated.residual(S, X, np.zeros((len(S), X.shape[1])))


def _ratio(values: Array, bounds: Array) -> Array:
    return np.asarray(np.abs(values) / np.maximum(bounds, np.finfo(float).tiny ** 0.9))
