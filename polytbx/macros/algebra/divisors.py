"""Division, common divisors and common multiples."""

from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial import divisors, elementary, gcd
from polytbx.core.polynomial.division import divide_left, divide_right
from polytbx.core.polynomial.layout import align, hstack, transpose
from polytbx.core.sizes import require_sizes
from polytbx.core.types import Poly
from polytbx.formats.operands import Form, read_fraction, read_polynomials
from polytbx.macros.convention import as_number, is_tolerance, macro, read_options, read_tolerance

_DEFAULT = "The default method is 'syl', the more accurate one."


@macro("toolbox")
def ldiv(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[Q, R] = ldiv(N, D[, tol])``: N = D·Q + R, with deg R < deg D and D⁻¹R strictly proper.

    If D is singular and there is no such Q, both results are NaN.

    >>> print(*ldiv(s**2 + 3, s + 1), sep=" | ")
    -1 + s | 4
    """
    return _divide(N, D, True, read_tolerance(options, tol))


@macro("toolbox")
def rdiv(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[Q, R] = rdiv(N, D[, tol])``: N = Q·D + R; see `ldiv`.

    >>> print(*rdiv(s**2 + s, s - 1), sep=" | ")
    2 + s | 2
    """
    return _divide(N, D, False, read_tolerance(options, tol))


@macro("toolbox", differs=_DEFAULT)
def gld(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[G, U] = gld(N1, …, Nk[, 'syl'/'gau'][, tol])``: a greatest common left divisor.

    [N1 … Nk]·U = [G 0] with U unimodular. G is column reduced, with as many columns as the rank,
    and monic if it is a scalar. ``'gau'`` works by elementary operations.

    >>> print(gld((s + 1) ** 2, s**2 - 1))
    1 + s
    """
    return _divisor(arguments, False, tol)


@macro("toolbox", differs=_DEFAULT)
def grd(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[G, U] = grd(N1, …, Nk[, 'syl'/'gau'][, tol])``: U·[N1; …; Nk] = [G; 0]; see `gld`.

    >>> print(grd([[s], [s**2]], 2 * s))
    s
    """
    return _divisor(arguments, True, tol)


@macro("toolbox")
def llm(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[L, M1, …, Mk] = llm(N1, …, Nk[, tol])``: a least common left multiple, L = Mi·Ni.

    >>> print(llm(s**2 - 1, s + 1))
    -1 + s^2
    """
    return _multiple(arguments, True, tol)


@macro("toolbox")
def lrm(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[L, M1, …, Mk] = lrm(N1, …, Nk[, tol])``: a least common right multiple, L = Ni·Mi.

    >>> print(lrm(s, s + 1))
    s + s^2
    """
    return _multiple(arguments, False, tol)


@macro("toolbox")
def pgcd(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[g, Q] = pgcd(P[, dim[, tol]])``: the monic gcd of a vector's entries, P = g·Q.

    A matrix is taken column by column, or along `dim`, as in ``sum``.

    >>> print(pgcd([s**2 - 1, 2 * s + 2]))
    1 + s
    """
    return _along(gcd.common_divisor, P, options, tol)


@macro("toolbox")
def plcm(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[m, Q] = plcm(P[, dim[, tol]])``: the monic lcm of the entries, m = P·Q; see `pgcd`.

    >>> print(plcm([s**2 - 1, 2 * s + 2]))
    -1 + s^2
    """
    return _along(gcd.common_multiple, P, options, tol)


def _divide(N: Any, D: Any, left: bool, rtol: float | None) -> tuple[Any, ...]:
    form, (N, D) = read_fraction(N, D, left=left)
    try:
        return form.polynomials(*(divide_left if left else divide_right)(N, D, rtol=rtol))
    except NoSolutionError:
        shape = (D.shape[2], N.shape[2]) if left else (N.shape[1], D.shape[1])
        return np.full(shape, np.nan), np.full(N.shape[1:], np.nan)


def _divisor(arguments: Sequence[Any], by_rows: bool, tol: float | None) -> tuple[Any, ...]:
    form, matrices, options = _read_several(arguments, by_rows=by_rows)
    (method,), _, rtol = read_options(options, ("syl", "gau"), tol=tol)
    compute = divisors.left_divisor if method == "syl" else elementary.left_divisor
    G, U, _ = compute(hstack(matrices), rtol=rtol)
    return form.polynomials(G, U, by_rows=by_rows)


def _multiple(arguments: Sequence[Any], by_rows: bool, tol: float | None) -> tuple[Any, ...]:
    form, matrices, options = _read_several(arguments, by_rows=by_rows)
    L, cofactors = divisors.right_multiple(matrices, rtol=read_tolerance(options, tol))
    return form.polynomials(L, *cofactors, by_rows=by_rows)


def _along(
    compute: Callable[..., tuple[Any, Any]], P: Any, options: Sequence[Any], tol: float | None
) -> tuple[Any, ...]:
    form, [P] = read_polynomials(P=P)
    _, dim, rtol = read_options(options, degree=None, tol=tol)
    if dim not in (None, 1, 2):
        raise ValueError(f"the dimension must be 1 or 2, not {dim}")
    by_rows = dim == 2 or (dim is None and P.shape[1] == 1)
    P = transpose(P) if by_rows else P
    if not P.shape[2]:
        return form.polynomials(np.zeros((1, 1, 0)), P, by_rows=by_rows)
    results = [compute(column, rtol=rtol) for column in np.moveaxis(P, 2, 0)]
    common, cofactors = (np.stack(align(part), axis=-1) for part in zip(*results, strict=True))
    return form.polynomials(common[:, None], cofactors, by_rows=by_rows)


def _read_several(arguments: Sequence[Any], *, by_rows: bool) -> tuple[Form, list[Poly], list[Any]]:
    """Matrices N1, N2, … with equally many rows, after transposing them if `by_rows`; the options.

    A tolerance is a string, or a last number between 0 and 1.
    """
    operands = list(takewhile(lambda x: not isinstance(x, str), arguments))
    if len(operands) > 1 and is_tolerance(operands[-1]):
        operands.pop()
    if not operands:
        raise TypeError("N1 is missing: expected N1, N2, …")
    names = [f"N{k + 1}" for k in range(len(operands))]
    form, matrices = read_polynomials(**dict(zip(names, operands, strict=True)))
    axis, side = (2, "columns") if by_rows else (1, "rows")
    fit = len({N.shape[axis] for N in matrices}) == 1
    require_sizes(fit, f"they need as many {side}", **dict(zip(names, matrices, strict=True)))
    options = [as_number(x) for x in arguments[len(operands) :]]
    return form, [transpose(N) if by_rows else N for N in matrices], options
