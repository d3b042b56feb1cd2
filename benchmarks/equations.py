"""Time and peak memory of axbyc on random 20-by-20 integer matrices of degree 10.

python benchmarks/equations.py
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import resource
import time
import warnings

import numpy as np

from polytbx import axbyc, pol

SIZE, DEGREE = 20, 10


def main():
    rng = np.random.default_rng(0)

    def draw(degree):
        return pol(rng.integers(-9, 10, (SIZE, SIZE, degree + 1)) * 1.0)

    A, B, C, divisor = draw(DEGREE), draw(DEGREE), draw(DEGREE), draw(1)
    shared = [divisor * draw(DEGREE - 1) for _ in range(3)]
    cases = {
        "Coprime": (A, B, C),
        "Coprime, `'miny'`": (A, B, C, "miny"),
        "A common divisor that C shares": shared,
        "One that C does not share": (*shared[:2], C),
    }
    print("| Equation | Time, s | Peak memory of the process, MiB | Relative residual |")
    print("|---|---|---|---|")
    for name, (A, B, C, *options) in cases.items():
        with warnings.catch_warnings(action="ignore"):
            start = time.process_time()
            X, Y = axbyc(A, B, C, *options)
            elapsed = time.process_time() - start
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        miss = "no solution" if isinstance(X, np.ndarray) else f"{residual(A, B, C, X, Y):.0e}"
        print(f"| {name} | {elapsed:.1f} | {peak} | {miss} |")


def residual(A, B, C, X, Y):
    """The largest entry of A X + B Y − C beside that of C, at a point of the unit circle."""
    A, B, C, X, Y = (P(0.6 + 0.8j) for P in (A, B, C, X, Y))
    return np.abs(A @ X + B @ Y - C).max() / np.abs(C).max()


if __name__ == "__main__":
    main()
