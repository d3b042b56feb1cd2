"""Every public command gives a right answer or a clear error, whatever it is given.

The commands and their valid calls are found by `commands`, so a new one needs no edit here. Each
gets a seeded sample of the awkward calls; ``POLYTBX_SWEEP=1000`` takes that many instead.
"""

import os
import random

import numpy as np
import pytest

from compat_tests.awkward import POLYNOMIALS, VALUES, awkward_calls, mixed_calls
from compat_tests.commands import (
    COMMANDS,
    attempt,
    examples,
    fingerprint,
    leaves,
    most_outputs,
    valid_calls,
)
from polytbx import linvt, macros, mdf, new2old, old2new, pol
from polytbx.formats.packed import is_packed
from polytbx.objects.base import MatrixObject
from polytbx.objects.mixing import undelayed
from polytbx.objects.state_space import StateSpace

SAMPLE = int(os.environ.get("POLYTBX_SWEEP", 4))
MACROS = [name for name in COMMANDS if name in macros.__all__]
TAKE_PAIRS = {*macros.synthesis.__all__, *macros.systems.__all__} - {"rat2dss"}
MAKE_OBJECTS = {"pol", "lop", "tsp", "old2new", "declass", "defract", "symbol", "userdata"}
WITH_UNITS = {"pzer", "pzero", "gnrank", "fact", "pplace"}
"""These take a threshold, a frequency or roots, which a change of units would have to change."""


@pytest.fixture(autouse=True)
def _in_a_temporary_folder(tmp_path_factory, monkeypatch):
    monkeypatch.chdir(tmp_path_factory.getbasetemp())


def sample(name, calls, count):
    labels = random.Random(name).sample(sorted(calls), min(count, len(calls)))
    return {label: calls[label] for label in labels}


def is_object(value):
    return isinstance(value, MatrixObject)


def as_object(value):
    """A ``pol`` for a packed matrix or for lists of polynomials; any other value as it is."""
    if isinstance(value, list) and any(isinstance(x, pol) for x in leaves(value)):
        return pol(value)
    return old2new(value) if is_packed(value) else value


def calls_in_s(name):
    """The valid calls on objects in s, and a sample with other polynomials in their place."""
    calls, others = {}, {}
    for call in valid_calls(name):
        call = list(map(as_object, call))
        if {x.var for x in call if is_object(x)} == {"s"}:
            calls[f"example with {len(call)}"] = call
            for label, P in POLYNOMIALS.items():
                others[f"{label} in {len(call)}"] = [P if is_object(x) else x for x in call]
    slow = name in macros.synthesis.__all__  # their own tests give them matrices in other units
    return calls | sample(name, others, SAMPLE // (8 if slow else 4))


def packed(values, pairs):
    """The values with a packed matrix for each ``pol``, and with `pairs` two for an ``mdf``."""
    parts = [(x.num, x.den) if pairs and isinstance(x, mdf) else x for x in leaves(values)]
    return [new2old(x) if isinstance(x, pol) else x for x in leaves(parts)]


def structure(value):
    """The size and the degrees or order of a result; a count or a truth value as it is."""
    if isinstance(value, StateSpace):
        return value.shape, len(value.A)
    if is_object(value):
        return value.shape, [len(part) for part in undelayed(value).rational()]
    return value if isinstance(value, int | np.bool_ | np.integer) else np.shape(value)


@pytest.mark.parametrize("name", [name for name in MACROS if name not in macros.files.__all__])
def test_examples_repeat_and_take_nargout(name):
    assert examples(name), "the docstring has no example"
    call, count = valid_calls(name)[0], most_outputs(name)
    first, second = (attempt(name, call, count) for _ in range(2))
    assert not first.fault and not first.refusal
    assert len(first.outputs) == (count or 1)
    assert fingerprint(first.outputs) == fingerprint(second.outputs)


@pytest.mark.parametrize("name", COMMANDS)
def test_awkward_calls(name):
    calls = sample(name, awkward_calls(name), SAMPLE)
    calls |= mixed_calls(name, random.Random(name), SAMPLE // 2)
    faults = {label: attempt(name, call, most_outputs(name)).fault for label, call in calls.items()}
    assert not {label: fault for label, fault in faults.items() if fault}


@pytest.mark.parametrize("name", macros.algebra.__all__ + macros.rational.__all__)
def test_nan_is_named_and_an_unknown_option_refused(name):
    call = max(valid_calls(name), key=len)
    assert "NaN" in attempt(name, (VALUES["with NaN"], *call[1:])).refusal
    assert attempt(name, (*call, "fast")).refusal


@pytest.mark.parametrize("name", [name for name in MACROS if name not in MAKE_OBJECTS])
def test_packed_in_packed_out_with_the_same_numbers(name):
    differences, pairs = [], name in TAKE_PAIRS
    for label, call in calls_in_s(name).items():
        if pairs:
            call = [mdf(x) if is_object(x) else x for x in call]
        elif not all(isinstance(x, pol) for x in call if is_object(x)):
            continue
        if not label.startswith("empty"):  # packed, 0-by-0 is a lone NaN, which means "no solution"
            arrays = [y for x in call for y in (packed(x, pairs) if is_object(x) else [x])]
            expected = packed(attempt(name, call).outputs, pairs)
            found = attempt(name, arrays).outputs
            if fingerprint(expected) != fingerprint(found):
                differences.append((label, expected, found))
    assert not differences


@pytest.mark.parametrize("name", [name for name in COMMANDS if name not in WITH_UNITS])
def test_units_change_no_degree_rank_or_order(name):
    differences = []
    for label, call in calls_in_s(name).items():
        if label.startswith(("huge", "tiny")):  # these are at the end of the range already
            continue
        found = []
        for gain, time in [(2.0**30, 2.0**-8), (2.0**-30, 2.0**8)]:
            outcome = attempt(name, [gain * linvt(x, time) if is_object(x) else x for x in call])
            found.append(outcome.fault or [structure(x) for x in leaves(outcome.outputs)])
        if found[0] != found[1]:
            differences.append((label, found))
    assert not differences
