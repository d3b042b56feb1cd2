"""Sums, products, inverses and substitutions of descriptor systems.

Nothing here reduces its result, which may so have hidden modes.
"""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag

from polytbx.core.errors import SingularError
from polytbx.core.tolerance import fresh_points
from polytbx.core.types import Array, System

_WELL_CONDITIONED = 1e3
"""A matrix is inverted, to save states, only if that costs no more than three digits."""


def constant(D: Array) -> System:
    """The gain D, with no states."""
    outputs, inputs = D.shape
    empty = np.zeros((0, 0))
    return System(empty, np.zeros((0, inputs)), np.zeros((outputs, 0)), D, empty)


def negate(G: System) -> System:
    """``−G``."""
    return G._replace(C=0.0 - G.C, D=0.0 - G.D)


def transpose(G: System) -> System:
    """``G(λ)ᵀ``, not conjugated: the dual system."""
    return System(G.A.T, G.C.T, G.B.T, G.D.T, G.E.T)


def keep_states(G: System, states: slice | Array) -> System:
    """G with only these states and their equations."""
    A, B, C, D, E = G
    return System(A[states][:, states], B[states], C[:, states], D, E[states][:, states])


def keep_inputs(G: System, inputs: slice | Array) -> System:
    """These columns of G."""
    return G._replace(B=G.B[:, inputs], D=G.D[:, inputs])


def keep_outputs(G: System, outputs: slice | Array) -> System:
    """These rows of G."""
    return G._replace(C=G.C[outputs], D=G.D[outputs])


def block_diagonal(systems: Sequence[System]) -> System:
    """``diag(G1, G2, …)``."""
    return System(*(block_diag(*matrices) for matrices in zip(*systems, strict=True)))


def hstack(systems: Sequence[System]) -> System:
    """``[G1 G2 …]``."""
    C, D = np.hstack([G.C for G in systems]), np.hstack([G.D for G in systems])
    return block_diagonal(systems)._replace(C=C, D=D)


def vstack(systems: Sequence[System]) -> System:
    """``[G1; G2; …]``."""
    return transpose(hstack([transpose(G) for G in systems]))


def add(*terms: System) -> System:
    """``G1 + G2 + …``, of equal sizes."""
    A, B, C, D, E = zip(*terms, strict=True)
    return System(block_diag(*A), np.vstack(B), np.hstack(C), np.sum(D, axis=0), block_diag(*E))


def multiply(G: System, H: System) -> System:
    """The matrix product ``G H``."""
    A = np.block([[G.A, G.B @ H.C], [np.zeros((len(H.A), len(G.A))), H.A]])
    B, C = np.vstack([G.B @ H.D, H.B]), np.hstack([G.C, G.D @ H.C])
    return System(A, B, C, G.D @ H.D, block_diag(G.E, H.E))


def inverse(G: System) -> System:
    """``G⁻¹``. Unless D is safely invertible, the inputs become states of a descriptor system.

    Raises
    ------
    SingularError
        If G is singular for every λ.
    """
    A, B, C, D, E = G
    n, (outputs, m) = len(A), D.shape
    if outputs != m:
        raise ValueError(f"only a square system has an inverse, and this is {outputs}-by-{m}")
    if _safely_invertible(D):
        gain = np.linalg.inv(D)
        return System(A - B @ gain @ C, B @ gain, -gain @ C, gain, E)
    if (rank := np.linalg.matrix_rank(evaluate(G, fresh_points(3))).max()) < m:
        raise SingularError(f"the system is singular: it is {m}-by-{m}, with normal rank {rank}")
    last = np.eye(m, n + m, n)
    zero = np.zeros((m, m))
    return System(np.block([[A, B], [C, D]]), 0.0 - last.T, last, zero, block_diag(E, zero))


def conjugate(G: System, discrete: bool) -> System:
    """``Gᴴ(−s)``, or ``Gᴴ(1/z)`` in discrete time."""
    adjoint = System(*(M.conj() for M in transpose(G)))
    return moebius(adjoint, 0, 1, 1, 0) if discrete else moebius(adjoint, -1, 0, 0, 1)


def with_conjugate(G: System) -> System:
    """The states of one pole of a real system, in real numbers: a complex pole brings its partner.

    D and E must be real already, and ``E = I`` if the pole is complex.
    """
    A, B, C, D, E = G
    if not A.imag.any():
        return System(A.real, B.real, C.real, D, E)
    A = np.block([[A.real, -A.imag], [A.imag, A.real]])
    B, C = np.vstack([B.real, B.imag]), 2 * np.hstack([C.real, -C.imag])
    return System(A, B, C, D, np.eye(len(A)))


def moebius(G: System, a: complex, b: complex, c: complex, d: complex) -> System:
    """``G((aμ + b) / (cμ + d))`` as a system in μ.

    The pencil becomes ``(dA − bE) − μ(aE − cA)``. The order is kept if c is 0 or ``aE − cA`` is
    safely invertible, and then ``E = I`` is kept too. Otherwise each input adds a state.
    """
    if a * d == b * c:
        raise ValueError("the substitution is a constant: a·d − b·c is zero")
    A, B, C, D, E = G
    n, m = B.shape
    new_A, new_E = d * A - b * E, a * E - c * A
    if c == 0:
        return System(new_A / a, B * (d / a), C, D, E)
    if not _safely_invertible(new_E):
        return System(
            np.block([[new_A, d * B], [np.zeros((m, n)), -np.eye(m)]]),
            np.eye(n + m, m, -n),
            np.hstack([C, np.zeros(D.shape)]),
            D,
            np.block([[new_E, -c * B], [np.zeros((m, n + m))]]),
        )
    solved = np.linalg.solve(new_E.T, C.T).T
    C, D = (a * d - b * c) * solved @ E, D + c * solved @ B
    if is_standard(G):
        return System(np.linalg.solve(new_E, new_A), np.linalg.solve(new_E, B), C, D, E)
    return System(new_A, B, C, D, new_E)


def evaluate(G: System, points: Array | complex) -> Array:
    """G at each point; the result has shape ``points.shape + G.D.shape``.

    At an eigenvalue of the pencil every entry is infinite.
    """
    values = np.empty(np.shape(points) + G.D.shape, np.result_type(points, *G, float))
    for index, point in np.ndenumerate(points):
        try:
            values[index] = G.C @ np.linalg.solve(point * G.E - G.A, G.B) + G.D
        except np.linalg.LinAlgError:
            values[index] = np.inf
    return values


def is_standard(G: System) -> bool:
    """Whether E is exactly the identity."""
    return np.array_equal(G.E, np.eye(len(G.E)))


def standardize(G: System) -> System:
    """G with ``E = I`` if E is safely invertible, else G itself.

    Examples
    --------
    >>> np.ravel(standardize(System(*np.reshape([-4.0, 1, 1, 0, 2], (5, 1, 1)))))
    array([-2. ,  0.5,  1. ,  0. ,  1. ])
    """
    A, B, C, D, E = G
    if is_standard(G) or not _safely_invertible(E):
        return G
    return System(np.linalg.solve(E, A), np.linalg.solve(E, B), C, D, np.eye(len(E)))


def condition_number(M: Array) -> float:
    """The ratio of the extreme singular values; 1 for an empty matrix."""
    return float(np.linalg.cond(M)) if M.size else 1.0


def _safely_invertible(M: Array) -> bool:
    return condition_number(M) <= _WELL_CONDITIONED
