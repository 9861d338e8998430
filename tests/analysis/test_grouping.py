"""Which terms enter a sparse component together."""

import pytest

from pcamixpy._analysis.grouping import group_of_terms
from tests.support import items


@pytest.mark.parametrize(
    ("groups", "numbers"), [({}, [0, 1, 2, 3, 3]), ({"ends": ["q0", "x"]}, [0, 1, 2, 0, 0])]
)
def test_a_variable_in_no_group_is_its_own(groups, numbers):
    schema = items(20, 3).assign(x=list("ab") * 10).pcamix.fit()._fit.model.schema
    assert group_of_terms(groups, schema).tolist() == numbers
