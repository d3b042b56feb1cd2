"""Determinants and adjugates by evaluation and interpolation, accurate in each coefficient."""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from polytbx.core.polynomial.arithmetic import multiply
from polytbx.core.polynomial.balancing import at_radius, balance, scaled, spread
from polytbx.core.polynomial.circles import Estimate, interpolate
from polytbx.core.polynomial.integers import integer_minors
from polytbx.core.polynomial.layout import align, column_degrees, degree, pad, row_degrees, trim
from polytbx.core.polynomial.magnitudes import envelope
from polytbx.core.sizes import require_square
from polytbx.core.tolerance import (
    EPS,
    check_degree,
    check_residual,
    data_error,
    drop_noise,
)
from polytbx.core.types import Array, Poly

_DOUBTFUL = 1e-11
"""Exact data whose determinant has more noise than this are worth exact arithmetic."""

_SMALL = 16
"""Up to this size, the determinant of an equilibrated matrix cannot overflow."""

_SINGULAR = 2.0**-800
"""An equilibrated matrix with a smaller determinant may have an inverse that overflows."""


class Adjugate(NamedTuple):
    """``matrix P = P matrix = determinant I``, with the determinant as a vector."""

    matrix: Poly
    determinant: Poly


def determinant(P: Poly, *, rtol: float | None = None) -> Poly:
    """The determinant of a square P, as a vector of coefficients.

    A coefficient is zero if relative changes of `rtol` in P could account for it: see `data_error`
    for the default. Integer data give exact integers, as long as the errors stay well below 1.

    Notes
    -----
    FFT, LU factorization at each point and inverse FFT [1]_, on the radii that `circles` chooses.

    References
    ----------
    .. [1] Hromčík and Šebek, New algorithm for polynomial matrix determinant based on FFT,
       European Control Conference, 1999.

    Examples
    --------
    >>> determinant(np.array([[[1.0, 1], [1, 0]], [[0, 1], [-1, 2]]]))  # [1, 1+s; 1−s, 2s]
    array([-1.,  2.,  1.])
    """
    return trim(_in_given_units(P, False, rtol)[:, 0])


def adjugate(P: Poly, *, rtol: float | None = None) -> Adjugate:
    """The adjugate and the determinant of a square P, which may be singular; see `determinant`."""
    found = _in_given_units(P, True, rtol)
    return Adjugate(trim(found[:, 1:].reshape(len(found), *P.shape[1:])), trim(found[:, 0]))


def adjugate_by_cofactors(P: Poly, *, rtol: float | None = None) -> Adjugate:
    """`adjugate` by its definition: one determinant for each entry."""
    whole, n = determinant(P, rtol=rtol), P.shape[1]
    cofactors = [
        (-1) ** (i + j) * determinant(np.delete(np.delete(P, j, 1), i, 2), rtol=rtol) + 0.0
        for i, j in np.ndindex(n, n)
    ]
    return Adjugate(np.stack(align(cofactors), axis=1).reshape(-1, n, n) if n else P, whole)


def determinant_degree(P: Poly, *, rtol: float | None = None) -> int:
    """The degree of the determinant, −1 if it is zero; its size does not matter."""
    return degree(minors(balance(trim(P)).matrix, False, rtol=rtol).coefficients)


def largest_minor_degree(P: Poly, order: int, *, rtol: float | None = None) -> int:
    """The highest degree among the minors of this order: that of one blend of them all."""
    P, rng = balance(trim(P)).matrix, np.random.default_rng(0)
    left, right = (
        np.eye(order) if size == order else rng.integers(-1024, 1025, (order, size))
        for size in P.shape[1:]
    )
    return determinant_degree(multiply(multiply(left[None], P), right.T[None]), rtol=rtol)


def minors(P: Poly, cofactors: bool, *, rtol: float | None = None) -> Estimate:
    """The determinant of a balanced P in column 0, and with `cofactors` its adjugate after it."""
    n = P.shape[1]
    rows, columns = np.maximum(row_degrees(P), 0), np.maximum(column_degrees(P), 0)
    degrees = np.array([min(rows.sum(), columns.sum())])
    if cofactors:
        lower = np.minimum(rows.sum() - rows, columns.sum() - columns[:, None])
        degrees = np.append(degrees, lower)
    check_degree(degrees.max())
    if n < 2:
        entry = P[:, 0] if n else np.ones((1, 1))
        both = np.hstack([entry, np.eye(len(entry), len(degrees) - 1)])
        return Estimate(both, EPS * np.abs(both))
    reach = round(spread(P)) + 32.0  # cancellation puts roots beyond the range of the data
    sample = partial(_sample, P, cofactors)
    values, noise = interpolate(sample, degrees, not np.iscomplexobj(P), reach)
    error = data_error(P, rtol)
    level = max(error, 16 * EPS)  # the noise is an estimate, and not a bound
    found = Estimate(drop_noise(values, level / EPS * noise), noise)
    # The rounding errors are ours if the data have none, and then they can be avoided.
    doubtful = error < EPS and (not found.coefficients[-1, 0] or _error(found) > _DOUBTFUL)
    exact = integer_minors(P, len(values), cofactors) if doubtful and np.isrealobj(P) else None
    return found if exact is None else Estimate(exact, EPS * np.abs(exact))


