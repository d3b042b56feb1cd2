"""Functions that act entry by entry."""

import builtins
import importlib
import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from polytbx.core.tolerance import EPS
from polytbx.core.types import Array
from polytbx.macros.convention import real_number, whole_number
from polytbx.matlab.library.values import (
    along,
    builtin,
    choice,
    expanded,
    integers,
    is_empty,
    named,
    naturals,
    new_shape,
    numeric,
    real_array,
    vector,
)

__all__ = [
    "abs", "sign", "real", "imag", "conj", "angle", "floor", "ceil", "fix", "sqrt", "exp", "expm1",
    "log", "log10", "log1p", "pow2", "sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos",
    "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "sind", "cosd", "tand", "asind",
    "acosd", "atand", "rad2deg", "deg2rad", "mag2db", "db2mag", "gamma", "erf", "erfc", "factorial",
    "isprime", "isnan", "isinf", "isfinite", "nextpow2", "atan2", "atan2d", "hypot", "complex",
    "nthroot", "gcd", "lcm", "rem", "mod", "round", "log2", "nchoosek", "unwrap", "fft", "ifft",
    "fftshift",
]  # fmt: skip

Kernel = Callable[..., Any]


def _unary(name: str, kernel: Kernel, meaning: str, read: Kernel = numeric) -> Kernel:
    def function(x: Any, *, nargout: int = 1) -> Any:
        return kernel(read(x))

    return named(function, name, f"``{name}(x)``: {meaning}.")


def _binary(name: str, kernel: Kernel, meaning: str, read: Kernel = real_array) -> Kernel:
    def function(x: Any, y: Any, *, nargout: int = 1) -> Any:
        return kernel(*expanded(read(x), read(y)))

    return named(function, name, f"``{name}(x,y)``: {meaning}.")


def _continued(kernel: Kernel, low: float, high: float = np.inf, *, side: int = 1) -> Kernel:
    """The function that is real on [low, high] and complex elsewhere.

    Above `high`, a real argument lies on the upper `side` of the branch cut, or on the lower.
    """

    def function(x: Array) -> Any:
        if np.iscomplexobj(x) or not ((x < low) | (x > high)).any():
            return kernel(x)
        z = x.astype(builtins.complex)
        z.imag = np.where(x > high, side * 0.0, 0.0)
        return kernel(z)

    return function


def _by_parts(kernel: Kernel) -> Kernel:
    return lambda x: _complex(kernel(x.real), kernel(x.imag)) if np.iscomplexobj(x) else kernel(x)


def _complex(x: Array, y: Array) -> Array:
    """x + iy, without the NaN that multiplying an infinite y by i would bring."""
    z = x.astype(builtins.complex)
    z.imag = y
    return z


def _special(name: str) -> Kernel:
    return lambda x: getattr(importlib.import_module("scipy.special"), name)(x)


def _half_away(x: Array) -> Any:
    whole = np.trunc(x)
    return whole + np.sign(x) * (np.abs(x - whole) >= 0.5)


def _remainder(kernel: Kernel, x: Array, y: Array) -> Array:
    """Zero where x is a multiple of a fractional y but for rounding, as in mod(0.3, 0.1)."""
    quotient = x / y
    multiple = (y % 1 != 0) & (np.abs(quotient - np.rint(quotient)) <= EPS * np.abs(quotient))
    return np.where(multiple, 0.0, kernel(x, y))


def _real_root(x: Array, n: Array) -> Array:
    if ((x < 0) & (n % 2 != 1)).any():
        raise ValueError("the root of a negative number is real only for odd n")
    y = np.sign(x) * np.abs(x) ** (1 / n)
    refined = y - (y**n - x) / (n * y ** (n - 1))  # one Newton step makes whole roots exact
    return np.where(np.isfinite(refined), refined, y)


def _sind(x: Array) -> Any:
    return _special("sindg")(x) + 0.0


def _cosd(x: Array) -> Any:
    return _special("cosdg")(x) + 0.0


_log = _continued(np.log, 0)
_asin = _continued(np.arcsin, -1, 1, side=-1)
_acos = _continued(np.arccos, -1, 1, side=-1)
_factorial = np.vectorize(lambda n: np.inf if n > 170 else float(math.factorial(n)), [float])
_isprime = np.vectorize(lambda n: n > 1 and (n % np.arange(2, math.isqrt(n) + 1)).all(), [bool])

