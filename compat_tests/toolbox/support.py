"""Operands for the tests of the general commands, and checks that share no code with them."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.optimize import linear_sum_assignment

from compat_tests.exact import random_matrix
from compat_tests.objects.samples import POINTS, polynomial
from polytbx.matlab.execution import Session

SYMBOLS = ("s", "p", "z", "q", "d", "z^-1")
DELAYS = ("d", "z^-1")


def draw(seed, rows, columns, degree, symbol="s"):
    """A pol with random integer coefficients, none of them zero."""
    return polynomial(random_matrix(np.random.default_rng(seed), rows, columns, degree), symbol)


def at(P, x):
    """A pol at a point, from its coefficients."""
    return polyval(x, P.data)


def assert_close(got, wanted, rtol=1e-10):
    got, wanted = np.atleast_2d(got, wanted)
    assert got.shape == wanted.shape
    assert np.abs(got - wanted).max(initial=0) <= rtol * np.abs(wanted).max(initial=0)


def assert_function(result, expected, rtol=1e-10):
    """An object agrees with a function of its own variable."""
    for x in POINTS:
        assert_close(result(x), expected(x), rtol)


def assert_same_points(got, wanted, rtol=1e-8):
    got, wanted = np.ravel(got), np.ravel(wanted)
    assert len(got) == len(wanted)
    distances = np.abs(got[:, None] - wanted)
    worst = distances[linear_sum_assignment(distances)].max(initial=0)
    assert worst <= rtol * np.abs(wanted).max(initial=0)


def run(*lines):
    """The variables after these lines of MATLAB."""
    session = Session()
    session.run_text("\n".join(f"{line};" for line in lines))
    return session.variables
