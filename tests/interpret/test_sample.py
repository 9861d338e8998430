"""The first table of a report, and its account of missing values."""

import numpy as np
import pytest

from pcamixpy._interpret import sample
from pcamixpy._interpret.sample import Characteristics, MissingValues
from tests.support import items


@pytest.fixture
def survey():
    return items(60, 2).assign(
        pet=["cat", "dog", "dog"] * 20,
        often=["Never", "Often", "Always", "Often"] * 15,
        age=np.linspace(20, 60, 60),
        town=list("abcde") * 12,
        seldom=[1.5, 2.5, None, None, None] * 12,
    )


@pytest.mark.parametrize(("most_lines", "names"), [(50, "age pet often town"), (4, "pet often")])
def test_it_has_each_column_that_half_answered_once_while_there_is_room(
    survey, monkeypatch, most_lines, names
):
    monkeypatch.setattr(sample, "_MOST_LINES", most_lines)
    fit = survey.pcamix.fit(supplementary=survey.columns[2:], ordinal="often")._fit
    found = Characteristics.of(fit, {}, with_active=False)
    assert [column.name for column in found.measured + found.counted] == names.split()
    assert found.n_omitted == 5 - len(names.split())


@pytest.mark.parametrize(
    ("holed", "options", "kinds"),
    [
        ("age", {}, {"in_numbers"}),
        ("town", {}, {"in_categories"}),
        ("often", {}, {"in_ordered"}),
        ("often", {"correlation": "polychoric"}, {"in_ordered", "in_latent"}),
    ],
)
def test_missing_values_are_told_by_kind_of_variable(survey, holed, options, kinds):
    frame = survey.drop(columns="seldom")
    frame.loc[:2, holed] = None
    found = MissingValues.of(frame.pcamix.fit(ordinal="often", **options)._fit)
    assert found.share == pytest.approx(3 / frame.size)
    assert {field for field, value in vars(found).items() if value is True} == kinds
    assert found.as_level == []
