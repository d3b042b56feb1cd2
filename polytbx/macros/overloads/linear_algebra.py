"""Determinants, inverses, ranks, zeros, norms and values."""

from typing import Any

import numpy as np

from polytbx.core.errors import SingularError
from polytbx.core.polynomial import layout, least_squares, products, structured
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.rational.arithmetic import lowest_terms
from polytbx.core.sizes import require_square
from polytbx.core.types import Array, Rational
from polytbx.formats.operands import find_object, read_object, read_square
from polytbx.macros.algebra import adj, pdet, pnull
from polytbx.macros.convention import macro, read_options, read_tolerance, real_number
from polytbx.macros.equations import h2norm, hinfnorm
from polytbx.macros.toolbox import deriv, mvalue, poles, value
from polytbx.macros.toolbox.operands import (
    from_entries,
    numbers,
    one_sided,
    read_points,
    read_powers,
)
from polytbx.macros.toolbox.stability import check_order
from polytbx.macros.toolbox.structure import cleared_rows, normal_rank, singular_points
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import ScalarFraction
from polytbx.objects.mixing import Object
from polytbx.objects.polynomial import Polynomial, PowerSum
from polytbx.objects.quotients import inverse
from polytbx.objects.vectors import read_numbers

_RELATIVE = "A tolerance is the relative change allowed in each coefficient."


