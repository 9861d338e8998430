"""Columns that already lie side by side in memory, as those of one pandas block do."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import as_strided

from .._typing import Floats

# Copying a shorter column is quicker than asking where it lies.
_MIN_ROWS = 1000


def as_matrix(columns: Sequence[Floats]) -> Floats | None:
    """View equally long columns as the rows of a matrix, if they are evenly spaced in memory."""
    if len(columns) < 2 or len(first := columns[0]) < _MIN_ROWS or first.base is None:
        return None
    if any(one.base is not first.base or one.strides != first.strides for one in columns):
        return None
    steps = np.diff([one.ctypes.data for one in columns])
    if np.ptp(steps):
        return None
    return as_strided(
        first, (len(columns), len(first)), (steps[0], *first.strides), writeable=False
    )
