"""The matrix to be interpolated: its values at points, and what is known of it beforehand."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from polytbx.core.polynomial.arithmetic import convolve, multiply_entries
from polytbx.core.polynomial.gcd import split_multiple
from polytbx.core.polynomial.layout import align, trim
from polytbx.core.rational.arithmetic import (
    factors_of_product,
    lowest_terms,
    terms_of_sum,
)
from polytbx.core.types import Array, Poly, Rational


class Outline(NamedTuple):
    """What the operands tell of each row ``v / w`` of a formula.

    `sizes` bounds the coefficients of ``[w v]``, and so gives the degrees and the scales on which
    points are needed. `slack` is the degree of the poles that terms share: only those can cancel.
    """

    sizes: Poly
    slack: Array


class Formula(NamedTuple):
    """``F = Σ_k Π factors[k]``, entry by entry. The factors have shape (power, k, row, column)."""

    factors: tuple[Rational, ...]

    @classmethod
    def of(cls, G: Rational) -> "Formula":
        """G itself."""
        return cls((Rational(G.num[:, None], G.den[:, None]),))

    @classmethod
    def sum(cls, G: Rational, H: Rational) -> "Formula":
        """``G + H``."""
        return cls((terms_of_sum(G, H),))

    @classmethod
    def product(cls, G: Rational, H: Rational) -> "Formula":
        """The matrix product ``G H``."""
        return cls(factors_of_product(G, H))

    @property
    def shape(self) -> tuple[int, ...]:
        """The numbers of rows and columns."""
        return self.factors[0].num.shape[2:]

    @property
    def real(self) -> bool:
        """Whether all coefficients are real."""
        return not any(np.iscomplexobj(part) for factor in self.factors for part in factor)

    def transpose(self) -> "Formula":
        """``Fᵀ``."""
        return self._rearranged(lambda P: P.swapaxes(2, 3))

    def reshape(self, rows: int, columns: int) -> "Formula":
        """The same entries, row after row, in another shape."""
        return self._rearranged(lambda P: P.reshape(*P.shape[:2], rows, columns))

    def rows(self, which: slice) -> "Formula":
        """Some of the rows."""
        return self._rearranged(lambda P: P[:, :, which])

    def sample(self, points: Array) -> tuple[Array, Array]:
        """Each row at its own points: values of shape (row, point, column), and their sizes.

        A relative change of ε in the operands' coefficients moves a value by ε times its size.
        """
        at = points[:, :, None]
        values, sizes = np.ones(1), np.zeros(1)
        for factor in self.factors:
            num, den = (polyval(at, P[:, :, :, None], tensor=False) for P in factor)
            top, bottom = (polyval(abs(at), abs(P[:, :, :, None]), tensor=False) for P in factor)
            value = num / den
            size = (top + abs(value) * bottom) / abs(den)
            values, sizes = values * value, sizes * abs(value) + abs(values) * size
        return values.sum(axis=0), sizes.sum(axis=0)

    def outline(self, rtol: float | None) -> Outline:
        """Put each row's terms over their least common denominator, in absolute values."""
        num, den = lowest_terms(
            Rational(*(reduce(multiply_entries, P) for P in zip(*self.factors, strict=True))),
            rtol=rtol,
        )
        terms, rows, columns = num.shape[1:]
        sizes, slack = [], np.zeros(rows, int)
        for i in range(rows):
            shared, private, cofactors = split_multiple(
                den[:, :, i].reshape(len(den), -1), rtol=rtol
            )
            cofactors = abs(cofactors).reshape(-1, terms, columns)
            v = convolve(abs(num[:, :, i]), cofactors).sum(axis=1)
            w = convolve(abs(shared), abs(private))[:, None]
            sizes.append(trim(np.hstack(align([w, v]))))
            slack[i] = len(shared) - 1 if terms > 1 else 0
        return Outline(np.stack(align(sizes), axis=1), slack)

    def _rearranged(self, change: Callable[[Poly], Poly]) -> "Formula":
        return Formula(tuple(Rational(*map(change, factor)) for factor in self.factors))
