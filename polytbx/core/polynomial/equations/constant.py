"""The constant equations ``S X = B`` that polynomial equations turn into.

A small least-squares residual does not show that a polynomial equation is solvable: the cut-off
power series of ``1 / (s + 2)`` leaves one as small as we like. So each scalar equation must hold
to rounding level beside its own terms (Oettli and Prager, Numer. Math. 6, 1964).

This is the solver for the solution of least norm; for ranks and null vectors, see `elimination`.
"""

import numpy as np
from scipy.linalg import qr, solve_triangular

from polytbx.core.compensated import residual
from polytbx.core.polynomial.equations.equilibration import ScaledSVD, equilibrate
from polytbx.core.tolerance import EPS, POOR, drop_noise, numerical_rank, rounding_level
from polytbx.core.types import Array

_GROWTH = 1e4
"""The least norm is given up where it would cost more than four digits of the residual."""


def solve_consistent(S: Array, B: Array, *, rtol: float | None = None) -> Array | None:
    """The solution of least norm, with true zeros, or None if the equations are inconsistent.

    They are consistent if relative changes of `rtol` in the entries of S and B make them so.

    Examples
    --------
    >>> solve_consistent(np.array([[1.0, 2.0]]), np.array([[5.0]])).T
    array([[1., 2.]])
    >>> solve_consistent(np.array([[1.0], [1e-30]]), np.array([[1.0], [2e-30]])) is None
    True
    """
    X = np.zeros((S.shape[1], B.shape[1]), np.result_type(S, B))
    equations = S.any(axis=1)
    if B[~equations].any():
        return None
    if not B.any():
        return X
    S, B = S[equations], B[equations]
    tol = rounding_level(max(S.shape), rtol)
    factored = ScaledSVD(S)
    first = factored.solve(B)
    misses = np.abs(factored.rows * (B - S @ first)).max(axis=0)
    if (misses > max(tol, POOR) * (factored.rows * _terms(S, first, B)).max(axis=0)).any():
        return None
    first = _least_norm(factored, first, B)
    for j in range(B.shape[1]):
        if (x := _settled(S, first[:, [j]], B[:, [j]], factored, tol)) is None:
            return None
        X[:, [j]] = x
    return drop_noise(X, 0.0)


def independent_columns(S: Array, given: int = 0) -> Array:
    """Whether each column after the first `given` is independent of all columns to its left."""
    rows, columns = equilibrate(S)
    base = ScaledSVD(S[:, :given], (rows, columns[:given]))
    rest = base.rows * S[:, given:] * columns[given:]
    weights = base.inverse @ rest
    # What is left of a dependent column is noise in proportion to its combination.
    scaled = (rest - base.scaled @ weights) / (1 + np.linalg.norm(weights, axis=0))
    kept = np.zeros(scaled.shape[1], bool)
    for k in range(len(kept)):
        if kept.sum() == len(S):
            break
        kept[k] = True
        values = np.linalg.svd(scaled[:, kept], compute_uv=False)
        kept[k] = numerical_rank(values, max(S.shape), scale=1.0) == kept.sum()
    return kept


def _least_norm(factored: ScaledSVD, X: Array, B: Array) -> Array:
    """Move X along the null space to the least norm in the caller's units."""
    N, units = factored.kernel, factored.columns
    if not N.size:
        return X
    N = units * drop_noise(N, EPS)
    # Sorted rows and pivoted columns keep QR accurate under any weights (Cox and Higham, 1998).
    order = np.argsort(-np.abs(N).max(axis=1), kind="stable")
    Q, R, pivots = qr(N[order], mode="economic", pivoting=True)
    if not R.diagonal().all():
        return X
    moved = X
    for _ in range(2):
        moved = moved - N[:, pivots] @ solve_triangular(R, Q.conj().T @ moved[order])
    modest = np.abs(moved / units).max(axis=0) <= _GROWTH * np.abs(X / units).max(axis=0)
    return factored.solve(B, np.where(modest, moved, X))


def _settled(S: Array, x: Array, b: Array, factored: ScaledSVD, tol: float) -> Array | None:
    """Make the approximate solution x satisfy each equation to `tol`, with few non-zeros."""
    for _ in range(3):
        # How far rounding the data, and the arithmetic in these units, can move each unknown.
        reach = np.abs(factored.inverse) @ (factored.rows * _terms(S, x, b))
        noise = 4 * EPS * factored.columns * (reach + np.abs(x / factored.columns).max())
        dense = _backward_error(S, x, b) <= tol
        sparse = drop_noise(x, noise)
        if dense and np.array_equal(sparse, x):
            return x
        # Zeros must not cost accuracy: next to a huge solution, small coefficients still count.
        allowed = tol * np.abs(factored.rows * b).max() if dense else np.inf
        for attempt in range(2):
            if attempt:
                sparse = _on_support(S, sparse, b)
            miss = np.abs(factored.rows * residual(S, sparse, b)).max()
            if miss <= allowed and _backward_error(S, sparse, b) <= tol:
                return sparse
        if dense:
            return x
        if not x.any():
            break
        factored = _around(S, np.maximum(np.abs(x), noise), b)
        x = factored.solve(b, x)
    return None


def _on_support(S: Array, x: Array, b: Array) -> Array:
    """Correct the non-zero entries of x alone."""
    support = x[:, 0] != 0
    x = x.astype(np.result_type(S, b))
    x[support] = _around(S[:, support], np.abs(x[support]), b).solve(b, x[support])
    return x


def _around(S: Array, sizes: Array, b: Array) -> ScaledSVD:
    """S in the units of a solution of these sizes, with each equation relative to its terms."""
    terms = _terms(S, sizes, b)[:, 0]
    return ScaledSVD(S, (1 / np.where(terms > 0, terms, 1), sizes[:, 0]))


def _terms(S: Array, X: Array, B: Array) -> Array:
    return np.asarray(np.abs(S) @ np.abs(X) + np.abs(B))


def _backward_error(S: Array, x: Array, b: Array) -> float:
    """The least relative change in the entries of S and b that makes x exact."""
    terms = _terms(S, x, b)
    return float((np.abs(b - S @ x) / np.where(terms > 0, terms, 1)).max())
