"""``A~ X + X~ A = B``, where ``A~`` is ``Aᴴ(−s)``, or ``Aᴴ(1/z)`` in discrete time.

In discrete time B is centred: its 2n + 1 blocks belong to the powers −n to n.
"""

from typing import NamedTuple

import numpy as np

from polytbx.core.errors import NoSolutionError
from polytbx.core.polynomial.arithmetic import para_conjugate
from polytbx.core.polynomial.degree_search import bounded_sylvester
from polytbx.core.polynomial.equations.constant import solve_consistent
from polytbx.core.polynomial.layout import degree, pad, sylvester, transpose, trim
from polytbx.core.sizes import require_square
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array, Poly


def conjugate(P: Poly, discrete: bool) -> Poly:
    """``P~``. In discrete time its blocks belong to the powers ``1 − len(P)`` to 0."""
    return transpose(P).conj()[::-1] if discrete else para_conjugate(P)


def hermitian_part(B: Poly, discrete: bool) -> Poly:
    """``(B + B~) / 2``, once B is found to be square and equal to ``B~`` but for rounding."""
    require_square(B, "B")
    mirrored = conjugate(B, discrete)
    size = np.sqrt(np.abs(B).max(axis=(0, 2), initial=0))
    if (np.abs(B - mirrored) > POOR * np.outer(size, size)).any():
        raise ValueError("B must be para-Hermitian, that is equal to its conjugate B'")
    return np.asarray((B + mirrored) / 2)


class SymmetricSystem(NamedTuple):
    """The real equations ``matrix @ x = right`` for the coefficients of X that are `free`."""

    matrix: Array
    right: Array
    free: Array

    def polynomial(self, x: Array) -> Poly:
        """X from a solution: real parts, then imaginary parts if the data are complex."""
        X = np.zeros(self.free.shape)
        X[self.free] = x.ravel()
        return np.asarray(X[0] + 1j * X[1] if len(X) == 2 else X[0])


def symmetric_system(A: Poly, B: Poly, free: Array, discrete: bool) -> SymmetricSystem:
    """Equate coefficients in ``A~ X + X~ A = B``; of two conjugate equations one is kept.

    `free` marks the unknown coefficients of X, or of its real and imaginary parts if it has a
    fourth axis in front. In discrete time A and X have n + 1 blocks where B has 2n + 1.
    """
    blocks, _, m = free.shape[-3:]
    if not discrete:
        A = pad(A, len(B) - blocks + 1)
        B = pad(B, len(A) + blocks - 1)
    # A~ X acts on each column of X alike.
    times = conjugate(A, discrete)
    direct = bounded_sylvester(np.kron(times, np.eye(m)[None]), blocks)
    index = np.arange(B.size).reshape(B.shape)
    partner = transpose(index[::-1] if discrete else index).ravel()
    signs = np.ones(B.size) if discrete else np.repeat((-1.0) ** np.arange(len(B)), m * m)
    kept = index.ravel() <= partner
    direct, mirrored = direct[kept], signs[kept, None] * direct[partner[kept]].conj()
    S, right = direct + mirrored, B.ravel()[kept]
    parts = 2 if np.iscomplexobj(A) or np.iscomplexobj(B) else 1
    if parts == 2:
        S = np.hstack([S, 1j * (direct - mirrored)])
        S, right = np.vstack([S.real, S.imag]), np.concatenate([right.real, right.imag])
    free = free[:parts] if free.ndim == 4 else np.stack([free] * parts)
    return SymmetricSystem(S[:, free.ravel()], right[:, None], free)


def solve_symmetric(
    A: Poly,
    B: Poly,
    *,
    discrete: bool = False,
    degrees: Array | None = None,
    triangular: bool = False,
    rtol: float | None = None,
) -> Poly:
    """Solve ``A~ X + X~ A = B`` for a para-Hermitian B, with the least norm of the coefficients.

    Parameters
    ----------
    degrees : ndarray, optional
        Bounds on the column degrees of X. By default the least degree from ``deg B − deg A`` to
        ``deg A`` that serves, and in discrete time the larger of those of A and B.
    triangular : bool
        Make the coefficients at the column degrees upper triangular; in discrete time, ``X(0)``.

    Raises
    ------
    NoSolutionError
        If there is no such X. There is one whenever A is square and stable, and reduced.

    Examples
    --------
    >>> solve_symmetric(np.ones((2, 1, 1)), np.reshape([4.0, 0, -6], (3, 1, 1))).ravel()
    array([2., 3.])
    """
    B = hermitian_part(B, discrete)
    _, p, m = A.shape
    if degrees is not None:
        tries = [degrees]
    elif discrete:
        tries = [np.full(m, max(degree(A), len(B) // 2))]
    else:
        low = max(degree(B) - degree(A), 0)
        tries = [np.full(m, k) for k in range(low, max(low, degree(A)) + 1)]
    for bounds in tries:
        blocks = int(bounds.max(initial=0)) + 1
        if discrete:
            blocks = max(blocks, len(A), len(B) // 2 + 1)
            A, B = pad(A, blocks), _widened(B, blocks - 1)
        powers = np.arange(blocks)[:, None, None]
        free = (powers <= bounds) & np.ones((p, m), bool)
        if triangular:
            free &= (powers != (0 if discrete else bounds)) | ~np.tri(p, m, -1, dtype=bool)
        system = symmetric_system(A, B, free, discrete)
        if (x := solve_consistent(system.matrix, system.right, rtol=rtol)) is not None:
            return trim(system.polynomial(x))
    raise NoSolutionError(f"the equation has no solution of degree {blocks - 1} or less")


def solve_unsymmetric(a: Poly, b: Poly, *, rtol: float | None = None) -> tuple[Poly, Poly]:
    """Solve the scalar ``a~ x + y~ a = b`` of discrete time, with the least norm.

    x and y have at most the degree of a, or that of b if it is higher.
    """
    n = max(len(a) - 1, len(b) // 2)
    a = pad(a, n + 1)
    S = np.hstack([sylvester(conjugate(a, True), n + 1), sylvester(a, n + 1)])
    if (found := solve_consistent(S, _widened(b, n)[:, 0], rtol=rtol)) is None:
        raise NoSolutionError("the equation has no solution: a and a' have a common root")
    x, mirrored = np.split(found[:, None], 2)
    return trim(x), trim(conjugate(mirrored, True))


def _widened(B: Poly, n: int) -> Poly:
    """The centred B with zero blocks on both sides, for the powers −n to n."""
    more = n - len(B) // 2
    return np.pad(B, ((more, more), (0, 0), (0, 0)))