def settled(found: Estimate, P: Poly, exponents: Array, time: int) -> Estimate:
    """The `minors` of the balanced P made exact where they can be, and a warning if they are poor.

    If P holds integers, so do its minors once `exponents` and `time` have scaled them back.
    """
    values, noise = found
    if (np.round(P) == P).all():
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
            unit = np.exp2(time * np.arange(len(values))[:, None] - exponents)
            rounded = np.round(values / unit) * unit
        exact = (noise < unit / 64) & np.isfinite(rounded)
        values, noise = np.where(exact, rounded, values) + 0.0, np.where(exact, 0, noise)
    check_residual(_error(found := Estimate(values, noise)), "the determinant")
    return found


def _error(found: Estimate) -> float:
    """A bound on the noise in the determinant, beside its Newton polygon."""
    kept = found.coefficients[:, 0] != 0
    values, noise = found.coefficients[:, 0], found.noise[kept, 0]
    if (noise <= _DOUBTFUL * np.abs(values[kept])).all():
        return _DOUBTFUL  # no finer bound would change a decision
    return float((noise / envelope(values)[kept]).max())


def minor_exponents(rows: Array, columns: Array, cofactors: bool) -> Array:
    """The powers of two that take the `minors` of a scaled matrix back to the matrix's own."""
    relative = (columns[:, None] + rows).ravel() if cofactors else rows[:0]
    return np.asarray(np.concatenate([[0], relative]) - (rows + columns).sum())


def _in_given_units(P: Poly, cofactors: bool, rtol: float | None) -> Poly:
    require_square(P, "the matrix")
    balanced, rows, columns, time = balance(trim(P))
    exponents = minor_exponents(rows, columns, cofactors)
    found = settled(minors(balanced, cofactors, rtol=rtol), P, exponents, time).coefficients
    return scaled(found[:, None], 0, exponents, -time)[:, 0]


def _sample(P: Poly, cofactors: bool, exponent: float, count: int) -> tuple[Array, Array]:
    """The `minors` on one circle."""
    local, rows, columns = at_radius(P, exponent)
    sizes = np.abs(local).max(axis=0)
    if len(sizes) > _SMALL:  # rows of norm 1 keep the determinant in range, by Hadamard's bound
        shrink = np.frexp(np.linalg.norm(local, axis=(0, 2)) / 2**0.5)[1]
        factors = np.exp2(-shrink)[:, None]
        local, sizes, rows = local * factors, sizes * factors, rows - shrink
    if len(local) > count:
        local = pad(local, -(-len(local) // count) * count).reshape(-1, count, *sizes.shape).sum(0)
    values = (np.fft.fft if np.iscomplexobj(P) else np.fft.rfft)(local, count, axis=0)
    # An error that is the same at every point would pass for a coefficient, and not for noise.
    jitter = _jitter(values.size.bit_length())[: values.size].reshape(values.shape)
    values += jitter * sizes
    determinants = np.linalg.det(values)
    found = determinants[:, None]
    if cofactors:
        # det · inverse is accurate however ill-conditioned the matrix (Stewart, 1998).
        for boost in (1, 4, 16):
            if not (singular := np.abs(determinants) < _SINGULAR).any():
                break
            values[singular] += boost * jitter[singular]
            determinants[singular] = np.linalg.det(values[singular])
        values[determinants == 0] = np.eye(len(sizes))
        found = np.hstack([found, found * np.linalg.inv(values).reshape(len(values), -1)])
    return found, minor_exponents(rows, columns, cofactors)


@lru_cache(maxsize=8)
def _jitter(bits: int) -> Array:
    """``2**bits`` complex numbers of the size of a rounding error, the same in every run."""
    return np.asarray(np.random.default_rng(0).uniform(-0.75, 0.75, 2 << bits) * EPS).view(complex)
