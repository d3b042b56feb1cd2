"""Polynomial matrices in plain numpy, as arrays of shape (degree + 1, rows, columns).

It shares no code with polytbx.
"""

import numpy as np


def from_entries(rows):
    """A matrix from nested lists of ascending coefficients."""
    return joined([joined([np.reshape(p, (-1, 1, 1)) * 1.0 for p in row], 2) for row in rows], 1)


def joined(matrices, axis):
    length = max(map(len, matrices))
    return np.concatenate(
        [np.pad(P, [(0, length - len(P)), (0, 0), (0, 0)]) for P in matrices], axis
    )


def T(P):
    return P.swapaxes(1, 2)


def product(*factors):
    P, *rest = factors
    for Q in rest:
        R = np.zeros((len(P) + len(Q) - 1, P.shape[1], Q.shape[2]), np.result_type(P, Q))
        for k, coefficient in enumerate(P):
            R[k : k + len(Q)] += coefficient @ Q
        P = R
    return P


def at(P, point):
    return np.polynomial.polynomial.polyval(point, P)
