"""Each finding on a component, with the share that docs/rules.md gives as its value."""

import numpy as np
import pandas as pd
import pytest

from tests.designs import easy_and_hard
from tests.support import items, quietly


def findings(frame, n_components=2, **options):
    """Give the findings by check, and the squared loadings of the first finding."""
    with quietly():
        result = frame.pcamix.fit(n_components, **options)
    found = result.diagnostics().dropna(subset="component").set_index("check")
    squares = result.weighted_loadings[found["component"].iloc[0]] ** 2 if len(found) else None
    return found, squares, result


def noise(n_columns=4, n_rows=400):
    return items(n_rows, n_columns, strength=0)


def test_a_rare_group_is_the_levels_that_mark_the_same_few_rows():
    marks = np.where(np.arange(400) < 12, "rare", "usual")
    frame = noise().assign(a=marks, b=np.roll(marks, 1), other=np.roll(marks, 200))
    found, squares, _ = findings(frame, 1)
    assert found.loc["rare group", "cause"] == "'a=rare' (3.00% of rows), 'b=rare' (3.00% of rows)"
    assert found.loc["rare group", "value"] == pytest.approx(squares[["a=rare", "b=rare"]].sum())


def test_two_columns_of_many_levels_add_up_unless_all_have_many():
    towns = pd.DataFrame(
        {"a": np.arange(400) % 16, "b": np.arange(400) % 16 // 2 + np.arange(400) // 200 * 8}
    )
    found, squares, _ = findings(noise().join(towns), 1, categorical=["a", "b"])
    assert found.loc["many levels", "value"] == pytest.approx(squares.filter(like="=").sum())
    assert findings(towns, 1, categorical=["a", "b"])[0].empty


def test_duplicates_are_judged_by_the_rv_of_their_levels():
    pets = np.resize(["cat", "dog", "fish"], 400)
    frame = noise().assign(pet=pets, copy=np.where(np.arange(400) < 3, "cat", pets))
    found, squares, _ = findings(frame, 1)
    table = pd.crosstab(frame["pet"], frame["copy"]).to_numpy()
    cramer = ((table**2 / np.outer(table.sum(axis=1), table.sum(axis=0))).sum() - 1) / 2
    assert found.loc["duplicates", "cause"] == f"'pet', 'copy' (r² = {cramer:.2f})"
    assert found.loc["duplicates", "value"] == pytest.approx(squares.filter(like="=").sum())


def test_few_rows_are_the_fewest_that_hold_half_of_the_scores_variance():
    frame = noise()
    frame.iloc[:4] += np.array([[30], [28], [26], [24]])
    found, _, result = findings(frame, 1)
    shares = result.row_contributions["dim1"]
    assert found.loc["few rows", "value"] == pytest.approx(shares[:2].sum())
    assert found.loc["few rows", "cause"].endswith("(index 0, 1)")


@pytest.mark.parametrize(("rule", "check"), [("fill", "gaps"), ("level", "gap levels")])
def test_questions_that_the_same_rows_skipped_are_named_and_no_others(rule, check):
    rng = np.random.default_rng(0)
    skipped = pd.DataFrame(rng.choice(["x", "y"], (400, 4)), columns=list("abcd"))
    skipped.iloc[:240, :3] = None
    skipped.iloc[-3:, 3] = None
    found, squares, _ = findings(noise().join(skipped), 1, missing=rule)
    assert found.loc[check, "cause"] == "the missing values of 'a', 'b', 'c'"
    assert found.loc[check, "value"] == pytest.approx(
        squares.filter(regex="^[abc]=").sum(), abs=0.02
    )


def test_dont_know_is_found_only_where_it_makes_most_of_a_component():
    rng = np.random.default_rng(0)
    answers = pd.DataFrame(rng.choice(["x", "y"], (400, 3)), columns=list("abc"))
    answers.iloc[:60] = "Don't know"
    answers.iloc[:20, 0] = answers.iloc[20:40, 1] = "x"
    found, squares, _ = findings(noise().join(answers), 1)
    assert found.loc["no answer", "value"] == pytest.approx(squares.filter(like="Don't").sum())


def test_a_sparse_component_of_one_variable_is_listed(heart):
    found = heart.pcamix.sparse(3, sparsity=0.35).diagnostics()
    assert found[["check", "component"]].to_numpy().tolist() == [["single variable", "dim3"]]


def test_one_rare_level_that_follows_a_component_is_no_group():
    frame = noise(2).assign(a=np.where(np.arange(400) < 12, "rare", "usual"))
    frame["near"] = (frame["a"] == "rare") + frame["q0"] / 5
    assert "rare group" not in findings(frame, 1, variable_weights={"a": 2})[0].index


def test_scores_that_follow_a_question_being_skipped_are_found_though_little_lies_along_it():
    is_asked = np.arange(400) < 200
    frame = noise(6) / 4 + is_asked[:, None]
    frame["pet"] = np.where(is_asked, np.resize(["cat", "dog"], 400), None)
    found, _, _ = findings(frame, 1)
    assert found.loc["gaps", "value"] < 0.25
    assert found.loc["gaps", "cause"] == "the missing values of 'pet'"


def test_polychoric_correlations_leave_no_difficulty_to_find():
    assert "difficulty" not in findings(easy_and_hard(), correlation="polychoric")[0].index
    assert "difficulty" in findings(easy_and_hard())[0].index
