"""The findings on a table, with the values that docs/rules.md gives them."""

import numpy as np
import pandas as pd
import pytest

from tests.support import items, quietly


def values(frame, check):
    with quietly():
        return frame.pcamix.fit(1).diagnostics().query("check == @check")["value"].tolist()


def test_a_codes_value_is_its_share_of_the_rows():
    assert values(items(40, 2).assign(x=[1, 2, 3, 4, 99] * 8), "codes") == [0.2]


@pytest.mark.parametrize(
    ("n_rows", "n_levels", "ratios"), [(48, 12, [4]), (60, 12, []), (40, 10, []), (15, 9, [1.5])]
)
def test_too_few_rows_are_counted_by_level_or_by_dimension(n_rows, n_levels, ratios):
    frame = items(n_rows, 2).assign(x=pd.Categorical(np.arange(n_rows) % n_levels))
    assert values(frame, "too few rows") == ratios


@pytest.mark.parametrize(
    ("names", "n_levels", "n_rows", "sizes"),
    [
        (["a", "b", "c"], 3, 30, [3]),
        (["a", "b", "c"], 4, 80, []),
        (["x_a", "x_b", "x_c"], 4, 80, [3]),
        (["x_a", "x_b", "x_c"], 4, 40, []),
    ],
)
def test_one_hot_columns_cover_every_row_or_share_a_prefix_and_clearly_no_row(
    names, n_levels, n_rows, sizes
):
    dummies = pd.DataFrame(np.eye(n_levels)[np.arange(n_rows) % n_levels, :3], columns=names)
    frame = dummies.assign(overlapping=dummies[names[1]] * (dummies.index < 15))
    assert values(frame, "one-hot") == sizes


def test_a_symmetric_table_is_a_matrix_only_with_a_positive_diagonal():
    correlations = items(50, 4).corr()
    assert values(correlations, "matrix") == [4]
    assert values(correlations - np.diag([1, 0, 0, 0]), "matrix") == []
