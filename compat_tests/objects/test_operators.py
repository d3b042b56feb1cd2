"""Every operator between every two classes, against values at points and exact arithmetic."""

import operator
from itertools import product

import numpy as np
import pytest
from flint import fmpq_poly
from numpy.linalg import inv, matrix_power
from numpy.testing import assert_allclose, assert_array_equal

from compat_tests.exact import (
    exact_matrix,
    exact_poly,
    exact_product,
    random_matrix,
    rounded_matrix,
    rounded_poly,
)
from compat_tests.objects.samples import (
    CONSTANTS,
    FRACTIONS,
    OBJECTS,
    assert_values,
    polynomial,
    sample,
)
from polytbx import (
    PolytbxWarning,
    SingularError,
    d,
    ldf,
    mdf,
    minreal,
    order,
    p,
    pol,
    q,
    rdf,
    s,
    sdf,
    ss,
    tf,
    tolerance,
    tsp,
    z,
    zi,
    zpk,
)
from polytbx.objects import operations as op

BINARY = {
    "+": (operator.add, np.add),
    "-": (operator.sub, np.subtract),
    "*": (operator.mul, lambda a, b: a * b if 1 in (a.size, b.size) else a @ b),
    "/": (operator.truediv, lambda a, b: a / b if b.size == 1 else a @ inv(b)),
    "\\": (op.mldivide, lambda a, b: b / a if a.size == 1 else inv(a) @ b),
    ".*": (op.times, np.multiply),
    "./": (op.rdivide, np.divide),
    ".\\": (op.ldivide, lambda a, b: b / a),
    ",": (op.horzcat, lambda a, b: np.hstack([a, b])),
    ";": (op.vertcat, lambda a, b: np.vstack([a, b])),
}
PAIRS = [pair for pair in product(CONSTANTS + OBJECTS, repeat=2) if pair != CONSTANTS * 2]


def check(symbol, A, B):
    ours, on_values = BINARY[symbol]
    assert_values(ours(A.value, B.value), lambda x: on_values(A.at(x), B.at(x)))


@pytest.mark.parametrize(("first", "second"), PAIRS)
def test_each_operator_between_two_scalars(first, second):
    rng = np.random.default_rng(PAIRS.index((first, second)))
    A, B = sample(first, rng, 1, 1), sample(second, rng, 1, 1)
    for symbol in BINARY:
        check(symbol, A, B)


@pytest.mark.parametrize(("first", "second"), PAIRS)
def test_operators_between_two_matrices(first, second):
    """The pairs take the operators in turn, so that each class meets each of them on both sides."""
    rng = np.random.default_rng(turn := PAIRS.index((first, second)))
    A, B = sample(first, rng, 2, 2), sample(second, rng, 2, 2)
    for k in (0, 3):
        check(list(BINARY)[(turn + k) % len(BINARY)], A, B)


@pytest.mark.parametrize("kind", OBJECTS)
def test_a_scalar_goes_with_any_matrix(kind):
    rng = np.random.default_rng(1)
    scalar, matrix = sample(kind, rng, 1, 1), sample(kind, rng, 1, 2)
    for symbol in ("+", "*", "./"):
        check(symbol, scalar, matrix)
        check(symbol, matrix, scalar)
    check("/", matrix, scalar)
    check("\\", scalar, matrix)


@pytest.mark.parametrize("kind", OBJECTS)
def test_operators_of_one_operand(kind):
    rng = np.random.default_rng(2)
    (A, at), (wide, wide_at) = sample(kind, rng, 2, 2), sample(kind, rng, 1, 2)
    assert_values(-A, lambda x: -at(x))
    assert_values(wide.T, lambda x: wide_at(x).T)
    assert_values((1j * wide).H, lambda x: (1j * wide_at(1 / np.conj(x))).conj().T)
    assert_values(A.inverse(), lambda x: inv(at(x)))
    assert_values(A**0, lambda x: np.eye(2))
    assert_values(A[0, 1] ** -3, lambda x: matrix_power(at(x)[:1, 1:], -3))
    assert_values(op.power(wide, [2, -1]), lambda x: wide_at(x) ** [2, -1])
    assert_values(wide(z**2 + 1), lambda x: wide_at((x**2 + 1) ** (1 - 2 * wide.variable.delay)))


