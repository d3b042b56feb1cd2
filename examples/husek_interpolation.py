"""The comparison of Hušek, Šebek and Štecha (Kybernetika 35, 1999): error, condition and time.

For 2-by-2 matrices with random digits as coefficients, and each degree of the entries, it forms a
fraction, a sum and a product by the standard method and by interpolation at each choice of points.

    python examples/husek_interpolation.py --figure comparison.png
"""

import argparse
import time
import warnings
from fractions import Fraction
from functools import partial

import numpy as np

import polytbx as pt
from polytbx.core.rational.interpolation.formula import Formula
from polytbx.core.rational.interpolation.rows import condition_number
from polytbx.core.types import Rational
from polytbx.formats.packed import pack, unpack

POINTS = ("circle", "real", "chebyshev")
PROBES = (0.3 + 0.8j, -1.7 + 0.6j)


def exact_value(P, z):
    """A polynomial matrix at z, by Horner's rule in fractions and rounded once."""
    x, y, real, imag = Fraction(z.real), Fraction(z.imag), 0, 0
    for block in np.vectorize(Fraction, otypes=[object])(P)[::-1]:
        real, imag = real * x - imag * y + block, real * y + imag * x
    return real.astype(float) + 1j * imag.astype(float)


def as_entries(N, D, z):
    return exact_value(N, z) / exact_value(D, z)


def as_fraction(W, V, z):
    return np.linalg.solve(exact_value(W, z), exact_value(V, z))


def experiments(G, H):
    """Yield the task, the method, its call, how to read its result, and its condition number."""
    g, h = [*map(pack, G)], [*map(pack, H)]
    yield "fraction", "standard", partial(pt.rmfd, *g), as_fraction, np.nan
    for points in POINTS:
        condition = condition_number(Formula.of(G), points=points)
        yield "fraction", f"whole, {points}", partial(pt.rinter, *g, points), as_fraction, condition
    for task, formula, by_entries, as_whole in (
        ("sum", Formula.sum(G, H), pt.radd, pt.raddint),
        ("product", Formula.product(G, H), pt.rmul, pt.rmulint),
    ):
        yield task, "standard", partial(by_entries, *g, *h), as_entries, np.nan
        for points in POINTS:
            call = partial(as_whole, *g, *h, points)
            condition = condition_number(formula, points=points)
            yield task, f"whole, {points}", call, as_fraction, condition
            call = partial(by_entries, *g, *h, "int", points)
            condition = condition_number(formula.reshape(4, 1), points=points)
            yield task, f"entries, {points}", call, as_entries, condition


def measure(degree):
    """Yield (task, method, degree, relative error, condition number, milliseconds)."""
    rng, shape = np.random.default_rng(degree), (2, 2, degree + 1, 2, 2)
    digits = rng.integers(1, 10, shape) * rng.choice([-1.0, 1.0], shape)
    G, H = (Rational(*parts) for parts in digits)
    g, h = (np.array([as_entries(*M, z) for z in PROBES]) for M in (G, H))
    truth = {"fraction": g, "sum": g + h, "product": g @ h}
    for task, method, call, read, condition in experiments(G, H):
        start = time.process_time()
        with warnings.catch_warnings(action="ignore", category=pt.PolytbxWarning):
            result = call()
        spent = time.process_time() - start
        found = [read(*(unpack(part, "result") for part in result), z) for z in PROBES]
        error = np.abs(found - truth[task]).max() / np.abs(truth[task]).max()
        yield task, method, degree, error, condition, 1000 * spent


def plot(rows, path):
    import matplotlib.pyplot as plt

    colours = dict(zip(("standard", *POINTS), ("k", "C0", "C3", "C1"), strict=True))
    figure, axes = plt.subplots(3, 3, sharex=True, sharey="row", figsize=(10, 7.5), layout="tight")
    for column, task in zip(axes.T, ("fraction", "sum", "product"), strict=True):
        for method in dict.fromkeys(row[1] for row in rows if row[0] == task):
            degrees, *figures = np.array([row[2:] for row in rows if row[:2] == (task, method)]).T
            line = "--" if method.startswith("entries") else "-"
            for ax, values in zip(column, figures, strict=True):
                colour = colours[method.split()[-1]]
                ax.semilogy(degrees, np.maximum(values, 1e-16), line, color=colour, label=method)
        column[0].set_title(task)
        column[-1].set_xlabel("degree of the entries")
    for ax, label in zip(axes[:, 0], ("relative error", "condition number", "ms"), strict=True):
        ax.set_ylabel(label)
    axes[2, 0].legend(*axes[0, 1].get_legend_handles_labels(), fontsize="x-small", ncols=2)
    figure.savefig(path, dpi=80)
    plt.close(figure)


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--degrees", type=int, nargs="+", default=[1, 2, 4, 6, 9, 12, 16])
    parser.add_argument("--figure", help="save the plot in this file")
    options = parser.parse_args(arguments)
    rows = [row for degree in options.degrees for row in measure(degree)]
    print(f"{'task':10}{'method':20}{'degree':>6}{'error':>10}{'condition':>11}{'ms':>8}")
    for task, method, degree, error, condition, spent in sorted(rows):
        condition = "" if np.isnan(condition) else f"{condition:.0e}"
        print(f"{task:10}{method:20}{degree:6}{error:10.0e}{condition:>11}{spent:8.1f}")
    if options.figure:
        plot(rows, options.figure)
    return rows


if __name__ == "__main__":
    main()
