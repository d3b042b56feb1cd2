"""Polynomial equations, spectral factors and the designs built on them."""

from polytbx.macros.equations.linear import axb, axbc, axby0, axbyc, axybc, xab, xayb0, xaybc

__all__ = ["axbyc", "xaybc", "axb", "xab", "axbc", "axybc", "axby0", "xayb0"]
