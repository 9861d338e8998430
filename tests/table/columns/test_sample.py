"""The count of a sample's rows."""

import numpy as np

from tests.support import items, quietly


def test_dropped_rows_are_counted():
    frame = items(30, 3)
    frame.iloc[:4, 0] = np.nan
    with quietly():
        counts = frame.pcamix.fit(missing="drop")._fit.rows.sample.counts
    assert (counts.n_rows, counts.n_dropped) == (26, 4)
