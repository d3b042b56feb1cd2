"""Three methods for ``A X + B Y = C``, each of which returns ``[X; Y]``.

They are those that Kraffer, Pejchová and Šebek compare in "Polynomial operations: numerical
performance in matrix Diophantine equation" (Kybernetika 30, 1994). Their operands should be
balanced.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.arithmetic import add, evaluate, multiply
from polytbx.core.polynomial.division import divide_left
from polytbx.core.polynomial.equations.constant import independent_columns, solve_consistent
from polytbx.core.polynomial.equations.sylvester import least_solution, sufficient_degree
from polytbx.core.polynomial.layout import (
    below_degrees,
    degree,
    entry_degrees,
    hstack,
    leading_columns,
    pad,
    row_degrees,
    transpose,
    trim,
    vstack,
)
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.polynomial.reduction import row_reduce
from polytbx.core.tolerance import EPS, POOR, check_degree, drop_noise, rounding_level
from polytbx.core.types import Array, Poly

_TWINS = 3
_DOUBT = 16
"""A coefficient is noise unless it is this many times larger than its twins' disagreement."""


class Triangularization(NamedTuple):
    """``[A B] U = [divisor 0]``: a solution, the last columns of U, and the triangular divisor."""

    solution: Poly
    kernel: Poly
    divisor: Poly


def by_elementary_operations(M: Poly, C: Poly, *, rtol: float | None = None) -> Triangularization:
    """The elementary operations method (section 3), for ``M = [A B]`` of any shape and rank.

    Notes
    -----
    Column operations on ``[M; I]`` give ``[G 0; U]``, row by row as in Euclid's algorithm. Each
    pivot then divides its row out of ``[−C; 0]``: that is the back substitution in ``G C1 = C``,
    and it leaves ``U [C1; 0]`` below.

    Every step must decide whether a coefficient has vanished. So the same operations are done on
    twins of the data that differ by rounding errors, and a coefficient on which they disagree is
    zero (Vignes, Mathematics and Computers in Simulation 35, 1993).
    """
    _, p, m = M.shape
    table = vstack([hstack([M, -C]), np.eye(m, m + C.shape[2])[None]])
    jitter = np.random.default_rng(0).uniform(-1, 1, (*table.shape, 1 + _TWINS))
    jitter[..., 0] = 0
    table = table[..., None] * (1 + rounding_level(8, rtol) / _DOUBT * jitter)
    columns = [table[:, :, j] for j in range(table.shape[2])]
    active, pivots, sides = columns[:m], [], columns[m:]
    for row in range(p):
        pivot = _euclid(active, row)
        for column in active if pivot is None else [*active, pivot]:
            column[_degree_in(column, row) + 1 :, row] = 0
        for j in range(len(sides)):
            while (top := _degree_in(sides[j], row)) >= 0:
                if pivot is None or top < _degree_in(pivot, row):
                    raise NoSolutionError("the greatest common left divisor does not divide C")
                sides[j] = _cancel_leading(sides[j], pivot, row)
        if pivot is not None:
            pivots.append(pivot)

    def joined(parts: list[Array]) -> Poly:
        return hstack([np.zeros((1, p + m, 0)), *(part[:, :, :1] for part in parts)])

    found = joined(sides)[:, p:], joined(active)[:, p:], joined(pivots)[:, :p]
    return Triangularization(*map(trim, found))


def _euclid(columns: list[Array], row: int) -> Array | None:
    """Clear `row` in all of `columns` but one, which is taken from the list and returned."""

    def strength(j: int) -> tuple[int, float]:
        top = _degree_in(columns[j], row)
        return top, abs(columns[j][top, row, 0]) / np.abs(columns[j][..., 0]).max()

    while len(live := [j for j, c in enumerate(columns) if _degree_in(c, row) >= 0]) > 1:
        *_, pivot, target = sorted(live, key=strength)
        if strength(pivot)[0] == strength(target)[0]:
            pivot, target = target, pivot
        columns[target] = _cancel_leading(columns[target], columns[pivot], row)
    return columns.pop(live[0]) if live else None


def _degree_in(column: Array, row: int) -> int:
    """The highest power in `row` on whose coefficient the twins agree."""
    entry = column[:, row]
    doubt = _DOUBT * np.abs(entry - entry[:, :1]).max(axis=1)
    return int(entry_degrees(np.abs(entry[:, 0]) > doubt))


def _cancel_leading(column: Array, pivot: Array, row: int) -> Array:
    """Subtract the multiple ``c s**k`` of `pivot` that lowers the degree of the entry in `row`."""
    top, own = _degree_in(column, row), _degree_in(pivot, row)
    check_degree(top - own + len(pivot))
    with np.errstate(over="ignore", invalid="ignore"):  # drop_noise reports an overflow
        term = np.pad(column[top, row] / pivot[own, row] * pivot, ((top - own, 0), (0, 0), (0, 0)))
        column, term = pad(column, len(term)), pad(term, len(column))
        result = column - term
    kept = drop_noise(result[..., 0], 4 * EPS * np.abs(term[..., 0])) != 0
    kept[top:, row] = False
    return trim(result * kept[..., None])


