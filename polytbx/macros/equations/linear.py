"""The linear equations. Where there is no solution, they warn and return NaN.

After the operands come options, a degree and a tolerance, in any order. The solution has the least
degree, or at most the degree given, and among those the least norm of its coefficients. A negative
degree stands for one that is sure to be enough.
"""

from typing import Any

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.equations import linear
from polytbx.core.polynomial.fractions import right_from_left
from polytbx.core.polynomial.layout import hstack, identity, transpose
from polytbx.core.polynomial.nullspace import null_basis, rank, require_nonsingular
from polytbx.core.sizes import require_sizes
from polytbx.core.types import Array, MatrixFraction, Poly
from polytbx.formats.operands import Form, read_polynomials
from polytbx.formats.packed import as_constant
from polytbx.macros.convention import Options, macro, read_options, read_tolerance
from polytbx.macros.equations.failure import no_solution

_KRAFFER = {"eom": "elementary", "ssm": "state space", "pim": "interpolation"}
_ROUNDING = "The tolerance is at rounding level by default, and NaN comes with a warning."


@macro("toolbox", differs=f"{_ROUNDING} 'eom', 'ssm' and 'pim' are added.")
def axbyc(
    A: Any, B: Any, C: Any, *options: Any,
    degree: int | None = None, tol: float | None = None, nargout: int = 2,
) -> Any:  # fmt: skip
    """``[X,Y,R,S] = axbyc(A,B,C[,deg][,'minx'/'miny'][,method][,tol])``: solve A·X + B·Y = C.

    All solutions are X + R·T, Y + S·T. ``'minx'`` and ``'miny'`` give X or Y the least column
    degrees. The methods are ``'syl'``, the default, and those of Kraffer, Pejchová and Šebek:

    - ``'eom'``: elementary operations. A fifth output is the greatest common left divisor.
    - ``'ssm'``: state space, for a nonsingular A. Y has the least column degrees.
    - ``'pim'``: interpolation, for a nonsingular A. X is monic if its degree leaves the freedom.

    >>> x, y = axbyc(1 + s + s**2, 1 - s, 15 + 15 * s**4, "miny")
    >>> y.coef.ravel()
    array([ 5., 10.])
    """
    return _diophantine(A, B, C, options, degree, tol, nargout, by_rows=False)


@macro("toolbox", differs=f"{_ROUNDING} 'eom', 'ssm' and 'pim' are added.")
def xaybc(
    A: Any, B: Any, C: Any, *options: Any,
    degree: int | None = None, tol: float | None = None, nargout: int = 2,
) -> Any:  # fmt: skip
    """``[X,Y,R,S] = xaybc(A,B,C[,deg][,'minx'/'miny'][,method][,tol])``: solve X·A + Y·B = C.

    All solutions are X + T·R, Y + T·S. The options are those of `axbyc`, with rows for columns.

    >>> xaybc(1 + s, s, 1)[1].coef.ravel()
    array([-1.])
    """
    return _diophantine(A, B, C, options, degree, tol, nargout, by_rows=True)


@macro("toolbox", differs=_ROUNDING)
def axb(
    A: Any, B: Any, *options: Any,
    degree: int | None = None, tol: float | None = None, nargout: int = 1,
) -> Any:  # fmt: skip
    """``[X,K] = axb(A,B[,deg][,'sqz'[,w]][,tol])``: solve A·X = B. All solutions are X + K·T.

    ``'sqz'`` lowers the degrees of the rows of X that the 0/1 vector w marks: by default the last,
    as many as K has columns.

    >>> axb(1 + s, 1 - s**2).coef.ravel()
    array([ 1., -1.])
    """
    return _one_sided(A, B, options, degree, tol, nargout, by_rows=False)


@macro("toolbox", differs=_ROUNDING)
def xab(
    A: Any, B: Any, *options: Any,
    degree: int | None = None, tol: float | None = None, nargout: int = 1,
) -> Any:  # fmt: skip
    """``[X,K] = xab(A,B[,deg][,'sqz'[,w]][,tol])``: solve X·A = B. All solutions are X + T·K.

    The options are those of `axb`, with columns for rows.

    >>> xab(s, s**2).coef.ravel()
    array([0., 1.])
    """
    return _one_sided(A, B, options, degree, tol, nargout, by_rows=True)


