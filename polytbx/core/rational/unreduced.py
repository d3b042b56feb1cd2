"""Entry by entry with every factor kept, as MATLAB treats transfer functions.

A pole that a zero hides is still a pole of the plant, so a model must not lose it unasked.
"""

import numpy as np

from polytbx.core.polynomial import arithmetic as poly
from polytbx.core.polynomial.layout import align, trim
from polytbx.core.tolerance import CANCELLATION, drop_noise
from polytbx.core.types import Array, Poly, Rational


def add(G: Rational, H: Rational, *, rtol: float = CANCELLATION) -> Rational:
    """``G + H`` over the product of the denominators, or over the one that both have."""
    shared = np.equal(*align([G.den, H.den])).all(axis=0)
    for_G, for_H = (_one_where(shared, den) for den in (H.den, G.den))
    pairs = (G.num, for_G), (H.num, for_H)
    num = np.add(*align([poly.multiply_entries(P, Q, rtol=0) for P, Q in pairs]))
    terms = np.add(*align([poly.multiply_entries(abs(P), abs(Q), rtol=0) for P, Q in pairs]))
    num = trim(drop_noise(num, rtol * terms[: len(num)]))
    return _zero_over_one(num, poly.multiply_entries(G.den, for_G, rtol=rtol))


def multiply_entries(G: Rational, H: Rational, *, rtol: float = CANCELLATION) -> Rational:
    """The product of the numerators over that of the denominators; the entries broadcast."""
    num, den = (poly.multiply_entries(P, Q, rtol=rtol) for P, Q in zip(G, H, strict=True))
    return _zero_over_one(num, den)


def _zero_over_one(num: Poly, den: Poly) -> Rational:
    return Rational(num, _one_where(~num.any(axis=0), den))


def _one_where(mask: Array | np.bool, P: Poly) -> Poly:
    P = np.where(mask, 0, P)
    P[0] += mask
    return trim(P)
