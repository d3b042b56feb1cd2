"""Arithmetic on packed matrices, which have no operators of their own."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from polytbx.core.polynomial.arithmetic import evaluate
from polytbx.core.polynomial.layout import transpose
from polytbx.core.sizes import require_sizes
from polytbx.core.tolerance import POOR, drop_noise
from polytbx.formats.operands import read_polynomials
from polytbx.formats.packed import as_constant
from polytbx.macros.convention import macro, real_number
from polytbx.objects.mixing import Object
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.sums import minus, mtimes, plus


@macro("unconfirmed")
def padd(A: Any, B: Any, *more: Any, nargout: int = 1) -> Any:
    """``padd(A, B, …)``: the sum. A scalar is added to every entry.

    >>> pdp(padd(ppck([1, 2], 1), 3))
    4 + 2s
    """
    return _combine(plus, [A, B, *more])


@macro("unconfirmed")
def psub(A: Any, B: Any, *, nargout: int = 1) -> Any:
    """``psub(A, B)``: the difference.

    >>> pdp(psub(ppck([1, 2, 1], 2), ppck([0, 0, 1], 2)))
    1 + 2s
    """
    return _combine(minus, [A, B])


@macro("unconfirmed")
def pmul(A: Any, B: Any, *more: Any, nargout: int = 1) -> Any:
    """``pmul(A, B, …)``: the matrix product. A scalar multiplies every entry.

    >>> pdp(pmul(ppck([1, 1], 1), ppck([1, -1], 1)))
    1 - s^2
    """
    return _combine(mtimes, [A, B, *more])


@macro("unconfirmed")
def pscl(P: Any, a: Any, *, nargout: int = 1) -> Any:
    """``pscl(P, a)``: P times a number or a scalar polynomial.

    >>> pdp(pscl(ppck([1, 2], 1), 3))
    3 + 6s
    """
    _, [matrix, scalar] = read_polynomials(P=P, a=a)
    require_sizes(scalar.shape[1:] == (1, 1), "a must be a scalar", P=matrix, a=scalar)
    return _combine(mtimes, [P, a])


@macro("unconfirmed")
def ptransp(P: Any, *, nargout: int = 1) -> Any:
    """``ptransp(P)``: the transpose, not conjugated.

    >>> punpck(ptransp(ppck([1, 2, 3, 4], 1)))
    array([[1., 3.],
           [2., 4.]])
    """
    form, [P] = read_polynomials(P=P)
    return form.polynomial(transpose(P))


@macro("unconfirmed")
def cjg(P: Any, *, nargout: int = 1) -> Any:
    """``cjg(P)``: the conjugate ``Pᴴ(−s)``. An object is conjugated as its variable asks.

    >>> pdp(cjg(ppck([1, 2], 1)))
    1 - 2s
    """
    form, [P] = read_polynomials(P=P)
    conjugate = Polynomial(P, form.variable).H
    return conjugate if form.objects else form.polynomial(conjugate.data)


@macro("unconfirmed")
def pval(P: Any, x: Any, *, nargout: int = 1) -> Any:
    """``pval(P, x)``: the value at x. A scalar P may be evaluated at an array of points.

    >>> pval(ppck([1, 2], 1), [0, 1, 2])
    array([[1., 3., 5.]])
    """
    _, [P] = read_polynomials(P=P)
    x = as_constant(x, "x")
    require_sizes((1, 1) in (P.shape[1:], x.shape), "one of them must be a scalar", P=P, x=x)
    return evaluate(P, x.item()) if x.size == 1 else evaluate(P[:, 0, 0], x)


@macro("unconfirmed")
def pzero(P: Any, tol: Any = POOR, *, nargout: int = 1) -> Any:
    """``pzero(P, tol)``: zero the coefficients that do not exceed tol, which is absolute (1e-8).

    >>> pdp(pzero(ppck([1, 2, 1e-12], 2)))
    1 + 2s
    """
    form, [P] = read_polynomials(P=P)
    if not 0 <= (tol := real_number(tol, "tol")) < float("inf"):
        raise ValueError(f"tol must be finite and not negative, but it is {tol:g}")
    return form.polynomial(drop_noise(P, tol))


def _combine(operation: Callable[[Any, Any], Object], operands: Sequence[Any]) -> Any:
    """Fold the objects' operator over the operands, which errors call A, B, C and so on."""
    names = (chr(ord("A") + k) if k < 26 else f"operand {k + 1}" for k in range(len(operands)))
    form, matrices = read_polynomials(**dict(zip(names, operands, strict=True)))
    objects: list[Object] = [Polynomial(P, form.variable) for P in matrices]
    return form.polynomial(reduce(operation, objects).data)
