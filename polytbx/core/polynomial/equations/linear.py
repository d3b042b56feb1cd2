"""The linear equations, solved by the method asked for and then checked."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from polytbx.core.compensated import residual
from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.arithmetic import add, convolve, multiply
from polytbx.core.polynomial.balancing import balance, scaled
from polytbx.core.polynomial.equations import kraffer, sylvester
from polytbx.core.polynomial.equations.obstacles import has_unshared_zero, obstacle
from polytbx.core.polynomial.layout import hstack, identity, leading_entries, pad, transpose, trim
from polytbx.core.polynomial.layout import sylvester as toeplitz
from polytbx.core.polynomial.nullspace import null_basis
from polytbx.core.tolerance import PILED_UP, POOR, check_residual
from polytbx.core.types import Array, Poly

_USELESS = 1e-4
"""A solution with a larger relative residual is not returned, even with a warning."""


_LOOSER = (1e-12, PILED_UP, POOR)
"""The tolerances to try in turn on an equation that is solvable, but not at rounding level."""


class Solution(NamedTuple):
    """All solutions of ``M X = C`` are ``particular + kernel T``.

    A method that finds them on its way also gives `kernel`, and a greatest left `divisor` of M.
    """

    particular: Poly
    kernel: Poly | None = None
    divisor: Poly | None = None


def solve(
    M: Poly,
    C: Poly,
    *,
    max_degree: int | None = None,
    lower: Array | None = None,
    rtol: float | None = None,
) -> Poly:
    """`sylvester.solve`, with a warning if X is poor, and an error that says why there is none."""
    X = _solve_or_explain(M, C, max_degree, rtol, lower)
    check_residual(relative_residual(M, X, C), "the solution")
    return X


def solve_by(
    method: str,
    A: Poly,
    B: Poly,
    C: Poly,
    *,
    max_degree: int | None = None,
    rtol: float | None = None,
) -> Solution:
    """Solve ``A X + B Y = C`` for ``[X; Y]`` by one of Kraffer's methods, in balanced units.

    Parameters
    ----------
    method : {"elementary", "state space", "interpolation"}
    max_degree : int, optional
        For "interpolation".

    Raises
    ------
    NoSolutionError
        If there is no solution, or the method breaks down; the message says which.
    """
    M, n = hstack([A, B]), A.shape[2]
    balanced, rows, columns, time = balance(M)
    parts = trim(balanced[:, :, :n]), trim(balanced[:, :, n:]), scaled(C, rows, 0, time)
    try:
        if method == "elementary":
            X, kernel, G = kraffer.by_elementary_operations(balanced, parts[2], rtol=rtol)
            kernel, G = scaled(kernel, columns, 0, -time), scaled(G, -rows, 0, -time)
            extras = kernel / np.abs(kernel).max(axis=(0, 1), initial=0), _monic_pivots(G)
        elif method == "state space":
            X = kraffer.by_state_space(*parts, rtol=rtol)
        else:

            def monic(r: int) -> Array:
                return np.asarray(scaled(identity(n), time * r - columns[:n])[0])

            leading = monic if n == C.shape[2] else None
            X = kraffer.by_interpolation(*parts, max_degree=max_degree, leading=leading, rtol=rtol)
    except (NoSolutionError, OverflowError) as error:
        _solve_or_explain(M, C, max_degree, rtol)
        raise NoSolutionError(
            f"the method has broken down, as rounding errors make it find that {error}; "
            "the default method solves this equation"
        ) from None
    X = scaled(X, columns, 0, -time)
    # These methods can take a cut-off power series, or a breakdown, for a solution.
    miss, left = relative_residual(M, X, C), add(multiply(M, X, rtol=POOR), -C, rtol=POOR)
    if miss > POOR or left.any() or has_unshared_zero(M, X, C, rtol=rtol):
        _solve_or_explain(M, C, max_degree, rtol)
    check_residual(miss, "the solution")
    return Solution(X, *extras) if method == "elementary" else Solution(X)


def general_part(M: Poly, found: Solution, *, rtol: float | None = None) -> Poly:
    """The kernel that the method found, or else a minimal one."""
    return null_basis(M, rtol=rtol) if found.kernel is None else found.kernel


def product_operator(A: Poly, B: Poly) -> Poly:
    """The matrix ``Bᵀ ⊗ A``, which maps the stacked columns of X to those of ``A X B``."""
    terms = convolve(transpose(B)[:, :, None, :, None], A[:, None, :, None, :])
    return terms.reshape(len(terms), B.shape[2] * A.shape[1], B.shape[1] * A.shape[2])


def stacked(X: Poly) -> Poly:
    """The columns of X, one under the other."""
    return transpose(X).reshape(len(X), X[0].size, 1)


def unstacked(x: Poly, rows: int, columns: int) -> Poly:
    """The matrix whose stacked columns are x."""
    return transpose(x.reshape(len(x), columns, rows))


def relative_residual(M: Poly, X: Poly, C: Poly) -> float:
    """The largest coefficient of ``C − M X`` beside that of C, by columns and in balanced units."""
    if not (C.size and X.size):
        return float(C.any())
    M = pad(M, len(C) - len(X) + 1)
    both, _, columns, time = balance(hstack([M, C]))
    m, length = M.shape[2], len(M) + len(X) - 1
    X, right = scaled(X, -columns[:m], columns[m:], time), pad(both[:, :, m:], length)
    S = toeplitz(both[: len(M), :, :m], len(X))
    right = right.reshape(len(S), -1)
    miss, size = np.abs(residual(S, X.reshape(S.shape[1], -1), right)), np.abs(right).max(axis=0)
    return float((miss / np.where(size > 0, size, np.inf)).max())


def _solve_or_explain(
    M: Poly, C: Poly, max_degree: int | None, rtol: float | None, lower: Array | None = None
) -> Poly:
    try:
        return sylvester.solve(M, C, max_degree=max_degree, lower=lower, rtol=rtol)
    except NoSolutionError as error:
        failure = str(error)
    if reason := obstacle(M, C, rtol=rtol):
        raise NoSolutionError(f"{failure}: {reason}")
    if max_degree is not None:
        raise NoSolutionError(failure)
    # A solution exists, but the Sylvester matrix is numerically singular. A near one may serve.
    for looser in _LOOSER if rtol is None else ():
        with suppress(NoSolutionError):
            X = sylvester.solve(M, C, lower=lower, rtol=looser)
            if relative_residual(M, X, C) < _USELESS:
                return X
    raise NoSolutionError("the equation is too ill-conditioned, though no common divisor is found")


def _monic_pivots(G: Poly) -> Poly:
    lead = leading_entries(G)
    return G / lead[(lead != 0).argmax(axis=0), np.arange(G.shape[2])] + 0.0 if G.size else G
