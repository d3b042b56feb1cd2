"""The ν-gap: how differently two plants can behave in feedback."""

import numpy as np

from polytbx.core.descriptor import algebra
from polytbx.core.descriptor.spectrum import zeros
from polytbx.core.descriptor.synthesis.inner import inner_outer
from polytbx.core.design.norms import Peak, peak_gain
from polytbx.core.tolerance import CANCELLATION
from polytbx.core.types import System


def nu_gap(G: System, H: System, *, discrete: bool, rtol: float | None = None) -> Peak:
    """Vinnicombe's distance, between 0 and 1, and the frequency at which it is reached.

    With the inner bases R and S of the ranges of ``[G; I]`` and ``[H; I]``, it is the peak of the
    part of R that is orthogonal to S. If ``det(S~ R)`` winds around 0 it is 1, at no frequency
    (IEEE Trans. Automat. Control 38, 1993).
    """
    if discrete:
        G, H = (algebra.moebius(F, 1, 1, -1, 1) for F in (G, H))
        gap, frequency = nu_gap(G, H, discrete=False, rtol=rtol)
        return Peak(gap, 2 * float(np.arctan(frequency)))
    m = G.D.shape[1]
    graphs = (algebra.vstack([F, algebra.constant(np.eye(m))]) for F in (G, H))
    R, S = (inner_outer(F, discrete=False, rtol=rtol).inner for F in graphs)
    both = algebra.multiply(algebra.conjugate(S, False), algebra.keep_inputs(R, slice(m)))
    gap, frequency = peak_gain(algebra.keep_outputs(both, slice(m, None)), discrete=False)
    if gap > 1 - CANCELLATION:
        return Peak(1.0, frequency)
    # The unstable poles of the realization are those of S~.
    unstable = np.count_nonzero(zeros(algebra.keep_outputs(both, slice(m))).finite.real > 0)
    return Peak(gap, frequency) if unstable == len(S.A) else Peak(1.0, np.nan)
