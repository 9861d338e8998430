"""The tests of `describe` under weights and missing values. benchmarks.rates has the long runs."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy._interpret.classes.description import _level_counts
from pcamixpy._interpret.components.associations import AssociationsRecord
from tests import rates
from tests.support import (
    assert_close,
    chunked,
    items,
    mixed_frame,
    quietly,
)


def test_a_term_takes_its_own_sandwich_error():
    frame = items().assign(x=lambda df: df.pop("q0") ** 2, group=np.arange(600) < 60)
    w = np.where(frame["group"], 4.0, 1.0)
    result = frame.pcamix.fit(1, supplementary="group", weights=w)
    y, member = result.scores["dim1"], frame["group"] - np.average(frame["group"], weights=w)
    influence = w * y * member
    expected = influence.sum() / (influence.std() * np.sqrt(600))
    found = result.describe(alpha=1)
    assert found.levels.loc["group=True", "test_value"] == pytest.approx(expected)
    assert found.variables.loc["group", "p_value"] == pytest.approx(
        found.levels.loc["group=True", "p_value"]
    )


def test_equal_weights_give_the_textbook_tests(patients):
    plain, tripled = (patients.pcamix.fit(weights=w).describe() for w in (None, np.full(270, 3)))
    pd.testing.assert_frame_equal(plain.variables, tripled.variables)


def test_chunks_come_near_the_sandwich_without_the_rows():
    frame = items(6000).assign(group=np.arange(6000) % 10 // 3, x=items(6000, seed=1)["q0"])
    frame["w"] = (1 + 5.0 * (frame["group"] == 3)) * (1 + (frame["x"] > 1))
    options = {"supplementary": ["group", "x"], "categorical": "group", "weights": "w"}
    ours, exact = (d.fit(**options).describe(alpha=1) for d in (chunked(frame, 2000), frame.pcamix))
    np.testing.assert_allclose(ours.levels["test_value"], exact.levels["test_value"], rtol=0.1)
    assert_close(*(one.variables.loc[["group", "x"], "p_value"] for one in (ours, exact)), 0.06)


@pytest.mark.parametrize("name", rates.QUICK)
def test_a_stated_rate_holds(name):
    stated, trial = rates.RATES[name]
    count = rates.QUICK[name]
    with quietly():
        measured = np.mean([trial(seed) for seed in range(count)])
    assert abs(measured - stated) < 2.5 * np.sqrt(stated * (1 - stated) / count) + 0.005


@pytest.mark.parametrize("missing", ["fill", "pairwise", "level"])
def test_each_level_has_its_own_count_of_rows(patients, missing):
    frame = patients.mask(np.add.outer(np.arange(270), np.arange(14)) % 21 == 0)
    frame.loc[:4, frame.columns != "heart_disease"] = np.nan
    n_missing = frame["heart_disease"][5:].isna().sum()
    options = {"weights": 1 + np.arange(270) % 5, "supplementary": "heart_disease"}
    with quietly():
        result = frame.pcamix.fit(missing=missing, **options)
    result.save("result.json")
    for one in (result, pcamixpy.load("result.json")):
        counts = one.describe(alpha=1).levels["count"]
        assert counts["thal=7"] == (frame["thal"] == 7).sum()
        assert counts["heart_disease=1"] == (frame["heart_disease"][5:] == 1).sum()
        assert missing != "level" or counts["heart_disease=(missing)"] == n_missing
        assert missing != "level" or counts["thal=(missing)"] == frame["thal"].isna().sum()


def test_a_pairwise_test_counts_only_the_rows_that_answered():
    frame = items().assign(half=np.where(items()["q0"] > 0, "a", "b"))
    frame.loc[300:, "half"] = None
    result = frame.pcamix.fit(1, missing="pairwise")
    assert result.describe(alpha=1).levels.loc["half=a", "n"] == 300
    assert_close(AssociationsRecord.active(result._model).related.size, [600] * 6 + [300])


@pytest.mark.parametrize("is_weighted", [False, True])
def test_a_variable_that_shares_fewer_rows_with_the_others_has_less_evidence(is_weighted):
    frame = mixed_frame(0, 400, 3, 1)
    frame.iloc[:150, 0] = frame.iloc[250:, 3] = np.nan
    weights = 1 + np.arange(400) % 2 / 1000 if is_weighted else None
    result = frame.pcamix.fit(1, missing="pairwise", weights=weights, variable_weights={"x0": 3})
    levels = result.describe(alpha=1).levels
    n_behind = levels["test_value"] ** 2 / result.cos2["dim1"][levels.index]
    assert n_behind.between(100, 245).all()


def test_an_older_files_levels_are_counted_from_their_shares():
    model = pcamixpy.load(Path(__file__).parents[2] / "saved" / "v2-sparse.json")._fit.model
    part = AssociationsRecord.active(model)
    assert _level_counts(part) == [76, 246 - 76]
