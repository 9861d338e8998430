"""A supplementary variable is judged on the rows that have it."""

import io

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pcamixpy
import pcamixpy.dask
from tests.support import assert_close, assert_same_analysis, chunked, items, quietly

OTHERS = {"supplementary": ["income", "coin"]}


@pytest.fixture
def frame():
    frame, rng = items(), np.random.default_rng(1)
    asked = frame.sum(axis=1) > 0
    coin = pd.Series(rng.choice(["heads", "tails"], 600)).where(asked)
    return frame.assign(income=frame.pop("q0").where(frame["q1"] < 0), coin=coin)


@pytest.mark.parametrize(
    "fit",
    [
        lambda df: df.pcamix.fit(**OTHERS),
        lambda df: df.pcamix.fit(3, **OTHERS).rotate(2),
        lambda df: df.pcamix.sparse(sparsity=0.1, **OTHERS),
    ],
)
def test_figures_and_tests_are_those_of_the_answered_rows(frame, fit):
    result = fit(frame)
    scores, found = result.scores, result.describe(1, alpha=1)
    paid, tossed = frame["income"].notna(), scores["dim1"].groupby(frame["coin"])
    assert_close(result.supplementary.correlations.iloc[0], scores.corrwith(frame["income"]))
    assert_close(result.supplementary.level_coordinates["dim1"], tossed.mean())
    expected = [
        stats.pearsonr(frame["income"][paid], scores["dim1"][paid]).pvalue,
        stats.f_oneway(*(values for _, values in tossed)).pvalue,
    ]
    tests = found.variables.loc[["income", "coin"]]
    np.testing.assert_allclose(tests["p_value"], expected, rtol=1e-6)
    assert tests["n"].tolist() == frame[["income", "coin"]].count().tolist()
    assert found.levels.loc["coin=heads", "p_value"] == pytest.approx(expected[1], abs=0.01)
    assert found.variables.loc["q1", "n"] == 600


def test_weights_count_as_repeated_rows(frame):
    counts = np.arange(600) % 3
    repeated = frame.loc[frame.index.repeat(counts)].pcamix.fit(**OTHERS)
    assert_same_analysis(frame.pcamix.fit(weights=counts, **OTHERS), repeated)


@pytest.mark.parametrize("period", [1, 3], ids=["equal weights", "unequal weights"])
def test_chunks_dask_and_saved_files_agree(frame, period):
    frame, options = frame.assign(w=2 + np.arange(600) % period), {"weights": "w", **OTHERS}
    whole = frame.pcamix.fit(**options)
    whole.save("result.json")
    text = frame.assign(income=frame["income"].astype(object).fillna("?")).to_csv(index=False)
    with pytest.warns(pcamixpy.PCAmixWarning, match="Text read as numbers"):
        marked = pcamixpy.from_chunks(pd.read_csv(io.StringIO(text), chunksize=15)).fit(**options)
    for other in (
        chunked(frame.sort_values("income"), 70).fit(**options),
        dd.from_pandas(frame, npartitions=5).pcamix.fit(**options),
        pcamixpy.load("result.json"),
        marked,
    ):
        assert_same_analysis(other, whole)
        # Unequal weights take a sandwich error, which sums only approach: see test_description.
        for column in ("n", "p_value") if period == 1 else ("n",):
            assert_close(*(one.describe(2, alpha=1).variables[[column]] for one in (other, whole)))


def test_a_spent_iterator_says_that_it_approximates(frame):
    chunks = pcamixpy.from_chunks(iter([frame]))
    with pytest.warns(pcamixpy.PCAmixWarning, match="Filled"):
        chunks.fit()
    with pytest.warns(pcamixpy.PCAmixWarning, match="'income', 'coin' are approximate"):
        later = chunks.fit(**OTHERS).supplementary
    assert_close(
        later.level_coordinates, frame.pcamix.fit(**OTHERS).supplementary.level_coordinates
    )


@pytest.mark.parametrize("rule", ["fill", "pairwise"])
def test_chunks_test_a_weighted_supplementary_variable_nearly_as_the_rows_do(rule):
    frame = items(2000, 4, strength=0.2).assign(w=1.0 + np.arange(2000) % 4)
    frame["side"] = np.where(items(2000, 1, seed=1)["q0"] + frame["q0"] / 10 > 0, "a", "b")
    frame.iloc[:500, 1] = frame.iloc[1200:, -1] = np.nan
    options = {
        "weights": "w",
        "supplementary": "side",
        "missing": rule,
        "variable_weights": {"q0": 4},
    }
    with quietly():
        fits = [table.fit(1, **options) for table in (chunked(frame, 1000), frame.pcamix)]
    in_chunks, in_memory = (fit.describe(alpha=1).levels["test_value"] for fit in fits)
    np.testing.assert_allclose(in_chunks, in_memory, rtol=0.05)


def test_chunks_count_the_rows_that_a_supplementary_variable_shares_with_each_active_one():
    frame = items(200, 4)
    frame.iloc[:50, 0] = frame.iloc[130:, 3] = np.nan
    options = {"supplementary": "q3", "missing": "pairwise"}
    in_chunks = chunked(frame).fit(**options)._fit.model.supplementary
    assert_close(in_chunks.pairs, [[80, 130, 130]])
    assert chunked(frame.fillna({"q0": 0})).fit(**options)._fit.model.supplementary.pairs is None


def test_a_column_made_supplementary_after_the_reading_still_counts_its_own_rows():
    frame = items(200, 4)
    frame.iloc[130:, 3] = np.nan
    chunks = pcamixpy.from_chunks(iter([frame]))
    with quietly():
        chunks.fit()
        related = chunks.fit(supplementary="q3")._fit.model.supplementary
    assert_close([related.n_rows, related.size], 130)
