"""Additive splitting and Möbius substitution."""

from dataclasses import replace
from typing import Any

import numpy as np

from polytbx.core.descriptor.algebra import moebius, standardize
from polytbx.core.descriptor.minimal import irreducible
from polytbx.core.descriptor.nondynamic import remove_nondynamic
from polytbx.core.descriptor.splitting import split_infinite, split_poles
from polytbx.core.polynomial.layout import pad
from polytbx.core.types import Rational
from polytbx.formats.operands import read_rationals, read_systems
from polytbx.macros.convention import macro, read_options
from polytbx.macros.descriptor_tools import Call, Fields


@macro("descriptor tools")
def gsdec(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[sys1, sys2, Q, Z] = gsdec(sys[, options])``: ``sys = sys1 + sys2``, split by poles.

    The option ``job`` names the poles of sys1, which also gets D: ``'finite'`` (the default),
    ``'infinite'``, ``'stable'``, or ``'unstable'`` with infinity. Stable poles lie within the
    margin ``smarg``. ``Q·(A − λE)·Z`` is the two pencils on a diagonal.

    >>> [part.A for part in gsdec(tf(1, [1, 1, -2]), {"job": "stable"})]
    [array([[-2.]]), array([[1.]])]
    """
    form, [G], rest = read_systems(arguments, "sys")
    options = Fields(rest, "job", "smarg", tol=tol)
    (job,), _, _ = read_options([options.get("job")], ("finite", "infinite", "stable", "unstable"))
    targets, margin = options.stability(form.variable.discrete)
    if job.endswith("finite"):
        split = split_infinite(G, rtol=options.tol)
    else:
        split = split_poles(G, lambda poles: targets.reach(poles) <= margin, rtol=options.tol)
    first, second, Q, Z = split if job in ("finite", "stable") else split.swapped()
    return Call(form, left=False).results(nargout, [first, second], Q, Z)


@macro("unconfirmed")
def gbilin(*arguments: Any, tol: float | None = None, nargout: int | None = None) -> Any:
    """``[syst, gi] = gbilin(sys, g[, options])``: ``sys(g(μ))``, for ``g = (aμ + b) / (cμ + d)``.

    The result has the sampling period of g, and gi is the substitution that undoes g. Options:
    ``tol``; ``compact`` (true) removes non-dynamic modes and ``minimal`` (false) hidden ones too;
    ``ss`` (true) makes ``E = I`` where that is safe.

    >>> gbilin(tf(1, [1, 1]), tf([1, -1], [1, 1], 0.1)).A  # 1/(s + 1) with s = (z − 1)/(z + 1)
    array([[0.]])
    """
    form, [G], rest = read_systems(arguments, "sys")
    other, [g], rest = read_rationals(rest, "g")
    options = Fields(rest, "compact", "minimal", "ss", tol=tol)
    if g.num.shape[1:] != (1, 1) or max(map(len, g)) > 2 or other.variable.delay:
        raise ValueError("g must be a scalar (a·μ + b) / (c·μ + d), in s or z")
    (b, a), (d, c) = (pad(P, 2).ravel() for P in g)
    H = moebius(G, a, b, c, d)
    if options.flag("minimal"):
        H = irreducible(H, rtol=options.tol)
    if options.flag("compact", True) or options.flag("minimal"):
        H = remove_nondynamic(H, rtol=options.tol)
    H = standardize(H) if options.flag("ss", True) else H
    back = Rational(*np.reshape([-b, d, a, -c], (2, 2, 1, 1)))
    inverse = replace(other, variable=form.variable.forward).rational(back)
    return Call(replace(form, variable=other.variable), left=False).results(nargout, [H], *inverse)
