"""The remedies that a study follows, each on a table that calls for it or just does not."""

import numpy as np
import pytest

from pcamixpy._analysis.study import remedies
from pcamixpy._analysis.study.draft import Draft
from pcamixpy._analysis.study.source import Source
from pcamixpy._shared.findings import Finding
from tests.analysis.study.made import measurements, ratings
from tests.support import quietly


def mended(frame, check, **given):
    """Give the options that a study adds for one finding."""
    draft = Draft(given, {}, [], [], [])
    schema = Source(frame).read(given).data.schema
    is_changed = remedies.mend_fit(draft, schema, [Finding(check, 0, "", 1.0)])
    assert is_changed == bool(draft.decisions)
    return [decision.decision for decision in draft.decisions]


@pytest.mark.parametrize(
    ("rare", "check", "decision"),
    [
        (
            ["y"] * 3 + ["z"] * 3,
            "rare level",
            ["Levels with under 2% of the rows are pooled as (other)."],
        ),
        (["z"] * 3, "lone rare level", ["Counted as missing: 'x' ('z')."]),
        (["z"] * 3, "duplicates", []),
    ],
)
def test_rare_levels_are_mended_only_when_they_make_a_component(rare, check, decision):
    frame = measurements().assign(x=[*rare, *np.resize(["a", "b"], 240 - len(rare))])
    assert mended(frame, check) == decision


@pytest.mark.parametrize(
    ("n_rows", "check", "given", "imputes"),
    [
        (240, "not positive", {}, True),
        (9000, "not positive", {}, False),
        (240, "rare pairs", {}, False),
        (240, "not positive", {"correlation": "polychoric"}, False),
    ],
)
def test_em_mends_contradictions_in_a_small_table_of_plain_correlations(
    n_rows, check, given, imputes
):
    assert len(mended(ratings(0, "q", 6, n_rows), check, **given)) == imputes


@pytest.mark.parametrize("n_missing", [0, 1])
def test_one_missing_value_brings_pairwise_correlations(n_missing):
    frame = measurements()
    frame.iloc[:n_missing, 0] = np.nan
    schema = Source(frame).read({}).data.schema
    assert remedies.choose_missing_rule(Draft({}, {}, [], [], []), schema) == n_missing


@pytest.mark.parametrize(
    ("given", "checks", "is_mended"),
    [
        ({}, ["long tails", "shares"], True),
        ({}, ["shares"], False),
        ({"transforms": {}}, ["long tails"], False),
        ({"supplementary": ["a", "b"]}, ["long tails"], False),
        ({"supplementary": ["a"]}, ["long tails"], True),
    ],
)
def test_tails_are_transformed_if_an_active_column_has_one_and_the_user_is_silent(
    given, checks, is_mended
):
    frame = measurements().assign(
        a=lambda frame: np.exp(frame["a"] / 5), b=lambda frame: np.exp(frame["b"] / 5)
    )
    draft = Draft(given, {}, given.get("supplementary", []), [], [])
    findings = [Finding(check, 0, "", 1.0) for check in checks]
    assert remedies.mend_tails(draft, Source(frame), findings) == is_mended


ITEMS = ratings(0, "q", 6, n_rows=2000)
NOISE = ratings(1, "n", 2, n_rows=2000)


@pytest.mark.parametrize(
    ("frame", "strays"),
    [
        (ITEMS, []),
        (ITEMS.assign(x=NOISE["n1"]), ["x"]),
        (ITEMS.iloc[:, :3].assign(x=NOISE["n1"]), ["x"]),
        (ITEMS.iloc[:, :2].assign(x=NOISE["n1"]), []),
        (ITEMS.assign(q1=1 + (ITEMS["q1"] > 3)), ["q1"]),
        (ITEMS.assign(q1=np.where(ITEMS["q1"] > 3, "Yes", "No")), ["q1"]),
        (ITEMS.iloc[:, :3].assign(q1=1 + (ITEMS["q1"] > 3)), []),
        (ITEMS.iloc[:, :3].join(1 + (ITEMS.iloc[:, 3:] > 3)), []),
    ],
)
def test_unrelated_items_and_a_few_of_two_answers_leave_a_scale_that_keeps_three(frame, strays):
    with quietly():
        fit = frame.pcamix.sparse(1, disjoint=True)._fit
    draft = Draft({}, {}, [], [], [])
    assert remedies.mend_scales(draft, fit) == bool(strays)
    assert list(filter(draft.is_aside, frame)) == strays


@pytest.mark.parametrize(
    ("item_rest", "with_partner", "is_stray"), [(0.15, 1, False), (0.05, 1, True), (0.15, 0, True)]
)
def test_a_near_miss_stays_if_it_has_a_partner(item_rest, with_partner, is_stray):
    values = np.column_stack([NOISE["n1"], NOISE["n2"] if with_partner else ITEMS["q1"]])
    assert remedies._is_stray(item_rest, values.astype(float), 0) == is_stray
