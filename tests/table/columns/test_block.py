"""The quick look that clears most columns of numbers for good."""

import numpy as np

from pcamixpy._table.columns.block import Block
from pcamixpy._table.columns.sample import Sample


def test_only_a_column_that_may_hold_a_code_needs_a_closer_look():
    columns = [[1, 5, 99], [1, 80, 99], [1, 5, 98, 99], [-9, 2, 5], [9, 20, 50], [-3, 2, 5]]
    values = np.array([np.resize(column, 12) for column in columns], dtype=float)
    block = Block.of(list("abcdef"), np.arange(6), values, Sample(12))
    assert block.is_remarkable.tolist() == [True, False, True, True, False, False]
