"""What the tests of the equations share. Products here are plain numpy, or exact."""

import numpy as np
from scipy.linalg import block_diag, eigvals

from compat_tests.exact import exact_matrix, exact_product, random_matrix, rounded_matrix
from compat_tests.plain import from_entries
from polytbx.core.polynomial.layout import align, hstack, vstack
from polytbx.formats.packed import is_packed, pack, unpack


def scalar(*coefficients):
    return from_entries([[coefficients]])


def from_roots(roots):
    return scalar(*np.atleast_1d(np.poly(roots))[::-1])


def draw(rng, rows, columns, degree, complex_=False):
    P = random_matrix(rng, rows, columns, degree)
    return P + 1j * random_matrix(rng, rows, columns, degree) if complex_ else P


def call(macro, *arguments, **keywords):
    """Call with coefficient arrays packed, and unpack the packed outputs."""
    packed = [pack(x) if isinstance(x, np.ndarray) and x.ndim == 3 else x for x in arguments]
    result = macro(*packed, **keywords)

    def read(x):
        return unpack(x, "x") if is_packed(x) else x

    return [read(x) for x in result] if isinstance(result, tuple) else read(result)


def plus(*terms):
    return sum(align(terms))


def tilde(P):
    """``Pᴴ(−s)``."""
    return P.conj().swapaxes(1, 2) * (-1.0) ** np.arange(len(P))[:, None, None]


def in_units(P, unit):
    """``P(unit * s)``."""
    return P * float(unit) ** np.arange(len(P))[:, None, None]


def assert_same(P, Q, rtol=1e-11):
    P, Q = align([P, Q])
    np.testing.assert_allclose(P, Q, rtol=0, atol=rtol * np.abs(Q).max(initial=0))


def exact_residual(A, B, X, Y, C):
    """The largest coefficient of ``A X + B Y − C``, computed exactly."""
    left, right = hstack([A, B, -C]), vstack([X, Y, np.eye(C.shape[2])[None]])
    return np.abs(rounded_matrix(exact_product(exact_matrix(left), exact_matrix(right)))).max()


def star(P):
    """``Pᴴ(1/z)`` times ``z**(len(P) − 1)``."""
    return P.conj().swapaxes(1, 2)[::-1]


def determinant_roots(P):
    """The finite eigenvalues of a companion pencil."""
    n, k = P.shape[1], len(P) - 1
    if not k:
        return np.zeros(0)
    A = np.eye(n * k, k=n, dtype=P.dtype)
    A[-n:] = -np.hstack(P[:-1])
    found = eigvals(A, block_diag(np.eye(n * k - n), P[-1]))
    return found[np.abs(found) < 1e5]
