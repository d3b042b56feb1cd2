"""The compensated residual against fractions."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

from polytbx.core.compensated import residual

exact = np.vectorize(Fraction, otypes=[object])


@pytest.mark.parametrize("inner", [1, 7, 60])
def test_the_rounding_error_of_a_product_is_found(inner):
    rng = np.random.default_rng(inner)
    A, X = rng.standard_normal((4, inner)), rng.standard_normal((inner, 3))
    wanted = (exact(A @ X) - exact(A) @ exact(X)).astype(float)
    assert_allclose(residual(A, X, A @ X), wanted, rtol=1e-12)


def test_complex_data():
    rng = np.random.default_rng(0)
    A, X = rng.standard_normal((2, 5, 5)) + 1j * rng.standard_normal((2, 5, 5))
    wanted = exact((A @ X).imag) - exact(A.real) @ exact(X.imag) - exact(A.imag) @ exact(X.real)
    assert_allclose(residual(A, X, A @ X).imag, wanted.astype(float), rtol=1e-12)
