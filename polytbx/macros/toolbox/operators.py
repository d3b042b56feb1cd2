"""The operators by name, with the toolbox's options: a tolerance, and the side of a denominator."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from polytbx.formats.operands import in_kind, read_object
from polytbx.formats.packed import is_packed
from polytbx.macros.convention import macro, read_options, read_tolerance
from polytbx.objects import operations
from polytbx.objects.comparison import EQUALITY
from polytbx.objects.conversion import convert
from polytbx.objects.fraction import Fraction, LeftFraction, RightFraction
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.settings import settings


@contextmanager
def at_tolerance(tol: float | None) -> Iterator[None]:
    """Let the operators zero at `tol`, if there is one, in place of the global tolerance."""
    usual = settings.tolerance
    settings.tolerance = usual if tol is None else tol
    try:
        yield
    finally:
        settings.tolerance = usual


def _binary(name: str, symbol: str, example: str, result: str) -> Callable[..., Any]:
    def command(A: Any, B: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
        (side,), _, rtol = read_options(options, ("", "ldf", "rdf"), tol=tol)
        with at_tolerance(rtol):
            C = getattr(operations, name)(read_object(A, "A"), read_object(B, "B"))
        if side and isinstance(C, Fraction):
            return convert(C, LeftFraction if side == "ldf" else RightFraction)
        return in_kind(A if is_packed(A) else B, C)

    command.__name__ = command.__qualname__ = name
    command.__doc__ = f"""``C = {name}(A, B[, 'ldf'/'rdf'][, tol])``: ``A {symbol} B``.

    tol replaces the global tolerance, and the option chooses the class of a fraction.

    >>> {name}({example})
    {result}
    """
    return macro("toolbox")(command)


plus = _binary("plus", "+", "1 + s, 1 - 0.999999999 * s, 1e-6", "pol(2)")
minus = _binary("minus", "-", "1 + s, s", "pol(1)")
times = _binary("times", ".*", "[1, s], [s, s]", "pol([[s, s**2]])")
mtimes = _binary("mtimes", "*", "1 / s, 1 / s, 'ldf'", "ldf(s**2, 1)")
rdivide = _binary("rdivide", "./", "[1, 2], [s, 1 + s]", "mdf([[1, 2]], [[s, 1 + s]])")
ldivide = _binary("ldivide", ".\\", "s, 2", "mdf(2, s)")
mrdivide = _binary("mrdivide", "/", "2, s", "rdf(2, s)")
mldivide = _binary("mldivide", "\\", "s, 2", "ldf(s, 2)")
power = _binary("power", ".^", "s, [1, 2]", "pol([[s, s**2]])")
mpower = _binary("mpower", "^", "1 + s, 2", "pol(1 + 2*s + s**2)")


@macro("toolbox")
def eq(A: Any, B: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``eq(A, B[, tol])``: ``A == B`` for each entry, to a relative 1e-8 by default.

    >>> eq(s, 1.001 * s), eq(s, 1.001 * s, 0.01)
    (False, True)
    """
    rtol = read_tolerance(options, tol)
    both = read_object(A, "A"), read_object(B, "B")
    return operations.equal(*both, rtol=EQUALITY if rtol is None else rtol)


@macro("toolbox")
def ne(A: Any, B: Any, *options: Any, tol: float | None = None, nargout: int = 1) -> Any:
    """``ne(A, B[, tol])``: ``A ~= B``; see `eq`.

    >>> ne(s, 1.001 * s)
    True
    """
    return eq(A, B, *options, tol=tol) ^ True


@macro("toolbox")
def ctranspose(P: Any, *, nargout: int = 1) -> Any:
    """``[Pt, n] = ctranspose(P)``: ``P'``, and the power v^n that keeps a `pol` in q or d one.

    >>> ctranspose(1 + 2 * s), ctranspose(1 + 2 * q, nargout=2)
    (pol(1 - 2*s), (pol(2 + q), 1))
    """
    x = read_object(P, "P")
    reversed_ = isinstance(x, Polynomial) and x.var in ("q", "d")
    return in_kind(P, x.H), len(x.data) - 1 if reversed_ else 0
