"""The same model in other states."""

from typing import Any

import numpy as np
import scipy.linalg

from polytbx.core.descriptor.pencils.staircase import controllability_staircase
from polytbx.core.design.gramians import hankel_factors
from polytbx.core.errors import SingularError
from polytbx.core.tolerance import POOR, numerical_rank
from polytbx.core.types import Array, System
from polytbx.macros.convention import real_number
from polytbx.matlab.library.control.design import ctrb
from polytbx.matlab.library.control.operands import as_model
from polytbx.matlab.library.values import builtin, choice, matrix, naturals
from polytbx.objects.conversion import convert
from polytbx.objects.state_space import StateSpace, checked_system, explicit_system

__all__ = ["ss2ss", "xperm", "canon", "ctrbf", "obsvf", "hsvd", "balreal"]


def _explicit(G: Any) -> StateSpace:
    model = convert(as_model(G), StateSpace)
    return model.with_data(explicit_system(model.without_delays()))


def _transformed(G: StateSpace, T: Array, inverse: Array) -> StateSpace:
    A, B, C, D, E = G.data
    E = E if np.array_equal(E, np.eye(len(E))) else T @ E @ inverse
    return G.with_data(System(T @ A @ inverse, T @ B, C @ inverse, D, E))


@builtin
def ss2ss(G: Any, T: Any, *, nargout: int = 1) -> Any:
    """``ss2ss(sys,T)``: the model in the state Tx."""
    model, T = convert(as_model(G), StateSpace), matrix(T, square=True, finite=True)
    if len(T) != (n := len(model.data.A)) or np.linalg.matrix_rank(T) < n:
        raise ValueError(f"T must be an invertible {n}-by-{n} matrix")
    return _transformed(model, T, np.linalg.inv(T))


@builtin
def xperm(G: Any, order: Any, *, nargout: int = 1) -> Any:
    """``xperm(sys,order)``: the model with its states in this order."""
    model, order = convert(as_model(G), StateSpace), naturals(order).ravel() - 1
    if not np.array_equal(np.sort(order), np.arange(n := len(model.data.A))):
        raise ValueError(f"the order must be a permutation of 1:{n}")
    return _transformed(model, np.eye(n)[order], np.eye(n)[:, order])


@builtin
def canon(G: Any, form: Any = "modal", *, nargout: int = 1) -> Any:
    """``[csys,T] = canon(sys[,'modal' or 'companion'])``: a canonical form, in the state Tx."""
    model = _explicit(G)
    A, B = model.data[:2]
    if choice(form, "modal", "companion") == "modal":
        values, basis = np.linalg.eig(A)
        shape = np.diag(values)
        if np.isrealobj(A) and len(A):
            shape, basis = scipy.linalg.cdf2rdf(values, basis)
        rtol, fault = POOR, "A has too few eigenvectors for a modal form"
    else:
        basis, shape = matrix(ctrb(A, B[:, :1])), np.eye(len(A), k=-1, dtype=A.dtype)
        shape[:, -1:] = 0.0 - np.atleast_1d(np.poly(A if len(A) else []))[:0:-1, None]
        rtol, fault = None, "the companion form needs a model that its first input controls"
    lengths = np.linalg.norm(basis, axis=0)
    if not lengths.all() or np.linalg.matrix_rank(basis / lengths, rtol=rtol) < len(A):
        raise SingularError(fault)
    T = np.linalg.inv(basis)
    result = _transformed(model, T, basis)
    return result.with_data(result.data._replace(A=shape)), T


@builtin
def ctrbf(A: Any, B: Any, C: Any, tol: Any = None, *, nargout: int = 5) -> Any:
    """``[A,B,C,T,k] = ctrbf(A,B,C[,tol])``: a staircase, the sum(k) controllable states last."""
    rtol = None if tol is None else real_number(tol, "the tolerance")
    G, sizes, Q, _ = controllability_staircase(checked_system(A, B, C), rtol=rtol)
    counts = np.pad(np.array(sizes, float), (0, len(Q) - len(sizes)))
    return G.A[::-1, ::-1], G.B[::-1], G.C[:, ::-1], Q.conj().T[::-1], counts


@builtin
def obsvf(A: Any, B: Any, C: Any, tol: Any = None, *, nargout: int = 5) -> Any:
    """``[A,B,C,T,k] = obsvf(A,B,C[,tol])``: a staircase, the sum(k) observable states last."""
    A, B, C = (matrix(M).conj().T for M in (A, B, C))
    *dual, T, counts = ctrbf(A, C, B, tol)
    A, C, B = (matrix(M).conj().T for M in dual)
    return A, B, C, T, counts


@builtin
def hsvd(G: Any, *, nargout: int = 1) -> Any:
    """``hsvd(sys)``: the Hankel singular values of a stable model."""
    model = _explicit(G)
    return hankel_factors(model.data, discrete=model.Ts != 0).values[:, None]


@builtin
def balreal(G: Any, *, nargout: int = 1) -> Any:
    """``[sysb,g,T,Ti] = balreal(sys)``: a stable minimal model with both Gramians diag(g)."""
    model = _explicit(G)
    values, left, right = hankel_factors(model.data, discrete=model.Ts != 0)
    if numerical_rank(values, len(values)) < len(values):
        raise SingularError("the model is not minimal: use minreal first")
    T, inverse = left / np.sqrt(values)[:, None], right / np.sqrt(values)
    return _transformed(model, T, inverse), values[:, None], T, inverse
