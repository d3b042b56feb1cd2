"""A descriptor system as a state-space one, whose direct term is a polynomial."""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import add, is_standard
from polytbx.core.descriptor.balancing import balance
from polytbx.core.descriptor.conversion.realization import realize, transfer
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.rational.arithmetic import from_polynomial
from polytbx.core.types import Array, Poly, System


class Explicit(NamedTuple):
    """``C (λI − A)⁻¹ B + D(λ)``."""

    A: Array
    B: Array
    C: Array
    D: Poly

    def transposed(self) -> "Explicit":
        """The dual system."""
        return Explicit(self.A.T, self.C.T, self.B.T, self.D.swapaxes(1, 2))

    def proper(self) -> System:
        """The system with the constant term of D: all of it, if it is proper."""
        return System(self.A, self.B, self.C, self.D[0], np.eye(len(self.A)))

    def strictly_proper(self) -> System:
        """The system without D."""
        return System(self.A, self.B, self.C, np.zeros(self.D.shape[1:]), np.eye(len(self.A)))

    def descriptor(self) -> System:
        """The system with these states first, and then those that D needs."""
        return add(self.strictly_proper(), realize(from_polynomial(self.D)))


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
