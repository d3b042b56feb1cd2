"""The designs and the norms, each by what it promises."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import solve_continuous_are, solve_discrete_are, solve_discrete_lyapunov

from compat_tests.equations.support import (
    assert_same,
    call,
    determinant_roots,
    draw,
    from_roots,
    in_units,
    plus,
)
from compat_tests.plain import at, from_entries, product
from polytbx import (
    NoSolutionError,
    PolytbxWarning,
    debe,
    gare,
    h2norm,
    hinfnorm,
    plqg,
    pplace,
    s,
    splqg,
    ss,
    ss2lmf,
    ss2rmf,
    stab,
    tf,
    z,
    zi,
)
from polytbx.core.polynomial.layout import column_degrees, leading_columns, transpose

POINT = 0.3 + 0.8j


def plant(seed, p, m, degree, excess=1, complex_=False):
    rng = np.random.default_rng(seed)
    return draw(rng, p, m, degree - excess, complex_), draw(rng, p, p, degree, complex_)


def state_space(seed, n=4, p=2, m=3, complex_=False):
    rng = np.random.default_rng(seed)
    shapes = (n, n), (n, m), (p, n), (p, m)
    return [draw(rng, *shape, 0, complex_)[0] / 8 for shape in shapes]


def closed_loop(N, D, Nc, Dc):
    return plus(product(D, Dc), product(N, Nc))


def assert_proper(Nc, Dc):
    assert (column_degrees(Nc) <= column_degrees(Dc)).all()
    assert np.linalg.cond(leading_columns(Dc)) < 1e8


def assert_poles(P, poles):
    ratios = [np.linalg.det(at(P, w)) / np.prod(w - np.array(poles)) for w in (POINT, -4j, 7)]
    assert_allclose(ratios, ratios[0], rtol=1e-8)


@pytest.mark.parametrize(
    ("size", "poles", "placed"),
    [
        ((1, 1, 3), [-1, -2, -3, -4, -5], None),
        ((1, 1, 3), [-1, -2], [-1, -2, -1, -2, -1]),
        ((1, 1, 2), [-1 + 1j, -1 - 1j], [-1 + 1j, -1 - 1j] * 2),
        ((1, 1, 2), [-1, -2, -3, -4, -5], None),
        ((1, 1, 2), [-1, -2, -3 + 1j], None),
        ((2, 2, 2), [-1 + 1j, -1 - 1j, -2 + 1j, -2 - 1j, -3 + 2j, -3 - 2j], None),
        ((2, 3, 3), -np.arange(1.0, 10), None),
        ((2, 1, 1), [-1, -2, -3, -4], None),
        ((2, 2, 2, 0), -np.arange(1.0, 7), None),
        ((2, 2, 2, 1, True), -np.arange(1.0, 7), None),
    ],
)
def test_pplace(size, poles, placed):
    N, D = plant(0, *size)
    Nc, Dc = call(pplace, N, D, poles)
    assert_poles(closed_loop(N, D, Nc, Dc), poles if placed is None else placed)
    assert_proper(Nc, Dc)
    assert np.iscomplexobj(Nc) == (np.iscomplexobj(N) or np.iscomplexobj(np.poly(poles)))
    assert_same(transpose(call(pplace, transpose(N), transpose(D), poles, "r")[0]), Nc)


def test_pplace_in_any_units():
    N, D = plant(1, 2, 2, 2)
    poles, rows = -np.arange(1.0, 7), 2.0 ** np.array([[30], [-30]])
    found = call(pplace, in_units(N, 256) * rows / 2**30, in_units(D, 256) * rows, poles / 256)
    Nc, Dc = (in_units(P, 1 / 256) for P in found)
    assert_poles(closed_loop(N / 2**30, D, Nc, Dc), poles)


def test_pplace_family_keeps_the_closed_loop():
    N, D = plant(2, 2, 2, 2)
    Nc, Dc, E, F, degT = call(pplace, N, D, -np.arange(1.0, 11), nargout=5)
    assert degT == 1
    T = draw(np.random.default_rng(0), 2, 2, 1)
    other = plus(Nc, product(E, T)), plus(Dc, -product(F, T))
    assert_same(closed_loop(N, D, *other), closed_loop(N, D, Nc, Dc))
    assert_proper(*other)
    assert call(pplace, N, D, [-1], nargout=5)[4] == -np.inf


def test_pplace_with_invariant_polynomials():
    N, D = plant(3, 2, 2, 2)
    C = from_roots([-1, -2, -3]) * np.eye(2)
    assert_same(closed_loop(N, D, *call(pplace, N, D, C)), C)
    with pytest.warns(PolytbxWarning, match="not proper"):
        pplace(1 + s, s**3 + 2, s + 5)


def test_pplace_of_plants_that_are_not_strictly_proper():
    Nc, Dc = pplace(s + 2, s + 1, [-2])  # at the plant's zero: no static gain reaches it
    assert Nc.deg <= Dc.deg == 1
    assert (s + 1) * Dc + (s + 2) * Nc == (s + 2) ** 2
    Nc, Dc = pplace(s**2 + 3, s - 1, [-1])
    assert Nc.deg <= Dc.deg
    assert (s - 1) * Dc + (s**2 + 3) * Nc == (s + 1) ** 3


def test_designs_take_and_give_objects():
    K = pplace(1 / (s**2 - 1), [-1, -2, -3])
    assert (s**2 - 1) * K.den + K.num == (s + 1) * (s + 2) * (s + 3)
    for G in (tf([1], [1, 0, -1]), ss(tf([1], [1, 0, -1]))):
        model = pplace(G, [-1, -2, -3])
        assert type(model) is type(G)
        assert_allclose(model(POINT), K(POINT))
    Nc, Dc = pplace(zi, 1 - 2 * zi + 3 * zi**2, [2])
    assert (1 - 2 * zi + 3 * zi**2) * Dc + zi * Nc == 1 - zi / 2


@pytest.mark.parametrize("symbol", ["s", "z", "d"])
@pytest.mark.parametrize(
    "size", [(1, 1, 6), (2, 3, 2), (3, 2, 2, 0), (2, 2, 2, -1), (2, 2, 2, 1, True)]
)
def test_stab(symbol, size):
    N, D = plant(4, *size)
    Nc, Dc = call(stab, N, D, symbol)
    loop = closed_loop(N, D, Nc, Dc)
    poles = determinant_roots(loop)
    assert {"s": poles.real < 0, "z": abs(poles) < 1, "d": abs(poles) > 1}[symbol].all()
    if symbol == "d":
        assert np.linalg.cond(Dc[0]) < 1e8
    else:
        assert_proper(Nc, Dc)


def test_hidden_modes():
    Nc, Dc = stab(s + 2, (s + 2) * (s - 1))
    assert (s - 1) * Dc + Nc == s + 1
    with pytest.raises(NoSolutionError, match="hidden modes at 2"):
        stab(s - 2, (s - 2) * (s - 1))
    with pytest.raises(NoSolutionError, match="roots 2"):
        pplace(s - 2, (s - 2) * (s - 1), [-1])


@pytest.mark.parametrize("complex_", [False, True])
@pytest.mark.parametrize("gain", [1, 2**-30])
def test_deadbeat_loop_comes_to_rest(complex_, gain):
    A, B, C, _ = state_space(5, 4, 2, 2, complex_)
    model = ss(A, B * gain, C, np.zeros((2, 2)), 1)
    K = debe(model)
    loop = np.block([[A - gain * B @ K.D @ C, -gain * B @ K.C], [K.B @ C, K.A]])
    # Two steps to learn the state and two to clear it, and the first two overlap by one.
    assert np.abs(np.linalg.matrix_power(loop, 3)[:4, :4]).max() < 1e-9
    assert np.abs(np.linalg.matrix_power(loop, 2)[:4, :4]).max() > 1e-3


def test_deadbeat_in_each_variable():
    assert debe(zi**2, 1 - 2 * zi) == (4, 1 + 2 * zi)
    assert debe(1, z**2 - 2 * z) == (4 * z, z + 2)
    assert debe(1 / (z**2 - 2 * z)) == 4 * z / (z + 2)
    assert_same(
        call(debe, from_entries([[[1]]]), from_entries([[[-2, 1]]]))[0], from_entries([[[2]]])
    )
    with pytest.raises(ValueError, match="discrete time"):
        debe(1, s)
    with pytest.raises(ValueError, match="causal"):
        debe(z**2, z + 1)


@pytest.mark.parametrize("complex_", [False, True])
@pytest.mark.parametrize(("gain", "unit"), [(1, 1), (2.0**30, 2.0**8)])
def test_plqg_is_the_riccati_controller(complex_, gain, unit):
    A, B, C, _ = state_space(6, complex_=complex_)
    Q1, R1, Q2, R2 = (
        np.diag([1.0, 2, 3]),
        np.array([[2.0, 1], [1, 1]]),
        np.diag([4.0, 1]),
        np.eye(3),
    )
    F = B.conj().T @ solve_continuous_are(A, B, C.conj().T @ Q2 @ C, R2)
    L = solve_continuous_are(A.conj().T, C.conj().T, B @ Q1 @ B.conj().T, R1) @ C.conj().T
    L = L @ np.linalg.inv(R1)
    wanted = F @ np.linalg.solve(POINT * np.eye(4) - A + B @ F + L @ C, L) / gain
    data, weights = (A * unit, B * unit, C * gain), (Q1, R1 * gain**2, Q2 / gain**2, R2)
    Nc, Dc = (P(POINT * unit) for P in plqg(*ss2lmf(*data), *weights))
    assert_allclose(Nc @ np.linalg.inv(Dc), wanted, rtol=1e-8)
    Nc, Dc = (P(POINT * unit) for P in plqg(*ss2rmf(*data), *weights, "r"))
    assert_allclose(np.linalg.solve(Dc, Nc), wanted, rtol=1e-8)
    assert_allclose(plqg(ss(*data, np.zeros((2, 3))), *weights)(POINT * unit), wanted, rtol=1e-8)


def test_discrete_plqg_is_the_riccati_controller():
    A, B, C, _ = state_space(7)
    X, P = (
        solve_discrete_are(A, B, C.T @ C, 2 * np.eye(3)),
        solve_discrete_are(A.T, C.T, B @ B.T, np.eye(2)),
    )
    F = np.linalg.solve(2 * np.eye(3) + B.T @ X @ B, B.T @ X @ A)
    M = P @ C.T @ np.linalg.inv(np.eye(2) + C @ P @ C.T)
    filtered = np.eye(4) - (np.eye(4) - M @ C) @ (A - B @ F) / POINT
    K = plqg(ss(A, B, C, np.zeros((2, 3)), 1), 1, 1, 1, 2)
    assert_allclose(K(POINT), F @ np.linalg.solve(filtered, M), rtol=1e-9)
    delayed, advanced = plqg(zi / (1 - 2 * zi), 1, 1, 1, 2), plqg(1 / (z - 2), 1, 1, 1, 2)
    assert_allclose(delayed(1 / POINT), advanced(POINT))


def test_discrete_plqg_with_a_direct_term_is_optimal():
    A, B, C, D = state_space(8, 3, 2, 2)
    K = plqg(ss(A, B, C, D, 1), 1, 1, 1, 1)

    def cost(Ak, Bk, Ck, Dk):
        # Each signal as a map from [x; xk; v; w].
        x, xk, v, w = np.vsplit(np.eye(10), [3, 6, 8])
        u = -np.linalg.solve(np.eye(2) + Dk @ D, Ck @ xk + Dk @ (C @ x + D @ v + w))
        y = C @ x + D @ (u + v)
        F, G = np.hsplit(np.vstack([A @ x + B @ (u + v), Ak @ xk + Bk @ (y + w)]), [6])
        H, J = np.hsplit(np.vstack([y, u]), [6])
        return np.trace(H @ solve_discrete_lyapunov(F, G @ G.T) @ H.T + J @ J.T)

    rng, data = np.random.default_rng(0), (K.A, K.B, K.C, K.D)
    for _ in range(10):
        assert cost(*(M + 1e-5 * rng.standard_normal(M.shape) for M in data)) > cost(*data)


def test_splqg_is_the_riccati_controller():
    d, n, p, q = s**3 - s + 2, s - 3, 2 * s**2 + 1, s + 1
    A, B = np.array([[0.0, 1, 0], [0, 0, 1], [-2, 1, 0]]), np.eye(3, 1, -2)
    C, H = np.array([[-3.0, 1, 0]]), np.array([[1.0, 0, 2]])
    markov = np.vstack([C, C @ A, C @ A @ A])
    G = np.linalg.solve(markov, [[0], [1], [1]])  # q/d = s⁻² + s⁻³ + …
    F = B.T @ solve_continuous_are(A, B, H.T @ H, 0.5) / 0.5
    L = solve_continuous_are(A.T, C.T, G @ G.T, 0.1) @ C.T / 0.1
    y, x, regulator, observer = splqg(d, n, p, q, 0.5, 0.1, nargout=4)
    wanted = F @ np.linalg.solve(POINT * np.eye(3) - A + B @ F + L @ C, L)
    assert_allclose(y(POINT) / x(POINT), wanted.item())
    assert_allclose(np.poly(regulator.ravel()), np.poly(A - B @ F))
    assert_allclose(np.poly(observer.ravel()), np.poly(A - L @ C))
    assert splqg(n / d, p / d, q / d, 0.5, 0.1) == y / x


def test_lqg_refuses_what_has_no_optimum():
    with pytest.raises(NoSolutionError, match="no stabilizing"):
        plqg(s - 1, (s - 1) * (s + 1), 1, 1, 1, 1)
    with pytest.raises(NoSolutionError, match="no stabilizing"):
        plqg(1, s + 1, 1, 1, 1, 0)
    with pytest.raises(ValueError, match="R1 must be positive"):
        plqg(1, s, 1, -1, 1, 1)
    with pytest.raises(ValueError, match="proper"):
        plqg(s**2, s + 1, 1, 1, 1, 1)
    with pytest.raises(TypeError, match="R2 is missing"):
        plqg(1, s, 1, 1, 1)


@pytest.mark.parametrize("complex_", [False, True])
@pytest.mark.parametrize("order", [4, 2, 0])
def test_gare(complex_, order):
    A, B, C, D = state_space(9, 4, 5, 2, complex_)
    mixing = state_space(10, complex_=complex_)[0]
    E, R = mixing[:, :order] @ mixing[:order], D.conj().T @ D
    X, F = gare(A, B, C, D, E, 1, R)
    Xh = X.conj().T
    assert_allclose(Xh @ A + A.conj().T @ X + C.conj().T @ C, F.conj().T @ R @ F, atol=1e-10)
    assert_allclose(R @ F, B.conj().T @ X + D.conj().T @ C, atol=1e-10)
    assert_allclose(Xh @ E, E.conj().T @ X, atol=1e-10)
    poles = determinant_roots(np.stack([B @ F - A, E]))
    assert (poles.real < 0).sum() == len(poles) == order


def test_gare_without_solution():
    with pytest.warns(PolytbxWarning, match="stabilizing"):
        assert np.isinf(gare(1, 0, 1, 0, 1, 1, 1)[0]).all()


@pytest.mark.parametrize("period", [0, 1])
@pytest.mark.parametrize("complex_", [False, True])
def test_norms_against_the_frequency_response(period, complex_):
    A, B, C, D = state_space(11, 5, complex_=complex_)
    A, D = (A / 4, D) if period else (A - 2.2 * np.eye(5), 0 * D)
    angles = np.pi * (np.arange(4000) - 1999.5) / 2000
    points = np.exp(1j * angles) if period else 1j * np.tan(angles / 2)
    values = C @ np.linalg.solve(points[:, None, None] * np.eye(5) - A, B[None]) + D
    weights = 1 if period else (1 + abs(points) ** 2) / 2
    G = ss(A, B, C, D, period)
    assert_allclose(h2norm(G) ** 2, np.mean(weights * (abs(values) ** 2).sum(axis=(1, 2))))
    gain, frequency = hinfnorm(G, nargout=2)
    assert 1 <= gain / np.linalg.norm(values, 2, axis=(1, 2)).max() * (1 + 1e-12) < 1 + 1e-4
    peak = G(np.exp(1j * frequency) if period else 1j * frequency)
    assert_allclose(np.linalg.norm(peak, 2), gain)
    if not period:
        assert_allclose(hinfnorm(*ss2rmf(A, B, C), "r"), gain)
        assert_allclose(h2norm(*ss2lmf(A, B, C)), h2norm(G))


@pytest.mark.parametrize(("gain", "w"), [(1, 1), (2.0**-30, 2.0**8), (2.0**30, 2.0**-8)])
@pytest.mark.parametrize("damping", [0.3, 1e-5])
def test_norms_of_a_resonance(gain, w, damping):
    N, D = gain * w**2, s**2 + 2 * damping * w * s + w**2
    assert_allclose(h2norm(N, D), gain * np.sqrt(w / damping) / 2, rtol=1e-10)
    peak, frequency = hinfnorm(N, D, nargout=2)
    assert_allclose(peak, gain / (2 * damping * np.sqrt(1 - damping**2)), rtol=1e-10)
    assert_allclose(frequency, w * np.sqrt(1 - 2 * damping**2), rtol=1e-6)


def test_norms_at_the_edges():
    assert hinfnorm(s, s + 1, nargout=2) == (1, np.inf)
    assert hinfnorm(3, 2) == 1.5
    assert_allclose(hinfnorm(1, (s + 1e-5) ** 3 * (s + 1000) ** 3), 1e6, rtol=1e-12)
    assert h2norm(0, s + 1) == hinfnorm(0, s + 1) == 0
    assert_allclose(h2norm(s - 1, (s - 1) * (s + 2)), 0.5)
    assert_allclose(h2norm(3 + 4 * zi, 1), 5)
    assert_allclose(hinfnorm(1, 1 + zi / 2, nargout=2), (2, np.pi))
    for N, D in ((1, s - 1), (1, s), (1, s**2 + 1), (s, 1), (1, z - 1), (1, 1 - 2 * zi), (z, 1)):
        assert h2norm(N, D) == hinfnorm(N, D) == np.inf
    assert h2norm(s, s + 1) == np.inf
