"""Rotations of patterns whose simple structure is known."""

import numpy as np
import pytest

from pcamixpy._core.solvers.groups import Groups
from pcamixpy._core.solvers.rotation import turn
from tests.support import assert_close


@pytest.mark.parametrize("method", ["varimax", "oblimin"])
@pytest.mark.parametrize("unit", [1e-4, 1e4])
def test_a_simple_structure_is_found_in_any_unit(method, unit):
    simple = np.array([[0.9, 0], [0.7, 0], [0.5, 0], [0, 0.8], [0, 0.6]])
    pattern = simple @ np.array([[0.8, 0.6], [-0.6, 0.8]])
    U, settled = turn(unit * pattern, Groups(np.arange(5)), method, False)
    assert settled
    assert_close(np.sort(np.abs(pattern @ U)), np.sort(simple), 1e-5)
