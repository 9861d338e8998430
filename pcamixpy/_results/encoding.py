"""The paper's matrices, built for a user who asks to see them."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True, repr=False)
class Encoding:
    """What `df.pcamix.encode` returns.

    Attributes
    ----------
    indicator : DataFrame of shape (n_rows, n_levels)
        0 or 1 for each level.
    matrix : DataFrame of shape (n_rows, n_terms)
        A: standardised numbers and centred indicators.
    column_weights : Series
        M: 1 for a number and 1/frequency for a level, times any variable weight.
    row_weights : Series
        N, which sums to 1.
    groups : Series
        The variable of each term.

    Examples
    --------
    >>> pcamixpy.datasets.load_heart().pcamix.encode().indicator.shape
    (270, 21)
    """

    indicator: pd.DataFrame
    matrix: pd.DataFrame
    column_weights: "pd.Series[float]"
    row_weights: "pd.Series[float]"
    groups: pd.Series

    def __repr__(self) -> str:
        n_rows, n_terms = self.matrix.shape
        return f"Encoding of {n_rows:,} rows as {n_terms:,} terms: " + ", ".join(vars(self))
