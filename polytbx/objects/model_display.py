"""MATLAB's display of ``tf``, ``zpk`` and ``ss``."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from polytbx.core.rational.factored import Factored
from polytbx.core.sizes import size_text
from polytbx.core.types import Array
from polytbx.objects import notation
from polytbx.objects.labels import DELAYS
from polytbx.objects.notation import Cells, Notation
from polytbx.objects.numbers import LINE_WIDTH
from polytbx.objects.variable import Variable


def _coefficient(x: float) -> str:
    return str(int(x)) if x < 1e6 and float(x).is_integer() else f"{x:.4g}".replace("e+", "e")


SPELLING = Notation(_coefficient, notation.caret, " ")


def factored_texts(f: Factored, symbol: str, spelling: Notation) -> tuple[str, str]:
    """The numerator and the denominator, as products of real factors where there are such."""
    if not f.gain:
        return "0", "1"
    tight = spelling._replace(times="")
    zeros, poles = (
        notation.factors_text(np.array(roots), symbol, tight, real=f.is_real)
        for roots in (f.zeros, f.poles)
    )
    gain = notation.number_text(f.gain, spelling)
    if zeros and gain in ("1", "-1"):
        return " ".join([gain[:-1], *zeros]).strip(), " ".join(poles) or "1"
    return " ".join([gain, *zeros]), " ".join(poles) or "1"


def entry_text(num: str, den: str, delay: float, variable: Variable) -> str:
    """One entry, with its delay as a factor in front."""
    text = notation.quotient(num, den)
    if not delay or num == "0":
        return text
    v = variable.symbol
    factor = f"{v}^(-{delay:g})" if variable.discrete else f"exp(-{delay:.3g}*{v})"
    return notation.beside(f"{factor} *", f"({text})" if den == "1" else text, gap=1)


def entry_latex(num: str, den: str, delay: float, variable: Variable) -> str:
    """The same in LaTeX."""
    text = notation.latex_quotient(num, den)
    if not delay:
        return text
    v = variable.symbol
    factor = f"{v}^{{-{delay:g}}}" if variable.discrete else f"e^{{-{delay:g} {v}}}"
    return rf"{factor} \left({text}\right)" if den == "1" else f"{factor} {text}"


def channels_text(cells: Cells, input_names: Iterable[str], output_names: Iterable[str]) -> str:
    """The entries, input after input."""
    inputs, outputs = list(input_names), list(output_names)
    if (len(inputs), len(outputs)) == (1, 1) and not (inputs[0] or outputs[0]):
        return textwrap.indent(cells[0][0], "  ")
    sections = []
    for j, name in enumerate(inputs):
        source = f' "{name}"' if name else f" {j + 1}" * (len(inputs) > 1)
        if len(outputs) == 1:
            target = f' "{outputs[0]}"' if outputs[0] else ""
            sections.append(f"From input{source} to output{target}:\n{cells[0][j]}")
            continue
        entries = (
            textwrap.indent(notation.beside(f"{label}:", row[j], gap=2), " ")
            for label, row in zip(names("", outputs, len(outputs)), cells, strict=True)
        )
        sections.append(f"From input{source} to output...\n" + "\n\n".join(entries))
    return textwrap.indent("\n\n".join(sections), "  ")


def names(letter: str, given: Iterable[str], count: int) -> list[str]:
    """The `given` names, and ``x1``, ``x2``, … for those that are missing."""
    known = [*given, *[""] * count]
    return [known[k] or f"{letter}{k + 1}" for k in range(count)]


def table(name: str, M: Array, rows: list[str], columns: list[str]) -> str:
    """A matrix of a state-space model, with named rows and columns; a wide one comes in parts."""
    if not M.size:
        return f"  {name} = \n     Empty matrix: {size_text(M)}"
    cells = [columns, *([_entry(x) for x in row] for row in M.tolist())]
    width, margin = max(len(cell) for row in cells for cell in row) + 2, max(map(len, rows))
    fit = max((LINE_WIDTH - 3 - margin) // width, 1)
    parts = (
        "\n".join(
            f"   {label:<{margin}}" + "".join(cell.rjust(width) for cell in row[k : k + fit])
            for label, row in zip(["", *rows], cells, strict=True)
        )
        for k in range(0, len(columns), fit)
    )
    return f"  {name} = \n" + "\n\n".join(parts)


def delay_lines(labels: Mapping[str, Any], unit: str) -> list[str]:
    """The delays of a state-space model."""
    kinds = "Input", "Output", "I/O", "Internal"
    return [
        f"  {kind} delays ({unit}): " + "  ".join(f"{x:.3g}" for x in labels[name].flat)
        for kind, name in zip(kinds, DELAYS, strict=True)
        if name in labels and labels[name].any()
    ]


def _entry(x: complex) -> str:
    return f"{x.real + 0.0:.3g}{x.imag:+.3g}i" if x.imag else f"{x.real + 0.0:.4g}"
