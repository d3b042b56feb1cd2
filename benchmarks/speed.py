"""Time polytbx beside python-control, Slycot, SymPy and Scilab, and print the manual's table.

    python benchmarks/speed.py [--inputs N] [--seed K] [WORD ...]

Words choose the rows whose titles contain them. Needs the ``test`` extra; Scilab is left out if
``scilab-cli`` is not installed. The method is described in docs/performance.md.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import operator
from functools import partial
from importlib.metadata import version
from statistics import median
from typing import NamedTuple

import numpy as np
import scipy.linalg
import slycot
from contenders import (
    HAS_SCILAB,
    import_time,
    in_control,
    in_polytbx,
    in_scilab,
    in_sympy,
    timed,
)
from flint import acb, acb_mat, acb_poly, ctx, fmpz_mat

import polytbx

ctx.prec = 400
POINTS = [0.3 + 0.4j, -0.6 + 0.8j, 1.2 + 1.6j]
OURS = "polytbx"


class Run(NamedTuple):
    seconds: float
    error: float | None = None
    order: int | None = None


def digits(rng, *shape):
    """Non-zero integers from −9 to 9."""
    return rng.integers(1, 10, shape) * rng.choice([-1.0, 1.0], shape)


def value(point, num, den=None):
    """``num / den`` entry by entry, in 400-bit arithmetic; a 1-by-1 `den` serves every entry."""
    den = np.ones((1, 1, 1)) if den is None else den
    num, den = (np.apply_along_axis(lambda p: acb_poly(list(p))(point), 0, P) for P in (num, den))
    return acb_mat((num / den).tolist())


def distance(got, wanted):
    """The largest error beside the largest entry."""
    error, size = (max(abs(complex(x)) for x in M.entries()) for M in (got - wanted, wanted))
    return error / size


def judged(exact, timings):
    """Each time with the error of its fraction, where `exact` gives the true value at a point."""
    wanted = [exact(acb(z)) for z in POINTS]
    return {
        name: Run(
            seconds,
            max(distance(value(acb(z), *parts), M) for z, M in zip(POINTS, wanted, strict=True)),
        )
        for name, (seconds, parts) in timings.items()
    }


def arithmetic(sign, size, degree, rng, whole=True):
    macro, combine = {"+": (polytbx.radd, operator.add), "*": (polytbx.rmul, operator.mul)}[sign]
    NG, DG, NH, DH = operands = digits(rng, 4, degree + 1, size, size) / (1 if whole else 10)
    timings = {
        OURS: in_polytbx(macro, *operands),
        "python-control": in_control(combine, *operands),
    }
    if whole:
        timings["SymPy"] = in_sympy(combine, *operands)
    if HAS_SCILAB:
        statements = f"F = G {sign} H", "num = F.num; den = F.den"
        prepare = "G = NG ./ DG; H = NH ./ DH;"
        timings["Scilab"] = in_scilab(*statements, prepare=prepare, NG=NG, DG=DG, NH=NH, DH=DH)
    return judged(lambda z: combine(value(z, NG, DG), value(z, NH, DH)), timings)


def floor(routine, P):
    """The least that interpolation takes: an FFT, one stacked LAPACK call, and an FFT back."""
    count = (len(P) - 1) * P.shape[1] + 1
    return timed(lambda: np.fft.irfft(routine(np.fft.rfft(P, count, axis=0)), count, axis=0))


def determinant(rng):
    P = digits(rng, 26, 25, 25)
    seconds, plain = floor(np.linalg.det, P)
    timings = {OURS: in_polytbx(polytbx.pdet, P), "floor": (seconds, [plain[:, None, None]])}
    if HAS_SCILAB:
        timings["Scilab"] = in_scilab("num = determ(P)", "den = 1", P=P)
    return judged(lambda z: acb_mat([[value(z, P).det()]]), timings)


def inverse(rng):
    P = digits(rng, 6, 10, 10)
    timings = {OURS: in_polytbx(polytbx.invratm, P)}
    if HAS_SCILAB:
        timings["Scilab"] = in_scilab("[num, den] = invr(P)", "", P=P)
    runs = judged(lambda z: value(z, P).inv(), timings)
    return runs | {"floor": Run(floor(np.linalg.inv, P)[0])}


def zeros(rng, n=200, m=4):
    M = digits(rng, n + m, n + m)
    M[n:, n:] = 0
    parts = M[:n, :n], M[:n, n:], M[n:, :n], M[n:, n:]
    G, E = polytbx.ss(*parts), np.diag([1] * n + [0] * m)
    exact = {x: fmpz_mat((M - x * E).astype(int).tolist()).det() for x in (-50, 0, 50)}

    def by_slycot():
        count, *_, A, E = slycot.ab08nd(n, m, m, *parts)
        return scipy.linalg.eigvals(A[:count, :count], E[:count, :count])

    def run(seconds, found):
        """The determinant of the system matrix is a constant times the product of ``x − zero``."""
        product = acb_poly.from_roots(found[np.isfinite(found)].tolist())
        first, *others = (product(x) / det for x, det in exact.items())
        return Run(seconds, max(abs(complex(other / first - 1)) for other in others))

    return {OURS: run(*timed(lambda: polytbx.gzero(G))), "Slycot": run(*timed(by_slycot))}


def no_zeros(rng, n=200):
    """With more inputs than outputs, the staircase runs to the end and leaves no zero."""
    parts = digits(rng, n, n), digits(rng, n, 5), digits(rng, 3, n), np.zeros((3, 5))
    G = polytbx.ss(*parts)
    return {
        OURS: Run(timed(lambda: polytbx.gzero(G))[0]),
        "Slycot": Run(timed(lambda: slycot.ab08nd(n, 5, 3, *parts))[0]),
    }


def minimal(unseen, unreached, rng, n=200, m=4):
    """So many states are unobservable and so many uncontrollable, in a rotated basis."""
    A, B, C = digits(rng, n, n), digits(rng, n, m), digits(rng, m, n)
    A[unseen:, :unseen] = C[:, :unseen] = A[-unreached:, :-unreached] = B[-unreached:] = 0
    Q = np.linalg.qr(rng.standard_normal((n, n)))[0]
    given = Q.T @ A @ Q, Q.T @ B, C @ Q
    G = polytbx.ss(*given, np.zeros((m, m)))

    def response(z, A, B, C):
        return C @ np.linalg.solve(z * np.eye(len(A)) - A, B)

    def run(seconds, *found):
        pairs = [(response(z, *found), response(z, A, B, C)) for z in POINTS]
        error = max(abs(got - wanted).max() / abs(wanted).max() for got, wanted in pairs)
        return Run(seconds, error, len(found[0]))

    ours, R = timed(lambda: polytbx.gminreal(G))
    theirs, (a, b, c, order) = timed(lambda: slycot.tb01pd(n, m, m, *map(np.copy, given)))
    return {
        OURS: run(ours, R.A, R.B, R.C),
        "Slycot": run(theirs, a[:order, :order], b[:order], c[:, :order]),
        "`eigvals`": Run(timed(lambda: np.linalg.eigvals(given[0]))[0]),
    }


def importing(statement, peers, _):
    statements = {OURS: statement} | {f"`import {peer}`": f"import {peer}" for peer in peers}
    return {name: Run(min(map(import_time, [s] * 2))) for name, s in statements.items()}


# Each row's title, its contest, and the most that our time may be as a multiple of a peer's.
ROWS = [
    ("`radd`, 2×2, degree 9", partial(arithmetic, "+", 2, 9), {"python-control": 1, "Scilab": 1}),
    (
        "`radd`, 10×10, degree 9",
        partial(arithmetic, "+", 10, 9),
        {"python-control": 1 / 3, "Scilab": 1 / 3},
    ),
    ("`rmul`, 5×5, degree 2", partial(arithmetic, "*", 5, 2), {"python-control": 0.1, "Scilab": 1}),
    ("`rmul`, the same in tenths", partial(arithmetic, "*", 5, 2, whole=False), {}),
    ("`pdet`, 25×25, degree 25", determinant, {"floor": 3.5}),
    ("`invratm`, 10×10, degree 5", inverse, {"floor": 20}),
    ("`gzero`, 200 states", zeros, {"Slycot": 1.25}),
    ("`gzero`, the same, 5 inputs, 3 outputs", no_zeros, {}),
    ("`gminreal`, 200 states, half uncontrollable", partial(minimal, 0, 100), {"`eigvals`": 6}),
    ("`gminreal`, 200 states, a quarter of each kind", partial(minimal, 50, 50), {"`eigvals`": 6}),
    (
        "`import polytbx`",
        partial(importing, "import polytbx", ["scipy.linalg"]),
        {"`import scipy.linalg`": 1.3},
    ),
    (
        "`from polytbx import radd`",
        partial(importing, "from polytbx import radd", ["scipy.linalg", "control"]),
        {},
    ),
]


def report(title, trials, goals):
    """One line for each contender: medians of the times and of their ratios, the worst error."""
    for name in trials[0]:
        runs = [trial[name] for trial in trials]
        milliseconds = float(f"{1e3 * median(run.seconds for run in runs):.3g}")
        worst = max((run.error for run in runs if run.error is not None), default=None)
        error = "" if worst is None else f"{worst:.0e}" if worst > 1e-100 else "0"
        orders = sorted({run.order for run in runs if run.order is not None})
        error += f", order {' or '.join(map(str, orders))}" if orders else ""
        ratio = median(trial[OURS].seconds / trial[name].seconds for trial in trials)
        goal = f"{goals[name]:.3g}" + ", missed" * (ratio > goals[name]) if name in goals else ""
        cells = [title, name, f"{milliseconds:g}", error]
        print("|", " | ".join([*cells, f"{ratio:#.3g}" * (name != OURS), goal]), "|", flush=True)
        title = ""


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("words", nargs="*", help="run only the rows with one of these in the title")
    parser.add_argument("--inputs", type=int, default=7, help="random inputs for each row")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    packages = "numpy", "scipy", "control", "slycot", "sympy"
    print(", ".join(f"{name} {version(name)}" for name in packages), "no Scilab" * (not HAS_SCILAB))
    print(f"Times and ratios are medians of {options.inputs} inputs; errors are the worst.\n")
    print("| Work | By | Time, ms | Error | Ours ÷ theirs | Goal, at most |")
    print("|---|---|--:|---|--:|---|")
    for title, contest, goals in ROWS:
        if not options.words or any(word in title for word in options.words):
            rng = np.random.default_rng(options.seed)
            report(title, [contest(rng) for _ in range(options.inputs)], goals)


if __name__ == "__main__":
    main()
