"""The Control System Toolbox's names, against formulas and defining identities."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from polytbx import AccuracyWarning, NoSolutionError, dss, evalfr, s, ss, tf, z, zi, zpk
from polytbx.matlab import library as m

LAG = 1 / (s + 1)


@pytest.fixture(autouse=True)
def _seeded():
    m.rng(1)


@pytest.mark.parametrize("G", [LAG, tf(LAG), zpk(LAG), ss(LAG), dss(-2, 2, 1, 0, 2)], ids=repr)
def test_transients_of_a_lag_in_every_class(G):
    y, t = m.step(G)
    assert y.shape == t.shape == (len(t), 1) and 5 <= t.max() <= 10
    assert_allclose(y, 1 - np.exp(-t), atol=1e-13)
    y, t = m.impulse(G, 3)
    assert_allclose(y, np.exp(-t), atol=1e-13)


def test_a_step_comes_at_time_zero_and_after_its_delay():
    t = np.linspace(0.3, 4, 12)[:, None]
    assert_allclose(m.step(LAG, t)[0], 1 - np.exp(-t))
    delayed = m.step(tf(1, [1, 1], InputDelay=1.234), t)[0]
    assert_allclose(delayed, np.maximum(1 - np.exp(1.234 - t), 0))


@pytest.mark.parametrize("G", [0.5 / (z - 0.5), 0.5 * zi / (1 - 0.5 * zi)], ids=["z", "zi"])
def test_discrete_fractions_in_either_variable(G):
    assert_allclose(m.step(G, 3)[0].ravel(), [0, 0.5, 0.75, 0.875])
    assert m.dcgain(G) == 1 and m.pole(G) == 0.5


def test_a_discrete_impulse_has_area_one():
    assert_allclose(m.impulse(tf(1, [1, -0.5], 0.1), 0.3)[0].ravel(), [0, 10, 5, 2.5])


@pytest.mark.parametrize("rate", [2.0**-20, 1, 2.0**20])
@pytest.mark.parametrize("den", [[1, 0.1, 1], [1, 101, 100], [1, 6, 15, 20, 15, 6, 1]])
def test_the_default_time_shows_the_whole_transient(den, rate):
    y, _ = m.step(tf(den[-1], den / rate ** np.arange(len(den))[::-1]))
    assert abs(y[-1] - 1) < 0.005 < np.abs(y[len(y) // 2 :] - 1).max() + 0.003


@pytest.mark.parametrize("den", [[1], [1, 0], [1, 0, 0], [1, 0, 4], [1, -1], [1, 1, 0]])
@pytest.mark.parametrize("period", [0, 0.5])
def test_responses_that_never_settle_still_end(den, period):
    y, t = m.step(tf(1, den, period))
    assert np.abs(y).max() < 1e4 and 1 <= t.max() <= 200


def test_lsim_interpolates_a_ramp_and_holds_a_jump():
    t = np.arange(6.0)[:, None]
    assert_allclose(m.lsim(LAG, t, t)[0], t - 1 + np.exp(-t), atol=1e-14)
    assert_allclose(m.lsim(LAG, t >= 2, t)[0], np.maximum(1 - np.exp(2 - t), 0), atol=1e-14)
    delayed = m.lsim(tf(1, [1, 1], InputDelay=2), np.ones(6), t)[0]
    assert_allclose(delayed, np.maximum(1 - np.exp(2 - t), 0), atol=1e-14)


def test_the_old_call_forms():
    t = [0, 1, 2]
    for y in (m.step(1, [1, 1], t), m.step(-1, 1, 1, 0, t), m.lsim(1, [1, 1], [1, 1, 1], t)):
        assert_allclose(y[0].ravel(), 1 - np.exp(-np.array(t)))
    assert_allclose(np.vstack(m.feedback(1, [1, 1], 2, 1, nargout=2)), [[0, 1], [1, 3]])
    assert_allclose(
        np.hstack(m.c2d([[0, 1], [0, 0]], [[0], [1]], 2, nargout=2)), [[1, 2, 2], [0, 1, 2]]
    )


def test_stepinfo_of_a_second_order_system():
    info = m.stepinfo(tf(1, [1, 1, 1]))
    assert_allclose(info.Overshoot, 100 * np.exp(-np.pi / np.sqrt(3)), rtol=1e-6)
    assert_allclose(info.PeakTime, 2 * np.pi / np.sqrt(3), rtol=1e-3)
    assert np.isnan(m.stepinfo(tf(1, [1, -1])).RiseTime)


@pytest.mark.parametrize(
    ("G", "degrees"),
    [
        (1 / s**3, [-270, -270]),
        (1 / (s + 1) ** 6, [0, -540]),
        (1 / (s - 1), [-180, -90]),
        (-1 / (s + 1), [180, 90]),
        ((1 - s) / (1 + s), [360, 180]),
    ],
)
def test_the_phase_is_on_matlabs_branch_however_coarse_the_grid(G, degrees):
    assert_allclose(m.bode(G, [1e-5, 1e5])[1].ravel(), degrees, atol=0.01)


def test_the_phase_of_delays():
    assert_allclose(m.bode(tf(1, 1, InputDelay=2), 10)[1], -np.degrees(20))
    assert_allclose(m.bode(1 / z**4, 3)[1], -np.degrees(12))


def test_the_default_frequencies_find_a_sharp_peak():
    assert_allclose(m.bode(tf(1, [1, 2e-3, 1.3]))[0].max(), 500 / np.sqrt(1.3), rtol=0.01)


@pytest.mark.parametrize("rate", [2.0**-8, 1, 2.0**8])
def test_margins_of_a_triple_lag(rate):
    w = np.sqrt(4 ** (2 / 3) - 1)
    expected = [2, 180 - 3 * np.degrees(np.arctan(w)), np.sqrt(3) * rate, w * rate]
    assert_allclose(m.margin(4 / (s / rate + 1) ** 3), expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("G", "gain", "frequency"),
    [
        (0.5 * LAG, np.inf, np.nan),
        (LAG**2, np.inf, np.inf),
        (2 / (s - 1), 0.5, 0),
        ((s + 1) / s**2, 0, 0),
        (0.25 / (z - 0.5), 6, np.pi),
    ],
)
def test_gain_margins_at_the_ends(G, gain, frequency):
    assert_allclose(m.margin(G)[::2], [gain, frequency])


@pytest.mark.parametrize("discrete", [False, True])
def test_margins_agree_with_a_fine_grid(discrete):
    w = np.geomspace(1e-3, 3.1 if discrete else 1e3, 3000)
    for _ in range(8):
        G = tf(3 * (m.drss if discrete else m.rss)(5))
        values, found = m.freqresp(G, w).ravel(), m.allmargin(G)
        gain = w[1:][np.diff(np.abs(values) > 1)]
        phase = w[1:][np.diff(values.imag > 0) & (values.real[1:] < 0)]
        for crossings, given in ((gain, found.PMFrequency), (phase, found.GMFrequency)):
            given = np.ravel(given)
            assert_allclose(given[(w[0] < given) & (given < w[-1])], crossings, rtol=0.01)


def test_margins_with_a_delay():
    expected = [np.pi, 90 - np.degrees(0.5), np.pi / 2, 0.5]
    assert_allclose(m.margin(tf(0.5, [1, 0], InputDelay=1)), expected)


def test_two_close_crossovers_are_both_found():
    peak = 1 / (0.6 * np.sqrt(0.91))
    found = m.allmargin(tf((1 + 1e-9) / peak, [1, 0.6, 1])).PMFrequency
    assert_allclose(found, np.full((1, 2), np.sqrt(0.82)), rtol=1e-4)


def test_margins_of_a_quickly_sampled_loop_are_nearly_the_continuous_ones():
    G = zpk([-0.1], [0, -0.02, -3, -40], 300)
    assert_allclose(m.margin(m.c2d(G, 1e-3))[1::2], m.margin(G)[1::2], rtol=5e-3)


def test_norms_of_models_and_of_arrays_of_them():
    G = tf(1, [1, 0.2, 1])
    assert_allclose(m.norm(G, np.inf, nargout=2), [5 / np.sqrt(0.99), np.sqrt(0.98)], rtol=1e-6)
    assert_allclose(m.norm(m.stack(1, G, 2 * G)), np.sqrt(2.5) * np.array([[1], [2]]))
    assert m.dcgain(m.stack(2, G, 2 * G)).shape == (1, 1, 1, 2)


def test_bandwidth():
    assert_allclose(m.bandwidth(5 / (s + 2)), 2 * np.sqrt(10**0.3 - 1))


@pytest.mark.parametrize("kind", [ss, tf, zpk])
@pytest.mark.parametrize("sign", [-1, 1])
def test_feedback_is_its_formula(kind, sign):
    G, H = kind(m.rss(2, 2, 3)), kind(m.rss(1, 3, 2))
    g, h = evalfr(G, 2j), evalfr(H, 2j)
    closed = m.feedback(G, H, sign)
    assert isinstance(closed, kind)
    assert_allclose(evalfr(closed, 2j), g @ np.linalg.inv(np.eye(3) - sign * h @ g), rtol=1e-9)


def test_feedback_keeps_states_and_cancelled_poles():
    assert_allclose(m.feedback(ss(-1, 2, 3, 0), ss(-4, 5, 6, 0)).A, [[-1, -12], [15, -4]])
    assert np.max(m.pole(m.feedback(tf(1, [1, -1]) * tf([1, -1], [1, 2]), 1))) == pytest.approx(1)
    assert m.feedback(LAG, 1) == 1 / (s + 2)


def test_an_algebraic_loop_is_improper_or_refused():
    assert tf(m.feedback(ss(s / (s + 1)), 1, 1)) == tf([1, 0], 1)
    for one in (tf(1), ss(1)):
        with pytest.raises(np.linalg.LinAlgError, match="no solution"):
            m.feedback(one, 1, 1)


@pytest.mark.parametrize("method", ["zoh", "tustin"])
@pytest.mark.parametrize("kind", [ss, tf, zpk])
def test_d2c_undoes_c2d(kind, method):
    G = kind(m.rss(3, 2, 2))
    sampled = m.c2d(G, 0.05, method)
    assert isinstance(sampled, kind) and sampled.Ts == 0.05
    assert_allclose(evalfr(m.d2c(sampled, method), 1j), evalfr(G, 1j), rtol=1e-7)


def test_the_bilinear_map_and_back_keeps_the_degree():
    back = m.d2c(m.c2d(tf(1, [1, 1, 1]), 0.1, "tustin"), "tustin")
    assert_allclose(back.num.item(), [[0, 0, 1]])


def test_coefficients_that_cannot_hold_the_sampled_poles_bring_a_warning():
    G = 1 / (s + 1) ** 7
    with pytest.warns(AccuracyWarning, match="near z = 1"):
        m.c2d(G, 1e-3)
    assert_allclose(m.dcgain(m.c2d(ss(G), 1e-3)), 1)


def test_each_sampling_method_keeps_its_own_response():
    G, t = (s + 3) / (s**2 + s + 2), np.arange(9) * 0.25
    assert_allclose(m.step(m.c2d(G, 0.25), t)[0], m.step(G, t)[0], atol=1e-13)
    assert_allclose(m.lsim(m.c2d(G, 0.25, "foh"), t, t)[0], m.lsim(G, t, t)[0], atol=1e-13)
    assert_allclose(m.impulse(m.c2d(G, 0.25, "impulse"), t)[0], m.impulse(G, t)[0], atol=1e-13)
    assert_allclose(m.freqresp(m.c2d(G, 0.25, "prewarp", 3), 3), G(3j))
    assert_allclose(m.dcgain(m.c2d(G / (s + 1), 0.25, "matched")), 1.5)
    assert m.c2d(tf(1, [1, 1], InputDelay=0.5), 0.25).InputDelay == 2


@pytest.mark.parametrize("inputs", [1, 3])
@pytest.mark.parametrize("poles", [[-1, -1, -1, -1], [0, 0, 0, 0], [-1 + 1j, -1 - 1j, -2, -3]])
def test_place_gives_the_characteristic_polynomial(inputs, poles):
    G, units = m.rss(4, 1, inputs), np.array([1, 2.0**20, 2.0**-20, 1])
    A, B = G.A * units / units[:, None], G.B / units[:, None]
    assert_allclose(np.poly(A - B @ m.place(A, B, poles)), np.poly(poles), atol=1e-8)


@pytest.mark.parametrize("period", [0, 1])
def test_a_kalman_filter_without_noise_finds_the_state(period):
    G = (m.drss if period else m.rss)(3, 2, 2)
    estimator, L, _ = m.kalman(G, 1, np.eye(2), nargout=3)
    known, x = evalfr(G, 2j)[:, :1], np.linalg.solve(2j * np.eye(3) - G.A, G.B[:, :1])
    assert_allclose(evalfr(estimator, 2j) @ np.vstack([1, known]), np.vstack([known, x]))
    assert_allclose(estimator.A, G.A - L @ G.C)


def test_conversions_of_plain_matrices():
    A, B, C, D = m.tf2ss([[0, 2, 3], [1, 2, 1]], [2, 0.8, 2])
    assert_allclose(
        np.block([[A, B], [C, D]]), [[-0.4, -1, 1], [1, 0, 0], [1, 1.5, 0], [0.8, 0, 0.5]]
    )
    num, den = m.ss2tf(A, B, C, D)
    assert_allclose(np.vstack([num, den]), [[0, 1, 1.5], [0.5, 1, 0.5], [1, 0.4, 1]])
    zeros, poles, gain = m.tf2zp([2, 4], [1, 4, 3])
    assert (zeros, gain) == (-2, 2)
    assert_allclose(np.vstack(m.zp2tf(zeros, poles, gain)), [[0, 2, 4], [1, 4, 3]])
    assert_allclose(np.vstack(m.pade(2, 2, nargout=2)), [[1, -3, 3], [1, 3, 3]])


def test_rlocus_and_tzero():
    assert_allclose(np.sort(m.rlocus(1 / (s * (s + 3)), [2])[0].ravel()), [-2, -1])
    assert m.tzero(m.append(ss((s + 2) / (s + 1)), LAG), nargout=2) == pytest.approx((-2, 2))


def test_get_and_set_leave_the_model_as_it_was():
    G = tf(1, [1, 1])
    assert m.get(m.set(G, "InputName", "u"), "inputname").item() == "u"
    assert m.get(G).InputName.item() == ""


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: m.step(s), ValueError, "improper"),
        (lambda: m.step(LAG, [0, 1, 3]), ValueError, "evenly spaced"),
        (lambda: m.step(1 / z, [0, 0.5]), ValueError, "sampling period"),
        (lambda: m.step(1 / z, 1e12), ValueError, "limit"),
        (lambda: m.lsim(LAG, [1, 2], [0, 1, 2]), ValueError, "3-by-1"),
        (lambda: m.initial(ss(LAG), [1, 2]), ValueError, "1 states"),
        (lambda: m.feedback(tf(1, [1, 1], InputDelay=1), 1), ValueError, "delay"),
        (lambda: m.c2d(LAG, 1, "best"), ValueError, "unknown option"),
        (lambda: m.d2c(1 / (z + 0.5)), NoSolutionError, "pole"),
        (lambda: m.acker(np.eye(2), [[1], [1]], [0, 0]), NoSolutionError, "not controllable"),
        (lambda: m.lqr(1, 0, 1, 1), NoSolutionError, "stabilizing"),
    ],
)
def test_refusals_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()
