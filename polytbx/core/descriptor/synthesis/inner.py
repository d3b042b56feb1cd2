"""Factorizations with an inner factor: one that is stable, and unitary on the boundary.

Discrete systems are mapped to continuous ones by ``z = (1 + s) / (1 − s)``, which keeps both.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import schur, solve_continuous_lyapunov, solve_sylvester

from polytbx.core.descriptor import algebra
from polytbx.core.descriptor.balancing import Units, balance
from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.core.descriptor.modes import Modes, find_modes
from polytbx.core.descriptor.nondynamic import diagonal_form
from polytbx.core.descriptor.pencils.decisions import Question, Steps, decide
from polytbx.core.descriptor.pencils.staircase import observability_staircase
from polytbx.core.descriptor.response import points_among
from polytbx.core.descriptor.splitting import reorder_schur
from polytbx.core.descriptor.synthesis.factorization import Factors
from polytbx.core.errors import NoSolutionError
from polytbx.core.riccati import regulator
from polytbx.core.tolerance import PILED_UP, POOR, check_residual, drop_noise, rounding_level
from polytbx.core.types import Array, System


class InnerOuter(NamedTuple):
    """``G = inner[:, :r] outer``, where `inner` is square and `outer` has full row rank r."""

    inner: System
    outer: System


def inner_outer(G: System, *, discrete: bool, rtol: float | None = None) -> InnerOuter:
    """Factor any G. The outer factor has G's poles, and no zero beyond the stability boundary.

    Notes
    -----
    G is first reduced to a basis of its range whose only zeros are the unstable ones. Its Riccati
    equation is then regular, whatever the rank of G and its zeros on the boundary (after Oară and
    Varga, IEEE Trans. Automat. Control 45, 2000). An improper G is divided by a stable scalar.

    Examples
    --------
    >>> G = System(*np.reshape([-1.0, 1, -3, 1, 1], (5, 1, 1)))  # (s − 2) / (s + 1)
    >>> inner_outer(G, discrete=False).inner.A.round(12)
    array([[-2.]])
    """
    G, lags = _in_continuous_time(G, discrete, rtol), 0
    corner = balance(G).units.frequency
    while not algebra.is_standard(G):
        G, lags = _filtered(G, corner, rtol), lags + 1
    inner, outer = _factor_proper(G, rtol)
    for _ in range(lags if len(outer.D) else 0):
        outer = _filtered(outer, corner, rtol, undo=True)
    return InnerOuter(*(_in_own_time(H, discrete) for H in (inner, outer)))


def inner_denominator(
    G: System, *, discrete: bool, least: bool = False, rtol: float | None = None
) -> Factors:
    """Right coprime stable factors ``G = N M⁻¹`` with an inner M.

    The feedback of least energy mirrors the unstable poles in the boundary (Varga, Linear Algebra
    Appl. 271, 1998). With `least`, M has no other states.

    Raises
    ------
    NoSolutionError
        If G has a pole on the boundary, which in continuous time includes infinity.
    """
    G, units = balance(_in_continuous_time(G, discrete, rtol))
    modes = find_modes(G) if algebra.is_standard(G) else None
    if modes is None or not _sides(modes).all():
        where = "on the unit circle" if discrete else "on the imaginary axis or at infinity"
        raise NoSolutionError(f"no inner denominator exists: the system has a pole {where}")
    m, A, Q, k = G.D.shape[1], G.A, G.E, 0
    if len(A):
        A, Q, k = reorder_schur(modes.T, modes.Q, _sides(modes) < 0)
    B, C, D = Q.conj().T @ G.B * units.inputs, G.C @ Q, G.D * units.inputs
    K = np.zeros(B.T.shape, B.dtype)
    gain = np.abs(B[k:]).max(initial=0) or 1.0
    weights = 0 * A[k:, k:], np.eye(m), 0 * B[k:]
    K[:, k:] = regulator(A[k:, k:], B[k:] / gain, *weights, discrete=False).K / gain
    N, M = System(A - B @ K, B, C - D @ K, D, G.E), System(A - B @ K, B, -K, np.eye(m), G.E)
    M = algebra.keep_states(M, slice(k, None)) if least else M
    _check_inner(M)
    N = units._replace(inputs=np.ones((1, m))).restore(N)
    M = Units(np.ones((m, 1)), np.ones((1, m)), units.frequency).restore(M)
    return Factors(_in_own_time(N, discrete), _in_own_time(M, discrete))


def _factor_proper(G: System, rtol: float | None) -> InnerOuter:
    """`inner_outer` of a minimal G with ``E = I``, in continuous time."""
    G, (outputs, inputs, frequency) = balance(G)
    p, M = len(G.D), np.block([[G.A, G.B], [G.C, G.D]])
    (R, W), _ = decide(lambda M, _: _range(M, len(G.A)), M, 0 * M, rtol)
    R, W = _without_harmless_zeros(R, W, rtol)

    # The gains of the outputs define what is inner, so only their common factor may stay out.
    gain = outputs.max(initial=0) or 1.0
    G, R = (H._replace(C=outputs / gain * H.C, D=outputs / gain * H.D) for H in (G, R))
    r = R.D.shape[1]
    U, triangle = np.linalg.qr(R.D, mode="complete")
    A, B, C = R.A, np.linalg.solve(triangle[:r].T, R.B.T).T, U.conj().T @ R.C
    A = A - B @ C[:r]
    size = np.abs(B).max(initial=0) or 1.0
    B, C = B / size, C[r:] * size
    K = regulator(A, B, C.conj().T @ C, np.eye(r), 0 * B, discrete=False).K
    inner = _all_pass(A - B @ K, np.vstack([-K, C]), r)
    inner = inner._replace(C=U @ inner.C, D=U)
    first = U[:, :r].conj().T
    outer = G._replace(C=first @ G.C + K @ W.conj().T / size, D=first @ G.D)

    points = _check_inner(inner)
    wanted, left, right = (algebra.evaluate(H, points) for H in (G, inner, outer))
    errors, sizes = (
        np.linalg.norm(M, axis=(1, 2)) for M in (left[..., :r] @ right - wanted, wanted)
    )
    check_residual(errors.max() / (sizes.max() or 1), "the inner-outer factorization")
    return InnerOuter(
        Units(np.ones((p, 1)), np.ones((1, p)), frequency).restore(inner),
        Units(np.full((r, 1), gain), inputs, frequency).restore(outer),
    )


def _range(M: Array, n: int) -> Steps[tuple[System, Array]]:
    """A system with the range and the finite zeros of ``M = [A B; C D]``, and an injective D.

    An input that D ignores sets some states at will, so these take its place. The states that are
    left are ``Wᴴ x``.
    """
    W, scale, top = np.eye(n), float(np.linalg.norm(M)), float(np.linalg.norm(M[:n]))
    while True:
        _, values, Vh = np.linalg.svd(M[n:, n:])
        r = yield Question(values, scale)
        inputs = M[:, n:] @ Vh.conj().T
        U, values, _ = np.linalg.svd(inputs[:n, r:])
        free = yield Question(values, top)
        M = np.hstack([M[:, :n], inputs[:, :r]])
        if not free:
            return System(M[:n, :n], M[:n, n:], M[n:, :n], M[n:, n:], np.eye(n)), W
        U = np.roll(U, -free, axis=1)
        M = np.hstack([M[:, :n] @ U, M[:, n:]])
        M = np.vstack([U[:, :-free].conj().T @ M[:n], M[n:]])
        W, n = W @ U[:, :-free], n - free


def _without_harmless_zeros(R: System, W: Array, rtol: float | None) -> tuple[System, Array]:
    """The result of `_range`, less the modes that feedback can hide and leave not unstable."""
    if not len(R.A):
        return R, W
    F = -np.linalg.lstsq(R.D, R.C, rcond=0)[0]
    A, C = R.A + R.B @ F, R.C + R.D @ F
    modes = find_modes(R._replace(A=A))
    T, Q, k = reorder_schur(modes.T, modes.Q, _sides(modes) <= 0)
    seen = drop_noise(C @ Q[:, :k], (rtol or PILED_UP) * np.abs(R.C).max(initial=0))
    harmless = System(T[:k, :k], np.zeros((k, 0)), seen, np.zeros((len(C), 0)), np.eye(k))
    _, sizes, _, Z = observability_staircase(harmless, rtol=rtol)
    V = np.hstack([Q[:, :k] @ Z[:, : sum(sizes)], Q[:, k:]])
    Vh = V.conj().T
    return System(Vh @ R.A @ V, Vh @ R.B, R.C @ V, R.D, np.eye(len(Vh))), W @ V


def _all_pass(A: Array, C: Array, r: int) -> System:
    """The square inner system with ``D = I`` whose A, stable, and C are similar to these.

    Its observability Gramian is I. The steps are Hammarling's for the Cholesky factor of the given
    one (IMA J. Numer. Anal. 2, 1982), so the result is inner however ill-conditioned that is.
    The first r rows of C are a Riccati gain.
    """
    if not (n := len(A)):
        return algebra.constant(np.eye(len(C)))
    T, Q = schur(A)
    C, size, k = C @ Q, np.linalg.norm(C), 0
    while k < n:
        end = k + (2 if k + 1 < n and T[k + 1, k] else 1)
        own, rest = slice(k, end), slice(end, n)
        # A weakly seen mode has a gain of second order, which would be mere noise.
        gain, seen = (np.linalg.norm(rows[:, own]) / size for rows in (C[:r], C[r:]))
        if gain < rounding_level(n) and 0 < seen < POOR:
            C[:r, own] = 0
        gramian = solve_continuous_lyapunov(T[own, own].conj().T, -C[:, own].conj().T @ C[:, own])
        L = np.linalg.cholesky(gramian, upper=True)
        inverse = np.linalg.inv(L)
        T[own, own], C[:, own] = L @ T[own, own] @ inverse, C[:, own] @ inverse
        T[:k, own] = -C[:, :k].conj().T @ C[:, own]
        if end < n:
            right = -C[:, own].conj().T @ C[:, rest] - L @ T[own, rest]
            C[:, rest] -= C[:, own] @ solve_sylvester(T[own, own].conj().T, T[rest, rest], right)
        k = end
    return System(T, -C.conj().T, C, np.eye(len(C)), np.eye(n))


def _sides(modes: Modes) -> Array:
    """−1 for a stable mode, 1 for an unstable one, and 0 for one that may be on the axis."""
    real = modes.values.real
    return np.asarray(np.sign(real) * (np.abs(real) > modes.radii + POOR * np.abs(modes.values)))


def _check_inner(G: System) -> Array:
    """Warn unless G is unitary on the axis, on the scale of each pole; return the points."""
    points = 1j * np.abs(points_among(np.linalg.eigvals(G.A)))
    values = algebra.evaluate(G, points)
    errors = values.conj().mT @ values - np.eye(len(G.D))
    check_residual(float(np.abs(errors).max(initial=0)), "the inner factor")
    return points


def _filtered(G: System, corner: float, rtol: float | None, *, undo: bool = False) -> System:
    """G times ``corner / (s + corner)``, or over it."""
    G, units = balance(G)
    corner, identity = corner / units.frequency, np.eye(len(G.D))
    lag = System(-corner * identity, corner * identity, identity, 0 * identity, identity)
    return units.restore(_reduced(algebra.multiply(algebra.inverse(lag) if undo else lag, G), rtol))


def _reduced(G: System, rtol: float | None) -> System:
    """A minimal realization, with ``E = I`` if G is proper."""
    return diagonal_form(minimal_realization(G, rtol=rtol), rtol=rtol, identity=True)[0]


def _in_continuous_time(G: System, discrete: bool, rtol: float | None) -> System:
    G = _reduced(G, rtol)
    return _substituted(G, 1, 1, -1, 1) if discrete else G


def _in_own_time(G: System, discrete: bool) -> System:
    return _substituted(G, 1, -1, 1, 1) if discrete else G


def _substituted(G: System, a: int, b: int, c: int, d: int) -> System:
    H = algebra.moebius(G, a, b, c, d)
    return H if algebra.is_standard(H) else _reduced(H, None)
