"""Processor time and peak memory of large jobs, each in a new process; prints the manual's tables.

    python benchmarks/scale.py [WORD ...]

Words choose the jobs whose names contain them. For Linux and macOS.
"""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import scipy.io

import polytbx
from polytbx import cli

POINT = 0.6 + 0.8j

# Each job prepares its input, yields, does the work that is timed, yields, and yields its error.


def axbyc(n, options=(), shared=0):
    """A, B and C have degree 10, and a common left divisor of degree `shared`."""
    divisor = _polynomial(n, shared, 3) if shared else 1
    A, B, C = (divisor * _polynomial(n, 10 - shared, seed) for seed in range(3))
    yield
    X, Y = polytbx.axbyc(A, B, C, *options)
    yield
    yield _distance(A(POINT) @ X(POINT) + B(POINT) @ Y(POINT), C(POINT))


def invratm(n):
    P = _polynomial(n, 5, 0)
    yield
    W, v = polytbx.invratm(P)
    yield
    yield _distance(W(POINT) / v(POINT), np.linalg.inv(P(POINT)))


def grsol(n, **options):
    """``[G F]`` has n states, G is 3-by-5 and F is 3-by-2."""
    rng = np.random.default_rng(0)
    A, B, C, D = (rng.standard_normal(shape) for shape in ((n, n), (n, 7), (3, n), (3, 7)))
    GF = polytbx.ss(A / np.sqrt(n) - 1.5 * np.eye(n), B, C, D)
    yield
    X = polytbx.grsol(GF, 2, options)
    yield
    G, F = np.hsplit(GF(POINT), [5])
    yield _distance(G @ X(POINT), F)


def script(lines):
    steps = (
        "p = (s + {k}) * (s - 1);",
        "A = [1 {k}; 0 2];",
        "if A(1, 2) > 0, x = x + A(2, 2); end",
        "x = x + deg(p);  % step {k}",
    )
    text = "\n".join(steps[k % 4].format(k=k) for k in range(lines))
    yield from _run(f"x = 0;\n{text}", lines)


def loop(count):
    """The array is not allocated beforehand, so it grows at every step."""
    text = f"y = [];\nfor k = 1:{count}\n  y(k) = 2 * k;\nend\nx = sum(y);"
    yield from _run(text, count * (count + 1))


def save(version):
    """Text takes 25 bytes a number, so its matrix is smaller."""
    A = np.random.default_rng(0).standard_normal((1600 if version == "-ascii" else 5000, 5000))
    yield
    polytbx.save("big.mat", {"A": A}, version)
    yield


def load(_):
    yield
    polytbx.load("big.mat")
    yield


def peer(version):
    yield
    (np.loadtxt if version == "-ascii" else scipy.io.loadmat)("big.mat")
    yield


JOBS = [
    (axbyc, 20, "`axbyc`, 20×20, degree 10"),
    (partial(axbyc, options=["miny"]), 20, "`axbyc`, the same with `'miny'`"),
    (partial(axbyc, shared=1), 20, "`axbyc`, the same with a common divisor"),
    (invratm, 30, "`invratm`, 30×30, degree 5"),
    (grsol, 500, "`grsol`, 500 states"),
    (partial(grsol, mindeg=True), 500, "`grsol`, the same with `mindeg`"),
    (script, 10_000, "`polytbx run`, a script of 10,000 lines"),
    (loop, 100_000, "`polytbx run`, a loop that fills 100,000 elements"),
]


def _polynomial(n, degree, seed):
    row = np.random.default_rng(seed).integers(-9, 10, (n, n * (degree + 1)))
    return polytbx.pol(row, degree)


def _distance(got, wanted):
    return np.abs(got - wanted).max() / np.abs(wanted).max()


def _run(text, wanted):
    Path("job.m").write_text(text)
    yield
    if cli.main(["run", "job.m", "--save", "job.mat"]):
        raise RuntimeError("the script failed")
    yield
    yield _distance(polytbx.load("job.mat")["x"], wanted)


def _measure(job, argument, folder):
    os.chdir(folder)
    stages = job(argument)
    next(stages)
    start = time.process_time()
    next(stages)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak >> (20 if sys.platform == "darwin" else 10), next(stages, None)


def measure(job, argument, folder):
    """Seconds, MiB and the error of one job."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_measure, job, argument, folder).result()


def main(words):
    def chosen(name):
        return not words or any(word in name for word in words)

    with tempfile.TemporaryDirectory() as folder:
        print("| Work | Time | Peak memory | Error | Time at half the size |")
        print("|---|--:|--:|---|--:|")
        for job, size, title in JOBS:
            if chosen(title):
                half = measure(job, size // 2, folder)[0]
                seconds, peak, error = measure(job, size, folder)
                error = f"{error:.0e}" if error else 0
                print(f"| {title} | {seconds:.2f} s | {peak} MiB | {error} | {half:.2f} s |")
        if chosen("MAT-files"):
            print("\n| A file of 200 MB | `save` | `load` | Peer |\n|---|--:|--:|--:|")
            for version in ("-v4", "-v6", "-v7", "-ascii"):
                runs = (measure(job, version, folder) for job in (save, load, peer))
                cells = (f"{seconds:.1f} s, {peak} MiB" for seconds, peak, _ in runs)
                print(f"| `{version}` |", " | ".join(cells), "|")


if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)
    main(sys.argv[1:])
