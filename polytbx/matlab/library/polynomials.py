"""Polynomials as rows of coefficients, in descending powers."""

import math
from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.errors import warn
from polytbx.core.types import Array
from polytbx.macros.convention import whole_number
from polytbx.matlab.library.values import (
    along,
    builtin,
    choice,
    flat,
    is_empty,
    is_vector,
    matrix,
    numeric,
    oriented,
    shape_of,
    vector,
)

__all__ = [
    "roots", "poly", "polyval", "polyvalm", "conv", "deconv", "polyder", "polyint", "polyfit",
    "compan", "residue", "filter",
]  # fmt: skip

REPEATED = 1e-3
"""MATLAB's ``residue`` takes poles within this relative distance for one repeated pole."""


def _stripped(p: Any) -> Array:
    """The coefficients without leading zeros; the zero polynomial keeps one."""
    p = np.trim_zeros(vector(p, "a polynomial"), "f")
    return p if len(p) else np.zeros(1)


@builtin
def roots(p: Any, *, nargout: int = 1) -> Any:
    """``roots(p)``: the roots, as a column."""
    p = vector(matrix(p, finite=True), "a polynomial")
    values = np.roots(p)
    at_origin = len(p) - len(np.trim_zeros(p, "b")) if p.any() else 0
    return np.roll(values, at_origin)[:, None]  # MATLAB lists these first


@builtin
def poly(A: Any, *, nargout: int = 1) -> Any:
    """``poly(r)``: the monic polynomial with roots r. ``poly(A)``: det(sI − A)."""
    A = matrix(A)
    if A.size and not is_vector(A):
        A = np.linalg.eigvals(matrix(A, square=True, finite=True))
    return np.atleast_1d(np.poly(A[np.isfinite(A)]))


@builtin
def polyval(p: Any, x: Any, *, nargout: int = 1) -> Any:
    """``polyval(p,x)``: the values at the entries of x."""
    p, x = vector(p, "a polynomial"), numeric(x)
    y = np.full(x.shape, p[0] if len(p) else 0.0)
    for coefficient in p[1:]:
        y = y * x + coefficient
    return y


@builtin
def polyvalm(p: Any, X: Any, *, nargout: int = 1) -> Any:
    """``polyvalm(p,X)``: the value at the square matrix X."""
    X = matrix(X, square=True)
    Y = np.zeros_like(X)
    for coefficient in vector(p, "a polynomial"):
        Y = X @ Y + coefficient * np.eye(len(X))
    return Y


