"""Sums and products of rational matrices by their definition, entry by entry.

Results are in lowest terms, with monic denominators and zero as 0/1. `rtol` is the relative change
in a coefficient within which a factor counts as common, or a sum as cancelled.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from polytbx.core.polynomial import arithmetic as poly
from polytbx.core.polynomial import layout
from polytbx.core.polynomial.coprimality import surely_coprime
from polytbx.core.polynomial.gcd import common_divisor, split_multiple
from polytbx.core.polynomial.layout import align, leading_entries, pad, trim
from polytbx.core.tolerance import CANCELLATION, check_degree, drop_noise
from polytbx.core.types import Array, Poly, Rational

_Index: TypeAlias = tuple[Any, ...]


def from_polynomial(P: Poly) -> Rational:
    """P over ones."""
    return Rational(P, np.ones((1, *P.shape[1:])))


def over_scalar(num: Poly, den: Poly, *, rtol: float | None = None) -> Rational:
    """``num / den`` for one polynomial `den`, given as a vector or as a 1-by-1 matrix."""
    return lowest_terms(Rational(num, den.reshape(-1, 1, 1) * np.ones(num.shape[1:])), rtol=rtol)


def negate(G: Rational) -> Rational:
    """``−G``."""
    return Rational(0.0 - G.num, G.den)


def transpose(G: Rational) -> Rational:
    """``Gᵀ``, not conjugated."""
    return Rational(*map(layout.transpose, G))


def hstack(matrices: Sequence[Rational]) -> Rational:
    """``[G1 G2 …]``."""
    return Rational(*map(layout.hstack, zip(*matrices, strict=True)))


def vstack(matrices: Sequence[Rational]) -> Rational:
    """``[G1; G2; …]``."""
    return Rational(*map(layout.vstack, zip(*matrices, strict=True)))


def evaluate(G: Rational, points: Array | complex) -> Array:
    """G at each point; the result has shape ``points.shape + (rows, columns)``."""
    return np.asarray(poly.evaluate(G.num, points) / poly.evaluate(G.den, points))


def lowest_terms(G: Rational, *, rtol: float | None = None, terms: Poly | None = None) -> Rational:
    """G with the common factors of each entry cancelled.

    One stacked test clears the coprime entries; only the others need `common_divisor`. If the
    numerators were computed as sums, `terms` gives the sizes that their errors are relative to.

    Examples
    --------
    >>> G = Rational(np.reshape([2.0, 2], (2, 1, 1)), np.reshape([2.0, 0, -2], (3, 1, 1)))
    >>> [part.ravel() for part in lowest_terms(G)]  # (2 + 2s) / (2 − 2s²)
    [array([-1.]), array([-1.,  1.])]
    """
    rtol = CANCELLATION if rtol is None else rtol
    num, den = _zero_over_one(G)
    sizes = np.abs(num) if terms is None else terms
    reduced = {
        index: _cancel(num[:, *index], den[:, *index], rtol, sizes[:, *index])
        for index in _where(~surely_coprime(num, den, rtol, terms=sizes))
    }
    return _monic(_replace(Rational(num, den), reduced))


def add(G: Rational, H: Rational, *, rtol: float | None = None) -> Rational:
    """``G + H``; the entries broadcast (Hušek, Šebek and Štecha, 1999, section 4)."""
    return sum_terms(terms_of_sum(G, H), rtol=rtol)


def multiply(G: Rational, H: Rational, *, rtol: float | None = None) -> Rational:
    """The matrix product, ``Σ_k g_ik h_kj`` (Hušek, Šebek and Štecha, 1999, section 5)."""
    G, H = (lowest_terms(M, rtol=rtol) for M in (G, H))  # once, and not in each term
    terms = Rational(*map(poly.multiply_entries, *factors_of_product(G, H)))
    return sum_terms(terms, rtol=rtol)


def multiply_entries(G: Rational, H: Rational, *, rtol: float | None = None) -> Rational:
    """The product entry by entry; the entries broadcast."""
    return lowest_terms(Rational(*map(poly.multiply_entries, G, H)), rtol=rtol)


def terms_of_sum(G: Rational, H: Rational) -> Rational:
    """The two terms of each entry of ``G + H``, along a new axis after the powers."""
    return Rational(
        *(np.stack(np.broadcast_arrays(*align(pair)), axis=1) for pair in zip(G, H, strict=True))
    )


def factors_of_product(G: Rational, H: Rational) -> tuple[Rational, Rational]:
    """``g_ik`` and ``h_kj`` for each entry of ``G H``, with k along a new axis after the powers.

    A 1-by-1 operand multiplies every entry of the other.
    """
    (rows, inner), columns = G.num.shape[1:], H.num.shape[2]
    if inner != H.num.shape[1]:
        num, den = terms_of_sum(_monic(G), _monic(H))
        return Rational(num[:, :1], den[:, :1]), Rational(num[:, 1:], den[:, 1:])
    if not inner:
        zero = from_polynomial(np.zeros((1, 1, rows, columns)))
        return zero, zero
    left = (layout.transpose(P)[:, :, :, None].repeat(columns, axis=3) for P in _monic(G))
    right = (P[:, :, None, :].repeat(rows, axis=2) for P in _monic(H))
    return Rational(*left), Rational(*right)


def sum_terms(terms: Rational, *, rtol: float | None = None) -> Rational:
    """The sum along the axis after the powers.

    Notes
    -----
    All entries are first put over the product of their denominators. That is in lowest terms if
    each term is, and no two terms share a pole, which one stacked test proves for most entries. The
    others are put over the least common denominator, where only a shared pole can still cancel
    [1]_. So a zero that merely comes close to a pole of one term is never taken for a factor.

    References
    ----------
    .. [1] Henrici, A subroutine for computations with rational numbers, J. ACM 3, 1956.
    """
    rtol = CANCELLATION if rtol is None else rtol
    terms = _monic(_zero_over_one(terms))
    check_degree(terms.den.shape[1] * (len(terms.den) - 1))
    with np.errstate(over="ignore", invalid="ignore"):  # drop_noise reports an overflow
        # The same recurrence on absolute values gives the sizes of the terms.
        nums, dens = (np.stack([part, np.abs(part)], axis=2) for part in terms)
        num, den = nums[:, 0], dens[:, 0]
        for k in range(1, nums.shape[1]):
            left, right = align([poly.convolve(num, dens[:, k]), poly.convolve(nums[:, k], den)])
            num, den = left + right, poly.convolve(den, dens[:, k])
    total = Rational(
        drop_noise(num[:, 0], rtol * num[:, 1].real),
        drop_noise(den[:, 0], min(rtol, CANCELLATION) * den[:, 1].real),
    )
    # Each denominator meets its own numerator, and the denominators of the later terms.
    count = terms.den.shape[1]
    first, second = np.nonzero(np.tri(count, dtype=bool))
    both = np.concatenate(align(terms), axis=1)
    others = both[:, np.where(first == second, first, count + first)]
    suspect = ~surely_coprime(others, terms.den[:, second], rtol)
    sums = {}
    for index in _where(suspect.any(axis=0)):
        entry = Rational(terms.num[:, :, *index], terms.den[:, :, *index])
        unreduced = first[suspect[:, *index] & (first == second)]
        reduced: dict[_Index, Rational] = {
            (k,): _cancel(entry.num[:, k], entry.den[:, k], rtol) for k in unreduced
        }
        sums[index] = _sum(*_replace(entry, reduced), rtol)
    return _monic(_zero_over_one(_replace(total, sums)))


def _sum(nums: Poly, dens: Poly, rtol: float) -> Rational:
    """The sum of scalar fractions in lowest terms, one in each column."""
    shared, private, cofactors = split_multiple(dens, rtol=rtol)
    sizes = poly.convolve(np.abs(nums), np.abs(cofactors)).sum(axis=1)
    num = trim(drop_noise(poly.convolve(nums, cofactors).sum(axis=1), rtol * sizes))
    if not num.any():
        return Rational(num, np.ones(1))
    if len(shared) > 1:
        num, shared = _cancel(num, shared, rtol, sizes)
    return Rational(num, poly.multiply_entries(shared, private))


def _cancel(num: Poly, den: Poly, rtol: float, terms: Poly | None = None) -> Rational:
    """A scalar fraction in lowest terms."""
    terms = np.abs(num) if terms is None else terms
    pair, sizes = (np.stack(align(both), axis=1) for both in ([num, den], [terms, np.abs(den)]))
    return Rational(*map(trim, common_divisor(pair, rtol=rtol, terms=sizes).cofactors.T))


def _where(marked: Array | np.bool_) -> list[_Index]:
    return [tuple(index) for index in np.argwhere(marked).tolist()] if marked.any() else []


def _zero_over_one(G: Rational) -> Rational:
    present = G.num.any(axis=0)
    if present.all():
        return G
    den = np.where(present, G.den, 0)
    den[0] += ~present
    return Rational(G.num, den)


def _monic(G: Rational) -> Rational:
    num, den = trim(G.num), trim(G.den)
    lead = den[-1] if den[-1].all() else leading_entries(den)
    if (lead == 1).all():
        return Rational(num, den)
    if not np.iscomplexobj(lead):
        return Rational(num / lead + 0.0, den / lead + 0.0)
    # A complex quotient x / x need not be exactly 1, nor one of two aligned numbers real.
    ones = np.arange(len(den)).reshape(-1, *[1] * lead.ndim) == layout.entry_degrees(den)
    num, den = num / lead, np.where(ones, 1, den / lead)
    return Rational(*(drop_noise(part, CANCELLATION * np.abs(part)) for part in (num, den)))


def _replace(G: Rational, entries: dict[_Index, Rational]) -> Rational:
    """G with other scalar fractions at some indices."""
    if not entries:
        return G
    parts = []
    for part, new in zip(G, zip(*entries.values(), strict=True), strict=True):
        part = pad(part, max(map(len, new))).astype(np.result_type(part, *{p.dtype for p in new}))
        for index, entry in zip(entries, new, strict=True):
            part[:, *index] = pad(entry, len(part))
        parts.append(part)
    return Rational(*parts)
