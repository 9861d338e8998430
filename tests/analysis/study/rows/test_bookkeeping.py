"""Keys, weights and codes for no answer."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._analysis.study.rows.bookkeeping import find_bookkeeping
from tests.analysis.study.made import beside, column, measurements, not_active, ratings, studied


def test_keys_weights_and_a_programs_columns_build_nothing():
    rng = np.random.default_rng(0)
    rows = np.arange(240)
    weights = rng.lognormal(0, 0.4, 240)
    left_out = {
        "序号": np.cumsum(rng.integers(1, 3, 240)),
        "visitor": np.r_[rows[:150], rows[:90]],
        "idTown": rng.integers(1, 41, 240),
        "filter_$": rng.integers(2, size=240),
        "FAC1_1": rng.normal(size=240),
        "VAR00001": rng.normal(size=240),
    }
    aside = {
        "site_id": rng.integers(1, 6, 240),
        "sampling_weight": rng.lognormal(7, 0.4, 240),
        "wt": 1.02 * weights / weights.mean(),
        "súly": rng.permutation(weights / weights.mean()),
    }
    real = {"weight": rng.normal(70, 9, 240), "PRE_1": rng.integers(30, size=240)}
    study = studied(measurements().assign(**left_out, **aside, **real))
    roles = dict.fromkeys(left_out, "left out") | dict.fromkeys(aside, "supplementary")
    assert not_active(study) == roles
    assert study.codebook.loc["wt", "check"]
    assert "pass it as weights=" in " ".join(study.decisions["reason"])


def test_items_named_like_keys_and_declared_keys_stay():
    assert not_active(ratings(0, "ID_").pcamix.study()) == {}
    frame = measurements().assign(town_id=np.arange(240) * 7 % 40)
    assert not_active(frame.pcamix.study(numeric="town_id")) == {}


def missing(study):
    return {name: cell for name, cell in study.codebook["missing"].items() if cell}


def test_the_files_code_is_found_among_real_values():
    rng = np.random.default_rng(1)
    frame = measurements().assign(
        energy=rng.normal(1200, 300, 240).round(), cost=rng.normal(900, 200, 240).round()
    )
    frame.loc[:39, ["a", "b", "energy"]] = 999
    frame.loc[100, "cost"] = 999
    assert missing(studied(frame)) == dict.fromkeys(["a", "b", "energy"], "999")


def test_minus_one_is_a_code_where_it_lies_apart_or_comes_in_the_same_rows():
    rng = np.random.default_rng(2)
    frame = ratings(0, "q").assign(owns=rng.integers(1, 3, 240), votes=rng.integers(2, size=240))
    frame.loc[:19] = -1
    frame["mood"] = rng.integers(-1, 2, 240)
    assert missing(studied(frame)) == dict.fromkeys(frame.columns.drop("mood"), "-1")
    assert missing(beside(measurements(), frame["owns"]).pcamix.study()) == {"owns": "-1"}


def test_a_digit_is_a_code_in_its_battery_and_not_in_a_list():
    frame = ratings(0, "q", points=4)
    frame.loc[:9, ["q1", "q2"]] = 9
    frame.loc[50, "q3"] = 9
    frame["job"] = np.resize([1, 2, 3, 4, 5, 6, 7, 9], 240)
    assert missing(studied(frame)) == dict.fromkeys(["q1", "q2", "q3"], "9")

    lone = measurements().assign(ward=np.resize([1, 2, 3, 7, 9], 240))
    assert missing(lone.pcamix.study()) == {}


@pytest.mark.parametrize(
    ("answers", "lost"),
    [
        (["NC", "MCI", "AD"], {}),
        (["DE", "FR", "DK", "Refused"], {"group": "Refused"}),
        (["YES", "NO", "DK"], {"group": "DK"}),
        (["north", "south", "DK"], {"group": "DK"}),
    ],
)
def test_an_abbreviation_is_an_answer_among_abbreviations(answers, lost):
    assert missing(measurements().assign(group=np.resize(answers, 240)).pcamix.study()) == lost


def test_codes_with_a_letter_are_no_ranges():
    frame = beside(
        measurements(), pd.Series(np.resize(["A09", "A15", "A41", "A46"], 240), name="icd")
    )
    assert frame.pcamix.codebook(ordinal=True).loc["icd", "kind"] == "categorical"


def test_a_lone_unknown_beside_one_answer_is_that_questions_no():
    frame = measurements().assign(smoker=np.resize(["Smoker", "Unknown"], 240))
    assert not_active(frame.pcamix.study()) == {}


def test_no_rule_takes_the_last_two_columns():
    frame = measurements()[["a"]]
    assert not_active(frame.assign(b=2 * frame["a"]).pcamix.study()) == {}


def test_small_negative_codes_under_measurements_are_missing_but_frost_is_not():
    frame = measurements()
    frame.loc[:19, "a"] = [-1, -2, -2, -7, -8] * 4
    frame["frost"] = (frame["d"] / 3 + frame["b"] / 5 - 25).round().clip(lower=-9)
    missing = studied(frame).codebook["missing"]
    assert missing[missing != ""].to_dict() == {"a": "-8 | -7 | -2 | -1"}


def test_the_files_code_is_a_real_value_where_it_is_no_commoner_than_its_neighbours():
    frame = measurements() / 2
    frame.loc[:19, "a"] = 99
    frame.loc[10:29, "b"] = 99
    frame["pulse"] = np.random.default_rng(0).integers(90, 110, len(frame))
    missing = frame.pcamix.study().codebook["missing"]
    assert missing[missing != ""].to_dict() == {"a": "99", "b": "99"}


ROWS = np.arange(40.0)


@pytest.mark.parametrize(
    ("name", "values", "fields", "reason"),
    [
        ("x", ROWS * 2, {}, "an identifier or a row number"),
        ("x", ROWS * 3, {}, None),
        ("x", np.r_[ROWS[:-1] * 2, 900], {}, None),
        ("x", ROWS * 2, {"is_declared": True}, None),
        ("x", ROWS * 2, {"is_active": False}, None),
        ("x", ROWS, {"answers": tuple(map(str, ROWS))}, None),
        ("known", ROWS[::-1] * 7, {}, "an identifier or a row number"),
        ("town_id", ROWS % 4, {}, "named like a key"),
        ("pweight", ROWS % 4 - 1, {}, None),
        ("weight", ROWS % 3, {}, None),
        ("weight", ROWS % 3 / 2 + 0.5, {}, "looks like a weight"),
    ],
)
def test_each_rule_on_one_column(name, values, fields, reason):
    edits = list(find_bookkeeping([column(name, values, **fields)], {"known"}))
    reasons = [edit.row.reason or edit.row.why_left_out[1] for edit in edits]
    assert reasons == ([reason] if reason else [])


def test_a_key_of_few_values_that_repeat_is_kept_as_a_group():
    [edit] = find_bookkeeping([column("town_id", ROWS % 4)], ())
    assert edit.row.role == "supplementary"
