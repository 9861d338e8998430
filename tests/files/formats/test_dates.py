"""Counts that cannot be dates."""

import pandas as pd
import pytest

from pcamixpy._files.formats.dates import as_time


@pytest.mark.parametrize(("form", "count"), [("%td", 4e6), ("%td", 1e17), ("%tm", 1e19)])
def test_one_impossible_count_keeps_the_column_from_being_dates(form, count):
    assert as_time(pd.Series([0.0, 1]), "stata", form)[0] == pd.Timestamp("1960")
    assert as_time(pd.Series([0.0, count]), "stata", form) is None
