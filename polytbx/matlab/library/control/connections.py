"""Models joined into larger ones."""

from dataclasses import replace
from typing import Any

import numpy as np

from polytbx.core.descriptor import loops as state_loops
from polytbx.core.errors import SingularError
from polytbx.core.polynomial.arithmetic import add, multiply
from polytbx.core.rational import loops
from polytbx.core.types import Array, Rational
from polytbx.macros.convention import real_number, whole_number
from polytbx.matlab.library.control.forms import absorbDelay
from polytbx.matlab.library.control.operands import as_model, from_vectors, to_vectors
from polytbx.matlab.library.values import builtin, cell_of, is_object, naturals, shape_of, size_text
from polytbx.objects.containers import ModelArray
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import Fraction, ScalarFraction
from polytbx.objects.mixing import as_object, mix
from polytbx.objects.model import Model
from polytbx.objects.operations import horzcat, mtimes, plus, vertcat
from polytbx.objects.state_space import StateSpace
from polytbx.objects.transfer import TransferFunction

__all__ = ["feedback", "lft", "series", "parallel", "append", "stack"]


def _selector(channels: Any, count: int) -> Array:
    """The rows of the identity that pick these channels."""
    index = naturals(channels).ravel() - 1
    if ((index < 0) | (index >= count)).any():
        raise ValueError(f"a channel must lie between 1 and {count}")
    return np.eye(count).take(index, axis=0)


def _closed(G: Any, H: Any, sign: float) -> Any:
    both = mix(G, H)
    G, H = both.objects
    if H.shape != G.shape[::-1]:
        raise ValueError(f"sizes do not match: {size_text(G)} forward and {size_text(H)} back")
    if both.result is StateSpace:
        return both.write(state_loops.feedback(G.system(), H.system(), sign))
    g, h = (x.rational(both.variable) for x in (G, H))
    if not issubclass(both.result, Model):
        kind = both.result if issubclass(both.result, Fraction) else ScalarFraction
        return kind.write_result(loops.feedback(g, h, sign), both.variable)
    if G.shape != (1, 1):
        closed = loops.feedback(g, h, sign)
    else:  # as in MATLAB, a factor that cancels in the loop stays a pole of it
        den = add(multiply(g.den, h.den), -sign * multiply(g.num, h.num))
        if not den.any():
            raise SingularError("the loop has no solution: 1 − sign·H·G is zero")
        closed = Rational(multiply(g.num, h.den), den)
    return convert(TransferFunction.write(closed, both.variable), both.result).inheriting([G, H])


@builtin
def feedback(G: Any, H: Any, *rest: Any, nargout: int = 1) -> Any:
    """``feedback(G,H[,inputs,outputs][,sign])``: G(I − sign·HG)⁻¹; the sign is −1 by default.

    H may join only some channels of G. ``[n,d] = feedback(n1,d1,n2,d2[,sign])`` takes rows.

    >>> feedback(tf(1, [1, 0]), 2)
    tf([1], [1, 2])
    """
    if len(rest) > 3:
        raise TypeError("too many arguments")
    sign = real_number(rest[-1], "the sign") if len(rest) % 2 else -1
    if sign not in (1, -1):
        raise ValueError(f"the sign is 1 or -1, not {sign:g}")
    if not (is_object(G) or is_object(H)):
        if len(rest) > 1:
            return to_vectors(_closed(from_vectors(G, H), from_vectors(*rest[:2]), sign))
        G = as_model(G)
    G, H = absorbDelay(G), absorbDelay(H)
    if len(rest) > 1:
        outputs, inputs = shape_of(G)
        H = mtimes(mtimes(_selector(rest[0], inputs).T, H), _selector(rest[1], outputs))
    closed = _closed(G, H, sign)
    if isinstance(G, Model):
        names = {k: v for k, v in G.labels.items() if k.startswith(("Input", "Output"))}
        return replace(closed, labels={**closed.labels, **names})
    return closed


@builtin
def lft(P: Any, K: Any, *, nargout: int = 1) -> Any:
    """``lft(P,K)``: the smaller closes a loop on the last channels of P, or the first of K."""
    P, K = as_object(P), as_object(K)
    if K.shape[0] > P.shape[1] and K.shape[1] > P.shape[0]:
        return lft(K[::-1, ::-1], P[::-1, ::-1])[::-1, ::-1]
    outputs, inputs = P.shape[0] - K.shape[1], P.shape[1] - K.shape[0]
    if min(outputs, inputs) < 0:
        raise ValueError(f"sizes do not match: P is {size_text(P)} and K is {size_text(K)}")
    joined = np.arange(inputs, P.shape[1]) + 1, np.arange(outputs, P.shape[0]) + 1
    return feedback(P, K, *joined, 1)[:outputs, :inputs]


@builtin
def series(G: Any, H: Any, *channels: Any, nargout: int = 1) -> Any:
    """``series(G,H[,outputs,inputs])``: H·G. ``[n,d] = series(n1,d1,n2,d2)`` takes rows."""
    if not channels:
        return mtimes(H, G if is_object(G) or is_object(H) else as_model(G))
    if len(channels) != 2:
        raise TypeError(f"series takes 2 or 4 arguments, not {len(channels) + 2}")
    outputs, inputs = channels
    if not (is_object(G) or is_object(H)):
        return to_vectors(from_vectors(*channels) * from_vectors(G, H))
    link = _selector(inputs, shape_of(H)[1]).T @ _selector(outputs, shape_of(G)[0])
    return mtimes(mtimes(H, link), G)


@builtin
def parallel(G: Any, H: Any, *rows: Any, nargout: int = 1) -> Any:
    """``parallel(G,H)``: G + H. ``[n,d] = parallel(n1,d1,n2,d2)`` takes rows."""
    if not rows:
        return plus(G if is_object(G) or is_object(H) else as_model(G), H)
    if len(rows) != 2 or is_object(G) or is_object(H):
        raise TypeError("joining only some channels in parallel is not supported")
    return to_vectors(from_vectors(G, H) + from_vectors(*rows))


@builtin
def append(*systems: Any, nargout: int = 1) -> Any:
    """``append(G1,G2,…)``: the block diagonal model."""
    read = as_object if any(map(is_object, systems)) else as_model
    blocks = [read(G) for G in systems or [np.zeros((0, 0))]]
    edges = np.cumsum([0, *(G.shape[1] for G in blocks)])
    rows = [
        horzcat(np.zeros((G.shape[0], left)), G, np.zeros((G.shape[0], edges[-1] - right)))
        for G, left, right in zip(blocks, edges, edges[1:], strict=False)
    ]
    return vertcat(*rows)


@builtin
def stack(dim: Any, *systems: Any, nargout: int = 1) -> Any:
    """``stack(dim,G1,G2,…)``: an array of models of one size, along its dimension 1 or 2."""
    if (axis := whole_number(dim, "the dimension") - 1) not in (0, 1):
        raise ValueError("the dimension of an array of models is 1 or 2")
    parts = [G if isinstance(G, ModelArray) else cell_of([as_model(G)]) for G in systems]
    models = np.concatenate(parts, axis).view(ModelArray)
    if len({G.shape for G in models.flat}) > 1:
        raise ValueError("the models must have the same numbers of inputs and outputs")
    return models
