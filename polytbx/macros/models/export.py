"""Objects as text, as LaTeX and as the objects of other libraries."""

from pathlib import Path
from typing import Any

from polytbx.formats import bridges
from polytbx.formats.atomic import atomic_write
from polytbx.formats.operands import read_object
from polytbx.macros.convention import macro
from polytbx.objects.polynomial import Polynomial


@macro("toolbox")
def pdisp(P: Any, *, nargout: int = 0) -> str | None:
    """``[str =] pdisp(P)``: display P without its name, or return that text.

    Examples
    --------
    >>> pdisp([1 + s, s**2 / 3])
    1 + s     0.33s^2
    """
    text = str(read_object(P, "P"))
    if nargout:
        return text
    print(text)
    return None


@macro("toolbox", differs="The layout of the LaTeX source is ours.")
def pol2tex(*arguments: Any, nargout: int = 1) -> str:
    r"""``str = pol2tex(A1, …[, file])``: LaTeX for each matrix, also appended to ``file.tex``.

    Examples
    --------
    >>> print(pol2tex([1 + s, s**2]))
    $$ \left[\begin{array}{cc} 1 + s & s^{2} \end{array}\right] $$
    """
    named = bool(arguments) and isinstance(arguments[-1], str | Path)
    matrices = arguments[:-1] if named else arguments
    if not matrices:
        raise TypeError("a matrix is missing: expected A1, …, and perhaps a file")
    text = "\n".join(f"$$ {read_object(A, f'A{k}').latex()} $$" for k, A in enumerate(matrices, 1))
    if named:
        path = Path(f"{str(arguments[-1]).removesuffix('.tex')}.tex")
        earlier = path.read_bytes() if path.is_file() else b""
        with atomic_write(path) as stream:
            stream.write(earlier + f"{text}\n".encode())
    return text


@macro("toolbox", differs="The result is SymPy's, and scripts cannot compute with it.")
def sym(P: Any, var: Any = None, *, nargout: int = 1) -> Any:
    """``S = sym(P[, var])``: a SymPy expression, or a SymPy matrix. `pol` and `mdf` convert back.

    Examples
    --------
    >>> sym((1 + s) / (2 + s**2))
    (s + 1)/(s**2 + 2)
    """
    symbol = var.var if isinstance(var, Polynomial) else var
    return bridges.sympy_expression(read_object(P, "P"), symbol)


@macro("ours")
def to_control(sys: Any, *, nargout: int = 1) -> Any:
    """``to_control(sys)``: python-control's ``StateSpace`` for an `ss`, else ``TransferFunction``.

    `tf`, `ss` and every other command take python-control's objects as they are.

    Examples
    --------
    >>> to_control(1 / (s + 2)).poles()
    array([-2.+0.j])
    """
    return bridges.control_model(read_object(sys, "sys"))


@macro("ours")
def to_numpy(P: Any, *, nargout: int = 1) -> Any:
    """``to_numpy(P)``: a ``numpy.polynomial.Polynomial``, or for a matrix an array of them.

    Examples
    --------
    >>> to_numpy(2 + s).roots()
    array([-2.])
    """
    return bridges.numpy_polynomial(read_object(P, "P"))
