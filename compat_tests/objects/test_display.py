"""The displays of the toolbox's manual and of MATLAB; `repr`, LaTeX and pickles."""

import pickle
import re
from textwrap import dedent

import numpy as np
import pytest

import polytbx
from compat_tests.objects.samples import OBJECTS, POINTS, sample
from polytbx import dss, ldf, mdf, pformat, pol, pol2tex, q, s, ss, tf, z, zi, zpk


def cells(x):
    return [re.split(r"\s{2,}", line.strip()) for line in str(x).splitlines()]


def shows(x, text):
    assert [line.rstrip() for line in str(x).split("\n")] == dedent(text)[1:-1].split("\n")


def test_sums_and_products_as_the_manual_prints_them():
    A, B = pol([[1, 1 + s], [1 - s, 2 * s]]), pol([[s, 0], [0, s]])
    assert cells(A + B) == [["1 + s", "1 + s"], ["1 - s", "3s"]]
    assert cells(A * B) == [["s", "s + s^2"], ["s - s^2", "2s^2"]]
    P = pol([[1, s, s**2], [1 + s, s, 1 - s], [0, -1, -s]])
    assert cells(P[:2, :]) == [["1", "s", "s^2"], ["1 + s", "s", "1 - s"]]
    assert cells(pol([7 / 9 * s + s**3 / 9, 1 + 4 / 3 * s + s**2 / 3])) == [
        ["0.78s + 0.11s^3", "1 + 1.3s + 0.33s^2"]
    ]


def test_inverses_as_the_manual_prints_them():
    *top, rule, bottom = cells(pol([[1, s, s**2], [1 + s, s, 1 - s], [0, -1, -s]]) ** -1)
    assert top == [
        ["-1 + s + s^2", "0", "-s + s^2 + s^3"],
        ["-s - s^2", "s", "1 - s - s^2 - s^3"],
        ["1 + s", "-1", "s^2"],
    ]
    assert (set(*rule), bottom) == ({"-"}, ["-1 + s + s^2"])
    U = pol([[2 - s - 2 * s**2, 2 - 2 * s**2, 1 + s], [1 - s - s**2, 1 - s**2, s], [-1 - s, -s, 1]])
    assert cells(U**-1) == [
        ["1", "-2 - s + s^2", "-1 + s + s^2 - s^3"],
        ["-1", "3 + s - s^2", "1 - 2s - s^2 + s^3"],
        ["1", "-2 + s^2", "s - s^3"],
    ]
    assert np.array(cells(U * U**-1), float).tolist() == np.eye(3).tolist()


@pytest.mark.parametrize(
    ("style", "lines"),
    [
        ("nice", ["1.7 + 2.3s + s^2 + 0.33s^3"]),
        ("reverse", ["0.33s^3 + s^2 + 2.3s + 1.7"]),
        ("symbs", ["1.7 + 2.3s + s^2 + 0.33s^3"]),
        ("symb", ["1.6667 + 2.3333s + s^2 + 0.33333s^3"]),
        ("symbr", ["5/3 + 7/3s + s^2 + 1/3s^3"]),
        ("rootr", ["0.33333(s+1)(s^2 + 2s + 5)"]),
        ("rootc", ["0.33333(s+1)(s+(1+2i))(s+(1-2i))"]),
        ("block", ["1.6667    2.3333    1.0000    0.3333"]),
        ("coef", ["Matrix coefficient at s^0 :", "1.6667"]),
        ("rcoef", ["Matrix coefficient at s^3 :", "0.3333"]),
    ],
)
def test_each_format(style, lines):
    pformat(style)
    heading = ["Polynomial matrix in s: 1-by-1, degree: 3"] * (style not in ("nice", "reverse"))
    shown = [line.strip() for line in str((s + 1) * (s**2 + 2 * s + 5) / 3).splitlines()]
    assert shown[: len(heading + lines)] == heading + lines
    for kind in OBJECTS:
        assert str(sample(kind, np.random.default_rng(0), 2, 2).value)


def test_fractions():
    shows((1 + s) / (2 + s**2), "\n 1 + s\n-------\n2 + s^2\n")
    assert (
        str(pol([1, s]) / pol([[s, 1], [0, s]])) == "1     s   /   s     1\n              0     s"
    )
    assert str(mdf([1, s], [1 - s, 1])) == "  1\n-----     s\n1 - s"


