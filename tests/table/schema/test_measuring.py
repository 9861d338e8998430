"""Which missing cells a fit counts as filled, and what it says of new rows."""

import warnings

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import items, quietly

SCALE = ["Never", "Often", "Always"]


@pytest.fixture
def survey():
    return items(60, 2).assign(
        q1=lambda frame: frame["q1"].mask(frame.index < 2),
        pet=["cat", "dog", "dog", None, "Refused", "cat"] * 10,
        often=[*SCALE, "Don't know"] * 15,
        age=[*np.linspace(20, 60, 50), *[None] * 10],
    )


@pytest.mark.parametrize(
    ("options", "filled"),
    [
        ({}, {"q1": 2, "pet": 10, "often": 15}),
        ({"passive": "Refused"}, {"q1": 2, "pet": 10, "often": 15}),
        ({"passive": "Refused", "missing": "pairwise"}, {"q1": 2, "pet": 20, "often": 15}),
        ({"missing": "level"}, {"q1": 2, "often": 15}),
    ],
)
def test_filled_cells_are_the_active_missing_values_that_nobody_asked_for(survey, options, filled):
    with quietly():
        result = survey.pcamix.fit(ordinal="often", supplementary="age", **options)
    assert dict(result._fit.model.schema.filled) == filled


def test_a_few_filled_cells_get_no_warning_unless_another_column_has_many(survey):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        survey[["q0", "q1"]].pcamix.fit()
    with pytest.warns(PCAmixWarning, match="Filled 12 missing cells"):
        survey[["q0", "q1", "age"]].pcamix.fit()


@pytest.mark.parametrize(("rule", "n_filled"), [("fill", 12), ("level", 2)])
def test_new_rows_count_their_filled_cells_in_the_same_way(survey, rule, n_filled):
    frame = survey[["q0", "q1", "pet"]]
    with quietly():
        result = frame.pcamix.fit(missing=rule)
    with pytest.warns(PCAmixWarning, match=f"Filled {n_filled} missing cells"):
        result.transform(frame if rule == "fill" else frame[:10])


@pytest.mark.parametrize("code", [-99, 999])
def test_a_code_in_new_rows_is_named_unless_the_fit_had_such_values(code):
    frame = pd.DataFrame({"age": np.linspace(20, 60, 60), "pay": np.linspace(-2000, 2000, 60) ** 3})
    result = frame.pcamix.fit()
    with pytest.warns(PCAmixWarning, match=f"'age' .*{code}") as caught:
        result.transform(frame[:2].assign(age=[30, code], pay=[1, code]))
    assert "pay" not in str(caught[0].message)


def test_a_supplementary_rating_shows_its_levels_in_their_order(survey):
    frame = survey[["q0", "age", "often"]].dropna()
    with quietly():
        others = frame.pcamix.fit(ordinal="often", supplementary="often").supplementary
    assert others.correlations.index.tolist() == ["often"]
    assert others.level_coordinates.index.tolist()[:3] == [f"often={level}" for level in SCALE]
