"""Order reduction by minimal dynamic covers."""

from collections.abc import Sequence
from typing import Any

from polytbx.core.descriptor.synthesis.order_reduction import minimal_cover
from polytbx.macros.convention import macro, read_tolerance, row
from polytbx.macros.descriptor_tools import read_two
from polytbx.objects.struct import Struct


@macro("paper", differs="Its call form was never published; this is that of grmcover2.")
def smcover2(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,info,Y] = smcover2(sys,m1[,tol])``, ``smcover2(X1,X2[,tol])``: X = X1 + X2·Y, Y proper.

    X1 is the first `m1` columns of `sys`. Y comes from a minimal cover, so X has the least order if
    no feedback can make a state unobservable. Packed: ``[NX,DX] = smcover2(N1,D1,N2,D2)``.

    `info` has the block sizes ``stdim`` of X, the condition number ``tcond``, and the norms
    ``fnorm`` and ``gnorm`` of the feedback and the feedforward, in balanced units.

    >>> X1, X2 = tf(1, [1, 3, 2]), tf(1, [1, 1])
    >>> order(smcover2(X1, X2))
    1
    """
    return _cover(arguments, tol, nargout, left=False, strictly_proper=False)


@macro("descriptor tools")
def grmcover1(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,info,Y] = grmcover1(X1,X2[,tol])``, ``(sys,m1[,tol])``: `smcover2`, Y strictly proper.

    >>> order(grmcover1(tf(1, [1, 1]), tf(1, [1, 1])))
    1
    """
    return _cover(arguments, tol, nargout, left=False, strictly_proper=True)


@macro("descriptor tools")
def grmcover2(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,info,Y] = grmcover2(X1,X2[,tol])``, ``(sys,m1[,tol])``: the later name of `smcover2`.

    >>> order(grmcover2(tf(1, [1, 1]), tf(1, [1, 1])))
    0
    """
    return _cover(arguments, tol, nargout, left=False, strictly_proper=False)


@macro("descriptor tools")
def glmcover1(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,info,Y] = glmcover1(X1,X2[,tol])``, ``(sys,p1[,tol])``: X1 + Y·X2, Y strictly proper.

    >>> order(glmcover1(tf(1, [1, 1]), tf(1, [1, 1])))
    1
    """
    return _cover(arguments, tol, nargout, left=True, strictly_proper=True)


@macro("descriptor tools")
def glmcover2(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[X,info,Y] = glmcover2(X1,X2[,tol])``, ``(sys,p1[,tol])``: X1 + Y·X2, Y proper.

    >>> order(glmcover2(tf(1, [1, 1]), tf(1, [1, 1])))
    0
    """
    return _cover(arguments, tol, nargout, left=True, strictly_proper=False)


def _cover(
    arguments: Sequence[Any],
    tol: float | None,
    nargout: int | None,
    *,
    left: bool,
    strictly_proper: bool,
) -> tuple[Any, ...]:
    call, X1, X2, rest = read_two(arguments, ("X1", "X2"), 0, left)
    rtol = read_tolerance(rest, tol) or None
    found = minimal_cover(X1, X2, strictly_proper=strictly_proper, rtol=rtol)
    info = Struct(stdim=row(found.sizes), tcond=found.condition, fnorm=found.feedback_norm)
    if not strictly_proper:
        info["gnorm"] = found.feedforward_norm
    return call.results(nargout, [found.X], info, found.Y)
