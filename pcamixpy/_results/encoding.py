"""The paper's matrices, built for a user who asks to see them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._moments.design import Design
from .._moments.limits import MAX_ENCODED_CELLS, check_terms
from .model import Rows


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
    """

    indicator: pd.DataFrame
    matrix: pd.DataFrame
    column_weights: "pd.Series[float]"
    row_weights: "pd.Series[float]"
    groups: pd.Series

    def __repr__(self) -> str:
        n_rows, n_terms = self.matrix.shape
        return f"Encoding of {n_rows:,} rows as {n_terms:,} terms: " + ", ".join(vars(self))


def encode(rows: Rows) -> Encoding:
    """Build and label the matrices."""
    terms, n_rows = rows.table.terms, rows.table.n_rows
    check_terms(terms.sizes_by_name, MAX_ENCODED_CELLS // n_rows, f"encode() on {n_rows:,} rows")
    raw = Design.of(rows.table).dense()
    indicator = raw[:, terms.is_level].astype(np.int8)
    raw -= terms.centre
    return Encoding(
        pd.DataFrame(indicator, rows.index, terms.labels[terms.is_level], copy=False),
        pd.DataFrame(raw, rows.index, terms.labels, copy=False),
        pd.Series(terms.metric, terms.labels, name="column_weight"),
        pd.Series(rows.shares, rows.index, name="row_weight"),
        pd.Series(terms.names[terms.owner], terms.labels, name="variable"),
    )
