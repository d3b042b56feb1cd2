"""Every macro gives a right answer or a clear error on odd operands, and changes none of them."""

import numpy as np
import pytest

import polytbx
from compat_tests.synthesis.problems import assert_same, at, matrices, random_model
from polytbx import dss, ss, tf
from polytbx.core.errors import NoSolutionError, SingularError

s = tf("s")
A, B, C, D, E = matrices(random_model(0, 3, 2, 3))
OPERANDS = {
    "empty": ss(np.zeros((0, 0))),
    "no rows": dss(A, B, C[:0], D[:0], E),
    "no columns": dss(A, B[:, :0], C, D[:, :0], E),
    "zero": dss(A, 0 * B, C, 0 * D, E),
    "constant": ss(np.array([[1.0, 2], [2, 4]])),
    "non-dynamic": dss(A, B, C, D, 0 * E),
    "polynomial": ss(np.array([[1.0, 2]]) * s**2 + np.array([[0, 1.0]])),
    "complex": random_model(1, 3, 3, 2, complex),
    "tiny": dss(A, B * 2.0**-200, C, D * 2.0**-200, E),
    "fast": dss(A * 2.0**40, B * 2.0**40, C, D, E),
}


def identities(name, G, results):
    """Two functions of a point that the macro's results must make equal."""
    g, (x, y) = (lambda z: at(G, z)), ((lambda z, H=H: at(H, z)) for H in results)

    def size(z):
        return np.abs(g(z)).max(initial=0)

    return {
        "sol": (lambda z: g(z) @ x(z), g),
        "null": (lambda z: g(z) @ x(z) + size(z), lambda z: 0 * g(z) @ x(z) + size(z)),
        "inv": (lambda z: g(z) @ x(z) @ g(z), g),
        "intinv": (lambda z: g(z) @ x(z) * z ** results[1], lambda z: np.eye(G.shape[0])),
        "match": (lambda z: g(z) @ x(z), lambda z: g(z) @ y(z)),
        "cf": (lambda z: g(z) @ y(z), x),
        "mcover": (lambda z: g(z) + x(z) - g(z) @ y(z), lambda z: 2 * g(z)),
    }[name.rstrip("12")]


@pytest.mark.parametrize("operand", OPERANDS)
@pytest.mark.parametrize(
    "name", ["sol", "null", "inv", "intinv", "match", "cf", "mcover1", "mcover2"]
)
def test_odd_operands(name, operand):
    G, unit = OPERANDS[operand], 2.0**40 if operand == "fast" else 1
    before = matrices(G)
    command = getattr(polytbx, "ginv" if name == "inv" else f"gr{name}")
    arguments = [G] * (2 if name in ("sol", "match", "mcover1", "mcover2") else 1)
    if "mcover" not in name:
        arguments.append({"sdeg": -unit} | ({} if name == "null" else {"mindeg": name != "inv"}))
    try:
        results = command(*arguments, nargout=3 if "mcover" in name else 2)
    except (NoSolutionError, SingularError, ValueError) as error:
        assert "needs rank" in str(error) or "X2 must be proper" in str(error)
        return
    assert_same(*identities(name, G, (results[0], results[-1])), unit)
    assert all(map(np.array_equal, before, matrices(G)))
