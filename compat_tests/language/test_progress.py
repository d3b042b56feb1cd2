"""Long work shows where it is, on a terminal only, and leaves no trace."""

import io
import sys

from polytbx.cli import main
from polytbx.matlab import progress

SCRIPT = """\
fprintf('begun ');
t = cputime; while cputime - t < 0.2, end
disp('now');
t = cputime; while cputime - t < 0.2, end
disp('ok')
"""


class Terminal(io.StringIO):
    def isatty(self):
        return True


def printed(stream, tmp_path, monkeypatch):
    (tmp_path / "slow.m").write_text(SCRIPT)
    monkeypatch.setattr(progress, "QUIET", 0.02)
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, stream)
    assert main(["run", str(tmp_path / "slow.m")]) == 0
    return stream.getvalue()


def on_screen(line):
    shown = ""
    for part in line.split("\r"):
        shown = part + shown[len(part) :]
    return shown.rstrip()


def test_a_terminal_shows_the_running_line(tmp_path, monkeypatch):
    text = printed(Terminal(), tmp_path, monkeypatch)
    assert "slow.m:4: working, " in text
    assert "slow.m:2:" not in text  # it would overwrite the unfinished line
    assert [on_screen(line) for line in text.split("\n")] == ["begun now", "ok", ""]


def test_a_file_gets_only_the_output(tmp_path, monkeypatch):
    assert printed(io.StringIO(), tmp_path, monkeypatch) == "begun now\nok\n"
