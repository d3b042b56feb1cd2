"""Feedback loops of descriptor systems, which keep every state."""

import numpy as np

from polytbx.core.descriptor import algebra
from polytbx.core.errors import SingularError
from polytbx.core.types import System


def feedback(G: System, H: System, sign: float = -1) -> System:
    """``G (I − sign H G)⁻¹``, with the states of G and then those of H.

    The loop's signal u solves ``u = r + sign H G u``. So the inverse of ``I − sign H G`` has
    all the states, and G's output is read from them. An algebraic loop adds u to them.
    """
    loop = algebra.transpose(algebra.multiply(algebra.transpose(G), algebra.transpose(H)))
    difference = loop._replace(C=-sign * loop.C, D=np.eye(len(loop.D)) - sign * loop.D)
    try:
        to_input = algebra.inverse(difference)
    except SingularError:
        raise SingularError("the loop has no solution: I − sign·H·G is singular") from None
    C = G.C @ np.eye(len(G.A), len(to_input.A)) + G.D @ to_input.C
    return to_input._replace(C=C, D=G.D @ to_input.D)
