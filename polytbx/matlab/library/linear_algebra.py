"""Norms, ranks, inverses, linear equations and functions of matrices."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.errors import SingularError, warn
from polytbx.core.sizes import require_sizes
from polytbx.core.tolerance import EPS
from polytbx.core.types import Array
from polytbx.macros.convention import real_number
from polytbx.matlab.library.values import along, builtin, choice, is_vector, matrix, named, numeric

__all__ = [
    "vecnorm", "istriu", "istril", "isdiag", "issymmetric", "ishermitian", "trace", "det", "rcond",
    "inv", "cond", "rank", "pinv", "orth", "null", "rref", "expm", "logm", "sqrtm", "sylvester",
]  # fmt: skip


@builtin
def norm(A: Any, p: Any = 2, *, nargout: int = 1) -> Any:
    """``norm`` of anything but a model. The command is in `control.analysis`."""
    A, p = matrix(A), norm_kind(p)
    if p == "fro":
        A, p = A.reshape(-1, 1), 2
    if not is_vector(A) and p not in (1, 2, np.inf):
        raise ValueError("the norm of a matrix is 1, 2, Inf or 'fro'")
    if A.size == 0 or (p > 0 and not np.isfinite(A).all()):
        return np.abs(A).max(initial=0)
    return scipy.linalg.norm(A.ravel() if is_vector(A) else A, p, check_finite=False)


def norm_kind(p: Any) -> Any:
    """A number or ``"fro"``, from a norm's name."""
    if isinstance(p, str):
        return "fro" if choice(p, "fro", "inf") == "fro" else np.inf
    return real_number(p, "p")


@builtin
def vecnorm(A: Any, p: Any = 2, dim: Any = None, *, nargout: int = 1) -> Any:
    """``vecnorm(A[,p[,dim]])``: the norm of each column, or along a dimension."""
    A, axis = along(numeric(A), dim)
    return np.linalg.norm(A, real_number(p, "p"), axis, keepdims=True)


def _structure(name: str, part: Callable[[Array], Array], meaning: str) -> Callable[..., Any]:
    def command(A: Any, *, nargout: int = 1) -> Any:
        return np.array_equal(A := matrix(A), part(A))

    return named(command, name, f"``{name}(A)``: whether A is exactly {meaning}.")


istriu = _structure("istriu", np.triu, "upper triangular")
istril = _structure("istril", np.tril, "lower triangular")
isdiag = _structure("isdiag", lambda A: np.tril(np.triu(A)), "diagonal")
issymmetric = _structure("issymmetric", np.transpose, "its transpose")
ishermitian = _structure("ishermitian", lambda A: A.conj().T, "its conjugate transpose")


@builtin
def trace(A: Any, *, nargout: int = 1) -> Any:
    """``trace(A)``: the sum of the diagonal."""
    return np.trace(matrix(A, square=True))


@builtin
def det(A: Any, *, nargout: int = 1) -> Any:
    """``det(A)``: the determinant."""
    A = matrix(A, square=True)
    return scipy.linalg.det(A, check_finite=False) if A.size else 1.0


@builtin
def rcond(A: Any, *, nargout: int = 1) -> Any:
    """``rcond(A)``: an estimate of the reciprocal condition number in the 1-norm."""
    A = matrix(A, square=True)
    if A.size == 0 or not np.isfinite(A).all():
        return np.inf if A.size == 0 else np.nan if np.isnan(A).any() else 0.0
    getrf, gecon = scipy.linalg.get_lapack_funcs(("getrf", "gecon"), (A,))
    return gecon(getrf(A)[0], np.linalg.norm(A, 1))[0]


@builtin
def inv(A: Any, *, nargout: int = 1) -> Any:
    """``inv(A)``: the inverse; all Inf, with a warning, for a singular matrix."""
    A = matrix(A, square=True)
    try:
        inverse = np.linalg.inv(A)
    except np.linalg.LinAlgError:
        warn("Matrix is singular to working precision.")
        return np.full(A.shape, np.inf)
    if A.size and (reciprocal := 1 / np.linalg.norm(A, 1) / np.linalg.norm(inverse, 1)) < EPS:
        warn(f"Matrix is close to singular or badly scaled: RCOND = {reciprocal:.6e}.")
    return inverse


@builtin
def cond(A: Any, p: Any = 2, *, nargout: int = 1) -> Any:
    """``cond(A[,p])``: the condition number."""
    A = matrix(A, finite=True)
    return np.linalg.cond(A, norm_kind(p)) if A.size else 0.0


