"""The normal rank of a polynomial matrix, and minimal bases of its null space."""

from functools import cache

import numpy as np
from scipy.linalg import qr

from polytbx.core.elimination import Elimination
from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import evaluate
from polytbx.core.polynomial.balancing import at_radius, balance, scaled, spread
from polytbx.core.polynomial.degree_search import bounded_sylvester, least_degree, minor_degree
from polytbx.core.polynomial.layout import column_degrees, hstack, leading_columns, trim
from polytbx.core.polynomial.magnitudes import coefficient_sizes
from polytbx.core.polynomial.residuals import check_product
from polytbx.core.tolerance import CANCELLATION, PILED_UP, fresh_points, rounding_level
from polytbx.core.types import Array, Poly


def rank(P: Poly, *, rtol: float | None = None) -> int:
    """The normal rank: the largest rank of P at a point on each scale of its coefficients.

    Examples
    --------
    >>> rank(np.array([[[1.0, 0], [0, 0]], [[0, 1], [1, 0]], [[0, 0], [0, 1]]]))  # [1 s; s s²]
    1
    """
    if not P.any():
        return 0
    P = balance(trim(P)).matrix
    reach = 2.0 ** np.arange(1, np.log2(spread(P) + 8) + 1) if len(P) > 1 else np.zeros(0)
    level, found = rounding_level(max(P.shape[1:]) * len(P), rtol), 0
    for exponent, point in zip((0, *-reach, *reach), fresh_points(1 + 2 * len(reach)), strict=True):
        local = at_radius(P, exponent)[0]
        values, sizes = evaluate(local, point / abs(point)), np.abs(local).sum(axis=0)
        found = max(found, Elimination(values, sizes, rtol=level).rank)
        if found == min(P.shape[1:]):
            break
    return found


def sylvester_rank(P: Poly, *, rtol: float | None = None) -> int:
    """The normal rank, as what one more block column adds to that of a long Sylvester matrix."""
    P = balance(trim(P)).matrix
    k, sizes = minor_degree(P, max(min(P.shape[1], P.shape[2] - 1), 0)), coefficient_sizes(P)
    before, after = (
        Elimination(bounded_sylvester(P, j), bounded_sylvester(sizes, j), rtol=rtol).rank
        for j in (k, k + 1)
    )
    return after - before


def require_nonsingular(D: Poly, name: str, *, rtol: float | None = None) -> None:
    """Raise an error that gives the rank, unless D has an inverse."""
    _, m, n = D.shape
    if not (found := rank(D, rtol=rtol)) == m == n:
        fault = "singular" if m == n else "not square"
        raise SingularError(f"{name} is {fault}: it is {m}-by-{n}, with rank {found}")


def null_basis(P: Poly, *, rtol: float | None = None) -> Poly:
    """A minimal polynomial basis N of the right null space: ``P N = 0``.

    The columns have ascending degrees, the right minimal indices, and coefficients of 2-norm 1.

    Notes
    -----
    The vectors of degree k are null vectors of the block Sylvester matrix with k + 1 block
    columns [1]_. Each vector found takes the columns of its own shifts out of the later matrices,
    so these yield only new vectors.

    References
    ----------
    .. [1] Zúñiga Anaya and Henrion, An improved Toeplitz algorithm for polynomial matrix
       null-space computation, Applied Mathematics and Computation 207, 2009.

    Examples
    --------
    >>> N = null_basis(np.array([[[1.0, 0]], [[0, -1]]]))  # [1, −s]
    >>> N[:, :, 0] * np.sqrt(2)
    array([[0., 1.],
           [1., 0.]])
    """
    N = shifted_null_basis(P, np.zeros(P.shape[2], int), rtol=rtol)
    if not N.size:
        return N
    lead = leading_columns(N)
    last = lead[len(lead) - 1 - (lead[::-1] != 0).argmax(axis=0), np.arange(lead.shape[1])]
    N = N * (np.abs(last) / last) / np.abs(N).max(axis=(0, 1))
    return np.asarray(N / np.linalg.norm(N, axis=(0, 1)) + 0.0)


def shifted_null_basis(P: Poly, shifts: Array, *, rtol: float | None = None) -> Poly:
    """A null-space basis that is minimal when the degrees in its row j count `shifts[j]` more."""
    balanced, _, columns, time = balance(trim(P))
    nullity = P.shape[2] - rank(P, rtol=rtol)
    # The rank may be lost only at rounding level, though the data look exact.
    for level in (rtol, max(rtol or 0, CANCELLATION), max(rtol or 0, PILED_UP)):
        if (N := _search(balanced, shifts, nullity, level)).shape[2] == nullity:
            break
    else:
        raise SingularError("the rank of the matrix is unclear at this tolerance: give another")
    check_product(balanced, N, np.zeros((1, 1, 1)), "the null-space basis", rtol=rtol)
    return scaled(N, columns, 0, -time)


def index_sum(P: Poly, *, rtol: float | None = None) -> int:
    """The sum of the right minimal indices."""
    return int(column_degrees(null_basis(P, rtol=rtol)).sum())


def _search(P: Poly, shifts: Array, nullity: int, rtol: float | None) -> Poly:
    """Up to `nullity` null vectors, by rising shifted degree."""
    n, sizes = P.shape[2], coefficient_sizes(P)
    budget = minor_degree(P, n - nullity) + int(np.sort(shifts)[n - nullity :].sum())
    ceilings = np.full(n, np.inf)  # of the degree in each row, once a vector leads there

    @cache
    def attempt(k: int) -> tuple[Array, Elimination]:
        limits = np.minimum(k - shifts, ceilings)
        unknown = np.arange(max(limits.max(), 0) + 1)[:, None] <= limits
        S, bounds = (bounded_sylvester(M, len(unknown))[:, unknown.ravel()] for M in (P, sizes))
        return unknown, Elimination(S, bounds, rtol=rtol)

    def has_vectors(k: int) -> bool:
        unknown, elimination = attempt(k)
        return bool(elimination.rank < unknown.sum())

    basis, low = np.zeros((1, n, 0), P.dtype), 0
    while (missing := nullity - basis.shape[2]) > 0:
        if (k := least_degree(has_vectors, low, max(budget // missing, low))) is None:
            break
        unknown, elimination = attempt(k)
        found = elimination.null_vectors()[:, :missing]
        vectors = np.zeros((*unknown.shape, found.shape[1]), found.dtype)
        vectors[unknown] = found
        open_rows = np.flatnonzero((k >= shifts) & np.isinf(ceilings))
        lead = vectors[k - shifts[open_rows], open_rows]
        pivots = open_rows[qr(lead.T, mode="r", pivoting=True)[1][: found.shape[1]]]
        ceilings[pivots] = k - shifts[pivots] - 1
        attempt.cache_clear()
        basis, low, budget = hstack([basis, vectors]), k + 1, budget - k * found.shape[1]
    return trim(basis)
