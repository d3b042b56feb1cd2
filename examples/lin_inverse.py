"""The two examples of Lin, Yang and Hsieh (Systems & Control Letters 27, 1996), and beyond them.

It prints each inverse beside the exact one, and each method's error against the McMillan degree.

    python examples/lin_inverse.py --figure lin.png
"""

import argparse
import warnings
from fractions import Fraction

import numpy as np
from numpy.polynomial import polynomial as poly

import polytbx as pt
from polytbx import s
from polytbx.formats.packed import pack

METHODS = ("int", "ss", "diag")
PAPERS_LIMIT = 12


def exact_inverse(N, d):
    """``d adj(N) / det(N)`` in fractions, with a monic denominator; they must be coprime."""
    entries = np.vectorize(Fraction, otypes=[object])(np.moveaxis(N, 0, -1))

    def determinant(M):
        if not len(M):
            return np.array([Fraction(1)])
        total = np.array([Fraction(0)])
        for i in range(len(M)):
            total = poly.polyadd(total, poly.polymul(M[i, 0], cofactor(M, i, 0)))
        return total

    def cofactor(M, i, j):
        return (-1) ** (i + j) * determinant(np.delete(np.delete(M, i, 0), j, 1))

    v, d = determinant(entries), np.array([Fraction(c) for c in d])
    W = {(i, j): poly.polymul(cofactor(entries, j, i), d) for i, j in np.ndindex(N.shape[1:])}
    named = {"v": v} | {f"W({i + 1},{j + 1})": entry for (i, j), entry in W.items()}
    return {name: (entry / v[-1]).astype(float) for name, entry in named.items()}


def computed_inverse(N, d, method):
    W, v = (pt.old2new(M) for M in pt.invratm(pack(N), pack(d[:, None, None]), method))
    named = {"v": v} | {f"W({i + 1},{j + 1})": W[i, j] for i, j in np.ndindex(W.shape)}
    return {name: entry.data.ravel() for name, entry in named.items()}


def worst_error(got, exact):
    """The largest relative error in any coefficient; a wrong degree or a false zero counts as 1."""
    if any(len(got[name]) != len(entry) for name, entry in exact.items()):
        return 1.0
    got, exact = (np.concatenate(list(result.values())) for result in (got, exact))
    return np.max(np.abs(got - exact) / np.maximum(np.abs(exact), np.abs(got)).clip(1e-300))


def examples():
    """N and d as printed, but for the sign of N(2,1) in Example 1, which is a misprint."""
    N = pt.pol([[2 * s + 8, 3 * s + 1.5], [4, s + 1.2]])
    yield N.data, ((s + 1.2) * (s - 2) * (s + 3.5) * (s + 4) * (s + 0.5)).data.ravel()
    N = pt.pol([[(s + 2) ** 5, 0, 0], [0, (s + 4) ** 5, 0], [0, 0, (s + 5) ** 5]])
    yield N.data, np.ones(1)


def show(number, N, d):
    """Print one example, and return each method's error."""
    exact, got = exact_inverse(N, d), computed_inverse(N, d, "int")
    print(f"Example {number}: coefficients in ascending powers")
    for name in exact:
        for label, result in ((name, got), ("  exact", exact)):
            print(f"  {label:8}", *(f"{c:.13g}" for c in result[name]))
    errors = {method: worst_error(computed_inverse(N, d, method), exact) for method in METHODS}
    print("  worst coefficient:", ", ".join(f"{m!r} {e:.0e}" for m, e in errors.items()), "\n")
    return errors


def measure(order, trials):
    """Each method's median error on 2-by-2 proper matrices N / d of this McMillan degree."""
    rng, errors = np.random.default_rng(order), []
    for _ in range(trials):
        N, d = rng.standard_normal((order // 2, 2, 2)), rng.standard_normal(order // 2 + 1)
        exact = exact_inverse(N, d)
        with warnings.catch_warnings(action="ignore"):  # the errors are shown anyway
            errors.append([worst_error(computed_inverse(N, d, m), exact) for m in METHODS])
    return np.median(errors, axis=0)


def plot(orders, errors, path):
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(6, 3.6), layout="constrained")
    axes.semilogy(orders, errors, "o-", label=[repr(method) for method in METHODS])
    axes.axvline(PAPERS_LIMIT, color="grey", linestyle=":", label="the paper's limit")
    axes.set(xlabel="McMillan degree", ylabel="relative error of the worst coefficient")
    axes.legend()
    figure.savefig(path, dpi=90)
    plt.close(figure)


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--orders", type=int, nargs="+", default=[4, 8, 12, 20, 30, 40, 60, 80, 120]
    )
    parser.add_argument("--trials", type=int, default=5)
    parser.add_argument("--figure", help="save the plot in this file")
    options = parser.parse_args(arguments)
    printed = [show(number, *example) for number, example in enumerate(examples(), 1)]
    errors = np.array([measure(order, options.trials) for order in options.orders])
    print("McMillan degree", *(f"{method!r:>8}" for method in METHODS))
    for order, row in zip(options.orders, errors, strict=True):
        print(f"{order:15}", *(f"{error:8.0e}" for error in row))
    if options.figure:
        plot(options.orders, errors, options.figure)
    return printed, errors


if __name__ == "__main__":
    main()
