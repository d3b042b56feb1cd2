"""What ``polytbx show`` prints."""

import numpy as np
import pytest
from scipy.sparse import csc_array

from compat_tests.matfiles.making import FIXTURES
from polytbx import load, save, z
from polytbx.formats.matfile.limits import MatFileError
from polytbx.formats.matfile.listing import listing

VARIABLES = {
    "N": [[1, 2.125, 0, 3, 1], [0, 0, 0, 0, np.nan]],
    "gaps": [[1, 2], [3, np.nan]],
    "P": 1 + z**2,
    "S": csc_array([[0, 2j]]),
    "x": {"name": "a\x1b[2J", "c": ["b", 2]},
}


def test_the_table_and_its_polynomials(path):
    save(path, VARIABLES)
    assert listing(path).splitlines() == [
        f"{path}: level 5",
        "",
        "  Name  Size  Bytes  Class   Attributes",
        "  N     2x5      80  double  packed: 1x2, degree 1",
        "  gaps  2x2      32  double",
        "  P     1x1      24  pol     in z, period 1, degree 2",
        "  S     1x2      48  double  sparse, complex",
        "  x     1x1      20  struct",
        "",
        "N =",
        "    Polynomial matrix in s: 1-by-2, degree: 1",
        "    1     2.125 + 3s",
        "",
        "P =",
        "    Polynomial matrix in z: 1-by-1, degree: 2",
        "    1 + z^2",
    ]


def test_one_variable_or_field(path):
    save(path, VARIABLES)
    assert listing(path, "gaps").split() == ["gaps", "=", "1", "2", "3", "NaN"]
    assert listing(path, "x.c") == "x.c{1,1} = 'b'\n\nx.c{1,2} =\n     2"
    assert listing(path, "x.name") == r"x.name = 'a\x1b[2J'"
    with pytest.raises(MatFileError, match="no variable Q; its variables are: N, gaps, P, S, x"):
        listing(path, "Q")
    with pytest.raises(MatFileError, match="no field gain"):
        listing(path, "x.gain")


@pytest.mark.parametrize("sample", ["octave_text.mat", "polytbx_format_1.mat"])
def test_every_kind_of_value_is_listed_and_printed(sample):
    table = listing(FIXTURES / sample)
    for name in load(FIXTURES / sample):
        assert f"\n  {name} " in table
        assert listing(FIXTURES / sample, name).startswith(name)
