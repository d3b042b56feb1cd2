"""Making packed matrices, and looking into them."""

from typing import Any

import numpy as np

from polytbx.core.polynomial.layout import block_row, degree, from_block_row
from polytbx.core.tolerance import check_degree
from polytbx.core.types import Array
from polytbx.formats.operands import read_object, read_polynomials
from polytbx.formats.packed import as_constant, as_matrix, is_packed, pack
from polytbx.macros.convention import macro, real_number, whole_number


@macro("unconfirmed", differs="Leading blocks that are zero are dropped.")
def ppck(A: Any, d: Any = 0, *, nargout: int = 1) -> Any:
    """``P = ppck(A, d)``: pack ``A = [P0 P1 … Pd]``.

    >>> ppck([1, 2], 1)
    array([[ 1.,  2.,  1.],
           [ 0.,  0., nan]])
    """
    if is_packed(as_matrix(A, "A")):
        raise ValueError("A is packed already")
    A = as_constant(A, "A")
    d = 0 if real_number(d, "d") == -np.inf and not A.any() else whole_number(d, "d")
    check_degree(d)
    if d < 0 or A.shape[1] % (d + 1):
        raise ValueError(
            f"d = {d} does not fit A: {A.shape[1]} columns make no {d + 1} equal blocks"
        )
    return pack(from_block_row(A, d + 1))


@macro("unconfirmed")
def punpck(P: Any, *, nargout: int = 1) -> Any:
    """``[A, d] = punpck(P)``: the block row ``[P0 P1 … Pd]``, as `ppck` takes it.

    >>> punpck(ppck([1, 2], 1), nargout=2)
    (array([[1., 2.]]), 1)
    """
    _, [P] = read_polynomials(P=P)
    return block_row(P), len(P) - 1


@macro("unconfirmed")
def pinfo(P: Any, *, nargout: int = 4) -> Any:
    """``[type, m, n, d] = pinfo(P)``: ``'poly'``, ``'cons'`` or ``'empt'``, the size, the degree.

    A matrix is ``'cons'`` if it is plain, with no border. The degree of zero is −Inf.

    >>> pinfo(ppck([1, 2, 3, 4], 1))
    ('poly', 1, 2, 1)
    """
    form, [P] = read_polynomials(P=P)
    kind = "empt" if not P.size else "poly" if form.packed or form.objects else "cons"
    return kind, *P.shape[1:], degree(P) if P.any() else -np.inf


@macro("unconfirmed")
def pdp(P: Any, *, nargout: int = 0) -> None:
    """``pdp(P)``: display P as polynomials, in the style that `pformat` has set.

    >>> pdp(ppck([1, 2], 1))
    1 + 2s
    """
    print(read_object(P, "P"))


@macro("unconfirmed")
def psel(P: Any, rows: Any, columns: Any = ":", *, nargout: int = 1) -> Any:
    """``psel(P, rows, columns)``: a submatrix. The indices start at 1, and ``':'`` takes all.

    >>> punpck(psel(ppck([1, 2, 3, 4], 1), 1, 2))
    array([[2., 4.]])
    """
    form, [P] = read_polynomials(P=P)
    rows, columns = _positions(rows, P.shape[1], "rows"), _positions(columns, P.shape[2], "columns")
    return form.polynomial(P[:, rows][:, :, columns])


def _positions(index: Any, extent: int, name: str) -> Array:
    if isinstance(index, str | slice) and index in (":", slice(None)):
        return np.arange(extent)
    if np.asarray(index).dtype == bool:
        index = np.flatnonzero(index) + 1
    numbers = as_constant(index, name).ravel("F")
    if (wrong := numbers[~np.isin(numbers, np.arange(1, extent + 1))]).size:
        raise ValueError(f"{name} must be whole numbers from 1 to {extent}, not {wrong[0]:g}")
    return np.asarray(numbers.real.astype(int) - 1)
