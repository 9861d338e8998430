"""Which of two copies the study keeps, and what it says of items asked twice."""

import pytest

from pcamixpy._analysis.study import choices
from pcamixpy._analysis.study.rows.occasions import asked_twice
from tests.analysis.study.made import beside, measurements, not_active, ratings
from tests.support import (
    quietly,
)


@pytest.mark.parametrize(
    ("options", "lost"),
    [({}, "copy"), ({"variable_weights": {"copy": 2}}, "a")],
    ids=["first", "weighted"],
)
def test_the_first_copy_is_kept_unless_the_user_spoke_for_the_other(options, lost):
    frame = measurements(n_rows=60).assign(copy=lambda frame: 2 * frame["a"])
    assert not_active(frame.pcamix.study(**options)) == {lost: "left out"}


def test_items_must_stand_twice_to_be_asked_twice():
    before = ["pre_a", "pre_b", "pre_c"]
    assert not list(asked_twice(before))
    [caution] = asked_twice([*before, "post_a", "post_b", "post_c"])
    assert "3 questions were asked more than once, as 'pre_a' and 'post_a'" in caution.statement


@pytest.mark.parametrize(("points", "is_noted"), [(5, True), (2, False)])
def test_only_ratings_are_said_to_be_a_small_part_of_a_table(points, is_noted):
    frame = beside(measurements(n_rows=120), ratings(3, "q", 4, 120, points))
    with quietly():
        decisions = frame.pcamix.study()._record.decisions
    assert any(decision.reason == choices.FEW_ITEMS.reason for decision in decisions) == is_noted
