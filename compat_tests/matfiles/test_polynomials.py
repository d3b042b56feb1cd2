"""The toolbox's pol, tsp and fractions, in the layout of its files."""

import numpy as np
import pytest
import scipy.io
from scipy.io.matlab import MatlabObject

from compat_tests.matfiles.making import assert_same, cell, needs_octave, old_object, run_octave
from polytbx import PolytbxWarning, Struct, ldf, load, mdf, pol, rdf, s, save, sdf, tsp, z
from polytbx.objects.containers import UnknownObject

NONE = np.empty((0, 0))
C = np.arange(12, dtype=np.uint8).reshape(2, 2, 3)


def stored_pol(c, v="s", **more):
    c = np.asarray(c)
    fields = {"d": np.atleast_3d(c).shape[2] - 1, "s": c.shape[:2], "c": c, "v": v, "u": NONE}
    return old_object("pol", **fields | more)


@pytest.mark.parametrize(
    ("fields", "symbol", "period"),
    [
        ({"v": "s", "h": 0, "version": 3}, "s", 0),
        ({"v": "z^-1", "h": 0.25, "version": 3}, "z^-1", 0.25),
        ({"v": "q", "h": NONE, "version": 3}, "q", 1),
        ({"v": "d", "version": 2}, "d", 1),
    ],
)
def test_pol_with_variable_and_period(path, fields, symbol, period):
    scipy.io.savemat(path, {"x": {"c": cell([stored_pol(C, **fields)])}})
    P = load(path)["x"].c[0, 0]
    assert (P.kind, P.var, P.h) == ("pol", symbol, period)
    assert_same(P(100.0), C @ [1.0, 100, 10_000])


def test_constant_and_zero(path):
    zero = stored_pol(NONE, "", s=[2, 3], d=-np.inf)
    scipy.io.savemat(path, {"K": stored_pol([[1, 2]], "", h=NONE), "Z": zero})
    K, Z = load(path).values()
    assert (K.deg, Z.deg, Z.shape) == (0, -np.inf, (2, 3))
    assert_same(K(5.0), np.array([[1.0, 2]]))


@pytest.mark.parametrize("kind", ["rdf", "ldf", "mdf", "sdf"])
def test_fractions(path, kind):
    den = np.dstack([np.ones((2, 2)), [[1, 2], [0, 3]]])
    den = den[:1, :1] if kind == "sdf" else den
    parts = {"num": stored_pol(C, "z", h=0.5), "den": stored_pol(den, "z", h=0.5)}
    parent = old_object("frac", **parts, v="z", h=0.5, u="mine", c="cop", tc=1e-8, tp=NONE)
    scipy.io.savemat(path, {"F": old_object(kind, title=kind, frac=parent)})
    F, N, D = load(path)["F"], C @ [1, 2, 4], den @ [1, 2]
    assert (F.kind, F.var, F.h, F.u, F.c, F.tc) == (kind, "z", 0.5, "mine", "cop", 1e-8)
    wanted = {"rdf": N @ np.linalg.inv(D), "ldf": np.linalg.solve(D, N)} if D.size > 1 else {}
    np.testing.assert_allclose(F(2.0), wanted.get(kind, N / D), rtol=1e-13)


@pytest.mark.parametrize(
    ("stored", "cause"),
    [
        (stored_pol(C, s=[3, 2]), "size that it states"),
        (stored_pol(C * np.nan), "finite numbers"),
        (stored_pol(C, "x"), "unknown variable"),
        (stored_pol(np.ones((1, 1, 10_002))), "over the limit of 10,000"),
        (old_object("pol", radius=1), "no field 'c'"),
        (old_object("rdf", num=stored_pol([[1]]), den=stored_pol([[0]])), "denominator|zero"),
        (MatlabObject(np.zeros((1, 2), [("c", object)]), "pol"), "array of objects"),
    ],
)
def test_an_unsound_object_stays_as_its_fields(path, stored, cause):
    scipy.io.savemat(path, {"P": stored, "after": 1.0})
    with pytest.warns(PolytbxWarning, match=f"P is left as its fields: .*({cause})"):
        got = load(path)
    assert isinstance(got["P"], UnknownObject) and got["after"] == 1


def objects():
    N, D = pol([[1 + s, np.pi], [0, s**2]]), pol([[s, 1], [2, s + 3]])
    return {
        "P": N,
        "Q": (1j + z**2).sampled(0.1).assigned("u", Struct(note="mine")),
        "K": pol(2),
        "Z": pol(np.zeros((2, 3))),
        "E": pol(np.zeros((0, 3))),
        "T": tsp(z + 2 + 3 * z**-2).sampled(0.5),
        "R": rdf(N, D),
        "L": ldf(D, N),
        "M": mdf(N, D),
        "S": sdf(N, 1 + s),
    }


@pytest.mark.parametrize("version", ["-v6", "-v7"])
def test_round_trip(path, version):
    save(path, objects(), version)
    assert_same(load(path), objects())


def test_what_is_written_has_the_toolbox_layout(path):
    save(path, objects())
    raw = scipy.io.loadmat(path)
    assert raw["P"].classname == "pol" and raw["P"].dtype.names == (*"dscvhu", "version")
    assert raw["P"][0, 0]["c"][1, 1].tolist() == [0, 0, 1]
    assert raw["R"].classname == "rdf" and raw["R"][0, 0]["frac"].classname == "frac"


def test_level4_refuses_objects(path):
    with pytest.raises(TypeError, match="P cannot be saved with -v4"):
        save(path, {"P": s}, "-v4")


@needs_octave
def test_octave_makes_a_pol_of_ours(path):
    save(path, objects())
    (path.parent / "@pol").mkdir()
    (path.parent / "@pol" / "pol.m").write_text(
        "function P = pol()\n"
        "P = class(struct('d', 0, 's', 0, 'c', 0, 'v', '', 'h', 0, 'u', 0, 'version', 3), 'pol');\n"
    )
    code = """load data.mat; assert(class(P), 'pol'); assert(struct(P).c(:, :, 1), [1 pi; 0 0]);
        assert(struct(R.frac.den).d, 1); assert(T.o, -2)"""
    run_octave(code, path.parent)
