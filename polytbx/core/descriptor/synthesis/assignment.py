"""Eigenvalue assignment for a controllable pair with invertible E, by the Schur method."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, get_lapack_funcs, qz

from polytbx.core.descriptor.synthesis.targets import Targets
from polytbx.core.errors import SingularError
from polytbx.core.tolerance import EPS, check_residual, numerical_rank
from polytbx.core.types import Array, System

_CLUSTER = EPS ** (1 / 8)
"""Rounding scatters an eigenvalue of multiplicity up to eight by no more than this."""

_FLAT = 1e-5
"""A pair this close to the real axis has no sound plane of eigenvectors, and is placed on it."""


class Schur(NamedTuple):
    """A generalized Schur form: the pencil is ``Q (A − λE) Zᴴ``."""

    A: Array
    E: Array
    Q: Array
    Z: Array


class Assignment(NamedTuple):
    """A feedback, the Schur form of its closed loop, and how many trailing eigenvalues it moved."""

    F: Array
    schur: Schur
    moved: int


def assign(
    A: Array, E: Array, B: Array, targets: Targets, *, keep: Targets | None = None, loose: int = 0
) -> Assignment:
    """Find F that gives ``A + B F − λE`` the target eigenvalues, the outermost moving first.

    Eigenvalues within the bound of `keep` stay in any case, and all others move. So do those of
    the last `loose` states, which the others must not drive.

    Notes
    -----
    The last eigenvalues of a Schur form are moved by a feedback that leaves the others alone, and
    then swapped to the front [1]_. It takes ``O(n³)`` operations and allows any multiplicity.

    References
    ----------
    .. [1] Varga, On stabilization methods of descriptor systems, Systems Control Lett. 24, 1995.
    """
    dtype = np.result_type(A, E, B)
    real = dtype.kind != "c"
    schur = _triangular_schur(A.astype(dtype), E.astype(dtype), len(A) - loose)
    values = _eigenvalues(schur)
    forced = _with_clusters(schur, values, (keep or targets).beyond(values))
    forced[len(A) - loose :] = True
    listed = targets.first(int(forced.sum()) if keep else len(A), real)
    moving, wanted = _plan(values, forced, listed, targets, real)
    if not moving.any():
        return Assignment(np.zeros(B.shape[::-1], dtype), schur, 0)
    size = np.linalg.norm(A) + np.linalg.norm(E) * np.abs(wanted).max()
    weight = (size or 1) / np.linalg.norm(B)
    ordered = _reordered(schur, ~moving)
    if ordered is None:
        raise SingularError("the eigenvalues to move cannot be told apart from those to keep")
    wanted = np.where(real & (np.abs(wanted.imag) < _FLAT * np.abs(wanted)), wanted.real, wanted)
    schur, gain = _place_all(ordered, B * weight, wanted[wanted.imag >= 0] if real else wanted)
    check_residual(EPS * float(np.linalg.norm(gain)), "the closed loop, with so large a gain,")
    return Assignment(gain * weight, schur, len(wanted))


def closed_loop(G: System, assignment: Assignment) -> System:
    """G under the feedback to its last inputs, in the coordinates that show its poles."""
    F, (A, E, Q, Z), _ = assignment
    C = G.C + G.D[:, G.D.shape[1] - len(F) :] @ F
    return System(A, Q.conj().T @ G.B, C @ Z, G.D, E)


def schur_form(A: Array, E: Array) -> Schur:
    """The real Schur form of real data, else the complex one."""
    return Schur(*qz(A, E)) if len(A) else Schur(A, E, A, A)


def _triangular_schur(A: Array, E: Array, k: int) -> Schur:
    """A Schur form that keeps the first k states apart, whose block below is taken for zero."""
    first, second = schur_form(A[:k, :k], E[:k, :k]), schur_form(A[k:, k:], E[k:, k:])
    both = Schur(*map(block_diag, first, second))
    for diagonal, M in ((both.A, A), (both.E, E)):
        diagonal[:k, k:] = first.Q.conj().T @ M[:k, k:] @ second.Z
    return both


def _eigenvalues(schur: Schur, start: int = 0) -> Array:
    """The eigenvalues from position `start` on, in order; pairs are exactly conjugate."""
    A, E = schur.A[start:, start:], schur.E[start:, start:]
    values = (np.diag(A) / np.diag(E)).astype(complex)
    for k in np.flatnonzero(np.diag(A, -1)):
        pair = np.linalg.eigvals(np.linalg.solve(E[k : k + 2, k : k + 2], A[k : k + 2, k : k + 2]))
        height = max(pair.imag.max(), np.finfo(float).tiny)
        values[k : k + 2] = pair.real.mean() + np.array([1j, -1j]) * height
    return np.asarray(values)


def _with_clusters(schur: Schur, values: Array, marked: Array) -> Array:
    """Extend the marks to the eigenvalues that only rounding has parted from a marked one.

    A triple integrator shows as three eigenvalues of size 1e-5, and one of them looks stable.
    """
    if marked.all() or not marked.any():
        return marked
    size, marks = float(np.linalg.norm(schur.A)), marked.copy()
    nearest = values[marked][np.abs(values[:, None] - values[marked]).argmin(axis=1)]
    close = np.abs(values - nearest) * np.abs(np.diag(schur.E)) <= _CLUSTER * size / len(values)
    for k in np.flatnonzero(close & ~marked):
        between = values[k] + (nearest[k] - values[k]) / np.e
        singular_values = np.linalg.svd(schur.A - between * schur.E, compute_uv=False)
        marks[k] = numerical_rank(singular_values, len(values), scale=size) < len(values)
    partners = np.flatnonzero(np.diag(schur.A, -1))
    marks[partners] = marks[partners + 1] = marks[partners] | marks[partners + 1]
    return marks


def _plan(
    values: Array, forced: Array, listed: Array, targets: Targets, real: bool
) -> tuple[Array, Array]:
    """Which eigenvalues move, and the values that replace them."""
    order = np.lexsort((-targets.reach(values), ~forced))
    rest = order[len(listed) :]
    split = int(real and len(rest) > 0 and values[rest[0]].imag < 0)  # the list ends within a pair
    others = values[rest[: max(np.count_nonzero(forced) - len(listed), split)]]
    others[:split] = others[:split].real
    wanted = np.concatenate([listed, targets.within(others)])
    return np.isin(np.arange(len(values)), order[: len(wanted)]), wanted


def _place_all(schur: Schur, B: Array, wanted: Array) -> tuple[Schur, Array]:
    """Replace the trailing eigenvalues; in real data a complex target stands for its pair."""
    n, real = len(B), np.isrealobj(schur.A)
    F = np.zeros(B.shape[::-1], schur.A.dtype)
    widths = 1 + (real & (wanted.imag != 0))
    done, swapping = n - widths.sum(), True
    while done < n:
        last = _eigenvalues(schur, _block_start(schur, n - 1))[0]
        k = np.abs(wanted - last).argmin()
        start = _block_start(schur, n - widths[k]) if swapping else done
        pole = wanted[k].real if real and widths[k] == 1 else wanted[k]
        placed, gain = _place_one(schur, B, start, pole)
        front = np.arange(n) < done
        front[start : start + widths[k]] = True
        ordered = _reordered(placed, front)
        if ordered is None:  # too close to an eigenvalue to pass it: work on all that are left
            swapping = False
            continue
        schur, F, done = ordered, F + gain, done + widths[k]
        wanted, widths = np.delete(wanted, k), np.delete(widths, k)
    return schur, F


def _block_start(schur: Schur, position: int) -> int:
    return position - int(position > 0 and schur.A[position, position - 1] != 0)


def _place_one(schur: Schur, B: Array, start: int, pole: complex) -> tuple[Schur, Array]:
    """Put `pole` at position `start` by feedback from the states after it."""
    A, E, Q, Z = (M.copy() for M in schur)
    tail, B = slice(start, None), Q.conj().T @ B
    X, gain = _eigenvectors(A[tail, tail], E[tail, tail], B[tail], pole)
    A[:, tail] += B @ gain
    F = gain @ Z[:, tail].conj().T

    left, right = (np.linalg.qr(M, mode="complete")[0] for M in (E[tail, tail] @ X, X))
    a, e = (left.conj().T @ M[tail, tail] @ right for M in (A, E))
    inner = _triangular_schur(a, e, X.shape[1])
    for M, diagonal in ((A, inner.A), (E, inner.E)):
        M[:start, tail] = M[:start, tail] @ right @ inner.Z
        M[tail, tail] = diagonal
    Q[:, tail], Z[:, tail] = Q[:, tail] @ left @ inner.Q, Z[:, tail] @ right @ inner.Z
    return Schur(A, E, Q, Z), F


def _eigenvectors(A: Array, E: Array, B: Array, pole: complex) -> tuple[Array, Array]:
    """A closed-loop eigenspace for `pole` that needs little gain, and that gain."""
    n = len(A)
    kernel = np.linalg.qr(np.hstack([A - pole * E, B]).conj().T, mode="complete")[0][:, n:]
    best = (kernel @ np.linalg.svd(kernel[:n])[2][:2].conj().T).T
    if np.iscomplexobj(A) or np.isrealobj(kernel):
        spaces = [best[0][:, None]]
    else:  # the cheapest vector may be nearly real, and then it spans no plane with its conjugate
        mixed = [best[0] + 1j ** (k / 2) * other for other in best[1:] for k in range(8)]
        spaces = [np.column_stack([v.real, v.imag]) for v in (best[0], *mixed)]
    space = max(
        (np.linalg.qr(space)[0] for space in spaces if np.linalg.cond(space) < 1 / np.sqrt(EPS)),
        key=lambda space: np.linalg.norm(space[:n], -2),
        default=spaces[0],
    )
    return space[:n], space[n:] @ np.linalg.pinv(space[:n], rtol=0)


def _reordered(schur: Schur, front: Array) -> Schur | None:
    """The form with the marked eigenvalues first, unless LAPACK finds a swap unsafe."""
    if front[: np.count_nonzero(front)].all():
        return schur
    result = get_lapack_funcs("tgsen", (schur.A,))(front, *schur, ijob=0, lwork=4 * len(front) + 16)
    after_eigenvalues = 5 if np.isrealobj(schur.A) else 4
    return None if result[-1] else Schur(*result[:2], *result[after_eigenvalues:][:2])
