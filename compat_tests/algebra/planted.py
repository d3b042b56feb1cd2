"""Polynomial matrices with a planted structure, and their degrees in exact arithmetic."""

import numpy as np
from flint import fmpq, fmpq_poly

from compat_tests.exact import (
    exact_adjugate,
    exact_determinant,
    exact_gcd,
    exact_lcm,
    exact_matrix,
    exact_minors,
    exact_product,
    rounded_matrix,
)

FACTORS = [fmpq_poly(c) for c in ([1, 1], [2, 1], [3, 1], [0, 1], [-1, 1], [1, 1, 1], [5, 2, 1])]
SPREAD = [fmpq_poly([fmpq(2) ** k, 1]) for k in (-12, -6, 0, 7, 13)]
KINDS = ("repeated", "spread", "complex", "units", "rounded")


def unimodular(rng, n):
    """An exact product of elementary matrices, two of them of degree 1."""
    U = [[fmpq_poly([int(i == j)]) for j in range(n)] for i in range(n)]
    for step in range(2 * n if n > 1 else 0):
        i, j = rng.choice(n, 2, replace=False)
        multiplier = fmpq_poly(rng.choice([-1, 1], 2 if step < 2 else 1).tolist())
        U[i] = [a + multiplier * b for a, b in zip(U[i], U[j], strict=True)]
    return U


def planted(rng, rows, columns, rank, kind):
    """An exact matrix with repeated invariant factors, and floats with the same degrees."""
    pool = SPREAD if kind == "spread" else FACTORS
    pool = [pool[k] for k in rng.choice(len(pool), 2, replace=False)]
    S, invariant = [[fmpq_poly() for _ in range(columns)] for _ in range(rows)], fmpq_poly([1])
    for k in range(rank):
        for _ in range(rng.integers(k == rank - 1, 3 if kind != "spread" else 2)):
            invariant *= pool[rng.integers(2)]
        S[k][k] = invariant
    exact = exact_product(exact_product(unimodular(rng, rows), S), unimodular(rng, columns))
    return exact, disguised(rng, rounded_matrix(exact), kind)


def disguised(rng, P, kind):
    """P after a change of variable and of units, which moves no degree."""
    powers = np.arange(len(P))[:, None, None]
    _, m, n = P.shape
    if kind == "complex":
        return P * (1 + 1j) ** powers * (rng.integers(1, 4, (m, 1)) + 1j)
    if kind == "units":
        gains = rng.integers(-30, 31, (m, 1)) + rng.integers(-30, 31, n)
        return P * 2.0 ** (rng.choice([-8, 8]) * powers + gains)
    if kind == "rounded":
        return P * rng.uniform(0.5, 2) ** powers * rng.uniform(0.5, 2, (m, 1))
    return P


def invariant_degrees(rows):
    """From the greatest common divisors of the minors of each order."""
    orders = range(min(len(rows), len(rows[0])))
    degrees = [exact_gcd(exact_minors(rows, k + 1)).degree() for k in orders]
    return np.diff([0] + [d for d in degrees if d >= 0]).tolist()


def exact_inverse(N, D):
    """The rounded W and v of the inverse of the matrix with the real entries N / D."""
    nums, dens = exact_matrix(N), exact_matrix(D * np.ones(N.shape[1:]))
    lcds = list(map(exact_lcm, dens))
    cleared = [
        [p * lcd // q for p, q in zip(*row, strict=True)]
        for *row, lcd in zip(nums, dens, lcds, strict=True)
    ]
    v = exact_determinant(cleared)
    W = [[p * lcd for p, lcd in zip(row, lcds, strict=True)] for row in exact_adjugate(cleared)]
    common = exact_gcd([v, *(p for row in W for p in row)]) * v.leading_coefficient()
    W = [[p // common for p in row] for row in W]
    return rounded_matrix(W), rounded_matrix([[v // common]])
