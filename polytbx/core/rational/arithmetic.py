"""Sums and products of rational matrices by their definition, entry by entry.

Results are in lowest terms, with monic denominators and zero as 0/1. `rtol` is the relative change
in a coefficient within which a factor counts as common, or a sum as cancelled.
"""

import functools
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from polytbx.core.polynomial import arithmetic as poly
from polytbx.core.polynomial import layout
from polytbx.core.polynomial.coprimality import surely_coprime
from polytbx.core.polynomial.gcd import common_divisor, split_multiple
from polytbx.core.polynomial.integers import REPRESENTABLE, is_whole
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
    return _monic(_reduced(G, rtol, terms))


def add(G: Rational, H: Rational, *, rtol: float | None = None) -> Rational:
    """``G + H``; the entries broadcast (Hušek, Šebek and Štecha, 1999, section 4)."""
    return sum_terms(terms_of_sum(G, H), rtol=rtol)


def multiply(G: Rational, H: Rational, *, rtol: float | None = None) -> Rational:
    """The matrix product, ``Σ_k g_ik h_kj`` (Hušek, Šebek and Štecha, 1999, section 5)."""
    G, H = (_reduced(M, rtol) for M in (G, H))  # once, and not in each term
    terms = Rational(*map(poly.multiply_entries, *factors_of_product(G, H)))
    return sum_terms(terms, rtol=rtol)


def multiply_entries(G: Rational, H: Rational, *, rtol: float | None = None) -> Rational:
    """The product entry by entry; the entries broadcast."""
    return lowest_terms(Rational(*map(poly.multiply_entries, G, H)), rtol=rtol)


def terms_of_sum(G: Rational, H: Rational) -> Rational:
    """The two terms of each entry of ``G + H``, along a new axis after the powers."""
    shape = np.broadcast(G.num[0], H.num[0]).shape
    parts = []
    for P, Q in zip(G, H, strict=True):
        part = np.zeros((max(len(P), len(Q)), 2, *shape), np.result_type(P, Q))
        part[: len(P), 0], part[: len(Q), 1] = P, Q
        parts.append(part)
    return Rational(*parts)


def factors_of_product(G: Rational, H: Rational) -> tuple[Rational, Rational]:
    """``g_ik`` and ``h_kj`` for each entry of ``G H``, with k along a new axis after the powers.

    A 1-by-1 operand multiplies every entry of the other.
    """
    (rows, inner), columns = G.num.shape[1:], H.num.shape[2]
    G, H = _in_range(G), _in_range(H)
    if inner != H.num.shape[1]:
        num, den = terms_of_sum(G, H)
        return Rational(num[:, :1], den[:, :1]), Rational(num[:, 1:], den[:, 1:])
    if not inner:
        zero = from_polynomial(np.zeros((1, 1, rows, columns)))
        return zero, zero
    left = (layout.transpose(P)[:, :, :, None].repeat(columns, axis=3) for P in G)
    right = (P[:, :, None, :].repeat(rows, axis=2) for P in H)
    return Rational(*left), Rational(*right)


def sum_terms(terms: Rational, *, rtol: float | None = None) -> Rational:
    """The sum along the axis after the powers.

    Notes
    -----
    All entries are first put over the product of their denominators. That is in lowest terms if
    each term is, and no two terms share a pole, which one stacked test proves for most entries. The
    others are put over the least common denominator, where only a shared pole can still cancel
    [1]_. So a zero that merely comes close to a pole of one term is never taken for a factor.
    Whole numbers need no such care, as long as their sum is not rounded.

    References
    ----------
    .. [1] Henrici, A subroutine for computations with rational numbers, J. ACM 3, 1956.
    """
    rtol = CANCELLATION if rtol is None else rtol
    terms = _zero_over_one(terms)
    check_degree(terms.den.shape[1] * layout.degree(terms.den))
    unreduced, shared = _suspects(terms, rtol)
    doubtful = unreduced.any(axis=0) | shared
    if rtol <= CANCELLATION and _sums_exactly(terms):
        return _monic(_zero_over_one(_cancel_at(_over_product(terms), doubtful, rtol=0)))
    total = _rounded_total(_monic(terms), rtol)
    sums = {
        index: _sum(*_cancel_at(_entry(terms, index), unreduced[:, *index], rtol), rtol)
        for index in _where(doubtful)
    }
    return _monic(_zero_over_one(_replace(total, sums)))


