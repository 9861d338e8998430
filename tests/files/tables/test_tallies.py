"""Shares and counts that someone worked out under the answers."""

import numpy as np
import pandas as pd
import pytest

from tests.files.reading import read_lines

ANSWERS = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (37, 4)), columns=list("abcd"))
SHARES = (ANSWERS == 5).mean()


@pytest.mark.parametrize(
    "cells",
    [
        SHARES.round(3),
        (100 * SHARES).round(1),
        SHARES.map("{:.0%}".format),
        ANSWERS.mean().round(2),
    ],
    ids=["shares", "percentages", "whole percentages", "means"],
)
def test_a_tally_goes_with_all_that_follows_it(cells):
    lines = ANSWERS.to_csv(index=False).splitlines()
    frame, warned = read_lines([*lines, ",".join(map(str, cells)), "checked,,,"])
    assert frame.equals(ANSWERS)
    assert "Skipped 2 rows of tallies" in warned


def test_a_labelled_row_that_looks_like_answers_does_not_hide_the_tally_above_it():
    lines = ANSWERS.assign(who="p").to_csv(index=False).splitlines()
    means = ",".join(map(str, ANSWERS.mean().round(2)))
    assert len(read_lines([*lines, f"{means},", "3,3,2,4,Median"])[0]) == 37
