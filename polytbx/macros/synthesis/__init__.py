"""Rational equations, minimal covers and coprime factors (Varga)."""

from polytbx.macros.synthesis.covers import glmcover1, glmcover2, grmcover1, grmcover2, smcover2
from polytbx.macros.synthesis.equations import (
    ginv,
    glintinv,
    glmatch,
    glnull,
    glsol,
    grintinv,
    grmatch,
    grnull,
    grsol,
)
from polytbx.macros.synthesis.factors import glcf, grcf, gsfstab
from polytbx.macros.synthesis.inner import giofac, glcfid, gnugap, goifac, grcfid

__all__ = [
    "grsol", "glsol", "grnull", "glnull", "ginv", "grintinv", "glintinv", "grmatch", "glmatch",
    "smcover2", "grmcover1", "grmcover2", "glmcover1", "glmcover2", "grcf", "glcf", "gsfstab",
    "giofac", "goifac", "grcfid", "glcfid", "gnugap",
]  # fmt: skip
