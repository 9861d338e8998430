"""What each kind of variable says of itself, whether it is held alone or in a block."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from tests.support import assert_close, items, quietly


def variables(frame, **options):
    with quietly():
        return frame.pcamix.fit(1, **options)._fit.model.terms


@pytest.mark.parametrize("rule", ["fill", "pairwise"])
def test_numbers_know_their_scale_their_farthest_value_and_their_share_of_ones(rule):
    frame = pd.DataFrame(
        {
            "up": [3.0, 4, 4, 5, 12, None] * 10,
            "down": [-9.5, 4, 4, 5, 6, 5] * 10,
            "flag": [0, 0, 1, 0, 1, 0] * 10,
            "rating": [2, 4, 4, 10, 6, 4] * 10,
        }
    )
    terms = variables(frame, missing=rule)
    measured = frame.fillna(frame.mean()) if rule == "fill" else frame
    deviations = measured.std(ddof=0)
    expected = {
        "scale": deviations,
        "answered": measured.notna().mean(),
        "farthest": (frame - frame.mean()).abs().max() / deviations,
        "share_of_ones": [0, 0, 1 / 3, 0],
    }
    for field, values in expected.items():
        assert_close(terms.variables.each(field), values)
        assert_close([getattr(variable, field) for variable in terms.variables], values)
    assert_close([variable.endorsed for variable in terms.variables][1:], [0, 1 / 3, 3 / 8])
    assert [variable.is_item for variable in terms.variables][1:] == [False, True, True]
    assert terms.variables[3].step == 2


@pytest.mark.parametrize(
    ("answers", "upper", "denial"),
    [
        (["Yes", "No"], "Yes", "No"),
        (["Oui", "Non", None], "Oui", None),
        (["ticked", None], "ticked", "(missing)"),
        (["cat", "dog"], "dog", None),
        (["cat", "dog", None], "dog", None),
        (["cat", "dog", "fish"], None, None),
    ],
)
def test_two_answers_have_a_direction_and_a_no_mirrors_its_yes(answers, upper, denial):
    frame = items(60, 2).assign(x=answers * (60 // len(answers)))
    terms = variables(frame, missing="level")
    variable = terms.variables[2]
    assert (None if variable.direction is None else variable.levels[variable.direction]) == upper
    assert terms.labels[terms.is_denial].tolist() == ([f"x={denial}"] if denial else [])
    assert terms.has_ticks == (upper == "ticked")


def test_terms_have_their_variances_and_dimensions():
    terms = variables(
        items(60, 1).assign(x=list("aaabbc") * 10, flag=[0, 1, 1] * 20), categorical="flag"
    )
    assert_close(terms.variance, [1, 1 / 4, 2 / 9, 5 / 36, 2 / 9, 2 / 9])
    assert terms.n_dimensions == 4
    assert_close(terms.variables.each("share_of_ones"), [0, 0, 2 / 3])


def test_a_level_is_labelled_apart_from_a_column_of_that_name():
    frame = items(60, 1).assign(x=list("ab") * 30).rename(columns={"q0": "x=a"})
    assert variables(frame).labels.is_unique


def test_a_number_in_text_is_placed_as_the_number_itself():
    variable = replace(variables(items(60, 2)).variables[0], origin=10.0, offset=1.0, scale=2.0)
    assert_close(variable.place(["15", 7])[1], [2, -2])


def test_a_filled_items_ranks_share_only_the_rows_that_answered():
    frame = items(60, 2).assign(x=[1, 1, 2, 3, 3, None] * 10)
    variable = variables(frame, correlation="polychoric").variables[2]
    assert_close(variable.shares, np.array([2, 1, 2]) / 6)
    outer = norm.pdf(norm.ppf(0.4)) / 0.4
    assert_close(variable.scores, [-outer, 0, outer])
    assert variable.step == pytest.approx(outer)


def test_the_rows_that_answered_are_all_less_the_blank_ones():
    with quietly():
        schema = items(30, 2).reindex(range(33)).pcamix.fit()._fit.model.schema
    assert (schema.counts.n_rows, schema.answering.n_rows, schema.answering.weight) == (33, 30, 30)


def test_a_yes_is_the_upper_answer_and_its_no_is_marked_wherever_they_stand():
    answers = pd.Categorical(["Yes", "No", None] * 20, ["Yes", "No"])
    frame = items(60, 2).assign(x=answers, tick=["x", None] * 30)
    assert variables(frame, missing="level").variables[2].direction == 0
    assert variables(frame, missing="level").has_ticks
    terms = variables(frame.drop(columns="tick"))
    assert terms.labels[terms.is_denial].tolist() == ["x=No"]


def test_numbers_in_text_are_neither_dates_nor_lost_in_new_rows():
    frame = items(60, 2).assign(day=pd.date_range("2020", periods=60))
    result = frame.pcamix.fit(numeric="day")
    with pytest.raises(ValueError, match="'day' holds numbers, but held dates"):
        result.transform(frame[:2].assign(day=[1.0, np.nan]))


def test_a_one_valued_column_under_missing_level_is_a_tick():
    assert variables(items(60, 2).assign(x=[1, None] * 30), missing="level").labels.tolist()[
        2:
    ] == ["x=1", "x=(missing)"]
