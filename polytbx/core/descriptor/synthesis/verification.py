"""Checking ``G X = F`` at points, and letting that check choose among rank tolerances."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from polytbx.core.descriptor.algebra import constant, evaluate, vstack
from polytbx.core.descriptor.response import Response, peaks, points_among, response
from polytbx.core.descriptor.spectrum import poles
from polytbx.core.errors import AccuracyWarning, SingularError
from polytbx.core.tolerance import CANCELLATION, check_residual, fresh_points
from polytbx.core.types import Array, System

T = TypeVar("T")
Choice = TypeVar("Choice")

_PROPOSALS = (1e-8, 1e-11, None, 1e-5)
"""Rank tolerances in the order of trial. None leaves the decisions at rounding level."""

EXACT = CANCELLATION
"""A backward error below this is what a few reductions in a row leave by rounding alone."""

_NO_WORSE = 100
"""Errors within this factor of each other are alike."""


class Probe(NamedTuple):
    """A balanced G, sampled `among` its poles and on its own `scale`, to test that ``G V = 0``."""

    among: Response
    scale: Response

    def backward_error(self, V: System) -> float:
        """The relative change in the matrices of G and V that would explain their product."""
        G, kernel = self.among, response(V, self.among.points)
        bounds = peaks(G.sensitivity) * peaks(kernel.values)
        bounds += peaks(G.values) * peaks(kernel.sensitivity)
        return _worst(peaks(G.values @ kernel.values), bounds)

    def forward_error(self, V: System) -> float:
        """The size of ``G V`` beside G's, which grows also if V is needlessly large."""
        G = self.scale
        return _worst(peaks(G.values @ evaluate(V, G.points)), peaks(G.values))

    def error(self, V: System) -> float:
        """A backward error that also tells against a V which is large only through rounding."""
        return max(self.forward_error(V) / _NO_WORSE, self.backward_error(V))

    def check(self, V: System, what: str) -> None:
        """Warn if either error is poor."""
        check_residual(max(self.forward_error(V), self.backward_error(V)), what)

    def rank(self, columns: int, rtol: float | None = None) -> int:
        """The normal rank of G's first `columns`."""
        sizes = np.linalg.svd(self.among.values[..., :columns], compute_uv=False)
        noise = EXACT * peaks(self.among.sensitivity)
        noise = np.maximum(noise, (rtol or 0) * peaks(self.among.values))[:, None]
        return int(np.count_nonzero(sizes > noise, axis=1).max())

    def reduce(
        self,
        build: Callable[[Array, float | None], T],
        columns: int,
        error: Callable[[T], float],
        rtol: float | None,
    ) -> T:
        """The `simplest` result from G's rows, or else from independent combinations of them.

        A long left staircase can swallow other structure, and there is none if G's first `columns`
        have full row rank. The zeros that combining brings are not excited, and so drop out.
        """
        values, rank = self.scale.values[0, :, :columns], self.rank(columns, rtol)
        U = np.linalg.svd(np.hstack([values.real, values.imag]))[0]
        choices = [np.eye(len(U))] + [U[:, :rank].T] * (rank < len(U))
        return first_accurate(
            choices, lambda rows: simplest(partial(build, rows), error, rtol), error
        )


def probe(G: System) -> Probe:
    """Sample a balanced system."""
    return Probe(response(G, points_among(poles(G).finite)), response(G, fresh_points(2)))


def with_identity(X: System, count: int) -> System:
    """``[X; −I 0]``, which is in the kernel of ``[G F]`` if the first `count` columns solve."""
    return vstack([X, constant(-np.eye(count, X.D.shape[1]))])


def simplest(
    build: Callable[[float | None], T], error: Callable[[T], float], rtol: float | None
) -> T:
    """What `build` gives with the first rank tolerance that costs no accuracy, or with `rtol`.

    A small singular value may be magnified rounding error or the true value of a stiff model.
    Taking it for zero proposes a lower order, and the backward `error` of the result decides.
    """
    return first_accurate(_PROPOSALS, build, error) if rtol is None else build(rtol)


def require_nullity(found: int, least: int, rtol: float | None) -> None:
    """Reject a reduction that has found a smaller kernel than the values show."""
    if found < least and rtol is None:
        raise SingularError("the rank of the system cannot be told from rounding errors")


def first_accurate(
    choices: Sequence[Choice], build: Callable[[Choice], T], error: Callable[[T], float]
) -> T:
    """The result of the first choice that is exact, or else nearly as good as the best."""
    found: list[tuple[float, T]] = []
    for choice in choices:
        try:
            with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
                result = build(choice)  # only the one that is chosen will be judged
        except np.linalg.LinAlgError:
            if choice is choices[-1] and not found:
                raise
            continue
        found.append((error(result), result))
        if found[-1][0] <= EXACT:
            break
    least = min(size for size, _ in found)
    return next(result for size, result in found if size <= max(EXACT, _NO_WORSE * least))


def _worst(errors: Array, bounds: Array) -> float:
    ratios = errors / np.where(bounds > 0, bounds, 1)
    return float(np.nan_to_num(ratios, nan=np.inf).max(initial=0))
