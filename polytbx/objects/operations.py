"""MATLAB's operators as functions of any mix of objects and numbers, each written once."""

from polytbx.objects.coefficients import coefficients, with_coefficients
from polytbx.objects.comparison import equal, unequal
from polytbx.objects.conversion import as_number, convert, fraction
from polytbx.objects.indexing import (
    entries,
    submatrix,
    with_entries,
    with_entries_at,
    with_property,
)
from polytbx.objects.mixing import is_operand
from polytbx.objects.quotients import (
    compose,
    inverse,
    ldivide,
    mldivide,
    mpower,
    mrdivide,
    power,
    rdivide,
)
from polytbx.objects.sums import horzcat, minus, mtimes, plus, times, vertcat

__all__ = [
    "plus", "minus", "times", "mtimes", "rdivide", "ldivide", "mrdivide", "mldivide",
    "power", "mpower", "inverse", "compose", "equal", "unequal", "horzcat", "vertcat",
    "submatrix", "entries", "with_entries", "with_entries_at",
    "coefficients", "with_coefficients", "with_property",
    "as_number", "convert", "fraction", "is_operand",
]  # fmt: skip
