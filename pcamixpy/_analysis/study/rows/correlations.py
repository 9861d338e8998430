"""Correlations of plain columns that have missing values."""

import numpy as np

from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats

# The textbooks ask that an item correlate this much with some other. As the best of many is taken,
# that must also lie so many standard errors from zero.
_LEAST_CORRELATION, _LEAST_Z = 0.3, 3


def correlations(left: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Correlate each column of one matrix with each of another, on the rows that have both.

    Also give the number of those rows. A pair that does not vary there has a correlation of 0.
    """
    has_left, has_right = (1.0 * ~np.isnan(matrix) for matrix in (left, right))
    left, right = centred(left), centred(right)
    counts = has_left.T @ has_right
    left_sums = left.T @ has_right
    right_sums = has_left.T @ right
    products = left.T @ right - divide(left_sums * right_sums, counts)
    left_squares = (left**2).T @ has_right - divide(left_sums**2, counts)
    right_squares = has_left.T @ right**2 - divide(right_sums**2, counts)
    spread = np.sqrt(np.maximum(left_squares * right_squares, 0))
    return np.clip(divide(products, spread), -1, 1), counts


def centred(matrix: Floats) -> Floats:
    """Take its mean off each column, and put 0 for a missing value."""
    means = divide(np.nansum(matrix, axis=0), 1.0 * (~np.isnan(matrix)).sum(axis=0))
    deviations: Floats = np.nan_to_num(matrix - means)
    return deviations


def has_partner(values: Floats, others: Floats, least: float = _LEAST_CORRELATION) -> bool:
    """Tell whether a column clearly correlates with one of some others (rows × columns)."""
    correlation, n_rows = correlations(values[:, None], others)
    size = np.abs(correlation)
    return bool(((size >= least) & (size * np.sqrt(n_rows) >= _LEAST_Z)).any())