@macro("toolbox")
def det(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Object:
    """``d = det(P[, 'fft'/'eig'][, tol])``: the determinant, in the class of P; see `pdet`.

    >>> det(pol([[1, 1 + s], [1 - s, 2 * s]]))
    pol(-1 + 2*s + s**2)
    """
    x = read_object(P, "P")
    require_square(x, "P")

    def of(C: Array) -> Array:
        return np.asarray(pdet(Polynomial(C), *options, tol=tol).data)

    if isinstance(x, PowerSum):
        return x.write(Laurent(of(x.laurent.P), x.laurent.offset * x.shape[0]), x.variable)
    return from_entries(lowest_terms(Rational(*map(of, one_sided(x)))), x)


@macro("toolbox")
def inv(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Object:
    """``F = inv(P[, 'int'/'def'][, tol])``: the inverse; of a `pol`, an `sdf` over a monic det P.

    The options are those of `adj`, and only for a `pol`.

    >>> inv(pol([[s, 1], [0, 2]]))
    sdf([[1, -0.5], [0, 0.5*s]], s)
    """
    x = read_object(P, "P")
    if not options and tol is None:
        return inverse(x)
    if not isinstance(x, Polynomial):
        raise ValueError(f"a method or a tolerance is taken only for a pol, not for a {x.kind}")
    A, d = (part.data for part in adj(x, *options, tol=tol, nargout=2))
    if not d.any():
        raise SingularError("the matrix is singular")
    return ScalarFraction((A / d[-1] + 0.0, d / d[-1]), x.variable)


@macro("toolbox")
def pinv(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Object:
    """``M = pinv(P[, 'int'/'def'][, tol])``: the pseudoinverse of a matrix of full rank.

    P·M·P = P and M·P·M = M, and both P·M and M·P are symmetric under ``.'``.

    >>> pinv(pol([[1, s]]))
    sdf([[1], [s]], 1 + s**2)
    """
    x = read_object(P, "P")
    rows, columns = x.shape
    if rows == columns:
        return inv(x, *options, tol=tol)
    if not rows * columns:
        return x.T
    square = inv(x * x.T if rows < columns else x.T * x, *options, tol=tol)
    if isinstance(x, Polynomial) and isinstance(square, ScalarFraction):  # nothing is to cancel
        return square.assigned("num", x.T * square.num if rows < columns else square.num * x.T)
    product: Object = x.T * square if rows < columns else square * x.T
    return product if isinstance(x, PowerSum) else convert(product, type(x))


@macro("toolbox", differs=_RELATIVE)
def rank(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> int:
    """``r = rank(P[, 'fft'/'syl'][, tol])``: the normal rank; see `prank`.

    >>> rank(pol([[1, s], [s, s**2]]))
    1
    """
    return normal_rank(read_object(P, "P"), options, tol)


@macro("toolbox")
def null(
    P: Any, *options: Any, degree: int | None = None, tol: float | None = None, nargout: int = 1
) -> Any:
    """``Z = null(P[, deg][, tol])``: a minimal polynomial basis with P·Z = 0; see `pnull`.

    >>> null(pol([[1, -s]])).deg
    1
    """
    x = read_object(P, "P")
    return pnull(Polynomial(cleared_rows(x), x.variable), *options, degree=degree, tol=tol)


@macro("toolbox", differs="A matrix sdf or mdf has the zeros of its coprime ldf.")
def roots(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Array:
    """``z = roots(P[, 'det'/'eig'][, 'all'][, var][, tol])``: the zeros, as a column.

    Those of a fraction are the zeros of its numerator. For the options see `proots`.

    >>> roots(1 - 0.5 * zi), roots(1 - 0.5 * zi, "z")
    (array([[2.]]), array([[0.5]]))
    """
    return singular_points(read_object(P, "P"), options, tol, of_poles=False)


@macro("toolbox")
def eig(F: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``p = eig(F[, …])``: the `poles` of a fraction or a model.

    >>> eig(ss(-2, 1, 1, 0))
    array([[-2.]])
    """
    return poles(F, *options, tol=tol)


@macro("toolbox")
def norm(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``norm(P[, 'blk'/'lead'/'max'][, 2/1/inf/'fro'])``: of [P0 … Pd], of Pd, or the largest Pk.

    ``norm(F[, inf/2])`` and ``norm(N, D[, 'l'/'r'][, inf/2])`` are the H∞ or the H2 norm of a
    fraction. Those of a model are MATLAB's, and in the library.

    >>> norm(3 + 4 * s), norm(3 + 4 * s, "lead"), norm(1 / (s + 2))
    (5.0, 4.0, 0.5)
    """
    x = read_object(P, "P")
    pair = bool(options) and not isinstance(options[0], str)
    pair = pair and (find_object(options[0], "D") is not None or np.size(options[0]) > 1)
    words = list(map(_norm_word, options[pair:]))
    if pair or not isinstance(x, PowerSum):
        (kind, side), _, tol = read_options(words, ("inf", "2"), ("", "l", "r"), tol=None)
        arguments = [P, *options[:pair], *filter(None, [side])]
        measure, outputs = (h2norm, 1) if kind == "2" else (hinfnorm, 2)
        return measure(*arguments, tol=tol, nargout=outputs)
    part, kind = read_options(words, ("blk", "lead", "max"), ("2", "1", "inf", "fro")).words
    C = x.laurent.P
    blocks = {"blk": layout.block_row(C)[None], "lead": C[-1:], "max": C}[part]
    order: Any = kind if kind == "fro" else float(kind)
    return max(float(np.linalg.norm(M, order)) if M.size else 0.0 for M in blocks)


def _norm_word(option: Any) -> Any:
    """The kinds of norm as words; a tolerance stays a number."""
    if isinstance(option, str):
        return option.lower()
    number = real_number(option, "the kind of norm")
    return number if 0 < number < 1 else f"{number:g}"


@macro("toolbox")
def lu(A: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[L, U] = lu(A[, tol])``: A = L·U, with L unimodular and U upper triangular.

    A(0) must be nonsingular, and L(0) is a permuted lower triangle. With ``[L, U, P]``, it is not
    permuted and P·A = L·U.

    >>> L, U = lu(pol([[1, s], [s, 1]]))
    >>> print(U[1, 0], det(L) * det(U), sep=" | ")
    0 | 1 - s^2
    """
    form, C = read_square(A)
    L, U, order = products.lower_upper(C, rtol=read_tolerance(options, tol))
    if nargout > 2:
        return *form.polynomials(L, U), numbers(np.eye(len(order))[order])
    return form.polynomials(L[:, np.argsort(order)], U)


@macro("toolbox")
def compan(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``[C, E] = compan(P[, 'bot'/'top'/'right'/'left'][, 'sep'])``: a block companion pencil.

    The option says where C has the coefficients, over −Pd. With ``'sep'``, Pd goes into E instead
    and may be singular.

    >>> compan(2 + 3 * s + s**2)
    array([[ 0.,  1.],
           [-2., -3.]])
    """
    _, A = read_square(P)
    side, separate = read_options(options, ("bot", "top", "right", "left"), ("", "sep")).words
    check_order(order := (len(A) - 1) * A.shape[1])
    by_columns = side in ("right", "left")
    pencil = structured.companion(layout.transpose(A) if by_columns else A, monic=not separate)
    blocks = np.arange(order).reshape(len(A) - 1, A.shape[1])
    states = (blocks[::-1] if side in ("top", "left") else blocks).ravel()
    return tuple(numbers((M.T if by_columns else M)[np.ix_(states, states)]) for M in pencil)


@macro("toolbox", differs="For a scalar P the values have the size of x.")
def polyval(P: Any, x: Any, S: Any = None, tol: Any = None, *, nargout: int = 1) -> Any:
    """``Y = polyval(P, x)``: P at x; for a vector x, the pages P(x(i)).

    ``[Y, delta] = polyval(P, x, S)`` adds the standard errors, for the S of `polfit`.

    >>> polyval(1 + s**2, [1, 2]), polyval(pol([[1, s]]), [2, 3])[:, :, 1]
    (array([[2., 5.]]), array([[1., 3.]]))
    """
    F, points = read_object(P, "P"), read_points(x, "x")
    read_tolerance([tol], None)

    def arranged(values: Array) -> Any:
        if F.shape == (1, 1) or points.size == 1:
            return numbers(values.reshape(F.shape if points.size == 1 else points.shape))
        return numbers(np.moveaxis(values, 0, -1))

    if F.shape == (1, 1):
        Y = value(F, points)
    else:
        Y = arranged(np.reshape([value(F, at) for at in points.flat], (points.size, *F.shape)))
    if nargout <= 1:
        return Y
    if S is None:
        raise TypeError("delta needs the second output of polfit, as S")
    R, degrees = read_numbers(S["R"], "S.R"), read_powers(S["n"], "S.n")
    with np.errstate(divide="ignore", invalid="ignore"):
        deviations = np.where(S["df"], S["normr"] / np.sqrt(S["df"]), np.inf)
    return Y, arranged(least_squares.prediction_errors(R, degrees, points.ravel()) * deviations)


@macro("toolbox", differs="The toolbox lists it with no help: it is taken to be mvalue.")
def polyvalm(P: Any, X: Any, *, nargout: int = 1) -> Any:
    """``Y = polyvalm(P, X)``: a scalar P at the square matrix X; see `mvalue`.

    >>> polyvalm(s**2, [[0, 1], [1, 0]])
    array([[1., 0.],
           [0., 1.]])
    """
    return mvalue(P, X)


@macro("toolbox")
def polyder(P: Any, n: Any = 1, *, nargout: int = 1) -> Any:
    """``Q = polyder(P[, n])``: the n-th derivative; see `deriv`.

    >>> polyder(s**3)
    pol(3*s**2)
    """
    return deriv(P, real_number(n, "n"))
