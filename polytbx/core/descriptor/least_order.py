"""The solution of least order of ``G X = F``.

With ``X = N M⁻¹``, the columns of ``[N; −M]`` lie in the kernel of ``[G F]``. A basis of the kernel
is ``[X0 XN]`` but for a feedback, and a minimal cover of the whole of it gives the least order.
Dividing by M comes last, so every rank is decided on the results of unitary transformations.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import constant, keep_outputs, vstack
from polytbx.core.descriptor.covers import CoverProblem, cover, cover_problem
from polytbx.core.descriptor.generator import Generator, generator
from polytbx.core.descriptor.kernels import kernel, substitute
from polytbx.core.descriptor.spectrum import eigenvalues, poles
from polytbx.core.descriptor.steering import steer
from polytbx.core.descriptor.targets import Targets
from polytbx.core.descriptor.verification import Probe, simplest
from polytbx.core.errors import SingularError
from polytbx.core.types import Array, System

_PIVOTS = [2 ** (k + (5**0.5 - 1) / 2) for k in range(-4, 3)]
"""At a few special points the least order would be higher; no model has these among them."""


class LeastOrder(NamedTuple):
    """X, the condition of the denominator that it was divided by, and the norm of the feedback."""

    X: System
    condition: float
    gain: float


def least_order(
    joint: System,
    general: Generator,
    proper: bool,
    targets: Targets,
    samples: Probe,
    rtol: float | None,
) -> LeastOrder:
    """The least `proper` solution for a balanced minimal ``[G F]``, or the least of all.

    An improper solution is a proper one in ``μ = 1 / (λ − pivot)``, of the same McMillan degree.
    """
    q = len(general.excess)

    def error(X: System) -> float:
        return samples.backward_error(vstack([X, constant(-np.eye(q))]))

    def solution(problem: CoverProblem, pivot: float | None) -> LeastOrder:
        fraction, _, _, gain, _, own = cover(problem)
        condition = np.linalg.norm(fraction.D, 2) / np.linalg.norm(fraction.D[-q:], -2)
        if pivot is None:
            X = _proper_quotient(fraction)
        else:
            X = simplest(partial(_quotient, substitute(fraction, 0, 1, 1, -pivot)), error, rtol)
        return LeastOrder(X, max(float(condition), own), gain)

    def analyse(tol: float | None) -> tuple[CoverProblem, float | None, LeastOrder]:
        basis, pivot = kernel(joint, tol).basis, None
        if basis.B.shape[1] != q + general.nullity:
            raise SingularError("the ranks of G and [G F] cannot be told from rounding errors")
        if not proper:
            pivot = _pivot(basis, q, targets)
            basis = substitute(basis, pivot, 1, 1, 0)
        inputs = np.linalg.qr(basis.D[-q:].conj().T, mode="complete")[0]
        problem = cover_problem(basis._replace(B=basis.B @ inputs, D=basis.D @ inputs), q, rtol=tol)
        return problem, pivot, solution(problem, pivot)

    problem, pivot, found = simplest(analyse, lambda result: error(result[2].X), rtol)
    if not targets.given:
        return found
    return solution(steer(problem, _fixed_poles(general, pivot), targets, pivot), pivot)


def _pivot(basis: System, q: int, targets: Targets) -> float:
    """A point where the denominator is far from singular, and no pole is wanted."""

    def merit(pivot: float) -> float:
        distance = np.abs(np.array(targets.poles) / pivot - 1).min(initial=1)
        return float(distance * np.linalg.norm(substitute(basis, pivot, 1, 1, 0).D[-q:], -2))

    return max(_PIVOTS, key=merit)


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
