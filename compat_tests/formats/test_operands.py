"""How a macro's arguments are told apart, and in which kind its results go back."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from polytbx import ldf, new2old, pol, s, ss, tf, z, zi, zpk
from polytbx.formats.operands import read_polynomials, read_rationals, read_systems
from polytbx.formats.packed import is_packed

N, D = 1 + s, 2 + s
G = N / D


def test_polynomials_go_back_in_kind():
    def result(*operands):
        form, (P, *_) = read_polynomials(**dict(zip("AB", operands, strict=False)))
        return form.polynomial(P)

    assert repr(result(2, zi)) == "pol(2, 'z^-1')"
    assert repr(result(tf("s") + 1, N * D / D)) == "pol(1 + s)"
    assert is_packed(result(N, new2old(D)))
    assert_array_equal(result(2), [[2]])
    with pytest.raises(ValueError, match="B is not a polynomial"):
        result(N, G)
    with pytest.raises(ValueError, match="all in z or all in z"):
        result(z, zi)


@pytest.mark.parametrize("read", [read_rationals, read_systems])
@pytest.mark.parametrize(
    ("arguments", "expected", "kinds", "rest"),
    [
        ((N, D, 1, D, "int"), (G, 1 / D), ["pol", "pol"], ("int",)),
        ((tf(N), tf(D), 1, D), (G, 1 / D), ["pol", "pol"], ()),
        ((G, G, 1e-9), (G, G), ["rdf"], (1e-9,)),
        ((ldf(G), 3, -1), (G, 3), ["ldf"], (-1,)),
        ((N, G, {"mindeg": 1}), (N, G), ["rdf"], ({"mindeg": 1},)),
        ((N, D, G), (G, G), ["mdf"], ()),
        ((G, new2old(N), new2old(D)), (G, G), ["rdf"], ()),
        ((ss(G), zpk(D), 0), (G, D), ["ss"], (0,)),
    ],
)
def test_matrices_come_as_pairs_or_as_objects(read, arguments, expected, kinds, rest):
    form, matrices, after = read(arguments, "G", "H")
    assert after == rest
    for matrix, wanted in zip(matrices, expected, strict=True):
        outputs = form.rational(matrix) if read is read_rationals else form.system(matrix)
        assert [x.kind for x in outputs] == kinds
        assert (outputs[0] if len(outputs) == 1 else outputs[0] / outputs[1]) == wanted


def test_polynomials_may_stand_alone_if_they_are_too_few_for_pairs():
    form, (first, _), _ = read_rationals((N, D), "G", "H")
    assert repr(*form.rational(first)) == "mdf(1 + s, 1)"
    with pytest.raises(TypeError, match="NH is missing"):
        read_rationals((new2old(N), new2old(D)), "G", "H")
    with pytest.raises(TypeError, match="H is missing"):
        read_rationals((G,), "G", "H")


def test_systems_are_in_the_forward_variable_and_keep_their_states():
    form, (system,), _ = read_systems([zi / (1 - 0.5 * zi)], "G")
    assert_array_equal(system.A, [[0.5]])
    assert form.system(system)[0].var == "z^-1"
    assert form.system(system)[0] == 1 / (z - 0.5)
    hidden = ss(np.eye(2), [1, 0], [1, 0], 0, 0.1)
    form, (system,), _ = read_systems([hidden], "G")
    assert repr(*form.system(system)) == repr(hidden)


def test_a_macro_cannot_change_an_object():
    P, model = pol([N, D]), ss(1, 2, 3, 4)
    read_polynomials(P=P)[1][0][:] = 0
    read_rationals([P], "G")[1][0].num[:] = 0
    read_systems([model], "G")[1][0].A[:] = 0
    assert (repr(P), repr(model)) == ("pol([[1 + s, 2 + s]])", "ss(1, 2, 3, 4)")


def test_a_delay_is_refused():
    for read in (read_rationals, read_systems):
        with pytest.raises(ValueError, match="time delay"):
            read([tf(1, [1, 1], InputDelay=1)], "G")
