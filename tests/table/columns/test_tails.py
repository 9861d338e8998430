"""Which columns have long tails."""

import numpy as np

from pcamixpy._table.columns.tails import have_long_tails


def test_only_rows_with_a_weight_count_among_a_columns_values():
    values = np.r_[np.exp(np.arange(40) / 2), np.zeros(40)][None]
    assert have_long_tails(values, np.repeat([1.0, 0], 40)).tolist() == [True]
