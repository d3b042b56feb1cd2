"""Common divisors and multiples of polynomial matrices, primeness and minimal bases."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import multiply
from polytbx.core.polynomial.layout import align, hstack, identity, transpose, trim, vstack
from polytbx.core.polynomial.nullspace import null_basis, shifted_null_basis
from polytbx.core.polynomial.reduction import (
    Reduction,
    column_reduce,
    largest_leading,
    unimodular_inverse,
)
from polytbx.core.polynomial.residuals import check_product
from polytbx.core.types import Poly


class CommonMultiple(NamedTuple):
    """``multiple = matrices[k] cofactors[k]`` for each k."""

    multiple: Poly
    cofactors: list[Poly]


class Completion(NamedTuple):
    """A unimodular matrix and its inverse."""

    matrix: Poly
    inverse: Poly


def left_divisor(P: Poly, *, rtol: float | None = None) -> Reduction:
    """``P U = [G 0]``: G is a greatest left divisor of the columns of P, and is returned alone.

    G is column reduced, and the largest leading coefficient in each of its columns is 1.

    Examples
    --------
    >>> left_divisor(np.array([[[1.0, -1]], [[2, 0]], [[1, 1]]])).matrix.ravel()  # (1+s)², s²−1
    array([1., 1.])
    """
    return as_divisor(column_reduce(P, rtol=rtol))


def as_divisor(reduction: Reduction) -> Reduction:
    """A reduction by columns without its zero columns, and scaled as in `left_divisor`."""
    R, U, order = reduction
    lead = largest_leading(R)
    return Reduction((R / lead + 0.0)[:, :, :order], U / lead + 0.0, order)


def right_multiple(matrices: Sequence[Poly], *, rtol: float | None = None) -> CommonMultiple:
    """A least common right multiple ``L = N1 M1 = N2 M2 = …``, column reduced.

    ``[M1; M2; …; L]`` spans the null space of ``[diag(N1, N2, …), −[I; I; …]]``.
    """
    m = matrices[0].shape[1]
    blocks = np.stack([block_diag(*terms) for terms in zip(*align(matrices), strict=True)])
    system = hstack([blocks, -vstack([identity(m)] * len(matrices))])
    basis = shifted_null_basis(system, np.zeros(system.shape[2], int), rtol=rtol)
    *cofactors, spanning = np.split(basis, np.cumsum([N.shape[2] for N in matrices]), axis=1)
    multiple, U, order = left_divisor(trim(spanning), rtol=rtol)
    return CommonMultiple(multiple, [multiply(M, U[:, :, :order]) for M in cofactors])


def complete_rows(Q: Poly, *, rtol: float | None = None) -> Completion:
    """A unimodular ``[Q; R]``.

    Raises
    ------
    SingularError
        Unless Q is left prime: of full row rank at every point.
    """
    _, m, n = Q.shape
    G, U, order = left_divisor(Q, rtol=rtol)
    if order < m or len(G) > 1:
        cause = f"its rank is only {order}" if order < m else "it loses rank at some point"
        raise SingularError(f"the matrix is not prime, so it has no unimodular completion: {cause}")
    inverse = trim(hstack([multiply(U[:, :, :m], np.linalg.inv(G)), U[:, :, m:]]))
    matrix = trim(vstack([Q, unimodular_inverse(inverse, rtol=rtol)[:, m:]]))
    check_product(matrix, inverse, identity(n), "the completion", rtol=rtol)
    return Completion(matrix, inverse)


def minimal_basis(P: Poly, *, rtol: float | None = None) -> Poly:
    """A minimal basis (Forney, 1975) of the rational span of the columns, degrees descending.

    It is the null space of the left null space.
    """
    left = transpose(null_basis(transpose(P), rtol=rtol))
    return null_basis(left, rtol=rtol)[:, :, ::-1]
