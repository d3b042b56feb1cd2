"""MATLAB's operators as functions of any mix of objects and numbers, each written once."""

from polytbx.objects.comparison import equal, unequal
from polytbx.objects.indexing import (
    coefficients,
    entries,
    submatrix,
    with_coefficients,
    with_entries,
    with_property,
)
from polytbx.objects.mixing import is_operand
from polytbx.objects.quotients import mpower, mrdivide, power
from polytbx.objects.sums import horzcat, minus, mtimes, plus, times, vertcat

__all__ = [
    "plus", "minus", "times", "mtimes", "mrdivide",
    "power", "mpower", "equal", "unequal", "horzcat", "vertcat",
    "submatrix", "entries", "with_entries", "coefficients", "with_coefficients", "with_property",
    "is_operand",
]  # fmt: skip
