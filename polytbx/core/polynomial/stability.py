"""Where the zeros of a polynomial matrix lie with respect to a region of stability."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from polytbx.core.descriptor import spectrum
from polytbx.core.polynomial.balancing import balance
from polytbx.core.polynomial.layout import align
from polytbx.core.polynomial.nullspace import rank
from polytbx.core.polynomial.roots import backward_errors, roots
from polytbx.core.tolerance import CANCELLATION, POOR, rounding_level
from polytbx.core.types import Array, Poly, System

Region: TypeAlias = Literal["left", "inside", "outside"]
"""The open left half-plane, or the inside or the outside of the unit circle."""

# Which of Kharitonov's bounds are the upper ones, from power 0 on and with period 4.
_UPPER = np.array([[0, 0, 1, 1], [1, 1, 0, 0], [1, 0, 0, 1], [0, 1, 1, 0]], bool)
_REAL, _IMAGINARY = [0, 1, 2, 3, 3, 2, 1, 0], [3, 2, 0, 1, 0, 1, 3, 2]
"""The rows of `_UPPER` for the two parts of each of the eight complex vertices."""


class Inertia(NamedTuple):
    """How many zeros lie in the region, on its boundary and beyond it."""

    stable: int
    marginal: int
    unstable: int


def depths(points: Array, region: Region) -> Array:
    """How far each point is inside the region: negative if it is outside."""
    beyond_circle = np.abs(points) - 1
    return np.asarray({"left": -points.real, "inside": -beyond_circle}.get(region, beyond_circle))


def count_zeros(P: Poly, region: Region, *, margin: float = 0.0) -> Inertia:
    """Count the finite zeros of a P of full rank.

    A zero is marginal if it is within `margin` of the boundary, or if P is singular to rounding
    level all the way from it to the boundary. So a repeated zero that rounding has scattered is
    marginal, and a small one is not.

    Examples
    --------
    >>> count_zeros(np.reshape([1e-20, 1, 2e-20, 2, 1e-20, 1], (6, 1, 1)), "left")
    Inertia(stable=1, marginal=4, unstable=0)
    """
    zeros = roots(P)
    depth = depths(zeros, region)
    marginal = (np.abs(depth) <= margin) | _on_boundary(P, zeros, region)
    stable, unstable = (int((side & ~marginal).sum()) for side in (depth > 0, depth < 0))
    return Inertia(stable, int(marginal.sum()), unstable)


def is_stable(P: Poly, region: Region, *, margin: float = 0.0) -> bool:
    """Whether P has full rank, and all its zeros in the region; see `count_zeros`."""
    return rank(P) == min(P.shape[1:]) and not any(count_zeros(P, region, margin=margin)[1:])


def all_inside(points: Array, region: Region, *, margin: float = 0.0) -> bool:
    """Whether computed points, each with the rounding error of the largest, are in the region."""
    margin = max(margin, CANCELLATION * np.abs(points).max(initial=0))
    return bool((depths(points, region) > margin).all())


def is_stable_system(G: System, region: Region, *, margin: float = 0.0) -> bool:
    """Whether all finite eigenvalues lie in the region; see `count_zeros` for its boundary."""
    points = spectrum.poles(G).finite
    if (depths(points, region) <= margin).any():
        return False
    near = points[depths(points, region) <= POOR * np.abs(points).max(initial=0)]
    return not _on_boundary(np.array([-G.A, G.E]), near, region).any()


def _on_boundary(P: Poly, zeros: Array, region: Region) -> Array:
    if not len(zeros):
        return np.zeros(0, bool)
    nearest = 1j * zeros.imag if region == "left" else np.exp(1j * np.angle(zeros))
    path = zeros + np.array([[0], [0.382], [0.618], [1]]) * (nearest - zeros)
    balanced, _, _, time = balance(P)
    errors = backward_errors(balanced, path.ravel() * 2.0**-time).reshape(path.shape)
    return np.asarray(errors[1:].max(axis=0) <= np.maximum(rounding_level(1), 4 * errors[0]))


def kharitonov(lower: Poly, upper: Poly) -> list[Poly]:
    """The vertices whose stability is that of the whole interval family: 4, or 8 if complex.

    Kharitonov, Differentsial'nye Uravneniya 14, 1978.
    """
    lower, upper = align([lower, upper])
    if (lower.real > upper.real).any() or (lower.imag > upper.imag).any():
        raise ValueError("a lower bound exceeds its upper bound")
    M = np.where(_UPPER[:, np.arange(len(lower)) % 4, None, None], upper, lower)
    return list(M[_REAL].real + 1j * M[_IMAGINARY].imag if np.iscomplexobj(M) else M)
