"""Optimal state feedback and estimation, from scipy's Riccati solvers."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_continuous_are, solve_discrete_are

from polytbx.core.errors import NoSolutionError
from polytbx.core.tolerance import CANCELLATION, check_residual
from polytbx.core.types import Array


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
    if not len(A):
        return Regulator(B.conj().T, A, np.zeros(0))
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


def _attempt(
    A: Array, B: Array, Q: Array, R: Array, S: Array, *, discrete: bool, balanced: bool
) -> tuple[Regulator, float]:
    """A solution and its relative residual, which is infinite if it does not stabilize."""
    Ah, Bh = A.conj().T, B.conj().T
    solve = solve_discrete_are if discrete else solve_continuous_are
    X = solve(A, B, Q, R, s=S, balanced=balanced)
    W = R + Bh @ X @ B if discrete else R
    K = np.linalg.solve(W, Bh @ X @ (A if discrete else np.eye(len(A))) + S.conj().T)
    poles = np.linalg.eigvals(A - B @ K)
    stable = (np.abs(poles) < 1 if discrete else poles.real < 0).all()
    terms = [*((Ah @ X @ A, -X) if discrete else (Ah @ X, X @ A)), Q, -K.conj().T @ W @ K]
    residual = np.linalg.norm(np.sum(terms, axis=0)) / (np.linalg.norm(terms) or 1)
    return Regulator(K, X, poles), float(residual) if stable else np.inf
