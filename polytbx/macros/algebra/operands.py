"""What the algebra macros share in reading their arguments."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from polytbx.core.polynomial.layout import transpose
from polytbx.core.types import MatrixFraction, Poly
from polytbx.formats.operands import Form, dimensions, read_polynomials, require_sizes
from polytbx.macros.convention import as_number, read_options


def read_tolerance(options: Sequence[Any], tol: float | None) -> float | None:
    """The tolerance of a macro that has no other option."""
    return read_options(options, tol=tol).tol


def read_square(P: Any) -> tuple[Form, Poly]:
    """A square polynomial matrix."""
    form, [matrix] = read_polynomials(P=P)
    if matrix.shape[1] != matrix.shape[2]:
        raise ValueError(f"P must be square, but it is {dimensions(matrix)}")
    return form, matrix


def read_fraction(N: Any, D: Any, *, left: bool) -> tuple[Form, MatrixFraction]:
    """The parts of ``D⁻¹N`` or of ``N D⁻¹``; a scalar D stands for a multiple of the identity."""
    form, [num, den] = read_polynomials(N=N, D=D)
    axis, side = (1, "rows") if left else (2, "columns")
    if den.shape[1:] == (1, 1):
        den = den * np.eye(num.shape[axis])
    require_sizes(num.shape[axis] == den.shape[axis], f"they need as many {side}", N=num, D=den)
    return form, MatrixFraction(num, den)


def read_several(arguments: Sequence[Any], *, by_rows: bool) -> tuple[Form, list[Poly], list[Any]]:
    """Matrices N1, N2, … with equally many rows, after transposing them if `by_rows`; the options.

    A tolerance is a string, or a last number between 0 and 1.
    """
    operands = list(takewhile(lambda x: not isinstance(x, str), arguments))
    if len(operands) > 1 and _is_tolerance(operands[-1]):
        operands.pop()
    if not operands:
        raise TypeError("N1 is missing: expected N1, N2, …")
    names = [f"N{k + 1}" for k in range(len(operands))]
    form, matrices = read_polynomials(**dict(zip(names, operands, strict=True)))
    axis, side = (2, "columns") if by_rows else (1, "rows")
    fit = len({N.shape[axis] for N in matrices}) == 1
    require_sizes(fit, f"they need as many {side}", **dict(zip(names, matrices, strict=True)))
    options = [as_number(x) for x in arguments[len(operands) :]]
    return form, [transpose(N) if by_rows else N for N in matrices], options


def written(form: Form, *matrices: Poly, by_rows: bool = False) -> tuple[Any, ...]:
    """Results in the operands' form, transposed back if the operands were."""
    return tuple(form.polynomial(transpose(P) if by_rows else P) for P in matrices)


def _is_tolerance(value: Any) -> bool:
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    return isinstance(value, float) and 0 < value < 1
