"""Timing a computation, here or in Scilab, and carrying polynomial matrices to and from the peers.

A polynomial matrix is an array of shape (degree + 1, rows, columns), ascending.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import control
import numpy as np
import sympy
from sympy.polys.matrices import DomainMatrix

import polytbx

BUDGET = 0.2
"""A computation is repeated for this many seconds, and its best time counts."""

HAS_SCILAB = shutil.which("scilab-cli") is not None

_SCILAB = """
function put(name, P), csvWrite(coeff(P), name, ",", ".", "%.17g"), endfunction
{reading}
best = %inf; spent = 0;
while spent < {budget}
    timer(); {work}; took = timer();
    best = min(best, took); spent = spent + took;
end
{finish};
put("time", best); put("num", num); put("den", den);
"""


def timed(work):
    """The least processor time of `work`, and its result."""
    times = []
    while sum(times) < BUDGET:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def in_polytbx(macro, *operands):
    """The time of a macro on packed operands, and its results unpacked."""
    packed = [polytbx.ppck(np.hstack(P), len(P) - 1) for P in operands]
    seconds, results = timed(lambda: macro(*packed))
    results = results if isinstance(results, tuple) else [results]
    return seconds, [_blocks(R[:-1, :-1], int(R[0, -1]) + 1) for R in results]


def in_control(operator, NG, DG, NH, DH):
    """The time of G `operator` H in python-control, and the numerators and denominators."""
    G, H = (control.tf(*map(_descending, pair)) for pair in ((NG, DG), (NH, DH)))
    seconds, F = timed(lambda: operator(G, H))
    return seconds, [_ascending(F.num), _ascending(F.den)]


def in_sympy(operator, NG, DG, NH, DH):
    """The same in SymPy's matrices over the field of rational functions, its fastest form."""
    field = sympy.ZZ.frac_field(sympy.Symbol("s"))

    def entries(P):
        rows = _descending(P.astype(int))
        return np.array([[field(field.field.ring.from_list(p)) for p in row] for row in rows])

    G, H = (
        DomainMatrix((entries(N) / entries(D)).tolist(), N.shape[1:], field)
        for N, D in ((NG, DG), (NH, DH))
    )
    seconds, F = timed(lambda: operator(G, H))
    return seconds, [
        _ascending([[getattr(f, part).to_dense() for f in row] for row in F.to_list()])
        for part in ("numer", "denom")
    ]


def in_scilab(work, finish, *, prepare="", **operands):
    """The time of the statement `work`, and the square `num` and `den` that `finish` then sets."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        reading = []
        for key, P in operands.items():
            np.savetxt(folder / key, np.hstack(P), delimiter=",")
            reading.append(f'{key} = inv_coeff(csvRead("{key}"), {len(P) - 1}, "s");')
        reading = "\n".join([*reading, prepare])
        script = _SCILAB.format(reading=reading, budget=BUDGET, work=work, finish=finish)
        (folder / "job.sce").write_text(script)
        command = ["scilab-cli", "-nb", "-nouserstartup", "-quit", "-f", "job.sce"]
        done = subprocess.run(command, cwd=folder, input="", capture_output=True, text=True)
        if not (folder / "den").exists():
            raise RuntimeError(f"Scilab failed: {done.stdout}{done.stderr}")
        seconds, *parts = (
            np.loadtxt(folder / key, delimiter=",", ndmin=2) for key in ("time", "num", "den")
        )
    return seconds.item(), [_blocks(M, M.shape[1] // len(M)) for M in parts]


def import_time(statement):
    """The processor time of an import statement in a new interpreter, with bytecode cached."""
    code = f"from time import process_time as now; t = now(); {statement}; print(now() - t)"
    cached = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    return float(subprocess.check_output([sys.executable, "-c", code], env=cached))


def _blocks(row, count):
    return np.array(np.hsplit(row, count))


def _descending(P):
    return np.moveaxis(P[::-1], 0, -1).tolist()


def _ascending(rows):
    P = np.zeros((max(len(p) for row in rows for p in row), len(rows), len(rows[0])))
    for i, j in np.ndindex(P.shape[1:]):
        P[: len(rows[i][j]), i, j] = [float(c) for c in rows[i][j][::-1]]
    return P
