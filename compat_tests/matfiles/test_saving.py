"""What is saved comes back bit for bit, and other programs read it."""

import numpy as np
import pytest
import scipy.io
from scipy.sparse import csc_array

from compat_tests.matfiles.making import (
    FIXTURES,
    Level5,
    assert_same,
    cell,
    needs_octave,
    run_octave,
)
from polytbx import PolytbxWarning, Struct, load, save
from polytbx.formats.matfile.limits import MatFileError
from polytbx.formats.matfile.values import structs
from polytbx.objects.containers import UnknownObject

PACKED = np.array([[np.pi, -0.0, 5e-324, 1e308, 1], [0, 0, 0, 0, np.nan]])
MATRICES = {
    "P": PACKED,
    "z": np.array([[complex(1, np.inf), complex(np.nan, 0)]]),
    "t": "Hušek",
    "rows": np.array([list("ab"), list("cd")]),
    "S": csc_array(np.array([[0, 2j], [3, 0]])),
    "none": np.empty((0, 3)),
}
EVERYTHING = MATRICES | {
    "pages": np.arange(12, dtype=np.int16).reshape(2, 3, 2),
    "flags": np.array([[True, False]]),
    "mask": csc_array(np.eye(2, dtype=bool)),
    "blank": "",
    "c": cell([PACKED, "a 𝔸"], [cell(["x"]), Struct()]),
    "x": Struct({"f" * 63: Struct(P=PACKED)}),
    "list": structs(["k"], [["a"], [PACKED]], (2, 1)),
    "nobody": structs(["k"], [], (0, 0)),
    "thing": UnknownObject("sensor", Struct(gain=PACKED)),
}


@pytest.mark.parametrize("version", ["-v4", "-v6", "-v7"])
def test_round_trip(path, version):
    variables = MATRICES if version == "-v4" else EVERYTHING
    save(path, variables, version)
    assert_same(load(path), variables)
    assert_same(scipy.io.loadmat(path, variable_names=["P"])["P"], PACKED)


@pytest.mark.parametrize("flags", [(), ("-tabs",), ("-double",)])
def test_ascii_round_trip(tmp_path, flags):
    save(tmp_path / "P.txt", {"P": PACKED}, "-ascii", *flags)
    assert_same(load(tmp_path / "P.txt"), {"P": PACKED})


def test_ascii_warns_that_names_are_lost(path):
    with pytest.warns(PolytbxWarning, match="keeps no names"):
        save(path, {"a": 1, "b": 2}, "-ascii")
    save(path, {"c": 3}, "-ascii", "-append")
    assert load(path)["data"].tolist() == [[1], [2], [3]]


def test_python_values_become_matlab_values(tmp_path):
    save(tmp_path / "data", {"n": 3, "v": [1, 2], "c": ["a", 1], "d": {"no": None}})
    wanted = {"n": np.array([[3.0]]), "v": np.array([[1.0, 2]]), "c": cell(["a", np.ones((1, 1))])}
    assert_same(load(tmp_path / "data.mat"), wanted | {"d": Struct(no=np.empty((0, 0)))})


@pytest.mark.parametrize("version", ["v4", "v6", "v7"])
def test_append_replaces_and_keeps(path, version):
    path.write_bytes((FIXTURES / f"octave_{version}.mat").read_bytes())
    before, new = load(path), {"A": PACKED, "new": "text"}
    save(path, new, "-append")
    assert_same(load(path), before | new)


def test_append_follows_the_byte_order(path):
    mat = Level5(">")
    path.write_bytes(mat.file(mat.matrix(PACKED, "old")))
    save(path, EVERYTHING, "-append")
    assert_same(load(path), EVERYTHING | {"old": PACKED})


circular = {}
circular["x"] = circular


@pytest.mark.parametrize(
    ("variables", "flags", "error", "cause"),
    [
        ({"_x": 1}, (), ValueError, "a name is a letter"),
        ({"x": {"a b": 1}}, (), ValueError, "'a b' in x"),
        ({"x": [1, print]}, (), TypeError, r"x\{2\} is a function"),
        (circular, (), ValueError, "contains itself"),
        ({"x": np.ones((2, 2, 2))}, ("-v4",), TypeError, "only matrices"),
        ({"x": np.int64(2**60 + 1)}, ("-v4",), ValueError, "would round"),
        ({"x": 1j}, ("-ascii",), TypeError, "only real matrices"),
        ({"x": 1}, ("-v7.3",), ValueError, "unknown option '-v7.3'"),
        ({"x": 1}, ("-v4", "-append"), MatFileError, "cannot append -v4"),
        ([1], (), TypeError, "must be a dict"),
    ],
)
def test_a_refusal_leaves_the_old_file(path, variables, flags, error, cause):
    save(path, {"P": PACKED})
    with pytest.raises(error, match=cause):
        save(path, variables, *flags)
    assert_same(load(path), {"P": PACKED})
    assert list(path.parent.iterdir()) == [path]


@needs_octave
def test_octave_reads_what_is_written(tmp_path):
    for version in ("v4", "v6", "v7"):
        save(
            tmp_path / version,
            MATRICES | {"t": "plain"} if version == "v4" else EVERYTHING,
            f"-{version}",
        )
    save(tmp_path / "P.txt", {"P": PACKED}, "-ascii")
    code = """P = [pi 0 5e-324 1e308 1; 0 0 0 0 NaN]; assert(load('P.txt'), P);
        for file = {'v4.mat', 'v6.mat', 'v7.mat'}
            w = load(file{1});
            assert(w.P, P); assert(w.S, sparse([0 2i; 3 0])); assert(w.rows, ['ab'; 'cd']);
            assert(imag(w.z), [Inf 0]); assert(size(w.none), [0 3]);
        end
        assert(w.t, 'Hušek'); assert(w.c{1, 2}, 'a 𝔸'); assert(w.pages(2, 3, 1), int16(10));
        assert(w.flags, [true false]); assert(w.list(2).k, P); assert(w.thing.gain, P);
        assert(full(w.mask) + 0, full(eye(2))); assert(fieldnames(w.nobody), {'k'})"""
    run_octave(code, tmp_path)
