"""The cut-offs of the outliers' distances, against χ² distributions whose quantiles are known."""

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

from pcamixpy._core.model.cutoffs import (
    Cutoffs,
    Distances,
    FitSize,
    _robust_squares,
    fit_cutoffs,
    limits_of,
)
from tests.support import assert_close

N_ROWS = 2000
SHARES = np.full(N_ROWS, 1 / N_ROWS)
TAIL = 1 - np.sqrt(0.99)


def chi_squares(freedom, n_rows=N_ROWS):
    """Give evenly spaced quantiles, in a fixed random order."""
    spaced = stats.chi2.ppf((np.arange(n_rows) + 0.5) / n_rows, freedom)
    return np.random.default_rng(freedom).permutation(spaced)


def distances(away, is_diffuse=False, excused=0.0, rarest=-1):
    along = chi_squares(1)
    scores = np.sqrt(along) * np.resize([1, -1], N_ROWS)
    by_distance = np.zeros((2, N_ROWS))
    by_distance[1] = excused
    levels = np.broadcast_to(rarest, N_ROWS)
    squares = np.array([along, away])
    return Distances(scores[:, None], squares, by_distance, levels, np.zeros(N_ROWS), is_diffuse, 1)


def residual_limit(found):
    return limits_of(fit_cutoffs(found, SHARES), found, 0.01)[1, -1]


def test_a_scaled_chi_square_gets_its_own_quantile():
    limit = residual_limit(distances(3 * chi_squares(8)))
    assert limit == pytest.approx(3 * stats.chi2.isf(TAIL, 8), rel=0.005)


def test_equal_distances_flag_nobody_and_anything_larger_is_flagged():
    assert 4 < residual_limit(distances(np.full(N_ROWS, 4.0))) < 4.0001


def test_wild_rows_beyond_a_jump_do_not_widen_the_limit():
    away = np.r_[np.full(150, 90.0), chi_squares(8, N_ROWS - 150)]
    assert residual_limit(distances(away)) == pytest.approx(stats.chi2.isf(TAIL, 8), rel=0.01)


def test_many_careless_rows_leave_the_limit_to_the_median():
    away = np.r_[np.linspace(14, 45, 300), chi_squares(6, N_ROWS - 300)]
    median = np.median(np.cbrt(away))
    deviation = stats.median_abs_deviation(np.cbrt(away), scale="normal")
    # Wilson and Hilferty: the cube root of χ² / df is near normal, with v = 2 / (9 df).
    freedom = brentq(lambda df: np.sqrt(2 / 9 / df) / (1 - 2 / 9 / df) - deviation / median, 1, 99)
    mean = (median / (1 - 2 / 9 / freedom)) ** 3
    expected = mean / freedom * stats.chi2.isf(TAIL, freedom)
    assert residual_limit(distances(away, is_diffuse=True)) == pytest.approx(expected, rel=0.005)
    assert residual_limit(distances(away)) > 1.3 * expected


def test_sound_rows_keep_their_moments_though_the_median_could_be_used():
    away = chi_squares(20)
    assert residual_limit(distances(away, is_diffuse=True)) == residual_limit(distances(away))


@pytest.mark.parametrize(("n_members", "is_excused"), [(6, False), (14, True)])
def test_a_rare_level_is_excused_if_it_flags_half_a_percent_of_the_table(n_members, is_excused):
    is_member = np.arange(N_ROWS) < n_members
    away = chi_squares(8) + 40 * is_member
    found = distances(away, excused=40 * is_member, rarest=np.where(is_member, 0, -1))
    cutoffs = fit_cutoffs(found, SHARES)
    assert cutoffs.excuses_rare_levels == is_excused
    assert cutoffs.moments[0, 1, 0] == pytest.approx(8, rel=0.005)


def test_new_rows_get_the_limits_of_the_method():
    cutoffs = Cutoffs(np.tile([[3.0, 6], [8, 16]], (5, 1, 1)), 1.0)
    limits = limits_of(cutoffs, distances(chi_squares(8)), 0.01, FitSize(30, 3))[:, 0]
    narrowed = stats.norm.cdf(stats.t.ppf(TAIL, 15) * np.sqrt(31 / 30))
    assert_close(limits, np.array([31 / 25, 34 / 25 * 30 / 28]) * stats.chi2.isf(narrowed, [3, 8]))


def test_wild_rows_on_one_side_are_measured_from_the_centre_of_the_others():
    scores = np.random.default_rng(0).normal(5, size=(100, 2))
    scores[:8] += 30
    weights = np.full(100, 0.01)
    squares = _robust_squares(scores, ((scores - 5) ** 2).sum(axis=1), weights)
    central = scores[squares <= np.sort(squares)[89]]
    centred = scores - central.mean(axis=0)
    assert_close(
        squares, (centred @ np.linalg.inv(np.cov(central.T, ddof=0)) * centred).sum(axis=1)
    )
