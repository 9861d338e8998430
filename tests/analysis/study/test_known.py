"""A study of a questionnaire's own scales."""

import numpy as np
import pandas as pd
import pytest

from tests.analysis.study.made import repeated
from tests.support import assert_close, items

KEYS = {"mood": ["m0", "m1", "m2", "m3", "m4"], "fear": ["f0", "f1", "f2", "f3"]}
MANUAL = {"reverse": ["f2"], "ends": (0, 3), "score": "sum"}


@pytest.fixture
def answers():
    """Two scales from 0 to 3, in which nothing is reversed."""
    values = pd.concat([items(400, 5, seed=1), items(400, 4, seed=2)], axis=1)
    return values.apply(np.digitize, bins=[-1.2, 0, 1.2]).set_axis(
        [*KEYS["mood"], *KEYS["fear"]], axis=1
    )


@pytest.fixture
def trial(answers):
    others = items(400, 12, strength=0, seed=3).add_prefix("lab ")
    return answers.assign(f2=3 - answers["f2"], arm=np.resize(["drug", "placebo"], 400), **others)


def printed(study):
    return " ".join(repr(study).split())


def test_the_scores_follow_the_manual_and_the_code_repeats_them(trial, answers):
    study = trial.pcamix.study(by="arm", keys=KEYS, **MANUAL).rename({1: "first"}).flip(2)
    assert study.scales.scores.equals(trial.pcamix.scales(KEYS, **MANUAL).scores)
    assert_close(study.scales.scores["fear"], answers[KEYS["fear"]].sum(axis=1))
    assert list(study.result.selected.index) == list(answers)
    assert study.result.selected.sum().tolist() == [5, 4]
    assert "Every item falls in the component of its own scale" in printed(study)
    assert "2 components. The keys have 2 separate scales." in printed(study)
    assert study.cautions == []
    assert repeated(study, trial)["comparisons"]["arm"].tests.equals(study.comparisons["arm"].tests)


def test_a_code_for_no_answer_stays_out_of_the_scores(trial, answers):
    trial.loc[::20, "m1"] = 99
    study = trial.pcamix.study(keys=KEYS, reverse="f2")
    expected = answers[KEYS["mood"]].mask(trial == 99).mean(axis=1)
    assert_close(study.scales.scores["mood"], expected)
    repeated(study, trial)


def test_an_item_that_belongs_elsewhere_is_named_with_its_correlations(answers):
    keys = {"mood": [*KEYS["mood"], "f3"], "fear": KEYS["fear"][:3]}
    study = answers.pcamix.study(keys=keys)
    with_other = answers["f3"].corr(answers[keys["fear"]].sum(axis=1))
    with_own = answers["f3"].corr(answers[KEYS["mood"]].sum(axis=1))
    named = (
        f"'f3' correlates {with_other:.2f} with 'fear', and {with_own:.2f} with the rest of 'mood'."
    )
    assert f"than with their own: {named.replace('0.', '.').replace('-', '−')}" in printed(study)
    assert "Of the 9 items, 8 fall in the component of their own scale" in printed(study)
    assert study.scales.keys == keys


def test_a_total_needs_no_component_and_draws_no_item(answers):
    study = answers.pcamix.study(keys={"total": list(answers), **KEYS}, reverse={"total": "f0"})
    assert list(study.scales.scores) == ["total", "mood", "fear"]
    assert study.result.loadings.shape[1] == 2
    assert "Every item falls" in printed(study)
    assert "another scale" not in printed(study)
    repeated(study, answers)


def test_known_scales_are_scored_though_nothing_stands_above_chance():
    noise = items(strength=0, seed=3).apply(np.digitize, bins=[-1, 0, 1])
    study = noise.pcamix.study(keys={"noise": list(noise)})
    assert_close(study.scales.scores["noise"], noise.mean(axis=1))
    assert "finds 0 components above chance" in printed(study)


def test_scales_that_are_found_take_ends_and_sums_under_any_name(answers):
    answers = answers.assign(m4=4 - answers["m4"])  # on 0 to 4, of which nobody chose the top
    study = answers.pcamix.study(ends={"dim1": (0, 4)}, score="sum").rename({1: "mood"})
    expected = answers[KEYS["mood"][:4]].sum(axis=1) + 4 - answers["m4"]
    assert_close(study.scales.scores["mood"], expected)
    repeated(study, answers)


def test_a_way_of_scoring_that_finds_no_scale_is_not_ignored_in_silence():
    assert any(
        "score= had no effect" in text for text in items().pcamix.study(score="sum").cautions
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reverse": "f2"}, "reverse= goes with keys="),
        ({"keys": KEYS, "by": "m0"}, "'m0' is in by and in keys"),
        ({"keys": {"mood": "m0"}}, "two items or more"),
        ({"keys": {"mood": ["m0", "m11"]}}, "Did you mean 'm1'"),
        ({"keys": KEYS, "ends": {"moo": (0, 3)}}, "'moo', which is no scale"),
        ({"keys": KEYS, "ends": (1, 3)}, "outside ends="),
        ({"ends": (3, 0)}, "lowest and the highest"),
        ({"score": "total"}, "score must be one of"),
    ],
)
def test_refusals(trial, options, message):
    with pytest.raises(ValueError, match=message):
        trial.pcamix.study(**options)
