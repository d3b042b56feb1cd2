"""Coprime factors and stabilizing feedback."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor.synthesis.factorization import coprime_factors, stabilizing_feedback
from polytbx.core.sizes import require_sizes
from polytbx.formats.operands import read_constant
from polytbx.macros.convention import macro
from polytbx.macros.descriptor_tools import Fields, read_one
from polytbx.objects.struct import Struct

_ALWAYS_LEAN = "No non-dynamic modes, whatever mininf is; the larger of tol and tolmin is used."


@macro("descriptor tools", differs=_ALWAYS_LEAN)
def grcf(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N,M] = grcf(G[,options])``: coprime, proper and stable factors with G = N·M⁻¹.

    Poles within ``smarg`` stay. The others, infinite ones too, go to ``poles``, and when those are
    used up to ``sdeg``: −0.05, or 0.95 in discrete time. ``mindeg`` leaves M no other states.

    >>> N, M = grcf(tf([1, 0, 0], [1, -1]), {"poles": [-2, -3]})
    >>> np.sort(pole(N), axis=None).round(9)
    array([-3., -2.])
    """
    return _factors(arguments, tol, nargout, left=False)


@macro("descriptor tools", differs=_ALWAYS_LEAN)
def glcf(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N,M] = glcf(G[,options])``: G = M⁻¹·N; see `grcf`.

    >>> order(glcf(tf(1, [1, 0, -1]), {"mindeg": True})[1])
    1
    """
    return _factors(arguments, tol, nargout, left=True)


@macro("descriptor tools", differs="Infinite eigenvalues are always split off, whatever sepinf is.")
def gsfstab(
    A: Any,
    E: Any,
    B: Any,
    poles: Any = None,
    sdeg: Any = None,
    *options: Any,
    tol: float | None = None,
    nargout: int = 1,
) -> Any:
    """``[F,info] = gsfstab(A,E,B,poles,sdeg[,options])``: move the eigenvalues of A + B·F − λE.

    The outermost go to `poles`, and the others within `sdeg`: a real part if it is negative, else a
    radius. Without either, `sdeg` is −0.2. An empty E is the identity.

    >>> gsfstab([[0, 1], [0, 0]], [], [[0], [1]], [-1, -2]).round(9)
    array([[-2., -3.]])
    """
    A, E, B = (
        read_constant(A, "A"),
        read_constant([] if E is None else E, "E"),
        read_constant(B, "B"),
    )
    E = E if E.size else np.eye(len(A))
    fit = A.shape == E.shape == (len(B), len(B))
    require_sizes(fit, "A and E must be square, with as many rows as B", A=A, E=E, B=B)
    wanted = Fields([{"poles": poles, "sdeg": sdeg}], "poles", "sdeg")
    discrete = wanted.number("sdeg", -1) >= 0
    targets = wanted.targets(discrete, -0.2 if wanted.get("poles") is None else None)
    found = stabilizing_feedback(A, E, B, targets, rtol=Fields(options, "sepinf", tol=tol).tol)
    Acl, Ecl, Q, Z = found.schur
    info = Struct(Acl=Acl, Ecl=Ecl, Bcl=Q.conj().T @ B, Q=Q.conj().T, Z=Z)
    vars(info).update(
        ninf=found.infinite, nfg=found.kept, naf=found.moved, nuf=found.uncontrollable
    )
    return found.F, info


def _factors(
    arguments: Sequence[Any], tol: float | None, nargout: int | None, *, left: bool
) -> tuple[Any, ...]:
    call, G, rest = read_one(arguments, left)
    options = Fields(rest, "smarg", "sdeg", "poles", "mindeg", "mininf", "tolmin", tol=tol)
    targets, margin = options.stability(call.form.variable.discrete)
    found = coprime_factors(G, targets, margin, least=options.flag("mindeg"), rtol=options.tol)
    return call.results(nargout, found)
