"""The sign convention."""

import numpy as np

from pcamixpy._core.solvers.geometry import oriented
from tests.support import assert_close


def test_the_largest_loading_is_positive_and_rounding_breaks_no_tie():
    loadings = np.array([[0.1, -0.7, 0.0], [-0.9, 0.7 + 1e-9, 0.3], [0.0, 0.0, 0.2]])
    found = oriented(loadings)
    assert_close(found, loadings * [-1, -1, 1])
    assert not np.signbit(found[2]).any()
