"""The made-up questionnaire has the structure that its docstring gives."""

import pcamixpy
from pcamixpy.datasets import make_questionnaire
from tests.support import (
    quietly,
)


def test_each_item_follows_its_trait_and_the_regions_differ():
    frame = pcamixpy.datasets.make_questionnaire(3000, random_state=0)
    with quietly():
        result = frame.pcamix.sparse(3, disjoint=True, ordinal=True, supplementary="region")
    assert result.selected.sum().tolist() == [5, 4, 3]
    assert result.scales().reliability["alpha"].between(0.65, 0.9).all()
    assert result.compare("region").tests["p_value"].min() < 1e-6


def test_the_questionnaires_regions_differ_as_they_were_made_to():
    frame = make_questionnaire(900, random_state=0)
    agrees = frame["trust police"].isin(["Agree", "Strongly agree"])
    assert list(agrees.groupby(frame["region"]).mean().sort_values().index) == [
        "city",
        "suburb",
        "village",
    ]
