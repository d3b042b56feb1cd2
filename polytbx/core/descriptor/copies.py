"""Exact copies of a subsystem, as sums and stacks of one model make them.

They can be merged without any rank decision, however ill-conditioned their poles are.
"""

import numpy as np

from polytbx.core.descriptor.algebra import keep_states
from polytbx.core.descriptor.modes import components
from polytbx.core.tolerance import CANCELLATION, drop_noise
from polytbx.core.types import Array, System


def merge_copies(G: System) -> System:
    """G with one of each set of uncoupled subsystems that have the same A, E and B.

    Examples
    --------
    >>> merge_copies(System(-np.eye(2), np.ones((2, 1)), np.ones((1, 2)), np.eye(1), np.eye(2))).C
    array([[2.]])
    """
    links = (G.A != 0) | (G.E != 0)
    labels = components(links | links.T)
    if not labels.any():
        return G
    C, terms, originals = G.C.copy(), np.abs(G.C), dict[bytes, Array]()
    for label in np.unique(labels):
        states = np.flatnonzero(labels == label)
        part = keep_states(G, states)
        key = (np.hstack([part.A, part.E, part.B]) + 0.0).tobytes()  # −0 is 0
        if (first := originals.setdefault(key, states)) is not states:
            C[:, first] += C[:, states]
            terms[:, first] += terms[:, states]
    C = drop_noise(C, CANCELLATION * terms)
    return keep_states(G._replace(C=C), np.sort(np.concatenate(list(originals.values()))))
