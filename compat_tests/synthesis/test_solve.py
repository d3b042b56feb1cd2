"""grsol and glsol, against the exact least orders."""

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose

from compat_tests.exact_orders import least_order, minimal_indices, value
from compat_tests.synthesis.problems import (
    WANG_DAVISON,
    assert_poles,
    assert_same,
    assert_solves,
    at,
    degree,
    equation,
    is_proper,
    matrices,
    model,
    poles_of,
    random_model,
)
from polytbx import dss, glsol, grsol, mdf, ss, tf
from polytbx.core.errors import NoSolutionError, SingularError
from polytbx.formats.packed import pack, unpack
from polytbx.objects.struct import Struct
from polytbx.objects.sums import horzcat, vertcat

LEAST = {"mindeg": True}
IDENTITY = ss(np.eye(2))
s = tf("s")


@pytest.mark.parametrize("seed", range(24))
def test_the_order_is_the_exact_least(seed):
    exact = equation(seed)
    G, F = map(model, exact)
    proper, any_kind = least_order(*exact, proper=True), least_order(*exact, proper=False)
    if any_kind is None:
        with pytest.raises(NoSolutionError, match="F is not in its range"):
            grsol(G, F, LEAST)
        return
    X = grsol(G, F, LEAST)
    assert degree(X) == (any_kind if proper is None else proper)
    assert is_proper(X) == (proper is not None)
    assert_same(lambda z: value(exact[0], z) @ at(X, z), lambda z: value(exact[1], z))


@pytest.mark.parametrize("seed", [1, 2, 3, 6])
def test_units_change_no_order(seed):
    exact, rng = equation(seed), np.random.default_rng(seed)
    unit, rows = 2.0 ** rng.choice([-8, 8]), 2.0 ** rng.integers(-15, 15, (len(exact[0][0][0]), 1))

    def rescaled(G):
        A, B, C, D, E = matrices(model(G))
        gain, columns = 2.0 ** rng.choice([-30, 30]), 2.0 ** rng.integers(-15, 15, D.shape[1])
        return dss(A, B * columns, gain * rows * C, gain * rows * D * columns, E / unit)

    G, F = map(rescaled, exact)
    X = grsol(G, F, LEAST)
    assert degree(X) == degree(grsol(*map(model, exact), LEAST))
    assert_same(lambda z: at(G, z) @ at(X, z) / rows, lambda z: at(F, z) / rows, unit)


@pytest.mark.parametrize("seed", [1, 2, 3, 6, 9, 15])
def test_the_generator_holds_a_solution_and_a_minimal_kernel_basis(seed):
    exact = equation(seed)
    G, F = map(model, exact)
    X, info, both = grsol(G, F, nargout=3)
    indices, (_, q) = minimal_indices(exact[0]), F.shape
    assert (info.nr, info.nrank) == (sum(indices), G.shape[1] - len(indices))
    assert info.nr + info.nf + info.ninf == len(matrices(both)[0])
    assert is_proper(X) == (least_order(*exact, proper=True) is not None) == (not info.rdeg.any())
    assert_solves(G, X, F)
    assert_solves(G, both, horzcat(F, np.zeros((F.shape[0], len(indices)))))
    assert np.linalg.matrix_rank(at(both, 1j + 1)[:, q:]) == len(indices)


def test_rdeg_counts_the_integrators_of_each_column():
    info = grsol(1 / (s + 1) ** 2, horzcat(1 / (s + 1) ** 3, 1, s), nargout=2)[1]
    assert info.rdeg.tolist() == [[0, 2, 3]]


def test_the_whole_cover_beats_the_papers_smaller_one():
    assert degree(grsol(WANG_DAVISON, IDENTITY / s, LEAST)) == 3


def test_a_proper_solution_is_preferred_to_a_cheaper_improper_one():
    X = grsol(horzcat(1, 1 / s**3), 1 / s**2, LEAST)
    assert degree(X) == 2
    assert is_proper(X)


def test_an_improper_solution_has_exact_degrees():
    X = tf(grsol(horzcat(1 / (s + 1) ** 2, 1 / (s + 1) ** 3), tf(1), LEAST))
    assert degree(ss(X)) == 2
    assert_solves(horzcat(1 / (s + 1) ** 2, 1 / (s + 1) ** 3), X, tf(1))
    assert not is_proper(ss(X))


