"""The test of classes: its numbers against R, and its rate where the truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from pcamixpy._inference.design import Design
from pcamixpy._inference.differences import Pairs
from pcamixpy._inference.links import shared_rows
from pcamixpy._inference.means import ClassMeans, Layout, mean_region
from tests.designs import schools
from tests.inference.designs import SETTINGS, trial
from tests.support import assert_close, items, quietly, reference

ITEMS = [f"q{j}" for j in range(5)]


def test_independent_rows_give_brown_and_forsythe_s_test_and_welch_s_pairs():
    frame = schools()[::13].reset_index(drop=True)
    frame = frame[(frame["group"] != "a") | (frame.index < 29)].copy()
    frame.loc[frame["group"] == "a", ITEMS] *= 3
    comparison = frame.pcamix.scales({"y": ITEMS}).compare("group")
    expected = reference("classes")
    assert_close(comparison.tests.loc["y", ["F", "df1", "df2", "p_value"]], expected["rows"])
    assert_close(comparison.pairs["p_value"], expected["holm"])
    first = comparison.pairs.loc[("y", "a", "b"), ["se", "df", "lower", "upper", "d"]]
    assert_close(first, expected["first pair"])


def test_weighted_classes_in_stratified_psus():
    frame = schools()
    classes = frame["group"].where(frame["group"] == "a", frame["group"] + " " + frame["sex"])
    scales = frame.pcamix.scales({"y": ITEMS}, weights="w", strata="stratum", psu="school")
    comparison = scales.compare(classes)
    expected = reference("classes")
    assert_close(comparison.tests.loc["y", ["F", "df1", "df2"]], expected["design"])
    assert_close(comparison.means["df"], expected["class df"])


def test_alpha_s_interval_is_feldt_s():
    reliability = schools()[:60].pcamix.scales({"y": ITEMS}).reliability
    assert_close(
        reliability.loc["y", ["alpha_lower", "alpha_upper"]], reference("classes")["feldt"]
    )


@pytest.mark.parametrize("name", ["20 classes of 15 weighted rows", "4, 4 and 40 PSUs"])
def test_small_classes_keep_the_rate(name):
    with quietly():
        rates = pd.DataFrame([trial(SETTINGS[name], seed) for seed in range(150)]).mean()
    limit = 0.05 + 2 * np.sqrt(0.05 * 0.95 / 150)
    assert rates[["compare", "any pair", "describe"]].max() < limit < rates["Wald"]
    assert rates["intervals"] > 0.92


def test_a_class_s_interval_takes_its_own_degrees_of_freedom():
    means = items().pcamix.fit(1).compare(np.arange(600) < 5).means
    assert_close(means["df"], [594, 4])
    assert_close((means["upper"] - means["mean"]) / means["se"], stats.t.ppf(0.975, [594, 4]))


def test_a_class_whose_scores_differ_only_by_rounding_has_no_error():
    values = 1e6 + np.array([0, 1e-9, 2e-9, 1, 2, 3])
    layout = Layout.of(np.repeat([0, 1], 3), 2, np.ones(6), Design.of_rows(6))
    assert (ClassMeans.of(values, layout).se > 0).tolist() == [False, True]


def test_the_ellipse_of_a_mean_is_hotelling_s():
    points = np.random.default_rng(0).normal(size=(8, 2))
    region = mean_region(points - points.mean(axis=0), np.full(8, 1 / 8), Design.of_rows(8), 0.9)
    assert_close(region, 2 * 7 / 6 * stats.f.ppf(0.9, 2, 6) * np.cov(points.T) / 8)


def test_variables_asked_of_different_rows_add_up_their_rows():
    # A component is half of each of two variables, each of which shares 50 rows with a third.
    pairs = np.array([[50.0, 50.0]])
    parts = np.full((2, 1), 0.5)
    assert_close(shared_rows(pairs, np.diag([100.0, 100.0]), parts, 0 * parts), 100)
    assert_close(shared_rows(pairs, np.full((2, 2), 100.0), parts, 0 * parts), 50)


def test_what_is_a_variables_own_errs_independently_even_in_the_same_rows():
    # Nothing is common, so the component is the sum of two independent errors, of 40 and 160 rows.
    pairs = np.array([[40.0, 160.0]])
    alone = np.full((2, 1), 0.5)
    rows = shared_rows(pairs, np.full((2, 2), 200.0), 0 * alone, alone)
    assert_close(rows, 1 / (0.5 / 40 + 0.5 / 160))


def test_two_classes_in_the_same_psus_get_the_paired_t_test():
    before, after = items(12, 2, strength=3).to_numpy().T
    design = Design.of_codes(np.zeros(24, int), np.tile(np.arange(12), 2))
    layout = Layout.of(np.repeat([0, 1], 12), 2, np.ones(24), design)
    pairs = Pairs.of(ClassMeans.of(np.r_[before, after], layout))
    paired = stats.ttest_rel(before, after)
    assert_close([pairs.difference / pairs.se, pairs.freedom], [[paired.statistic], [11]])
