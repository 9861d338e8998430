"""Where a code that some columns plainly use counts in the others."""

import numpy as np
import pytest

from pcamixpy._analysis.study.rows.codes import find_codes, find_no_answers
from tests.analysis.study.made import column, edited

RATING = np.resize([1.0, 2, 3, 4, 5], 100)
MEASURED = np.linspace(40.5, 140.5, 100)


def with_code(values, code, rows):
    coded = values.copy()
    coded[rows] = code
    return coded


@pytest.mark.parametrize(
    ("values", "code", "rows", "battery", "is_code"),
    [
        (RATING, 9, slice(50, 52), "b", True),
        (RATING, 9, slice(50, 52), "", False),
        (RATING + 3, 9, slice(50, 54), "b", False),
        (RATING + 3, 9, slice(0, 4), "b", True),
        (RATING + 3, 9, slice(0, 2), "b", False),
        (RATING * 4, 9, slice(0, 4), "b", False),
        (MEASURED, 99, slice(50, 55), "", True),
        (MEASURED, 99, slice(50, 54), "", False),
        (MEASURED - 45, 99, slice(0, 4), "", True),
        (MEASURED, 99, slice(0, 4), "", False),
    ],
)
def test_it_must_lie_apart_or_in_a_heap_or_in_the_same_rows(values, code, rows, battery, is_code):
    users = [
        column("a", with_code(RATING, code, slice(0, 3)), battery="b"),
        column("b", with_code(RATING, code, slice(3, 6)), battery="other"),
    ]
    suspect = column("x", with_code(values, code, rows), battery=battery)
    found = edited(find_codes([*users, suspect], {"a": [code], "b": [code]}))
    assert found == ["a", "b"] + ["x"] * is_code


@pytest.mark.parametrize(("n_rows", "is_code"), [(15, True), (16, False)])
def test_a_digit_that_one_column_uses_often_is_an_answer(n_rows, is_code):
    alone = column("x", with_code(RATING, 9, slice(n_rows)))
    assert edited(find_codes([alone], {"x": [9]})) == ["x"] * is_code


@pytest.mark.parametrize(
    ("values", "is_code"), [([-3, 20, 30], True), ([-3, 2, 20, 30, 40], False), ([-3, 20], False)]
)
def test_a_small_negative_number_is_a_code_alone_under_measurements(values, is_code):
    assert edited(find_codes([column("x", values)], {})) == ["x"] * is_code


def test_dont_know_is_lost_only_from_active_nominal_columns():
    answers = ("cat", "dog", "Don't know")
    kinds = [{}, {"is_active": False}, {"kind": "ordinal"}]
    found = [column(place, [0, 1, 2], answers=answers, **kind) for place, kind in enumerate(kinds)]
    assert edited(find_no_answers(found)) == [0]
