"""The time and memory of pdet and invratm, beside the floor of plain numpy on one circle.

OPENBLAS_NUM_THREADS=1 python benchmarks/algebra.py
"""

import time
import tracemalloc
from functools import partial

import numpy as np

import polytbx as pt
from polytbx.formats.packed import pack

WORK = (
    (pt.pdet, np.linalg.det, 25, 25, 3),
    (pt.invratm, np.linalg.inv, 10, 5, 30),
    (pt.invratm, np.linalg.inv, 30, 5, 2),
)


def floor(lapack, P):
    count = P.shape[1] * (len(P) - 1) + 1
    return np.fft.irfft(lapack(np.fft.rfft(P, count, axis=0)), count, axis=0)


def milliseconds(call):
    call()  # warms the caches
    start = time.process_time()
    call()
    return 1e3 * (time.process_time() - start)


def main():
    print(f"{'macro':8}{'size':>5}{'degree':>7}{'ms':>8}{'floor':>8}{'floors':>8}{'MiB':>6}")
    for macro, lapack, n, degree, repeats in WORK:
        rng, shape, times = np.random.default_rng(0), (degree + 1, n, n), []
        for _ in range(5):
            P = rng.integers(1, 10, shape) * rng.choice([-1.0, 1.0], shape)
            calls = partial(macro, pack(P)), partial(floor, lapack, P)
            times += [[milliseconds(call) for call in calls] for _ in range(repeats)]
        tracemalloc.start()
        calls[0]()
        peak = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        ours, least = np.median(times, axis=0)
        row = f"{ours:8.1f}{least:8.2f}{ours / least:8.1f}{peak:6.0f}"
        print(f"{macro.__name__:8}{n:5}{degree:7}{row}")


if __name__ == "__main__":
    main()
