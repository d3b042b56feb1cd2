"""What the sizes of a polynomial's coefficients tell, through its Newton polygon."""

import numpy as np

from polytbx.core.types import Array, Poly


def newton_polygon(p: Poly) -> tuple[Array, Array]:
    """The powers k and heights at the corners of the upper convex hull of ``(k, log2 |p[k]|)``."""
    corners: list[tuple[int, float]] = []
    powers = np.flatnonzero(p)
    for k, height in zip(powers.tolist(), np.log2(np.abs(p[powers])).tolist(), strict=True):
        while len(corners) > 1:
            (k0, h0), (k1, h1) = corners[-2:]
            if (h1 - h0) * (k - k0) > (height - h0) * (k1 - k0):
                break
            corners.pop()
        corners.append((k, height))
    return np.array([k for k, _ in corners], int), np.array([h for _, h in corners])


def envelope(p: Poly) -> Array:
    """The Newton polygon of a non-zero p at each power: at least ``|p[k]|``, and never zero.

    An error of ``eps * envelope`` moves the values and the roots of p no more than rounding its
    coefficients does, on every scale. So it is the yardstick for coefficients that happen to be
    zero or small.
    """
    return np.asarray(np.exp2(np.interp(np.arange(len(p)), *newton_polygon(p))))


def coefficient_sizes(P: Poly) -> Poly:
    """What the error in each coefficient is relative to: its entry's Newton polygon."""
    sizes = np.abs(P)
    for index in np.argwhere(np.count_nonzero(P, axis=0) > 1) if len(P) > 2 else ():
        entry = sizes[:, *index]
        low, high = np.flatnonzero(entry)[[0, -1]]
        entry[low : high + 1] = envelope(entry[low : high + 1])
    return np.asarray(sizes)


def root_exponents(p: Poly) -> Array:
    """Estimates of ``log2 |z|`` for the non-zero roots z, ascending: the polygon's slopes."""
    powers, heights = newton_polygon(p)
    return np.repeat(-np.diff(heights) / np.diff(powers), np.diff(powers))


def evening_factor(P: Poly) -> float:
    """The a for which the lowest and the highest coefficient of ``P(s/a)`` have the same norm."""
    powers = np.flatnonzero(P.any(axis=(1, 2)))
    if len(powers) < 2:
        return 1.0
    low, high = np.linalg.norm(P[powers[[0, -1]]], 2, axis=(1, 2))
    return float((high / low) ** (1 / (powers[-1] - powers[0])))
