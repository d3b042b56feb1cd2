"""Random polynomial matrices with a chosen structure."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from polytbx.core.polynomial.arithmetic import convolve, multiply
from polytbx.core.polynomial.layout import align, diagonal, entry_degrees, identity, trim
from polytbx.core.polynomial.roots import from_roots
from polytbx.core.polynomial.stability import Region
from polytbx.core.types import Array, Poly


@dataclass(frozen=True)
class Draw:
    """A source of matrices, whose coefficients are normal or else small `integers`."""

    generator: "np.random.RandomState"
    integers: bool = False

    def numbers(self, *shape: int, nonzero: bool = False) -> Array:
        """An array of coefficients."""
        values = self.generator.standard_normal(shape)
        if not self.integers:
            return values
        sizes = np.maximum(np.round(3 * np.abs(values)), nonzero)
        return np.asarray(np.copysign(sizes, values) + 0.0)

    def degrees(self, limits: Array) -> Array:
        """A degree from 0 up to each limit; that of zero, −1, stays."""
        return np.asarray(np.minimum(limits, self.generator.randint(np.maximum(limits, 0) + 1)))

    def entries(self, degrees: Array) -> Poly:
        """A matrix whose entries have exactly these degrees."""
        powers = np.arange(int(degrees.max(initial=0)) + 1)[:, None, None]
        lower = self.numbers(len(powers), *degrees.shape) * (powers < degrees)
        return np.asarray(lower + self.numbers(*degrees.shape, nonzero=True) * (powers == degrees))

    def unimodular(self, n: int, degree: int) -> Poly:
        """A matrix with determinant 1, and of this degree if n is above 1."""
        core = self.entries(np.where(np.tri(n, k=-1), degree, -1))
        core[0] += np.eye(n)
        return self._mixed(trim(core))

    def scalar(self, degree: int, region: Region | None) -> Poly:
        """A vector of coefficients, with all its roots in `region` if there is one."""
        if region is None:
            return self.entries(np.full((1, 1), degree))[:, 0, 0]
        p = np.ones(1)
        while (left := degree + 1 - len(p)) > 0:
            p = convolve(p, self._stable_factor(region, left > 1 and self.generator.random() < 0.5))
        return p

    def full_rank(self, degree: int, rows: int, columns: int, region: Region | None) -> Poly:
        """A matrix whose leading coefficient has full rank, and whose zeros lie in the region."""
        diagonals = [self.scalar(degree, region) for _ in range(min(rows, columns))]
        return self._with_zeros(diagonals, rows, columns)

    def including_zeros(
        self, zeros: Array, count: int, rows: int, columns: int, region: Region | None
    ) -> Poly:
        """A real matrix with `count` zeros: these, their conjugates, and others in the region."""
        factors, n = _real_factors(zeros), min(rows, columns)
        if (free := count - sum(len(p) - 1 for p in factors)) < 0:
            raise ValueError(f"the zeros and their conjugates are more than deg, which is {count}")
        diagonals = [self.scalar((free + k) // n, region) for k in range(n)]
        for p in factors if n else ():
            k = int(np.argmin(list(map(len, diagonals))))
            diagonals[k] = convolve(diagonals[k], p)
        return self._with_zeros(diagonals, rows, columns)

    def _with_zeros(self, diagonals: list[Poly], rows: int, columns: int) -> Poly:
        """A matrix of full rank that has the roots of these scalars as its zeros."""
        if not diagonals:
            return np.zeros((1, rows, columns))
        D = diagonal(np.stack(align(diagonals), axis=1))
        n, degrees = len(diagonals), entry_degrees(D).diagonal()
        core = np.zeros((len(D), rows, columns), D.dtype)
        above = self.entries(np.where(np.tri(n, k=-1).T, degrees, -1))
        core[:, :n, :n] = sum(align([D, above]))
        return self._mixed(core)

    def _stable_factor(self, region: Region, pair: bool) -> Poly:
        """A real root or a complex pair, at a distance from the boundary."""
        a, b = self._levels()
        if region == "left":
            return np.array([a**2 + b**2, 2 * a, 1] if pair else [a, 1], float)
        a *= self.generator.choice([-1, 1])
        factor = np.array([a**2 + b**2, 12 * a, 36] if pair else [a, 6], float)
        factor = factor if self.integers else factor / factor[-1]
        return factor if region == "inside" else factor[::-1]

    def _levels(self) -> Array:
        """Two numbers above 0 and at most 4."""
        levels = self.generator.uniform(0.2, 4, 2)
        return np.ceil(levels) if self.integers else levels

    def _mixed(self, P: Poly) -> Poly:
        """P between two constant matrices of determinant 1."""
        return multiply(multiply(self._mixer(P.shape[1]), P), self._mixer(P.shape[2]))

    def _mixer(self, n: int) -> Poly:
        if self.integers:
            steps = self.generator.randint(-1, 2, (n, n))
            return multiply(identity(n) + np.tril(steps, -1), identity(n) + np.triu(steps, 1))
        Q = np.linalg.qr(self.numbers(n, n))[0]
        Q[:, :1] *= np.sign(np.linalg.det(Q))
        return np.asarray(Q[None])


def _real_factors(zeros: Array) -> list[Poly]:
    """One factor for each real zero, and for each complex one or pair of them."""
    zeros = zeros[zeros.imag >= 0] if np.isrealobj(from_roots(zeros)) else zeros
    upper, lower = (Counter(side[side.imag >= 0].tolist()) for side in (zeros, zeros.conj()))
    return [from_roots((z, z.conjugate()) if z.imag else (z,)) for z in (upper | lower).elements()]
