"""Stability, and the constant matrices that test for it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor.algebra import transpose
from polytbx.core.descriptor.conversion.explicit import explicit_form
from polytbx.core.design.gramians import output_gramian, state_gramian
from polytbx.core.polynomial import layout, stability, structured
from polytbx.core.polynomial.degree_search import bounded_sylvester
from polytbx.core.polynomial.nullspace import rank
from polytbx.core.polynomial.stability import Region
from polytbx.core.rational.calculus import power_sums
from polytbx.core.sizes import require_sizes
from polytbx.core.types import Array, Poly
from polytbx.formats.operands import read_object, read_polynomials
from polytbx.macros.convention import macro, read_options, read_tolerance, row
from polytbx.macros.plant import Plant
from polytbx.macros.toolbox.operands import (
    numbers,
    one_sided,
    read_count,
    read_scalar,
    split_symbol,
)
from polytbx.macros.toolbox.structure import singular_points
from polytbx.objects.base import MatrixObject
from polytbx.objects.containers import ModelArray
from polytbx.objects.fraction import ScalarFraction, Sided
from polytbx.objects.mixing import Object, undelayed
from polytbx.objects.polynomial import PowerSum
from polytbx.objects.state_space import StateSpace
from polytbx.objects.transfer import ZeroPoleGain
from polytbx.objects.variable import Variable, variable_named

MAX_ORDER = 10_000
"""The most rows that a matrix of coefficients may have."""

_MARGIN = "There is no margin by default: a root is marginal if it is so to rounding level."


def region_of(variable: Variable) -> Region:
    """Where the roots of a stable polynomial in this variable lie."""
    return "outside" if variable.delay else "inside" if variable.discrete else "left"


@macro("toolbox", differs=_MARGIN)
def isstable(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = isstable(P[, tol])``: whether all zeros are stable, by more than tol.

    That is Re < 0 for s and p, abs < 1 for z and q, and abs > 1 for z^-1 and d. A singular P is not
    stable. A fraction is tested by its denominator, and a model by its poles. A packed matrix is
    in s, unless an option names its variable.

    >>> isstable(2 + s), isstable(2 + z), isstable(2 + zi), isstable((s - 1) / (s + 1))
    (True, False, True, True)
    """
    if isinstance(P, ModelArray):
        return all(isstable(model, *options, tol=tol) for model in P.flat)
    x, margin = _read(P, options, tol)
    region = region_of(x.variable)
    if isinstance(x, StateSpace):
        return stability.is_stable_system(x.system(), region, margin=margin)
    if isinstance(x, ZeroPoleGain):
        points = [pole for entry in x.data.flat for pole in entry.poles]
        return all(stability.all_inside(np.array([pole]), region, margin=margin) for pole in points)
    if isinstance(x, PowerSum):
        matrices = [x.laurent.P]
    elif isinstance(x, Sided | ScalarFraction):
        matrices = [x.data.den]
    else:
        matrices = _entries(x.rational().den)
    return all(stability.is_stable(P, region, margin=margin) for P in matrices)


