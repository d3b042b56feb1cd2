"""The QR factorization in an indefinite inner product."""

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.tolerance import CANCELLATION, drop_noise
from polytbx.core.types import Array

_NEARLY_NEUTRAL = 1e-3
"""A vector whose J-norm is a smaller part of its length would cost the others too many digits."""


def hyperbolic_qr(A: Array, signs: Array, *, rtol: float | None = None) -> tuple[Array, Array]:
    """Q and ``R = Q A``, with ``Qᴴ J Q = J`` for ``J = diag(signs)``; R has rank A non-zero rows.

    R is upper triangular up to the order of its rows, unless a column is nearly neutral and has to
    be mixed with a later one. The method is Gram-Schmidt's, applied twice.

    Raises
    ------
    NoSolutionError
        If ``Aᴴ J A`` has a lower rank than A.
    """
    tol, n = CANCELLATION if rtol is None else rtol, len(signs)
    V, placed = np.zeros((n, n), np.result_type(A, float)), np.zeros(n, bool)

    def remainder(M: Array) -> Array:
        """The columns of M that are not in the span of V, made J-orthogonal to it."""
        rest = M - V @ (signs[:, None] * V.conj().T * signs @ M)
        noise = tol * (1 + np.linalg.norm(V) ** 2) * np.linalg.norm(M, axis=0)
        rest = rest[:, np.linalg.norm(rest, axis=0) > noise]
        rest = rest - V @ (signs[:, None] * V.conj().T * signs @ rest)
        return np.asarray(rest / np.linalg.norm(rest, axis=0))

    def absorb(M: Array) -> None:
        while not placed.all() and (rest := remainder(M)).size:
            products = rest.conj().T * signs @ rest
            v, k = rest[:, 0], int(np.abs(products[0]).argmax())
            if abs(products[0, 0]) < _NEARLY_NEUTRAL * abs(products[0, k]):
                v = v + rest[:, k] * products[k, 0]
            if abs(square := (v.conj() * signs @ v).real) <= tol:
                raise NoSolutionError("A' J A has a lower rank than A")
            row = np.flatnonzero(~placed & (signs == np.sign(square)))[0]
            V[:, row], placed[row] = v / np.sqrt(abs(square)), True

    absorb(A)
    used = placed.copy()
    absorb(np.eye(n))
    Q = signs[:, None] * V.conj().T * signs
    return Q, used[:, None] * drop_noise(Q @ A, tol * np.abs(Q) @ np.abs(A))
