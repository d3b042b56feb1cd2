"""The figures of a run: windows on a desktop, PNG files on request, and otherwise nothing."""

import atexit
import functools
import os
import sys
import warnings
from pathlib import Path
from typing import Any

from polytbx.formats.atomic import atomic_write
from polytbx.formats.extras import require


@functools.cache
def pyplot() -> Any:
    """matplotlib's pyplot. A ported script that ends with windows open waits for them."""
    module = require("matplotlib.pyplot", "control")
    if not hasattr(sys, "ps1"):
        atexit.register(finish_figures)
    return module


def open_figures() -> list[Any]:
    """matplotlib's figures, by number, without importing it or changing the current one."""
    if (helpers := sys.modules.get("matplotlib._pylab_helpers")) is None:
        return []
    return [manager.canvas.figure for _, manager in sorted(helpers.Gcf.figs.items())]


def _windows() -> list[Any]:
    return [figure for figure in open_figures() if figure.canvas.required_interactive_framework]


def refresh_windows(seconds: float = 1e-3) -> bool:
    """Show the figures and keep them alive for a time. False, at once, if there is no window."""
    for figure in (windows := _windows()):
        figure.canvas.draw_idle()
    if windows:
        pyplot().pause(seconds)
    return bool(windows)


def save_figure(figure: Any, path: Path, **options: Any) -> None:
    """Write a figure in the format that the suffix of `path` names."""
    with atomic_write(path) as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # crowded layouts and missing glyphs
        figure.savefig(stream, format=path.suffix[1:], **options)


def finish_figures(directory: str | os.PathLike[str] | None = None) -> list[Path]:
    """End a run: save the open figures as ``figure1.png``… in `directory`, or else show them.

    Only a desktop's windows are waited for. Returns the files written.
    """
    written = []
    if directory is not None:
        for figure in open_figures():
            Path(directory).mkdir(parents=True, exist_ok=True)
            written.append(Path(directory, f"figure{figure.number}.png"))
            save_figure(figure, written[-1])
    elif _windows():
        pyplot().show(block=True)
    if open_figures():
        pyplot().close("all")
    return written
