"""The Polynomial Toolbox's own plot. It is here, and not among the macros, as it needs figures."""

from itertools import takewhile
from typing import Any

import numpy as np

from polytbx.formats.operands import read_object
from polytbx.macros.convention import macro, read_options
from polytbx.macros.toolbox.structure import singular_points
from polytbx.matlab.library.control.panels import draw_boundary
from polytbx.matlab.library.graphics.curves import add_line
from polytbx.matlab.library.graphics.labels import title, xlabel, ylabel
from polytbx.matlab.library.graphics.windows import current_axes, figure, next_plot
from polytbx.objects.mixing import mix
from polytbx.objects.polynomial import Polynomial

__all__ = ["zpplot"]


@macro("toolbox", differs="The roots are those in the operand's own variable, even in a delay.")
def zpplot(*arguments: Any, nargout: int = 0) -> None:
    """``zpplot(F)``, ``zpplot(N[, D])``: plot the zeros as o and the poles as x.

    In discrete time the unit circle is drawn too. A last ``'new'`` opens a figure, and ``'hold'``
    adds to the plot that is there.

    >>> zpplot((z - 0.5) / (z**2 + 0.81))
    """
    given = list(takewhile(lambda x: not isinstance(x, str), arguments))
    (place,) = read_options(arguments[len(given) :], ("", "new", "hold")).words
    if len(given) not in (1, 2):
        raise TypeError("expected a fraction, or a numerator and perhaps a denominator")
    (first, *second), _, variable = mix(*map(read_object, given, "ND"))
    zeros, poles = singular_points(first, (), None, of_poles=False), np.zeros(0)
    if second or not isinstance(first, Polynomial):
        poles = singular_points([first, *second][-1], (), None, of_poles=not second)
    if place == "new":
        figure()
    axes = current_axes() if place == "hold" else next_plot(current_axes())
    draw_boundary(axes, variable.discrete)
    style: dict[str, Any] = {"linestyle": "none", "markerfacecolor": "none"}
    for points, marker in ((zeros.ravel(), "o"), (poles.ravel(), "x")):
        line = add_line(axes, [points.real, points.imag], [], marker=marker, **style)
        style["color"] = line.get_color()
    title("Zeros and poles")
    xlabel(f"Re {variable.symbol}")
    ylabel(f"Im {variable.symbol}")
