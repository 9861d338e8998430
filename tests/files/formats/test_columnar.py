"""Parquet and Feather."""

import pandas as pd
import pytest

import pcamixpy
from pcamixpy._files import limits
from tests.support import items, quietly


def test_numbered_categories_are_ordered_only_if_they_were_and_all_came_back():
    frame = pd.DataFrame(
        {
            "plain": pd.Categorical([1, 2]),
            "ordered": pd.Categorical([1, 2], ordered=True),
            "unused": pd.Categorical([1, 2], [1, 2, 3], ordered=True),
        }
    )
    frame.to_parquet("table.parquet")
    with quietly():
        read = pcamixpy.read_table("table.parquet")
    assert [column.cat.ordered for _, column in read.items()] == [False, True, False]


def test_a_feather_file_of_too_many_cells_is_refused(monkeypatch):
    items(20, 3).to_feather("table.feather")
    monkeypatch.setattr(limits, "MAX_CELLS", 59)
    with pytest.raises(ValueError, match="60 cells"):
        pcamixpy.read_table("table.feather")
