"""Null vectors and solutions of constant matrices, with each entry judged by its own size.

The Sylvester matrix of polynomials with widely spread roots has tiny singular values that mean
nothing. So here a small pivot only proposes that a column depends on the others. It does if what
is left of it could be wiped out by changing each entry by `rtol` times its size.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lu, qr

from polytbx.core import compensated
from polytbx.core.polynomial.balancing import equilibrate, log_sizes, times_power_of_two
from polytbx.core.tolerance import CANCELLATION, EPS, POOR, drop_noise
from polytbx.core.types import Array

_REFINEMENTS = 4


class _Remainder(NamedTuple):
    """The columns that are not pivots, reduced by those that are."""

    vectors: Array  # one for each such column, with a 1 there, annihilated by the pivot rows
    error: Array  # a bound on the error of computing them
    excess: Array  # what the other rows make of them, over what the data's errors could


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
        By default the level at which sums cancel, 1e-13.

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
        self._rtol = max(CANCELLATION if rtol is None else rtol, EPS)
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
            Y = S[np.ix_(others, self._columns)] @ self._inverse
            self._rest, schur = self._reduce(free, others, Y)
            self._free = free
            excess = self._rest.excess[:, : self._candidates - self.rank]
            if not (excess > 1).any():
                return
            clear = excess > np.sqrt(excess.max())
            i, j = np.unravel_index(
                np.argmax(np.abs(schur[:, : clear.shape[1]]) * clear), clear.shape
            )
            x, y = np.append(self._rest.vectors[self._columns, j], 1), np.append(-Y[i], 1)
            self._inverse = np.pad(self._inverse, (0, 1)) + np.outer(x, y) / schur[i, j]
            self._rows = np.append(self._rows, others[i])
            self._columns = np.append(self._columns, free[j])

    def _reduce(self, free: Array, others: Array, Y: Array) -> tuple[_Remainder, Array]:
        S, rows, columns = self._S, self._rows, self._columns
        X = np.zeros((S.shape[1], len(free)), S.dtype)
        X[free, np.arange(len(free))] = 1
        left = -S[:, free]
        for _ in range(_REFINEMENTS):
            step = self._inverse @ left[rows]
            if (np.abs(step) <= EPS * np.abs(X[columns])).all():
                break
            X[columns] += step
            left = compensated.residual(S, X, np.zeros(left.shape))
        error = np.zeros(X.shape)
        error[columns] = 4 * np.abs(self._inverse) @ np.abs(left[rows])
        terms = self._rtol * self._sizes @ np.abs(X)
        bound = terms[others] + np.abs(Y) @ terms[rows]
        # An entry of X that may be all error must not pass for a significant term.
        bound += np.abs(S[others]) @ np.where(np.abs(X) <= error, error, 0)
        bound += 4 * np.abs(Y) @ np.where(np.abs(left) > terms, np.abs(left), 0)[rows]
        schur = Y @ left[rows] - left[others]
        return _Remainder(X, error, _ratio(schur, bound)), schur

    def _vectors(self, which: slice) -> Array:
        """Reduced columns in the caller's units, as sparse as their residuals allow."""
        if self.rank == self._S.shape[1]:
            return np.zeros((self.rank, 0))
        X, error = self._rest.vectors[:, which], self._rest.error[:, which]
        free, sensitivity = self._free[which], np.zeros(X.shape)
        sensitivity[self._columns] = np.abs(self._inverse) @ (self._sizes[self._rows] @ np.abs(X))
        best, misses = X.copy(), np.full(len(free), np.inf)
        for level in (self._rtol, 2 * EPS, 0):
            for k in np.flatnonzero(misses > self._rtol):
                x = drop_noise(X[:, k], error[:, k] + level * sensitivity[:, k]).astype(X.dtype)
                x, miss = self._polish(x, free[k])
                if miss < misses[k]:
                    best[:, k], misses[k] = x, miss
        return times_power_of_two(best, self._units[:, None] - self._units[free])

    def _polish(self, x: Array, fixed: int) -> tuple[Array, float]:
        """x with its residual spread over all rows, if some had too much; and its worst then."""
        moving = (x != 0) & (np.arange(len(x)) != fixed)
        for last in (False, False, True):
            left, terms = self._S @ x, self._sizes @ np.abs(x)
            miss = float(_ratio(left, terms).max(initial=0))
            if last or miss <= self._rtol / 16 or not moving.any():
                break
            weights = 1 / np.where(terms > 0, terms, np.inf)
            system = weights[:, None] * self._S[:, moving] * x[moving]
            x = x.copy()
            x[moving] *= 1 - np.linalg.lstsq(system, weights * left)[0]
        return x, miss


def _ratio(values: Array, bounds: Array) -> Array:
    return np.asarray(np.abs(values) / np.maximum(bounds, np.finfo(float).tiny ** 0.9))
