"""The share of the table that the scores reproduce, against a regression on the rows."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import pcamixpy
import pcamixpy.dask
from tests.support import chunked, quietly, with_holes


def by_regression(frame, scores, weights):
    """Encode a complete table by hand, and regress every column on the scores."""
    shares = weights / weights.sum()
    columns = []
    for _, column in frame.items():
        is_number = pd.api.types.is_numeric_dtype(column)
        values = (column.to_frame() if is_number else pd.get_dummies(column)).to_numpy(float)
        means = shares @ values
        centred = values - means
        columns.append(centred / np.sqrt(shares @ centred**2 if is_number else means))
    roots = np.sqrt(shares)[:, None]
    table, predictors = roots * np.hstack(columns), roots * scores.to_numpy()
    fitted = predictors @ np.linalg.lstsq(predictors, table, rcond=None)[0]
    return (fitted**2).sum() / (table**2).sum()


@pytest.mark.parametrize(
    "options",
    [{"sparsity": 0.35}, {"disjoint": True}, {"n_variables": 1}],
    ids=["soft", "correlated", "single variables"],
)
def test_it_is_what_a_weighted_regression_on_the_scores_explains(heart, options):
    weights = np.random.default_rng(0).uniform(0.2, 5, len(heart))
    weighted = heart.assign(w=weights)
    with quietly():
        result = weighted.pcamix.sparse(3, weights="w", **options)
        in_chunks = chunked(weighted).sparse(3, weights="w", **options)
        on_dask = dd.from_pandas(weighted, npartitions=2).pcamix.sparse(3, weights="w", **options)
    result.save("fit.json")
    expected = by_regression(heart, result.scores, weights)
    for same in (result, result.flip(1), in_chunks, on_dask, pcamixpy.load("fit.json")):
        assert same.reproduced == pytest.approx(expected)
    assert expected > result.explained_variance["proportion"].sum()


@pytest.mark.parametrize(
    "fit",
    [
        lambda df: df.pcamix.fit(3, variable_weights={"age": 4}),
        lambda df: with_holes(df).pcamix.fit(3),
        lambda df: with_holes(df).pcamix.fit(3, missing="pairwise"),
        lambda df: df.pcamix.fit(3, correlation="polychoric"),
        lambda df: df.pcamix.fit(4).rotate(3, method="promax"),
        lambda df: df.pcamix.mfa({"a": df.columns[:5], "b": df.columns[5:]}),
    ],
    ids=["variable weights", "filled", "pairwise", "polychoric", "oblique", "blocks"],
)
def test_it_is_the_sum_of_the_proportions_unless_the_fit_is_sparse(heart, fit):
    with quietly():
        result = fit(heart)
    assert result.reproduced == pytest.approx(result.explained_variance["proportion"].sum())


def test_a_vanished_component_reproduces_nothing(heart):
    with quietly():
        result = heart.pcamix.sparse(3, sparsity=[0.2, 1, 0.3])
        assert result.reproduced == pytest.approx(by_regression(heart, result.scores, np.ones(270)))
        assert heart.pcamix.sparse(sparsity=1).reproduced == 0
