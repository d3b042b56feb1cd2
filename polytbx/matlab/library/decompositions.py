"""Eigenvalues and matrix factorizations."""

from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.sizes import require_sizes
from polytbx.core.types import Array
from polytbx.matlab.library.values import builtin, choice, matrix, vector

__all__ = [
    "eig", "svd", "qr", "lu", "chol", "hess", "balance", "schur", "rsf2csf", "qz", "ordeig",
    "ordschur", "ordqz",
]  # fmt: skip


def _squares(**operands: Any) -> list[Array]:
    """Finite square matrices of one size, all real or all complex."""
    matrices = {name: matrix(M, square=True, finite=True) for name, M in operands.items()}
    fit = len({M.shape for M in matrices.values()}) == 1
    require_sizes(fit, "they need to be the same", **matrices)
    return [M.astype(np.result_type(*matrices.values())) for M in matrices.values()]


def _hermitian(A: Array) -> bool:
    return np.array_equal(A, A.conj().T)


def _ratios(alpha: Array, beta: Array) -> Array:
    """Eigenvalues of a pencil; the infinite ones are real."""
    return np.where(beta == 0, np.where(alpha == 0, np.nan, np.inf), alpha / beta)


@builtin
def eig(A: Any, *options: Any, nargout: int = 1) -> Any:
    """``e = eig(A[,B])``, ``[V,D,W] = eig(A[,B])``: AV = BVD and W'A = DW'B."""
    words = [
        choice(word, "vector", "matrix", "balance", "qz")
        for word in options
        if isinstance(word, str)
    ]
    others = [B for B in options if not isinstance(B, str)]
    if len(others) > 1:
        raise TypeError("eig takes one or two matrices")
    values, V, W = _eigensystem(
        *_squares(**dict(zip("AB", [A, *others], strict=False))), vectors=nargout > 1
    )
    as_matrix = "matrix" in words or (nargout > 1 and "vector" not in words)
    D = np.diag(values) if as_matrix else values[:, None]
    return (V, D, W) if nargout > 1 else D


def _eigensystem(A: Array, B: Array | None = None, *, vectors: bool) -> tuple[Array, Any, Any]:
    if A.size == 0:
        return np.zeros(0), A, A
    if _hermitian(A) and (B is None or (_hermitian(B) and _cholesky(B)[1] == 0)):
        values, V = scipy.linalg.eigh(A, B, driver="ev" if B is None else "gv")
        return values, V, V
    result = scipy.linalg.eig(A, B, left=vectors, right=vectors, homogeneous_eigvals=True)
    (alpha, beta), W, V = result if vectors else (result, A, A)
    if vectors and B is not None:  # LAPACK's scaling, which scipy replaces
        V, W = (M / (np.abs(M.real) + np.abs(M.imag)).max(axis=0) for M in (V, W))
    return alpha if B is None else _ratios(alpha, beta), V, W


def _economy(option: Any) -> bool:
    if option is not None and not (
        choice(option, "econ") if isinstance(option, str) else option == 0
    ):
        raise ValueError("the option must be 0 or 'econ'")
    return option is not None


@builtin
def svd(A: Any, option: Any = None, *, nargout: int = 1) -> Any:
    """``s = svd(A)``, ``[U,S,V] = svd(A[,'econ'])``: A = USV'."""
    A = matrix(A, finite=True)
    if nargout <= 1:
        return np.linalg.svd(A, compute_uv=False)[:, None]
    thin = _economy(option) and (isinstance(option, str) or A.shape[0] > A.shape[1])
    U, values, Vh = np.linalg.svd(A, full_matrices=not thin)
    S = np.zeros((U.shape[1], len(Vh)))
    np.fill_diagonal(S, values)
    return U, S, Vh.conj().T


@builtin
def qr(A: Any, option: Any = None, *, nargout: int = 2) -> Any:
    """``[Q,R] = qr(A[,0])``: A = QR. ``[Q,R,P] = qr(A[,0 or 'vector'])``: AP = QR."""
    A = matrix(A, finite=True)
    listed = isinstance(option, str) and choice(option, "econ", "vector") == "vector"
    mode = "economic" if not listed and _economy(option) else "full"
    if nargout < 3:
        Q, R = np.linalg.qr(A, "complete" if mode == "full" else "reduced")
        return (Q, R) if nargout == 2 else R
    Q, R, order = scipy.linalg.qr(A, mode=mode, pivoting=True)
    return Q, R, order + 1 if listed or np.all(option == 0) else np.eye(len(order))[:, order]


@builtin
def lu(A: Any, option: Any = "matrix", *, nargout: int = 2) -> Any:
    """``[L,U] = lu(A)``: A = LU. ``[L,U,P] = lu(A[,'vector'])``: PA = LU."""
    P, L, U = scipy.linalg.lu(matrix(A, finite=True))
    if nargout <= 1:
        packed = np.tril(L, -1) @ np.eye(*U.shape)
        packed[: len(U)] += U
        return packed
    listed = choice(option, "matrix", "vector") == "vector"
    return (P @ L, U) if nargout == 2 else (L, U, P.argmax(axis=0) + 1 if listed else P.T)


def _cholesky(A: Array) -> tuple[Array, int]:
    """The upper factor, as far as it exists, and the first pivot that is not positive, or 0."""
    R, failure = scipy.linalg.get_lapack_funcs("potrf", (A,))(A) if A.size else (A, 0)
    return (R[: failure - 1, : failure - 1] if failure else R), failure


