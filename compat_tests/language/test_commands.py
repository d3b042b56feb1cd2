"""The command line."""

import io
import subprocess
import sys
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

from compat_tests.language.support import FIXTURES, both_ways, run_ported, write
from polytbx import load, s
from polytbx.cli import main

HUSEK = FIXTURES / "husek"

pytestmark = pytest.mark.filterwarnings("ignore:raddint")


@pytest.fixture
def polytbx(capsys):
    """Runs a command, and gives its status, its output and its complaints."""
    return lambda *words: (main([*map(str, words)]), *capsys.readouterr())


def test_python_dash_m_replays_the_paper():
    command = [sys.executable, "-m", "polytbx", "replay", *sorted(HUSEK.glob("*.txt"))]
    done = subprocess.run(command, cwd=FIXTURES.parent, capture_output=True, text=True, check=True)
    assert done.stdout.count("2 of 2 results agree") == 2


@pytest.mark.parametrize("name", ["example1", "example2"])
def test_the_papers_scripts(name, polytbx):
    """They run, port, start from the .mat files' numbers, and print what replays."""
    found = both_ways(str(HUSEK / f"{name}.m"))
    for key, value in load(HUSEK / f"{name}.mat").items():
        assert_array_equal(found[key], value)
    assert "noqa" not in Path("ported/script.py").read_text()
    polytbx("check", HUSEK / f"{name}.m")
    inputs, command = (HUSEK / f"{name}.txt").read_text().partition("\n\nWL =")[0].split(">>")
    printed = polytbx("run", HUSEK / f"{name}.m")[1]
    assert "Columns 1 through 7" in printed
    Path("diary").write_text(f"{inputs}>>{command}\n{printed}")
    assert "2 of 2 results agree" in polytbx("replay", "diary")[1]


def test_display(polytbx):
    write(
        a="x = 1.5, 2;\nt = 'a'\nformat compact\nq.n = [1 2]; q.c = {}\n"
        "{1, 'b'}\n[~, k] = max(1:2), display(k)"
    )
    assert polytbx("run", "a.m")[1] == (
        "\nx =\n\n    1.5000\n\n\nt =\n\na\n\n"
        "q =\n    n: [1 2]\n    c: [0x0 cell]\nans =\n    [1]    'b'\n" + "k =\n     2\n" * 2
    )


def test_an_error_names_its_line_and_its_callers(polytbx):
    write(a="disp before\n\ny = f(1);", f="function y = f(x)\n  y = zeross(x);")
    assert polytbx("run", "a.m", "--save", "out.mat") == (
        1,
        "before\n",
        "f.m:2: there is no function or variable zeross; did you mean zeros?\n"
        "    y = zeross(x);\n  called from a.m:3\n",
    )
    assert not Path("out.mat").exists()
    assert "Traceback" in polytbx("run", "a.m", "--debug")[2]


def test_a_warning_names_its_line(polytbx):
    write(a="x = 1/0;\ny = inv(0);")
    assert polytbx("run", "a.m") == (
        0,
        "",
        "a.m:2: Warning: Matrix is singular to working precision.\n",
    )


def test_run_keeps_the_workspace_and_the_figures(polytbx):
    write(a="P = 1 + s; lambda = 2; f = @sin; plot(1:2); return\nlate = 1;")
    assert polytbx("run", "a.m", "--save", "out.mat", "--figures", "figures")[0] == 0
    assert load("out.mat") == {"P": 1 + s, "lambda": 2}
    assert Path("figures/figure1.png").exists()
    assert "lambda" in polytbx("show", "out.mat")[1]
    assert "1 + s" in polytbx("show", "out.mat", "P")[1]


@pytest.mark.parametrize("command", ["run", "port", "check", "replay", "show"])
def test_a_missing_file(command, polytbx):
    assert polytbx(command, "none.m") == (2, "", "polytbx: none.m: No such file or directory\n")


@pytest.mark.parametrize(
    "line", ["!touch made", "system('touch made')", "delete kept", "f = @unix;", "rmdir('kept')"]
)
@pytest.mark.parametrize("command", ["run", "port", "check"])
def test_shell_and_deleting_commands_are_refused_before_anything_runs(command, line, polytbx):
    write(a=f"save made\ntry\n{line}\nend")
    status, output, complaint = polytbx(command, "a.m")
    assert (status, "a.m:3: " in output + complaint, "refused" in output + complaint) == (1, 1, 1)
    assert [path.name for path in Path().iterdir()] == ["a.m"]


def test_port_does_not_overwrite(polytbx):
    write(a="save made\nx = 1;")
    Path("a.py").write_text("mine")
    status, _, complaint = polytbx("port", "a.m")
    assert (status, "--force" in complaint, Path("a.py").read_text()) == (2, True, "mine")
    assert polytbx("port", "a.m", "-o", "a.m", "--force")[0] == 2
    assert polytbx("port", "a.m", "--force")[0] == 0
    assert polytbx("port", "a.m", "-o", "-")[1] == Path("a.py").read_text()
    assert sorted(path.name for path in Path().iterdir()) == ["a.m", "a.py"]


