"""``P{k}`` and ``P{k}(i,j)``, read and replaced. Rows and columns count from 0."""

from dataclasses import replace
from typing import Any

import numpy as np

from polytbx.core.polynomial import layout, two_sided
from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.rational.series import expansion
from polytbx.core.sizes import size_text
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array
from polytbx.objects.fraction import Fraction
from polytbx.objects.indexing import reach, submatrix, whole_numbers, with_entries
from polytbx.objects.mixing import Object, as_object
from polytbx.objects.polynomial import Polynomial, PowerSum


def coefficients(P: Object, powers: Any, rows: Any = ..., columns: Any = ...) -> Array:
    """``P{powers}(rows, columns)``: the coefficients of that submatrix, side by side.

    ``slice(None)`` stands for ``:``, all the powers of the whole of P. The coefficients of a
    fraction are those of its Laurent series, at infinity or, in a delay, at zero.
    """
    wanted = _powers(P, powers)
    part = P if rows is ... and columns is ... else submatrix(P, rows, columns)
    if isinstance(part, Fraction):
        wanted = -wanted if P.variable.delay else wanted
        C, offset = expansion(part.rational(P.variable.forward), int(wanted.min(initial=0)))
    else:
        C, offset = _power_sum(part).laurent
    inside = (wanted >= offset) & (wanted < offset + len(C))
    return layout.block_row(C[np.where(inside, wanted - offset, 0)] * inside[:, None, None] + 0.0)


def with_coefficients(
    P: Object, powers: Any, value: Any, rows: Any = ..., columns: Any = ...
) -> Object:
    """P after ``P{powers}(rows, columns) = value``, also beyond its degree and its size."""
    T, wanted, new = _power_sum(P).laurent, _powers(P, powers), as_object(value)
    if rows is not ... or columns is not ...:
        part = with_coefficients(submatrix(reach(P, rows, columns), rows, columns), wanted, new)
        return with_entries(P, rows, columns, part)
    if not isinstance(new, PowerSum) or not new.is_constant:
        raise TypeError("a coefficient must be a constant matrix")
    if not len(wanted):
        return P.copy()
    blocks = new.laurent.P[0]
    if P.shape == (0, 0):
        T = Laurent(np.zeros((1, len(blocks), blocks.shape[1] // len(wanted))))
    if new.shape not in ((1, 1), need := (T.P.shape[1], T.P.shape[2] * len(wanted))):
        need_text = "{}-by-{}".format(*need)
        raise ValueError(f"sizes do not match: {size_text(new)} is assigned to {need_text}")
    lowest = min(T.offset, int(wanted.min()))
    C = layout.pad(two_sided.from_power(T, lowest), int(wanted.max()) - lowest + 1)
    C = C.astype(np.result_type(C, blocks))
    C[wanted - lowest] = blocks if blocks.size == 1 else layout.from_block_row(blocks, len(wanted))
    return replace(P.write(Laurent(C, lowest), P.variable), user=P.user)


def _power_sum(P: Object) -> PowerSum[Any]:
    if not isinstance(P, PowerSum):
        raise TypeError(f"these coefficients need a pol or a tsp, not a {P.kind}")
    return P


def _powers(P: Object, powers: Any) -> Array:
    if isinstance(powers, slice):
        first, stop = powers.start, powers.stop
        if first is None or stop is None:
            C, offset = _power_sum(P).laurent
            first, stop = (
                offset if first is None else first,
                offset + len(C) if stop is None else stop,
            )
        check_degree(abs(stop - first) - 1)
        powers = np.arange(first, stop, powers.step)
    wanted = whole_numbers(np.ravel(powers), "a power")
    check_degree(int(np.abs(wanted).max(initial=0)))
    if isinstance(P, Polynomial) and (wanted < 0).any():
        raise IndexError("a pol has no negative powers")
    return wanted
