"""To and from the objects of python-control, scipy.signal, SymPy and ``numpy.polynomial``.

A foreign object is known by the module of its class, so that no library is imported just to ask.
"""

from typing import Any

import numpy as np

from polytbx.core.polynomial.layout import gather, trim
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Poly, Rational
from polytbx.formats.extras import require
from polytbx.objects.conversion import as_polynomial, convert
from polytbx.objects.fraction import EntryFraction
from polytbx.objects.mixing import Object, default_variable
from polytbx.objects.model import Model
from polytbx.objects.polynomial import Polynomial
from polytbx.objects.state_space import StateSpace, explicit_system
from polytbx.objects.transfer import TransferFunction, ZeroPoleGain
from polytbx.objects.variable import (
    UNSPECIFIED,
    VARIABLE_NAMES,
    Variable,
    model_variable,
    variable_named,
)
from polytbx.objects.vectors import cell_of, read_numbers


def from_foreign(value: Any, name: str) -> Object | None:
    """Our object for one of another library; None if `value` is no such thing."""
    for kind in type(value).__mro__:
        module = kind.__module__
        if module.startswith(("control.", "scipy.signal.")):
            return _from_model(value, name)
        if module.startswith("sympy."):
            return _from_sympy(value, name)
        if module.startswith("numpy.polynomial."):
            series = value.convert(kind=np.polynomial.Polynomial)
            return _from_coefficients(series.coef, value.symbol, name)
    if isinstance(value, np.poly1d):
        return _from_coefficients(value.coef[::-1], value.variable, name)
    return None


def _from_coefficients(coefficients: Any, symbol: str, name: str) -> Polynomial:
    return Polynomial(read_numbers(coefficients, name).reshape(-1, 1, 1), _variable(symbol))


def _variable(symbol: str) -> Variable:
    return variable_named(symbol) if symbol in VARIABLE_NAMES else default_variable()


def _from_model(system: Any, name: str) -> Object:
    period = getattr(system, "dt", None)
    variable = model_variable(UNSPECIFIED if period is True else float(period or 0))
    if hasattr(system, "A"):
        return StateSpace.from_parts([system.A, system.B, system.C, system.D], variable)
    if hasattr(system, "gain"):
        return ZeroPoleGain.from_parts([system.zeros, system.poles, system.gain], variable)
    if not hasattr(system, "num"):
        raise TypeError(f"{name} is a {type(system).__name__}, which has no rational matrix")
    # In scipy.signal, each output has a row of one array.
    num = [[row] for row in np.atleast_2d(system.num)] if hasattr(system, "to_zpk") else system.num
    return TransferFunction.from_parts([num, system.den], variable)


def _from_sympy(expression: Any, name: str) -> Object:
    sympy = require("sympy", "test")
    if isinstance(expression, sympy.Poly):
        expression = expression.as_expr()
    matrix = sympy.Matrix(expression if getattr(expression, "is_Matrix", False) else [expression])
    symbols = sorted(matrix.free_symbols, key=str)
    if len(symbols) > 1:
        raise ValueError(f"{name} has more than one symbol: {', '.join(map(str, symbols))}")
    x = symbols[0] if symbols else sympy.Dummy()

    def coefficients(part: Any) -> Poly:
        if not part.is_polynomial(x):
            raise ValueError(f"{name} is not a rational function of {x}: it has {part}")
        polynomial = sympy.Poly(part, x)
        check_degree(max(polynomial.degree(), 0))
        return read_numbers([complex(c) for c in polynomial.all_coeffs()[::-1]], name).ravel()

    pairs = [entry.as_numer_denom() for entry in matrix]
    G = Rational(*(gather([coefficients(p[k]) for p in pairs], matrix.shape) for k in (0, 1)))
    variable = _variable(str(x))
    return Polynomial(G.num / G.den, variable) if len(G.den) == 1 else EntryFraction(G, variable)


def control_model(x: Object) -> Any:
    """A ``control.StateSpace`` for an ``ss``, and a ``control.TransferFunction`` for the rest."""
    control = require("control", "control")
    model = x if isinstance(x, Model) else convert(x, TransferFunction)
    if 0 in x.shape:
        raise ValueError("python-control needs at least one input and one output")
    period = True if model.Ts == UNSPECIFIED else model.Ts
    data = explicit_system(model)[:4] if isinstance(model, StateSpace) else model.rational()
    if any(map(np.iscomplexobj, data)):
        raise ValueError("python-control takes real coefficients only")
    if isinstance(model, StateSpace):
        return control.ss(*data, period)
    num, den = (cell_of(x.shape, lambda i, j, P=P: trim(P[:, i, j])[::-1].copy()) for P in data)
    return control.tf(num.tolist(), den.tolist(), period)


def sympy_expression(x: Object, symbol: Any = None) -> Any:
    """A SymPy expression for a scalar, or a ``Matrix``. Whole coefficients become integers."""
    sympy = require("sympy", "test")
    name = x.var.removesuffix("^-1")
    if not isinstance(symbol, str | sympy.Expr | None):
        raise TypeError(f"the variable must be a name or a symbol, not a {type(symbol).__name__}")
    v = symbol if isinstance(symbol, sympy.Expr) else sympy.Symbol(symbol or name)
    v = v if name == x.var else 1 / v

    def number(c: float) -> Any:
        return sympy.Integer(int(c)) if c.is_integer() and abs(c) < 2**53 else sympy.Float(c)

    def entry(p: Poly) -> Any:
        terms = enumerate(map(complex, p))
        return sympy.Add(*((number(c.real) + sympy.I * number(c.imag)) * v**k for k, c in terms))

    num, den = x.rational()
    entries = [entry(num[:, i, j]) / entry(den[:, i, j]) for i, j in np.ndindex(x.shape)]
    return entries[0] if x.shape == (1, 1) else sympy.Matrix(*x.shape, entries)


def numpy_polynomial(x: Object) -> Any:
    """A ``numpy.polynomial.Polynomial`` for a scalar, and else an object array of them."""
    P = as_polynomial(x, "P")
    symbol = "zi" if P.var == "z^-1" else P.var
    entries = cell_of(
        P.shape, lambda i, j: np.polynomial.Polynomial(trim(P.data[:, i, j]), symbol=symbol)
    )
    return entries[0, 0] if P.shape == (1, 1) else entries
