"""Scores as a questionnaire's manual gives them."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pcamixpy import PCAmixWarning
from tests.support import assert_close, items, quietly

KEYS = {"scale": ["q0", "q1", "q2"]}


@pytest.fixture
def codes():
    return items(count=3).apply(lambda item: pd.qcut(item, 4, False))


def test_items_score_their_own_codes_though_one_lacks_an_answer(codes):
    codes["q0"] = codes["q0"].clip(lower=1)
    words = codes.replace({0: "0 never", 1: "1 rarely", 2: "2 often", 3: "3 always"})
    assert_close(words.pcamix.scales(KEYS, score="sum").scores["scale"], codes.sum(axis=1))


def test_a_sum_makes_up_for_missing_values(codes):
    codes.loc[::5, "q1"] = np.nan
    with quietly():
        scores = codes.pcamix.scales(KEYS, score="sum").scores
    assert_close(scores["scale"], 3 * codes.mean(axis=1))


def test_yes_counts_upwards_whatever_its_code(codes):
    is_yes = codes > 1
    words = is_yes.apply(lambda item: item.map({True: "1 = Yes", False: "2 = No"}))
    assert_close(words.pcamix.scales(KEYS).scores["scale"], is_yes.mean(axis=1))


def test_a_reversal_takes_the_given_ends(codes):
    answers = codes + 2  # nobody chose 1
    stored = answers.assign(q2=6 - answers["q2"])
    scores = stored.pcamix.scales(KEYS, "q2", ends=(1, 5)).scores
    assert_close(scores["scale"], answers.mean(axis=1))
    with pytest.warns(PCAmixWarning, match="ends="):
        (codes + 2).assign(q2=5 - codes["q2"]).pcamix.scales(KEYS, "q2")


def test_an_item_that_all_answered_alike_counts(codes):
    codes["q2"] = 3
    with quietly():
        assert_close(codes.pcamix.scales(KEYS).scores["scale"], codes.mean(axis=1))


def test_alpha_if_dropped_is_the_alpha_of_the_others():
    frame = items(count=5) * [1, 1.2, 1.4, 1, 0.9]
    dropped = frame.pcamix.scales({"all": list(frame)}).items["alpha_if_dropped"]
    keys = {name: list(frame.drop(columns=name)) for name in frame}
    assert_close(dropped, frame.pcamix.scales(keys).reliability["alpha"].to_numpy())


def test_an_item_that_runs_against_its_scale_lowers_omega():
    frame = items(5000, 4, strength=1)
    frame["q3"] *= -1
    with quietly():
        omega = frame.pcamix.scales({"scale": list(frame)}).reliability["omega"].item()
    # The loadings are √½ three times and −√½ once, and each item's own variance is ½.
    assert omega == pytest.approx(2 / (2 + 2), abs=0.03)


def test_a_reversal_turns_on_the_low_end_of_items_coded_from_zero(codes):
    stored = codes.assign(q2=3 - codes["q2"])
    assert_close(stored.pcamix.scales(KEYS, "q2", score="sum").scores["scale"], codes.sum(axis=1))


def test_alpha_s_interval_rests_on_the_rows_that_answered(codes):
    codes.iloc[:400, 0] = np.nan
    with quietly():
        found = codes.pcamix.scales(KEYS).reliability.loc["scale"]
    n_rows = (200 + 200 + 600) / 3  # those that each pair of items shares
    ratios = stats.f.ppf([0.975, 0.025], n_rows - 1, 2 * (n_rows - 1))
    assert_close(found[["alpha_lower", "alpha_upper"]], 1 - (1 - found["alpha"]) * ratios)


def test_a_disjoint_fit_keeps_a_weak_item_unless_a_cut_is_given():
    frame = items(count=8)
    frame["weak"] = 2 * items(count=1, strength=0, seed=1)["q0"] + 0.2 * frame["q0"]
    result = frame.pcamix.sparse(1, disjoint=True)
    assert "weak" in result.scales(cut=None).keys["dim1"]
    assert "weak" in result.scales().keys["dim1"]
    assert "weak" not in result.scales(cut=0.3).keys["dim1"]
