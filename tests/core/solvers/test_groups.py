"""Sums over groups of terms."""

import numpy as np
import pytest

from pcamixpy._core.solvers.groups import Groups
from tests.support import assert_close


@pytest.mark.parametrize("index", [[0, 0, 1, 2], [1, 0, 1, 2], [3, 2, 1, 0]])
def test_groups_need_not_be_adjacent(index):
    values = np.array([1.0, 2, 4, 8])
    assert_close(Groups(np.array(index)).sum(values), np.bincount(index, values))
