"""The indeterminate of a polynomial, a fraction or a model."""

from typing import NamedTuple


class Variable(NamedTuple):
    """A symbol (``s p z q d z^-1``) with its sampling period: 0 in continuous time."""

    symbol: str = "s"
    period: float = 0.0

    @property
    def discrete(self) -> bool:
        """Whether time is discrete."""
        return self.symbol not in ("s", "p")

    @property
    def delay(self) -> bool:
        """Whether this is the backward shift: stable outside the unit disc, proper at 0."""
        return self.symbol in ("d", "z^-1")