@builtin
def conv(u: Any, v: Any, part: Any = "full", *, nargout: int = 1) -> Any:
    """``conv(u,v[,'same' or 'valid'])``: the convolution, or product of polynomials."""
    a, b = vector(u, "u"), vector(v, "v")
    c = np.convolve(a, b) if len(a) and len(b) else np.zeros(max(len(a), len(b)))
    if (part := choice(part, "full", "same", "valid")) == "full":
        return oriented(c, u if len(a) > len(b) else v)
    return oriented(c[len(b) // 2 :][: len(a)] if part == "same" else c[len(b) - 1 : len(a)], u)


@builtin
def deconv(u: Any, v: Any, *, nargout: int = 1) -> Any:
    """``[q,r] = deconv(u,v)``: long division, u = conv(v,q) + r."""
    quotient, remainder = _divided(vector(u, "u"), vector(v, "v"))
    return oriented(quotient, u) if len(quotient) else 0.0, oriented(remainder, u)


def _divided(u: Array, v: Array) -> tuple[Array, Array]:
    if not len(v) or v[0] == 0:
        raise ValueError("the first coefficient of the divisor must not be zero")
    rest = u.astype(np.result_type(u, v))
    quotient = np.zeros_like(rest[len(v) - 1 :])
    for k in range(len(quotient)):
        quotient[k] = rest[k] / v[0]
        rest[k : k + len(v)] -= quotient[k] * v
        rest[k] = 0
    return quotient, rest


@builtin
def polyder(a: Any, b: Any = 1, *, nargout: int = 1) -> Any:
    """``polyder(a[,b])``: the derivative of a·b. ``[q,d] = polyder(a,b)``: that of a/b."""
    a, b = _stripped(a), _stripped(b)
    first, second = (np.convolve(np.polyder(np.r_[0, f]), g) for f, g in ((a, b), (b, a)))
    if nargout == 2:
        return _stripped(first - second), np.convolve(b, b)
    return _stripped(first + second)


@builtin
def polyint(p: Any, constant: Any = 0, *, nargout: int = 1) -> Any:
    """``polyint(p[,k])``: the antiderivative whose constant term is k."""
    p = vector(p, "a polynomial")
    return np.r_[p / np.arange(len(p), 0, -1), numeric(constant).item()]


@builtin
def polyfit(x: Any, y: Any, n: Any, *, nargout: int = 1) -> Any:
    """``polyfit(x,y,n)``: the least-squares polynomial of degree n."""
    x, y = flat(matrix(x, finite=True)), flat(matrix(y, finite=True))
    if len(x) != len(y) or (degree := whole_number(n, "the degree")) < 0:
        raise ValueError("x and y need the same number of points, and the degree must be 0 or more")
    V = np.vander(x, degree + 1)
    norms = np.linalg.norm(V, axis=0)
    norms[norms == 0] = 1
    p, _, rank, _ = np.linalg.lstsq(V / norms, y)
    if rank <= degree:
        warn("The polynomial is not unique or is badly conditioned.")
    return p / norms


@builtin
def compan(p: Any, *, nargout: int = 1) -> Any:
    """``compan(p)``: the companion matrix, with −p(2:end)/p(1) as its first row."""
    p = vector(p, "a polynomial")
    if len(p) > 1 and not p[0]:
        raise ValueError("the leading coefficient must not be zero")
    return scipy.linalg.companion(p) if len(p) > 1 else np.zeros((0, 0))


@builtin
def residue(b: Any, a: Any, k: Any = None, *, nargout: int | None = None) -> Any:
    """``[r,p,k] = residue(b,a)``: partial fractions of b/a. ``[b,a] = residue(r,p,k)``: back."""
    if k is not None:
        return _recombined(vector(b, "r"), vector(a, "p"), vector(k, "k"))
    b, a = _stripped(b), _stripped(a)
    direct, remainder = _divided(b, a)
    poles = vector(roots(a))
    poles = poles[np.argsort(-np.abs(poles), kind="stable")]
    groups = _clusters(poles)
    poles = np.concatenate([poles[:0], *(np.full(len(g), poles[g].mean()) for g in groups)])
    residues = [_principal_part(remainder / a[0], poles, g) for g in _clusters(poles)]
    r = np.concatenate([poles[:0], *residues])
    if np.isrealobj(a) and np.isrealobj(b):
        r = np.where(poles.imag == 0, r.real, r)
    outputs = r[:, None], poles[:, None], direct[None]
    return tuple(M if M.size else np.zeros((0, 0)) for M in outputs)


def _clusters(poles: Array) -> list[Array]:
    """The indices of each repeated or single pole."""
    left, groups = np.arange(len(poles)), []
    while len(left):
        near = np.abs(poles[left] - poles[left[0]]) <= REPEATED * np.abs(poles[left[0]])
        near[0] = True
        groups.append(left[near])
        left = left[~near]
    return groups


def _principal_part(b: Array, poles: Array, group: Array) -> Array:
    """The residues of b/∏(s − poles) at one pole p, for the powers 1, 2, … of 1/(s − p).

    They are the Taylor coefficients, reversed, of b over the other factors.
    """
    p, count = poles[group[0]], len(group)
    series = np.array([np.polyval(np.polyder(b, n), p) / math.factorial(n) for n in range(count)])
    for other in np.delete(poles, group):
        series = np.convolve(series, -((other - p) ** -np.arange(1.0, count + 1)))[:count]
    return series[::-1]


def _recombined(r: Array, p: Array, k: Array) -> tuple[Array, Array]:
    if len(r) != len(p):
        raise ValueError(f"there are {len(r)} residues for {len(p)} poles")
    a = np.atleast_1d(np.poly(p))
    b = np.convolve(k, a) if len(k) else np.zeros(max(len(p), 1))
    for group in _clusters(p):
        for power, index in enumerate(group, 1):
            b = np.polyadd(b, r[index] * np.atleast_1d(np.poly(np.delete(p, group[:power]))))
    return np.real_if_close(b / (scale := np.abs(b).max() or 1)) * scale, a


@builtin
def filter(b: Any, a: Any, x: Any, state: Any = None, dim: Any = None, *, nargout: int = 1) -> Any:
    """``[y,zf] = filter(b,a,x[,zi[,dim]])``: the difference equation a(z⁻¹)y = b(z⁻¹)x."""
    from scipy.signal import lfilter

    b, a = vector(b, "b"), vector(a, "a")
    if not len(a) or not len(b) or a[0] == 0:
        raise ValueError("b must not be empty, and a(1) must not be zero")
    x, axis = along(numeric(x), dim)
    x = np.moveaxis(x, axis, 0)
    initial = np.zeros((max(len(a), len(b)) - 1, *x.shape[1:]))
    if not is_empty(state):
        given = vector(state) if 1 in shape_of(state) and len(initial) > 1 else numeric(state)
        if len(given) != len(initial):
            raise ValueError(f"zi must have {len(initial)} entries for each column of x")
        initial = (initial.T + given.T).T
    y, final = lfilter(b, a, x, 0, initial) if x.size else (x, initial)
    return np.moveaxis(y, 0, axis), final
