"""How many components a study fits, and with which goal."""

import numpy as np
import pytest

from pcamixpy._analysis.study import choices, fitting
from pcamixpy._analysis.study.source import Source
from tests.analysis.study.made import beside, measurements, ratings
from tests.support import items


def read(frame, **options):
    source = Source(frame)
    data = source.read(options).data
    return data, fitting.count_components(source, options, data)


@pytest.fixture(autouse=True)
def few_shuffles(monkeypatch):
    monkeypatch.setattr(fitting, "_N_SHUFFLES", 10)


@pytest.mark.parametrize(
    ("sizes", "of_items", "given", "count"),
    [
        ((3, 3, 3), True, None, 3),
        ((4, 4, 2), True, None, 2),
        ((5, 2), True, None, 1),
        ((4, 4, 2), True, 3, 3),
        ((4, 4, 2), False, None, 3),
    ],
)
def test_only_scales_that_nobody_counted_need_three_items_each(sizes, of_items, given, count):
    data, counted = read(
        beside(*(ratings(seed, f"s{seed}_", size) for seed, size in enumerate(sizes)))
    )
    attempt = fitting.attempt_fit(data, counted, given, of_items)
    assert attempt.fit.model.n_components == count
    neighbours = [one.n_components for one in fitting.with_neighbours(data, attempt)]
    assert neighbours == [count - 1, count, count + 1][count == 1 :]


@pytest.mark.parametrize(
    ("of_items", "goal"), [(False, {"reproduce": 0.95}), (True, {"disjoint": True})]
)
def test_long_components_give_way_to_short_ones_but_scales_do_not(of_items, goal):
    data, counted = read(items(40, 80))
    assert fitting.attempt_fit(data, counted, 1, of_items).goal == goal


@pytest.mark.parametrize(
    ("rule", "n_missing", "shortcut"),
    [("impute", 5, choices.PAIRWISE_COUNT), ("pairwise", 5, None), ("impute", 0, None)],
)
def test_only_em_on_missing_values_is_counted_by_a_quicker_rule(rule, n_missing, shortcut):
    frame = measurements(n_rows=60)
    frame.iloc[:n_missing, 0] = np.nan
    assert read(frame, missing=rule)[1].shortcut == shortcut