@builtin
def chol(A: Any, side: Any = "upper", *, nargout: int = 1) -> Any:
    """``[R,p] = chol(A[,'lower'])``: A = R'R; p is 0 if A is positive definite."""
    (A,), lower = _squares(A=A), choice(side, "upper", "lower") == "lower"
    R, failure = _cholesky(A.conj().T if lower else A)
    if failure and nargout < 2:
        raise np.linalg.LinAlgError("the matrix must be positive definite")
    return R.conj().T if lower else R, failure


@builtin
def hess(A: Any, *, nargout: int = 1) -> Any:
    """``H = hess(A)``, ``[P,H] = hess(A)``: A = PHP' with H upper Hessenberg."""
    H, P = scipy.linalg.hessenberg(*_squares(A=A), calc_q=True)
    return (P, H) if nargout > 1 else H


@builtin
def balance(A: Any, *, nargout: int = 1) -> Any:
    """``B = balance(A)``, ``[T,B] = balance(A)``: TB = AT, with rows and columns of like norms."""
    B, T = scipy.linalg.matrix_balance(*_squares(A=A))
    return (T, B) if nargout > 1 else B


@builtin
def schur(A: Any, field: Any = "real", *, nargout: int = 1) -> Any:
    """``T = schur(A)``, ``[U,T] = schur(A[,'complex'])``: A = UTU'."""
    [A], output = _squares(A=A), choice(field, "real", "complex")
    T, U = scipy.linalg.schur(A, output) if A.size else (A, A)
    return (U, T) if nargout > 1 else T


@builtin
def rsf2csf(U: Any, T: Any, *, nargout: int = 2) -> Any:
    """``[U,T] = rsf2csf(U,T)``: the complex Schur form from the real one."""
    return tuple(scipy.linalg.rsf2csf(*_squares(T=T, U=U))[::-1])


@builtin
def qz(A: Any, B: Any, field: Any = "complex", *, nargout: int = 4) -> Any:
    """``[AA,BB,Q,Z] = qz(A,B[,'real'])``: AA = QAZ and BB = QBZ are (quasi)triangular."""
    A, B = _squares(A=A, B=B)
    if A.size == 0:
        return A, B, A, A
    AA, BB, Q, Z = scipy.linalg.qz(A, B, choice(field, "complex", "real"))
    return AA, BB, Q.conj().T, Z


@builtin
def ordeig(A: Any, B: Any = None, *, nargout: int = 1) -> Any:
    """``ordeig(T)``, ``ordeig(AA,BB)``: the eigenvalues of a Schur form, in their order there."""
    A, B = _squares(A=A, B=np.eye(len(matrix(A))) if B is None else B)
    coupled = np.diag(A, -1) != 0
    if np.tril(A, -2).any() or np.tril(B, -1).any() or (coupled[1:] & coupled[:-1]).any():
        raise ValueError("the matrices must be in Schur form")
    values = _ratios(np.diag(A), np.diag(B)).astype(complex)
    for k in np.flatnonzero(coupled):
        block = slice(k, k + 2)
        values[block] = scipy.linalg.eigvals(A[block, block], B[block, block])
    return values[:, None]


def _selections(values: Any, select: Any) -> list[Array]:
    """For each move in turn, which eigenvalues go to the top. Higher clusters end up first."""
    values = vector(values)
    if isinstance(select, str):
        regions = {
            "lhp": values.real < 0,
            "rhp": values.real > 0,
            "udi": np.abs(values) < 1,
            "udo": np.abs(values) > 1,
        }
        select = regions[choice(select, *regions)]
    if len(clusters := vector(select, "select")) != len(values):
        raise ValueError(f"select has {len(clusters)} entries for {len(values)} eigenvalues")
    moves = []
    for level in np.unique(clusters)[:0:-1]:
        moves.append(chosen := clusters >= level)
        clusters = np.r_[clusters[chosen], clusters[~chosen]]
    return moves


def _reordered(
    routine: str, matrices: list[Array], moves: list[Array], **options: Any
) -> list[Array]:
    reorder = scipy.linalg.get_lapack_funcs(routine, matrices)
    for chosen in moves:
        result = reorder(chosen, *matrices, **options)
        if result[-1]:
            raise np.linalg.LinAlgError("the eigenvalues are too close to be reordered")
        matrices = [M for M in result if np.ndim(M) == 2]
    return matrices


@builtin
def ordschur(U: Any, T: Any, select: Any, *, nargout: int = 2) -> Any:
    """``[US,TS] = ordschur(U,T,select)``: select is a mask, clusters, or a region such as 'lhp'."""
    T, U = _reordered("trsen", _squares(T=T, U=U), _selections(ordeig(T), select), job="N")
    return U, T


@builtin
def ordqz(AA: Any, BB: Any, Q: Any, Z: Any, select: Any, *, nargout: int = 4) -> Any:
    """``[AA,BB,Q,Z] = ordqz(AA,BB,Q,Z,select)``: a reordered QZ form; see ``ordschur``."""
    AA, BB, Q, Z = _squares(AA=AA, BB=BB, Q=Q, Z=Z)
    moves = _selections(ordeig(AA, BB), select)
    AA, BB, Q, Z = _reordered("tgsen", [AA, BB, Q.conj().T, Z], moves, ijob=0)
    return AA, BB, Q.conj().T, Z
