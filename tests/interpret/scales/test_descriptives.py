"""The words at the ends of a scale."""

import pytest

from pcamixpy._interpret.scales.descriptives import anchors
from tests.support import items


@pytest.mark.parametrize("categorical", [[], ["q0", "q1", "q2"]])
def test_the_ends_of_two_answers_have_their_words(categorical):
    frame = (items(60, 3) > 0).map(lambda is_high: "Yes" if is_high else "No")
    record = frame.pcamix.scales({"s": list(frame)}, categorical=categorical)._record
    ends = anchors(record, record.scales[0])
    assert (ends.low_words, ends.high_words) == ("No", "Yes")