abs = _unary("abs", np.abs, "the modulus")
sign = _unary("sign", np.sign, "x/abs(x), or 0")
real = _unary("real", np.real, "the real part")
imag = _unary("imag", lambda x: x.imag.copy(), "the imaginary part")
conj = _unary("conj", np.conj, "the complex conjugate")
angle = _unary("angle", np.angle, "the phase, in radians")
floor = _unary("floor", _by_parts(np.floor), "rounding down")
ceil = _unary("ceil", _by_parts(np.ceil), "rounding up")
fix = _unary("fix", _by_parts(np.trunc), "rounding toward zero")
sqrt = _unary("sqrt", _continued(np.sqrt, 0), "the principal square root")
exp = _unary("exp", np.exp, "the exponential")
expm1 = _unary("expm1", np.expm1, "exp(x) − 1, accurate for small x")
log = _unary("log", _log, "the natural logarithm")
log10 = _unary("log10", _continued(np.log10, 0), "the common logarithm")
log1p = _unary("log1p", _continued(np.log1p, -1), "log(1 + x), accurate for small x")
pow2 = _unary("pow2", np.exp2, "2 to the power x")
sin = _unary("sin", np.sin, "the sine")
cos = _unary("cos", np.cos, "the cosine")
tan = _unary("tan", np.tan, "the tangent")
cot = _unary("cot", lambda x: 1 / np.tan(x), "the cotangent")
sec = _unary("sec", lambda x: 1 / np.cos(x), "the secant")
csc = _unary("csc", lambda x: 1 / np.sin(x), "the cosecant")
asin = _unary("asin", _asin, "the inverse sine")
acos = _unary("acos", _acos, "the inverse cosine")
atan = _unary("atan", np.arctan, "the inverse tangent")
sinh = _unary("sinh", np.sinh, "the hyperbolic sine")
cosh = _unary("cosh", np.cosh, "the hyperbolic cosine")
tanh = _unary("tanh", np.tanh, "the hyperbolic tangent")
asinh = _unary("asinh", np.arcsinh, "the inverse hyperbolic sine")
acosh = _unary("acosh", _continued(np.arccosh, 1), "the inverse hyperbolic cosine")
atanh = _unary("atanh", _continued(np.arctanh, -1, 1), "the inverse hyperbolic tangent")
sind = _unary("sind", _sind, "the sine of degrees", real_array)
cosd = _unary("cosd", _cosd, "the cosine of degrees", real_array)
tand = _unary("tand", lambda x: _sind(x) / _cosd(x), "the tangent of degrees", real_array)
asind = _unary("asind", lambda x: _asin(x) * (180 / np.pi), "the inverse sine, in degrees")
acosd = _unary("acosd", lambda x: _acos(x) * (180 / np.pi), "the inverse cosine, in degrees")
atand = _unary("atand", lambda x: np.arctan(x) * (180 / np.pi), "the inverse tangent, in degrees")
rad2deg = _unary("rad2deg", lambda x: x * (180 / np.pi), "radians as degrees")
deg2rad = _unary("deg2rad", lambda x: x * (np.pi / 180), "degrees as radians")
mag2db = _unary("mag2db", lambda x: 20 * np.log10(x), "a gain in decibels", real_array)
db2mag = _unary("db2mag", lambda x: 10 ** (x / 20), "decibels as a gain")
gamma = _unary("gamma", _special("gamma"), "the gamma function", real_array)
erf = _unary("erf", _special("erf"), "the error function", real_array)
erfc = _unary("erfc", _special("erfc"), "1 − erf(x)", real_array)
factorial = _unary("factorial", _factorial, "the product of 1 to x", naturals)
isprime = _unary("isprime", _isprime, "whether x is a prime number", naturals)
isnan = _unary("isnan", np.isnan, "whether x is NaN")
isinf = _unary("isinf", np.isinf, "whether x is infinite")
isfinite = _unary("isfinite", np.isfinite, "whether x is neither infinite nor NaN")
nextpow2 = _unary(
    "nextpow2",
    lambda x: np.ceil(np.log2(np.abs(x) + (x == 0))),
    "the least p with 2^p >= abs(x)",
)

