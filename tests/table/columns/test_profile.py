"""A column's profile, against pandas and against the sum of its parts."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._table.columns.cells import read_cells
from pcamixpy._table.columns.profile import Profile, count_codes
from pcamixpy._table.columns.sample import Sample


def profile(values):
    return Profile.of(read_cells("x", pd.Series(values)), Sample(len(values)))


def facts(one):
    return one.n_present, one.n_missing, one.counts, one.whole_values, one.consecutive


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ([1, 2, None], [None, 3, 4], (4, 2, {}, {1, 2, 3, 4}, True)),
        ([1, 2], [4, 5], (4, 0, {}, {1, 2, 4, 5}, False)),
        ([1, 1, 2, 4], [5, 6], (6, 0, {}, {1, 2, 4, 5, 6}, False)),
        (range(10), range(10, 20), (20, 0, {}, None, True)),
        ([1, 2], [3, 3.5], (4, 0, {}, None, False)),
        (["a", "b", None], ["b", "c", "b"], (5, 1, {"a": 1, "b": 3, "c": 1}, None, False)),
    ],
)
def test_two_chunks_add_up_to_the_whole(first, second, expected):
    assert facts(profile([*first, *second])) == expected
    assert facts(profile(first) + profile(second)) == expected


def test_markers_among_numbers_in_text_become_missing_values():
    numbers = profile(["1.5", "?", "?", None, "2.5", "3.5"]).as_numbers()
    assert (numbers.n_present, numbers.n_missing, numbers.spread.origin) == (3, 3, 2.5)


def test_chunks_remember_that_one_of_them_held_the_levels_as_text():
    text, parsed = profile(["True", "x"]), profile([True, False])
    assert (text + parsed + text).partly_text
    assert not (text + text).partly_text


@pytest.mark.parametrize(
    ("values", "far"), [([1, 99], {99: 1}), ([1, 50, 99], {}), ([1, 2, 99], {99: 1})]
)
def test_three_even_steps_have_no_code(values, far):
    assert profile(values).far_codes() == far


def test_a_long_column_is_counted_as_a_short_one():
    codes = np.arange(20_000) % 7 % 4 - 1
    assert count_codes(codes, 5, None).tolist() == np.bincount(codes + 1, minlength=6).tolist()
