"""Between continuous and discrete time, for systems with ``E = I``."""

import numpy as np
from scipy.linalg import expm, logm, matrix_balance

from polytbx.core.descriptor.balancing import power_of_two
from polytbx.core.errors import NoSolutionError
from polytbx.core.tolerance import POOR, check_residual
from polytbx.core.types import Array, System


def transition(G: System, period: float) -> tuple[Array, Array, Array]:
    """Φ, Γ and Λ in ``x(T) = Φ x(0) + Γ u(0) + Λ (u(T) − u(0))``, for u linear in between.

    They are the first block row of one exponential (Van Loan, IEEE Trans. Automat. Control 23,
    1978). States and inputs are scaled first, or their units would set the number of squarings.
    """
    n, m = G.B.shape
    states = matrix_balance(G.A, permute=False, separate=True)[1][0][:, None] if n else 1
    A, B = G.A / states * np.transpose(states), G.B / states
    inputs = power_of_two(np.abs(B * period).max(axis=0, initial=0))
    M = np.zeros((n + 2 * m, n + 2 * m), np.result_type(*G))
    M[:n, : n + m] = np.hstack([A, B / inputs]) * period
    M[n : n + m, n + m :] = np.eye(m)
    Phi, Gamma, Lambda = np.hsplit(states * expm(M)[:n], [n, n + m])
    return Phi / np.transpose(states), Gamma * inputs, Lambda * inputs


def zero_order_hold(G: System, period: float) -> System:
    """The sampled system, for an input that is constant between samples."""
    Phi, Gamma, _ = transition(G, period)
    return G._replace(A=Phi, B=Gamma)


def delayed_hold(G: System, period: float, lag: float) -> System:
    """As `zero_order_hold`, for an input that comes late by `lag`, which is less than the period.

    The previous input joins the state (Åström and Wittenmark, Computer-Controlled Systems, 2.3).
    """
    (early, old, _), (late, new, _) = transition(G, lag), transition(G, period - lag)
    n, m = G.B.shape
    A = np.block([[late @ early, late @ old], [np.zeros((m, n + m))]])
    B, C = np.vstack([new, np.eye(m)]), np.hstack([G.C, G.D])
    return System(A, B, C, np.zeros_like(G.D), np.eye(n + m))


def triangle_hold(G: System, period: float) -> System:
    """The sampled system, for an input that is linear between samples. Its state is x − Λu."""
    Phi, Gamma, Lambda = transition(G, period)
    return G._replace(A=Phi, B=Gamma + Phi @ Lambda - Lambda, D=G.D + G.C @ Lambda)


def impulse_invariant(G: System, period: float) -> System:
    """The system whose pulse response is T times the samples of G's impulse response."""
    if G.D.any():
        raise ValueError("impulse invariance needs a strictly proper system")
    Phi = transition(G, period)[0]
    return G._replace(A=Phi, B=period * Phi @ G.B, D=period * G.C @ G.B)


def undo_zero_order_hold(G: System, period: float) -> System:
    """The continuous system whose `zero_order_hold` is G, by the principal logarithm."""
    values, (n, m) = np.linalg.eigvals(G.A), G.B.shape
    if ((values.real <= 0) & (np.abs(values.imag) <= POOR * np.abs(values))).any():
        raise NoSolutionError("no continuous system of this order has a sampled pole in (−∞, 0]")
    M = np.block([[G.A, G.B], [np.zeros((m, n)), np.eye(m)]])
    logarithm = logm(M) if np.iscomplexobj(M) else logm(M).real
    residual = np.linalg.norm(expm(logarithm) - M) / np.linalg.norm(M)
    check_residual(float(residual), "the continuous system")
    return G._replace(A=logarithm[:n, :n] / period, B=logarithm[:n, n:] / period)


def continuous_equivalents(values: Array, period: float) -> Array:
    """``log(z) / T`` of each pole or zero, −∞ for z = 0; if the period is 0, the values."""
    if not period:
        return values
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(np.abs(values)) / period + 1j * np.angle(values) / period)
