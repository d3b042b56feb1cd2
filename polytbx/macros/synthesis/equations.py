"""Rational equations, null spaces and inverses."""

from collections.abc import Sequence
from typing import Any

from polytbx.core.descriptor.pencils.kronecker import counts_above
from polytbx.core.descriptor.synthesis.equations import solve
from polytbx.core.descriptor.synthesis.inverses import generalized_inverse, integral_inverse, match
from polytbx.core.descriptor.synthesis.nullspace import null_space
from polytbx.macros.convention import macro, row
from polytbx.macros.descriptor_tools import Fields, count, read_one, read_two
from polytbx.objects.struct import Struct

_TRUE_LEAST = "mindeg gives the true least order, and honours poles and sdeg at that order."
_BALANCED = "It balances whatever balance is; offset is refused for an inner basis."


@macro("descriptor tools", differs=_TRUE_LEAST)
def grsol(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,info,gen] = grsol(G,F[,options])``, ``(GF,mf[,options])``: solve G·X = F.

    F is the last `mf` columns of `GF`. Packed: ``[NX,DX] = grsol(NG,DG,NF,DF[,options])``. X is
    proper if any solution is. Every solution is X0 + XN·Y, where ``gen = [X0 XN]``.

    Options: ``poles`` and ``sdeg`` for the free poles; ``mindeg`` for the least order among the
    proper solutions, or among all if none is proper; ``tol``.

    >>> G = tf([[[1], [1]]], [[[1, 1], [1, 2]]])
    >>> order(grsol(G, tf(1, [1, 3, 2]), {"mindeg": True}))
    0
    """
    return _solve(arguments, tol, nargout, left=False)


@macro("descriptor tools", differs=_TRUE_LEAST)
def glsol(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,info,gen] = glsol(G,F[,options])``, ``(GF,mf[,options])``: solve X·G = F; see `grsol`.

    >>> round(pole(glsol(tf([1, 3], [1, 1]), tf(1, [1, 1]))), 9)
    -3.0
    """
    return _solve(arguments, tol, nargout, left=True)


@macro("descriptor tools", differs=_BALANCED)
def grnull(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N,info] = grnull(G[,options])``: a proper basis of least order with G·N = 0.

    Options: ``poles``, ``sdeg``, ``simple``, ``inner``, ``tol``, ``tcond``; and ``p2``, which makes
    the last rows G2 of G follow the basis of the others' null space, as ``[N; G2·N]``.

    >>> grnull(ss(-1, [[1, 0, 0]], 1, [[0, 1, 2]]), nargout=2)[1].degs
    array([[0., 1.]])
    """
    return _null(arguments, tol, nargout, left=False)


@macro("descriptor tools", differs=_BALANCED)
def glnull(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N,info] = glnull(G[,options])``: N·G = 0; `grnull` with ``m2`` and ``coinner``.

    >>> round(pole(glnull(ss(-1, 1, [[1], [0]], [[0], [1]]), {"poles": [-4]})), 9)
    -4.0
    """
    return _null(arguments, tol, nargout, left=True)


@macro("descriptor tools", differs="Only type '1-2' is implemented, and freq is refused.")
def ginv(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,info] = ginv(G[,options])``: G·X·G = G and X·G·X = X, with the options of `grsol`.

    X is a right or a left inverse if G has one, and with ``mindeg`` one of least order.

    >>> order(ginv(tf([[[1], [1, 0]]], [1, 1]), {"mindeg": True}))
    0
    """
    call, G, rest = read_one(arguments, left=False)
    options = Fields(rest, "poles", "sdeg", "mindeg", "type", tol=tol)
    if (kind := options.get("type", "1-2")) != "1-2":
        raise ValueError(f"option type={kind!r} is not implemented: only '1-2' is")
    targets = options.targets(call.form.variable.discrete)
    found = generalized_inverse(G, targets, least=options.flag("mindeg"), rtol=options.tol)
    info = Struct(nrank=found.rank, tcond=found.condition, fnorm=found.gain, nfp=found.free)
    return call.results(nargout, [found.X], info)


@macro("ours")
def grintinv(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,L] = grintinv(G[,options])``: a proper X of least order with G·X = I/λ^L, L least.

    The options are those of `grsol`, but ``mindeg`` is true by default.

    >>> X, L = grintinv(tf([1, 3], [1, 3, 3, 1]))
    >>> order(X), L
    (3, 2)
    """
    return _integral_inverse(arguments, tol, nargout, left=False)


