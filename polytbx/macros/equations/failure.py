"""The toolbox's way to say that an equation has no solution."""

from typing import Any

import numpy as np

from polytbx.core.errors import NoSolutionError, warn


def no_solution(
    error: NoSolutionError, *shapes: tuple[int, int], by_rows: bool = False
) -> tuple[Any, ...]:
    """Warn with the reason, and give a matrix of NaN for each unknown, transposed if `by_rows`."""
    warn(str(error))
    return tuple(
        np.nan if shape == (1, 1) else np.full(shape[::-1] if by_rows else shape, np.nan)
        for shape in shapes
    )
