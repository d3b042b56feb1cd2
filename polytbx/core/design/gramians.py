"""Gramians of stable systems. Those of observability belong to the transposed system."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import matrix_balance, solve_continuous_lyapunov, solve_discrete_lyapunov

from polytbx.core.descriptor.conversion.explicit import Explicit
from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.stability import depths
from polytbx.core.tolerance import rounding_level
from polytbx.core.types import Array, System


class HankelFactors(NamedTuple):
    """The Hankel singular values, and matrices with ``left @ right = diag(values)``."""

    values: Array
    left: Array
    right: Array


def state_gramian(A: Array, B: Array, *, discrete: bool) -> Array:
    """W with ``A W + W Aᴴ + B Bᴴ = 0``, or in discrete time ``A W Aᴴ − W + B Bᴴ = 0``."""
    if not len(A):
        return np.zeros((0, 0))
    A, (scales, _) = matrix_balance(A, permute=False, separate=True)
    poles, B = np.linalg.eigvals(A), B / scales[:, None]
    if depths(poles, "inside" if discrete else "left").min() <= rounding_level(1) * np.abs(A).max():
        raise NoSolutionError("the system is not stable, so it has no Gramian")
    Q = B @ B.conj().T
    A, Q = (M.astype(np.result_type(A, Q)) for M in (A, Q))
    W = solve_discrete_lyapunov(A, Q) if discrete else solve_continuous_lyapunov(A, -Q)
    return np.asarray((W + W.conj().T) / 2 * np.outer(scales, scales))


def output_gramian(G: Explicit, *, discrete: bool) -> Array:
    """The integral, or the sum, of ``g gᴴ`` over the impulse response g."""
    A, B, C, D = G
    if len(D) > 1 or (D.any() and not discrete):
        need = "proper" if discrete else "strictly proper"
        raise NoSolutionError(f"the system is not {need}, so it has no Gramian")
    W = C @ state_gramian(A, B, discrete=discrete) @ C.conj().T + D[0] @ D[0].conj().T
    return np.asarray((W + W.conj().T) / 2)


def hankel_factors(G: System, *, discrete: bool) -> HankelFactors:
    """The square-root method (Tombs and Postlethwaite, Int. J. Control 46, 1987), for ``E = I``.

    In the state ``diag(values)^(-1/2) left x``, both Gramians are ``diag(values)``.
    """
    R = _square_root(state_gramian(G.A, G.B, discrete=discrete))
    L = _square_root(state_gramian(G.A.conj().T, G.C.conj().T, discrete=discrete))
    U, values, Vh = np.linalg.svd(L.conj().T @ R)
    return HankelFactors(values, (L @ U).conj().T, R @ Vh.conj().T)


def _square_root(W: Array) -> Array:
    """R with ``R Rᴴ = W``. W is scaled first, so that the states' units do not matter."""
    scales = np.sqrt(np.where(W.diagonal().real > 0, W.diagonal().real, 1))
    values, vectors = np.linalg.eigh(W / np.outer(scales, scales))
    return np.asarray(scales[:, None] * vectors * np.sqrt(values.clip(0)))
