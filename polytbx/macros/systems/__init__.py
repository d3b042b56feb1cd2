"""Reductions and structure of descriptor systems."""

from polytbx.macros.systems.realizations import dss2rat, gir, gminreal, gss2ss, rat2dss
from polytbx.macros.systems.structure import gklf, gnrank, gpole, gzero, pkstruct
from polytbx.macros.systems.transformations import gbilin, gsdec

__all__ = [
    "rat2dss", "dss2rat", "gir", "gminreal", "gss2ss",
    "gpole", "gzero", "gnrank", "gklf", "pkstruct",
    "gsdec", "gbilin",
]  # fmt: skip
