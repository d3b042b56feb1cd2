"""Spectral factors of continuous time: ``B = A~ J A`` with A stable and J a diagonal of signs."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from polytbx.core.errors import AccuracyWarning, NoSolutionError, SingularError, warn
from polytbx.core.polynomial.arithmetic import add, multiply, para_conjugate
from polytbx.core.polynomial.balancing import balance, scaled
from polytbx.core.polynomial.determinant import determinant
from polytbx.core.polynomial.equations.extraction import (
    Congruence,
    extract_imaginary_roots,
    extract_stable_roots,
    reduce_diagonally,
)
from polytbx.core.polynomial.equations.newton import (
    COSTLY,
    STEPS,
    factor_error,
    newton_factor,
    without_noise,
)
from polytbx.core.polynomial.equations.obstacles import quiet_roots
from polytbx.core.polynomial.equations.sylvester import solve
from polytbx.core.polynomial.equations.symmetric import hermitian_part
from polytbx.core.polynomial.layout import (
    block_row,
    column_degrees,
    from_block_row,
    hstack,
    identity,
    leading_columns,
    pad,
    trim,
    vstack,
)
from polytbx.core.polynomial.nullspace import null_basis
from polytbx.core.riccati import riccati_feedback
from polytbx.core.tolerance import CANCELLATION, EPS, POOR, check_residual
from polytbx.core.types import Array, Poly

_MOST_ROOTS = 60
"""Extraction finds all roots anew for each one that it takes."""

_LARGE = 1e3
"""A factor whose terms are this much larger than B is nearly non-canonical."""

_HOPELESS = 1e-4
"""A factor with a larger relative residual is not returned."""


_ON_THE_AXIS = (CANCELLATION, 1e-11, 1e-9)
"""The relative changes in B, tried in turn, within which a root counts as imaginary."""


class SpectralFactor(NamedTuple):
    """A and the diagonal of J, with its positive entries first."""

    factor: Poly
    signs: Array


def continuous_factor(B: Poly, *, method: str = "", rtol: float | None = None) -> SpectralFactor:
    """Factor ``B(s) = Aᴴ(−s) J A(s)``, with no root of A in the open right half-plane.

    Parameters
    ----------
    B : ndarray
        Para-Hermitian and nonsingular, of one signature along the imaginary axis.
    method : {"", "riccati", "extraction", "newton"}
        "riccati" needs a canonical factor, one whose column degrees are half of B's diagonal
        degrees; "newton" needs a definite B. By default, the first of the three that succeeds.

    Notes
    -----
    B is balanced and made diagonally reduced, and its imaginary roots are extracted. Newton
    steps with a compensated residual polish the factor that the method finds for the rest.

    Examples
    --------
    >>> continuous_factor(np.reshape([4.0, 0, -1], (3, 1, 1))).factor.ravel()
    array([2., 1.])
    """
    B = trim(hermitian_part(B, False))
    if not B.size:
        return SpectralFactor(B, np.zeros(0))
    _, rows, columns, time = balance(B)
    units = (rows + columns) // 2
    B = scaled(B, units, units, time)
    reduced = reduce_diagonally(B, rtol=rtol)
    best, least, failures = None, (True, _HOPELESS), []
    for found in _attempts(B, reduced, method, 2.0**time, rtol):
        if isinstance(found, str):
            failures.append(found)
        elif (miss := _error(B, found)) < _HOPELESS:
            if (flaws := (_has_extra_roots(found.factor, reduced.half.sum()), miss)) < least:
                best, least = found, flaws
            if least <= (False, POOR if B.size > COSTLY else CANCELLATION):
                break
    if best is None:
        raise NoSolutionError(failures[0] if failures else "no accurate spectral factor is found")
    check_residual(least[1], "the spectral factor")
    if least[0]:
        warn("rounding errors give the spectral factor more roots, maybe unstable", AccuracyWarning)
    return best._replace(factor=trim(scaled(best.factor, 0, -units, -time)))


def _attempts(
    B: Poly, reduced: Congruence, method: str, unit: float, rtol: float | None
) -> Iterator[SpectralFactor | str]:
    """Stable factors, or why there is none, from each method and ever looser tolerances."""
    doubt = " (or seems to, as B is not diagonally reduced)" if len(reduced.factor) > 1 else ""
    for tol in [rtol] if rtol else _ON_THE_AXIS:
        try:
            form = extract_imaginary_roots(reduced, unit, tol)
        except np.linalg.LinAlgError as error:
            yield f"{error}{doubt}"
            continue
        for attempt in [_METHODS[method]] if method else _METHODS.values():
            try:
                A, signs = attempt(form._replace(factor=identity(B.shape[1])))
            except np.linalg.LinAlgError as error:
                yield f"no spectral factor of B is found: {error}"
                continue
            if (quiet_roots(A).real <= 0).all():
                found = SpectralFactor(without_noise(multiply(A, form.factor)), signs)
                yield found
                if CANCELLATION < _error(B, found) < _HOPELESS:  # the congruence has cost digits
                    A = newton_factor(B, found.factor, signs, found.factor != 0, False, 5)
                    yield SpectralFactor(A, signs)


def _error(B: Poly, found: SpectralFactor) -> float:
    return max(factor_error(B, *found, False), EPS * _growth(B, found.factor))


def _has_extra_roots(A: Poly, count: int) -> bool:
    """Whether det A has unstable roots or more than `count`, from terms that fail to cancel."""
    if column_degrees(A).sum() <= count:
        return False
    found = quiet_roots(determinant(A)[:, None, None])
    return len(found) > count or bool((found.real > _HOPELESS * np.maximum(abs(found), 1)).any())


def _by_riccati(form: Congruence) -> SpectralFactor:
    """B as a quadratic cost on chains of integrators; A is the optimal return difference."""
    B, half = form.middle, form.half
    if (half < 0).any():
        raise NoSolutionError("the factor is not canonical, which the Riccati method needs")
    free = _below(half)[:, 0]
    top = np.arange(len(free))[:, None] == half
    # The cost's variables are the powers of s in each column: first the states, then the inputs.
    powers, chains = np.vstack([np.argwhere(free), np.argwhere(top.T)[:, ::-1]]).T
    total, n = powers[:, None] + powers, int(half.sum())
    holder = np.clip(total // 2, total - half[chains], half[chains, None]) == powers[:, None]
    terms = pad(B, 2 * len(free))[total, chains[:, None], chains]
    cost = holder * (-1.0) ** powers[:, None] * terms
    cost = (cost + cost.conj().T) / 2
    links = 1.0 * ((chains[:n, None] == chains) & (powers[:n, None] + 1 == powers))
    monic = (top[:, None] * np.eye(len(half))).astype(B.dtype)
    if n:
        weights = cost[:n, :n], cost[n:, n:], cost[:n, n:]
        try:
            K = riccati_feedback(links[:, :n], links[:, n:], *weights, discrete=False).K
        except ValueError as error:
            raise NoSolutionError("its Riccati equation has no stabilizing solution") from error
        monic[powers[:n], :, chains[:n]] = K.T
    lead, signs = _constant_factor(form.leading)
    return _polished(form, lead @ monic, signs, 20)


def _by_extraction(form: Congruence) -> SpectralFactor:
    """Extract the stable roots one by one, and factor the unimodular matrix that is left."""
    if form.half.sum() > _MOST_ROOTS:
        raise NoSolutionError(f"extraction is limited to {_MOST_ROOTS} roots")
    rest = extract_stable_roots(form)
    A, signs = _unimodular_factor(rest)
    A = multiply(A, rest.factor)
    if (column_degrees(A) == form.half).all():
        lead, signs = _constant_factor(form.leading)
        return _polished(form, lead @ np.linalg.solve(leading_columns(A), A), signs, 20)
    return SpectralFactor(A, signs)


def _by_newton(form: Congruence) -> SpectralFactor:
    """Iterate from the factor that has every root at −1."""
    lead, signs = _constant_factor(form.leading)
    if signs[0] != signs[-1]:
        raise NoSolutionError("Newton's method needs a B that is definite on the imaginary axis")
    binomials = [np.polynomial.polynomial.polypow([1, 1], k, None) for k in form.half]
    start = lead * hstack([p[:, None, None] for p in binomials])
    return _polished(form, start, signs, STEPS)


_METHODS: dict[str, Callable[[Congruence], SpectralFactor]] = {
    "riccati": _by_riccati,
    "extraction": _by_extraction,
    "newton": _by_newton,
}


def _polished(form: Congruence, A: Poly, signs: Array, steps: int) -> SpectralFactor:
    free = _below(form.half)
    A = pad(A, len(free))
    if signs[0] != signs[-1] and _growth(form.middle, A) > _LARGE:
        # Nearly non-canonical: a J-unitary change of the rows makes the factor as small as can be.
        Q, R = np.linalg.qr(block_row(A).conj().T)
        values, V = np.linalg.eigh(-(R * signs) @ R.conj().T)
        A = from_block_row((Q @ V * np.sqrt(np.abs(values))).conj().T, len(A))
        free = _below(form.half + 1)[:-1]
        A = A * free
    return SpectralFactor(newton_factor(form.middle, A, signs, free, False, steps), signs)


def _growth(B: Poly, A: Poly) -> float:
    """How much larger the terms of ``A~ J A`` are than B, which is balanced."""
    return float(np.abs(A).max() ** 2 / np.abs(B).max()) / len(B)


def _below(half: Array) -> Array:
    """Marks the coefficients of a square matrix that are below the column degrees `half`."""
    powers = np.arange(half.max() + 1)[:, None, None]
    return np.asarray((powers < half) & np.ones((len(half), 1), bool))


def _constant_factor(H: Array) -> tuple[Array, Array]:
    """W and signs with ``H = Wᴴ J W``; W is upper triangular if H is definite."""
    if not (sizes := np.sqrt(np.abs(H).max(axis=1))).all():
        raise SingularError("the degrees of B are unclear at this tolerance")
    values, V = np.linalg.eigh(H / np.outer(sizes, sizes))
    signs = np.sign(values[::-1])
    if signs[0] == signs[-1]:
        return np.linalg.cholesky(signs[0] * H).conj().T, signs
    order = np.lexsort((np.abs(V).argmax(axis=0), values < 0))  # a diagonal H keeps its order
    return (V * np.sqrt(np.abs(values))).conj().T[order] * sizes, signs


def _unimodular_factor(form: Congruence) -> SpectralFactor:
    """Factor a reduced unimodular matrix, which is constant unless a half-degree is negative.

    The columns E of negative half-degree have ``E~ B E = 0``. With partners W they span a part on
    which B is ``[0 I; I 0]``, and the rest is factored in the same way.
    """
    B, n = form.middle, len(form.half)
    if not (count := int((form.half < 0).sum())):
        lead, signs = _constant_factor(B[0])
        return SpectralFactor(lead[None], signs)
    E = np.eye(n)[None, :, form.half < 0]
    W = solve(B[:, form.half < 0], identity(count), rtol=POOR)
    W = add(W, multiply(E, multiply(para_conjugate(W), multiply(B, W))) / -2)
    pair = hstack([E, W])
    rows = multiply(para_conjugate(pair), B)
    mixer = np.kron([[1, 1], [1, -1]], np.eye(count)) / np.sqrt(2)
    signs = np.repeat([1.0, -1.0], count)
    if 2 * count == n:
        return SpectralFactor(mixer @ rows, signs)
    N = null_basis(rows, rtol=POOR)
    rest = multiply(para_conjugate(N), multiply(B, N, rtol=POOR), rtol=POOR)
    inner, more = _unimodular_factor(reduced := reduce_diagonally(rest, rtol=POOR))
    inner = multiply(inner, reduced.factor)
    coordinates = solve(hstack([pair, N]), identity(n), rtol=POOR)[:, 2 * count :]
    A, signs = vstack([mixer @ rows, multiply(inner, coordinates)]), np.concatenate([signs, more])
    order = np.argsort(-signs, kind="stable")
    return SpectralFactor(A[:, order], signs[order])
