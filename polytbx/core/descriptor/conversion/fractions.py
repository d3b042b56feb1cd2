"""Between state-space systems and right fractions ``N D⁻¹``. Left ones are their transposes."""

import numpy as np
from scipy.linalg import qr

from polytbx.core.descriptor.algebra import evaluate
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.conversion.explicit import Explicit
from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.core.descriptor.pencils.decisions import perturbed_system
from polytbx.core.descriptor.pencils.staircase import controllability_staircase
from polytbx.core.polynomial import arithmetic as poly
from polytbx.core.polynomial.division import divide_right
from polytbx.core.polynomial.layout import (
    align,
    below_degrees,
    column_degrees,
    hstack,
    leading_columns,
    trim,
)
from polytbx.core.polynomial.reduction import column_reduce, is_column_reduced, largest_leading
from polytbx.core.tolerance import check_residual, drop_noise, fresh_points
from polytbx.core.types import MatrixFraction, Poly, System


def controller_form(F: MatrixFraction, *, rtol: float | None = None) -> Explicit:
    """A controllable realization of order ``deg det D``, minimal if the fraction is coprime.

    With ``D ξ = u``, the states are each ``ξ[j]`` and its derivatives below the degree of column j
    (Kailath, Linear Systems, 1980, section 6.4.1). D is nonsingular; it need not be reduced.

    Examples
    --------
    >>> controller_form(MatrixFraction(np.ones((1, 1, 1)), np.reshape([2.0, 3, 1], (3, 1, 1)))).A
    array([[ 0.,  1.],
           [-2., -3.]])
    """
    N, D = F
    if not is_column_reduced(D, rtol=rtol):
        D, U, _ = column_reduce(D, rtol=rtol)
        N = poly.multiply(N, U)
    direct, remainder = divide_right(N, D, rtol=rtol)
    degrees = column_degrees(D)
    order, ends = int(degrees.sum()), np.cumsum(degrees)[degrees > 0] - 1
    gain = np.linalg.inv(leading_columns(D))[degrees > 0]
    A, B = np.eye(order, k=1, dtype=D.dtype), np.zeros((order, len(degrees)), D.dtype)
    A[ends], B[ends] = 0.0 - gain @ below_degrees(D, degrees), gain + 0.0
    return Explicit(A, B, below_degrees(align([remainder, D])[0], degrees), direct)


def coprime_right_fraction(G: Explicit, *, rtol: float | None = None) -> MatrixFraction:
    """A coprime fraction of G, with D column reduced and its degrees descending.

    Notes
    -----
    In the controllability staircase of a minimal realization, ``(λI − A) X = B D`` is solved from
    the last stair up [1]_, and ``N = C X``. A second run on data changed at rounding level shows
    which coefficients are noise.

    References
    ----------
    .. [1] Patel, Computation of matrix fraction descriptions of linear time-invariant systems,
       IEEE Trans. Automatic Control 26, 1981.
    """
    outputs, inputs = G.D.shape[1:]
    minimal = minimal_realization(G.strictly_proper(), rtol=rtol)
    if not len(minimal.A):
        return MatrixFraction(G.D, np.eye(inputs)[None])
    balanced, units = balance(minimal)
    staircase, sizes, _, _ = controllability_staircase(balanced, rtol=rtol)
    first, second = (_back_substitute(H, sizes) for H in (staircase, perturbed_system(staircase)))
    # Columns of one degree may be mixed freely. They are made to lead with an identity block.
    degrees = column_degrees(first[:, outputs:])
    for top in np.unique(degrees):
        group = np.flatnonzero(degrees == top)
        pivots = qr(first[top, outputs:][:, group].T, mode="r", pivoting=True)[1][: len(group)]
        block = np.ix_(outputs + np.sort(pivots), group)
        for both in (first, second):
            both[:, :, group] @= np.linalg.inv(both[top][block])
            both[top][block] = np.eye(len(group))
    N, D = np.split(drop_noise(first, np.abs(first - second)), [outputs], axis=1)
    _check(balanced, N, D)
    N, D = (poly.rescale(P, 1 / units.frequency) for P in (units.outputs * N, D / units.inputs.T))
    N, D = (trim(P / largest_leading(D) + 0.0) for P in (N, D))
    return MatrixFraction(poly.add(N, poly.multiply(G.D, D)), D)


def _back_substitute(G: System, sizes: list[int]) -> Poly:
    """``[C X; D]``. The inputs are stair 0, and a stair's surplus columns start new columns."""
    m, n = G.B.shape[1], sum(sizes)
    edges = np.cumsum([0, m, *sizes])
    pencil = np.hstack([G.B, G.A])[:n, : m + n]
    X = np.zeros((len(sizes) + 1, m + n, 0), pencil.dtype)
    for k in reversed(range(len(sizes) + 1)):
        stair, below = slice(edges[k], edges[k + 1]), slice(edges[k + 1], edges[k + 1] + X.shape[2])
        rows = pencil[below.start - m : below.stop - m]
        link = rows[:, stair]
        Q, R = np.linalg.qr(link.conj().T, "complete")
        wanted = np.roll(X[:, below], 1, axis=0) - rows @ X
        X[:, stair] = Q[:, : len(link)] @ np.linalg.solve(R[: len(link)].conj().T, wanted)
        fresh = np.zeros((1, m + n, len(Q) - len(link)), X.dtype)
        fresh[0, stair] = Q[:, len(link) :]
        X = hstack([X, fresh])
    return np.concatenate([G.C[:, :n] @ X[:, m:], X[:, :m]], axis=1)


def _check(G: System, N: Poly, D: Poly) -> None:
    points = fresh_points(3)
    values = evaluate(G, points)
    miss = np.abs(values @ poly.evaluate(D, points) - poly.evaluate(N, points)).max(axis=1)
    terms = (np.abs(values) @ poly.evaluate(np.abs(D), np.abs(points))).max(axis=(1, 2))
    check_residual(float((miss / terms[:, None]).max()), "the fraction")
