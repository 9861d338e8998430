"""Which loose columns join a battery, and which ends an item is given."""

import numpy as np
import pytest

from pcamixpy._analysis.study.rows.batteries import find_batteries, joined, with_unchosen_ends
from tests.analysis.study.made import column, ratings

FIVE = ratings(0, "q", 8).to_numpy().T
FOUR = ratings(0, "q", 8, points=4).to_numpy().T
SLIDERS = (FIVE * 25 - 25 + np.arange(240) % 7).clip(0, 100)
NOISE = np.random.default_rng(1).normal(size=240)
WORDS = {"answers": tuple("abcde"), "kind": "ordinal"}


def names(columns):
    return ["".join(item.name[0] for item in items) for items in find_batteries(columns, True)]


def run(values, names="abc", **fields):
    return [
        column(name, row, battery=str(names), **fields)
        for name, row in zip(names, values, strict=False)
    ]


def apart(count=1):
    return [column("-", NOISE) for _ in range(count)]


@pytest.mark.parametrize(
    ("battery", "n_between", "name", "values", "joins"),
    [
        (FIVE, 1, "x", FIVE[3], True),
        (FOUR, 1, "x", FOUR[3], False),
        (FOUR, 0, "x", FOUR[3], True),
        (FIVE, 0, "x", FIVE[3].clip(2), False),
        (FIVE, 1, "x4", FIVE[3].clip(2), True),
        (FIVE, 1, "x4", FIVE[3] + 1, False),
        (FIVE, 0, "x", FIVE[3][::-1], False),
        (FIVE, 0, "age", FIVE[3], False),
        (FIVE, 0, "x4", FIVE[3].clip(1.5), False),
    ],
)
def test_a_number_joins_by_its_range_or_its_name_if_it_correlates(
    battery, n_between, name, values, joins
):
    items = run([battery[0].clip(2), battery[1].clip(max=3), battery[2]], ["x1", "x2", "x3"])
    found = names([*apart(2), *items, *apart(n_between), column(name, values)])
    assert found == ["xxx" + name[0] * joins]


def test_a_column_between_two_items_joins_with_a_narrower_range():
    a, b, c = run(FIVE)
    assert names([*apart(2), a, column("x", FIVE[3].clip(2)), b, c]) == ["axbc"]


@pytest.mark.parametrize(("n_between", "found"), [(3, ["abcx"]), (4, ["abc"])])
def test_a_slider_joins_within_four_columns(n_between, found):
    assert names([*apart(3), *run(SLIDERS), *apart(n_between), column("x", SLIDERS[3])]) == found


@pytest.mark.parametrize(("low", "found"), [(0, ["abc"]), (1, [])])
def test_loose_sliders_are_places_in_a_chart_unless_one_reaches_zero(low, found):
    sliders = [SLIDERS[0].clip(1), SLIDERS[1].clip(low), SLIDERS[2].clip(1)]
    assert names([*apart(3), *map(column, "abc", sliders)]) == found


def test_a_rating_does_not_join_sliders():
    assert names([*run(SLIDERS), column("x", FIVE[4])]) == ["abc"]


@pytest.mark.parametrize(
    ("values", "answers", "n_between", "joins"),
    [
        (FIVE[3], "vwxyz", 3, True),
        (FIVE[3], "vwxyz", 4, False),
        (FOUR[3], "wxyz", 0, False),
        (FIVE[3][::-1], "vwxyz", 0, False),
    ],
)
def test_a_rating_in_its_own_words_joins_near_neighbours_of_as_many_steps(
    values, answers, n_between, joins
):
    loose = column("x", values - 1, answers=tuple(answers), kind="ordinal")
    assert names([*run(FIVE - 1, **WORDS), *apart(n_between), loose]) == ["abc" + "x" * joins]


@pytest.mark.parametrize(
    ("first", "second", "found"),
    [("abcde", "abc", ["abcxyz"]), ("abcde", "abz", ["abc", "xyz"]), ("ab", "ab", ["abc", "xyz"])],
)
def test_runs_of_the_same_three_words_are_one_battery(first, second, found):
    runs = [
        run((FIVE - 1) % len(answers), names, answers=tuple(answers))
        for names, answers in (("abc", first), ("xyz", second))
    ]
    assert names([*runs[0], *runs[1]]) == found


@pytest.mark.parametrize(("values", "found"), [(FIVE[4], ["qqqs"]), (FOUR[4], ["qqq"])])
def test_a_runs_end_with_another_name_stays_only_with_the_same_range(values, found):
    items = run([*FIVE[:3], values], ["q1", "q2", "q3", "size2"])
    assert [
        "".join(item.name[0] for item in items) for items in find_batteries(items, False)
    ] == found


@pytest.mark.parametrize(
    ("lows", "widened"),
    [
        ([3, 3, 4, 3, 3], [2]),
        ([3, 3, 4, 4, 3], [2, 3]),
        ([3, 4, 4, 4, 3], []),
        ([3] * 5 + [4] * 5, []),
    ],
)
def test_an_item_gets_the_end_that_all_but_one_of_its_four_neighbours_reach(lows, widened):
    battery = [column(place, np.arange(low, 31)) for place, low in enumerate(lows)]
    edits = list(with_unchosen_ends(battery))
    assert [edit.name for edit in edits] == widened
    assert all(edit.row.levels == tuple(range(3, 31)) for edit in edits)


def test_a_battery_is_named_only_if_one_item_has_all_its_answers():
    short = column("x", FIVE[3].clip(max=3) - 1, answers=tuple("abc"), kind="ordinal")
    own = column("x", FIVE[3] - 1, answers=tuple("vwxyz"), kind="ordinal")
    named = [next(joined([*run(FIVE - 1, **WORDS), item])).row.battery for item in (short, own)]
    assert named == ["a to x", None]


def test_a_declared_item_keeps_its_own_range_and_kin_come_before_neighbours():
    full, short = np.arange(1, 6), np.arange(2, 6)
    declared = [*(column(j, full) for j in range(3)), column("x", short, is_declared=True)]
    assert not list(with_unchosen_ends(declared))
    mixed = [
        column(f"{stem}{j}", values)
        for j in range(3)
        for stem, values in (("a", full), ("b", short))
    ]
    mixed.insert(0, column("a9", short))
    assert [edit.name for edit in with_unchosen_ends(mixed)] == ["a9"]
