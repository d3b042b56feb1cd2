"""A rational matrix near infinity: its values there, and its Laurent series."""

import numpy as np

from polytbx.core.polynomial.arithmetic import evaluate
from polytbx.core.polynomial.layout import entry_degrees, leading_entries, pad, reverse
from polytbx.core.polynomial.two_sided import Laurent, mirror_entries
from polytbx.core.rational.arithmetic import lowest_terms
from polytbx.core.tolerance import CANCELLATION, check_degree, drop_noise
from polytbx.core.types import Array, Rational


def limits(G: Rational, points: Array) -> Array:
    """G at any points, infinity included. A pole gives Inf, and a common root its limit."""
    values = _quotients(G, points)
    return _quotients(lowest_terms(G), points) if np.isnan(values).any() else values


def signed_limits(G: Rational, points: Array) -> Array:
    """As `limits`, but what grows along the real axis has the sign of its leading term there."""
    values, at = limits(G, points), points[..., None, None]
    if not np.isinf(points).any() or np.iscomplexobj(values):
        return values
    powers, leading = leading_terms(G)
    signs = np.where((at < 0) & (np.maximum(powers, 0) % 2 == 1), -leading, leading)
    return np.where(np.isinf(at) & np.isinf(values), np.copysign(np.inf, signs), values)


def _quotients(G: Rational, points: Array) -> Array:
    # Far out, the reversed polynomials are evaluated at 1/x, so that nothing overflows.
    far = np.abs(points) > 2.0 ** (256 / max(map(len, G)))
    with np.errstate(all="ignore"):
        at = np.where(np.isinf(points), 0, np.where(far, 1 / points, points))
        num, den = (evaluate(P, at) for P in G)
        if far.any():
            num, den = (
                np.where(far[..., None, None], evaluate(P, at), near)
                for P, near in zip(mirror_entries(G), (num, den), strict=True)
            )
        return np.where((den == 0) & (num != 0), np.inf, num / den)


def leading_terms(G: Rational) -> tuple[Array, Array]:
    """The power and the coefficient with which each entry's series starts; −Inf and 0 for zero."""
    powers = np.where(G.num.any(axis=0), entry_degrees(G.num) - entry_degrees(G.den), -np.inf)
    return powers, leading_entries(G.num) / leading_entries(G.den)


def top_power(G: Rational) -> float:
    """The highest power in the series at infinity: not positive if G is proper, −Inf for zero."""
    top = leading_terms(G)[0].max(initial=-np.inf)
    return int(top) if top > -np.inf else -np.inf


def expansion(G: Rational, lowest: int) -> Laurent:
    """The series of G at infinity, down to the power `lowest`, by long division."""
    top = int(max(top_power(G), lowest))
    check_degree(count := top - lowest + 1)
    # With x = 1/s, G = s**top * num(x) / den(x) and den(0) is not zero.
    degrees = entry_degrees(G.den)
    den = reverse(G.den, degrees)
    num = pad(reverse(G.num, degrees + top), count)
    series = np.zeros((count, *num.shape[1:]), np.result_type(num, den))
    for k in range(count):
        known = min(k, len(den) - 1)
        terms = den[known:0:-1] * series[k - known : k]
        sizes = np.abs(num[k]) + np.abs(terms).sum(axis=0)
        series[k] = drop_noise(num[k] - terms.sum(axis=0), CANCELLATION * sizes) / den[0]
    return Laurent(series[::-1] + 0.0, lowest)
