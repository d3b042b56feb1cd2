"""Rational equations ``G X = F``, solved with any poles that can be had, or with least order."""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import condition_number, constant, keep_inputs, multiply
from polytbx.core.descriptor.balancing import Units
from polytbx.core.descriptor.minimal import irreducible, minimal_realization
from polytbx.core.descriptor.synthesis.assignment import assign, closed_loop
from polytbx.core.descriptor.synthesis.generator import Generator, generator
from polytbx.core.descriptor.synthesis.least_order import least_order
from polytbx.core.descriptor.synthesis.normalizing import deliver, normalize
from polytbx.core.descriptor.synthesis.targets import ANYWHERE, Targets
from polytbx.core.descriptor.synthesis.verification import (
    EXACT,
    Probe,
    probe,
    require_nullity,
    with_identity,
)
from polytbx.core.errors import NoSolutionError
from polytbx.core.types import Array, System

_SLACK = 100
"""F is out of G's range only if it misses by this many times what rounding leaves."""


class Solution(NamedTuple):
    """X, the generator ``[X0 XN]`` of all solutions, and what is known about them.

    The generator has `free` states whose poles can be placed, then `finite` and `infinite` ones.
    Column j of X0 needs ``excess[j]`` integrators to be proper. `condition` is that of the worst
    matrix that was inverted, and `gain` the norm of the feedback, both in balanced units.
    """

    X: System
    generator: System
    rank: int
    excess: Array
    free: int
    finite: int
    infinite: int
    condition: float
    gain: float


def solve(
    G: System,
    F: System,
    *,
    targets: Targets = ANYWHERE,
    least: bool = False,
    prefer_proper: bool = True,
    rtol: float | None = None,
) -> Solution:
    """Solve ``G X = F``. X is proper if any solution is, and its free poles meet the `targets`.

    With `least`, X has the least order among the proper solutions. If there are none, or if we do
    not `prefer_proper` ones, it has the least McMillan degree of all.

    Raises
    ------
    NoSolutionError
        If F is not in the range of G, or no solution of least order is found to meet the targets.

    References
    ----------
    .. [1] Varga, Computation of least order solutions of linear rational equations, MTNS 2004.

    Examples
    --------
    >>> lag = System(*np.reshape([-1.0, 1, 1, 0, 1], (5, 1, 1)))
    >>> solve(lag, lag).X.D.round(12)
    array([[1.]])
    """
    m, q = G.D.shape[1], F.D.shape[1]
    joint, units = normalize(G, F, rtol=rtol)
    samples, targets = probe(joint), targets.scaled(1 / units.frequency)
    _require_range(samples, m, rtol)
    general = _general_solution(joint, m, samples, rtol)
    free, gain = general.free, 0.0
    if targets.given and not least:
        placement = assign(free.A, free.E, free.B[:, free.B.shape[1] - general.nullity :], targets)
        general = general._replace(free=closed_loop(free, placement))
        gain = float(np.linalg.norm(placement.F))
    both, condition = general.system(), condition_number(free.E)
    X = keep_inputs(both, slice(q))
    if least and general.nullity and q:
        proper = prefer_proper and not general.excess.any()
        X, condition, gain = least_order(joint, general, proper, targets, samples, rtol)
    samples.check(with_identity(X, q), "the solution")

    own = Units(1 / units.inputs[:, :m].T, units.inputs[:, m:], units.frequency)
    X = deliver(X, own) if least else minimal_realization(deliver(X, own), rtol=rtol)
    scales = np.pad(own.inputs, [(0, 0), (0, general.nullity)], constant_values=1)
    both = deliver(both, own._replace(inputs=scales))
    sizes = len(free.A), len(general.finite.A), len(general.infinite.A)
    return Solution(X, both, m - general.nullity, general.excess, *sizes, condition, gain)


def _general_solution(joint: System, m: int, samples: Probe, rtol: float | None) -> Generator:
    n, q = len(joint.A), joint.D.shape[1] - m

    def error(found: Generator) -> float:
        return samples.backward_error(with_identity(found.system(), q))

    def build(rows: Array, tol: float | None) -> Generator:
        equation = multiply(constant(rows), joint)
        G, F = keep_inputs(equation, slice(m)), keep_inputs(equation, slice(m, None))
        found = generator(G, F.B, F.D, np.eye(m, n + m, n), tol)
        require_nullity(found.nullity, m - samples.rank(m), rtol)
        return found._replace(finite=irreducible(found.finite))  # a long staircase misses some

    return samples.reduce(build, m, error, rtol)


def _require_range(samples: Probe, m: int, rtol: float | None) -> None:
    """The values of F must lie in the range of G's, but for what rounding can explain."""
    rank = samples.rank(m, rtol)
    for values, sensitivity in zip(samples.among.values, samples.among.sensitivity, strict=True):
        U, sizes, _ = np.linalg.svd(values[:, :m])
        F = U.conj().T @ values[:, m:]
        noise = max(_SLACK * EXACT, rtol or 0) * sensitivity.max(initial=0)
        if sizes[:rank].min(initial=np.inf) <= noise:
            continue
        solution = np.linalg.norm(F[:rank] / sizes[:rank, None])
        if np.abs(F[rank:]).max(initial=0) > noise * (1 + solution):
            raise NoSolutionError(
                f"the equation has no solution: G has rank {rank}, and F is not in its range"
            )
