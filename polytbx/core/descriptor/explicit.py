"""A descriptor system as a state-space one, whose direct term is a polynomial."""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import is_standard
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.realization import transfer
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.types import Array, Poly, System


class Explicit(NamedTuple):
    """``C (λI − A)⁻¹ B + D(λ)``."""

    A: Array
    B: Array
    C: Array
    D: Poly


def explicit_form(G: System) -> Explicit:
    """G with all its finite modes, and with the infinite ones gathered in D.

    The states are those of G if its E is invertible.
    """
    if is_standard(G):
        return Explicit(G.A, G.B, G.C, G.D[None])
    balanced, units = balance(G)
    proper, polynomial, _, _ = split_infinite(balanced)
    D = G.D[None]
    if len(polynomial.A):
        D = transfer(units.restore(polynomial._replace(D=balanced.D))).num
        G = units.restore(proper)
    return Explicit(np.linalg.solve(G.E, G.A), np.linalg.solve(G.E, G.B), G.C, D)
