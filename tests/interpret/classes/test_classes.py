"""Which values make classes, in what order, and which rows are drawn."""

import numpy as np
import pytest

from pcamixpy._interpret.classes.classes import read_classes, sample_rows
from tests.support import items, quietly


@pytest.fixture(scope="module")
def result():
    return items(60, 3).pcamix.fit()


@pytest.mark.parametrize(
    ("values", "limit", "labels", "is_ordered"),
    [
        (["b", "a", "a", "c"], 3, ["a", "b", "c"], False),
        (["b", "a", "a", "c", "d", "d"], 3, ["a", "d", "(other)"], False),
        (["w10", "w2", "w1"], 3, ["w1", "w2", "w10"], True),
        ([f"w{k}" for k in range(20)], 18, [f"w{k}" for k in range(20)], True),
        (["w1", "w2", "w2", "w3", "w4", "w4"], 3, ["w2", "w4", "(other)"], True),
        (["b", 1, "a"], 3, ["1", "a", "b"], False),
    ],
)
def test_the_smallest_classes_are_pooled_unless_a_ramp_has_room(
    result, values, limit, labels, is_ordered
):
    fit = result._fit
    hue = np.resize(np.array(values, dtype=object), 60)
    classes = read_classes("hue", hue, fit.rows, fit.model.schema, limit)
    assert (classes.labels, classes.ordered) == (labels, is_ordered)


@pytest.mark.parametrize(
    ("n_doses", "n_given", "are_classes"), [(20, 60, True), (21, 60, False), (6, 10, False)]
)
def test_fractions_are_classes_if_they_are_few_and_repeat(result, n_doses, n_given, are_classes):
    doses = np.where(np.arange(60) < n_given, np.arange(60) % n_doses + 0.5, np.nan)
    if are_classes:
        with quietly():
            assert len(result.compare(doses).means) == 2 * n_doses
    else:
        with pytest.raises(ValueError, match="too many values"):
            result.compare(doses)


def test_a_sample_keeps_fifty_rows_of_every_class():
    codes = np.repeat([0, 1, 2], [10_000, 60, 5])
    counts = np.bincount(codes[sample_rows(codes, 300)])
    assert (counts.sum(), counts[2]) == (300, 5)
    assert 50 <= counts[1] < 55
