"""The experiment of Kraffer, Pejchová and Šebek (Kybernetika 30, 1994): error and time.

Each method solves A X + B Y = I for the paper's two B, as e = 2^−x brings A and B ever nearer to a
common left divisor. The solution grows as 2^x, so rounding it alone leaves about 2^(x−53).

    python examples/kraffer_diophantine.py --figure kraffer.png
"""

import argparse
import time
import warnings
from fractions import Fraction

import numpy as np

from polytbx import axbyc, pol, s

METHODS = ("syl", "eom", "ssm", "pim")
BENCHMARKS = ("first", "second")
FLOOR = 1e-17  # smaller errors, and exact solutions, are drawn here


def benchmark(name, e):
    """A and B of section 6."""
    a = 1 + e
    last = -2 + 2 * a**2 * s**2
    column = {
        "first": [a * s + a**2 * s**2, -1 + a**2 * s**2],
        "second": [e + a**2 * s + a**2 * s**2, (e - 1) + e * a * s + a**2 * s**2],
    }[name]
    return pol([[3 + 3 * s, -1 + s**2], [0, -1 + s**2]]), pol([[entry, last] for entry in column])


def exact_error(A, B, X, Y):
    """The ∞-norm of the coefficients [Z0 Z1 …] of Z = A X + B Y − I, computed in fractions."""
    exact = np.vectorize(Fraction, otypes=[object])
    Z = {0: -np.eye(2, dtype=object)}
    for P, Q in ((A, X), (B, Y)):
        for i, left in enumerate(exact(P.data)):
            for j, right in enumerate(exact(Q.data)):
                Z[i + j] = Z.get(i + j, 0) + left @ right
    return float(np.abs(np.hstack(list(Z.values()))).sum(axis=1).max())


def measure(name, method, x):
    """The error, which is NaN if no solution is found, and the time in milliseconds."""
    A, B = benchmark(name, 2.0**-x)
    with warnings.catch_warnings(action="ignore"):  # the error is what is being measured
        start = time.process_time()
        X, Y = axbyc(A, B, np.eye(2), method)
        elapsed = 1e3 * (time.process_time() - start)
    return np.nan if isinstance(X, np.ndarray) else exact_error(A, B, X, Y), elapsed


def breakdown(exponents, errors):
    """The first x at which a method does no better than X = Y = 0, or None."""
    return next((x for x, error in zip(exponents, errors, strict=True) if not error < 1), None)


def report(exponents, results):
    print("benchmark  method  breakdown  worst error / 2^(x-53), x <= 40  median time (ms)")
    for (name, method), (errors, times) in results.items():
        worst = (errors / 2.0 ** (exponents - 53))[exponents <= 40].max()
        stop = str(breakdown(exponents, errors))
        print(f"{name:9}  {method:6}  {stop:>9}  {worst:31.1f}  {np.median(times):16.1f}")


def plot(exponents, results, path):
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(
        2, 2, sharex=True, sharey="row", figsize=(9, 6), layout="constrained"
    )
    for name, (top, bottom) in zip(BENCHMARKS, axes.T, strict=True):
        top.semilogy(exponents, 2.0 ** (exponents - 53), "k--", label="rounding, $2^{x-53}$")
        for method, marker in zip(METHODS, "o^s.", strict=True):
            errors, times = results[name, method]
            stop = breakdown(exponents, errors)
            shown = np.maximum(errors, FLOOR)
            [line] = top.semilogy(exponents, shown, marker, ms=4, label=f"{method}, stop at {stop}")
            bottom.plot(exponents, times, color=line.get_color())
            if stop is not None:
                top.axvline(stop, color=line.get_color(), linestyle=":")
        top.set_title(f"The {name} benchmark")
        top.legend(loc="upper left")
        bottom.set_xlabel("$x$, where $e = 2^{-x}$")
    axes[0, 0].set_ylabel(r"$\|AX + BY - I\|_\infty$")
    axes[1, 0].set_ylabel("time (ms)")
    figure.savefig(path, dpi=80)
    plt.close(figure)


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--figure", metavar="PATH", help="save the plot")
    parser.add_argument("--step", type=int, default=1, help="the step of x, from 0 to 52")
    options = parser.parse_args(arguments)
    exponents = np.arange(0, 53, options.step)
    results = {
        (name, method): np.transpose([measure(name, method, x) for x in exponents])
        for name in BENCHMARKS
        for method in METHODS
    }
    report(exponents, results)
    if options.figure:
        plot(exponents, results, options.figure)
    return exponents, results


if __name__ == "__main__":
    main()
