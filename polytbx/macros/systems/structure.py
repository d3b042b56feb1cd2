"""Poles, zeros, ranks and Kronecker structure."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor import spectrum
from polytbx.core.descriptor.pencils.kronecker import Structure, kronecker_form, stairs
from polytbx.core.sizes import require_sizes
from polytbx.core.tolerance import EPS
from polytbx.core.types import Array, System
from polytbx.formats.operands import read_constant, read_systems
from polytbx.macros.convention import macro, read_options, read_tolerance, real_number, row
from polytbx.objects.struct import Struct


@macro("descriptor tools")
def gpole(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[p, info] = gpole(sys[, tol[, offset]])``: the zeros of ``A − λE``, as a column.

    Infinite poles are Inf, and there is one NaN for each rank that the pencil lacks. Poles within
    `offset` of the stability boundary count as on it. The manual lists the fields of `info`.

    >>> gpole(tf([1, 0, 0], [1, 2]))
    array([[-2.],
           [inf]])
    """
    G, discrete, rtol, offset = _read(arguments, tol)
    found = spectrum.poles(G, rtol=rtol)
    stable, boundary, unstable = found.count_by_stability(discrete, _offset(offset))
    structure, missing = found.structure, len(G.A) - found.structure.rank
    proper = structure.regular and not found.infinite
    info = Struct(
        _fields(structure), nip=found.infinite, mip=_orders(structure),
        nfsev=stable, nfsbev=boundary, nfuev=unstable,
        nhev=len(G.A) - structure.finite - sum(structure.infinite),
        regular=structure.regular, proper=proper, stable=proper and stable == structure.finite,
    )  # fmt: skip
    return np.r_[found.finite, [np.inf] * found.infinite, [np.nan] * missing][:, None], info


@macro("descriptor tools", differs="info has nfev too, the same as nfz.")
def gzero(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[z, info] = gzero(sys[, tol[, offset]])``: the zeros of ``[A − λE, B; C, D]``, Inf too.

    They are those of the transfer matrix if the realization is irreducible; see `gpole`.

    >>> gzero(tf([1, 3], [1, 3, 2]))
    array([[-3.],
           [inf]])
    """
    G, discrete, rtol, offset = _read(arguments, tol)
    found = spectrum.zeros(G, rtol=rtol)
    stable, boundary, unstable = found.count_by_stability(discrete, _offset(offset))
    info = Struct(
        _fields(found.structure), nfz=len(found.finite), niz=found.infinite,
        miz=_orders(found.structure), nfsz=stable, nfsbz=boundary, nfuz=unstable,
        minphase=stable == len(found.finite) and not found.infinite,
    )  # fmt: skip
    return np.r_[found.finite, [np.inf] * found.infinite][:, None], info


@macro("descriptor tools")
def gnrank(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``r = gnrank(sys[, tol[, freq]])``: the normal rank, or the largest at the points `freq`.

    The points are complex values of λ.

    >>> gnrank(tf([1, 3], [1, 2])), gnrank(tf([1, 3], [1, 2]), 0, -3)
    (1, 0)
    """
    G, _, rtol, freq = _read(arguments, tol)
    if freq is None:
        return spectrum.normal_rank(G, rtol=rtol)
    return spectrum.rank_at(G, read_constant(freq, "freq").ravel(), rtol=rtol)


@macro("descriptor tools", differs="'right' and 'left' finish the reduction instead of stopping.")
def gklf(A: Any, E: Any, *options: Any, tol: float | None = None, nargout: int = 2) -> Any:
    """``[At, Et, info, Q, Z] = gklf(A, E[, tol][, 'reverse'][, 'noQ'])``: ``Q'·(A − λE)·Z``.

    The Kronecker-like form is block upper triangular: right structure, infinite eigenvalues, finite
    ones, left structure. ``'reverse'`` and ``'left'`` exchange the middle two. `info` has the rows
    and columns of the stairs (``mr``, ``nr``, ``minf``, ``ml``, ``nl``) and the finite count, mf.

    >>> gklf([[0, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, 1, 0]], nargout=3)[2].nr
    array([[1., 1., 1.]])
    """
    groups = ("", "reverse"), ("", "right", "left"), ("", "noQ")
    (reverse, side, no_Q), _, rtol = read_options(options, *groups, tol=tol)
    finite_first = side == "left" if side else bool(reverse)
    At, Et, Q, Z, structure = kronecker_form(
        *_read_pencil(A, E), rtol=rtol or None, finite_first=finite_first
    )
    mr, nr, minf, ml, nl = map(row, stairs(structure, finite_first=finite_first))
    info = Struct(mr=mr, nr=nr, minf=minf, mf=structure.finite, ml=ml, nl=nl)
    return At, Et, info, np.zeros((0, 0)) if no_Q else Q, Z


@macro("ours")
def pkstruct(A: Any, E: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``info = pkstruct(A, E[, tol])``: the Kronecker structure of ``A − λE``.

    ``kr`` and ``kl`` are the minimal indices, ``miev`` the sizes of the infinite blocks, ``nfev``,
    ``niev`` and ``nisev`` the numbers of finite, infinite and simple infinite eigenvalues, and
    ``nrank`` the normal rank.

    >>> pkstruct([[0, 1, 0], [0, 0, 1]], [[1, 0, 0], [0, 1, 0]]).kr
    array([[2.]])
    """
    rtol = read_tolerance(options, tol) or None
    return Struct(_fields(spectrum.pencil_structure(*_read_pencil(A, E), rtol=rtol)))


def _read(arguments: Sequence[Any], tol: float | None) -> tuple[System, bool, float | None, Any]:
    """The system, whether it is discrete, the tolerance, and the one argument that may follow."""
    form, [G], rest = read_systems(arguments, "sys")
    if len(rest) > 2:
        raise TypeError("too many arguments: at most two may follow the system")
    last = rest[1] if len(rest) == 2 and np.size(rest[1]) else None
    return G, form.variable.discrete, read_tolerance(rest[:1], tol) or None, last


def _offset(value: Any) -> float:
    offset = EPS**0.5 if value is None else real_number(value, "offset")
    if not 0 <= offset < 1:
        raise ValueError(f"offset must lie between 0 and 1, and {offset:g} does not")
    return float(offset)


def _read_pencil(A: Any, E: Any) -> tuple[Array, Array]:
    A, E = read_constant(A, "A"), read_constant(E, "E")
    if E.shape == (0, 0) and len(A) == A.shape[1]:
        E = np.eye(len(A))
    require_sizes(A.shape == E.shape, "they must be equal", A=A, E=E)
    return A, E


def _fields(structure: Structure) -> dict[str, Any]:
    right, infinite, finite, left = structure
    return {
        "nfev": finite, "niev": sum(infinite), "nisev": infinite.count(1), "nrank": structure.rank,
        "miev": row(infinite), "kr": row(right), "kl": row(left),
    }  # fmt: skip


def _orders(structure: Structure) -> Array:
    """How many infinite poles or zeros have the order 1, 2, …."""
    return row(np.bincount(structure.infinite)[2:] if structure.infinite else [])
