"""When the normal null stands in for shuffles, and the noise that it then has."""

import numpy as np
import pytest
from scipy import stats

from pcamixpy._analysis.null import NormalNull, _bands, _is_near_normal, _kurtosis
from tests.support import assert_close, items, mixed_frame, quietly


def null_of(frame, **options):
    with quietly():
        fit = frame.pcamix.fit(1, **options)._fit
    return NormalNull.of(fit.rows.active, None, fit.model.missing_rule)


@pytest.mark.parametrize(("rule", "variance"), [("fill", 1 / 2000), ("pairwise", 1 / 1000)])
def test_a_correlations_noise_follows_the_rows_that_have_both(rule, variance):
    frame = items(2000, 3)
    frame.iloc[:1000, 0] = np.nan
    assert_close(null_of(frame, missing=rule).spread[2, :2] ** 2, [variance, 1 / 2000])


def test_a_polychoric_correlation_is_noisier_by_what_the_items_lose():
    frame = (items(2000, 3) > items(2000, 3).median()).astype(int)
    assert_close(null_of(frame, correlation="polychoric").spread[2, :2], np.pi / 2 / np.sqrt(2000))


def test_a_variables_weight_scales_its_chance_eigenvalue():
    null = null_of(items(2000, 3), variable_weights={"q0": 4})
    assert_close(null.draw(np.random.default_rng(0), 3), [4, 1, 1], 0.1)


@pytest.mark.parametrize("rule", ["level", "impute"])
def test_some_rules_for_missing_values_need_real_shuffles(rule):
    frame = mixed_frame(0, 4000)
    assert null_of(frame, missing=rule) is not None
    frame.iloc[:1000, 3] = np.nan
    assert null_of(frame, missing=rule) is None


def test_the_kurtosis_of_numbers_and_of_the_rarest_level():
    values = np.random.default_rng(0).exponential(size=500) + 50
    assert _kurtosis(values) == pytest.approx(stats.kurtosis(values, fisher=False))
    assert _kurtosis(np.array([0.0, 1])) == 2
    assert _kurtosis(np.repeat([0, 2], [95, 5])) == 20


@pytest.mark.parametrize(
    ("usual", "rarest", "is_near"),
    [(0.19, 0.19, True), (0.21, 0.21, False), (0.01, 0.49, True), (0.01, 0.51, False)],
)
def test_a_few_pairs_may_have_heavier_tails_than_the_rest(usual, rarest, is_near):
    excess = np.full((8, 8), usual)
    excess[1, 0] = rarest
    excess[2, 0] = max(usual, min(rarest, 0.3))
    assert _is_near_normal(excess, np.ones((8, 8)), 8) == is_near


def test_rows_are_banded_by_their_form_and_by_doublings_of_their_weight():
    answers = np.ones((3, 400), dtype=bool)
    answers[0, :200] = False
    weights = np.resize([1.0, 8], 400)
    bands = _bands(answers, weights / weights.sum())
    assert (
        sorted((count, bool(scales[0])) for count, scales in bands)
        == [(100, False)] * 2 + [(100, True)] * 2
    )
