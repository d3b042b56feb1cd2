"""The inverse of a rational matrix through the inverse of a state-space realization.

Algorithm 2.3 and section 3 of Lin, Yang and Hsieh, An algorithm for inverting rational matrices,
Systems & Control Letters 27, 1996.
"""

from functools import reduce

import numpy as np
from numpy.polynomial.polynomial import polyfromroots

from polytbx.core.descriptor.algebra import add, constant
from polytbx.core.descriptor.decisions import perturbed_system
from polytbx.core.descriptor.realization import realize
from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import convolve, derivative, evaluate, multiply_entries
from polytbx.core.polynomial.balancing import balance, scaled
from polytbx.core.polynomial.circles import Estimate
from polytbx.core.polynomial.fractions import require_nonsingular
from polytbx.core.polynomial.layout import (
    align,
    column_degrees,
    hstack,
    identity,
    leading_columns,
    sylvester,
    transpose,
    trim,
    vstack,
)
from polytbx.core.polynomial.magnitudes import envelope
from polytbx.core.polynomial.reduction import column_reduce, is_column_reduced
from polytbx.core.polynomial.roots import backward_errors, scalar_roots
from polytbx.core.rational.fractions import common_denominator
from polytbx.core.rational.inversion import cancel, check_inverse, over_monic
from polytbx.core.tolerance import CANCELLATION, EPS, drop_noise, numerical_rank, rounding_level
from polytbx.core.types import Array, MatrixFraction, Poly, Rational, System

_RADII = 2.0 ** np.linspace(-1, 1, 9)
"""The circles, in balanced units, on which the roots of the α and β polynomials may lie."""


def invert_by_realization(
    G: Rational, *, diagonal: bool = False, rtol: float | None = None
) -> MatrixFraction:
    """``G⁻¹ = num / den``, with the monic least denominator as a 1-by-1 matrix.

    The columns of ``G = N / d`` are multiplied by polynomials α, or divided by polynomials β, so
    that the product Q is proper and invertible at infinity. A minimal realization of Q gives one
    of its inverse, from whose transfer matrix α and β are removed again.

    Parameters
    ----------
    diagonal : bool
        Realize Q from its partial fractions. This needs d to have simple roots.
    """
    if G.num.shape[1:] == (0, 0):
        return MatrixFraction(G.num, identity(1))
    N, d = common_denominator(G, rtol=rtol)
    require_nonsingular(N, "the matrix", rtol=rtol)
    n = N.shape[1]
    both = vstack([hstack([N, np.zeros((1, n, 1))]), hstack([np.zeros((1, 1, n)), d])])
    both, rows, columns, time = balance(both)
    N, d = trim(both[:, :n, :n]), trim(both[:, n, n])
    by_rows = not is_column_reduced(N, rtol=rtol) and is_column_reduced(transpose(N), rtol=rtol)
    W, v = _invert(transpose(N) if by_rows else N, d, diagonal, rtol)
    W = transpose(W) if by_rows else W
    check_inverse(MatrixFraction(N, d[:, None, None] * np.eye(n)), MatrixFraction(W, v), rtol)
    lead = time * (len(v) - 1)
    W = scaled(W, columns[:n] + lead, rows[:n] - rows[n] - columns[n], -time)
    return MatrixFraction(W, scaled(v, lead, 0, -time))


def _invert(N: Poly, d: Poly, diagonal: bool, rtol: float | None) -> MatrixFraction:
    N, U, n = column_reduce(N, rtol=rtol)
    relative = len(d) - 1 - column_degrees(N)
    factors = _fillers(N, d, np.abs(relative))
    alpha, beta = (
        np.where(used, factors, np.eye(len(factors), 1)) for used in (relative > 0, relative < 0)
    )
    num = multiply_entries(N, alpha[:, None])
    if diagonal:
        Q = _diagonal_realization(num, d, beta, rtol)
    else:
        Q = realize(
            Rational(num, multiply_entries(d[:, None, None], beta[:, None]) * np.ones((n, 1))),
            rtol=rtol,
        )
    # A second run, on data changed at rounding level, shows what in the first is noise.
    first, second = (_inverse_transfer(H, alpha, beta, U) for H in (Q, perturbed_system(Q)))
    noise = np.abs(first - second)
    found = Estimate(drop_noise(first, noise), noise * EPS / rounding_level(len(Q.A)))
    return over_monic(cancel(found, iter(()), rtol), n)


