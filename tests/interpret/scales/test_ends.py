"""The ends on which an item is reversed, and what is said of them."""

import warnings

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from pcamixpy._interpret.scales.descriptives import anchors
from tests.analysis.study.made import ratings
from tests.support import (
    assert_close,
    items,
    quietly,
)


def scales_of(a, b, **options):
    """Give a scale of two items, of which the second is reversed, and its warnings."""
    frame = pd.DataFrame({"a": a, "b": b})
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        scales = frame.pcamix.scales({"s": ["a", "b"]}, reverse=["b"], **options)
    return scales, " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("a", "b", "ends_of_b"),
    [
        ([1, 2, 3, 4, 5], [5, 4, 3, 2, 2], (1, 5)),
        ([1, 2, 3, 4, 5], [5, 4, 3, 3, 3], (3, 5)),
        ([0.5, 2, 4, 7, 10.5], [8.5, 7, 5, 4, 3.5], (0.5, 10.5)),
        ([0.5, 2, 4, 7, 10.5], [6.5, 6, 5, 4, 3.5], (3.5, 6.5)),
        ([1, 2, 3, 4, 5], [4.5, 4, 3.5, 3, 2.5], (1, 5)),
    ],
)
def test_items_share_their_ends_if_their_ranges_are_alike(a, b, ends_of_b):
    scales, _ = scales_of(a * 10, b * 10)
    assert_close(scales.scores["s"][:5], (np.array(a) + sum(ends_of_b) - b) / 2)


@pytest.mark.parametrize(
    ("end", "n_rows", "is_doubted"), [(1, 3, False), (1, 2, True), (5, 3, False), (5, 2, True)]
)
def test_an_end_that_under_five_answers_reach_is_doubted(end, n_rows, is_doubted):
    a = np.array([end] * n_rows + [2, 3, 4, 6 - end] * 10)
    b = np.where(np.isin(a, (1, 5)), a, 6 - a)
    assert ("ends=" in scales_of(a, b)[1]) == is_doubted


def test_one_item_beyond_the_ends_is_refused_in_the_fit_and_named_in_new_rows():
    a, b = [1, 2, 3, 4, 5] * 10, [4, 4, 3, 2, 1] * 10
    with pytest.raises(ValueError, match="^'a' has answers outside ends="):
        scales_of(a, b, ends=(1, 4))
    with pytest.warns(PCAmixWarning, match="beyond the ends .*'b'"):
        scales_of(a, b)[0].transform(pd.DataFrame({"a": [1, 2], "b": [1, 6]}))


@pytest.mark.parametrize("ends", [(1, 2, 3), (1, "5"), "15"])
def test_ends_must_be_two_numbers(ends):
    with pytest.raises(ValueError, match="lowest and the highest answer"):
        scales_of([1, 2, 3], [3, 2, 1], ends=ends)


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ([1, 2, 3], (1, 3, "", "", True)),
        (["1 - never", "2", "3 - often"], (1, 3, "1 - never", "3 - often", False)),
        (["No", "Yes", "Yes"], (0, 1, "No", "Yes", False)),
    ],
)
def test_the_anchors_have_words_only_if_the_answers_do(answers, expected):
    record = scales_of(answers * 10, answers[::-1] * 10)[0]._record
    assert anchors(record, record.scales[0]) == expected


def test_new_rows_beyond_the_ends_matter_only_to_a_reversed_scale_of_ratings():
    frame = ratings(0, "q", 3, 80).assign(weight=lambda frame: frame["q1"] + items(80, 1)["q0"] / 9)
    beyond = frame.head(3).assign(q1=7, weight=9.5)
    with quietly():
        plain = frame.pcamix.scales({"s": ["q1", "q2", "q3"]})
        mixed = frame.pcamix.scales({"s": ["q1", "q2", "weight"]}, reverse=["q2"])
    assert plain.transform(beyond).notna().all(axis=None)
    assert mixed.transform(beyond).notna().all(axis=None)
