"""Controllers ``Nc Dc⁻¹`` that give the plant ``D⁻¹N`` the closed loop ``D Dc + N Nc``.

The other side is the transpose. See Kučera, Analysis and Design of Discrete Linear Control
Systems, 1991, and Callier and Desoer, Multivariable Feedback Systems, 1982, chapter 6.
"""

from itertools import cycle
from typing import NamedTuple

import numpy as np

from polytbx.core.elimination import Elimination
from polytbx.core.errors import AccuracyWarning, NoSolutionError, SingularError, listed, warn
from polytbx.core.polynomial.arithmetic import add, multiply, multiply_entries
from polytbx.core.polynomial.balancing import balance
from polytbx.core.polynomial.equations.linear import solve
from polytbx.core.polynomial.fractions import left_from_right, right_from_left
from polytbx.core.polynomial.layout import (
    coefficients_at,
    column_degrees,
    hstack,
    identity,
    pad,
    reverse,
    row_degrees,
    shift,
    transpose,
    trim,
)
from polytbx.core.polynomial.nullspace import null_basis, require_nonsingular
from polytbx.core.polynomial.reduction import is_column_reduced, row_reduce
from polytbx.core.polynomial.roots import roots, zero_count
from polytbx.core.tolerance import POOR
from polytbx.core.types import Array, MatrixFraction, Poly

_REAL = 1e-14
"""A pole with a smaller imaginary part, beside its size, is real but for rounding."""


class Family(NamedTuple):
    """A controller, and the plant as ``F E⁻¹``; T up to degree `freedom` keeps it proper."""

    controller: MatrixFraction
    plant: MatrixFraction
    freedom: float


def place_poles(
    plant: MatrixFraction, poles: Array, *, delay: bool = False, rtol: float | None = None
) -> Family:
    """A proper controller of low order whose closed loop has these poles, repeated as needed.

    If the variable is a `delay`, the poles are values of it too, and none is repeated: the loop
    is deadbeat in its other modes.

    Notes
    -----
    With row degrees d_i of the plant and its controllability index ν, every closed loop with
    diagonal degrees ``d_i + k_i``, ``k_i ≥ ν − 1``, has a proper controller of column degrees k_i.

    Examples
    --------
    >>> plant = MatrixFraction(np.ones((1, 1, 1)), np.reshape([0.0, 0, 1], (3, 1, 1)))
    >>> [part.ravel() for part in place_poles(plant, np.array([-1.0])).controller]
    [array([1., 3.]), array([3., 1.])]
    """
    M = _reduced(plant, rtol)
    if not delay:
        return _family(plant, _place(M, _groups(poles), _groups(poles), rtol), False, rtol)
    if not poles.all():
        raise ValueError("a pole at 0 of the delay would make the loop non-causal")
    Z = _place(_reversed_rows(M), _groups(1 / poles), [np.zeros(1)], rtol)
    return _family(plant, _reversed_columns(Z), True, rtol)


def place_matrix(
    plant: MatrixFraction, C: Poly, *, delay: bool = False, rtol: float | None = None
) -> Family:
    """The controller with Nc of least degree for the closed loop C; it warns if not proper."""
    require_nonsingular(C, "the closed-loop matrix", rtol=rtol)
    M, p = _reduced(plant, rtol), C.shape[1]
    if not (C * (1 - np.eye(p))).any():  # the highest invariant polynomial goes to the highest row
        order = np.empty(p, int)
        order[np.lexsort((row_degrees(C), row_degrees(M)))] = np.argsort(
            row_degrees(C), stable=True
        )
        C = C[:, order][:, :, order]
    Z = _solve(M, C, rtol)
    require_nonsingular(Z[:, :p], "the controller's denominator for this closed loop", rtol=rtol)
    if not _is_proper(Z, delay, rtol):
        warn("the controller is not proper: the closed loop needs higher degrees")
    return _family(plant, Z, delay, rtol)