@macro("toolbox", differs=_MARGIN)
def isminph(F: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> bool:
    """``t = isminph(F[, tol])``: whether the numerator is stable; see `isstable`.

    >>> isminph((s + 1) / (s - 1)), isminph((s - 1) / (s + 1))
    (True, False)
    """
    x, margin = _read(F, options, tol)
    if isinstance(x, StateSpace):
        zeros = singular_points(x, (), None, of_poles=False)
        return stability.all_inside(zeros, region_of(x.variable), margin=margin)
    return stability.is_stable(one_sided(x).num, region_of(x.variable), margin=margin)


@macro("toolbox", differs=_MARGIN)
def inertia(P: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Array:
    """``n = inertia(P[, tol])``: the numbers of stable, marginal and unstable zeros, as a row.

    >>> inertia((s + 1) * (s**2 + 4) ** 2 * (s - 3))
    array([[1., 4., 1.]])
    """
    x, margin = _read(P, options, tol)
    form, [C] = read_polynomials(P=x)
    if rank(C) < min(C.shape[1:]):
        raise ValueError("P must have full rank: it is singular at every point")
    return row(stability.count_zeros(C, region_of(form.variable), margin=margin))


@macro("toolbox", differs="For matrices, ok has one truth value for each entry.")
def kharit(Pmin: Any, Pmax: Any, *, nargout: int = 1) -> Any:
    """``[ok, K1, …, K4] = kharit(Pmin, Pmax)``: Kharitonov's polynomials, and if all are stable.

    Then so is every polynomial with coefficients between the bounds. Complex bounds have eight.

    >>> kharit(1 + 2 * s + s**2, 2 + 3 * s + s**2, nargout=3)
    (True, pol(1 + 2*s + s**2), pol(2 + 3*s + s**2))
    """
    form, [lower, upper] = read_polynomials(Pmin=Pmin, Pmax=Pmax)
    require_sizes(lower.shape[1:] == upper.shape[1:], "they must be equal", Pmin=lower, Pmax=upper)
    if form.variable.discrete:
        raise ValueError("Kharitonov's theorem holds only in continuous time")
    vertices = stability.kharitonov(lower, upper)
    families = zip(*map(_entries, vertices), strict=True)
    ok = np.array(
        [all(stability.is_stable(p, "left") for p in family) for family in families], bool
    )
    return numbers(ok.reshape(lower.shape[1:])), *map(form.polynomial, vertices)


@macro("toolbox")
def gram(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``W = gram(F)``, ``gram(N, D[, 'l'/'r'][, tol])``: the Gramian of a stable fraction.

    It is the integral, or the sum, of g·gᴴ over the impulse response, and of gᴴ·g for a right
    fraction. So ``gram(B, s*I - A, 'l')`` is that of controllability and ``gram(C, s*I - A, 'r')``
    that of observability. For an `ss` these are ``gram(sys, 'c')`` and ``gram(sys, 'o')``.

    >>> gram(2, s + 2), gram(ss(-2, 2, 1, 0), "o")
    (1.0, 0.25)
    """
    if len(arguments) == 2 and isinstance(arguments[0], StateSpace):
        model = undelayed(arguments[0])
        right = read_options(arguments[1:], ("c", "o")).words == ("o",)
        A, B, _, _ = explicit_form(transpose(model.system()) if right else model.system())
        if len(A) < len(model.data.A):
            raise ValueError("the Gramians of a descriptor model need an invertible E")
        W = state_gramian(A, B, discrete=model.variable.discrete)
    else:
        plant = Plant(arguments, [], tol)
        W = output_gramian(plant.realization(), discrete=plant.variable.discrete)
        right = plant.right
    return numbers(W.T if right else W)


@macro("toolbox")
def sylv(P: Any, *options: Any, nargout: int = 1) -> Any:
    """``S = sylv(P[, k][, 'row'/'col'])``: k + 1 shifted copies of [P0 … Pd], or of [P0; …; Pd].

    By default k is the degree.

    >>> sylv(1 + 2 * s)
    array([[1., 2., 0.],
           [0., 1., 2.]])
    """
    _, [C] = read_polynomials(P=P)
    (side,), k, _ = read_options(options, ("row", "col"), degree=None)
    blocks = read_count(k, "k", len(C) - 1) + 1
    if side == "col":
        return numbers(bounded_sylvester(C, blocks))
    return numbers(bounded_sylvester(layout.transpose(C), blocks).T)


@macro("toolbox")
def hurwitz(P: Any, k: Any = None, *, nargout: int = 1) -> Any:
    """``H = hurwitz(P[, k])``: k-by-k blocks P{d+i−2j}, where d is the degree and the default of k.

    >>> hurwitz(s**3 + 2 * s**2 + 3 * s + 4)
    array([[2., 4., 0.],
           [1., 3., 0.],
           [0., 2., 4.]])
    """
    _, [C] = read_polynomials(P=P)
    blocks = read_count(k, "k", len(C) - 1)
    check_order(blocks * max(C.shape[1:]))
    return numbers(structured.hurwitz(C, blocks))


@macro("toolbox")
def jury(p: Any, *options: Any, nargout: int = 1) -> Any:
    """``J = jury(p[, k][, 'rev'])``: the Jury matrix, of order k − 1; k is by default the degree.

    >>> jury(z**3 + 2 * z**2 + 3 * z + 4)
    array([[ 1., -2.],
           [-4., -2.]])
    """
    c, ((reverse,), k, _) = read_scalar(p, "p"), read_options(options, ("", "rev"), degree=None)
    return numbers(structured.jury(c[::-1] if reverse else c, read_count(k, "k", len(c) - 1)))


@macro("toolbox")
def bezout(p: Any, q: Any, n: Any = None, *, nargout: int = 1) -> Any:
    """``B = bezout(p, q[, n])``: the coefficients of (p(s)q(t) − q(s)p(t))/(s − t), n-by-n.

    Its rank falls short of the larger degree by that of the greatest common divisor.

    >>> bezout(s**2 + 3 * s + 2, s + 1)
    array([[1., 1.],
           [1., 1.]])
    """
    a, b = read_scalar(p, "p"), read_scalar(q, "q")
    return numbers(structured.bezout(a, b, _order(n, a, b)))


@macro("toolbox")
def hermfuji(p: Any, *, nargout: int = 1) -> Any:
    """``H = hermfuji(p)``: the Hermite-Fujiwara matrix, positive definite if all roots have Re < 0.

    >>> hermfuji(s**2 + 3 * s + 2)
    array([[12.,  0.],
           [ 0.,  6.]])
    """
    return numbers(structured.hermite_fujiwara(read_scalar(p, "p")))


@macro("toolbox")
def schurcohn(p: Any, n: Any = None, *, nargout: int = 1) -> Any:
    """``S = schurcohn(p[, n])``: the Schur-Cohn matrix, positive definite if p is stable in z.

    >>> schurcohn(z - 0.5)
    0.75
    """
    c = read_scalar(p, "p")
    return numbers(structured.schur_cohn(c, _order(n, c)))


@macro("toolbox")
def moments(p: Any, *, nargout: int = 1) -> Any:
    """``m = moments(p)``: the sums of the first, second, … powers of the roots, up to the degree.

    >>> moments((s - 1) * (s - 2))
    array([[3., 5.]])
    """
    if not (c := read_scalar(p, "p")).any():
        raise ValueError("p must not be zero")
    return numbers(power_sums(c)[None])


def check_order(order: int) -> None:
    """Refuse a matrix of coefficients that would exhaust the memory."""
    if order > MAX_ORDER:
        raise ValueError(f"a matrix of order {order:,} is over the limit of {MAX_ORDER:,}")


def _order(n: Any, *polynomials: Poly) -> int:
    degree = max(map(len, polynomials)) - 1
    if (order := read_count(n, "n", degree)) < degree:
        raise ValueError(f"n must be at least the degree, which is {degree}")
    return order


def _read(value: Any, options: Sequence[Any], tol: float | None) -> tuple[Object, float]:
    x, (rest, symbol) = undelayed(read_object(value, "P")), split_symbol(options)
    if symbol not in ("", x.var):
        if isinstance(value, MatrixObject) and not x.is_constant:
            raise ValueError(f"the option {symbol!r} does not fit a {x.kind} in {x.var}")
        x = x.in_variable(variable_named(symbol))
    return x, read_tolerance(rest, tol) or 0.0


def _entries(P: Poly) -> list[Poly]:
    return [layout.trim(P[:, i, j, None, None]) for i, j in np.ndindex(P.shape[1:])]
