"""Scales, against psych."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import pcamixpy
import pcamixpy.dask
from pcamixpy import PCAmixWarning
from tests.designs import rating_items
from tests.support import assert_close, items, reference

KEYS = {"a": ["q0", "q2", "q4", "q6"], "b": ["q1", "q3"]}
AGREE = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


@pytest.mark.parametrize(("case", "missing"), [("complete", 0), ("gaps", 0.1)])
def test_the_figures_are_psychs(case, missing):
    expected = reference("surveys")["alpha"][case]
    found = rating_items(missing=missing).pcamix.scales(KEYS, "q4", min_answered=0)
    for name in ("alpha", "alpha_standardized", "mean_correlation", "omega"):
        assert_close(
            found.reliability.loc["a", name], expected[name], 1e-5 if name == "omega" else 1e-9
        )
    for name in ("item_rest", "alpha_if_dropped"):
        assert_close(found.items.loc["a"][name], expected[name])
    assert_close(found.scores["a"][:10], expected["scores"])
    assert_close(found.correlations, found.scores.corr())
    assert found.reliability.loc["b"].index[found.reliability.loc["b"].isna()].tolist() == ["omega"]


@pytest.mark.parametrize("correlation", ["pearson", "polychoric"])
def test_words_and_weights(correlation):
    frame = rating_items(missing=0.1).iloc[:, :7].drop(columns="q5")
    w, words = np.where(frame["q0"] > 3, 3, 1), frame.map(dict(enumerate(AGREE, 1)).get)
    found = words.pcamix.scales(KEYS, "q4", weights=w, correlation=correlation)
    expected = frame.loc[frame.index.repeat(w)].pcamix.scales(KEYS, "q4", correlation=correlation)
    estimates = slice("n_items", "mean_correlation")
    pd.testing.assert_frame_equal(
        found.reliability.loc[:, estimates], expected.reliability.loc[:, estimates]
    )
    pd.testing.assert_frame_equal(found.scores, expected.transform(frame))
    assert_close(found.correlations, expected.correlations)
    assert found.scores["a"].isna().equals(frame[KEYS["a"]].count(axis=1) < 2)


def test_polychoric_reliability_is_that_of_the_fits_correlations():
    frame = rating_items()[["q0", "q4"]]
    found = frame.pcamix.scales({"a": list(frame)}, "q4", correlation="polychoric").reliability
    rho = frame.pcamix.fit(1, correlation="polychoric").eigenvalues.iloc[0] - 1
    assert_close(found[["mean_correlation", "alpha_standardized"]], [[rho, 2 * rho / (1 + rho)]])


def test_a_reversed_item_turns_on_the_ends_of_its_scale():
    frame = rating_items().assign(q4=lambda df: df["q4"].clip(upper=4))
    found = frame.pcamix.scales(KEYS, "q4")
    new = pd.DataFrame({name: [2.0, 3.0] for name in frame})
    assert found.transform(new)["a"].tolist() == [2.5, 3]
    assert found.transform(dd.from_pandas(new, 2)).compute().equals(found.transform(new))


@pytest.mark.parametrize(
    "fit",
    [
        lambda df: df.pcamix.sparse(disjoint=True),
        lambda df: df.pcamix.fit(correlation="polychoric").rotate(method="promax"),
    ],
)
def test_a_result_keys_its_own_scales(fit):
    frame = rating_items().iloc[:, :7].drop(columns="q5")
    result = fit(frame).rename({1: "a", 2: "b"})
    result = result.flip("a") if result.correlations.loc["q0", "a"] < 0 else result
    found = result.scales()
    assert (found.keys, found.reverse) == (KEYS, ["q4"])
    assert_close(frame.pcamix.scales(found.keys, found.reverse).scores, found.scores)
    result.save("result.json")
    assert_close(pcamixpy.load("result.json").scales(df=frame).scores, found.scores)
    assert "q4 (R)" in [label.get_text() for label in found.plot().get_yticklabels()]


def test_two_levels_are_items_and_three_are_not():
    frame = (
        (items() > 0)
        .map({True: "yes", False: "no"}.get)
        .assign(q5=pd.qcut(items()["q5"], 3, labels=["red", "green", "blue"]).astype(str))
    )
    with pytest.warns(PCAmixWarning, match="no direction: 'q5'"):
        found = frame.pcamix.fit(1).scales()
    share = (frame.iloc[:, :5] == "yes").mean(axis=1)
    assert_close(found.scores["dim1"], 1 - share if found.reverse else share)
    with pytest.raises(ValueError, match="'q5' have no known order.*ordinal="):
        frame.pcamix.scales({"a": list(frame)})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (KEYS, "'q4' in 'a'. Add them to reverse="),
        ({"a": ["q1", "q3", "q5"]}, "'a' lie on different ranges"),
        ({"a": "q1"}, "'a' has one item"),
    ],
)
def test_warnings(keys, message):
    with pytest.warns(PCAmixWarning, match=message):
        rating_items().pcamix.scales(keys)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"keys": {"a": ["q0", "q00"]}}, "'q00', which the table does not have"),
        ({"keys": ["q0"]}, "must map names"),
        ({"keys": KEYS, "reverse": "q9"}, "'q9', which is not in its scale"),
        ({"keys": KEYS, "supplementary": "q0"}, "cannot be items: 'q0'"),
        ({"keys": KEYS, "min_answered": 2}, "from 0 to 1"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        rating_items().pcamix.scales(**arguments)
