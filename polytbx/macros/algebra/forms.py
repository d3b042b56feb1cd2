"""Reduced and canonical forms, with their unimodular factors."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial import elementary, forms, layout, reduction
from polytbx.core.polynomial.multiplicities import smith_by_zeros
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.polynomial.reduction import unimodular_inverse
from polytbx.formats.operands import Form, read_polynomials
from polytbx.macros.convention import macro, read_options, read_tolerance

_DEGREE = "A given degree only limits that of U, which is the least."


@macro("toolbox")
def colred(A: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[D, r, U, Ui] = colred(A[, 'ref'/'bas'][, tol])``: D = A·U is column reduced, of rank r.

    The degrees descend, and zero columns come last. ``'ref'`` takes D and U from one null space,
    with no pivots; ``'bas'`` lowers one degree at a time.

    >>> colred([[s + 1, s**2], [0, 1]]).deg
    1
    """
    return _reduce(A, False, options, tol, nargout)


@macro("toolbox")
def rowred(A: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[D, r, U, Ui] = rowred(A[, 'ref'/'bas'][, tol])``: D = U·A is row reduced; see `colred`.

    >>> rowred([[1, s], [s, s**2]], nargout=2)[1]
    1
    """
    return _reduce(A, True, options, tol, nargout)


@macro("toolbox", differs=_DEGREE)
def tri(
    A: Any, *options: Any, degree: int | None = None, tol: float | None = None, nargout: int = 1
) -> Any:
    """``[T, U, ind] = tri(A[, 'col'/'row'][, deg][, 'syl'/'gau'][, tol])``: a staircase form.

    T = A·U is lower triangular, or with ``'row'`` T = U·A upper. ind(i) is the first non-zero
    position in column (row) i, or 0. ``'gau'`` works by Euclid's algorithm.

    >>> print(*tri([[s, s + 1]])[0, :])
    1 0
    """
    return _staircase(A, False, options, degree, tol)


@macro("toolbox", differs=_DEGREE)
def hermite(
    A: Any, *options: Any, degree: int | None = None, tol: float | None = None, nargout: int = 1
) -> Any:
    """``[H, U, ind] = hermite(A, …)``: the Hermite form, with the options and outputs of `tri`.

    Each pivot is monic, and of the highest degree in its row (with ``'row'``, its column).

    >>> print(*hermite([[1 + s, s], [0, 1]])[1, :], sep=" | ")
    -1 | 1 + s
    """
    return _staircase(A, True, options, degree, tol)


@macro("toolbox", differs="D may have any shape and rank, and need not be reduced.")
def echelon(D: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[E, U, ind] = echelon(D[, 'col'/'row'][, tol])``: the Popov form E = D·U, or U·D by rows.

    Row j of ind holds the pivot's row in column j, that column's degree, and the pivot row's.

    >>> print(*echelon([[2 * s, 2 * s], [0, s + 1]])[1, :], sep=" | ")
    0 | 1 + s
    """
    form, [D] = read_polynomials(D=D)
    (side,), _, rtol = read_options(options, ("col", "row"), tol=tol)
    E, U, pivots = forms.popov(layout.transpose(D) if side == "row" else D, rtol=rtol)
    degrees = layout.row_degrees(E)[pivots]
    indices = np.column_stack([pivots + 1.0, degrees, degrees])
    return *form.polynomials(E, U, by_rows=side == "row"), indices


@macro("toolbox", differs="The default is 'moca', made repeatable and with all five outputs.")
def smith(A: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[S, U, V, Ui, Vi] = smith(A[, 'moca'/'elo'/'zeros'][, tol])``: the Smith form U·A·V = S.

    ``'moca'`` triangularizes a generic mixture of the rows, and ``'elo'`` works by elementary
    operations. ``'zeros'`` gives S alone, for a nonsingular A, from its zeros' Jordan structure.

    >>> S = smith([[s, 1], [0, s]])
    >>> print(S[0, 0], S[1, 1])
    1 s^2
    """
    form, [A] = read_polynomials(A=A)
    (method,), _, rtol = read_options(options, ("moca", "elo", "zeros"), tol=tol)
    if method == "zeros":
        require_nonsingular(A, "A", rtol=rtol)
        return form.polynomial(smith_by_zeros(A, rtol=rtol))
    if method == "elo":
        return _diagonal(form, elementary.diagonalize(A, smith=True, rtol=rtol), rtol, nargout)
    return _diagonal(form, forms.smith_form(A, rtol=rtol), rtol, nargout)


@macro("toolbox", differs="D is the Smith form.")
def pdg(A: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[D, U, V, Ui, Vi] = pdg(A[, tol])``: a diagonal D = U·A·V, with U and V unimodular.

    >>> print(*pdg([[s, s + 1]])[0, :])
    1 0
    """
    form, [A] = read_polynomials(A=A)
    rtol = read_tolerance(options, tol)
    return _diagonal(form, forms.smith_form(A, rtol=rtol), rtol, nargout)


def _reduce(
    A: Any, by_rows: bool, options: Sequence[Any], tol: float | None, nargout: int
) -> tuple[Any, ...]:
    form, [A] = read_polynomials(A=A)
    (method,), _, rtol = read_options(options, ("ref", "bas"), tol=tol)
    compute = reduction.column_reduce if method == "ref" else elementary.column_reduce
    D, U, rank = compute(layout.transpose(A) if by_rows else A, rtol=rtol)
    inverse = [unimodular_inverse(U, rtol=rtol)] if nargout > 3 else []
    reduced, *factors = form.polynomials(D, U, *inverse, by_rows=by_rows)
    return reduced, rank, *factors


def _staircase(
    A: Any, hermite: bool, options: Sequence[Any], degree: int | None, tol: float | None
) -> tuple[Any, ...]:
    form, [A] = read_polynomials(A=A)
    groups = ("col", "row"), ("syl", "gau")
    (side, method), degree, rtol = read_options(options, *groups, degree=degree, tol=tol)
    compute = forms.triangular if method == "syl" else elementary.triangular
    T, U, pivots = compute(layout.transpose(A) if side == "row" else A, hermite=hermite, rtol=rtol)
    if degree is not None and 0 <= degree < layout.degree(U):
        raise NoSolutionError(f"U needs degree {layout.degree(U)}, more than {degree}")
    indices = np.pad(pivots + 1.0, (0, T.shape[2] - len(pivots)))
    return *form.polynomials(T, U, by_rows=side == "row"), indices[None]


def _diagonal(
    form: Form, found: forms.Diagonalization, rtol: float | None, nargout: int
) -> tuple[Any, ...]:
    inverses = [unimodular_inverse(U, rtol=rtol) for U in found[1 : max(nargout - 2, 1)]]
    return form.polynomials(*found, *inverses)