def _ranked_svd(A: Any, tol: Any, *, full: bool = False) -> tuple[Array, Array, Array, int]:
    """U, the singular values, V and the rank, by MATLAB's tolerance unless one is given."""
    A = matrix(A, finite=True)
    U, values, Vh = np.linalg.svd(A, full_matrices=full)
    default = max(A.shape) * np.spacing(values.max(initial=0))
    limit = default if tol is None else real_number(tol, "the tolerance")
    return U, values, Vh.conj().T, int((values > limit).sum())


@builtin
def rank(A: Any, tol: Any = None, *, nargout: int = 1) -> Any:
    """``rank(A[,tol])``: the number of singular values above tol."""
    return _ranked_svd(A, tol)[3]


@builtin
def pinv(A: Any, tol: Any = None, *, nargout: int = 1) -> Any:
    """``pinv(A[,tol])``: the Moore-Penrose inverse."""
    U, values, V, r = _ranked_svd(A, tol)
    return V[:, :r] / values[:r] @ U[:, :r].conj().T


@builtin
def orth(A: Any, tol: Any = None, *, nargout: int = 1) -> Any:
    """``orth(A[,tol])``: an orthonormal basis of the range."""
    U, _, _, r = _ranked_svd(A, tol)
    return U[:, :r]


@builtin
def null(A: Any, option: Any = None, *, nargout: int = 1) -> Any:
    """``null(A[,tol])``: an orthonormal basis of the kernel. ``null(A,'r')``: one from ``rref``."""
    if not isinstance(option, str):
        _, _, V, r = _ranked_svd(A, option, full=True)
        return V[:, r:]
    choice(option, "r", "rational")
    R, pivots = _echelon(A, None)
    free = np.setdiff1d(range(R.shape[1]), pivots).astype(int)
    basis = np.eye(R.shape[1], dtype=R.dtype)[:, free]
    basis[pivots] -= R[: len(pivots), free]
    return basis


@builtin
def rref(A: Any, tol: Any = None, *, nargout: int = 1) -> Any:
    """``[R,pivots] = rref(A[,tol])``: the reduced row echelon form."""
    R, pivots = _echelon(A, tol)
    return R, np.array(pivots) + 1


def _echelon(A: Any, tol: Any) -> tuple[Array, list[int]]:
    """Gauss-Jordan elimination with partial pivoting."""
    R = matrix(A, finite=True).copy()
    default = max(R.shape) * EPS * np.abs(R).sum(axis=1).max(initial=0)
    limit = default if tol is None else real_number(tol, "the tolerance")
    pivots: list[int] = []
    for column in range(R.shape[1]):
        row = len(pivots)
        sizes = np.abs(R[row:, column])
        if sizes.max(initial=0) <= limit:
            R[row:, column] = 0
            continue
        best = row + int(sizes.argmax())
        R[[row, best]] = R[[best, row]]
        pivot_row = R[row] / R[row, column]
        R -= np.outer(R[:, column], pivot_row)
        R[row] = pivot_row
        pivots.append(column)
    return R, pivots


@builtin
def expm(A: Any, *, nargout: int = 1) -> Any:
    """``expm(A)``: the matrix exponential."""
    return scipy.linalg.expm(matrix(A, square=True))


@builtin
def logm(A: Any, *, nargout: int = 1) -> Any:
    """``logm(A)``: the principal matrix logarithm."""
    A = matrix(A, square=True, finite=True)
    return scipy.linalg.logm(A) if A.size else A


@builtin
def sqrtm(A: Any, *, nargout: int = 1) -> Any:
    """``sqrtm(A)``: the principal matrix square root."""
    A = matrix(A, square=True, finite=True)
    return scipy.linalg.sqrtm(A) if A.size else A


@builtin
def sylvester(A: Any, B: Any, C: Any, *, nargout: int = 1) -> Any:
    """``X = sylvester(A,B,C)``: AX + XB = C."""
    A, B = (matrix(M, square=True, finite=True) for M in (A, B))
    C = matrix(C, finite=True)
    require_sizes(
        C.shape == (len(A), len(B)), "C needs the rows of A and the columns of B", A=A, B=B, C=C
    )
    if C.size == 0:
        return C
    gap = np.abs(np.linalg.eigvals(A)[:, None] + np.linalg.eigvals(B)).min()
    if gap <= EPS * (np.linalg.norm(A, 1) + np.linalg.norm(B, 1)):
        raise SingularError("the solution does not exist or is not unique")
    kind = np.result_type(A, B, C)
    return scipy.linalg.solve_sylvester(A.astype(kind), B.astype(kind), C.astype(kind))
