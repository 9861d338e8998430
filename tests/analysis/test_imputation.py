"""The values that fill a frame's gaps."""

import numpy as np

from tests.analysis.study.made import ratings
from tests.support import quietly


def test_a_rating_is_filled_with_one_of_its_answers():
    frame = 10.0 * ratings(0, "q", 3, 60)
    frame.iloc[:10, 0] = np.nan
    with quietly():
        filled = frame.pcamix.impute(ordinal={"q1": [10, 20, 30, 40, 50]})
    assert filled["q1"].isin([10, 20, 30, 40, 50]).all()
