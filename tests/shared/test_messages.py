"""Where a warning points."""

import pytest

from pcamixpy import PCAmixWarning
from tests.support import items


def test_a_warning_points_at_the_users_line():
    with pytest.warns(PCAmixWarning) as caught:
        items(30, 3).assign(same=1).pcamix.fit()
    assert caught[0].filename == __file__
