"""The eigenvalues of a regular pencil that has no infinite ones."""

import numpy as np
from scipy.linalg import eigvals, get_lapack_funcs

from polytbx.core.types import Array

_HARMLESS_CONDITION = 100
"""An E whose condition is below this, times its order, may be divided by."""


def eigenvalues(A: Array, E: Array) -> Array:
    """The eigenvalues of a pencil with invertible E; a real array if they all are real.

    The QR algorithm takes a third of the time of QZ, and serves where E is well conditioned.
    """
    if not len(A):
        return np.zeros(0)
    getrf, gecon, getrs = get_lapack_funcs(("getrf", "gecon", "getrs"), (A, E))
    lu, pivots, singular = getrf(E)
    if not singular and gecon(lu, np.linalg.norm(E, 1))[0] * _HARMLESS_CONDITION * len(A) > 1:
        return np.linalg.eigvals(getrs(lu, pivots, A)[0])
    values = eigvals(A, E, check_finite=False)
    if np.isrealobj(A) and np.isrealobj(E):  # QZ leaves pairs conjugate only to rounding level
        upper = np.flatnonzero(values.imag > 0)
        values[upper + 1] = values[upper].conj()
    return np.asarray(values if values.imag.any() else values.real)
