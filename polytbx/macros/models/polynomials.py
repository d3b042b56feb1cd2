"""The constructors of polynomial matrices, their variables, and the way to the packed format."""

from typing import Any

import numpy as np

from polytbx.core.polynomial import two_sided
from polytbx.core.polynomial.layout import from_block_row
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array, Poly
from polytbx.formats.operands import find_object, read_object, read_polynomials
from polytbx.formats.packed import as_constant, pack
from polytbx.macros.convention import macro, real_number, whole_number
from polytbx.macros.models.constructor import constructs
from polytbx.objects.conversion import as_polynomial, as_two_sided
from polytbx.objects.mixing import default_variable, mix
from polytbx.objects.polynomial import Polynomial, TwoSided, monomial
from polytbx.objects.variable import Variable, variable_named


def _shared(symbol: str) -> Polynomial:
    """The variable, marked as everybody's: an assignment to its entry is refused."""
    variable = monomial(variable_named(symbol))
    vars(variable)["shared"] = True
    return variable


s, p, z, q, d, zi = map(_shared, ("s", "p", "z", "q", "d", "zi"))


@macro("toolbox", differs="In Python it is called, as v().")
def v(*, nargout: int = 1) -> Polynomial:
    """``v``: the variable that `gensym` has chosen, s by default.

    Examples
    --------
    >>> print(1 + v())
    1 + s
    """
    return monomial(default_variable())


@constructs(Polynomial)
@macro("toolbox")
def pol(A: Any = (), *options: Any, nargout: int = 1) -> Polynomial:
    """``P = pol(A[, d][, var])``: the polynomial matrix with ``A = [P0 P1 … Pd]``.

    Without d a matrix is a constant, and a 3-D array has one coefficient on each page. A may also
    be a packed matrix, nested lists of polynomials, or any object that equals a polynomial.

    Examples
    --------
    >>> pol([1, 2, 3], 2, "z")
    pol(1 + 2*z + 3*z**2)
    >>> print(pol([[1, s], [1 - s, s**2]]))
    1         s
    1 - s     s^2
    >>> isinstance(s + 1, pol)
    True
    """
    return _polynomial(A, options, descending=False)


@macro("toolbox")
def lop(A: Any = (), *options: Any, nargout: int = 1) -> Polynomial:
    """``P = lop(A[, d][, var])``: as `pol`, but from ``A = [Pd … P1 P0]``.

    Examples
    --------
    >>> print(lop([1, 2, 3], 2))
    3 + 2s + s^2
    """
    return _polynomial(A, options, descending=True)


@constructs(TwoSided)
@macro("toolbox")
def tsp(A: Any = (), P: Any = None, *, nargout: int = 1) -> TwoSided:
    """``T = tsp(N, P)``: the two-sided polynomial ``N(1/z) + P(z)``. ``tsp(A)`` converts.

    Examples
    --------
    >>> print(tsp(2 * zi, 1 + z))
    2z^-1 + 1 + z
    """
    if P is None:
        return as_two_sided(read_object(A, "A"), "A")
    N, P = as_polynomial(read_object(A, "N"), "N"), as_polynomial(read_object(P, "P"), "P")
    periods = [x.in_variable(Variable("z", x.h)) for x in (N, P) if x.variable.discrete]
    variable = mix(*periods).variable if periods else z.variable
    negative = TwoSided(two_sided.mirror(Laurent(N.data)), variable)
    return as_two_sided(negative + TwoSided(Laurent(P.data), variable), "A")


@macro("toolbox", differs="It takes the variable as a second argument.")
def old2new(P: Any, var: Any = None, *, nargout: int = 1) -> Polynomial:
    """``Q = old2new(P[, var])``: a packed matrix of version 1 as a `pol`.

    Examples
    --------
    >>> print(old2new(np.array([[1, 2, 1], [0, 0, np.nan]])))
    1 + 2s
    """
    return _polynomial(P, () if var is None else (var,), descending=False)


@macro("toolbox")
def new2old(Q: Any, *, nargout: int = 1) -> Array:
    """``P = new2old(Q)``: a `pol` as a packed matrix of version 1, which has no variable.

    Examples
    --------
    >>> new2old(1 + 2 * s)
    array([[ 1.,  2.,  1.],
           [ 0.,  0., nan]])
    """
    return pack(read_polynomials(Q=Q)[1][0])


def _polynomial(A: Any, options: tuple[Any, ...], *, descending: bool) -> Polynomial:
    variable = None
    if options and isinstance(options[-1], str | Polynomial):
        *degree, last = options
        options = tuple(degree)
        variable = variable_named(last) if isinstance(last, str) else last.variable
    if len(options) > 1:
        raise TypeError("too many arguments: expected A, a degree and a variable")
    found = find_object(A, "A")
    if found is not None and not options:
        return as_polynomial(found, "A", variable)
    if options:
        P = _blocks(A if found is None else new2old(found), options[0])
    elif isinstance(A, np.ndarray) and A.ndim == 3:
        P = np.array([as_constant(page, "A") for page in np.moveaxis(A, -1, 0)])
        P = P if len(P) else np.zeros((1, 0, 0))
    else:
        P, descending = read_polynomials(A=A)[1][0], False
    return Polynomial(P[::-1] if descending else P, variable or default_variable())


def _blocks(A: Any, degree: Any) -> Poly:
    """The coefficients that stand side by side in A."""
    if isinstance(A, np.ndarray) and A.ndim == 3:
        A = A.reshape(len(A), A.shape[1] * A.shape[2], order="F")
    M = as_constant(A, "A")
    if not np.size(degree) or M.shape == (0, 0):
        return np.zeros((1, 0, 0))
    if real_number(degree, "the degree") == -np.inf:
        return np.zeros((1, *M.shape))
    check_degree(count := whole_number(degree, "the degree"))
    if count < 0 or M.shape[1] % (count + 1):
        raise ValueError(f"A has {M.shape[1]} columns, which do not fit the degree {count}")
    return from_block_row(M, count + 1)
