"""The solution of least order of ``G X = F``.

With ``X = N M⁻¹``, the columns of ``[N; −M]`` lie in the kernel of ``[G F]``. A basis of the kernel
is ``[X0 XN]`` but for a feedback, and a minimal cover of the whole of it gives the least order.
Dividing by M comes last, so every rank is decided on the results of unitary transformations.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import constant, keep_outputs, multiply
from polytbx.core.descriptor.pencils.regular import eigenvalues
from polytbx.core.descriptor.spectrum import poles
from polytbx.core.descriptor.synthesis.covers import CoverProblem, cover, cover_problem
from polytbx.core.descriptor.synthesis.generator import Generator, generator
from polytbx.core.descriptor.synthesis.kernels import kernel, substitute
from polytbx.core.descriptor.synthesis.steering import steer
from polytbx.core.descriptor.synthesis.targets import Targets
from polytbx.core.descriptor.synthesis.verification import (
    Probe,
    first_accurate,
    simplest,
    with_identity,
)
from polytbx.core.errors import SingularError
from polytbx.core.tolerance import GOLDEN
from polytbx.core.types import Array, System

_IRRATIONAL = 2**GOLDEN
"""At a few special pivots the least order would be higher; no model has one at such a number."""


class LeastOrder(NamedTuple):
    """X, the condition of the denominator that it was divided by, and the norm of the feedback."""

    X: System
    condition: float
    gain: float


class _Attempt(NamedTuple):
    problem: CoverProblem
    pivot: float | None
    found: LeastOrder


def least_order(
    joint: System,
    general: Generator,
    proper: bool,
    targets: Targets,
    samples: Probe,
    rtol: float | None,
) -> LeastOrder:
    """The least `proper` solution for a normalized ``[G F]``, or the least of all.

    An improper solution is a proper one in ``μ = 1 / (λ − pivot)``, of the same McMillan degree.
    """
    q = len(general.excess)

    def error(X: System) -> float:
        return samples.error(with_identity(X, q))

    def kernel_basis(rows: Array, tol: float | None) -> System:
        basis = kernel(multiply(constant(rows), joint), tol).basis
        if basis.B.shape[1] != q + general.nullity:
            raise SingularError("the ranks of G and [G F] cannot be told from rounding errors")
        return basis

    def solution(problem: CoverProblem, pivot: float | None) -> LeastOrder:
        fraction, _, _, gain, _, own = cover(problem)
        condition = np.linalg.norm(fraction.D, 2) / np.linalg.norm(fraction.D[-q:], -2)
        if pivot is None:
            X = _proper_quotient(fraction)
        else:
            X = simplest(partial(_quotient, substitute(fraction, 0, 1, 1, -pivot)), error, rtol)
        return LeastOrder(X, max(float(condition), own), gain)

    def attempt(pivot: float | None, tol: float | None) -> _Attempt:
        basis = whole if pivot is None else substitute(whole, pivot, 1, 1, 0)
        inputs = np.linalg.qr(basis.D[-q:].conj().T, mode="complete")[0]
        problem = cover_problem(basis._replace(B=basis.B @ inputs, D=basis.D @ inputs), q, rtol=tol)
        return _Attempt(problem, pivot, solution(problem, pivot))

    whole = samples.reduce(kernel_basis, joint.D.shape[1] - q, samples.backward_error, rtol)
    problem, pivot, found = first_accurate(
        [None] if proper else _pivots(samples, targets),
        lambda pivot: simplest(partial(attempt, pivot), lambda tried: error(tried.found.X), rtol),
        lambda tried: error(tried.found.X),
    )
    if not targets.given:
        return found
    return solution(steer(problem, _fixed_poles(general, pivot), targets, pivot), pivot)


def _pivots(samples: Probe, targets: Targets) -> list[float | None]:
    """Points on the scales of the poles, the middle ones first, and where no pole is wanted.

    Poles far beyond the pivot crowd together near μ = 0, and so a stiff model needs a large one.
    """
    top = np.log2(np.abs(samples.among.points).max())
    pivots = [_IRRATIONAL * 2.0**k for k in (0, -2, *range(2, int(top) + 3, 3))]
    clear = [p for p in pivots if (np.abs(np.array(targets.poles) - p) > p / 10).all()]
    return [*(clear or pivots)]


def _fixed_poles(general: Generator, pivot: float | None) -> Array:
    """The poles of every solution, in the variable of the cover."""
    finite = eigenvalues(general.finite.A, general.finite.E)
    if pivot is None:
        return finite
    return np.concatenate([1 / (finite - pivot), np.zeros(poles(general.infinite).infinite)])


def _proper_quotient(fraction: System) -> System:
    """``N M⁻¹`` from ``[N; −M]``, where M is invertible at infinity."""
    A, B, C, D, E = fraction
    m = len(D) - D.shape[1]
    B, direct = (np.linalg.solve(D[m:].T, M.T).T for M in (B, D[:m]))
    return System(A - B @ C[m:], -B, C[:m] - direct @ C[m:], -direct, E)


def _quotient(fraction: System, rtol: float | None) -> System:
    """``N M⁻¹`` from ``[N; −M]``, with true infinite poles where M is singular at infinity."""
    n, q = fraction.B.shape
    numerator = np.hstack([fraction.C[:-q], fraction.D[:-q]])
    denominator = keep_outputs(fraction, slice(-q, None))
    found = generator(denominator, np.zeros((n, q)), -np.eye(q), numerator, rtol)
    if found.nullity:
        raise SingularError("the denominator of the solution is singular")
    return found.system()
