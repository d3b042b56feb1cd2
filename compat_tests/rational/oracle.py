"""Exact rational matrices: lists of rows of (numerator, monic denominator) in lowest terms."""

from itertools import combinations
from math import prod

import numpy as np
from flint import acb, acb_poly, fmpq_poly

from compat_tests.exact import (
    exact_determinant,
    exact_lcm,
    exact_matrix,
    exact_poly,
    random_matrix,
    rounded_matrix,
    rounded_poly,
)
from polytbx.formats.packed import pack, unpack

ZERO, ONE = (fmpq_poly(), fmpq_poly([1])), (fmpq_poly([1]), fmpq_poly([1]))
FACTORS = ([1, 1], [2, 1], [4, 1], [0, 1], [-1, 1], [1, 1, 1], [5, 2, 1], [1, 0, 1])
POINTS = np.array([0.2 + 0.9j, -0.05 + 0.06j, 4.1 + 5.3j])


def dense(rng, rows, columns, degree):
    """Packed numerators and denominators with random digits."""
    return tuple(pack(random_matrix(rng, rows, columns, degree)) for _ in range(2))


def plants(rng, *shapes):
    """Packed pairs whose entries share and repeat three poles; some are zero or improper."""
    pool = [fmpq_poly(FACTORS[k]) for k in rng.choice(len(FACTORS), 3, replace=False)]

    def denominator():
        return prod(pool[k] for k in rng.integers(0, 3, rng.integers(1, 3)))

    def numerator(den):
        digits = random_matrix(rng, 1, 1, rng.integers(den.degree() + 2)).ravel()
        return exact_poly(digits * (rng.random() > 0.1))

    def plant(rows, columns):
        den = [[denominator() for _ in range(columns)] for _ in range(rows)]
        num = [[numerator(d) for d in row] for row in den]
        return pack(rounded_matrix(num)), pack(rounded_matrix(den))

    return [plant(*shape) for shape in shapes]


def in_units(G, time, gain):
    """``gain * G(s / time)``."""
    N, D = (unpack(part, "G") for part in G)
    return tuple(pack(P / time ** np.arange(len(P))[:, None, None]) for P in (gain * N, D))


def exact(G):
    rows = zip(*(exact_matrix(unpack(part, "G")) for part in G), strict=True)
    return [[total([entry]) for entry in zip(*row, strict=True)] for row in rows]


def total(terms):
    num, den = ZERO
    for n, d in terms:
        num, den = num * d + n * den, den * d
    common = num.gcd(den) * den.leading_coefficient()
    return num // common, den // common


def plus(G, H, sign=1):
    return [
        [total([g, (sign * n, d)]) for g, (n, d) in zip(*rows, strict=True)]
        for rows in zip(G, H, strict=True)
    ]


def times(G, H):
    return [
        [
            total((a * c, b * d) for (a, b), (c, d) in zip(row, column, strict=True))
            for column in zip(*H, strict=True)
        ]
        for row in G
    ]


def identity(n):
    return [[ONE if i == j else ZERO for j in range(n)] for i in range(n)]


def inverse(G):
    """By Gauss-Jordan elimination; None if G is singular."""
    n = len(G)
    M = [row + unit for row, unit in zip(G, identity(n), strict=True)]
    for k in range(n):
        if (pivot := next((i for i in range(k, n) if M[i][k][0] != 0), None)) is None:
            return None
        M[k], M[pivot] = M[pivot], M[k]
        [M[k]] = times([[M[k][k][::-1]]], [M[k]])
        for i in set(range(n)) - {k}:
            [M[i]] = plus([M[i]], times([[M[i][k]]], [M[k]]), -1)
    return [row[n:] for row in M]


def finite_order(G):
    """The degree of the least common denominator of all minors."""
    d = exact_lcm(den for row in G for _, den in row)
    N = [[num * d // den for num, den in row] for row in G]
    return exact_lcm(
        total([(exact_determinant([[row[j] for j in columns] for row in rows]), d**k)])[1]
        for k in range(1, min(len(N), len(N[0])) + 1)
        for rows in combinations(N, k)
        for columns in combinations(range(len(N[0])), k)
    ).degree()


def values(G, points=POINTS):
    """In ball arithmetic, rounded at the end."""
    return np.array([[[_value(n, z) / _value(d, z) for n, d in row] for row in G] for z in points])


def _value(p, z):
    return complex(acb_poly(p)(acb(complex(z))).mid())


def assert_close(got, wanted, tolerance):
    """At each point, beside the largest entry."""
    error = np.abs(got - wanted).max(axis=(1, 2))
    assert (error <= tolerance * np.abs(wanted).max(axis=(1, 2))).all(), error


def assert_entries(result, wanted, tolerance, time=1.0):
    """The packed `result` is monic, has the degrees and zeros of `wanted`, and has its values."""
    N, D = (unpack(part, "the result") for part in result)
    for i, j in np.ndindex(N.shape[1:]):
        for P, p in zip((N, D), wanted[i][j], strict=True):
            assert np.flatnonzero(P[:, i, j]).tolist() == np.flatnonzero(rounded_poly(p)).tolist()
        assert np.trim_zeros(D[:, i, j])[-1] == 1
    assert_close(values(exact(result), time * POINTS), values(wanted, time * POINTS), tolerance)