def stabilize(
    plant: MatrixFraction, *, discrete: bool, delay: bool = False, rtol: float | None = None
) -> Family:
    """A proper stabilizing controller; common factors of the plant must be stable.

    The poles go to 0 in discrete time, and otherwise to an arc on the scale of the plant's own.
    """

    def unstable(P: Poly) -> Array:
        z = roots(P, rtol=rtol)
        return np.asarray(z[z.real >= 0 if not discrete else abs(z) <= 1 if delay else abs(z) >= 1])

    M = _reduced(plant, rtol)
    right = right_from_left(plant, rtol=rtol)
    if zero_count(right.den, rtol=rtol) < zero_count(plant.den, rtol=rtol):
        if len(hidden := unstable(M)):
            raise NoSolutionError(f"the plant has unstable hidden modes at {listed(hidden)}")
        M = _reduced(left_from_right(right, rtol=rtol), rtol)
    forward, poles = _reversed_rows(M) if delay else M, np.zeros(1)
    if not discrete:
        count = max(int(_least_degrees(M, rtol).sum()), 1)
        angles = (np.arange(count) - (count - 1) / 2) * (0.75 * np.pi / count)
        poles = -(2.0 ** balance(M[:, :, : M.shape[1]]).time) * np.exp(1j * angles)
    Z = _place(forward, _groups(poles), [-np.abs(poles[:1])], rtol)
    Z = _reversed_columns(Z) if delay else Z
    if len(missed := unstable(multiply(M, Z))):
        warn(f"rounding errors leave closed-loop poles at {listed(missed)}", AccuracyWarning)
    return _family(plant, Z, delay, rtol)


def deadbeat(plant: MatrixFraction, *, delay: bool, rtol: float | None = None) -> Family:
    """The controller of discrete time that ends every transient in the fewest steps.

    In the delay, it solves ``D Dc + N Nc = I`` with the least column degrees.
    """
    M = _reduced(plant, rtol)
    M, p = M if delay else _reversed_rows(M), M.shape[1]
    if Elimination(M[0, :, :p], rtol=rtol).rank < p:
        raise ValueError("the plant must be causal, and it is not")
    Z = _solve(M, identity(p), rtol, np.ones(M.shape[2], bool))
    if not _is_proper(Z, True, rtol):
        Z = _blended(Z, null_basis(M, rtol=rtol), np.zeros((M.shape[2] - p, p), int))
    return _family(plant, Z if delay else _reversed_columns(Z), delay, rtol)


def _place(M: Poly, given: list[Array], spare: list[Array], rtol: float | None) -> Poly:
    """``[Dc; Nc]`` for the `given` groups of poles, with `spare` ones to make up the number."""
    least = _least_degrees(M, rtol)
    proper = _is_proper(transpose(M), False, rtol)
    # The least degrees always do for a strictly proper plant; any other may need one more.
    for extra in (0, 1):
        C, degrees = _closed_loop(given, spare, least + extra)
        Z = _solve(M, C, rtol, None if proper else np.ones(M.shape[2], bool))
        powers = degrees - row_degrees(M)
        if _is_proper(Z, False, rtol) and (column_degrees(Z) == powers).all():
            return Z
        kernel = null_basis(M, rtol=rtol)
        room = powers - column_degrees(kernel)[:, None]
        if room.min() >= 0 and _is_proper(Z := _blended(Z, kernel, room), False, rtol):
            return Z
    raise SingularError("no proper controller was found: the plant is too ill-conditioned")


def _least_degrees(M: Poly, rtol: float | None) -> Array:
    """The diagonal degrees of the closed loop, ``d_i + ν − 1``."""
    index = column_degrees(null_basis(M, rtol=rtol)).max(initial=1)
    return np.asarray(row_degrees(M) + index - 1)


def _groups(poles: Array) -> list[Array]:
    """The poles in conjugate pairs and alone; all alone if a complex one has no partner."""
    reals = np.abs(poles.imag) <= _REAL * np.abs(poles)
    groups, lower = [], list(poles[~reals & (poles.imag < 0)])
    for pole in poles[~reals & (poles.imag > 0)]:
        gaps = np.abs(np.conj(lower) - pole)
        if gaps.min(initial=np.inf) > POOR * abs(pole):
            return list(poles[:, None])
        lower.pop(int(gaps.argmin()))
        groups.append(np.array([pole, pole.conjugate()]))
    return list(poles[:, None]) if lower else [*groups, *poles[reals].real[:, None]]


