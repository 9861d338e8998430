"""Small fits that the tests of plots share."""

import numpy as np
import pytest

from tests.support import mixed_frame, quietly


@pytest.fixture(scope="session")
def table():
    frame = mixed_frame(3, 60, 4, 2)
    return frame.assign(group=np.resize(["a", "a", "b"], 60), side=np.linspace(0, 1, 60))


@pytest.fixture(scope="session")
def small(table):
    with quietly():
        return table.pcamix.fit(3, supplementary=["group", "side"])
