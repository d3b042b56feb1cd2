"""Rational matrices entry by entry and as fractions (Hušek, Šebek and Štecha)."""

from polytbx.macros.rational.entries import radd, rfeedback, rinv, rmul, rred, rsens, rsub
from polytbx.macros.rational.fractions import raddint, rinter, rmfd, rmulint
from polytbx.macros.rational.triplets import pinterp, ratinterp

__all__ = ["rinter", "raddint", "rmulint", "rmfd", "pinterp", "ratinterp"]
__all__ += ["radd", "rsub", "rmul", "rred", "rinv", "rfeedback", "rsens"]
