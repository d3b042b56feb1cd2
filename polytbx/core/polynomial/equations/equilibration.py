"""A constant matrix factored in units that favour none of its rows and columns."""

from functools import cached_property

import numpy as np
from scipy.linalg import svd

from polytbx.core.compensated import residual
from polytbx.core.tolerance import EPS, numerical_rank
from polytbx.core.types import Array

_REFINEMENTS = 12
_LARGEST = 4000
"""The most unknowns: the factors and the null space then stay under 2 GiB."""


class ScaledSVD:
    """The singular value decomposition of ``rows * S * columns``, cut at its numerical rank.

    Attributes
    ----------
    rows, columns : ndarray
        Powers of two, each as a column: the weights of the equations, the units of the unknowns.
    """

    def __init__(self, S: Array, units: tuple[Array, Array] | None = None) -> None:
        self.rows, self.columns = (_power_of_two(u)[:, None] for u in units or equilibrate(S))
        self.scaled = self.rows * S * self.columns.T
        self._U, self._values, self._Vh = _svd(self.scaled)
        self.rank = numerical_rank(self._values, max(S.shape))

    @cached_property
    def inverse(self) -> Array:
        """The pseudoinverse of the scaled matrix."""
        r = self.rank
        return np.asarray((self._Vh[:r].conj().T / self._values[:r]) @ self._U[:, :r].conj().T)

    @cached_property
    def kernel(self) -> Array:
        """An orthonormal basis of the scaled matrix's null space, right to the last digits."""
        N = self._Vh[self.rank :].conj().T
        return self._refined(N, np.zeros((len(self.scaled), N.shape[1])))

    def solve(self, B: Array, start: Array | None = None) -> Array:
        """The least-squares solution of ``S X = B`` that is nearest to `start`, or to zero."""
        B = self.rows * B
        X = self.inverse @ B if start is None else start / self.columns
        return np.asarray(self.columns * self._refined(X, B))

    def _refined(self, X: Array, B: Array) -> Array:
        """Iterative refinement, with residuals in twice the precision, while the steps shrink."""
        last = np.full(X.shape[1], np.inf)
        for _ in range(_REFINEMENTS):
            step = self.inverse @ residual(self.scaled, X, B)
            X, size = X + step, np.abs(step).max(axis=0, initial=0)
            if ((size <= EPS * np.abs(X).max(axis=0, initial=0)) | (size > last / 2)).all():
                break
            last = size
        return X


def equilibrated_rank(S: Array) -> int:
    """The numerical rank of S, whatever the units of its rows and columns."""
    rows, columns = equilibrate(S)
    values = np.linalg.svd(rows[:, None] * S * columns, compute_uv=False) if S.size else np.zeros(0)
    return numerical_rank(values, max(S.shape))


def equilibrate(S: Array) -> tuple[Array, Array]:
    """Factors for the rows and the columns of S that even out their norms.

    It is for a matrix whose singular values are to be judged. `balancing.equilibrate` only evens
    out the maxima, at far less cost.

    Notes
    -----
    A fit of the logarithms [1]_, reweighted against stray small entries, undoes any change of
    units; for a Sylvester matrix that includes the unit of time. Sinkhorn's iteration [2]_ then
    adapts the factors to the large entries, which matters where roots are widely spread.

    References
    ----------
    .. [1] Curtis and Reid, J. Inst. Maths Applics 10, 1972.
    .. [2] Sinkhorn and Knopp, Pacific J. Math. 21, 1967.
    """
    if S.shape[1] > _LARGEST:
        raise ValueError(
            f"the equation has {S.shape[1]:,} unknowns, over the limit of {_LARGEST:,}"
        )
    rows, columns = np.ones(len(S)), np.ones(S.shape[1])
    used_rows, used_columns = S.any(axis=1), S.any(axis=0)
    if not used_rows.any():
        return rows, columns
    sizes = np.abs(S[np.ix_(used_rows, used_columns)])
    logs = np.log2(sizes, where=sizes > 0, out=np.zeros(sizes.shape))
    left, right = _fit_logarithms(logs, sizes > 0)
    fitted = np.where(sizes > 0, logs + left[:, None] + right, -np.inf)
    peaks = fitted.max(axis=1)
    squares = np.exp2(2 * np.maximum(fitted - peaks[:, None], -200)) * (sizes > 0)
    across = np.ones(len(right))
    for _ in range(40):
        down = 1 / (squares @ across)
        across, before = 1 / (down @ squares), across
        if np.ptp(np.log2(across / before)) < 0.05:
            break
    left, right = left - peaks + np.log2(down) / 2, right + np.log2(across) / 2
    middle = (left.max() + left.min() - right.max() - right.min()) / 4
    left, right = left - middle, right + middle
    if max(np.abs(left).max(), np.abs(right).max()) > 1000:
        raise OverflowError("the coefficients span more than the range of floating-point numbers")
    rows[used_rows], columns[used_columns] = np.exp2(left), np.exp2(right)
    return rows, columns


def _fit_logarithms(logs: Array, present: Array) -> tuple[Array, Array]:
    """Offsets for rows and columns that bring the `present` entries of `logs` near to zero."""
    weights = present * 1.0
    for _ in range(4):
        totals = weights.sum(axis=1)
        shares = weights / totals[:, None]
        means = (shares * logs).sum(axis=1)
        # The normal equations with the rows' offsets eliminated; the shift fixes their constant.
        normal = np.diag(weights.sum(axis=0) + 1e-10) - weights.T @ shares
        right = np.linalg.solve(normal, (weights * (means[:, None] - logs)).sum(axis=0))
        left = -means - shares @ right
        misfit = present * np.abs(logs + left[:, None] + right)
        if misfit.max() < 4:
            break
        weights = present / np.maximum(misfit, 1)
    return left, right


def _power_of_two(values: Array) -> Array:
    return np.asarray(np.exp2(np.round(np.log2(values))))


def _svd(M: Array) -> tuple[Array, Array, Array]:
    """The decomposition with all right singular vectors."""
    if not M.size:
        return np.zeros((len(M), 0)), np.zeros(0), np.eye(M.shape[1])
    wide = len(M) < M.shape[1]
    try:
        U, values, Vh = np.linalg.svd(M, full_matrices=wide)
    except np.linalg.LinAlgError:  # divide and conquer fails, rarely, on clustered values
        U, values, Vh = svd(M, full_matrices=wide, lapack_driver="gesvd")
    return U, values, Vh