@pytest.mark.parametrize("make", [pol, ldf, rdf, mdf, sdf, tf, zpk, ss])
def test_the_conjugate_of_continuous_time(make):
    P = pol([[1j + s, s**2], [2, 3 - 1j * s]])
    G = make(P if make is pol else P / (s + 2j))
    assert_values(G.H, lambda x: G(-np.conj(x)).conj().T)


def test_each_variable_has_its_conjugate():
    assert repr((1 + 2 * p).H) == "pol(1 - 2*p)"
    assert repr((1 + 2 * z).H) == "pol(1 + 2*zi)"
    assert repr((1 + 2 * zi).H) == "pol(1 + 2*z)"
    assert repr((1 + 2 * q).H) == "pol(2 + q)"
    assert repr((1 + 2 * d).H) == "pol(2 + d)"
    assert repr((1 / (1 + 2 * q)).H) == "ldf(2 + q, q)"


@pytest.mark.parametrize("seed", range(5))
def test_polynomial_arithmetic_is_exact_on_integers(seed):
    rng = np.random.default_rng(seed)
    A, B = random_matrix(rng, 2, 3, 4), random_matrix(rng, 3, 2, 3)
    exact = exact_product(exact_matrix(A), exact_matrix(B))
    result = polynomial(A) * polynomial(B)
    assert_array_equal(result.data, rounded_matrix(exact))
    assert_array_equal((result**2).data, rounded_matrix(exact_product(exact, exact)))


