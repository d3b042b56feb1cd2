"""The toolbox's way to say that an equation has no solution."""

from typing import Any

import numpy as np

from polytbx.core.errors import NoSolutionError, warn


def no_solution(error: NoSolutionError, *shapes: tuple[int, int]) -> tuple[Any, ...]:
    """Warn with the reason, and give a plain matrix of NaN for each unknown."""
    warn(str(error))
    return tuple(np.nan if shape == (1, 1) else np.full(shape, np.nan) for shape in shapes)
