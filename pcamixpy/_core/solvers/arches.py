"""The arch effect: components that are only a curve in earlier ones.

When one factor drives variables with three or more levels, the middle levels go together and so
do the extremes. PCAmix finds that as a further component, roughly the factor's square.
"""

import itertools
import math

import numpy as np

from pcamixpy._inference.size import effective_size
from pcamixpy._shared.typing import Floats, Mask

# A polynomial must stay quick to fit, and have enough rows for each of its coefficients.
_MAX_MONOMIALS = 500
_ROWS_PER_MONOMIAL = 5


def mark_arches(scores: Floats, weights: Floats, margins: Floats, suspect: Mask) -> Mask:
    """Mark the suspects that need their curve in earlier components to stay above chance.

    `margins` is the share of each component's variance that is above the chance threshold.
    """
    standard = scores / np.sqrt(np.average(scores**2, axis=0, weights=weights))
    arches = np.zeros(len(margins), dtype=bool)
    for j in np.flatnonzero(suspect):
        earlier = standard[:, :j][:, ~arches[:j]]
        arches[j] = _curved_share(standard[:, j], earlier, weights) >= margins[j]
    return arches


def _curved_share(target: Floats, earlier: Floats, weights: Floats) -> float:
    """Give the adjusted R² of a cubic, or if rows are few a quadratic, in earlier components."""
    n_rows, count = earlier.shape
    size = effective_size(weights)
    limit = min(_MAX_MONOMIALS, size / _ROWS_PER_MONOMIAL)
    degree = next((d for d in (3, 2) if math.comb(count + d, d) <= limit), 0)
    if not count or not degree:
        return 0.0
    factors = np.vstack([np.ones(n_rows), earlier.T])
    powers = itertools.combinations_with_replacement(range(count + 1), degree)
    roots = np.sqrt(weights / weights.sum())
    basis = np.array(
        [math.prod((factors[factor] for factor in power), start=roots) for power in powers]
    )
    slopes = np.linalg.lstsq(basis @ basis.T, basis @ (target * roots), rcond=1e-12)[0]
    left = target * roots - slopes @ basis
    return float(1 - left @ left * (size - 1) / (size - len(basis)))