def _closed_loop(given: list[Array], spare: list[Array], least: Array) -> tuple[Poly, Array]:
    """A nearly diagonal matrix with these roots and at least these diagonal degrees; its own."""
    groups, p = list(given), len(least)
    alone = [group for group in spare if len(group) == 1]
    if not spare and least.sum():
        raise ValueError("at least one pole must be given")
    for group in cycle(spare):
        if (missing := least.sum() - sum(map(len, groups))) <= 0:
            break
        groups.append(alone[0] if missing == 1 and alone else group)
    surplus = sum(map(len, groups)) - least.sum()
    degrees = least + (surplus + np.arange(p)[::-1]) // max(p, 1)
    room, entries, coupling = degrees.copy(), [np.zeros(0)] * p, identity(p)
    for group in sorted(groups, key=len, reverse=True):
        i, *others = np.argsort(-room, kind="stable")
        if len(group) <= room[i]:
            entries[i], room[i] = np.append(entries[i], group), room[i] - len(group)
        else:  # a pair, with one place left in each of two entries: [s − σ, ω; −ω, s − σ]
            both, block = np.array([i, others[0]]), pad(identity(p), 2)
            z, room[both] = group[0], 0
            block[:, both[:, None], both] = [[-z.real, z.imag], [-z.imag, -z.real]], np.eye(2)
            coupling = multiply(coupling, block)
    diagonal = hstack([np.atleast_1d(np.poly(z))[::-1, None, None] for z in entries])
    return multiply_entries(transpose(diagonal), coupling, rtol=0), degrees


def _solve(M: Poly, C: Poly, rtol: float | None, lower: Array | None = None) -> Poly:
    """``[Dc; Nc]``, by default with the least degrees in Nc."""
    if lower is None:
        lower = np.arange(M.shape[2]) >= M.shape[1]
    try:
        return solve(M, C, lower=lower, rtol=rtol)
    except NoSolutionError as error:
        raise NoSolutionError(f"no controller gives this closed loop, as {error}") from None


def _blended(Z: Poly, kernel: Poly, powers: Array) -> Poly:
    """``Z + kernel T``, for monomials T of these powers that are of no special kind."""
    weights = np.random.default_rng(0).uniform(1, 2, powers.shape) * (1 + np.eye(*powers.shape))
    return add(Z, multiply(kernel, shift((weights * np.abs(Z).max(axis=(0, 1)))[None], powers)))


def _is_proper(Z: Poly, delay: bool, rtol: float | None) -> bool:
    """Whether ``[D; N]`` is a proper ``N D⁻¹``, with D reduced, or causal if in the `delay`."""
    p = Z.shape[2]
    lead = Z[0] if delay else coefficients_at(Z, column_degrees(Z))
    return bool(Elimination(lead[:p], rtol=rtol).rank == p)


def _reduced(plant: MatrixFraction, rtol: float | None) -> Poly:
    """``[D N]``, row reduced."""
    require_nonsingular(plant.den, "the plant's denominator", rtol=rtol)
    if not plant.num.size:
        raise ValueError("the plant must have an input and an output")
    M = hstack([plant.den, plant.num])
    return M if is_column_reduced(transpose(M), rtol=rtol) else row_reduce(M, rtol=rtol).matrix


def _reversed_columns(P: Poly) -> Poly:
    """``P(1/z)``, each column times the power of z that makes it a polynomial again."""
    return reverse(P, column_degrees(P))


def _reversed_rows(P: Poly) -> Poly:
    return transpose(_reversed_columns(transpose(P)))


def _family(plant: MatrixFraction, Z: Poly, delay: bool, rtol: float | None) -> Family:
    right, p = right_from_left(plant, rtol=rtol), Z.shape[2]
    freedom = column_degrees(Z).min() - max(column_degrees(P).max() for P in right)
    controller = MatrixFraction(trim(Z[:, p:]), trim(Z[:, :p]))
    return Family(controller, right, np.inf if delay else freedom if freedom >= 0 else -np.inf)
