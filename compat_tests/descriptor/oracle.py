"""Seeded problems whose answers are known exactly, and measures of the distance from them."""

import math

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly
from scipy.linalg import block_diag

from compat_tests.exact import exact_lcm, rounded_matrix, rounded_number
from polytbx.core.descriptor.pencils.kronecker import Structure
from polytbx.core.types import Rational, System

s = fmpq_poly([0, 1])
USUAL = [s + 1, s + 2, s + 3, s + 5, s, s - 1, s**2 + s + 1, s**2 + 2 * s + 5, s**2 + 4]
SPREAD = [s + fmpq(1, 4096), s + fmpq(1, 64), s + 1, s + 64, s + 4096, s, s**2 + 16 * s + 1024]
CLOSE = [s + 1, s + fmpq(33, 32), s + fmpq(17, 16), s + fmpq(31, 32), s + 2]


def plant(rng, shape, factors=USUAL, *, pool=3, most=2, excess=0):
    """Exact entries (num, den) in lowest terms, with up to `most` factors each from a pool."""
    pool = [factors[k] for k in rng.choice(len(factors), pool, replace=False)]

    def entry():
        den = math.prod(pool[k] for k in rng.integers(len(pool), size=rng.integers(1, most + 1)))
        length = rng.integers(1, den.degree() + 2 + excess)
        num = fmpq_poly((rng.integers(1, 10, length) * rng.choice([-1, 1], length)).tolist())
        return num // num.gcd(den), den // num.gcd(den)

    return [[entry() for _ in range(shape[1])] for _ in range(shape[0])]


def rounded(G, unit=1.0, gain=1.0):
    """``gain * G(s / unit)`` in floating point."""
    num, den = (rounded_matrix([[entry[k] for entry in row] for row in G]) for k in (0, 1))
    num, den = (P / unit ** np.arange(len(P))[:, None, None] for P in (num, den))
    return Rational(gain * num, den)


def mcmillan_degree(G):
    """The rank of the Hankel matrix of ``G(a + 1/μ)``, for a point a that is no pole."""
    multiple = exact_lcm(den for row in G for _, den in row)
    depth = multiple.degree() + max(0, *(n.degree() - d.degree() for row in G for n, d in row))

    def taylor(num, den):
        num, den, terms = num(s + 7), den(s + 7), []
        for k in range(2 * depth):
            terms.append((num[k] - sum(den[k - i] * t for i, t in enumerate(terms))) / den[0])
        return terms

    series = [[taylor(*entry) for entry in row] for row in G]
    hankel = [
        [entry[i + j + 1] for j in range(depth) for entry in row]
        for i in range(depth)
        for row in series
    ]
    return fmpq_mat(hankel).rank() if depth else 0


def exact_value(G, point):
    """G at a real point, rounded once."""
    at = fmpq(*point.as_integer_ratio())
    values = [[num(at) / den(at) for num, den in row] for row in G]
    return np.array([[rounded_number(v) for v in row] for row in values])


def value(G, point):
    return G.C @ np.linalg.solve(point * G.E - G.A, G.B) + G.D


def distance(got, wanted):
    return np.abs(got - wanted).max() / np.abs(wanted).max()


def gaussian(rng, shape, kind=float):
    real = rng.standard_normal(shape)
    return real + 1j * rng.standard_normal(shape) if kind is complex else real


def unitary(rng, n, kind=float):
    return np.linalg.qr(gaussian(rng, (n, n), kind))[0]


def rotated(rng, G, kind=float):
    """G in other coordinates; ``E = I`` is kept."""
    n = len(G.A)
    Q, Z = unitary(rng, n, kind), unitary(rng, n, kind)
    if np.array_equal(G.E, np.eye(n)):
        return System(Z.conj().T @ G.A @ Z, Z.conj().T @ G.B, G.C @ Z, G.D, G.E)
    return System(Q @ G.A @ Z, Q @ G.B, G.C @ Z, G.D, Q @ G.E @ Z)


def random_system(rng, states, outputs, inputs, kind=float):
    A = gaussian(rng, (states, states), kind) / np.sqrt(states) - 1.5 * np.eye(states)
    B, C = gaussian(rng, (states, inputs), kind), gaussian(rng, (outputs, states), kind)
    return System(A, B, C, np.zeros((outputs, inputs)), np.eye(states))


def with_hidden(rng, unobservable, minimal, uncontrollable, inputs, kind=float):
    """A rotated Kalman decomposition with so many states of each kind."""
    G = random_system(rng, unobservable + minimal + uncontrollable, 2, inputs, kind)
    a, b = unobservable, unobservable + minimal
    G.A[a:, :a], G.A[b:, :b], G.B[b:], G.C[:, :a] = 0, 0, 0, 0
    return rotated(rng, G, kind)


def with_E(G, E):
    """A standard system with its equations mixed by E."""
    return G._replace(A=E @ G.A, B=E @ G.B, E=E)


def rescaled(rng, G):
    """G with its states and equations in wild units; ``E = I`` is kept."""
    rows, columns = 2.0 ** rng.integers(-20, 20, (2, len(G.A)))
    rows = (1 / columns if np.array_equal(G.E, np.eye(len(G.E))) else rows)[:, None]
    return System(rows * G.A * columns, rows * G.B, G.C * columns, G.D, rows * G.E * columns)


def planted_pencil(rng, kind=float, largest=4):
    """A rotated Kronecker canonical form, its structure and its finite eigenvalues."""
    right, infinite, left = (
        sorted(rng.integers(low, largest + 1, rng.integers(4)).tolist()) for low in (0, 1, 0)
    )
    finite = 2 * gaussian(rng, rng.integers(5), kind)
    blocks = [(np.eye(k, k + 1, 1), np.eye(k, k + 1)) for k in right]
    blocks += [(np.eye(k), np.eye(k, k=1)) for k in infinite]
    blocks += [(np.diag(finite), np.eye(len(finite)))]
    blocks += [(np.eye(k + 1, k, -1), np.eye(k + 1, k)) for k in left]
    A, E = (block_diag(*part) for part in zip(*blocks, strict=True))
    Q, Z = (unitary(rng, n, kind) for n in A.shape)
    return Q @ A @ Z, Q @ E @ Z, Structure(right, infinite, len(finite), left), finite
