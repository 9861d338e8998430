"""Logs and normal scores, against the same columns transformed by hand."""

import dask.dataframe as dd
import numpy as np
import pytest
from scipy import stats

import pcamixpy
import pcamixpy.dask
from pcamixpy import PCAmixWarning
from pcamixpy.sklearn import PCAmix
from tests.support import assert_close, chunked, items, quietly

LOGS = {"pay": "log", "visits": "log1p"}


@pytest.fixture
def frame():
    """Six measures of two traits, two of them with a long tail, in rising order of pay."""
    frame = items(400).rename(columns={"q0": "pay", "q3": "visits"})
    frame["pay"] = np.exp(7 + frame["pay"])
    frame["visits"] = np.floor(np.exp(frame["visits"]))
    return frame.sort_values("pay")


def logged(frame):
    return frame.assign(pay=np.log(frame["pay"]), visits=np.log1p(frame["visits"]))


def normal_scores(column):
    return stats.norm.ppf((column.rank() - 0.5) / column.count())


@pytest.mark.parametrize(
    "options",
    [
        {"weights": "w"},
        {"missing": "drop"},
        {"missing": "pairwise", "weights": "w"},
        {"supplementary": "pay"},
    ],
)
def test_logs_are_those_taken_by_hand_at_every_entry_point(frame, options):
    frame = frame.mask(np.add.outer(np.arange(400), 5 * np.arange(6)) % 31 == 0)
    if "weights" in options:
        frame["w"] = np.arange(400) // 100
    with quietly():
        expected = logged(frame).pcamix.fit(**options)
        for entry_point in (frame.pcamix, chunked(frame, 70), dd.from_pandas(frame, 3).pcamix):
            found = entry_point.fit(transforms=LOGS, **options)
            assert_close(found.loadings, expected.loadings)
            assert_close(found.transform(frame), expected.scores)
            if "supplementary" in options:
                assert_close(found.supplementary.correlations, expected.supplementary.correlations)


def test_scikit_learn_and_stability_take_them(frame):
    expected = logged(frame)
    assert_close(
        PCAmix(transforms=LOGS).fit(frame).result_.loadings, expected.pcamix.fit().loadings
    )
    options = {"sparsity": 0.3, "n_resamples": 5, "random_state": 0}
    found = frame.pcamix.stability(transforms=LOGS, **options)
    assert_close(found.intervals, expected.pcamix.stability(**options).intervals)


def test_normal_scores_are_of_the_weighted_mid_ranks_of_the_rows_analysed(frame):
    weights = np.arange(400) % 3
    frame.iloc[:90, 1] = np.nan
    rows = frame.loc[frame.index.repeat(weights)].dropna()
    by_hand = rows.assign(pay=normal_scores(rows["pay"]), visits=normal_scores(rows["visits"]))
    ranked = dict.fromkeys(LOGS, "normal")
    with quietly():
        found = frame.pcamix.fit(transforms=ranked, weights=weights, missing="drop")
    assert_close(found.loadings, by_hand.pcamix.fit().loadings)


def test_a_long_column_keeps_few_knots_and_its_jump_at_zero():
    frame = items(5000)
    frame["q0"] = np.maximum(np.exp(frame["q0"]) - 1, 0)
    result = frame.pcamix.fit(6, transforms={"q0": "normal"})
    by_hand = frame.assign(q0=normal_scores(frame["q0"])).pcamix.fit(6)
    assert_close(result.scores, by_hand.scores, 0.03)
    highest = frame.nlargest(1, "q0")
    assert_close(result.transform(highest.assign(q0=1e9)), result.transform(highest))


@pytest.mark.parametrize("transforms", [LOGS, dict.fromkeys(LOGS, "normal")])
def test_values_come_back_in_their_own_units(frame, transforms):
    result = frame.pcamix.fit(6, transforms=transforms)
    result.save("result.json")
    for one in (result, pcamixpy.load("result.json")):
        assert_close(
            one.inverse_transform(one.transform(frame)) / (frame + 0.5), frame / (frame + 0.5)
        )


def test_imputed_values_are_in_their_own_units(frame):
    frame.iloc[::9, 0] = frame.iloc[::7, 3] = np.nan
    found = frame.pcamix.impute(transforms=LOGS)
    expected = logged(frame).pcamix.impute()
    assert_close(found["pay"], np.exp(expected["pay"]), 1e-6)
    assert_close(found["visits"], np.expm1(expected["visits"]).round())


def test_auto_takes_the_log_where_it_serves_and_leaves_other_columns(frame):
    frame["q1"] = -np.exp(frame["q1"])
    frame["q2"] = np.exp(np.exp(frame["q2"] / 2))
    frame["q4"] = np.where(frame["q4"] > 2, 20.0, frame["q4"] > 1)
    result = frame.pcamix.fit(transforms="auto")
    assert result.codebook["transform"].tolist() == ["log", "normal", "normal", "normal", "", ""]
    assert_close(frame.pcamix.fit(codebook=result.codebook).scores, result.scores)
    book = frame.pcamix.codebook(transforms="auto", codebook={"pay": {"transform": "(none)"}})
    assert book["transform"].tolist()[:2] == ["", "normal"]


def test_auto_goes_by_the_weights(frame):
    weights = frame["pay"] < frame["pay"].median()
    assert frame.pcamix.codebook(transforms="auto", weights=weights).loc["pay", "transform"] == ""


def test_what_is_shown_says_so_and_tables_keep_the_name(frame):
    result = frame.pcamix.sparse(sparsity=0.2, transforms=LOGS)
    assert list(result.loadings.index) == list(frame)
    assert "pay (log)" in result.summary()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"transforms": {"visits": "log"}}, "'visits' has .* as low as 0.*'log1p'"),
        ({"transforms": {"q1": "log"}}, "'q1' has .*'normal'"),
        ({"transforms": {"q1": "log1p"}}, "'q1' has .*'normal'"),
        ({"transforms": {"pay": "sqrt"}}, "transform of 'pay'.*'log'"),
        ({"transforms": "log"}, "dict.fromkeys"),
        ({"transforms": {"pya": "log"}}, "Did you mean 'pay'"),
        ({"transforms": LOGS, "categorical": "visits"}, "both categorical= and transforms="),
        ({"codebook": {"pay": {"kind": "ordinal", "transform": "log"}}}, "only for a numeric"),
    ],
)
def test_refusals(frame, options, message):
    with pytest.raises(ValueError, match=message):
        frame.pcamix.fit(**options)


def test_a_new_row_that_a_log_cannot_take_is_refused(frame):
    with pytest.raises(ValueError, match="'pay' has 2 values as low as 0"):
        frame.pcamix.fit(transforms=LOGS).transform(frame[:2].assign(pay=0))


@pytest.mark.parametrize("transforms", ["auto", {"pay": "normal"}])
def test_chunks_refuse_what_needs_all_the_rows(frame, transforms):
    with pytest.raises(ValueError, match="all the rows at once"):
        chunked(frame).fit(transforms=transforms)


def test_a_scale_stays_in_its_own_units_and_says_so(frame):
    keys = {"s": ["visits", "q4", "q5"]}
    with quietly():
        expected = frame.pcamix.scales(keys)
    with pytest.warns(PCAmixWarning) as caught:
        found = frame.pcamix.scales(keys, transforms=LOGS)
    assert any("'visits' changes no scale" in str(warning.message) for warning in caught)
    assert_close(found.scores, expected.scores)