def test_a_folder(polytbx):
    Path("work/more").mkdir(parents=True)
    write(
        **{
            "work/main": "gain = 2; part\nr = twice(y);",
            "work/part": "y = gain + 1;",
            "work/twice": "function y = twice(x)\ny = 2*x;",
            "work/model": "x = 1;\nsim('m')\nsyms t",
            "work/user": "model",
            "work/more/broken": "x = (",
        }
    )
    status, output, _ = polytbx("check", "work")
    assert status == 1
    assert [line.split(" ")[0] for line in output.splitlines()[:3]] == [
        "work/model.m:2:", "work/model.m:3:", "work/more/broken.m:1:5:",
    ]  # fmt: skip
    assert "3 of 6 files supported in full" in output
    assert "sim (1)" in output
    status, output, complaint = polytbx("port", "work", "-o", "out")
    assert (status, output.count("/3] "), "not ported: work/model.m" in complaint) == (1, 3, True)
    assert run_ported("out/main.py")["r"] == 6
    assert polytbx("port", "work/model.m", "--allow-missing")[0] == 0


def test_check_tells_calls_from_what_an_absent_file_may_hold(polytbx):
    write(a="load absent\ny = gain * table1(2);\nsim('m')\n[a, b] = design(y);\nz = fit(y, 'ls');")
    lines = polytbx("check", "a.m")[1].splitlines()
    assert [line.split()[0] for line in lines[:-1]] == ["a.m:3:", "a.m:4:", "a.m:5:"]


def test_the_prompt(polytbx, monkeypatch):
    typed = (
        "a = [1 2];\nb = a; b(1) = 5;\nfor k = 1:2\na(k) = 2*a(k);\nend\nrintr(1)\nx = )\n"
        "s = 3; clear s\nglobal g\ng = 7;\nformat compact\n[a b g]\nans(1) + s\n"
        "help rinter\nquit\na"
    )
    monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
    status, output, complaint = polytbx()
    assert status == 0
    assert "ans =\n     2     4     5     2     7\n>> ans =\n2 + s\n" in output
    assert "= rinter(N" in output
    assert "did you mean rinter?" in complaint
    assert "closes nothing" in complaint


DIARY = """\
A =
   1.0e+03 *
    1.5000         0
    0.0005    2.0000
>> x = A(1,1) / 7000; z = [x 1i]

z =
   0.2143 + 0.0000i   0.0000 + 1.0000i

>> for k = 1:2
k
end
k =
     1
k =
     2
>> P = [1+s, s^2/3]
P =
     1 + s     0.33s^2
>> cat(3, 1, 2)
ans(:,:,1) =
     1
ans(:,:,2) =
     2
>> x = 1e5 * x, e = []
x =
   2.1429e+04
e =
     []
>> fprintf('x = %.2f\\n', pi)
x = 3.14
>> A(3)
ans =
     0
>> A(9)
??? Index exceeds matrix dimensions.
w =
     4
>> w > 3
ans =
  logical
   1
>>
"""


def test_replay(polytbx):
    Path("diary").write_text(DIARY)
    status, output, _ = polytbx("replay", "diary")
    assert (status, output.count(" input: ")) == (0, 2)
    assert output.endswith("11 of 11 results agree\n")


@pytest.mark.parametrize(
    ("printed", "changed"),
    [
        ("0.2143", "0.2142"), ("1.0000i", "1.0001i"), ("2.1429e", "2.1428e"), ("0.33s", "0.34s"),
        ("1 + s ", "1 - s "), ("3.14", "3.15"), ("A(3)", "A(3) + 0.01"), ("A(9)", "A(4);"),
        ("A(3)", "A(3, 3)"), ("A(3)", "A(3);"), ("A(3)", "A(3:4)"), ("w > 3", "w > 4"),
        ("     2\n>> x", "     3\n>> x"), ("e = []", "e = 0"),
    ],
)  # fmt: skip
def test_replay_sees_a_difference(printed, changed, polytbx):
    Path("diary").write_text(DIARY.replace(printed, changed))
    status, output, _ = polytbx("replay", "diary")
    assert (status, " differs: " in output) == (1, True)


@pytest.mark.parametrize("text", ["", "x = 1;", "A =\n 1 2\n 3\n>> A", "P =\n 1 + s\n>> P"])
def test_an_unreadable_transcript(text, polytbx):
    Path("diary").write_text(text)
    assert polytbx("replay", "diary", HUSEK / "example1.txt")[0] == 2


@pytest.mark.parametrize("command", ["run", "port", "check", "replay"])
def test_a_file_that_is_no_text_gives_status_2(polytbx, command):
    Path("a.m").write_bytes(b"x = 1;\0\1\2 more")
    assert polytbx(command, "a.m")[0] == 2


def test_the_workspace_is_not_saved_over_a_script(polytbx):
    Path("a.m").write_text("x = 1;")
    assert polytbx("run", "a.m", "--save", "a.m")[0] == 2
    assert Path("a.m").read_text() == "x = 1;"


def test_an_output_that_ends_in_a_slash_is_a_folder(polytbx):
    Path("a.m").write_text("x = 1;")
    assert polytbx("port", "a.m", "-o", "new/")[0] == 0
    assert Path("new/a.py").is_file()
