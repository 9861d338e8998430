"""Numbers that are codes, on either side of each threshold of docs/rules.md."""

import numpy as np
import pytest

from pcamixpy._table.columns.codes import Extremes, are_serials, never_repeats, scale_of_numbers


def extremes(values):
    return Extremes.of(np.array(values, dtype=float), min(values), max(values))


@pytest.mark.parametrize(
    ("rest", "codes", "far"),
    [
        ([1, 5], [9, 9, 9], [9]),
        ([1, 5], [9, 9], []),
        ([0, 5], [9, 9, 9], []),
        ([2, 5], [9, 9, 9], []),
        ([1, 3], [7, 7, 7], []),
        ([1, 4], [7, 8, 8, 8], [7, 8]),
        ([1, 6], [7, 8, 9, 99], [99]),
        ([20, 59], [99], [99]),
        ([20, 60], [99], []),
        ([60, 65], [99], [99]),
        ([60, 70], [99], []),
        ([1, 4], [-1], [-1]),
        ([0, 4], [-1], []),
        ([0, 500], [-9], [-9]),
        ([-30, 4], [-99], [-99]),
        ([-30, 5], [-99], []),
    ],
)
def test_a_usual_code_must_lie_far_from_the_rest_also_across_chunks(rest, codes, far):
    assert list(extremes(rest + codes).far_codes()) == far
    low, high = rest
    assert list((extremes([low, *codes]) + extremes([high])).far_codes()) == far


@pytest.mark.parametrize(
    ("answers", "levels"),
    [
        ([3, 4, 6, 7, 99], (3, 4, 5, 6, 7)),
        ([1, 3], (1, 3)),
        ([1, 3, 5], (1, 3, 5)),
        ([1, 2, 4, 8], (1, 2, 4, 8)),
        ([1, 2, 2.5, 4], (1, 2, 2.5, 4)),
        ([*range(10, 15), *range(16, 22)], (*range(10, 15), *range(16, 22))),
    ],
)
def test_a_short_scale_of_whole_numbers_gets_the_step_that_nobody_chose(answers, levels):
    assert scale_of_numbers(answers) == levels


@pytest.mark.parametrize(("name", "expected"), [("id", True), ("phone", True), ("income", False)])
def test_only_a_name_makes_numbers_that_never_repeat_a_key(name, expected):
    assert never_repeats(name, np.array([5.0, 3, 9])) == expected


@pytest.mark.parametrize(
    ("first", "step", "expected"),
    [(1, 1, True), (1, 2, False), (2e9, 1000, True), (2e9, 1e6, False), (9.99e8, 1e5, False)],
)
def test_serials_lie_too_close_for_chance_or_share_their_first_digits(first, step, expected):
    assert are_serials(first + step * np.arange(30.0)) == expected


def test_a_measurement_named_like_an_identifier_is_none():
    assert never_repeats("id", np.array([1.0, 2, 3]))
    assert not never_repeats("id", np.array([1, 2.5, 3]))
