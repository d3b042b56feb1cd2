"""Awkward values, and the calls that put them in the place of a command's valid arguments."""

import numpy as np

from compat_tests.commands import option_words, valid_calls
from polytbx import Struct, dss, ldf, mdf, new2old, pol, rdf, s, ss, tf, z, zi, zpk
from polytbx.objects.polynomial import Polynomial

_rng = np.random.default_rng(0)


def _drawn(*shape):
    return Polynomial(_rng.integers(1, 10, shape) * _rng.choice([-1.0, 1], shape))


def _altered(packed, position, value):
    packed[position] = value
    return packed


def _cell(*items):
    return np.fromiter(items, object)[None]


_square, _column = _drawn(3, 2, 2), _drawn(2, 2, 1)
_A, _B, _C = (_rng.standard_normal(shape) for shape in [(3, 3), (3, 2), (2, 3)])

POLYNOMIALS = {
    "empty": pol([]),
    "no rows": pol(np.zeros((0, 2))),
    "no columns": pol(np.zeros((2, 0))),
    "zero scalar": pol(0),
    "zero": pol(np.zeros((2, 2))),
    "constant": pol([[1, 2], [3, 4]]),
    "power": s**2,
    "scalar": (s + 1) ** 2 * (s + 3),
    "square": _square,
    "wide": _drawn(2, 2, 3),
    "tall": _drawn(2, 3, 1),
    "singular": _column * _column.H,
    "zero column": _square * np.diag([1, 0]),
    "unimodular": pol([[1, s**2], [0, 1]]),
    "complex": _drawn(2, 2, 2) + 1j * _drawn(2, 2, 2),
    "complex scalar": s**2 + (1 + 2j) * s + 1j,
    "badly scaled": _square * np.diag([1e-40, 1e40]),
    "huge": _square * 1e200,
    "tiny": _square * 1e-200,
    "far roots": 1e30 + s + 1e-30 * s**2,
}
FRACTIONS = {
    "delay": 1 - 0.5 * zi,
    "discrete": pol([[z, 1], [0.25, z**2]]),
    "two-sided": z + 3 + zi,
    "integrator": 1 / s,
    "discrete fraction": zi / (1 - 2 * zi),
    "improper": tf([1, 0, 1], [1, 2]),
    "left": ldf(_square, _column),
    "right": rdf(_column.T, _square),
    "entries": mdf([[1, s], [0, 1j]], [[s + 1, s - 2], [1, s + 1]]),
    "zero model": tf(0),
    "empty model": ss(np.zeros((0, 0))),
    "no inputs": ss(_A, _B[:, :0], _C, np.zeros((2, 0))),
    "gain": ss([[1, 2], [2, 4]]),
    "model": ss(_A, _B, _C, 0),
    "descriptor": dss(_A, _B, _C, 0, np.diag([1, 1, 0])),
    "sampled": zpk([], [0, 1], 2, 0.1),
}
NUMBERS = {
    "0": 0.0,
    "2": 2,
    "negative": -1.0,
    "half": 0.5,
    "imaginary": 1j,
    "large": 1e9,
    "NaN": np.nan,
    "Inf": np.inf,
    "true": True,
    "[]": np.zeros((0, 0)),
    "0-by-2": np.zeros((0, 2)),
    "zeros": np.zeros((2, 2)),
    "row": np.array([[1.0, 2, 3]]),
    "2-by-3": np.arange(6).reshape(2, 3),
    "complex matrix": np.array([[1, 2j], [3, 4]]),
    "with NaN": np.array([[1, np.nan], [2, 3]]),
    "with Inf": np.array([[1, -np.inf]]),
    "3-D": np.ones((2, 2, 2)),
}
MALFORMED = {
    "NaN coefficient": _altered(new2old(_square), (0, 1), np.nan),
    "damaged border": _altered(new2old(_square), (-1, 0), 1),
    "wrong degree": _altered(new2old(_square), (0, -1), 4),
    "ragged": [[1, 2], [s]],
    "text": "no such option",
    "no text": "",
    "None": None,
    "cell": _cell("a", np.eye(2)),
    "struct": Struct(a=1.0),
    "function": abs,
}
PACKED = {f"packed {label}": new2old(P) for label, P in POLYNOMIALS.items()}
VALUES = POLYNOMIALS | PACKED | FRACTIONS | NUMBERS | MALFORMED


def everywhere(call, value):
    """The call with `value` for each argument but its options."""
    return tuple(x if isinstance(x, str | dict) else value for x in call)


def awkward_calls(name):
    """Each call that differs from a valid one in one place, in all places or in its length."""
    calls = {}
    for call in valid_calls(name):
        count = len(call)
        calls |= {f"first {k} of {count}": call[:k] for k in range(count)}
        calls[f"{count} and nine more"] = (*call, *[1.0] * 9)
        for label, value in VALUES.items():
            calls[f"{label} for all {count}"] = everywhere(call, value)
            for k in range(count + 1) if label not in PACKED and count > 1 else [count]:
                calls[f"{label} at {k + 1} of {count}"] = (*call[:k], value, *call[k + 1 :])
        for word in option_words(name):
            for label, value in (POLYNOMIALS | FRACTIONS).items():
                calls[f"{label} for all {count}, {word!r}"] = (*everywhere(call, value), word)
    return calls


def mixed_calls(name, rng, count):
    """Calls whose arguments are drawn from two awkward values and the valid ones."""
    calls, operands = {}, list(POLYNOMIALS | PACKED | FRACTIONS | NUMBERS)
    for call in rng.choices(valid_calls(name), k=count):
        labels = rng.choices([*rng.sample(operands, 2), "valid"], k=len(call))
        arguments = [VALUES.get(label, x) for label, x in zip(labels, call, strict=True)]
        calls[", ".join(labels)] = tuple(arguments)
    return calls