def test_transfer_functions_as_matlab_shows_them():
    shows(
        tf([[[1], [-2, 0]], [[3], [0]]], [[[1, 1], [1, 0.12345, 2e6]], [[1], [1]]]),
        """
          From input 1 to output...
                 1
           1:  -----
               s + 1

           2:  3

          From input 2 to output...
                       -2 s
           1:  ---------------------
               s^2 + 0.1235 s + 2e06

           2:  0

        Continuous-time transfer function.
        """,
    )
    shows(
        tf([0, 1], [1, -0.5], 0.1, Variable="z^-1", InputDelay=2) * 2,
        """
                      2 z^-1
          z^(-2) * ------------
                   1 - 0.5 z^-1

        Sample time: 0.1 seconds
        Discrete-time transfer function.
        """,
    )
    assert str(tf(5)) == "  5\n\nStatic gain."


def test_factors_and_matrices_as_matlab_shows_them():
    shows(
        zpk([0, 1], [-2, -2, -1 + 2j, -1 - 2j], -3, -1),
        """
                -3 z (z-1)
          ----------------------
          (z+2)^2 (z^2 + 2z + 5)

        Sample time: unspecified
        Discrete-time zero/pole/gain model.
        """,
    )
    shows(
        ss([[0, 1], [-2, -3.5]], [0, 1], [1, 0], 0, InputName="force"),
        """
          A =
                 x1    x2
           x1     0     1
           x2    -2  -3.5

          B =
               force
           x1      0
           x2      1

          C =
               x1  x2
           y1   1   0

          D =
               force
           y1      0

        Continuous-time state-space model.
        """,
    )


def test_latex():
    assert (1e-7 * s**10 - s)._repr_latex_() == r"$\displaystyle -s + 1 \cdot 10^{-7} s^{10}$"
    assert (zi / (1 + zi)).latex() == r"\dfrac{z^{-1}}{1 + z^{-1}}"
    assert tf(1, [2, 1], InputDelay=3).latex() == r"e^{-3 s} \dfrac{1}{2 s + 1}"
    assert ldf([[s, 0], [0, 1]], [[1], [2]]).latex().count(r"\right]^{-1} \left[") == 1
    assert ss(1, 2, 3, 4).latex() == r"A = 1,\quad B = 2,\quad C = 3,\quad D = 4"


def test_pol2tex_appends_to_its_file(tmp_path):
    for P in (s, 1 / s):
        pol2tex(P, str(tmp_path / "plant"))
    assert (tmp_path / "plant.tex").read_text() == "$$ s $$\n$$ \\dfrac{1}{s} $$\n"


def examples():
    rng = np.random.default_rng(3)
    for kind in OBJECTS:
        yield sample(kind, rng, 2, 1).value * (np.pi + 1j / 3)
        yield (sample(kind, rng, 1, 1).value / 3e20).sampled(0.1)
    yield from (pol(2, "q"), pol([]), 1 / q, tf(), ss(2), zpk(np.zeros((0, 2))), tf(1 / q))
    yield from (tf(1, [1, 2], InputDelay=0.3), dss(1, 2, 3, 4, 5, -1), ss(1, 2, 3, 4, IODelay=1))


@pytest.mark.parametrize(
    "copy",
    [lambda x: eval(repr(x), vars(polytbx) | {"np": np}), lambda x: pickle.loads(pickle.dumps(x))],
)
def test_repr_and_pickle_lose_nothing(copy):
    for x in examples():
        y = copy(x)
        assert (type(y), y.variable, y.shape, repr(y)) == (type(x), x.variable, x.shape, repr(x))
        assert np.allclose(y(POINTS), x(POINTS), rtol=1e-15, atol=0)


def test_a_pickle_keeps_names_and_user_data():
    G, P = tf(1, [1, 1], InputName="u", UserData=[1]), z.assigned("user", "mine")
    G, P, command = pickle.loads(pickle.dumps((G, P, tf)))
    assert (G.InputName.item(), G.UserData, P.user, command) == ("u", [1], "mine", tf)
