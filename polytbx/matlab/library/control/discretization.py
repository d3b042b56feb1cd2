"""Between continuous and discrete time."""

from dataclasses import replace
from typing import Any

import numpy as np

from polytbx.core.descriptor.algebra import moebius
from polytbx.core.descriptor.analysis import sampling
from polytbx.core.errors import AccuracyWarning, warn
from polytbx.core.rational.factored import Factored
from polytbx.core.tolerance import CANCELLATION, POOR, drop_noise
from polytbx.macros.convention import real_number
from polytbx.matlab.library.control.analysis import poles_of
from polytbx.matlab.library.control.operands import as_model, in_kind, scalar_model
from polytbx.matlab.library.values import builtin, choice, is_object, matrix
from polytbx.objects.labels import DELAYS
from polytbx.objects.model import Model
from polytbx.objects.state_space import StateSpace, checked_system, explicit_system
from polytbx.objects.transfer import ZeroPoleGain
from polytbx.objects.variable import S, Variable

__all__ = ["c2d", "d2c", "d2d"]

_HOLDS = {"zoh": sampling.zero_order_hold, "foh": sampling.triangle_hold}
_HOLDS |= dict.fromkeys(("impulse", "imp"), sampling.impulse_invariant)
_BILINEAR = ("tustin", "prewarp", "bilinear")

_WHOLE = 1e-9
"""A delay this near to a whole number of samples is that number."""

_VISIBLE = 1e-3
"""A relative error that would show in a plot."""


def _period(value: Any) -> float:
    if not 0 < (period := real_number(value, "the sampling period")) < np.inf:
        raise ValueError(f"the sampling period must be positive, not {period:g}")
    return period


def _tustin_factor(method: str, period: float, frequency: Any) -> float:
    """k in ``s = k (z − 1) / (z + 1)``, which is exact at the prewarping frequency."""
    if frequency is None and method != "prewarp":
        return 2 / period
    if not 0 < (w := real_number(frequency, "the prewarping frequency")) < np.pi / period:
        raise ValueError("the prewarping frequency must lie between 0 and π/T")
    return float(w / np.tan(w * period / 2))


def _matched(G: Model[Any], period: float) -> Model[Any]:
    """Roots r go to exp(rT), all infinite zeros but one to −1; the gains agree near s = 0."""
    f = scalar_model(G).factors()[0, 0]
    zeros, poles = (np.array(roots) * period for roots in (f.zeros, f.poles))
    added = max(len(poles) - len(zeros) - 1, 0)
    slopes = [np.prod(np.where(r == 0, 1, np.expm1(r) / r) * period) for r in (poles, zeros)]
    gain = np.real_if_close(f.gain * slopes[0] / slopes[1] / 2**added).item()
    mapped = Factored((*np.exp(zeros), *[-1.0] * added), tuple(np.exp(poles)), gain)
    return ZeroPoleGain(np.full((1, 1), mapped), Variable("z", period))


def _lag(G: Model[Any], period: float) -> float:
    """What is left of the delays after whole samples, if that is the same for all of them."""
    samples = G.total_delay / period
    parts = samples - np.floor(samples + _WHOLE)
    is_common = parts.size and parts.min() > _WHOLE and np.ptp(parts) <= _WHOLE
    return float(parts.min() * period) if is_common else 0.0


def _with_delays(result: Any, G: Model[Any], factor: float) -> Any:
    """The result with G's delays, in its own units."""
    if not G.has_delay:
        return result
    delays = {name: getattr(G, name) * factor for name in DELAYS}
    if result.Ts:
        if any(not np.allclose(d, d.round(), rtol=0, atol=_WHOLE) for d in delays.values()):
            raise ValueError("delays must be whole samples, or with 'zoh' differ by whole samples")
        delays = {name: d.round() for name, d in delays.items()}
    return replace(result, labels={**result.labels, **delays})


@builtin
def c2d(G: Any, period: Any, method: Any = "zoh", w: Any = None, *, nargout: int = 1) -> Any:
    """``c2d(sys,T[,method])``: the sampled model. ``[Ad,Bd] = c2d(A,B,T)``.

    The methods are 'zoh', 'foh', 'impulse', 'tustin', 'matched', and 'prewarp' with a frequency.
    """
    if not is_object(G) and not isinstance(method, str):
        system = checked_system(G, period, np.zeros((0, len(matrix(G)))))
        return sampling.transition(system, _period(method))[:2]
    model, T = as_model(G), _period(period)
    method, plain = choice(method, *_HOLDS, *_BILINEAR, "matched"), model.without_delays()
    if model.Ts and not model.is_constant:
        raise ValueError("the model is discrete already; d2d changes its period")
    result: Model[Any]
    if method == "zoh" and (lag := _lag(model, T)):
        result = StateSpace(sampling.delayed_hold(explicit_system(plain), T, lag), Variable("z", T))
        model = G = plain.assigned("IODelay", abs(model.total_delay - lag))
    elif method == "matched":
        result = _matched(plain, T)
    elif method in _BILINEAR:
        k = _tustin_factor(method, T, w)
        result = StateSpace(moebius(plain.system(), k, -k, 1, 1), Variable("z", T))
    else:
        result = StateSpace(_HOLDS[method](explicit_system(plain), T), Variable("z", T))
    sampled = in_kind(result, G)
    if not isinstance(sampled, StateSpace | ZeroPoleGain):
        _check_coefficients(as_model(sampled).without_delays(), result)
    return _with_delays(sampled, model, 1 / T)


def _check_coefficients(rounded: Model[Any], exact: Model[Any]) -> None:
    """Quick sampling crowds the poles at z = 1, where coefficients cannot tell them apart."""
    distances = np.abs(poles_of(exact) - 1)
    points = 1 + (1 + 1j) * distances[distances > POOR]
    values = exact.values(points)
    errors = np.linalg.norm(rounded.values(points) - values, axis=(1, 2))
    if (error := np.nanmax(errors / np.linalg.norm(values, axis=(1, 2)), initial=0)) > _VISIBLE:
        advice = "sample more slowly, or sample ss(sys) or zpk(sys)"
        warn(
            f"the sampled coefficients are off by {error:.1e} near z = 1: {advice}", AccuracyWarning
        )


@builtin
def d2c(G: Any, method: Any = "zoh", w: Any = None, *, nargout: int = 1) -> Any:
    """``d2c(sys[,'zoh' or 'tustin' or 'prewarp',w])``: the model that ``c2d`` takes to sys."""
    model, method = as_model(G), choice(method, "zoh", *_BILINEAR)
    if model.Ts <= 0:
        raise ValueError("the model must be discrete, with its sampling period given")
    if method == "zoh":
        system = sampling.undo_zero_order_hold(explicit_system(model.without_delays()), model.Ts)
    else:
        k = _tustin_factor(method, model.Ts, w)
        sampled = model.without_delays().system()
        system = moebius(sampled, 1, k, -1, k)  # a zero at z = −1 cancels D
        system = system._replace(D=drop_noise(system.D, CANCELLATION * np.abs(sampled.D)))
    like = model.assigned("Variable", "z") if isinstance(G, Model) else G
    return _with_delays(in_kind(StateSpace(system, S), like), model, model.Ts)


@builtin
def d2d(G: Any, period: Any, method: Any = "zoh", *, nargout: int = 1) -> Any:
    """``d2d(sys,T[,'zoh' or 'tustin'])``: the model with another sampling period."""
    return c2d(d2c(G, method), period, method)
