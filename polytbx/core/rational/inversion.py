"""The inverse of a rational matrix over one least denominator, by evaluation and interpolation."""

from collections.abc import Iterator

import numpy as np

from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import convolve, multiply_entries
from polytbx.core.polynomial.balancing import balance, scaled
from polytbx.core.polynomial.circles import Estimate
from polytbx.core.polynomial.deflation import deflate
from polytbx.core.polynomial.determinant import minor_exponents, minors, settled
from polytbx.core.polynomial.gcd import common_divisor
from polytbx.core.polynomial.layout import entry_degrees, identity, lowest_powers, trim
from polytbx.core.polynomial.magnitudes import envelope
from polytbx.core.polynomial.multiplicities import surplus_factors
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.polynomial.residuals import check_product
from polytbx.core.rational.fractions import left_fraction
from polytbx.core.tolerance import CANCELLATION, EPS, fresh_points
from polytbx.core.types import Array, MatrixFraction, Poly, Rational

_MARGIN = 100
"""The factor by which a value must exceed a first-order bound to be surely not zero."""


def invert(G: Rational, *, rtol: float | None = None) -> MatrixFraction:
    """``G⁻¹ = num / den``, with the monic least denominator as a 1-by-1 matrix.

    For each entry over its own denominator, see `loops.inverse`.

    Raises
    ------
    SingularError
        If G is singular or not square; the message gives its rank.

    Notes
    -----
    With ``G = D⁻¹N``, the inverse is ``adj(N) D / det(N)``, each coefficient interpolated on the
    circle that suits it. Polynomials of high degree nearly always come close to a common factor.
    So one is proposed by the ranks of N and D at the zeros of N, which are far better conditioned,
    and cancelled only if the refined factors give back each coefficient.

    Examples
    --------
    >>> P = np.array([np.eye(2), np.eye(2)])  # (1 + s) I
    >>> W, v = invert(Rational(P, np.ones((1, 2, 2))))
    >>> W[0], v.ravel()
    (array([[1., 0.],
           [0., 1.]]), array([1., 1.]))
    """
    n = G.num.shape[1]
    polynomial = len(G.den) == 1
    given, D = (G.num / G.den, identity(n)) if polynomial else left_fraction(G, rtol=rtol)
    if n != given.shape[2]:
        require_nonsingular(given, "the matrix", rtol=rtol)
    N, rows, columns, time = balance(trim(given))
    found = minors(N, True, rtol=rtol)
    values, noise = settled(found, given, minor_exponents(rows, columns, True), time)
    if not values[:, 0].any():
        require_nonsingular(given, "the matrix", rtol=rtol)
        raise SingularError(f"the matrix has rank {n}, but is too nearly singular to invert")
    gains = rows
    if not polynomial:
        D, gains = _in_units_of(D, rows, time)
        entries = np.einsum("kii->ki", D)
        factors = np.hstack([np.eye(len(D), 1), np.tile(entries, n)])
        noise = convolve(noise + EPS * np.abs(values), np.abs(factors))
        values = multiply_entries(values, factors)
    polys = cancel(Estimate(values, noise), surplus_factors(N, D, rtol), rtol)
    W, v = over_monic(polys, n)
    check_product(N, W, convolve(D, v), "the inverse", rtol=rtol)
    lead = time * (len(v) - 1)
    return MatrixFraction(scaled(W, columns + lead, gains, -time), scaled(v, lead, 0, -time))


def cancel(found: Estimate, guesses: Iterator[Poly], rtol: float | None) -> Poly:
    """Divide the columns by their greatest common divisor, trying these `guesses` at it first."""
    polys = trim(found.coefficients)
    present = np.flatnonzero(polys.any(axis=0))
    if len(present) < 2:
        return polys
    level = max(rtol or 0, CANCELLATION)
    terms = np.maximum(np.abs(polys), found.noise[: len(polys)] / EPS * (polys != 0))
    if common := int(polys.any(axis=1).argmax()):
        polys, terms = polys[common:], terms[common:]
    if _surely_coprime(polys, terms, level):
        return polys
    lows, highs = lowest_powers(polys), entry_degrees(polys) + 1
    spans = [(slice(lows[k], highs[k]), k) for k in present]
    for guess in guesses:
        if len(guess) == 1:
            return polys
        if len(guess) > (highs - lows)[present].min():
            continue
        parts, sizes = [polys[span] for span in spans], [envelope(terms[span]) for span in spans]
        # Refining a good guess fits it to the errors of the polynomials, unless they have none.
        refined = deflate(parts, sizes, guess, level)
        exact = refined if refined and not refined.error else None
        if factors := exact or deflate(parts, sizes, guess, level, fixed=True) or refined:
            cofactors = np.zeros(polys.shape, np.result_type(*factors.cofactors))
            for k, cofactor in zip(present, factors.cofactors, strict=True):
                cofactors[lows[k] :, k][: len(cofactor)] = cofactor
            return trim(cofactors)
    return common_divisor(polys, rtol=level, terms=terms).cofactors


def over_monic(polys: Poly, n: int) -> MatrixFraction:
    """The n-by-n matrix in the later columns over the first column, made monic."""
    v = trim(polys[:, :1, None])
    W = trim(polys[:, 1:].reshape(len(polys), n, n)) / v[-1] + 0.0
    return MatrixFraction(W, np.concatenate([v[:-1] / v[-1] + 0.0, np.ones((1, 1, 1))]))


def _in_units_of(D: Poly, rows: Array, time: int) -> tuple[Poly, Array]:
    """A diagonal D in the units of N, times the powers of two that bring it near 1; and those."""
    D = scaled(D, 0, 0, time)
    sizes = np.frexp(np.abs(D).max(axis=(0, 1)))[1]
    return scaled(D, 0, -sizes), rows + sizes


def _surely_coprime(polys: Poly, terms: Poly, rtol: float) -> bool:
    """Whether a blend w of the later columns is clearly not zero at any non-zero root of the first.

    To first order, the root of v may be off by ``error(v) / |v′|``, and w by that times ``|w′|``.
    """
    v = trim(polys[(polys[:, 0] != 0).argmax() :, 0])
    if len(v) == 1:
        return True
    weights = fresh_points(polys.shape[1] - 1).real
    pair = np.stack([polys[:, 0], polys[:, 1:] @ weights], axis=1)
    sizes = np.stack([terms[:, 0], terms[:, 1:] @ np.abs(weights)], axis=1)
    with np.errstate(all="ignore"):  # an overflow proves nothing, and so answers no
        companion = np.eye(len(v) - 1, k=-1, dtype=v.dtype)
        companion[0] = -v[-2::-1] / v[-1]
        if not np.isfinite(companion[0]).all():
            return False
        zeros = np.linalg.eigvals(companion)
        zeros = zeros[zeros.imag >= 0] if np.isrealobj(pair) else zeros
        powers = np.vander(zeros, len(pair), increasing=True)
        (miss, w), errors = np.abs(powers @ pair).T, rtol * (np.abs(powers) @ sizes).T
        dv, dw = np.abs((powers[:, :-1] * np.arange(1, len(pair))) @ pair[1:]).T
        return bool((w * dv > _MARGIN * (dw * (miss + errors[0]) + dv * errors[1])).all())
