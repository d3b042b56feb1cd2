"""Optimal state feedback and estimation, from scipy's Riccati solvers."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_continuous_are, solve_discrete_are

from polytbx.core.errors import NoSolutionError
from polytbx.core.tolerance import check_residual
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
    Q, R, Ah, Bh = (Q + Q.conj().T) / 2, (R + R.conj().T) / 2, A.conj().T, B.conj().T
    if not len(A):
        return Regulator(Bh, A, np.zeros(0))
    failure = "the Riccati equation has no stabilizing solution"
    try:
        X = (solve_discrete_are if discrete else solve_continuous_are)(A, B, Q, R, s=S)
        W = R + Bh @ X @ B if discrete else R
        K = np.linalg.solve(W, Bh @ X @ (A if discrete else np.eye(len(A))) + S.conj().T)
    except np.linalg.LinAlgError:
        raise NoSolutionError(failure) from None
    poles = np.linalg.eigvals(A - B @ K)
    if (np.abs(poles) >= 1 if discrete else poles.real >= 0).any():
        raise NoSolutionError(failure)
    terms = [*((Ah @ X @ A, -X) if discrete else (Ah @ X, X @ A)), Q, -K.conj().T @ W @ K]
    residual = np.linalg.norm(np.sum(terms, axis=0)) / (np.linalg.norm(terms) or 1)
    check_residual(float(residual), "the solution of the Riccati equation")
    return Regulator(K, X, poles)
