"""How well ``A X = B`` holds in polynomial matrices."""

import numpy as np

from polytbx.core.polynomial.arithmetic import convolve
from polytbx.core.polynomial.layout import align
from polytbx.core.polynomial.magnitudes import coefficient_sizes
from polytbx.core.tolerance import check_residual, fresh_points
from polytbx.core.types import Array, Poly


def check_product(A: Poly, X: Poly, B: Poly, what: str, *, rtol: float | None = None) -> None:
    """Warn unless ``A X = B`` on the unit circle, each column beside the terms that make it."""
    points = fresh_points(3)
    points /= np.abs(points)
    powers = np.vander(points, max(map(len, (A, X, B))), increasing=True)

    def values(P: Poly) -> Array:
        flat: Array = powers[:, : len(P)] @ P.reshape(len(P), -1)
        return flat.reshape(len(points), *P.shape[1:])

    miss = np.abs(values(A) @ values(X) - values(B))
    terms = (np.abs(A).sum(axis=0) @ np.abs(X).sum(axis=0)).max(axis=0, initial=0)
    worst = float((miss / np.where(terms > 0, terms, 1)).max(initial=0))
    if not worst <= 10 * (rtol or 0):
        check_residual(worst, what)


def coefficient_residual(A: Poly, X: Poly, B: Poly) -> float:
    """The worst coefficient of ``A X − B``, beside the sizes of its own terms."""
    terms = convolve(np.abs(A), np.abs(X), np.matmul)
    found, wanted, terms = align([convolve(A, X, np.matmul), B, terms])
    sizes = coefficient_sizes(terms + np.abs(wanted))
    return float((np.abs(found - wanted) / np.where(sizes > 0, sizes, 1)).max(initial=0))
