"""How the options of a sparse fit become its plan, and what the table must have room for."""

import numpy as np
import pytest

from pcamixpy._analysis.arguments import check_plan
from tests.support import items


@pytest.mark.parametrize(
    ("options", "seeks_fewest"),
    [
        ({}, True),
        ({"disjoint": True}, False),
        ({"disjoint": True, "retain": 0.5}, True),
        ({"n_variables": 2}, False),
    ],
)
def test_a_thorough_search_seeks_the_fewest_variables_only_for_a_share(options, seeks_fewest):
    assert check_plan(2, {"thorough": True} | options).fewest == seeks_fewest


@pytest.mark.parametrize(("counts", "disjoint", "asked"), [([2, 7], False, 7), ([3, 4], True, 7)])
def test_counts_beyond_the_variables_are_refused(counts, disjoint, asked):
    with pytest.raises(ValueError, match=f"asks for {asked} of 6"):
        items(30).pcamix.sparse(n_variables=counts, disjoint=disjoint)


@pytest.mark.parametrize(("share", "count"), [(0.5, 1), (0.76, 2)])
def test_a_share_takes_the_fewest_components_that_reach_it(share, count):
    result = items(60).pcamix.fit(share)
    reached = np.r_[0, result.eigenvalues.cumsum() / 6]
    assert len(result.explained_variance) == count
    assert reached[count - 1] < share <= reached[count]
