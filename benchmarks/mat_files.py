"""Processor time and peak memory of saving and loading 200 MB, each in a fresh process (Linux)."""

import resource
import subprocess
import sys
import tempfile
import time

import numpy as np
import scipy.io

import polytbx


def measure(job, path, version):
    """Text takes 25 bytes a number, so its matrix is smaller."""
    shape = (1600 if version == "-ascii" else 5000, 5000)
    A = np.random.default_rng(0).standard_normal(shape) if job == "save" else None
    start = time.process_time()
    if job == "save":
        polytbx.save(path, {"A": A}, version)
    elif job == "load":
        polytbx.load(path)
    else:
        (np.loadtxt if version == "-ascii" else scipy.io.loadmat)(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"{version:7} {job:5} {time.process_time() - start:5.1f} s {peak:5} MiB")


def main():
    with tempfile.TemporaryDirectory() as folder:
        for version in ("-v4", "-v6", "-v7", "-ascii"):
            for job in ("save", "load", "peer"):
                command = [sys.executable, __file__, job, f"{folder}/big.mat", version]
                subprocess.run(command, check=True)


if __name__ == "__main__":
    measure(*sys.argv[1:]) if sys.argv[1:] else main()