def _fillers(N: Poly, d: Poly, degrees: Array) -> Poly:
    """Binomials of these degrees, with roots far from the poles, the zeros and each other."""
    fillers = np.eye(degrees.max() + 1, 1) * np.ones(len(degrees))
    avoided = [N, d[:, None, None]]
    for k in np.unique(degrees[degrees > 0]):
        choices = np.concatenate([_RADII**k, -(_RADII**k)])
        points = (choices + 0j)[:, None] ** (1 / k) * np.exp(2j * np.pi * np.arange(k) / k)
        clearance = np.prod([backward_errors(P, points.ravel()) for P in avoided], axis=0)
        best = choices[clearance.reshape(points.shape).min(axis=1).argmax()]
        fillers[0, degrees == k], fillers[k, degrees == k] = -best, 1
        avoided.append(fillers[:, None, [np.argmax(degrees == k)]])
    return fillers


def _diagonal_realization(num: Poly, d: Poly, beta: Poly, rtol: float | None) -> System:
    """Gilbert's realization of ``num diag(1/β) / d``, with real blocks for complex pairs."""
    real = not np.iscomplexobj(num) and not np.iscomplexobj(d)
    dens = convolve(d[:, None], beta)
    parts = [constant(leading_columns(num) / d[-1])]
    groups = [(d, np.ones(beta.shape[1], bool))]
    groups += [(trim(b), (b == beta.T).all(axis=1)) for b in np.unique(beta.T, axis=0)]
    for p, columns in groups:
        for pole, doubt in zip(*_simple_roots(p), strict=True):
            if real and pole.imag < 0:
                continue
            at = pole if pole.imag or not real else pole.real
            U, values, Vh = np.linalg.svd(evaluate(num, at) * columns)
            slopes = evaluate(np.abs(derivative(num)), abs(at))
            scale = np.linalg.norm((evaluate(np.abs(num), abs(at)) + doubt * slopes) * columns)
            k = numerical_rank(values, len(num) * len(values), scale=float(scale), rtol=rtol)
            gains = columns / np.where(columns, evaluate(derivative(dens), at), 1)
            A, B, C = at * np.eye(k), Vh[:k] * gains, U[:, :k] * values[:k]
            even = np.sqrt(values[:k] / np.linalg.norm(B, axis=1))
            B, C = even[:, None] * B, C / even
            if real and pole.imag:
                A = np.block([[A.real, -A.imag], [A.imag, A.real]])
                B, C = np.vstack([B.real, B.imag]), 2 * np.hstack([C.real, -C.imag])
            parts.append(System(A, B, C, 0 * parts[0].D, np.eye(len(A))))
    return reduce(add, parts)


def _simple_roots(p: Poly) -> tuple[Array, Array]:
    """The roots, and how far each moves per unit of relative change in p."""
    found = scalar_roots(p)
    slopes, sizes = np.abs(evaluate(derivative(p), found)), evaluate(np.abs(p), np.abs(found))
    gaps = np.abs(found[:, None] - found) + np.diag(np.full(len(found), np.inf))
    if (
        not (slopes > 0).all()
        or (slopes * gaps.min(axis=1, initial=np.inf) <= CANCELLATION * sizes).any()
    ):
        raise SingularError("the diagonal realization needs simple poles, but some are repeated")
    return found, sizes / slopes


def _inverse_transfer(Q: System, alpha: Poly, beta: Poly, U: Poly) -> Poly:
    """Steps 3 and 4, and the factor U: the denominator in column 0, and then the numerators."""
    gain = np.linalg.inv(Q.D)
    A, B, C = Q.A - Q.B @ gain @ Q.C, Q.B @ gain, -gain @ Q.C  # Lemma 2.1
    n, norm, v = len(gain), np.linalg.norm(A) or 1.0, _characteristic(A)
    W = v[:, None, None] * gain
    for i, j in np.ndindex(n, n):
        # det(sI − A + t b c) = det(sI − A) + t c adj(sI − A) b, with t b c as large as A
        if size := np.linalg.norm(B[:, j]) * np.linalg.norm(C[i]) / norm:
            W[:, i, j] += (_characteristic(A - np.outer(B[:, j], C[i]) / size) - v) * size
    alphas, yardstick = [trim(a) for a in alpha.T], envelope(v)[:, None]

    def without(P: Poly, factors: list[Poly]) -> Poly:
        divisor = reduce(convolve, factors, np.ones(1))[:, None, None]
        if len(divisor) == 1:
            return P
        S = sylvester(divisor, len(P) - len(divisor) + 1) / yardstick
        units = np.abs(S).max(axis=0)
        return np.asarray(np.linalg.lstsq(S / units, P / yardstick)[0] / units[:, None])

    rows = [without(W[:, i], [*alphas[:i], *alphas[i + 1 :], trim(beta[:, i])]) for i in range(n)]
    W = convolve(U, np.stack(align(rows), axis=1), np.matmul)
    return np.hstack(align([without(v[:, None], alphas), W.reshape(len(W), -1)]))


def _characteristic(A: Array) -> Poly:
    p = polyfromroots(np.linalg.eigvals(A))
    return np.asarray(p.astype(complex) if np.iscomplexobj(A) else p.real)
