"""Errors that point into a script."""

from dataclasses import dataclass, field

_WIDTH = 120


@dataclass(eq=False)
class SourceError(Exception):
    """What is wrong with a script, and where. Lines and columns count from 1; 0 is unknown."""

    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    text: str = ""
    callers: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {self.message}" if place else self.message

    def report(self) -> str:
        """The message, the text of the line, and a mark under the column."""
        skipped = max(self.column - _WIDTH + 20, 0)
        shown = "".join(c if c.isprintable() else " " for c in self.text[skipped:][:_WIDTH])
        indent = len(shown) - len(shown.lstrip())
        lines = [str(self), f"    {shown.strip()}"] if shown.strip() else [str(self)]
        if shown.strip() and self.column:
            lines.append("    " + " " * (self.column - 1 - skipped - indent) + "^")
        return "\n".join([*lines, *(f"  called from {place}" for place in self.callers[:10])])


class UnreadableError(SourceError):
    """The file is no text, or too large."""


class IncompleteError(SourceError):
    """The text ends inside a block or a bracket, so that a prompt can ask for more."""
