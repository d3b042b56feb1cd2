"""A descriptor system as a matrix of entries: submatrices, and operations that broadcast."""

import numpy as np

from polytbx.core.descriptor import algebra
from polytbx.core.types import Array, System


def select(G: System, rows: Array, columns: Array) -> System:
    """The submatrix in the given rows and columns, with all the states."""
    return algebra.keep_outputs(algebra.keep_inputs(G, columns), rows)


def entry(G: System, row: int, column: int) -> System:
    """One entry of G, with all the states."""
    return select(G, np.array([row]), np.array([column]))


def add(G: System, H: System) -> System:
    """``G + H``; a scalar is added to each entry."""
    rows, columns = (np.zeros(n, int) for n in np.broadcast_shapes(G.D.shape, H.D.shape))
    return algebra.add(*(select(F, rows, columns) if F.D.size == 1 else F for F in (G, H)))


def multiply_entries(G: System, H: System) -> System:
    """The product entry by entry. A scalar is repeated on the side with fewer channels."""
    rows, columns = np.broadcast_shapes(G.D.shape, H.D.shape)
    if not rows * columns:
        return algebra.constant(np.zeros((rows, columns)))
    if H.D.size == 1 and columns <= rows:
        return algebra.multiply(G, algebra.block_diagonal([H] * columns))
    if G.D.size == 1 and rows <= columns:
        return algebra.multiply(algebra.block_diagonal([G] * rows), H)
    if 1 in (G.D.size, H.D.size):
        return multiply_entries(H, G)

    def product(i: int, j: int) -> System:
        return algebra.multiply(entry(G, i, j), entry(H, i, j))

    lines = [algebra.hstack([product(i, j) for j in range(columns)]) for i in range(rows)]
    return connected_part(algebra.vstack(lines))


def connected_part(G: System) -> System:
    """G without the states that its pattern of zeros cuts off from the inputs or the outputs."""
    links = (G.A != 0) | (G.E != 0)
    return algebra.keep_states(G, np.flatnonzero(_reached(links, G.B) & _reached(links.T, G.C.T)))


def _reached(links: Array, B: Array) -> Array:
    reached = front = np.asarray(B.any(axis=1))
    while front.any():
        front = links[:, front].any(axis=1) & ~reached
        reached = reached | front
    return reached
