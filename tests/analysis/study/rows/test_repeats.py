"""Columns that repeat others: copies, recodes and totals."""

import numpy as np
import pandas as pd
import pytest

from tests.analysis.study.made import (
    beside,
    decided,
    measurements,
    not_active,
    ratings,
    scales_of,
    sets,
    studied,
    worded,
)


def test_one_of_each_set_of_copies_is_kept():
    grit, hope = ratings(0, "grit"), ratings(1, "hope")
    corrected = grit["grit4"].copy()
    corrected[:3] = corrected[:3] % 5 + 1
    copies = pd.DataFrame(
        {"lazy": 6 - grit["grit2"], "grit4_new": corrected, "Zhope1": hope["hope1"] / 1.3}
    )
    study = studied(beside(grit, copies, hope))
    assert not_active(study) == dict.fromkeys(copies, "left out")
    assert scales_of(study) == sets(grit, hope)
    assert "'lazy' (of 'grit2')" in decided(study)
    assert study.codebook.loc["lazy", "reason"] == "A copy of 'grit2'."


def test_items_that_nearly_agree_are_no_copies():
    frame = ratings(0, "q", 12)
    frame["q12"] = frame["q1"].mask(frame.index < 5, 3)
    assert not_active(frame.pcamix.study()) == {}


def test_flags_that_agree_in_a_few_rows_are_no_copies():
    rows = np.arange(240)
    frame = measurements().assign(stroke=rows < 8, fall=rows < 8)
    assert "copies" not in decided(frame.pcamix.study())


def test_words_are_kept_before_their_codes_and_the_users_choice_before_both():
    codes = np.random.default_rng(0).integers(1, 5, 240)
    frame = measurements().assign(code=codes, course=np.array(list("xwzy"))[codes - 1])
    assert not_active(studied(frame)) == {"code": "left out"}
    assert not_active(studied(frame, codebook={"code": {"role": "active"}})) == {
        "course": "left out"
    }
    assert not_active(studied(frame, by="code")) == {"code": "supplementary", "course": "left out"}


def test_the_numbers_beside_unknown_words_give_their_order():
    codes = ratings(2, "q", points=3)
    words = worded(codes, ["ritkán", "néha", "gyakran"]).add_suffix(" text")
    frame = beside(
        *(
            part[[name]]
            for pair in zip(codes, words, strict=True)
            for part, name in zip((codes, words), pair, strict=True)
        )
    )
    study = studied(frame)
    assert scales_of(study) == sets(words)
    assert study.scales.scores["dim1"].to_numpy() == pytest.approx(codes.mean(axis=1))


def test_a_measurement_in_other_units_is_a_copy_but_a_spectrum_has_none():
    frame = measurements()
    study = studied(frame.assign(pounds=(frame["a"] * 2.2046).round(1), rarity=-np.log(frame["d"])))
    assert not_active(study) == {"pounds": "left out", "rarity": "left out"}

    rng = np.random.default_rng(0)
    spectrum = (
        rng.normal(size=(80, 1))
        + 0.02 * rng.normal(size=(80, 16)).cumsum(axis=1).cumsum(axis=1) / 8
    )
    assert not_active(pd.DataFrame(spectrum).pcamix.study(2)) == {}


def test_ranges_of_another_column_are_set_aside_but_two_natural_groups_stay():
    frame = measurements()
    frame["band"] = pd.cut(frame["a"], [0, 45, 55, 100], labels=["x", "z", "y"]).astype(str)
    frame["d_high"] = frame["d"] > 50
    frame["species"] = np.where(frame["e"] > 50, "oak", "elm")
    study = studied(frame)
    assert not_active(study) == {"band": "supplementary", "d_high": "supplementary"}
    assert "'band' (of 'a')" in decided(study)


def test_totals_means_and_differences_are_set_aside_from_their_parts():
    frame = measurements()
    frame.loc[:9, "b"] = np.nan
    derived = {
        "first": frame[["a", "b", "c"]].sum(axis=1, skipna=False),
        "second": frame[["d", "e"]].mean(axis=1),
        "change": frame["f"] - frame["c"],
    }
    derived["all"] = derived["first"] + frame[["d", "e", "f"]].sum(axis=1)
    study = studied(beside(pd.DataFrame(derived), frame))
    assert not_active(study) == dict.fromkeys(derived, "supplementary")
    assert study.codebook.loc["second", "reason"] in (
        "Follows from 'd', 'e'.",
        "Follows from 'e', 'd'.",
    )


def test_scores_with_reversed_items_do_not_count_against_the_items():
    items = ratings(3, "q", 3)
    items["q2"] = 6 - items["q2"]
    scores = {
        "total": items["q1"] + (6 - items["q2"]) + items["q3"],
        "mean": ((items["q1"] + items["q3"]) / 2).round(1),
    }
    study = studied(beside(items, pd.DataFrame(scores), measurements()[["a"]]))
    assert scales_of(study) == sets(items)
    assert study.codebook.loc["total", "reason"].startswith("Follows from")


def test_shares_of_a_whole_and_weighted_sums_are_no_totals():
    frame = measurements()
    shares = frame[["a", "b", "d"]].div(frame[["a", "b", "d"]].sum(axis=1), axis=0)
    assert not_active(shares.assign(e=frame["e"]).pcamix.study()) == {}
    assert not_active(frame.assign(index=frame["a"] + 1.6 * frame["d"]).pcamix.study()) == {}


def test_a_coarser_grouping_of_names_is_set_aside_if_it_is_named_so():
    parties = np.random.default_rng(0).choice(["red", "pink", "grey", "teal", "blue"], 240)
    sides = pd.Series(parties).map(
        {"red": "left", "pink": "left", "teal": "right", "blue": "right"}
    )
    frame = measurements().assign(party=parties, party_side=sides)
    assert not_active(studied(frame)) == {"party_side": "supplementary"}
    assert not_active(frame.rename(columns={"party_side": "vote"}).pcamix.study()) == {}
    frame.loc[:40, "party_side"] = "left"
    assert not_active(frame.pcamix.study()) == {}


def test_flags_that_are_constant_in_their_shared_rows_raise_no_warning():
    rows = np.arange(240)
    flag = pd.Series(1.0 * (rows < 20))
    frame = measurements().assign(
        fell=flag, fell_twice=pd.Series(1.0 * (rows == 0)).where(rows < 235)
    )
    frame.loc[0, "fell"] = np.nan
    assert "copies" not in decided(frame.pcamix.study())


def test_a_mean_of_subscales_of_unequal_length_is_a_total():
    frame = measurements()
    overall = (9 * frame["a"] + 5 * frame["d"] + 7 * frame["f"]) / 21
    assert not_active(studied(frame.assign(overall=overall))) == {"overall": "supplementary"}
    noisy = overall + np.random.default_rng(1).normal(0, 1, len(frame))
    assert not_active(frame.assign(overall=noisy).pcamix.study()) == {}


def test_a_copy_of_some_rows_gives_way_to_the_whole_column_wherever_it_stands():
    items = ratings(0, "q")
    partial = items[["q1", "q4"]].iloc[:140].set_axis(["early", "late"], axis=1)
    study = studied(beside(partial[["early"]], items, partial[["late"]]))
    assert not_active(study) == {"early": "left out", "late": "left out"}


def test_numbers_with_like_names_that_match_in_no_order_are_no_copies():
    frame = measurements().assign(site=np.random.default_rng(0).integers(5, size=240))
    frame["site_height"] = frame["site"].map({0: 40, 1: 10, 2: 90, 3: 20, 4: 30})
    assert "copies" not in decided(frame.pcamix.study())
