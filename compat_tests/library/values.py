"""Comparison of MATLAB values, for the tests of the library."""

import numpy as np
from numpy.testing import assert_allclose

from polytbx import Struct
from polytbx.matlab.library.values import class_name, entries, is_object, numeric, shape_of


def assert_same(got, expected, where, rtol=0.0):
    """The same class, size and content; an empty string may be 1-by-0 or 0-by-0."""
    kind = class_name(expected)
    assert class_name(got) == kind, where
    if kind == "char" and 0 in shape_of(expected):
        assert 0 in shape_of(got), where
        return
    assert shape_of(got) == shape_of(expected), where
    if is_object(expected) or kind in ("function_handle", "Handle"):
        assert repr(got) == repr(expected), where
    elif isinstance(expected, Struct):
        assert list(got) == list(expected), where
        for name in expected:
            assert_same(got[name], expected[name], f"{where}.{name}", rtol)
    elif kind in ("cell", "struct"):
        for k, (a, b) in enumerate(zip(entries(got).flat, expected.flat, strict=True)):
            assert_same(a, b, f"{where}[{k}]", rtol)
    else:
        values = numeric(expected)
        scale = np.abs(values[np.isfinite(values)]).max(initial=0)
        assert_allclose(numeric(got), values, rtol=rtol, atol=rtol * scale / 100, err_msg=where)
