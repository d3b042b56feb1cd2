"""Exact arithmetic for the tests, on python-flint. It shares no code with polytbx.

An exact polynomial matrix is a list of rows of ``fmpq_poly``. Floats convert without error.
"""

from fractions import Fraction
from functools import reduce
from itertools import combinations

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly


def exact_poly(coefficients):
    """A polynomial from ascending real coefficients."""
    return fmpq_poly([fmpq(*float(c).as_integer_ratio()) for c in coefficients])


def exact_matrix(P):
    """An exact matrix from an array of shape (degree + 1, rows, columns)."""
    return [[exact_poly(entry) for entry in row] for row in np.moveaxis(P, 0, -1)]


def rounded_number(c):
    return float(Fraction(int(c.p), int(c.q)))


def rounded_poly(p):
    """Ascending coefficients, each rounded once; zero is ``[0]``."""
    return np.array([rounded_number(c) for c in p.coeffs()] or [0.0])


def rounded_matrix(rows):
    """An array of shape (degree + 1, rows, columns) from an exact matrix."""
    entries = [[rounded_poly(p) for p in row] for row in rows]
    P = np.zeros((max(len(p) for row in entries for p in row), len(rows), len(rows[0])))
    for i, row in enumerate(entries):
        for j, p in enumerate(row):
            P[: len(p), i, j] = p
    return P


def exact_product(P, Q):
    """The product of two exact matrices."""
    columns = list(zip(*Q, strict=True))
    return [
        [sum((p * q for p, q in zip(row, c, strict=True)), fmpq_poly()) for c in columns]
        for row in P
    ]


def exact_determinant(rows):
    """By Bareiss's elimination."""
    M, sign, previous = [list(row) for row in rows], 1, fmpq_poly([1])
    for k in range(len(M)):
        pivot = next((i for i in range(k, len(M)) if M[i][k] != 0), None)
        if pivot is None:
            return fmpq_poly()
        M[k], M[pivot], sign = M[pivot], M[k], sign if pivot == k else -sign
        for i in range(k + 1, len(M)):
            M[i] = [
                (M[k][k] * a - M[i][k] * b) // previous for a, b in zip(M[i], M[k], strict=True)
            ]
        previous = M[k][k]
    return sign * previous


def exact_adjugate(rows):
    def cofactor(i, j):
        minor = [row[:j] + row[j + 1 :] for k, row in enumerate(rows) if k != i]
        return (-1) ** (i + j) * exact_determinant(minor)

    return [[cofactor(j, i) for j in range(len(rows))] for i in range(len(rows))]


def exact_minors(rows, order):
    return [
        exact_determinant([[row[j] for j in columns] for row in chosen])
        for chosen in combinations(rows, order)
        for columns in combinations(range(len(rows[0])), order)
    ]


def exact_gcd(polys):
    return reduce(fmpq_poly.gcd, polys, fmpq_poly())


def exact_lcm(polys):
    return reduce(lambda a, b: a * b // a.gcd(b), polys, fmpq_poly([1]))


def row_degree(row):
    return max(0, *(p.degree() for p in row))


def kernel_equations(rows, k):
    """The Sylvester matrix, as lists, for a kernel vector of degree at most k."""
    return [
        [p[power - j] if power >= j else 0 for j in range(k + 1) for p in row]
        for row in rows
        for power in range(row_degree(row) + k + 1)
    ]


def kernel_degrees(rows):
    """The right minimal indices, ascending, from the ranks of the Sylvester matrices."""
    width, indices, before = len(rows[0]), [], 0
    for k in range(sum(map(row_degree, rows)) + 1):
        nullity = width * (k + 1) - fmpq_mat(kernel_equations(rows, k)).rank()
        indices += [k] * (nullity - before - len(indices))
        before = nullity
    return indices


def random_matrix(rng, rows, columns, degree):
    """Coefficients drawn from the non-zero integers −9 to 9."""
    shape = (degree + 1, rows, columns)
    return rng.integers(1, 10, shape) * rng.choice([-1.0, 1.0], shape)
