"""State feedback, estimators and their matrix equations."""

from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.pencils.staircase import controllability_staircase
from polytbx.core.descriptor.synthesis.assignment import assign
from polytbx.core.descriptor.synthesis.targets import Targets
from polytbx.core.errors import NoSolutionError, SingularError
from polytbx.core.riccati import Regulator, regulator
from polytbx.core.sizes import require_sizes
from polytbx.core.tolerance import check_residual, rounding_level
from polytbx.core.types import Array, System
from polytbx.matlab.library.control.operands import as_model
from polytbx.matlab.library.linear_algebra import sylvester
from polytbx.matlab.library.values import (
    builtin,
    choice,
    is_empty,
    is_object,
    matrix,
    naturals,
    vector,
)
from polytbx.objects.state_space import StateSpace, checked_system, explicit_system

__all__ = [
    "ctrb", "obsv", "place", "acker", "lyap", "dlyap", "lqr", "dlqr", "care", "dare", "lqe",
    "kalman", "reg", "estim",
]  # fmt: skip


def _pair(A: Any, B: Any, name: str = "B") -> tuple[Array, Array]:
    """A and B; for the name C, their duals."""
    if B is None:
        system = as_model(A).system()
        A, B = system.A, getattr(system, name)
    A, B = matrix(A, square=True, finite=True), matrix(B, finite=True)
    dual = name == "C"
    require_sizes(B.shape[dual] == len(A), "they need the same states", **{"A": A, name: B})
    return (A.T, B.T) if dual else (A, B)


def _krylov(A: Array, B: Array) -> Array:
    blocks = [B]
    for _ in A[1:]:
        blocks.append(A @ blocks[-1])
    return np.hstack(blocks)[:, : B.size]


@builtin
def ctrb(A: Any, B: Any = None, *, nargout: int = 1) -> Any:
    """``ctrb(A,B)``, ``ctrb(sys)``: [B AB A²B …]."""
    return _krylov(*_pair(A, B))


@builtin
def obsv(A: Any, C: Any = None, *, nargout: int = 1) -> Any:
    """``obsv(A,C)``, ``obsv(sys)``: [C; CA; CA²; …]."""
    return _krylov(*_pair(A, C, "C")).T


@builtin
def place(A: Any, B: Any, poles: Any, *, nargout: int = 1) -> Any:
    """``K = place(A,B,p)``: A − BK has the eigenvalues p, which may repeat.

    >>> place([[0, 1], [0, 0]], [[0], [1]], [-1, -2]).round(9)
    array([[2., 3.]])
    """
    (A, B), wanted = _pair(A, B), vector(matrix(poles, finite=True), "p")
    if len(wanted) != (n := len(A)):
        raise ValueError(f"there are {len(wanted)} poles for {n} states")
    G, _ = balance(System(A, B, np.zeros((0, n)), np.zeros((0, B.shape[1])), np.eye(n)))
    if sum(controllability_staircase(G).sizes) < n:
        raise NoSolutionError("the poles cannot be placed: (A,B) is not controllable")
    A, (scales, _) = scipy.linalg.matrix_balance(A, permute=False, separate=True)
    return 0.0 - assign(A, np.eye(n), B / scales[:, None], Targets(list(wanted))).F / scales


@builtin
def acker(A: Any, b: Any, poles: Any, *, nargout: int = 1) -> Any:
    """``k = acker(A,b,p)``: what Ackermann's formula gives for one input, by way of ``place``."""
    if _pair(A, b)[1].shape[1] != 1:
        raise ValueError("acker takes one input; place takes several")
    return place(A, b, poles)


@builtin
def lyap(A: Any, B: Any, C: Any = None, *, nargout: int = 1) -> Any:
    """``X = lyap(A,Q)``: AX + XA' + Q = 0. ``X = lyap(A,B,C)``: AX + XB + C = 0."""
    if C is not None:
        return sylvester(A, B, -matrix(C))
    return _hermitian_like(sylvester(A, matrix(A).conj().T, -matrix(B)), matrix(B))


