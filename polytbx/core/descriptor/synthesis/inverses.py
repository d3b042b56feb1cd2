"""Inverses and model matching: the applications in section 3 of Varga's paper on least orders."""

from functools import partial
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import (
    block_diagonal,
    constant,
    hstack,
    keep_inputs,
    multiply,
    transpose,
)
from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.core.descriptor.spectrum import poles
from polytbx.core.descriptor.synthesis.equations import solve
from polytbx.core.descriptor.synthesis.factorization import Factors, coprime_factors
from polytbx.core.descriptor.synthesis.nullspace import null_space
from polytbx.core.descriptor.synthesis.targets import Targets
from polytbx.core.errors import SingularError
from polytbx.core.types import System


class Inverse(NamedTuple):
    """X, the rank of G, the number of free poles, and the figures of a `Solution`."""

    X: System
    rank: int
    free: int
    condition: float
    gain: float


def generalized_inverse(G: System, targets: Targets, *, least: bool, rtol: float | None) -> Inverse:
    """X with ``G X G = G`` and ``X G X = X``: a right or a left inverse if there is one.

    Otherwise let R be a basis of G's range that has no zeros. X is then a solution of ``G X1 = R``
    times a left inverse of R, and `targets` and `least` apply to each of the two.
    """
    p, m = G.D.shape
    solved = partial(solve, targets=targets, least=least, rtol=rtol)
    left_null = null_space(transpose(G), rtol=rtol)
    rank = p - len(left_null.indices)
    if rank == p:
        factors = [solved(G, _identity(p))]
        X = factors[0].X
    elif rank == m:
        factors = [solved(transpose(G), _identity(m))]
        X = transpose(factors[0].X)
    else:
        R = null_space(transpose(left_null.basis), targets=targets, rtol=rtol).basis
        factors = [solved(G, R), solved(transpose(R), _identity(rank))]
        X = minimal_realization(multiply(factors[0].X, transpose(factors[1].X)), rtol=rtol)
    condition, gain = np.max([(S.condition, S.gain) for S in factors], axis=0).tolist()
    return Inverse(X, rank, sum(S.free for S in factors), condition, gain)


def integral_inverse(
    G: System, targets: Targets, *, least: bool, rtol: float | None
) -> tuple[System, int]:
    """A proper X with ``G X = I / λ^L``, and the least L, from 0 up, that allows one."""
    p = len(G.D)
    if missing := len(null_space(transpose(G), rtol=rtol).indices):
        raise SingularError(f"G has rank {p - missing}, and this inverse needs rank {p}")
    L = int(solve(G, _identity(p), rtol=rtol).excess.max(initial=0))
    n = L * p
    integrators = System(
        np.eye(n, k=p), np.eye(n, p, p - n), np.eye(p, n), np.eye(p) * (L == 0), np.eye(n)
    )
    return solve(G, integrators, targets=targets, least=least, rtol=rtol).X, L


def match(
    G: System,
    F: System,
    targets: Targets,
    margin: float,
    *,
    diagonal: bool,
    least: bool,
    rtol: float | None,
) -> Factors:
    """Proper stable X and an invertible M with ``G X = F M``: coprime factors of a solution.

    With `least`, ``[X; M]`` has the least order. Otherwise M has: it takes only the unstable and
    infinite poles that every solution has. A `diagonal` M is found column by column.
    """
    if diagonal and F.D.shape[1] > 1:
        column = partial(match, diagonal=False, least=least, rtol=rtol)
        Xs, Ms = zip(
            *(
                column(G, keep_inputs(F, slice(j, j + 1)), targets, margin)
                for j in range(F.D.shape[1])
            ),
            strict=True,
        )
        return Factors(minimal_realization(hstack(Xs), rtol=rtol), block_diagonal(Ms))
    if least:  # an improper solution may be cheaper, and M makes it proper at no cost
        found = [solve(G, F, least=True, prefer_proper=flag, rtol=rtol).X for flag in (True, False)]
        X = min(found, key=_degree)
    else:
        X = solve(G, F, targets=targets, rtol=rtol).X
    return coprime_factors(X, targets, margin, least=True, rtol=rtol)


def _identity(size: int) -> System:
    return constant(np.eye(size))


def _degree(G: System) -> int:
    spectrum = poles(G)
    return len(spectrum.finite) + spectrum.infinite
