"""Between fractions and realizations.

A realization is always in s or z. A fraction in a delay is converted from it, or to it.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from polytbx.core.descriptor.conversion.explicit import Explicit, explicit_form
from polytbx.core.descriptor.conversion.fractions import controller_form, coprime_right_fraction
from polytbx.core.polynomial.fractions import mirrored, transposed
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.formats.operands import Form, read_constant, read_fraction, read_polynomials
from polytbx.macros.convention import macro, read_tolerance
from polytbx.objects.state_space import checked_system

_ANY_DENOMINATOR = "D need not be reduced."


@macro("toolbox", differs=_ANY_DENOMINATOR)
def lmf2ss(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 4) -> Any:
    """``[a, b, c, d] = lmf2ss(N, D[, tol])``: the observer form of D⁻¹N, of order deg det D.

    d is a plain matrix if the fraction is proper, and otherwise a polynomial one.

    >>> print(*lmf2ss(s**2, s + 1))
    [[-1.]] [[1.]] [[1.]] -1 + s
    """
    return _state_space(*_realize(N, D, True, read_tolerance(options, tol)))


@macro("toolbox", differs=_ANY_DENOMINATOR)
def rmf2ss(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 4) -> Any:
    """``[a, b, c, d] = rmf2ss(N, D[, tol])``: the controller form of N·D⁻¹; see `lmf2ss`.

    >>> rmf2ss(1, s**2 + 3 * s + 2)[0]
    array([[ 0.,  1.],
           [-2., -3.]])
    """
    return _state_space(*_realize(N, D, False, read_tolerance(options, tol)))


@macro("toolbox", differs=_ANY_DENOMINATOR)
def lmf2dss(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 5) -> Any:
    """``[a, b, c, d, e] = lmf2dss(N, D[, tol])``: constants with D⁻¹N = c(ve − a)⁻¹b + d.

    >>> dss(*lmf2dss(s**2, s + 1)) == s**2 / (s + 1)
    True
    """
    return tuple(_realize(N, D, True, read_tolerance(options, tol))[1].descriptor())


@macro("toolbox", differs=_ANY_DENOMINATOR)
def rmf2dss(N: Any, D: Any, *options: Any, tol: float | None = None, nargout: int = 5) -> Any:
    """``[a, b, c, d, e] = rmf2dss(N, D[, tol])``: constants with N·D⁻¹ = c(ve − a)⁻¹b + d.

    >>> print(*rmf2dss(2, s + 1))
    [[-1.]] [[1.]] [[2.]] [[0.]] [[1.]]
    """
    return tuple(_realize(N, D, False, read_tolerance(options, tol))[1].descriptor())


@macro("toolbox")
def ss2lmf(a: Any, b: Any, c: Any, *rest: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = ss2lmf(a, b, c[, d[, tol]])``: a coprime D⁻¹N = c(vI − a)⁻¹b + d, D row reduced.

    d may be a polynomial matrix. The results are packed if it is, and otherwise objects.

    >>> print(*ss2lmf(-1, 1, 2), sep=" | ")
    2 | 1 + s
    """
    return _fraction(*_read_state_space(a, b, c, *rest[:1]), True, read_tolerance(rest[1:], tol))


@macro("toolbox")
def ss2rmf(a: Any, b: Any, c: Any, *rest: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = ss2rmf(a, b, c[, d[, tol]])``: a coprime N·D⁻¹, D column reduced; see `ss2lmf`.

    >>> print(*ss2rmf(-1, 1, 2, s), sep=" | ")
    2 + s + s^2 | 1 + s
    """
    return _fraction(*_read_state_space(a, b, c, *rest[:1]), False, read_tolerance(rest[1:], tol))


@macro("toolbox")
def dss2lmf(a: Any, b: Any, c: Any, *rest: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = dss2lmf(a, b, c, d, e[, tol])``: a coprime D⁻¹N = c(ve − a)⁻¹b + d.

    >>> print(*dss2lmf(-4, 1, 2, 0, 2), sep=" | ")
    1 | 2 + s
    """
    return _fraction(*_read_descriptor(a, b, c, *rest[:2]), True, read_tolerance(rest[2:], tol))


@macro("toolbox")
def dss2rmf(a: Any, b: Any, c: Any, *rest: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[N, D] = dss2rmf(a, b, c, d, e[, tol])``: a coprime N·D⁻¹ = c(ve − a)⁻¹b + d.

    >>> print(*dss2rmf(*rmf2dss(s**2, s + 1)), sep=" | ")
    s^2 | 1 + s
    """
    return _fraction(*_read_descriptor(a, b, c, *rest[:2]), False, read_tolerance(rest[2:], tol))


@macro("toolbox")
def dss2ss(A: Any, B: Any, C: Any, D: Any = (), E: Any = (), *, nargout: int = 4) -> Any:
    """``[a, b, c, d] = dss2ss(A, B, C, D, E)``: the same system with E = I and a polynomial d.

    >>> print(dss2ss(np.eye(2), [[0], [1]], [1, 0], 0, [[0, 1], [0, 0]])[3])
    -s
    """
    return _state_space(*_read_descriptor(A, B, C, D, E))


@macro("toolbox")
def ss2dss(A: Any, B: Any, C: Any, D: Any = (), *, nargout: int = 5) -> Any:
    """``[a, b, c, d, e] = ss2dss(A, B, C, D)``: the same system, with states for a polynomial D.

    >>> dss(*ss2dss(-1, 1, 2, s)) == 2 / (s + 1) + s
    True
    """
    return tuple(_read_state_space(A, B, C, D)[1].descriptor())


def _realize(N: Any, D: Any, left: bool, rtol: float | None) -> tuple[Form, Explicit]:
    form, F = read_fraction(N, D, left=left)
    require_nonsingular(F.den, "D", rtol=rtol)
    F = transposed(F) if left else F
    G = controller_form(mirrored(F) if form.variable.delay else F, rtol=rtol)
    return form, G.transposed() if left else G


def _fraction(form: Form, G: Explicit, left: bool, rtol: float | None) -> tuple[Any, ...]:
    F = coprime_right_fraction(G.transposed() if left else G, rtol=rtol)
    F = mirrored(F) if form.variable.delay else F
    return replace(form, objects=True).polynomials(*F, by_rows=left)


def _state_space(form: Form, G: Explicit) -> tuple[Any, ...]:
    forward = replace(form, variable=form.variable.forward)
    return G.A, G.B, G.C, G.D[0] if len(G.D) == 1 else forward.polynomial(G.D)


def _read_descriptor(*matrices: Any) -> tuple[Form, Explicit]:
    named = dict(zip("ABCDE", matrices, strict=False))
    G = checked_system(*(read_constant(M, name) for name, M in named.items()))
    return read_polynomials(**named)[0], explicit_form(G)


def _read_state_space(A: Any, B: Any, C: Any, D: Any = ()) -> tuple[Form, Explicit]:
    form, [*_, direct] = read_polynomials(A=A, B=B, C=C, D=D)
    if len(direct) > 1 and form.objects and form.variable.delay:
        raise ValueError(f"a polynomial D must be in s or z, not in {form.variable.symbol}")
    G = _read_descriptor(A, B, C, direct[0])[1]
    return form, G._replace(D=direct * np.ones(G.D.shape)) if len(direct) > 1 else G