def _hermitian_like(X: Any, Q: Array) -> Array:
    X = matrix(X)
    return np.asarray((X + X.conj().T) / 2 if np.array_equal(Q, Q.conj().T) else X)


@builtin
def dlyap(A: Any, Q: Any, *, nargout: int = 1) -> Any:
    """``X = dlyap(A,Q)``: AXA' − X + Q = 0."""
    A, Q = _pair(A, matrix(Q, square=True))
    values = np.linalg.eigvals(A)
    if (np.abs(np.outer(values, values.conj()) - 1) <= rounding_level(len(A))).any():
        raise SingularError("the solution does not exist or is not unique")
    X = scipy.linalg.solve_discrete_lyapunov(A, Q) if A.size else Q
    terms = [A @ X @ A.conj().T, -X, Q]
    check_residual(float(np.linalg.norm(sum(terms)) / (np.linalg.norm(terms) or 1)), "X")
    return _hermitian_like(X, Q)


def _weight(value: Any, shape: tuple[int, int], name: str) -> Array:
    """A matrix of this shape; a scalar stands for a multiple of I, and [] for zero."""
    W = matrix(0 if is_empty(value) else value, finite=True)
    if W.size == 1 and (shape[0] == shape[1] or not W.any()):
        return np.asarray(W * np.eye(*shape))
    if W.shape != shape:
        raise ValueError("{} must be {}-by-{}".format(name, *shape))
    return W


def _regulator(A: Any, B: Any, Q: Any, R: Any = 1, N: Any = None, *, discrete: bool) -> Regulator:
    A, B = _pair(A, B)
    n, m = B.shape
    weights = _weight(Q, (n, n), "Q"), _weight(R, (m, m), "R"), _weight(N, (n, m), "N")
    K, X, poles = regulator(A, B, *weights, discrete=discrete)
    return Regulator(K, X, poles[:, None])


@builtin
def lqr(*arguments: Any, nargout: int = 1) -> Any:
    """``[K,S,e] = lqr(sys,Q,R[,N])``, ``lqr(A,B,Q,R[,N])``: the optimal feedback u = −Kx."""
    discrete = False
    if arguments and is_object(arguments[0]):
        G = as_model(arguments[0])
        arguments, discrete = (*explicit_system(G)[:2], *arguments[1:]), G.Ts != 0
    if not 3 <= len(arguments) <= 5:
        raise TypeError("expected a model or A and B, and then Q, R and perhaps N")
    return tuple(_regulator(*arguments, discrete=discrete))


@builtin
def dlqr(A: Any, B: Any, Q: Any, R: Any, N: Any = None, *, nargout: int = 1) -> Any:
    """``[K,S,e] = dlqr(A,B,Q,R[,N])``: as ``lqr``, in discrete time."""
    return tuple(_regulator(A, B, Q, R, N, discrete=True))


@builtin
def care(A: Any, B: Any, Q: Any, R: Any = 1, S: Any = None, *, nargout: int = 1) -> Any:
    """``[X,e,K] = care(A,B,Q[,R[,S]])``: A'X + XA − (XB + S)R⁻¹(B'X + S') + Q = 0, stabilizing."""
    K, X, poles = _regulator(A, B, Q, 1 if is_empty(R) else R, S, discrete=False)
    return X, poles, K


@builtin
def dare(A: Any, B: Any, Q: Any, R: Any = 1, S: Any = None, *, nargout: int = 1) -> Any:
    """``[X,e,K] = dare(A,B,Q[,R[,S]])``: as ``care``, in discrete time."""
    K, X, poles = _regulator(A, B, Q, 1 if is_empty(R) else R, S, discrete=True)
    return X, poles, K


def _filter(
    noise: System, Q: Any, R: Any, N: Any, *, discrete: bool
) -> tuple[Regulator, Array, Array]:
    """The dual regulator for noise w at the inputs and v at the outputs; and the covariance of
    ``Dw + v``, with itself and with ``Dw``.
    """
    A, B, C, D, _ = noise
    p, m = D.shape
    Q, R, N = _weight(Q, (m, m), "Qn"), _weight(R, (p, p), "Rn"), _weight(N, (m, p), "Nn")
    coupling = Q @ D.T + N
    total = R + D @ coupling + N.T @ D.T
    return (
        _regulator(A.T, C.T, B @ Q @ B.T, total, B @ coupling, discrete=discrete),
        total,
        D @ coupling,
    )


