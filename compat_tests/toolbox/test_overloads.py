"""Base MATLAB's names on objects: the value at a point is numpy's function of the values."""

import numpy as np
import pytest
import scipy.linalg

import polytbx as tb
from compat_tests.exact import exact_matrix, rounded_poly
from compat_tests.objects.samples import FRACTIONS, MODELS, OBJECTS, POINTS, assert_values, sample
from compat_tests.toolbox.support import SYMBOLS, assert_close, assert_same_points, at, draw, run
from polytbx import SingularError, pol, s, z, zi

K = np.array([[1.0, -2], [0, 3]])

# The name, the further arguments, the shape of the operand, and the same for an array.
POINTWISE = [
    ("reshape", (3, 2), (2, 3), lambda M: M.reshape(3, 2, order="F")),
    ("reshape", ([], 1), (2, 2), lambda M: M.reshape(4, 1, order="F")),
    ("repmat", (2, 3), (2, 1), lambda M: np.tile(M, (2, 3))),
    ("flipud", (), (2, 2), np.flipud),
    ("fliplr", (), (2, 2), np.fliplr),
    ("rot90", (3,), (2, 3), lambda M: np.rot90(M, 3)),
    ("diag", (1,), (2, 3), lambda M: np.diag(M, 1)[:, None]),
    ("diag", (-1,), (1, 2), lambda M: np.diag(M[0], -1)),
    ("tril", (), (2, 3), np.tril),
    ("triu", (1,), (2, 3), lambda M: np.triu(M, 1)),
    ("blkdiag", (K,), (1, 2), lambda M: scipy.linalg.block_diag(M, K)),
    ("kron", (K,), (1, 2), lambda M: np.kron(M, K)),
    ("sum", (), (2, 3), lambda M: M.sum(0, keepdims=True)),
    ("sum", (), (1, 3), lambda M: M.sum(1, keepdims=True)),
    ("prod", (2,), (2, 2), lambda M: M.prod(1, keepdims=True)),
    ("trace", (), (2, 2), lambda M: np.atleast_2d(M.trace())),
    ("det", (), (2, 2), lambda M: np.atleast_2d(np.linalg.det(M))),
    ("inv", (), (2, 2), np.linalg.inv),
    ("pinv", (), (2, 1), lambda M: np.linalg.solve(M.T @ M, M.T)),
    ("pinv", (), (1, 2), lambda M: M.T @ np.linalg.inv(M @ M.T)),
]


@pytest.mark.parametrize("kind", OBJECTS)
def test_functions_commute_with_evaluation(kind):
    for name, arguments, shape, function in POINTWISE:
        x, value = sample(kind, np.random.default_rng(3), *shape)
        result = getattr(tb, name)(x, *arguments)
        assert_values(result, lambda point, f=function, value=value: f(value(point)))
        assert result.kind == x.kind or "inv" in name, name


@pytest.mark.parametrize("kind", OBJECTS)
def test_real_and_imaginary_parts(kind):
    rng = np.random.default_rng(4)
    (a, at_a), (b, at_b) = sample(kind, rng, 1, 2), sample(kind, rng, 1, 2)
    x = a + 1j * b
    assert tb.isreal(a) and not tb.isreal(x) and all(map(tb.isreal, tb.real(x, nargout=2)))
    assert_values(tb.real(x), at_a)
    assert_values(tb.imag(x), at_b)
    assert_values(tb.conj(x), lambda point: at_a(point) - 1j * at_b(point))


@pytest.mark.parametrize("kind", OBJECTS)
def test_rank_null_space_and_facts(kind):
    x, value = sample(kind, np.random.default_rng(5), 2, 3)
    Z = tb.null(x)
    assert tb.rank(x) == 2 and tb.rank(tb.repmat(x[0, :], 2, 1)) == 1 and Z.shape == (3, 1)
    for point in POINTS:
        M, v = value(point), Z(1 / point if Z.variable.delay else point)
        assert np.abs(M @ v).max() < 1e-10 * np.abs(M).max() * np.abs(v).max()
    assert tb.size(x, nargout=2) == (2, 3) and tb.size(x, 2) == 3
    assert tb.isfinite(x).all() and not tb.isnan(x).any() and not tb.isinf(x).any()
    assert tb.isequal(x, x, x) and not tb.isequal(x, x, 2 * x) and not tb.isequal(x, x.T)
    i, j, V = tb.find(tb.triu(x, 1), nargout=3)
    assert (i.ravel().tolist(), j.ravel().tolist()) == ([1, 1, 2], [2, 3, 3])
    assert_values(V, lambda point: value(point)[[0, 0, 1], [1, 2, 2], None])


