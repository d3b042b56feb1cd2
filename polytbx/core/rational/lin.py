"""The inverse of a rational matrix through the inverse of a state-space realization.

Algorithm 2.3 and section 3 of Lin, Yang and Hsieh, An algorithm for inverting rational matrices,
Systems & Control Letters 27, 1996.
"""

from functools import reduce

import numpy as np

from polytbx.core.descriptor import algebra as descriptor
from polytbx.core.descriptor.conversion.realization import realize
from polytbx.core.descriptor.pencils.decisions import perturbed_system
from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import convolve, evaluate, multiply_entries
from polytbx.core.polynomial.balancing import balance, scaled
from polytbx.core.polynomial.circles import Estimate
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
from polytbx.core.polynomial.multiplicities import surplus_factors
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.polynomial.reduction import column_reduce, is_column_reduced
from polytbx.core.polynomial.residuals import check_product
from polytbx.core.polynomial.roots import backward_errors, from_roots, scalar_roots
from polytbx.core.rational import arithmetic as rational
from polytbx.core.rational.fractions import common_denominator
from polytbx.core.rational.gilbert import Residue, realize_residue, residues
from polytbx.core.rational.inversion import cancel, over_monic
from polytbx.core.tolerance import EPS, PILED_UP, drop_noise, rounding_level
from polytbx.core.types import Array, MatrixFraction, Poly, Rational, System

_CONSTANTS = 2.0 ** np.linspace(-2, 2, 17)
"""The α and β polynomials are ``s**k ± c``. In balanced units, a c near 1 costs fewest digits."""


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
    G = rational.lowest_terms(G, rtol=rtol)
    N, d = common_denominator(G, rtol=rtol)
    require_nonsingular(N, "the matrix", rtol=rtol)
    n = N.shape[1]
    both = vstack([hstack([N, np.zeros((1, n, 1))]), hstack([np.zeros((1, 1, n)), d])])
    both, rows, columns, time = balance(both)
    N, d = trim(both[:, :n, :n]), trim(both[:, n, n])
    rows, columns = rows[:n] - rows[n], columns[:n] - columns[n]
    G = Rational(scaled(G.num, rows, columns, time), scaled(G.den, 0, 0, time))
    if not is_column_reduced(N, rtol=rtol) and is_column_reduced(transpose(N), rtol=rtol):
        W, v = _invert(rational.transpose(G), transpose(N), d, diagonal, rtol)
        W = transpose(W)
    else:
        W, v = _invert(G, N, d, diagonal, rtol)
    check_product(N, W, convolve(d[:, None, None], v) * np.eye(n), "the inverse", rtol=rtol)
    lead = time * (len(v) - 1)
    return MatrixFraction(scaled(W, columns + lead, rows, -time), scaled(v, lead, 0, -time))


def _invert(G: Rational, N: Poly, d: Poly, diagonal: bool, rtol: float | None) -> MatrixFraction:
    """The five steps, for ``G = N / d``."""
    N, U, n = column_reduce(N, rtol=rtol)
    relative = len(d) - 1 - column_degrees(N)
    fillers = _fillers(N, d, np.abs(relative))
    one = np.eye(len(fillers), 1)
    alpha, beta = np.where(relative > 0, fillers, one), np.where(relative < 0, fillers, one)
    if diagonal:
        factor = multiply_entries(U, alpha[:, None])
        Q = _diagonal_realization(G, factor, beta, leading_columns(N) / d[-1], rtol)
    else:
        dens = multiply_entries(d[:, None, None] * np.ones((n, 1)), beta[:, None])
        Q = realize(Rational(multiply_entries(N, alpha[:, None]), dens), rtol=rtol)
    inverse = _inverse_lemma(Q)
    polys, rounding = _transfer(inverse, alpha, beta, U)
    # A second run, on data changed at rounding level, shows what in the first is noise.
    echo, _ = _transfer(_inverse_lemma(perturbed_system(Q)), alpha, beta, U)
    noise = np.abs(polys - echo) + rounding
    found = Estimate(drop_noise(polys, noise), noise * EPS / rounding_level(len(Q.A)))
    if not found.coefficients[:, 0].any():
        raise SingularError("the realization has lost every digit: use the default method")
    # Step 5: what the characteristic polynomial has beyond the minimal one is a common factor.
    zeros: Array = np.linalg.eigvals(inverse.A)
    at_origin = np.zeros((found.coefficients[:, 0] != 0).argmax())
    for removed in np.concatenate([at_origin, *map(scalar_roots, alpha.T)]):
        zeros = np.delete(zeros, np.abs(zeros - removed).argmin())
    pencil = np.stack([-inverse.A, inverse.E])
    levels = max(rtol or 0, PILED_UP), rtol
    guesses = (g for tol in levels for g in surplus_factors(pencil, identity(len(Q.A)), tol, zeros))
    return over_monic(cancel(found, guesses, rtol), n)


