"""How well a realization matches a rational matrix, and a least-squares step to match better."""

import numpy as np

from polytbx.core.descriptor.algebra import evaluate, is_standard
from polytbx.core.polynomial import arithmetic as poly
from polytbx.core.tolerance import EPS
from polytbx.core.types import Array, Rational, System

_MOST_UNKNOWNS = 600
"""With more entries in B and C, a dense least-squares step would cost too much."""

_STEPS = 8


class Samples:
    """A rational matrix at points, with the size that each entry's error is measured against.

    That is what a relative change in the coefficients could do to the entry's row and column.
    """

    def __init__(self, G: Rational, points: Array) -> None:
        with np.errstate(all="ignore"):
            num, den = (poly.evaluate(P, points) for P in G)
            top, bottom = (poly.evaluate(np.abs(P), np.abs(points)) for P in G)
            sizes = (top + np.abs(num / den) * bottom) / np.abs(den)
        sound = np.isfinite(sizes).all(axis=(1, 2))
        self._points, self._values = points[sound], num[sound] / den[sound]
        rows, columns = (np.sqrt(sizes[sound].max(axis=k, keepdims=True)) for k in (2, 1))
        self._sizes = np.where(rows * columns, rows * columns, np.inf)
        # Where an entry rolls off, it is measured against its size at lower frequencies.
        order = np.argsort(np.abs(self._points))
        own = np.maximum.accumulate(sizes[sound][order])[np.argsort(order)]
        self._own_sizes = np.where(own, own, np.inf)

    def misfit(self, G: System) -> float:
        """The largest relative error of G. If ``E = I``, cancelling D is a cost it cannot avoid."""
        return self._error(G, self._sizes)

    def entry_misfit(self, G: System) -> float:
        """The largest error of an entry beside its own size, however small that is."""
        return self._error(G, self._own_sizes)

    def _error(self, G: System, sizes: Array) -> float:
        errors = np.abs(evaluate(G, self._points) - self._values)
        return float((errors / (sizes + is_standard(G) * np.abs(G.D))).max(initial=0))

    def refit(self, G: System) -> System:
        """G with B and C improved by Gauss-Newton steps, if it is small enough for that.

        Ill-conditioned poles make the residues inexact one by one, though not as a whole.
        """
        n, (p, m) = len(G.A), G.D.shape
        if n * (p + m) > _MOST_UNKNOWNS:
            return G
        R = np.linalg.inv(self._points[:, None, None] * G.E - G.A)
        best, least = G, self.misfit(G)
        for _ in range(_STEPS):
            by_B = np.einsum("kia,jb->kijab", G.C @ R, np.eye(m)).reshape(-1, n * m)
            by_C = np.einsum("ia,kbj->kijab", np.eye(p), R @ G.B).reshape(-1, p * n)
            errors = (self._values - G.C @ R @ G.B - G.D).reshape(-1, 1)
            rows = np.hstack([by_B, by_C, errors]) / self._sizes.reshape(-1, 1)
            if all(map(np.isrealobj, G)):
                rows = np.vstack([rows.real, rows.imag])
            norms = np.abs(rows[:, :-1]).max(axis=0, initial=0)
            # Zeros stay, and so does an unknown that no sample depends on.
            norms[(norms == 0) | (np.append(G.B, G.C) == 0)] = np.inf
            step = np.linalg.lstsq(rows[:, :-1] / norms, rows[:, -1], rcond=16 * EPS)[0] / norms
            G = G._replace(B=G.B + step[: n * m].reshape(n, m), C=G.C + step[n * m :].reshape(p, n))
            if (misfit := self.misfit(G)) < least:
                best, least = G, misfit
            elif least < np.sqrt(EPS):
                break
        return best
