"""invratm against exact arithmetic: the paper's examples, and far beyond them."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyfromroots

import polytbx as pt
from compat_tests.algebra.planted import exact_inverse
from compat_tests.algebra.support import (
    assert_coefficients,
    assert_product,
    call,
    cases,
    degrees,
    diagonal,
    every_kind,
)
from compat_tests.exact import random_matrix, rounded_matrix
from compat_tests.plain import T, from_entries

ONE = np.ones((1, 1, 1))
EXAMPLE_1 = (
    from_entries([[[8, 2], [1.5, 3]], [[4], [1.2, 1]]]),
    from_entries([[[-16.8, -48.2, -26.4, 8.95, 7.2, 1]]]),
)
EXAMPLE_2 = diagonal([polyfromroots([-a] * 5) for a in (2, 4, 5)]), ONE
every_method = pytest.mark.parametrize("method", ["int", "ss", "diag"])


def assert_inverse(N, D, method, rtol):
    for got, wanted in zip(
        call("invratm", N, D, method, nargout=2), exact_inverse(N, D), strict=True
    ):
        assert_coefficients(got, wanted, rtol)


@pytest.mark.parametrize("example", [EXAMPLE_1, EXAMPLE_2])
@pytest.mark.parametrize(("method", "rtol"), [("int", 1e-13), ("ss", 1e-10), ("diag", 1e-10)])
def test_the_examples_of_the_paper(example, method, rtol):
    assert_inverse(*example, method, rtol)


@every_kind
def test_planted_factors_cancel(kind):
    for exact, P, rank in cases(kind, 8, square=True):
        if rank < P.shape[1]:
            with pytest.raises(np.linalg.LinAlgError, match=f"singular.*rank {rank}"):
                call("invratm", P)
            continue
        W, v = call("invratm", P, nargout=2)
        exact_W, exact_v = exact_inverse(rounded_matrix(exact), ONE)
        assert v.shape == exact_v.shape and v[-1] == 1
        assert (degrees(W) == degrees(exact_W)).all()
        assert_product([P, W], v * np.eye(rank))


@pytest.mark.parametrize("method", ["ss", "diag"])
@pytest.mark.parametrize("kind", ["repeated", "complex", "units"])
def test_the_papers_methods_reduce_a_matrix_that_is_not_reduced(kind, method):
    for exact, P, rank in cases(kind, 5, square=True):
        if rank == P.shape[1]:
            W, v = call("invratm", P, method, nargout=2)
            assert v.shape == exact_inverse(rounded_matrix(exact), ONE)[1].shape
            assert_product([P, W], v * np.eye(rank), 1e-8)


@every_method
@pytest.mark.parametrize(("top", "bottom"), [(1, 3), (2, 2), (3, 1), (2, 0)])
@pytest.mark.parametrize("by_rows", [False, True])
def test_proper_improper_and_polynomial(method, top, bottom, by_rows):
    rng = np.random.default_rng(top)
    N = random_matrix(rng, 3, 3, top)
    N[-1, :, 0] = 0  # reduced by columns only, and of unequal relative degrees
    assert_inverse(T(N) if by_rows else N, random_matrix(rng, 1, 1, bottom), method, 1e-8)


@pytest.mark.parametrize(("n", "top", "bottom"), [(4, 10, 0), (8, 5, 0), (4, 9, 10), (5, 20, 0)])
def test_mcmillan_degree_40_and_beyond(n, top, bottom):
    rng = np.random.default_rng(n)
    assert_inverse(
        random_matrix(rng, n, n, top) / 8, random_matrix(rng, 1, 1, bottom), "int", 1e-10
    )


@pytest.mark.parametrize(("method", "rtol"), [("int", 1e-13), ("diag", 1e-9)])
def test_eight_fivefold_zeros_share_nothing(method, rtol):
    assert_inverse(diagonal([polyfromroots([-a] * 5) for a in range(1, 9)]), ONE, method, rtol)


@pytest.mark.parametrize("seed", range(4))
def test_first_order_lags_have_near_common_factors_that_stay(seed):
    """The zeros are real and crowd among the poles, where the polynomials are all noise."""
    rng, n = np.random.default_rng(seed), 3 + seed
    N = rng.integers(1, 30, (1, n, n)) / 10
    assert_inverse(N, np.stack([np.ones((n, n)), rng.integers(10, 400, (n, n)) / 10]), "int", 1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_shared_poles_cancel_in_any_units(seed):
    rng = np.random.default_rng(seed)
    N = random_matrix(rng, 3, 3, 1)
    D = from_entries([[polyfromroots(-rng.integers(1, 4, 2)) for _ in range(3)] for _ in range(3)])
    unit = 2.0 ** (8 * (-1) ** seed * np.arange(3))[:, None, None]
    assert_inverse(N * unit[:2] * 2.0**30, D * unit, "int", 1e-10)


@every_method
def test_no_inverse_gives_the_rank(method):
    with pytest.raises(np.linalg.LinAlgError, match=r"not square.*2-by-3, with rank 2"):
        call("invratm", random_matrix(np.random.default_rng(0), 2, 3, 1), method)
    with pytest.raises(np.linalg.LinAlgError, match=r"singular.*rank 1"):
        call("invratm", np.ones((1, 2, 2)), np.ones((2, 1, 1)), method)


def test_the_diagonal_realization_refuses_repeated_poles():
    with pytest.raises(np.linalg.LinAlgError, match="simple poles"):
        pt.invratm(1, (pt.s + 1) ** 2, "diag")


def test_objects_in_objects_out():
    z = pt.z.sampled(0.5)
    for operands in ([(z + 1) / (z - 2)], [z + 1, z - 2], [pt.tf([1, 1], [1, -2], 0.5)]):
        W, v = pt.invratm(*operands)
        assert z - 2 == W and v == z + 1 and v.h == 0.5
    assert np.isnan(pt.invratm([[1, 2], [3, 4]])[1][-1, -1])
