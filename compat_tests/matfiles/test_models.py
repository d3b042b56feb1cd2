"""tf, zpk and ss: each layout in which MATLAB and Octave store them, and our own."""

import sys
from enum import Enum

import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_allclose

from compat_tests.matfiles.making import (
    CELL,
    COMPLEX,
    DOUBLE,
    FIXTURES,
    Level5,
    assert_same,
    cell,
    needs_octave,
    old_object,
    run_octave,
)
from matlab_fixtures.files.write_with_polytbx import variables
from polytbx import PolytbxWarning, Struct, load, save, tf
from polytbx.formats.matfile.listing import listing
from polytbx.objects.containers import ModelArray

NONE, POINT = np.empty((0, 0)), 0.3 + 0.7j
A, B, C, D = np.array([[1.0, 2], [3, 4]]), np.array([[1.0], [2]]), np.array([[3.0, 4]]), np.eye(1)
E = np.diag([1.0, 0])


def row(*numbers):
    return np.array([numbers], float)


def response(E=None, gain=1):
    return (C @ np.linalg.solve(POINT * (np.eye(2) if E is None else E) - A, B) * gain + D).item()


# The data of each class, and their value at POINT.
MODELS = {
    "tf": ({"num": cell([row(0, 2)]), "den": cell([row(1, 3)])}, 2 / (POINT + 3)),
    "zpk": (
        {"z": cell([row(1)]), "p": cell([row(2, 3).T]), "k": row(4)},
        4 * (POINT - 1) / (POINT - 2) / (POINT - 3),
    ),
    "ss": ({"a": A, "b": B, "c": C, "d": D, "e": E}, response(E)),
}


def check(G, kind, period):
    assert (G.kind, G.Ts) == (kind, period)
    assert_allclose(G(POINT), MODELS[kind][1], rtol=1e-14)


@pytest.fixture
def matio():
    return pytest.importorskip("matio")


def classdef(classname, **properties):
    from matio.utils.matclass import MatlabOpaque

    return MatlabOpaque(properties, classname)


def data_object(kind, period=0.0, delay=None, **changes):
    delay = delay or {"Input": row(0), "Output": row(0)}
    return classdef(f"ltipack.{kind}data", **MODELS[kind][0] | changes, Ts=row(period), Delay=delay)


@pytest.mark.parametrize("kind", MODELS)
def test_matlab_5_to_7(path, kind):
    data = {n: cell([x]) if kind == "ss" and n != "d" else x for n, x in MODELS[kind][0].items()}
    parent = old_object(
        "lti", Ts=0.5, InputName=cell(["force"]), InputGroup=np.empty((0, 2), object)
    )
    scipy.io.savemat(path, {"G": old_object(kind, **data, lti=parent)})
    check(G := load(path)["G"], kind, 0.5)
    assert G.InputName.item() == "force"


def test_an_array_from_matlab_5_to_7(path):
    data = {
        "a": cell([A], [A]),
        "b": cell([B], [2 * B]),
        "c": cell([C], [C]),
        "e": cell([NONE], [NONE]),
    }
    parent = old_object("lti", Ts=0, ioDelay=np.dstack([0, 2.0]))
    scipy.io.savemat(path, {"G": old_object("ss", **data, d=np.dstack([D, D]), lti=parent)})
    G = load(path)["G"]
    assert isinstance(G, ModelArray) and G.shape == (2, 1)
    wanted = [response(), response(gain=2) * np.exp(-2 * POINT)]
    assert_allclose([model(POINT) for model in G.flat], wanted, rtol=1e-14)


@pytest.mark.parametrize("kind", MODELS)
def test_version_7_with_its_handle_cell(load_bytes, matio, kind):
    mat, data = Level5(), MODELS[kind][0]
    values = [
        mat.array(CELL, (1, 1), mat.matrix(x.item())) if x.dtype == object else mat.matrix(x)
        for x in data.values()
    ]
    head = [mat.text(" ".join(["Delay", "Ts", *data])), mat.matrix(1)]
    values = [*head, mat.record(Input=mat.matrix(0)), mat.matrix(-1), *values, mat.matrix(NONE)]
    handle = mat.opaque("handle", f"ltipack.{kind}data", mat.array(CELL, (len(values), 1), *values))
    content = mat.file(mat.record(kind, "G", lti=mat.record("lti", Data=handle)))
    check(load_bytes(content)["G"], kind, -1)


@pytest.mark.parametrize("version", ["v7", "v7.3"])
@pytest.mark.parametrize("kind", MODELS)
def test_versions_9_to_30(path, matio, kind, version):
    new = classdef(kind, Data_=data_object(kind, 0.1), Name_="plant", Variable_=NONE)
    old = old_object(kind, matio.utils.matclass.MatlabObject, Data=data_object(kind))
    matio.save_to_mat(path, {"x": {"c": cell([new])}, "old": old, "A": A}, version)
    got = load(path)
    check(got["x"].c[0, 0], kind, 0.1)
    check(got["old"], kind, 0)
    assert got["x"].c[0, 0].Name == "plant"
    assert_same(got["A"], A)


def test_an_array_of_classdef_models(path, matio):
    data = cell([data_object("ss", e=NONE, b=gain * B) for gain in (1, 2, 3)])
    data = matio.utils.matclass.MatlabOpaqueArray(data, "ltipack.ssdata")
    matio.save_to_mat(
        path, {"G": old_object("ss", matio.utils.matclass.MatlabObject, Data=data)}, "v7"
    )
    G = load(path)["G"]
    assert isinstance(G, ModelArray) and G.shape == (1, 3)
    assert_allclose(G[0, 2](POINT), response(gain=3), rtol=1e-14)


