"""Exact arithmetic for the tests, on python-flint. It shares no code with polytbx.

An exact polynomial matrix is a list of rows of ``fmpq_poly``. Floats convert without error.
"""

from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_poly


def exact_poly(coefficients):
    """A polynomial from ascending real coefficients."""
    return fmpq_poly([fmpq(*float(c).as_integer_ratio()) for c in coefficients])


def exact_matrix(P):
    """An exact matrix from an array of shape (degree + 1, rows, columns)."""
    return [[exact_poly(entry) for entry in row] for row in np.moveaxis(P, 0, -1)]


def rounded_poly(p):
    """Ascending coefficients, each rounded once; zero is ``[0]``."""
    return np.array([float(Fraction(int(c.p), int(c.q))) for c in p.coeffs()] or [0.0])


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


def random_matrix(rng, rows, columns, degree):
    """Coefficients drawn from the non-zero integers −9 to 9."""
    shape = (degree + 1, rows, columns)
    return rng.integers(1, 10, shape) * rng.choice([-1.0, 1.0], shape)
