"""The symmetric equations and the spectral factors. ``A'`` is the conjugate of A's variable.

In discrete time a para-Hermitian B is a ``tsp``, or a polynomial that is centred on its middle
power. Packed matrices are in s, unless an option names their variable: ``'z'``, ``'d'``, ….
"""

from typing import Any

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.hyperbolic import hyperbolic_qr
from polytbx.core.polynomial.equations.discrete import discrete_factor
from polytbx.core.polynomial.equations.spectral import continuous_factor
from polytbx.core.polynomial.equations.symmetric import solve_symmetric, solve_unsymmetric
from polytbx.core.polynomial.layout import transpose
from polytbx.core.polynomial.two_sided import Laurent, add, centred, mirror, tighten
from polytbx.core.sizes import require_sizes
from polytbx.core.types import Array, Poly
from polytbx.formats.operands import Form, find_object, read_constant, read_polynomials
from polytbx.macros.convention import (
    is_tolerance,
    macro,
    read_options,
    read_tolerance,
    whole_number,
)
from polytbx.macros.equations.failure import no_solution
from polytbx.objects.polynomial import PowerSum, TwoSided
from polytbx.objects.variable import VARIABLE_NAMES

_METHODS = {"": "", "are": "riccati", "ext": "extraction", "syl": "newton"}
_NO_REDUCTION = "The method 'red' is not available."
_FACTOR = f"{_NO_REDUCTION} By default 'are', 'ext' and 'syl' are tried in turn."


