"""Where to sample, and in which basis (Hušek, Šebek and Štecha, 1999, sections 3 and 4)."""

from typing import Literal

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from polytbx.core.errors import out_of_range
from polytbx.core.polynomial.magnitudes import root_exponents
from polytbx.core.rational.interpolation import fitting
from polytbx.core.rational.interpolation.fitting import Problems, Samples
from polytbx.core.rational.interpolation.formula import Formula
from polytbx.core.tolerance import GOLDEN, check_residual
from polytbx.core.types import Array, Poly

Points = Literal["circle", "real", "chebyshev"]


class Grid:
    """The points for a stack of problems, one for each row of a formula.

    A row's circles follow the sizes of the roots of `sizes`, whose shape is (power, problem,
    polynomial). With `height` above 1, the row is a matrix of that many rows, laid end to end.
    """

    def __init__(self, formula: Formula, sizes: Poly, length: int, *, height: int = 1) -> None:
        self.formula, self.length, self.height = formula, max(length, 2), height
        places = np.linspace(0, 1, (2 if formula.real else 4) * length + 2)
        self.radii = np.exp2(
            [np.quantile(_exponents(row), places, method="nearest") for row in sizes.swapaxes(0, 1)]
        )
        # The factor is irrational so that no real point falls on a tidy pole.
        self.half_width = np.exp2(np.log2(self.radii).mean(axis=1, keepdims=True)) * 2 * GOLDEN
        self.circles = self.sample("circle")

    def sample(self, points: Points, turn: int = 0) -> Samples:
        """The values at one choice of points.

        On the circles the angles advance by the golden ratio, and another `turn` gives other ones.
        The other choices lie on an interval that is balanced around zero: even distances with the
        powers as the basis, or Chebyshev's points with his polynomials.
        """
        problems, count = self.radii.shape
        if points == "circle":
            turns = (np.arange(count) + turn * count + 0.5) * GOLDEN % 1
            # Real data need only the upper half plane, and stay off the real poles there.
            angles = 0.9 * turns + 0.05 if self.formula.real else 2 * turns
            at = self.radii * np.exp(1j * np.pi * angles)
        elif points == "real":
            at = self.half_width * np.linspace(-1, 1, 2 * count)
        else:
            at = self.half_width * chebyshev.chebpts1(2 * count)
        with np.errstate(all="ignore"):
            values, sizes = self.formula.sample(at)
            if points == "chebyshev":
                basis = chebyshev.chebvander(at / self.half_width, self.length - 1)
            else:
                basis = polynomial.polyvander(at, self.length - 1)
        if not (np.isfinite(basis).all() and np.isfinite(sizes).all()):
            raise out_of_range("the values")
        shape = (problems, at.shape[1], self.height, -1)
        return Samples(basis, values.reshape(shape), sizes.reshape(shape), self.formula.real)

    def magnitude(self, degrees: Array) -> Array:
        """On the circles, the size of a monic polynomial whose roots are spread like them."""
        distances = self.radii[:, :, None] + self.radii[:, None]
        return np.asarray(np.exp2(np.log2(distances).mean(axis=2) * degrees[:, None]))

    def pose(self, found: Array, pivot: Array, points: Points) -> Problems:
        """The equations at other points for the coefficients that `found` has, in their basis."""
        samples, free = self.sample(points), found != 0
        if points == "chebyshev":
            free = np.flip(np.logical_or.accumulate(np.flip(free, 2), axis=2), 2)
            found = found @ np.linalg.inv(self._to_powers())
        return Problems(samples, free & ~pivot, pivot, fitting.backward_error(samples, found)[1])

    def finish(self, found: Array, pivot: Array, points: Points) -> Array:
        """Check the coefficients `found` on the circles, after fitting them anew at other `points`.

        Degrees and zeros are always settled on the circles, where the values can tell them.
        """
        if points != "circle":
            again = fitting.fit(self.pose(found, pivot, points)).coefficients
            if points == "chebyshev":
                again = again @ self._to_powers()
                again /= again[pivot][:, None, None]
            found = np.where((found == 0) | pivot, found, again)
        error = fitting.backward_error(self.sample("circle", turn=1), found)[0]
        check_residual(error.max(), "the interpolant")
        return found

    def _to_powers(self) -> Array:
        """For each problem, the coefficients of the Chebyshev polynomials, one in each row."""
        change = np.zeros((self.length, self.length))
        for k, unit in enumerate(np.eye(self.length)):
            change[k, : k + 1] = chebyshev.cheb2poly(unit)
        return np.asarray(change / self.half_width[:, None] ** np.arange(self.length))


def _exponents(polys: Poly) -> Array:
    found = np.concatenate([root_exponents(p) for p in polys.T])
    return found if found.size else np.zeros(1)