def test_free_poles_are_placed():
    X = grsol(WANG_DAVISON, IDENTITY, {"poles": [-4, -1 + 1j, -1 - 1j]})
    assert_poles(X, [-4, -1 + 1j, -1 - 1j])
    assert_solves(WANG_DAVISON, X, IDENTITY)


@pytest.mark.parametrize("poles", [[-3, -3], [-1, -7], [-2 + 1j, -2 - 1j], [-300, -1, -5]])
def test_poles_are_placed_at_least_order(poles):
    X = grsol(WANG_DAVISON, IDENTITY, Struct(mindeg=1.0, poles=np.array([poles]), sdeg=[]))
    assert_poles(X, poles[:2])
    assert_solves(WANG_DAVISON, X, IDENTITY)


@pytest.mark.parametrize("least", [False, True])
@pytest.mark.parametrize(("period", "sdeg"), [(0, -1), (0.1, 0.5)])
def test_sdeg_bounds_the_free_poles(period, sdeg, least):
    G = dss(*matrices(WANG_DAVISON), period)
    X = grsol(G, np.eye(2), {"mindeg": least, "sdeg": sdeg})
    assert (X.Ts, degree(X)) == (period, 3 - least)
    assert (np.abs if period else np.real)(poles_of(X)).max() <= sdeg + 1e-4
    assert_solves(G, X, IDENTITY)


def test_fixed_poles_stay_while_the_others_are_steered():
    G = WANG_DAVISON * ((s - 1) / (s + 4))
    X = grsol(G, IDENTITY, LEAST | {"poles": [-5, -6]})
    assert degree(X) == least_order(G.rational(), IDENTITY.rational(), proper=True)
    assert_poles(X, [1, 1, -5])
    assert_solves(G, X, IDENTITY)


def test_an_improper_solution_is_steered_too():
    G = WANG_DAVISON / (s + 4)
    X = grsol(G, IDENTITY, LEAST | {"poles": [-5, -6]})
    finite = poles_of(X)[np.abs(poles_of(X)) < 1e3]
    assert degree(X) == least_order(G.rational(), IDENTITY.rational(), proper=False)
    assert_allclose(finite, [-5], rtol=1e-6)
    assert_solves(G, X, IDENTITY)


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("options", [{"poles": [-1, -2, -3]}, {"poles": [-2], "sdeg": -1}])
def test_three_spare_inputs_steer_three_poles(options, kind):
    G = random_model(0, 12, 1, 4, kind)
    X = grsol(G, ss(1), LEAST | options)
    assert degree(X) == 3
    assert poles_of(X).real.max() <= -1 + 1e-4
    assert np.abs(poles_of(X)[:, None] - options["poles"]).min(axis=0).max() < 1e-6
    assert_solves(G, X, ss(1))


def test_poles_that_least_order_cannot_give_are_an_error():
    G = random_model(0, 3, 1, 2)  # an inverse of order 1 is unique
    with pytest.raises(NoSolutionError, match="no solution of the least order, 1"):
        grsol(G, ss(1), LEAST | {"poles": [-1]})


def test_a_pole_that_no_parameter_moves_is_not_forced_by_rounding():
    with pytest.raises(NoSolutionError, match="least order, 5"):
        grsol(*map(model, equation(41)), LEAST | {"sdeg": -0.5})


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("states", [0, 12, 40])
def test_generic_models_have_the_generic_order(states, kind):
    """The kernel of [G F] has four equal indices, and the solution takes two of them."""
    both = random_model(states, states, 2, 6, kind)
    X = grsol(both, 2, LEAST)
    assert degree(X) == states // 2
    assert_solves(both[:, :4], X, both[:, 4:])


@pytest.mark.parametrize("states", [5, 40])
def test_a_common_factor_cancels(states):
    G, H = random_model(1, 40, 3, 2), random_model(2, states, 2, 1)
    X = grsol(G, G * H)
    assert degree(X) == states
    assert_same(lambda z: at(X, z), lambda z: at(H, z))


def test_a_stiff_model_keeps_its_small_terms():
    G, F = horzcat(1 / (s + 1e-3), 1e3 / (s + 1e3) / (s + 1)), (s + 1e-5) / (s + 1e2) ** 2
    X = grsol(G, F, LEAST)
    assert degree(X) == least_order(G.rational(), F.rational(), proper=True)
    for z in 1j * np.logspace(-4, 4, 9):  # X is of size 1 at infinity, and rounded relative to that
        assert np.abs(at(G, z) @ at(X, z) - at(F, z)) <= 1e-12 * np.abs(at(G, z)).max()


