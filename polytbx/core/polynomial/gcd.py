"""Greatest common divisors and least common multiples of scalar polynomials, in floating point."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyfromroots

from polytbx.core.polynomial.arithmetic import companion_roots, evaluate, multiply_entries, rescale
from polytbx.core.polynomial.coprimality import surely_coprime
from polytbx.core.polynomial.deflation import Factors, deflate
from polytbx.core.polynomial.integers import REPRESENTABLE, TYPED, is_whole, whole_factors
from polytbx.core.polynomial.layout import align, entry_degrees, lowest_powers, sylvester, trim
from polytbx.core.polynomial.magnitudes import envelope
from polytbx.core.tolerance import CANCELLATION, drop_noise, fresh_points, numerical_rank
from polytbx.core.types import Array, Poly

_LEAST_ERROR = 1e-15
"""Singular values and roots have this much error of their own, even where the data have none."""


class Divisor(NamedTuple):
    """``polys[:, k] = divisor * cofactors[:, k]``."""

    divisor: Poly
    cofactors: Poly


class Multiple(NamedTuple):
    """``multiple = polys[:, k] * cofactors[:, k]``."""

    multiple: Poly
    cofactors: Poly


class Split(NamedTuple):
    """A least common multiple ``shared * private``, and the cofactors as in `Multiple`.

    Every root that two of the polynomials have in common is a root of `shared` alone.
    """

    shared: Poly
    private: Poly
    cofactors: Poly


def common_divisor(polys: Poly, *, rtol: float | None = None, terms: Poly | None = None) -> Divisor:
    """The monic greatest common divisor of the columns of `polys`; zero if they all are.

    Parameters
    ----------
    polys : ndarray, shape (degree + 1, k)
    rtol : float, optional
        A factor is common if changing each coefficient by this fraction makes it so. The default
        is the level at which sums cancel, 1e-13. Zero says that the data are exact.
    terms : ndarray, optional
        For polynomials that were computed as sums: the sizes of the terms, in the shape of
        `polys`. The changes are then relative to these.

    Notes
    -----
    Small singular values of the Sylvester matrix [1]_, and roots that nearly agree, only propose
    divisors, from the highest degree down. The first is taken that `deflate` can refine until the
    factors give back each coefficient. Whole numbers leave nothing to decide or refine, and go to
    `whole_factors`.

    References
    ----------
    .. [1] Corless, Gianni, Trager and Watt, The singular value decomposition for polynomial
       systems, ISSAC 1995.

    Examples
    --------
    >>> common_divisor(np.array([[1.0, 2, 1], [-1, 0, 1]]).T).divisor
    array([1., 1.])
    """
    rtol = CANCELLATION if rtol is None else rtol
    if not np.count_nonzero(polys):
        return Divisor(np.zeros(1), np.ones((1, polys.shape[1])))
    if _is_exact(polys, rtol, terms):
        return Divisor(*whole_factors(polys))
    degrees = entry_degrees(polys)
    present = np.flatnonzero(degrees >= 0)
    sizes = np.abs(polys) if terms is None else np.maximum(np.abs(polys), terms[: len(polys)])
    zeros = lowest_powers(polys)  # roots at 0 are exact, and set aside
    spans = [(slice(zeros[k], degrees[k] + 1), k) for k in present]
    found = _divisor([polys[span] for span in spans], [sizes[span] for span in spans], rtol)
    common = zeros[present].min()
    cofactors = np.zeros(polys.shape, np.result_type(found.divisor, *found.cofactors))
    for k, cofactor in zip(present, found.cofactors, strict=True):
        cofactors[zeros[k] - common :, k][: len(cofactor)] = cofactor
    return Divisor(np.concatenate([np.zeros(common), found.divisor]), trim(cofactors))


def common_multiple(polys: Poly, *, rtol: float | None = None) -> Multiple:
    """The monic least common multiple of the columns of `polys`; zero if one of them is.

    Examples
    --------
    >>> common_multiple(np.array([[1.0, 2, 1], [-1, 0, 1]]).T).multiple
    array([-1., -1.,  1.,  1.])
    """
    if not polys.any(axis=0).all():
        return Multiple(np.zeros(1), np.where(polys.any(axis=0), 0.0, 1.0)[None])
    shared, private, cofactors = split_multiple(polys, rtol=rtol)
    return Multiple(multiply_entries(shared, private), cofactors)


def split_multiple(polys: Poly, *, rtol: float | None = None) -> Split:
    """The least common multiple of non-zero polynomials, with its shared roots kept apart.

    The multiple is held as a list of factors, one from each polynomial, so every gcd is between
    two of the given polynomials or their parts: never with a long, ill-conditioned product.
    """
    count = polys.shape[1]
    given = [trim(p) for p in polys.T]
    later, earlier = np.tril_indices(count, -1)
    suspect = ~surely_coprime(polys[:, later], polys[:, earlier], rtol or CANCELLATION)
    factors = list(given)
    lacking: dict[tuple[int, int], Poly] = {}  # the part of factor j that polynomial k lacks
    for k, j in zip(later[suspect].tolist(), earlier[suspect].tolist(), strict=True):
        divisor, parts = common_divisor(np.stack(align([factors[j], factors[k]]), 1), rtol=rtol)
        if len(divisor) > 1:
            rest, factors[k] = map(trim, parts.T)
            lacking[k, j] = rest / rest[-1]
    factors = [f / f[-1] for f in factors]  # only now, so that whole numbers stayed whole
    cofactors = [
        _product([lacking.get((k, j), f) for j, f in enumerate(factors) if j != k]) / p[-1]
        for k, p in enumerate(given)
    ]
    sharing = {index for pair in lacking for index in pair}
    return Split(
        _product([f for j, f in enumerate(factors) if j in sharing]),
        _product([f for j, f in enumerate(factors) if j not in sharing]),
        np.stack(align(cofactors), axis=1) if count else polys[:1],
    )


def _is_exact(polys: Poly, rtol: float, terms: Poly | None) -> bool:
    """Whether these are whole numbers with no rounding behind them, and none to be allowed for."""
    given = [polys] if terms is None else [polys, terms]
    limit = TYPED if rtol else REPRESENTABLE
    return rtol <= CANCELLATION and all(is_whole(P, limit) for P in given)


def _product(factors: Sequence[Poly]) -> Poly:
    factors = [f for f in factors if len(f) > 1]  # all are monic
    if len(factors) < 2:
        return factors[0] if factors else np.ones(1)
    sizes = reduce(np.convolve, map(np.abs, factors))
    return drop_noise(reduce(np.convolve, factors), CANCELLATION * sizes)


def _divisor(polys: list[Poly], sizes: list[Array], rtol: float) -> Factors:
    """The gcd of polynomials whose first and last coefficients are not zero."""
    coprime = Factors(np.ones(1), polys, 0.0)
    first = min(polys, key=len)
    if len(first) == 1:
        return coprime
    if all(len(p) == len(first) and (p / p[-1] == first / first[-1]).all() for p in polys):
        return Factors(first / first[-1], [p[-1:] for p in polys], 0.0)

    # Time and gains are scaled, exactly, to bring the roots and the coefficients near 1.
    spread = sum(np.log2(abs(p[0])) - np.log2(abs(p[-1])) for p in polys)
    unit = 2.0 ** np.floor(spread / sum(len(p) - 1 for p in polys) + 0.5)
    yardsticks = [envelope(rescale(size, unit)) for size in sizes]
    gains = [2.0 ** np.frexp(yardstick.max())[1] for yardstick in yardsticks]
    scaled = [rescale(p, unit) / gain for p, gain in zip(polys, gains, strict=True)]
    yardsticks = [yardstick / gain for yardstick, gain in zip(yardsticks, gains, strict=True)]

    for guess in _proposals(*_two_of(scaled, yardsticks), rtol):
        if found := deflate(scaled, yardsticks, guess, rtol):
            lead = unit ** (len(guess) - 1)
            cofactors = [
                rescale(u, 1 / unit) * (gain / lead)
                for u, gain in zip(found.cofactors, gains, strict=True)
            ]
            return Factors(rescale(found.divisor, 1 / unit) * lead, cofactors, found.error)
    return coprime


def _two_of(polys: list[Poly], yardsticks: list[Array]) -> tuple[Poly, Poly, Array, Array]:
    """Two polynomials with the same gcd as all, the shortest and a blend, and their yardsticks."""
    first, *others = sorted(range(len(polys)), key=lambda k: len(polys[k]))
    weights = fresh_points(len(others)).real if len(others) > 1 else np.ones(1)
    blend = weights @ np.stack(align([polys[k] for k in others]))
    blend_yardstick = np.abs(weights) @ np.stack(align([yardsticks[k] for k in others]))
    return polys[first], blend, yardsticks[first], blend_yardstick


def _proposals(a: Poly, b: Poly, size_a: Array, size_b: Array, rtol: float) -> Iterator[Poly]:
    """Monic guesses at the gcd of a and b, by falling degree; a is not the longer one."""
    m, n, level = len(a) - 1, len(b) - 1, max(rtol, _LEAST_ERROR)
    singular_values = np.linalg.svd(_subresultant(a, b, 1), compute_uv=False)
    scale = (m + n) * max(size_a.sum(), size_b.sum())
    nullity = m + n - numerical_rank(singular_values, m + n, scale=scale, rtol=level)
    if not nullity:
        return
    # Widely spread roots inflate the nullity and spoil the null vectors, but pair up well.
    roots_a, roots_b = companion_roots(a), companion_roots(b)
    misses = _miss(b, size_b, roots_a), _miss(a, size_a, roots_b)
    near = sum(int((miss < np.sqrt(level)).sum()) for miss in misses)
    paired = _paired_roots(roots_a, roots_b, *misses)
    real = not np.iscomplexobj(a) and not np.iscomplexobj(b)
    for degree in range(min(nullity, near, m), 0, -1):
        null = np.linalg.svd(_subresultant(a, b, degree), full_matrices=False)[2][-1].conj()
        times_cofactor = sylvester(null[n - degree + 1 :, None, None], degree + 1)
        guess = np.linalg.lstsq(times_cofactor / size_a[:, None], a / size_a)[0]
        if guess[-1]:
            yield guess / guess[-1]
        guess = polyfromroots(paired[:degree])
        yield guess.real if real else guess


def _subresultant(a: Poly, b: Poly, degree: int) -> Array:
    """The matrix of ``a v − b u``, for the cofactors v and u of a divisor of that degree."""
    return np.hstack(
        [
            sylvester(a[:, None, None], len(b) - degree),
            sylvester(-b[:, None, None], len(a) - degree),
        ]
    )


def _miss(p: Poly, yardstick: Array, points: Array) -> Array:
    """The relative change in p that would make each point a root."""
    outside = np.abs(points) > 1
    at = np.where(outside, 1 / np.where(outside, points, 1), points)  # so that nothing overflows
    direct, reverse = (
        np.abs(evaluate(p[::way], at)) / evaluate(yardstick[::way], np.abs(at)) for way in (1, -1)
    )
    return np.where(outside, reverse, direct)


def _paired_roots(roots_a: Array, roots_b: Array, miss_a: Array, miss_b: Array) -> Array:
    """One root from each nearest pair, the one that suits both polynomials best; best first."""
    sums = np.abs(roots_a)[:, None] + np.abs(roots_b) + np.finfo(float).tiny
    distance = np.abs(roots_a[:, None] - roots_b) / sums
    chosen = []
    for _ in range(min(distance.shape)):
        i, j = np.unravel_index(distance.argmin(), distance.shape)
        distance[i], distance[:, j] = np.inf, np.inf
        chosen.append((miss_a[i], roots_a[i]) if miss_a[i] < miss_b[j] else (miss_b[j], roots_b[j]))
    return np.array([root for _, root in sorted(chosen, key=lambda pair: pair[0])])
