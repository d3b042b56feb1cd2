"""A nonsingular polynomial matrix as a product: triangular factors, or one with chosen zeros."""

import numpy as np
import scipy.linalg

from polytbx.core.errors import NoSolutionError, SingularError
from polytbx.core.polynomial.arithmetic import evaluate, multiply
from polytbx.core.polynomial.balancing import balance, scaled
from polytbx.core.polynomial.determinant import determinant
from polytbx.core.polynomial.forms import popov, triangular
from polytbx.core.polynomial.layout import (
    column_degrees,
    identity,
    leading_entries,
    pad,
    row_degrees,
    shift,
    sylvester,
    transpose,
    trim,
)
from polytbx.core.polynomial.nullspace import rank, require_nonsingular
from polytbx.core.polynomial.reduction import unimodular_inverse
from polytbx.core.polynomial.residuals import check_product
from polytbx.core.polynomial.roots import from_roots
from polytbx.core.tolerance import CANCELLATION, PILED_UP, POOR, drop_noise
from polytbx.core.types import Array, Poly


def lower_upper(A: Poly, *, rtol: float | None = None) -> tuple[Poly, Poly, Array]:
    """L, U and `order` with ``A[order] = L U``: L unimodular, U upper triangular.

    At s = 0 they are the factors of Gaussian elimination with partial pivoting, so L(0) is unit
    lower triangular. A(0) must be nonsingular.
    """
    if not (n := A.shape[1]):
        return A, A, np.zeros(0, int)
    if rank(A[:1], rtol=rtol) < n:
        raise SingularError("the matrix must be nonsingular at 0")
    rows, lower, upper = scipy.linalg.lu(A[0], p_indices=True)
    order = np.argsort(rows)
    T, W, _ = triangular(transpose(A[:, order]), rtol=rtol)
    if not T[0].diagonal().all():
        raise SingularError("the triangular form is unclear at this tolerance: give another")
    change = scipy.linalg.solve_triangular(T[0], upper.T, lower=True)[None]
    U = transpose(multiply(T, change))
    L = transpose(unimodular_inverse(multiply(W, change), rtol=rtol))
    L, U = (np.concatenate([M[None], P[1:]]) for M, P in ((lower, L), (upper, U)))
    check_product(L, U, A[:, order], "the triangular factorization", rtol=rtol)
    return L, U, order


def reflect_origin(A: Poly, *, rtol: float | None = None) -> tuple[Poly, Poly]:
    """B and U with ``B(z) = U(1/z) A(z)``: U unitary on the circle, B(0) nonsingular triangular.

    For each zero at the origin, a rotation makes one row vanish there, and that is divided by z.
    """
    require_nonsingular(A, "A", rtol=rtol)
    U, last = identity(A.shape[1]), np.arange(A.shape[1])[:, None] == A.shape[1] - 1
    for _ in range(int(np.flatnonzero(determinant(A, rtol=rtol))[0])):
        sizes = np.linalg.norm(A[0], axis=0)
        turn = np.linalg.svd(A[0] / np.where(sizes > 0, sizes, 1))[0].conj().T[None]
        A, U = shift(multiply(turn, A), -1 * last), shift(multiply(turn, U), 1 * last)
    Q, R = np.linalg.qr(A[0])
    turn = (Q * np.sign(R.diagonal())).conj().T[None]
    B = multiply(turn, A)
    B[0] = np.triu(B[0])
    return B, multiply(turn, U)


def right_factor(A: Poly, zeros: Array, *, rtol: float | None = None) -> Poly:
    """R in ``A = L R`` with just these zeros, in row Popov form: so row and column reduced.

    Notes
    -----
    Each zero's null vector moves one elementary factor from L to R. Its pivot is the row of least
    degree, which keeps R row reduced (Beckermann and Labahn, SIAM J. Matrix Anal. Appl. 15, 1994).
    A point counts as a zero if a relative change of `rtol` makes it one.
    """
    require_nonsingular(A, "A")
    L, _, columns, time = balance(A)
    n, level = A.shape[1], POOR if rtol is None else rtol
    if len(zeros) > (count := len(determinant(L)) - 1):
        raise NoSolutionError(f"A has only {count} zero(s), and {len(zeros)} are asked for")
    R = identity(n)
    for zero in zeros[np.argsort(np.abs(zeros), kind="stable")]:
        point = zero * 2.0**-time
        if (v := _null_vector(L, point, level)) is None:
            raise NoSolutionError(f"{zero:g} is no zero of A, or not as often as it is given")
        k = int(np.where(v != 0, row_degrees(R), np.inf).argmin())
        step = pad(identity(n), 2).astype(np.result_type(v, point))
        step[0, :, k] = -v / v[k]
        step[:, k, k] = -point, 1
        L, R = _without_zero(L, v / v[k], k, point), multiply(step, R, rtol=PILED_UP)
    if np.isrealobj(A) and np.isrealobj(from_roots(zeros * 2.0**-time, rtol=PILED_UP)):
        R = R.real  # its rows are still a basis, as the leading matrix is unit triangular
    if not len(zeros):
        return R
    E, _, pivots = popov(transpose(trim(R)))
    R = scaled(transpose(E)[:, np.argsort(pivots)], 0, -columns, -time)
    return np.asarray(R / leading_entries(R).diagonal()[:, None] + 0.0)


def _null_vector(L: Poly, point: complex, level: float) -> Array | None:
    terms = np.linalg.norm(evaluate(np.abs(L), abs(point) or 1.0), axis=0)
    _, values, right = np.linalg.svd(evaluate(L, point) / terms)
    return drop_noise(right[-1].conj(), PILED_UP) / terms if values[-1] <= level else None


def _without_zero(L: Poly, v: Array, k: int, point: complex) -> Poly:
    """L with ``L v / (s − point)`` as column k; least squares is stable for any size of point."""
    column = multiply(L, v[None, :, None], rtol=PILED_UP)
    length = max(int(column_degrees(column)[0]), 1)
    factor = sylvester(np.reshape([-point, 1], (2, 1, 1)), length)
    quotient = np.linalg.lstsq(factor, pad(column, length + 1)[:, :, 0])[0]
    L = L.astype(np.result_type(L, quotient))
    L[:, :, k] = pad(drop_noise(quotient, CANCELLATION * np.abs(quotient).max(axis=0)), len(L))
    return trim(L)
