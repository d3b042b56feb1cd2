"""The global settings of a MATLAB session. The core never reads them."""

import functools
from dataclasses import dataclass

import numpy as np

from polytbx.core.tolerance import CANCELLATION


@dataclass
class Settings:
    """What ``format``, ``pformat``, ``tolerance``, ``gensym`` and ``verbose`` set."""

    number_format: str = "short"
    compact: bool = False
    tolerance: float = CANCELLATION
    symbol: str = "s"
    continuous_symbol: str = "s"
    discrete_symbol: str = "z"
    polynomial_format: str = "nice"
    descending: bool = False
    verbose: bool = False

    def reset(self) -> None:
        """Return to the defaults."""
        vars(self).update(vars(Settings()))


settings = Settings()


@functools.cache
def random_state() -> "np.random.RandomState":
    """The generator that every random command of the session draws from."""
    return np.random.RandomState()
