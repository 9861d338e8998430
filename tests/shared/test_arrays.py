"""Arithmetic that every layer uses."""

import numpy as np

from pcamixpy._shared.arrays import along


def test_a_line_goes_on_straight_past_either_end():
    found = along(np.array([-2, 1, 4, 10]), np.array([0, 2, 6]), np.array([0.0, 6, 8]))
    assert found.tolist() == [-6, 3, 7, 10]
