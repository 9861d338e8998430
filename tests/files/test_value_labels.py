"""Which labelled codes are answers, which are no answer, and which stay numbers."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._files.value_labels import _has_anchors, apply_value_labels
from tests.support import quietly


def labelled(values, labels, measure="scale"):
    frame = pd.DataFrame({"x": np.resize(np.array(values, dtype=float), 120)})
    with quietly():
        return apply_value_labels(frame, {"x": labels}, {"x": measure}, tidy=True)


@pytest.mark.parametrize(
    ("codes", "no_answer"),
    [([1, 2, 3, 9], ["c9"]), ([5, 6, 7, 8, 9], []), ([-1, 0, 1, 2], []), ([1, 2, 9, 20], [])],
)
def test_a_usual_code_is_no_answer_only_apart_from_the_others(codes, no_answer):
    frame = labelled(codes, {code: f"c{code}" for code in codes})
    assert frame.attrs["coded"]["x"][1] == no_answer


@pytest.mark.parametrize(
    ("values", "named", "is_rating"),
    [
        ([1, 2, 3, 4], [1, 4], True),
        ([0, 1, 2, 3, 4], [1, 4], False),
        ([1, 2, 3, 4, 5], [1, 4], False),
        ([1, 2, 3, 12], [1, 12], False),
    ],
)
def test_words_at_both_ends_alone_mark_a_rating(values, named, is_rating):
    frame = pd.DataFrame({"x": np.resize(np.array(values, dtype=float), 120)})
    labels = {code: f"c{code}" for code in named}
    assert _has_anchors(frame["x"], labels, set(named)) == is_rating


@pytest.mark.parametrize(("measure", "has_codes"), [("ordinal", True), ("nominal", False)])
def test_a_long_list_keeps_its_codes_only_if_it_is_ordinal(measure, has_codes):
    frame = labelled(range(10, 50), {code: f"c{code}" for code in range(10, 50)}, measure)
    assert frame["x"][0] == "c10"
    assert ("x" in frame.attrs.get("coded", {})) == has_codes
