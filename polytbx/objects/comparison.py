"""``==`` and ``~=``, entry by entry."""

from typing import Any

from polytbx.core.rational.comparison import equal_entries
from polytbx.objects.mixing import mix
from polytbx.objects.sums import require_same_size

EQUALITY = 1e-8
"""The relative tolerance of ``==``, which is the toolbox's."""


def equal(A: Any, B: Any, *, rtol: float = EQUALITY) -> Any:
    """``A == B``: a truth value for scalars, and otherwise a matrix of them."""
    (left, right), _, variable = mix(A, B)
    shape = require_same_size(left, right, "==")
    same = equal_entries(left.rational(variable), right.rational(variable), rtol)
    return bool(same.item()) if shape == (1, 1) else same


def unequal(A: Any, B: Any, *, rtol: float = EQUALITY) -> Any:
    """``A ~= B``."""
    return equal(A, B, rtol=rtol) ^ True
