"""Determinants, ranks, zeros and null spaces, and the tests that rest on them.

A tolerance is the relative change in each coefficient that a decision may assume.
"""

from typing import Any

import numpy as np

from polytbx.core.polynomial import determinant, divisors, nullspace, reduction, roots
from polytbx.core.polynomial.layout import column_degrees, transpose
from polytbx.core.types import Array
from polytbx.formats.operands import read_polynomials, read_square
from polytbx.macros.convention import macro, read_options, read_tolerance
from polytbx.objects.variable import VARIABLE_NAMES, variable_named


@macro("unconfirmed")
def pdet(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``d = pdet(P[, 'fft'/'eig'][, tol])``: the determinant.

    ``'fft'`` interpolates each coefficient on the circle that suits it; ``'eig'`` multiplies out
    the eigenvalues of a companion pencil.

    >>> print(pdet([[1, 1 + s], [1 - s, 2 * s]]))
    -1 + 2s + s^2
    """
    form, P = read_square(P)
    (method,), _, rtol = read_options(options, ("fft", "eig"), tol=tol)
    compute = determinant.determinant if method == "fft" else roots.determinant_by_zeros
    return form.polynomial(compute(P, rtol=rtol)[:, None, None])


@macro("toolbox")
def adj(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[A, d] = adj(P[, 'int'/'def'][, tol])``: the adjugate and the determinant, A·P = d·I.

    ``'int'`` interpolates all entries at once, ``'def'`` takes each as a cofactor. P may be
    singular.

    >>> adj([[1, s], [2, 3]]) == [[3, -s], [-2, 1]]
    array([[ True,  True],
           [ True,  True]])
    """
    form, P = read_square(P)
    (method,), _, rtol = read_options(options, ("int", "def"), tol=tol)
    compute = determinant.adjugate if method == "int" else determinant.adjugate_by_cofactors
    A, d = compute(P, rtol=rtol)
    return form.polynomials(A, d[:, None, None])


@macro("unconfirmed")
def prank(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> int:
    """``r = prank(P[, 'fft'/'syl'][, tol])``: the normal rank, from values or Sylvester matrices.

    >>> prank([[1, s], [s, s**2]])
    1
    """
    _, [P] = read_polynomials(P=P)
    (method,), _, rtol = read_options(options, ("fft", "syl"), tol=tol)
    return (nullspace.rank if method == "fft" else nullspace.sylvester_rank)(P, rtol=rtol)


@macro("unconfirmed", differs="Zeros at infinity are those of the Smith-McMillan form.")
def proots(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Array:
    """``z = proots(P[, 'det'/'eig'][, 'all'][, var][, tol])``: where P loses rank, as a column.

    P may have any shape and rank. ``'all'`` adds the zeros at infinity, as Inf, and one above 1/tol
    counts as infinite. For P in z or z^-1, `var` may name the other of the two.

    >>> proots([[(s + 1) * (s + 2), 2 * s + 4]])
    array([[-2.]])
    >>> proots([[1, s], [0, 1]], "all")
    array([[inf]])
    """
    form, [P] = read_polynomials(P=P)
    groups = ("", "det", "eig"), ("", "all"), ("", *VARIABLE_NAMES)
    (method, every, symbol), _, rtol = read_options(options, *groups, tol=tol)
    found = roots.roots(P, method=method or None, rtol=rtol)
    inverted = bool(symbol) and variable_named(symbol).delay != form.variable.delay
    if every or inverted:
        found = np.append(found, [np.inf] * roots.infinite_zero_count(P, rtol=rtol))
    if inverted:
        found = np.where(found == 0, np.inf, 1 / np.where(found == 0, 1, found))
    finite = np.abs(found) < (1 / rtol if rtol else np.inf)
    return np.append(found[finite], [np.inf] * int((~finite).sum() if every else 0))[:, None]


@macro("unconfirmed")
def pnull(
    P: Any, *options: Any, degree: int | None = None, tol: float | None = None, nargout: int = 1
) -> Any:
    """``Z = pnull(P[, deg][, tol])``: a minimal basis of the right null space, P·Z = 0.

    The columns have ascending degrees and coefficients of 2-norm 1. Those above `deg` are left out.

    >>> print(*(pnull([[1, -s]]) * 2**0.5)[:, 0])
    s 1
    """
    form, [P] = read_polynomials(P=P)
    _, degree, rtol = read_options(options, degree=degree, tol=tol)
    Z = nullspace.null_basis(P, rtol=rtol)
    return form.polynomial(
        Z if degree is None or degree < 0 else Z[:, :, column_degrees(Z) <= degree]
    )


@macro("toolbox")
def minbasis(A: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[B, r] = minbasis(A[, tol])``: a minimal basis of the span of A's columns, and its rank.

    B is column reduced, with descending degrees, and has full rank at every point.

    >>> minbasis([[s * (s + 1)], [s + 1]]).deg
    1
    """
    form, [A] = read_polynomials(A=A)
    B = divisors.minimal_basis(A, rtol=read_tolerance(options, tol))
    return form.polynomial(B), B.shape[2]


@macro("toolbox")
def isunimod(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = isunimod(P[, tol])``: whether P is square with a constant, non-zero determinant.

    >>> isunimod([[1, s], [0, 2]]), isunimod(s)
    (True, False)
    """
    _, [P] = read_polynomials(P=P)
    return reduction.is_unimodular(P, rtol=read_tolerance(options, tol))


@macro("toolbox", differs="With no side given, a tall matrix is tested from the right.")
def isprime(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[t, r] = isprime(P[, 'l'/'r'][, tol])``: whether P has full row (column) rank everywhere.

    r holds the points where it has not, and is NaN if that is everywhere.

    >>> isprime([[s, s + 1]]), isprime([[s, s**2]], nargout=2)
    (True, (False, array([[0.]])))
    """
    _, [P] = read_polynomials(P=P)
    (side,), _, rtol = read_options(options, ("", "l", "r"), tol=tol)
    full = {"": min(P.shape[1:]), "l": P.shape[1], "r": P.shape[2]}[side]
    if nullspace.rank(P, rtol=rtol) < full:
        return False, np.nan
    zeros = roots.roots(P, rtol=rtol)
    return not zeros.size, zeros[:, None]


@macro("toolbox")
def complete(Q: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[U, V] = complete(Q[, tol])``: a unimodular U = [Q; R], or [Q R] if Q is tall; V = U⁻¹.

    A Q that is not prime raises a `LinAlgError`.

    >>> isunimod(complete([[s, s + 1]]))
    True
    """
    form, [Q] = read_polynomials(Q=Q)
    tall = Q.shape[1] > Q.shape[2]
    found = divisors.complete_rows(transpose(Q) if tall else Q, rtol=read_tolerance(options, tol))
    return form.polynomials(*found, by_rows=tall)
