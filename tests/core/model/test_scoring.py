"""What `transform` and `inverse_transform` refuse, and rows with no answer."""

import numpy as np
import pytest

from tests.support import items, quietly


def test_arrays_of_another_shape_and_scores_with_one_nan_are_refused():
    result = items(50, 3).pcamix.fit()
    for array in (np.ones((2, 4)), np.ones(3)):
        with pytest.raises(ValueError, match="an array with the 3 columns"):
            result.transform(array)
    with pytest.raises(ValueError, match="hold NaN"):
        result.inverse_transform([[1, np.nan]])


def test_new_rows_need_an_answer_and_to_be_two():
    frame = items(50, 3)
    result = frame.pcamix.fit()
    with pytest.raises(ValueError, match="has 1 row"):
        result.cluster(2, df=frame[:1])
    with pytest.raises(ValueError, match="No row has an answer"), quietly():
        result.cluster(2, df=frame[:5] * np.nan)