@macro("toolbox", differs=f"{_NO_REDUCTION} The degree rises to that of A if it must.")
def axxab(A: Any, B: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``X = axxab(A,B[,degs][,'tri'][,tol])``: solve A'·X + X'·A = B, for B = B'.

    `degs` bounds the column degrees of X. ``'tri'`` makes its leading coefficients, or in discrete
    time its constant ones, upper triangular. Where there is no solution, X is NaN.

    >>> axxab(1 + s, 4 - 6 * s**2).coef.ravel()
    array([2., 3.])
    """
    return _symmetric(A, B, options, tol, False)


@macro("toolbox", differs=f"{_NO_REDUCTION} The degree rises to that of A if it must.")
def xaaxb(A: Any, B: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``X = xaaxb(A,B[,degs][,'tri'][,tol])``: solve X·A' + A·X' = B; see `axxab`, by rows.

    >>> xaaxb(2 + z, 2 * z + 5 + 2 * zi).coef.ravel()
    array([1. , 0.5])
    """
    return _symmetric(A, B, options, tol, True)


@macro("toolbox", differs=_NO_REDUCTION)
def axyab(a: Any, b: Any, *more: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[x,y] = axyab(a,b[,tol])``: solve the scalar a'·x + y'·a = b of discrete time.

    In ``axyab(a,bl,br[,o])`` the right-hand side is ``bl' + shift(br,o)``.

    >>> x, y = axyab(2 + z, 3 + z)
    >>> bool((2 + zi) * x + y.H * (2 + z) == 3 + z)
    True
    """
    form, a, side, options = _read_unsymmetric(a, b, list(more))
    tol = read_options(options, ("syl",), tol=tol).tol
    require_sizes(a.shape[1:] == side.P.shape[1:] == (1, 1), "they must be scalar", a=a, b=side.P)
    if form.objects and len(a) > 1 and not form.variable.discrete:
        raise ValueError(f"axyab is for discrete time, but a is in {form.variable.symbol}")
    try:
        x, y = solve_unsymmetric(a, centred(side), rtol=tol)
    except NoSolutionError as error:
        return no_solution(error, (1, 1), (1, 1))
    return form.polynomials(x, y)


@macro("toolbox", differs=_FACTOR)
def spf(B: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[A,J] = spf(B[,'are'/'ext'/'syl'][,'nnc'][,tol])``: the stable A with B = A'·J·A.

    J is diagonal, with +1 and then −1. With ``'nnc'``, for a factor that is nearly non-canonical,
    the rows of A have norm 1 and B = A'·J⁻¹·A. The methods are a Riccati equation, the extraction
    of one root after another, and Newton's iteration, which needs a definite B.

    In discrete time B must not be negative on the unit circle, J = I, and A(0) is upper triangular
    with a positive diagonal.

    >>> spf(4 - s**2).coef.ravel()
    array([2., 1.])
    """
    return _factor(B, options, tol, False)


@macro("toolbox", differs=_FACTOR)
def spcof(B: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[A,J] = spcof(B[,'are'/'ext'/'syl'][,'nnc'][,tol])``: the stable A with B = A·J·A'.

    See `spf`; here A(0) is lower triangular in discrete time.

    >>> spcof(2 * z + 5 + 2 * zi).coef.ravel()
    array([1., 2.])
    """
    return _factor(B, options, tol, True)


@macro("toolbox", differs="The tolerance is relative.")
def hqr(A: Any, J: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[Q,R,z] = hqr(A,J[,tol])``: constant Q·A = R and Q'·J·Q = J, for a diagonal J of ±1.

    z lists the rows of R that are not zero. All are empty if A'·J·A has a lower rank than A.

    >>> hqr([[5], [3]], np.diag([1, -1]))[1].round(12).T
    array([[4., 0.]])
    """
    A, J = read_constant(A, "A"), read_constant(J, "J")
    require_sizes(J.shape == (len(A), len(A)), "J must be square, with the rows of A", A=A, J=J)
    if J.imag.any() or not np.array_equal(np.abs(J), np.eye(len(J))):
        raise ValueError("J must be diagonal, with entries +1 and -1")
    try:
        Q, R = hyperbolic_qr(A, J.diagonal().real, rtol=read_tolerance(options, tol))
    except NoSolutionError:
        return tuple(np.zeros((0, 0)) for _ in range(3))
    return Q, R, 1.0 + np.flatnonzero(R.any(axis=1))[None]


def _symmetric(A: Any, B: Any, options: tuple[Any, ...], tol: float | None, by_rows: bool) -> Any:
    vectors = [x for x in options if not isinstance(x, str) and np.size(x) > 1]
    rest = [x for x in options if isinstance(x, str) or np.size(x) <= 1]
    groups = ("", *VARIABLE_NAMES), ("", "tri"), ("syl",), ("", "fast")
    (symbol, tri, *_), degree, tol = read_options(rest, *groups, degree=None, tol=tol)
    form, A, B = _read_both_sides(A, B, symbol)
    m, shape = A.shape[1 if by_rows else 2], (A.shape[1], A.shape[2])
    need = f"B must be square, with as many rows as A has {'rows' if by_rows else 'columns'}"
    require_sizes(B.shape[1:] == (m, m), need, A=A, B=B)
    A, B = map(transpose, (A, B)) if by_rows else (A, B)
    degrees, discrete = _read_degrees(degree, vectors, m), form.variable.discrete
    try:
        X = solve_symmetric(
            A, B, discrete=discrete, degrees=degrees, triangular=bool(tri), rtol=tol
        )
    except NoSolutionError as error:
        return no_solution(error, shape)
    return form.polynomials(X, by_rows=by_rows)


def _read_both_sides(A: Any, B: Any, symbol: str) -> tuple[Form, Poly, Poly]:
    """A and a para-Hermitian B, in the variable of A unless that is constant or packed."""
    form, [A] = read_polynomials(A=A)
    if not symbol and form.variable.discrete and len(A) > 1:
        symbol = form.variable.symbol
    other, B = _read_symmetric(B, "B", symbol)
    decides = len(A) > 1 and form.objects
    if decides and len(B) > 1 and form.variable.discrete < other.variable.discrete:
        raise ValueError("A is in continuous time, but B is in discrete time")
    variable = form.variable if decides else other.variable
    return Form(form.packed or other.packed, variable, form.objects or other.objects), A, B


def _read_degrees(degree: int | None, vectors: list[Any], count: int) -> Array | None:
    """A bound for each of `count` columns, from one degree or from one vector of them."""
    if not vectors:
        return None if degree is None else np.full(count, degree)
    if degree is not None or len(vectors) > 1 or np.size(vectors[0]) != count:
        raise ValueError(f"degs must be one degree, or one vector of {count}")
    return np.array([read_options([k], degree=None).degree for k in np.ravel(vectors[0])], int)


def _read_unsymmetric(a: Any, b: Any, rest: list[Any]) -> tuple[Form, Poly, Laurent, list[Any]]:
    """a, the right-hand side in a's variable, given whole or as two halves, and the options."""
    if rest and not _is_option(rest[0]):
        form, (a, left, right) = read_polynomials(a=a, bl=b, br=rest.pop(0))
        offset = whole_number(rest.pop(0), "o") if rest and not _is_option(rest[0]) else 0
        return form, a, add(mirror(Laurent(left.conj())), Laurent(right, offset)), rest
    form, [a] = read_polynomials(a=a)
    if isinstance(found := find_object(b, "b"), PowerSum):
        return form, a, found.read(found, form.variable), rest
    return form, a, Laurent(read_polynomials(b=b)[1][0]), rest


def _factor(B: Any, options: tuple[Any, ...], tol: float | None, by_rows: bool) -> Any:
    groups = ("", *VARIABLE_NAMES), tuple(_METHODS), ("", "nnc")
    (symbol, method, nnc), _, tol = read_options(options, *groups, tol=tol)
    form, B = _read_symmetric(B, "B", symbol)
    B = transpose(B) if by_rows else B
    if not form.variable.discrete or (len(B) == 1 and not symbol):
        A, signs = continuous_factor(B, method=_METHODS[method], rtol=tol)
    elif method in ("are", "ext"):
        raise ValueError(f"the method {method!r} is for continuous time")
    else:
        A = discrete_factor(B, delay=form.variable.delay, riccati=not method, rtol=tol)
        signs = np.ones(A.shape[1])
    if nnc:
        norms = np.linalg.norm(A, axis=(0, 2))
        A, signs = A / norms[:, None], signs / norms**2
    J = float(signs[0]) if len(signs) == 1 else np.diag(signs)
    return *form.polynomials(A, by_rows=by_rows), J


def _is_option(value: Any) -> bool:
    return isinstance(value, str) or is_tolerance(value)


def _read_symmetric(value: Any, name: str, symbol: str) -> tuple[Form, Poly]:
    """A para-Hermitian matrix, centred in discrete time: from a ``tsp`` or a shifted ``pol``."""
    if isinstance(T := find_object(value, name), TwoSided):
        form = Form(False, T.variable, True).in_variable(symbol)
        if not form.variable.discrete:
            raise ValueError(f"{name} is a tsp, so time cannot be continuous")
        B = centred(T.data)
        return form, B[::-1] if form.variable.delay else B
    form, [B] = read_polynomials(**{name: value})
    if (form := form.in_variable(symbol)).variable.discrete:
        B = tighten(Laurent(B)).P
        if len(B) % 2 == 0:
            raise ValueError(f"{name} must be para-Hermitian, but its powers have no middle one")
    return form, B
