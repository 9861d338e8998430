"""Which classes are steps of an amount."""

import pandas as pd

from pcamixpy._output.plots.colours import are_amounts
from pcamixpy._table.columns.cells import read_cells


def test_numbers_and_ordered_categories_are_amounts_but_numbered_ones_are_not():
    columns = [[1, 2], pd.Categorical([1, 2], ordered=True), pd.Categorical([1, 2])]
    assert [are_amounts(read_cells("x", pd.Series(column))) for column in columns] == [
        True,
        True,
        False,
    ]