@macro("toolbox", differs=_ROUNDING)
def axbc(
    A: Any, B: Any, C: Any, *options: Any,
    degree: int | None = None, tol: float | None = None, nargout: int = 1,
) -> Any:  # fmt: skip
    """``[X,K] = axbc(A,B,C[,deg][,'sqz'[,W]][,tol])``: solve A·X·B = C.

    All solutions are X + Σ t_i·K{i}, with scalar polynomials t_i. ``'sqz'`` lowers the degrees of
    the entries of X that the 0/1 matrix W marks: by default the last, as many as K has.

    >>> axbc(s, 1 + s, 2 * s + 2 * s**2).coef.ravel()
    array([2.])
    """
    form, (A, B, C) = read_polynomials(A=A, B=B, C=C)
    fit = C.shape[1:] == (A.shape[1], B.shape[2])
    require_sizes(fit, "C needs the rows of A and the columns of B", A=A, B=B, C=C)
    M, shape = linear.product_operator(A, B), (A.shape[2], B.shape[1])
    given, lower = _squeezing(M, options, "sqz", degree, tol)
    kernel = null_basis(M, rtol=given.tol) if nargout > 1 else M[:, :, :0]
    K = np.empty((1, kernel.shape[2]), object)
    for k in range(K.size):
        K[0, k] = form.polynomial(linear.unstacked(kernel[:, :, k], *shape))
    try:
        x = linear.solve(M, linear.stacked(C), max_degree=given.degree, lower=lower, rtol=given.tol)
    except NoSolutionError as error:
        return *no_solution(error, shape), K
    return form.polynomial(linear.unstacked(x, *shape)), K


@macro("toolbox", differs=_ROUNDING)
def axybc(
    A: Any, B: Any, C: Any, *options: Any,
    degree: int | None = None, tol: float | None = None, nargout: int = 2,
) -> Any:  # fmt: skip
    """``[X,Y] = axybc(A,B,C[,deg][,'min'][,tol])``: solve A·X + Y·B = C.

    ``'min'`` lowers the degrees of the last entries of ``[X(:); Y(:)]``, as many as are free.

    >>> axybc(1 + s, s, 1)[0].coef.ravel()
    array([1.])
    """
    form, (A, B, C) = read_polynomials(A=A, B=B, C=C)
    _, p, q = C.shape
    fit = (p, q) == (A.shape[1], B.shape[2])
    require_sizes(fit, "C needs the rows of A and the columns of B", A=A, B=B, C=C)
    M = hstack([linear.product_operator(A, identity(q)), linear.product_operator(identity(p), B)])
    shapes = (A.shape[2], q), (p, B.shape[1])
    given, lower = _squeezing(M, options, "min", degree, tol)
    try:
        x = linear.solve(M, linear.stacked(C), max_degree=given.degree, lower=lower, rtol=given.tol)
    except NoSolutionError as error:
        return no_solution(error, *shapes)
    parts = zip(np.split(x, [A.shape[2] * q], axis=1), shapes, strict=True)
    return tuple(form.polynomial(linear.unstacked(part, *shape)) for part, shape in parts)


