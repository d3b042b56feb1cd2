"""Polynomial equations, spectral factors and the designs built on them."""

from polytbx.macros.equations.designs import debe, gare, h2norm, hinfnorm, plqg, pplace, splqg, stab
from polytbx.macros.equations.linear import axb, axbc, axby0, axbyc, axybc, xab, xayb0, xaybc
from polytbx.macros.equations.symmetric import axxab, axyab, hqr, spcof, spf, xaaxb

__all__ = ["axbyc", "xaybc", "axb", "xab", "axbc", "axybc", "axby0", "xayb0"]
__all__ += ["axxab", "xaaxb", "axyab", "spf", "spcof", "hqr", "gare"]
__all__ += ["pplace", "stab", "debe", "plqg", "splqg", "h2norm", "hinfnorm"]
