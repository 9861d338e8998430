"""Scoring new rows, however they are laid out."""

import numpy as np
import pytest

from pcamixpy import PCAmixWarning
from tests.support import assert_close, quietly


@pytest.fixture
def result(patients):
    frame = patients.assign(w=1 + np.arange(270) % 2)
    return frame.pcamix.sparse(3, sparsity=0.2, supplementary="heart_disease", weights="w")


@pytest.mark.parametrize(
    "change",
    [
        lambda df: df,
        lambda df: df.iloc[:, ::-1],
        lambda df: df.assign(notes=[["any"]] * len(df)),
        lambda df: df.astype(float),
        lambda df: df.astype({"thal": int}).astype({"thal": "Int64"}),
        lambda df: df.assign(thal=df["thal"].cat.set_categories([7, 99, 3, 6])),
        lambda df: df.astype({"age": str}),
        lambda df: df.astype(object),
        lambda df: df.iloc[5].to_frame().T,
        lambda df: df.iloc[[5]].T.T,
        lambda df: df.iloc[:0],
    ],
)
def test_the_same_rows_get_the_same_scores(result, heart, change):
    frame = change(heart)
    assert_close(result.transform(frame), result.scores.loc[frame.index])


def test_a_series_is_one_row(result, heart):
    assert_close(result.transform(heart.iloc[5]), result.scores.iloc[[5]])


def test_absent_and_repeated_columns_are_named(result, heart):
    with pytest.raises(ValueError, match="lacks 'age', 'thal'"):
        result.transform(heart.drop(columns=["age", "thal"]))
    with pytest.raises(ValueError, match="Duplicate column names: 'age'"):
        result.transform(heart[["age", *heart.columns]])


def test_unseen_levels(result, heart):
    new = heart[:2].assign(thal=[3, 99])
    with quietly():
        expected = result.transform(new.assign(thal=[3, None]))
    with pytest.warns(PCAmixWarning, match=r"'thal' \(99\), were treated as missing"):
        assert_close(result.transform(new), expected)
    assert_close(result.transform(new, unknown="ignore"), expected)
    with pytest.raises(ValueError, match=r"'thal' \(99\). Recode"):
        result.transform(new, unknown="raise")


def test_bad_values(result, heart):
    with pytest.raises(ValueError, match="'age' must hold numbers, but has 'old'"):
        result.transform(heart.assign(age="old"))
    with pytest.raises(ValueError, match="'age' holds infinity"):
        result.transform(heart.assign(age=np.inf))


@pytest.mark.parametrize("missing", ["fill", "drop", "pairwise"])
def test_new_rows_need_only_the_selected_columns_unless_the_others_predict(heart, missing):
    result = heart.pcamix.sparse(2, n_variables=3, missing=missing)
    selected = heart.loc[:, result.selected.any(axis=1)]
    if missing == "pairwise":
        with pytest.raises(ValueError, match="lacks"):
            result.transform(selected)
        return
    assert_close(result.transform(selected.iloc[:, ::-1]), result.scores)
    with pytest.raises(ValueError, match=f"lacks '{selected.columns[0]}', which"):
        result.transform(selected.iloc[:, 1:])
