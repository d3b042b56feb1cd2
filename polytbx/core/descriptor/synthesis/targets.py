"""Where poles are wanted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polytbx.core.tolerance import POOR
from polytbx.core.types import Array


class Targets(NamedTuple):
    """The first movable poles go to `poles`, and the others no further out than `bound`.

    The bound is on the real part, or on the modulus if time is `discrete`.
    """

    poles: Sequence[complex] = ()
    bound: float | None = None
    discrete: bool = False

    @property
    def given(self) -> bool:
        """Whether anything is asked for."""
        return len(self.poles) > 0 or self.bound is not None

    def reach(self, values: Array) -> Array:
        """The quantity that the bound limits."""
        return np.abs(values) if self.discrete else np.real(values)

    def beyond(self, values: Array) -> Array:
        """Which of the values break the bound."""
        return np.asarray(self.reach(values) > (np.inf if self.bound is None else self.bound))

    def scaled(self, factor: float) -> "Targets":
        """The same targets once every pole is multiplied by a positive `factor`."""
        bound = None if self.bound is None else self.bound * factor
        return Targets([pole * factor for pole in self.poles], bound, self.discrete)

    def first(self, count: int, real: bool) -> Array:
        """At most `count` of the poles, from the front; for a `real` system, in whole pairs.

        Where a single place is left and only pairs remain, it gets the next pair's real part.
        """
        if not real:
            return np.array(self.poles[:count], complex)
        chosen: list[complex] = []
        passed_over = []
        for pole in _pairs(self.poles):
            group = [pole, pole.conjugate()] if pole.imag else [pole]
            if len(chosen) + len(group) <= count:
                chosen += group
            else:
                passed_over.append(pole.real)
        return np.array([*chosen, *passed_over][:count], complex)

    def within(self, values: Array) -> Array:
        """Nearby places for the values that break the bound: on it, if they are complex.

        Real ones would all meet there, as one sensitive multiple pole, so they keep their
        distances from each other, mirrored.
        """
        outer = self.beyond(values)
        if self.bound is None or not outer.any():
            return values
        reach, real = self.reach(values[outer]), values[outer].imag == 0
        nearest = np.where(real, reach[real].min(initial=np.inf), reach)
        places = values.astype(complex)
        if self.discrete:
            places[outer] *= self.bound * nearest / reach**2
        else:
            places[outer] = self.bound + (nearest - reach) + 1j * values[outer].imag
        return places


ANYWHERE = Targets()


def _pairs(poles: Sequence[complex]) -> list[complex]:
    """The real poles and one of each conjugate pair, in the order given."""
    rest, found = [complex(pole) for pole in poles], []
    while rest:
        pole = rest.pop(0)
        if abs(pole.imag) <= POOR * abs(pole):
            found.append(complex(pole.real))
            continue
        gaps = np.abs(np.conj(rest) - pole)
        if not (gaps <= POOR * abs(pole)).any():
            raise ValueError(f"poles has {pole:g} without its conjugate, but the system is real")
        del rest[gaps.argmin()]
        found.append(pole)
    return found
