"""Minimal realizations, and the way to and from rational matrices."""

from collections.abc import Sequence
from typing import Any

from polytbx.core.descriptor.conversion.realization import realize, transfer
from polytbx.core.descriptor.minimal import Pruned, prune
from polytbx.core.descriptor.nondynamic import diagonal_form, remove_nondynamic
from polytbx.core.types import System
from polytbx.formats.operands import Form, read_rationals, read_systems
from polytbx.macros.convention import macro, read_options, read_tolerance, row
from polytbx.objects.state_space import StateSpace, checked_system

_JOBS = (
    "irreducible", "finite", "infinite", "contr", "obs",
    "finite_contr", "infinite_contr", "finite_obs", "infinite_obs",
)  # fmt: skip


@macro("ours")
def rat2dss(*arguments: Any, tol: float | None = None, nargout: int = 5) -> Any:
    """``[A, B, C, D, E] = rat2dss(N, D[, tol])``: a minimal realization ``C (λE − A)⁻¹ B + D``.

    The rank of E is the McMillan degree, and ``E = I`` if the matrix is proper. A model or a
    fraction may stand for N and D. `tol` is the relative error of the coefficients.

    >>> rat2dss([[1, 2]], s + 3)[0]
    array([[-3.]])
    """
    _, [G], rest = read_rationals(arguments, "")
    return tuple(realize(G, rtol=read_tolerance(rest, tol) or None))


@macro("ours")
def dss2rat(
    A: Any, B: Any, C: Any, D: Any, E: Any = (), tol: Any = None, *, nargout: int = 2
) -> Any:
    """``[N, D] = dss2rat(A, B, C, D[, E[, tol]])``: packed numerators and monic denominators.

    Each entry of ``C (λE − A)⁻¹ B + D`` is in lowest terms. An empty E is the identity.

    >>> dss2rat([[0, 1], [0, 0]], [[0], [1]], [[1, 0]], 0)[1]  # 1 / s²
    array([[ 0.,  0.,  1.,  2.],
           [ 0.,  0.,  0., nan]])
    """
    G = checked_system(A, B, C, D, () if E is None else E)
    return Form(packed=True).rational(transfer(G, rtol=read_tolerance([tol], None) or None))


@macro("descriptor tools")
def gir(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``sysr = gir(sys[, tol][, job])``: remove hidden modes; non-dynamic ones stay.

    `job` limits the modes to ``'finite'`` or ``'infinite'``, to the uncontrollable (``'contr'``)
    or the unobservable (``'obs'``), or both ways, as in ``'finite_contr'``.

    >>> gir(ss([[-1, 0], [0, -2]], [[1], [0]], [[1, 1]], 0)).A
    array([[-1.]])
    """
    form, [G], rest = read_systems(arguments, "sys")
    (job,), _, rtol = read_options(rest, _JOBS, tol=tol)
    limits = job.split("_")
    pruned = prune(
        G,
        rtol=rtol or None,
        uncontrollable="obs" not in limits,
        unobservable="contr" not in limits,
        finite="infinite" not in limits,
        infinite="finite" not in limits,
    )
    return _results(form, arguments, pruned.system, nargout)


@macro("descriptor tools")
def gminreal(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[sysm, info] = gminreal(sys[, tol][, 'ndmonly'])``: a minimal realization.

    `info` counts the uncontrollable, the unobservable and the non-dynamic modes that were removed;
    ``'ndmonly'`` removes only the last kind.

    >>> gminreal(ss([[-1, 0], [0, -2]], [[1], [0]], [[1, 1]], 0), nargout=2)[1]
    array([[1., 0., 0.]])
    """
    form, [G], rest = read_systems(arguments, "sys")
    (only,), _, rtol = read_options(rest, ("", "ndmonly"), tol=tol)
    irreducible, *hidden = Pruned(G, 0, 0) if only else prune(G, rtol=rtol or None)
    minimal = remove_nondynamic(irreducible, rtol=rtol or None)
    info = row([*hidden, len(irreducible.A) - len(minimal.A)])
    return _results(form, arguments, minimal, nargout, info)


@macro("descriptor tools", differs="'triu' gives a diagonal E1, as 'diag' does.")
def gss2ss(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[sysr, rankE] = gss2ss(sys[, tol][, Eshape])``: no non-dynamic modes, ``E = diag(E1, 0)``.

    E1 is the identity (``'ident'``, the default), diagonal (``'diag'``) or triangular (``'triu'``).

    >>> gss2ss(dss([[-2, 0], [0, 1]], [[2], [1]], [[1, 1]], 0, [[2, 0], [0, 0]])).A
    array([[-1.]])
    """
    form, [G], rest = read_systems(arguments, "sys")
    (shape,), _, rtol = read_options(rest, ("ident", "diag", "triu"), tol=tol)
    reduced, rank = diagonal_form(G, rtol=rtol or None, identity=shape == "ident")
    return _results(form, arguments, reduced, nargout, rank)


def _results(
    form: Form, arguments: Sequence[Any], G: System, nargout: int | None, *more: Any
) -> tuple[Any, ...]:
    """Another realization of the operand, which keeps the names of its signals, and `more`."""
    given = arguments[0]
    answer = (given.with_data(G),) if isinstance(given, StateSpace) else form.system(G)
    return answer if nargout is None else (*answer, *more)
