"""What the rational macros share: reading two matrices that are to be combined."""

from collections.abc import Sequence
from typing import Any, Literal

from polytbx.core.rational.interpolation.points import Points
from polytbx.core.sizes import require_sizes
from polytbx.core.types import Rational
from polytbx.formats.operands import Form, read_rationals

POINTS: tuple[Points, ...] = ("circle", "real", "chebyshev")


def read_one(arguments: Sequence[Any]) -> tuple[Form, Rational, tuple[Any, ...]]:
    """One matrix, and the arguments after it."""
    form, [G], options = read_rationals(arguments, "")
    return form.never_plain(), G, options


def read_two(
    arguments: Sequence[Any], use: Literal["sum", "product", "loop"]
) -> tuple[Form, Rational, Rational, tuple[Any, ...]]:
    """G and H, of sizes that suit their `use`, and the arguments after them."""
    form, [G, H], options = read_rationals(arguments, "G", "H")
    g, h = G.num.shape[1:], H.num.shape[1:]
    scalar = (1, 1) in (g, h)
    fit, need = {
        "sum": (scalar or g == h, "a sum needs equal sizes, or a scalar"),
        "product": (scalar or g[1] == h[0], "H needs a row for each column of G"),
        "loop": (g == h[::-1], "H needs the size of the transpose of G"),
    }[use]
    require_sizes(fit, need, G=G.num, H=H.num)
    return form.never_plain(), G, H, options
