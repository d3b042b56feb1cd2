"""Constants, and functions that make arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.tolerance import EPS
from polytbx.macros.convention import real_number, whole_number
from polytbx.matlab.library.values import builtin, choice, named, new_shape, numeric, vector
from polytbx.objects.settings import random_state
from polytbx.objects.struct import Struct

__all__ = [
    "zeros", "ones", "true", "false", "inf", "Inf", "nan", "NaN", "pi", "i", "j", "realmax",
    "realmin", "flintmax", "eps", "eye", "linspace", "logspace", "meshgrid", "ndgrid", "toeplitz",
    "hankel", "vander", "hilb", "magic", "rng", "rand", "randn", "randi", "randperm",
]  # fmt: skip

_generator = random_state()


def _filled(name: str, value: complex) -> Callable[..., Any]:
    def fill(*sizes: Any, nargout: int = 1) -> Any:
        if sizes and isinstance(sizes[-1], str) and choice(sizes[-1], "double"):
            sizes = sizes[:-1]
        return np.full(new_shape(sizes), value) if sizes else value

    return named(fill, name, f"``{name}``, ``{name}(n)``, ``{name}(m,n,…)``: an array of {value}.")


def _constant(name: str, value: complex) -> Callable[..., Any]:
    def constant(*, nargout: int = 1) -> Any:
        return value

    return named(constant, name, f"``{name}``: the number {value}.")


zeros = _filled("zeros", 0.0)
ones = _filled("ones", 1.0)
true = _filled("true", True)
false = _filled("false", False)
inf = _filled("inf", np.inf)
Inf = _filled("Inf", np.inf)
nan = _filled("nan", np.nan)
NaN = _filled("NaN", np.nan)
pi = _constant("pi", np.pi)
i = _constant("i", 1j)
j = _constant("j", 1j)
realmax = _constant("realmax", float(np.finfo(float).max))
realmin = _constant("realmin", float(np.finfo(float).tiny))
flintmax = _constant("flintmax", 2.0**53)


@builtin
def eps(x: Any = "double", *, nargout: int = 1) -> Any:
    """``eps``, ``eps(x)``: the distance from abs(x), or from 1, to the next larger number."""
    if isinstance(x, str):
        return EPS if choice(x, "double", "single") == "double" else 2.0**-23
    return np.spacing(np.abs(numeric(x)))


@builtin
def eye(*sizes: Any, nargout: int = 1) -> Any:
    """``eye(n)``, ``eye(m,n)``: ones on the diagonal."""
    if len(shape := new_shape(sizes)) > 2:
        raise ValueError("an identity matrix has two dimensions")
    return np.eye(shape[0], shape[1])


@builtin
def linspace(a: Any, b: Any, n: Any = 100, *, nargout: int = 1) -> Any:
    """``linspace(a,b[,n])``: a row of n evenly spaced points."""
    ends = np.concatenate([vector(a), vector(b)])
    if len(ends) != 2:
        raise ValueError("the end points must be scalars")
    _, count = new_shape([1, np.floor(real_number(n, "the number of points"))])
    return ends[1] if count == 1 else np.linspace(ends[0], ends[1], count)


@builtin
def logspace(a: Any, b: Any, n: Any = 50, *, nargout: int = 1) -> Any:
    """``logspace(a,b[,n])``: n points from 10^a to 10^b, or to pi if b is pi."""
    return 10.0 ** numeric(linspace(a, np.log10(np.pi) if np.all(b == np.pi) else b, n))


@builtin
def meshgrid(*axes: Any, nargout: int = 2) -> Any:
    """``[X,Y] = meshgrid(x[,y])``: the rows of X are x and the columns of Y are y."""
    return _grid(axes, nargout, "xy")


@builtin
def ndgrid(*axes: Any, nargout: int = 2) -> Any:
    """``[X,Y,…] = ndgrid(x,y,…)``: output k runs through its vector along dimension k."""
    return _grid(axes, nargout, "ij")


def _grid(axes: tuple[Any, ...], count: int, indexing: Any) -> tuple[Any, ...]:
    vectors = [vector(axis) for axis in axes] * (max(count, 2) if len(axes) == 1 else 1)
    new_shape([len(axis) for axis in vectors])
    return tuple(np.meshgrid(*vectors, indexing=indexing))


@builtin
def toeplitz(c: Any, r: Any = None, *, nargout: int = 1) -> Any:
    """``toeplitz(c,r)``, ``toeplitz(r)``: constant diagonals, from a first column and row."""
    if r is None:
        row = vector(c)
        return scipy.linalg.toeplitz(np.r_[row[:1], row[1:].conj()], row)
    return scipy.linalg.toeplitz(vector(c), vector(r))


@builtin
def hankel(c: Any, r: Any = None, *, nargout: int = 1) -> Any:
    """``hankel(c[,r])``: constant antidiagonals, from a first column and a last row."""
    return scipy.linalg.hankel(vector(c), None if r is None else vector(r))


@builtin
def vander(v: Any, *, nargout: int = 1) -> Any:
    """``vander(v)``: the Vandermonde matrix, with descending powers."""
    return np.vander(vector(v))


@builtin
def hilb(n: Any, *, nargout: int = 1) -> Any:
    """``hilb(n)``: the Hilbert matrix."""
    return scipy.linalg.hilbert(new_shape([n])[0])


@builtin
def magic(n: Any, *, nargout: int = 1) -> Any:
    """``magic(n)``: a magic square."""
    return _magic(new_shape([n])[0])


def _magic(n: int) -> Any:
    row, column = np.indices((n, n)) + 1
    if n % 2:
        return n * ((row + column - (n + 3) // 2) % n) + (row + 2 * column - 2) % n + 1
    if n % 4 == 0:
        M = n * (row - 1) + column
        return np.where(row % 4 // 2 == column % 4 // 2, n * n + 1 - M, M)
    # Strachey's method: four odd squares, with some entries swapped between top and bottom.
    half, k = n // 2, (n - 2) // 4
    M = np.tile(_magic(half), (2, 2)) + np.kron([[0, 2], [3, 1]], np.full((half, half), half**2))
    swap = (column <= k) | (column > n - k + 1)
    swap[k::half, [0, k]] ^= True
    return np.where(swap, np.roll(M, half, axis=0), M)


@builtin
def rng(seed: Any = None, kind: Any = "twister", *, nargout: int = 0) -> Any:
    """``rng(seed)``, ``rng('default')``, ``rng('shuffle')``, ``saved = rng``, ``rng(saved)``."""
    choice(kind, "twister")
    state: Any = _generator.get_state()
    saved = Struct(Type="twister", State=np.r_[state[1], state[2:]][:, None])
    if isinstance(seed, Struct) and "State" in seed:
        words = vector(seed.State)
        _generator.set_state(("MT19937", words[:624], int(words[624]), int(words[625]), words[626]))
    elif isinstance(seed, str) and choice(seed, "default", "shuffle") == "shuffle":
        _generator.seed()
    elif seed is not None:
        number = 0 if isinstance(seed, str) else whole_number(seed, "the seed")
        _generator.seed(number or 5489)  # MATLAB's seed 0 is the twister's own default
    return saved if nargout or seed is None else None


def _random(draw: Callable[..., Any], sizes: tuple[Any, ...]) -> Any:
    if len(sizes) == 2 and isinstance(sizes[0], str):
        choice(sizes[0], "seed", "state", "twister")
        return rng(np.floor(real_number(sizes[1], "the seed")))
    return draw(new_shape(sizes)[::-1]).T


@builtin
def rand(*sizes: Any, nargout: int = 1) -> Any:
    """``rand(m,n,…)``: uniform on (0, 1); after ``rng(seed)``, MATLAB's own numbers."""
    return _random(_generator.random_sample, sizes)


@builtin
def randn(*sizes: Any, nargout: int = 1) -> Any:
    """``randn(m,n,…)``: standard normal numbers, but not MATLAB's for the same seed."""
    return _random(_generator.standard_normal, sizes)


@builtin
def randi(limits: Any, *sizes: Any, nargout: int = 1) -> Any:
    """``randi(high,m,n,…)``, ``randi([low high],…)``: uniform whole numbers."""
    bounds = [whole_number(n, "a limit") for n in vector(limits)]
    if len(bounds) not in (1, 2) or bounds[-1] < (low := [1, *bounds][-2]):
        raise ValueError("the limits must be a positive number, or [low high] with low <= high")
    return low + np.floor((bounds[-1] - low + 1) * rand(*sizes))


@builtin
def randperm(n: Any, k: Any = None, *, nargout: int = 1) -> Any:
    """``randperm(n[,k])``: k different numbers from 1 to n, in random order."""
    order = np.argsort(vector(rand(1, n))) + 1
    count = len(order) if k is None else whole_number(k, "k")
    if not 0 <= count <= len(order):
        raise ValueError(f"k must lie between 0 and n, and {count} does not")
    return order[:count]


rng("default")
