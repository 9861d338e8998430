"""Orders that the user gives, and those that polychoric correlations add."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy import PCAmixWarning
from tests.support import assert_close, items, quietly


def row(answers, **options):
    frame = items(60, 2).assign(x=np.resize(np.array(answers, dtype=object), 60))
    with quietly():
        return frame.pcamix.codebook(**options).loc["x"]


@pytest.mark.parametrize(
    ("answers", "said", "missing", "is_marked"),
    [
        (["a", "b"], "", "", False),
        (["a", "b", "Don't know"], "", "Don't know", False),
        (["a", "b", "c", "Don't know"], "", "Don't know | c", True),
        (["a", "b", "c"], "C", "c", False),
        (["a", "b", "c", "d"], "c", "c | d", True),
    ],
)
def test_a_real_answer_outside_the_given_levels_is_marked(answers, said, missing, is_marked):
    found = row(answers, codebook={"x": {"kind": "ordinal", "levels": "a | b", "missing": said}})
    assert sorted(found["missing"].casefold().split(" | ")) == sorted(
        missing.casefold().split(" | ")
    )
    assert found["check"] == is_marked


def test_levels_that_no_real_answer_is_among_are_refused():
    with pytest.raises(ValueError, match="No value of 'x' is in the order"):
        row(["c", "Don't know"], ordinal={"x": ["a", "b"]})


def test_one_word_among_numbers_leaves_their_order_unknown():
    with pytest.raises(ValueError, match="The order of 'x' is not certain"):
        row([1, 2, "lots"], ordinal="x")


def test_a_declared_kind_wins_over_ordinal_true():
    assert row(["Never", "Often", "Always"], ordinal=True, categorical="x")["kind"] == "categorical"


def test_given_levels_keep_the_values_that_their_codes_have():
    answers = ["0 - never", "2 - often", "4 - always"]
    assert row(answers, ordinal={"x": answers})["values"] == "0 | 2 | 4"


@pytest.mark.parametrize(
    ("answers", "levels"),
    [
        (["Yes", "No", "Refused"], "No | Yes"),
        (["cat", "dog", "Refused"], "cat | dog"),
        (["Unknown", "dog"], "Unknown | dog"),
        (["cat", "Cat"], ""),
        (["cat", "dog", "fish"], ""),
    ],
)
def test_polychoric_correlations_rank_two_answers(answers, levels):
    assert row(answers, correlation="polychoric")["levels"] == levels


def test_only_a_guessed_order_has_room_for_a_new_answer():
    frame = items(60, 2).assign(x=["Never", "Often", "Always"] * 20)
    new = frame.iloc[[0, 0, 0]].assign(x=["Never", "Sometimes", "Often"])
    scores = frame.pcamix.fit(ordinal="x").transform(new).to_numpy()
    assert_close(scores[1], scores[::2].mean(axis=0))
    with pytest.warns(PCAmixWarning) as caught:
        frame.pcamix.fit(ordinal={"x": ["Never", "Often", "Always"]}).transform(new)
    assert str(caught[0].message).startswith("Answers off the scale, in 'x' ('Sometimes')")


def test_a_codebooks_text_stands_for_a_columns_numbers():
    frame = items(60, 2).assign(x=[1, 2, 4] * 20)
    result = frame.pcamix.fit(codebook={"x": {"levels": "4 | 3 | 2 | 1"}})
    assert result._fit.model.terms.variables[2].levels == (4, 3, 2, 1)


def test_levels_given_as_a_file_has_them_keep_its_codes_as_values():
    frame = items(60, 2).assign(x=pd.Categorical(["Never", "Often", "Always"] * 20))
    frame.attrs["coded"] = {"x": [["Never", "Often", "Always"], [], [0, 1, 2], False]}
    book = frame.pcamix.codebook(ordinal={"x": ["Never", "Often", "Always"]})
    assert book.loc["x", "values"] == "0 | 1 | 2"
