"""What a column of Python objects is taken to hold."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from pcamixpy._table.columns.cells import read_cells, recode


@pytest.mark.parametrize(
    ("values", "source"),
    [
        ([dt.date(2020, 1, 1), dt.date(2020, 1, 2)], "dates"),
        ([dt.date(2020, 1, 1), "soon"], "text"),
        ([dt.timedelta(1), dt.timedelta(2)], "durations"),
        ([dt.timedelta(1), "long"], "text"),
        ([True, False], "categories"),
        ([True, "maybe"], "text"),
    ],
)
def test_every_value_must_be_of_a_kind(values, source):
    assert read_cells("x", pd.Series(values, dtype=object)).source == source


def test_dates_in_two_notations_are_refused_as_numbers():
    with pytest.raises(ValueError, match="not plainly year-month-day"):
        read_cells("x", pd.Series(["2020-01-02", "2020/01/03"])).as_numbers()


def test_large_integers_that_floats_can_tell_apart_are_read():
    assert read_cells("x", pd.Series([2**40, 2**40 + 1])).values.tolist() == [2**40, 2**40 + 1]


@pytest.mark.parametrize(("targets", "missing_code"), [([0, 1], 2), ([0, 300], -1), ([0, 1], 300)])
def test_new_codes_fit_their_dtype(targets, missing_code):
    codes = recode(np.array([0, 1, -1], np.int8), targets, missing_code)
    assert codes.tolist() == [*targets, missing_code]
