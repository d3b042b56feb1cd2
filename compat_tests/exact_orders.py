"""Exact least orders of G X = F, and random problems to ask about. No code is shared with polytbx.

A rational matrix is a pair of coefficient arrays: numerators and denominators.
"""

from math import prod

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly

from compat_tests.exact import (
    exact_lcm,
    exact_matrix,
    kernel_degrees,
    kernel_equations,
    rounded_matrix,
    row_degree,
)

FACTORS = ([0, 1], [1, 1], [2, 1], [-1, 1], [4, 1], [2, 2, 1], [1, 0, 1])
GENERIC_POINT = fmpq(1009, 313)


def random_plant(rng, rows, columns, excess=0, factors=FACTORS):
    """Entries that share and repeat poles; numerators may have `excess` degrees to spare."""
    pool = [fmpq_poly(factors[k]) for k in rng.choice(len(factors), 3, replace=False)]

    def denominator():
        return prod((pool[k] for k in rng.integers(0, 3, rng.integers(3))), start=fmpq_poly([1]))

    def numerator(den):
        return fmpq_poly(rng.integers(-5, 6, rng.integers(den.degree() + excess + 1) + 1).tolist())

    den = [[denominator() for _ in range(columns)] for _ in range(rows)]
    return rounded_matrix([[numerator(d) for d in row] for row in den]), rounded_matrix(den)


def least_order(G, F, proper):
    """The least McMillan degree of a solution, or of a proper one; None if there is none.

    With X = N D⁻¹, the columns [N; D] lie in the kernel of [G, −F]. If the kernel vectors of degree
    at most k give D the rank r, then q − r columns need a degree above k. The rank is taken at
    infinity for a proper X, else at a generic point.
    """
    rows, q = _cleared(G, F), F[0].shape[2]
    order = 0
    for k in range(sum(map(row_degree, rows)) + 1):
        weights = [int(j == k) if proper else GENERIC_POINT**j for j in range(k + 1)]
        equations = kernel_equations(rows, k)
        width = len(rows[0])
        probes = [
            [w * (j == width - q + i) for w in weights for j in range(width)] for i in range(q)
        ]
        rank = fmpq_mat(equations + probes).rank() - fmpq_mat(equations).rank()
        if rank == q:
            return order
        order += q - rank
    return None


def minimal_indices(G):
    """The degrees of a minimal basis of the right kernel, ascending."""
    return kernel_degrees(_cleared(G))


def _cleared(*blocks):
    """The blocks side by side, each row multiplied by its least common denominator."""
    rows = []
    for pieces in zip(*(zip(*map(exact_matrix, G), strict=True) for G in blocks), strict=True):
        entries = [entry for piece in pieces for entry in zip(*piece, strict=True)]
        multiple = exact_lcm(den for _, den in entries)
        rows.append([num * (multiple // den) for num, den in entries])
    return rows


def value(G, point):
    """A rational matrix at a point."""
    return np.divide(*(np.polynomial.polynomial.polyval(point, P) for P in G))
