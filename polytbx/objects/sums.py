"""Sums, products and concatenation, of any mix of objects and numbers."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from polytbx.core.sizes import size_text
from polytbx.objects.mixing import Mixture, Object, mix, undelayed
from polytbx.objects.model import Model


def require_same_size(A: Object, B: Object, operator: str) -> tuple[int, int]:
    """The size of a result entry by entry, where a scalar goes with any matrix."""
    if A.shape != B.shape and (1, 1) not in (A.shape, B.shape):
        raise ValueError(f"sizes do not match: {size_text(A)} {operator} {size_text(B)}")
    return B.shape if A.shape == (1, 1) else A.shape


def plus(A: Any, B: Any) -> Object:
    """``A + B``."""
    return _sum(mix(A, B))


def minus(A: Any, B: Any) -> Object:
    """``A - B``."""
    both = mix(A, B)
    return _sum(both._replace(objects=[both.objects[0], -both.objects[1]]))


def _sum(both: Mixture) -> Object:
    require_same_size(both.objects[0], both.objects[1], "and")
    return both.write(both.result.arithmetic.add(*both.read()))


def times(A: Any, B: Any) -> Object:
    """``A .* B``."""
    return _product_of_entries(mix(A, B))


def mtimes(A: Any, B: Any) -> Object:
    """``A * B``: the matrix product, or a matrix times a scalar."""
    both = mix(A, B)
    left, right = both.objects
    if (1, 1) in (left.shape, right.shape):
        return _product_of_entries(both)
    if left.shape[1] != right.shape[0]:
        raise ValueError(f"sizes do not match: {size_text(left)} * {size_text(right)}")
    return both.write(both.result.arithmetic.multiply(*both.read()))


def _product_of_entries(both: Mixture) -> Object:
    require_same_size(both.objects[0], both.objects[1], ".*")
    multiply = both.result.arithmetic.multiply_entries
    return _carrying_delays(both, lambda parts: multiply(*parts), lambda delays: np.add(*delays))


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
    if shared:
        return _carrying_delays(kept, kept.result.arithmetic.vstack, np.vstack)
    return _carrying_delays(kept, kept.result.arithmetic.hstack, np.hstack)


def _carrying_delays(
    mixture: Mixture, on_data: Callable[[Any], Any], on_delays: Callable[[Any], Any]
) -> Object:
    """An operation after which each entry still has one delay, which `on_delays` finds."""
    objects = mixture.objects
    if not any(isinstance(x, Model) and x.has_delay for x in objects):
        return mixture.write(on_data(mixture.read()))
    delays = [x.total_delay if isinstance(x, Model) else np.zeros(x.shape) for x in objects]
    rest = mixture._replace(objects=list(map(undelayed, objects)))
    return rest.write(on_data(rest.read())).assigned("IODelay", on_delays(delays))
