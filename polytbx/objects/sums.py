"""Sums, products and concatenation, of any mix of objects and numbers."""

from collections.abc import Sequence
from typing import Any

from polytbx.objects.base import MatrixObject, size_text
from polytbx.objects.mixing import Object, as_object, mix


def require_same_size(A: Object, B: Object, operator: str) -> tuple[int, int]:
    """The size of a result entry by entry, where a scalar goes with any matrix."""
    if A.shape != B.shape and (1, 1) not in (A.shape, B.shape):
        raise ValueError(f"sizes do not match: {size_text(A)} {operator} {size_text(B)}")
    return B.shape if A.shape == (1, 1) else A.shape


def plus(A: Any, B: Any) -> Object:
    """``A + B``."""
    both = mix(A, B)
    require_same_size(both.objects[0], both.objects[1], "and")
    return both.write(both.result.arithmetic.add(*both.read()))


def minus(A: Any, B: Any) -> Object:
    """``A - B``."""
    return plus(A, -B if isinstance(B, MatrixObject) else (-as_object(B)).data[0])


def times(A: Any, B: Any) -> Object:
    """``A .* B``."""
    both = mix(A, B)
    require_same_size(both.objects[0], both.objects[1], ".*")
    return both.write(both.result.arithmetic.multiply_entries(*both.read()))


def mtimes(A: Any, B: Any) -> Object:
    """``A * B``: the matrix product, or a matrix times a scalar."""
    both = mix(A, B)
    left, right = both.objects
    if (1, 1) in (left.shape, right.shape):
        return both.write(both.result.arithmetic.multiply_entries(*both.read()))
    if left.shape[1] != right.shape[0]:
        raise ValueError(f"sizes do not match: {size_text(left)} * {size_text(right)}")
    return both.write(both.result.arithmetic.multiply(*both.read()))


def horzcat(*parts: Any) -> Object:
    """``[A, B, …]``."""
    return _concatenate(parts, 0)


def vertcat(*parts: Any) -> Object:
    """``[A; B; …]``."""
    return _concatenate(parts, 1)


def _concatenate(parts: Sequence[Any], shared: int) -> Object:
    """Join parts that agree in the dimension `shared`; an empty one that does not is left out."""
    mixture = mix(*parts or [[]])
    shapes = [x.shape for x in mixture.objects]
    extent = max(shapes, key=lambda shape: (0 not in shape, shape != (0, 0)))[shared]
    if any(shape[shared] != extent and 0 not in shape for shape in shapes):
        sizes = ", ".join(map(size_text, mixture.objects))
        same = ("rows", "columns")[shared]
        raise ValueError(f"sizes do not match: {sizes} are joined, and need as many {same} each")
    kept = mixture._replace(objects=[x for x in mixture.objects if x.shape[shared] == extent])
    arithmetic = kept.result.arithmetic
    return kept.write((arithmetic.vstack if shared else arithmetic.hstack)(kept.read()))
