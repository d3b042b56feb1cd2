"""Tables of numbers, and Octave's files: see matlab_fixtures/files/write_with_octave.m."""

import codecs

import numpy as np
import pytest
from scipy.sparse import csc_array

from compat_tests.matfiles.making import FIXTURES, assert_same, cell
from polytbx import PolytbxWarning, Struct, load
from polytbx.formats.matfile.limits import MatFileError
from polytbx.formats.matfile.values import structs

PACKED = np.array([[1, 2.5, 1], [0, 0, np.nan]])
A = np.array([[1, 2, 3], [4, 5, np.pi]])


def matrix(*rows):
    return np.array(rows, float)


IN_EVERY_FORMAT = {"P": PACKED, "A": A, "z": np.array([[1 + 2j, -3j + 0]]), "name": "a plant"}
FROM_LEVEL_5 = {
    "pages": np.arange(1.0, 13).reshape((2, 3, 2), order="F"),
    "range": matrix([0, 0.25, 0.5, 0.75, 1]),
    "identity": np.eye(2),
    "swap": matrix([0, 1, 0], [0, 0, 1], [1, 0, 0]),
    "limits": matrix([np.inf, -np.inf]),
    "none": np.empty((0, 3)),
    "flags": np.array([[True, False]]),
    "small": np.int8([[-128, 127]]),
    "big": np.uint64([[2**64 - 1]]),
    "short": np.float32([[0.1]]),
    "S": csc_array(matrix([0, 2], [3, 0])),
    "rows": np.array([list("ab"), list("cd")]),
    "lines": "Hušek\n# name: x",
    "c": cell([matrix([1]), "two"], [cell([A]), np.empty((0, 0))]),
    "x": Struct(gain=matrix([2]), inner=Struct(P=PACKED)),
    "list": structs(["k"], [[matrix([1])], [matrix([2])]], (1, 2)),
}


@pytest.mark.parametrize("version", ["v4", "v6", "v7", "text"])
def test_files_written_by_octave(version):
    wanted = IN_EVERY_FORMAT | ({} if version == "v4" else FROM_LEVEL_5)
    assert_same(load(FIXTURES / f"octave_{version}.mat"), wanted)


def test_octave_text_after_windows(load_bytes):
    content = (FIXTURES / "octave_text.mat").read_bytes().replace(b"\n", b"\r\n")
    assert_same(load_bytes(codecs.BOM_UTF8 + content), IN_EVERY_FORMAT | FROM_LEVEL_5)


def test_octave_text_in_a_code_page(load_bytes):
    with pytest.warns(PolytbxWarning, match="Latin-1"):
        got = load_bytes(b"# name: t\n# type: string\n# elements: 1\n# length: 2\n\xb5s\n")
    assert got == {"t": "µs"}


def test_a_function_handle_stays_text(load_bytes):
    content = b"# name: f\n# type: function handle\n@<anonymous>\n@() system ('x')\n"
    assert load_bytes(content)["f"]["function"] == "@() system ('x')"


def test_a_table_is_named_after_its_file(tmp_path):
    assert_same(load(FIXTURES / "octave_ascii.txt"), {"octave_ascii": PACKED})
    (tmp_path / "2-runs.dat").write_text("1\n")
    assert list(load(tmp_path / "2-runs.dat")) == ["X2_runs"]


@pytest.mark.parametrize(
    "content",
    [
        b"1 2.5 1\n0 0 NaN",
        b"% title\r\n1, 2.5, 1;\r\n\r\n0, 0, nan; % last\r\n\x1a",
        b"1\t0.25D+01\t+1.\r0\t0\tNA\r",
        '"1","2.5","1"\n0,0e−3,NaN\n'.encode(),
        "1 2.5 1\n0 0 NaN\n".encode("utf-16"),
        "% Hušek\n1;2.5;1\n0;0;NaN\n".encode("cp1250"),
    ],
)
def test_tables_as_people_write_them(load_bytes, content):
    assert_same(load_bytes(content), {"data": PACKED})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"1 2\n3\n", "line 2: it has 1 numbers"),
        (b"time gain\n1 2\n", "line 1: 'time' is not a number"),
        (b"1,5 2,5\n", "decimal commas"),
        (b"1,,2\n", "a field is empty"),
        (b"1\t\t2\n3\t4\t\n", "a field is empty"),
        (b"1,2\n#N/A,4\n", "line 2: '#N/A' is not a number"),
        (b"# name: t\n# type: string\n# elements: 1\n# length: 2\nabc\n", "edited"),
        (b"# name: x\n# type: struct\n# length: 1\n# name: f\n# type: scalar\n1\n", "not a cell"),
        (b"1_000\n", "not a number"),
        (b"# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n1 2\n3", "claims 4 numbers"),
        (b"# name: A\n# type: scalar\n3.14", "truncated"),
    ],
)
def test_refusals(load_bytes, content, cause):
    with pytest.raises(MatFileError, match=cause):
        load_bytes(content)
