"""Whether rational matrices are equal, to a tolerance."""

import numpy as np

from polytbx.core.polynomial.arithmetic import convolve
from polytbx.core.polynomial.layout import align, leading_entries
from polytbx.core.types import Array, Rational


def equal_entries(G: Rational, H: Rational, rtol: float) -> Array:
    """For each entry, whether the two agree; the entries broadcast.

    Cross-multiplied coefficients agree if they differ by at most `rtol` of the terms that made
    them. A larger difference passes as noise only if it is below `rtol` of the smallest
    coefficient that does agree, so no large coefficient can hide a small one.
    """
    G, H = (Rational(*(P / leading_entries(F.den) for P in F)) for F in (G, H))
    pairs = (G.num, H.den), (H.num, G.den)
    left, right = align([convolve(P, Q) for P, Q in pairs])
    terms = np.maximum(*align([convolve(np.abs(P), np.abs(Q)) for P, Q in pairs]))
    difference = np.abs(left - right)
    agreeing = terms[(difference <= rtol * terms) & (terms > 0)]
    floor = agreeing.min() if agreeing.size else 0.0
    return np.asarray((difference <= rtol * np.maximum(terms, floor)).all(axis=0))
