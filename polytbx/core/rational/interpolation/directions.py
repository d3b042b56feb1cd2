"""Interpolation of the user's own data: triplets of a point, a direction and a value.

Theorems 1 and 2 of Hušek, Šebek and Štecha (1999), after Antsaklis and Gao (Internat. J. Control
58, 1993). The directions and the values are the columns of a and b.
"""

from collections.abc import Sequence

import numpy as np

from polytbx.core import compensated
from polytbx.core.errors import NoSolutionError, SingularError, listed, out_of_range, warn
from polytbx.core.polynomial.arithmetic import evaluate
from polytbx.core.polynomial.layout import trim
from polytbx.core.tolerance import POOR, drop_noise, numerical_rank, rounding_level
from polytbx.core.types import Array, MatrixFraction, Poly


def polynomial_through(points: Array, a: Array, b: Array, degrees: Sequence[int]) -> Poly:
    """The Q with ``Q(s_j) a_j = b_j`` whose column degrees are at most `degrees` (Theorem 1).

    Raises
    ------
    SingularError
        If the triplets do not determine Q.
    NoSolutionError
        If there are more than ``Σ (degrees + 1)`` of them, and they contradict each other.

    Examples
    --------
    >>> points = np.array([0.0, 1, 2])
    >>> polynomial_through(points, np.ones((1, 3)), 1 + points[None] ** 2, [2]).ravel()
    array([1., 0., 1.])
    """
    return _by_columns(_solve(block_vandermonde(points, a, degrees), b), degrees)


def fraction_through(
    points: Array,
    a: Array,
    b: Array,
    degrees: Sequence[int],
    constraints: tuple[Array, Array] | None = None,
) -> MatrixFraction:
    """``H = W⁻¹ V`` with ``H(s_j) a_j = b_j``, where ``[V, −W]`` has these column degrees.

    Theorem 2: ``[V, −W] [S, P] = [0, R]`` for the `constraints` (P, R) on the coefficients, which
    stand column by column in ascending powers. Unless these fix W by themselves, its leading column
    coefficients are the identity. Raises as `polynomial_through` does.
    """
    m, p = len(a), len(b)
    S = block_vandermonde(points, np.vstack([a, b]), degrees)
    P, R = constraints or (np.zeros((len(S), 0)), np.zeros((p, 0)))
    matrix, right = np.hstack([S, P]), np.hstack([np.zeros(b.shape), R])
    if R.size and np.linalg.matrix_rank(R) == p and _Balanced(matrix).rank == len(S):
        solution = _solve(matrix, right)
    else:
        leading = np.zeros(len(S), bool)
        leading[np.cumsum(np.add(degrees, 1))[m:] - 1] = True
        rest = _solve(matrix[~leading], right + matrix[leading])
        solution = np.zeros((p, len(S)), rest.dtype)
        solution[:, ~leading], solution[:, leading] = rest, -np.eye(p)
    both = _by_columns(solution, degrees)
    fraction = MatrixFraction(trim(both[:, :, :m]), trim(0.0 - both[:, :, m:]))
    _report_unattained(fraction.den, points)
    return fraction


def block_vandermonde(points: Array, directions: Array, degrees: Sequence[int]) -> Array:
    """``[S(s_1) a_1, …, S(s_l) a_l]``, where ``S(s) = blockdiag([1, s, …, s**d_i]ᵀ)``."""
    column, power = _layout(degrees)
    with np.errstate(over="ignore", invalid="ignore"):
        S = (
            np.vander(points, power.max(initial=0) + 1, increasing=True).T[power]
            * directions[column]
        )
    if not np.isfinite(S).all():
        raise out_of_range("the powers of the points")
    return np.asarray(S)


class _Balanced:
    """The SVD of a matrix whose rows, and then columns, are scaled by powers of two.

    On Vandermonde matrices this is a little more accurate than the general `ScaledSVD` units.
    """

    def __init__(self, M: Array) -> None:
        # Rows go by their geometric means: the largest entry would favour the outermost point.
        logs = np.ma.log2(abs(M))
        rows = np.exp2(-np.rint((logs - logs.mean(axis=0)).mean(axis=1).filled(0)))[:, None]
        self.columns = _unit(M * rows, 0)
        self.rows = rows * _unit(M * rows * self.columns, 1)
        self.matrix = M * self.rows * self.columns
        self.rank = numerical_rank(np.linalg.svd(self.matrix, compute_uv=False), 1)


def _unit(M: Array, axis: int) -> Array:
    return np.asarray(2.0 ** -np.frexp(abs(M).max(axis=axis, keepdims=True, initial=0))[1])


def _solve(S: Array, U: Array) -> Array:
    """The X with ``X S = U``. A coefficient within its own error bound is zero."""
    balanced = _Balanced(S)
    if balanced.rank < len(S):
        raise SingularError(
            f"the data do not determine the answer: each row has {len(S)} unknown coefficients, "
            f"but the block Vandermonde matrix has rank {balanced.rank}; "
            "give more points or other directions, or lower the degrees"
        )
    S, U = balanced.matrix, U * balanced.columns
    inverse = np.linalg.pinv(S, rcond=0)
    X = U @ inverse
    for _ in range(3):
        X = X + compensated.residual(X, S, U) @ inverse
    terms = abs(X) @ abs(S) + abs(U)

    def misfit(X: Array) -> float:
        size = terms.max(axis=1, keepdims=True, initial=np.finfo(float).tiny)
        return float((abs(U - X @ S) / size).max(initial=0))

    if (miss := misfit(X)) > POOR:
        raise NoSolutionError(
            f"no matrix of these degrees meets all the data: the relative misfit is {miss:.1e}"
        )
    clean = drop_noise(X, rounding_level(1) * terms @ abs(inverse))
    # Under ill conditioning a true coefficient may lie within its bound; the data then object.
    return np.asarray(
        (clean if misfit(clean) <= 2 * miss + rounding_level(len(S)) else X) * balanced.rows.T
    )


def _layout(degrees: Sequence[int]) -> tuple[Array, ...]:
    """The column and the power of each coefficient, in the order of ``S(s)``."""
    return np.nonzero(np.arange(max(degrees, default=0) + 1) <= np.array(degrees, int)[:, None])


def _by_columns(X: Array, degrees: Sequence[int]) -> Poly:
    """The polynomial matrix ``X S(s)``."""
    column, power = _layout(degrees)
    P = np.zeros((power.max(initial=0) + 1, len(X), len(degrees)), X.dtype)
    P[power, :, column] = X.T
    return trim(P)


def _report_unattained(W: Poly, points: Array) -> None:
    """Where W is singular, ``V a = W b`` no longer says that ``H a = b``."""
    if not W.size:
        return
    values, sizes = evaluate(W, points), evaluate(abs(W), abs(points))
    for axis in (1, 2):
        unit = _unit(sizes, axis)
        values, sizes = values * unit, sizes * unit
    singular = np.linalg.svd(values, compute_uv=False)[:, -1] <= rounding_level(W.size)
    if singular.any():
        where = listed(np.unique(points[singular]))
        warn(f"the denominator is singular at {where}, so the values there may not be attained")
