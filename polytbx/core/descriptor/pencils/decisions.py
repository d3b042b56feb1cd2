"""Rank decisions in a sequence of reductions, where each step magnifies the errors of the last.

A reduction is written as a generator: it yields singular values and is sent their rank. So one
piece of code runs with ranks that are to be decided, or known beforehand, or taken from another
run.
"""

from collections.abc import Callable, Generator, Iterable
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from polytbx.core.descriptor.response import uncertainty
from polytbx.core.tolerance import POOR, numerical_rank, rounding_level
from polytbx.core.types import Array, System

T = TypeVar("T")


class Question(NamedTuple):
    """Singular values, descending, of a block of a matrix whose norm is `scale`."""

    values: Array
    scale: float


Steps: TypeAlias = Generator[Question, int, T]
Reduction: TypeAlias = Callable[[Array, Array], Steps[T]]


def decide(
    reduction: Reduction[T], A: Array, E: Array, rtol: float | None = None
) -> tuple[T, list[int]]:
    """Reduce ``A − λE``; return the result and the ranks that were chosen.

    Notes
    -----
    With `rtol`, a singular value counts if it exceeds that fraction of its matrix's norm.
    Otherwise one at rounding level is zero, and one above `POOR` is not. In between lie both
    magnified rounding errors and the true small values of stiff models. They are told apart by
    repeating the reduction on data changed at rounding level: a true value stays where it is.
    """
    size = max(A.shape)
    steps, twin = reduction(A, E), None
    ranks: list[int] = []
    told = 0
    try:
        question = next(steps)
        while True:
            values, scale = question
            rank = numerical_rank(values, size, scale=scale, rtol=rtol)
            sure = numerical_rank(values, size, scale=scale, rtol=rtol or POOR)
            if sure < rank:
                if twin is None:
                    twin = reduction(*perturbed(A, E))
                    echo = next(twin)
                for earlier in ranks[told:]:
                    echo = twin.send(earlier)
                told = len(ranks)
                steady = np.abs(echo.values - values) < values / 2
                rank = sure + int(np.cumprod(steady[sure:rank]).sum())
            ranks.append(rank)
            question = steps.send(rank)
    except StopIteration as stop:
        return stop.value, ranks


def replay(steps: Steps[T], ranks: Iterable[int]) -> T:
    """Run a reduction whose ranks are known."""
    try:
        next(steps)
        for rank in ranks:
            steps.send(rank)
    except StopIteration as stop:
        result: T = stop.value
        return result
    raise ValueError("the reduction needs more ranks than were given")


def perturbed(A: Array, E: Array) -> tuple[Array, Array]:
    """The pencil with errors at rounding level.

    The errors are complex, so that their effect on a number is most unlikely to cancel.
    """
    turns = np.random.default_rng(0).random((2, *A.shape))
    errors = rounding_level(max(A.shape)) * np.exp(2j * np.pi * turns)
    dA, dE = (uncertainty(M, float(np.linalg.norm(M))) for M in (A, E))
    return A + errors[0] * dA, E + errors[1] * dE


def perturbed_system(G: System) -> System:
    """G with errors in A, B, C and D as in `perturbed`."""
    A, B, C, D = (perturbed(M, M)[k % 2] for k, M in enumerate(G[:4]))
    return System(A, B, C, D, G.E)
