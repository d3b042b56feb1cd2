"""grsol: its time and memory with 500 states, and its orders beside the exact ones.

Run from the top of the checkout: ``python -m benchmarks.least_order``.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import resource
import time
import warnings
from collections import Counter

import numpy as np

from compat_tests.exact_orders import FACTORS, least_order
from compat_tests.synthesis.problems import POINTS, at, degree, equation, model
from polytbx import grsol, ss
from polytbx.core.errors import NoSolutionError

STIFF = ([0, 1], [1, 1], [100, 1], [1, 64], [-1, 1], [1000, 1], [2, 2, 1], [1024, 1, 1])


def error(G, X, F):
    """The worst error of G·X, relative to F."""
    return max(
        np.abs(at(G, z) @ at(X, z) - at(F, z)).max() / (np.abs(at(F, z)).max() or 1) for z in POINTS
    )


def scale(states):
    draw = np.random.default_rng(0).standard_normal
    A = draw((states, states)) / np.sqrt(states) - 1.5 * np.eye(states)
    G, F = ss(A, draw((states, 4)), draw((2, states)), draw((2, 4))), ss(np.eye(2))
    for least in (False, True):
        start = time.process_time()
        X = grsol(G, F, {"mindeg": least})
        seconds = time.process_time() - start
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"{states} states, mindeg {least}: order {degree(X)}, {seconds:.1f} s,"
            f" {memory:.0f} MiB, error {error(G, X, F):.0e}"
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
    scale(500)
    for name, factors in (("plain", FACTORS), ("stiff", STIFF)):
        print(name, dict(Counter(outcome(equation(seed, factors)) for seed in range(200))))


if __name__ == "__main__":
    main()
