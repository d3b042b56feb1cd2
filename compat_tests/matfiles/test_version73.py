"""Version 7.3, on files written with h5py."""

import sys

import numpy as np
import pytest
from scipy.sparse import csc_array

from compat_tests.matfiles.making import assert_same, cell, put, version73
from polytbx import Struct, load
from polytbx.formats.matfile.limits import MatFileError

h5py = pytest.importorskip("h5py")
pytest.importorskip("matio")

A = np.array([[1.0, 2, 0], [0, 5, 6]])


def references(*nodes):
    return np.array([[node.ref for node in nodes]], h5py.ref_dtype)


def codes(*rows):
    return np.array([list(map(ord, row)) for row in rows], np.uint16)


def test_each_class(path):
    S = csc_array(A)

    def fill(file):
        put(file, "A", A)
        put(file, "z", np.array([[(1, 2)]], [("real", "f8"), ("imag", "f8")]))
        put(file, "flags", np.uint8([[1, 0]]), "logical", int_decode=1)
        put(file, "t", codes("Hušek"), "char", int_decode=2)
        put(file, "rows", codes("ab", "cd", "ef"), "char", int_decode=2)
        put(file, "none", np.uint64([0, 3]), empty=1)
        put(file, "S", None, sparse=2).update(data=S.data, ir=S.indices, jc=S.indptr)
        put(file, "Z", None, sparse=2).update(jc=np.zeros(4, np.uint64))
        put(put(file, "x", None, "struct"), "A", A)
        store = file.create_group("#refs#")
        put(
            file,
            "c",
            references(put(store, "a", A), put(store, "b", np.int8([[3]]), "int8")),
            "cell",
        )

    wanted = {
        "A": A,
        "z": np.array([[1 + 2j]]),
        "flags": np.array([[True, False]]),
        "t": "Hušek",
        "rows": np.array([list("ab"), list("cd"), list("ef")]),
        "none": np.empty((0, 3)),
        "S": S,
        "Z": csc_array((2, 3)),
        "x": Struct(A=A),
        "c": cell([A, np.int8([[3]])]),
    }
    got = load(version73(path, fill))
    assert_same(got, wanted)
    assert got["A"].flags.writeable and list(load(path, "t")) == ["t"]


def test_a_pol(path):
    def fill(file):
        fields = put(file, "P", None, "pol", object_decode=2)
        put(fields, "s", [[2.0, 3]])
        put(fields, "c", np.dstack([A, 2 * A]))
        put(fields, "v", codes("p"), "char", int_decode=2)

    P = load(version73(path, fill))["P"]
    assert P.var == "p"
    assert_same(P(3.0), 7 * A)


def test_an_empty_struct_array_keeps_its_shape(path):
    version73(path, lambda file: put(file, "x", np.uint64([0, 1]), "struct", empty=1))
    assert load(path)["x"].shape == (0, 1)


def test_a_missing_extra_is_named(path, monkeypatch):
    version73(path, lambda file: put(file, "A", A))
    monkeypatch.setitem(sys.modules, "matio", None)
    with pytest.raises(ModuleNotFoundError, match=r"version 7\.3.*pip install.*\[mat\]"):
        load(path)


def circle(file):
    node = put(file, "c", references(file), "cell")
    node[0, 0] = node.ref


def shared(file):
    node = put(file, "#0", A)
    for k in range(1, 60):
        node = put(file, "c" if k == 59 else f"#{k}", references(node, node), "cell")


REFUSED = [
    ("is a link", lambda file: file.update(x=h5py.ExternalLink("other.mat", "/A"))),
    ("another file", lambda file: file.create_dataset("x", (2,), "f8", external=[("o", 0, 16)])),
    ("claims 80,000,000,000 bytes", lambda file: file.create_dataset("x", (10**5, 10**5), "f8")),
    ("claims", lambda file: put(file, "x", np.uint64([10**5, 10**5]), empty=1)),
    ("contains itself", circle),
    ("is shared", shared),
]


@pytest.mark.parametrize(("cause", "fill"), REFUSED)
def test_refusals(path, cause, fill):
    with pytest.raises(MatFileError, match=cause):
        load(version73(path, fill))


def test_a_truncated_file(path, load_bytes):
    content = version73(path, lambda file: put(file, "A", A)).read_bytes()
    with pytest.raises(MatFileError, match="truncated"):
        load_bytes(content[:-20])


def test_the_size_limit(path):
    version73(path, lambda file: put(file, "A", A))
    with pytest.raises(MatFileError, match="limit of 40 bytes"):
        load(path, max_bytes=40)


def test_a_file_that_sends_hdf5_into_a_loop_costs_only_the_worker(path, load_bytes):
    """HDF5 walks its global heap by the objects' sizes, and never gets past a free one of 0."""

    def fill(file):
        put(file, "A", A).attrs["MATLAB_fields"] = ["name"]

    sound = version73(path, fill).read_bytes()
    first = sound.index(b"GCOL") + 16
    with pytest.raises(MatFileError, match="damaged"):
        load_bytes(sound[:first] + bytes(16) + sound[first + 16 :])
    assert_same(load_bytes(sound), {"A": A})
