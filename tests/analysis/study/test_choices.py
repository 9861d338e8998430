"""The reasons that a study gives."""

import numpy as np
import pytest

from pcamixpy._analysis.study.choices import codebook_choices, count_choice
from pcamixpy._analysis.study.draft import SILENT, Override
from pcamixpy._analysis.study.source import Source
from tests.support import items


@pytest.mark.parametrize(
    ("count", "above_chance", "ending"),
    [
        (3, 3, "3 above chance."),
        (1, 0, "only shown."),
        (30, 40, "could not be read."),
        (3, 4, "under three items."),
    ],
)
def test_why_there_are_so_many_components(count, above_chance, ending):
    assert count_choice(count, above_chance, False).reason.endswith(ending)


def test_only_the_codebooks_own_guesses_are_listed_as_decisions():
    frame = items(40, 2).assign(
        empty=np.nan, asked=1.5, often=["Never", "Often", "Always", "Refused"] * 10
    )
    rows = {"asked": Override(role="left out")}
    schema, _ = Source(frame).look({"ordinal": True, "codebook": rows})
    decisions = codebook_choices(schema.codebook, lambda name: rows.get(name, SILENT))
    assert [decision.decision for decision in decisions] == [
        "Left out: 'empty'.",
        "Counted as missing: 'often' ('Refused').",
    ]
