"""The toolbox's stored classes: ``pol``, ``tsp`` and the fractions.

The fields of ``pol`` and ``rdf`` are those of real files. The others follow them, and the names of
the properties in the toolbox's manual.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from polytbx.core.polynomial.two_sided import Laurent
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array, Poly
from polytbx.formats.matfile.limits import Budget
from polytbx.formats.matfile.values import finite, has, inherited, scalar
from polytbx.objects.containers import UnknownObject
from polytbx.objects.conversion import fraction
from polytbx.objects.fraction import (
    EntryFraction,
    Flags,
    Fraction,
    LeftFraction,
    RightFraction,
    ScalarFraction,
)
from polytbx.objects.mixing import Object
from polytbx.objects.polynomial import Polynomial, TwoSided
from polytbx.objects.struct import Struct
from polytbx.objects.variable import Variable, variable_named

_VERSION = 3.0


_FRACTIONS: dict[str, type[Fraction]] = {
    kind.kind: kind for kind in (LeftFraction, RightFraction, EntryFraction, ScalarFraction)
}

CLASSES = ("pol", "tsp", *_FRACTIONS)


def read(x: UnknownObject, budget: Budget) -> Object:
    """Our object for a stored one, in whose fields each ``pol`` is ours already."""
    assert isinstance(x.fields, Struct)
    if x.classname in _FRACTIONS:
        return _read_fraction(_FRACTIONS[x.classname], x.fields)
    return _read_pol(x.fields, budget) if x.classname == "pol" else _read_tsp(x.fields)


def stored(x: Object) -> UnknownObject:
    """x as the toolbox's object."""
    symbol = "" if x.is_constant and x.variable == Variable() else x.var
    if isinstance(x, Fraction):
        parent = Struct(num=x.num, den=x.den, s=x.size, v=symbol, h=x.h, u=x.u)
        parent = Struct(vars(parent), **x.flags._asdict(), version=_VERSION)
        return UnknownObject(x.kind, Struct(title=x.kind, frac=UnknownObject("frac", parent)))
    if isinstance(x, Polynomial):
        own = Struct(d=x.deg, s=x.size, c=x.coef if x.data.any() else x.coef[..., :0], v=symbol)
    else:
        assert isinstance(x, TwoSided)
        own = Struct(d=x.deg, t=x.tdeg, s=x.size, p=x.pol, o=x.offset, r=x.range)
    return UnknownObject(x.kind, Struct(vars(own), h=x.h, u=x.u, version=_VERSION))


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


def _read_fraction(kind: type[Fraction], fields: Struct) -> Object:
    """All four keep their data in the parent object ``frac``."""
    parent = inherited(fields, "frac")
    F = fraction(kind, _polynomial(parent, "num"), _polynomial(parent, "den"))
    flags = {name: parent[name] for name in ("c", "r", "p") if has(parent, name)}
    flags |= {name: scalar(parent[name], name) for name in ("tc", "tp") if has(parent, name)}
    return replace(F, flags=Flags(**flags), user=_user(parent))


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
    symbol = fields["v"] if has(fields, "v") else ""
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
    return fields["u"] if has(fields, "u") else None
