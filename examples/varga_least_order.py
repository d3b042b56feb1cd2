"""Section 4 of Varga, "Computation of least order solutions of linear rational equations".

The right inverses of Wang and Davison's 2-by-3 system, first from the paper's printed matrices and
then as polytbx finds them. Least-order solutions are not unique, so the two need not be equal.
"""

from pathlib import Path

import numpy as np

from polytbx import evalfr, grnull, grsol, load, minreal, order, pole, smcover2, ss, tf

PRINTED = Path(__file__).parents[1] / "matlab_fixtures" / "varga" / "printed.mat"
POINTS = 0.5 + 1j * np.logspace(-1, 1, 7)


def printed_results(paper):
    """X0, the null space, and the two inverses that the printed gains give."""
    Ar, B1, Br, Cr, D1, Dr = (paper[name] for name in ("Ar", "B1", "Br", "Cr", "D1", "Dr"))

    def with_gains(F, L):
        return minreal(ss(Ar + Br @ F, B1 + Br @ L, Cr + Dr @ F, D1 + Dr @ L))

    return {
        "X0": minreal(ss(Ar, B1, Cr, D1)),
        "null space": minreal(ss(Ar, Br, Cr, Dr)),
        "least order": with_gains(paper["Fr"], paper["Lr"]),
        "stable": with_gains(paper["Fs"], paper["Ls"]),
    }


def computed_results(G):
    """The same four, from G alone."""
    X0, _, generator = grsol(G, np.eye(2), nargout=3)
    return {
        "X0": X0,
        "null space": grnull(G),
        "least order": smcover2(generator, 2),
        "stable": grsol(G, np.eye(2), {"mindeg": True, "poles": [-3, -3]}),
    }


def report(G, results):
    """Print each result's order, poles, and error in G·X = I or G·X = 0."""
    for name, X in results.items():
        wanted = 0 if name == "null space" else np.eye(2)
        error = max(np.abs(evalfr(G, s) @ evalfr(X, s) - wanted).max() for s in POINTS)
        poles = np.real_if_close(np.sort(np.ravel(pole(X))).round(3) + 0)
        print(f"  {name:12} order {order(X)}  error {error:.0e}  poles {poles}")


def main():
    paper = load(PRINTED)
    G = ss(paper["A"], paper["BG"], paper["C"], paper["DG"])
    printed, computed = printed_results(paper), computed_results(G)
    print("From the paper's matrices and gains")
    report(G, printed)
    print("From polytbx")
    report(G, computed)
    print("The stable right inverse of order 2")
    print(tf(computed["stable"]))


if __name__ == "__main__":
    main()