def _fillers(N: Poly, d: Poly, degrees: Array) -> Poly:
    """Binomials of these degrees, with roots far from the poles, the zeros and each other."""
    fillers = np.eye(degrees.max() + 1, 1) * np.ones(len(degrees))
    avoided = [N, d[:, None, None]]
    for k in np.unique(degrees[degrees > 0]):
        choices = np.concatenate([_CONSTANTS, -_CONSTANTS])
        points = (choices + 0j)[:, None] ** (1 / k) * np.exp(2j * np.pi * np.arange(k) / k)
        clearance = np.prod([backward_errors(P, points.ravel()) for P in avoided], axis=0)
        best = choices[clearance.reshape(points.shape).min(axis=1).argmax()]
        fillers[0, degrees == k], fillers[k, degrees == k] = -best, 1
        avoided.append(fillers[:, None, [np.argmax(degrees == k)]])
    return fillers


def _diagonal_realization(
    G: Rational, factor: Poly, beta: Poly, direct: Array, rtol: float | None
) -> System:
    """``G factor diag(1/β)``, whose value at infinity is `direct`, from its partial fractions."""
    terms = []
    for pole, matrix, sensitivity in residues(G):
        right = evaluate(factor, pole) / evaluate(beta, pole)
        terms.append(Residue(pole, matrix @ right, sensitivity @ np.abs(right)))
    for pole, matrix, _ in residues(Rational(np.ones((1, 1, len(direct))), beta[:, None])):
        left, right = rational.evaluate(G, pole), evaluate(factor, pole) * matrix
        terms.append(Residue(pole, left @ right, np.abs(left) @ np.abs(right)))
    real = not any(map(np.iscomplexobj, G))
    parts = [realize_residue(term, real, rtol) for term in terms if not real or term.pole.imag >= 0]
    return reduce(descriptor.add, parts, descriptor.constant(direct))


def _inverse_lemma(Q: System) -> System:
    """Lemma 2.1: a minimal realization of the inverse."""
    gain = np.linalg.inv(Q.D)
    return System(Q.A - Q.B @ gain @ Q.C, Q.B @ gain, -gain @ Q.C, gain, Q.E)


def _transfer(G: System, alpha: Poly, beta: Poly, U: Poly) -> Estimate:
    """Steps 3 and 4, and the factor U: the denominator in column 0, and then the numerators."""
    A, B, C, D, _ = G
    n, norm = len(D), np.linalg.norm(A) or 1.0
    v, v_noise = _characteristic(A)
    W, noise = v[:, None, None] * D, v_noise[:, None, None] * np.abs(D).max() * np.ones((n, n))
    for i, j in np.ndindex(n, n):
        # det(sI − A + t b c) = det(sI − A) + t c adj(sI − A) b, with t b c as large as A
        if size := np.linalg.norm(B[:, j]) * np.linalg.norm(C[i]) / norm:
            moved, moved_noise = _characteristic(A - np.outer(B[:, j], C[i]) / size)
            W[:, i, j] += (moved - v) * size
            noise[:, i, j] += (moved_noise + v_noise) * size
    alphas = [trim(a) for a in alpha.T]
    rows = [
        _without(W[:, i], noise[:, i], [*alphas[:i], *alphas[i + 1 :], trim(beta[:, i])])
        for i in range(n)
    ]
    parts = zip(_without(v[:, None], v_noise[:, None], alphas), (U, np.abs(U)), *rows, strict=True)
    return Estimate(*(_side_by_side(den, factor, nums) for den, factor, *nums in parts))


def _side_by_side(v: Poly, U: Poly, rows: list[Poly]) -> Poly:
    W = convolve(U, np.stack(align(rows), axis=1), np.matmul)
    return np.hstack(align([v, W.reshape(len(W), -1)]))


def _without(polys: Poly, noise: Array, factors: list[Poly]) -> Estimate:
    """The columns over a product that divides them, by least squares weighted for their noise."""
    divisor = reduce(convolve, factors, np.ones(1))[:, None, None]
    if len(divisor) == 1:
        return Estimate(polys, noise)
    weights = 1 / envelope(noise.max(axis=1))
    S = weights[:, None] * sylvester(divisor, len(polys) - len(divisor) + 1)
    units = np.abs(S).max(axis=0)
    solver = np.linalg.pinv(S / units) * weights / units[:, None]
    return Estimate(solver @ polys, np.abs(solver) @ noise)


def _characteristic(A: Array) -> Estimate:
    """``det(sI − A)``, and its error if the eigenvalues are well conditioned."""
    p = from_roots(np.linalg.eigvals(A), rtol=0)
    sizes = envelope(p)
    noise = rounding_level(len(A)) * sizes + EPS * np.linalg.norm(A) * np.append(sizes[1:], 0)
    return Estimate(p.astype(complex) if np.iscomplexobj(A) else p.real, noise)
