"""The diagonal realization of a rational matrix with simple poles, from its residues.

It serves Lin's diagonal method, which transforms the residues before it realizes them. Any other
matrix, with any poles, goes to `descriptor.conversion.realization`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import with_conjugate
from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import derivative, evaluate
from polytbx.core.polynomial.layout import distinct_entries
from polytbx.core.polynomial.roots import scalar_roots
from polytbx.core.tolerance import CANCELLATION, numerical_rank
from polytbx.core.types import Array, Rational, System


class Residue(NamedTuple):
    """A term ``matrix / (s − pole)``, and its change per unit of relative change in the data."""

    pole: complex
    matrix: Array
    sensitivity: Array


def residues(G: Rational) -> Iterator[Residue]:
    """The terms of G, in lowest terms, at its finite poles, which are found entry by entry.

    Raises
    ------
    SingularError
        If an entry has a repeated pole.
    """
    dens, kinds = distinct_entries(G.den)
    found = [_simple_roots(den) for den in dens.T]
    poles, doubts = np.concatenate(found, axis=1)
    owners = np.repeat(np.arange(len(found)), [roots.shape[1] for roots in found])
    waiting, slope = np.ones(len(poles), bool), derivative(G.den)
    for k in np.argsort(doubts.real):
        if waiting[k]:
            same = waiting & (np.abs(poles - poles[k]) <= CANCELLATION * (doubts + doubts[k]).real)
            waiting &= ~same
            pole, present = poles[k], np.isin(kinds, owners[same])
            divisors = np.where(present, evaluate(slope, pole), np.inf)
            matrix, doubt = evaluate(G.num, pole) / divisors, doubts[same].real.max()
            sizes = _size(G.num, pole, doubt) + np.abs(matrix) * _size(slope, pole, doubt)
            yield Residue(pole, matrix, sizes / np.abs(divisors))


def realize_residue(term: Residue, real: bool, rtol: float | None) -> System:
    """As many states as the residue has rank (Gilbert, SIAM J. Control 1, 1963).

    In a `real` system a complex term comes with its conjugate, as real 2-by-2 blocks.
    """
    pole, matrix, sensitivity = term
    U, values, Vh = np.linalg.svd(matrix.real if real and not pole.imag else matrix)
    k = numerical_rank(values, len(values), scale=float(np.linalg.norm(sensitivity)), rtol=rtol)
    even = np.sqrt(values[:k])
    B, C = even[:, None] * Vh[:k], U[:, :k] * even
    G = System(pole * np.eye(k), B, C, np.zeros(matrix.shape), np.eye(k))
    return with_conjugate(G) if real else G


def _simple_roots(p: Array) -> Array:
    """A row of roots, and one of how far each moves per unit of relative change in p."""
    found = scalar_roots(p).astype(complex)
    slopes, sizes = np.abs(evaluate(derivative(p), found)), evaluate(np.abs(p), np.abs(found))
    gaps = np.abs(found[:, None] - found) + np.diag(np.full(len(found), np.inf))
    nearest = gaps.min(axis=1, initial=np.inf)
    if not slopes.all() or (slopes * nearest <= CANCELLATION * sizes).any():
        raise SingularError("the diagonal realization needs simple poles, but some are repeated")
    return np.stack([found, sizes / slopes])


def _size(P: Array, point: complex, doubt: float) -> Array:
    """The change in ``P(point)`` per unit of relative change in P, which moves the point too."""
    return evaluate(np.abs(P), abs(point)) + doubt * np.abs(evaluate(derivative(P), point))