@pytest.mark.parametrize("kind", FRACTIONS + MODELS)
def test_zeros_and_poles_make_up_the_determinant(kind):
    x, value = sample(kind, np.random.default_rng(6), 2, 2)
    zeros, poles = tb.roots(x), tb.poles(x)
    gains = [np.linalg.det(value(p)) * np.prod(p - poles) / np.prod(p - zeros) for p in POINTS]
    assert_close(gains[0], gains[1], 1e-8)
    assert_same_points(tb.eig(x), poles)
    assert len(tb.roots(x, "all")) == len(tb.poles(x, "all")) > 0


def test_roots_in_the_other_variable():
    assert_same_points(tb.roots(z + 2.5 + zi), [-2, -0.5])
    F = zi / (1 - 0.5 * zi)
    assert (tb.roots(F).tolist(), tb.poles(F).tolist()) == ([[0]], [[2]])
    assert tb.roots(F, "z").size == 0 and tb.poles(F, z).tolist() == [[0.5]]
    assert tb.poles(s**2).size == 0 and tb.poles(s**2, "all").tolist() == [[np.inf]] * 2
    with pytest.raises(ValueError, match="in s is no function of z"):
        tb.roots(s + 1, "z")


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_determinant_and_inverse_keep_the_variable(symbol):
    P = draw(1, 2, 2, 3, symbol)
    (a, b), (c, d) = exact_matrix(P.data)
    for method in ("fft", "eig"):
        assert_close(tb.det(P, method).data.ravel(), rounded_poly(a * d - b * c))
    for F in (tb.inv(P), tb.inv(P, "def"), tb.pinv(P, "int", 1e-12)):
        assert F.var == tb.det(P).var == symbol and F.kind == "sdf" and tb.lcoef(F.den) == 1
        assert_close(F(0.3) @ at(P, 0.3), np.eye(2))
    with pytest.raises(SingularError):
        tb.inv(tb.repmat(P[0, :], 2, 1), "def")


@pytest.mark.parametrize(("seed", "n", "degree"), [(0, 1, 2), (1, 2, 3), (2, 3, 2), (3, 4, 1)])
def test_lu(seed, n, degree):
    A = draw(seed, n, n, degree, SYMBOLS[seed])
    L, U, P = tb.lu(A, nargout=3)
    assert_close(at(L, 0.7) @ at(U, 0.7), np.atleast_2d(P) @ at(A, 0.7), 1e-9)
    assert not np.tril(U.data, -1).any() and not np.triu(L.data[0], 1).any()
    assert_close([np.linalg.det(at(L, x)) for x in POINTS], [1, 1], 1e-7)
    assert tb.isequal(np.atleast_2d(P) * tb.lu(A)[0], L) and U.var == A.var
    with pytest.raises(SingularError, match="at 0"):
        tb.lu(tb.shift(A, 1))


@pytest.mark.parametrize("side", ["bot", "top", "right", "left"])
def test_companion_pencils(side):
    P = draw(2, 2, 2, 3)
    C, E = tb.compan(P, side, "sep", nargout=2)
    assert_close(np.linalg.det(0.7 * E - C), np.linalg.det(at(P, 0.7)))
    monic = tb.compan(P, side)
    assert_same_points(np.linalg.eigvals(monic), scipy.linalg.eigvals(C, E))
    filled = {"bot": C[-2:], "top": C[:2], "right": C[:, -2:], "left": C[:, :2]}[side]
    assert filled.all()
    with pytest.raises(SingularError, match="separate"):
        tb.compan(pol([[s, 1], [1, 1]]), side)


def test_norms():
    P = draw(3, 2, 3, 2)
    for kind in (1, 2, np.inf, "fro"):
        assert_close(tb.norm(P, kind), np.linalg.norm(np.hstack(P.data), kind))
        assert_close(tb.norm(P, "lead", kind), np.linalg.norm(P.data[-1], kind))
        assert_close(tb.norm(P, kind, "max"), max(np.linalg.norm(M, kind) for M in P.data))
    d, peak = s**2 + 0.2 * s + 1, 1 / (0.2 * np.sqrt(0.99))
    for F in (1 / d, tb.ldf(d, 1), tb.sdf(1, d), tb.mdf(1, d)):
        assert_close([tb.norm(F), tb.norm(F, "inf"), tb.norm(F, 2)], [peak, peak, 2.5**0.5])
    assert_close([tb.norm(1, d), tb.norm(pol(1), d, "r", 2)], [peak, 2.5**0.5])
    for model in (tb.tf, tb.zpk, tb.ss):
        assert_close(tb.norm(model(1 / d)), 2.5**0.5)
        assert_close(tb.norm(model(1 / d), np.inf, 1e-3, nargout=2), [peak, 0.98**0.5], 1e-6)
    assert tb.norm(1 / (s - 2)) == np.inf and tb.norm(tb.tf(1 / (s - 2)), np.inf) == 0.5
    assert_close(tb.norm(tb.tf(1, [1, 0.5], 0.1), np.inf, nargout=2), [2, 10 * np.pi])


