"""The values in polytbx_format_1.mat, which every later polytbx must read.

That file is never written again. A new format gets a new file beside it, from this script.
"""

from pathlib import Path

import numpy as np

from polytbx import Struct, dss, ldf, mdf, pol, rdf, s, save, sdf, ss, tf, tsp, z, zpk
from polytbx.formats.matfile.models import FORMAT
from polytbx.objects.containers import ModelArray


def variables():
    N, D = pol([[1 + s, np.pi], [0, s**2]]), pol([[s, 1], [2, s + 3]])
    A, B, C = [[1, 2], [3, 4]], [[1], [2]], [[3, 4]]
    family = np.empty((2, 1), object)
    family[0, 0], family[1, 0] = ss(A, B, C, 0), ss(A, B, C, 1)
    G = tf([[[1, 2], [3]]], [[[1, 2, 3], [1, 1]]])
    labels = {"IODelay": [[0, 0.5]], "InputName": ["force", "wind"], "Name": "plant"}
    for name, value in (labels | {"UserData": Struct(by="a test")}).items():
        G = G.assigned(name, value)
    return {
        "packed": np.array([[1, 2, 1], [0, 0, np.nan]]),
        "P": N,
        "T": tsp(z + 2 + 3 * z**-2).sampled(0.5),
        "fractions": Struct(R=rdf(N, D), L=ldf(D, N), M=mdf(N, D), S=sdf(N, 1 + s)),
        "G": G,
        "H": tf([1, 0], [1, 0.5], -1).assigned("Variable", "z^-1"),
        "Z": zpk([1], [-1 + 2j, -1 - 2j], 4, 0.1),
        "D": dss(A, B, C, 5, [[1, 0], [0, 0]]),
        "family": family.view(ModelArray),
    }


if __name__ == "__main__":
    path = Path(__file__).with_name(f"polytbx_format_{FORMAT}.mat")
    if not path.exists():
        save(path, variables())
