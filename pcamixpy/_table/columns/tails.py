"""Columns with a long tail, and the transform that suits each."""

import numpy as np

from pcamixpy._shared.arrays import divide
from pcamixpy._shared.typing import Floats, Mask

from .overrides import TransformName
from .profile import FEW_VALUES

# An exponential has a skewness of 2. Beyond it, a few rows hold most of a column's variance.
_LONG_TAIL = 2.0
# The textbook limit for a distribution that is near enough to symmetric.
_MILD_TAIL = 1.0


def skewness(values: Floats, weights: Floats | None) -> Floats:
    """Give the weighted skewness of each of columns × rows, on the rows that have it."""
    is_present = ~np.isnan(values)
    shares: Floats = is_present * (1.0 if weights is None else weights)
    shares = divide(shares, shares.sum(axis=1, keepdims=True))
    centred = np.where(is_present, values, 0.0)
    centred -= np.einsum("ij,ij->i", centred, shares)[:, None]
    centred[shares == 0] = 0.0
    centred = divide(centred, np.abs(centred).max(axis=1, keepdims=True))  # Cubes could overflow.
    squares = centred**2 * shares
    return divide(np.einsum("ij,ij->i", squares, centred), squares.sum(axis=1) ** 1.5)


def have_long_tails(values: Floats, weights: Floats | None) -> Mask:
    """Mark those of columns × rows that are very skewed, and have too many values to be codes."""
    marks: Mask = np.abs(skewness(values, weights)) > _LONG_TAIL
    skewed = values[marks] if weights is None else values[marks][:, weights > 0]
    n_distinct = 1 + np.count_nonzero(np.diff(np.sort(skewed, axis=1), axis=1) > 0, axis=1)
    marks[marks] = n_distinct > FEW_VALUES
    return marks


def suited_transform(values: Floats, weights: Floats | None) -> TransformName:
    """Take the log, which is easier to read, if it tames a column's tail. Else normal scores."""
    if np.nanmin(values) <= 0:
        return "normal"
    return "log" if abs(skewness(np.log(values)[None], weights)[0]) <= _MILD_TAIL else "normal"
