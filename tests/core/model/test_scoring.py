"""What `transform` and `inverse_transform` refuse, and rows with no answer."""

import numpy as np
import pytest

from tests.support import (
    items,
)


def test_arrays_of_another_shape_and_scores_with_one_nan_are_refused():
    result = items(50, 3).pcamix.fit()
    for array in (np.ones((2, 4)), np.ones(3)):
        with pytest.raises(ValueError, match="an array with the 3 columns"):
            result.transform(array)
    with pytest.raises(ValueError, match="hold NaN"):
        result.inverse_transform([[1, np.nan]])
