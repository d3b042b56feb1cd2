"""Inner-outer factors, inner denominators and the ν-gap."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor.synthesis.inner import inner_denominator, inner_outer
from polytbx.core.design.gap import nu_gap
from polytbx.core.sizes import require_sizes
from polytbx.formats.operands import read_systems
from polytbx.macros.convention import macro, read_options
from polytbx.macros.descriptor_tools import Fields, read_one
from polytbx.objects.struct import Struct

_NO_OFFSET = "info has only nrank; offset, and false for minphase or balance, are refused."
_NO_MARGIN = "The factors never have non-dynamic modes; offset is refused."


@macro("unconfirmed", differs=_NO_OFFSET)
def giofac(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[Gi,Go,info] = giofac(G[,options])``: G = Gi(:,1:r)·Go, where r is ``info.nrank``.

    Gi is square and inner. Go has full row rank, the poles of G, and no zero beyond the stability
    boundary.

    >>> Gi, Go = giofac(tf([1, -2], [1, 1]))
    >>> round(zero(Gi), 9), round(zero(Go), 9)
    (2.0, -2.0)
    """
    return _inner_outer(arguments, tol, nargout, left=False)


@macro("unconfirmed", differs=_NO_OFFSET)
def goifac(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[Gi,Go,info] = goifac(G[,options])``: G = Go·Gi(1:r,:); see `giofac`.

    >>> goifac(tf([[[1], [1, -2]]], [[[1, 1], [1, 1]]]))[1].shape
    (1, 1)
    """
    return _inner_outer(arguments, tol, nargout, left=True)


@macro("unconfirmed", differs=_NO_MARGIN)
def grcfid(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N,M] = grcfid(G[,options])``: stable coprime factors with G = N·M⁻¹, and M inner.

    G must have no pole on the stability boundary. ``mindeg`` gives M its least order.

    >>> round(pole(grcfid(tf(1, [1, -3]))[1]), 9)
    -3.0
    """
    return _inner_denominator(arguments, tol, nargout, left=False)


@macro("unconfirmed", differs=_NO_MARGIN)
def glcfid(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[N,M] = glcfid(G[,options])``: G = M⁻¹·N; see `grcfid`.

    >>> order(glcfid(tf(1, [1, 0, -1]), {"mindeg": True})[1])
    1
    """
    return _inner_denominator(arguments, tol, nargout, left=True)


@macro("unconfirmed", differs="freq and offset are refused.")
def gnugap(*arguments: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``[gap,fpeak] = gnugap(G1,G2[,tol])``: Vinnicombe's ν-gap, between 0 and 1.

    `fpeak` is its frequency; it is NaN if the gap is 1 because the winding numbers differ.

    >>> round(gnugap(tf(1, [1, 0]), tf(2, [1, 0])), 9)
    0.333333333
    """
    form, (G, H), rest = read_systems(arguments, "G1", "G2")
    require_sizes(G.D.shape == H.D.shape, "they must be equal", G1=G.D, G2=H.D)
    if any(np.size(x) for x in rest[1:] if x is not None):
        raise NotImplementedError("gnugap's arguments freq and offset are not implemented")
    rtol = read_options(rest[:1], tol=tol).tol or None
    gap, frequency = nu_gap(G, H, discrete=form.variable.discrete, rtol=rtol)
    return gap, frequency / (abs(form.variable.period) or 1)


def _inner_outer(
    arguments: Sequence[Any], tol: float | None, nargout: int | None, *, left: bool
) -> tuple[Any, ...]:
    call, G, rest = read_one(arguments, left)
    options = Fields(rest, "minphase", "balance", tol=tol)
    options.require("minphase", "balance")
    found = inner_outer(G, discrete=call.form.variable.discrete, rtol=options.tol)
    return call.results(nargout, found, Struct(nrank=len(found.outer.D)))


def _inner_denominator(
    arguments: Sequence[Any], tol: float | None, nargout: int | None, *, left: bool
) -> tuple[Any, ...]:
    call, G, rest = read_one(arguments, left)
    options = Fields(rest, "mindeg", "mininf", "tolmin", tol=tol)
    discrete = call.form.variable.discrete
    found = inner_denominator(G, discrete=discrete, least=options.flag("mindeg"), rtol=options.tol)
    return call.results(nargout, found)
