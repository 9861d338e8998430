"""Totals and means, on either side of each threshold of docs/rules.md."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._analysis.study.rows.totals import _select, find_totals
from tests.analysis.study.made import column, measurements, ratings

ITEMS = ratings(0, "q", 4).astype(float)
PARTS = measurements()[["a", "b", "d"]] - 30
NOISE = np.random.default_rng(0).normal(size=240)


def totals(parts, total, battery=""):
    found = [column(name, values, battery=battery) for name, values in parts.items()]
    return [edit.subject for edit in find_totals([*found, column("total", total)])]


def holed(frame):
    return frame.mask(np.random.default_rng(0).random(frame.shape) < 0.03)


@pytest.mark.parametrize(
    ("parts", "total", "is_total"),
    [
        (PARTS, PARTS.sum(axis=1) + 1000, True),
        (PARTS, PARTS.sum(axis=1) + 0.1 * NOISE, True),
        (PARTS, PARTS.sum(axis=1) + NOISE, False),
        (holed(PARTS), PARTS.sum(axis=1), True),
        (PARTS, PARTS @ [0.45, 0.3, 0.25], True),
        (holed(PARTS), PARTS @ [0.45, 0.3, 0.25], True),
        (PARTS, PARTS @ [0.9, 0.6, 0.5], False),
        (PARTS[:14], PARTS[:14].sum(axis=1), False),
        (PARTS[:14], PARTS[:14] @ [0.45, 0.3, 0.25], False),
        (PARTS[:15], PARTS[:15].sum(axis=1), True),
        (PARTS / 100, (PARTS.sum(axis=1) / 100).round(1), False),
        (PARTS.assign(tiny=NOISE / 1e6), PARTS.sum(axis=1), True),
    ],
)
def test_a_sum_or_a_weighted_mean_of_measurements_must_hold_to_rounding(parts, total, is_total):
    assert len(totals(parts, total)) == is_total


@pytest.mark.parametrize(
    ("total", "is_total"),
    [
        (ITEMS.iloc[:, :3].mean(axis=1).round(1), True),
        (ITEMS.sum(axis=1) + (NOISE > 0), False),
        (ITEMS.sum(axis=1).mask(ITEMS.index < 30, lambda sums: sums + 1), True),
        (ITEMS.sum(axis=1).mask(ITEMS.index % 3 == 0, lambda sums: sums + 1), False),
    ],
)
def test_a_mean_of_ratings_may_be_rounded_and_a_fifth_of_the_rows_may_differ(total, is_total):
    assert len(totals(ITEMS, total, "q")) == is_total


def test_an_item_of_a_battery_is_no_total_but_a_short_count_is():
    flags = (ITEMS > 3).astype(float)
    count = flags.sum(axis=1)
    parts = [column(name, values) for name, values in flags.items()]
    assert [edit.name for edit in find_totals([*parts, column("n", count)])] == ["n"]
    assert not list(find_totals([*parts, column("n", count, battery="q")]))
    assert not list(
        find_totals([*parts, column("n", count, answers=tuple("abcde"), kind="ordinal")])
    )


def test_the_search_is_forward_selection_by_regression():
    frame = measurements().assign(total=lambda frame: frame @ [1, 0.8, 0, 0.5, 0.3, 0] + NOISE)
    chosen = []

    def left_by(names):
        return np.linalg.lstsq(frame[names].assign(one=1), frame["total"], rcond=None)[1][0]

    for _ in range(4):
        chosen.append(
            min(frame.columns[:6].drop(chosen), key=lambda name: left_by([*chosen, name]))
        )
    assert frame.columns[_select(frame.corr().to_numpy(), 6, 4)].tolist() == chosen


def test_a_step_in_a_smooth_series_is_no_mean_of_its_neighbours():
    steps = pd.DataFrame({"before": PARTS["a"] - NOISE / 4, "after": PARTS["a"] + NOISE / 4})
    assert not totals(steps, PARTS["a"])
