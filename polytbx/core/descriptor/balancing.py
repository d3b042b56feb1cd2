"""Exact scalings, by powers of two, that keep units out of rank decisions."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag
from scipy.linalg.lapack import dgebal

from polytbx.core.descriptor.algebra import is_standard
from polytbx.core.polynomial import balancing as ward
from polytbx.core.tolerance import rounding_level
from polytbx.core.types import Array, System

_WORTHWHILE = 16
"""Scaling also magnifies entries that are only rounding errors, so it has to gain this factor."""

_UNEVEN_BITS = 8
"""Scales that span this many bits show a pencil to be far from even."""

_SWEEPS = 30


class Units(NamedTuple):
    """``G(λ) = outputs * balanced(λ / frequency) * inputs``, for a column and a row of gains."""

    outputs: Array
    inputs: Array
    frequency: float

    def restore(self, G: System) -> System:
        """A system in these units, brought back to the original ones."""
        A, B, C, D, E = G
        B, D = B * self.inputs * self.frequency, self.outputs * D * self.inputs
        return System(A * self.frequency, B, self.outputs * C, D, E)


class Balanced(NamedTuple):
    """A system, and the units that restore the one that it came from."""

    system: System
    units: Units


def balance(G: System) -> Balanced:
    """Scale states, equations, time, inputs and outputs to bring all norms near 1.

    ``E = I`` is kept. D has no say, and may come out large.

    Examples
    --------
    >>> G = System(*np.reshape([-1024.0, 1, 2**-20, 0, 1], (5, 1, 1)))
    >>> np.ravel(balance(G).system)
    array([-1.,  1.,  1.,  0.,  1.])
    """
    A, B, C, D, E = G
    if not is_standard(G):
        rows, columns = _pencil_scales(G)
        rows = rows / power_of_two(_largest(rows * E * columns))
        A, B, C, E = rows * A * columns, rows * B, C * columns, rows * E * columns
    states = _state_scales(System(A, B, C, D, E))
    A, B, C, E = (A * states / states.T, B / states.T, C * states, E * states / states.T)
    frequency = float(power_of_two(_largest(A)))
    A, B = A / frequency, B / frequency
    inputs, outputs = _gains(B, axis=0), _gains(C, axis=1)
    balanced = System(A, B / inputs, C / outputs, D / outputs / inputs, E)
    return Balanced(balanced, Units(outputs, inputs, frequency))


def equilibrate(A: Array, E: Array) -> tuple[Array, Array]:
    """A column and a row of scales that even out the rows and the columns of ``A − λE``.

    Rows and columns are normalized in turn (Lemonnier and Van Dooren, SIAM J. Matrix Anal. Appl.
    28, 2006), with A and E weighted alike. A pencil that is even enough is left alone.
    """
    rows, columns = np.ones((len(A), 1)), np.ones((1, A.shape[1]))
    for sweep in range(_SWEEPS):
        scaled = (np.abs(rows * M * columns) for M in (A, E))
        sizes = np.maximum(*(M / power_of_two(_largest(M)) for M in scaled))
        down = _gains(sizes, axis=1, floor=0 if len(A) == A.shape[1] else None)
        across = _gains(sizes / down, axis=0, floor=0 if len(A) == A.shape[1] else None)
        if min(down.min(initial=1), across.min(initial=1)) * (1 if sweep else _WORTHWHILE) >= 1:
            break
        rows, columns = rows / down, columns / across
    return rows, columns


def power_of_two(sizes: Array | float) -> Array:
    """The power of two at or just below each size; 1 for zero."""
    return np.where(sizes, np.ldexp(0.5, np.frexp(sizes)[1]), 1.0)


def _largest(M: Array) -> float:
    return float(np.abs(M).max(initial=0))


def _gains(M: Array, axis: int, floor: float | None = None) -> Array:
    """The size of each column or row. One that is noise beside the others stays noise."""
    sizes = np.abs(M).max(axis=axis, keepdims=True, initial=0)
    floor = rounding_level(max(M.shape), floor) * _largest(sizes)
    return power_of_two(np.where(sizes > floor, sizes, _largest(sizes)))


def _pencil_scales(G: System) -> tuple[Array, Array]:
    """Scales for the equations and the states of a descriptor system.

    Many scalings even out a sparse pencil. If it is far from even, Ward's least-squares fit picks
    one that does not depend on the units; it is not the rule, as it would heed noise too.
    """
    rows, columns = equilibrate(G.A, G.E)
    if max(ward.spread(rows), ward.spread(columns)) < _UNEVEN_BITS:
        return rows, columns
    n, zero = len(G.A), np.zeros(G.D.shape)
    fit = ward.balance(np.stack([np.block([[G.A, G.B], [G.C, zero]]), block_diag(G.E, zero)]))
    rows, columns = 2.0 ** fit.rows[:n, None], 2.0 ** fit.columns[None, :n]
    down, across = equilibrate(rows * G.A * columns, rows * G.E * columns)
    return rows * down, columns * across


def _state_scales(G: System) -> Array:
    """The row d of the similarity ``diag(d)⁻¹ (A − λE) diag(d)``.

    LAPACK's balancing is applied to A bordered by one row for C and one column for B. The border
    has the size of A, which shrinks as the balance improves; so this is repeated.
    """
    n = len(G.A)
    scales = np.ones((1, n))
    if n < 2:
        return scales
    sizes = np.abs(G.A) / power_of_two(_largest(G.A))
    if not is_standard(G):
        sizes = np.maximum(sizes, np.abs(G.E) / power_of_two(_largest(G.E)))
    B, C = np.abs(G.B) / _gains(G.B, axis=0), np.abs(G.C) / _gains(G.C, axis=1)
    b, c = B.max(axis=1, initial=0), C.max(axis=0, initial=0)
    before = np.array([_largest(sizes), _largest(b) * _largest(c)])
    bordered = np.zeros((n + 1, n + 1))
    for _ in range(_SWEEPS):
        norm = power_of_two(_largest(sizes))
        bordered[:n, :n] = sizes / norm
        bordered[:n, n], bordered[n, :n] = (v / power_of_two(_largest(v)) for v in (b, c))
        np.fill_diagonal(bordered, 0)
        step = dgebal(bordered, scale=1, permute=0)[3]
        step = step[:n] / step[n]
        sizes, b, c, scales = sizes * step / step[:, None], b / step, c * step, scales * step
        if step.max() <= 2 * step.min():
            break
    after = np.array([_largest(sizes), _largest(b) * _largest(c)])
    return scales if (_WORTHWHILE * after < before).any() else np.ones((1, n))
