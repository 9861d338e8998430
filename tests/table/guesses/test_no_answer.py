"""Answers that are off every scale."""

import pytest

from pcamixpy._table.guesses.no_answer import is_off_scale


@pytest.mark.parametrize(
    ("label", "is_off"),
    [("Don't know / Refused", True), ("Neutral / Don't know", False), ("None or not sure", False)],
)
def test_a_joined_label_is_no_answer_only_if_all_its_parts_are(label, is_off):
    assert is_off_scale(label) == is_off
