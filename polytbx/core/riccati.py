"""Algebraic Riccati equations, and the optimal state feedback that they give."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, ordqz, solve_continuous_are, solve_discrete_are

from polytbx.core.errors import NoSolutionError
from polytbx.core.tolerance import CANCELLATION, EPS, POOR, check_residual, numerical_rank
from polytbx.core.types import Array, System

_INFINITE = 1e-12
"""An eigenvalue that is the reciprocal of this, beside the pencil's norms, is taken as infinite."""


class Feedback(NamedTuple):
    """``u = −K x``, the solution X of the Riccati equation, and u's `weight` in the cost to go."""

    K: Array
    X: Array
    weight: Array


class Regulator(NamedTuple):
    """The feedback ``u = −K x``, the solution X of the Riccati equation, and the loop's poles."""

    K: Array
    X: Array
    poles: Array


def regulator(A: Array, B: Array, Q: Array, R: Array, S: Array, *, discrete: bool) -> Regulator:
    """The stabilizing feedback with the least integral, or sum, of ``xᴴQx + uᴴRu + 2 Re xᴴSu``.

    X solves ``AᴴX + XA + Q = KᴴRK`` with ``RK = BᴴX + Sᴴ``. In discrete time it solves
    ``AᴴXA − X + Q = KᴴWK`` with ``W = R + BᴴXB`` and ``WK = BᴴXA + Sᴴ``.

    Raises
    ------
    NoSolutionError
        If the equation has no stabilizing solution.
    """
    Q, R = (Q + Q.conj().T) / 2, (R + R.conj().T) / 2
    if not discrete and R.size and np.linalg.cond(R, 1) * EPS > 1:
        raise NoSolutionError("R is singular, and continuous time needs its inverse")
    best, least = None, np.inf
    for balanced in (True, False):  # balancing is misled by noise in a nearly triangular A
        with suppress(np.linalg.LinAlgError):
            found, residual = _attempt(A, B, Q, R, S, discrete=discrete, balanced=balanced)
            if residual < least:
                best, least = found, residual
        if least <= CANCELLATION:
            break
    if best is None:
        raise NoSolutionError("the Riccati equation has no stabilizing solution")
    check_residual(least, "the solution of the Riccati equation")
    return best


def riccati_feedback(
    A: Array, B: Array, Q: Array, R: Array, S: Array,
    *, discrete: bool, E: Array | None = None, balanced: bool = True,
) -> Feedback:  # fmt: skip
    """`regulator` with nothing checked, for a caller that judges or polishes the result itself.

    The method is scipy's: an ordered QZ form of the extended pencil (Van Dooren, SIAM J. Sci.
    Stat. Comput. 2, 1981). It raises a `ValueError`, or its subclass `LinAlgError`, if it fails.
    """
    n, m = B.shape
    solve = solve_discrete_are if discrete else solve_continuous_are
    if n and not m:  # scipy needs an input, and an idle one changes nothing
        X = solve(A, np.zeros((n, 1)), Q, np.eye(1), E, balanced=balanced)
    else:
        X = solve(A, B, Q, R, E, S, balanced=balanced) if n else Q
    BX = B.conj().T @ X
    weight = R + BX @ B if discrete else R
    coupling = BX @ A if discrete else BX if E is None else BX @ E
    return Feedback(np.linalg.solve(weight, coupling + S.conj().T), X, weight)


def descriptor_riccati(
    G: System, Q: Array, R: Array, *, rtol: float | None = None
) -> tuple[Array, Array]:
    """X and F with ``XᴴA + AᴴX + CᴴQC = FᴴRF``, ``RF = BᴴX + DᴴC`` and ``XᴴE = EᴴX``.

    The pencil ``A − BF − λE`` is stable and free of impulses.

    Notes
    -----
    ``[I; X]`` spans a neutral subspace of the Hamiltonian pencil: its stable deflating subspace,
    and half of the kernel of its E (Kwakernaak, Frequency domain solution of the H∞ problem for
    descriptor systems, 1998).
    """
    A, B, C, D, E = G
    n, gains = len(A), np.linalg.solve(R, np.hstack([D.conj().T @ C, B.conj().T]))
    if not n:
        return A, gains
    M = (
        np.block([[C.conj().T @ Q @ C, A.conj().T], [A, 0 * A]])
        - np.vstack([C.conj().T @ D, B]) @ gains
    )
    U, values, Vh = np.linalg.svd(E)
    r = numerical_rank(values, n, rtol=rtol)

    def stable(alpha: Array, beta: Array) -> Array:
        finite = np.abs(beta) * np.abs(M).max() > _INFINITE * np.abs(alpha) * values[0]
        return np.asarray(finite & ((alpha * beta.conj()).real < -POOR * np.abs(alpha * beta)))

    *_, alpha, beta, _, Z = ordqz(M, np.block([[0 * E, -E.conj().T], [E, 0 * E]]), sort=stable)
    kernel = block_diag(Vh[r:].conj().T, U[:, r:])
    levels, W = np.linalg.eigh(kernel.conj().T @ M @ kernel)
    if stable(alpha, beta).sum() != r or not (levels < 0).sum() == (levels > 0).sum() == n - r:
        raise NoSolutionError("the Riccati equation has no stabilizing solution")
    down, up = np.hsplit(kernel @ W / np.sqrt(np.abs(levels)), 2)
    left, _, right = np.linalg.svd(
        down[:n].conj().T @ up[:n]
    )  # the pairing that adds their top halves
    top, bottom = np.vsplit(np.hstack([Z[:, :r], up + down @ left @ right]), 2)
    if numerical_rank(np.linalg.svd(top, compute_uv=False), n, scale=1.0, rtol=rtol) < n:
        raise NoSolutionError("the Riccati equation has no finite stabilizing solution")
    graph = np.vstack([np.eye(n), np.linalg.solve(top.T, bottom.T).T])
    terms = (np.abs(graph).T @ np.abs(M) @ np.abs(graph)).max()
    check_residual(float(np.abs(graph.conj().T @ M @ graph).max() / (terms or 1)), "X")
    return graph[n:], gains @ graph


def _attempt(
    A: Array, B: Array, Q: Array, R: Array, S: Array, *, discrete: bool, balanced: bool
) -> tuple[Regulator, float]:
    """A solution and its relative residual, which is infinite if it does not stabilize."""
    K, X, W = riccati_feedback(A, B, Q, R, S, discrete=discrete, balanced=balanced)
    Ah, poles = A.conj().T, np.linalg.eigvals(A - B @ K)
    stable = (np.abs(poles) < 1 if discrete else poles.real < 0).all()
    terms = [*((Ah @ X @ A, -X) if discrete else (Ah @ X, X @ A)), Q, -K.conj().T @ W @ K]
    residual = np.linalg.norm(np.sum(terms, axis=0)) / (np.linalg.norm(terms) or 1)
    return Regulator(K, X, poles), float(residual) if stable else np.inf
