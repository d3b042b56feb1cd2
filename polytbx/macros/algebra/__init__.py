"""The algebra of polynomial matrices, and their inverses (Lin, Yang and Hsieh)."""

from polytbx.macros.algebra.divisors import gld, grd, ldiv, llm, lrm, pgcd, plcm, rdiv
from polytbx.macros.algebra.forms import colred, echelon, hermite, pdg, rowred, smith, tri
from polytbx.macros.algebra.fractions import lmf2rat, lmf2rmf, rat2lmf, rat2rmf, rmf2lmf, rmf2rat
from polytbx.macros.algebra.invariants import (
    adj,
    complete,
    isprime,
    isunimod,
    minbasis,
    pdet,
    pnull,
    prank,
    proots,
)
from polytbx.macros.algebra.inverse import invratm
from polytbx.macros.algebra.realizations import (
    dss2lmf,
    dss2rmf,
    dss2ss,
    lmf2dss,
    lmf2ss,
    rmf2dss,
    rmf2ss,
    ss2dss,
    ss2lmf,
    ss2rmf,
)

__all__ = ["invratm", "pdet", "adj", "prank", "proots", "pnull", "minbasis"]
__all__ += ["isunimod", "isprime", "complete"]
__all__ += ["ldiv", "rdiv", "gld", "grd", "llm", "lrm", "pgcd", "plcm"]
__all__ += ["colred", "rowred", "tri", "hermite", "echelon", "smith", "pdg"]
__all__ += ["lmf2rmf", "rmf2lmf", "lmf2rat", "rmf2rat", "rat2lmf", "rat2rmf"]
__all__ += ["lmf2ss", "rmf2ss", "ss2lmf", "ss2rmf", "lmf2dss", "rmf2dss", "dss2lmf", "dss2rmf"]
__all__ += ["dss2ss", "ss2dss"]
