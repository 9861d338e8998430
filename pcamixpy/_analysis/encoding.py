"""The paper's matrices in full."""

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Observations
from pcamixpy._core.moments.matrix import TermMatrix
from pcamixpy._results.encoding import Encoding
from pcamixpy._table.columns.limits import MAX_ENCODED_CELLS, check_terms
from pcamixpy._table.schema.schema import Schema


def encode(schema: Schema, rows: Observations) -> Encoding:
    """Build and label the matrices."""
    if schema.missing_rule.predicts and schema.filled:
        raise ValueError(
            f"With missing={schema.missing_rule.name!r}, "
            "the covariance is not that of any one matrix. "
            "Encode df.pcamix.impute() instead."
        )
    if schema.active.is_latent:
        raise ValueError(
            "Polychoric correlations are not those of any one matrix. Leave out correlation=."
        )
    terms = rows.active.terms
    n_rows = rows.active.n_rows
    check_terms(terms.sizes_by_name, MAX_ENCODED_CELLS // n_rows, f"encode() on {n_rows:,} rows")
    raw = TermMatrix.of(rows.active).dense()
    indicator = raw[:, terms.is_level].astype(np.int8)
    raw -= terms.centre
    return Encoding(
        pd.DataFrame(indicator, rows.index, terms.labels[terms.is_level], copy=False),
        pd.DataFrame(raw, rows.index, terms.labels, copy=False),
        pd.Series(terms.metric, terms.labels, name="column_weight"),
        pd.Series(rows.sample.shares, rows.index, name="row_weight"),
        pd.Series(terms.names[terms.owner], terms.labels, name="variable"),
    )
