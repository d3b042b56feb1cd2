"""All solutions of ``G X = F``, as ``X0 + XN Y``.

The method is that of Varga, Computation of least order solutions of linear rational equations,
MTNS 2004, sections 2.1 and 2.2.
"""

from typing import NamedTuple

import numpy as np

from polytbx.core.descriptor.algebra import add, block_diagonal, constant, multiply
from polytbx.core.descriptor.nondynamic import remove_nondynamic
from polytbx.core.descriptor.pencils.kronecker import kronecker_form
from polytbx.core.descriptor.splitting import split_infinite
from polytbx.core.descriptor.synthesis.chains import two_chain_staircase
from polytbx.core.descriptor.synthesis.kernels import right_part, system_form
from polytbx.core.tolerance import rounding_level
from polytbx.core.types import Array, System


class Generator(NamedTuple):
    """``[X0 XN] = free · diag(finite + infinite, I)``.

    `free` has the poles that its last `nullity` inputs can move. `finite` and the polynomial
    `infinite` have those of every solution. Column j of X0 grows as ``λ^excess[j]``, or is proper.
    """

    free: System
    finite: System
    infinite: System
    nullity: int
    excess: Array

    def system(self) -> System:
        """``[X0 XN]``."""
        fixed = add(self.finite, self.infinite)
        return multiply(self.free, block_diagonal([fixed, constant(np.eye(self.nullity))]))


def generator(G: System, B: Array, D: Array, outputs: Array, rtol: float | None) -> Generator:
    """Solve ``G X = C (λE − A)⁻¹ B + D``, which has a solution; G is balanced and observable.

    The generator's `outputs` are combinations of G's states and inputs. Its X0 has as few infinite
    poles as a solution can.
    """
    form = system_form(G, rtol)
    A, E, C, B = form.A, form.E, outputs @ form.Z, -form.Q.conj().T @ np.vstack([B, D])
    floor = rounding_level(len(A), rtol) * max(float(np.linalg.norm(A)), 1)
    Ar, Br, Cr, Dr, Er = right_part(form, C)
    n, nullity = Br.shape
    size = sum(form.structure.infinite) + form.structure.finite
    rows, columns = slice(n, n + size), slice(n + nullity, n + nullity + size)

    # Once E is block diagonal, the regular part drives the right part as a system in series.
    R = np.linalg.solve(Er, E[:n, columns])
    drive = np.vstack([A[:n, columns] - Ar @ R, C[:, columns] - Cr @ R])
    direct = np.pad(B[:n], [(0, len(C)), (0, 0)])
    regular = System(A[rows, columns], B[rows], drive, direct, E[rows, columns])
    finite, infinite, _, _ = split_infinite(regular)
    ports = np.eye(n + len(C))
    free = System(Ar, np.hstack([ports[:n], Br]), Cr, np.hstack([ports[n:], Dr]), Er)
    finite = _reached(finite, floor)
    return Generator(
        free, finite, _pruned(infinite, floor), nullity, column_excess(infinite, floor)
    )


def _reached(G: System, floor: float) -> System:
    """The part of G that its inputs reach by more than `floor`."""
    return two_chain_staircase(G, slice(None), slice(0), floor).system


def _pruned(P: System, floor: float) -> System:
    """A polynomial P without unreached and non-dynamic modes, its E nilpotent to the last bit."""
    E, B, C, D, A = _reached(P._replace(A=P.E, E=P.A), floor)
    if (size := float(np.linalg.norm(E))) <= floor:
        return constant(D - C @ np.linalg.solve(A, B))
    A, E, Q, Z, _ = kronecker_form(A, E, rtol=floor / max(size, float(np.linalg.norm(A))))
    return remove_nondynamic(System(A, Q.conj().T @ B, C @ Z, D, E))


def column_excess(P: System, floor: float) -> Array:
    """The degree of each column of an observable polynomial P, whose A is invertible."""
    degrees, terms = np.zeros(P.B.shape[1], int), P.B
    while terms.size and (np.linalg.norm(terms, axis=0) > floor).any():
        terms = P.E @ np.linalg.solve(P.A, terms)
        degrees += np.linalg.norm(terms, axis=0) > floor
    return degrees
