"""Levels 4 and 5, with the traps of scipy.io closed."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.io
from scipy.sparse import csc_array

from compat_tests.matfiles.making import (
    CELL,
    CHAR,
    COMPLEX,
    DOUBLE,
    SPARSE,
    Level5,
    assert_same,
    cell,
    level4,
)
from polytbx import PolytbxWarning, Struct, load
from polytbx.objects.containers import StructArray

A = np.array([[200.0, 3, 0], [1, 100, 7]])


@pytest.fixture(params="<>")
def mat(request):
    return Level5(request.param)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("storage", ["f8", "f4", "i4", "i2", "u2", "u1"])
def test_level4_numbers_are_native_doubles(load_bytes, order, storage):
    assert_same(load_bytes(level4("A", A, order + storage)), {"A": A})


def test_level4_text_complex_and_sparse(path):
    variables = {"t": "plant", "z": A + 1j * A[::-1], "S": csc_array(A), "W": csc_array(A * 1j)}
    scipy.io.savemat(path, variables, format="4")
    assert_same(load(path), variables)


@pytest.mark.parametrize("storage", ["u1", "i2", "i4", "f8"])
def test_whole_doubles_stored_as_integers(load_bytes, mat, storage):
    variable = mat.array(DOUBLE, A.shape, mat.numbers(A, storage), name="A")
    assert_same(load_bytes(mat.file(variable)), {"A": A})
    assert_same(load_bytes(mat.file(mat.compressed(variable))), {"A": A})


def test_imaginary_parts_survive_beside_integers(load_bytes, mat):
    z = mat.array(DOUBLE | COMPLEX, (1, 1), mat.numbers([2**24 + 1], "i4"), mat.numbers([0.1]))
    n = mat.array(DOUBLE, (1, 1), mat.numbers([255], "u1"))
    got = load_bytes(mat.file(mat.record(name="x", n=n, c=mat.array(CELL, (1, 1), z))))
    wanted = Struct(n=np.array([[255.0]]), c=cell([np.array([[2**24 + 1 + 0.1j]])]))
    assert_same(got["x"], wanted)


def test_sparse_integers_become_doubles(load_bytes, mat):
    S = csc_array(A)
    parts = mat.numbers(S.indices, "i4"), mat.numbers(S.indptr, "i4"), mat.numbers(S.data, "i2")
    assert_same(load_bytes(mat.file(mat.array(SPARSE, A.shape, *parts, name="S"))), {"S": S})


@pytest.mark.parametrize("text", ["plain", "Hušek, 5 µs", "a 𝔸 b"])
def test_sixteen_bit_text(load_bytes, mat, text):
    assert load_bytes(mat.file(mat.text(text, "t"))) == {"t": text}


def test_char_matrix_and_unset_cell(load_bytes, mat):
    rows = mat.array(CHAR, (2, 2), mat.numbers([[97, 98], [99, 32]], "u2"))
    got = load_bytes(mat.file(mat.array(CELL, (1, 2), rows, mat.element(14, b""), name="c")))
    assert_same(got["c"], cell([np.array([["a", "b"], ["c", " "]]), np.empty((0, 0))]))


@pytest.mark.parametrize("compress", [False, True])
def test_classes_and_shapes_are_kept(path, compress):
    variables = {
        "column": np.ones((3, 1)),
        "pages": np.arange(3.0).reshape(1, 1, 3),
        "empty": np.empty((0, 3)),
        "flags": np.array([[True, False]]),
        "big": np.array([[2**63 - 1]]),
        "single": np.array([[1 + 2j]], np.complex64),
        "mask": csc_array(A > 2),
    }
    scipy.io.savemat(path, variables, do_compression=compress)
    got = load(path)
    assert_same(got, variables)
    assert list(got) == list(variables) and got["column"].flags.writeable


def test_structs_and_their_arrays(path):
    records = np.array([[(1.0, "a"), (2.0, "b")]], [("gain", object), ("name", object)])
    scipy.io.savemat(path, {"x": {"inner": {"A": A}, "list": records}})
    x = load(path)["x"]
    assert_same(x.inner["A"], A)
    assert isinstance(x.list, StructArray) and x.list.shape == (1, 2) and x.list[0, 1].name == "b"


def test_an_unknown_object_keeps_class_and_fields(load_bytes, mat):
    got = load_bytes(mat.file(mat.record("sensor", "x", gain=mat.matrix(A)), mat.matrix(1, "y")))
    assert got["x"].classname == "sensor" and got["y"] == 1
    assert_same(got["x"]["gain"], A)


def test_names_select_and_the_suffix_is_optional(path):
    scipy.io.savemat(path, {"N1": 1.0, "N2": 2.0, "D": 3.0})
    assert list(load(path.with_suffix(""), "N*")) == ["N1", "N2"]
    with pytest.warns(PolytbxWarning, match="no variable Q"):
        assert list(load(path, "D", "Q")) == ["D"]
    with pytest.raises(ValueError, match="-regexp"):
        load(path, "-regexp", "^N")


def test_plain_files_need_no_extra(path):
    scipy.io.savemat(path, {"x": {"A": A}})
    code = f"""
import sys, polytbx
assert "scipy.io" not in sys.modules
polytbx.load({str(path)!r})
assert not {{"matio", "h5py", "pandas"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True, timeout=60)
