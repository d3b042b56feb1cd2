"""The display of numbers, in the layouts of MATLAB's command window."""

import numpy as np
import pytest
from numpy import inf, nan, pi

from polytbx.objects.numbers import NUMBER_FORMATS, format_matrix
from polytbx.objects.settings import settings


@pytest.mark.parametrize(
    ("style", "value", "expected"),
    [
        ("short", 5, "     5"),
        ("short", -0.0, "     0"),
        ("short", [1, 1000], "           1        1000"),
        ("short", [[11, -7], [-inf, nan]], "    11    -7\n  -Inf   NaN"),
        ("short", 1e9, "   1.0000e+09"),
        ("short", pi, "    3.1416"),
        ("short", 1234.5, "   1.2345e+03"),
        ("short", 0.001, "   1.0000e-03"),
        ("short", [0, 1e-17, -1e-17, -20.75], "         0    0.0000   -0.0000  -20.7500"),
        ("short", [1e-4, 2e-4], "   1.0e-03 *\n\n    0.1000    0.2000"),
        ("short", [1e10, 1], "   1.0e+10 *\n\n    1.0000    0.0000"),
        ("short", [True, False], "   1   0"),
        ("short", [1 + 2j, -3 - 14j], "   1.0000 + 2.0000i  -3.0000 -14.0000i"),
        ("short", 100 + 2j, "   1.0000e+02 + 2.0000e+00i"),
        ("short", [[100 + 2j], [1]], "   1.0e+02 *\n\n   1.0000 + 0.0200i\n   0.0100 + 0.0000i"),
        ("short", np.zeros((0, 0)), "     []"),
        ("short", np.zeros((0, 3)), "   Empty matrix: 0-by-3"),
        ("long", pi, "   3.141592653589793"),
        ("long", 100 * pi, "     3.141592653589793e+02"),
        ("long", [1, 2], "     1     2"),
        ("short e", [pi, 0], "   3.1416e+00            0"),
        ("short g", [pi, 123456.7], "       3.1416   1.2346e+05"),
        ("long e", pi, "     3.141592653589793e+00"),
        ("long g", pi, "          3.14159265358979"),
    ],
)
def test_layout(style, value, expected):
    settings.number_format = style
    assert format_matrix(value) == expected


def test_wide_matrices_are_cut_into_groups_of_columns():
    settings.compact = True
    lines = format_matrix(np.arange(15) + 0.5).splitlines()
    assert lines[::2] == ["  Columns 1 through 7", "  Columns 8 through 14", "  Column 15"]
    assert lines[-1] == "   14.5000"


def test_pages_are_named():
    text = format_matrix(np.arange(4).reshape(1, 2, 2, order="F"), "A")
    assert text == "A(:,:,1) =\n\n     0     1\n\nA(:,:,2) =\n\n     2     3"


@pytest.mark.parametrize("style", NUMBER_FORMATS)
def test_what_is_printed_reads_back(style):
    settings.number_format, settings.compact = style, True
    rng = np.random.default_rng(0)
    for exponent in range(-300, 301, 7):
        A = rng.standard_normal((3, 2)) * 10.0**exponent
        lines = format_matrix(A).splitlines()
        scale = float(lines.pop(0)[:-1]) if "*" in lines[0] else 1
        unit = max(scale, np.abs(A).max()) * (1e-4 if "short" in style else 1e-14)
        assert np.abs(np.loadtxt(lines) * scale - A).max() <= unit