@macro("ours")
def glintinv(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,L] = glintinv(G[,options])``: X·G = I/λ^L; see `grintinv`.

    >>> glintinv(tf([[[1]], [[1]]], [[[1, 1]], [[1, 2]]]))[1]
    1
    """
    return _integral_inverse(arguments, tol, nargout, left=True)


@macro("ours")
def grmatch(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,M] = grmatch(G,F[,options])``: proper stable X and M, M invertible, with G·X = F·M.

    Options: ``diagonal`` for a diagonal M; ``mindeg``, true by default, for the least order of
    [X; M] and false for that of M; ``poles``, ``sdeg``, ``smarg`` and ``tol`` as in `grcf`.

    >>> X, M = grmatch(tf([1, -1], [1, 2]), tf(1, [1, 2]), {"poles": [-5]})
    >>> round(zero(M), 9), round(pole(M), 9)
    (1.0, -5.0)
    """
    return _match(arguments, tol, nargout, left=False)


@macro("ours")
def glmatch(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,M] = glmatch(G,F[,options])``: X·G = M·F; see `grmatch`.

    >>> order(glmatch(tf(1, [1, 2, 1]), tf(1, [1, 1]))[1])
    1
    """
    return _match(arguments, tol, nargout, left=True)


def _solve(
    arguments: Sequence[Any], tol: float | None, nargout: int | None, *, left: bool
) -> tuple[Any, ...]:
    call, G, F, rest = read_two(arguments, ("G", "F"), 1, left)
    options = Fields(rest, "poles", "sdeg", "mindeg", tol=tol)
    targets = options.targets(call.form.variable.discrete)
    found = solve(G, F, targets=targets, least=options.flag("mindeg"), rtol=options.tol)
    info = Struct(nrank=found.rank, rdeg=row(found.excess), tcond=found.condition, fnorm=found.gain)
    vars(info).update({"nl" if left else "nr": found.free}, nf=found.finite, ninf=found.infinite)
    return call.results(nargout, [found.X], info, found.generator)


def _null(
    arguments: Sequence[Any], tol: float | None, nargout: int | None, *, left: bool
) -> tuple[Any, ...]:
    call, G, rest = read_one(arguments, left)
    extra, inner = ("m2", "coinner") if left else ("p2", "inner")
    options = Fields(
        rest, extra, inner, "simple", "poles", "sdeg", "tcond", "balance", "offset", tol=tol
    )
    options.require("balance")
    if options.flag(inner) and options.get("offset") is not None:  # nothing else would use it
        raise ValueError(f"option 'offset' is not implemented together with {inner}")
    basis, indices, condition, gain = null_space(
        G,
        extra=count(options.get(extra, 0), extra, len(G.D)),
        targets=options.targets(call.form.variable.discrete),
        simple=options.flag("simple"),
        inner=options.flag(inner),
        rtol=options.tol,
    )
    options.check_condition(condition)
    stdim = row(indices if options.flag("simple") else counts_above(indices))
    rank = G.D.shape[1] - len(indices)
    info = Struct(nrank=rank, stdim=stdim, degs=row(indices), tcond=condition, fnorm=gain)
    return call.results(nargout, [basis], info)


def _integral_inverse(
    arguments: Sequence[Any], tol: float | None, nargout: int | None, *, left: bool
) -> tuple[Any, ...]:
    call, G, rest = read_one(arguments, left)
    options = Fields(rest, "poles", "sdeg", "mindeg", tol=tol)
    targets = options.targets(call.form.variable.discrete)
    found = integral_inverse(G, targets, least=options.flag("mindeg", True), rtol=options.tol)
    return call.results(nargout, found)


def _match(
    arguments: Sequence[Any], tol: float | None, nargout: int | None, *, left: bool
) -> tuple[Any, ...]:
    call, G, F, rest = read_two(arguments, ("G", "F"), 1, left)
    options = Fields(rest, "diagonal", "mindeg", "poles", "sdeg", "smarg", tol=tol)
    targets, margin = options.stability(call.form.variable.discrete)
    diagonal, least = options.flag("diagonal"), options.flag("mindeg", True)
    found = match(G, F, targets, margin, diagonal=diagonal, least=least, rtol=options.tol)
    return call.results(nargout, found)
