"""The plant of a design or a norm, in any of its call forms."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from polytbx.core.descriptor.conversion.explicit import Explicit
from polytbx.core.descriptor.conversion.fractions import controller_form, coprime_right_fraction
from polytbx.core.polynomial.fractions import mirrored, transposed
from polytbx.core.polynomial.layout import transpose
from polytbx.core.polynomial.nullspace import require_nonsingular
from polytbx.core.types import MatrixFraction
from polytbx.formats.operands import Form, find_object, read_fraction
from polytbx.macros.convention import read_options
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import LeftFraction, RightFraction, Sided
from polytbx.objects.polynomial import PowerSum
from polytbx.objects.state_space import StateSpace
from polytbx.objects.variable import VARIABLE_NAMES, variable_named


class Plant:
    """A design's plant, read from N and D or from one fraction or model, with the options after it.

    Attributes
    ----------
    operands : sequence
        The arguments between the plant and the options, which have these `names`.
    right : bool
        Whether the plant is taken as ``N D⁻¹``. The designs then work on its transpose.
    """

    def __init__(
        self, arguments: Sequence[Any], names: Sequence[str], tol: float | None, symbol: str = ""
    ) -> None:
        found = find_object(arguments[0], "the plant") if arguments else None
        self._whole = None if isinstance(found, PowerSum) else found
        labels = [*(["N", "D"] if self._whole is None else ["G"]), *names]
        if len(arguments) < (count := len(labels)):
            raise TypeError(f"{labels[len(arguments)]} is missing: expected {', '.join(labels)}")
        self.operands = arguments[count - len(names) : count]
        (side, named), _, self.tol = read_options(
            arguments[count:], ("", "l", "r"), ("", *VARIABLE_NAMES), tol=tol
        )
        self.right = side == "r" or (not side and isinstance(found, RightFraction))
        if self._whole is None:
            form, self._pair = read_fraction(*arguments[:2], left=not self.right)
            require_nonsingular(self._pair.den, "D", rtol=self.tol)
        else:
            form = Form(False, self._whole.variable, True)
        if named and form.objects and variable_named(named).symbol != form.variable.symbol:
            raise ValueError(f"the option {named!r} does not fit a plant in {form.variable.symbol}")
        self.form = form if form.objects else form.in_variable(named or symbol)
        self.variable = self.form.variable

    def fraction(self) -> MatrixFraction:
        """The plant, or its transpose, as a left fraction."""
        kind = RightFraction if self.right else LeftFraction
        F = self._pair if self._whole is None else convert(self._whole, kind).data
        return transposed(F) if self.right else F

    def realization(self) -> Explicit:
        """The plant, or its transpose, in s or z even if it came in a delay."""
        if self._whole is not None and not isinstance(self._whole, Sided):
            G = self._whole.explicit()
            return G.transposed() if self.right else G
        F = transposed(self.fraction())
        F = mirrored(F) if self.variable.delay else F
        return controller_form(F, rtol=self.tol).transposed()

    def from_fraction(self, K: MatrixFraction, *more: Any, nargout: int | None) -> Any:
        """The outputs for the right fraction K: Nc, Dc and `more`, or else one object."""
        num, den = transposed(K) if self.right else K
        if self._whole is not None and (nargout or 1) == 1:
            F = (LeftFraction if self.right else RightFraction)((num, den), self.variable)
            sided = isinstance(self._whole, Sided)
            return F if sided else convert(F, type(self._whole))
        others = [
            self.form.polynomial(transpose(x) if self.right else x) if np.ndim(x) else x
            for x in (more if nargout else ())
        ]
        return *self.form.polynomials(num, den), *others

    def from_realization(self, K: Explicit, nargout: int | None) -> Any:
        """As `from_fraction`; the controller of an ``ss`` keeps its states."""
        if isinstance(self._whole, StateSpace) and (nargout or 1) == 1:
            return StateSpace((K.transposed() if self.right else K).proper(), self.variable)
        F = coprime_right_fraction(K, rtol=self.tol)
        return self.from_fraction(mirrored(F) if self.variable.delay else F, nargout=nargout)