def _sums_exactly(terms: Rational) -> bool:
    """Whether `_over_product` meets only whole numbers that need no rounding."""
    both = np.concatenate(terms)
    if not is_whole(both):
        return False
    bits = np.log2(np.abs(both).sum(axis=0)).sum(axis=0)
    return bool(bits.max(initial=0) < np.log2(REPRESENTABLE))


def _over_product(terms: Rational) -> Rational:
    """The sum over the product of the denominators, with nothing cancelled."""
    total, *others = np.array(align(terms)).swapaxes(0, 2)  # axes: power, num or den, entries
    for term in others:
        products = poly.convolve(total[:, :, None], term[:, None])
        products[:, 0, 1] += products[:, 1, 0]  # n/d + a/b = (n b + d a) / (d b)
        total = trim(products[:, :, 1])
    return Rational(total[:, 0], total[:, 1])


def _rounded_total(terms: Rational, rtol: float) -> Rational:
    """`_over_product` without its noise, which the same sum in absolute values measures."""
    with np.errstate(over="ignore", invalid="ignore"):  # drop_noise reports an overflow
        num, den = _over_product(Rational(*(np.stack([P, np.abs(P)], axis=2) for P in terms)))
    return Rational(
        drop_noise(num[:, 0], rtol * num[:, 1].real),
        drop_noise(den[:, 0], min(rtol, CANCELLATION) * den[:, 1].real),
    )


def _suspects(terms: Rational, rtol: float) -> tuple[Array, Array]:
    """The terms that may not be in lowest terms, and the entries whose terms may share a pole."""
    count = terms.den.shape[1]
    first, second = _pairs(count)
    both = np.concatenate(align(terms), axis=1)
    suspect = ~surely_coprime(both[:, first], both[:, second], rtol)
    return suspect[:count], np.asarray(suspect[count:].any(axis=0))


@functools.lru_cache(maxsize=16)
def _pairs(count: int) -> tuple[Array, Array]:
    """Indices into the numerators and then the denominators: each term, each two denominators."""
    own = np.arange(count)
    later, earlier = np.tril_indices(count, -1)
    return np.r_[own, count + later], count + np.r_[own, earlier]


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


def _reduced(G: Rational, rtol: float | None, terms: Poly | None = None) -> Rational:
    """`lowest_terms`, but not monic."""
    rtol = CANCELLATION if rtol is None else rtol
    G = _zero_over_one(G)
    return _cancel_at(G, ~surely_coprime(*G, rtol, terms=terms), rtol, terms)


def _cancel_at(G: Rational, marked: Array, rtol: float, terms: Poly | None = None) -> Rational:
    """G with the `marked` entries in lowest terms."""
    reduced = {
        index: _cancel(*_entry(G, index), rtol, None if terms is None else terms[:, *index])
        for index in _where(marked)
    }
    return _replace(G, reduced)


def _cancel(num: Poly, den: Poly, rtol: float, terms: Poly | None = None) -> Rational:
    """A scalar fraction in lowest terms."""
    pair = np.array(align([num, den])).T
    sizes = None if terms is None else np.array(align([terms, np.abs(den)])).T
    return Rational(*map(trim, common_divisor(pair, rtol=rtol, terms=sizes).cofactors.T))


def _entry(G: Rational, index: _Index) -> Rational:
    """What G has at `index` of its last axes."""
    return Rational(G.num[..., *index], G.den[..., *index])


def _where(marked: Array | np.bool_) -> list[_Index]:
    return [tuple(index) for index in np.argwhere(marked).tolist()] if marked.any() else []


def _zero_over_one(G: Rational) -> Rational:
    present = G.num.any(axis=0)
    if present.all():
        return G
    den = np.where(present, G.den, 0)
    den[0] += ~present
    return Rational(G.num, den)


def _in_range(G: Rational) -> Rational:
    """G scaled to keep products from overflow: monic, unless it has whole numbers to lose."""
    return Rational(*map(trim, G)) if all(map(is_whole, G)) else _monic(G)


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
