"""Checks of defining identities. They use numpy alone, and take and give packed matrices."""

import numpy as np
import pytest

import polytbx
from compat_tests.algebra.planted import KINDS, planted
from compat_tests.plain import at, from_entries, joined, product
from polytbx.formats.packed import is_packed, pack, unpack

every_kind = pytest.mark.parametrize("kind", KINDS)


def call(name, *arguments, nargout=1):
    """Run a macro with arrays of coefficients for its packed matrices; they must not change."""
    given = [pack(x) if np.ndim(x) == 3 else x for x in arguments]
    copies = [np.copy(x) for x in given]
    results = getattr(polytbx, name)(*given, nargout=nargout)
    for x, copy in zip(given, copies, strict=True):
        np.testing.assert_array_equal(x, copy)
    results = [
        unpack(x, "") if is_packed(x) else x for x in (results if nargout > 1 else [results])
    ]
    return results if nargout > 1 else results[0]


def cases(kind, count, square=False):
    """Seeded planted matrices of up to 3 rows and columns; every third lacks full rank."""
    for seed in range(count):
        rng = np.random.default_rng(seed)
        m, n = rng.integers(1, 4, 2)
        m, n = (max(m, 2),) * 2 if square else (m, n)
        rank = max(min(m, n) - (seed % 3 == 2), 1)
        yield *planted(rng, m, n, rank, kind), rank


def degrees(P):
    return np.array(
        [[len(np.trim_zeros(p, "b")) - 1 for p in row] for row in np.moveaxis(P, 0, -1)]
    )


def assert_product(factors, wanted, rtol=1e-11):
    """Each entry is right beside the terms that make it, on small, middling and large circles."""
    got, wanted = np.split(joined([product(*factors), wanted], 1), 2, axis=1)
    miss, terms = np.abs(got - wanted), product(*map(np.abs, factors))
    for radius in (2.0**-10, 1, 2.0**10):
        assert (at(miss, radius) <= rtol * at(terms, radius)).all()


def assert_unimodular(U):
    assert call("isunimod", U, 1e-12)


def assert_column_reduced(P):
    lead = np.array([P[d, :, j] for j, d in enumerate(degrees(P).max(axis=0))])
    lead = lead / np.maximum(np.abs(lead).max(axis=0), 1e-300)
    assert np.linalg.matrix_rank(lead / np.abs(lead).max(axis=1)[:, None]) == P.shape[2]


def assert_coefficients(got, wanted, rtol):
    """Each coefficient is right beside itself; so true zeros are exactly zero."""
    assert got.shape == wanted.shape
    np.testing.assert_allclose(got, wanted, rtol=rtol, atol=0)


def diagonal(entries):
    return from_entries(
        [[p if i == j else [0] for j in range(len(entries))] for i, p in enumerate(entries)]
    )