@builtin
def lqe(A: Any, G: Any, C: Any, Q: Any, R: Any, N: Any = None, *, nargout: int = 1) -> Any:
    """``[L,P,e] = lqe(A,G,C,Q,R[,N])``: the Kalman gain for ẋ = Ax + Gw and y = Cx + v."""
    (K, P, poles), _, _ = _filter(checked_system(A, G, C), Q, R, N, discrete=False)
    return K.T, P, poles


@builtin
def kalman(G: Any, Q: Any, R: Any, *options: Any, nargout: int = 1) -> Any:
    """``[est,L,P,M,Z] = kalman(sys,Qn,Rn[,Nn[,sensors,known]][,'current' or 'delayed'])``.

    The Kalman filter from the known inputs and the measurements to estimates of these and of the
    state. By default the last inputs are the noise.
    """
    kinds = [choice(word, "current", "delayed") for word in options if isinstance(word, str)]
    N, sensors, known = [*(x for x in options if not isinstance(x, str)), None, None, None][:3]
    model = as_model(G)
    (A, B, C, D, E), (outputs, inputs) = explicit_system(model), model.shape
    measured = _channels(sensors, outputs, outputs)
    known = _channels(known, inputs - len(matrix(Q)), inputs)
    noisy, C, D = np.setdiff1d(np.arange(inputs), known), C[measured], D[measured]
    noise = System(A, B[:, noisy], C, D[:, noisy], E)
    (K, P, _), total, cross = _filter(noise, Q, R, N, discrete=model.Ts != 0)
    # The innovation y − Cx − Du drives the state and, in the current form, corrects the estimates.
    innovation = np.hstack([-C, -D[:, known], np.eye(len(C))])
    if np.linalg.slogdet(covariance := C @ P @ C.T + total).sign == 0:
        raise ValueError("the covariance of the measurements is singular")
    correction = np.vstack([C @ P @ C.T + cross, P @ C.T]) @ np.linalg.inv(covariance)
    current = model.Ts != 0 and "delayed" not in kinds
    plant = np.block([[A, B[:, known]], [C, D[:, known]], [E, 0 * B[:, known]]])
    whole = (
        np.pad(plant, ((0, 0), (0, len(C)))) + np.vstack([K.T, correction * current]) @ innovation
    )
    n = len(A)
    estimator = System(whole[:n, :n], whole[:n, n:], whole[n:, :n], whole[n:, n:], E)
    M = correction[len(C) :]
    extras = (M, P - M @ C @ P) if model.Ts else (np.zeros((0, 0)),) * 2
    return StateSpace(estimator, model.variable), K.T, P, *extras


def _channels(given: Any, default: int, count: int) -> Array:
    index = np.arange(default) if given is None else naturals(given).ravel() - 1
    if default < 0 or ((index < 0) | (index >= count)).any():
        raise ValueError(f"the model has only {count} such channels")
    return index


@builtin
def reg(G: Any, K: Any, L: Any, *, nargout: int = 1) -> Any:
    """``reg(sys,K,L)``: the controller from y to u = −Kx̂, with an observer of gain L."""
    A, B, C, D, E = explicit_system(model := as_model(G))
    K, L = _weight(K, B.T.shape, "K"), _weight(L, C.T.shape, "L")
    return StateSpace(System(A - B @ K - L @ (C - D @ K), L, -K, 0 * D.T, E), model.variable)


@builtin
def estim(G: Any, L: Any, *, nargout: int = 1) -> Any:
    """``estim(sys,L)``: the observer of gain L, from y to the estimates of y and x."""
    A, _, C, _, E = explicit_system(model := as_model(G))
    L = _weight(L, C.T.shape, "L")
    return StateSpace(checked_system(A - L @ C, L, np.vstack([C, E])), model.variable)
