"""How reliable a sum of items is, from their covariance."""

import numpy as np
from scipy.linalg import eigh
from scipy.special import fdtri

from pcamixpy._shared.typing import Floats

# A factor of three weak items converges slowly, but each of its steps is cheap.
_MAX_STEPS = 5_000
_TOL = 1e-9
# A variance this much smaller than its parts is what rounding leaves of zero.
_ROUNDING = 1e-12


def pairwise(values: Floats, shares: Floats, size: float) -> tuple[Floats, Floats]:
    """Give covariances and correlations as R does, each on the rows that have both columns.

    `values` is rows × columns, with NaN for a missing value. `shares` sum to 1 and stand for `size`
    rows. A pair with no more than one row gets NaN.
    """
    present = ~np.isnan(values)
    # Measuring from each column's first answer keeps the digits of large numbers.
    first_answers = values[present.argmax(axis=0), np.arange(values.shape[1])]
    values = np.nan_to_num(values - first_answers)

    weighted = present * shares[:, None]
    mass = present.T @ weighted
    mass = np.where(mass * size > 1 + _TOL, mass, np.nan)
    sums = values.T @ weighted
    squares = (values**2).T @ weighted

    products = (values.T * shares) @ values - sums * sums.T / mass
    spread = np.sqrt(np.maximum(squares - sums**2 / mass, 0))
    spread[spread == 0] = np.nan
    return products / (mass - 1 / size), products / (spread * spread.T)


def alpha(covariance: Floats) -> float:
    """Give Cronbach's α, which needs two items."""
    n_items = len(covariance)
    total = float(covariance.sum())
    if n_items < 2 or not total:
        return np.nan
    return float(n_items / (n_items - 1) * (1 - covariance.trace() / total))


def alpha_interval(
    estimate: float, n_items: int, n_rows: float, confidence: float
) -> tuple[float, float]:
    """Give Feldt's (1965) interval for α, from the F distribution of (1 − α) / (1 − estimate)."""
    if n_items < 2 or n_rows <= 1:
        return np.nan, np.nan
    df1 = n_rows - 1
    df2 = df1 * (n_items - 1)
    tail = (1 - confidence) / 2
    lower = 1 - (1 - estimate) * fdtri(df1, df2, 1 - tail)
    upper = 1 - (1 - estimate) * fdtri(df1, df2, tail)
    return float(lower), float(upper)


def mean_correlation(correlation: Floats) -> float:
    """Average the correlations between different items."""
    n_items = len(correlation)
    if n_items < 2:
        return np.nan
    return float((correlation.sum() - n_items) / (n_items * (n_items - 1)))


def item_rest(covariance: Floats) -> Floats:
    """Correlate each item with the sum of the others."""
    variances = covariance.diagonal()
    with_rest = covariance.sum(axis=1) - variances
    correlations: Floats = with_rest / np.sqrt(_variance_of_rest(covariance) * variances)
    return correlations


def alpha_if_dropped(covariance: Floats) -> Floats:
    """Give α without each item in turn."""
    n_left = len(covariance) - 1
    if n_left < 2:
        return np.full(len(covariance), np.nan)
    variances = covariance.diagonal()
    left_variances = variances.sum() - variances
    alphas: Floats = n_left / (n_left - 1) * (1 - left_variances / _variance_of_rest(covariance))
    return alphas


def _variance_of_rest(covariance: Floats) -> Floats:
    """Give the variance of the sum of all items but each one; NaN if it is zero or unknown."""
    unknown = np.isnan(covariance)
    known = np.where(unknown, 0, covariance)
    rest = _sums_without_each(known)
    is_usable = (_sums_without_each(unknown.astype(float)) == 0) & (
        rest > _ROUNDING * known.diagonal()
    )
    return np.where(is_usable, rest, np.nan)


def _sums_without_each(matrix: Floats) -> Floats:
    """Sum a symmetric matrix without its first row and column, without its second, and so on."""
    sums: Floats = matrix.sum() - 2 * matrix.sum(axis=1) + matrix.diagonal()
    return sums


def leading_loadings(matrix: Floats) -> Floats:
    """Give a symmetric matrix's first eigenvector, times the root of its eigenvalue."""
    last = len(matrix) - 1
    values, vectors = eigh(matrix, subset_by_index=(last, last), check_finite=False)
    loadings: Floats = vectors[:, 0] * np.sqrt(max(values[0], 0))
    return loadings


def one_factor(correlation: Floats) -> Floats:
    """Fit one factor by iterated principal axes, with loadings held between −1 and 1.

    It needs three items, and is NaN without them or with an unknown correlation.
    """
    if len(correlation) < 3 or np.isnan(correlation).any():
        return np.full(len(correlation), np.nan)
    reduced = correlation.copy()
    loadings = np.ones(len(correlation))
    for _ in range(_MAX_STEPS):
        communalities = loadings**2
        np.fill_diagonal(reduced, communalities)
        loadings = leading_loadings(reduced).clip(-1, 1)
        if np.abs(loadings**2 - communalities).max() < _TOL:
            break
    return loadings


def omega(loadings: Floats) -> float:
    """Give McDonald's ω from the loadings of one factor.

    They keep their signs, since an item that runs against the others takes from their sum.
    """
    if not len(loadings):
        return np.nan
    common = loadings.sum() ** 2
    unique = (1 - loadings**2).sum()
    return float(common / (common + unique))
