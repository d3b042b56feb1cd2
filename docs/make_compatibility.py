"""Write the manual's compatibility table from the code: ``python docs/make_compatibility.py``."""

from pathlib import Path

from polytbx import macros
from polytbx.macros import overloads
from polytbx.macros.convention import Provenance
from polytbx.macros.missing import MISSING
from polytbx.matlab.names import commands

PAGE = Path(__file__).with_name("compatibility.md")

INTRODUCTION = """\
# Compatibility

polytbx has never been run beside the Polynomial Toolbox. A command here does what the documentation
of its call form says, and the table lists the differences that we know of.

| Call form | Where it comes from |
|---|---|
| paper | One of the papers that polytbx reproduces |
| toolbox | The command help and the manual of the Polynomial Toolbox 3.0 |
| descriptor tools | The documentation of Varga's Descriptor System Tools |
| MATLAB | Base MATLAB or its Control System Toolbox |
| unconfirmed | Version 1 of the toolbox, for which we have found no documentation |
| ours | polytbx, in the style of the others |

These hold for every command:

- The operators zero a coefficient below 1e-13 of the terms that were summed to make it. The
  toolbox's global tolerance is 1e-8; `tolerance(t)` changes ours.
- A result that is not unique, such as a unimodular transformation, may differ from the toolbox's.
- A command marked "on objects" has base MATLAB's meaning on plain arrays, packed ones included.
- A command that is not implemented says so when a script, or `polytbx.name(…)`, calls it.

The [commands of base MATLAB](library.md) that take objects just as they take arrays or models
(`horzcat`, `transpose`, `length`, `isempty`, `step`…) are not listed.

`python docs/make_compatibility.py` writes this page from the code, and a test compares the two.

| Command | Implemented | Call form | Known difference, or why not |
|---|---|---|---|
"""


def rows() -> dict[str, tuple[str, str, str]]:
    """For each command: whether it is implemented, its source and its difference."""
    table = {name: ("no", "", f"{why[0].upper()}{why[1:]}.") for name, why in MISSING.items()}
    for name, command in commands().items():
        if name in overloads.__all__:
            table[name] = ("on objects", *getattr(overloads, name).provenance)
        elif name in macros.__all__:
            table[name] = ("yes", *provenance(getattr(macros, name)))
        elif (found := getattr(command.value, "provenance", None)) and found.source != "MATLAB":
            table[name] = ("yes", *found)
    return table


def provenance(command: object) -> Provenance:
    """That of a macro; the variables, such as ``s``, are the toolbox's."""
    return getattr(command, "provenance", Provenance("toolbox", ""))


def page() -> str:
    """The whole page."""
    table = rows()
    lines = (
        " | ".join([f"| `{name}`", *(cell.replace("|", r"\|") for cell in table[name])]) + " |\n"
        for name in sorted(table, key=lambda name: (table[name][0] == "no", name.lower()))
    )
    return INTRODUCTION + "".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
