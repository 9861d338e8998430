"""The search for a small number of variables."""

import pytest

from pcamixpy._core.solvers.counts import few_enough


@pytest.mark.parametrize(("wanted", "count"), [(0.0, 3), (0.035, 4), (0.415, 42), (2.0, 100)])
def test_a_rising_share_gives_the_first_count_that_reaches_it(wanted, count):
    assert few_enough(lambda n_variables: n_variables / 100, wanted, 3, 100) == count