atan2 = _binary("atan2", np.arctan2, "the inverse tangent of x/y, in the quadrant of their signs")
atan2d = _binary("atan2d", lambda y, x: np.degrees(np.arctan2(y, x)), "atan2 in degrees")
hypot = _binary("hypot", lambda x, y: np.hypot(np.abs(x), np.abs(y)), "the length", numeric)
complex = _binary("complex", _complex, "x + iy")
nthroot = _binary("nthroot", _real_root, "the real y-th root of x")
gcd = _binary("gcd", np.gcd, "the greatest common divisor", integers)
lcm = _binary(
    "lcm",
    lambda x, y: np.abs(x // np.maximum(np.gcd(x, y), 1) * y.astype(float)),
    "the least common multiple",
    integers,
)
rem = _binary("rem", lambda x, y: _remainder(np.fmod, x, y), "the remainder, with the sign of x")
mod = _binary(
    "mod",
    lambda x, y: np.where(y == 0, x, _remainder(np.mod, x, y)),
    "the remainder, with the sign of y",
)


@builtin
def round(x: Any, digits: Any = 0, kind: Any = "decimals", *, nargout: int = 1) -> Any:
    """``round(x[,digits[,'significant']])``: to the nearest, and halves away from zero."""
    x, places = numeric(x), np.float64(whole_number(digits, "the number of digits"))
    if choice(kind, "decimals", "significant") == "significant":
        places = places - 1 - np.floor(np.log10(np.abs(x) + (x == 0)))
    up, down = 10 ** np.maximum(places, 0), 10 ** np.maximum(-places, 0)
    return _by_parts(lambda part: _half_away(part * up / down) * down / up)(x)


@builtin
def log2(x: Any, *, nargout: int = 1) -> Any:
    """``log2(x)``: the binary logarithm. ``[f,e] = log2(x)``: x = f·2^e."""
    return np.frexp(real_array(x)) if nargout == 2 else _continued(np.log2, 0)(numeric(x))


@builtin
def nchoosek(n: Any, k: Any, *, nargout: int = 1) -> Any:
    """``nchoosek(n,k)``: the binomial coefficient. ``nchoosek(v,k)``: the combinations, as rows."""
    items, count = vector(n), int(naturals(k).item())
    if len(items) == 1:
        return float(math.comb(int(naturals(n).item()), count))
    shape = new_shape([math.comb(len(items), count), count])
    return np.reshape(list(itertools.combinations(items, count)), shape)


@builtin
def unwrap(phase: Any, jump: Any = None, dim: Any = None, *, nargout: int = 1) -> Any:
    """``unwrap(phase[,jump[,dim]])``: radians, with multiples of 2π added to remove jumps."""
    phase, axis = along(real_array(phase), dim)
    return np.unwrap(phase, None if is_empty(jump) else real_number(jump, "the jump"), axis)


def _transform(name: str, kernel: Kernel, meaning: str) -> Kernel:
    def function(x: Any, n: Any = None, dim: Any = None, *, nargout: int = 1) -> Any:
        x, axis = along(numeric(x), dim)
        count = x.shape[axis] if is_empty(n) else new_shape([n, 1])[0]
        return kernel(x, count, axis) if count else x.take([], axis)

    return named(function, name, f"``{name}(x[,n[,dim]])``: {meaning}.")


def _fft(x: Array, n: int, axis: int) -> Any:
    return importlib.import_module("scipy.fft").fft(x, n, axis)


def _ifft(x: Array, n: int, axis: int) -> Any:
    """Real for a conjugate-symmetric x, as in MATLAB."""
    y = np.fft.ifft(x, n, axis)
    mirrored = np.roll(np.flip(x, axis), 1, axis).conj()
    return y.real if n == x.shape[axis] and np.array_equal(x, mirrored) else y


fft = _transform("fft", _fft, "the discrete Fourier transform")
ifft = _transform("ifft", _ifft, "the inverse discrete Fourier transform")


@builtin
def fftshift(x: Any, *, nargout: int = 1) -> Any:
    """``fftshift(x)``: a spectrum with the zero frequency in the middle."""
    return np.fft.fftshift(numeric(x))
