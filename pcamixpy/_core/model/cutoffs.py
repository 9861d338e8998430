"""Cut-offs for the rows' squared distances, as quantiles of a scaled χ².

Missing values change the distances, so rows are judged in bands by their share of missing values.
Each band has a mean and a variance for each of the two distances.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from pcamixpy._shared.typing import Floats, Mask

# Fewer rows cannot show how far their own distances spread.
LEAST_ROWS = 20
# The shares of missing values that part the bands, and the rows that a band needs for moments of
# its own.
_EDGES = (0.1, 0.25, 0.45, 0.7)
N_BANDS = len(_EDGES) + 1
_ROWS_A_BAND = 50
# Rows this far out are left out of the moments, so that they cannot hide the others.
_GROSS = 1e-4
# The median's rule takes over when the variance is this many times what it implies.
_INFLATED = 1.5


class Distances(NamedTuple):
    """Each row's squared distances along the components and from them, and its missing share.

    `diffuse` says whether the second is made of many small parts, and `usual` is its mean.
    """

    along: Floats
    away: Floats
    lost: Floats
    diffuse: bool
    usual: float


class Cutoffs(NamedTuple):
    """The moments, as bands × distances × (mean, variance), and the usual residual."""

    moments: Floats
    usual: float


def fit_cutoffs(distances: Distances, shares: Floats) -> Cutoffs:
    """Describe the distances of some rows."""
    along, away, lost, diffuse, usual = distances
    bands = np.digitize(lost, _EDGES, right=True)
    full = np.flatnonzero(np.bincount(bands[shares > 0], minlength=N_BANDS) >= _ROWS_A_BAND)
    full = full if len(full) else np.zeros(1, int)
    # A band with few rows joins the nearest that has enough.
    homes = full[np.abs(np.arange(N_BANDS)[:, None] - full).argmin(axis=1)]
    by_band = {}
    for home in full:
        rows = (homes[bands] == home) & (shares > 0)
        weights = shares[rows]
        by_band[home] = (
            _moments(along[rows], weights, False),
            _moments(away[rows], weights, diffuse),
        )
    return Cutoffs(np.array([by_band[home] for home in homes]), usual)


def limits_of(cutoffs: Floats, lost: Floats, alpha: float) -> Floats:
    """Give each row's cut-off for each distance. Either may flag it, so they share `alpha`."""
    each = 1 - np.sqrt(1 - alpha) if cutoffs[:, 1].any() else alpha
    by_band = np.array([[_quantile(mean, variance, each) for mean, variance in b] for b in cutoffs])
    limits: Floats = by_band[np.digitize(lost, _EDGES, right=True)].T
    return limits


def _moments(squares: Floats, weights: Floats, diffuse: bool) -> tuple[float, float]:
    def measure(kept: Mask | slice) -> tuple[float, float]:
        mean = np.average(squares[kept], weights=weights[kept])
        return float(mean), float(np.average((squares[kept] - mean) ** 2, weights=weights[kept]))

    plain = measure(squares <= _quantile(*measure(slice(None)), _GROSS))
    if not diffuse or not (centre := _median(np.cbrt(squares), weights)):
        return plain
    # The cube root of a χ² is near normal (Wilson and Hilferty), so many far rows barely move
    # its median and MAD. Its variance is 2 / 9 over the degrees of freedom.
    ratio = 1.4826 * _median(np.abs(np.cbrt(squares) - centre), weights) / centre
    spread = ((np.sqrt(1 + 4 * ratio**2) - 1) / (2 * ratio)) ** 2 if ratio else 0.0
    mean = (centre / (1 - spread)) ** 3
    return (
        (mean, 9 * spread * mean**2) if 0 < _INFLATED * 9 * spread * mean**2 < plain[1] else plain
    )


def _median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    mass = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(mass, mass[-1] * (0.5 - 1e-9))]])


def _quantile(mean: float, variance: float, tail: float) -> float:
    if variance <= 1e-18 * mean**2:
        return mean * (1 + 1e-6)
    return float(variance / (2 * mean) * chdtri(2 * mean**2 / variance, tail))