@pytest.mark.parametrize("kind", [ldf, rdf, mdf, sdf])
@pytest.mark.parametrize("seed", range(3))
def test_fractions_come_out_in_exact_lowest_terms(kind, seed):
    rng = np.random.default_rng(seed)
    a, b, c, e, f = (exact_poly(random_matrix(rng, 1, 1, 2).ravel()) for _ in range(5))
    F, G = (
        kind(rdf(*(pol(rounded_poly(part), part.degree()) for part in parts)))
        for parts in ((a * f, b * c), (e * c, b * f))
    )
    for result, num, den in (
        (F + G, a * f * f + e * c * c, b * c * f),
        (F * G, a * e, b * b),
        (F / G, a * f * f, c * c * e),
        (F - F, fmpq_poly(), fmpq_poly([1])),
    ):
        common = num.gcd(den) * den.leading_coefficient()
        assert_allclose(result.num.data.ravel(), rounded_poly(num // common), rtol=1e-11)
        assert_allclose(result.den.data.ravel(), rounded_poly(den // common), rtol=1e-11)


def test_the_class_of_a_quotient():
    N, D = pol([[1, s], [s, 2]]), pol([[s, 1], [1, s]])
    results = N / D, op.mldivide(D, N), op.rdivide(N, D), D**-1, N / 2, N / np.diag([1, 2])
    assert [x.kind for x in results] == ["rdf", "ldf", "mdf", "sdf", "pol", "pol"]
    assert ((N / D).num == N).all()
    results = z**-2, zi**-1, (2 * z) ** -1, z * zi, q**-1
    assert [x.kind for x in results] == ["pol", "pol", "sdf", "tsp", "sdf"]
    assert repr(tsp(2 * z).inverse()) == "tsp(0.5*zi)"
    assert (zi / (1 + z)).var == "z^-1"
    assert repr(49 * s / 49) == "pol(s)"


@pytest.mark.parametrize(("first", "second"), list(product(FRACTIONS, repeat=2)))
def test_the_first_fraction_gives_its_class(first, second):
    rng = np.random.default_rng(0)
    A, B = (sample(kind, rng, 1, 1).value for kind in (first, second))
    assert {x.kind for x in (A + B, A * B, A / B, z / A, op.mldivide(A, B))} == {first}


def test_a_model_gives_its_class():
    G = 1 / (s + 1)
    assert [(G * x).kind for x in (tf(G), zpk(G), ss(G))] == ["tf", "zpk", "ss"]
    assert [x.kind for x in (tf(G) + zpk(G), zpk(G) + ss(G), s + tf(G))] == ["zpk", "ss", "tf"]


@pytest.mark.parametrize("root", [1e-5, 1000.0])
def test_small_true_coefficients_survive(root):
    P = (s + root) ** 6
    for Q in (P + s**7 - s**7, pol(P * (s + 3) / (s + 3)), pol(tf(P)), (1 / P * 1).den):
        assert_allclose(Q.data, P.data, rtol=1e-11)


def test_cancelled_terms_leave_true_zeros():
    assert ((0.1 + 0.2) * s**2 + s - 0.3 * s**2).deg == 1
    assert repr((s + 2 + 1j) * (s + 2 - 1j)) == "pol(5 + 4*s + s**2)"
    tolerance(0)
    assert ((0.1 + 0.2) * s**2 + s - 0.3 * s**2).deg == 2


def test_equality():
    assert s + 1e-5 == s + 1.000000001e-5 != s + 1.1e-5
    assert (s + 1e-5) ** 3 != (s + 1e-5) ** 3 - 1e-15
    assert (s**2 - 1) / (s + 1) == s - 1 == tf([1, -1], 1) == zpk(1, [], 1) == ss(s - 1)
    assert z != zi == 1 / z
    assert_array_equal(pol([s, 1, 0]) == 1, [[False, True, False]])
    assert s != "s"


def test_unrelated_variables_warn_and_take_the_global_symbol():
    with pytest.warns(PolytbxWarning, match="inconsistent variables"):
        assert repr(p + z) == "pol(2*s)"


def test_composition_with_a_matrix():
    X = pol([[s, 1], [0, 2 * s]])
    assert_values((s**2 + 3)(X), lambda x: X(x) @ X(x) + 3 * np.eye(2))
    assert_values((s / (s + 3))(X), lambda x: X(x) @ inv(X(x) + 3 * np.eye(2)))
    assert_values(X(1 / s), lambda x: X(1 / x))


def test_polynomials_at_their_poles():
    assert_array_equal(pol([s, 2])(np.inf), [[np.inf, 2]])
    assert_array_equal(tsp([zi, 2, z])(0), [[np.inf, 2, 0]])


@pytest.mark.parametrize("make", [rdf, ldf, mdf, sdf, tf, zpk, ss])
def test_values_at_poles_common_roots_and_infinity(make):
    G = make(mdf([1, 2 * s**2 + 2 * s], [s, (s + 1) * (s + 4)]))
    assert_allclose(G([0, -1, np.inf])[:, 0], [[np.inf, 0], [-1, -2 / 3], [0, 2]], atol=1e-14)


@pytest.mark.parametrize("make", [pol, ldf, rdf, mdf, sdf, tf, zpk, ss])
def test_empty_matrices(make):
    G, none = make(pol([[s, 1]])), make(np.zeros((0, 2)))
    assert (op.horzcat([], G, make([])) == G).all()
    assert (op.vertcat(none, G) == G).all()
    assert (none * G.T).shape == (0, 1)
    assert ((none.T * none) == np.zeros((2, 2))).all()
    assert (G[0, 0] * none + 1).shape == (0, 2)
    assert make([]).inverse().shape == (0, 0)
    assert str(none)


@pytest.mark.parametrize("make", [pol, ldf, rdf, mdf, sdf, tf, zpk, ss])
def test_what_has_no_answer_is_refused(make):
    row, singular = make(pol([[s, 1]])), make(pol([[1, s], [s, s**2]]))
    for call in (lambda: row * row, lambda: row + row.T, lambda: op.horzcat(row, row.T)):
        with pytest.raises(ValueError, match="sizes do not match"):
            call()
    for call in (lambda: row / 0, lambda: row / singular, lambda: singular**-1):
        with pytest.raises(SingularError):
            call()
    with pytest.raises(ValueError, match="square"):
        row**2
    with pytest.raises(ValueError, match="whole number"):
        singular**0.5
    with pytest.raises(ValueError, match="NaN"):
        row * np.nan
    with pytest.raises(TypeError, match=r"\*\*"):
        row ^ 2
    with pytest.raises(ValueError, match="limit"):
        singular**10**6


def test_sampling_periods_must_agree():
    assert (z.sampled(0.1) * tf(1, [1, 2], -1) + 1).Ts == 0.1
    for other in (z, tf(1, [1, 2]), ss(1, 1, 1, 1, 0.2), s):
        with pytest.raises(ValueError, match="mixed sampling periods"):
            tf(1, [1, 2], 0.1) + other


@pytest.mark.parametrize("make", [ldf, mdf, sdf, zpk, ss])
@pytest.mark.parametrize(("gain", "time"), [(2.0**30, 2.0**-8), (2.0**-30, 2.0**8)])
def test_units_change_no_order(make, gain, time):
    rng = np.random.default_rng(5)
    F, G = (make(gain * sample("rdf", rng, 2, 2).value(time * z)) for _ in "FG")
    assert [order(minreal(ss(H))) for H in (F + G, F * G, F / F)] == [4, 4, 0]
    assert_values(F / G, lambda x: F(x) @ inv(G(x)))
