"""How reliable a sum of items is, from their covariance."""

import numpy as np

from .._typing import Floats

_MAX_STEPS = 5_000
_TOL = 1e-9


def pairwise(values: Floats, shares: Floats, size: float) -> tuple[Floats, Floats]:
    """Give covariances and correlations as R does, each on the rows that have both columns.

    `shares` weigh `size` rows. A pair with too few rows gets NaN.
    """
    present = ~np.isnan(values)
    first = values[present.argmax(axis=0), np.arange(values.shape[1])]
    values, weighted = np.nan_to_num(values - first), present * shares[:, None]
    mass, sums, squares = present.T @ weighted, values.T @ weighted, (values**2).T @ weighted
    mass = np.where(mass * size > 1 + 1e-9, mass, np.nan)
    products = (values.T * shares) @ values - sums * sums.T / mass
    spread = np.sqrt(np.maximum(squares - sums**2 / mass, 0))
    spread[spread == 0] = np.nan
    return products / (mass - 1 / size), products / (spread * spread.T)


def alpha(covariance: Floats) -> float:
    """Give Cronbach's α, which needs two items."""
    count, total = len(covariance), float(covariance.sum())
    return count / (count - 1) * (1 - covariance.trace() / total) if count > 1 and total else np.nan


def item_rest(covariance: Floats) -> Floats:
    """Correlate each item with the sum of the others."""
    own = covariance.diagonal()
    shared = covariance.sum(axis=1) - own
    rest = covariance.sum() - 2 * shared - own
    found: Floats = shared / np.sqrt(np.where(rest > 1e-12 * own, rest, np.nan) * own)
    return found


def alpha_if_dropped(covariance: Floats) -> Floats:
    """Give α without each item."""
    others = (np.delete(np.arange(len(covariance)), at) for at in range(len(covariance)))
    return np.array([alpha(covariance[np.ix_(kept, kept)]) for kept in others])


def one_factor(correlation: Floats) -> Floats:
    """Fit one factor by least squares, with the communalities on the diagonal."""
    reduced, loadings = correlation.copy(), np.ones(len(correlation))
    for _ in range(_MAX_STEPS):
        np.fill_diagonal(reduced, before := loadings**2)
        values, vectors = np.linalg.eigh(reduced)
        loadings = (vectors[:, -1] * np.sqrt(max(values[-1], 0))).clip(-1, 1)
        if np.abs(loadings**2 - before).max() < _TOL:
            break
    return loadings


def omega(correlation: Floats) -> float:
    """Give McDonald's ω, which needs three items."""
    if len(correlation) < 3 or np.isnan(correlation).any():
        return np.nan
    loadings = one_factor(correlation)
    common = loadings.sum() ** 2
    return float(common / (common + (1 - loadings**2).sum()))
