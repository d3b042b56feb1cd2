"""Constant matrices that are built from coefficients: companion pencils and stability tests."""

import numpy as np
from scipy.linalg import toeplitz

from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import rescale
from polytbx.core.polynomial.layout import block_row, pad
from polytbx.core.polynomial.nullspace import rank
from polytbx.core.types import Array, Poly


def companion(P: Poly, *, monic: bool) -> tuple[Array, Array]:
    """C and E with ``det(sE − C) = det P``, up to a constant: I above the diagonal of C.

    The last block row holds ``−[P0 … P(d−1)]``. If `monic`, it is divided by Pd and E is I.
    """
    n, order = P.shape[1], (len(P) - 1) * P.shape[1]
    C, E = np.eye(order, k=n, dtype=P.dtype), np.eye(order, dtype=P.dtype)
    if not order:
        return C, E
    C[-n:] = 0.0 - block_row(P[:-1])
    if not monic:
        E[-n:, -n:] = P[-1]
    elif rank(P[-1:]) < n:
        raise SingularError("the leading coefficient is singular, so it must be kept separate")
    else:
        C[-n:] = np.linalg.solve(P[-1], C[-n:]) + 0.0
    return C, E


def hurwitz(P: Poly, blocks: int) -> Array:
    """The Hurwitz matrix, whose block (i, j) is ``P[d + i − 2j]``, counting from 1."""
    i, j = np.ogrid[1 : blocks + 1, 1 : blocks + 1]
    H = _coefficients(P, len(P) - 1 + i - 2 * j)
    return H.swapaxes(1, 2).reshape(blocks * P.shape[1], blocks * P.shape[2])


def jury(p: Poly, degree: int) -> Array:
    """The Jury matrix of a vector p: singular if the product of two of its roots is 1."""
    i, j = np.ogrid[1:degree, 1:degree]
    return np.asarray(np.triu(_coefficients(p, degree + i - j)) - _coefficients(p, i + j - degree))


def bezout(p: Poly, q: Poly, order: int) -> Array:
    """B with ``(p(s) q(t) − q(s) p(t)) / (s − t) = Σ B[i, j] s**i t**j``, for vectors p and q.

    To test many pairs for a common root, see `coprimality`.
    """
    p, q = pad(p, order + 1), pad(q, order + 1)
    B = (np.outer(p, q) - np.outer(q, p))[1:, :-1]
    for i in reversed(range(order - 1)):
        B[i, 1:] += B[i + 1, :-1]
    return np.asarray((B + B.T) / 2)


def hermite_fujiwara(p: Poly) -> Array:
    """A Hermitian matrix that is positive definite if and only if all roots have Re < 0."""
    order = len(p) - 1
    return np.asarray(bezout(p, rescale(p.conj(), -1.0), order) * (-1.0) ** np.arange(order) + 0.0)


def schur_cohn(p: Poly, order: int) -> Array:
    """A Hermitian matrix that is positive definite if and only if all roots have abs < 1."""
    p = pad(p, order + 1)
    high, low = (toeplitz(c[:order], np.zeros(order)) for c in (p[::-1].conj(), p))
    return np.asarray(high @ high.conj().T - low @ low.conj().T)


def _coefficients(P: Poly, powers: Array) -> Array:
    """The coefficients at these powers, zero beyond P."""
    return pad(P, len(P) + 1)[np.where((powers >= 0) & (powers < len(P)), powers, -1)]
