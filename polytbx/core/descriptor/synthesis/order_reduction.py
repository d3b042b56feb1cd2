"""``X = X1 + X2 Y`` of least order, for systems as users give them."""

import numpy as np

from polytbx.core.descriptor.algebra import add, constant, hstack, keep_inputs, vstack
from polytbx.core.descriptor.balancing import Units
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.descriptor.synthesis.covers import Cover, cover, cover_problem
from polytbx.core.descriptor.synthesis.generator import column_excess
from polytbx.core.descriptor.synthesis.normalizing import deliver, normalize
from polytbx.core.descriptor.synthesis.verification import EXACT, probe, simplest
from polytbx.core.types import System


def minimal_cover(
    X1: System, X2: System, *, strictly_proper: bool = False, rtol: float | None = None
) -> Cover:
    """``X1 + X2 Y`` for the proper, or `strictly_proper`, Y that leaves the fewest states.

    The order is least unless a feedback could make states unobservable. X2 is proper. If X1 is not,
    its proper part is covered, and its polynomial part added back.

    Examples
    --------
    >>> lag = System(*np.reshape([-1.0, 1, 1, 0, 1], (5, 1, 1)))
    >>> minimal_cover(lag, lag).Y.D.round(12)
    array([[-1.]])
    """
    p, width = X1.D.shape
    joint, units = normalize(X1, X2, rtol=rtol)
    proper, polynomial, _, _ = split_infinite(joint, rtol=rtol)
    if column_excess(polynomial, max(EXACT, rtol or 0))[width:].any():
        raise ValueError("X2 must be proper, but it has a pole at infinity")
    offset = -polynomial.C @ np.linalg.solve(polynomial.A, polynomial.B)
    offset[:, :width] = 0
    proper = proper._replace(D=proper.D + offset)
    samples = probe(hstack([joint, constant(-np.eye(p))]))

    def build(tol: float | None) -> Cover:
        found = cover(cover_problem(proper, width, strictly_proper=strictly_proper, rtol=tol))
        return found._replace(X=add(found.X, keep_inputs(polynomial, slice(width))))

    def stacked(found: Cover) -> System:
        return vstack([constant(np.eye(width)), found.Y, found.X])

    found = simplest(build, lambda found: samples.error(stacked(found)), rtol)
    samples.check(stacked(found), "the cover")
    first, second = np.hsplit(units.inputs, [width])
    return found._replace(
        X=deliver(found.X, units._replace(inputs=first)),
        Y=deliver(found.Y, Units(1 / second.T, first, units.frequency)),
    )