def test_nested_lists_of_objects_are_matrices():
    assert tb.det([[1, s], [s, 1]]) == 1 - s**2 and tb.det([[1, 2], [0, 3]]) == 3


def test_empty_matrices_follow_matlab():
    empty = pol(np.zeros((0, 0)))
    assert tb.sum(empty) == 0 and tb.prod(empty) == 1 == tb.det(empty) and tb.trace(empty) == 0
    assert tb.sum(pol(np.zeros((0, 3)))).shape == (1, 3) and tb.norm(empty) == 0 == tb.rank(empty)


def test_a_tolerance_is_for_one_call():
    P = pol([1 + s, 1 - s * (1 - 1e-9)])
    assert (tb.sum(P, 2, 1e-6).deg, tb.sum(P).deg) == (0, 1)
    assert tb.trace(tb.diag(P), 1e-6).deg == 0


def test_text_reads_back():
    P = pol([[s**2 / 3 - 2, 0], [1e-7 * s, 5]])
    for text, entry in zip(
        tb.char(P, 17).flat, (P[i, j] for i, j in np.ndindex(2, 2)), strict=True
    ):
        assert run(f"x = {text.replace('s', '*s')}")["x"] == entry
    assert tb.rchar(P, "%.2f")[0, 0] == "0.33s^2 - 2.00" and tb.char(1 / (1 + z)) == "(1)/(1 + z)"
    with pytest.raises(ValueError, match="unknown option"):
        tb.char(P, "%s")


def test_polynomials_in_place_of_rows():
    a, b = draw(4, 1, 1, 4), draw(5, 1, 1, 2)
    assert_close(tb.pol2mat(tb.conv(a, b)), np.convolve(a.data.ravel(), b.data.ravel())[::-1])
    Q, R = tb.deconv(a, b, nargout=2)
    assert Q * b + R == a and R.deg < 2 and tb.polyder(a, 4) == 24 * tb.lcoef(a)
    assert_close(tb.polyval(a, [[1], [2]]), [[at(a, 1).item()], [at(a, 2).item()]])
    assert_close(
        tb.polyvalm(b, K), sum(c * np.linalg.matrix_power(K, k) for k, c in enumerate(b.data))
    )
    assert tb.double(pol(K)).tolist() == K.tolist()
    with pytest.raises(TypeError, match="mat2pol"):
        tb.conv(a, [1, 2])
    with pytest.raises(ValueError, match="constant"):
        tb.double(a)


@pytest.mark.parametrize("form", [pol, tb.new2old])
def test_operators_by_name(form):
    A, B = draw(6, 2, 2, 2), draw(7, 2, 2, 1)
    meanings = {
        tb.plus: np.add,
        tb.minus: np.subtract,
        tb.times: np.multiply,
        tb.mtimes: np.matmul,
        tb.rdivide: np.divide,
        tb.ldivide: lambda M, N: N / M,
        tb.mrdivide: lambda M, N: M @ np.linalg.inv(N),
        tb.mldivide: np.linalg.solve,
    }
    for command, meaning in meanings.items():
        C = command(form(A), B, "ldf")
        assert "div" not in command.__name__ or C.kind == "ldf"
        assert_close((C if callable(C) else pol(C))(0.3), meaning(at(A, 0.3), at(B, 0.3)))
        assert callable(C) == (form is pol or "div" in command.__name__)
    assert_close(pol(tb.mpower(form(A), 2))(0.3), at(A, 0.3) @ at(A, 0.3))
    assert_close(pol(tb.power(form(A), 2))(0.3), at(A, 0.3) ** 2)
    assert_close(pol(tb.ctranspose(form(A)))(0.3), at(A, -0.3).T)
    near = form(A * (1 + 1e-6))
    assert tb.ne(A, near).all() and tb.eq(A, near, 1e-5).all()
    assert [pol(tb.minus(A, near, *tol)).deg for tol in ([1e-5], [])] == [-np.inf, 2]
