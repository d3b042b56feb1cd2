"""Standard and random models, and conversions between plain matrices and rows of coefficients."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.descriptor.entrywise import entry
from polytbx.core.descriptor.spectrum import zeros
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array, System
from polytbx.formats.operands import read_constant
from polytbx.macros.convention import real_number, whole_number
from polytbx.macros.models import tf
from polytbx.matlab.library.control.operands import as_model, from_vectors, in_kind
from polytbx.matlab.library.polynomials import poly, roots
from polytbx.matlab.library.values import builtin, cell_of, is_object, matrix, new_shape, vector
from polytbx.objects.containers import ModelArray
from polytbx.objects.model import Model
from polytbx.objects.operations import times
from polytbx.objects.settings import random_state
from polytbx.objects.state_space import StateSpace, checked_system
from polytbx.objects.transfer import TransferFunction
from polytbx.objects.variable import UNSPECIFIED, S, Variable

__all__ = [
    "rss", "drss", "pid", "filt", "ord2", "pade", "absorbDelay", "tf2ss", "ss2tf", "tf2zp", "zp2tf",
    "ss2zp", "zp2ss",
]  # fmt: skip


def _random_models(sizes: tuple[Any, ...], variable: Variable) -> ModelArray:
    n, outputs, inputs, *extents = new_shape([*sizes, *[1] * (5 - len(sizes))])
    models = [_random_model(n, outputs, inputs, variable) for _ in np.ndindex(*extents)]
    return cell_of(models, tuple(extents)).view(ModelArray)


def _random_model(n: int, outputs: int, inputs: int, variable: Variable) -> StateSpace:
    """Real poles and pairs, none too near the boundary, in random orthogonal coordinates."""
    new_shape([n + outputs, n + inputs])
    draw = random_state()
    pairs = draw.binomial(n // 2, 0.5)
    poles = -np.exp(draw.standard_normal(n - pairs)).astype(complex)
    poles[:pairs] += 3j * np.exp(draw.standard_normal(pairs))
    if variable.discrete:
        poles = (1 + poles) / (1 - poles)
    blocks = [[[p.real, p.imag], [-p.imag, p.real]] for p in poles[:pairs]]
    A = scipy.linalg.block_diag(*blocks, np.diag(poles[pairs:].real))
    Q = np.linalg.qr(draw.standard_normal((n, n)))[0]
    B, C = draw.standard_normal((n, inputs)), draw.standard_normal((outputs, n))
    D = draw.standard_normal((outputs, inputs)) * (draw.random_sample((outputs, inputs)) < 0.5)
    return StateSpace(System(Q.T @ A @ Q, B, C, D + 0.0, np.eye(n)), variable)


@builtin
def rss(*sizes: Any, nargout: int = 1) -> Any:
    """``rss(n[,p,m[,N,…]])``: a random stable model with n states, or an array of N of them."""
    return _random_models(sizes, S)


@builtin
def drss(*sizes: Any, nargout: int = 1) -> Any:
    """``drss(n[,p,m[,N,…]])``: as ``rss``, in discrete time."""
    return _random_models(sizes, Variable("z", UNSPECIFIED))


@builtin
def filt(num: Any, den: Any, period: Any = UNSPECIFIED, *, nargout: int = 1) -> Any:
    """``filt(num,den[,Ts])``: a ``tf`` from coefficients in ascending powers of z^-1."""
    return tf(num, den, period, Variable="z^-1")


@builtin
def pid(P: Any, I: Any = 0, D: Any = 0, lag: Any = 0, *, nargout: int = 1) -> Any:
    """``pid(Kp[,Ki,Kd,Tf])``: Kp + Ki/s + Kd·s/(Tf·s + 1), as a ``tf``."""
    controller = from_vectors(real_number(P, "Kp"), 1)
    if real_number(I, "Ki"):
        controller += from_vectors(I, [1, 0])
    if derivative := real_number(D, "Kd"):
        controller += from_vectors([derivative, 0], [real_number(lag, "Tf"), 1])
    return controller


@builtin
def ord2(natural: Any, damping: Any, *, nargout: int = 2) -> Any:
    """``[num,den] = ord2(wn,zeta)``, ``[A,B,C,D] = ord2(wn,zeta)``: 1/(s² + 2·zeta·wn·s + wn²)."""
    w, zeta = real_number(natural, "wn"), real_number(damping, "zeta")
    if nargout <= 2:
        return 1.0, np.array([1, 2 * zeta * w, w**2])
    return np.array([[0, 1], [-(w**2), -2 * zeta * w]]), np.eye(2, 1, -1), np.eye(1, 2), 0.0


def _pade_rows(delay: float, n: int) -> tuple[Array, Array]:
    if delay < 0 or n < 0:
        raise ValueError("the delay and the order must not be negative")
    check_degree(n := n * (delay > 0))
    k = np.arange(n, 0, -1)
    den = np.cumprod(np.r_[1, k * (2 * n - k + 1) / ((n - k + 1) * delay)])
    return den * (-1.0) ** np.arange(n, -1, -1), den


@builtin
def pade(delay: Any, order: Any = 1, *, nargout: int = 1) -> Any:
    """``[num,den] = pade(T[,n])``: a fraction close to exp(−Ts). ``pade(sys[,n])``: no delays."""
    n = whole_number(order, "the order")
    if not is_object(delay):
        return _pade_rows(real_number(delay, "the delay"), n)
    if not (G := as_model(delay)).has_delay:
        return delay
    if G.Ts:
        raise ValueError("pade takes a continuous model")
    return _with_rational_delays(G, lambda T: _pade_rows(T, n))


@builtin
def absorbDelay(G: Any, *, nargout: int = 1) -> Any:
    """``absorbDelay(sys)``: a discrete model with poles at 0 in place of its delays."""
    if not (isinstance(G, Model) and G.Ts and G.has_delay):
        return G
    check_degree(int(G.total_delay.max()))
    return _with_rational_delays(G, lambda k: (np.ones(1), np.eye(int(k) + 1, 1).ravel()))


def _with_rational_delays(G: Model[Any], fraction: Callable[[float], tuple[Array, Array]]) -> Any:
    rows, plain = np.vectorize(fraction, [object, object])(G.total_delay), G.without_delays()
    return in_kind(times(plain, TransferFunction.from_parts(rows, G.variable)), plain)


def _over_one_denominator(num: Any, den: Any) -> tuple[Array, Array]:
    """The rows of num, as long as den, which is made monic."""
    num, den = matrix(num, finite=True), np.trim_zeros(vector(matrix(den, finite=True), "den"), "f")
    if not len(den) or num[:, : -len(den)].any():
        raise ValueError("the denominator must not be zero, nor of lower degree than the numerator")
    num = num[:, -len(den) :]
    return np.pad(num, ((0, 0), (len(den) - num.shape[1], 0))) / den[0], den / den[0]


@builtin
def tf2ss(num: Any, den: Any, *, nargout: int = 4) -> Any:
    """``[A,B,C,D] = tf2ss(num,den)``: the controller form, with −den in the first row of A."""
    num, den = _over_one_denominator(num, den)
    n = len(den) - 1
    A = np.vstack([0.0 - den[1:], np.eye(n)])[:n]
    return A, np.eye(n, min(n, 1)), num[:, 1:] - num[:, :1] * den[1:], num[:, :1]


@builtin
def ss2tf(A: Any, B: Any, C: Any, D: Any, column: Any = None, *, nargout: int = 2) -> Any:
    """``[num,den] = ss2tf(A,B,C,D[,input])``: a row of num for each output, over det(sI − A)."""
    G = checked_system(*map(read_constant, (A, B, C, D), "ABCD"))
    if column is None and G.B.shape[1] > 1:
        raise ValueError("there are several inputs: say which one")
    if not 1 <= (k := 1 if column is None else whole_number(column, "the input")) <= G.B.shape[1]:
        raise ValueError(f"there is no input {k}")
    den = vector(poly(np.linalg.eigvals(G.A)[:, None]))
    rows = [_numerator(entry(G, row, k - 1)) for row in range(len(G.C))]
    return np.array([np.pad(row, (len(den) - len(row), 0)) for row in rows]), den


def _numerator(G: System) -> Array:
    """From the invariant zeros, so that no rounding is left above the true degree."""
    found = zeros(G)
    if not found.structure.regular:
        return np.zeros(1)
    lag = len(G.A) - len(found.finite)
    gain = G.C @ np.linalg.matrix_power(G.A, lag - 1) @ G.B if lag else G.D
    return np.asarray(gain.item() * vector(poly(found.finite[:, None])))


@builtin
def tf2zp(num: Any, den: Any, *, nargout: int = 3) -> Any:
    """``[z,p,k] = tf2zp(num,den)``: zeros, with a column for each row of num, poles and gains."""
    num, den = _over_one_denominator(num, den)
    found = [vector(roots(row)) for row in num]
    count = max(map(len, found), default=0)
    padded = [np.r_[z, np.full(count - len(z), np.inf)] for z in found]
    gains = num[np.arange(len(num)), (num != 0).argmax(axis=1)]
    return np.transpose(padded), roots(den), gains[:, None]


@builtin
def zp2tf(z: Any, p: Any, k: Any, *, nargout: int = 2) -> Any:
    """``[num,den] = zp2tf(z,p,k)``: the converse of ``tf2zp``."""
    gains, den = vector(k, "k"), vector(poly(vector(p, "p")[:, None]))
    columns = matrix(z).T.reshape(len(gains), -1)
    rows = [gain * vector(poly(z[:, None])) for gain, z in zip(gains, columns, strict=True)]
    width = max(len(den), *map(len, rows))
    return np.array([np.pad(row, (width - len(row), 0)) for row in rows]), den


@builtin
def ss2zp(*arguments: Any, nargout: int = 3) -> Any:
    """``[z,p,k] = ss2zp(A,B,C,D[,input])``: zeros, poles and gains from one input."""
    return tf2zp(*ss2tf(*arguments))


@builtin
def zp2ss(z: Any, p: Any, k: Any, *, nargout: int = 4) -> Any:
    """``[A,B,C,D] = zp2ss(z,p,k)``: a realization, in controller form."""
    return tf2ss(*zp2tf(z, p, k))
