"""The correction of a variance's bootstrap interval."""

import numpy as np
import pytest

from pcamixpy._inference.resampling import unbiased
from tests.support import assert_close


@pytest.mark.parametrize(
    ("bias", "expected"), [(1.0, [6.5, 11.5]), (0.29, [9, 13]), (-1.0, [10, 15.5])]
)
def test_a_clear_bias_moves_the_bounds_back_twice_and_widens_them_by_half_of_it(bias, expected):
    draws = 10 + bias + np.resize([-1.0, 1], (100, 1))
    assert_close(unbiased(np.array([[9.0], [13]]), draws, np.array([10.0]))[:, 0], expected)
