"""The figures of a run: windows on a desktop, PNG files on request, and otherwise nothing."""

import os
import sys
from pathlib import Path

from polytbx.formats.atomic import atomic_write


def finish_figures(directory: str | os.PathLike[str] | None = None) -> list[Path]:
    """End a run: save the open figures as ``figure1.png``… in `directory`, or else show them.

    Only a desktop's windows are waited for. Returns the files written.
    """
    if (pyplot := sys.modules.get("matplotlib.pyplot")) is None:
        return []
    written = []
    for number in pyplot.get_fignums():
        figure = pyplot.figure(number)
        if directory is not None:
            Path(directory).mkdir(parents=True, exist_ok=True)
            written.append(Path(directory, f"figure{number}.png"))
            with atomic_write(written[-1]) as stream:
                figure.savefig(stream, format="png")
        elif figure.canvas.required_interactive_framework:
            pyplot.show(block=True)
            break
    pyplot.close("all")
    return written
