"""Units for an equation, in which the values of its matrices are of size 1 where they vary.

`balance` evens out one realization. An equation also weighs its inputs against each other, constant
and polynomial ones too, so its units are read from values, which no realization can disguise.
"""

import numpy as np

from polytbx.core.descriptor.algebra import hstack, standardize, transpose
from polytbx.core.descriptor.balancing import Balanced, Units, balance, power_of_two
from polytbx.core.descriptor.copies import merge_copies
from polytbx.core.descriptor.minimal import minimal_realization
from polytbx.core.descriptor.response import response
from polytbx.core.tolerance import CANCELLATION, drop_noise, fresh_points, rounding_level
from polytbx.core.types import Array, System

_RADII = 4.0 ** np.arange(-14, 15)
"""The frequencies, beside a system's own, at which its gains are read."""

_RAY = np.exp(1.1j)
"""Their direction: off both axes, where poles and zeros like to be."""


def normalize(G: System, *others: System, rtol: float | None = None) -> Balanced:
    """A minimal ``[G others…]`` in such units. G alone decides the scales of its rows."""
    radii = _RADII * balance(G).units.frequency
    sizes = np.concatenate([_magnitudes(H, radii * _RAY) for H in (G, *others)], axis=2)
    k = _middle_bend(sizes)
    frequency, sizes = float(radii[k]), sizes[k - 1 : k + 2].max(axis=0)
    rows, columns = _gains(sizes, G.D.shape[1])
    units = Units(rows, columns, frequency)
    joint = Units(1 / rows, 1 / columns, 1 / frequency).restore(hstack([G, *others]))
    # Columns of one model have the same states, which scaling would make differ.
    joint = transpose(merge_copies(transpose(joint)))
    return Balanced(_even_states(minimal_realization(_even_states(joint), rtol=rtol)), units)


def deliver(G: System, units: Units) -> System:
    """A result in normalized units, rid of entries at rounding level and back in the user's."""
    A, B, C, D, E = standardize(G)
    level = rounding_level(max(D.shape))
    E = drop_noise(E, level * np.abs(E).max(initial=0))
    A = drop_noise(A, level * np.abs([A, E]).max(initial=0))  # all of A may be noise: 1/λ
    B, C, D = (drop_noise(M, level) for M in (B, C, D))
    return units.restore(System(A, B, C, D, E))


def _magnitudes(G: System, points: Array) -> Array:
    """The size of each entry at each point; zero where rounding has a say in it."""
    G, (outputs, inputs, frequency) = balance(G)
    found = response(G, points / frequency)
    sizes = np.abs(found.values)
    sizes = np.where(sizes > CANCELLATION * found.sensitivity, sizes, 0)
    return np.asarray(outputs * sizes * inputs)


def _middle_bend(sizes: Array) -> int:
    """The sample at the median of the corner frequencies of all entries."""
    slopes = np.diff(np.log2(np.where(sizes > 0, sizes, np.nan)), axis=0)
    bends = np.nansum(np.abs(np.diff(slopes, axis=0)), axis=(1, 2)).cumsum()
    return 1 + int(np.searchsorted(bends, bends[-1] / 2)) if bends[-1] > 1 else len(sizes) // 2


def _gains(sizes: Array, width: int) -> tuple[Array, Array]:
    """Scales of rows and columns: by turns on the first `width` columns, and then on all."""
    own = sizes[:, :width]
    columns = _scales(own / _scales(own, axis=1), axis=0)
    rows = _scales(own / columns, axis=1)
    columns = _scales(sizes * own.any(axis=1, keepdims=True) / rows, axis=0)
    rows = _scales(sizes / columns, axis=1)
    return rows, _scales(sizes / rows, axis=0)


def _scales(sizes: Array, axis: int) -> Array:
    return power_of_two(sizes.max(axis=axis, keepdims=True, initial=0))


def _even_states(G: System) -> System:
    """Scale each state so that it is driven as strongly as it is seen, and each equation to 1."""
    A, B, C, D, E = G
    pencil, driven, seen = np.abs(A) + np.abs(E), np.zeros(len(A)), np.abs(C).sum(axis=0)
    for point in fresh_points(2):
        try:
            resolvent = np.linalg.inv(point * E - A)
        except np.linalg.LinAlgError:  # the minimal realization will say what is wrong
            return G
        driven += np.abs(resolvent @ B).sum(axis=1)
        seen += np.abs(C @ resolvent).sum(axis=0) @ pencil
    hidden = np.where(seen > 0, 1 / np.where(seen > 0, seen, 1), driven)
    columns = power_of_two(np.where(driven * seen > 0, np.sqrt(driven * hidden), hidden))
    rows = _scales(np.hstack([pencil * columns, np.abs(B)]), axis=1)
    return System(A * columns / rows, B / rows, C * columns, D, E * columns / rows)
