"""The inverse of a rational matrix over one least denominator."""

import numpy as np

from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import multiply
from polytbx.core.polynomial.determinant import adjugate
from polytbx.core.polynomial.gcd import common_divisor
from polytbx.core.polynomial.layout import align, trim
from polytbx.core.polynomial.nullspace import rank
from polytbx.core.rational.fractions import left_fraction
from polytbx.core.types import MatrixFraction, Rational


def invert(G: Rational, *, rtol: float | None = None) -> MatrixFraction:
    """``G⁻¹ = num / den``, with the monic least denominator as a 1-by-1 matrix."""
    N, D = left_fraction(G, rtol=rtol)
    _, m, n = N.shape
    if m != n or rank(N, rtol=rtol) < n:
        raise SingularError(f"the matrix is {m}-by-{n} with rank {rank(N, rtol=rtol)}: no inverse")
    W, v = adjugate(N, rtol=rtol)
    W = multiply(W, D)
    polys = np.hstack(align([v[:, None], W.reshape(len(W), -1)]))
    reduced = common_divisor(polys, rtol=rtol).cofactors
    v = trim(reduced[:, 0])
    W = trim(reduced[:, 1:].reshape(len(reduced), n, n))
    return MatrixFraction(W / v[-1], (v / v[-1])[:, None, None])
