"""The H2 and H∞ norms. Both are infinite for a system that is unstable or improper."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, eigvals, matrix_balance, schur, solve_triangular

from polytbx.core.descriptor.algebra import evaluate, moebius
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.conversion.explicit import explicit_form
from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.core.polynomial.stability import depths
from polytbx.core.tolerance import CANCELLATION, rounding_level
from polytbx.core.types import Array, System


class Peak(NamedTuple):
    """The largest gain, and its frequency: in discrete time an angle."""

    gain: float
    frequency: float


def h2_norm(G: System, *, discrete: bool, rtol: float | None = None) -> float:
    """The root of the energy in the impulse responses.

    Notes
    -----
    Hammarling's method (IMA J. Numer. Anal. 2, 1982) gives the factor U of the Gramian, a column at
    a time, and the norm is that of ``C U``. So a small norm is not lost in the squares.

    Examples
    --------
    >>> round(h2_norm(System(*np.reshape([-2.0, 2, 1, 0, 1], (5, 1, 1))), discrete=False), 12)
    1.0
    """
    H = _proper(G, rtol)
    if H is None or _margins(H.A, discrete).min(initial=1) <= 0 or (H.D.any() and not discrete):
        return np.inf
    if discrete:  # the bilinear map keeps the Gramian, if B is scaled to match
        shifted = H.A + H.E
        A, B = np.linalg.solve(shifted, H.A - H.E), np.sqrt(2) * np.linalg.solve(shifted, H.B)
        H = H._replace(A=A, B=B)
    T, B, C = _triangular(H)
    parts = [float(np.linalg.norm(H.D))]
    for k in reversed(range(len(T))):
        if size := np.linalg.norm(B[k]):
            last = size / np.sqrt(-2 * T[k, k].real)
            right = B[:k] @ B[k].conj() / last + T[:k, k] * last
            column = (
                -solve_triangular(T[:k, :k] + T[k, k].conj() * np.eye(k), right) if k else right
            )
            B[:k] -= np.outer(column, B[k] / last)
            parts.append(float(np.linalg.norm(C[:, : k + 1] @ np.append(column, last))))
    return float(np.hypot.reduce(parts))


def hinf_norm(G: System, *, discrete: bool, rtol: float | None = None) -> Peak:
    """The `peak_gain` of a stable and proper G; otherwise infinite, at no frequency."""
    H = _proper(G, rtol)
    if H is None or _margins(H.A, discrete).min(initial=1) <= 0:
        return Peak(np.inf, np.inf if H is None and not discrete else np.nan)
    return _peak(H, discrete)


def peak_gain(G: System, *, discrete: bool, rtol: float | None = None) -> Peak:
    """The L∞ norm: the largest singular value along the imaginary axis or the unit circle.

    Notes
    -----
    The frequencies where the gain crosses a level are eigenvalues of a Hamiltonian matrix, and the
    gains between them give the next level (Bruinsma and Steinbuch, Systems & Control Letters 14,
    1990).

    Examples
    --------
    >>> peak_gain(System(*np.reshape([2.0, 1, 1, 0, 1], (5, 1, 1))), discrete=False)
    Peak(gain=0.5, frequency=0.0)
    """
    if (H := _proper(G, rtol)) is None:
        if not discrete:
            return Peak(np.inf, np.inf)
        gain, frequency = peak_gain(moebius(G, 1, 1, -1, 1), discrete=False, rtol=rtol)
        return Peak(gain, 2 * float(np.arctan(frequency)))
    if len(marginal := np.linalg.eigvals(H.A)[_margins(H.A, discrete) == 0]):
        return Peak(np.inf, abs(float(np.angle(marginal[0]) if discrete else marginal[0].imag)))
    return _peak(H, discrete)


def _peak(G: System, discrete: bool) -> Peak:
    if not len(G.A) or not G.D.size:
        return Peak(_largest_gain(G.D), 0.0)
    if discrete:
        gain, frequency = _peak(moebius(G, 1, 1, -1, 1), False)
        return Peak(gain, 2 * float(np.arctan(frequency)))
    T, B, C = _triangular(G)
    real = not any(map(np.iscomplexobj, G))

    def best_among(frequencies: Array) -> Peak:
        frequencies = np.unique(np.abs(frequencies) if real else frequencies)
        values = [C @ solve_triangular(1j * w * G.E - T, B) + G.D for w in frequencies]
        gains = list(map(_largest_gain, values))
        return Peak(max(gains), float(frequencies[np.argmax(gains)]))

    poles = T.diagonal()
    best = best_among(np.concatenate([[0], poles.imag, np.abs(poles), 1.7 * np.abs(poles)]))
    if (direct := _largest_gain(G.D)) > best.gain * (1 + CANCELLATION):
        best = Peak(direct, np.inf)
    while best.gain:
        # Every eigenvalue is taken for a crossing: one too many only costs an evaluation.
        crossings = np.sort(_crossings(G, best.gain * (1 + CANCELLATION)).imag)
        middles = (crossings[1:] + crossings[:-1]) / 2
        means = np.sign(middles) * np.sqrt(np.abs(crossings[1:] * crossings[:-1]))
        found = best_among(np.concatenate([[0], middles, means]))
        if not found.gain > best.gain * (1 + CANCELLATION):
            break
        best = found
    if best.frequency == np.inf:
        return best
    # Elimination keeps the small poles of a graded A more accurately than its Schur form does.
    return best._replace(gain=_largest_gain(evaluate(G, 1j * best.frequency)))


def _crossings(G: System, level: float) -> Array:
    """The zeros of ``I − G~G / level²``."""
    A, B, C, D, E = G
    ratio = np.sqrt(np.linalg.norm(C) / np.linalg.norm(B))
    B, C, D = B * ratio / np.sqrt(level), C / ratio / np.sqrt(level), D / level
    p, m = D.shape
    dynamics = block_diag(A, -A.conj().T)
    into, out = block_diag(B, -C.conj().T), block_diag(C, B.conj().T)
    static = np.block([[D, -np.eye(p)], [-np.eye(m), D.conj().T]])
    if _largest_gain(D) < 0.99:
        return np.linalg.eigvals(dynamics - into @ np.linalg.solve(static, out))
    found = eigvals(np.block([[dynamics, into], [out, static]]), block_diag(E, E, 0 * static))
    return np.asarray(found[np.isfinite(found)])


def _proper(G: System, rtol: float | None) -> System | None:
    """A minimal realization with ``E = I`` and balanced states, or None if G is improper."""
    explicit = explicit_form(minimal_realization(G, rtol=rtol))
    if len(explicit.D) > 1:
        return None
    balanced, units = balance(explicit.proper())
    G = units.restore(balanced)
    if not len(G.A):
        return G
    A, (scales, _) = matrix_balance(G.A, permute=False, separate=True)
    return G._replace(A=A, B=G.B / scales[:, None], C=G.C * scales)


def _margins(A: Array, discrete: bool) -> Array:
    """How far each eigenvalue is inside the stable region; 0 if within rounding of its edge."""
    margins = depths(np.linalg.eigvals(A), "inside" if discrete else "left")
    return np.where(np.abs(margins) > rounding_level(1) * np.abs(A).max(initial=0), margins, 0)


def _triangular(G: System) -> tuple[Array, Array, Array]:
    """A, B and C in the complex Schur basis."""
    T, Q = schur(G.A, output="complex") if len(G.A) else (G.A, G.A)
    return T, Q.conj().T @ G.B, G.C @ Q


def _largest_gain(M: Array) -> float:
    return float(np.linalg.norm(M, 2)) if M.size else 0.0
