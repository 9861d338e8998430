"""The made-up questionnaire has the structure that its docstring gives."""

import pcamixpy
from tests.support import quietly


def test_each_item_follows_its_trait_and_the_regions_differ():
    frame = pcamixpy.datasets.make_questionnaire(3000, random_state=0)
    with quietly():
        result = frame.pcamix.sparse(3, disjoint=True, ordinal=True, supplementary="region")
    assert result.selected.sum().tolist() == [5, 4, 3]
    assert result.scales().reliability["alpha"].between(0.65, 0.9).all()
    assert result.compare("region").tests["p_value"].min() < 1e-6
