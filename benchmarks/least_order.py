"""The orders of grsol's solutions beside the exact ones.

Run from the top of the checkout: ``python -m benchmarks.least_order``.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import warnings
from collections import Counter

import numpy as np

from compat_tests.exact_orders import FACTORS, least_order
from compat_tests.synthesis.problems import POINTS, at, degree, equation, model
from polytbx import grsol
from polytbx.core.errors import NoSolutionError

STIFF = ([0, 1], [1, 1], [100, 1], [1, 64], [-1, 1], [1000, 1], [2, 2, 1], [1024, 1, 1])


def error(G, X, F):
    """The worst error of G·X, relative to F."""
    return max(
        np.abs(at(G, z) @ at(X, z) - at(F, z)).max() / (np.abs(at(F, z)).max() or 1) for z in POINTS
    )


def outcome(exact):
    """How grsol's answer compares with the exact one."""
    proper = least_order(*exact, proper=True)
    wanted = least_order(*exact, proper=False) if proper is None else proper
    G, F = map(model, exact)
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        try:
            X = grsol(G, F, {"mindeg": True})
        except NoSolutionError:
            return "right" if wanted is None else "refused"
    if warned:
        return "warned"
    if degree(X) != wanted:
        return "other order"
    return "right" if error(G, X, F) <= 1e-8 else "error over 1e-8"


def main():
    for name, factors in (("plain", FACTORS), ("stiff", STIFF)):
        print(name, dict(Counter(outcome(equation(seed, factors)) for seed in range(200))))


if __name__ == "__main__":
    main()
