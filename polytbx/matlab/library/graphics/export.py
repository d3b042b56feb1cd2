"""Figures written to files by a script."""

import re
from pathlib import Path
from typing import Any

from polytbx.macros.convention import whole_number
from polytbx.matlab.library.figures import save_figure
from polytbx.matlab.library.graphics.handles import figure_of, lacking
from polytbx.matlab.library.graphics.windows import current_figure
from polytbx.matlab.library.values import builtin, pairs, text

__all__ = ["saveas", "exportgraphics", "print"]


def _export(window: Any, name: Any, kind: str = "", **options: Any) -> None:
    path = Path(text(name, "the file name"))
    kind = {"epsc": "eps", "epsc2": "eps", "eps2": "eps", "psc": "ps", "jpeg": "jpg"}.get(
        kind, kind
    )
    if not path.suffix:
        path = path.with_suffix(f".{kind or 'fig'}")
    if path.suffix[1:].lower() in window.canvas.get_supported_filetypes():
        save_figure(window, path, **options)
    else:
        lacking(f"saving a figure as {path.suffix}")


@builtin
def saveas(handle: Any, name: Any, kind: Any = "", *, nargout: int = 0) -> Any:
    """``saveas(h,name[,format])``: write a figure as PNG, PDF, EPS, SVG or JPEG."""
    _export(figure_of(handle), name, text(kind))


@builtin
def exportgraphics(handle: Any, name: Any, *options: Any, nargout: int = 0) -> Any:
    """``exportgraphics(h,name[,'Resolution',dpi])``: write a figure, cropped, to a file."""
    dpi = {key.lower(): value for key, value in pairs(options)}.get("resolution", 150)
    _export(figure_of(handle), name, dpi=min(whole_number(dpi, "dpi"), 1200), bbox_inches="tight")


@builtin
def print(*arguments: Any, nargout: int = 0) -> Any:
    """``print([h,]name,'-dpng'[,'-r300'])``: write a figure to a file."""
    words = [word for word in arguments if isinstance(word, str)]
    windows = [figure_of(h) for h in arguments if not isinstance(h, str)]
    flags = dict(re.findall(r"(?m)^-([dr])(\w+)$", "\n".join(words)))
    if not (names := [word for word in words if not word.startswith("-")]):
        return lacking("printing on paper")
    dpi = min(int(flags["r"]), 1200) if flags.get("r", "").isdigit() else 0
    return _export([*windows, current_figure()][0], names[0], flags.get("d", ""), dpi=dpi or None)