def by_state_space(A: Poly, B: Poly, C: Poly, *, rtol: float | None = None) -> Poly:
    """The state-space realization method (section 4): Y has the least column degrees.

    Notes
    -----
    With ``B = A U_B + V_B`` and ``C = A U_C + V_C``, the observer forms of ``A⁻¹V_B`` and
    ``A⁻¹V_C`` share F. The coefficients of Y solve ``[G_B, F G_B, …] Y = G_C`` (equation 7), from
    which dependent columns are deleted left to right. X follows from equation 8.
    """
    A, B, C = _reduced(A, B, C, rtol)
    (U_B, V_B), (U_C, V_C) = (divide_left(P, A, rtol=rtol) for P in (B, C))
    degrees, m = row_degrees(A), B.shape[2]

    def states(V: Poly) -> Array:
        return below_degrees(transpose(pad(V, len(A))), degrees).T

    # Multiplying by s shifts each row's coefficients up, and A takes away what overflows.
    ends = np.cumsum(degrees)[degrees > 0] - 1
    F = np.eye(degrees.sum(), k=-1, dtype=A.dtype)
    F[:, ends] = -np.linalg.solve(leading_columns(transpose(A)), states(A).T).T[:, degrees > 0]
    blocks, kept = [states(V_B)], independent_columns(states(V_B))
    while kept.sum() < len(F) and kept[len(kept) - m :].any():
        bound = rounding_level(len(F)) * np.abs(F) @ np.abs(blocks[-1])
        blocks.append(drop_noise(F @ blocks[-1], bound))
        kept = independent_columns(np.hstack(blocks))
    found = solve_consistent(np.hstack(blocks)[:, kept], states(V_C), rtol=rtol or POOR)
    if found is None:
        raise NoSolutionError("the states of A⁻¹C are not reachable in A⁻¹B")
    Y = np.zeros((len(blocks), m, C.shape[2]), found.dtype)
    Y[kept.reshape(len(blocks), m)] = found
    U = divide_left(multiply(V_B, Y), A, rtol=rtol).quotient
    return trim(vstack([add(U_C, -add(multiply(U_B, Y), U)), Y]))


def by_interpolation(
    A: Poly,
    B: Poly,
    C: Poly,
    *,
    max_degree: int | None = None,
    leading: Callable[[int], Array] | None = None,
    rtol: float | None = None,
) -> Poly:
    """The polynomial interpolation method (section 5), at `max_degree` or the least that serves.

    The coefficient of X at that degree r is ``leading(r)``, if the equation leaves that freedom.

    Notes
    -----
    A solution of degree r is fixed by ``Σ (d_i + r + 1)`` couples ``(z_j, α_j)``, where d_i are
    the row degrees. Here the α_j are unit vectors, and each row has its own evenly spaced points
    on the unit circle, so the interpolation adds no ill-conditioning of its own.
    """
    A, B, C = _reduced(A, B, C, rtol)
    M, n = hstack([A, B]), A.shape[1]
    if not C.size:
        return np.zeros((1, M.shape[2], C.shape[2]))

    def attempt(r: int, top: Array | None = None) -> Poly | None:
        counts = np.maximum(row_degrees(M) + r, row_degrees(C)) + 1
        rows = np.repeat(np.arange(n), counts)
        couples = np.arange(len(rows))
        points = np.exp(2j * np.pi * (couples + rows / (n + np.pi)) / counts[rows])
        left, right = (evaluate(P, points)[couples, rows] for P in (M, C))
        powers = points[:, None, None] ** np.arange(r + 1)[:, None]
        S = (powers * left[:, None]).reshape(len(rows), -1)
        X = np.zeros((r + 1, M.shape[2], C.shape[2]), np.result_type(M, C))
        free = np.ones(X.shape[:2], bool)
        if top is not None:
            X[r, :n], free[r, :n] = top, False
        right = right - S @ X.reshape(S.shape[1], -1)
        found = _solve_interpolation(S[:, free.ravel()], right, np.isrealobj(X), rtol)
        if found is None:
            return None
        X[free] = found
        return X

    if max_degree is None or max_degree < 0:
        high = sufficient_degree(M, degree(C))
        X = least_solution(attempt, 0 if max_degree is None else high, high)
    else:
        X = attempt(max_degree)
    if X is None:
        raise NoSolutionError("no polynomial matrix meets the interpolation conditions")
    monic = None if leading is None else attempt(len(X) - 1, leading(len(X) - 1))
    return trim(X if monic is None else monic)


def _solve_interpolation(S: Array, right: Array, real: bool, rtol: float | None) -> Array | None:
    """Solve the conditions, for real coefficients if the data are `real`."""
    if real:
        # A real or an imaginary part may be nothing but rounding error; these two mixes are not.
        turned = [np.exp(1j * angle) * np.hstack([S, right]) for angle in (1, 1 + np.pi / 2)]
        S, right = np.hsplit(np.vstack(turned).real, [S.shape[1]])
    return solve_consistent(S, right, rtol=rtol)


def _reduced(A: Poly, B: Poly, C: Poly, rtol: float | None) -> tuple[Poly, Poly, Poly]:
    """The same equation with A row reduced."""
    require_nonsingular(A, "A, which this method needs square and nonsingular,", rtol=rtol)
    A, U, _ = row_reduce(A, rtol=rtol)
    return A, multiply(U, B), multiply(U, C)
