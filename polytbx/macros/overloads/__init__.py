"""What the names of base MATLAB mean for polynomials, fractions and models.

The library joins each with the base function of its name, which keeps the plain arrays.
"""

from polytbx.macros.overloads.arrangement import (
    blkdiag,
    diag,
    find,
    fliplr,
    flipud,
    kron,
    repmat,
    reshape,
    rot90,
    size,
    tril,
    triu,
)
from polytbx.macros.overloads.entrywise import (
    char,
    conj,
    conv,
    deconv,
    double,
    exp,
    imag,
    isequal,
    isfinite,
    isinf,
    isnan,
    isreal,
    prod,
    real,
    sum,
    trace,
)
from polytbx.macros.overloads.linear_algebra import (
    compan,
    det,
    eig,
    inv,
    lu,
    norm,
    null,
    pinv,
    polyder,
    polyval,
    polyvalm,
    rank,
    roots,
)

__all__ = [
    "size", "find", "reshape", "repmat", "flipud", "fliplr", "rot90", "diag", "tril", "triu",
    "blkdiag", "kron",
    "sum", "prod", "trace", "conv", "deconv", "conj", "real", "imag", "isreal", "isfinite", "isinf",
    "isnan", "isequal", "double", "char", "exp",
    "det", "inv", "pinv", "rank", "null", "roots", "eig", "norm", "lu", "compan", "polyval",
    "polyvalm", "polyder",
]  # fmt: skip