def test_the_left_equation_is_the_transpose():
    X, info = glsol(vertcat(WANG_DAVISON.T, IDENTITY), 2, LEAST, nargout=2)
    assert (degree(X), info.nl) == (2, 3)
    assert_solves(X, WANG_DAVISON.T, IDENTITY)


def test_packed_matrices_come_back_packed():
    G, F = equation(1)
    NX, DX, info = grsol(*map(pack, (*G, *F)), LEAST, nargout=3)
    X = unpack(NX, "NX"), unpack(DX, "DX")
    assert info.nrank == len(G[0][0])
    assert_same(lambda z: value(G, z) @ value(X, z), lambda z: value(F, z))


def test_zero_and_empty_right_hand_sides():
    assert not at(grsol(WANG_DAVISON, np.zeros((2, 1)), LEAST), 1j).any()
    assert grsol(WANG_DAVISON, 0, LEAST).shape == (3, 0)
    assert not at(grsol(ss(np.zeros((2, 2))), np.zeros((2, 1))), 1j).any()


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((vertcat(1 / (s + 1), 1 / (s + 2)), vertcat(1 / (s + 1), 0)), NoSolutionError, "range"),
        ((ss(0), ss(1)), NoSolutionError, "rank 0"),
        (
            (dss(np.ones((2, 2)), [[1], [0]], [[1, 0]], 0, np.ones((2, 2))), s),
            SingularError,
            "pencil",
        ),
        ((tf(1, [1, 1], 0.1), tf(1, [1, 1], 0.2)), ValueError, "period"),
        ((tf(1, [1, 1], 0.1), 1 / s), ValueError, "continuous|period"),
        ((WANG_DAVISON, np.eye(3)), ValueError, "same number of rows"),
        ((WANG_DAVISON, 4), ValueError, "between 0 and 3"),
        ((WANG_DAVISON, [[np.nan], [1]]), ValueError, "NaN"),
        ((WANG_DAVISON,), TypeError, "F is missing"),
        ((WANG_DAVISON, IDENTITY, {"least": 1}), ValueError, "'least' is not implemented"),
        ((WANG_DAVISON, IDENTITY, {"poles": [np.inf]}), ValueError, "finite"),
        ((WANG_DAVISON, IDENTITY, {"tol": 2}), ValueError, "between 0 and 1"),
        ((WANG_DAVISON, IDENTITY, "mindeg"), TypeError, "struct"),
    ],
)
def test_errors_name_their_cause(arguments, error, words):
    with pytest.raises(error, match=words):
        grsol(*arguments)


def test_a_single_pole_at_the_origin_is_exactly_there():
    X = grsol(1 / (s + 1), 1 / s)
    assert X.A == 0
    assert_allclose(X(2), 1.5)


def test_a_tolerance_comes_as_a_field_a_number_or_a_keyword():
    G, F = vertcat(1 / (s + 1), 1 / (s + 1)), vertcat(1 / (s + 2), (1 + 1e-7) / (s + 2))
    with pytest.raises(NoSolutionError):
        grsol(G, F)
    with warnings.catch_warnings(action="ignore"):
        for X in (grsol(G, F, {"tol": 1e-5}), grsol(G, F, 1e-5), grsol(G, F, tol=1e-5)):
            assert_allclose(X(1), 2 / 3, rtol=1e-6)
    with pytest.raises(ValueError, match="twice"):
        grsol(G, F, {"tol": 1e-5}, tol=1e-6)


def test_a_fast_pole_beside_a_polynomial_part_costs_no_coefficient():
    """The least solution has a pole near 1760, whose part nearly cancels the polynomial one."""
    a, b = 1 + s + s**2, 5 + 2 * s + s**2
    G = mdf(
        [[8, 5 - 4 * s + 3 * s**2, -5], [6 + 7 * s, -5 - 2 * s + 2 * s**2, 9 - 2 * s]],
        [[a, a * b, 1 + s], [a * a, b, b]],
    )
    F = mdf(
        [[3 - 2 * s - 8 * s**2, 3 + 5 * s], [-6 + 8 * s, 1 - s]], [[b, s - 1], [s - 1, b * (s - 1)]]
    )
    X = grsol(G, F, {"mindeg": True})
    for z in (0.1j, 0.3 + 0.7j, 5j):
        assert np.abs(G(z) @ X(z) - F(z)).max() < 1e-7 * np.abs(F(z)).max()
