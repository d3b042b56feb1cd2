"""Plots hold the data and the styles that MATLAB's would."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from polytbx import PolytbxWarning, load, s, save, tf
from polytbx.matlab import library as m
from polytbx.matlab.execution import Session
from polytbx.matlab.library.figures import finish_figures, open_figures
from polytbx.matlab.library.graphics.handles import artist_of
from polytbx.matlab.library.graphics.styles import line_spec, typeset

pytest.importorskip("matplotlib")


@pytest.fixture(autouse=True)
def _no_figures_left():
    yield
    finish_figures()


def lines():
    return artist_of(m.gca()).lines


def test_a_matrix_gives_a_line_for_each_column_or_fitting_row():
    A = np.arange(6.0).reshape(3, 2)
    for arguments in ([A], [[1, 2, 3], A], [[1, 2, 3], A.T]):
        m.plot(*arguments)
        assert [line.get_xydata().tolist() for line in lines()] == [
            [[1, 0], [2, 2], [3, 4]],
            [[1, 1], [2, 3], [3, 5]],
        ]
    m.plot([1 + 2j, 3j])
    assert_array_equal(lines()[0].get_xydata(), [[1, 2], [0, 3]])
    with pytest.raises(ValueError, match="1-by-2 and 1-by-3"):
        m.plot([1, 2], [1, 2, 3])


@pytest.mark.parametrize(
    ("spec", "properties"),
    [
        ("r--o", {"Color": "r", "LineStyle": "--", "Marker": "o"}),
        ("-.", {"LineStyle": "-."}),
        (".-", {"LineStyle": "-", "Marker": "."}),
        ("xblack", {"Color": "black", "LineStyle": "none", "Marker": "x"}),
        ("Color", None),
        ("rg", None),
    ],
)
def test_line_specifications(spec, properties):
    assert line_spec(spec) == properties


def test_hold_adds_lines_in_new_colours_and_the_legend_names_them():
    m.plot([1, 2])
    m.hold("on")
    m.stairs([2, 1])
    box = m.legend("first", "second", "Location", "NorthWest", nargout=1)
    assert box.String.tolist() == [["first", "second"]]
    assert len({line.get_color() for line in lines()}) == 2
    m.hold("off")
    m.semilogx([1, 10], [1, 2])
    assert len(lines()) == 1 and m.gca().XScale == "log"
    m.plot([1, 2])
    assert m.gca().XScale == "linear"


def test_handles_have_properties():
    line = m.plot([0, 1], [0, 1], "g", "LineWidth", 2, nargout=1)
    assert (line.LineWidth, line.Color.tolist()) == (2, [[0, 1, 0]])
    m.set(np.array([[float(line)]]), "XData", [0, 1, 2], "YData", [0, 5, 9])
    assert m.ylim()[0, 1] >= 9
    line.LineStyle = ":"
    assert m.findobj("Type", "line", "LineStyle", ":") == line
    m.close("all")
    with pytest.raises(ValueError, match="deleted"):
        m.get(line, "Color")


def test_a_script_uses_handles_as_fields_and_in_arrays():
    session = Session()
    session.run_text("""
        f = figure(4); h = plot(1:3); h.LineWidth = 3; hold on
        both(1) = h; both(2) = plot(3:5); box = legend([both(2) h], 'b', 'a');
        ax = gca; ax.XAxis.FontSize = 7; ax.XLim(2) = 9; ax.Title.String = 'T';
        figure(5); figure(f);
        found = [get(both(1), 'LineWidth'), xlim, f.Number, gcf == f, isequal(gca, ax)];
    """)
    assert_array_equal(session.variables["found"], [[3, 1, 9, 4, 1, 1]])
    assert artist_of(m.gca()).get_title() == "T"


def test_a_handle_is_saved_as_its_number(tmp_path):
    save(tmp_path / "a.mat", {"f": m.figure(7, nargout=1)})
    assert load(tmp_path / "a.mat")["f"] == 7


def test_a_missing_cosmetic_property_warns_once():
    with pytest.warns(PolytbxWarning, match="Sparkle") as caught:
        m.plot([1, 2], "Sparkle", 1)
        m.set(m.gca(), "sparkle", 2)
    assert len(caught) == 1 and len(lines()) == 1


def test_subplots_are_found_again_and_displace_what_they_overlap():
    first = m.subplot(2, 2, 1, nargout=1)
    m.subplot(224)
    assert m.subplot(221, nargout=1) == first
    m.subplot(2, 2, [3, 4])
    assert len(open_figures()[0].axes) == 2


def test_two_y_axes_share_a_legend():
    for side, y in (("left", [1, 2]), ("right", [100, 50])):
        m.yyaxis(side)
        m.plot(y)
    assert m.legend("a", "b", nargout=1).String.size == 2 and m.ylim()[0, 0] > 40


def test_a_script_writes_its_figure(tmp_path):
    m.plot([1, 2])
    m.print("-dpdf", str(tmp_path / "a"))
    m.saveas(m.gcf(), str(tmp_path / "b.svg"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.pdf", "b.svg"]


def test_linked_axes_follow_each_other():
    first, second = m.subplot(211, nargout=1), m.subplot(212, nargout=1)
    m.linkaxes([float(first), float(second)], "x")
    m.xlim(first, [2, 3])
    assert_array_equal(second.XLim, [[2, 3]])
    with pytest.raises(ValueError, match="not of a figure"):
        m.axes(m.gcf())


def test_limits():
    m.plot([0, 10], [0, 1])
    m.axis([2, np.inf, -1, 3])
    assert_array_equal(m.axis(), [[2, 10, -1, 3]])
    with pytest.raises(ValueError, match="increasing"):
        m.xlim([1, 1])


def test_a_bode_diagram_is_held_and_replaced_as_one():
    m.bode(1 / (s + 1), [0.1, 1], nargout=0)
    m.hold("on")
    m.bode(tf(2), [0.1, 1], "r", nargout=0)
    gain, phase = open_figures()[0].axes
    assert_allclose([line.get_ydata()[1] for line in gain.lines], 10 * np.log10([0.5, 4]))
    assert_allclose([line.get_ydata()[1] for line in phase.lines], [-45, 0])
    m.hold("off")
    m.plot([1, 2])
    assert len(open_figures()[0].axes) == 1


@pytest.mark.parametrize(
    "name", ["step", "impulse", "bode", "bodemag", "nyquist", "nichols", "sigma", "pzmap"]
)
def test_responses_plot_when_no_output_is_taken(name):
    assert getattr(m, name)(m.append(1 / (s + 1), 2 / (s + 3)), "r", nargout=0) is None
    assert any(line.get_color() == (1, 0, 0, 1) for line in lines())


@pytest.mark.parametrize(
    ("source", "interpreter", "label"),
    [
        (r"\omega_n", "tex", r"$\omega_{\mathregular{n}}$"),
        (r"\bfcost in $", "tex", r"cost in \$"),
        (r"\nosuch x", "tex", r"\nosuch x"),
        (r"$\nosuch$", "latex", r"\$\nosuch\$"),
        ("a_b", "none", "a_b"),
    ],
)
def test_tex_is_typeset_or_shown_as_typed(source, interpreter, label):
    assert typeset(source, interpreter) == label


def test_open_figures_are_saved_under_their_numbers(tmp_path):
    m.figure(3)
    m.mesh(m.magic(4))
    m.colormap("hsv")
    m.figure()
    m.close()
    written = finish_figures(tmp_path / "new")
    assert [path.name for path in written] == ["figure3.png"] and not open_figures()
    assert written[0].read_bytes().startswith(b"\x89PNG")


def test_nothing_heavy_is_imported_early_and_nothing_waits_without_a_terminal():
    code = """if True:
        import sys, polytbx
        assert "polytbx.matlab.library" not in sys.modules
        from polytbx.matlab.library import *
        assert not {"matplotlib", "control", "scipy.signal", "scipy.io"} & {*sys.modules}
        plot([1, 2]); drawnow(); pause(); pause(1000)
    """
    subprocess.run([sys.executable, "-c", code], check=True, timeout=100, capture_output=True)
