"""Which of two copies the study keeps, and what it says of items asked twice."""

import pytest

from pcamixpy._analysis.study.rows.occasions import asked_twice
from tests.analysis.study.made import measurements, not_active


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
