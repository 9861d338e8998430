"""The count, mean and standard deviation of columns, under weights."""

from typing import NamedTuple

import numpy as np

from pcamixpy._shared.typing import Floats, Ints


class Descriptives(NamedTuple):
    """By column: the rows that have a value and a weight, and their mean and standard deviation."""

    n: Ints
    mean: Floats
    sd: Floats

    @classmethod
    def of(cls, values: Floats, weights: Floats) -> "Descriptives":
        """Describe rows × columns, in which NaN is a missing value. Weights may be in any unit."""
        shares = np.where(np.isnan(values), 0.0, weights[:, None])
        n = np.count_nonzero(shares, axis=0)
        shares = shares / np.where(n > 0, shares.sum(axis=0), np.nan)
        values = np.nan_to_num(values)

        mean = (shares * values).sum(axis=0)
        squares = (shares * (values - mean) ** 2).sum(axis=0)
        # With equal weights, this is the usual division by n − 1.
        unbiased = np.where(n > 1, 1 - (shares**2).sum(axis=0), np.nan)
        return cls(n, mean, np.sqrt(squares / unbiased))