def test_delays_are_kept_and_never_ignored(path, matio):
    outer = data_object("tf", delay={"Input": row(1), "Output": row(2), "IO": row(0.5)})
    # The second input and output go through the delay: a = -1, fed back with the gain -2.
    loop = {"a": row(-1), "b": row(1, -2), "c": row(1, 1).T, "d": np.zeros((2, 2)), "e": NONE}
    inner = data_object("ss", delay={"Input": row(0), "Internal": row(0.25)}, **loop)
    matio.save_to_mat(
        path, {"G": classdef("tf", Data_=outer), "H": classdef("ss", Data_=inner)}, "v7"
    )
    G, H = load(path).values()
    assert_allclose(G(POINT), MODELS["tf"][1] * np.exp(-3.5 * POINT), rtol=1e-14)
    assert (H.shape, H.InternalDelay, H.A) == ((1, 1), 0.25, -3)
    for model in G, H:
        with pytest.raises((ValueError, NotImplementedError), match="delay"):
            model + 1


def test_complex_numbers_beside_an_object_keep_every_digit(load_bytes, matio):
    mat = Level5()
    z = mat.array(DOUBLE | COMPLEX, (1, 1), mat.numbers([-100_000], "i4"), mat.numbers([0.1]))
    java = mat.opaque("java", "java.io.File", mat.matrix(1))
    x = load_bytes(mat.file(mat.record(name="x", z=z, t=mat.text("5 µs 𝔸"), file=java)))["x"]
    assert (x.z.item(), x.t) == (-100_000 + 0.1j, "5 µs 𝔸")


def test_other_classdef_objects(path, matio):
    strings = np.array([["a", "Hušek"]], np.dtypes.StringDType())
    matio.save_to_mat(path, {"x": classdef("lab.Sensor", gain=A, names=strings)}, "v7")
    x = load(path)["x"]
    assert x.classname == "lab.Sensor"
    assert_same(x.fields, Struct(gain=A, names=cell(["a", "Hušek"])))
    with pytest.raises(TypeError, match="only MATLAB can write"):
        save(path, {"x": x})
    save(path, {"A": A}, "-append")
    assert_same(load(path), {"x": x, "A": A})


def test_an_enumeration_does_not_hide_the_object_that_holds_it(path, matio):
    mode = Enum("Mode", {"fast": {"code": row(1)}})
    members = matio.utils.matclass.MatlabEnumerationArray(cell([mode.fast]), "Mode")
    matio.save_to_mat(path, {"x": classdef("Session", mode=members, gain=A)}, version="v7")
    x = load(path)["x"]
    assert (x["mode"].classname, x["mode"]["names"].item()) == ("Mode", "fast")
    assert_same(x["gain"], A)


def test_objects_in_a_circle_and_in_too_long_a_chain(path, matio):
    ring = chain = classdef("Node", gain=A)
    ring.properties["next"] = classdef("Node", back=ring)
    for _ in range(110):
        chain = classdef("Node", next=chain)
    matio.save_to_mat(path, {"ring": ring, "chain": chain}, version="v7")
    with pytest.warns(PolytbxWarning, match="chain is left empty.*limit of 100"):
        ring = load(path)["ring"]
    assert ring["next"]["back"] is ring
    assert listing(path, "ring").endswith("ring.next.back = 1x1 Node")


def test_without_the_extra(path, matio, monkeypatch):
    model = classdef("tf", Data_=data_object("tf"))
    matio.save_to_mat(path, {"G": model, "x": classdef("Sensor", gain=A), "A": A}, "v7")
    monkeypatch.setitem(sys.modules, "matio", None)
    with pytest.raises(ModuleNotFoundError, match=r"objects in G, x.*\[mat\]"):
        load(path)
    with pytest.warns(PolytbxWarning, match=r"objects in x.*\[mat\]"):
        assert_same(load(path, "x", "A")["A"], A)


@pytest.mark.parametrize("version", ["v6", "v7", "text"])
def test_octave_models(version):
    got = load(FIXTURES / f"octave_models_{version}.mat")
    assert [got[name].Ts for name in "GHEFK"] == [0, 0.1, 0, 0.5, 0] and got["last"] == 7
    assert_allclose(got["G"](1.0), [[0.5, 1.5]], rtol=1e-15)
    assert_allclose([got["H"](POINT), got["E"](POINT)], [response() + 4, response(E) + 4])
    assert (got["F"].Variable, got["F"](2.0), got["K"](2.0)) == ("z^-1", pytest.approx(2 / 3.5), 3)


def test_round_trip(path):
    save(path, variables())
    assert_same(load(path), variables())


def test_a_file_in_format_1_opens_whole():
    assert_same(load(FIXTURES / "polytbx_format_1.mat"), variables())


def test_a_newer_format_is_not_guessed_at(path):
    save(path, {"G": {"polytbx_model": "tf", "polytbx_format": 2, "num": 1}})
    with pytest.warns(PolytbxWarning, match="format 2, which needs a newer polytbx"):
        assert load(path)["G"].num == 1


@needs_octave
def test_octave_makes_models_of_the_structs(path):
    save(path, variables() | {"F": tf([1], [1, 2], 0.1)})
    code = """load data.mat; assert(F.den, {[1 2]}); assert(F.num, {[0 1]}); assert(F.Ts, 0.1);
        assert(D.e, [1 0; 0 0]); assert(Z.k, 4); assert(family.models{2}.polytbx_model, 'ss')"""
    run_octave(code, path.parent)
