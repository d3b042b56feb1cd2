"""The classes and their variables, and the commands that build and read models."""

from polytbx.macros.models.data import (
    abcd,
    abcde,
    dssdata,
    evalfr,
    minreal,
    order,
    ssdata,
    tfdata,
    zpkdata,
)
from polytbx.macros.models.export import pdisp, pol2tex, sym, to_control, to_numpy
from polytbx.macros.models.fractions import ldf, mdf, rdf, sdf
from polytbx.macros.models.polynomials import d, lop, new2old, old2new, p, pol, q, s, tsp, v, z, zi
from polytbx.macros.models.properties import den, num, period, pprop, props, symbol, userdata
from polytbx.macros.models.settings import (
    checkpb,
    gensym,
    gprop,
    gprops,
    pformat,
    pinit,
    pver,
    pversion,
    tolerance,
    verbose,
)
from polytbx.macros.models.systems import dss, ss, tf, zpk

__all__ = [
    "pol", "lop", "tsp", "ldf", "rdf", "mdf", "sdf", "tf", "zpk", "ss", "dss",
    "s", "p", "z", "q", "d", "zi", "v", "old2new", "new2old",
    "props", "pprop", "symbol", "period", "userdata", "num", "den",
    "abcd", "abcde", "dssdata", "ssdata", "tfdata", "zpkdata", "evalfr", "order", "minreal",
    "pdisp", "pol2tex", "sym", "to_control", "to_numpy",
    "pinit", "gprops", "gprop", "gensym", "pformat", "tolerance", "verbose",
    "pver", "pversion", "checkpb",
]  # fmt: skip