@macro("toolbox")
def axby0(A: Any, B: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[X,Y] = axby0(A,B[,tol])``: right coprime X and Y with A·X + B·Y = 0.

    A must be square and nonsingular, and Y then is too: −X·Y⁻¹ = A⁻¹·B.

    >>> axby0(s**2 - 1, s + 1)[1].coef.ravel()
    array([-1.,  1.])
    """
    return _homogeneous(A, B, read_tolerance(options, tol), by_rows=False)


@macro("toolbox")
def xayb0(A: Any, B: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[X,Y] = xayb0(A,B[,tol])``: left coprime X and Y with X·A + Y·B = 0; see `axby0`.

    >>> xayb0(s**2 - 1, s + 1)[0].coef.ravel()
    array([-1.])
    """
    return _homogeneous(A, B, read_tolerance(options, tol), by_rows=True)


def _diophantine(
    A: Any, B: Any, C: Any, options: tuple[Any, ...],
    degree: int | None, tol: float | None, nargout: int, by_rows: bool,
) -> tuple[Any, ...]:  # fmt: skip
    form, (A, B, C) = _read_aligned(by_rows, A=A, B=B, C=C)
    groups = ("syl", *_KRAFFER), ("", "minx", "miny")
    (method, least), degree, tol = read_options(options, *groups, degree=degree, tol=tol)
    if least and method != "syl" and (method, least) != ("ssm", "miny"):
        raise ValueError(f"{least!r} is not available with the method {method!r}")
    if degree is not None and method in ("eom", "ssm"):
        raise ValueError(f"the method {method!r} finds its own degree, and takes none")
    M, n = hstack([A, B]), A.shape[2]

    def split(Z: Poly) -> tuple[Any, ...]:
        return form.polynomials(Z[:, :n], Z[:, n:], by_rows=by_rows)

    try:
        if method == "syl":
            lower = (np.arange(M.shape[2]) < n) == (least == "minx") if least else None
            found = linear.Solution(linear.solve(M, C, max_degree=degree, lower=lower, rtol=tol))
        else:
            found = linear.solve_by(_KRAFFER[method], A, B, C, max_degree=degree, rtol=tol)
    except NoSolutionError as error:
        shapes = [(P.shape[2], C.shape[2]) for P in (A, B)]
        kernel = split(null_basis(M, rtol=tol)) if nargout > 2 else ()
        return *no_solution(error, *shapes, by_rows=by_rows), *kernel, *[np.nan] * (method == "eom")
    kernel = split(linear.general_part(M, found, rtol=tol)) if nargout > 2 else ()
    divisor = () if found.divisor is None else form.polynomials(found.divisor, by_rows=by_rows)
    return *split(found.particular), *kernel, *divisor


def _one_sided(
    A: Any, B: Any, options: tuple[Any, ...],
    degree: int | None, tol: float | None, nargout: int, by_rows: bool,
) -> tuple[Any, ...]:  # fmt: skip
    form, (A, B) = _read_aligned(by_rows, A=A, B=B)
    given, lower = _squeezing(A, options, "sqz", degree, tol)
    K = form.polynomials(null_basis(A, rtol=given.tol), by_rows=by_rows) if nargout > 1 else ()
    try:
        X = linear.solve(A, B, max_degree=given.degree, lower=lower, rtol=given.tol)
    except NoSolutionError as error:
        return *no_solution(error, (A.shape[2], B.shape[2]), by_rows=by_rows), *K
    return *form.polynomials(X, by_rows=by_rows), *K


def _homogeneous(A: Any, B: Any, tol: float | None, by_rows: bool) -> tuple[Any, ...]:
    form, (A, B) = _read_aligned(by_rows, A=A, B=B)
    require_nonsingular(transpose(A) if by_rows else A, "A", rtol=tol)
    X, Y = right_from_left(MatrixFraction(-B, A), rtol=tol)
    return form.polynomials(X, Y, by_rows=by_rows)


def _read_aligned(by_rows: bool, **operands: Any) -> tuple[Form, list[Poly]]:
    """Operands with equally many rows, once they are transposed if the equation is `by_rows`."""
    form, matrices = read_polynomials(**operands)
    turned = [transpose(P) if by_rows else P for P in matrices]
    fit = len({P.shape[1] for P in turned}) == 1
    need = f"they need the same number of {'columns' if by_rows else 'rows'}"
    require_sizes(fit, need, **dict(zip(operands, matrices, strict=True)))
    return form, turned


def _squeezing(
    M: Poly, options: tuple[Any, ...], word: str, degree: int | None, tol: float | None
) -> tuple[Options, Array | None]:
    """The options, and the unknowns whose degrees are to be lowered: marks may follow `word`."""
    rest, marks, m = list(options), None, M.shape[2]
    after = next((k + 1 for k, x in enumerate(rest) if isinstance(x, str) and x == word), len(rest))
    if after < len(rest) and np.size(rest[after]) > 1:
        marks = as_constant(rest.pop(after), "w").ravel(order="F")
        if len(marks) != m or not np.isin(marks, (0, 1)).all():
            raise ValueError(f"{word!r} needs {m} marks, each 0 or 1")
    given = read_options(rest, ("", word), ("syl",), degree=degree, tol=tol)
    if marks is None and given.words[0]:
        marks = np.arange(m) >= rank(M, rtol=given.tol)
    return given, None if marks is None else marks != 0
