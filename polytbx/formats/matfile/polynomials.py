"""The toolbox's stored classes: ``pol``, ``tsp`` and the fractions.

The fields of ``pol`` and ``rdf`` are those of real files. The others follow them, and the names of
the properties in the toolbox's manual.
"""

from typing import Any

import numpy as np

from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array, Poly
from polytbx.formats.matfile.limits import Budget
from polytbx.formats.matfile.values import finite, scalar
from polytbx.objects.containers import UnknownObject
from polytbx.objects.mixing import Object
from polytbx.objects.polynomial import Polynomial, TwoSided
from polytbx.objects.struct import Struct
from polytbx.objects.variable import Variable, variable_named

_VERSION = 3.0


CLASSES = ("pol", "tsp")


def read(kind: str, fields: Struct, budget: Budget) -> Object:
    """Our object for a stored one, in whose fields each ``pol`` is ours already."""
    return _read_pol(fields, budget) if kind == "pol" else _read_tsp(fields)


def _read_pol(fields: Struct, budget: Budget) -> Polynomial:
    """A ``pol`` of version 2, which has no period, or of version 3."""
    return Polynomial(_coefficients(fields, budget), _variable(fields), user=_user(fields))


def _read_tsp(fields: Struct) -> TwoSided:
    """A ``tsp``: z to the power ``o`` times the ``pol`` ``p``."""
    P = _polynomial(fields, "p")
    offset = scalar(fields["o"], "o") if P.data.any() else 0
    if offset % 1:
        raise ValueError(f"its offset {offset:g} is not a whole number")
    check_degree(abs(int(offset)))
    variable = _variable(Struct({"h": P.h} | vars(fields), v="z"))
    return TwoSided(Laurent(P.data, int(offset)), variable, user=_user(fields))


def stored(x: Object) -> UnknownObject:
    """x as the toolbox's object."""
    if isinstance(x, Polynomial):
        symbol = "" if x.is_constant and x.variable == Variable() else x.var
        coefficients = x.coef[:, :, : len(x.data) * x.data.any()]
        own = Struct(d=x.deg, s=x.size, c=coefficients, v=symbol)
    else:
        assert isinstance(x, TwoSided)
        own = Struct(d=x.deg, t=x.tdeg, s=x.size, p=x.pol, o=x.offset, r=x.range)
    return UnknownObject(x.kind, Struct(vars(own), h=x.h, u=x.u, version=_VERSION))


def _coefficients(fields: Struct, budget: Budget) -> Poly:
    """``c`` has a page for each power. A zero matrix may have none, and then only ``s`` tells."""
    pages: Array = np.atleast_3d(finite(fields["c"], "c"))
    size = tuple(finite(fields["s"], "s").ravel().tolist())
    if not pages.size and len(size) == 2 and all(n >= 0 and not n % 1 for n in size):
        budget.charge(8 * int(size[0]) * int(size[1]))
        return np.zeros((1, *map(int, size)))
    if pages.ndim != 3 or pages.shape[:2] != size:
        raise ValueError("its coefficients do not have the size that it states")
    check_degree(pages.shape[2] - 1)
    return np.moveaxis(pages, -1, 0)


def _variable(fields: Struct) -> Variable:
    """A constant has no symbol, and a period that is absent, empty, NaN or 0 is the default."""
    symbol = fields["v"] if isinstance(fields["v"], str) or fields["v"].size else ""
    if not isinstance(symbol, str):
        raise ValueError("its variable is not text")
    variable = variable_named(symbol or "s")
    period = vars(fields).get("h", 0.0)
    if not variable.discrete or not np.nan_to_num(period).any():
        return variable
    return variable_named(symbol, scalar(period, "h"))


def _polynomial(fields: Struct, name: str) -> Polynomial:
    if not isinstance(P := fields[name], Polynomial):
        raise ValueError(f"its field {name} is not a pol")
    return P


def _user(fields: Struct) -> Any:
    user = vars(fields).get("u")
    return None if isinstance(user, np.ndarray) and user.shape == (0, 0) else user
