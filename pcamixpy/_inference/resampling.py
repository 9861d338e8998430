"""Corrections to the percentile intervals of a bootstrap."""

import numpy as np
from scipy.special import ndtri

from pcamixpy._shared.typing import Floats

from .means import t_quantile

# From this many degrees of freedom, Student's t is within 1 % of the normal.
_MANY_PSUS = 200
# A bias counts if it is this many times its own error among the resamples.
_CLEAR_BIAS = 3


def unbiased(bounds: Floats, draws: Floats, estimate: Floats) -> Floats:
    """Move the variances' percentiles back by twice their bias, and keep the estimate within.

    A component is fitted to its own noise, and in a resample to that of the resample too. The
    resamples tell that bias only to about a quarter. `draws` is resamples × components, with 0
    where a component vanished, and `bounds` has the lower and the upper row.
    """
    n_alive = np.maximum(np.count_nonzero(draws, axis=0), 1)
    steps = np.where(draws > 0, draws - estimate, 0)
    bias = steps.sum(axis=0) / n_alive
    bias[np.abs(bias) <= _CLEAR_BIAS * steps.std(axis=0) / np.sqrt(n_alive)] = 0

    doubt = np.abs(bias) / 2
    lower = np.clip(bounds[0] - 2 * bias - doubt, 0, estimate)
    upper = np.maximum(bounds[1] - 2 * bias + doubt, estimate)
    return np.array([np.where(bounds[0] > 0, lower, 0), upper])


def widened(
    bounds: Floats, draws: Floats, variance: Floats, freedom: float, confidence: float
) -> Floats:
    """Widen intervals that rest on few PSUs, whose spread is itself poorly known.

    `bounds` is 2 × figures × components, and `draws` resamples × figures × components. The last
    figure is the variance, and the others are loadings.
    """
    if freedom >= _MANY_PSUS:
        return bounds
    t = float(t_quantile(max(freedom, 1), confidence))
    stretch = t / ndtri((1 + confidence) / 2)
    middle = np.median(draws, axis=0)
    # A bound of exactly 0 says that the variable was dropped, and stays.
    wide = np.where(bounds == 0, 0, middle + stretch * (bounds - middle))

    # A variance is skewed, and its logarithm much less so.
    logs = np.ma.log(draws[:, -1])
    factor = np.exp(t * logs.std(axis=0).filled(0))
    wide[0, -1] = np.minimum(bounds[0, -1], variance / factor)
    wide[1, -1] = np.maximum(bounds[1, -1], variance * factor)
    return wide
