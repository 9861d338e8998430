"""Each cause gets one finding and one warning, and a sound table gets none."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy import PCAmixWarning
from tests.designs import planted
from tests.support import chunked, in_thirds, items, quietly

ROW = np.arange(600)


def ratings():
    return np.ceil(items().rank(pct=True) * 5)


def skipped():
    frame = in_thirds(items(count=8))
    frame.iloc[::2, 4:] = np.nan
    return frame


def outlier():
    frame = items(strength=0).rename(index="p{}".format)
    frame.iloc[417, :3] = 22
    return frame


def no_garden():
    frame = in_thirds(items(strength=0.5)).astype(str)
    frame.iloc[::40, :4] = "no garden"
    return frame


def dummies(**options):
    return pd.get_dummies(items().assign(q0=in_thirds(items())["q0"]), **options)


def with_code(code):
    return ratings().assign(q3=lambda df: df["q3"].mask(ROW % 25 == 0, code))


# The check, the table, words of the warning, and whether the sums of chunks can show it.
CASES = [
    ("gaps", skipped, "missing values of 'q[4-7]'.* in dim2.*pairwise", True),
    ("few rows", outlier, r"1 row with \d+% of the variance \(index 'p417'\) in dim1", False),
    ("rare group", no_garden, "'q0=no garden' \\(2.50% of rows\\)", True),
    (
        "many levels",
        lambda: items(strength=0.3).assign(
            town=pd.Categorical(ROW % 60), county=(ROW % 6).astype(str)
        ),
        "'town' \\(60 levels\\)",
        True,
    ),
    ("duplicates", lambda: items(strength=0).eval("copy = 3 * q2 + q1 / 10"), "'q2', 'copy'", True),
    ("codes", lambda: with_code(99), "'q3' \\(99 in 24 rows; the rest from 1 to 5\\)", True),
    ("codes", lambda: with_code(9), "9 in 24 rows", True),
    ("codes", lambda: with_code(-9), "-9 in 24 rows", True),
    ("identifier", lambda: items().assign(hh_id=ROW // 3), "'hh_id' \\(by its name\\)", True),
    ("identifier", lambda: items().assign(case=ROW * 7 % 1009), "'case' \\(never repeats", False),
    ("one-hot", dummies, "'q0_no', 'q0_maybe', 'q0_yes'.*from_dummies", True),
    ("one-hot", lambda: dummies(drop_first=True, dtype=int), "'q0_maybe', 'q0_yes'", True),
    ("matrix", lambda: items().corr(), "correlation or covariance matrix", False),
    ("matrix", lambda: items().cov(), "6 × 6", False),
]


@pytest.mark.parametrize(("check", "make", "words", "in_chunks"), CASES)
def test_each_cause_is_found_and_warned_of_once(check, make, words, in_chunks):
    with pytest.warns(PCAmixWarning) as caught:
        result = make().pcamix.fit()
    found = result.diagnostics()
    assert set(found["check"]) == {check}
    (warning,) = [one for one in caught if "Filled" not in str(one.message)]
    assert re.search(words, str(warning.message))
    assert warning.filename == __file__
    assert found["remedy"][0].split()[-1] in result.summary()
    assert check in result._repr_html_()
    if in_chunks:
        with quietly():
            assert chunked(make()).fit().diagnostics()["cause"].equals(found["cause"])


@pytest.mark.parametrize("missing", ["fill", "level"])
def test_a_table_too_wide_for_pairwise_gets_another_remedy(missing):
    answers = np.random.default_rng(0).choice(["a", "b", "c"], (40, 700)).astype(object)
    answers[:20, :350] = None
    with quietly():
        found = pd.DataFrame(answers).pcamix.fit(1, missing=missing).diagnostics().iloc[-1]
    assert found["check"] == {"fill": "gaps", "level": "gap levels"}[missing]
    assert "pairwise" not in found["remedy"]


def test_sound_tables_get_nothing(heart, patients):
    scales = [
        ratings() - 3,
        ratings() * 2 - 1,
        items() > 0,
        (items() * 10 + 60).round().clip(0, 99),
    ]
    for frame in [heart, patients, ratings(), *scales, *(planted(seed)[0] for seed in range(10))]:
        found = frame.pcamix.fit(3).diagnostics()
        assert found.empty
    assert found.columns.tolist() == ["check", "component", "cause", "value", "remedy"]


def test_some_findings_are_for_the_table_alone(heart):
    def checks(result):
        return set(result.diagnostics()["check"])

    assert checks(heart.pcamix.sparse(3, sparsity=0.35)) == {"single variable"}
    assert checks(items(30, count=20).pcamix.fit()) == {"too few rows"}
    assert "gap levels" in checks(skipped().pcamix.fit(missing="level"))


def test_the_remedies_work():
    frame = outlier()
    assert frame.pcamix.fit(weights=frame.index != "p417").diagnostics().empty
    assert items().assign(hh_id=ROW // 3).pcamix.fit(numeric="hh_id").diagnostics().empty


def test_findings_follow_a_rotation_and_are_saved_without_their_rows():
    with quietly():
        result = outlier().assign(hh_id=ROW // 3).pcamix.fit(3).rotate()
    found = result.diagnostics().set_index("check")
    assert found.loc["few rows", "component"] == result.row_contributions.loc["p417"].idxmax()
    result.save("result.json")
    assert "p417" not in Path("result.json").read_text()
    assert pcamixpy.load("result.json").diagnostics()["check"].tolist() == [
        "identifier",
        "few rows",
    ]


def test_a_few_rows_are_found_on_a_long_table_with_missing_values():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(25_000, 6)))
    frame.iloc[:20, :3] += 80 + 30 * rng.normal(size=(20, 3))
    with pytest.warns(PCAmixWarning, match="A few rows make up"):
        frame.mask(rng.random(frame.shape) < 0.02).pcamix.fit(missing="pairwise")


def test_rows_of_zero_weight_raise_no_alarm():
    assert items(5000).pcamix.fit(weights=1.0 * (np.arange(5000) < 150)).diagnostics().empty


def test_a_warning_is_short_however_many_columns_it_is_about():
    constants = {f"{at}: {'a very long question ' * 20}": 1 for at in range(60)}
    with pytest.warns(PCAmixWarning, match="constant.* and 58 more") as caught:
        items().assign(**constants).pcamix.fit()
    assert [len(str(one.message)) < 250 for one in caught] == [True]


def test_only_a_symmetric_square_is_taken_for_a_matrix():
    values = 1e-4 * np.random.default_rng(0).uniform(1, 2, (6, 6))
    with quietly():
        found = [
            pd.DataFrame(one).pcamix.fit().diagnostics() for one in (values, values + values.T)
        ]
    assert ["matrix" in set(one["check"]) for one in found] == [False, True]


def test_a_question_that_few_were_asked_can_miss_a_level_by_chance():
    frame = items(1000, 3).assign(site=np.repeat(["a", "b"], [950, 50]))
    frame.loc[100:, "q0"] = np.nan  # so 5 of the rows at site b would be expected to have it
    assert "filter" not in set(frame.pcamix.fit(1, missing="pairwise").diagnostics()["check"])


def test_one_fact_in_several_columns_is_found_and_its_remedy_works():
    rng = np.random.default_rng(0)
    extras = pd.DataFrame(rng.choice(["yes", "no"], (400, 4))).add_prefix("extra")
    extras[rng.random(400) < 0.25] = "no garden"
    with pytest.warns(PCAmixWarning, match="One fact.*'no garden' in 'extra0', 'extra1'"):
        extras.pcamix.fit(1)
    assert extras[extras["extra0"] != "no garden"].pcamix.fit(1).diagnostics().empty
