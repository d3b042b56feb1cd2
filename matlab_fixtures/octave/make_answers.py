"""Have GNU Octave answer cases.txt and seeded random cases: python make_answers.py [SEED [OUT]].

The random cases avoid what Octave is known to do otherwise than MATLAB; README.md lists that.
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent

VARIABLES = {
    "k": "2", "n": "-3", "x": "0.75", "o": "0", "t": "true", "row": "[4 -1 2]",
    "col": "[1; 0.5; 3]", "A": "[4 1 0; -2 5 1; 1 0 3]", "B": "[1 2 3; 4 5 6]",
    "mask": "[true false true]", "word": "'abc'", "none": "[]", "N": "reshape(1:12, 2, 3, 2)",
    "w": "1 - 2i", "Z": "[1i 2 -1; 0 3 1+1i; 2 0 4]", "C": "{1, 'two', [3 4]; 5, [], 7}",
}  # fmt: skip
REAL = ["k", "n", "x", "o", "t", "row", "col", "A", "B", "mask", "word", "none", "N", "3", ".5"]
ARRAYS = ["x", "row", "col", "A", "B", "N", "none", "Z", "C", "word", "mask"]
SUBSCRIPTS = [
    ":", ":", ":", "1", "2", "k", "3", "4", "end", "end", "end-1", "end+1", "1:2", "2:end",
    "end:-1:1", "[2 1]", "[1; 2]", "[]", "mask", "t", "[1 2; 2 1]", "k+1", "1:0", "o", "x",
]  # fmt: skip


def expression(rng, depth, *, real):
    """Operators are strung together without parentheses, so that precedence is tested."""
    if depth == 0:
        return rng.choice(REAL if real else [*REAL, "w", "Z", "2i"])
    a, b = (expression(rng, rng.randrange(depth), real=real) for _ in range(2))
    operators = ["+", "-", "*", ".*", " + ", " - "]
    operators += ["<", ">=", "==", "~=", "&", "|"] if real else ["./", "/"] * (b in "k n x w 3")
    forms = [f"{a}{rng.choice(operators)} {b}"] * 6 + [
        f"({a})", f"(-{a})", f"{a}'", f"({a}).'", f"{a}.^2", f"[{a}, {b}]", f"[({a}); ({b})]",
        f"[({a}) -({b})]", f"abs({a})", f"(~{a})" if real else f"(2.^-{a})", f"{a}^2",
    ]  # fmt: skip
    return rng.choice([form for form in forms if form[0] != "[" or "word" not in form])


def subscripted(rng):
    name = rng.choice(ARRAYS)
    return name, f"{name}({', '.join(rng.choices(SUBSCRIPTS, k=rng.choice([1, 1, 2, 2, 2, 3])))})"


def assignment(rng):
    name, target = subscripted(rng)
    values = {"C": ["{9}", "{8, 9}"], "word": ["'z'", "'yz'"], "mask": ["false", "[true true]"]}
    numbers = ["9", "9", "x", "w", "row", "col", "[7 8]", "[7; 8]", "B"]
    choices = values.get(name, numbers)
    may_be_empty = any(word in target for word in ("[]", "1:0", "2:end", "end:-1:1"))
    return f"{target} = {rng.choice(choices[:1] if may_be_empty else choices)}; r = {name};"


def deletion(rng):
    name = rng.choice(ARRAYS)
    subscripts = [":"] * (3 if name == "N" else 2)
    if name in ("row", "col", "word", "mask") and rng.random() < 0.5:
        subscripts.pop()
    subscripts[rng.randrange(len(subscripts))] = rng.choice(SUBSCRIPTS[3:-5])
    return f"{name}({', '.join(subscripts)}) = []; r = {name};"


def random_cases(seed):
    rng = random.Random(seed)
    cases = [f"r = {expression(rng, 4, real=k % 2 == 0)};" for k in range(350)]
    cases += [f"r = {subscripted(rng)[1]};" for _ in range(200)]
    cases += [assignment(rng) for _ in range(250)] + [deletion(rng) for _ in range(50)]
    return list(dict.fromkeys(cases))


def answers(cases):
    calls = [f"answer({json.dumps(case)})" for case in cases]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "cases.m").write_text("\n".join(["warning off", *calls]))
        command = ["octave-cli", "-q", "--path", HERE.absolute(), "cases.m"]
        printed = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)
    return printed.stdout.splitlines()


def main(seed="0", output=HERE / "answers.jsonl"):
    lines = (HERE / "cases.txt").read_text("utf-8").splitlines()
    written = [line for line in lines if line and not line.startswith("% ")]
    setup = " ".join(f"{name} = {value};" for name, value in VARIABLES.items())
    drawn = random_cases(int(seed))
    found = answers([case.replace("¶", "\n") for case in written] + [setup + c for c in drawn])
    groups = ["written"] * len(written) + ["random"] * len(drawn)
    rows = [
        f'["{group}",{json.dumps(case)},{answer}]'
        for group, case, answer in zip(groups, written + drawn, found, strict=True)
    ]
    Path(output).write_text("\n".join([json.dumps(VARIABLES), *rows, ""]))


if __name__ == "__main__":
    main(*sys.argv[1:])
