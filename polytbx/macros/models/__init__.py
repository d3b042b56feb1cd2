"""The classes and their variables, and the commands that build and read models."""

from polytbx.macros.models.polynomials import d, lop, new2old, old2new, p, pol, q, s, tsp, v, z, zi

__all__ = ["pol", "lop", "tsp", "s", "p", "z", "q", "d", "zi", "v", "old2new", "new2old"]
