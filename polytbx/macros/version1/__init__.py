"""The basic commands of the toolbox's version 1, on packed matrices."""

from polytbx.macros.version1.arithmetic import cjg, padd, pmul, pscl, psub, ptransp, pval, pzero
from polytbx.macros.version1.packing import pdp, pinfo, ppck, psel, punpck

__all__ = ["ppck", "punpck", "pinfo", "pdp", "psel"]
__all__ += ["padd", "psub", "pmul", "pscl", "ptransp", "cjg", "pval", "pzero"]
