"""Which groups a component keeps.

Each rule maps their norms, as groups × fits × components, to the factors that multiply them.
"""

import numpy as np

from .._typing import Floats, Ints

# A norm that equals its threshold up to rounding is not above it.
_ROUNDING = 1e-12


def soft(norms: Floats, thresholds: Floats) -> Floats:
    """Shrink every group towards zero by its threshold: the paper's rule."""
    norms = np.maximum(norms, np.finfo(float).tiny)
    kept: Floats = 1 - np.minimum(thresholds, norms) / norms
    kept[kept < _ROUNDING] = 0.0
    return kept


def in_one_component(norms: Floats, thresholds: Floats) -> Floats:
    """Shrink, and keep each group only where most of it is left."""
    kept = soft(norms, thresholds)
    best: Floats = kept * ((kept * norms).argmax(axis=2)[..., None] == np.arange(norms.shape[2]))
    return best


def largest(norms: Floats, counts: Ints) -> Floats:
    """Keep each component's `counts` largest groups, unshrunk."""
    ranks = np.argsort(-norms, axis=0, kind="stable").argsort(axis=0)
    kept: Floats = 1.0 * (ranks < counts)
    return kept


def shared_out(norms: Floats, counts: Ints) -> Floats:
    """Give each component `counts` groups of its own, with the largest sum of squared norms."""
    from scipy.optimize import linear_sum_assignment  # slow to import

    seats = np.repeat(np.arange(len(counts)), counts)
    kept = np.zeros(norms.shape)
    for fit in range(norms.shape[1]):
        groups, taken = linear_sum_assignment(norms[:, fit, seats] ** 2, maximize=True)
        kept[groups, fit, seats[taken]] = 1.0
    return kept
